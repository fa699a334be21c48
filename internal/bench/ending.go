package bench

import (
	"fmt"
	"strings"

	"github.com/strobe/strobe/internal/engine"
	"github.com/strobe/strobe/internal/firmware"
	"github.com/strobe/strobe/internal/parts/part"
)

// This file decides when a run is over. A change on a cable only postpones that, so it sets no timer: the judge
// finds out when it fires, and sets itself again.

// lastCable is when a cable's wire last changed.
func (r *Run) lastCable() engine.Time {
	last := r.lastTyped
	for _, n := range r.cableNets {
		last = max(last, n.ChangedAt())
	}
	return last
}

// foreground lists the scripts that the run is waiting for.
func (r *Run) foreground() (scripts []*instance) {
	for _, it := range r.parts {
		if s := it.env.Script; s != nil && s.Running() && !it.Settings.Bool(part.ParamBackground) {
			scripts = append(scripts, it)
		}
	}
	return scripts
}

// verdict is how and when the run ends if nothing more happens. stuck is the script, if that is a stall.
func (r *Run) verdict() (status Status, at engine.Time, stuck *instance) {
	scripts := r.foreground()
	switch {
	case len(r.actions) > 0:
		return Running, engine.Never, nil
	case len(scripts) == 0:
		return Done, r.lastCable() + Quiet, nil
	}
	since := engine.Never
	for _, it := range scripts {
		if s := it.env.Script.EndlessSince(); s < since {
			since, stuck = s, it
		}
	}
	if stuck == nil {
		return Running, engine.Never, nil
	}
	return Stalled, max(since, r.lastCable(), r.lastDeed) + r.bench.Patience, stuck
}

// review follows an action, or a change in a script, which may bring the end nearer.
func (r *Run) review() {
	if r.Sim.Halted() {
		return
	}
	for _, it := range r.parts {
		if it.env.Script != nil && it.env.Script.Failed() {
			r.end(Failed)
			return
		}
	}
	if _, at, _ := r.verdict(); at != engine.Never {
		r.judging.Set(max(at, r.Sim.Now()))
	}
}

func (r *Run) judge() {
	status, at, stuck := r.verdict()
	if at > r.Sim.Now() {
		r.review()
		return
	}
	if stuck != nil {
		r.reportStall(engine.Error, stuck, "has waited since "+stuck.env.Script.EndlessSince().Rounded().String()+" "+r.awaited(stuck))
	}
	r.end(status)
}

// warnOfLoop is for a run that times out: a script that goes round and round on a dead cable has stalled too.
func (r *Run) warnOfLoop() {
	if r.Sim.Now()-r.lastCable() < r.bench.Patience {
		return
	}
	for _, it := range r.foreground() {
		if it.env.Script.LoopedSince(r.lastCable()) {
			r.reportStall(engine.Warning, it, "is still looping")
			return
		}
	}
}

func (r *Run) awaited(it *instance) string {
	w := r.View(it.Name, r.Sim.Now()).State(firmware.StateColumn).Wait
	if w.Mask != 0 {
		return fmt.Sprintf("for inb(0x%X) & 0x%02X to be 0x%02X", w.Address, w.Mask, w.Value)
	}
	return "for " + w.For
}

// reportStall words a stall with all that the other parts say they are waiting for.
func (r *Run) reportStall(severity engine.Severity, stuck *instance, how string) {
	now := r.Sim.Now()
	line := r.View(stuck.Name, now).Value(firmware.LineColumn)
	f := engine.Finding{Severity: severity, Rule: "stall"}
	clauses := []string{fmt.Sprintf("%s, on line %d of its script, %s, and no cable wire has changed since %v", stuck.Name, line, how, r.lastCable().Rounded())}
	blame := func(p *Part, w engine.Wait) {
		if l := r.bench.LinkAt(p, w.Port); l != nil && l.Wires() != nil && f.Link == "" {
			f.Link, f.Wires = l.Name, []string{w.Wire}
		}
	}
	blame(stuck.Part, r.View(stuck.Name, now).State(firmware.StateColumn).Wait)
	for _, p := range r.bench.Parts {
		if !r.instance(p.Name).powered {
			clauses = append(clauses, p.Name+" has no power")
			continue
		}
		for _, machine := range r.Sim.Trace.Columns(p.Name) {
			w := machine.StateAt(now).Wait
			if w.For == "" || machine.Name == firmware.StateColumn {
				continue
			}
			clauses = append(clauses, p.Name+" waits for "+w.For)
			blame(p, w)
		}
	}
	f.Text = strings.Join(clauses, "; ")
	r.Sim.Report(f)
}
