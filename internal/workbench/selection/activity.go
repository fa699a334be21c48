package selection

import (
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/analysis/narration"
	"github.com/strobe/strobe/run"
)

// Stamp stands for all that the narrator can see. What is worked out from the narrator holds while the stamp is equal.
type Stamp struct {
	narrator narration.Narrator
	status   run.Status
	now      engine.Time
	events   uint64
	findings int
}

// Stamp returns the present stamp.
func (sel *Set) Stamp() Stamp {
	r := sel.Doc.Run
	return Stamp{sel.Narrator(), r.Status, r.Sim.Now(), r.Sim.Events(), len(r.Sim.Journal.Findings)}
}

// Activity is [narration.Narrator.Activity], remembered, since each frame asks for it several times.
func (sel *Set) Activity() engine.Time {
	if stamp := sel.Stamp(); stamp != sel.activityStamp {
		sel.activity, sel.activityStamp = stamp.narrator.Activity(), stamp
	}
	return sel.activity
}
