package job

import (
	"bytes"
	"cmp"
	"strconv"
)

const (
	// maxValueLength is the characters in a parameter's number. A longer one is not PCL.
	maxValueLength = 16
	// maxData is the bytes that a parameter may announce.
	maxData = 1 << 20
	// cursorUnits is the units of a cursor move in an inch, until ESC & u # D changes them.
	cursorUnits = 300
)

// pcl is the state of Hewlett-Packard's Printer Command Language.
type pcl struct {
	seen          bool   // The job has had a sequence that only PCL has.
	group         string // While a sequence goes on, what follows its ESC, such as "*b".
	inPJL, inHPGL bool

	units         int      // Of a cursor move in an inch, or 0 for cursorUnits.
	cursorY       int      // Where the cursor was last put, in units.
	cursorPicture *Picture // The picture that was open then.
	rowOfY        int      // The row of that picture that lies at cursorY.
	raster
}

// startsPCL tells PCL's sequences from ESC/P's. known is false if more must arrive first.
func (j *Job) startsPCL(b []byte) (isPCL, known bool) {
	switch b[1] {
	case '*', '&', '%', '(':
	case ')':
		return true, len(b) > 2
	default:
		return j.pcl.seen && b[1] >= '0', true
	}
	if len(b) < 3 {
		return false, false
	}
	switch {
	case b[1] == '%':
		return b[2] == '-' || isDigit(b[2]), true
	case b[1] != '(':
		return b[2] >= '`', true
	case isDigit(b[2]):
		return true, true
	}
	// After ESC ( and a letter, ESC/P has a small count, and PCL a number in digits.
	return len(b) > 3 && b[3] >= '+', len(b) > 3
}

func isDigit(b byte) bool { return b >= '0' && b <= '9' }

// pclEscape takes a sequence of two bytes, or the start of one with parameters.
func (j *Job) pclEscape(b []byte) int {
	if b[1] >= '0' {
		if b[1] == 'E' { // Reset.
			j.pcl, j.open = pcl{}, nil
		}
		return j.hide(2)
	}
	n := 2
	if b[2] >= '`' {
		n++
	}
	j.pcl.seen, j.pcl.group = true, string(b[1:n])
	return j.hide(n)
}

// pclParameter takes a number, its letter and any data. A small letter says that another parameter follows.
func (j *Job) pclParameter(b []byte) int {
	n := bytes.IndexFunc(b[:min(len(b), maxValueLength)], func(r rune) bool { return r < '+' || r > '9' })
	if n < 0 && len(b) < maxValueLength {
		return 0
	}
	if n < 0 || b[n] < '@' || b[n] > '~' {
		j.pcl.group = ""
		return j.step(b)
	}
	number, _ := strconv.ParseFloat(string(b[:n]), 64) // A number that is left out is 0.
	value, signed := int(max(-maxData, min(number, maxData))), b[0] == '+' || b[0] == '-'
	command, last := j.pcl.group+string(rune(b[n]&^0x20)), b[n] < '`'
	n++
	var data []byte
	if carriesData(command) && value > 0 {
		if len(b) < n+value {
			return 0
		}
		data = b[n : n+value]
	}
	if last {
		j.pcl.group = ""
	}
	n = j.hide(n + len(data))
	j.pclCommand(command, value, signed, data)
	return n
}

func carriesData(command string) bool {
	return command[len(command)-1] == 'W' || command == "*bV" || command == "&pX"
}

func (j *Job) pclCommand(command string, value int, signed bool, data []byte) {
	p := &j.pcl
	switch command {
	case "%X": // The universal exit, after which job control lines come.
		j.pcl, j.open = pcl{inPJL: true}, nil
	case "%B":
		p.inHPGL = true
	case "&uD":
		p.units = max(value, 0)
	case "*pY":
		j.moveCursor(value, signed)
	default:
		j.rasterCommand(command, value, data)
	}
}

// moveCursor leaves a gap in the open picture. A move up the page ends the picture.
func (j *Job) moveCursor(y int, relative bool) {
	p := &j.pcl
	rows := func(units int) int { return units * p.resolution() / cmp.Or(p.units, cursorUnits) }
	row := p.row + rows(y)
	if !relative {
		row = -1
		if j.open != nil && p.cursorPicture == j.open {
			row = p.rowOfY + rows(y-p.cursorY)
		}
	}
	if row < p.row {
		j.open = nil
	}
	p.row = row
	if !relative {
		p.cursorY, p.rowOfY, p.cursorPicture = y, row, j.open
	}
}

// pjlLine passes over a line of the Printer Job Language.
func (j *Job) pjlLine(b []byte) int {
	const prefix, longest = "@PJL", 256
	end := bytes.IndexByte(b[:min(len(b), longest)], '\n')
	mayBePJL := bytes.HasPrefix([]byte(prefix), b[:min(len(b), len(prefix))])
	switch {
	case mayBePJL && end >= 0:
		return j.hide(end + 1)
	case mayBePJL && len(b) < longest:
		return 0
	}
	j.pcl.inPJL = false
	return j.step(b)
}
