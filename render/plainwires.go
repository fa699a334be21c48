package render

import (
	"cmp"
	"maps"
	"slices"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/parts/part"
)

// This file places and draws the plain wires between side pins. Each is a rail above its parts, with a riser to each pin.

const (
	wireRise    = 22 // From the highest of its parts to a wire's rail.
	wirePitch   = 17 // Between rails, with room for the labels on each.
	riserInset  = 14 // From a part's left edge to its first riser.
	riserPitch  = 13
	pinNameRoom = 100 // Beside a riser.
)

// plainWire is one wire's place. Its rail is the lower edge of its rectangle, and its labels are inside.
type plainWire struct {
	name string
	pins []wiredPin
	draw.Rect
}

type wiredPin struct {
	part *bench.Part
	name string
	at   draw.Point // On the part's upper edge.
}

// plainWiresOf gathers a bench's side pins by wire, in order of name.
func plainWiresOf(b *bench.Bench) (wires []plainWire) {
	pins := map[string][]wiredPin{}
	for _, p := range b.Parts {
		wired, _ := p.Type.SideWires(p.Settings) // The bench has checked them.
		for _, pin := range slices.Sorted(maps.Keys(wired)) {
			pins[wired[pin]] = append(pins[wired[pin]], wiredPin{part: p, name: pin})
		}
	}
	for _, name := range slices.Sorted(maps.Keys(pins)) {
		wires = append(wires, plainWire{name: name, pins: pins[name]})
	}
	return wires
}

// placePlainWires lifts each wire, the shortest first, until no part, link or other wire is in its way.
func (l *Layout) placePlainWires() {
	l.wires = plainWiresOf(l.Bench)
	if l.wires == nil {
		return
	}
	for i := range l.wires {
		var over draw.Rect
		for _, pin := range l.wires[i].pins {
			over = over.Union(l.Boxes[pin.part.Name])
		}
		l.wires[i].Rect = draw.Rc(over.X, over.Y-wireRise-wirePitch, over.W, wirePitch)
	}
	slices.SortStableFunc(l.wires, func(a, b plainWire) int { return cmp.Compare(a.W, b.W) })

	taken := l.areasInUse()
	for i := range l.wires {
		w := &l.wires[i]
		for range taken { // Each step passes one of them for good.
			in := slices.IndexFunc(taken, w.Inset(0.5).Overlaps)
			if in < 0 {
				break
			}
			w.Y = taken[in].Y - w.H
		}
		taken = append(taken, w.Rect)
	}
	l.placeRisers()
}

func (l *Layout) areasInUse() (areas []draw.Rect) {
	for _, p := range l.Bench.Parts {
		areas = append(areas, l.Boxes[p.Name].Inset(-wireRise))
	}
	for _, b := range l.Buses {
		areas = append(areas, b.withTitle().Inset(-4))
	}
	for _, c := range l.Cables {
		for _, t := range c.tracks() {
			areas = append(areas, t.Inset(-4))
		}
	}
	return areas
}

// placeRisers puts a part's higher wires further left, so that no riser crosses the label to the right of another.
func (l *Layout) placeRisers() {
	slices.SortStableFunc(l.wires, func(a, b plainWire) int { return cmp.Compare(a.Y, b.Y) })
	total, placed := map[*bench.Part]float32{}, map[*bench.Part]float32{}
	for _, w := range l.wires {
		for _, pin := range w.pins {
			total[pin.part]++
		}
	}
	for _, w := range l.wires {
		for i, pin := range w.pins {
			box := l.Boxes[pin.part.Name]
			first, pitch := box.X+riserInset, min(riserPitch, (box.W-2*riserInset)/total[pin.part])
			if hasOverheadPort(pin.part) { // That bus has its names and its title at the left.
				first = box.Right() - pitch*total[pin.part]
			}
			w.pins[i].at = draw.Pt(first+pitch*placed[pin.part], box.Y)
			placed[pin.part]++
		}
		slices.SortFunc(w.pins, func(a, b wiredPin) int { return cmp.Compare(a.at.X, b.at.X) })
	}
}

func hasOverheadPort(p *bench.Part) bool {
	return slices.ContainsFunc(p.Type.Ports, func(port part.Port) bool { return runsOverhead(port.End.Family) })
}

// drawPlainWire draws a wire as a cable's are drawn: solid while high, and dashed while low.
func (s *Scene) drawPlainWire(l *draw.List, w plainWire) {
	net := s.Run.PlainWire(w.name)
	if net == nil { // The run is of the bench before an edit.
		return
	}
	levels, colour := net.At(s.At), draw.Count
	if levels.Unknown&part.PlainWire != 0 {
		colour = draw.Interrupt
	}
	stroke := func(a, b draw.Point) {
		if levels.High(part.PlainWire) {
			l.Line(a, b, 1.8, colour)
		} else {
			l.Dashes(a, b, 1.4, 4, colour)
		}
	}
	y, last := w.Bottom(), len(w.pins)-1
	stroke(draw.Pt(w.pins[0].at.X, y), draw.Pt(w.pins[last].at.X, y))
	for i, pin := range w.pins {
		top := draw.Pt(pin.at.X, y)
		stroke(pin.at, top)
		l.Dot(top, 2.6, colour)
		if !labelsReadable(l.Scale) {
			continue
		}
		label, room := pin.name, max(w.Right()-top.X, pinNameRoom)
		if i < last {
			room = w.pins[i+1].at.X - top.X
		}
		if len(pin.part.Type.SidePins.Names) == 1 && pin.part.Type.Ports == nil { // A lamp or a button has only the one.
			label = w.name
		}
		if i == last {
			label += " = " + string(rune(levels.Symbol(part.PlainWire)))
		}
		l.Text(top.Add(draw.Pt(4, -8)), l.Fit(label, smallMono, room-6), smallMono, draw.Left, draw.Muted)
	}
}
