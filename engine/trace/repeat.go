package trace

import (
	"math/bits"

	"github.com/strobe/strobe/engine/simtime"
)

const (
	groupEntries = groupChunks * chunkEntries
	// repeatedChunkWeight is a chunk's share of a group that has no code, and its place in the trace's queue.
	repeatedChunkWeight = 13
)

// repetition is a round of entries that comes again and again. The groups that lie within it have no code: their entries
// and summaries are computed from the round.
type repetition struct {
	round  []Entry
	period simtime.Time
	first  int // The number of round's first entry.

	// These hold for every chunk, since each has the whole round.
	flipped, largest, deltaBound uint64
}

func newRepetition(round []Entry, period simtime.Time, first int) *repetition {
	r := &repetition{round: round, period: period, first: first}
	for i, e := range round {
		next := r.entry(first + i + 1)
		r.flipped |= e.Value ^ next.Value
		r.largest = max(r.largest, e.Value)
		r.deltaBound = max(r.deltaBound, 1<<bits.Len64(uint64(next.At-e.At)))
	}
	return r
}

// entry returns the column's entry i.
func (r *repetition) entry(i int) Entry {
	rounds, place := (i-r.first)/len(r.round), (i-r.first)%len(r.round)
	return Entry{r.round[place].At + simtime.Time(rounds)*r.period, r.round[place].Value}
}

// fill writes the column's entries from number i on.
func (r *repetition) fill(out []Entry, i int) {
	firstRound := min(len(r.round), len(out))
	for j := range firstRound {
		out[j] = r.entry(i + j)
	}
	for j := firstRound; j < len(out); j++ {
		out[j] = Entry{out[j-firstRound].At + r.period, out[j-firstRound].Value}
	}
}

// span sums up count entries from number i on.
func (r *repetition) span(i, count int) span {
	last := r.entry(i + count - 1)
	return span{start: r.entry(i).At, end: last.At, flipped: r.flipped, largest: r.largest, last: last.Value}
}

// repeat appends round, which is the column's last entries, n more times.
func (c *Column) repeat(round []Entry, n int, period simtime.Time) {
	r, end := newRepetition(round, period, c.Len()-len(round)), c.Len()+n*len(round)
	nextGroup := (c.Len() + groupEntries - 1) / groupEntries * groupEntries
	if len(round) <= chunkEntries && nextGroup+groupEntries < end {
		c.spellOut(r, nextGroup)
		c.seal((*batch)(c.open)) // Packing leaves the last chunk open.
		c.open, c.merged = c.open[:0], 0
		for c.Len()+groupEntries < end {
			c.addRepeatedGroup(r)
		}
	}
	c.spellOut(r, end)
}

// spellOut appends the entries of a repetition up to number end, and packs them.
func (c *Column) spellOut(r *repetition, end int) {
	var entries batch
	for c.Len() < end {
		some := entries[:min(end-c.Len(), chunkEntries)]
		r.fill(some, c.Len())
		c.open = append(c.open, some...)
		c.Pack()
	}
	c.Pack()
}

func (c *Column) addRepeatedGroup(r *repetition) {
	c.groups = append(c.groups, &group{span: r.span(c.Len(), groupEntries), repetition: r})
	for range groupChunks {
		c.sealed++
		if !c.neverDropped {
			c.trace.addChunk(c, repeatedChunkWeight)
		}
	}
}
