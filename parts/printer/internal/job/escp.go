package job

import (
	"bytes"
	"cmp"
	"strings"
)

// ESC/P moves the paper in steps: 1/216 inch on a printer with 9 pins, and 1/180 inch on one with 24. On both, the dots
// of an 8-dot image are three steps apart, so a picture can be put together without knowing which it was meant for.
const (
	coarsePitch = 3
	finePitch   = 1
	// sixthOfAnInch is the line spacing at reset, on a printer with 9 pins.
	sixthOfAnInch = 36
	// xUnits is the units across the page in an inch. Each density of dots divides it.
	xUnits    = 720
	charWidth = xUnits / 10
)

// escp is the state of Epson's Standard Code for Printers.
type escp struct {
	lineSpacing int // In steps, or 0 for a sixth of an inch.
	x, y        int // The head's place in the open picture, in xUnits and steps.
	pitch       int // The steps between that picture's rows.
}

// The commands that take parameters, by how many bytes.
const (
	takesOne      = " !%+-/3ACIJNQRSUWahijklmpqrstwx\x19"
	takesTwo      = "$?\\cef"
	takesThree    = ":X"
	takesUpToZero = "BDb"
)

// densities is the dots in an inch of each mode of ESC *.
var densities = map[byte]int{0: 60, 1: 120, 2: 120, 3: 240, 4: 80, 5: 72, 6: 90, 7: 144, 32: 60, 33: 120, 38: 90, 39: 180, 40: 360, 71: 180, 72: 360, 73: 360}

func littleEndian16(b []byte) int { return int(b[0]) | int(b[1])<<8 }

// escpLength is the length of the sequence that starts b. While that cannot be told yet, it is more than len(b).
func escpLength(b []byte) int {
	// counted is a header that ends in a count, and that many items.
	counted := func(header, itemSize int) int {
		if len(b) < header {
			return header
		}
		return header + itemSize*littleEndian16(b[header-2:])
	}
	switch command := b[1]; {
	case strings.IndexByte("KLYZ", command) >= 0:
		return counted(4, 1)
	case command == '*':
		return counted(5, bytesInColumn(b[2]))
	case command == '^':
		return counted(5, 2)
	case command == '(' || command == '[':
		return counted(5, 1)
	case command == '.':
		_, n := rasterBand(b)
		return n
	case command == '&' && len(b) < 5:
		return 5
	case command == '&': // Characters of the user's own, from one code to another.
		return 5 + 12*max(int(b[4])-int(b[3])+1, 0)
	case command == 'C' && len(b) > 2 && b[2] == 0: // The page's length in inches.
		return 4
	case strings.IndexByte(takesOne, command) >= 0:
		return 3
	case strings.IndexByte(takesTwo, command) >= 0:
		return 4
	case strings.IndexByte(takesThree, command) >= 0:
		return 5
	case strings.IndexByte(takesUpToZero, command) >= 0:
		const mostTabs = 32
		first := 2
		if command == 'b' { // It names a channel first.
			first = min(3, len(b))
		}
		if end := bytes.IndexByte(b[first:min(len(b), first+mostTabs+1)], 0); end >= 0 {
			return first + end + 1
		}
		return first + mostTabs + 1
	}
	return 2
}

func bytesInColumn(mode byte) int {
	switch {
	case mode >= 64:
		return 6
	case mode >= 32:
		return 3
	}
	return 1
}

func (j *Job) escpEscape(b []byte) int {
	n := escpLength(b)
	if n > len(b) {
		return 0
	}
	j.hide(n)
	e := &j.escp
	switch b[1] {
	case '@':
		*e, j.open = escp{}, nil
	case 'K', 'L', 'Y', 'Z':
		j.drawColumns(densities[byte(strings.IndexByte("KLYZ", b[1]))], 1, 8, b[4:n])
	case '*':
		size := bytesInColumn(b[2])
		j.drawColumns(cmp.Or(densities[b[2]], 72), size, 8*size, b[5:n])
	case '^':
		j.drawColumns(densities[b[2]&1], 2, 9, b[5:n])
	case '.':
		j.drawBand(b)
	case '0':
		e.lineSpacing = 27 // An eighth of an inch.
	case '1':
		e.lineSpacing = 7 * coarsePitch
	case '2':
		e.lineSpacing = 0
	case '3':
		e.lineSpacing = int(b[2])
	case 'A':
		e.lineSpacing = int(b[2]) * coarsePitch
	case '+':
		e.lineSpacing = int(b[2]) / 2
	case 'J':
		e.y += int(b[2])
	case '$':
		e.x = littleEndian16(b[2:]) * xUnits / 60
	case '\\':
		e.x = max(0, e.x+int(int16(littleEndian16(b[2:])))*xUnits/120)
	}
	return n
}

// movePaper obeys a byte between the strips of a picture, and reports whether it was one that leaves no mark.
func (j *Job) movePaper(b byte) bool {
	e := &j.escp
	switch b {
	case '\n', '\v':
		e.x = 0
		e.y += cmp.Or(e.lineSpacing, sixthOfAnInch)
	case '\r':
		e.x = 0
	case ' ':
		e.x += charWidth
	case '\t':
		e.x += 8*charWidth - e.x%(8*charWidth)
	case 0:
	default:
		return false
	}
	return true
}

// drawColumns draws a bit image: columns of some bytes each, whose first bits are the pins from the top.
func (j *Job) drawColumns(density, size, pins int, data []byte) {
	e := &j.escp
	pitch, rowsInInch := coarsePitch, 72
	if pins >= 24 {
		pitch, rowsInInch = finePitch, 180*pins/24
	}
	if j.open == nil || j.open.XDots != density || e.pitch == 0 {
		j.begin(density, rowsInInch)
		e.pitch = pitch
	}
	if e.y%e.pitch != 0 || pitch < e.pitch {
		j.interleave()
	}
	columns, left := len(data)/size, e.x*density/xUnits
	for pin := range pins {
		y := (e.y + pin*pitch) / e.pitch
		if pins > 24 {
			y = 2*e.y + pin
		}
		row := j.row(y, left+columns)
		for x := left; x < len(row); x++ {
			if bit(data[(x-left)*size:], pin) {
				row[x] = Black
			}
		}
	}
	e.x += columns * xUnits / density
}

// interleave gives the open picture a row for each step, for a job that prints between the rows of an earlier pass.
func (j *Job) interleave() {
	p := j.open
	rows, arrived := make([][]byte, coarsePitch*len(p.Rows)), make([]int, coarsePitch*len(p.Rows))
	for y := range rows {
		arrived[y] = p.arrived[y/coarsePitch]
		if y%coarsePitch == 0 {
			rows[y] = p.Rows[y/coarsePitch]
		}
	}
	j.dots += rowCost * (len(rows) - len(p.Rows))
	p.Rows, p.arrived, p.Changed = rows, arrived, 0
	p.YDots *= coarsePitch
	j.escp.pitch = finePitch
}

// bandHeader is the length of ESC . c v h m nL nH, which starts a band of ESC/P 2's raster graphics.
const bandHeader = 8

// rasterBand returns a band's rows, one after another, and the length of its sequence as escpLength does.
func rasterBand(b []byte) (rows []byte, n int) {
	if len(b) < bandHeader {
		return nil, bandHeader
	}
	size := int(b[5]) * ((littleEndian16(b[6:]) + 7) / 8)
	if compressed := b[2] == 1; !compressed {
		return b[bandHeader:min(bandHeader+size, len(b))], bandHeader + size
	}
	rows, used := unpackBits(nil, b[bandHeader:], size)
	if len(rows) < size {
		return nil, len(b) + 1
	}
	return rows, bandHeader + used
}

// drawBand puts a band under the last one.
func (j *Job) drawBand(b []byte) {
	const units = 3600 // In an inch.
	data, _ := rasterBand(b)
	xDots, yDots, width := units/max(int(b[4]), 1), units/max(int(b[3]), 1), littleEndian16(b[6:])
	if j.open == nil || j.open.XDots != xDots {
		j.begin(xDots, yDots)
	}
	for y := range int(b[5]) {
		row := j.row(len(j.open.Rows), width)
		for x := range row {
			if bit(data[y*((width+7)/8):], x) {
				row[x] = Black
			}
		}
	}
}
