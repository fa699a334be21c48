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

// How far outside a port, or a bus, a drop still means it. Both are in the bench's units.
const portMargin, busMargin = 14, 26

// dragPart moves the held part with the pointer, and lights the buses and connectors that it could join.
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
	ptr.Corner = &corner
	ptr.Camera.Placed = true
	if ptr.Gesture == Placing {
		ptr.Ghost = &render.Ghost{Type: ptr.HeldType, At: corner}
	}
	ptr.Camera.Arrange()
	joint, spot := ptr.jointUnderPointer()
	if joint != nil && ptr.Ghost != nil { // The ghost shows where the part will land.
		ptr.Ghost.At = spot
	}
	for _, port := range ptr.Camera.Layout.Ports {
		if _, ok := ptr.jointWith(port.End); ok {
			ptr.Lit[port.End.String()] = joint != nil && joint.To == port.End
		}
	}
	for _, b := range ptr.Camera.Layout.Buses {
		if ptr.canJoin(b) {
			ptr.Lit[b.Name()] = joint != nil && joint.To == b.Ends[0]
		}
	}
}

// jointWith is how the held part could be linked to one of some ports.
func (ptr *Pointer) jointWith(ends ...bench.End) (editor.Joint, bool) {
	joint, ok := ptr.Editor.JointWith(ptr.HeldType, ptr.Doc.Bench.Part(ptr.Held), ends...)
	return joint, ok && (ptr.Gesture == Placing || len(ptr.Selection.Others) == 0)
}

// jointUnderPointer is the link that a drop would make, if any, and where the held part would then go. A connector
// comes before a bus, and a bus before the rest of a part.
func (ptr *Pointer) jointUnderPointer() (*editor.Joint, draw.Point) {
	p, layout := ptr.BenchPoint(), ptr.Camera.Layout
	var connectors, ofParts []bench.End
	for _, port := range layout.Ports {
		if port.Facing != 0 && port.Inset(-portMargin).Contains(p) {
			connectors = append(connectors, port.End)
		}
		if port.Inset(-portMargin).Contains(p) || layout.Boxes[port.Part.Name].Contains(p) {
			ofParts = append(ofParts, port.End)
		}
	}
	joint, ok := ptr.jointWith(connectors...)
	if b := ptr.busUnderPointer(); b != nil && !ok {
		return editor.JointOnBus(ptr.HeldType, *b), ptr.Editor.SpotOnBus(ptr.HeldType, *b, ptr.Held)
	}
	if !ok {
		joint, ok = ptr.jointWith(ofParts...)
	}
	if !ok {
		return nil, draw.Point{}
	}
	return &joint, ptr.Editor.SpotAt(ptr.HeldType, joint, ptr.Held)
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
		if ptr.canJoin(b) && (b.Inset(-busMargin).Contains(p) || slices.ContainsFunc(b.Ends, over)) {
			return &ptr.Camera.Layout.Buses[i]
		}
	}
	return nil
}

// drop puts the held part down, and links it if it is over something that fits.
func (ptr *Pointer) drop() error {
	if ptr.Gesture == Moving && len(ptr.Selection.Others) > 0 {
		return ptr.Editor.MoveSelected(ptr.DragOffset())
	}
	t := ptr.HeldType
	joint, corner := ptr.jointUnderPointer()
	if joint == nil {
		corner = ptr.Editor.ClearSpot(draw.Rc(ptr.Corner.X, ptr.Corner.Y, t.Size.X, t.Size.Y), editor.Rightward, ptr.Held)
	}
	ptr.Corner = nil // The edit is laid out from the document, with nothing held.
	switch {
	case ptr.Gesture == Placing && joint == nil:
		return ptr.Editor.Place(t, corner)
	case ptr.Gesture == Placing:
		return ptr.Editor.Attach(t, corner, joint)
	case joint == nil:
		return ptr.Editor.Move(ptr.Held, corner)
	}
	join, err := editor.Connect(ptr.Doc.Bench, ptr.Held+"."+joint.Port, joint.To.String())
	if err != nil {
		return err
	}
	move := bench.Op{Kind: bench.OpMove, Part: ptr.Held, Pos: editor.PosOf(corner)}
	return ptr.Editor.Build(append([]bench.Op{move}, join...)...)
}
