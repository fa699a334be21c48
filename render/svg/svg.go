// Package svg paints a display list as SVG. It uses no style sheet and no script, so the result can be shown as an
// image, or put inline in a page with a strict content policy.
package svg

import (
	"bytes"
	"encoding/base64"
	"encoding/xml"
	"fmt"
	"image/png"
	"math"
	"strconv"
	"strings"

	"github.com/strobe/strobe/draw"
)

// The fallbacks are no wider than the page's own fonts, so text keeps to its room where those are missing.
const (
	monoFonts = "JetBrains Mono,Menlo,Consolas,DejaVu Sans Mono,monospace"
	sansFonts = "Inter,Helvetica,Arial,sans-serif"
)

type painter struct {
	bytes.Buffer
	theme *draw.Theme
	// path is the attributes of the path that is open. Neighbours that look alike share one.
	path    string
	clips   map[string]bool
	clipped bool
}

// Paint returns a picture of the given size, on the theme's background. title is what a screen reader says of it.
func Paint(shapes []draw.Shape, size draw.Point, theme *draw.Theme, title string) []byte {
	p := &painter{theme: theme, clips: map[string]bool{}}
	p.printf(`<svg xmlns="http://www.w3.org/2000/svg" width="%[1]s" height="%[2]s" viewBox="0 0 %[1]s %[2]s"`, number(size.X), number(size.Y))
	p.printf(` role="img" fill="none" font-family="%s" font-size="10" xml:space="preserve">`, monoFonts)
	if title != "" {
		p.printf("<title>%s</title>", escape(title))
	}
	p.box(&draw.Shape{Rect: draw.Rc(0, 0, size.X, size.Y), Color: draw.Background})
	for i := range shapes {
		switch s := &shapes[i]; s.Kind {
		case draw.KindBox:
			p.box(s)
		case draw.KindDots:
			for dot := range s.Boxes {
				p.box(dot)
			}
		case draw.KindLine:
			p.line(s)
		case draw.KindQuad:
			p.element(`<path%s d="M%sL%s %s %sz"/>`, p.paint("fill", s.Color), pair(s.Points[0]), pair(s.Points[1]), pair(s.Points[2]), pair(s.Points[3]))
		case draw.KindText:
			p.text(s)
		case draw.KindImage:
			p.picture(s)
		case draw.KindClip:
			p.clip(s.Rect)
		}
	}
	p.unclip()
	p.element("</svg>\n")
	return p.Bytes()
}

func (p *painter) printf(format string, args ...any) { _, _ = fmt.Fprintf(p, format, args...) }

// element writes markup, after closing any open path.
func (p *painter) element(format string, args ...any) {
	if p.path != "" {
		p.WriteString(`"/>`)
		p.path = ""
	}
	p.printf(format, args...)
}

// trace adds to the open path if that has these attributes, and otherwise starts one.
func (p *painter) trace(attributes, format string, args ...any) {
	if p.path != attributes {
		p.element(`<path%s d="`, attributes)
		p.path = attributes
	}
	p.printf(format, args...)
}

// number keeps a tenth of a pixel.
func number(v float32) string {
	return strconv.FormatFloat(math.Round(float64(v)*10)/10+0, 'f', -1, 64)
}

func pair(p draw.Point) string { return number(p.X) + " " + number(p.Y) }

func place(r draw.Rect) string {
	return fmt.Sprintf(` x="%s" y="%s" width="%s" height="%s"`, number(r.X), number(r.Y), number(r.W), number(r.H))
}

// escape also replaces what XML cannot hold, such as control characters.
func escape(text string) string {
	var out strings.Builder
	_ = xml.EscapeText(&out, []byte(text)) // A Builder does not fail.
	return out.String()
}

func (p *painter) paint(how string, role draw.Color) string {
	c := p.theme.Resolve(role)
	attributes := fmt.Sprintf(` %s="#%02x%02x%02x"`, how, c.R, c.G, c.B)
	if c.A < 255 {
		attributes += fmt.Sprintf(` %s-opacity="%.2f"`, how, float32(c.A)/255)
	}
	return attributes
}

func (p *painter) stroke(s *draw.Shape) string {
	return p.paint("stroke", s.Color) + ` stroke-width="` + number(s.Width) + `"`
}

func (p *painter) box(s *draw.Shape) {
	r, radius := s.Rect, min(s.Radius, s.Rect.W/2, s.Rect.H/2)
	switch {
	case r.W <= 0 || r.H <= 0:
	case s.Width > 0 && 2*s.Width < min(r.W, r.H): // SVG strokes astride an edge, and the display list inside it.
		p.element(`<rect%s rx="%s"%s/>`, place(r.Inset(s.Width/2)), number(max(radius-s.Width/2, 0)), p.stroke(s))
	case radius > 0:
		p.element(`<rect%s rx="%s"%s/>`, place(r), number(radius), p.paint("fill", s.Color))
	default:
		p.trace(p.paint("fill", s.Color), "M%sh%[2]sv%[3]sh-%[2]sz", pair(r.Corner()), number(r.W), number(r.H))
	}
}

func (p *painter) line(s *draw.Shape) {
	switch a, b := s.Points[0], s.Points[1]; {
	case a.Y == b.Y:
		p.trace(p.stroke(s), "M%sH%s", pair(a), number(b.X))
	case a.X == b.X:
		p.trace(p.stroke(s), "M%sV%s", pair(a), number(b.Y))
	default:
		p.trace(p.stroke(s), "M%sL%s", pair(a), pair(b))
	}
}

func (p *painter) text(s *draw.Shape) {
	var font string
	if size := number(s.Font.Size); size != "10" {
		font = ` font-size="` + size + `"`
	}
	if s.Font.Face != draw.Mono { // The width that the layout allowed holds, whichever font is found.
		font += fmt.Sprintf(` font-family="%s" textLength="%s" lengthAdjust="spacingAndGlyphs"`, sansFonts, number(s.Width))
	}
	if s.Font.Face == draw.Bold {
		font += ` font-weight="600"`
	}
	at := s.Points[0]
	p.element(`<text x="%s" y="%s"%s%s>%s</text>`, number(at.X), number(at.Y+draw.BaselineDrop*s.Font.Size), font, p.paint("fill", s.Color), escape(s.Text))
}

func (p *painter) picture(s *draw.Shape) {
	var file bytes.Buffer
	if png.Encode(&file, s.Picture.Gray) != nil { // It has no pixels.
		return
	}
	var sharp string
	if s.Rect.W >= float32(s.Picture.Rect.Dx()) {
		sharp = ` image-rendering="pixelated"`
	}
	p.element(`<image%s preserveAspectRatio="none"%s href="data:image/png;base64,%s"/>`, place(s.Rect), sharp, base64.StdEncoding.EncodeToString(file.Bytes()))
}

func (p *painter) clip(r draw.Rect) {
	p.unclip()
	// The name is the shape, so several pictures inline in one page cannot disagree about it.
	id := strings.Join([]string{"clip", number(r.X), number(r.Y), number(r.W), number(r.H)}, "_")
	if !p.clips[id] {
		p.element(`<clipPath id="%s"><rect%s/></clipPath>`, id, place(draw.Rc(r.X, r.Y, max(r.W, 0), max(r.H, 0))))
	}
	p.element(`<g clip-path="url(#%s)">`, id)
	p.clips[id], p.clipped = true, true
}

func (p *painter) unclip() {
	if p.clipped {
		p.element("</g>")
	}
}
