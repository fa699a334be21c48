package render

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/analysis/explain"
	"github.com/strobe/strobe/parts/part"
)

const wirePitch = 18.5

// ribbon is a cable's wires from top to bottom.
var ribbon = []uint64{
	ieee1284.NStrobe, ieee1284.NAutoFd, ieee1284.NInit, ieee1284.NSelectIn, ieee1284.Data,
	ieee1284.NAck, ieee1284.Busy, ieee1284.PError, ieee1284.Select, ieee1284.NFault,
}

func wireColor(wire uint64) draw.Color {
	switch {
	case wire&ieee1284.Control != 0:
		return draw.Host
	case wire&ieee1284.Status != 0:
		return draw.Peripheral
	}
	return draw.Ink
}

// wireValue is a wire's level, or the byte on a group of them.
func wireValue(l engine.Levels, wires uint64) string {
	switch {
	case wires&(wires-1) == 0:
		return string(l.Symbol(wires))
	case l.Ones&l.Unknown&wires != 0:
		return "XX"
	case l.Unknown&wires != 0:
		return "ZZ"
	}
	return fmt.Sprintf("%02X", l.Field(wires))
}

// moving is the wires of a net that have changed lately, or at this very instant.
func (m *Moment) moving(net *engine.Net) uint64 {
	var sum [1]engine.Summary
	from := max(m.At-max(m.Recent, 1), 0)
	net.Ones.Sample(from, max(m.At-from, 1), sum[:])
	return sum[0].Flipped
}

// hurried reports whether a column has had too many entries lately for them to be shown one by one.
func (m *Moment) hurried(c *engine.Column) bool { return c.Count(m.At)-c.Count(m.At-m.Recent) > 8 }

// stream is the place, from 0 to 1, of token i of n in a flow that is too fast to follow.
func (m *Moment) stream(i, n int) float32 {
	return float32(math.Mod(m.Seconds*1.6+float64(i)/float64(n), 1))
}

func (s *Scene) drawCable(l *draw.List, c Cable) {
	run := s.Run.Cables[c.Link.Name]
	levels, moving := run.Net.At(s.At), s.moving(run.Net)
	phase := ieee1284.Phase(run.Decoder.Phases.At(s.At))
	a, b := c.along(0), c.along(1)
	straight := a.Y == b.Y && c.Host.Facing*(b.X-a.X) > 0
	if a.X > b.X {
		a, b = b, a
	}
	for i, wire := range ribbon {
		offset := draw.Pt(0, wirePitch*(float32(i)-4.25))
		color, width, ink := wireColor(wire).Faded(0.5), float32(1.6), draw.Muted
		if moving&wire != 0 {
			color, width, ink = wireColor(wire), 2.2, wireColor(wire)
		}
		if wire == ieee1284.Data {
			width = 4
		}
		if levels.Unknown&wire != 0 {
			color, ink = draw.Interrupt, draw.Interrupt
		}
		if s.Run.Capture != nil && levels.Unknown&^levels.Ones&wire != 0 { // It was not captured.
			color, ink = draw.Edge, draw.Muted
		}
		steps := 1
		if !straight {
			steps = 24
		}
		for step := range steps {
			p, q := c.along(float32(step)/float32(steps)).Add(offset), c.along(float32(step+1)/float32(steps)).Add(offset)
			if s.spotlit(run.Net)&wire != 0 {
				l.Line(p, q, 8, draw.Count.Faded(0.4))
			}
			if wire != ieee1284.Data && levels.Low(wire) { // A low wire is broken, so that its level does not rest on colour.
				l.Dashes(p, q, width, 4, color)
			} else {
				l.Line(p, q, width, color)
			}
		}
		if c.roomy() {
			l.Text(a.Add(offset).Add(draw.Pt(7, -8.5)), phase.WireName(wire), smallMono, draw.Left, ink)
			l.Text(b.Add(offset).Add(draw.Pt(-7, -8.5)), wireValue(levels, wire), smallMono, draw.Right, ink)
		}
	}
	s.drawOctets(l, c, run.Decoder, phase)
	if straight && a.Distance(b) < 150 {
		return
	}
	middle := c.along(0.5)
	rise := plugHeight/2 + 14 + max(a.Y-b.Y, b.Y-a.Y)/3
	title := phase.String()
	if s.Run.Capture == nil {
		title += " · " + c.Link.Metres()
	}
	if c.Link.Crossover {
		title += " crossover"
	}
	font := l.Readable(part.Words)
	if font != part.Words {
		title, rise = strings.TrimSuffix(phase.String(), " mode"), rise+font.Size/3
	}
	if fitted := l.Fit(title, font, max(a.Distance(b), 150)); fitted == title || font == part.Words {
		l.Text(middle.Add(draw.Pt(0, -rise)), fitted, font, draw.Centre, draw.Muted)
	}
	if crossed, meant := run.Decoder.Totals(s.At); meant > crossed {
		l.Text(middle.Add(draw.Pt(0, rise)), fmt.Sprintf("%.1f : 1 compression", float64(meant)/float64(crossed)), part.Words, draw.Centre, draw.Count)
	}
}

func octetColor(o ieee1284.Octet) draw.Color {
	switch o.What() {
	case ieee1284.Count:
		return draw.Count
	case ieee1284.Channel, ieee1284.Address:
		return draw.Interrupt
	case ieee1284.RequestValue, ieee1284.Command:
		return draw.Host
	}
	if o.Reverse() {
		return draw.Peripheral
	}
	return draw.Ink
}

// drawOctets moves each byte along the cable from the start of its handshake to the edge that latches it.
func (s *Scene) drawOctets(l *draw.List, c Cable, d *ieee1284.Decoder, phase ieee1284.Phase) {
	names := 10 + max(l.Measure(phase.WireName(ieee1284.Data), smallMono), l.Measure(phase.WireName(ieee1284.NAck), smallMono))
	token := func(text string, o ieee1284.Octet, k float32, at engine.Time) {
		// It travels between the wires' names on the left and their levels on the right.
		half, length := l.Measure(text, l.Readable(tokenFont))/2+11, c.along(0).Distance(c.along(1))
		if o.Reverse() {
			k = 1 - k
		}
		first, last := (half+names)/length, 1-(half+24)/length
		if c.along(0).X > c.along(1).X {
			first, last = 1-last, 1-first
		}
		if first > last {
			first, last = 0.5, 0.5
		}
		s.token(l, c.along(first+k*(last-first)).Add(draw.Pt(0, -0.25*wirePitch)), text, octetColor(o), c.Link, at)
	}
	if s.hurried(d.Octets) {
		const n = 3
		for i := range n {
			k := s.stream(i, n)
			if o, start, _, ok := d.Around(s.At - engine.Time(float64(s.Recent)*float64(k))); ok {
				_, short := o.Labels()
				token(short, o, k, start)
			}
		}
		return
	}
	o, start, end, ok := d.Around(s.At)
	if next, _ := d.Edges.After(end); ok && s.At <= max(end, min(next.At, 2*end-start)) {
		text, short := o.Labels()
		if !Readable(l.Scale) {
			text = short
		}
		token(text, o, progress(s.At, start, end), start)
	}
}

func progress(t, start, end engine.Time) float32 {
	return min(float32(t-start+1)/float32(end-start+1), 1)
}

// rail is one line of a drawn bus. Each stands for a group of wires.
type rail struct {
	y, width float32
	color    draw.Color
}

var rails = [4]rail{{0, 3, draw.Metal}, {7, 3, draw.Metal}, {14, 1.5, draw.DMA}, {21, 1.5, draw.Interrupt}}

func (s *Scene) drawBus(l *draw.List, b Bus) {
	if over, lit := s.Lit[b.Name()]; lit {
		l.Box(draw.Rc(b.X-8, b.Y-6, b.W+16, b.H+11), 9, draw.Peripheral.Faded(0.14+0.22*float32(part.Flag(over))))
	}
	if b.Family() == gpib.Family {
		s.drawGPIB(l, b)
		return
	}
	name, title := b.Name(), "Bus with no processor"
	if i := slices.IndexFunc(b.Ends, func(e bench.End) bool { return e.Port.End.Leads }); i >= 0 {
		title = b.Ends[i].Part.Type.Slots.Title
	}
	var dma, irq bool
	var spotlit [len(rails)]bool
	if b.Link == nil {
		title += " · drop a chip here"
	} else {
		run := s.Run.Buses[name]
		moving := s.moving(run.Requests)
		dma, irq = run.Requests.At(s.At).Ones&cpu.DRQs != 0 || moving&cpu.DRQs != 0, moving&cpu.IRQs != 0
		cycle, requests := s.spotlit(run.Cycle), s.spotlit(run.Requests)
		spotlit = [...]bool{cycle&^cpu.NDACKs != 0, false, cycle&cpu.NDACKs|requests&cpu.DRQs != 0, requests&cpu.IRQs != 0}
	}
	for i, r := range rails {
		if i >= 2 && ![]bool{dma, irq}[i-2] {
			r.color = r.color.Faded(0.4)
		}
		y := b.Y + r.y
		if spotlit[i] {
			l.Line(draw.Pt(b.X, y), draw.Pt(b.Right(), y), 8, draw.Count.Faded(0.4))
		}
		l.Line(draw.Pt(b.X, y), draw.Pt(b.Right(), y), r.width, r.color)
		for _, e := range b.Ends {
			box := s.Boxes[e.Part.Name]
			x := box.Centre().X - 12 + 8*float32(i)
			l.Line(draw.Pt(x, box.Bottom()), draw.Pt(x, y), r.width, r.color)
			l.Dot(draw.Pt(x, y), 3, rails[i].color)
		}
	}
	font := l.Readable(part.Words)
	l.Text(draw.Pt(b.X, b.Bottom()+5+font.Size/2), l.Fit(title, font, b.W), font, draw.Left, draw.Muted)
	if b.Link != nil {
		s.drawCycles(l, b)
	}
}

// drawCycles moves the data of a bus cycle between the processor and the chip.
func (s *Scene) drawCycles(l *draw.List, b Bus) {
	d := s.Run.Buses[b.Link.Name].Decoder
	leader, _ := b.Link.Leader()
	token := func(c cpu.Cycle, k float32, at engine.Time) {
		from, to := s.Boxes[leader.Part.Name].Centre().X, b.Centre().X
		if p := explain.Addressee(b.Link, c); p != nil {
			to = s.Boxes[p.Name].Centre().X
		}
		if c.Kind() != cpu.Write && c.Kind() != cpu.DMAOut {
			from, to = to, from
		}
		s.token(l, draw.Pt(from+k*(to-from), b.Y+rails[1].y), c.Hex(), cycleColor(c), b.Link, at)
	}
	c, start, end, ok := d.Around(s.At)
	switch {
	case !ok:
	case s.hurried(d.Cycles):
		for i := range 2 {
			k := s.stream(i, 2)
			if c, start, _, ok := d.Around(s.At - engine.Time(float64(s.Recent)*float64(k))); ok && c.IsDMA() {
				token(c, k, start)
			}
		}
	case s.At <= end+(end-start)/2:
		token(c, progress(s.At, start, end), start)
	}
}

func cycleColor(c cpu.Cycle) draw.Color {
	switch {
	case c.IsDMA():
		return draw.DMA
	case c.Kind() == cpu.Acknowledge:
		return draw.Interrupt
	}
	return draw.Muted
}
