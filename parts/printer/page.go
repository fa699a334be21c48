package printer

import (
	"image"
	"sync"
	"unicode/utf8"

	"golang.org/x/image/font"
	"golang.org/x/image/font/basicfont"
	"golang.org/x/image/font/gofont/gomono"
	"golang.org/x/image/font/opentype"
	"golang.org/x/image/math/fixed"

	"github.com/strobe/strobe/parts/part"
	"github.com/strobe/strobe/parts/printer/internal/job"
)

// The size of the page that --out writes. The page grows to hold what was printed, up to a limit.
const (
	pageColumns, pageLines, maxPageLines = 80, 24, 2000
	pageMargin                           = 24
	maxPagePixels                        = 128 << 20
)

var asciiFace = basicfont.Face7x13

// nonASCIIFont has the rest of code page 437.
var nonASCIIFont = sync.OnceValue(func() *opentype.Font {
	parsed, _ := opentype.Parse(gomono.TTF) // It is compiled in, so it is sound.
	return parsed
})

// block is some lines of text, and the picture under them, if any.
type block struct {
	lines   []line
	picture *job.Picture
}

// Products is the bytes that a printer has taken, and the page that they make.
func Products(v *part.View) []part.Product {
	bytes := takenBytes(v, 0, takenCount(v))
	var j job.Job
	j.Add(bytes)
	return []part.Product{{Bytes: bytes}, {Picture: drawPage(layOut(v, &j))}}
}

// layOut puts a job's text and pictures one under another. It returns them with their size, and whether all are there.
func layOut(v *part.View, j *job.Job) (blocks []block, size image.Point, whole bool) {
	size.X, whole = pageColumns*asciiFace.Advance, !j.Truncated
	from, linesLeft := 0, maxPageLines
	for i := 0; i <= len(j.Pictures); i++ {
		var b block
		to := j.Len()
		if i < len(j.Pictures) {
			b.picture, to = j.Pictures[i], j.Pictures[i].From
		}
		b.lines = typeset(textOf(v, j.Text(job.Span{From: from, To: to}), pageColumns*(linesLeft+1)), pageColumns, '.')
		if len(b.lines) > linesLeft {
			b.lines, b.picture, whole = b.lines[:linesLeft], nil, false
		}
		if b.picture != nil && len(b.lines[len(b.lines)-1].letters) == 0 {
			b.lines = b.lines[:len(b.lines)-1]
		}
		linesLeft -= len(b.lines)
		size.Y += len(b.lines) * asciiFace.Height
		if b.picture == nil {
			return append(blocks, b), size, whole
		}
		x, y := b.picture.Stretch()
		grown := image.Pt(max(size.X, x*b.picture.Width), size.Y+y*len(b.picture.Rows))
		if grown.Y > maxPagePixels/grown.X {
			return append(blocks, block{lines: b.lines}), size, false
		}
		blocks, size, from = append(blocks, b), grown, b.picture.To
	}
	return blocks, size, whole
}

func drawPage(blocks []block, size image.Point, whole bool) *image.Gray {
	if !whole {
		blocks = append(blocks, block{lines: []line{{letters: []rune("[The job is larger than this page can show.]")}}})
		size.Y += asciiFace.Height
	}
	page := image.NewGray(image.Rect(0, 0, 2*pageMargin+size.X, 2*pageMargin+max(size.Y, pageLines*asciiFace.Height)))
	for i := range page.Pix {
		page.Pix[i] = 0xFF
	}
	const monoAdvance = 0.6
	otherFace, _ := opentype.NewFace(nonASCIIFont(), &opentype.FaceOptions{Size: float64(asciiFace.Advance) / monoAdvance, DPI: 72}) // It never fails.
	top := pageMargin
	for _, b := range blocks {
		for _, l := range b.lines {
			drawLine(page, top, l, otherFace)
			top += asciiFace.Height
		}
		if b.picture != nil {
			top = drawPicture(page, top, b.picture)
		}
	}
	return page
}

func drawLine(page *image.Gray, top int, l line, otherFace font.Face) {
	for column, letter := range l.letters {
		pen := font.Drawer{Dst: page, Src: image.Black, Face: asciiFace, Dot: fixed.P(pageMargin+column*asciiFace.Advance, top+asciiFace.Ascent)}
		if letter >= utf8.RuneSelf {
			pen.Face = otherFace
		}
		pen.DrawString(string(letter))
	}
}

// drawPicture returns where the picture ends.
func drawPicture(page *image.Gray, top int, p *job.Picture) (bottom int) {
	wide, high := p.Stretch()
	for y := range high * len(p.Rows) {
		dots, pixels := p.Rows[y/high], page.Pix[page.PixOffset(pageMargin, top+y):]
		for x := range wide * len(dots) {
			pixels[x] = job.Black - dots[x/wide]
		}
	}
	return top + high*len(p.Rows)
}
