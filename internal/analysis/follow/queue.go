package follow

import (
	"slices"
	"sort"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/tracequery"
	"github.com/strobe/strobe/parts/part"
)

// This file replays a part's flow, to learn which byte in became which byte out.

const (
	noEntry = -1
	// replayEntries is the least distance between two saved states of a replay.
	replayEntries = 4096
	// maxHeldBytes bounds the guess at what a part held where the trace begins, besides its FIFO.
	maxHeldBytes = 8192
	// uncounted starts [queue.taken] so far below zero that it stays there, where the trace has dropped its start.
	uncounted = -1 << 40
)

// item is a byte that a part holds.
type item struct {
	in           int // Its entry, or noEntry if that has been dropped.
	slot         part.Slot
	copies, gone int // How many further copies have been made of it, and how many have left, itself included.
}

func (it item) is(s part.Slot) bool { return it.slot == s || it.in == noEntry && !s.Tagged() }

// passage records what one entry of a flow did to the byte that came in at another.
type passage struct {
	in, out int // The first is noEntry if the part made the byte.
	fate    part.Fate
	copy    int // Which copy it is, if the part has expanded it.
	member  int // Its index in a run that the part has made.
	run     int // That run's length.
	fold    int // The entry at which it joined that run.
}

// queue is the state of a replay before entry next.
type queue struct {
	next       int
	last       engine.Entry
	items      []item
	folds      []int // The entries that have folded bytes still held.
	run        int   // The bytes that the count which it has just made stands for.
	used       int   // The entry of the last count that it has expanded.
	taken      int   // The bytes of data given out so far, copies included.
	outOfOrder bool  // A byte has left out of turn.
}

func (q queue) clone() queue {
	q.items, q.folds = slices.Clone(q.items), slices.Clone(q.folds)
	return q
}

// flow is one of a part's records of bytes.
type flow struct {
	column *engine.Column
	level  *engine.Column // Of its FIFO.
	// isDevice is true of a part with no registers, which gives out all the copies of a byte at once.
	isDevice bool
	// tags is the ninth bit, where that marks a command.
	tags part.Slot
}

func (f flow) read(value uint64) (part.Fate, part.Slot) {
	fate, s := part.FlowOf(value)
	return fate, s & (0xFF | f.tags)
}

// refused reports whether entry i brought in a byte only to drop it.
func (f flow) refused(i int) bool {
	in, _ := tracequery.EntryOf(f.column, i)
	next, ok := tracequery.EntryOf(f.column, i+1)
	return ok && refuses(in, next)
}

func refuses(in, next engine.Entry) bool {
	was, a := part.FlowOf(in.Value)
	fate, b := part.FlowOf(next.Value)
	return was == part.In && fate == part.Dropped && a == b && in.At == next.At
}

// step applies the next entry, and tells see of each byte that it concerns.
func (f flow) step(q *queue, see func(passage)) {
	e, at := f.column.Entry(q.next), q.next
	fate, s := f.read(e.Value)
	switch {
	case fate == part.In:
		q.items = append(q.items, item{in: at, slot: s})
	case fate == part.Folded && !s.Tagged():
		q.folds = append(q.folds, at)
	case fate == part.Expanded:
		from := sort.Search(len(q.items), func(i int) bool { return q.items[i].in > q.used || q.used == 0 })
		if i := slices.IndexFunc(q.items[from:], func(it item) bool { return it.is(s) }); i >= 0 {
			it := &q.items[from+i]
			it.copies++
			see(passage{in: it.in, out: at, fate: fate, copy: it.copies})
		}
	case refuses(q.last, e):
		q.items = q.items[:len(q.items)-1]
		see(passage{in: at - 1, out: at, fate: fate})
	default:
		f.leave(q, passage{in: noEntry, out: at, fate: fate}, s, see)
	}
	q.next, q.last = at+1, e
}

// leave takes the byte s, or the run that it stands for, out of the queue.
func (f flow) leave(q *queue, p passage, s part.Slot, see func(passage)) {
	i := 0
	if len(q.items) == 0 || !q.items[0].is(s) {
		if s.IsCount() && p.fate != part.Folded {
			q.run = int(byte(s)) + 1
			see(p)
			return
		}
		i = slices.IndexFunc(q.items, func(it item) bool { return it.is(s) })
		q.outOfOrder = q.outOfOrder || !s.Tagged()
		mayBeChanged := len(q.items) > 0 && !s.Tagged() && p.fate == part.Out
		if i < 0 && !mayBeChanged {
			see(p)
			return
		}
		i = max(i, 0) // The part has changed it.
	}
	n := 1
	if !s.Tagged() {
		for n < q.run && i+n < len(q.items) && q.items[i+n].is(s) {
			n++
		}
		q.run = 0
	}
	if n > 1 {
		q.leaveRun(q.items[i:i+n], p, see)
	} else {
		it := &q.items[i]
		p.in = it.in
		if p.fate == part.Folded {
			q.used = it.in
		}
		for more := true; more; more = f.isDevice && it.gone <= it.copies {
			p.copy = it.gone
			it.gone++
			if p.fate == part.Out && !s.Tagged() {
				q.taken++
			}
			see(p)
		}
		if it.gone <= it.copies {
			return
		}
	}
	if i == 0 {
		q.items = q.items[n:]
	} else {
		q.items = slices.Delete(q.items, i, i+n)
	}
	if len(q.items) <= len(q.folds) { // Whatever is left was in a run that has been dropped with no count.
		for _, it := range q.items {
			see(passage{in: it.in, out: p.out, fate: part.Dropped})
		}
		q.items, q.folds = q.items[:0], q.folds[:0]
	}
}

func (q *queue) leaveRun(run []item, p passage, see func(passage)) {
	folds := q.folds[:min(len(run)-1, len(q.folds))]
	for member, it := range run {
		p.in, p.member, p.run, p.fold = it.in, member, len(run), p.out
		if len(folds) > 0 {
			p.fold = folds[min(max(member-1, 0), len(folds)-1)]
		}
		see(p)
	}
	q.folds = q.folds[len(folds):]
}

func ignore(passage) {}

// saved returns states of the replay, in order, up to at least entry n.
func (f flow) saved(n int) []queue {
	memo := tracequery.MemoOf[[]queue](f.column, "queues")
	first := f.column.First()
	*memo = (*memo)[sort.Search(len(*memo), func(i int) bool { return (*memo)[i].next >= first }):]
	if len(*memo) == 0 {
		*memo = append(*memo, f.opening())
	}
	for last := (*memo)[len(*memo)-1]; last.next+max(replayEntries, 8*len(last.items)) <= n; {
		q := last.clone()
		for end := q.next + max(replayEntries, 8*len(q.items)); q.next < end; {
			f.step(&q, ignore)
		}
		last = q.clone()
		*memo = append(*memo, last)
	}
	return *memo
}

// opening returns the state at the first entry held. If earlier ones are gone, it finds how many bytes the part must
// have held for those that follow to leave in turn.
func (f flow) opening() queue {
	first := f.column.First()
	if first == 0 {
		return queue{}
	}
	unknown := slices.Repeat([]item{{in: noEntry}}, int(f.level.At(f.column.Entry(first).At))+maxHeldBytes)
	for held := range unknown {
		start := queue{next: first, items: unknown[:held], taken: uncounted}
		q := start.clone()
		for end := min(first+4*held+replayEntries, f.column.Len()); q.next < end && !q.outOfOrder; {
			f.step(&q, ignore)
		}
		if !q.outOfOrder {
			return start.clone()
		}
	}
	return queue{next: first, taken: uncounted}
}

// before returns the state ahead of entry n.
func (f flow) before(n int) queue {
	saved := f.saved(n)
	q := saved[max(sort.Search(len(saved), func(i int) bool { return saved[i].next > n })-1, 0)].clone()
	for q.next < n {
		f.step(&q, ignore)
	}
	return q
}

// source returns the byte that left at entry out. nth picks among the members of a run.
func (f flow) source(out, nth int) passage {
	q, found := f.before(out), passage{in: noEntry, out: out, fate: part.Out}
	if q.next == out {
		f.step(&q, func(p passage) {
			upToNth := p.member <= nth && (p.copy <= nth || !f.isDevice)
			if p.fate == part.Out && upToNth {
				found = p
			}
		})
	}
	return found
}

// fate returns how a copy of the byte that came in at entry in left, and the entry at which it was expanded. The
// passage has no fate while the part still holds it.
func (f flow) fate(in, nth int) (found passage, expanded int) {
	q := f.before(in)
	found, expanded = passage{in: in, out: noEntry, copy: nth}, noEntry
	for q.next < f.column.Len() && found.out == noEntry {
		var last passage
		f.step(&q, func(p passage) {
			switch {
			case p.in != in:
			case p.fate == part.Expanded:
				if p.copy <= max(nth, 1) {
					expanded = p.out
				}
			case p.copy <= nth:
				last = p
			}
		})
		// A part that makes too few copies gives its last one for the rest.
		if last.fate != 0 && (last.copy == nth || !slices.ContainsFunc(q.items, func(it item) bool { return it.in == in })) {
			found = last
		}
	}
	return found, expanded
}

// taken returns the nth byte of data that the part gave out, from 0.
func (f flow) taken(n int) (found passage, ok bool) {
	saved := f.saved(f.column.Len())
	i := sort.Search(len(saved), func(i int) bool { return saved[i].taken > n }) - 1
	if i < 0 || saved[i].taken < 0 {
		return found, false
	}
	for q := saved[i].clone(); !ok && q.next < f.column.Len(); {
		f.step(&q, func(p passage) {
			if !ok && q.taken == n+1 {
				found, ok = p, true
			}
		})
	}
	return found, ok
}
