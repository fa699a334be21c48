package run

import "github.com/strobe/strobe/engine"

// findLoops lists the processors, whose polls may be skipped.
func (r *Run) findLoops() {
	for _, inst := range r.parts {
		if core := inst.core(); core != nil {
			r.loops = append(r.loops, core.Loop())
		}
	}
}

// simulate skips polls if it can, and otherwise fires one step's events. It reports whether it reached until.
func (r *Run) simulate(until engine.Time) (reached bool) {
	skipTo := until
	if impatientAt := r.lastActivity() + r.bench.Patience; impatientAt > r.Sim.Now() {
		skipTo = min(until, impatientAt) // A loop is explained as soon as it has outlasted the patience.
	}
	if r.Sim.SkipLoops(r.loops, skipTo) {
		return false
	}
	return r.Sim.Run(until, stepEvents)
}
