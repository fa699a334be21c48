package trace

import (
	"github.com/strobe/strobe/engine/simtime"
)

// Mark is a place in every column of a trace, so that what is recorded after it can be repeated.
type Mark struct{ places []place }

// place is a column's length and value at a mark.
type place struct {
	column *Column
	length int
	value  uint64
}

// Mark notes where every column ends.
func (t *Trace) Mark() Mark {
	m := Mark{make([]place, len(t.columns))}
	for i, c := range t.columns {
		m.places[i] = place{c, c.Len(), c.value}
	}
	return m
}

// Repeats is how many times what has been recorded since the mark may be repeated in one go. The bound keeps a long
// wait from flushing a small trace before its reader has had a turn. Repeats is 0 if a column has not come back to its
// value at the mark, or has dropped some of the entries.
func (m Mark) Repeats() int {
	entries, budget := 0, maxRepeatedEntries
	for _, p := range m.places {
		c := p.column
		if c.value != p.value || c.First() > p.length {
			return 0
		}
		entries += c.Len() - p.length
		budget = min(budget, c.trace.budget/Slices)
	}
	return budget / max(entries, 1)
}

// maxRepeatedEntries is about a millisecond of work.
const maxRepeatedEntries = 1 << 18

// Repeat records the entries since the mark n more times, each a period after the one before.
func (m Mark) Repeat(n int, period simtime.Time) {
	rounds := make([][]Entry, len(m.places))
	for i, p := range m.places { // All are read first, since repeating one column may drop another's entries.
		for j := p.length; j < p.column.Len(); j++ {
			rounds[i] = append(rounds[i], p.column.Entry(j))
		}
	}
	for i, p := range m.places {
		if rounds[i] != nil {
			p.column.repeat(rounds[i], n, period)
		}
	}
}
