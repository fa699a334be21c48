package plotter

import (
	"fmt"
	"math"
)

// unitsPerCM is the plotter units, of 25 µm, in a centimetre.
const unitsPerCM = 400

type point struct{ x, y float64 }

func (a point) plus(b point) point  { return point{a.x + b.x, a.y + b.y} }
func (a point) minus(b point) point { return point{a.x - b.x, a.y - b.y} }

// times rounds each product, so that no compiler may fuse it with a sum: OA puts the result on the wires.
func (a point) times(b point) point { return point{float64(a.x * b.x), float64(a.y * b.y)} }

func (a point) scaled(k float64) point { return a.times(point{k, k}) }

// turned is a rotated by the angle of the unit vector b.
func (a point) turned(b point) point {
	return a.scaled(b.x).plus(point{-a.y, a.x}.scaled(b.y))
}

func (a point) length() float64 {
	squares := a.times(a)
	return math.Sqrt(squares.x + squares.y)
}

func (a point) String() string {
	return fmt.Sprintf("%d,%d", int(math.Round(a.x)), int(math.Round(a.y)))
}

// heading is the unit vector at an angle, counterclockwise from the X axis.
func heading(degrees float64) point {
	sin, cos := math.Sincos(degrees * math.Pi / 180)
	return point{cos, sin}
}

// box is an upright rectangle, by its lower left and upper right corners.
type box struct{ low, high point }

func (b box) String() string { return b.low.String() + "," + b.high.String() }

// nearest is the point of the box that is nearest to p.
func (b box) nearest(p point) point {
	return point{max(b.low.x, min(p.x, b.high.x)), max(b.low.y, min(p.y, b.high.y))}
}

// clip returns the shares of the way at which a line enters and leaves the box. If it misses, enter exceeds leave.
func (b box) clip(from, to point) (enter, leave float64) {
	enter, leave = 0, 1
	for _, axis := range [...]struct{ from, by, low, high float64 }{
		{from.x, to.x - from.x, b.low.x, b.high.x},
		{from.y, to.y - from.y, b.low.y, b.high.y},
	} {
		switch {
		case axis.low > axis.high:
			return 1, 0
		case axis.by != 0:
			first, second := (axis.low-axis.from)/axis.by, (axis.high-axis.from)/axis.by
			enter, leave = max(enter, min(first, second)), min(leave, max(first, second))
		case axis.from < axis.low || axis.from > axis.high:
			return 1, 0
		}
	}
	return enter, leave
}
