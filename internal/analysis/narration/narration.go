// Package narration puts the events of a run into words, and steps between them. It reads only the trace.
package narration

import (
	"fmt"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/analysis/linkview"
	"github.com/strobe/strobe/internal/explain"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/parts/kit/processor"
	"github.com/strobe/strobe/parts/part"
	"github.com/strobe/strobe/run"
)

// series is a column of events, and how to word them.
type series struct {
	column *engine.Column
	word   func(engine.Entry) bus.Line
}

// Narrator tells the events of a run that are worth stopping at: every edge on an external link, interrupts as they
// are taken, actions and findings. An internal bus joins them if it is in focus, or if there is no other link.
type Narrator struct {
	Bench *bench.Bench
	Run   *run.Run
	Focus string // A link's name.
}

func (n Narrator) source() linkview.Source { return linkview.Source{Bench: n.Bench, Run: n.Run} }

func (n Narrator) allSeries() (all []series) {
	for _, l := range n.Bench.Links {
		if !linkview.Internal(l) || l.Name == n.Focus || !linkview.HasExternal(n.Bench) {
			all = append(all, n.linkEvents(l))
		}
	}
	for _, p := range n.Bench.Parts {
		all = append(all, n.interruptSeries(p)...)
	}
	return all
}

func (n Narrator) linkEvents(l *bench.Link) series {
	view := n.source().Open(l)
	return series{view.Events, view.Narrate}
}

// eachActionAndFinding calls each for the actions and findings, which are few and not in the trace.
func (n Narrator) eachActionAndFinding(each func(engine.Time, func() bus.Line)) {
	for _, a := range n.Bench.Actions {
		each(a.At, func() bus.Line {
			return bus.Line{Label: "Action", Text: DescribeAction(a) + ".", Tone: bus.ToneWarning}
		})
	}
	for _, f := range n.Run.Sim.Journal.Findings {
		each(f.At, func() bus.Line { return FindingLine(f) })
	}
}

// FindingLine narrates a finding.
func FindingLine(f engine.Finding) bus.Line {
	switch f.Severity {
	case engine.Error:
		return bus.Line{Label: "Error", Text: f.Sentence(), Tone: bus.ToneInterrupt}
	case engine.Warning:
		return bus.Line{Label: "Warning", Text: f.Sentence(), Tone: bus.ToneWarning}
	}
	return bus.Line{Label: "Note", Text: f.Sentence(), Tone: bus.TonePlain}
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

// Next returns the time of the first event after t.
func (n Narrator) Next(t engine.Time) (next engine.Time, ok bool) {
	next = engine.Never
	for _, events := range n.allSeries() {
		if e, ok := events.column.After(t); ok {
			next = min(next, e.At)
		}
	}
	n.eachActionAndFinding(func(at engine.Time, _ func() bus.Line) {
		if at > t && at <= n.Run.Sim.Now() {
			next = min(next, at)
		}
	})
	return next, next != engine.Never
}

// Previous returns the time of the last event before t.
func (n Narrator) Previous(t engine.Time) (engine.Time, bool) {
	at, word := n.latest(t-1, n.allSeries())
	return at, word != nil
}

func (n Narrator) latest(t engine.Time, all []series) (at engine.Time, word func() bus.Line) {
	for _, events := range all {
		if e, ok := events.column.Before(t); ok && (word == nil || e.At > at) {
			at, word = e.At, func() bus.Line { return events.word(e) }
		}
	}
	n.eachActionAndFinding(func(when engine.Time, line func() bus.Line) {
		if when <= t && when >= at {
			at, word = when, line
		}
	})
	return at, word
}

// At narrates the last event at or before t. Until an external link has changed, that is what the processors are doing.
func (n Narrator) At(t engine.Time) bus.Line {
	if _, word := n.latest(t, n.allSeries()); word != nil {
		return word()
	}
	var buses []series
	for _, l := range n.Bench.Links {
		if linkview.Internal(l) {
			buses = append(buses, n.linkEvents(l))
		}
	}
	if _, word := n.latest(t, buses); word != nil {
		return word()
	}
	if n.Run.Capture != nil {
		return bus.Line{Label: "Start", Text: "The capture begins, with the wires as the analyser found them.", Tone: bus.TonePlain}
	}
	return bus.Line{Label: "Power on", Text: "Every part starts from reset, and the scripts begin.", Tone: bus.TonePlain}
}

// Traffic sums up what the cables had carried by t. It is the narration when events come too fast to read.
func (n Narrator) Traffic(t engine.Time) (text string) {
	var wire, payload, commands, interrupts int
	for _, l := range n.source().External() {
		totals := l.Totals(t)
		wire += totals.Wire
		payload += totals.Payload
		commands += totals.Commands
	}
	for _, v := range n.Run.Views {
		interrupts += v.Column(processor.InterruptColumn).Count(t)
	}
	text = spell.Plural(payload, "byte") + " delivered"
	if payload > wire {
		text += ", as " + spell.Count(wire) + " on the cable"
	}
	if commands > 0 {
		text += ", and " + spell.Plural(commands, "command")
	}
	if interrupts > 0 {
		text += "; " + spell.Plural(interrupts, "interrupt") + " served"
	}
	return text + "."
}

func (n Narrator) interruptLine(p *bench.Part, line int, ending string) bus.Line {
	text := fmt.Sprintf("%s takes the interrupt on line %d", p.Name, line)
	if l := linkview.InternalLink(n.Bench, p); l != nil {
		if chip := chipWith(l, part.ParamIRQ, line); chip != nil {
			text += ", from " + chip.Name
		}
	}
	return bus.Line{Label: fmt.Sprint("IRQ ", line), Text: text + ending, Tone: bus.ToneInterrupt}
}

func chipWith(l *bench.Link, param string, value int) *bench.Part {
	for _, e := range l.Ends {
		if v, ok := e.Part.Settings[param]; ok && int(v.Int) == value {
			return e.Part
		}
	}
	return nil
}

// Activity returns when the last thing worth watching happened. A run goes on for a quiet while after that.
func (n Narrator) Activity() (end engine.Time) {
	now := n.Run.Sim.Now()
	if n.Run.Status == run.Running {
		return now
	}
	for _, events := range n.allSeries() {
		if e, ok := events.column.Before(now); ok {
			end = max(end, e.At)
		}
	}
	for _, p := range n.Bench.Parts {
		end = max(end, n.lastOutput(p))
	}
	for _, a := range n.Bench.Actions {
		end = max(end, min(a.At, now))
	}
	for _, f := range n.Run.Sim.Journal.Findings {
		if f.Rule != explain.Stall { // A stall is reported only after a long wait, in which there is nothing to see.
			end = max(end, f.At)
		}
		for _, c := range f.Causes {
			end = max(end, c.At)
		}
	}
	if log := n.Run.Sim.Journal.Log; len(log) > 0 {
		end = max(end, log[len(log)-1].At)
	}
	margin := end/32 + engine.Microsecond // So that the last event is not at the very end.
	return min(end+margin, now)
}

// lastOutput returns when a device last put something on its paper, which may be long after its wires went quiet.
func (n Narrator) lastOutput(p *bench.Part) (at engine.Time) {
	if p.Type.Products == nil {
		return 0
	}
	for _, name := range []string{part.FlowColumn, part.BacklogColumn} {
		last, _ := n.Run.Views[p.Name].Column(name).Before(n.Run.Sim.Now())
		at = max(at, last.At)
	}
	return at
}
