package pins

import (
	"fmt"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/kit/processor"
	"github.com/strobe/strobe/parts/part"
)

// drawFace is a breakout box: a lamp for each wire, lit while it is high or, on a GPIB, asserted.
func (c *connector) drawFace(f *part.Face) {
	net := f.Cables["port"]
	levels := net.At(f.At)
	role, label, lit := "As the "+f.Settings.Text(connectorParam.Name), "D7–D0", levels
	if c == ieee488 {
		role, label, lit.Ones = "On a GPIB: lit is low", "DIO8–1", ^levels.Ones
	}
	f.Write(part.Status, role, part.Words, draw.Muted)
	f.Panel(draw.Rc(part.Margin, 54, f.Width(), 142), 4, draw.Well, draw.Edge)
	for column, side := range []struct {
		wires uint64
		color draw.Color
	}{{c.controlLines[0], draw.Host}, {c.controlLines[1], draw.Peripheral}} {
		for row, name := range c.wires.Of(side.wires) {
			wire := c.wires.Mask(name)
			if levels.Unknown&wire != 0 {
				name += " " + string(levels.Symbol(wire))
			}
			f.Lamp(draw.Pt(part.Margin+8+88*float32(column), 68+18*float32(row)), name, lit.High(wire), f.Moved(net, wire), side.color)
		}
	}
	for bit := range 8 {
		wire, cell := engine.Spread(c.data, 0x80>>bit), draw.Rc(part.Margin+8+20*float32(bit), 172, 16, 17)
		ink := draw.Muted
		if lit.High(wire) {
			ink = draw.Ink
			f.Box(cell, 3, draw.Metal.Faded(0.75))
		} else {
			f.Outline(cell, 3, 1, draw.Edge)
		}
		f.Text(cell.Centre(), string(levels.Symbol(wire)), part.Digits, draw.Centre, ink)
	}
	if levels.Unknown&c.data == 0 {
		label += fmt.Sprintf("  %02X", lit.Field(c.data))
	}
	f.Text(draw.Pt(part.Margin+8, 161), label, part.Digits, draw.Left, draw.Muted)
	processor.DrawScriptLine(f)
}
