package render

import (
	"github.com/strobe/strobe/draw"
)

// This file marks the start of a run that its trace has dropped, so that nobody takes it for a quiet cable.

const hatchPitch = 9

// hatch covers an area with the mark for what is not known.
func hatch(l *draw.List, r draw.Rect) {
	l.Clip(r)
	l.Box(r, 0, draw.Well)
	for x := r.X - r.H; x < r.Right(); x += hatchPitch {
		l.Line(draw.Pt(x, r.Bottom()), draw.Pt(x+r.H, r.Y), 1, draw.Edge)
	}
}

// drawDropped covers the rows as far as the trace's horizon.
func (w *Waves) drawDropped(body draw.Rect) {
	horizon, plot := w.Run.Sim.Trace.Horizon(), w.Plot()
	if horizon <= w.from {
		return
	}
	r := draw.Rc(plot.X, body.Y, min(w.x(horizon), plot.Right())-plot.X, body.H)
	hatch(w.list, r)
	font, labels := draw.Font{Size: 12}, []string{"Not in memory: click to replay it", "Not in memory", "?"}
	if w.Still {
		labels = labels[1:]
	}
	for _, label := range labels {
		if width := w.list.Measure(label, font) + 12; width <= r.W {
			w.list.Box(draw.Around(r.Centre(), width, 22), 4, draw.Well)
			w.list.Text(r.Centre(), label, font, draw.Centre, draw.Ink)
			return
		}
	}
}
