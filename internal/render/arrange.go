package render

import (
	"slices"

	"github.com/strobe/strobe/internal/bench"
	"github.com/strobe/strobe/internal/bus/ieee1284"
	"github.com/strobe/strobe/internal/parts/part"
	"github.com/strobe/strobe/internal/render/draw"
)

// Side is where a part belongs among those on its bus, so that data runs from left to right: -1 if it is a cable's
// peripheral, 1 if it is a host, and otherwise 0.
func Side(t *part.Type) int {
	for _, port := range t.Ports {
		switch port.End {
		case ieee1284.PeripheralEnd:
			return -1
		case ieee1284.HostEnd:
			return 1
		}
	}
	return 0
}

// arrange gives every part its box. Those with no position go in rows, below any that have one: the parts of a bus
// side by side, and then whatever the last one's cable leads to.
func arrange(b *bench.Bench) map[string]draw.Rect {
	boxes := map[string]draw.Rect{}
	var y float32
	for _, p := range b.Parts {
		if p.Pos != nil {
			boxes[p.Name] = draw.Rc(float32(p.Pos[0]), float32(p.Pos[1]), p.Type.Size.X, p.Type.Size.Y)
			y = max(y, float32(p.Pos[1])+rowPitch)
		}
	}
	placed := func(p *bench.Part) bool { _, ok := boxes[p.Name]; return ok }
	fed := func(p *bench.Part) bool { return Side(p.Type) < 0 && b.LinkAt(p, "port") != nil }
	// A row starts with a group that no cable leads to, if there is one.
	for _, headsOnly := range []bool{true, false} {
		for _, p := range b.Parts {
			if placed(p) || headsOnly && slices.ContainsFunc(group(b, p), fed) {
				continue
			}
			var x float32
			for ; p != nil && !placed(p); x += cableGap - PartGap {
				members := slices.DeleteFunc(group(b, p), placed)
				for _, m := range members {
					boxes[m.Name] = draw.Rc(x, y, m.Type.Size.X, m.Type.Size.Y)
					x += m.Type.Size.X + PartGap
				}
				p = downstream(b, members[len(members)-1])
			}
			y += rowPitch
		}
	}
	return boxes
}

// group is the parts on p's bus, from left to right.
func group(b *bench.Bench, p *bench.Part) []*bench.Part {
	l := b.LinkAt(p, "bus")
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

func downstream(b *bench.Bench, p *bench.Part) *bench.Part {
	for _, port := range p.Type.Ports {
		if l := b.LinkAt(p, port.Name); l != nil && port.End == ieee1284.HostEnd {
			return l.Other(p).Part
		}
	}
	return nil
}
