// Package pointer turns presses, drags, the wheel and pinches on the canvas into selections, edits and moves of the
// view.
package pointer

import (
	"slices"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/analysis/follow"
	"github.com/strobe/strobe/internal/workbench/camera"
	"github.com/strobe/strobe/internal/workbench/document"
	"github.com/strobe/strobe/internal/workbench/editor"
	"github.com/strobe/strobe/internal/workbench/inquiry"
	"github.com/strobe/strobe/internal/workbench/insideview"
	"github.com/strobe/strobe/internal/workbench/notice"
	"github.com/strobe/strobe/internal/workbench/playback"
	"github.com/strobe/strobe/internal/workbench/selection"
	"github.com/strobe/strobe/internal/workbench/waveview"
	"github.com/strobe/strobe/parts"
	"github.com/strobe/strobe/parts/part"
	"github.com/strobe/strobe/render"
)

// Pointer is the mouse or finger on the canvas.
type Pointer struct {
	Notices   *notice.Board
	Doc       *document.Model
	Selection *selection.Set
	Camera    *camera.Camera
	Waves     *waveview.View
	Player    *playback.Player
	Inquiry   *inquiry.Inquiry
	Inside    *insideview.View
	Editor    *editor.Editor

	// Shift is whether that key is down. With Shift a click adds to the selection, a drag on the bench is a lasso, a drag on
	// the waveforms is a measurement, and a link between two hosts is a crossover cable.
	Shift bool
	// Swiping is whether the press is a finger that has not rested. A swipe over a part pans, and leaves the part alone.
	Swiping bool
	// Redraw draws the picture, which sets HoveredByte.
	Redraw      func()
	HoveredByte *follow.ByteRef

	// The parts under the last two clicks on the bench, or "" for none.
	firstClicked, lastClicked string

	state
}

const (
	clickSlop  = 4   // Pixels that a click may wander.
	grabMargin = 4   // Pixels outside the overview in which a press still means it.
	flagMargin = 3   // The same for the flag of a cursor.
	phoneWidth = 500 // In a bench's area narrower than this, a tap on a part comes close enough to read it.
)

// Gesture is what a drag is doing.
type Gesture uint8

// The gestures.
const (
	Resting Gesture = iota
	panning
	Moving
	Linking
	Placing // A part from the palette.
	lassoing
	scrollingInside
	panningWaves
	movingRow         // A row, by its name.
	measuring         // From cursor A to cursor B.
	scrubbingRuler    // On the ruler.
	scrubbingOverview // On the overview.
	movingCursor      // A cursor, by its flag.
)

// mayBeClick reports whether a gesture waits for the pointer to move. The others act from the first touch.
func (g Gesture) mayBeClick() bool {
	switch g {
	case Resting, scrubbingRuler, scrubbingOverview, movingCursor:
		return false
	default:
		return true
	}
}

// state is where the pointer is, and what it holds. Each gesture starts with a new one.
type state struct {
	Gesture     Gesture
	At          draw.Point
	pressedAt   draw.Point
	Dragged     bool
	Held        string          // The part being moved, or the port being linked from.
	HeldType    *part.Type      // What is being moved or placed.
	grip        draw.Point      // From the held part's corner to the pointer.
	Corner      *draw.Point     // Where the held part is now.
	Lit         map[string]bool // The ports and buses that fit what is held. The one under the pointer is true.
	Ghost       *render.Ghost
	PendingLink *render.PendingLink
	Lasso       draw.Rect
	cursor      int    // The waveform cursor being moved.
	LinkRefusal string // Why the pending link would be refused.
}

// Reset abandons any gesture, and takes the pointer off the canvas.
func (ptr *Pointer) Reset() { ptr.state = state{At: render.Away} }

// BenchPoint is where the pointer is, in the bench's coordinates.
func (ptr *Pointer) BenchPoint() draw.Point { return ptr.Camera.View.Back(ptr.At) }

// CheckGesture drops a gesture whose part someone else has removed.
func (ptr *Pointer) CheckGesture() {
	_, err := ptr.Doc.Bench.FindEnd(ptr.Held)
	partGone := ptr.Gesture == Moving && ptr.Doc.Bench.Part(ptr.Held) == nil
	portGone := ptr.Gesture == Linking && err != nil
	if partGone || portGone {
		ptr.state = state{At: ptr.At}
	}
}

// Cancel abandons any gesture.
func (ptr *Pointer) Cancel() {
	ptr.state = state{At: ptr.At}
	ptr.Camera.Arrange()
}

// Grab starts dragging a new part from the palette.
func (ptr *Pointer) Grab(typeName string) error {
	t, err := parts.Find(typeName)
	if err != nil {
		return err
	}
	if err := ptr.Editor.CheckEditable(); err != nil {
		return err
	}
	ptr.Inside.Close()
	ptr.state = state{Gesture: Placing, HeldType: t, grip: t.Size.Times(0.5), Dragged: true}
	return nil
}

// Press starts a gesture on the canvas.
func (ptr *Pointer) Press(p draw.Point) {
	ptr.state = state{At: p, pressedAt: p}
	switch {
	case ptr.Waves.Overview.Inset(-grabMargin).Contains(p):
		ptr.Gesture = scrubbingOverview
		ptr.Move(p)
	case ptr.Waves.Area.Contains(p):
		ptr.pressWaves(p)
	case ptr.Inside.Covers(p):
		ptr.Gesture = scrollingInside
	case ptr.Camera.Area.Contains(p):
		ptr.pressBench(ptr.Camera.Layout.Pick(ptr.BenchPoint()))
	}
}

func (ptr *Pointer) pressWaves(p draw.Point) {
	for i := range ptr.Waves.Cursors {
		if flag, ok := ptr.Waves.Flag(i); ok && flag.Inset(-flagMargin).Contains(p) {
			ptr.Gesture, ptr.cursor = movingCursor, i
			return
		}
	}
	switch row := ptr.Waves.RowAt(p.Y); {
	case p.X < ptr.Waves.Plot().X && row >= 0:
		ptr.Gesture, ptr.Waves.Chosen = movingRow, ptr.Waves.Rows[row].ID
	case p.X < ptr.Waves.Plot().X: // Among the names, but on no row.
	case ptr.Shift:
		ptr.Gesture = measuring
	case p.Y < ptr.Waves.Area.Y+render.RulerHeight:
		ptr.Gesture = scrubbingRuler
		ptr.Move(p)
	default:
		ptr.Gesture = panningWaves
	}
}

func (ptr *Pointer) pressBench(hit render.Hit) {
	ptr.Gesture = panning
	switch {
	case ptr.Swiping && hit.Part != nil && hit.Port == nil:
		return
	case ptr.Shift && hit.Part == nil:
		ptr.Gesture = lassoing
		return
	case ptr.Shift && hit.Port == nil:
		ptr.Gesture = Resting
		ptr.Selection.Toggle(hit.Part.Name)
		return
	case hit.Part != nil && slices.Contains(ptr.Selection.Parts(), hit.Part.Name): // All the selected parts may be about to move.
	case hit.Part != nil:
		ptr.Selection.Select(render.Selection{Part: hit.Part.Name})
	case hit.Link != nil:
		ptr.Selection.Select(render.Selection{Link: hit.Link.Name})
	}
	switch {
	case ptr.Doc.Refusal() != "": // Nothing can be moved or linked, so the drag pans.
	case hit.Port != nil:
		ptr.Gesture, ptr.Held = Linking, hit.Port.End.String()
	case hit.Bus != nil && hit.Link == nil:
		ptr.Gesture, ptr.Held = Linking, hit.Bus.Ends[0].String()
	case hit.Part != nil:
		ptr.Gesture, ptr.Held, ptr.HeldType = Moving, hit.Part.Name, hit.Part.Type
		ptr.grip = ptr.BenchPoint().Sub(ptr.Camera.Layout.Boxes[ptr.Held].Corner())
	}
}

// Move follows the pointer, pressed or not.
func (ptr *Pointer) Move(p draw.Point) {
	if ptr.Gesture.mayBeClick() {
		ptr.Dragged = ptr.Dragged || p.Distance(ptr.pressedAt) > clickSlop
		if !ptr.Dragged {
			return
		}
	}
	by := p.Sub(ptr.At)
	ptr.At = p
	switch ptr.Gesture {
	case panning:
		ptr.Camera.Pan(by)
	case scrollingInside:
		if ptr.Inside.Part() != nil {
			ptr.Inside.Scroll(by.Times(-1))
		}
	case lassoing:
		ptr.Lasso = draw.Around(ptr.Camera.View.Back(ptr.pressedAt), 1, 1).Union(draw.Around(ptr.BenchPoint(), 1, 1))
		ptr.Selection.SelectWithin(ptr.Camera.Layout, ptr.Lasso)
	case movingRow:
		ptr.Waves.MoveRow(ptr.Waves.RowAt(p.Y))
	case measuring:
		ptr.Waves.Cursors = [2]render.Cursor{{At: ptr.Waves.TimeUnder(ptr.pressedAt), Set: true}, {At: ptr.Waves.TimeUnder(p), Set: true}}
	case movingCursor:
		ptr.Waves.Cursors[ptr.cursor].At = ptr.Waves.TimeUnder(p)
	case Moving, Placing:
		ptr.dragPart()
	case Linking:
		ptr.dragLink()
	case scrubbingRuler:
		ptr.Player.SeekInView(ptr.Waves.TimeUnder(p))
	case scrubbingOverview:
		strip := ptr.Waves.Overview.Inset(4)
		ptr.Player.Seek(engine.Time(float64(ptr.Player.Extent()) * min(float64((p.X-strip.X)/strip.W), 1)))
	case panningWaves:
		ptr.Player.SlideWaves(-by.X, -by.Y)
	case Resting:
	}
}

// Release ends a gesture. A refusal is shown as a notice.
func (ptr *Pointer) Release(p draw.Point) {
	ptr.Move(p)
	var err error
	switch {
	case !ptr.Dragged:
		ptr.click()
	case ptr.Corner != nil:
		err = ptr.drop()
	case ptr.Gesture == Linking:
		err = ptr.finishLink()
	}
	if err != nil {
		ptr.Notices.Post(err.Error())
	}
	ptr.Cancel()
}
