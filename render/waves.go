package render

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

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
	rightMargin = 12
)

// Cursor is a time that has been marked for measuring.
type Cursor struct {
	At  engine.Time
	Set bool
}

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
	Still      bool // The picture is a figure, with no playhead.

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
	return slices.IndexFunc(w.Rows, func(r *Signal) bool { y -= r.height; return y < 0 })
}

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

func (w *Waves) until() engine.Time { return w.from + w.step*engine.Time(w.plot.W) }

// width returns the pixels of the plot that the run has reached.
func (w *Waves) width() int { return int(max(min(w.x(w.Run.Sim.Now())-w.plot.X, w.plot.W), 0)) }

// samples is a column's summary for each pixel of the plot.
type samples struct {
	column *engine.Column
	pixels []engine.Summary
}

// sample reads a column once a frame, however many rows show it.
func (w *Waves) sample(c *engine.Column) []engine.Summary {
	for _, s := range w.samples {
		if s.column == c {
			return s.pixels
		}
	}
	n, width := len(w.samples), w.width()
	w.samples = slices.Grow(w.samples, 1)[:n+1]
	pixels := slices.Grow(w.samples[n].pixels[:0], width)[:width]
	c.Sample(w.from, w.step, pixels)
	w.samples[n] = samples{c, pixels}
	return pixels
}

// forgetSamples lets go of the columns, which would keep their run in memory.
func (w *Waves) forgetSamples() {
	for i := range w.samples {
		w.samples[i].column = nil
	}
	w.samples = w.samples[:0]
}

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
	for pass, clip := range []draw.Rect{body, draw.Rc(plot.X, body.Y, plot.W, body.H)} {
		l.Clip(clip)
		y := body.Y - w.Scroll
		for _, r := range w.Rows {
			lane := draw.Rc(plot.X, y+4, plot.W, r.height-8)
			y += r.height
			switch {
			case lane.Centre().Y-6 < body.Y || lane.Centre().Y+6 > body.Bottom(): // Half a row's words are no use.
			case pass == 0:
				w.drawName(r, lane)
			case r.draw != nil:
				r.draw(w, lane)
				w.drawTrail(r, lane)
			}
		}
	}
	w.drawDropped(body)
	l.Clip(w.Area)
	if height := w.Top(len(w.Rows)); height > body.H {
		l.Box(draw.Rc(w.Area.Right()-7, body.Y+body.H*w.Scroll/height, 4, body.H*body.H/height-4), 2, draw.Metal)
	}
	for _, f := range w.Run.Sim.Journal.Findings {
		w.drawMark(f.At, findingColor(f).Faded(0.8), body.Y)
	}
	w.drawCursors(body.Y)
	if !w.Still {
		w.drawMark(w.At, draw.Ink, body.Y)
	}
}

func (w *Waves) drawName(r *Signal, lane draw.Rect) {
	l, band, at := w.list, draw.Rc(w.Area.X, lane.Y-4, w.Area.W, r.height), draw.Pt(w.Area.X+12, lane.Centre().Y)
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
	// Beside its mode's name for it goes the one that the narration and the findings use.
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

// drawCursors marks each cursor on the ruler, and shades the time between them.
func (w *Waves) drawCursors(top float32) {
	l, plot := w.list, w.Plot()
	if a, b := w.Cursors[0], w.Cursors[1]; a.Set && b.Set {
		left, right := max(w.x(min(a.At, b.At)), plot.X), min(w.x(max(a.At, b.At)), plot.Right())
		l.Box(draw.Rc(left, top, right-left, w.Area.Bottom()-top), 0, draw.Count.Faded(0.08))
		l.Text(draw.Pt(w.Area.X+12, w.Area.Y+12), l.Fit(max(b.At-a.At, a.At-b.At).String(), rowFont, w.gutter()-28), rowFont, draw.Left, draw.Count)
	}
	for i := range w.Cursors {
		if flag, ok := w.Flag(i); ok {
			x := w.x(w.Cursors[i].At)
			l.Dashes(draw.Pt(x, top-4), draw.Pt(x, w.Area.Bottom()), 1.3, 4, draw.Count)
			l.Box(flag, 3, draw.Count)
			l.Text(flag.Centre(), "AB"[i:i+1], draw.Font{Face: draw.Bold, Size: 10.5}, draw.Centre, draw.Background)
		}
	}
}

// Flag returns the handle of a cursor, if it is in view. The two point away from each other, so that neither hides one.
func (w *Waves) Flag(i int) (draw.Rect, bool) {
	c, other, x := w.Cursors[i], w.Cursors[1-i], w.x(w.Cursors[i].At)
	flag := draw.Rc(x, w.Area.Y+4, 15, 16)
	comesFirst := c.At < other.At || c.At == other.At && i == 0
	if other.Set && comesFirst {
		flag.X -= flag.W
	}
	return flag, c.Set && x >= w.Plot().X && x <= w.Plot().Right()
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

// drawMark is a line across the rows, with a head just under the ruler's labels.
func (w *Waves) drawMark(t engine.Time, c draw.Color, top float32) {
	if x := w.x(t); x >= w.Plot().X && x <= w.Plot().Right()+1 {
		w.list.Line(draw.Pt(x, top), draw.Pt(x, w.Area.Bottom()), 1.4, c)
		w.list.Quad(draw.Pt(x-5, top-5), draw.Pt(x+5, top-5), draw.Pt(x, top+2), draw.Pt(x, top+2), c)
	}
}

func (w *Waves) drawRuler() {
	const leastGap = 104 // Pixels, which the longest label fits in.
	tick := engine.Time(1)
	for i := 0; tick < leastGap*w.step; i++ {
		tick = tick * []engine.Time{4, 5, 4}[i%3] / 2 // 1, 2, 5, 10.
	}
	unit, name := w.until().Unit()
	digits := 0
	for place := unit; place > tick; place /= 10 {
		digits++
	}
	for t := (w.from + tick - 1) / tick * tick; t <= w.until(); t += tick {
		x := w.x(t)
		w.list.Line(draw.Pt(x, w.Area.Y+6), draw.Pt(x, w.Area.Bottom()), 1, draw.Edge.Faded(0.6))
		label := Decimal(t, unit, digits) + " " + name
		room := draw.Rc(x+5, w.Area.Y+4, w.list.Measure(label, smallMono), 14)
		covered := func(i int) bool { flag, ok := w.Flag(i); return ok && flag.Overlaps(room) }
		if room.Right() < w.Area.Right() && !covered(0) && !covered(1) {
			w.list.Text(draw.Pt(x+5, w.Area.Y+11), label, smallMono, draw.Left, draw.Muted)
		}
	}
}

// Decimal writes t in a unit with so many decimals, spaced in threes: "5.412 380".
func Decimal(t, unit engine.Time, digits int) string {
	var out strings.Builder
	out.WriteString(strconv.FormatInt(int64(t/unit), 10))
	for i := 0; i < digits && unit > 1; i++ {
		if i == 0 {
			out.WriteByte('.')
		} else if i%3 == 0 {
			out.WriteByte(' ')
		}
		unit /= 10
		out.WriteByte('0' + byte(t/unit%10))
	}
	return out.String()
}

// runs splits 0 to n into stretches over which key stays the same.
func runs[K comparable](n int, key func(i int) K, each func(from, to int, k K)) {
	for from := 0; from < n; {
		k, to := key(from), from+1
		for to < n && key(to) == k {
			to++
		}
		each(from, to, k)
		from = to
	}
}
