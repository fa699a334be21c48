package render

import (
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/analysis/linkview"
)

// This file draws the strip that shows the whole run.

// DrawOverview paints the run from 0 to end within r: its traffic, its findings, the stretch shown and the playhead.
func (w *Waves) DrawOverview(l *draw.List, r draw.Rect, end engine.Time) {
	if r.W < 40 {
		return
	}
	l.Clip(r.Inset(-4))
	l.Panel(r, 5, draw.Background, draw.Edge)
	r = r.Inset(4)
	step := end/engine.Time(r.W) + 1
	x := func(t engine.Time) float32 { return r.X + min(float32(t/step), r.W) }
	pixels := make([]bool, int(r.W))
	for _, link := range (linkview.Source{Bench: w.Bench, Run: w.Run}).External() {
		link.Events.Busy(0, step, pixels)
		runs(len(pixels), func(i int) bool { return pixels[i] }, func(from, to int, busy bool) {
			if busy {
				color := link.OverviewColor(step * engine.Time(from+to+1) / 2)
				l.Box(draw.Rc(r.X+float32(from), r.Y+1, float32(to-from), r.H-2), 1, color.Faded(0.8))
			}
		})
	}
	if horizon := w.Run.Sim.Trace.Horizon(); horizon > 0 {
		hatch(l, draw.Rc(r.X, r.Y, x(horizon)-r.X, r.H))
		l.Clip(r.Inset(-8))
	}
	for _, note := range w.Bench.Notes {
		l.Box(draw.Rc(x(note.At)-1, r.Y-6, 2, 5), 0, draw.Host)
	}
	for _, f := range w.Run.Sim.Journal.Findings {
		l.Dot(draw.Pt(x(f.At), r.Centre().Y), 3.5, findingColor(f))
	}
	l.Box(draw.Rc(x(w.From), r.Y-2, x(w.From+w.Span)-x(w.From), r.H+4), 2, draw.Ink.Faded(0.13))
	l.Outline(draw.Around(draw.Pt(x(w.At), r.Centre().Y), 7, r.H+12), 3, 1.4, draw.Ink)
}
