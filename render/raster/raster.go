// Package raster paints a display list into an image, with no browser and no graphics card. It carries the page's
// fonts, so the WebAssembly module must not import it.
package raster

import (
	"image"
	"math"

	pixels "golang.org/x/image/draw"
	"golang.org/x/image/vector"

	"github.com/strobe/strobe/draw"
)

type painter struct {
	image *image.RGBA
	scale float32
	clip  image.Rectangle
	ink   *image.Uniform

	// An outline is traced within window, which is no larger than it needs to be.
	outline vector.Rasterizer
	window  image.Rectangle
}

// Paint returns a picture of the given size, with scale pixels to each of its units.
func Paint(shapes []draw.Shape, size draw.Point, theme *draw.Theme, scale float32) *image.RGBA {
	p := &painter{scale: scale}
	p.clip = whole(p.snap(draw.Rc(0, 0, size.X, size.Y)))
	p.image = image.NewRGBA(p.clip)
	pixels.Draw(p.image, p.clip, image.NewUniform(theme.Resolve(draw.Background)), image.Point{}, pixels.Src)
	for i := range shapes {
		s := &shapes[i]
		p.ink = image.NewUniform(theme.Resolve(s.Color))
		switch s.Kind {
		case draw.KindBox:
			p.box(s)
		case draw.KindDots:
			for dot := range s.Boxes {
				p.box(dot)
			}
		case draw.KindLine:
			p.line(s.Points[0].Times(scale), s.Points[1].Times(scale), s.Width*scale)
		case draw.KindQuad:
			p.polygon(s.Points[0].Times(scale), s.Points[1].Times(scale), s.Points[2].Times(scale), s.Points[3].Times(scale))
		case draw.KindText:
			p.text(s)
		case draw.KindImage:
			p.picture(s)
		case draw.KindClip:
			p.clip = whole(p.snap(s.Rect)).Intersect(p.image.Rect)
		}
	}
	return p.image
}

func round(v float32) float32 { return float32(math.Floor(float64(v) + 0.5)) }

// snap scales a rectangle and puts its edges on pixels, which keeps them sharp.
func (p *painter) snap(r draw.Rect) draw.Rect {
	x, y := round(r.X*p.scale), round(r.Y*p.scale)
	return draw.Rc(x, y, max(round(r.Right()*p.scale)-x, 1), max(round(r.Bottom()*p.scale)-y, 1))
}

func whole(r draw.Rect) image.Rectangle {
	return image.Rect(int(r.X), int(r.Y), int(r.Right()), int(r.Bottom()))
}

// fill paints the outline that trace makes within bounds.
func (p *painter) fill(bounds draw.Rect, trace func()) {
	p.window = whole(bounds.Inset(-2)).Intersect(p.clip)
	if p.window.Empty() {
		return
	}
	p.outline.Reset(p.window.Dx(), p.window.Dy())
	trace()
	p.outline.Draw(p.image, p.window, p.ink, image.Point{})
}

func (p *painter) local(at draw.Point) (x, y float32) {
	return at.X - float32(p.window.Min.X), at.Y - float32(p.window.Min.Y)
}

func (p *painter) box(s *draw.Shape) {
	if s.Rect.W <= 0 || s.Rect.H <= 0 {
		return
	}
	r, radius, stroke := p.snap(s.Rect), s.Radius*p.scale, max(round(s.Width*p.scale), 1)
	p.fill(r, func() {
		p.rounded(r, radius, 1)
		if hole := r.Inset(stroke); s.Width > 0 && hole.W > 0 && hole.H > 0 {
			p.rounded(hole, max(radius-stroke, 0), -1)
		}
	})
}

// rounded traces a box clockwise, or with a turn of -1 the other way, which cuts it out.
func (p *painter) rounded(r draw.Rect, radius, turn float32) {
	const chords = 12 // For each corner.
	radius = min(radius, r.W/2, r.H/2)
	for corner, side := range []draw.Point{{X: 1, Y: 1}, {X: -1, Y: 1}, {X: -1, Y: -1}, {X: 1, Y: -1}} {
		for i := range chords + 1 {
			sin, cos := math.Sincos(math.Pi / 2 * (float64(corner) + float64(i)/chords))
			at := r.Centre().Add(draw.Pt(side.X*(r.W/2-radius)+radius*float32(cos), turn*(side.Y*(r.H/2-radius)+radius*float32(sin))))
			if corner+i == 0 {
				p.outline.MoveTo(p.local(at))
			}
			p.outline.LineTo(p.local(at))
		}
	}
	p.outline.ClosePath()
}

// line takes pixels. An upright or level one is put on whole ones.
func (p *painter) line(a, b draw.Point, width float32) {
	length, thick := a.Distance(b), max(round(width), 1)
	var r draw.Rect
	switch {
	case length == 0:
	case a.Y == b.Y:
		r = draw.Rc(round(min(a.X, b.X)), round(a.Y-thick/2), max(round(length), 1), thick)
	case a.X == b.X:
		r = draw.Rc(round(a.X-thick/2), round(min(a.Y, b.Y)), thick, max(round(length), 1))
	default:
		aside := draw.Pt(a.Y-b.Y, b.X-a.X).Times(width / 2 / length)
		p.polygon(a.Add(aside), b.Add(aside), b.Sub(aside), a.Sub(aside))
	}
	pixels.Draw(p.image, whole(r).Intersect(p.clip), p.ink, image.Point{}, pixels.Over)
}

func (p *painter) polygon(corners ...draw.Point) {
	var bounds draw.Rect
	for _, c := range corners {
		bounds = bounds.Union(draw.Around(c, 1, 1))
	}
	p.fill(bounds, func() {
		p.outline.MoveTo(p.local(corners[0]))
		for _, c := range corners[1:] {
			p.outline.LineTo(p.local(c))
		}
		p.outline.ClosePath()
	})
}

func (p *painter) picture(s *draw.Shape) {
	to, scaler := whole(p.snap(s.Rect)), pixels.NearestNeighbor
	if to.Dx() < s.Picture.Rect.Dx() {
		scaler = pixels.BiLinear
	}
	scaler.Scale(p.image.SubImage(p.clip).(*image.RGBA), to, s.Picture.Gray, s.Picture.Rect, pixels.Src, nil)
}
