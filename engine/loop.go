package engine

import "slices"

// This file skips the rounds of loops that change nothing, such as a processor's polls of a quiet chip.

const (
	// minSkip is the shortest stretch that is worth the search for a round.
	minSkip = 200 * Microsecond
	// maxLoopRest is how long a loop may rest. One that rests for longer is treated as any other timer.
	maxLoopRest = 100 * Microsecond
	// maxSearchEvents bounds the search for the loops' periods, which are asked for after every searchStride events.
	maxSearchEvents, searchStride = 768, 8
	// maxRoundEvents bounds the round in which all the loops come back into step.
	maxRoundEvents = 4096
)

// Loop is a part's loop that may be repeating itself exactly. See [Sim.SkipLoops].
type Loop interface {
	// Footprint reports whether the part is in such a loop now, and what the loop uses.
	Footprint() (Footprint, bool)
	// Observe starts or stops the search for the period. In between, only the timers of footprints are due.
	Observe(on bool)
	// Period is the time after which the part, and all that the loop touches, is back in the same state. It is 0 until
	// a whole period has been observed, and [Never] once the loop has ended or has changed something.
	Period() Time
	// Mark is called as a round begins. Once the round is over, repeat may be called to advance the part's own totals
	// and times by n more rounds, which take span in all.
	Mark() (repeat func(n int, span Time))
}

// Footprint is all that a [Loop] uses of a simulation.
type Footprint struct {
	Net      *Net
	Watchers int // How many of Net's watchers the loop keeps up to date. With any more, the loop is not skipped.
	Timers   []*Timer
	Deadline Time // When the loop ends by the clock, or Never.
}

// SkipLoops moves the clock over whole rounds of loops while nothing else is due, up to at most until, and reports
// whether it skipped any. It simulates one round, and repeats what that did to the hash, the trace and the findings, so
// the result is that of [Sim.Run]. Like Run, it returns after about a millisecond.
func (s *Sim) SkipLoops(loops []Loop, until Time) (skipped bool) {
	if !s.onlyLoopsAreDue(loops) {
		return false
	}
	r := s.newRound(loops, until)
	if len(r.loops) == 0 || r.horizon-s.now < minSkip {
		return false
	}
	for _, loop := range r.loops {
		loop.Observe(true)
		defer loop.Observe(false)
	}
	if !r.findPeriod() || !r.record() {
		return false
	}
	n := int(min(Time(r.trace.Repeats()), (r.horizon-s.now)/r.period))
	if n == 0 {
		return false
	}
	r.repeat(n)
	return true
}

// onlyLoopsAreDue reports whether the timers due within [minSkip] are all those of loops. It spares a busy run any allocation.
func (s *Sim) onlyLoopsAreDue(loops []Loop) bool {
	for t := s.queue; t != nil && t.at-s.now < minSkip; t = t.next {
		owns := func(loop Loop) bool {
			f, looping := loop.Footprint()
			return looping && slices.Contains(f.Timers, t)
		}
		if !slices.ContainsFunc(loops, owns) {
			return false
		}
	}
	return true
}

// newRound picks the loops that are going round, and finds how long they are left alone.
func (s *Sim) newRound(loops []Loop, until Time) *round {
	r := &round{sim: s, horizon: until}
	isDueSoon := func(t *Timer) bool { return t.pending && t.at-s.now <= maxLoopRest }
	for _, loop := range loops {
		f, looping := loop.Footprint()
		if looping && len(f.Net.watchers) <= f.Watchers && slices.ContainsFunc(f.Timers, isDueSoon) {
			r.loops, r.nets, r.timers = append(r.loops, loop), append(r.nets, f.Net), append(r.timers, f.Timers...)
			r.horizon = min(r.horizon, f.Deadline-1)
		}
	}
	for _, setting := range s.settings() {
		if !slices.Contains(r.timers, setting.timer) {
			r.horizon = min(r.horizon, setting.at-1)
		}
	}
	return r
}

// findPeriod simulates until every loop knows its period, and reports whether they have one in common.
func (r *round) findPeriod() bool {
	s := r.sim
	for range maxSearchEvents / searchStride {
		if s.Run(r.horizon, searchStride) || s.pausing {
			return false
		}
		r.period = r.commonPeriod()
		if r.period != 0 {
			return r.period != Never
		}
	}
	return false
}

// commonPeriod is the least common multiple of the loops' periods. It is 0 if one is not known yet, and [Never] if
// there is none that fits twice before the horizon.
func (r *round) commonPeriod() Time {
	common, known, longest := Picosecond, true, (r.horizon-r.sim.now)/2
	for _, loop := range r.loops {
		period := loop.Period()
		if period == 0 {
			known = false
			continue
		}
		common /= greatestCommonDivisor(common, period)
		if common > longest/period {
			return Never
		}
		common *= period
	}
	if !known {
		return 0
	}
	return common
}

func greatestCommonDivisor(a, b Time) Time {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
