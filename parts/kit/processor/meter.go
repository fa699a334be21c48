package processor

import (
	"fmt"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/internal/firmware"
	"github.com/strobe/strobe/parts/part"
)

// DrawMeter draws a bar of where the processor's time has gone so far, and returns those times. Once the script is
// done they stop at its last activity, so that the silence at the end of a run does not swamp them. If the
// trace has dropped the start of the run they are unknown, and the bar is empty.
func DrawMeter(f *part.Face, bar draw.Rect) Times {
	column, until := f.Column(ActivityColumn), f.At
	if state, _ := f.Column(firmware.StateColumn).Before(f.At); firmware.IsIdle(state.Value) && Activity(column.At(f.At)) == Idle {
		last, _ := column.Before(f.At)
		until = max(last.At, state.At)
	}
	f.Panel(bar, 2, draw.Well, draw.Edge)
	if column.First() > 0 {
		return Times{}
	}
	times := TimesBetween(column, 0, until)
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

// DrawFreeTime writes how much of a meter's time was left for other work, against the right margin.
func DrawFreeTime(f *part.Face, y float32, times Times) {
	if f.Column(ActivityColumn).First() > 0 {
		f.WriteRight(y, "?% free", part.Label, draw.Muted)
	} else if times.Total() > 0 {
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
	word := [...]string{Idle: "idle", Polling: "polling", IO: "on the bus", Handler: "in a handler", DMA: "DMA", Work: "working"}[now]
	color := now.Color().Faded(1)
	if now == Idle {
		color = draw.Muted
	}
	f.Write(y, word, part.Label, color)
}
