package tracequery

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

// MemoOf returns the memo that is kept for a column under a topic. A new memo is the zero value.
func MemoOf[T any](c *engine.Column, topic string) *T {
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

// EntryOf returns entry i, if the column has had it and still holds it.
func EntryOf(c *engine.Column, i int) (engine.Entry, bool) {
	if i < c.First() || i >= c.Len() {
		return engine.Entry{}, false
	}
	return c.Entry(i), true
}

// Sums is the quantities that a tally keeps.
type Sums [16]int64

// tallyEntries is the distance between two marks.
const tallyEntries = 1024

// Tally adds up what each entry of a column contributes, given the one before it. Entries that were dropped before
// the tally saw them contribute nothing.
type Tally struct {
	Column *engine.Column
	Topic  string
	Add    func(to *Sums, before, e engine.Entry)
}

// tallyMark is the sums of the entries before one. Marks are kept, so that a sum need not start from the first entry.
type tallyMark struct {
	entry int
	sums  Sums
}

// UpTo sums the entries before entry n.
func (t Tally) UpTo(n int) Sums {
	marks := MemoOf[[]tallyMark](t.Column, t.Topic)
	if len(*marks) == 0 {
		*marks = append(*marks, tallyMark{})
	}
	for last := (*marks)[len(*marks)-1]; last.entry+tallyEntries <= n; {
		last = t.advance(last, max(last.entry+tallyEntries, t.Column.First()))
		*marks = append(*marks, last)
	}
	i := sort.Search(len(*marks), func(i int) bool { return (*marks)[i].entry > n }) - 1
	from := (*marks)[i]
	isHeld := from.entry > t.Column.First() || t.Column.First() == 0
	if isHeld || i+1 == len(*marks) {
		return t.advance(from, n).sums
	}
	// The entries just after this mark have been dropped, so count back from the next mark.
	next := (*marks)[i+1]
	for k, v := range t.advance(tallyMark{entry: n}, next.entry).sums {
		next.sums[k] -= v
	}
	return next.sums
}

func (t Tally) advance(m tallyMark, to int) tallyMark {
	m.entry = max(m.entry, t.Column.First())
	before, ok := EntryOf(t.Column, m.entry-1)
	for ; m.entry < to; m.entry++ {
		e := t.Column.Entry(m.entry)
		if ok || m.entry == 0 {
			t.Add(&m.sums, before, e)
		}
		before, ok = e, true
	}
	return m
}
