package editor

import (
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/parts/part"
	"github.com/strobe/strobe/render"
)

// This file finds room for a part.

// Direction is the way that a part slides to find room.
type Direction int

// The directions.
const (
	Rightward Direction = iota
	leftward
)

// ClearSpot slides a box sideways until it is clear of every part but self.
func (ed *Editor) ClearSpot(box draw.Rect, direction Direction, self string) draw.Point {
	for moved := true; moved; {
		moved = false
		for _, p := range ed.Doc.Bench.Parts {
			other := ed.Camera.Layout.Boxes[p.Name]
			if p.Name != self && other.Inset(1-render.PartGap).Overlaps(box) {
				box.X, moved = other.Right()+render.PartGap, true
				if direction == leftward {
					box.X = other.X - render.PartGap - box.W
				}
			}
		}
	}
	return box.Corner()
}

// SpotOnBus is the corner for a part that joins a bus: in line with the others, on the side that its cable leaves.
func (ed *Editor) SpotOnBus(t *part.Type, b render.Bus, self string) draw.Point {
	first := ed.Camera.Layout.Boxes[b.Ends[0].Part.Name]
	direction := Rightward
	if render.Side(t) < 0 && b.Family().Presentation.Internal {
		direction = leftward
	}
	return ed.ClearSpot(draw.Rc(first.X, first.Y, t.Size.X, t.Size.Y), direction, self)
}

// spotAtRight is the corner for a part that lies a gap to the right of all the others, in line with the first.
func (ed *Editor) spotAtRight(gap float32) draw.Point {
	if len(ed.Doc.Bench.Parts) == 0 {
		return draw.Point{}
	}
	layout := ed.Camera.Layout
	return draw.Pt(layout.Bounds().Right()+gap, layout.Boxes[ed.Doc.Bench.Parts[0].Name].Y)
}

// SpotAt is the corner for a part that makes a joint: beside the other part, on the side that keeps data flowing right.
func (ed *Editor) SpotAt(t *part.Type, j Joint, self string) draw.Point {
	other, gap := ed.Camera.Layout.Boxes[j.To.Part.Name], float32(render.PartGap)
	toRight := render.Side(j.To.Part.Type) < 0 || !j.To.Port.OnProcessorBus()
	if j.To.Port.End.Family.Cable {
		gap, toRight = render.CableGap, j.To.Port.End.Leads
	}
	if toRight {
		return ed.ClearSpot(draw.Rc(other.Right()+gap, other.Y, t.Size.X, t.Size.Y), Rightward, self)
	}
	return ed.ClearSpot(draw.Rc(other.X-gap-t.Size.X, other.Y, t.Size.X, t.Size.Y), leftward, self)
}
