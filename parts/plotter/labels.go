package plotter

import (
	"fmt"
	"math"

	"github.com/strobe/strobe/parts/part"
)

// A character's cell, in widths and heights of a capital.
const cellWidth, cellHeight = 1.5, 2

// Control characters that a label obeys, beside those that Go can write.
const (
	etx      = 0x03
	shiftOut = 0x0E // To the alternate character set.
	shiftIn  = 0x0F
)

// lettering is how labels are drawn.
type lettering struct {
	margin     point // Where a carriage return goes.
	terminator byte
	symbol     byte // What SM draws at the end of each vector, or 0.

	// A relative size or direction is in percent of the way from P1 to P2, and follows a later IP.
	size, direction                 point
	relativeSize, relativeDirection bool
	slant                           float64

	standardSet, alternateSet int
	shifted                   bool
}

func defaultLettering(margin point) lettering {
	return lettering{margin: margin, terminator: etx, size: point{0.75, 1.5}, relativeSize: true, direction: point{1, 0}}
}

// setAbsoluteSize is SI.
func (p *plotter) setAbsoluteSize(a []float64) {
	centimetres := [...]point{paperA: {0.187, 0.269}, paperB: {0.285, 0.375}}[p.paper]
	if len(a) == 2 {
		centimetres = point{a[0], a[1]}
	}
	p.size, p.relativeSize = centimetres.scaled(unitsPerCM), false
}

// setRelativeSize is SR.
func (p *plotter) setRelativeSize(a []float64) {
	p.size, p.relativeSize = point{parameter(a, 0, 0.75), parameter(a, 1, 1.5)}, true
}

// setDirection is DI and DR.
func (p *plotter) setDirection(a []float64, relative bool) {
	direction := point{parameter(a, 0, 1), parameter(a, 1, 0)}
	if direction.length() == 0 {
		p.fail(errParameter)
		return
	}
	p.direction, p.relativeDirection, p.margin = direction, relative, p.at
}

// designateSet is CS and CA.
func (p *plotter) designateSet(set *int, a []float64) {
	number := int(parameter(a, 0, 0))
	if _, known := characterSets[number]; !known {
		p.fail(errCharacterSet)
		return
	}
	*set = number
}

// inLetters converts a distance in widths and heights of a capital to plotter units.
func (p *plotter) inLetters(distance point) point {
	size, direction := p.size, p.direction
	if p.relativeSize {
		size = p.percent(size.x, size.y)
	}
	if p.relativeDirection {
		direction = p.percent(direction.x, direction.y)
	}
	distance = distance.times(size)
	if length := direction.length(); length > 0 {
		return distance.turned(point{direction.x / length, direction.y / length})
	}
	return distance
}

// advance moves the pen by character cells. The margin follows it from line to line.
func (p *plotter) advance(spaces, lines float64) {
	p.margin = inRange(p.margin.plus(p.inLetters(point{0, lines * cellHeight})))
	p.travel(p.at.plus(p.inLetters(point{spaces * cellWidth, lines * cellHeight})))
}

// characterPlot is CP.
func (p *plotter) characterPlot(a []float64) {
	if len(a) == 0 {
		p.travel(p.margin)
	}
	p.advance(parameter(a, 0, 0), parameter(a, 1, -1))
}

// letter obeys one byte of a label.
func (p *plotter) letter(b byte) {
	switch {
	case b == '\r':
		p.travel(p.margin)
	case b == '\n':
		p.advance(0, -1)
	case b == '\v':
		p.advance(0, 1)
	case b == '\b':
		p.advance(-1, 0)
	case b == '\t':
		p.advance(-0.5, 0)
	case b == shiftOut || b == shiftIn:
		p.shifted = b == shiftOut
	case b >= ' ' && b <= '~':
		character := p.character(b)
		if isAccent(character) { // An accent goes back over the letter before it.
			p.advance(-1, 0)
		}
		p.drawGlyph(p.glyphOf(character), point{})
		p.advance(1, 0)
	}
}

// character looks a byte up in the selected set.
func (p *plotter) character(b byte) rune {
	if p.shifted {
		return lookUp(p.alternateSet, b)
	}
	return lookUp(p.standardSet, b)
}

func (p *plotter) glyphOf(character rune) glyph {
	strokes, known := glyphs()[character]
	if !known {
		p.env.Trouble(part.Trouble{Rule: part.Unmodelled, Text: fmt.Sprintf("the character %q is not modelled, and is left blank", character)})
	}
	return strokes
}

// drawGlyph draws strokes from the pen's place, shifted by some widths and heights of a capital.
func (p *plotter) drawGlyph(strokes glyph, shift point) {
	up := p.inLetters(point{0, 1})
	along := p.inLetters(point{1, 0})
	if width := along.length(); width > 0 {
		up = up.plus(along.scaled(p.slant * up.length() / width))
	}
	place := func(at point) point {
		at = at.plus(shift)
		return p.at.plus(along.scaled(at.x)).plus(up.scaled(at.y))
	}
	for _, stroke := range strokes {
		p.ink(place(stroke[0]), place(stroke[1]))
	}
}

// drawSymbol centres the character that SM chose on the pen.
func (p *plotter) drawSymbol() {
	strokes := p.glyphOf(p.character(p.symbol))
	p.drawGlyph(strokes, strokes.centre().scaled(-1))
	p.showPen()
}

// userCharacter is UC: steps on a grid on which a capital is 4 by 8, with 99 to lower the pen and -99 to raise it.
func (p *plotter) userCharacter(a []float64) {
	const penControl = 99
	if len(a) == 0 {
		p.travel(p.margin)
		return
	}
	var strokes glyph
	at, down := point{}, false
	for len(a) > 0 {
		if math.Abs(a[0]) >= penControl {
			down, a = a[0] > 0, a[1:]
			continue
		}
		if len(a) == 1 {
			p.fail(errCount)
			break
		}
		to := at.plus(point{a[0] / 4, a[1] / 8})
		if down {
			strokes = append(strokes, [2]point{at, to})
		}
		at, a = to, a[2:]
	}
	p.drawGlyph(strokes, point{})
	p.advance(1, 0)
}
