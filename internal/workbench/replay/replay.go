// Package replay answers questions about the part of a run that its trace has dropped, or has no room for yet. It runs
// the bench again in the background, with a small trace, and reads each stretch of that before it is dropped in turn.
package replay

import (
	"fmt"
	"slices"
	"time"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/engine/trace"
	"github.com/strobe/strobe/internal/analysis/linkview"
	"github.com/strobe/strobe/internal/workbench/document"
	"github.com/strobe/strobe/run"
)

const (
	// traceBudget is the most that one replay keeps.
	traceBudget = 16 << 20
	// readEvery is how many of the trace's [trace.Slices] are recorded between two readings.
	readEvery = trace.Slices / 8
)

// Purpose is what a replay is for. There is at most one replay for each.
type Purpose int

// Purposes.
const (
	Search Purpose = iota
	Figure
	LinkFigures
	ProcessorFigures
	purposes
)

// Reader is given a replay's stretches in order. Each is after from and up to to, and the trace holds all of it and,
// except at the end, some time on each side. A reader returns false once it has its answer.
type Reader func(s linkview.Source, from, to engine.Time) (more bool)

// Replay is one run in the background.
type Replay struct {
	// Source can still be read once the replay is done.
	Source linkview.Source
	Done   bool
	// Result is for the reader to fill in.
	Result any

	question   any
	read       Reader
	onDone     func()
	readTo     engine.Time // The end of the last stretch.
	nextTo     engine.Time // The end of the next stretch: where the run stood at the last reading.
	slicesRead int         // How many slices the trace had recorded at the last reading.
}

// Set is the replays of the open bench.
type Set struct {
	Doc *document.Model

	replays [purposes]*Replay
	// sliceEnds is when the document's run had recorded each slice of its trace.
	sliceEnds []engine.Time
}

// Find returns the replay that has been started for a question, or nil.
func (set *Set) Find(p Purpose, question any) *Replay {
	if r := set.replays[p]; r != nil && r.question == question {
		return r
	}
	return nil
}

// Start begins a replay in place of any other for its purpose. The question must be comparable, and onDone may be nil.
func (set *Set) Start(p Purpose, question any, read Reader, onDone func()) *Replay {
	set.Cancel(p)
	r := &Replay{question: question, read: read, onDone: onDone, readTo: -1}
	r.Source = linkview.Source{Bench: set.Doc.Bench, Run: set.Doc.Rerun(traceBudget)}
	set.replays[p] = r
	return r
}

// Cancel gives up a purpose's replay, if it has one.
func (set *Set) Cancel(p Purpose) {
	if r := set.replays[p]; r != nil {
		r.Source.Run.Close()
	}
	set.replays[p] = nil
}

// CancelAll is called when the bench no longer runs as it did.
func (set *Set) CancelAll() {
	for p := range purposes {
		set.Cancel(p)
	}
}

// Busy returns a purpose's replay while it is under way, or nil.
func (set *Set) Busy(p Purpose) *Replay {
	if r := set.replays[p]; r != nil && !r.Done {
		return r
	}
	return nil
}

// AnyBusy reports whether any replay is under way.
func (set *Set) AnyBusy() bool {
	return slices.ContainsFunc(set.replays[:], func(r *Replay) bool { return r != nil && !r.Done })
}

// Progress is where each replay stands, so that a caller can tell whether any has moved.
func (set *Set) Progress() (events [purposes]uint64) {
	for p, r := range set.replays {
		if r != nil {
			events[p] = r.Source.Run.Sim.Events()
		}
	}
	return events
}

// Advance shares a slice of time among the replays that are under way, and reports whether there were any.
func (set *Set) Advance(slice time.Duration) bool {
	var busy []*Replay
	for p := range purposes {
		if r := set.Busy(p); r != nil {
			busy = append(busy, r)
		}
	}
	for _, r := range busy {
		r.Advance(slice / time.Duration(len(busy)))
	}
	return len(busy) > 0
}

// Advance runs for a slice of time.
func (r *Replay) Advance(slice time.Duration) {
	sim := r.Source.Run.Sim
	for start := time.Now(); !r.Done && time.Since(start) < slice; {
		r.Source.Run.Step(engine.Never)
		ended := r.Source.Run.Status != run.Running
		if ended {
			r.nextTo = sim.Now()
		} else if sim.Trace.SlicesRecorded() < r.slicesRead+readEvery {
			continue
		}
		more := r.read(r.Source, r.readTo, r.nextTo)
		r.readTo = r.nextTo
		r.nextTo = sim.Now()
		r.slicesRead = sim.Trace.SlicesRecorded()
		if more && !ended {
			continue
		}
		r.Done = true
		r.Source.Run.Close()
		if r.onDone != nil {
			r.onDone()
		}
	}
}

// Status says that a replay is under way, and how far it has come.
func (r *Replay) Status() string {
	return fmt.Sprintf("replaying the run, now at %v", r.Source.Run.Sim.Now().Rounded())
}

// Restarted is called when the document's run starts again from zero.
func (set *Set) Restarted() { set.sliceEnds = nil }

// Observe is called after each step of the document's run. It reports whether the trace has grown by a slice.
func (set *Set) Observe() (grown bool) {
	sim := set.Doc.Run.Sim
	for len(set.sliceEnds) < sim.Trace.SlicesRecorded() {
		set.sliceEnds = append(set.sliceEnds, sim.Now())
		grown = true
	}
	return grown
}

// SlicesAgo is the time at which the document's run had recorded so many slices fewer, or 0.
func (set *Set) SlicesAgo(n int) engine.Time {
	if n >= len(set.sliceEnds) {
		return 0
	}
	return set.sliceEnds[len(set.sliceEnds)-1-n]
}

// pastHorizon is a time one or two slices after the horizon of the document's run, or 0 if nothing has been dropped.
func (set *Set) pastHorizon() engine.Time {
	horizon := set.Doc.Run.Sim.Trace.Horizon()
	if horizon == 0 {
		return 0
	}
	slice, _ := slices.BinarySearch(set.sliceEnds, horizon)
	return max(set.SlicesAgo(max(len(set.sliceEnds)-slice-2, 0)), horizon)
}

// Holds reports whether the document's run can answer for a stretch, now or once it has run that far. Just after the
// trace's horizon it cannot, since what led up to an entry has gone.
func (set *Set) Holds(from, to engine.Time) bool {
	r := set.Doc.Run
	if set.Doc.Problem != nil {
		return true
	}
	if from < set.pastHorizon() {
		return false
	}
	return to <= r.Sim.Now() || r.Status != run.Running || !r.Sim.Trace.NearlyFull()
}
