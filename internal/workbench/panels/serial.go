package panels

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/workbench/format"
)

// serialBytes bounds what the serial monitor shows in each direction.
const serialBytes = 8192

// SerialLine is one line of the serial monitor.
type SerialLine struct {
	At    engine.Time `json:"at,string"` // Of its last byte.
	When  string      `json:"when"`
	Text  string      `json:"text"`
	Typed bool        `json:"typed"` // The part received it, and did not send it.
}

// Serial lists the latest lines on the selected part's serial port, up to the playhead.
func (pn *Panels) Serial() []SerialLine {
	lines := []SerialLine{}
	p := pn.Doc.Bench.Part(pn.Selection.Primary.Part)
	if p == nil || p.Type.Console == nil {
		return lines
	}
	trace, at := pn.Doc.Run.Sim.Trace, pn.Player.Shown()
	lines = appendLines(lines, trace.Column(p.Name, p.Type.Console.Received), at, true)
	lines = appendLines(lines, trace.Column(p.Name, p.Type.Console.Sent), at, false)
	slices.SortStableFunc(lines, func(a, b SerialLine) int { return cmp.Compare(a.At, b.At) })
	return lines
}

// appendLines cuts a column of bytes at each LF, CR or both. The last line need not have ended.
func appendLines(lines []SerialLine, bytes *engine.Column, until engine.Time, typed bool) []SerialLine {
	var text []byte
	var previous byte
	end := bytes.Count(until)
	for i := max(bytes.First(), end-serialBytes); i < end; i++ {
		e := bytes.Entry(i)
		b := byte(e.Value)
		ends, endedAlready := b == '\n' || b == '\r', b == '\n' && previous == '\r'
		previous = b
		if !ends {
			text = append(text, b)
		}
		if !endedAlready && (ends || i == end-1) {
			lines = append(lines, SerialLine{e.At, format.Time(e.At), strings.Map(visible, string(text)), typed})
			text = text[:0]
		}
	}
	return lines
}

func visible(r rune) rune {
	if r != '\t' && !unicode.IsPrint(r) {
		return '·'
	}
	return r
}
