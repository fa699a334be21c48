package visasim

import (
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/strobe/strobe/internal/spell"
)

const gpibClass = "GPIB INSTR"

var (
	escapes        = strings.NewReplacer(`\r`, "\r", `\n`, "\n")
	bytesDirective = regexp.MustCompile(`BYTES\([^)]+\)`)
)

// toBytes gives a text as it crosses the wire. \r and \n may be written out, and BYTES(…) holds Latin-1.
func toBytes(text string) string {
	return bytesDirective.ReplaceAllStringFunc(escapes.Replace(text), func(directive string) string {
		var raw []byte
		for _, letter := range directive[len("BYTES(") : len(directive)-1] {
			raw = append(raw, byte(letter))
		}
		return string(raw)
	})
}

// exchange is a query, with its response and its response to a bad value. Spaces at their ends do not count.
type exchange struct {
	query             string
	response, refusal *string
}

func (r *reader) exchange(n *yaml.Node, what string) exchange {
	fields := r.fields(n, what)
	optional := func(key string) *string {
		if fields[key] == nil {
			return nil
		}
		return new(strings.Trim(r.text(fields[key], key), " "))
	}
	e := exchange{response: optional("r"), refusal: optional("e")}
	if query := optional("q"); query != nil {
		e.query = *query
	} else {
		r.fail(n, "%s has no q", what)
	}
	return e
}

func optionalBytes(text *string) *string {
	if text == nil {
		return nil
	}
	return new(toBytes(*text))
}

func (r *reader) device(e entry, class string, channelIDs map[string]*yaml.Node) *Device {
	fields := r.fields(e.value, "a device")
	d := &Device{Name: e.key, QueryEnd: "\n", ReplyEnd: "\n", delimiter: ";", random: rand.NewPCG(1, 1)}
	if n := fields["delimiter"]; n != nil {
		d.delimiter = r.text(n, "delimiter")
	}
	r.terminators(d, fields["eom"], class)
	r.errorHandling(d, fields["error"])
	d.component = r.component(fields)
	for _, group := range r.mapping(fields["channels"], "channels") {
		d.channels = append(d.channels, r.channels(d, group, channelIDs[group.key]))
	}
	return d
}

// terminators takes those for a GPIB, or else those of the device's own kind of resource, which its drivers expect.
func (r *reader) terminators(d *Device, n *yaml.Node, class string) {
	byClass := map[string]exchange{}
	for _, e := range r.mapping(n, "eom") {
		byClass[strings.ToUpper(e.key)] = r.exchange(e.value, "an eom")
	}
	ends, found := byClass[gpibClass]
	if !found {
		ends, found = byClass[class]
	}
	if !found {
		return
	}
	d.QueryEnd, d.ReplyEnd = toBytes(ends.query), ""
	if ends.response != nil {
		d.ReplyEnd = toBytes(*ends.response)
	}
}

func (r *reader) errorHandling(d *Device, n *yaml.Node) {
	const commandError = "command_error" // The library never raises a query_error.
	if n != nil && n.Kind == yaml.ScalarNode {
		d.errorReply = new(toBytes(n.Value))
		return
	}
	fields := r.fields(n, "error")
	if reply := r.fields(fields["response"], "response")[commandError]; reply != nil {
		d.errorReply = new(toBytes(r.text(reply, commandError)))
	}
	d.registers, d.queues = map[string]*register{}, map[string]*errorQueue{}
	for _, item := range r.list(fields["status_register"], "status_register") {
		status := &register{}
		d.registers[r.query(item, "a status register")] = status
		if bits := r.fields(item, "a status register")[commandError]; bits != nil {
			var err error
			if status.errorBits, err = strconv.Atoi(strings.TrimSpace(bits.Value)); err != nil {
				r.fail(bits, "%s is not a whole number", spell.Quote(bits.Value))
			}
			d.errorRegister = status
		}
	}
	for _, item := range r.list(fields["error_queue"], "error_queue") {
		entries := r.fields(item, "an error queue")
		if entries["default"] == nil {
			r.fail(item, "an error queue has no default, which is its answer when it is empty")
		}
		queue := &errorQueue{whenEmpty: toBytes(r.text(entries["default"], "default"))}
		if text := entries[commandError]; text != nil {
			queue.entry = new(toBytes(r.text(text, commandError)))
		}
		d.queues[r.query(item, "an error queue")] = queue
	}
}

// query is the q of a register or a queue. Unlike a dialogue's, it keeps its spaces.
func (r *reader) query(n *yaml.Node, what string) string {
	q := r.fields(n, what)["q"]
	if q == nil {
		r.fail(n, "%s has no q", what)
	}
	return toBytes(r.text(q, "q"))
}

func (r *reader) component(fields map[string]*yaml.Node) (c component) {
	if bases := fields["bases"]; bases != nil && len(bases.Content) > 0 {
		r.fail(bases, "bases are not supported, here or in pyvisa-sim")
	}
	for _, item := range r.list(fields["dialogues"], "dialogues") {
		e := r.exchange(item, "a dialogue")
		c.dialogues = append(c.dialogues, query{text: toBytes(e.query), response: optionalBytes(e.response), line: item.Line})
	}
	for _, e := range r.mapping(fields["properties"], "properties") {
		r.property(&c, e)
	}
	return c
}

func (r *reader) property(c *component, e entry) {
	fields := r.fields(e.value, "a property")
	p := &property{name: e.key, limits: r.limits(fields["specs"]), values: map[string]any{}}
	var err error
	if p.initial, err = p.limits.admit(r.value(fields["default"], 0)); err != nil {
		r.fail(e.value, "the default of %s: %v", spell.Quote(e.key), err)
	}
	c.properties = append(c.properties, p)
	if n := fields["getter"]; n != nil {
		getter := r.exchange(n, "a getter")
		c.getters = append(c.getters, query{text: toBytes(getter.query), response: getter.response, property: p, line: n.Line})
	}
	if n := fields["setter"]; n != nil {
		e := r.exchange(n, "a setter")
		matcher, err := newPattern(e.query)
		if err != nil {
			r.fail(n, "the setter %s: %v", spell.Quote(e.query), err)
		}
		c.setters = append(c.setters, setter{matcher, p, optionalBytes(e.response), optionalBytes(e.refusal), n.Line})
	}
}

// value reads a default, which may be a list or a mapping.
func (r *reader) value(n *yaml.Node, depth int) any {
	const maxDepth = 8
	switch {
	case n == nil || n.Kind == yaml.ScalarNode:
		return r.text(n, "default")
	case depth == maxDepth:
		r.fail(n, "a default is nested more than %d deep", maxDepth)
		return ""
	case n.Kind == yaml.SequenceNode:
		items := list{}
		for _, item := range r.list(n, "default") {
			items = append(items, r.value(item, depth+1))
		}
		return items
	}
	items := dict{}
	for _, e := range r.mapping(n, "default") {
		items = append(items, dictItem{e.key, r.value(e.value, depth+1)})
	}
	return items
}

func (r *reader) limits(n *yaml.Node) (l limits) {
	fields := r.fields(n, "specs")
	if len(fields) == 0 {
		return l
	}
	l.kind = r.text(fields["type"], "type")
	if l.kind != "int" && l.kind != "float" && l.kind != "str" {
		r.fail(n, "specs need a type of int, float or str")
	}
	typed := func(n *yaml.Node) any {
		if n == nil {
			return nil
		}
		v, err := convert(r.text(n, "a limit"), l.kind)
		if err != nil {
			r.fail(n, "%v", err)
		}
		return v
	}
	l.least, l.most = typed(fields["min"]), typed(fields["max"])
	for _, item := range r.list(fields["valid"], "valid") {
		l.valid = append(l.valid, typed(item))
	}
	if r.err != nil {
		return limits{}
	}
	return l
}

// channels reads a group of channels. The resource's ids, if it gives any, replace the group's own.
func (r *reader) channels(d *Device, e entry, resourceIDs *yaml.Node) *channelGroup {
	fields := r.fields(e.value, "a group of channels")
	g := &channelGroup{name: e.key, component: r.component(fields)}
	ids := r.list(resourceIDs, "channel_ids")
	if len(ids) == 0 {
		ids = r.list(fields["ids"], "ids")
	}
	for _, id := range ids {
		g.ids = append(g.ids, r.text(id, "a channel's id"))
	}
	if r.text(fields["can_select"], "can_select") != "False" {
		r.spend(e.value, len(g.ids)*(len(g.dialogues)+len(g.getters)))
		return g
	}
	for _, p := range d.properties {
		if p.name == "selected_channel" {
			g.selector = p
			return g
		}
	}
	r.fail(fields["can_select"], "with can_select: False, the device needs a property named selected_channel")
	return g
}
