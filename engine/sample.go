package engine

// coarse is how many steps a chunk may cover and still be drawn from its summary.
const coarse = 6

// Summary sums up the entries of a stretch of time.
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

// Sample sums up the column in len(out) equal steps after from, and returns the value at from. Where entries are
// dense it reads summaries, which may smear a change over a few steps. Its cost therefore follows len(out), not
// the length of the run.
func (c *Column) Sample(from, step Time, out []Summary) (start uint64) {
	clear(out)
	to := from + step*Time(len(out))
	slot := func(t Time) int { return int((t - from - 1) / step) }
	smear := func(s span) bool {
		if s.start <= from || s.end > to || s.end-s.start > coarse*step {
			return false
		}
		for i := slot(s.start); i <= slot(s.end); i++ {
			out[i].merge(s.Summary)
		}
		return true
	}
	for i := c.chunkAfter(from); i <= c.sealed; i++ {
		if i < c.sealed {
			if c.chunk(i).start > to {
				break
			}
			if i%groupChunks == 0 && i+groupChunks <= c.sealed && smear(c.group(i).span) {
				i += groupChunks - 1
				continue
			}
			if smear(c.chunk(i).span) {
				continue
			}
		}
		spread(c.entries(i), c.before(i), from, step, out)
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

// spread sums entries into their steps. It is the inner loop of drawing, so it divides once a step and not once an entry.
func spread(entries []Entry, before uint64, from, step Time, out []Summary) {
	for len(entries) > 0 && entries[0].At <= from {
		before, entries = entries[0].Value, entries[1:]
	}
	for len(entries) > 0 {
		slot := int((entries[0].At - from - 1) / step)
		if slot >= len(out) {
			return
		}
		end, n := from+step*Time(slot+1), 0
		flipped, most := uint64(0), entries[0].Value
		for ; n < len(entries) && entries[n].At <= end; n++ {
			v := entries[n].Value
			flipped, most, before = flipped|(v^before), max(most, v), v
		}
		out[slot].merge(Summary{Count: n, Flipped: flipped, Max: most, Last: before})
		entries = entries[n:]
	}
}

// Busy marks which of len(out) equal steps after from hold an entry. It may bridge a gap of a few steps. Unlike
// [Column.Sample] it decodes no values, and no chunk whose entries come faster than the steps.
func (c *Column) Busy(from, step Time, out []bool) {
	clear(out)
	to := from + step*Time(len(out))
	mark := func(start, end Time) {
		for i := max(start-from-1, 0) / step; end > from && i <= (min(end, to)-from-1)/step; i++ {
			out[i] = true
		}
	}
	for i := c.chunkAfter(from); i <= c.sealed; i++ {
		if i < c.sealed {
			k := c.chunk(i)
			if k.start > to {
				return
			}
			if g := c.group(i); i%groupChunks == 0 && i+groupChunks <= c.sealed && g.end-g.start <= coarse*step {
				mark(g.start, g.end)
				i += groupChunks - 1
				continue
			}
			if k.end-k.start <= coarse*step || longestStep(k.times) <= step {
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
