package render

import (
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/analysis/linkview"
)

// This file draws the strip that shows the whole run.

// minOverviewWidth is the width, in pixels, below which the strip is left out.
const minOverviewWidth = 40

// traffic is where a run's links are busy. Finding that reads the whole run, so it is kept until the run moves on.
type traffic struct {
	key    trafficKey
	bursts []burst
}

// trafficKey is all that the bursts depend on.
type trafficKey struct {
	source    linkview.Source
	now, step engine.Time
	events    uint64
	width     int
}

// burst is a range of pixels in which a link is busy.
type burst struct {
	from, to int
	color    draw.Color
}

func (t *traffic) update(source linkview.Source, step engine.Time, width int) {
	sim := source.Run.Sim
	key := trafficKey{source: source, now: sim.Now(), step: step, events: sim.Events(), width: width}
	if key == t.key {
		return
	}
	t.key, t.bursts = key, t.bursts[:0]
	pixels := make([]bool, width)
	for _, link := range source.External() {
		link.Events.Busy(0, step, pixels)
		runs(width, func(i int) bool { return pixels[i] }, func(from, to int, busy bool) {
			if busy {
				t.bursts = append(t.bursts, burst{from, to, link.OverviewColor(step * engine.Time(from+to+1) / 2)})
			}
		})
	}
}

// DrawOverview paints the run from 0 to end within r: its traffic, its findings, the stretch shown and the playhead.
func (w *Waves) DrawOverview(l *draw.List, r draw.Rect, end engine.Time) {
	if r.W < minOverviewWidth {
		w.traffic = traffic{} // It would keep an old run in memory.
		return
	}
	l.Clip(r.Inset(-4))
	l.Panel(r, 5, draw.Background, draw.Edge)
	r = r.Inset(4)
	step := end/engine.Time(r.W) + 1
	x := func(t engine.Time) float32 { return r.X + min(float32(t/step), r.W) }
	w.traffic.update(linkview.Source{Bench: w.Bench, Run: w.Run}, step, int(r.W))
	for _, b := range w.traffic.bursts {
		l.Box(draw.Rc(r.X+float32(b.from), r.Y+1, float32(b.to-b.from), r.H-2), 1, b.color.Faded(0.8))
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
