package run

import (
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/part"
)

// This file decides when a run is over. A change on a link only postpones the end, so it sets no timer: checkEnd
// notices the change when the end timer fires, and sets the timer again.

// listAwaitedParts lists the parts that bear on the end, since the end is predicted afresh at each endless wait of any script.
func (r *Run) listAwaitedParts() {
	for _, inst := range r.parts {
		if inst.env.Script != nil && !inst.Settings.Bool(part.ParamBackground) {
			r.awaited = append(r.awaited, inst)
		}
		if _, ok := inst.model.(part.MachineCode); ok {
			r.programmed = append(r.programmed, inst)
		}
	}
}

// lastActivity returns when a link's wire last changed, or a part was last given input.
func (r *Run) lastActivity() engine.Time {
	last := r.lastInputAt
	for _, link := range r.links {
		last = max(last, link.LastActivity())
	}
	for _, model := range r.machineCode() {
		last = max(last, model.LastActivity())
	}
	return last
}

// workEnd returns a time before which some part will still be working through its buffer, or 0 if none is.
func (r *Run) workEnd() (end engine.Time) {
	for _, inst := range r.parts {
		worker, ok := inst.model.(part.Worker)
		if ok && inst.powered && worker.WorkLeft() > 0 {
			end = max(end, r.Sim.Now()+min(worker.WorkLeft(), Quiet))
		}
	}
	return end
}

// foreground lists the scripts that the run is waiting for.
func (r *Run) foreground() (scripts []*instance) {
	for _, inst := range r.awaited {
		if inst.env.Script.Running() {
			scripts = append(scripts, inst)
		}
	}
	return scripts
}

// predictEnd returns how and when the run ends if nothing more happens. For a stall, stuck is the waiting script.
func (r *Run) predictEnd() (status Status, at engine.Time, stuck *instance) {
	if len(r.actions) > 0 || r.held {
		return Running, engine.Never, nil
	}
	since, anyRunning := engine.Never, false
	for _, inst := range r.awaited {
		script := inst.env.Script
		if !script.Running() {
			continue
		}
		anyRunning = true
		if script.EndlessSince() < since {
			since, stuck = script.EndlessSince(), inst
		}
	}
	switch {
	case !anyRunning: // A buffer delays the end, but never makes it a timeout.
		return Done, max(r.lastActivity()+Quiet, min(r.workEnd(), r.until)), nil
	case stuck == nil:
		return Running, engine.Never, nil
	}
	return Stalled, max(since, r.lastActivity(), r.lastActionAt) + r.bench.Patience, stuck
}

// scheduleEnd sets the end timer. Call it after an action or a change in a script, which may bring the end nearer.
func (r *Run) scheduleEnd() {
	if r.Sim.Halted() {
		return
	}
	for _, inst := range r.parts {
		if inst.env.Script != nil && inst.env.Script.Failed() {
			if f, ok := r.diagnosis().Timeout(inst.Name, r.Sim.Now()); ok {
				r.reportStall(engine.Error, f)
			}
			r.end(Failed)
			return
		}
	}
	if _, at, _ := r.predictEnd(); at != engine.Never {
		r.endTimer.Set(max(at, r.Sim.Now()))
	}
}

func (r *Run) checkEnd() {
	status, at, stuck := r.predictEnd()
	if at > r.Sim.Now() {
		r.scheduleEnd()
		return
	}
	if stuck != nil {
		for _, inst := range r.foreground() { // Firmware that has long been asleep is no symptom: the last to stop is.
			if since := inst.env.Script.EndlessSince(); since != engine.Never && since > stuck.env.Script.EndlessSince() {
				stuck = inst
			}
		}
		r.reportStall(engine.Error, r.diagnosis().Stall(stuck.Name, r.Sim.Now()))
	}
	r.end(status)
}

// looping is the script that has gone round a loop on silent links for the bench's patience, or nil.
func (r *Run) looping() *instance {
	if r.Sim.Now()-r.lastActivity() < r.bench.Patience {
		return nil
	}
	for _, inst := range r.foreground() {
		if inst.env.Script.LoopedSince(r.lastActivity()) {
			return inst
		}
	}
	return nil
}

// warnOfLoop reports a stall when a run times out while a script loops on a silent link.
func (r *Run) warnOfLoop() {
	if inst := r.looping(); inst != nil {
		r.reportStall(engine.Warning, r.diagnosis().Stall(inst.Name, r.Sim.Now()))
	}
}

// watchForLoop explains a loop as soon as it has outlasted the patience, unless an action may yet end it.
func (r *Run) watchForLoop() {
	switch inst := r.looping(); {
	case inst == nil || len(r.actions) > 0:
		r.loop = nil
	case r.loop == nil:
		f := r.ExplainWait(inst.Name)
		r.loop = &f
	}
}

// Loop is the explanation of a script that has polled silent links for the bench's patience, while the run goes on. The
// loop may yet end by itself, so this is no finding until the run reaches its until.
func (r *Run) Loop() (engine.Finding, bool) {
	if r.loop == nil || r.Status != Running {
		return engine.Finding{}, false
	}
	return *r.loop, true
}

// StopNow ends a run that is under way as if it had reached its until.
func (r *Run) StopNow() {
	if r.Status == Running && r.Capture == nil {
		r.warnOfLoop()
		r.end(Until)
	}
}

func (r *Run) reportStall(severity engine.Severity, f engine.Finding) {
	f.Severity = severity
	r.Sim.Report(f)
}
