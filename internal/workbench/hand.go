package workbench

import (
	"errors"
	"math"
	"slices"

	"github.com/strobe/strobe/internal/bench"
	"github.com/strobe/strobe/internal/engine"
	"github.com/strobe/strobe/internal/parts"
	"github.com/strobe/strobe/internal/parts/part"
	"github.com/strobe/strobe/internal/render"
	"github.com/strobe/strobe/internal/render/draw"
)

const (
	slop     = 4  // Pixels that a click may wander.
	snapping = 22 // How near to another part's row a part jumps into it.
)

// gesture is what a drag is doing.
type gesture uint8

const (
	resting gesture = iota
	panning
	moving
	linking
	placing   // A part from the palette.
	scrubbing // On the ruler.
	skimming  // On the overview.
	sliding   // The waveforms.
)

// hand is the pointer, and what it holds.
type hand struct {
	gesture     gesture
	pointer     draw.Point
	down        draw.Point // Where the gesture began.
	dragged     bool
	held        string     // The part being moved, or the port being linked from.
	heldType    *part.Type // What is being moved or placed.
	grip        draw.Point // From its corner to the pointer.
	corner      *draw.Point
	lit         map[string]bool
	ghost       *render.Ghost
	lead        *render.Lead
	explanation string // Why the link being drawn would be refused.
}

func (w *Workbench) onBench() draw.Point { return w.view.Back(w.pointer) }

// checkGesture drops a gesture whose part someone else has removed.
func (w *Workbench) checkGesture() {
	_, err := w.bench.FindEnd(w.held)
	if w.gesture == moving && w.bench.Part(w.held) == nil || w.gesture == linking && err != nil {
		w.hand = hand{pointer: w.pointer}
	}
}

// Cancel abandons any gesture.
func (w *Workbench) Cancel() {
	w.hand = hand{pointer: w.pointer}
	w.arrange()
}

// Grab starts dragging a new part from the palette.
func (w *Workbench) Grab(typeName string) error {
	t, err := parts.Find(typeName)
	if err == nil && w.ReadOnly != "" {
		err = errors.New(w.ReadOnly)
	}
	if err == nil {
		w.hand = hand{gesture: placing, heldType: t, grip: t.Size.Times(0.5), dragged: true}
	}
	return err
}

// Press starts a gesture on the canvas.
func (w *Workbench) Press(p draw.Point) {
	w.hand = hand{pointer: p, down: p}
	switch a := w.areas; {
	case a.Overview.Inset(-4).Contains(p):
		w.gesture = skimming
		w.Move(p)
	case a.Waves.Contains(p) && p.Y < a.Waves.Y+render.RulerHeight:
		w.gesture = scrubbing
		w.Move(p)
	case a.Waves.Contains(p):
		w.gesture = sliding
	case a.Bench.Contains(p):
		w.pressBench(w.layout.Pick(w.onBench()))
	}
}

func (w *Workbench) pressBench(hit render.Hit) {
	w.gesture = panning
	switch {
	case hit.Part != nil:
		w.selected = render.Selection{Part: hit.Part.Name}
	case hit.Link != nil:
		w.selected = render.Selection{Link: hit.Link.Name}
	}
	switch {
	case w.ReadOnly != "":
	case hit.Port != nil:
		w.gesture, w.held = linking, hit.Port.End.String()
	case hit.Bus != nil && hit.Link == nil:
		w.gesture, w.held = linking, hit.Bus.Ends[0].String()
	case hit.Part != nil:
		w.gesture, w.held, w.heldType = moving, hit.Part.Name, hit.Part.Type
		w.grip = w.onBench().Sub(w.layout.Boxes[w.held].Corner())
	}
}

// Move follows the pointer, pressed or not.
func (w *Workbench) Move(p draw.Point) {
	if w.gesture != resting && w.gesture < scrubbing || w.gesture == sliding {
		if w.dragged = w.dragged || p.Distance(w.down) > slop; !w.dragged {
			return
		}
	}
	by := p.Sub(w.pointer)
	w.pointer = p
	switch w.gesture {
	case panning:
		w.StopFollowing()
		w.view.Offset, w.placed = w.view.Offset.Add(by), true
	case moving, placing:
		w.carry()
	case linking:
		w.drawLead()
	case scrubbing:
		w.seekInView(w.waves.TimeAt(p.X))
	case skimming:
		strip := w.areas.Overview.Inset(4)
		w.Seek(engine.Time(float64(w.extent()) * min(float64((p.X-strip.X)/strip.W), 1)))
	case sliding:
		w.slideWaves(-by.X, -by.Y)
	case resting:
	}
}

// Release ends a gesture. What it could not do, it says in a notice.
func (w *Workbench) Release(p draw.Point) {
	w.Move(p)
	var err error
	switch {
	case !w.dragged && w.gesture == sliding && p.X >= w.waves.Plot().X:
		w.seekInView(w.waves.TimeAt(p.X))
	case !w.dragged && w.gesture == panning && w.layout.Pick(w.onBench()) == (render.Hit{}):
		w.selected = render.Selection{}
	case !w.dragged:
	case w.corner != nil:
		err = w.drop()
	case w.gesture == linking:
		err = w.tie()
	}
	if err != nil {
		w.Notify(err.Error())
	}
	w.Cancel()
}

// carry moves the held part with the pointer, and lights the buses that it could join.
func (w *Workbench) carry() {
	w.corner, w.ghost, w.lit = nil, nil, map[string]bool{}
	if w.gesture == placing && !w.areas.Bench.Contains(w.pointer) {
		return
	}
	corner := w.onBench().Sub(w.grip)
	for _, p := range w.bench.Parts {
		if y := w.layout.Boxes[p.Name].Y; p.Name != w.held && math.Abs(float64(y-corner.Y)) < snapping {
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

func (w *Workbench) canJoin(b render.Bus) bool {
	p, port := w.bench.Part(w.held), portFor(w.heldType, b)
	return port != "" && (p == nil || w.bench.LinkAt(p, port) == nil && b.Ends[0].Part != p)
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

// endUnderHand is the port that a lead would be tied to. On a part's body it is the port of the lead's kind.
func (w *Workbench) endUnderHand(from bench.End) (bench.End, bool) {
	switch hit := w.layout.Pick(w.onBench()); {
	case hit.Port != nil:
		return hit.Port.End, hit.Port.End != from
	case hit.Bus != nil:
		return hit.Bus.Ends[0], hit.Bus.Ends[0] != from
	case hit.Part != nil && hit.Part != from.Part:
		ports := hit.Part.Type.Ports
		i := slices.IndexFunc(ports, func(p part.Port) bool { return p.End.Family == from.Port.End.Family })
		return bench.End{Part: hit.Part, Port: ports[max(i, 0)]}, true
	}
	return bench.End{}, false
}

// drawLead stretches a lead to the pointer, and lights every port that it fits.
func (w *Workbench) drawLead() {
	from, _ := w.bench.FindEnd(w.held) // checkGesture has seen to it.
	w.lead, w.lit, w.explanation = &render.Lead{From: w.layout.Port(from).Centre(), To: w.onBench()}, map[string]bool{}, ""
	target, over := w.endUnderHand(from)
	for _, port := range w.layout.Ports {
		_, err := w.linkOps(from, port.End)
		switch here := over && port.End == target; {
		case err == nil:
			w.lit[port.End.String()] = here
		case here:
			w.lead.Refused, w.explanation = true, err.Error()
		}
	}
}

func (w *Workbench) tie() error {
	from, _ := w.bench.FindEnd(w.held)
	to, ok := w.endUnderHand(from)
	if !ok {
		return nil
	}
	ops, err := w.linkOps(from, to)
	if err != nil {
		return err
	}
	return w.rewire(ops...)
}

// Wheel zooms whatever is under the pointer. Sideways, or over the rows' names, it scrolls the waveforms.
func (w *Workbench) Wheel(p, by draw.Point) {
	factor := math.Exp(-float64(min(max(by.Y, -300), 300)) / 400)
	switch {
	case w.areas.Bench.Contains(p):
		w.zoomAt(p, float32(math.Sqrt(factor)))
	case !w.areas.Waves.Contains(p):
	case p.X < w.waves.Plot().X:
		w.slideWaves(0, by.Y)
	case math.Abs(float64(by.X)) > math.Abs(float64(by.Y)):
		w.slideWaves(by.X, 0)
	default:
		w.zoomWaves(w.waves.TimeAt(p.X), factor*factor)
	}
}

// cursor is the CSS name of the pointer's shape.
func (w *Workbench) cursor() string {
	switch {
	case w.gesture == linking:
		return "crosshair"
	case w.dragged:
		return "grabbing"
	case w.areas.Overview.Contains(w.pointer) || w.areas.Waves.Contains(w.pointer) && w.pointer.Y < w.areas.Waves.Y+render.RulerHeight:
		return "col-resize"
	case !w.areas.Bench.Contains(w.pointer):
		return "default"
	}
	switch hit := w.layout.Pick(w.onBench()); {
	case hit.Port != nil && w.ReadOnly == "":
		return "crosshair"
	case hit.Part != nil || hit.Link != nil:
		return "pointer"
	}
	return "default"
}
