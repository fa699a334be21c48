package ieee1284

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
)

const (
	wirePitch = 18.5
	// titleRoom is the length of the shortest straight cable that has a title.
	titleRoom = 150
)

// ribbon lists a cable's wires from top to bottom.
var ribbon = []uint64{NStrobe, NAutoFd, NInit, NSelectIn, Data, NAck, Busy, PError, Select, NFault}

var phaseColors = map[Phase]draw.Color{
	Compatibility: draw.Muted, Negotiation: draw.Host, Termination: draw.Host, Daisy: draw.Host, ECPRecovery: draw.Count,
	ECPForward: draw.Peripheral, EPP: draw.Peripheral,
	ECPReverse: draw.DMA, NibbleMode: draw.DMA, ByteMode: draw.DMA,
}

func (v *view) overviewColor(at engine.Time) draw.Color {
	return cmp.Or(phaseColors[v.phaseAt(at)], draw.Muted)
}

func wireColor(wire uint64) draw.Color {
	switch {
	case wire&Control != 0:
		return draw.Host
	case wire&Status != 0:
		return draw.Peripheral
	}
	return draw.Ink
}

func octetColor(o Octet) draw.Color {
	switch o.What() {
	case Count:
		return draw.Count
	case Channel, Address:
		return draw.Interrupt
	case RequestValue, Command:
		return draw.Host
	}
	if o.Reverse() {
		return draw.Peripheral
	}
	return draw.Ink
}

func (v *view) draw(c *bus.Canvas) {
	phase := v.phaseAt(c.At)
	left, right := c.Along(0), c.Along(1)
	if left.X > right.X {
		left, right = right, left
	}
	v.drawRibbon(c, phase, left, right)
	v.nameConnectors(c)
	v.drawVoltsAlong(c, left, right)
	v.drawOctets(c, phase)
	if !c.Straight || left.Distance(right) >= titleRoom {
		v.drawTitle(c, phase, left, right)
	}
}

func (v *view) drawRibbon(c *bus.Canvas, phase Phase, left, right draw.Point) {
	levels, moving, spotlit := v.net.At(c.At), c.Moving(v.net), c.Spotlit(v.net)
	steps := 1
	if !c.Straight {
		steps = 24
	}
	for i, wire := range ribbon {
		offset := draw.Pt(0, wirePitch*(float32(i)-4.25))
		color, width, ink := wireColor(wire).Faded(0.5), float32(1.6), draw.Muted
		if moving&wire != 0 {
			color, width, ink = wireColor(wire), 2.2, wireColor(wire)
		}
		if wire == Data {
			width = 4
		}
		if levels.Unknown&wire != 0 {
			color, ink = draw.Interrupt, draw.Interrupt
		}
		notProbed := c.Captured && levels.Unknown&^levels.Ones&wire != 0
		if notProbed {
			color, ink = draw.Edge, draw.Muted
		}
		for step := range steps {
			from := c.Along(float32(step) / float32(steps)).Add(offset)
			to := c.Along(float32(step+1) / float32(steps)).Add(offset)
			if spotlit&wire != 0 {
				c.Glow(from, to)
			}
			if wire != Data && levels.Low(wire) { // A low wire is dashed, so that its level does not rest on colour.
				c.Dashes(from, to, width, 4, color)
			} else {
				c.Line(from, to, width, color)
			}
		}
		if c.Roomy {
			c.Text(left.Add(offset).Add(draw.Pt(7, -8.5)), phase.WireName(wire), bus.WireFont, draw.Left, ink)
			c.Text(right.Add(offset).Add(draw.Pt(-7, -8.5)), bus.WireValue(levels, wire), bus.WireFont, draw.Right, ink)
		}
	}
}

// drawTitle writes the mode and the length above the cable, and the compression below it.
func (v *view) drawTitle(c *bus.Canvas, phase Phase, left, right draw.Point) {
	middle := c.Along(0.5)
	rise := c.Area.H/2 + 14 + max(left.Y-right.Y, right.Y-left.Y)/3
	title := phase.String()
	if !c.Captured {
		title += " · " + c.Caption
	}
	if v.Crossover {
		title += " crossover"
	}
	font := c.Readable(bus.TitleFont)
	enlarged := font != bus.TitleFont
	if enlarged {
		title = strings.TrimSuffix(phase.String(), " mode")
		rise += font.Size / 3
	}
	fitted := c.Fit(title, font, max(left.Distance(right), titleRoom))
	if fitted == title || !enlarged {
		c.Text(middle.Add(draw.Pt(0, -rise)), fitted, font, draw.Centre, draw.Muted)
	}
	if wire, payload := v.decoder.Totals(c.At); payload > wire {
		ratio := fmt.Sprintf("%.1f : 1 compression", float64(payload)/float64(wire))
		c.Text(middle.Add(draw.Pt(0, rise)), ratio, bus.TitleFont, draw.Centre, draw.Count)
	}
}

// drawOctets moves each byte along the cable from the start of its handshake to the edge that latches it.
func (v *view) drawOctets(c *bus.Canvas, phase Phase) {
	d := v.decoder
	nameRoom := 10 + max(c.Measure(phase.WireName(Data), bus.WireFont), c.Measure(phase.WireName(NAck), bus.WireFont))
	// A token travels between the wires' names on the left and their levels on the right.
	token := func(text string, o Octet, k float32, start engine.Time) {
		half, length := c.Measure(text, c.Readable(bus.TokenFont))/2+11, c.Along(0).Distance(c.Along(1))
		if o.Reverse() {
			k = 1 - k
		}
		first, last := (half+nameRoom)/length, 1-(half+24)/length
		if c.Along(0).X > c.Along(1).X {
			first, last = 1-last, 1-first
		}
		if first > last {
			first, last = 0.5, 0.5
		}
		c.Token(c.Along(first+k*(last-first)).Add(draw.Pt(0, -0.25*wirePitch)), text, octetColor(o), start)
	}
	if c.TooFast(d.Octets) {
		const tokens = 3
		for i := range tokens {
			k, at := c.Stream(i, tokens)
			if o, start, _, ok := d.Around(at); ok {
				_, short := o.Labels()
				token(short, o, k, start)
			}
		}
		return
	}
	o, start, end, ok := d.Around(c.At)
	nextEdge, _ := d.Edges.After(end)
	shownUntil := max(end, min(nextEdge.At, 2*end-start))
	if ok && c.At <= shownUntil {
		text, short := o.Labels()
		if !c.Detailed {
			text = short
		}
		token(text, o, c.Progress(start, end), start)
	}
}
