package trace

import "github.com/strobe/strobe/engine/simtime"

// maxSummarySteps is how many steps a chunk may cover and still be drawn from its summary.
const maxSummarySteps = 6

// Summary describes the entries in a period of time.
type Summary struct {
	Count   int
	Flipped uint64 // The bits that changed.
	Max     uint64
	Last    uint64 // The value at the end.
}

func (s *Summary) merge(next Summary) {
	if s.Count == 0 {
		*s = next
		return
	}
	s.Count += next.Count
	s.Flipped |= next.Flipped
	s.Max, s.Last = max(s.Max, next.Max), next.Last
}

// Sample summarizes the column in len(out) equal steps after from, and returns the value at from. Where entries are
// dense, Sample reads chunk summaries, which may spread a change over a few steps. The cost therefore depends on
// len(out), not on the length of the run.
func (c *Column) Sample(from, step simtime.Time, out []Summary) (start uint64) {
	clear(out)
	to := from + step*simtime.Time(len(out))
	slot := func(t simtime.Time) int { return int((t - from - 1) / step) }
	addSummary := func(s span, count int) bool {
		inRange := s.start > from && s.end <= to
		if !inRange || s.end-s.start > maxSummarySteps*step {
			return false
		}
		for i := slot(s.start); i <= slot(s.end); i++ {
			out[i].merge(s.summary(count))
		}
		return true
	}
	for i := c.chunkAfter(from); i <= c.sealed; i++ {
		if i < c.sealed {
			// The group comes first, since a look at one of its chunks is a cache miss.
			if c.startsFullGroup(i) && addSummary(c.group(i).span, groupChunks*chunkEntries) {
				i += groupChunks - 1
				continue
			}
			if c.chunk(i).start > to {
				break
			}
			if addSummary(c.chunk(i), chunkEntries) {
				continue
			}
		}
		addEntries(c.entries(i), c.before(i).Value, from, step, out)
	}
	start = c.At(from)
	value := start
	for i := range out {
		if out[i].Count == 0 {
			out[i] = Summary{Max: value, Last: value}
		}
		value = out[i].Last
	}
	return start
}

// startsFullGroup reports whether chunk i is the first of a group whose chunks are all sealed.
func (c *Column) startsFullGroup(i int) bool { return i%groupChunks == 0 && i+groupChunks <= c.sealed }

// addEntries adds entries to the summaries of their steps. This is the inner loop of drawing, so it divides once for
// each step and not for each entry.
func addEntries(entries []Entry, before uint64, from, step simtime.Time, out []Summary) {
	for len(entries) > 0 && entries[0].At <= from {
		before, entries = entries[0].Value, entries[1:]
	}
	for len(entries) > 0 {
		slot := int((entries[0].At - from - 1) / step)
		if slot >= len(out) {
			return
		}
		end, n := from+step*simtime.Time(slot+1), 0
		flipped, largest := uint64(0), entries[0].Value
		for ; n < len(entries) && entries[n].At <= end; n++ {
			v := entries[n].Value
			flipped, largest, before = flipped|(v^before), max(largest, v), v
		}
		out[slot].merge(Summary{Count: n, Flipped: flipped, Max: largest, Last: before})
		entries = entries[n:]
	}
}

// Busy marks which of len(out) equal steps after from hold an entry. A gap of a few steps may be marked too. Unlike
// [Column.Sample], Busy decodes no chunk whose entries come faster than the steps.
func (c *Column) Busy(from, step simtime.Time, out []bool) {
	clear(out)
	to := from + step*simtime.Time(len(out))
	mark := func(start, end simtime.Time) {
		for i := max(start-from-1, 0) / step; end > from && i <= (min(end, to)-from-1)/step; i++ {
			out[i] = true
		}
	}
	for i := c.chunkAfter(from); i <= c.sealed; i++ {
		if i < c.sealed {
			g := c.group(i)
			isBrief := g.start <= to && g.end-g.start <= maxSummarySteps*step
			if c.startsFullGroup(i) && isBrief {
				mark(g.start, g.end)
				i += groupChunks - 1
				continue
			}
			k := c.chunk(i)
			if k.start > to {
				return
			}
			if k.end-k.start <= maxSummarySteps*step || c.deltaBound(i) <= 2*uint64(step) {
				mark(k.start, k.end)
				continue
			}
		}
		for _, e := range c.entries(i) {
			if e.At > from && e.At <= to {
				out[(e.At-from-1)/step] = true
			}
		}
	}
}
