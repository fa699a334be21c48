package controller

import (
	"strings"

	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/parts/kit/instrument"
	"github.com/strobe/strobe/parts/kit/processor"
	"github.com/strobe/strobe/parts/part"
)

const faceWidth = 220

var screen = draw.Rc(part.Margin, 54, faceWidth-2*part.Margin, 124)

// drawFace is a terminal, with the last messages to and from devices, over lamps for the management lines.
func drawFace(f *part.Face) {
	const rows, pitch = 8, 13
	f.Write(part.Status, "System controller at "+instrument.AddressOf(f.Settings).String(), part.Words, draw.Muted)
	f.Panel(screen, 6, draw.Well, draw.Metal)
	if f.Powered() {
		mono, lines := draw.Font{Face: draw.Mono, Size: 10}, f.Column(consoleColumn)
		at, end := screen.Corner().Add(draw.Pt(7, 10)), lines.Count(f.At)
		for i := max(end-rows, lines.First()); i < end; i++ {
			line, c := lines.States[lines.Entry(i).Value].Name, draw.Host
			if _, rest, _ := strings.Cut(line, " "); strings.HasPrefix(rest, ">") {
				c = draw.Peripheral
			}
			f.Text(at, f.Fit(line, mono, screen.W-14), mono, draw.Left, c)
			at.Y += pitch
		}
		f.Box(draw.Rc(at.X, at.Y-5, 6, 10), 1, draw.Muted)
	}
	for i, wire := range []uint64{gpib.ATN, gpib.REN, gpib.IFC, gpib.SRQ} {
		name, c := gpib.Wires.Of(wire)[0], draw.Host
		if wire == gpib.SRQ {
			c = draw.Interrupt
		}
		f.PinLamp(draw.Pt(part.Margin+float32(i)*f.Width()/4, 194), part.Pin{Name: name, Port: "port", Wire: name}, '0', c)
	}
	processor.DrawScriptLine(f)
}
