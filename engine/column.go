package engine

import "sort"

const (
	chunkEntries  = 256
	chunkOverhead = 120 // A chunk's header, and its place in the trace's queue.
	groupChunks   = 16  // Chunks under one summary of the second level.
)

// Entry is a value and the time from which it holds.
type Entry struct {
	At    Time
	Value uint64
}

// Column is the history of one value, which starts at zero. Entries are numbered from 0 in order of time, and
// keep their numbers when older ones are dropped.
type Column struct {
	value uint64
	open  []Entry // The newest entries, not yet coded.
	now   *Time

	Name   string
	States []State // If the values are a machine's states.

	trace *Trace
	kept  bool
	coder *coder
	// Chunks are numbered from 0 too. Those from dropped up to sealed are held, in groups.
	dropped, sealed int
	groups          []*group
	floor           uint64 // The value ahead of the first chunk held.
	cache           *batch
	cached          int // The chunk that cache holds.
}

// span sums up a stretch of entries.
type span struct {
	start, end Time
	Summary
}

type chunk struct {
	span
	times, values []byte
	size          int // The bytes of those that it did not get from an earlier chunk.
}

// group is the second level of summaries.
type group struct {
	span
	chunks [groupChunks]chunk
}

func (c *Column) group(i int) *group { return c.groups[i/groupChunks-c.dropped/groupChunks] }

func (c *Column) chunk(i int) *chunk { return &c.group(i).chunks[i%groupChunks] }

// Keep exempts the column from dropping. It is for what a part has produced, which makes sense only whole.
func (c *Column) Keep() *Column {
	c.kept = true
	return c
}

// Set records value unless it already holds.
func (c *Column) Set(at Time, value uint64) {
	if value != c.value {
		c.Add(at, value)
	}
}

// Amend records a change, now, of a value of which only the last at each instant matters. It overwrites any entry of
// this instant.
func (c *Column) Amend(value uint64) {
	at, open := *c.now, c.open
	switch n := len(open); {
	case n >= 2 && open[n-1].At == at:
		c.value, open[n-1].Value = value, value
		if open[n-2].Value == value {
			c.open = c.open[:n-1]
		}
	case n < cap(open):
		c.open = c.open[:n+1]
		c.value, c.open[n] = value, Entry{at, value}
	default:
		c.overflow(at, value)
	}
}

// Add records value even if it repeats the last: an event, not a level.
func (c *Column) Add(at Time, value uint64) {
	if n := len(c.open); n < cap(c.open) {
		c.open = c.open[:n+1]
		c.value, c.open[n] = value, Entry{at, value}
	} else {
		c.overflow(at, value)
	}
}

// overflow is Add when the open entries have no room. They start small, as most columns stay so.
func (c *Column) overflow(at Time, value uint64) {
	if n := len(c.open); n == chunkEntries {
		c.seal()
	} else {
		n = max(4*n, 4)
		// The allocation is not a power of two, so that busy columns do not share cache sets.
		c.open = append(make([]Entry, 0, n+n/32)[:0:n], c.open...)
	}
	c.value, c.open = value, append(c.open, Entry{at, value})
}

// seal codes the open entries as a chunk.
func (c *Column) seal() {
	if c.coder == nil {
		c.coder = &coder{}
	}
	k, used := c.coder.encode(c.trace.room(), (*batch)(c.open))
	k.Flipped |= c.open[0].Value ^ c.before(c.sealed)
	if c.sealed%groupChunks == 0 {
		c.groups = append(c.groups, &group{span: span{start: k.start}})
	}
	g := c.group(c.sealed)
	g.end = k.end
	g.merge(k.Summary)
	if c.kept {
		k.times, k.values = c.coder.detach(k.times), c.coder.detach(k.values)
	}
	*c.chunk(c.sealed) = k
	c.sealed++
	c.open = c.open[:0]
	if !c.kept {
		c.trace.keep(c, used, k.size)
	}
}

func (c *Column) dropChunk() chunk {
	oldest := *c.chunk(c.dropped)
	*c.chunk(c.dropped), c.floor = chunk{}, oldest.Last
	c.dropped++
	if c.dropped%groupChunks == 0 {
		c.groups[0], c.groups = nil, c.groups[1:]
	}
	return oldest
}

// before is the value ahead of chunk i.
func (c *Column) before(i int) uint64 {
	if i == c.dropped {
		return c.floor
	}
	return c.chunk(i - 1).Last
}

// entries decodes chunk i; one past the last is the open entries. The result lasts until the next call.
func (c *Column) entries(i int) []Entry {
	if i == c.sealed {
		return c.open
	}
	if c.cached != i {
		c.cached = i
		if c.cache == nil {
			c.cache = new(batch)
		}
		k := c.chunk(i)
		decodeTimes(c.cache, k.times, k.start)
		decodeValues(c.cache, k.values, k.Last)
	}
	return c.cache[:]
}

// First is the number of the oldest entry still held.
func (c *Column) First() int { return c.dropped * chunkEntries }

// Len counts the entries ever recorded.
func (c *Column) Len() int { return c.sealed*chunkEntries + len(c.open) }

// Entry returns entry i, which must be from First to Len-1.
func (c *Column) Entry(i int) Entry { return c.entries(i / chunkEntries)[i%chunkEntries] }

// Count is the number of entries at or before t, and so the number of the first one after it.
func (c *Column) Count(t Time) int {
	i := c.chunkAfter(t)
	entries := c.entries(i)
	return i*chunkEntries + sort.Search(len(entries), func(j int) bool { return entries[j].At > t })
}

// chunkAfter is the first chunk that ends after t.
func (c *Column) chunkAfter(t Time) int {
	return c.dropped + sort.Search(c.sealed-c.dropped, func(i int) bool { return c.chunk(c.dropped+i).end > t })
}

// Before returns the last entry at or before t, if there is one.
func (c *Column) Before(t Time) (Entry, bool) {
	if n := c.Count(t); n > c.First() {
		return c.Entry(n - 1), true
	}
	return Entry{Value: c.floor}, false
}

// After returns the first entry after t, if there is one.
func (c *Column) After(t Time) (Entry, bool) {
	if n := c.Count(t); n < c.Len() {
		return c.Entry(n), true
	}
	return Entry{}, false
}

// At is the value at t.
func (c *Column) At(t Time) uint64 {
	e, _ := c.Before(t)
	return e.Value
}

// StateAt is a machine's state at t.
func (c *Column) StateAt(t Time) State {
	if i := c.At(t); i < uint64(len(c.States)) {
		return c.States[i]
	}
	return State{}
}
