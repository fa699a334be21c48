package render

import (
	"fmt"
	"strings"

	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/part"
)

// A GPIB is drawn above its devices, with the lines' names at its left and who holds them at its right.
const (
	gpibPitch   = 12.5
	gpibHeight  = 9 * gpibPitch
	gpibRise    = 18 // From the highest device to the last line.
	gpibNames   = 40
	gpibHolders = 96
	// gpibRoom is all that it takes above a row, with its title.
	gpibRoom = gpibHeight + gpibRise + 26
)

var gpibLines = []uint64{gpib.DIO, gpib.DAV, gpib.NRFD, gpib.NDAC, gpib.ATN, gpib.EOI, gpib.SRQ, gpib.IFC, gpib.REN}

// held is the lines that any device may hold against the rest, so that it matters who does.
const held = gpib.NRFD | gpib.NDAC | gpib.SRQ

func gpibColor(wire uint64) draw.Color {
	switch wire {
	case gpib.DIO:
		return draw.Ink
	case gpib.DAV, gpib.EOI:
		return draw.Host
	case gpib.NRFD, gpib.NDAC:
		return draw.Peripheral
	case gpib.SRQ:
		return draw.Interrupt
	}
	return draw.Count
}

func gpibName(wire uint64) string {
	if wire == gpib.DIO {
		return "DIO"
	}
	return gpib.Wires.Of(wire)[0]
}

// gpibValue words a line: the byte on the data lines, or who is holding one of the lines that it matters for.
func gpibValue(net *engine.Net, at engine.Time, wire uint64) string {
	if wire == gpib.DIO {
		return fmt.Sprintf("%02X", gpib.Byte(net.At(at)))
	}
	names := gpib.AppendHolders(nil, net, at, wire&held)
	if len(names) > 2 {
		return fmt.Sprintf("%s +%d", names[0], len(names)-1)
	}
	return strings.Join(names, ", ")
}

func gpibOctetColor(o gpib.Octet) draw.Color {
	if o.Command() {
		return draw.Count
	}
	return draw.Ink
}

func (s *Scene) drawGPIB(l *draw.List, b Bus) {
	left, right := b.X+gpibNames, b.Right()-gpibHolders
	y := func(i int) float32 { return b.Y + gpibPitch*(float32(i)+0.7) }
	for _, e := range b.Ends {
		top := s.Port(e).Centre()
		l.Line(top, draw.Pt(top.X, y(0)), 5, draw.Metal.Faded(0.6))
	}
	net, title := s.Run.Views[b.Ends[0].Part.Name].Cables[b.Ends[0].Port.Name], "GPIB · drop a device here"
	levels, moving := net.At(s.At), s.moving(net)
	for i, wire := range gpibLines {
		from, to, ink := draw.Pt(left, y(i)), draw.Pt(right, y(i)), draw.Muted
		asserted := gpib.Asserted(levels)&wire != 0
		if asserted || moving&wire != 0 {
			ink = gpibColor(wire)
		}
		if s.spotlit(net)&wire != 0 {
			l.Line(from, to, 8, draw.Count.Faded(0.4))
		}
		switch {
		case wire == gpib.DIO:
			l.Line(from, to, 3.5, ink.Faded(0.6))
		case asserted:
			l.Dashes(from, to, 2, 4, ink)
		default:
			l.Line(from, to, 1.2, gpibColor(wire).Faded(0.4))
		}
		l.Text(draw.Pt(left-7, y(i)), gpibName(wire), smallMono, draw.Right, ink)
		l.Text(draw.Pt(right+7, y(i)), l.Fit(gpibValue(net, s.At, wire), smallMono, gpibHolders-7), smallMono, draw.Left, ink)
	}
	pulls := map[string]uint64{}
	for _, tap := range net.Taps() {
		driven, ones := tap.Meant(s.At)
		pulls[tap.Part] |= driven &^ ones
	}
	for _, e := range b.Ends { // A dot where a device is pulling a line low.
		for i, wire := range gpibLines {
			if pulls[e.Part.Name]&wire != 0 {
				l.Dot(draw.Pt(s.Port(e).Centre().X, y(i)), 4.5, gpibColor(wire))
			}
		}
	}
	if b.Link != nil {
		d := s.Run.GPIBs[b.Link.Name].Decoder
		title = "GPIB"
		if d.Roles.At(s.At) != 0 {
			title += " · " + d.Text(d.Roles, d.Roles.At(s.At))
		}
		s.drawGPIBByte(l, b, draw.Rc(left, y(0), right-left, 0))
	}
	font := l.Readable(part.Words)
	l.Text(draw.Pt(left, b.Y-7-font.Size/2), l.Fit(title, font, b.W-gpibNames), font, draw.Left, draw.Muted)
}

// drawGPIBByte moves a byte along the data lines, from its talker to the far end of the bus.
func (s *Scene) drawGPIBByte(l *draw.List, b Bus, line draw.Rect) {
	g := s.Run.GPIBs[b.Link.Name]
	o, start, end, ok := g.Decoder.Around(s.At)
	k, fast := progress(s.At, start, end), s.hurried(g.Decoder.Octets)
	if !ok || s.At > end+(end-start)/2 && !fast {
		return
	}
	text, short := o.Labels()
	if fast {
		text, k = short, s.stream(0, 1)
	}
	half := l.Measure(text, l.Readable(tokenFont))/2 + 11
	from, to := line.X+half, line.Right()-half
	if talker, _ := gpib.Holders(g.Net, start, gpib.DAV); talker != "" {
		x := min(max(s.Boxes[talker].Centre().X, from), to)
		if x > line.Centre().X {
			to = from
		}
		from = x
	}
	s.token(l, draw.Pt(from+k*(to-from), line.Y), text, gpibOctetColor(o), b.Link, start)
}
