package printer

import (
	"image"
	"strings"

	"golang.org/x/image/font"
	"golang.org/x/image/font/basicfont"
	"golang.org/x/image/math/fixed"

	"github.com/strobe/strobe/internal/parts/part"
	"github.com/strobe/strobe/internal/parts/peripheral"
	"github.com/strobe/strobe/internal/render/draw"
	"github.com/strobe/strobe/internal/spell"
)

// The size of the page that --out writes. It grows to hold what was printed, up to a limit.
const pageColumns, pageLines, mostLines = 80, 24, 2000

// printed expands the last entries of the output, at most the given number of them.
func printed(v *part.View, entries int) []byte {
	output := v.Column(outputColumn)
	end := output.Count(v.At)
	first := max(end-entries, 0)
	var total uint64
	if first > 0 {
		total = output.Entry(first-1).Value >> 8
	}
	bytes := []byte{}
	for i := first; i < end; i++ {
		for entry := output.Entry(i).Value; total < entry>>8; total++ {
			bytes = append(bytes, byte(entry))
		}
	}
	return bytes
}

// typeset breaks bytes into lines. What has no letter is shown as unknown.
func typeset(bytes []byte, columns int, unknown rune) []string {
	var lines []string
	var line []rune
	for _, b := range bytes {
		if b == '\n' || b == '\f' || len(line) >= columns && b != '\r' {
			lines, line = append(lines, string(line)), line[:0]
		}
		switch {
		case b == '\n' || b == '\f' || b == '\r':
		case b == '\t':
			line = append(line, []rune(strings.Repeat(" ", min(8-len(line)%8, columns-len(line))))...)
		case b < ' ' || b > '~':
			line = append(line, unknown)
		default:
			line = append(line, rune(b))
		}
	}
	return append(lines, string(line))
}

func products(v *part.View) []part.Product {
	const margin = 24
	bytes := printed(v, v.Column(outputColumn).Len())
	lines := typeset(bytes[:min(len(bytes), pageColumns*mostLines)], pageColumns, '.')
	lines = lines[:min(len(lines), mostLines)]
	face := basicfont.Face7x13
	page := image.NewGray(image.Rect(0, 0, 2*margin+pageColumns*face.Advance, 2*margin+max(len(lines), pageLines)*face.Height))
	for i := range page.Pix {
		page.Pix[i] = 0xFF
	}
	pen := font.Drawer{Dst: page, Src: image.Black, Face: face}
	for i, line := range lines {
		pen.Dot = fixed.P(margin, margin+face.Ascent+i*face.Height)
		pen.DrawString(line)
	}
	return []part.Product{{Bytes: bytes}, {Picture: page}}
}

func drawFace(f *part.Face) {
	const columns, rows, pitch = 26, 10, 13
	status, c := f.State(peripheral.StateColumn).Name, draw.Peripheral
	if f.Value(paperColumn) == paperOut {
		status, c = paperStates[paperOut].Name, draw.Interrupt
	}
	f.Write(part.Status, strings.ToUpper(status[:1])+status[1:], part.Words, c)

	sheet := draw.Rc(part.Margin, 56, f.Width(), 142)
	f.Box(sheet, 2, draw.Paper)
	lines := typeset(printed(f.View, columns*rows), columns, '·')
	for i, line := range lines[max(len(lines)-rows, 0):] {
		f.Text(draw.Pt(sheet.X+8, sheet.Y+12+pitch*float32(i)), line, draw.Font{Face: draw.Mono, Size: 10}, draw.Left, draw.Print)
	}
	f.Box(draw.Rc(sheet.X-5, sheet.Bottom()-2, sheet.W+10, 6), 3, draw.Metal)
	f.Lamp(draw.Pt(part.Margin, part.Height-17), spell.Plural(f.Value(outputColumn)>>8, "byte")+" printed", f.Lately(outputColumn), false, draw.Peripheral)
}
