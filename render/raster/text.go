package raster

import (
	"embed"
	"sync"

	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"

	"github.com/strobe/strobe/draw"
)

// The fonts of web/src/fonts as TrueType, which Go can read. See fonts/OFL.txt.
//
//go:embed fonts/*.ttf
var fontFiles embed.FS

var fonts = sync.OnceValue(func() map[draw.Face]*sfnt.Font {
	parsed := map[draw.Face]*sfnt.Font{}
	for face, name := range map[draw.Face]string{draw.Sans: "inter-400", draw.Bold: "inter-600", draw.Mono: "jetbrains-mono-400"} {
		data, _ := fontFiles.ReadFile("fonts/" + name + ".ttf") // Embedded, so it is there and sound.
		parsed[face], _ = sfnt.Parse(data)
	}
	return parsed
})

// em is the size at which letters are read, in 64ths. It is large so that nothing is lost to rounding.
const em = 1000 * 64

// Advance is the width of a letter at size 1.
func Advance(face draw.Face, r rune) float32 {
	if face == draw.Mono {
		return draw.MonoAdvance
	}
	glyph, _ := fonts()[face].GlyphIndex(nil, r) // A letter that the font lacks is glyph 0, a box.
	width, _ := fonts()[face].GlyphAdvance(nil, glyph, em, font.HintingNone)
	return float32(width) / em
}

func (p *painter) text(s *draw.Shape) {
	f, size, pen := fonts()[s.Font.Face], s.Font.Size*p.scale, s.Points[0].Times(p.scale)
	pen.Y = round(pen.Y + draw.BaselineDrop*size)
	place := func(at fixed.Point26_6) (x, y float32) {
		return p.local(pen.Add(draw.Pt(float32(at.X), float32(at.Y)).Times(size / em)))
	}
	var buffer sfnt.Buffer
	for _, r := range s.Text {
		glyph, _ := f.GlyphIndex(&buffer, r)
		segments, _ := f.LoadGlyph(&buffer, glyph, em, nil)
		p.fill(draw.Around(pen, 3*size, 3*size), func() {
			for _, segment := range segments {
				x, y := place(segment.Args[0])
				switch segment.Op {
				case sfnt.SegmentOpMoveTo:
					p.outline.MoveTo(x, y)
				case sfnt.SegmentOpLineTo:
					p.outline.LineTo(x, y)
				default: // TrueType's curves are all quadratic.
					endX, endY := place(segment.Args[1])
					p.outline.QuadTo(x, y, endX, endY)
				}
			}
		})
		pen.X += size * Advance(s.Font.Face, r)
	}
}
