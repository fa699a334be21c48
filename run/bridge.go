package run

import (
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/firmware"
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
