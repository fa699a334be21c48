package trace

import (
	"sort"

	"github.com/strobe/strobe/engine/simtime"
)

const (
	chunkEntries  = 256
	chunkOverhead = 76 // A chunk's header, and its place in the trace's queue.
	groupChunks   = 16 // Chunks under one summary of the second level.
)

// Entry is a value and the time from which it holds.
type Entry struct {
	At    simtime.Time
	Value uint64
}

// Column is the history of one value, which starts at zero. Entries are numbered from 0 in order of time, and
// keep their numbers when older ones are dropped.
type Column struct {
	value uint64
	open  []Entry // The newest entries, not yet coded.
	now   *simtime.Time

	Name   string
	States []State // If the values are a machine's states.

	trace        *Trace
	neverDropped bool
	coder        *coder
	// Chunks are numbered from 0 too. Those from dropped up to sealed are held, in groups.
	dropped, sealed int
	groups          []*group
	lastDropped     uint64 // The last value of the newest dropped chunk.
	cache           *batch
	cached          int // The chunk that cache holds.
}

// span is the summary of a range of entries, with their first and last times.
type span struct {
	start, end simtime.Time
	Summary
}

// chunk is chunkEntries entries, encoded.
type chunk struct {
	start, end             simtime.Time
	flipped, largest, last uint64 // As in a [Summary].
	times, values          code
	size                   int // The bytes of times and values that are not shared with an earlier chunk.
}

func (k *chunk) span() span {
	return span{k.start, k.end, Summary{Count: chunkEntries, Flipped: k.flipped, Max: k.largest, Last: k.last}}
}

// group is the second level of summaries.
type group struct {
	span
	chunks [groupChunks]chunk
}

func (c *Column) group(i int) *group { return c.groups[i/groupChunks-c.dropped/groupChunks] }

func (c *Column) chunk(i int) *chunk { return &c.group(i).chunks[i%groupChunks] }

// Keep exempts the column from dropping. Use it for a part's output, such as a printed page, which must be complete.
func (c *Column) Keep() *Column {
	c.neverDropped = true
	return c
}

// Set records value if it differs from the last one.
func (c *Column) Set(at simtime.Time, value uint64) {
	if value != c.value {
		c.Add(at, value)
	}
}

// Amend records value at the present instant, and overwrites any entry of that instant. Use it where only the last
// value of each instant matters.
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
		c.growAndAdd(at, value)
	}
}

// Add records value even if it repeats the last: an event, not a level.
func (c *Column) Add(at simtime.Time, value uint64) {
	if n := len(c.open); n < cap(c.open) {
		c.open = c.open[:n+1]
		c.value, c.open[n] = value, Entry{at, value}
	} else {
		c.growAndAdd(at, value)
	}
}

// growAndAdd is Add for when the open slice is full. The slice starts small, because most columns have few entries.
func (c *Column) growAndAdd(at simtime.Time, value uint64) {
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
	k, used := c.coder.encode(&c.trace.workspace, c.trace.encodeBuffer(), (*batch)(c.open), c.neverDropped)
	k.flipped |= c.open[0].Value ^ c.before(c.sealed)
	if c.sealed%groupChunks == 0 {
		c.groups = append(c.groups, &group{span: span{start: k.start}})
	}
	g := c.group(c.sealed)
	g.end = k.end
	g.merge(k.span().Summary)
	*c.chunk(c.sealed) = k
	c.sealed++
	c.open = c.open[:0]
	if !c.neverDropped {
		c.trace.addChunk(c, used, k.size)
	}
}

func (c *Column) dropChunk() chunk {
	oldest := *c.chunk(c.dropped)
	*c.chunk(c.dropped), c.lastDropped = chunk{}, oldest.last
	c.dropped++
	if c.dropped%groupChunks == 0 {
		c.groups[0], c.groups = nil, c.groups[1:]
	}
	return oldest
}

// before is the value just before chunk i.
func (c *Column) before(i int) uint64 {
	if i == c.dropped {
		return c.lastDropped
	}
	return c.chunk(i - 1).last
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
		c.trace.workspace.decodeTimes(c.cache, k.times, k.start)
		c.trace.workspace.decodeValues(c.cache, k.values, k.last)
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
func (c *Column) Count(t simtime.Time) int {
	i := c.chunkAfter(t)
	entries := c.entries(i)
	return i*chunkEntries + sort.Search(len(entries), func(j int) bool { return entries[j].At > t })
}

// chunkAfter is the first chunk that ends after t.
func (c *Column) chunkAfter(t simtime.Time) int {
	return c.dropped + sort.Search(c.sealed-c.dropped, func(i int) bool { return c.chunk(c.dropped+i).end > t })
}

// Before returns the last entry at or before t, if there is one.
func (c *Column) Before(t simtime.Time) (Entry, bool) {
	if n := c.Count(t); n > c.First() {
		return c.Entry(n - 1), true
	}
	return Entry{Value: c.lastDropped}, false
}

// After returns the first entry after t, if there is one.
func (c *Column) After(t simtime.Time) (Entry, bool) {
	if n := c.Count(t); n < c.Len() {
		return c.Entry(n), true
	}
	return Entry{}, false
}

// At is the value at t.
func (c *Column) At(t simtime.Time) uint64 {
	e, _ := c.Before(t)
	return e.Value
}

// StateAt is a machine's state at t.
func (c *Column) StateAt(t simtime.Time) State {
	if i := c.At(t); i < uint64(len(c.States)) {
		return c.States[i]
	}
	return State{}
}
