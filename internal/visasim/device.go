package visasim

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
)

// maxChannelValues bounds the channels for which a property has been set. A setter takes any id, listed or not.
const maxChannelValues = 4096

// Device is a device of a definition, with the present values of its properties.
type Device struct {
	Name               string
	QueryEnd, ReplyEnd string // The terminators.

	component
	channels      []*channelGroup
	delimiter     string
	errorReply    *string
	registers     map[string]*register // By query.
	errorRegister *register
	queues        map[string]*errorQueue // By query.
	random        *rand.PCG
}

// component is what a device and a group of channels both have.
type component struct {
	dialogues, getters []query
	setters            []setter
	properties         []*property
}

// query is a dialogue, or with a property a getter.
type query struct {
	text     string
	response *string
	property *property
	line     int
}

type setter struct {
	pattern           *pattern
	property          *property
	response, refusal *string
	line              int
}

type property struct {
	name    string
	limits  limits
	initial any
	values  map[string]any // By channel. A device's own property has the channel "".
}

func (p *property) get(channel string) any {
	if v, set := p.values[channel]; set {
		return v
	}
	return p.initial
}

type channelGroup struct {
	component
	name     string
	ids      []string
	selector *property // If set, this property picks the channel, and commands do not name it.
}

type register struct{ value, errorBits int }

// errorQueue only counts, since all of its entries are alike.
type errorQueue struct {
	entry     *string
	whenEmpty string
	length    int
}

// Property is a property's name and value, as text.
type Property struct{ Name, Value string }

// Outcome is what has come of a command.
type Outcome struct {
	Reply   *string   // Without its terminator, or nil if there is none.
	Changed *Property // The property that the command has set, if any.
	// Known is false if nothing in the definition has taken the command. [Device.Refuse] is then due.
	Known bool
	// Problem, if set, is why a value was refused, or why the definition could not be followed.
	Problem error
}

// Commands splits a message, which has no terminator, at the device's delimiter.
func (d *Device) Commands(message string) []string {
	if d.delimiter == "" {
		return []string{message}
	}
	return strings.Split(message, d.delimiter)
}

// Properties lists the device's properties, and then those of each group's first channel.
func (d *Device) Properties() (all []Property) {
	for _, p := range d.properties {
		all = append(all, Property{p.name, str(p.get(""))})
	}
	for _, g := range d.channels {
		for _, p := range g.properties {
			if len(g.ids) > 0 {
				all = append(all, Property{channelName(p, g.ids[0]), str(p.get(repr(g.ids[0])))})
			}
		}
	}
	return all
}

func channelName(p *property, id any) string { return p.name + "[" + str(id) + "]" }

// Queries lists the commands that need no value, as the definition writes them.
func (d *Device) Queries() (all []string) {
	for _, q := range slices.Concat(d.dialogues, d.getters) {
		all = append(all, q.text)
	}
	return all
}

// Errors reports whether any status register has a bit set, and whether any error queue has an entry.
func (d *Device) Errors() (inRegister, inQueue bool) {
	for _, queue := range d.queues {
		inQueue = inQueue || queue.length > 0
	}
	return d.errorRegister != nil && d.errorRegister.value != 0, inQueue
}

// Refuse records a command error, and returns the reply to one, or nil.
func (d *Device) Refuse() *string {
	if d.errorRegister != nil {
		d.errorRegister.value |= d.errorRegister.errorBits
	}
	for _, queue := range d.queues {
		if queue.entry != nil {
			queue.length++
		}
	}
	return d.errorReply
}

// Answer carries out one command. In the library's order it tries dialogues, getters, status registers, error queues,
// setters and channels.
func (d *Device) Answer(command string) Outcome {
	if q := d.find(func(text string) bool { return text == command }); q != nil {
		return d.respond(q, "")
	}
	if status := d.registers[command]; status != nil {
		reply := strconv.Itoa(status.value)
		status.value = 0
		return Outcome{Known: true, Reply: &reply}
	}
	if queue := d.queues[command]; queue != nil {
		if queue.length == 0 {
			return Outcome{Known: true, Reply: &queue.whenEmpty}
		}
		queue.length--
		return Outcome{Known: true, Reply: queue.entry}
	}
	outcome := d.set(command)
	for _, g := range d.channels {
		if outcome.Known {
			break
		}
		next := d.answerChannel(g, command)
		if next.Known && next.Reply != nil && *next.Reply == "" {
			next = Outcome{Changed: next.Changed, Problem: errors.New("a channel's empty response counts as no match")}
		}
		if next.Known || next.Problem != nil {
			outcome = next
		}
	}
	return outcome
}

// find returns the dialogue, or else the getter, that matches. Of two alike, the later counts.
func (c *component) find(matches func(text string) bool) *query {
	for _, queries := range [][]query{c.dialogues, c.getters} {
		for i := range slices.Backward(queries) {
			if matches(queries[i].text) {
				return &queries[i]
			}
		}
	}
	return nil
}

func (d *Device) respond(q *query, channel string) Outcome {
	var reply string
	var err error
	switch {
	case q.response == nil:
		return Outcome{Known: true}
	case strings.Contains(*q.response, "RANDOM"):
		reply, err = randomReply(*q.response, d.random)
	case q.property != nil:
		reply, err = formatFields(*q.response, "0", q.property.get(channel))
	default:
		reply = *q.response
	}
	if err != nil {
		return Outcome{Problem: fmt.Errorf("the response at line %d of the definition cannot be written: %w", q.line, err)}
	}
	return Outcome{Known: true, Reply: &reply}
}

// set tries the device's own setters. One that refuses the value and has no e leaves the command to the next.
func (d *Device) set(command string) (outcome Outcome) {
	for _, s := range d.setters {
		parsed, matched := s.pattern.match(command)
		if !matched {
			continue
		}
		value, err := s.property.limits.admit(parsed)
		if err == nil {
			s.property.values[""] = value
			return Outcome{Known: true, Reply: s.response, Changed: &Property{s.property.name, str(value)}}
		}
		outcome = Outcome{Known: s.refusal != nil, Reply: s.refusal, Problem: fmt.Errorf("%s: %w", s.property.name, err)}
		if outcome.Known {
			break
		}
	}
	return outcome
}

func (d *Device) answerChannel(g *channelGroup, command string) Outcome {
	if g.selector != nil {
		id, isText := g.selector.get("").(string)
		if !isText || !slices.Contains(g.ids, id) {
			return Outcome{}
		}
		if q := g.find(func(text string) bool { return text == command }); q != nil {
			return d.respond(q, repr(id))
		}
		return d.setChannel(g, command, id)
	}
	var id string // A setter that names no channel sets the last.
	for _, id = range g.ids {
		q := g.find(func(text string) bool {
			head, _, _ := strings.Cut(text, "{")
			if !strings.HasPrefix(command, head) && !strings.Contains(head, "}") {
				return false // Most queries differ before their first field, and need not be formatted.
			}
			written, err := formatFields(text, "ch_id", id)
			return err == nil && written == command
		})
		if q != nil {
			return d.respond(q, repr(id))
		}
	}
	return d.setChannel(g, command, id)
}

func (d *Device) setChannel(g *channelGroup, command string, id any) Outcome {
	for _, s := range g.setters {
		parsed, matched := s.pattern.match(command)
		if !matched {
			continue
		}
		if fields, named := parsed.(dict); named && fields.get("ch_id") != nil {
			id, parsed = fields.get("ch_id"), fields.get("0")
		}
		if parsed == nil {
			return Outcome{Problem: fmt.Errorf("the setter at line %d of the definition has no {} for its value", s.line)}
		}
		value, err := s.property.limits.admit(str(parsed))
		if _, known := s.property.values[repr(id)]; !known && len(s.property.values) >= maxChannelValues {
			err = fmt.Errorf("it has been set for %d channels, which is the limit", maxChannelValues)
		}
		name := channelName(s.property, id)
		if err == nil {
			s.property.values[repr(id)] = value
			return Outcome{Known: true, Reply: s.response, Changed: &Property{name, str(value)}}
		}
		outcome := Outcome{Known: true, Reply: s.refusal, Problem: fmt.Errorf("%s: %w", name, err)}
		if s.refusal == nil {
			outcome.Reply = d.Refuse()
		}
		return outcome
	}
	return Outcome{}
}
