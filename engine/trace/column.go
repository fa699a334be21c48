package trace

import (
	"sort"

	"github.com/strobe/strobe/engine/simtime"
)

// maxOpenEntries is the room for open entries that a column keeps after a burst of them.
const maxOpenEntries = 32 * chunkEntries

// Entry is a value and the time from which it holds.
type Entry struct {
	At    simtime.Time
	Value uint64
}

// Column is the history of one value, which starts at zero. Entries are numbered from 0 in order of time, and
// keep their numbers when older ones are dropped.
type Column struct {
	value   uint64
	open    []Entry // The newest entries, not yet coded.
	now     *simtime.Time
	amended bool // Amend has added to open since its instants were last merged.

	Name   string
	States []State // If the values are a machine's states.

	trace        *Trace
	number       int32 // In the trace's list.
	merged       int   // How many of the open entries have been merged.
	tier         Tier
	neverDropped bool
	coder        *coder
	// Chunks are numbered from 0 too. Those from dropped up to sealed are held, in groups.
	dropped, sealed int
	groups          []*group
	lastDropped     Entry
	cache           *batch
	cached          int // The chunk that cache holds.
}

// Set records value if it differs from the last one.
func (c *Column) Set(at simtime.Time, value uint64) {
	if value != c.value {
		c.Add(at, value)
	}
}

// Amend records value at the present instant, in place of any entry of that instant. Use it where only the last value
// of each instant matters, and for all of a column's entries or none.
func (c *Column) Amend(value uint64) {
	c.open = append(c.open, Entry{*c.now, value})
	c.value, c.amended = value, true
}

// Add records value even if it repeats the last: an event, not a level.
func (c *Column) Add(at simtime.Time, value uint64) {
	c.open = append(c.open, Entry{at, value})
	c.value = value
}

// openEntries returns the entries that are not yet coded.
func (c *Column) openEntries() []Entry {
	if c.amended {
		c.mergeInstants()
	}
	return c.open
}

// mergeInstants keeps the last open entry of each instant, unless that only restores the value from before the instant.
func (c *Column) mergeInstants() {
	open, from := c.open, max(c.merged-1, 0)
	kept := from + countInstants(open[from:]) // Most columns have nothing to merge.
	for _, e := range open[kept:] {
		if kept > 0 && e.At == open[kept-1].At {
			kept--
			if kept > 0 && e.Value == open[kept-1].Value {
				continue
			}
		}
		open[kept] = e
		kept++
	}
	c.open, c.merged, c.amended = open[:kept], kept, false
}

// countInstants counts the entries before the first that shares its instant with the one before.
func countInstants(entries []Entry) int {
	last := simtime.Time(-1)
	for i, e := range entries {
		if e.At == last {
			return i
		}
		last = e.At
	}
	return len(entries)
}

// Pack codes the open entries that fill a chunk. [Trace.Pack] does that for every column, so Pack is needed only by a
// writer of very many entries in one event.
func (c *Column) Pack() {
	rest := c.openEntries()
	if len(rest) <= chunkEntries {
		return
	}
	for ; len(rest) > chunkEntries; rest = rest[chunkEntries:] {
		c.seal((*batch)(rest))
	}
	if cap(c.open) > maxOpenEntries {
		c.open = nil
	}
	c.open = append(c.open[:0], rest...)
	c.merged = len(c.open)
}

// First is the number of the oldest entry still held.
func (c *Column) First() int { return c.dropped * chunkEntries }

// Len counts the entries ever recorded.
func (c *Column) Len() int { return c.sealed*chunkEntries + len(c.openEntries()) }

// Entry returns entry i, which must be from First to Len-1.
func (c *Column) Entry(i int) Entry {
	chunk := min(i/chunkEntries, c.sealed)
	return c.entries(chunk)[i-chunk*chunkEntries]
}

// Entries returns some of the entries from first up to end: at least one, and as many as are decoded together. They
// last until the column is next read or written. A long walk this way spares a call for each entry.
func (c *Column) Entries(first, end int) []Entry {
	chunk := min(first/chunkEntries, c.sealed)
	entries := c.entries(chunk)[first-chunk*chunkEntries:]
	return entries[:min(len(entries), end-first)]
}

// Count is the number of entries at or before t, and so the number of the first one after it.
func (c *Column) Count(t simtime.Time) int {
	i := c.chunkAfter(t)
	entries := c.entries(i)
	return i*chunkEntries + sort.Search(len(entries), func(j int) bool { return entries[j].At > t })
}

// chunkAfter is the first chunk that ends after t.
func (c *Column) chunkAfter(t simtime.Time) int {
	group := c.dropped/groupChunks + sort.Search(len(c.groups), func(i int) bool { return c.groups[i].end > t })
	from, to := max(group*groupChunks, c.dropped), min((group+1)*groupChunks, c.sealed)
	if from >= to {
		return c.sealed
	}
	return from + sort.Search(to-from, func(i int) bool { return c.chunk(from+i).end > t })
}

// Before returns the last entry at or before t, if there is one.
func (c *Column) Before(t simtime.Time) (Entry, bool) {
	if n := c.Count(t); n > c.First() {
		return c.Entry(n - 1), true
	}
	return Entry{Value: c.lastDropped.Value}, false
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
