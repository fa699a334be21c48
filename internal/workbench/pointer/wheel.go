package pointer

import (
	"math"

	"github.com/strobe/strobe/draw"
)

// Wheel zooms whatever is under the pointer. Sideways, or over the rows' names, it scrolls the waveforms.
func (ptr *Pointer) Wheel(p, by draw.Point) {
	const mostPixels, pixelsPerE = 300, 400 // The most that one event counts for, and how many zoom by a factor of e.
	factor := math.Exp(-float64(min(max(by.Y, -mostPixels), mostPixels)) / pixelsPerE)
	switch {
	case ptr.Inside.Covers(p):
		ptr.Inside.Scroll(by)
	case ptr.Camera.Area.Contains(p):
		ptr.Camera.ZoomAt(p, float32(math.Sqrt(factor)))
	case !ptr.Waves.Area.Contains(p):
	case p.X < ptr.Waves.Plot().X:
		ptr.Player.SlideWaves(0, by.Y)
	case math.Abs(float64(by.X)) > math.Abs(float64(by.Y)):
		ptr.Player.SlideWaves(by.X, 0)
	default:
		ptr.Waves.ZoomAbout(ptr.Waves.TimeAt(p.X), factor*factor)
	}
}

// Pinch zooms and pans whatever is between two fingers.
func (ptr *Pointer) Pinch(p, by draw.Point, factor float64) {
	switch {
	case ptr.Waves.Area.Contains(p):
		ptr.Waves.ZoomAbout(ptr.Waves.TimeAt(p.X), factor)
		ptr.Player.SlideWaves(-by.X, -by.Y)
	case ptr.Inside.Part() != nil:
		ptr.Inside.ZoomAt(p, float32(factor))
		ptr.Inside.Scroll(by.Times(-1))
	default:
		ptr.Camera.ZoomAt(p, float32(factor))
		ptr.Camera.Pan(by)
	}
}
