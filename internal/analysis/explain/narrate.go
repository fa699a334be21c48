// Package explain puts a run into words. It reads only the trace.
package explain

import (
	"fmt"
	"slices"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/parts/kit/processor"
	"github.com/strobe/strobe/parts/part"
	"github.com/strobe/strobe/run"
)

// Tone says whose doing an event is, which decides its colour.
type Tone string

// Tones.
const (
	Plain      Tone = "plain"
	Host       Tone = "host"
	Peripheral Tone = "peripheral"
	DMA        Tone = "dma"
	Interrupt  Tone = "interrupt"
	Warning    Tone = "count"
)

// Line is the narration of one event.
type Line struct {
	Label string `json:"label"`
	Text  string `json:"text"`
	Tone  Tone   `json:"tone"`
}

// thread is one series of events, and how to word them.
type thread struct {
	column *engine.Column
	word   func(engine.Entry) Line
}

// Story is the events of a run that are worth stopping at: every edge on a cable, interrupts as they are taken,
// actions and findings. The cycles of a bus join them if it is in focus, or if there is no cable.
type Story struct {
	Bench *bench.Bench
	Run   *run.Run
	Focus string // A link's name.
}

// Cabled reports whether the bench has a cable or a GPIB.
func (s Story) Cabled() bool { return len(s.Run.Cables)+len(s.Run.GPIBs) > 0 }

// Edges is the decoded edges of a cable or a GPIB, and nil for any other link.
func Edges(r *run.Run, link string) *engine.Column {
	if c := r.Cables[link]; c != nil {
		return c.Decoder.Edges
	}
	if g := r.GPIBs[link]; g != nil {
		return g.Decoder.Edges
	}
	return nil
}

func (s Story) threads() (threads []thread) {
	for _, l := range s.Bench.Links {
		if c := s.Run.Cables[l.Name]; c != nil {
			threads = append(threads, thread{c.Decoder.Edges, func(e engine.Entry) Line { return edgeLine(l, ieee1284.Edge(e.Value)) }})
		} else if g := s.Run.GPIBs[l.Name]; g != nil {
			threads = append(threads, thread{g.Decoder.Edges, func(e engine.Entry) Line { return gpibLine(g, e) }})
		} else if l.Name == s.Focus || !s.Cabled() {
			threads = append(threads, s.cycles(l))
		}
	}
	for _, p := range s.Bench.Parts {
		threads = append(threads, thread{s.Run.Views[p.Name].Column(processor.InterruptColumn), func(e engine.Entry) Line {
			return s.interruptLine(p, int(e.Value))
		}})
	}
	return threads
}

func (s Story) cycles(l *bench.Link) thread {
	d := s.Run.Buses[l.Name].Decoder
	return thread{d.Cycles, func(e engine.Entry) Line {
		c, _, _, _ := d.Around(e.At)
		return cycleLine(l, c)
	}}
}

// remarks calls each for the actions and findings, which are few and not in the trace.
func (s Story) remarks(each func(engine.Time, func() Line)) {
	for _, a := range s.Bench.Actions {
		each(a.At, func() Line { return Line{"Action", DescribeAction(a) + ".", Warning} })
	}
	for _, f := range s.Run.Sim.Journal.Findings {
		each(f.At, func() Line { return FindingLine(f) })
	}
}

// FindingLine narrates a finding.
func FindingLine(f engine.Finding) Line {
	switch f.Severity {
	case engine.Error:
		return Line{"Error", f.Sentence(), Interrupt}
	case engine.Warning:
		return Line{"Warning", f.Sentence(), Warning}
	}
	return Line{"Note", f.Sentence(), Plain}
}

// DescribeAction words an action, without its time.
func DescribeAction(a bench.Action) string {
	if a.Link != "" {
		return fmt.Sprintf("%s on %s's %s", a.Do, a.Link, a.Wire)
	}
	if a.Value != "" {
		return fmt.Sprintf("%s %q on %s", a.Do, a.Value, a.Part)
	}
	return a.Do + " on " + a.Part
}

// Next is the time of the first event after t.
func (s Story) Next(t engine.Time) (next engine.Time, ok bool) {
	next = engine.Never
	for _, th := range s.threads() {
		if e, ok := th.column.After(t); ok {
			next = min(next, e.At)
		}
	}
	s.remarks(func(at engine.Time, _ func() Line) {
		if at > t && at <= s.Run.Sim.Now() {
			next = min(next, at)
		}
	})
	return next, next != engine.Never
}

// Previous is the time of the last event before t.
func (s Story) Previous(t engine.Time) (engine.Time, bool) {
	at, word := s.latest(t-1, s.threads())
	return at, word != nil
}

func (s Story) latest(t engine.Time, threads []thread) (at engine.Time, word func() Line) {
	for _, th := range threads {
		if e, ok := th.column.Before(t); ok && (word == nil || e.At > at) {
			at, word = e.At, func() Line { return th.word(e) }
		}
	}
	s.remarks(func(when engine.Time, line func() Line) {
		if when <= t && when >= at {
			at, word = when, line
		}
	})
	return at, word
}

// At narrates the last event at or before t. Until a cable has stirred, that is what the processors are doing.
func (s Story) At(t engine.Time) Line {
	if _, word := s.latest(t, s.threads()); word != nil {
		return word()
	}
	var buses []thread
	for _, l := range s.Bench.Links {
		if l.Family() == cpu.Family {
			buses = append(buses, s.cycles(l))
		}
	}
	if _, word := s.latest(t, buses); word != nil {
		return word()
	}
	if s.Run.Capture != nil {
		return Line{"Start", "The capture begins, with the wires as the analyser found them.", Plain}
	}
	return Line{"Power on", "Every part starts from reset, and the scripts begin.", Plain}
}

// Traffic sums up what the cables had carried by t. It is the narration when events come too fast to read.
func (s Story) Traffic(t engine.Time) (text string) {
	var crossed, meant, interrupts int
	for _, c := range s.Run.Cables {
		a, b := c.Decoder.Totals(t)
		crossed, meant = crossed+a, meant+b
	}
	var commands uint64
	for _, g := range s.Run.GPIBs {
		all, of := g.Decoder.Totals(t)
		crossed, meant, commands = crossed+int(all-of), meant+int(all-of), commands+of
	}
	for _, v := range s.Run.Views {
		interrupts += v.Column(processor.InterruptColumn).Count(t)
	}
	text = spell.Plural(meant, "byte") + " delivered"
	if meant > crossed {
		text += ", as " + spell.Count(crossed) + " on the cable"
	}
	if commands > 0 {
		text += ", and " + spell.Plural(commands, "command")
	}
	if interrupts > 0 {
		text += "; " + spell.Plural(interrupts, "interrupt") + " served"
	}
	return text + "."
}

func edgeLine(l *bench.Link, e ieee1284.Edge) Line {
	host, _ := l.Leader()
	tone := Peripheral
	if e.Event().ByHost() {
		tone = Host
	}
	return Line{e.Event().Title(), e.Narrate(host.Part.Name, l.Other(host.Part).Part.Name), tone}
}

// gpibLine adds to the decoder's words who made the edge: the first to pull a line, or the last to let it go.
func gpibLine(g *run.GPIB, e engine.Entry) Line {
	edge := gpib.Edge(e.Value)
	line := Line{edge.Label(), edge.Narrate(), Peripheral}
	if edge.ByTalker() {
		line.Tone = Host
	}
	if who, _ := gpib.Holders(g.Net, e.At, edge.Wire()); who != "" {
		line.Text = who + ": " + line.Text
	} else if who, _ := gpib.Holders(g.Net, e.At-1, edge.Wire()); who != "" {
		line.Text = who + ": " + line.Text
	}
	return line
}

func (s Story) interruptLine(p *bench.Part, line int) Line {
	text := fmt.Sprintf("%s takes the interrupt on line %d", p.Name, line)
	if l := s.Bench.LinkAt(p, "bus"); l != nil {
		if chip := chipWith(l, part.ParamIRQ, line); chip != nil {
			text += ", from " + chip.Name
		}
	}
	return Line{fmt.Sprint("IRQ ", line), text + ", and its script serves it.", Interrupt}
}

func chipWith(l *bench.Link, param string, value int) *bench.Part {
	for _, e := range l.Ends {
		if v, ok := e.Part.Settings[param]; ok && int(v.Int) == value {
			return e.Part
		}
	}
	return nil
}

// Addressee is the part that a bus cycle is for, or nil if it is for none.
func Addressee(l *bench.Link, c cpu.Cycle) *bench.Part {
	switch {
	case c.IsDMA():
		return chipWith(l, part.ParamDMA, int(c.Address()))
	case c.Kind() == cpu.Acknowledge:
		return chipWith(l, part.ParamIRQ, int(c.Address()))
	}
	for _, e := range l.Ends {
		if e.Part.Type.Windows != nil && slices.ContainsFunc(e.Part.Type.Windows(e.Part.Settings), cpu.Window{First: c.Address(), Last: c.Address()}.Overlaps) {
			return e.Part
		}
	}
	return nil
}

// Place names what a read or write is addressed to: a register, if only one fits, and otherwise the address.
func Place(l *bench.Link, c cpu.Cycle) string {
	address := fmt.Sprintf("0x%X", c.Address())
	p := Addressee(l, c)
	if p == nil {
		return address
	}
	unfit := map[cpu.Kind]part.Access{cpu.Read: part.WriteOnly, cpu.Write: part.ReadOnly}[c.Kind()]
	var names []string
	for _, r := range p.Type.Registers {
		if int(r.Offset)+p.Settings.Int(part.ParamBase) == int(c.Address()) && r.Access != unfit {
			names = append(names, r.Name)
		}
	}
	if len(names) != 1 {
		return address
	}
	return names[0]
}

func cycleLine(l *bench.Link, c cpu.Cycle) Line {
	leader, _ := l.Leader()
	if leader.Part == nil || c.Kind() == cpu.Begun {
		return Line{"Cycle", "A bus cycle begins on " + l.Name + ".", Plain}
	}
	master, chip, place := leader.Part.Name, "nothing", Place(l, c)
	if p := Addressee(l, c); p != nil {
		chip = p.Name
	}
	last := ""
	if c.Last() {
		last = " It is the last: terminal count."
	}
	switch c.Kind() {
	case cpu.Read:
		return Line{"Read", fmt.Sprintf("%s reads %s from %s at %s.", master, c.Hex(), chip, place), Plain}
	case cpu.Write:
		return Line{"Write", fmt.Sprintf("%s writes %s to %s at %s.", master, c.Hex(), chip, place), Plain}
	case cpu.DMAIn:
		return Line{"DMA", fmt.Sprintf("Channel %d moves %s from %s into %s's memory.%s", c.Address(), c.Hex(), chip, master, last), DMA}
	case cpu.DMAOut:
		return Line{"DMA", fmt.Sprintf("Channel %d moves %s from %s's memory to %s.%s", c.Address(), c.Hex(), master, chip, last), DMA}
	}
	return Line{"Vector", fmt.Sprintf("%s acknowledges line %d, and %s answers with the vector %s.", master, c.Address(), chip, c.Hex()), Interrupt}
}

// Activity is when the last thing worth watching happened. A run goes on quietly after that, to be sure.
func (s Story) Activity() (end engine.Time) {
	now := s.Run.Sim.Now()
	if s.Run.Status == run.Running {
		return now
	}
	for _, th := range s.threads() {
		if e, ok := th.column.Before(now); ok {
			end = max(end, e.At)
		}
	}
	for _, a := range s.Bench.Actions {
		end = max(end, min(a.At, now))
	}
	for _, f := range s.Run.Sim.Journal.Findings {
		if f.Rule != "stall" { // That comes only after a long wait, in which there is nothing to see.
			end = max(end, f.At)
		}
		for _, c := range f.Causes {
			end = max(end, c.At)
		}
	}
	if log := s.Run.Sim.Journal.Log; len(log) > 0 {
		end = max(end, log[len(log)-1].At)
	}
	return min(end+end/32+engine.Microsecond, now)
}
