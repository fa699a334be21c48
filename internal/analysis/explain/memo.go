package explain

import (
	"runtime"
	"sort"
	"sync"
	"weak"

	"github.com/strobe/strobe/engine"
)

// memos holds what has been worked out from each column, for as long as the column lives. A memo keeps only numbers,
// and grows with the run.
var memos sync.Map

type memoKey struct {
	column weak.Pointer[engine.Column]
	topic  string
}

func memoOf[T any](c *engine.Column, topic string) *T {
	if c.Len() == 0 { // It may be the empty column that all runs share.
		return new(T)
	}
	key := memoKey{weak.Make(c), topic}
	memo, ok := memos.Load(key)
	if !ok {
		memo = new(T)
		memos.Store(key, memo)
		runtime.AddCleanup(c, func(key memoKey) { memos.Delete(key) }, key)
	}
	return memo.(*T)
}

// entryOf is entry i, if the column has had it and still holds it.
func entryOf(c *engine.Column, i int) (engine.Entry, bool) {
	if i < c.First() || i >= c.Len() {
		return engine.Entry{}, false
	}
	return c.Entry(i), true
}

// sums is the quantities that a tally keeps.
type sums [16]int64

const tallyEntries = 1024

// tally adds up what each entry of a column contributes, given the one before it. Entries that were dropped before
// it saw them contribute nothing.
type tally struct {
	column *engine.Column
	topic  string
	add    func(to *sums, before, e engine.Entry)
}

type tallyMark struct {
	entry int
	sums  sums
}

// upTo sums the entries before entry n.
func (t tally) upTo(n int) sums {
	marks := memoOf[[]tallyMark](t.column, t.topic)
	if len(*marks) == 0 {
		*marks = append(*marks, tallyMark{})
	}
	for last := (*marks)[len(*marks)-1]; last.entry+tallyEntries <= n; {
		last = t.advance(last, max(last.entry+tallyEntries, t.column.First()))
		*marks = append(*marks, last)
	}
	i := sort.Search(len(*marks), func(i int) bool { return (*marks)[i].entry > n }) - 1
	if from := (*marks)[i]; from.entry > t.column.First() || t.column.First() == 0 || i+1 == len(*marks) {
		return t.advance(from, n).sums
	}
	// The way from this mark has been dropped, so count back from the next.
	next := (*marks)[i+1]
	for k, v := range t.advance(tallyMark{entry: n}, next.entry).sums {
		next.sums[k] -= v
	}
	return next.sums
}

func (t tally) advance(m tallyMark, to int) tallyMark {
	m.entry = max(m.entry, t.column.First())
	before, ok := entryOf(t.column, m.entry-1)
	for ; m.entry < to; m.entry++ {
		e := t.column.Entry(m.entry)
		if ok || m.entry == 0 {
			t.add(&m.sums, before, e)
		}
		before, ok = e, true
	}
	return m
}
