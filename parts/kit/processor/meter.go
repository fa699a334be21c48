package processor

import (
	"fmt"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/firmware"
	"github.com/strobe/strobe/parts/part"
)

// DrawMeter draws a bar of where the processor's time has gone so far, and returns those times. Once the script is
// done they stop at its last activity, so that the silence at the end of a run does not swamp them.
func DrawMeter(f *part.Face, bar draw.Rect) Times {
	column, until := f.Column(ActivityColumn), f.At
	if state, _ := f.Column(firmware.StateColumn).Before(f.At); firmware.IsIdle(state.Value) && Activity(column.At(f.At)) == Idle {
		last, _ := column.Before(f.At)
		until = max(last.At, state.At)
	}
	f.Panel(bar, 2, draw.Well, draw.Edge)
	times := timesUntil(f.View, until)
	piece := bar.Inset(1)
	width := piece.W
	for _, a := range Activities {
		piece.W = width * float32(times.Share(a))
		if piece.W > 0 {
			f.Box(piece, 0, a.Color())
		}
		piece.X += piece.W
	}
	return times
}

// timesUntil adds up a processor's time from zero. Once the trace has dropped the start, it counts from the ledger's totals.
func timesUntil(v *part.View, until engine.Time) (times Times) {
	column := v.Column(ActivityColumn)
	if column.First() == 0 {
		return TimesBetween(column, 0, until)
	}
	booked := column.Entry(column.Len() - 1).At
	after, before := TimesBetween(column, booked, until), TimesBetween(column, until, booked) // One of them is empty.
	for a, total := range v.Ledger.Times {
		times[a] = total + after[a] - before[a]
	}
	return times
}

// DrawFreeTime writes how much of a meter's time was left for other work, against the right margin.
func DrawFreeTime(f *part.Face, y float32, times Times) {
	if times.Total() > 0 {
		f.WriteRight(y, fmt.Sprintf("%.0f%% free", 100*times.Free()), part.Label, draw.Ink)
	}
}

// DrawActivity writes what the processor is doing. While the run plays, that is what it has mostly done lately.
func DrawActivity(f *part.Face, y float32) {
	column := f.Column(ActivityColumn)
	now, lately := Activity(column.At(f.At)), TimesBetween(column, max(f.At-f.Recent, 0), f.At)
	for _, a := range Activities {
		if lately[a] > lately[now] {
			now = a
		}
	}
	f.Write(y, now.Word(), part.Label, now.Ink())
}
