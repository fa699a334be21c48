package workbench

import (
	"math"
	"slices"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/render"
)

// snapping is how near to another part's row a part jumps into it.
const snapping = 22

// carry moves the held part with the pointer, and lights the buses that it could join.
func (w *Workbench) carry() {
	w.corner, w.ghost, w.lit = nil, nil, map[string]bool{}
	if w.gesture == placing && !w.areas.Bench.Contains(w.pointer) {
		return
	}
	corner := w.onBench().Sub(w.grip)
	for _, p := range w.bench.Parts {
		if y := w.layout.Boxes[p.Name].Y; (w.gesture == placing || !slices.Contains(w.SelectedParts(), p.Name)) && math.Abs(float64(y-corner.Y)) < snapping {
			corner.Y = y
		}
	}
	w.corner, w.placed = &corner, true
	if w.gesture == placing {
		w.ghost = &render.Ghost{Type: w.heldType, At: corner}
	}
	w.arrange()
	target := w.busUnderHand()
	if target != nil && w.ghost != nil { // It shows where it will land.
		w.ghost.At = w.spotOnBus(w.heldType, *target, "")
	}
	for i, b := range w.layout.Buses {
		if w.canJoin(b) {
			w.lit[b.Name()] = target == &w.layout.Buses[i]
		}
	}
}

// carried is how far the held part is from where the document has it.
func (w *Workbench) carried() draw.Point {
	return w.corner.Sub(render.NewLayout(w.bench, nil).Boxes[w.held].Corner())
}

func (w *Workbench) canJoin(b render.Bus) bool {
	p, port := w.bench.Part(w.held), portFor(w.heldType, b)
	return port != "" && (p == nil || len(w.also) == 0 && w.bench.LinkAt(p, port) == nil && b.Ends[0].Part != p)
}

// busUnderHand is the bus that the held part would join if dropped: the pointer is on it or on one of its parts.
func (w *Workbench) busUnderHand() *render.Bus {
	p := w.onBench()
	for i, b := range w.layout.Buses {
		over := func(e bench.End) bool { return w.layout.Boxes[e.Part.Name].Contains(p) }
		if w.canJoin(b) && (b.Inset(-26).Contains(p) || slices.ContainsFunc(b.Ends, over)) {
			return &w.layout.Buses[i]
		}
	}
	return nil
}

func (w *Workbench) drop() error {
	if w.gesture == moving && len(w.also) > 0 {
		return w.edit(append(w.pins(), w.moves(w.carried())...)...)
	}
	t, onto := w.heldType, w.busUnderHand()
	corner := w.clearSpot(draw.Rc(w.corner.X, w.corner.Y, t.Size.X, t.Size.Y), 1, w.held)
	if onto != nil {
		corner = w.spotOnBus(t, *onto, w.held)
	}
	if w.gesture == placing {
		return w.place(t, corner, onto)
	}
	ops := []bench.Op{{Kind: bench.OpMove, Part: w.held, Pos: posOf(corner)}}
	if onto == nil {
		return w.edit(append(w.pins(), ops...)...)
	}
	join, err := connect(w.bench, w.held+"."+portFor(t, *onto), onto.Ends[0].String())
	if err != nil {
		return err
	}
	return w.rewire(append(ops, join...)...)
}
