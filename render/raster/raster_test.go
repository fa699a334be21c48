package raster_test

import (
	"image"
	"math"
	"testing"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/render/raster"
)

var whiteOnBlack = draw.Theme{draw.Ink: 0xFFFFFF}

func TestShapesCoverTheirAreas(t *testing.T) {
	centre, white := draw.Pt(30, 30), image.NewGray(image.Rect(0, 0, 1, 1))
	white.Pix[0] = 0xFF
	for name, c := range map[string]struct {
		draw func(*draw.List)
		area float64
	}{
		"a dot":              {func(l *draw.List) { l.Dot(centre, 20, draw.Ink) }, math.Pi * 400},
		"a ring":             {func(l *draw.List) { l.Ring(centre, 20, 5, draw.Ink) }, math.Pi * (400 - 225)},
		"a faded box":        {func(l *draw.List) { l.Box(draw.Rc(5, 5, 20, 10), 0, draw.Ink.Faded(0.5)) }, 100},
		"a row of four dots": {func(l *draw.List) { l.Dots(draw.Pt(5, 5), 40, 2, 10, draw.Ink) }, 4 * 2 * 2},
		"a slanting line":    {func(l *draw.List) { l.Line(draw.Pt(5, 5), draw.Pt(35, 45), 2, draw.Ink) }, 100},
		"a line off the top": {func(l *draw.List) { l.Line(draw.Pt(9, -500), draw.Pt(9, 10), 2, draw.Ink) }, 20},
		"a clipped dot":      {func(l *draw.List) { l.Clip(draw.Rc(30, 30, 99, 99)); l.Dot(centre, 20, draw.Ink) }, math.Pi * 100},
		"a clipped picture": {func(l *draw.List) {
			l.Clip(draw.Rc(0, 0, 15, 60))
			l.Image(draw.Rc(10, 10, 20, 20), &draw.Picture{Gray: white})
		}, 100},
	} {
		l := &draw.List{Transform: draw.Identity}
		c.draw(l)
		var area float64
		for i, value := range raster.Paint(l.Shapes, draw.Pt(60, 60), &whiteOnBlack, 2).Pix {
			if i%4 == 0 {
				area += float64(value) / 255 / 4
			}
		}
		if math.Abs(area/c.area-1) > 0.01 {
			t.Errorf("%s covers %.1f, want %.1f", name, area, c.area)
		}
	}
}

func TestTextFillsTheWidthThatItIsMeasuredAt(t *testing.T) {
	for _, face := range []draw.Face{draw.Sans, draw.Bold, draw.Mono} {
		l := &draw.List{Transform: draw.Identity, Advance: raster.Advance}
		width := l.Text(draw.Pt(10, 20), "Hold 2 µs × N", draw.Font{Face: face, Size: 20}, draw.Left, draw.Ink)
		picture := raster.Paint(l.Shapes, draw.Pt(200, 40), &whiteOnBlack, 1)
		var inked image.Rectangle
		for i := 0; i < len(picture.Pix); i += 4 {
			if picture.Pix[i] > 0 {
				x, y := i/4%200, i/4/200
				inked = inked.Union(image.Rect(x, y, x+1, y+1))
			}
		}
		if right := 10 + int(width); inked.Min.X < 10 || inked.Min.X > 13 || inked.Max.X < right-3 || inked.Max.X > right+1 {
			t.Errorf("face %d inks %v, but was measured from 10 to %d", face, inked, right)
		}
	}
}
