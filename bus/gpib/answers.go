package gpib

import (
	"iter"
	"slices"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/explain"
)

// Answers implements [explain.Answerer]. A byte is for each acceptor that holds NDAC, and a parallel poll's answer for
// the controller.
func (l reasoner) Answers(r *explain.Review, end explain.End) iter.Seq[explain.Answer] {
	asserts := func(wire uint64, at engine.Time) bool {
		return slices.Contains(l.Drivers(at, wire, false), end.Part.Name)
	}
	return func(yield func(explain.Answer) bool) {
		var pollBegan engine.Time
		for _, e := range r.Recent(l.d.Edges, explain.MaxScanEntries) {
			a := explain.Answer{Asked: e.At, Valid: e.At, Wires: DIO}
			switch edge := Edge(e.Value); {
			case edge.polled() && pollBegan == 0:
				pollBegan = e.At
				continue
			case edge.polled():
				continue
			case pollBegan != 0:
				a.Asked, a.Valid = pollBegan, e.At-1
				pollBegan = 0
				if !asserts(ATN, a.Valid) {
					continue
				}
				a.What, a.Advice = "the answer to the parallel poll", "Read the data lines 2 µs after ATN and EOI are both asserted, and before releasing either."
			case edge.Wire() == DAV && edge.Asserted():
				a.What, a.Advice = "the byte", "Read the data lines while DAV is asserted, before releasing NDAC."
				if !asserts(NDAC, e.At) {
					a.Wires = 0
				}
			default:
				continue
			}
			a.Value = l.Net.At(a.Valid).Ones & a.Wires
			if !yield(a) {
				return
			}
		}
	}
}

// Show implements [explain.Answerer].
func (reasoner) Show(_ explain.Answer, levels uint64) string {
	return explain.ByteText(byte(^levels & DIO))
}
