package engine

import (
	"bytes"
	"encoding/binary"
	"sort"
)

const (
	chunkEntries  = 128
	maxChunkBytes = chunkEntries * 2 * binary.MaxVarintLen64
	chunkOverhead = 96 // A chunk's header, and its place in the trace's queue.
	groupChunks   = 64 // Chunks under one summary of the second level.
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

	Name   string
	States []State // If the values are a machine's states.

	trace   *Trace
	kept    bool
	chunks  []chunk
	groups  []span // One for each groupChunks chunks ever sealed.
	dropped int    // Chunks that went before chunks[0].
	floor   uint64 // The value before chunks[0].
	cache   []Entry
	cached  int // The chunk that cache holds.
}

// span sums up a stretch of entries.
type span struct {
	start, end Time
	Summary
}

type chunk struct {
	span
	data []byte
}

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

// Add records value even if it repeats the last: an event, not a level.
func (c *Column) Add(at Time, value uint64) {
	c.value = value
	c.open = append(c.open, Entry{at, value})
	if len(c.open) == chunkEntries {
		c.seal()
	}
}

// seal codes the open entries: the time as a step, in nanoseconds if whole, and the value as the bits that flip.
func (c *Column) seal() {
	before := c.before(len(c.chunks))
	sum := Summary{Min: c.open[0].Value, Last: c.value, Count: chunkEntries}
	data, at := c.trace.room()[:0], c.open[0].At
	for _, e := range c.open {
		step := uint64(e.At - at)
		if ns := step / 1000; ns*1000 == step {
			step = ns << 1
		} else {
			step = step<<1 | 1
		}
		data = binary.AppendUvarint(binary.AppendUvarint(data, step), e.Value^before)
		sum.Flipped |= e.Value ^ before
		sum.Min, sum.Max = min(sum.Min, e.Value), max(sum.Max, e.Value)
		at, before = e.At, e.Value
	}
	s := span{c.open[0].At, at, sum}
	if (c.dropped+len(c.chunks))%groupChunks == 0 {
		c.groups = append(c.groups, s)
	} else {
		g := &c.groups[len(c.groups)-1]
		g.end = at
		g.merge(sum)
	}
	c.open = c.open[:0]
	if c.kept {
		c.chunks = append(c.chunks, chunk{s, bytes.Clone(data)})
		return
	}
	c.chunks = append(c.chunks, chunk{s, data})
	c.trace.keep(c, len(data))
}

func (c *Column) dropChunk() chunk {
	oldest := c.chunks[0]
	c.chunks[0] = chunk{}
	c.chunks, c.floor = c.chunks[1:], oldest.Last
	c.dropped++
	return oldest
}

// before is the value ahead of chunk i.
func (c *Column) before(i int) uint64 {
	if i == 0 {
		return c.floor
	}
	return c.chunks[i-1].Last
}

// entries decodes chunk i; one past the last is the open entries. The result lasts until the next call.
func (c *Column) entries(i int) []Entry {
	if i == len(c.chunks) {
		return c.open
	}
	if c.cached == c.dropped+i {
		return c.cache
	}
	c.cached, c.cache = c.dropped+i, c.cache[:0]
	e := Entry{c.chunks[i].start, c.before(i)}
	for data := c.chunks[i].data; len(data) > 0; {
		step, n := binary.Uvarint(data)
		flipped, m := binary.Uvarint(data[n:])
		data = data[n+m:]
		if step&1 == 0 {
			step *= 1000
		}
		e = Entry{e.At + Time(step>>1), e.Value ^ flipped}
		c.cache = append(c.cache, e)
	}
	return c.cache
}

// First is the number of the oldest entry still held.
func (c *Column) First() int { return c.dropped * chunkEntries }

// Len counts the entries ever recorded.
func (c *Column) Len() int { return (c.dropped+len(c.chunks))*chunkEntries + len(c.open) }

// Entry returns entry i, which must be from First to Len-1.
func (c *Column) Entry(i int) Entry { return c.entries(i/chunkEntries - c.dropped)[i%chunkEntries] }

// Count is the number of entries at or before t, and so the number of the first one after it.
func (c *Column) Count(t Time) int {
	i := c.chunkAfter(t)
	entries := c.entries(i)
	return (c.dropped+i)*chunkEntries + sort.Search(len(entries), func(j int) bool { return entries[j].At > t })
}

// chunkAfter is the first chunk that ends after t.
func (c *Column) chunkAfter(t Time) int {
	return sort.Search(len(c.chunks), func(i int) bool { return c.chunks[i].end > t })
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
