// Package tracequery answers questions about a column of the trace without reading all of it each time: where an
// entry is, and what the entries add up to.
package tracequery

import "github.com/strobe/strobe/engine"

// In a column of spans, a zero marks the start of each span and the next entry holds its result.

// SpanAt returns the index of the entry that ends the span under way at a time, or else the last span before it.
func SpanAt(spans *engine.Column, at engine.Time) int {
	i := spans.Count(at) - 1
	if e, ok := EntryOf(spans, i); ok && e.Value == 0 {
		return i + 1
	}
	return i
}

// SpanEnd returns the nearest entry that ends a span, searching forward if step is 1 and backward if it is -1.
func SpanEnd(spans *engine.Column, entry, step int) int {
	for {
		e, ok := EntryOf(spans, entry)
		if !ok || e.Value != 0 {
			return entry
		}
		entry += step
	}
}

// AbandonedSpans counts the spans among the first so many entries that were begun and never ended.
func AbandonedSpans(spans *engine.Column, entries int) int {
	tally := Tally{spans, "abandoned", func(to *Sums, before, e engine.Entry) {
		if before.Value == 0 && e.Value == 0 && before.At != 0 {
			to[0]++
		}
	}}
	return int(tally.UpTo(entries)[0])
}

// CountSpans counts the whole spans among the first so many entries.
func CountSpans(spans *engine.Column, entries int) int {
	return (entries - AbandonedSpans(spans, entries)) / 2
}
