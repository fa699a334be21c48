//go:build js

package canvas

import (
	_ "embed"
	"image"
	"math"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/strobe/strobe/draw"
)

//go:embed shape.kage
var shaderSource []byte

// minLetterSize is the size, in device pixels, below which text is left out.
const minLetterSize = 3

// Painter paints display lists, one a frame.
type Painter struct {
	shader   *ebiten.Shader
	atlas    *atlas
	textures textures

	mesh
	target *ebiten.Image // The screen, within the present clip.
	scale  float32
}

// New returns a painter.
func New() (*Painter, error) {
	shader, err := ebiten.NewShader(shaderSource)
	return &Painter{shader: shader, atlas: newAtlas(), textures: textures{}}, err
}

// Paint draws shapes on screen, which has scale device pixels to each of their units.
func (p *Painter) Paint(screen *ebiten.Image, shapes []draw.Shape, theme *draw.Theme, scale float32) {
	p.target, p.scale = screen, scale
	screen.Fill(theme.Resolve(draw.Background))
	for i := range shapes {
		s := &shapes[i]
		if i == 0 || s.Color != shapes[i-1].Color {
			p.setColor(theme.Resolve(s.Color))
		}
		switch s.Kind {
		case draw.KindBox:
			p.box(s)
		case draw.KindDots:
			p.dots(s)
		case draw.KindLine:
			p.line(s.Points[0].Times(scale), s.Points[1].Times(scale), s.Width*scale)
		case draw.KindQuad:
			p.polygon(s.Points)
		case draw.KindText:
			p.text(s)
		case draw.KindImage:
			p.picture(s)
		case draw.KindClip:
			p.flush()
			r := p.snap(s.Rect)
			p.target = screen.SubImage(image.Rect(int(r.X), int(r.Y), int(r.Right()), int(r.Bottom()))).(*ebiten.Image)
		}
	}
	p.flush()
	p.textures.freeUnused()
}

// flush hands the mesh to Ebitengine, which merges it with the last if only the clip differs.
func (p *Painter) flush() {
	if p.quads == 0 {
		return
	}
	vertices, indices := p.take()
	options := &ebiten.DrawTrianglesShaderOptions{Images: [4]*ebiten.Image{p.atlas.image}}
	p.target.DrawTrianglesShader32(vertices, indices, p.shader, options)
}

func round(v float32) float32 { return float32(math.Floor(float64(v) + 0.5)) }

// lesser stands in for the built-in min, which is a call in WebAssembly for the sake of NaN.
func lesser(a, b float32) float32 {
	if a < b {
		return a
	}
	return b
}

// wholePixels rounds a length, to no less than a pixel.
func wholePixels(length float32) float32 {
	if length < 1 {
		return 1
	}
	return round(length)
}

// snap puts a rectangle's edges on device pixels, which keeps them sharp.
func (p *Painter) snap(r draw.Rect) draw.Rect {
	x, y := round(r.X*p.scale), round(r.Y*p.scale)
	return draw.Rc(x, y, wholePixels(round(r.Right()*p.scale)-x), wholePixels(round(r.Bottom()*p.scale)-y))
}

func (p *Painter) box(s *draw.Shape) {
	if s.Rect.W <= 0 || s.Rect.H <= 0 {
		return
	}
	r := p.snap(s.Rect)
	q := p.addRect(r.X, r.Y, r.W, r.H)
	if s.Radius == 0 && s.Width == 0 {
		return
	}
	var stroke float32
	if s.Width > 0 {
		stroke = wholePixels(s.Width * p.scale)
	}
	radius := lesser(s.Radius*p.scale, lesser(r.W, r.H)/2)
	q.round(r.W/2, r.H/2, 0, radius, stroke)
}

func (p *Painter) dots(s *draw.Shape) {
	r := p.snap(s.Rect)
	p.addRect(r.X, r.Y, r.W, r.H).dots(r.X-s.Rect.X*p.scale, r.W, s.Rect.H*p.scale, s.Width*p.scale)
}

// line takes device pixels. An upright or level one is put on whole pixels; any other is a box, turned.
func (p *Painter) line(a, b draw.Point, width float32) {
	thick := wholePixels(width)
	switch {
	case a == b:
	case a.Y == b.Y:
		if b.X < a.X {
			a, b = b, a
		}
		p.addRect(round(a.X), round(a.Y-thick/2), wholePixels(b.X-a.X), thick)
	case a.X == b.X:
		if b.Y < a.Y {
			a, b = b, a
		}
		p.addRect(round(a.X-thick/2), round(a.Y), thick, wholePixels(b.Y-a.Y))
	default:
		const feather = 1
		dx, dy := b.X-a.X, b.Y-a.Y
		length := float32(math.Sqrt(float64(dx*dx + dy*dy)))
		direction, centre := draw.Pt(dx/length, dy/length), a.Toward(b, 0.5)
		along, across := direction.Times(length/2+feather), draw.Pt(-direction.Y, direction.X).Times(width/2+feather)
		start, end := centre.Sub(along), centre.Add(along)
		p.addFigure(start.Sub(across), end.Sub(across), end.Add(across), start.Add(across)).round(length/2, width/2, feather, 0, 0)
	}
}

// polygon feathers its edges by stroking them.
func (p *Painter) polygon(points [4]draw.Point) {
	for i := range points {
		points[i] = points[i].Times(p.scale)
	}
	p.addFigure(points[0], points[1], points[2], points[3])
	for i := range points {
		p.line(points[i], points[(i+1)%4], 1)
	}
}

func (p *Painter) text(s *draw.Shape) {
	size := s.Font.Size * p.scale
	if size < minLetterSize {
		return
	}
	pen := s.Points[0].Times(p.scale)
	baseline := round(pen.Y + draw.BaselineDrop*size)
	font := p.atlas.font(s.Font.Face, size)
	for _, r := range s.Text {
		if r != ' ' {
			x := float32(math.Floor(float64(pen.X)))
			phase := min(max(int((pen.X-x)*phases), 0), phases-1) // Rounding may reach the next pixel.
			g := p.atlas.find(font, r, phase)
			if g == nil {
				p.flush() // What is queued refers to the atlas as it is.
				p.atlas.clear()
				font = p.atlas.font(s.Font.Face, size)
				g = p.atlas.find(font, r, phase)
			}
			p.addRect(x-g.origin.X, baseline-g.origin.Y, g.W, g.H).letter(g.X, g.Y, g.W, g.H)
		}
		pen.X += size * p.Advance(s.Font.Face, r)
	}
}

// Advance is the width of a letter at size 1.
func (p *Painter) Advance(face draw.Face, r rune) float32 {
	if face == draw.Mono {
		return draw.MonoAdvance
	}
	return p.atlas.advance(face, r)
}

// picture leaves the work to Ebitengine's shader. Without a graphics card, each pixel pays for every branch of ours.
func (p *Painter) picture(s *draw.Shape) {
	p.flush()
	r, size := p.snap(s.Rect), s.Picture.Rect.Size()
	options := &ebiten.DrawImageOptions{Filter: ebiten.FilterPixelated}
	options.GeoM.Scale(float64(r.W)/float64(size.X), float64(r.H)/float64(size.Y))
	options.GeoM.Translate(float64(r.X), float64(r.Y))
	p.target.DrawImage(p.textures.of(s.Picture), options)
}
