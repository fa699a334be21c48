package diagnose

import (
	"iter"
	"slices"

	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/explain"
	"github.com/strobe/strobe/parts/part"
)

// This file tells what software has read of a connector.

func (m *model) Looks(from, to engine.Time) iter.Seq[explain.Look] {
	return func(yield func(explain.Look) bool) {
		for _, e := range explain.Between(m.view.Column(part.LookColumn), from, to) {
			wires, ones := part.LookOf(e.Value)
			if !yield(explain.Look{At: e.At, Wires: wires, Ones: ones}) {
				return
			}
		}
		_, d := m.bench.busOf(m.view)
		if d == nil || m.node.Port == "" || m.node.Processor == m.node {
			return
		}
		l := m.bench.graph.LinkAt(explain.End{Part: m.node, Port: m.node.Port})
		// A read is recorded as its cycle ends, which may be just after the wires have moved on.
		for _, e := range explain.Between(d.Cycles, from, to+explain.MaxResponseTime) {
			c := cpu.Cycle(e.Value)
			if c.Kind() != cpu.Read {
				continue
			}
			if r := registerAt(m.view, c.Address()); r != nil {
				look := m.shownBy(l, r, c)
				look.At = e.At
				if !yield(look) {
					return
				}
			}
			for lane := 1; lane < c.Size(); lane++ { // A wide read makes a cycle on the cable for each byte.
				if !yield(explain.Look{At: e.At, Wires: l.Data, Ones: l.LevelsOf(byte(c.Data() >> (8 * lane)))}) {
					return
				}
			}
		}
	}
}

// shownBy returns the wires that a read of a register has shown. A register with no bit for a wire is taken to show
// the data lines.
func (m *model) shownBy(l *explain.Link, r *part.Register, read cpu.Cycle) (look explain.Look) {
	for _, sense := range m.view.Type.Senses {
		if !slices.Contains(r.Fields, sense.Field) {
			continue
		}
		wire := l.Net.Wires.Mask(sense.Wire)
		look.Wires |= wire
		if sense.Field.In(uint16(read.Data())) != sense.Inverted {
			look.Ones |= wire
		}
	}
	if look.Wires == 0 {
		return explain.Look{Wires: l.Data, Ones: l.LevelsOf(byte(read.Data()))}
	}
	return look
}
