package uno

import (
	"bytes"
	"strings"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/internal/avr"
	"github.com/strobe/strobe/parts/part"
)

// The pins stand in two headers, at the left and right edges, with the chip between them.
const (
	headerPins = 10
	pinPitch   = 13.5
	pinsTop    = 62
	chipWidth  = 30
)

var pinFont = draw.Font{Face: draw.Mono, Size: 9.5}

func (c *connector) drawFace(f *part.Face) {
	w, _ := c.wiringOf(f.Settings)
	status := "Drop a .hex or .elf file here"
	if name := f.Settings.Text(paramFirmware); name != "" {
		status = name + ": " + f.State(programColumn).Name
	}
	if !f.Powered() {
		status = "No power"
	}
	f.Write(part.Status, status, part.Words, draw.Muted)
	f.Panel(draw.Rc(part.Margin, 53, f.Width(), 140), 4, draw.Well, draw.Edge)
	drawChip(f)
	for number := range pinNames {
		c.drawPin(f, &w, number)
	}
	if place := f.State(sourceColumn).Name; place != "" {
		f.Write(204, "Moved by "+place, pinFont, draw.Muted)
	}
	drawSerial(f, 219)
}

func drawChip(f *part.Face) {
	const legs = 14
	body := draw.Rc((f.Type.Size.X-chipWidth)/2, 64, chipWidth, 118)
	for leg := range legs {
		y := body.Y + 7 + 8*float32(leg)
		f.Line(draw.Pt(body.X-4, y), draw.Pt(body.Right()+4, y), 3, draw.Metal)
	}
	f.Panel(body, 3, draw.Package, draw.Edge)
	f.Ring(draw.Pt(body.Centre().X, body.Y+8), 3, 1, draw.Metal)
	f.Text(body.Centre(), "328P", pinFont, draw.Centre, draw.Muted)
}

// drawPin draws a pin's lamp, name and wire. The lamp is lit while the pin is high, and glows if it has just moved.
// An output has the host's colour.
func (c *connector) drawPin(f *part.Face, w *wiring, number int) {
	pin, _ := chipPin(number)
	drive, net, wire := f.Value(pinsColumn), f.Cables[port], w.wiresOn(pin)
	output := f.Powered() && avr.Pins(drive>>32)&pin != 0
	high := f.Powered() && avr.Pins(drive)&pin != 0
	moving := f.Flipped(pinsColumn)&uint64(pin) != 0
	if wire != 0 {
		high, moving = net.At(f.At).High(wire), f.Moved(net, wire)
	}
	color, ink := draw.Peripheral, draw.Muted
	if output {
		color = draw.Host
	}
	if wire != 0 {
		ink = draw.Ink
	}
	at := draw.Pt(part.Margin+10, pinsTop+pinPitch*float32(number%headerPins))
	if number >= headerPins {
		at.X = (f.Type.Size.X+chipWidth)/2 + 17
	}
	if moving {
		f.Dot(at, 6.5, color.Faded(0.3))
	}
	if high {
		f.Dot(at, 4, color)
	} else {
		f.Ring(at, 4, 1.2, color.Faded(0.6))
	}
	f.Text(at.Add(draw.Pt(9, 0)), pinNames[number], pinFont, draw.Left, ink)
	if wire != 0 {
		f.Text(at.Add(draw.Pt(33, 0)), f.Fit(c.wires.Of(wire)[0], pinFont, 62), pinFont, draw.Left, color)
	}
}

// drawSerial draws the UART's lamps and the last line that it sent.
func drawSerial(f *part.Face, y float32) {
	x := float32(part.Margin)
	x += 8 + f.Lamp(draw.Pt(x, y), "RX", false, f.Lately(receivedColumn), draw.Count)
	x += 8 + f.Lamp(draw.Pt(x, y), "TX", false, f.Lately(sentColumn), draw.Count)
	sent := bytes.TrimRight(lastBytes(f.View, sentColumn, 200), "\r\n")
	line := strings.ReplaceAll(readable(sent[bytes.LastIndexAny(sent, "\r\n")+1:]), "\t", " ")
	f.Text(draw.Pt(x, y), f.Fit(line, pinFont, f.Type.Size.X-part.Margin-x), pinFont, draw.Left, draw.Ink)
}
