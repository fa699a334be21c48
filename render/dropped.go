package render

import (
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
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

// horizon is the time from which the trace holds what a row shows.
func (w *Waves) horizon(r *Signal) engine.Time {
	switch {
	case r.Net != nil && !r.ShowsVolts():
		return r.Net.Ones.Horizon()
	case r.column != nil:
		return r.column.Horizon()
	}
	return w.Run.Sim.Trace.Horizon()
}

// drawDropped covers each row as far as its horizon. Neighbours with the same horizon share one mark.
func (w *Waves) drawDropped(body draw.Rect) {
	if w.Run.Sim.Trace.Horizon() <= w.from {
		return
	}
	plot, y := w.Plot(), body.Y-w.Scroll
	for rows := w.Rows; len(rows) > 0; {
		horizon, top := w.horizon(rows[0]), y
		for ; len(rows) > 0 && w.horizon(rows[0]) == horizon; rows = rows[1:] {
			y += rows[0].height
		}
		top, bottom := max(top, body.Y), min(y, body.Bottom())
		if horizon > w.from && bottom > top {
			w.markDropped(draw.Rc(plot.X, top, min(w.x(horizon), plot.Right())-plot.X, bottom-top))
		}
	}
}

func (w *Waves) markDropped(r draw.Rect) {
	const labelHeight = 18
	hatch(w.list, r)
	font, labels := draw.Font{Size: 12}, []string{"Not in memory: click to replay it", "Not in memory", "?"}
	if w.InFigure {
		labels = labels[1:]
	}
	for _, label := range labels {
		if width := w.list.Measure(label, font) + 12; width <= r.W && labelHeight <= r.H {
			w.list.Box(draw.Around(r.Centre(), width, labelHeight), 4, draw.Well)
			w.list.Text(r.Centre(), label, font, draw.Centre, draw.Ink)
			return
		}
	}
}
