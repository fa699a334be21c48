package trace

import "github.com/strobe/strobe/engine/simtime"

// Trace is everything that a run has recorded. Past its budget a trace drops the oldest chunks.
type Trace struct {
	now     *simtime.Time
	owners  map[string][]*Column
	budget  int
	bytes   int
	total   int64 // The bytes of all chunks, with those that have been dropped.
	columns []*Column
	sealed  []int32 // The column of each droppable chunk, oldest first.
	horizon simtime.Time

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

// Horizon is the time from which the trace is complete. The horizon is zero until a chunk has been dropped.
func (t *Trace) Horizon() simtime.Time { return t.horizon }

// Bytes is the memory that the droppable chunks take.
func (t *Trace) Bytes() int { return t.bytes }

// NearlyFull reports whether running much further would drop chunks.
func (t *Trace) NearlyFull() bool { return t.bytes > t.budget-t.budget/16 }

// Slices is how many slices a trace's budget is counted in.
const Slices = 64

// SlicesRecorded counts the slices that have been filled. Only the latest [Slices] of them are held.
func (t *Trace) SlicesRecorded() int { return int(t.total / int64(max(t.budget/Slices, 1))) }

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

// addChunk counts a new chunk of c, and drops old chunks to stay within the budget.
func (t *Trace) addChunk(c *Column, weight int) {
	t.bytes += weight
	t.total += int64(weight)
	t.sealed = append(t.sealed, c.number)
	for t.bytes > t.budget && len(t.sealed) > 1 {
		end, freed := t.columns[t.sealed[0]].dropChunk()
		t.sealed = t.sealed[1:]
		t.bytes -= freed
		t.horizon = max(t.horizon, end)
	}
}
