package draw

import "math"

// Point is a place.
type Point struct {
	X float32 `json:"x"`
	Y float32 `json:"y"`
}

// Pt makes a point.
func Pt(x, y float32) Point { return Point{x, y} }

// Add moves p by q.
func (p Point) Add(q Point) Point { return Point{p.X + q.X, p.Y + q.Y} }

// Sub is the way from q to p.
func (p Point) Sub(q Point) Point { return Point{p.X - q.X, p.Y - q.Y} }

// Times scales p about the origin.
func (p Point) Times(k float32) Point { return Point{p.X * k, p.Y * k} }

// Toward is the point that lies the fraction k of the way from p to q.
func (p Point) Toward(q Point, k float32) Point { return p.Add(q.Sub(p).Times(k)) }

// Distance is how far p is from q.
func (p Point) Distance(q Point) float32 {
	return float32(math.Hypot(float64(p.X-q.X), float64(p.Y-q.Y)))
}

// Rect is an upright rectangle.
type Rect struct {
	X float32 `json:"x"`
	Y float32 `json:"y"`
	W float32 `json:"width"`
	H float32 `json:"height"`
}

// Rc makes a rectangle.
func Rc(x, y, w, h float32) Rect { return Rect{x, y, w, h} }

// Around makes a rectangle centred on p.
func Around(p Point, w, h float32) Rect { return Rect{p.X - w/2, p.Y - h/2, w, h} }

// Corner is the top left corner.
func (r Rect) Corner() Point { return Point{r.X, r.Y} }

// Centre is the middle.
func (r Rect) Centre() Point { return Point{r.X + r.W/2, r.Y + r.H/2} }

// Right is the right edge.
func (r Rect) Right() float32 { return r.X + r.W }

// Bottom is the bottom edge.
func (r Rect) Bottom() float32 { return r.Y + r.H }

// Inset moves every edge inward by d.
func (r Rect) Inset(d float32) Rect { return Rect{r.X + d, r.Y + d, r.W - 2*d, r.H - 2*d} }

// Contains reports whether p is within r.
func (r Rect) Contains(p Point) bool {
	return p.X >= r.X && p.X < r.Right() && p.Y >= r.Y && p.Y < r.Bottom()
}

// Overlaps reports whether the rectangles share any area.
func (r Rect) Overlaps(o Rect) bool {
	return r.X < o.Right() && o.X < r.Right() && r.Y < o.Bottom() && o.Y < r.Bottom()
}

// Union returns the least rectangle that holds both. If r is the zero Rect, that is o, so a union can start from nothing.
func (r Rect) Union(o Rect) Rect {
	if r == (Rect{}) {
		return o
	}
	x, y := min(r.X, o.X), min(r.Y, o.Y)
	return Rect{x, y, max(r.Right(), o.Right()) - x, max(r.Bottom(), o.Bottom()) - y}
}

// Transform scales, then moves.
type Transform struct {
	Offset Point   `json:"offset"`
	Scale  float32 `json:"scale"`
}

// Identity changes nothing.
var Identity = Transform{Scale: 1}

// Point transforms p.
func (t Transform) Point(p Point) Point { return p.Times(t.Scale).Add(t.Offset) }

// Back is the point that transforms to p.
func (t Transform) Back(p Point) Point { return p.Sub(t.Offset).Times(1 / t.Scale) }

// Rect transforms r.
func (t Transform) Rect(r Rect) Rect {
	p := t.Point(r.Corner())
	return Rect{p.X, p.Y, r.W * t.Scale, r.H * t.Scale}
}

// At is t with its origin moved to p.
func (t Transform) At(p Point) Transform { return Transform{t.Point(p), t.Scale} }
