package run

import (
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/part"
)

// This file decides when a run is over. A change on a cable only postpones that, so it sets no timer: the judge
// finds out when it fires, and sets itself again.

// lastCable is when a cable's wire last changed.
func (r *Run) lastCable() engine.Time {
	last := r.lastTyped
	for _, link := range r.links {
		last = max(last, link.LastActivity())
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
			if f, ok := r.subject().Timeout(it.Name, r.Sim.Now()); ok {
				r.reportStall(engine.Error, f)
			}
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
		for _, it := range r.foreground() { // Firmware that has long been asleep is no symptom: the last to stop is.
			if since := it.env.Script.EndlessSince(); since != engine.Never && since > stuck.env.Script.EndlessSince() {
				stuck = it
			}
		}
		r.reportStall(engine.Error, r.subject().Stall(stuck.Name, r.Sim.Now()))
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
			r.reportStall(engine.Warning, r.subject().Stall(it.Name, r.Sim.Now()))
			return
		}
	}
}

func (r *Run) reportStall(severity engine.Severity, f engine.Finding) {
	f.Severity = severity
	r.Sim.Report(f)
}
