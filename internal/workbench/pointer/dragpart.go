package pointer

import (
	"math"
	"slices"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/internal/workbench/editor"
	"github.com/strobe/strobe/render"
)

// rowSnapDistance is how near to another part's row a part jumps into it.
const rowSnapDistance = 22

// dragPart moves the held part with the pointer, and lights the buses that it could join.
func (ptr *Pointer) dragPart() {
	ptr.Corner, ptr.Ghost, ptr.Lit = nil, nil, map[string]bool{}
	if ptr.Gesture == Placing && !ptr.Camera.Area.Contains(ptr.At) {
		return
	}
	corner := ptr.BenchPoint().Sub(ptr.grip)
	for _, p := range ptr.Doc.Bench.Parts {
		y := ptr.Camera.Layout.Boxes[p.Name].Y
		staysPut := ptr.Gesture == Placing || !slices.Contains(ptr.Selection.Parts(), p.Name)
		if staysPut && math.Abs(float64(y-corner.Y)) < rowSnapDistance {
			corner.Y = y
		}
	}
	ptr.Corner, ptr.Camera.Placed = &corner, true
	if ptr.Gesture == Placing {
		ptr.Ghost = &render.Ghost{Type: ptr.HeldType, At: corner}
	}
	ptr.Camera.Arrange()
	target := ptr.busUnderPointer()
	if target != nil && ptr.Ghost != nil { // The ghost shows where the part will land.
		ptr.Ghost.At = ptr.Editor.SpotOnBus(ptr.HeldType, *target, "")
	}
	for i, b := range ptr.Camera.Layout.Buses {
		if ptr.canJoin(b) {
			ptr.Lit[b.Name()] = target == &ptr.Camera.Layout.Buses[i]
		}
	}
}

// DragOffset is how far the held part is from where the document has it.
func (ptr *Pointer) DragOffset() draw.Point {
	return ptr.Corner.Sub(render.NewLayout(ptr.Doc.Bench, nil).Boxes[ptr.Held].Corner())
}

// canJoin reports whether the held part could join a bus.
func (ptr *Pointer) canJoin(b render.Bus) bool {
	port := editor.PortFor(ptr.HeldType, b)
	if port == "" {
		return false
	}
	p := ptr.Doc.Bench.Part(ptr.Held)
	if p == nil { // The part is a new one, from the palette.
		return true
	}
	movesAlone := len(ptr.Selection.Others) == 0
	portFree := ptr.Doc.Bench.LinkAt(p, port) == nil
	return movesAlone && portFree && b.Ends[0].Part != p
}

// busUnderPointer is the bus that the held part would join if dropped: the pointer is on it or on one of its parts.
func (ptr *Pointer) busUnderPointer() *render.Bus {
	p := ptr.BenchPoint()
	for i, b := range ptr.Camera.Layout.Buses {
		over := func(e bench.End) bool { return ptr.Camera.Layout.Boxes[e.Part.Name].Contains(p) }
		if ptr.canJoin(b) && (b.Inset(-26).Contains(p) || slices.ContainsFunc(b.Ends, over)) {
			return &ptr.Camera.Layout.Buses[i]
		}
	}
	return nil
}

func (ptr *Pointer) drop() error {
	if ptr.Gesture == Moving && len(ptr.Selection.Others) > 0 {
		return ptr.Doc.Edit(append(ptr.Editor.PinLayout(), ptr.Editor.MoveOps(ptr.DragOffset())...)...)
	}
	t, onto := ptr.HeldType, ptr.busUnderPointer()
	corner := ptr.Editor.ClearSpot(draw.Rc(ptr.Corner.X, ptr.Corner.Y, t.Size.X, t.Size.Y), 1, ptr.Held)
	if onto != nil {
		corner = ptr.Editor.SpotOnBus(t, *onto, ptr.Held)
	}
	if ptr.Gesture == Placing {
		return ptr.Editor.Place(t, corner, onto)
	}
	ops := []bench.Op{{Kind: bench.OpMove, Part: ptr.Held, Pos: editor.PosOf(corner)}}
	if onto == nil {
		return ptr.Doc.Edit(append(ptr.Editor.PinLayout(), ops...)...)
	}
	join, err := editor.Connect(ptr.Doc.Bench, ptr.Held+"."+editor.PortFor(t, *onto), onto.Ends[0].String())
	if err != nil {
		return err
	}
	return ptr.Editor.Rewire(append(ops, join...)...)
}
