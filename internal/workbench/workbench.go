// Package workbench is the page's mind: selection, gestures, the playhead and undo. Input goes in; edits, a display
// list and the contents of the panels come out. It is plain Go, and knows no browser.
//
// It never changes a bench itself. Every change is ops given to a [Document], which may be shared with others.
package workbench

import (
	"cmp"
	"errors"
	"time"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/analysis/explain"
	"github.com/strobe/strobe/render"
	"github.com/strobe/strobe/run"
)

// Document is a bench that can be edited.
type Document interface {
	Bench() *bench.Bench
	Edit(ops []bench.Op) error
	Undo() error
	Redo() error
	CanUndo() bool
	CanRedo() bool
}

// Areas is where the page has left room for the canvas's three pictures.
type Areas struct {
	Bench    draw.Rect `json:"bench"`
	Waves    draw.Rect `json:"waves"`
	Overview draw.Rect `json:"overview"`
}

// Workbench is one person's view of one document.
type Workbench struct {
	// Options is passed to each run.
	Options run.Options
	// ReadOnly, if not empty, is why edits are refused.
	ReadOnly string
	// Shift is whether that key is down. With it a click adds to the selection, a drag on the bench is a lasso and one
	// on the waveforms a measurement, and a lead between two hosts makes a crossover cable.
	Shift bool
	// Calm is whether the user has asked for little motion.
	Calm bool

	doc     Document
	bench   *bench.Bench
	layout  *render.Layout
	run     *run.Run
	problem error // Why the scripts do not compile. The run then stands at zero, without them.
	hazard  struct {
		bench *bench.Bench
		why   error
	}

	areas    Areas
	selected render.Selection
	also     []string // Further parts that are selected.
	notice   Notice
	waves    render.Waves
	list     draw.List
	under    *explain.Sighting // The byte under the pointer.
	listed   string            // The link whose transfers are in the table.
	breaks   []explain.Breakpoint
	scope
	guide
	inquiry
	camera
	playback
	hand
	company
}

// Notice is a passing message. Each has a new serial number.
type Notice struct {
	Serial int    `json:"serial"`
	Text   string `json:"text"`
}

// New returns a workbench with an empty bench on it.
func New(advance func(draw.Face, rune) float32) *Workbench {
	w := &Workbench{list: draw.List{Advance: advance}}
	empty, _ := bench.Parse(bench.Empty) // It is valid.
	w.Open(NewHistory(empty))
	return w
}

// Open puts a document on the workbench, paused at zero.
func (w *Workbench) Open(doc Document) {
	w.doc, w.bench, w.hand = doc, nil, hand{pointer: render.Away}
	w.scope, w.guide, w.listed, w.breaks = scope{}, guide{}, "", nil
	w.Select(render.Selection{})
	w.playback, w.waves = playback{}, render.Waves{Area: w.areas.Waves, Span: firstSpan}
	w.placed = false
	w.Sync()
}

// Keep swaps the document for another that holds the same bench, and leaves the view as it is.
func (w *Workbench) Keep(doc Document) {
	w.doc = doc
	w.Sync()
}

// Check reads a bench and compiles its scripts.
func Check(source string) (*bench.Bench, error) {
	b, err := bench.Parse(source)
	if err == nil {
		err = b.Compile()
	}
	return b, err
}

// Bench is the bench as it is now.
func (w *Workbench) Bench() *bench.Bench { return w.bench }

// Sync takes up any change in the document. The bench runs again unless only its looks have changed.
func (w *Workbench) Sync() {
	next := w.doc.Bench()
	if next == w.bench || next == nil {
		return
	}
	same := w.bench != nil && w.bench.RunsLike(next)
	if w.bench != nil {
		w.carryBreakpoints(w.bench, next)
	}
	w.bench = next
	if next.Link(w.selected.Link) == nil {
		w.selectParts(w.SelectedParts())
	}
	w.checkGesture()
	w.arrange()
	if !same {
		w.Dismiss()
		w.restart()
	}
}

// restart runs the bench again from zero. The playhead stays, and the run catches up with it.
func (w *Workbench) restart() {
	if w.run != nil {
		w.run.Close()
	}
	w.problem = nil
	if w.bench == w.hazard.bench {
		w.problem = w.hazard.why
	} else {
		w.run, w.problem = w.start(w.Options)
	}
	if w.problem != nil {
		still := w.Options
		still.NoScripts = true
		w.run, _ = w.start(still) // Without scripts it cannot fail.
	}
	w.run.Sim.Run(0, 0) // The wires settle, and no script runs yet.
	w.listSignals()
}

// Hold stops the present bench from running until it is edited, and shows why.
func (w *Workbench) Hold(why string) {
	w.hazard.bench, w.hazard.why, w.playing = w.bench, errors.New(why), false
	w.restart()
}

// notify shows a passing message.
func (w *Workbench) notify(text string) { w.notice = Notice{w.notice.Serial + 1, text} }

// change is the one way by which the document changes.
func (w *Workbench) change(f func() error) error {
	if why := w.Refusal(); why != "" {
		return errors.New(why)
	}
	defer w.Sync()
	return f()
}

func (w *Workbench) edit(ops ...bench.Op) error {
	return w.change(func() error { return w.doc.Edit(ops) })
}

// Undo takes back the user's last edit.
func (w *Workbench) Undo() error { return w.change(w.doc.Undo) }

// Redo makes it again.
func (w *Workbench) Redo() error { return w.change(w.doc.Redo) }

// Simulate gives the engine a slice of time, and reports whether it wants more. It runs ahead of the playhead for
// as long as the trace has room.
func (w *Workbench) Simulate(slice time.Duration) (more bool) {
	if w.problem != nil {
		return false
	}
	if horizon := w.run.Sim.Trace.Horizon(); w.at < horizon && !w.finishing {
		w.restart()
	}
	for start := time.Now(); time.Since(start) < slice; {
		to := engine.Never
		if w.run.Sim.Trace.NearlyFull() && !w.finishing {
			to = w.at + max(min(w.waves.Span, engine.Millisecond), w.recent())
		}
		if !w.run.Step(to) {
			return false
		}
	}
	return true
}

// Finish runs towards the end for a slice of time. Once there, it shows the end and returns the run's result.
func (w *Workbench) Finish(slice time.Duration) (*run.Result, error) {
	if w.problem != nil {
		return nil, w.problem
	}
	w.ToEnd()
	w.Simulate(slice)
	if w.run.Status == run.Running {
		return nil, nil
	}
	w.advance(0)
	result := w.run.Result()
	return &result, nil
}

// Frame moves time on by dt, and reports whether another frame is needed even if the user does nothing.
func (w *Workbench) Frame(dt time.Duration) (busy bool) {
	// A slow display gives the engine longer slices, so that it keeps its share of the time.
	busy = w.Simulate(min(max(dt/2, 7*time.Millisecond), 60*time.Millisecond))
	w.advance(dt.Seconds())
	return busy || w.playing || w.travel > 0
}

// Moment is all that a frame can change by itself, so that a caller can tell whether one has.
func (w *Workbench) Moment() any {
	return [...]any{w.run, w.run.Sim.Now(), w.run.Sim.Events(), w.run.Status, w.at, w.playing, w.finishing}
}

// Picture is the canvas as it should look now. It lasts until the next call.
func (w *Workbench) Picture() []draw.Shape {
	w.list.Reset()
	moment := render.Moment{
		Run: w.run, At: w.shown(), Recent: w.recent(), Seconds: w.seconds, Trail: w.trail.Stops, Pointer: render.Away,
		Spotlight: engine.Cause{Part: w.spotlight.Part, Link: w.spotlight.Link, Wires: w.spotlight.Wires},
	}
	scene := render.Scene{
		Moment: moment, Layout: w.layout, Area: w.areas.Bench, Camera: w.view, Selected: w.selected, Also: w.also,
		Lit: w.lit, Ghost: w.ghost, Lead: w.lead, Lasso: w.lasso, Peers: w.peersInScene(),
	}
	w.waves.Moment, w.waves.Bench = moment, w.bench
	if !w.dragged && w.areas.Bench.Contains(w.pointer) {
		scene.Pointer = w.pointer
	} else if !w.dragged {
		w.waves.Pointer = w.pointer
	}
	if w.areas.Bench.H > 0 {
		scene.Draw(&w.list)
	}
	if w.areas.Waves.W > 0 {
		w.waves.Draw(&w.list)
	}
	w.waves.DrawOverview(&w.list, w.areas.Overview, w.extent())
	w.under = cmp.Or(scene.Under, w.waves.Under)
	return w.list.Shapes
}

func (w *Workbench) story() explain.Story {
	return explain.Story{Bench: w.bench, Run: w.run, Focus: w.selected.Link}
}
