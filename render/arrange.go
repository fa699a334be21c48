package render

import (
	"slices"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/internal/analysis/linkview"
	"github.com/strobe/strobe/parts/part"
)

// Side returns where a part belongs among those on its bus, so that data runs from left to right: -1 if it is a cable's
// peripheral, 1 if it is a host or on an overhead bus, and otherwise 0.
func Side(t *part.Type) int {
	for _, port := range t.Ports {
		family := port.End.Family
		switch {
		case family.Cable && !port.End.Leads:
			return -1
		case family.Cable, runsOverhead(family):
			return 1
		}
	}
	return 0
}

// boxesOf gives every part its box. A bench that has no positions is tidy.
func boxesOf(b *bench.Bench) map[string]draw.Rect {
	fixed := slices.DeleteFunc(slices.Clone(b.Parts), func(p *bench.Part) bool { return p.Pos == nil })
	if len(fixed) == 0 {
		return Tidy(b)
	}
	return arrange(b, fixed)
}

// hasHost reports whether p is a cable's peripheral, with its cable plugged in.
func hasHost(b *bench.Bench, p *bench.Part) bool {
	return Side(p.Type) < 0 && linkview.DataLink(b, p) != nil
}

// arrange leaves the fixed parts at their positions, and puts the rest in rows below: the parts of a bus
// side by side, and then whatever the last one's cable leads to.
func arrange(b *bench.Bench, fixed []*bench.Part) map[string]draw.Rect {
	boxes := map[string]draw.Rect{}
	var y float32
	for _, p := range fixed {
		boxes[p.Name] = draw.Rc(float32(p.Pos[0]), float32(p.Pos[1]), p.Type.Size.X, p.Type.Size.Y)
		y = max(y, float32(p.Pos[1])+rowPitch)
	}
	isFed := func(p *bench.Part) bool { return hasHost(b, p) }
	// A row starts with a group that no cable leads to, if there is one.
	for _, headsOnly := range []bool{true, false} {
		for _, p := range b.Parts {
			_, placed := boxes[p.Name]
			if placed || headsOnly && slices.ContainsFunc(group(b, p), isFed) {
				continue
			}
			y += float32(int(headroom(group(b, p))))
			y = placeRow(b, boxes, p, draw.Pt(0, y)) + rowPitch
		}
	}
	return boxes
}

// placeRow places p's group from a corner, and what its cables lead to. It returns the top of the lowest part.
// The parts after one with a cable go a step down, so that the cable clears them.
func placeRow(b *bench.Bench, boxes map[string]draw.Rect, p *bench.Part, at draw.Point) (lowest float32) {
	placed := func(p *bench.Part) bool {
		_, ok := boxes[p.Name]
		return ok
	}
	members := slices.DeleteFunc(group(b, p), placed)
	if other := downstream(b, p); other != nil && placed(other) && Side(other.Type) > 0 {
		slices.Reverse(members) // The far side of a crossover mirrors the near one.
	}
	for i, m := range members {
		if i > 0 && downstream(b, members[i-1]) == m { // A crossover between two ports of one bus.
			at.X += CableGap - PartGap
		}
		boxes[m.Name] = draw.Rc(at.X, at.Y, m.Type.Size.X, m.Type.Size.Y)
		at.X += m.Type.Size.X + PartGap
	}
	lowest = at.Y
	lower := func(m *bench.Part, y float32) {
		box := boxes[m.Name]
		box.Y, lowest = y, max(lowest, y)
		boxes[m.Name] = box
	}
	for i, m := range members {
		next := downstream(b, m)
		if next == nil || placed(next) {
			continue
		}
		lower(m, at.Y)
		x, later := at.X+CableGap-PartGap, members[i+1:]
		if !slices.ContainsFunc(later, func(o *bench.Part) bool { return downstream(b, o) != nil }) {
			x = max(at.X+PartGap, boxes[m.Name].Right()+CableGap) // They fit under the cable.
		}
		for _, o := range later {
			lower(o, at.Y+stepDown)
		}
		lowest = max(lowest, placeRow(b, boxes, next, draw.Pt(x, at.Y)))
		at.Y = lowest + stepDown
		if linkview.InternalLink(b, next) != nil {
			at.Y = lowest + rowPitch
		}
	}
	return lowest
}

// headroom returns the height that an overhead bus takes above some parts, with its title.
func headroom(row []*bench.Part) (room float32) {
	const titleHeight = 26
	for _, p := range row {
		for _, port := range p.Type.Ports {
			if runsOverhead(port.End.Family) {
				room = max(room, port.End.Family.RailHeight()+busRise+titleHeight)
			}
		}
	}
	return room
}

// group returns the parts that go side by side with p: those on its bus, and those on an overhead bus with any of them.
func group(b *bench.Bench, p *bench.Part) []*bench.Part {
	members := onBus(b, p)
	for _, m := range members {
		if l := linkview.DataLink(b, m); l != nil && runsOverhead(l.Family()) {
			var all []*bench.Part
			for _, e := range l.Ends {
				all = append(all, slices.DeleteFunc(onBus(b, e.Part), func(o *bench.Part) bool { return slices.Contains(all, o) })...)
			}
			return all
		}
	}
	return members
}

// onBus returns the parts on p's bus, from left to right.
func onBus(b *bench.Bench, p *bench.Part) []*bench.Part {
	l := linkview.InternalLink(b, p)
	if l == nil {
		return []*bench.Part{p}
	}
	var members []*bench.Part
	for _, e := range l.Ends {
		members = append(members, e.Part)
	}
	slices.SortStableFunc(members, func(a, b *bench.Part) int { return Side(a.Type) - Side(b.Type) })
	return members
}

// downstream returns the part at the far end of the cable that p is the host of, or nil.
func downstream(b *bench.Bench, p *bench.Part) *bench.Part {
	for _, port := range p.Type.Ports {
		if l := b.LinkAt(p, port.Name); l != nil && port.End.Family.Cable && port.End.Leads {
			return l.Other(p).Part
		}
	}
	return nil
}
