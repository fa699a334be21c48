package tracequery

import (
	"slices"

	"github.com/strobe/strobe/engine"
)

const (
	// scanEntries is the most that a search reads one by one without first asking the summaries.
	scanEntries = 16384
	// seekSteps is how many summaries a longer stretch is divided into.
	seekSteps = 64
)

// Search looks for an entry of a column.
type Search struct {
	column   *engine.Column
	Backward bool
	may      func(engine.Summary) bool // False if a stretch cannot hold such an entry.
	is       func(before uint64, e engine.Entry) bool
}

// Equal returns the search for entries that have a value in the bits of mask.
func Equal(c *engine.Column, mask, value uint64) Search {
	return Search{
		column: c,
		may:    func(s engine.Summary) bool { return (s.Last^value)&mask&^s.Flipped == 0 },
		is:     func(_ uint64, e engine.Entry) bool { return e.Value&mask == value },
	}
}

// Flips returns the search for entries that change any bit of mask.
func Flips(c *engine.Column, mask uint64) Search {
	return Search{
		column: c,
		may:    func(s engine.Summary) bool { return s.Flipped&mask != 0 },
		is:     func(before uint64, e engine.Entry) bool { return (before^e.Value)&mask != 0 },
	}
}

// And narrows a search.
func (s Search) And(also func(engine.Entry) bool) Search {
	is := s.is
	s.is = func(before uint64, e engine.Entry) bool { return is(before, e) && also(e) }
	return s
}

// Within returns the time of the first such entry after from and up to to, or of the last if the search goes backward.
func (s Search) Within(from, to engine.Time) (engine.Time, bool) {
	first, end := max(s.column.Count(from), s.column.First()), s.column.Count(to)
	if first >= end {
		return 0, false
	}
	from, to = s.column.Entry(first).At-1, s.column.Entry(end-1).At
	if end-first <= scanEntries || to-from < seekSteps {
		return s.scan(first, end, s.column.At(from))
	}
	var steps [seekSteps]engine.Summary
	step := (to - from + seekSteps - 1) / seekSteps
	s.column.Sample(from, step, steps[:])
	order := slices.All(steps[:])
	if s.Backward {
		order = slices.Backward(steps[:])
	}
	for i, sum := range order {
		if sum.Count > 0 && s.may(sum) {
			start := from + engine.Time(i)*step
			if at, ok := s.Within(start, min(start+step, to)); ok {
				return at, true
			}
		}
	}
	return 0, false
}

func (s Search) scan(first, end int, before uint64) (at engine.Time, ok bool) {
	for i := first; i < end && (s.Backward || !ok); i++ {
		e := s.column.Entry(i)
		if s.is(before, e) {
			at, ok = e.At, true
		}
		before = e.Value
	}
	return at, ok
}

// NextChange returns the first time after t at which any bit of mask changes in a column.
func NextChange(c *engine.Column, mask uint64, t engine.Time) (engine.Time, bool) {
	return Flips(c, mask).Within(t, engine.Never)
}

// PreviousChange returns the last such time before t.
func PreviousChange(c *engine.Column, mask uint64, t engine.Time) (engine.Time, bool) {
	s := Flips(c, mask)
	s.Backward = true
	return s.Within(-1, t-1)
}
