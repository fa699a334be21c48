package plotter

import (
	"math"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/part"
)

const (
	marksColumn = "marks"
	sheetColumn = "sheet" // How many marks had been made when the present sheet was loaded.
	paperColumn = "paper" // An index into papers.
	maxMarks    = 1 << 20
)

// mark is a place that the pen went to, and whether it drew on the way.
type mark uint64

const (
	placeMask mark = 1<<32 - 1 // X in the low 16 bits, then Y.
	penShift       = 32
	inkedBit  mark = 1 << 36
)

func newMark(to point, pen int) mark {
	to = box{high: papers[paperB].size}.nearest(to)
	return mark(math.Round(to.x)) | mark(math.Round(to.y))<<16 | mark(pen)<<penShift
}

func (m mark) pen() int    { return int(m >> penShift & 0xF) }
func (m mark) inked() bool { return m&inkedBit != 0 }

// on is the mark's place on a picture r of a sheet of the given size.
func (m mark) on(r draw.Rect, size draw.Point) draw.Point {
	x, y := min(float32(uint16(m)), size.X), min(float32(uint16(m>>16)), size.Y)
	return draw.Pt(r.X+r.W*x/size.X, r.Bottom()-r.H*y/size.Y)
}

// sheet is the record of the plot.
type sheet struct {
	scope               *engine.Scope
	marks, start, paper *engine.Column
	last                mark
}

func newSheet(s *engine.Scope) *sheet {
	return &sheet{scope: s, marks: s.Column(marksColumn).Keep(), start: s.Column(sheetColumn).Keep(), paper: s.Column(paperColumn).Keep()}
}

func (s *sheet) renew() { s.start.Set(s.scope.Now(), uint64(s.marks.Len())) }

func (s *sheet) resize(paper int) { s.paper.Set(s.scope.Now(), uint64(paper)) }

func (s *sheet) full() bool { return s.marks.Len() == maxMarks }

func (s *sheet) add(m mark) {
	if s.full() {
		return
	}
	s.last = m
	s.marks.Add(s.scope.Now(), uint64(m))
	if s.full() {
		part.NotModelled(s.scope, "a plot of more than a million strokes", "")
	}
}

// travel records a move that leaves no ink.
func (s *sheet) travel(to point, pen int) { s.add(newMark(to, pen)) }

// draw records a line.
func (s *sheet) draw(from, to point, pen int) {
	if start := newMark(from, pen); start&placeMask != s.last&placeMask {
		s.add(start)
	}
	s.add(newMark(to, pen) | inkedBit)
}

// paperSize is the size of the sheet, in plotter units.
func paperSize(v *part.View) draw.Point {
	size := papers[v.Value(paperColumn)].size
	return draw.Pt(float32(size.x), float32(size.y))
}

// strokes calls line for the plot so far, as it lies on r, and returns the pen's last mark. It keeps to about
// budget calls by joining strokes of one run that are shorter than a unit of r.
func strokes(v *part.View, r draw.Rect, budget int, line func(a, b draw.Point, pen int)) (last mark) {
	marks, size := v.Column(marksColumn), paperSize(v)
	first, end := int(v.Value(sheetColumn)), marks.Count(v.At)
	stride := (end-first)/budget + 1
	if first > 0 {
		last = mark(marks.Entry(first - 1).Value)
	}
	for i := first; i < end; i++ {
		m := mark(marks.Entry(i).Value)
		if m.inked() {
			runGoesOn := i+1 < end && mark(marks.Entry(i+1).Value).inked()
			if i%stride != 0 && runGoesOn && last.on(r, size).Distance(m.on(r, size)) < 1 {
				continue
			}
			line(last.on(r, size), m.on(r, size), m.pen())
		}
		last = m
	}
	return last
}
