package plotter

import (
	"image"
	"math"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/kit/instrument"
	"github.com/strobe/strobe/parts/part"
)

const (
	marksColumn = "marks"
	sheetColumn = "sheet" // How many marks had been made when the present sheet was loaded.
	maxMarks    = 1 << 20
	faceMarks   = 6000 // Lines that a face draws in a frame. Past that it joins some.
)

// mark is a place that the pen went to, and whether it drew on the way.
type mark uint64

func newMark(to point, pen int, inked bool) mark {
	x, y := max(0, min(math.Round(to.x), paperWidth)), max(0, min(math.Round(to.y), paperHeight))
	return mark(uint64(x) | uint64(y)<<14 | uint64(pen)<<28 | part.Flag(inked)<<32)
}

func (m mark) pen() int    { return int(m >> 28 & 0xF) }
func (m mark) inked() bool { return m>>32 != 0 }

// on is the mark's place on a picture of the sheet.
func (m mark) on(r draw.Rect) draw.Point {
	return draw.Pt(r.X+r.W*float32(m&0x3FFF)/paperWidth, r.Bottom()-r.H*float32(m>>14&0x3FFF)/paperHeight)
}

// sheet is the record of the plot.
type sheet struct {
	scope        *engine.Scope
	marks, start *engine.Column
	last         mark
}

func newSheet(s *engine.Scope) *sheet {
	return &sheet{scope: s, marks: s.Column(marksColumn).Keep(), start: s.Column(sheetColumn).Keep()}
}

func (s *sheet) renew() { s.start.Set(s.scope.Now(), uint64(s.marks.Len())) }

func (s *sheet) add(m mark) {
	if s.marks.Len() == maxMarks {
		part.NotModelled(s.scope, "a plot of more than a million strokes", "")
		return
	}
	s.last = m
	s.marks.Add(s.scope.Now(), uint64(m))
}

// move records the part of a stroke that is on the paper.
func (s *sheet) move(from, to point, pen int, down bool) {
	enter, leave, d := 0.0, 1.0, to.minus(from)
	for _, axis := range [...]struct{ from, by, size float64 }{{from.x, d.x, paperWidth}, {from.y, d.y, paperHeight}} {
		if axis.by != 0 {
			a, b := -axis.from/axis.by, (axis.size-axis.from)/axis.by
			enter, leave = max(enter, min(a, b)), min(leave, max(a, b))
		} else if axis.from < 0 || axis.from > axis.size {
			down = false
		}
	}
	if !down || pen == 0 || enter > leave {
		s.add(newMark(to, pen, false))
		return
	}
	if start := newMark(from.plus(d.times(point{enter, enter})), pen, false); uint32(start) != uint32(s.last) {
		s.add(start)
	}
	s.add(newMark(from.plus(d.times(point{leave, leave})), pen, true))
}

// strokes calls line for the plot so far, as it lies on r, and returns the pen's last mark. It keeps to about
// budget calls by joining the strokes of one run.
func strokes(v *part.View, r draw.Rect, budget int, line func(a, b draw.Point, pen int)) (last mark) {
	marks := v.Column(marksColumn)
	first, end := int(v.Value(sheetColumn)), marks.Count(v.At)
	stride := (end-first)/budget + 1
	if first > 0 {
		last = mark(marks.Entry(first - 1).Value)
	}
	for i := first; i < end; i++ {
		m := mark(marks.Entry(i).Value)
		if m.inked() {
			if i%stride != 0 && i+1 < end && mark(marks.Entry(i+1).Value).inked() {
				continue
			}
			line(last.on(r), m.on(r), m.pen())
		}
		last = m
	}
	return last
}

// products is the plot, at five pixels to the millimetre.
func products(v *part.View) []part.Product {
	const unitsPerPixel = 8
	page := image.NewGray(image.Rect(0, 0, paperWidth/unitsPerPixel+2, paperHeight/unitsPerPixel+2))
	for i := range page.Pix {
		page.Pix[i] = 0xFF
	}
	strokes(v, draw.Rc(0, 0, paperWidth/unitsPerPixel, paperHeight/unitsPerPixel), maxMarks+1, func(a, b draw.Point, pen int) {
		steps, grey := int(a.Distance(b))+1, byte((pen-1)%4*40)
		for i := range steps + 1 {
			p := a.Toward(b, float32(i)/float32(steps))
			at := page.PixOffset(int(p.X), int(p.Y))
			page.Pix[at], page.Pix[at+1], page.Pix[at+page.Stride], page.Pix[at+page.Stride+1] = grey, grey, grey, grey
		}
	})
	return []part.Product{{Picture: page}}
}

var inks = [...]draw.Color{draw.Print, draw.Interrupt, draw.Host, draw.Peripheral, draw.DMA, draw.Count, draw.Metal, draw.Muted}

// drawFace is a flat bed: the sheet, the arm that carries the pen, and under them the buffer.
func drawFace(f *part.Face) {
	c := draw.Muted
	if int(f.Value(stateColumn)) == len(states)-1 {
		c = draw.Count
	}
	instrument.DrawInterface(f, f.State(stateColumn).Name, c)
	bed := draw.Rc(part.Margin, 53, f.Width(), 144)
	f.Box(bed, 3, draw.Well)
	paper := draw.Around(bed.Centre(), 136*paperWidth/paperHeight, 136)
	f.Box(paper, 1, draw.Paper)
	last := strokes(f.View, paper, faceMarks, func(a, b draw.Point, pen int) {
		if a == b {
			f.Dot(a, 0.5, inks[pen-1])
		} else {
			f.Line(a, b, 0.9, inks[pen-1])
		}
	})
	at := last.on(paper)
	f.Box(draw.Rc(at.X-2, bed.Y, 4, bed.H), 1, draw.Metal.Faded(0.45))
	f.Dot(at, 4, draw.Metal)
	if last.pen() > 0 {
		f.Dot(at, 2.5, inks[last.pen()-1])
	}
	bar := draw.Rc(part.Margin, 201, f.Width(), 3)
	f.Box(bar, 1.5, draw.Well)
	bar.W *= float32(f.Value(part.FIFOLevel)) / float32(f.Settings.Int("buffer"))
	f.Box(bar, 1.5, draw.Peripheral)
}
