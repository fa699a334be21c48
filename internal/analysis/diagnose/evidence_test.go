package diagnose_test

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/internal/firmware"
	"github.com/strobe/strobe/parts/part"
)

// This file reads a run's trace for the tests of clauses, with none of the code that makes explanations.

// evidence is a cause, and the run to check it against.
type evidence struct {
	*benchtest.Outcome
	cause engine.Cause
	at    engine.Time // When the cause is said to hold.
}

// clause is a form of words that an explanation may use, with the test of it. The test is given the pattern's groups.
type clause struct {
	pattern *regexp.Regexp
	holds   func(x evidence, groups []string) bool
}

// form makes a clause of a pattern for a whole text. Each <word> in it stands for a group.
func form(pattern string, holds func(evidence, []string) bool) clause {
	groups := strings.NewReplacer(
		"<name>", `([\w-]+)`, "<level>", `(high|low)`, "<time>", `([\d.]+ [pnµm]?s)`, "<n>", `([\d,]+)`, "<bytes>", `([\d,]+) bytes?`,
		"<hex>", `0x([0-9A-F]+)`, "<byte>", `0x([0-9A-F]{2})(?: \(.\))?`, "<address>", `(\d+(?:\.\d+)?)`, "<since>", `(from the start|since [\d.]+ [pnµm]?s)`)
	return clause{regexp.MustCompile("^" + groups.Replace(pattern) + "$"), holds}
}

// clauseTally counts the clauses that have been checked.
type clauseTally struct{ byForm, byDeclaration int }

func (c clauseTally) String() string {
	return fmt.Sprintf("%d clauses, of which %d are checked only by their part's own declared condition", c.byForm+c.byDeclaration, c.byDeclaration)
}

const doubt = " (a likely cause, not a proved one)"

// A cause may list several settings, each with the write behind it, and may say what a fault of timing has cost.
var (
	nextSetting = regexp.MustCompile(`; also, |; and `)
	aside       = regexp.MustCompile(` \(((?:as [\w-]+ writes|[\w-]+ last wrote|[\w-]+ never writes|[\w-]+ is late:) [^)]*)\)|; (no byte was lost by it|[\w-]+ lost \S+ of the .* from then on)$`)
)

// statements splits a cause's text into clauses.
func statements(text string) (all []string) {
	text = strings.TrimPrefix(strings.TrimSuffix(text, doubt), "until then, ")
	for _, piece := range nextSetting.Split(text, -1) {
		all = append(all, aside.ReplaceAllString(piece, ""))
		for _, m := range aside.FindAllStringSubmatch(piece, -1) {
			all = append(all, m[1]+m[2])
		}
	}
	return all
}

// checkChain fails for a clause that is false, and for one of a form that it does not know.
func (c *clauseTally) checkChain(t *testing.T, o *benchtest.Outcome, causes []engine.Cause) {
	t.Helper()
	for _, cause := range causes {
		ofBystander := strings.HasPrefix(cause.Part, "a_") || strings.HasPrefix(cause.Link, "a_")
		if ofBystander || cause.At > o.Sim.Now()+engine.Nanosecond || strings.HasSuffix(cause.Text, doubt) && !cause.Guess {
			t.Errorf("%+v cannot be a cause, in: %s", cause, engine.Chain(causes))
		}
		for _, text := range statements(cause.Text) {
			x := evidence{o, cause, cause.Seen}
			declared, holds := x.declared(text)
			i := slices.IndexFunc(clauses, func(k clause) bool { return k.pattern.MatchString(text) })
			known := i >= 0 && clauses[i].holds(x, clauses[i].pattern.FindStringSubmatch(text))
			if i >= 0 && !strings.Contains(text, " waits for ") { // A part may declare a wait that none of its states has.
				holds = false
			}
			switch {
			case known:
				c.byForm++
			case holds:
				c.byDeclaration++
			case i < 0 && !declared:
				t.Errorf("%q is of no form in the table of clauses, in: %s", text, engine.Chain(causes))
			default:
				t.Errorf("at %v, %q is false, in: %s", x.at, text, engine.Chain(causes))
			}
		}
	}
}

// declared reports whether a text is one of the reasons of the cause's part, and whether such a reason holds.
func (x evidence) declared(text string) (found, holds bool) {
	if x.cause.Part == "" {
		return false, false
	}
	v := x.view(x.cause.Part)
	for _, r := range v.Type.Reasons {
		words := strings.NewReplacer("{part}", v.Name, "{written}", "").Replace(r.Text)
		before, after, hasDetail := strings.Cut(words, "{detail}")
		if words != text && !(hasDetail && strings.HasPrefix(text, before) && strings.HasSuffix(text, after)) {
			continue
		}
		found = true
		if r.When == nil || r.When(v) {
			holds = holds || !hasDetail || before+r.Detail(v)+after == text
		}
	}
	return found, holds
}

func number(text string) int {
	n, _ := strconv.Atoi(strings.ReplaceAll(text, ",", ""))
	return n
}

func hex(text string) int {
	n, _ := strconv.ParseInt(text, 16, 64)
	return int(n)
}

// says reports whether a text gives a time, rounded or not.
func says(text string, t engine.Time) bool {
	return text == t.Rounded().String() || text == t.String() || text == "since "+t.Rounded().String() || text == "from the start" && t == 0
}

func (x evidence) when(at engine.Time) evidence {
	x.at = at
	return x
}

func (x evidence) view(name string) *part.View {
	v := *x.Views[name]
	v.At = x.at
	return &v
}

// link is the cause's own, or else the one on the main connector of its part.
func (x evidence) link() *bench.Link {
	if l := x.Bench.Link(x.cause.Link); l != nil {
		return l
	}
	return x.linkAt(x.cause.Part, x.view(x.cause.Part).Type.Connectors()[0].Name)
}

func (x evidence) linkAt(name, port string) *bench.Link {
	for _, l := range x.Bench.Links {
		if slices.ContainsFunc(l.Ends, func(e bench.End) bool { return e.Part.Name == name && e.Port.Name == port }) {
			return l
		}
	}
	return nil
}

// nets is the wires of the cause's link, as each part on it sees them.
func (x evidence) nets() (all []*engine.Net) {
	for _, e := range x.link().Ends {
		if net := x.Views[e.Part.Name].Cables[e.Port.Name]; net != nil {
			all = append(all, net)
		}
	}
	if all == nil {
		return x.Nets(x.link().Name)
	}
	return all
}

// netOf is the wires of the cause's link at a part, or at the host if the name is empty.
func (x evidence) netOf(name string) *engine.Net {
	for _, e := range x.link().Ends {
		if e.Part.Name == name || name == "" && e.Port.End.Leads {
			return x.Views[e.Part.Name].Cables[e.Port.Name]
		}
	}
	return x.nets()[0]
}

func isAt(net *engine.Net, at engine.Time, wire, level string) bool {
	return (net.At(at).Field(net.Wires.Mask(wire)) == 1) == (level == "high")
}

// is reports whether the host, or a bus, has a wire at a level.
func (x evidence) is(wire, level string) bool { return isAt(x.netOf(""), x.at, wire, level) }

// changes lists when any of some wires has changed on a net, up to the cause's moment.
func (x evidence) changes(net *engine.Net, wires ...string) (times []engine.Time) {
	var mask uint64
	for _, wire := range wires {
		mask |= net.Wires.Mask(wire)
	}
	for i, was := 0, net.At(0).Ones; i < net.Ones.Count(x.at); i++ {
		if e := net.Ones.Entry(i); e.At > 0 {
			if (e.Value^was)&mask != 0 {
				times = append(times, e.At)
			}
			was = e.Value
		}
	}
	return times
}

// lastChange returns the last of [evidence.changes], or 0.
func (x evidence) lastChange(net *engine.Net, wires ...string) engine.Time {
	return slices.Max(append(x.changes(net, wires...), 0))
}

// hasBeen reports whether some end has had a wire at a level, since the time in a text and no longer.
func (x evidence) hasBeen(wire, level, since string) bool {
	return slices.ContainsFunc(x.nets(), func(net *engine.Net) bool {
		last := x.lastChange(net, wire)
		return isAt(net, x.at, wire, level) && says(since, (last+engine.Nanosecond-1)/engine.Nanosecond*engine.Nanosecond)
	})
}

// drives reports whether a part, or with no name any part, means a wire to be at a level.
func (x evidence) drives(name, wire, level string) bool {
	for _, net := range x.nets() {
		for _, tap := range net.Taps() {
			driven, ones := tap.Meant(x.at)
			mask := net.Wires.Mask(wire)
			if (name == "" || tap.Part == name) && driven&mask != 0 && (ones&mask != 0) == (level == "high") {
				return true
			}
		}
	}
	return false
}

func (x evidence) lets(name, wire string) bool {
	return !x.drives(name, wire, "high") && !x.drives(name, wire, "low")
}

// acted reports whether the bench has done one of some things to a wire.
func (x evidence) acted(wire string, do ...string) bool {
	return slices.ContainsFunc(x.Bench.Actions, func(a bench.Action) bool {
		return a.Link == x.cause.Link && a.Wire == wire && slices.Contains(do, a.Do) && a.At <= max(x.at, x.cause.At)
	})
}

// crossed lists the link's transfers of some kinds, up to the cause's moment.
func (x evidence) crossed(kinds ...string) []bus.Transfer {
	const enablePoll, disablePoll = 0x18, 0x19
	name, polling := x.link().Name, false
	var all []bus.Transfer
	for _, t := range x.Transfers {
		switch {
		case t.Link != name || t.At > x.at:
			continue
		case t.Mode == "gpib" && t.What == "command" && (t.Byte == enablePoll || t.Byte == disablePoll):
			polling = t.Byte == enablePoll
		case polling && t.What == "data":
			t.What = "status"
		}
		if slices.Contains(kinds, t.What) {
			all = append(all, t)
		}
	}
	return all
}

// message is the data of a GPIB since its last command.
func (x evidence) message() []bus.Transfer {
	all := x.crossed("data", "status", "command")
	for i, t := range slices.Backward(all) {
		if t.What == "command" {
			return all[i+1:]
		}
	}
	return all
}

// addressed lists the primary addresses that a GPIB's commands have left told to "talk", or to "listen".
func (x evidence) addressed(role string) (all []int) {
	const listenGroup, talkGroup, nobody = 0x20, 0x40, 31
	cleared := x.lastChange(x.netOf(""), "IFC")
	for _, t := range x.crossed("command") {
		switch group, n := t.Byte&0x60, int(t.Byte&0x1F); {
		case t.At < cleared:
		case role == "talk" && group == talkGroup && n == nobody, role == "listen" && group == listenGroup && n == nobody:
			all = nil
		case role == "talk" && group == talkGroup:
			all = []int{n}
		case role == "listen" && group == listenGroup:
			all = append(all, n)
		}
	}
	return all
}

// address is a part's primary address, or -1.
func (x evidence) address(name string) int {
	v := x.view(name)
	if v.Type.Address != nil {
		a, _ := v.Type.Address(v)
		return a.Primary
	}
	if _, has := v.Settings[part.ParamAddress]; !has {
		return -1
	}
	return v.Settings.Int(part.ParamAddress)
}

func primary(address string) int {
	before, _, _ := strings.Cut(address, ".")
	return number(before)
}

func (x evidence) register(name, register string) (*part.Register, uint16) {
	v := x.view(name)
	i := slices.IndexFunc(v.Type.Registers, func(r *part.Register) bool { return r.Name == register })
	return v.Type.Registers[i], v.Register(v.Type.Registers[i])
}

func (x evidence) fieldIs(name, register, field string, set bool) bool {
	r, value := x.register(name, register)
	return slices.ContainsFunc(r.Fields, func(f *part.Field) bool { return f.Name == field && f.In(value) == set })
}

func (x evidence) addressOf(name, register string) uint16 {
	r, _ := x.register(name, register)
	return uint16(x.view(name).Settings.Int(part.ParamBase)) + r.Offset
}

// cycles lists a processor's reads or writes of an address, up to the cause's moment.
func (x evidence) cycles(name string, kind cpu.Kind, address uint16) (all []engine.Entry) {
	column := x.Link(x.linkAt(name, part.ProcessorPort).Name).(*cpu.Link).Decoder.Cycles
	for i := range column.Count(x.at) {
		if e := column.Entry(i); cpu.Cycle(e.Value).Kind() == kind && cpu.Cycle(e.Value).Address() == address {
			all = append(all, e)
		}
	}
	return all
}

// answers reports whether any part on a processor's bus has an address among its own.
func (x evidence) answers(name string, address int) bool {
	return slices.ContainsFunc(x.linkAt(name, part.ProcessorPort).Ends, func(e bench.End) bool {
		v := x.view(e.Part.Name)
		return v.Type.Windows != nil && slices.ContainsFunc(v.Type.Windows(v.Settings), func(w cpu.Window) bool { return int(w.First) <= address && address <= int(w.Last) })
	})
}

func (x evidence) script(name string) engine.State { return x.view(name).State(firmware.StateColumn) }

// waits lists what a part's script and machines are waiting for. A script between two tries waits as in the last.
func (x evidence) waits(name string) (all []engine.Wait) {
	for _, c := range x.Sim.Trace.Columns(name) {
		state := c.StateAt(x.at)
		for i := c.Count(x.at) - 1; c.Name == firmware.StateColumn && state.Wait.For == "" && i > max(c.Count(x.at)-maxStepsBetweenTries, 0); i-- {
			if c.States[c.Entry(i).Value].Name == firmware.TimedOut {
				state = c.States[c.Entry(i-1).Value]
			}
		}
		for w := &state.Wait; w != nil && *w != (engine.Wait{}); w = w.And {
			all = append(all, *w)
		}
	}
	return all
}

const maxStepsBetweenTries = 16

// flow counts the data bytes that a column of a part's has taken in and not given up, over the whole run.
func (x evidence) flow(name, column string) (held int) {
	c := x.view(name).Column(column)
	for i := range c.Len() {
		switch fate, slot := part.FlowOf(c.Entry(i).Value); {
		case slot > 0xFF:
		case fate == part.In || fate == part.Expanded:
			held++
		default:
			held--
		}
	}
	return held
}

// anyScriptFails reports whether a script has failed by the end of the run.
func (x evidence) anyScriptFails() bool {
	return slices.ContainsFunc(x.Bench.Parts, func(p *bench.Part) bool { return p.Scripted() && x.end().script(p.Name).Name == "failed" })
}

func (x evidence) end() evidence { return x.when(x.Sim.Now()) }

// dataBit is the worth of a data line, such as D0 or DIO1.
func dataBit(wire string) int {
	if n, onGPIB := strings.CutPrefix(wire, "DIO"); onGPIB {
		return 1 << (number(n) - 1)
	}
	return 1 << number(wire[1:])
}

// byteOn is what the data lines hold. On a GPIB, low stands for 1.
func byteOn(net *engine.Net, at engine.Time) (b int) {
	for _, wire := range net.Wires {
		if dataLine.MatchString(wire) && isAt(net, at, wire, "low") == strings.HasPrefix(wire, "DIO") {
			b |= dataBit(wire)
		}
	}
	return b
}

var dataLine = regexp.MustCompile(`^D(IO)?\d$`)

// fated lists the data bytes that have met a fate in one of a part's flows, over the whole run.
func (x evidence) fated(name, column string, fate part.Fate) (all []byte) {
	c := x.view(name).Column(column)
	for i := range c.Len() {
		if f, slot := part.FlowOf(c.Entry(i).Value); f == fate && slot <= 0xFF {
			all = append(all, byte(slot))
		}
	}
	return all
}

// allArrive reports whether the data from the cause's moment on has been printed by a script, or taken by a receiver.
func (x evidence) allArrive() bool {
	var sent []byte
	receiver := ""
	for _, t := range x.end().crossed("data")[len(x.crossed("data")):] {
		sent, receiver = append(sent, t.Byte), t.Dir
	}
	takes := func(e bench.End) bool {
		return e.Port.End.Leads == (receiver == "reverse") && bytes.Contains(x.fated(e.Part.Name, part.FlowColumn, part.In), sent)
	}
	return strings.Contains(strings.ReplaceAll(x.Log(), "\n", ""), string(sent)) || slices.ContainsFunc(x.link().Ends, takes)
}

// isWriting reports whether a processor's write of a value, to a register or an address, is under way or has just ended.
func (x evidence) isWriting(name, value, where string) bool {
	const cycleTime = 20 * engine.Microsecond // The longest is an EPP cycle that times out.
	var addresses []uint16
	if digits, isAddress := strings.CutPrefix(where, "0x"); isAddress {
		addresses = append(addresses, uint16(hex(digits)))
	}
	for _, e := range x.linkAt(name, part.ProcessorPort).Ends {
		if slices.ContainsFunc(e.Part.Type.Registers, func(r *part.Register) bool { return r.Name == where }) {
			addresses = append(addresses, x.addressOf(e.Part.Name, where))
		}
	}
	return slices.ContainsFunc(addresses, func(address uint16) bool {
		return slices.ContainsFunc(x.when(x.at+cycleTime).cycles(name, cpu.Write, address), func(e engine.Entry) bool {
			return e.At >= x.at-engine.Microsecond && int(cpu.Cycle(e.Value).Data()) == hex(value)
		})
	})
}
