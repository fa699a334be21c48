// Package draw is the display list: what to paint, in the order to paint it, with no painter in mind. It imports
// nothing of Strobe's, so that parts can draw themselves. Units are CSS pixels.
package draw

import (
	"image"
	"math"
)

// Kind says which fields of a [Shape] matter.
type Kind uint8

// Kinds of shape.
const (
	KindBox   Kind = iota // Rect with Radius; an outline if Width is set.
	KindLine              // From Points[0] to Points[1], Width wide.
	KindQuad              // The convex Points, filled.
	KindText              // Text in Font. Points[0] is the left end of its centre line.
	KindImage             // Picture, stretched over Rect.
	KindClip              // Later shapes show only within Rect.
	KindDots              // A row of square dots that fills Rect, each as large as Rect is high, Width apart.
)

// Shape is one thing to paint.
type Shape struct {
	Kind          Kind
	Color         Color
	Rect          Rect
	Points        [4]Point
	Radius, Width float32
	Text          string
	Font          Font
	Picture       *Picture
}

// Boxes yields each dot of a row of dots as a box, for a painter that has no quicker way.
func (s *Shape) Boxes(yield func(*Shape) bool) {
	for i := float32(0); i*s.Width < s.Rect.W; i++ {
		dot := Shape{Color: s.Color, Rect: Rc(s.Rect.X+i*s.Width, s.Rect.Y, s.Rect.H, s.Rect.H)}
		if !yield(&dot) {
			return
		}
	}
}

// Picture is a grey image. Whoever changes its pixels adds one to Version.
type Picture struct {
	*image.Gray
	Version int
}

// List collects shapes. It moves and scales them by the present [Transform] as they are added.
type List struct {
	Shapes []Shape
	// Advance is the width of a letter at size 1, if the painter knows it.
	Advance func(Face, rune) float32
	// Legible is the least size at which text is written. Smaller text is only hinted at, by a bar.
	Legible float32
	Transform
}

// Reset empties the list for the next frame.
func (l *List) Reset() { l.Shapes, l.Transform = l.Shapes[:0], Identity }

// add returns a new shape to fill in, which spares a copy of each of a frame's thousands.
func (l *List) add(kind Kind, c Color) *Shape {
	l.Shapes = append(l.Shapes, Shape{})
	s := &l.Shapes[len(l.Shapes)-1]
	s.Kind, s.Color = kind, c
	return s
}

// Clip confines later shapes to r.
func (l *List) Clip(r Rect) { l.Shapes = append(l.Shapes, Shape{Kind: KindClip, Rect: l.Rect(r)}) }

// Box fills a rectangle with rounded corners.
func (l *List) Box(r Rect, radius float32, c Color) { l.Outline(r, radius, 0, c) }

// Outline strokes the inside edge of a rectangle with rounded corners.
func (l *List) Outline(r Rect, radius, width float32, c Color) {
	s := l.add(KindBox, c)
	s.Rect, s.Radius, s.Width = l.Rect(r), radius*l.Scale, width*l.Scale
}

// Panel draws a box with a thin outline.
func (l *List) Panel(r Rect, radius float32, fill, edge Color) {
	l.Box(r, radius, fill)
	l.Outline(r, radius, 1, edge)
}

// Dot fills a circle.
func (l *List) Dot(p Point, radius float32, c Color) { l.Box(Around(p, 2*radius, 2*radius), radius, c) }

// Ring strokes a circle.
func (l *List) Ring(p Point, radius, width float32, c Color) {
	l.Outline(Around(p, 2*radius, 2*radius), radius, width, c)
}

// Line strokes a straight line.
func (l *List) Line(a, b Point, width float32, c Color) {
	s := l.add(KindLine, c)
	s.Points[0], s.Points[1], s.Width = l.Point(a), l.Point(b), width*l.Scale
}

// Dashes strokes a broken line.
func (l *List) Dashes(a, b Point, width, dash float32, c Color) {
	const maxDashLengths = 400 // A longer line gets longer dashes, which bounds the shapes at a close zoom.
	const gap = 0.75           // As a share of a dash.
	length := a.Distance(b)
	dash = max(dash, length/maxDashLengths)
	for at := float32(0); at < length; at += (1 + gap) * dash {
		l.Line(a.Toward(b, at/length), a.Toward(b, min(at+dash, length)/length), width, c)
	}
}

// Dots draws a row of square dots, pitch apart. The first has its top left corner at start, and the last begins within
// length of it.
func (l *List) Dots(start Point, length, size, pitch float32, c Color) {
	if length <= 0 {
		return
	}
	gaps := float32(math.Ceil(float64(length/pitch))) - 1
	s := l.add(KindDots, c)
	s.Rect, s.Width = l.Rect(Rc(start.X, start.Y, gaps*pitch+size, size)), pitch*l.Scale
}

// Quad fills a convex figure of four corners.
func (l *List) Quad(a, b, c, d Point, color Color) {
	l.Shapes = append(l.Shapes, Shape{Kind: KindQuad, Color: color, Points: [4]Point{l.Point(a), l.Point(b), l.Point(c), l.Point(d)}})
}

// Image stretches a picture over r.
func (l *List) Image(r Rect, p *Picture) {
	l.Shapes = append(l.Shapes, Shape{Kind: KindImage, Rect: l.Rect(r), Picture: p})
}
