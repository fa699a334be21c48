package diagnose

import (
	"iter"
	"slices"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/explain"
	"github.com/strobe/strobe/internal/firmware"
	"github.com/strobe/strobe/parts/part"
)

// model answers for one part. It implements [explain.Model].
type model struct {
	bench *Bench
	view  *part.View // A walk moves it in time.
	node  *explain.Part
}

// at returns a copy of the part's view at a time. No walk moves the copy.
func (m *model) at(t engine.Time) *part.View {
	v := *m.view
	v.At = t
	return &v
}

func (m *model) Why(s *explain.Search, c explain.Condition) {
	w := m.bench.walk(s)
	switch c := c.(type) {
	case explain.Output:
		w.output(m.view, c)
	case explain.State:
		w.machine(m.view, c)
	case explain.Count:
		w.whyNoTerminalCount(m.view)
	case explain.Line:
		w.script(m.view)
	}
}

func (m *model) Reason(s *explain.Search, topic string) bool {
	w := m.bench.walk(s)
	if topic == explain.Intake && w.blameSettings(m.view, part.Receive) {
		return true
	}
	return m.view.Powered() && w.reason(m.view, topic)
}

func (m *model) Suspect(s *explain.Search) bool {
	w, p := m.bench.walk(s), m.view
	return w.suspectRequests(p) || w.blameSettings(p, w.dmaPaths(p, false)) || w.blameTrouble(p)
}

func (m *model) Address(at engine.Time) (a bus.Address, known, bySoftware bool) {
	p := m.at(at)
	if p.Type.Address != nil {
		a, known = p.Type.Address(p)
		return a, known, true
	}
	a = bus.Address{Primary: p.Settings.Int(part.ParamAddress), Secondary: bus.NoSecondary}
	if secondary, has := p.Settings[part.ParamSecondary]; has {
		a.Secondary = int(secondary.Int)
	}
	_, known = p.Settings[part.ParamAddress]
	return a, known, false
}

func (m *model) Script(at engine.Time) explain.Script {
	p := m.at(at)
	state := p.State(firmware.StateColumn)
	return explain.Script{
		Line: int(p.Value(firmware.LineColumn)), Wait: state.Wait, Background: p.Settings.Bool(part.ParamBackground),
		Running: m.node.Scripted && !hasEnded(state) && state.Name != "off", Failed: state.Name == "failed", Asleep: state.Name == delayCall,
	}
}

func (m *model) Timeouts(end engine.Time) (all []explain.Timeout) {
	for _, t := range slices.Backward(timeoutsOf(m.view, end, 16*explain.MaxScanEntries, explain.MaxHangsChecked)) {
		all = append(all, explain.Timeout{End: t.end, StuckAt: t.stuckAt(m.view), Explain: func(s *explain.Search) {
			m.bench.walk(s).timedOut(m.view, t, "%s gives up after %v, as it waits for %s")
		}})
	}
	return all
}

func (m *model) Sent(from, to engine.Time) iter.Seq2[engine.Time, byte] {
	return func(yield func(engine.Time, byte) bool) {
		for _, e := range explain.Between(m.view.Column(part.OutflowColumn), from, to) {
			if fate, slot := part.FlowOf(e.Value); fate == part.Out && !yield(e.At, byte(slot)) {
				return
			}
		}
	}
}

func (m *model) Taken(from, to engine.Time) iter.Seq2[engine.Time, byte] {
	return func(yield func(engine.Time, byte) bool) {
		flow := m.view.Column(part.FlowColumn)
		for i, e := range explain.Between(flow, from, to) {
			fate, slot := part.FlowOf(e.Value)
			if fate == part.In && !droppedAtOnce(flow, i) && !yield(e.At, byte(slot)) {
				return
			}
		}
	}
}

// droppedAtOnce reports whether the byte that comes in at an entry of a flow is refused.
func droppedAtOnce(flow *engine.Column, i int) bool {
	if i+1 >= flow.Len() {
		return false
	}
	in, next := flow.Entry(i), flow.Entry(i+1)
	came, slot := part.FlowOf(in.Value)
	fate, dropped := part.FlowOf(next.Value)
	return came == part.In && fate == part.Dropped && next.At == in.At && dropped == slot
}
