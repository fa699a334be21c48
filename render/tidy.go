package render

import (
	"cmp"
	"slices"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/draw"
)

const (
	// widestRow is the width past which a further group of linked parts starts a new row.
	widestRow = 1700
	groupGap  = 110 // Between groups that no link joins.
	plugGap   = 140 // Beside a part whose cable has to go round its neighbour.
)

// Tidy places every part in the order in which data flows, whatever positions the bench gives. In its layout no part
// covers a part or a link, and no two links share a line.
func Tidy(b *bench.Bench) map[string]draw.Rect {
	boxes := map[string]draw.Rect{}
	var row []*Layout
	var top, width float32
	finishRow := func() {
		var above, x float32
		for _, l := range row {
			above = max(above, -l.Bounds().Y)
		}
		baseline := float32(int(top + above))
		for _, l := range row {
			bounds := l.Bounds()
			for name, box := range l.Boxes {
				boxes[name] = draw.Rc(box.X+float32(int(x-bounds.X)), box.Y+baseline, box.W, box.H)
			}
			x += bounds.W + groupGap
			top = max(top, baseline+bounds.Bottom()+PartGap)
		}
		row, width = nil, 0
	}
	for _, group := range linkedGroups(b) {
		l := tidyGroup(group)
		if width > 0 && width+l.Bounds().W > widestRow {
			finishRow()
		}
		row, width = append(row, l), width+l.Bounds().W+groupGap
	}
	finishRow()
	return Shifted(boxes, draw.Point{}.Sub(CornerOf(boxes)))
}

// CornerOf returns the top left corner of all the boxes together.
func CornerOf(boxes map[string]draw.Rect) draw.Point {
	var all draw.Rect
	for _, box := range boxes {
		all = all.Union(box)
	}
	return all.Corner()
}

// Shifted returns the boxes, each moved by the same amount.
func Shifted(boxes map[string]draw.Rect, by draw.Point) map[string]draw.Rect {
	moved := map[string]draw.Rect{}
	for name, box := range boxes {
		moved[name] = draw.Rc(box.X+by.X, box.Y+by.Y, box.W, box.H)
	}
	return moved
}

// linkedGroups divides a bench into smaller benches, with no link between any two. They have only parts and links.
func linkedGroups(b *bench.Bench) (groups []*bench.Bench) {
	seen := map[*bench.Part]bool{}
	for _, first := range b.Parts {
		if seen[first] {
			continue
		}
		members := inFlowOrder(b, first)
		for _, p := range members {
			seen[p] = true
		}
		groups = append(groups, &bench.Bench{
			Parts: slices.DeleteFunc(slices.Clone(b.Parts), func(p *bench.Part) bool { return !slices.Contains(members, p) }),
			Links: slices.DeleteFunc(slices.Clone(b.Links), func(l *bench.Link) bool { return !slices.Contains(members, l.Ends[0].Part) }),
		})
	}
	return groups
}

// inFlowOrder lists all that is linked to a part: its bus from left to right, and then where each one's links lead.
func inFlowOrder(b *bench.Bench, first *bench.Part) (order []*bench.Part) {
	var visit func(*bench.Part)
	visit = func(p *bench.Part) {
		if slices.Contains(order, p) {
			return
		}
		members := onBus(b, p)
		order = append(order, members...)
		for _, m := range slices.Backward(members) { // The last one's cable then runs straight to its neighbour.
			for _, port := range m.Type.Ports {
				if l := b.LinkAt(m, port.Name); l != nil {
					for _, e := range l.Ends {
						visit(e.Part)
					}
				}
			}
		}
	}
	visit(first)
	return order
}

// tidyGroup lays out linked parts in steps, which keep every cable straight. If that draws one thing over another,
// the parts go in one row, where each has a column to itself for its links.
func tidyGroup(b *bench.Bench) *Layout {
	stepped := arrange(b, nil)
	l := layoutOf(b, Shifted(stepped, draw.Point{}.Sub(CornerOf(stepped))), nil)
	if len(l.Collisions()) == 0 {
		return l
	}
	startsFlow := func(p *bench.Part) bool {
		return !slices.ContainsFunc(onBus(b, p), func(m *bench.Part) bool { return hasHost(b, m) })
	}
	head := b.Parts[max(slices.IndexFunc(b.Parts, startsFlow), 0)] // A ring of cables has no start, so any part will do.
	boxes, order := map[string]draw.Rect{}, inFlowOrder(b, head)
	var x float32
	for i, p := range order {
		if i > 0 {
			x += gapBetween(b, order[i-1], p)
		}
		boxes[p.Name] = draw.Rc(x, 0, p.Type.Size.X, p.Type.Size.Y)
		x += p.Type.Size.X
	}
	return layoutOf(b, boxes, nil)
}

func gapBetween(b *bench.Bench, left, right *bench.Part) (gap float32) {
	for _, l := range b.Links {
		joins := func(p *bench.Part) bool {
			return l.Family().Cable && slices.ContainsFunc(l.Ends, func(e bench.End) bool { return e.Part == p })
		}
		switch {
		case joins(left) && joins(right):
			return CableGap
		case joins(left) || joins(right):
			gap = plugGap
		}
	}
	return cmp.Or(gap, PartGap)
}
