package render

import (
	"strconv"
	"strings"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
)

// This file draws what marks time across the waveforms: the ruler, the cursors, the playhead and the findings.

// Cursor is a time that has been marked for measuring.
type Cursor struct {
	At  engine.Time
	Set bool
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

// drawMark draws a line across the rows, with a head just under the ruler's labels.
func (w *Waves) drawMark(t engine.Time, c draw.Color, top float32) {
	if x := w.x(t); x >= w.Plot().X && x <= w.Plot().Right()+1 {
		w.list.Line(draw.Pt(x, top), draw.Pt(x, w.Area.Bottom()), 1.4, c)
		w.list.Quad(draw.Pt(x-5, top-5), draw.Pt(x+5, top-5), draw.Pt(x, top+2), draw.Pt(x, top+2), c)
	}
}

// roundTime returns the first of 1, 2, 5, 10, 20 and so on that is at least t.
func roundTime(t engine.Time) engine.Time {
	for decade := engine.Time(1); ; decade *= 10 {
		for _, digit := range []engine.Time{1, 2, 5} {
			if digit*decade >= t {
				return digit * decade
			}
		}
	}
}

// coversFlag reports whether r overlaps the handle of a cursor.
func (w *Waves) coversFlag(r draw.Rect) bool {
	for i := range w.Cursors {
		if flag, ok := w.Flag(i); ok && flag.Overlaps(r) {
			return true
		}
	}
	return false
}

func (w *Waves) drawRuler() {
	const leastGap = 104 // Pixels, which the longest label fits in.
	tick := roundTime(leastGap * w.step)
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
		if room.Right() < w.Area.Right() && !w.coversFlag(room) {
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
