package render

import (
	"slices"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
)

// This file draws the kinds of row that the waveforms have.

// ringRadius is the radius of the ring round the place on a wire that a finding names.
const ringRadius = 8

// wireCaption is what to write on a stretch of wires that are low or hold a value, given the last instant of it.
type wireCaption func(engine.Levels, engine.Time) string

// drawWires draws one wire as a trace, or several as values.
func (w *Waves) drawWires(lane draw.Rect, net *engine.Net, wires uint64, c draw.Color, caption wireCaption) {
	l, ones, unknown := w.list, w.sample(net.Ones), w.sample(net.Unknown)
	isOneWire := wires&(wires-1) == 0
	var ringed []engine.Finding
	for _, f := range w.Run.Sim.Journal.Findings {
		if f.Link == net.Link && slices.ContainsFunc(f.Wires, func(name string) bool { return net.Wires.Mask(name)&wires != 0 }) {
			ringed = append(ringed, f)
		}
	}
	wireRuns(ones, unknown, wires, func(from, to int, p pixel) {
		r := draw.Rc(lane.X+float32(from), lane.Y, float32(to-from), lane.H)
		across := func(y float32, c draw.Color) { l.Line(draw.Pt(r.X-1, y), draw.Pt(r.Right()+1, y), 1.3, c) }
		write := func(r draw.Rect) {
			if r.W > 12 && caption != nil {
				w.label(w.clearOfRings(r, ringed), c, caption(p.levels, w.from+w.step*engine.Time(to)))
			}
		}
		switch {
		case p.changing && r.W > 1:
			l.Box(r, 0, c.Faded(0.55))
		case p.changing && isOneWire:
			l.Line(draw.Pt(r.X+0.5, r.Y), draw.Pt(r.X+0.5, r.Bottom()), 1.3, c)
		case p.changing: // The values on either side meet in a point.
		case p.levels.Ones&p.levels.Unknown != 0:
			l.Box(r, 0, draw.Interrupt.Faded(0.5))
			w.label(w.clearOfRings(r, ringed), draw.Ink, "X")
		case p.levels.Unknown != 0:
			across(r.Centre().Y, draw.Muted)
		case !isOneWire:
			slope := min(3, r.W/2)
			for _, y := range []float32{r.Y, r.Bottom()} {
				l.Line(draw.Pt(r.X-0.5, r.Centre().Y), draw.Pt(r.X+slope, y), 1.1, draw.Muted)
				l.Line(draw.Pt(r.X+slope, y), draw.Pt(r.Right()-slope, y), 1.3, draw.Muted)
				l.Line(draw.Pt(r.Right()-slope, y), draw.Pt(r.Right()+0.5, r.Centre().Y), 1.1, draw.Muted)
			}
			write(r)
		case p.levels.Ones != 0:
			l.Box(r, 0, c.Faded(0.08))
			across(r.Y, c)
		default:
			across(r.Bottom(), c)
			write(draw.Rc(r.X, r.Y-2, r.W, r.H))
		}
	})
	for _, f := range ringed {
		l.Ring(draw.Pt(w.x(f.At), lane.Centre().Y), ringRadius, 2, findingColor(f))
	}
}

// clearOfRings narrows r to the wider side of each finding's ring that touches it.
func (w *Waves) clearOfRings(r draw.Rect, ringed []engine.Finding) draw.Rect {
	for _, f := range ringed {
		switch x := w.x(f.At); {
		case x+ringRadius <= r.X || x-ringRadius >= r.Right():
		case x < r.Centre().X:
			r.X, r.W = x+ringRadius, r.Right()-x-ringRadius
		default:
			r.W = x - ringRadius - r.X
		}
	}
	return r
}

// labelMargin is the room that a label needs beside its letters.
const labelMargin = 4

// label writes the first of texts that fits the visible part of r.
func (w *Waves) label(r draw.Rect, c draw.Color, texts ...string) {
	if r.W < labelMargin {
		return
	}
	left, right := max(r.X, w.plot.X), min(r.Right(), w.plot.Right())
	for _, text := range texts {
		if w.list.Measure(text, smallMono)+labelMargin <= right-left {
			w.list.Text(draw.Pt((left+right)/2, r.Centre().Y), text, smallMono, draw.Centre, c)
			return
		}
	}
}

// cutToFit shortens a label to the visible part of r, unless too little of it would be left to read.
func (w *Waves) cutToFit(text string, r draw.Rect) string {
	const leastRoom = 30
	room := min(r.Right(), w.plot.Right()) - max(r.X, w.plot.X) - 6
	if room <= leastRoom {
		return text
	}
	return w.list.Fit(text, smallMono, room)
}

// entriesToDraw returns the range of a column's entries in view, with one more on each side. If they are too many to draw
// one by one, it draws where they lie instead and returns an empty range.
func (w *Waves) entriesToDraw(lane draw.Rect, column *engine.Column, c draw.Color) (first, end int) {
	first, end = max(column.Count(w.from)-1, column.First()), min(column.Count(w.until())+1, column.Len())
	if end-first <= int(lane.W/3) {
		return first, end
	}
	pixels := make([]bool, w.width())
	column.Busy(w.from, w.step, pixels)
	runs(len(pixels), func(i int) bool { return pixels[i] }, func(from, to int, busy bool) {
		if busy {
			w.list.Box(draw.Rc(lane.X+float32(from), lane.Y, float32(to-from), lane.H), 0, c.Faded(0.35))
		}
	})
	return 0, 0
}

// spanBox returns a span's box. It goes on past the span's end, to leave room for a label, but never into the next span.
func (w *Waves) spanBox(lane draw.Rect, start, end, next engine.Time) draw.Rect {
	return draw.Rc(w.x(start), lane.Y, max(w.x(min(end+(end-start)*3/4+30*w.step, next))-w.x(start)-1.5, 1), lane.H)
}

// drawSpans draws a decoder's column of spans, in which a zero marks each start.
func (w *Waves) drawSpans(lane draw.Rect, column *engine.Column, dense draw.Color, describe func(uint64) (long, short string, c draw.Color)) {
	first, end := w.entriesToDraw(lane, column, dense)
	for i := max(first, column.First()+1); i < end; i++ {
		e := column.Entry(i)
		if e.Value == 0 {
			continue
		}
		start, next := column.Entry(i-1).At, engine.Never
		if i+1 < column.Len() {
			next = column.Entry(i + 1).At
		}
		r := w.spanBox(lane, start, e.At, next)
		long, short, c := describe(e.Value)
		w.list.Box(r, 3, c.Faded(0.22))
		if c == draw.Muted {
			c = draw.Ink
		}
		if short == "" {
			short = w.cutToFit(long, r)
		}
		w.label(r, c, long, short)
	}
}

// drawStates draws a column whose values hold until the next. A value with no words is left blank.
func (w *Waves) drawStates(lane draw.Rect, column *engine.Column, c draw.Color, describe func(uint64) string) {
	state := func(from, to engine.Time, value uint64) {
		r := draw.Rc(w.x(from), lane.Y, max(w.x(to)-w.x(from)-1.5, 1), lane.H)
		text := describe(value)
		if text == "" {
			return
		}
		w.list.Box(r, 3, c.Faded(0.16))
		w.label(r, c, w.cutToFit(text, r))
	}
	until := func(i int) engine.Time {
		if i < column.Len() {
			return column.Entry(i).At
		}
		return w.Run.Sim.Now()
	}
	if column.First() == 0 && until(0) > w.from {
		state(0, until(0), 0)
	}
	first, end := w.entriesToDraw(lane, column, c)
	for i := first; i < end; i++ {
		state(column.Entry(i).At, until(i+1), column.Entry(i).Value)
	}
}

// drawEdges numbers each edge where there is room, and otherwise ticks it.
func (w *Waves) drawEdges(lane draw.Rect, column *engine.Column, name func(uint64) (label, short string, c draw.Color)) {
	font := draw.Font{Face: draw.Mono, Size: 9.5}
	first, end := w.entriesToDraw(lane, column, draw.Muted)
	free := lane.X
	for i := first; i < end; i++ {
		e := column.Entry(i)
		label, _, c := name(e.Value)
		x := w.x(e.At)
		w.list.Line(draw.Pt(x+0.5, lane.Bottom()+1), draw.Pt(x+0.5, lane.Bottom()+4), 1, c)
		// A label may lean a little off its edge to clear the one before. In a crowd it would name the wrong one.
		width := w.list.Measure(label, font)
		crowded := i >= first+2 && i+2 < end && w.x(column.Entry(i+2).At)-w.x(column.Entry(i-2).At) < 2.5*width
		if left := max(x-width/2, free); !crowded && left < x+width/2 && left+width < lane.Right() {
			free = left + 4 + w.list.Text(draw.Pt(left, lane.Centre().Y), label, font, draw.Left, c)
		}
	}
}

// drawGauge draws how full a part's FIFO or buffer is, and its threshold.
func (w *Waves) drawGauge(lane draw.Rect, p *bench.Part, c draw.Color) {
	g, view := p.Type.Watch, w.Run.View(p.Name, w.At)
	pixels, full := w.sample(view.Column(g.Column)), float32(g.Full(p.Settings))
	y := func(level uint64) float32 { return lane.Bottom() - lane.H*min(float32(level)/full, 1) }
	runs(len(pixels), func(i int) uint64 { return pixels[i].Max }, func(from, to int, level uint64) {
		r := draw.Rc(lane.X+float32(from), y(level), float32(to-from), lane.Bottom()-y(level))
		w.list.Box(r, 0, c.Faded(0.25))
		w.list.Box(draw.Rc(r.X, r.Y, r.W, 1.2), 0, c)
	})
	if mark := view.Value(g.Mark); mark > 0 {
		w.list.Dashes(draw.Pt(lane.X, y(mark)), draw.Pt(lane.X+float32(len(pixels)), y(mark)), 1, 3, draw.DMA.Faded(0.6))
	}
}
