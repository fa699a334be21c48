package engine

// coarse is how many steps a chunk may cover and still be drawn from its summary.
const coarse = 6

// Summary sums up the entries of a stretch of time.
type Summary struct {
	Count    int
	Flipped  uint64 // The bits that changed.
	Min, Max uint64
	Last     uint64 // The value at the end.
}

func (s *Summary) merge(next Summary) {
	if s.Count == 0 {
		*s = next
		return
	}
	s.Count += next.Count
	s.Flipped |= next.Flipped
	s.Min, s.Max, s.Last = min(s.Min, next.Min), max(s.Max, next.Max), next.Last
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
		before := c.before(i)
		for _, e := range c.entries(i) {
			if e.At > from && e.At <= to {
				out[slot(e.At)].merge(Summary{Count: 1, Flipped: e.Value ^ before, Min: e.Value, Max: e.Value, Last: e.Value})
			}
			before = e.Value
		}
	}
	start = c.At(from)
	value := start
	for i := range out {
		if out[i].Count == 0 {
			out[i] = Summary{Min: value, Max: value, Last: value}
		}
		value = out[i].Last
	}
	return start
}
