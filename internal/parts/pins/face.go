package pins

import (
	"fmt"

	"github.com/strobe/strobe/internal/bus/ieee1284"
	"github.com/strobe/strobe/internal/parts/part"
	"github.com/strobe/strobe/internal/parts/processor"
	"github.com/strobe/strobe/internal/render/draw"
)

// drawFace is a breakout box: a lamp for each wire, lit while it is high.
func drawFace(f *part.Face) {
	net := f.Cables["port"]
	levels := net.At(f.At)
	f.Write(part.Status, "As the "+f.Settings.Text(connector.Name), part.Words, draw.Muted)
	f.Panel(draw.Rc(part.Margin, 54, f.Width(), 142), 4, draw.Well, draw.Edge)
	for column, side := range []struct {
		wires uint64
		color draw.Color
	}{{ieee1284.Control, draw.Host}, {ieee1284.Status, draw.Peripheral}} {
		for row, name := range ieee1284.Wires.Of(side.wires) {
			wire := ieee1284.Wires.Mask(name)
			if levels.Unknown&wire != 0 {
				name += " " + string(levels.Symbol(wire))
			}
			f.Lamp(draw.Pt(part.Margin+8+88*float32(column), 68+18*float32(row)), name, levels.High(wire), f.Moved(net, wire), side.color)
		}
	}
	for bit := range 8 {
		wire, cell := ieee1284.Byte(0x80>>bit), draw.Rc(part.Margin+8+20*float32(bit), 172, 16, 17)
		ink := draw.Muted
		if levels.High(wire) {
			ink = draw.Ink
			f.Box(cell, 3, draw.Metal.Faded(0.75))
		} else {
			f.Outline(cell, 3, 1, draw.Edge)
		}
		f.Text(cell.Centre(), string(levels.Symbol(wire)), part.Digits, draw.Centre, ink)
	}
	label := "D7–D0"
	if levels.Unknown&ieee1284.Data == 0 {
		label += fmt.Sprintf("  %02X", levels.Field(ieee1284.Data))
	}
	f.Text(draw.Pt(part.Margin+8, 161), label, part.Digits, draw.Left, draw.Muted)
	processor.DrawScriptLine(f)
}
