package explain

import (
	"iter"
	"sort"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/tracequery"
)

const (
	// MaxResponseTime is longer than any part takes to answer an edge. Until a link has been quiet so long, its
	// parts' states may be about to change.
	MaxResponseTime = 3 * engine.Microsecond
	// MaxScanEntries is how many entries of a column a costly search goes over.
	MaxScanEntries = 2048
	// MaxRecentEntries is how many of a script's states, or of a bus's entries, count as what it has just been doing.
	MaxRecentEntries = 128
	// Origin is a time before every entry.
	Origin engine.Time = -1
)

// Between yields a column's entries in (from, to], with their numbers.
func Between(c *engine.Column, from, to engine.Time) iter.Seq2[int, engine.Entry] {
	return func(yield func(int, engine.Entry) bool) {
		for i, end := c.Count(from), c.Count(to); i < end; i++ {
			if !yield(i, c.Entry(i)) {
				return
			}
		}
	}
}

// Latest yields a column's last n entries at a time, newest first.
func Latest(c *engine.Column, at engine.Time, n int) iter.Seq2[int, engine.Entry] {
	return func(yield func(int, engine.Entry) bool) {
		end := c.Count(at)
		for i := end - 1; i >= max(c.First(), end-n); i-- {
			if !yield(i, c.Entry(i)) {
				return
			}
		}
	}
}

// Tail returns a time after which a column has about n entries.
func Tail(c *engine.Column, n int) engine.Time {
	if i := c.Len() - n; i > c.First() {
		return c.Entry(i).At
	}
	return Origin
}

// LastChange returns when any wire of mask last changed, rounded up to a nanosecond, or 0.
func LastChange(net *engine.Net, mask uint64, at engine.Time) engine.Time {
	return LastFlip(net.Ones, mask, at)
}

// LastFlip is [LastChange] for the bits of any column.
func LastFlip(c *engine.Column, mask uint64, at engine.Time) engine.Time {
	return engine.Time(sort.Search(int(at/engine.Nanosecond)+1, func(ns int) bool {
		var sum [1]engine.Summary
		from := engine.Time(ns) * engine.Nanosecond
		c.Sample(from, max(at-from, 1), sum[:])
		return sum[0].Flipped&mask == 0 || from >= at
	})) * engine.Nanosecond
}

// NextFlip returns when a bit of mask first changes after from, or [engine.Never] if none does up to to.
func NextFlip(c *engine.Column, mask uint64, from, to engine.Time) engine.Time {
	if at, found := tracequery.Flips(c, mask).Within(from, to); found {
		return at
	}
	return engine.Never
}

// Drivers names the parts that drive any wire of mask to a level, or mean to.
func Drivers(net *engine.Net, at engine.Time, mask uint64, high bool) []string {
	return bus.AppendDrivers(nil, net, at, mask, high)
}
