package workbench

import (
	"errors"
	"math"
	"slices"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts"
	"github.com/strobe/strobe/parts/part"
	"github.com/strobe/strobe/render"
)

const (
	slop  = 4   // Pixels that a click may wander.
	phone = 500 // In a bench's area narrower than this, a tap on a part comes close enough to read it.
)

// gesture is what a drag is doing.
type gesture uint8

const (
	resting gesture = iota
	panning
	moving
	linking
	placing // A part from the palette.
	lassoing
	sliding   // The waveforms.
	ordering  // A row, by its name.
	measuring // From cursor A to cursor B.
	scrubbing // On the ruler. This and those below act from the first touch.
	skimming  // On the overview.
	marking   // A cursor, by its flag.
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
	lasso       draw.Rect
	cursor      int    // The one being moved.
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

// Escape abandons a gesture, or with none the tour, the question and what is lit.
func (w *Workbench) Escape() {
	if w.gesture == resting {
		w.inquiry, w.waves.Chosen = (inquiry{}), ""
		if w.note > 0 {
			w.ShowNote(0)
		}
	}
	w.Cancel()
}

// Grab starts dragging a new part from the palette.
func (w *Workbench) Grab(typeName string) error {
	t, err := parts.Find(typeName)
	if err == nil && w.Refusal() != "" {
		err = errors.New(w.Refusal())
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
	case a.Waves.Contains(p):
		w.pressWaves(p)
	case a.Bench.Contains(p):
		w.pressBench(w.layout.Pick(w.onBench()))
	}
}

func (w *Workbench) pressWaves(p draw.Point) {
	for i := range w.waves.Cursors {
		if flag, ok := w.waves.Flag(i); ok && flag.Inset(-3).Contains(p) {
			w.gesture, w.cursor = marking, i
			return
		}
	}
	switch row := w.waves.RowAt(p.Y); {
	case p.X < w.waves.Plot().X && row >= 0:
		w.gesture, w.waves.Chosen = ordering, w.waves.Rows[row].ID
	case p.X < w.waves.Plot().X:
	case w.Shift:
		w.gesture = measuring
	case p.Y < w.waves.Area.Y+render.RulerHeight:
		w.gesture = scrubbing
		w.Move(p)
	default:
		w.gesture = sliding
	}
}

func (w *Workbench) pressBench(hit render.Hit) {
	w.gesture = panning
	switch {
	case w.Shift && hit.Part == nil:
		w.gesture = lassoing
		return
	case w.Shift && hit.Port == nil:
		w.gesture = resting
		w.Toggle(hit.Part.Name)
		return
	case hit.Part != nil && slices.Contains(w.SelectedParts(), hit.Part.Name): // They may all be about to move.
	case hit.Part != nil:
		w.Select(render.Selection{Part: hit.Part.Name})
	case hit.Link != nil:
		w.Select(render.Selection{Link: hit.Link.Name})
	}
	switch {
	case w.Refusal() != "":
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
	if w.gesture != resting && w.gesture < scrubbing {
		w.dragged = w.dragged || p.Distance(w.down) > slop
		if !w.dragged {
			return
		}
	}
	by := p.Sub(w.pointer)
	w.pointer = p
	switch w.gesture {
	case panning:
		w.pan(by)
	case lassoing:
		w.lasso = draw.Around(w.view.Back(w.down), 1, 1).Union(draw.Around(w.onBench(), 1, 1))
		w.selectWithin(w.lasso)
	case ordering:
		w.moveRow(w.waves.RowAt(p.Y))
	case measuring:
		w.waves.Cursors = [2]render.Cursor{{At: w.timeUnder(w.down), Set: true}, {At: w.timeUnder(p), Set: true}}
	case marking:
		w.waves.Cursors[w.cursor].At = w.timeUnder(p)
	case moving, placing:
		w.carry()
	case linking:
		w.drawLead()
	case scrubbing:
		w.seekInView(w.timeUnder(p))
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
	case !w.dragged:
		w.click()
	case w.corner != nil:
		err = w.drop()
	case w.gesture == linking:
		err = w.tie()
	}
	if err != nil {
		w.notify(err.Error())
	}
	w.Cancel()
}

// click ends a press that has not moved.
func (w *Workbench) click() {
	w.Picture() // A finger has not hovered, so what is under it has yet to be found.
	hit := w.layout.Pick(w.onBench())
	switch w.gesture {
	case sliding:
		if row := w.waves.RowAt(w.pointer.Y); row >= 0 {
			w.waves.Chosen = w.waves.Rows[row].ID
		}
		w.seekInView(w.timeUnder(w.pointer))
	case measuring:
		w.waves.Cursors[part.Flag(w.waves.Cursors[0].Set)] = render.Cursor{At: w.timeUnder(w.pointer), Set: true}
		return
	case panning, moving, linking:
		if hit == (render.Hit{}) {
			w.Select(render.Selection{})
		} else if hit.Part != nil {
			w.Select(render.Selection{Part: hit.Part.Name})
		}
		if w.areas.Bench.W < phone && (hit == (render.Hit{}) || !render.Readable(w.view.Scale)) {
			w.Approach()
			return
		}
	default:
		return
	}
	if w.under != nil {
		_ = w.FollowByte(*w.under) // A row of bytes has gaps, where a click only moves the playhead.
	}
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

// Pinch zooms and pans whatever is between two fingers.
func (w *Workbench) Pinch(p, by draw.Point, factor float64) {
	if w.areas.Waves.Contains(p) {
		w.zoomWaves(w.waves.TimeAt(p.X), factor)
		w.slideWaves(-by.X, -by.Y)
	} else {
		w.zoomAt(p, float32(factor))
		w.pan(by)
	}
}

// pointerShape is the CSS name of the pointer's shape.
func (w *Workbench) pointerShape() string {
	switch {
	case w.gesture == linking:
		return "crosshair"
	case w.dragged:
		return "grabbing"
	case w.under != nil:
		return "pointer"
	case w.areas.Overview.Contains(w.pointer) || w.areas.Waves.Contains(w.pointer) && w.pointer.Y < w.areas.Waves.Y+render.RulerHeight:
		return "col-resize"
	case !w.areas.Bench.Contains(w.pointer):
		return "default"
	}
	switch hit := w.layout.Pick(w.onBench()); {
	case hit.Port != nil && w.Refusal() == "":
		return "crosshair"
	case hit.Part != nil || hit.Link != nil:
		return "pointer"
	}
	return "default"
}
