package render

import (
	"cmp"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/analysis/follow"
)

// Measures of the waveforms.
const (
	RulerHeight = 24
	rowHeight   = 21
	laneMargin  = 4 // Above and below what a row draws.
	rightMargin = 12
)

// Waves is the picture of a stretch of a run.
type Waves struct {
	Moment
	Bench      *bench.Bench
	Rows       Signals
	Area       draw.Rect
	From, Span engine.Time
	Scroll     float32
	Chosen     string // The ID of the row that the keys work on.
	Cursors    [2]Cursor
	InFigure   bool // The picture is a figure, with no playhead.

	list    *draw.List
	from    engine.Time // From, on a whole step, so that edges do not shimmer as it moves.
	step    engine.Time // Of one pixel.
	plot    draw.Rect
	samples []samples // Those that this frame has read. Spare ones beyond the length keep their memory for the next.
	traffic traffic
}

// gutter returns the room for the rows' names.
func (w *Waves) gutter() float32 { return min(max(float32(int(w.Area.W/4)), 96), 132) }

// Plot returns the area in which time runs.
func (w *Waves) Plot() draw.Rect {
	return draw.Rc(w.Area.X+w.gutter(), w.Area.Y, max(w.Area.W-w.gutter()-rightMargin, 1), w.Area.H)
}

// PerPixel returns the time that a pixel stands for.
func (w *Waves) PerPixel() engine.Time { return max(w.Span/engine.Time(w.Plot().W), 1) }

// TimeAt returns the time at an x.
func (w *Waves) TimeAt(x float32) engine.Time {
	return w.From + engine.Time(float64(x-w.Plot().X)*float64(w.PerPixel()))
}

// Top returns how far row i lies below the first. For one past the last, that is the height of them all.
func (w *Waves) Top(i int) (y float32) {
	for _, r := range w.Rows[:i] {
		y += r.height
	}
	return y
}

// RowAt returns the number of the row at a y, or -1.
func (w *Waves) RowAt(y float32) int {
	y -= w.Area.Y + RulerHeight
	if y < 0 {
		return -1
	}
	y += w.Scroll
	for i, r := range w.Rows {
		y -= r.height
		if y < 0 {
			return i
		}
	}
	return -1
}

// x returns where a time lies in the plot, as last drawn.
func (w *Waves) x(t engine.Time) float32 {
	const farOff = 1 << 14 // Beyond any screen, and small enough for float32 to stay exact.
	pixels := float64(t-w.from) / float64(w.step)
	switch { // The built-in min and max are calls in WebAssembly.
	case pixels < -farOff:
		pixels = -farOff
	case pixels > farOff:
		pixels = farOff
	}
	return w.plot.X + float32(pixels)
}

// until returns the time at the plot's right edge.
func (w *Waves) until() engine.Time { return w.from + w.step*engine.Time(w.plot.W) }

// width returns the pixels of the plot that the run has reached.
func (w *Waves) width() int { return int(max(min(w.x(w.Run.Sim.Now())-w.plot.X, w.plot.W), 0)) }

// Draw paints the waveforms.
func (w *Waves) Draw(l *draw.List) {
	defer w.forgetSamples()
	plot := w.Plot()
	w.list, w.plot, w.step = l, plot, w.PerPixel()
	w.from = w.From - w.From%w.step
	l.Clip(w.Area)
	l.Box(w.Area, 0, draw.Well)
	if len(w.Rows) == 0 {
		l.Text(w.Area.Centre(), "The wires of each link will show here.", draw.Font{Size: 13}, draw.Centre, draw.Muted)
		return
	}
	w.drawRuler()

	body := draw.Rc(w.Area.X, w.Area.Y+RulerHeight, w.Area.W, w.Area.H-RulerHeight)
	l.Clip(body)
	w.eachLane(body, w.drawName)
	l.Clip(draw.Rc(plot.X, body.Y, plot.W, body.H))
	w.eachLane(body, func(r *Signal, lane draw.Rect) {
		if !r.Heading() {
			r.draw(w, lane)
			w.drawTrail(r, lane)
		}
	})
	w.drawDropped(body)
	l.Clip(w.Area)
	if height := w.Top(len(w.Rows)); height > body.H {
		l.Box(draw.Rc(w.Area.Right()-7, body.Y+body.H*w.Scroll/height, 4, body.H*body.H/height-4), 2, draw.Metal)
	}
	for _, f := range w.Run.Sim.Journal.Findings {
		w.drawMark(f.At, findingColor(f).Faded(0.8), body.Y)
	}
	w.drawCursors(body.Y)
	if !w.InFigure {
		w.drawMark(w.At, draw.Ink, body.Y)
	}
}

// eachLane calls f for each row whose words would show whole within body. A row's lane is its share of the plot.
func (w *Waves) eachLane(body draw.Rect, f func(r *Signal, lane draw.Rect)) {
	const halfTextHeight = 6
	y := body.Y - w.Scroll
	for _, r := range w.Rows {
		lane := draw.Rc(w.plot.X, y+laneMargin, w.plot.W, r.height-2*laneMargin)
		y += r.height
		middle := lane.Centre().Y
		if middle-halfTextHeight >= body.Y && middle+halfTextHeight <= body.Bottom() {
			f(r, lane)
		}
	}
}

func (w *Waves) drawName(r *Signal, lane draw.Rect) {
	l := w.list
	band := draw.Rc(w.Area.X, lane.Y-laneMargin, w.Area.W, r.height)
	at := draw.Pt(w.Area.X+12, lane.Centre().Y)
	if r.Heading() {
		font := draw.Font{Face: draw.Bold, Size: 11}
		l.Box(band, 0, draw.Edge.Faded(0.4))
		l.Text(at, l.Fit(r.Name(w.At), font, w.Area.W-24), font, draw.Left, draw.Ink)
		return
	}
	if r.Net != nil && bus.WiresOf(w.Spotlight, r.Net)&r.Wires != 0 {
		l.Box(band, 0, draw.Count.Faded(0.18))
	}
	if r.ID == w.Chosen {
		l.Box(band, 0, draw.Host.Faded(0.08))
		l.Box(draw.Rc(band.X, band.Y, 3, band.H), 0, draw.Host)
	}
	if r.ShowsVolts() { // Its readings go under its name.
		at.Y = lane.Y + 8
		if at.Y-6 < w.Area.Y+RulerHeight {
			return
		}
	}
	name, right := r.Name(w.At), lane.X-2
	if w.drawVoltsButton(r, band) {
		right -= voltsButtonWidth + 2
	}
	at.X += 6 + l.Text(at, l.Fit(name, rowFont, right-at.X), rowFont, draw.Left, r.color)
	// A wire that its mode renames also shows its usual name, which the narration and the findings use.
	alias := draw.Font{Face: draw.Mono, Size: 9}
	isRenamedWire := name != r.name && r.Wires&(r.Wires-1) == 0
	if isRenamedWire && at.X+l.Measure(r.name, alias) < right-1 {
		l.Text(at, r.name, alias, draw.Left, draw.Muted)
	}
}

// drawTrail rings the followed byte on a row of bytes, and notes the one under the pointer.
func (w *Waves) drawTrail(r *Signal, lane draw.Rect) {
	if !r.bytes {
		return
	}
	if lane.Inset(-2).Contains(w.Pointer) {
		w.Under = &follow.ByteRef{Link: r.Owner, At: w.TimeAt(w.Pointer.X)}
	}
	for _, stop := range w.Trail {
		if _, start, end, ok := bus.Around(r.column, stop.At); ok && stop.Link == r.Owner {
			next, _ := r.column.After(end)
			w.list.Outline(w.spanBox(lane, start, end, cmp.Or(next.At, engine.Never)).Inset(-2), 4, 2, draw.DMA)
		}
	}
}

var rowFont = draw.Font{Face: draw.Mono, Size: 10.5}

func findingColor(f engine.Finding) draw.Color {
	switch f.Severity {
	case engine.Error:
		return draw.Interrupt
	case engine.Warning:
		return draw.Count
	default:
		return draw.Muted
	}
}
