package render

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/strobe/strobe/internal/bench"
	"github.com/strobe/strobe/internal/bus/ieee1284"
	"github.com/strobe/strobe/internal/engine"
	"github.com/strobe/strobe/internal/explain"
	"github.com/strobe/strobe/internal/render/draw"
)

// Measures of the waveforms.
const (
	Gutter      = 124 // For the rows' names.
	RulerHeight = 24
	rowHeight   = 21
	rightMargin = 12
)

// Waves is the picture of a stretch of a run.
type Waves struct {
	Moment
	Bench      *bench.Bench
	Area       draw.Rect
	From, Span engine.Time
	Scroll     float32

	list    *draw.List
	from    engine.Time // From, on a whole step, so that edges do not shimmer as it moves.
	step    engine.Time // Of one pixel.
	samples map[*engine.Column]*samples
	pool    []*samples
}

// samples is a column summed up for each pixel.
type samples struct {
	start  uint64
	pixels []engine.Summary
}

// Plot is the area in which time runs.
func (w *Waves) Plot() draw.Rect {
	return draw.Rc(w.Area.X+Gutter, w.Area.Y, max(w.Area.W-Gutter-rightMargin, 1), w.Area.H)
}

// TimeAt is the time at an x.
func (w *Waves) TimeAt(x float32) engine.Time {
	return w.From + engine.Time(float64(x-w.Plot().X)/float64(w.Plot().W)*float64(w.Span))
}

// Height is that of all the rows.
func (w *Waves) Height() (height float32) {
	for _, r := range w.rows() {
		height += r.height
	}
	return height
}

func (w *Waves) x(t engine.Time) float32 {
	const farOff = 1 << 14 // Beyond any screen, and small enough for float32 to stay exact.
	return w.Plot().X + float32(min(max(float64(t-w.from)/float64(w.step), -farOff), farOff))
}

func (w *Waves) until() engine.Time { return w.from + w.step*engine.Time(w.Plot().W) }

// width is the pixels of the plot that the run has reached.
func (w *Waves) width() int { return int(max(min(w.x(w.Run.Sim.Now())-w.Plot().X, w.Plot().W), 0)) }

// sample reads a column once a frame, however many rows show it.
func (w *Waves) sample(c *engine.Column) *samples {
	if s, ok := w.samples[c]; ok {
		return s
	}
	if len(w.pool) == len(w.samples) {
		w.pool = append(w.pool, &samples{})
	}
	s := w.pool[len(w.samples)]
	s.pixels = append(s.pixels[:0], make([]engine.Summary, w.width())...)
	s.start = c.Sample(w.from, w.step, s.pixels)
	w.samples[c] = s
	return s
}

// Draw paints the waveforms.
func (w *Waves) Draw(l *draw.List) {
	plot := w.Plot()
	w.list, w.samples = l, map[*engine.Column]*samples{}
	w.step = max(w.Span/engine.Time(plot.W), 1)
	w.from = w.From - w.From%w.step
	l.Clip(w.Area)
	l.Box(w.Area, 0, draw.Well)
	rows := w.rows()
	if len(rows) == 0 {
		l.Text(w.Area.Centre(), "The wires of each link will show here.", draw.Font{Size: 13}, draw.Centre, draw.Muted)
		return
	}
	w.drawRuler()

	body := draw.Rc(w.Area.X, w.Area.Y+RulerHeight, w.Area.W, w.Area.H-RulerHeight)
	for pass, clip := range []draw.Rect{body, draw.Rc(plot.X, body.Y, plot.W, body.H)} {
		l.Clip(clip)
		y := body.Y - w.Scroll
		for _, r := range rows {
			lane := draw.Rc(plot.X, y+4, plot.W, r.height-8)
			switch y += r.height; {
			case !lane.Overlaps(body):
			case pass == 0 && lane.Centre().Y-6 > body.Y && lane.Centre().Y+6 < body.Bottom():
				l.Text(draw.Pt(w.Area.X+14, lane.Centre().Y), l.Fit(r.name, rowFont, Gutter-20), rowFont, draw.Left, r.color)
			case pass == 1:
				r.draw(lane)
			}
		}
	}
	l.Clip(w.Area)
	if height := w.Height(); height > body.H {
		l.Box(draw.Rc(w.Area.Right()-7, body.Y+body.H*w.Scroll/height, 4, body.H*body.H/height-4), 2, draw.Metal)
	}
	for _, f := range w.Run.Sim.Journal.Findings {
		w.drawMark(f.At, findingColor(f).Faded(0.8), body.Y)
	}
	w.drawMark(w.At, draw.Ink, body.Y)
}

var rowFont = draw.Font{Face: draw.Mono, Size: 10.5}

func findingColor(f engine.Finding) draw.Color {
	return map[engine.Severity]draw.Color{engine.Error: draw.Interrupt, engine.Warning: draw.Count, engine.Note: draw.Muted}[f.Severity]
}

// drawMark is a line across the rows, with a head just under the ruler's labels.
func (w *Waves) drawMark(t engine.Time, c draw.Color, top float32) {
	if x := w.x(t); x >= w.Plot().X && x <= w.Plot().Right()+1 {
		w.list.Line(draw.Pt(x, top), draw.Pt(x, w.Area.Bottom()), 1.4, c)
		w.list.Quad(draw.Pt(x-5, top-5), draw.Pt(x+5, top-5), draw.Pt(x, top+2), draw.Pt(x, top+2), c)
	}
}

func (w *Waves) drawRuler() {
	const leastGap = 130 // Pixels, which the longest label fits in.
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
		if label := Decimal(t, unit, digits) + " " + name; x+5+w.list.Measure(label, smallMono) < w.Area.Right() {
			w.list.Text(draw.Pt(x+5, w.Area.Y+11), label, smallMono, draw.Left, draw.Muted)
		}
	}
}

// Decimal writes t in a unit with so many decimals, spaced in threes: "5.412 380".
func Decimal(t, unit engine.Time, digits int) string {
	var out strings.Builder
	fmt.Fprint(&out, int64(t/unit))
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

var phaseColors = map[ieee1284.Phase]draw.Color{
	ieee1284.Compatibility: draw.Muted, ieee1284.Negotiation: draw.Host, ieee1284.Termination: draw.Host, ieee1284.ECPRecovery: draw.Count,
	ieee1284.Daisy:      draw.Host,
	ieee1284.ECPForward: draw.Peripheral, ieee1284.EPP: draw.Peripheral,
	ieee1284.ECPReverse: draw.DMA, ieee1284.NibbleMode: draw.DMA, ieee1284.ByteMode: draw.DMA,
}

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
	pixels := make([]engine.Summary, int(r.W))
	for _, link := range w.Bench.Links {
		edges, c := explain.Edges(w.Run, link.Name), w.Run.Cables[link.Name]
		if edges == nil {
			continue
		}
		edges.Sample(0, step, pixels)
		runs(len(pixels), func(i int) bool { return pixels[i].Count > 0 }, func(from, to int, busy bool) {
			color := draw.Peripheral
			if c != nil {
				color = cmp.Or(phaseColors[ieee1284.Phase(c.Decoder.Phases.At(step*engine.Time(from+to+1)/2))], draw.Muted)
			}
			if busy {
				l.Box(draw.Rc(r.X+float32(from), r.Y+1, float32(to-from), r.H-2), 1, color.Faded(0.8))
			}
		})
	}
	for _, f := range w.Run.Sim.Journal.Findings {
		l.Dot(draw.Pt(x(f.At), r.Centre().Y), 3.5, findingColor(f))
	}
	l.Box(draw.Rc(x(w.From), r.Y-2, x(w.From+w.Span)-x(w.From), r.H+4), 2, draw.Ink.Faded(0.13))
	l.Outline(draw.Around(draw.Pt(x(w.At), r.Centre().Y), 7, r.H+12), 3, 1.4, draw.Ink)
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
