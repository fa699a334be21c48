package gpib

import (
	"fmt"
	"strings"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
)

// A GPIB is drawn with the lines' names at its left, and who holds them at its right.
const (
	nameRoom   = 40
	holderRoom = 96
)

// drawnLines lists the lines from top to bottom.
var drawnLines = []uint64{DIO, DAV, NRFD, NDAC, ATN, EOI, SRQ, IFC, REN}

// sharedLines marks the lines that any device may hold against the rest, so that it matters who does.
const sharedLines = NRFD | NDAC | SRQ

func lineColor(wire uint64) draw.Color {
	switch wire {
	case DIO:
		return draw.Ink
	case DAV, EOI:
		return draw.Host
	case NRFD, NDAC:
		return draw.Peripheral
	case SRQ:
		return draw.Interrupt
	}
	return draw.Count
}

func lineName(wire uint64) string {
	if wire == DIO {
		return "DIO"
	}
	return Wires.Of(wire)[0]
}

// lineCaption words a line: the byte on the data lines, or who is holding one of the shared lines.
func lineCaption(net *engine.Net, at engine.Time, wire uint64) string {
	if wire == DIO {
		return fmt.Sprintf("%02X", Asserted(net.At(at))&DIO)
	}
	names := bus.AppendDrivers(nil, net, at, wire&sharedLines, false)
	if len(names) > 2 {
		return fmt.Sprintf("%s +%d", names[0], len(names)-1)
	}
	return strings.Join(names, ", ")
}

func octetColor(o Octet) draw.Color {
	if o.Command() {
		return draw.Count
	}
	return draw.Ink
}

// lineAt returns where one of drawnLines runs.
func lineAt(c *bus.Canvas, i int) (left, right draw.Point) {
	y := c.Area.Y + bus.LinePitch*(float32(i)+0.7)
	return draw.Pt(c.Area.X+nameRoom, y), draw.Pt(c.Area.Right()-holderRoom, y)
}

func drawUnlinked(c *bus.Canvas) {
	drawLines(c, c.Ends[0].Net)
	drawTitle(c, "GPIB · drop a device here")
}

func (v *view) draw(c *bus.Canvas) {
	drawLines(c, v.net)
	v.drawByte(c)
	title := "GPIB"
	if roles := v.decoder.Roles.At(c.At); roles != 0 {
		title += " · " + v.decoder.Text(v.decoder.Roles, roles)
	}
	drawTitle(c, title)
}

func drawTitle(c *bus.Canvas, title string) {
	font := c.Readable(bus.TitleFont)
	at := draw.Pt(c.Area.X+nameRoom, c.Area.Y-7-font.Size/2)
	c.Text(at, c.Fit(title, font, c.Area.W-nameRoom), font, draw.Left, draw.Muted)
}

func drawLines(c *bus.Canvas, net *engine.Net) {
	top, _ := lineAt(c, 0)
	for _, e := range c.Ends {
		port := e.Port.Centre()
		c.Line(port, draw.Pt(port.X, top.Y), 5, draw.Metal.Faded(0.6))
	}
	levels, moving := net.At(c.At), c.Moving(net)
	for i, wire := range drawnLines {
		left, right := lineAt(c, i)
		asserted, ink := Asserted(levels)&wire != 0, draw.Muted
		if asserted || moving&wire != 0 {
			ink = lineColor(wire)
		}
		if c.Spotlit(net)&wire != 0 {
			c.Glow(left, right)
		}
		switch {
		case wire == DIO:
			c.Line(left, right, 3.5, ink.Faded(0.6))
		case asserted:
			c.Dashes(left, right, 2, 4, ink)
		default:
			c.Line(left, right, 1.2, lineColor(wire).Faded(0.4))
		}
		c.Text(left.Add(draw.Pt(-7, 0)), lineName(wire), bus.WireFont, draw.Right, ink)
		caption := c.Fit(lineCaption(net, c.At, wire), bus.WireFont, holderRoom-7)
		c.Text(right.Add(draw.Pt(7, 0)), caption, bus.WireFont, draw.Left, ink)
	}
	drawPulls(c, net)
}

// drawPulls puts a dot where a device is pulling a line low.
func drawPulls(c *bus.Canvas, net *engine.Net) {
	pulls := map[string]uint64{}
	for _, tap := range net.Taps() {
		driven, ones := tap.Meant(c.At)
		pulls[tap.Part] |= driven &^ ones
	}
	for _, e := range c.Ends {
		for i, wire := range drawnLines {
			if pulls[e.Part]&wire != 0 {
				left, _ := lineAt(c, i)
				c.Dot(draw.Pt(e.Port.Centre().X, left.Y), 4.5, lineColor(wire))
			}
		}
	}
}

// drawByte moves a byte along the data lines, from its talker to the far end of the bus.
func (v *view) drawByte(c *bus.Canvas) {
	o, start, end, ok := v.decoder.Around(c.At)
	tooFast := c.TooFast(v.decoder.Octets)
	longOver := c.At > end+(end-start)/2
	if !ok || longOver && !tooFast {
		return
	}
	text, short := o.Labels()
	k := c.Progress(start, end)
	if tooFast {
		text = short
		k, _ = c.Stream(0, 1)
	}
	left, right := lineAt(c, 0)
	line := draw.Rc(left.X, left.Y, right.X-left.X, 0)
	half := c.Measure(text, c.Readable(bus.TokenFont))/2 + 11
	from, to := line.X+half, line.Right()-half
	if talker, _ := firstHolders(v.net, start, DAV); talker != "" {
		x := min(max(c.Box(talker).Centre().X, from), to)
		if x > line.Centre().X {
			to = from
		}
		from = x
	}
	c.Token(draw.Pt(from+k*(to-from), line.Y), text, octetColor(o), start)
}
