package run

import (
	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/firmware"
	"github.com/strobe/strobe/parts/part"
)

// This file is what a bridge needs of a run in order to take a script's place.

// Script is a part's running script, or nil.
func (r *Run) Script(name string) *firmware.Script { return r.instance(name).env.Script }

// QuietAt is when the cables will have rested for [Quiet], if they change no more.
func (r *Run) QuietAt() engine.Time { return r.lastActivity() + Quiet }

// EndBy brings the run's until forward. A timer's function may call it.
func (r *Run) EndBy(until engine.Time) {
	r.until = min(r.until, until)
	r.Sim.Timer(func() {}).Continue() // A step that is under way has the old one.
}

// Hold keeps the run from ending, however quiet it is, until it is called with false.
func (r *Run) Hold(held bool) {
	r.held = held
	r.scheduleEnd()
}

// Enter gives a part a text now, as an action of the bench would.
func (r *Run) Enter(a bench.Action) {
	r.lastInputAt = r.Sim.Now() // The part needs time to put the text on its wires, however long they have been quiet.
	inst := r.instance(a.Part)
	inst.model.(part.TextActor).Enter(a.Do, a.Value, inst.powered)
}

// HasActionsLeft reports whether any of the bench's actions is still to come.
func (r *Run) HasActionsLeft() bool { return len(r.actions) > 0 }

// ExplainTimeout explains the wait of a scripted part that has just timed out, as a warning that it does not report.
func (r *Run) ExplainTimeout(name string) (engine.Finding, bool) {
	f, ok := r.diagnosis().Timeout(name, r.Sim.Now())
	return asWarning(f), ok
}

// ExplainLevel says why a wire of a part's connector is not low, given that a program outside the bench polls it.
func (r *Run) ExplainLevel(name, wire string) engine.Finding {
	return asWarning(r.diagnosis().Low(name, wire, r.Sim.Now()))
}
