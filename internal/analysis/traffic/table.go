// Package traffic lists, searches and sums up the transfers on a link.
package traffic

import (
	"sort"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/analysis/linkview"
	"github.com/strobe/strobe/internal/tracequery"
)

// maxScanEntries bounds how far a search reads on from one candidate.
const maxScanEntries = 4096

// Transfer is one byte on a cable or a GPIB, before any expansion, or one cycle on a processor's bus.
type Transfer struct {
	Index int         `json:"index"`
	At    engine.Time `json:"at,string"` // When it was latched.
	Hex   string      `json:"hex"`
	Text  string      `json:"text"`  // Its data as letters, with a dot for what cannot be shown; empty if it is no data.
	Label string      `json:"label"` // "128 × FF", "listen 22", "write ecr".
	// Mode, Dir and What are as `strobe run --transfers` has them. A cycle has only What: read, write, dma or vector.
	Mode string `json:"mode,omitempty"`
	Dir  string `json:"dir,omitempty"`
	What string `json:"what"`
	End  bool   `json:"end,omitempty"`
}

// Table is a link's transfers, numbered from 0.
type Table struct {
	// First is the oldest that the trace still holds, and Len counts all so far.
	First, Len int

	view      *bus.View
	spans     *engine.Column
	internal  bool // Every cycle of an internal bus is shown as text, and not only its data.
	abandoned int  // The handshakes that were begun and given up.
}

// TableOf returns a link's transfers as the run now stands. There are none for a name that is no link's.
func TableOf(s linkview.Source, link string) Table {
	l := s.Bench.Link(link)
	if l == nil {
		return Table{spans: new(engine.Column)}
	}
	view := s.Open(l).View
	t := Table{view: view, spans: view.Bytes, internal: linkview.Internal(l)}
	t.Len = t.countIn(t.spans.Len())
	t.abandoned = tracequery.AbandonedSpans(t.spans, t.spans.Len())
	if first := t.spans.First(); first > 0 {
		t.First = t.countIn(t.ending(first+1, 1)+1) - 1
	}
	return t
}

// countIn counts the transfers in the first so many entries.
func (t Table) countIn(entries int) int { return tracequery.CountSpans(t.spans, entries) }

// ending returns the nearest entry, going one way, that ends a transfer.
func (t Table) ending(entry, step int) int { return tracequery.SpanEnd(t.spans, entry, step) }

// entry returns the entry that ends the transfer with an index.
func (t Table) entry(index int) int {
	least := max(2*index+1, t.spans.First()+1)
	// Each abandoned handshake before the transfer has moved it on by one entry.
	shift := sort.Search(min(t.abandoned, t.spans.Len()-least), func(i int) bool { return t.countIn(least+i+1) > index })
	return t.ending(least+shift, 1)
}

// At returns the transfer that is under way at a time, or else the last before it. That is less than First if there is none.
func (t Table) At(at engine.Time) int {
	entry := t.ending(min(tracequery.SpanAt(t.spans, at), t.spans.Len()-1), -1)
	if entry <= t.spans.First() {
		return t.First - 1
	}
	return t.countIn(entry+1) - 1
}

// Page returns up to n transfers from an index on.
func (t Table) Page(from, n int) (page []Transfer) {
	if from < t.First {
		n -= t.First - from
		from = t.First
	}
	if from >= t.Len {
		return nil
	}
	for entry := t.entry(from); len(page) < n && entry < t.spans.Len(); entry = t.ending(entry+1, 1) {
		x := t.describe(entry)
		x.Index = from + len(page)
		page = append(page, x)
	}
	return page
}

func (t Table) describe(entry int) Transfer {
	e := t.spans.Entry(entry)
	d := t.view.Describe(e)
	x := Transfer{At: e.At, Hex: d.Hex, Label: d.Label, Mode: d.Mode, Dir: d.Dir, What: d.What, End: d.End}
	data, size, copies := t.view.Contents(e.Value)
	if copies == 0 && !t.internal {
		return x
	}
	for lane := range size {
		x.Text += letter(byte(data >> (8 * lane)))
	}
	return x
}

func letter(b byte) string {
	if b < ' ' || b > '~' {
		return "·"
	}
	return string(rune(b))
}

// find returns the first transfer after an index, or the last before it, at which a pattern starts: either in the bytes
// as they crossed, or in the data alone with its runs expanded.
func (t Table) find(pattern []byte, index int, backward bool) (int, bool) {
	if t.Len == t.First || len(pattern) == 0 {
		return 0, false
	}
	entry, step := t.spans.First()+1, 1
	switch {
	case backward && index <= t.First:
		return 0, false
	case backward:
		entry, step = t.entry(min(index, t.Len)-1), -1
	case index >= t.Len:
		return 0, false
	case index >= t.First:
		entry = t.entry(index) + 1
	}
	for ; entry > t.spans.First() && entry < t.spans.Len(); entry += step {
		if value := t.spans.Entry(entry).Value; value != 0 && t.startsAt(pattern, entry, value) {
			return t.countIn(entry+1) - 1, true
		}
	}
	return 0, false
}

func (t Table) startsAt(pattern []byte, entry int, value uint64) bool {
	bytes, size, copies := t.view.Contents(value)
	for lane := range size {
		if byte(bytes>>(8*lane)) != pattern[0] {
			continue
		}
		if t.matches(pattern, entry, lane, false) {
			return true
		}
		// The pattern may start at any copy of a run, so long as it starts with that many.
		for n := 1; n <= min(copies, len(pattern)) && pattern[n-1] == pattern[0]; n++ {
			if t.matches(pattern, entry, lane+copies-n, true) {
				return true
			}
		}
	}
	return false
}

// matches reports whether the bytes from an entry on, less the first few, begin with a pattern.
func (t Table) matches(pattern []byte, entry, skip int, expanded bool) bool {
	for end := min(entry+maxScanEntries, t.spans.Len()); entry < end; entry = t.ending(entry+1, 1) {
		bytes, size, copies := t.view.Contents(t.spans.Entry(entry).Value)
		if !expanded {
			copies = 1
		}
		for i := skip; i < size*copies; i++ {
			if byte(bytes>>(8*(i%size))) != pattern[0] {
				return false
			}
			pattern = pattern[1:]
			if len(pattern) == 0 {
				return true
			}
		}
		skip = 0
	}
	return false
}
