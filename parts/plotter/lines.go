package plotter

import (
	"math"

	"github.com/strobe/strobe/parts/part"
)

// carriage is the pen, and how it draws a line.
type carriage struct {
	at             point // Where the pen was told to go, which may be outside the window.
	pen            int
	down, relative bool

	lineType      int     // An index into linePatterns, or solidLine.
	patternLength float64 // In percent of the distance from P1 to P2.
	patternUsed   float64 // The share of a pattern that the last vector left drawn.
	tickAbove     float64 // In percent, on the positive side of the axis.
	tickBelow     float64
}

const (
	solidLine  = -1
	dotsAtEnds = 0
	// shortestPattern is the length, in plotter units, under which a pattern's dashes run together.
	shortestPattern = 12
)

// linePatterns holds each line type's dashes, by where they start and end in percent of the pattern.
var linePatterns = [...][][2]float64{
	1: {{0, 0}},
	2: {{0, 50}},
	3: {{0, 70}},
	4: {{0, 80}, {90, 90}},
	5: {{0, 70}, {80, 90}},
	6: {{0, 50}, {60, 70}, {80, 90}},
}

// selectPen is SP.
func (p *plotter) selectPen(a []float64) {
	pen := parameter(a, 0, 0)
	if pen < 0 || pen > pens {
		p.fail(errParameter)
		return
	}
	p.pen = int(pen)
	p.travel(p.at)
}

// setLineType is LT. A negative type is a solid line, and one above 6 is ignored.
func (p *plotter) setLineType(a []float64) {
	lineType, length := parameter(a, 0, solidLine), parameter(a, 1, p.patternLength)
	if math.Abs(lineType) > 128 || length < 0 || length > 128 {
		p.fail(errParameter)
		return
	}
	if int(lineType) < len(linePatterns) {
		p.lineType, p.patternLength, p.patternUsed = max(int(lineType), solidLine), length, 0
	}
}

// setTickLength is TL.
func (p *plotter) setTickLength(a []float64) {
	p.tickAbove, p.tickBelow = 0.5, 0.5
	if len(a) > 0 {
		p.tickAbove, p.tickBelow = a[0], parameter(a, 1, 0)
	}
}

// tick is XT or YT. across is 1% of the way from P1 to P2, along the tick.
func (p *plotter) tick(across point) {
	p.ink(p.at.plus(across.scaled(p.tickAbove)), p.at.minus(across.scaled(p.tickBelow)))
	p.travel(p.at)
}

// inRange keeps a place within the plotter's numbers.
func inRange(at point) point {
	return box{point{-maxNumber, -maxNumber}, point{maxNumber, maxNumber}}.nearest(at)
}

// moveTo moves the pen as it is, up or down.
func (p *plotter) moveTo(to point) {
	if p.down {
		p.drawTo(to)
	} else {
		p.travel(to)
	}
}

// travel moves the pen without drawing.
func (p *plotter) travel(to point) {
	p.at, p.patternUsed = inRange(to), 0
	p.showPen()
}

// showPen records where the pen is.
func (p *plotter) showPen() { p.sheet.travel(p.onPaper(p.window.nearest(p.at)), p.pen) }

// drawTo draws a vector in the line type.
func (p *plotter) drawTo(to point) {
	from := p.at
	p.at = inRange(to)
	p.line(from, p.at)
}

// line draws in the line type. A pattern carries on from one vector into the next.
func (p *plotter) line(from, to point) {
	vector := to.minus(from)
	length, period := vector.length(), p.percent(p.patternLength, p.patternLength).length()
	switch {
	case p.lineType == dotsAtEnds:
		p.ink(to, to)
		return
	case p.lineType == solidLine || period < shortestPattern:
		p.ink(from, to)
		return
	case length == 0:
		return
	}
	dashes := linePatterns[p.lineType]
	for start := -p.patternUsed * period; start < length && !p.sheet.full(); start += period {
		for _, dash := range dashes {
			begin, end := max(start+dash[0]*period/100, 0), min(start+dash[1]*period/100, length)
			if begin <= end {
				p.ink(from.plus(vector.scaled(begin/length)), from.plus(vector.scaled(end/length)))
			}
		}
	}
	_, p.patternUsed = math.Modf(p.patternUsed + length/period)
}

// ink draws the part of a solid line that is within the window.
func (p *plotter) ink(from, to point) {
	enter, leave := p.window.clip(from, to)
	vector := to.minus(from)
	visible := enter <= leave // False too if a number has overflowed.
	p.blank.noteLine(p.env.Now(), visible || p.pen == 0)
	if visible && p.pen != 0 {
		p.sheet.draw(p.onPaper(from.plus(vector.scaled(enter))), p.onPaper(from.plus(vector.scaled(leave))), p.pen)
		return
	}
	if p.pen == 0 && from != to && !p.reportedNoPen {
		p.reportedNoPen = true
		p.env.Trouble(part.Trouble{Rule: noPen, Text: "a line is drawn with no pen in the holder, and leaves no mark", Advice: "Select a pen first, as with SP1."})
	}
	p.showPen()
}
