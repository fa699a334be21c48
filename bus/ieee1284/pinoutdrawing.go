package ieee1284

import (
	"slices"
	"strconv"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
)

// This file draws a cable's two connectors, and the wiring between them.

// Measures of the drawing.
const (
	pinoutWidth  = 320
	pinoutMargin = 6
	faceHeight   = 78 // Of a connector with its title.
	wiringPitch  = 16
)

var (
	pinFont     = draw.Font{Face: draw.Mono, Size: 8.5}
	headingFont = draw.Font{Face: draw.Bold, Size: 11.5}
	legendFont  = draw.Font{Face: draw.Sans, Size: 10.5}
)

var connectorShapes = [...]string{"25-pin D", "36-pin ribbon", "36-pin miniature"}

// wiringOrder lists the wires from the top of the drawing down.
var wiringOrder = append(slices.Clone(cableOrder), HostLogicHigh, PeripheralLogicHigh)

// pinout is a cable's connectors at one moment.
type pinout struct {
	*draw.List
	connectors [2]connector
	parts      [2]string
	levels     [2]engine.Levels
	phase      Phase
	crossover  bool
	cut        uint64
}

func (v *view) drawConnectors(l *draw.List, at engine.Time) (size draw.Point) {
	p := pinout{
		List: l, connectors: v.connectors, parts: v.volts.parts, phase: v.phaseAt(at), crossover: v.Crossover,
		levels: [2]engine.Levels{v.volts.nets[hostSide].At(at), v.volts.nets[peripheralSide].At(at)},
		cut:    v.volts.damages[v.volts.faults.At(at)].broken,
	}
	p.drawFace(hostSide, 0)
	p.drawFace(peripheralSide, faceHeight)
	y := p.drawLegend(2*faceHeight + 8)
	return draw.Pt(pinoutWidth, p.drawWiring(y+26))
}

// nameConnectors writes each connector's name under its end of the cable on the bench, if the bench has chosen them.
func (v *view) nameConnectors(c *bus.Canvas) {
	const leastLength = 205 // With the compression's caption between the names.
	ends := [2]draw.Point{c.Along(0), c.Along(1)}
	if !v.namedConnectors || !c.Straight || ends[0].Distance(ends[1]) < leastLength {
		return
	}
	for side, end := range ends {
		align := draw.Left
		if end.X > ends[1-side].X {
			align = draw.Right
		}
		c.Text(draw.Pt(end.X, c.Area.Bottom()+14), v.connectors[side].String(), bus.WireFont, align, draw.Muted)
	}
}

func pinColor(wire uint64) draw.Color {
	switch {
	case wire&outputs[hostSide] != 0:
		return draw.Host
	case wire&outputs[peripheralSide] != 0:
		return draw.Peripheral
	}
	return draw.Ink
}

// drawFace draws a connector with its pins in their two rows.
func (p pinout) drawFace(side int, top float32) {
	c := p.connectors[side]
	shape := c.String() + ", " + connectorShapes[c]
	used := p.Text(draw.Pt(pinoutWidth-pinoutMargin, top+12), shape, legendFont, draw.Right, draw.Muted)
	p.Text(draw.Pt(pinoutMargin, top+12), p.Fit(p.parts[side], headingFont, pinoutWidth-used-24), headingFont, draw.Left, draw.Ink)

	shell := draw.Rc(pinoutMargin, top+24, pinoutWidth-2*pinoutMargin, 48)
	for inset, color := range []draw.Color{draw.Metal, draw.Package} {
		const taper = 8
		r := shell.Inset(2 * float32(inset))
		p.Quad(r.Corner(), draw.Pt(r.Right(), r.Y), draw.Pt(r.Right()-taper, r.Bottom()), draw.Pt(r.X+taper, r.Bottom()), color)
	}
	perRow := (c.pins() + 1) / 2
	pitch := (shell.W - 22) / float32(perRow)
	for pin := 1; pin <= c.pins(); pin++ {
		row, place := (pin-1)/perRow, float32((pin-1)%perRow)+0.5
		cell := draw.Around(draw.Pt(shell.X+11+place*pitch, shell.Y+14+20*float32(row)), 14, 16)
		radius := float32(2)
		if c == connectorA { // Its pins are round, and its shorter row is staggered.
			cell, radius = draw.Around(cell.Centre().Add(draw.Pt(float32(row)*pitch/2, 0)), 17, 17), 8.5
		}
		p.drawPinOf(side, pin, cell, radius)
	}
}

func (p pinout) drawPinOf(side, pin int, cell draw.Rect, radius float32) {
	c, number := p.connectors[side], strconv.Itoa(pin)
	isGround := c == connectorB && (pin == logicGroundPin || pin == chassisGroundPin)
	for _, wire := range wiringOrder {
		if c.pinOf(wire) == pin {
			p.drawPin(cell, radius, number, p.levels[side].Symbol(wire), p.colorAt(side, wire))
			return
		}
		isGround = isGround || c.groundOf(wire) == pin
	}
	if isGround {
		p.drawPin(cell, radius, number, groundPin, draw.Metal)
	} else {
		p.drawPin(cell, radius, number, unusedPin, draw.Muted)
	}
}

// colorAt gives the second port of a crossover the peripheral's colour for what it drives.
func (p pinout) colorAt(side int, wire uint64) draw.Color {
	if p.crossover && side == peripheralSide && wire&Data == 0 {
		return pinColor(acrossCrossover(wire))
	}
	return pinColor(wire)
}

// What a pin shows, besides the symbols of a wire's level.
const (
	groundPin = 'G'
	unusedPin = ' '
)

// drawPin fills a pin that is high and outlines one that is low, so that its level does not rest on colour.
func (p pinout) drawPin(cell draw.Rect, radius float32, number string, shows byte, color draw.Color) {
	ink := color
	switch shows {
	case '1':
		p.Box(cell, radius, color)
		ink = draw.Background
	case '0':
		p.Outline(cell, radius, 1.2, color)
	case groundPin:
		p.Box(cell, radius, draw.Edge)
		ink = draw.Muted
	case 'X', 'Z':
		p.Box(cell, radius, draw.Interrupt.Faded(0.25))
		ink = draw.Interrupt
	}
	p.Text(cell.Centre(), number, pinFont, draw.Centre, ink)
}

func (p pinout) drawLegend(y float32) float32 {
	x := float32(pinoutMargin)
	for _, entry := range []struct {
		shows byte
		text  string
	}{{'1', "high"}, {'0', "low"}, {groundPin, "ground"}, {'Z', "floating or fought over"}} {
		p.drawPin(draw.Rc(x, y-5, 10, 10), 2, "", entry.shows, draw.Ink)
		x += 22 + p.Text(draw.Pt(x+14, y), entry.text, legendFont, draw.Left, draw.Muted)
	}
	return y
}

// drawWiring draws a line for each wire from its pin at the host to its pin at the peripheral, with its ground's pin
// outside each. It returns the bottom of the last.
func (p pinout) drawWiring(y float32) float32 {
	groundX, pinX := [2]float32{22, pinoutWidth - 22}, [2]float32{56, pinoutWidth - 56}
	for side := range pinX {
		p.Text(draw.Pt(groundX[side], y), "ground", legendFont, draw.Centre, draw.Muted)
		p.Text(draw.Pt(pinX[side], y), "pin", legendFont, draw.Centre, draw.Muted)
	}
	title := p.connectors[hostSide].String() + " to " + p.connectors[peripheralSide].String()
	p.Text(draw.Pt(pinoutWidth/2, y), title, headingFont, draw.Centre, draw.Ink)
	for _, wire := range wiringOrder {
		y += wiringPitch
		ends := [2]uint64{wire, p.farEnd(wire)}
		present := 0
		for side, c := range p.connectors {
			if c.pinOf(ends[side]) == 0 {
				p.Text(draw.Pt(pinX[side], y), "none", pinFont, draw.Centre, draw.Muted)
				continue
			}
			present++
			p.drawPin(draw.Around(draw.Pt(pinX[side], y), 20, 13), 3, strconv.Itoa(c.pinOf(ends[side])), p.levels[side].Symbol(ends[side]), pinColor(wire))
			if ground := c.groundOf(ends[side]); ground != 0 {
				p.drawPin(draw.Around(draw.Pt(groundX[side], y), 20, 13), 3, strconv.Itoa(ground), groundPin, draw.Metal)
			}
		}
		p.drawConductor(ends, present == 2, draw.Pt(pinX[hostSide]+10, y), draw.Pt(pinX[peripheralSide]-10, y))
	}
	return y + wiringPitch
}

// farEnd returns the wire at the peripheral's connector that one of the host's is joined to.
func (p pinout) farEnd(wire uint64) uint64 {
	if !p.crossover {
		return wire
	}
	if wire&(NFault|Select) != 0 {
		return NSelectIn
	}
	return crossoverWiring[slices.IndexFunc(crossoverWiring, func(s engine.Strand) bool { return s[0] == wire })][1]
}

func (p pinout) drawConductor(ends [2]uint64, wired bool, from, to draw.Point) {
	wire := ends[hostSide]
	name, color := nameOf(wire), pinColor(wire)
	switch inMode := p.phase.WireName(wire); {
	case ends[peripheralSide] != wire && wire&logicHighs != 0:
	case ends[peripheralSide] != wire:
		name += " to " + nameOf(ends[peripheralSide])
	case inMode != name:
		name += " · " + inMode
	}
	if wired && p.cut&wire != 0 {
		name, color, wired = nameOf(wire)+" is cut", draw.Interrupt, false
	} else if !wired {
		color = draw.Muted
	}
	middle := from.Toward(to, 0.5)
	half := draw.Pt(p.Text(middle, name, bus.WireFont, draw.Centre, color)/2+5, 0)
	for _, stretch := range [][2]draw.Point{{from, middle.Sub(half)}, {middle.Add(half), to}} {
		switch {
		case !wired:
		case p.levels[hostSide].Low(wire):
			p.Dashes(stretch[0], stretch[1], 1.3, 4, color)
		default:
			p.Line(stretch[0], stretch[1], 1.3, color)
		}
	}
}
