package printer

import (
	"fmt"
	"image"
	"sort"
	"unicode"

	"golang.org/x/image/font"
	"golang.org/x/image/font/basicfont"
	"golang.org/x/image/math/fixed"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/parts/part"
)

// The size of the page that --out writes. The page grows to hold what was printed, up to a limit.
const pageColumns, pageLines, mostLines = 80, 24, 2000

// outputColumn has an entry for each byte or run taken: the byte, and above it the total so far.
const outputColumn = "output"

// Paper is the record of all that a printer has taken.
type Paper struct {
	scope  *engine.Scope
	output *engine.Column
	total  uint64
}

// NewPaper makes a part's paper.
func NewPaper(env *part.Env) *Paper {
	return &Paper{scope: env.Scope, output: env.Column(outputColumn).Keep()}
}

// Print adds copies of a byte, and notes in flow that it has left.
func (p *Paper) Print(flow part.Flow, b byte, copies int) {
	for range copies - 1 {
		flow.Note(part.Expanded, part.Slot(b))
	}
	flow.Note(part.Out, part.Slot(b))
	p.total += uint64(copies)
	p.output.Add(p.scope.Now(), p.total<<8|uint64(b))
}

// taken counts the bytes on the record.
func taken(v *part.View) uint64 { return v.Value(outputColumn) >> 8 }

// stretch is the bytes of the record from one count up to another.
func stretch(v *part.View, from, to uint64) []byte {
	output := v.Column(outputColumn)
	bytes := make([]byte, 0, to-from)
	for i := sort.Search(output.Len(), func(i int) bool { return output.Entry(i).Value>>8 > from }); from < to; i++ {
		for entry := output.Entry(i).Value; from < min(entry>>8, to); from++ {
			bytes = append(bytes, byte(entry))
		}
	}
	return bytes
}

// line is a line of print, and for each letter the byte that made it.
type line struct {
	letters []rune
	bytes   []int
}

// typeset breaks bytes into lines. What has no letter is shown as unknown.
func typeset(bytes []byte, columns int, unknown rune) (lines []line) {
	var l line
	for i, size := 0, 0; i < len(bytes); i += size {
		b := bytes[i]
		var letter rune
		letter, size = decodeLetter(bytes[i:])
		wraps := len(l.letters) >= columns && b != '\r'
		if b == '\n' || b == '\f' || wraps {
			lines, l = append(lines, l), line{}
		}
		width := 1
		switch {
		case b == '\n' || b == '\f' || b == '\r':
			width = 0
		case b == '\t':
			letter, width = ' ', min(8-len(l.letters)%8, columns-len(l.letters))
		case !unicode.IsPrint(letter):
			letter = unknown
		}
		for range width {
			l.letters, l.bytes = append(l.letters, letter), append(l.bytes, i)
		}
	}
	return append(lines, l)
}

// Products is the bytes that a printer has taken, and the page that they make.
func Products(v *part.View) []part.Product {
	const margin = 24
	bytes := stretch(v, 0, taken(v))
	lines := typeset(bytes[:min(len(bytes), pageColumns*mostLines)], pageColumns, '.')
	lines = lines[:min(len(lines), mostLines)]
	face := basicfont.Face7x13
	page := image.NewGray(image.Rect(0, 0, 2*margin+pageColumns*face.Advance, 2*margin+max(len(lines), pageLines)*face.Height))
	for i := range page.Pix {
		page.Pix[i] = 0xFF
	}
	pen := font.Drawer{Dst: page, Src: image.Black, Face: face}
	for i, line := range lines {
		for column, letter := range line.letters {
			origin := image.Pt(margin+column*face.Advance, margin+face.Ascent+i*face.Height)
			pen.Dot = fixed.P(origin.X, origin.Y)
			pen.DrawString(string(drawAccent(page, origin, letter)))
		}
	}
	return []part.Product{{Bytes: bytes}, {Picture: page}}
}

// DrawPaper fills a face, below its status line, with the last lines printed. The last bytes taken may still be in a
// buffer. It returns the sheet, whose margins grow with the face.
func DrawPaper(f *part.Face, buffered, toSend uint64) draw.Rect {
	const columns, rows, pitch = 26, 10, 13
	printed := taken(f.View) - buffered
	from := printed - min(printed, 4*columns*rows)
	from -= from % columns // So that text with no line ends does not shift as it grows.

	sheet := draw.Rc(part.Margin, 56, f.Width(), 142)
	f.Panel(sheet, 2, draw.Paper, draw.Edge)
	mono := draw.Font{Face: draw.Mono, Size: 10}
	left := sheet.Centre().X - columns*mono.Size*draw.MonoAdvance/2
	lines := typeset(stretch(f.View, from, printed), columns, '·')
	for i, line := range lines[max(len(lines)-rows, 0):] {
		y, width := sheet.Y+12+pitch*float32(i), mono.Size*draw.MonoAdvance
		f.Text(draw.Pt(left, y), string(line.letters), mono, draw.Left, draw.Print)
		for column, n := range line.bytes {
			f.Byte(draw.Rc(left+width*float32(column), y-pitch/2, width, pitch), part.Taken, int(from)+n)
		}
	}
	f.Box(draw.Rc(sheet.X-5, sheet.Bottom()-2, sheet.W+10, 6), 3, draw.Metal)
	tally := spell.Plural(printed, "byte") + " printed"
	if toSend > 0 {
		tally = f.Fit(fmt.Sprintf("%d printed, %d to send", printed, toSend), mono, f.Width()-13)
	}
	f.Lamp(draw.Pt(part.Margin, part.Height-17), tally, f.Lately(outputColumn), false, draw.Peripheral)
	return sheet
}
