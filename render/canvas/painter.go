//go:build js

// Package canvas paints a display list with Ebitengine, in a browser.
//
// Ebitengine's own shapes and text cost a draw call each. Here every shape is a pair of triangles, and one shader
// feathers a box's edge or looks a letter up in an atlas, so a frame is a few calls.
package canvas

import (
	_ "embed"
	"image"
	"image/color"
	"math"

	"github.com/hajimehoshi/ebiten/v2"

	"github.com/strobe/strobe/draw"
)

//go:embed shape.kage
var shaderSource []byte

// In place of a box's half width, these tell the shader what else to paint.
const (
	flat  = 0
	glyph = -1
)

// Painter paints lists, one a frame.
type Painter struct {
	shader   *ebiten.Shader
	atlas    *atlas
	pictures map[*draw.Picture]*texture
	frame    int

	vertices []ebiten.Vertex
	indices  []uint32
	target   *ebiten.Image
	scale    float32
	color    color.NRGBA
}

// texture is a picture on the graphics card.
type texture struct {
	image          *ebiten.Image
	version, frame int
}

// New returns a painter.
func New() (*Painter, error) {
	shader, err := ebiten.NewShader(shaderSource)
	return &Painter{shader: shader, atlas: newAtlas(), pictures: map[*draw.Picture]*texture{}}, err
}

// Paint draws shapes on screen, which has scale device pixels to each of their units.
func (p *Painter) Paint(screen *ebiten.Image, shapes []draw.Shape, theme *draw.Theme, scale float32) {
	p.target, p.scale = screen, scale
	p.frame++
	screen.Fill(theme.Resolve(draw.Background))
	for i := range shapes {
		s := &shapes[i]
		p.color = theme.Resolve(s.Color)
		switch s.Kind {
		case draw.KindBox:
			p.box(s)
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
	for picture, t := range p.pictures {
		if t.frame != p.frame {
			t.image.Deallocate()
			delete(p.pictures, picture)
		}
	}
}

func (p *Painter) flush() {
	if len(p.indices) > 0 {
		p.target.DrawTrianglesShader32(p.vertices, p.indices, p.shader, &ebiten.DrawTrianglesShaderOptions{Images: [4]*ebiten.Image{p.atlas.image}})
	}
	p.vertices, p.indices = p.vertices[:0], p.indices[:0]
}

func round(v float32) float32 { return float32(math.Floor(float64(v) + 0.5)) }

// snap puts a rectangle's edges on device pixels, which keeps them sharp.
func (p *Painter) snap(r draw.Rect) draw.Rect {
	x, y := round(r.X*p.scale), round(r.Y*p.scale)
	return draw.Rc(x, y, max(round(r.Right()*p.scale)-x, 1), max(round(r.Bottom()*p.scale)-y, 1))
}

func corners(r draw.Rect) [4]draw.Point {
	return [4]draw.Point{{X: r.X, Y: r.Y}, {X: r.Right(), Y: r.Y}, {X: r.Right(), Y: r.Bottom()}, {X: r.X, Y: r.Bottom()}}
}

// quad adds two triangles. The shader gets source, interpolated, and custom.
func (p *Painter) quad(on, source [4]draw.Point, custom [4]float32) {
	a := float32(p.color.A) / 255
	n := uint32(len(p.vertices))
	for i := range on {
		p.vertices = append(p.vertices, ebiten.Vertex{
			DstX: on[i].X, DstY: on[i].Y, SrcX: source[i].X, SrcY: source[i].Y,
			ColorR: float32(p.color.R) / 255 * a, ColorG: float32(p.color.G) / 255 * a, ColorB: float32(p.color.B) / 255 * a, ColorA: a,
			Custom0: custom[0], Custom1: custom[1], Custom2: custom[2], Custom3: custom[3],
		})
	}
	p.indices = append(p.indices, n, n+1, n+2, n, n+2, n+3)
}

func (p *Painter) box(s *draw.Shape) {
	if s.Rect.W <= 0 || s.Rect.H <= 0 {
		return
	}
	r := p.snap(s.Rect)
	if s.Radius == 0 && s.Width == 0 {
		p.quad(corners(r), corners(r), [4]float32{flat})
		return
	}
	var stroke float32
	if s.Width > 0 {
		stroke = max(round(s.Width*p.scale), 1)
	}
	p.quad(corners(r), corners(draw.Around(draw.Point{}, r.W, r.H)), [4]float32{r.W / 2, r.H / 2, min(s.Radius*p.scale, r.W/2, r.H/2), stroke})
}

// line takes device pixels. An upright or level one is put on whole pixels; any other is a box, turned.
func (p *Painter) line(a, b draw.Point, width float32) {
	length, thick := a.Distance(b), max(round(width), 1)
	switch {
	case length == 0:
	case a.Y == b.Y:
		r := draw.Rc(round(min(a.X, b.X)), round(a.Y-thick/2), max(round(length), 1), thick)
		p.quad(corners(r), corners(r), [4]float32{flat})
	case a.X == b.X:
		r := draw.Rc(round(a.X-thick/2), round(min(a.Y, b.Y)), thick, max(round(length), 1))
		p.quad(corners(r), corners(r), [4]float32{flat})
	default:
		along, centre := b.Sub(a).Times(1/length), a.Toward(b, 0.5)
		local := corners(draw.Around(draw.Point{}, length+2, width+2))
		var on [4]draw.Point
		for i, c := range local {
			on[i] = centre.Add(along.Times(c.X)).Add(draw.Pt(-along.Y, along.X).Times(c.Y))
		}
		p.quad(on, local, [4]float32{length / 2, width / 2})
	}
}

// polygon feathers its edges by stroking them.
func (p *Painter) polygon(points [4]draw.Point) {
	for i := range points {
		points[i] = points[i].Times(p.scale)
	}
	p.quad(points, points, [4]float32{flat})
	for i := range points {
		p.line(points[i], points[(i+1)%4], 1)
	}
}

func (p *Painter) text(s *draw.Shape) {
	size := s.Font.Size * p.scale
	if size < 3 {
		return
	}
	pen := s.Points[0].Times(p.scale)
	baseline := round(pen.Y + 0.36*size)
	for _, r := range s.Text {
		if r != ' ' {
			x := float32(math.Floor(float64(pen.X)))
			key := glyphKey{s.Font.Face, r, round(2*size) / 2, int((pen.X - x) * phases)}
			g, ok := p.atlas.find(key)
			if !ok {
				p.flush() // What is queued refers to the atlas as it is.
				p.atlas.clear()
				g, _ = p.atlas.find(key)
			}
			p.quad(corners(draw.Rc(x-g.origin.X, baseline-g.origin.Y, g.W, g.H)), corners(g.Rect), [4]float32{glyph})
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

func (p *Painter) picture(s *draw.Shape) {
	size := s.Picture.Rect.Size()
	t := p.pictures[s.Picture]
	if t == nil {
		t = &texture{image: ebiten.NewImage(size.X, size.Y), version: -1}
		p.pictures[s.Picture] = t
	}
	t.frame = p.frame
	if t.version != s.Picture.Version {
		t.version = s.Picture.Version
		pixels := make([]byte, 0, 4*len(s.Picture.Pix))
		for _, grey := range s.Picture.Pix {
			pixels = append(pixels, grey, grey, grey, 0xFF)
		}
		t.image.WritePixels(pixels)
	}
	p.flush()
	r := p.snap(s.Rect)
	options := &ebiten.DrawImageOptions{Filter: ebiten.FilterPixelated}
	options.GeoM.Scale(float64(r.W)/float64(size.X), float64(r.H)/float64(size.Y))
	options.GeoM.Translate(float64(r.X), float64(r.Y))
	p.target.DrawImage(t.image, options)
}
