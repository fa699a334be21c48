package engine

import (
	"fmt"

	"github.com/strobe/strobe/engine/trace"
)

// maxAtOneInstant is how many timers and wire changes may share an instant before it counts as an oscillation.
const maxAtOneInstant = 1 << 20

// eventsPerPack is how often the trace codes its new entries.
const eventsPerPack = 2048

// hashMultiplier is 2⁶⁴ over the golden ratio, which spreads bits well.
const hashMultiplier = 0x9E3779B97F4A7C15

// Sim is one simulation: its clock, timers, wires and what it has recorded.
type Sim struct {
	Trace   *Trace
	Journal Journal

	now           Time
	queue         *Timer // Pending timers, soonest first.
	lastSet       *Timer // Never nil.
	dirty         []*Net // Nets driven since they last resolved.
	nets          uint64
	hash          uint64
	events        uint64
	workAtInstant int  // Work done since time last moved.
	untilPack     int  // Events left before the trace is packed.
	until         Time // The bounds of fireTimers.
	stopAt        uint64
	pausing       bool
	halted        bool
}

// New returns a simulation at time zero whose trace keeps about traceBudget bytes.
func New(traceBudget int) *Sim {
	s := &Sim{untilPack: eventsPerPack, lastSet: &Timer{}}
	s.Trace = trace.New(&s.now, traceBudget)
	return s
}

// Now is the present instant.
func (s *Sim) Now() Time { return s.now }

// Next is when the soonest timer fires, or [Never].
func (s *Sim) Next() Time {
	if s.queue == nil {
		return Never
	}
	return s.queue.at
}

// Events counts the timers that have fired.
func (s *Sim) Events() uint64 { return s.events }

// Hash covers every change of every wire so far.
func (s *Sim) Hash() string { return fmt.Sprintf("%016x", s.hash) }

// Halt ends the simulation for good once the present event is over.
func (s *Sim) Halt() {
	s.halted = true
	s.pause()
}

// Halted reports whether the simulation has ended.
func (s *Sim) Halted() bool { return s.halted }

// Run fires the timers due up to and including until, and reports whether it reached that time. Run returns sooner
// after limit events, a [Timer.Continue] or a [Sim.Halt]. Splitting a run into several calls does not change its
// result.
func (s *Sim) Run(until Time, limit int) (reached bool) {
	s.pausing = s.halted
	s.settleFrom(0)
	for limit > 0 && !s.pausing && !reached {
		before := s.events
		reached = s.fireTimers(until, min(limit, s.untilPack))
		fired := int(s.events - before)
		limit -= fired
		s.untilPack -= max(fired, 1) // A capture has no timers, and runs up to each of its samples.
		if s.untilPack == 0 {
			columns := s.Trace.Pack()
			s.untilPack = max(eventsPerPack, 2*columns) // Packing looks at every column, so a large bench packs less often.
		}
	}
	return reached
}

// fireTimers is the loop of [Sim.Run]. It keeps its bounds in s, since locals would be saved around every call.
func (s *Sim) fireTimers(until Time, limit int) (reached bool) {
	s.until, s.stopAt = until, s.events+uint64(limit)
	for s.events < s.stopAt {
		t := s.queue
		if t == nil || t.at > s.until {
			s.now = max(s.now, s.until)
			return true
		}
		s.queue, t.pending = t.next, false
		if t.at == s.now {
			s.workAtInstant++
			if s.workAtInstant > maxAtOneInstant {
				s.stopAt = 0
			}
		} else {
			s.now, s.workAtInstant = t.at, 1
		}
		s.events++
		t.fire()
		if len(s.dirty) == 1 && s.workAtInstant < maxAtOneInstant { // Most events drive one net or none. This spares them a loop.
			s.workAtInstant++
			s.dirty[0].resolve()
			if len(s.dirty) == 1 {
				s.dirty = s.dirty[:0]
			} else {
				s.settleFrom(1)
			}
		} else if len(s.dirty) > 0 {
			s.settleFrom(0)
		}
	}
	s.settleFrom(0) // This reports an oscillation of timers alone.
	return false
}

// pause has [Sim.Run] return once the present event is over.
func (s *Sim) pause() { s.pausing, s.stopAt = true, 0 }

// settleFrom resolves the driven nets from the given one on, until none is left.
func (s *Sim) settleFrom(first int) {
	for i := first; i < len(s.dirty) && s.workAtInstant <= maxAtOneInstant; i++ {
		s.workAtInstant++
		s.dirty[i].resolve()
	}
	s.dirty = s.dirty[:0]
	if s.workAtInstant > maxAtOneInstant && !s.halted {
		s.Report(Finding{Severity: Error, Rule: "oscillation", Text: "the bench keeps changing while no time passes"})
		s.Halt()
	}
}

// addToHash folds one change into the hash.
func (s *Sim) addToHash(net uint64, l Levels) { s.hash = mixChange(s.hash, s.now, net, l) }

func mixChange(hash uint64, at Time, net uint64, l Levels) uint64 {
	const a, b = hashMultiplier, 0xD6E8FEB86659FD93
	h := (hash ^ uint64(at) + net<<56) * a
	h = (h ^ h>>32 ^ l.Ones) * b
	h = (h ^ h>>32 ^ l.Unknown) * a
	return h ^ h>>32
}

// Timer calls its function at the time it is set to. A part makes its timers once and sets them many times.
type Timer struct {
	sim     *Sim
	fire    func()
	next    *Timer
	at      Time
	pending bool
}

// Timer makes a timer that belongs to no part.
func (s *Sim) Timer(fire func()) *Timer { return &Timer{sim: s, fire: fire} }

// Set schedules the timer for at, in place of any earlier setting.
func (t *Timer) Set(at Time) {
	if at < t.sim.now {
		panic(fmt.Sprintf("engine: timer set for %v at %v", at, t.sim.now))
	}
	if t.pending {
		t.Cancel()
	}
	s := t.sim
	link := &s.queue
	if s.lastSet.pending && s.lastSet.at <= at { // Parts that run in step set like times, so a large bench need not walk the queue.
		link = &s.lastSet.next
	}
	for *link != nil && (*link).at <= at {
		link = &(*link).next
	}
	t.at, t.pending, t.next = at, true, *link
	*link, s.lastSet = t, t
}

// After schedules the timer for d from now.
func (t *Timer) After(d Time) { t.Set(t.sim.now + d) }

// Continue interrupts a long computation: [Sim.Run] returns, and this timer fires first when Run is called again.
func (t *Timer) Continue() {
	t.Cancel()
	s := t.sim
	t.at, t.pending, t.next = s.now, true, s.queue
	s.queue = t
	s.pause()
}

// Cancel unschedules the timer if it is pending.
func (t *Timer) Cancel() {
	if !t.pending {
		return
	}
	link := &t.sim.queue
	for *link != t {
		link = &(*link).next
	}
	*link, t.pending = t.next, false
}

// Pending reports whether the timer is set and has not fired.
func (t *Timer) Pending() bool { return t.pending }
