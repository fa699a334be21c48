package draw

import (
	"strings"
	"unicode/utf8"
)

// Face is a typeface.
type Face uint8

// Typefaces.
const (
	Sans Face = iota
	Bold
	Mono
)

// MonoAdvance is the width of every letter of Mono at size 1.
const MonoAdvance = 0.6

// BaselineDrop is how far a text's baseline lies below its centre line, at size 1.
const BaselineDrop = 0.36

// Font is a typeface and its size.
type Font struct {
	Face Face
	Size float32
}

// Align is the part of a text that is put at the given point.
type Align float32

// Alignments.
const (
	Left   Align = 0
	Centre Align = 0.5
	Right  Align = 1
)

// Text writes one line, centred on p's height. It returns the line's width.
func (l *List) Text(p Point, text string, f Font, a Align, c Color) float32 {
	width := l.Measure(text, f)
	p.X -= width * float32(a)
	switch {
	case text == "":
	case f.Size*l.Scale < l.Legible:
		l.Box(Rc(p.X, p.Y-f.Size/5, width, f.Size/2.5), f.Size, c.Faded(0.3))
	default:
		f.Size *= l.Scale
		s := l.add(KindText, c)
		s.Points[0], s.Text, s.Font, s.Width = l.Point(p), text, f, width*l.Scale
	}
	return width
}

// Pill writes text on a rounded tag centred on p, large enough to be read, and returns the tag.
func (l *List) Pill(p Point, text string, f Font, fill Color) Rect {
	f = l.Readable(f)
	height := f.Size + 7
	r := Around(p, l.Measure(text, f)+height, height)
	l.Box(r.Inset(-2), height, Background)
	l.Box(r, height, fill)
	l.Text(p, text, f, Centre, Background)
	return r
}

// Readable returns f, enlarged if the transform would leave it too small to read.
func (l *List) Readable(f Font) Font {
	if f.Size*l.Scale < l.Legible {
		f.Size = min(1.4*l.Legible/l.Scale, 3.5*f.Size)
	}
	return f
}

// Measure returns the width of text, before the transform.
func (l *List) Measure(text string, f Font) float32 {
	if f.Face == Mono || l.Advance == nil {
		return MonoAdvance * f.Size * float32(utf8.RuneCountInString(text)) // Exact for Mono, and generous for the others.
	}
	var width float32
	for _, r := range text {
		width += l.Advance(f.Face, r)
	}
	return width * f.Size
}

// Fit shortens text to a width, ending it with an ellipsis.
func (l *List) Fit(text string, f Font, width float32) string {
	if l.Measure(text, f) <= width {
		return text
	}
	used := l.Measure("…", f)
	for i, r := range text {
		used += l.Measure(string(r), f)
		if used > width {
			return text[:i] + "…"
		}
	}
	return text
}

// Wrap breaks text into lines at its spaces. A word that is wider than the width has a line to itself.
func (l *List) Wrap(text string, f Font, width float32) (lines []string) {
	for word := range strings.FieldsSeq(text) {
		last := len(lines) - 1
		if last >= 0 && l.Measure(lines[last]+" "+word, f) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}
