package processor

import (
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/tracequery"
)

// This file reads [ActivityColumn] back.

// Label is what the page calls the activity.
func (a Activity) Label() string {
	return [...]string{Idle: "idle", Polling: "polling", IO: "other bus cycles", Handler: "in a handler", DMA: "DMA has the bus", Work: "working"}[a]
}

// Word is what a face calls the activity, where there is little room.
func (a Activity) Word() string {
	return [...]string{Idle: "idle", Polling: "polling", IO: "on the bus", Handler: "in a handler", DMA: "DMA", Work: "working"}[a]
}

// Ink is the colour in which the activity's name is written.
func (a Activity) Ink() draw.Color {
	if a == Idle {
		return draw.Muted
	}
	return a.Color().Faded(1)
}

// Color is the activity's colour in a meter or a row.
func (a Activity) Color() draw.Color {
	return [...]draw.Color{
		Idle: draw.Peripheral.Faded(0.18), Polling: draw.Count, IO: draw.Host, Handler: draw.Interrupt, DMA: draw.DMA,
		Work: draw.Peripheral.Faded(0.55),
	}[a]
}

// Share is the part of the total, from 0 to 1, that went on an activity.
func (t Times) Share(a Activity) float64 { return float64(t[a]) / float64(max(t.Total(), 1)) }

// Free is the part of the total that was left for other work: work and idle.
func (t Times) Free() float64 { return t.Share(Work) + t.Share(Idle) }

// maxEntriesWalked is the length of a stretch past which a tally is quicker than adding up its entries.
const maxEntriesWalked = 1024

// TimesBetween adds up a stretch of an [ActivityColumn]. It leaves out any part that the trace has dropped.
func TimesBetween(column *engine.Column, from, to engine.Time) (times Times) {
	if column.First() > 0 {
		from = max(from, column.Entry(column.First()).At)
	}
	if from >= to {
		return times
	}
	first, end := column.Count(from), column.Count(to)
	last := engine.Entry{At: from, Value: column.At(from)}
	if end-first > maxEntriesWalked {
		times[last.Value] = column.Entry(first).At - from
		tally := tracequery.Tally{Column: column, Topic: "times", Add: func(to *tracequery.Sums, before, e engine.Entry) {
			to[before.Value] += int64(e.At - before.At)
		}}
		before, after := tally.UpTo(first+1), tally.UpTo(end)
		for a := range times {
			times[a] += engine.Time(after[a] - before[a])
		}
		first, last = end, column.Entry(end-1)
	}
	for first < end {
		entries := column.Entries(first, end)
		for _, next := range entries {
			times[last.Value] += next.At - last.At
			last = next
		}
		first += len(entries)
	}
	times[last.Value] += to - last.At
	return times
}
