package engine

// Chunks are cut from blocks, so that sealing one seldom allocates.
const blockBytes = 256 << 10

// Trace is everything that a run has recorded. Past its budget it drops the oldest chunks.
type Trace struct {
	now     *Time
	owners  map[string][]*Column
	budget  int
	bytes   int
	arena   []byte
	sealed  []*Column // The owner of each droppable chunk, oldest first.
	horizon Time
}

// none stands in for a column that nobody made: it is empty, and reads as zero.
var none = &Column{}

// Column finds what owner publishes under name.
func (t *Trace) Column(owner, name string) *Column {
	for _, c := range t.owners[owner] {
		if c.Name == name {
			return c
		}
	}
	return none
}

// Columns lists all that owner publishes.
func (t *Trace) Columns(owner string) []*Column { return t.owners[owner] }

// Horizon is the time from which the trace is whole: zero until it has dropped something.
func (t *Trace) Horizon() Time { return t.horizon }

// Bytes is the memory that the droppable chunks take.
func (t *Trace) Bytes() int { return t.bytes }

// NearlyFull reports whether running much further would drop chunks.
func (t *Trace) NearlyFull() bool { return t.bytes > t.budget-t.budget/16 }

func (t *Trace) add(owner, name string) *Column {
	c := &Column{Name: name, now: t.now, trace: t, cached: -1}
	t.owners[owner] = append(t.owners[owner], c)
	return c
}

// room returns space for one chunk to be encoded into.
func (t *Trace) room() []byte {
	if len(t.arena) < maxTimeBytes+maxValueBytes {
		t.arena = make([]byte, blockBytes)
	}
	return t.arena
}

// keep takes used bytes of the room for a chunk of c, and drops old chunks to pay for its size.
func (t *Trace) keep(c *Column, used, size int) {
	t.arena = t.arena[used:]
	t.bytes += size + chunkOverhead
	t.sealed = append(t.sealed, c)
	for t.bytes > t.budget && len(t.sealed) > 1 {
		oldest := t.sealed[0].dropChunk()
		t.sealed = t.sealed[1:]
		t.bytes -= oldest.size + chunkOverhead
		t.horizon = max(t.horizon, oldest.end)
	}
}
