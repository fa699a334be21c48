package trace

import "github.com/strobe/strobe/engine/simtime"

// Trace is everything that a run has recorded. Past its budget a trace drops the oldest chunks.
type Trace struct {
	now     *simtime.Time
	owners  map[string][]*Column
	columns []*Column

	budget   int
	bytes    int
	total    int64 // The bytes of all chunks, with those that have been dropped.
	byTier   bool
	queues   [tiers][]droppable // Each has its oldest chunk first.
	horizons [tiers]simtime.Time

	buffer codeBuffer
}

// New returns a trace that keeps about budget bytes. now points at the simulation's clock, which [Column.Amend] reads.
func New(now *simtime.Time, budget int) *Trace {
	return &Trace{now: now, owners: map[string][]*Column{}, budget: budget}
}

// emptyColumn is returned for a column that does not exist, and reads as zero.
var emptyColumn = &Column{}

// Column finds what owner publishes under name.
func (t *Trace) Column(owner, name string) *Column {
	for _, c := range t.owners[owner] {
		if c.Name == name {
			return c
		}
	}
	return emptyColumn
}

// Columns lists all that owner publishes.
func (t *Trace) Columns(owner string) []*Column { return t.owners[owner] }

// NewColumn adds a column that owner publishes under name.
func (t *Trace) NewColumn(owner, name string) *Column {
	c := &Column{Name: name, now: t.now, trace: t, number: int32(len(t.columns)), cached: -1}
	t.columns = append(t.columns, c)
	t.owners[owner] = append(t.owners[owner], c)
	return c
}

// Pack codes the entries that have gathered, and returns how many columns it looked at. The engine calls it every few
// thousand events. Leaving the coding to Pack makes recording an entry a bare append, which the compiler inlines.
func (t *Trace) Pack() (columns int) {
	for _, c := range t.columns {
		if len(c.open) > chunkEntries {
			c.Pack()
		}
	}
	return len(t.columns)
}
