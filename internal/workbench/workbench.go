// Package workbench is all that the page does, in plain Go with no browser. Input goes in; edits, a display list and
// the contents of the panels come out. Each job has a package below this one, and [New] joins them.
//
// The workbench never changes a bench itself. Every change is ops given to a [document.Document], which may be shared.
package workbench

import (
	"cmp"
	"time"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/workbench/breakpoints"
	"github.com/strobe/strobe/internal/workbench/camera"
	"github.com/strobe/strobe/internal/workbench/document"
	"github.com/strobe/strobe/internal/workbench/editor"
	"github.com/strobe/strobe/internal/workbench/inquiry"
	"github.com/strobe/strobe/internal/workbench/insideview"
	"github.com/strobe/strobe/internal/workbench/notice"
	"github.com/strobe/strobe/internal/workbench/panels"
	"github.com/strobe/strobe/internal/workbench/peers"
	"github.com/strobe/strobe/internal/workbench/playback"
	"github.com/strobe/strobe/internal/workbench/pointer"
	"github.com/strobe/strobe/internal/workbench/replay"
	"github.com/strobe/strobe/internal/workbench/selection"
	"github.com/strobe/strobe/internal/workbench/transfers"
	"github.com/strobe/strobe/internal/workbench/waveview"
	"github.com/strobe/strobe/render"
	"github.com/strobe/strobe/run"
)

// Areas is where the page has left room for the canvas's three pictures.
type Areas struct {
	Bench    draw.Rect `json:"bench"`
	Waves    draw.Rect `json:"waves"`
	Overview draw.Rect `json:"overview"`
}

// Workbench is one person's view of one document. Each field is a job with a package of its own, and uses only the
// fields above it. The methods here are those that span several jobs.
type Workbench struct {
	Notices     *notice.Board
	Doc         *document.Model
	Replays     *replay.Set
	Selection   *selection.Set
	Peers       *peers.Group
	Camera      *camera.Camera
	Waves       *waveview.View
	Breakpoints *breakpoints.Set
	Player      *playback.Player
	Transfers   *transfers.List
	Inquiry     *inquiry.Inquiry
	Inside      *insideview.View
	Editor      *editor.Editor
	Pointer     *pointer.Pointer
	Panels      *panels.Panels

	list draw.List
	// rewinds counts the restarts that it has taken to show the playhead, since it came to rewoundTo.
	rewinds   int
	rewoundTo engine.Time
}

// New returns a workbench with an empty bench on it.
func New(advance func(draw.Face, rune) float32) *Workbench {
	w := &Workbench{list: draw.List{Advance: advance}}
	w.Notices = &notice.Board{}
	w.Doc = &document.Model{OnEdit: w.Sync}
	w.Replays = &replay.Set{Doc: w.Doc}
	w.Selection = &selection.Set{Doc: w.Doc}
	w.Peers = &peers.Group{}
	w.Camera = &camera.Camera{Doc: w.Doc, Selection: w.Selection, Peers: w.Peers, DraggedParts: w.draggedParts}
	w.Waves = &waveview.View{Doc: w.Doc, Peers: w.Peers}
	w.Breakpoints = &breakpoints.Set{Notices: w.Notices, Doc: w.Doc, Selection: w.Selection}
	w.Player = &playback.Player{
		Notices: w.Notices, Doc: w.Doc, Selection: w.Selection, Peers: w.Peers,
		Waves: w.Waves, Breakpoints: w.Breakpoints, Replays: w.Replays,
	}
	w.Transfers = &transfers.List{Doc: w.Doc, Selection: w.Selection, Waves: w.Waves, Player: w.Player, Replays: w.Replays}
	w.Inquiry = &inquiry.Inquiry{
		Doc: w.Doc, Selection: w.Selection, Waves: w.Waves, Player: w.Player,
		Transfers: w.Transfers,
	}
	w.Inside = &insideview.View{Doc: w.Doc, Selection: w.Selection, Camera: w.Camera, Inquiry: w.Inquiry}
	w.Editor = &editor.Editor{
		Doc: w.Doc, Selection: w.Selection, Camera: w.Camera, Waves: w.Waves,
		Player: w.Player,
	}
	w.Pointer = &pointer.Pointer{
		Notices: w.Notices, Doc: w.Doc, Selection: w.Selection, Camera: w.Camera,
		Waves: w.Waves, Player: w.Player, Inquiry: w.Inquiry, Editor: w.Editor,
		Inside: w.Inside, Redraw: func() { w.Picture() },
	}
	w.Panels = &panels.Panels{
		Notices: w.Notices, Doc: w.Doc, Selection: w.Selection, Camera: w.Camera,
		Waves: w.Waves, Player: w.Player, Inquiry: w.Inquiry, Editor: w.Editor,
		Pointer: w.Pointer,
	}
	w.Player.OnPlay = w.Inquiry.ClearSpotlight

	empty, _ := bench.Parse(bench.Empty) // The empty bench is valid.
	w.Open(document.NewHistory(empty))
	return w
}

// Open puts a document on the workbench, paused at zero.
func (w *Workbench) Open(doc document.Document) {
	w.Doc.Open(doc)
	w.Pointer.Reset()
	w.Inside.Close()
	w.Waves.Reset()
	w.Player.Reset()
	w.Transfers.SetLink("")
	w.Breakpoints.All = nil
	w.Selection.Select(render.Selection{})
	w.Camera.Placed = false
	w.Sync()
}

// Keep swaps the document for another that holds the same bench, and leaves the view as it is.
func (w *Workbench) Keep(doc document.Document) {
	w.Doc.Document = doc
	w.Sync()
}

// Sync applies any change in the document. The bench runs again unless only its looks have changed.
func (w *Workbench) Sync() {
	next := w.Doc.Latest()
	if next == w.Doc.Bench || next == nil {
		return
	}
	runsTheSame := w.Doc.Bench != nil && w.Doc.Bench.RunsLike(next)
	if w.Doc.Bench != nil {
		w.Breakpoints.TrackLines(w.Doc.Bench, next)
	}
	w.Player.ReviewNotes(w.Doc.Bench, next)
	if !runsTheSame {
		w.Player.BeforeRerun()
	}
	w.Doc.Bench = next
	if next.Link(w.Selection.Primary.Link) == nil {
		w.Selection.SelectParts(w.Selection.Parts())
	}
	w.Pointer.CheckGesture()
	w.Camera.Arrange()
	if !runsTheSame {
		w.Inquiry.Dismiss()
		w.restart(false)
		w.Player.AfterRerun()
	}
}

// restart runs the bench again from zero. The playhead stays, and the run catches up with it.
func (w *Workbench) restart(runsTheSame bool) {
	if !runsTheSame {
		w.Replays.CancelAll()
	}
	w.Transfers.BeforeRestart(runsTheSame)
	w.Doc.Restart()
	w.Replays.Restarted()
	w.Waves.ListSignals()
}

// Suspend stops the present bench from running until it is edited, and shows why.
func (w *Workbench) Suspend(why string) {
	w.Doc.Suspend(why)
	w.Player.Playing = false
	w.restart(false)
}

// Simulate gives the engine a slice of time, and reports whether it wants more. The engine runs ahead of the
// playhead for as long as the trace has room.
func (w *Workbench) Simulate(slice time.Duration) (more bool) {
	if w.Doc.Problem != nil {
		return false
	}
	if w.Player.At != w.rewoundTo {
		w.rewinds, w.rewoundTo = 0, w.Player.At
	}
	playheadForgotten := w.Player.At < w.Doc.Run.Sim.Trace.Horizon() // The trace has dropped that stretch.
	if playheadForgotten && (!w.Player.Finishing || w.Player.Searching()) {
		w.restart(true)
		w.rewinds++
	}
	for start := time.Now(); time.Since(start) < slice; {
		stepsLeft, grown := w.step()
		// A search for a breakpoint must see each stretch before it is dropped.
		if !stepsLeft || grown && w.Player.Searching() {
			return stepsLeft
		}
	}
	return true
}

// step runs the engine for a moment. grown reports whether the trace has grown by a slice.
func (w *Workbench) step() (stepsLeft, grown bool) {
	stepsLeft = w.Doc.Run.Step(w.runAheadTo())
	grown = w.Replays.Observe()
	if grown {
		w.Transfers.KeepTotals()
	}
	return stepsLeft, grown
}

// Behind reports whether the picture waits for the run to reach the playhead, or to end. A search for a breakpoint
// does not count, since it moves on only in frames.
func (w *Workbench) Behind() bool {
	if w.Doc.Problem != nil || w.Doc.Run.Status != run.Running || w.Player.Searching() {
		return false
	}
	now := w.Doc.Run.Sim.Now()
	stuckAtZero := w.Player.Playing && now == 0 // The scripts are still computing.
	return w.Player.Finishing || w.Player.At > now || stuckAtZero
}

// CatchUp gives the engine a slice of time, or less if by then it is no longer [Workbench.Behind].
func (w *Workbench) CatchUp(slice time.Duration) {
	for start := time.Now(); w.Behind() && time.Since(start) < slice; {
		w.step()
	}
}

// runAheadTo is how far the engine may go now.
func (w *Workbench) runAheadTo() engine.Time {
	switch {
	case w.Player.Finishing:
		return engine.Never
	case w.rewinds > 1 && !w.Player.Playing: // One step overfilled the trace and dropped the playhead, and would again.
		return w.Player.At
	case w.Doc.Run.Sim.Trace.NearlyFull():
		return w.Player.At + max(min(w.Waves.Span, engine.Millisecond), w.Player.Afterglow())
	}
	return engine.Never
}

// Finish runs towards the end for a slice of time. Once there, it shows the end and returns the run's result.
func (w *Workbench) Finish(slice time.Duration) (*run.Result, error) {
	if w.Doc.Problem != nil {
		return nil, w.Doc.Problem
	}
	w.Player.ToEnd()
	w.Simulate(slice)
	if w.Doc.Run.Status == run.Running {
		return nil, nil
	}
	w.Player.Advance(0)
	result := w.Doc.Run.Result()
	return &result, nil
}

// leastSliceBehind is the engine's least time in a frame that is painted while the run is behind.
const leastSliceBehind = 25 * time.Millisecond

// Frame moves time on by dt, and reports whether another frame is needed even if the user does nothing.
func (w *Workbench) Frame(dt time.Duration) (busy bool) {
	// A slow display gives the engine longer slices, so that it keeps its share of the time.
	slice := min(max(dt/2, 7*time.Millisecond), 60*time.Millisecond)
	if w.Behind() || w.Player.Searching() {
		slice = max(slice, leastSliceBehind)
	}
	replayed := w.Replays.Advance(slice)
	busy = w.Simulate(slice) || replayed
	w.Player.Advance(dt.Seconds())
	busy = busy || w.Player.At < w.Doc.Run.Sim.Trace.Horizon()
	moving := w.followActivity(dt.Seconds())
	return busy || moving || w.Player.Playing || w.Player.Tour.SecondsLeft > 0
}

// Moment is all that a frame can change by itself, so that a caller can tell whether one has.
func (w *Workbench) Moment() any {
	return [...]any{w.Doc.Run, w.Doc.Run.Sim.Now(), w.Doc.Run.Sim.Events(), w.Doc.Run.Status, w.Player.At, w.Player.Playing, w.Player.Finishing, w.Replays.Progress()}
}

// Picture is the canvas as it should look now. The shapes last until the next call.
func (w *Workbench) Picture() []draw.Shape {
	w.list.Reset()
	moment := render.Moment{
		Run:       w.Doc.Run,
		At:        w.Player.Shown(),
		Recent:    w.Player.Afterglow(),
		Seconds:   w.Player.Seconds,
		Trail:     w.Inquiry.Trail.Stops,
		Pointer:   render.Away,
		Spotlight: engine.Cause{Part: w.Inquiry.Spotlight.Part, Link: w.Inquiry.Spotlight.Link, Wires: w.Inquiry.Spotlight.Wires},
	}
	scene := render.Scene{
		Moment:      moment,
		Layout:      w.Camera.Layout,
		Area:        w.Camera.Area,
		Camera:      w.Camera.View,
		Selected:    w.Selection.Primary,
		Also:        w.Selection.Others,
		Lit:         w.Pointer.Lit,
		Ghost:       w.Pointer.Ghost,
		PendingLink: w.Pointer.PendingLink,
		Lasso:       w.Pointer.Lasso,
		Peers:       w.Peers.InScene(),
	}
	w.Waves.Moment, w.Waves.Bench = moment, w.Doc.Bench
	if !w.Pointer.Dragged && w.Camera.Area.Contains(w.Pointer.At) {
		scene.Pointer = w.Pointer.At
	} else if !w.Pointer.Dragged {
		w.Waves.Pointer = w.Pointer.At
	}
	switch {
	case w.Camera.Area.H <= 0:
	case w.Inside.Part() != nil:
		w.Inside.Draw(&w.list, scene.Moment)
	default:
		scene.Draw(&w.list)
	}
	if w.Waves.Area.W > 0 {
		w.Waves.Draw(&w.list)
	}
	w.Waves.DrawOverview(&w.list, w.Waves.Overview, w.Player.Extent())
	w.Pointer.HoveredByte = cmp.Or(scene.Under, w.Waves.Under)
	return w.list.Shapes
}

// Resize says where the pictures go.
func (w *Workbench) Resize(a Areas) {
	w.Camera.SetArea(a.Bench)
	w.Waves.SetAreas(a.Waves, a.Overview)
}

// ShowNote goes to the nth note, from 1. Any other number ends the tour.
func (w *Workbench) ShowNote(n int) {
	w.Player.Tour = playback.TourState{}
	w.Camera.Fit()
	if n < 1 || n > len(w.Doc.Bench.Notes) {
		return
	}
	note := w.Doc.Bench.Notes[n-1]
	w.Player.Pause()
	w.Inquiry.Dismiss()
	w.Player.Tour = playback.TourState{Note: n, SecondsLeft: playback.TravelSeconds, FromTime: w.Player.Shown(), FromSpan: w.Waves.Span}
	w.Selection.Select(render.Selection{Part: note.Part, Link: note.Link})
	if !render.ShowsFaces(w.Camera.View.Scale) {
		w.Camera.ZoomToSelection()
	}
	if w.Player.ReducedMotion || note.At <= w.Player.Tour.FromTime {
		w.Player.TravelToNote(playback.TravelSeconds)
	}
}

// Escape abandons a gesture, or with none the tour, the question, what is lit, and then the inside of a part.
func (w *Workbench) Escape() {
	if w.Pointer.Gesture == pointer.Resting {
		if w.Inquiry.Answer() == nil {
			w.Inside.Close()
		}
		w.Inquiry.Dismiss()
		w.Waves.Chosen = ""
		if w.Player.Tour.Note > 0 {
			w.ShowNote(0)
		}
	}
	w.Pointer.Cancel()
}
