// Package bus holds what every bus has in common. Each bus has a folder below, with its signal names, its
// connector and its decoder. Decoders read only wires: they never ask a part what it meant.
package bus

import "github.com/strobe/strobe/engine"

// Family is a kind of link. Only ports of one family can be linked.
type Family struct {
	Name string // With its article, for messages.
	// Cable is true if a link joins exactly two ends, one of each role. Otherwise it takes any number, of which
	// at most one leads.
	Cable bool
}

// End is the role that a port plays in its family.
type End struct {
	Family *Family
	Role   string
	Leads  bool // It is the host or the processor.
}

// Transfer is one byte on a cable, before any expansion.
type Transfer struct {
	At              engine.Time
	Link            string
	Mode, Dir, What string
	Byte            byte
	End             bool // On a GPIB, it came with EOI.
}

// Around reads a decoder's column of spans, in which a zero marks each start and the next entry is the result.
// It returns the span that is under way at t, or else the last one before it.
func Around(spans *engine.Column, t engine.Time) (value uint64, start, end engine.Time, ok bool) {
	i := spans.Count(t) - 1
	if i >= spans.First() && spans.Entry(i).Value == 0 {
		i++
	}
	if i <= spans.First() || i >= spans.Len() {
		return 0, 0, 0, false
	}
	e := spans.Entry(i)
	return e.Value, spans.Entry(i - 1).At, e.At, e.Value != 0
}
