package engine

import (
	"slices"

	"github.com/strobe/strobe/engine/trace"
)

// round is one period of all the loops that are going round, and what it did.
type round struct {
	sim     *Sim
	loops   []Loop
	nets    []*Net
	timers  []*Timer
	horizon Time // The last instant before any other timer is due.
	period  Time

	changes   []netChange
	trace     trace.Mark
	events    uint64
	findings  []int // How often each of the journal's findings happened in the round.
	repeaters []func(n int, span Time)
}

type netChange struct {
	net    *Net
	at     Time
	levels Levels
}

// setting is a pending timer and its time.
type setting struct {
	timer *Timer
	at    Time
}

// settings lists the pending timers in the order in which they will fire.
func (s *Sim) settings() (all []setting) {
	for t := s.queue; t != nil; t = t.next {
		all = append(all, setting{t, t.at})
	}
	return all
}

// record simulates one round, and reports whether it left everything as it found it. The loops vouch for the state of
// their parts. The rest is checked here, so that a loop which is wrong about itself is simulated and not skipped.
func (r *round) record() bool {
	s, journal := r.sim, &r.sim.Journal
	if !s.Run(s.now, maxRoundEvents) { // A round is whole instants.
		return false
	}
	hash, events, lines, settings := s.hash, s.events, len(journal.Log), s.settings()
	for _, f := range journal.Findings {
		r.findings = append(r.findings, f.Count)
	}
	r.trace = s.Trace.Mark()
	for _, loop := range r.loops {
		r.repeaters = append(r.repeaters, loop.Mark())
	}

	if !r.runAndWatch() || len(journal.Findings) != len(r.findings) || len(journal.Log) != lines {
		return false
	}

	r.events = s.events - events
	for i, f := range journal.Findings {
		r.findings[i] = f.Count - r.findings[i]
	}
	for i := range settings {
		if slices.Contains(r.timers, settings[i].timer) {
			settings[i].at += r.period
		}
	}
	onlyOwnNetsChanged := r.mix(hash, 0, 1) == s.hash
	anyLoopEnded := slices.ContainsFunc(r.loops, func(l Loop) bool { return l.Period() == Never })
	return onlyOwnNetsChanged && !anyLoopEnded && slices.Equal(settings, s.settings())
}

// runAndWatch simulates one period, gathering the changes of the loops' nets, and reports whether it got to the end.
func (r *round) runAndWatch() bool {
	for _, n := range r.nets {
		n.Watch(func(at Time, l Levels) { r.changes = append(r.changes, netChange{n, at, l}) })
	}
	reached := r.sim.Run(r.sim.now+r.period, maxRoundEvents)
	for _, n := range r.nets {
		n.watchers = n.watchers[:len(n.watchers)-1]
	}
	return reached
}

// mix folds the changes of n rounds into a hash. The first of them comes shift after the recorded round.
func (r *round) mix(hash uint64, shift Time, n int) uint64 {
	for ; n > 0; n, shift = n-1, shift+r.period {
		for i := range r.changes {
			c := &r.changes[i]
			hash = mixChange(hash, c.at+shift, c.net.id, c.levels)
		}
	}
	return hash
}

// repeat does all that n more rounds would do.
func (r *round) repeat(n int) {
	s, span := r.sim, Time(n)*r.period
	s.hash = r.mix(s.hash, r.period, n)
	s.events += uint64(n) * r.events
	s.now += span
	for _, c := range r.changes {
		c.net.changedAt = c.at + span
	}
	for i, count := range r.findings {
		s.Journal.Findings[i].Count += n * count
	}
	r.trace.Repeat(n, r.period)

	// The loops' timers were set after all the others, so setting them again in order keeps every tie as it would be.
	moved := slices.DeleteFunc(s.settings(), func(each setting) bool { return !slices.Contains(r.timers, each.timer) })
	for _, each := range moved {
		each.timer.Set(each.at + span)
	}
	for _, repeat := range r.repeaters {
		repeat(n, span)
	}
}
