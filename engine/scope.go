package engine

import (
	"strconv"

	"github.com/strobe/strobe/engine/trace"
)

// Scope is one part's access to a simulation. A scope owns the part's timers and taps, so that power can be cut.
type Scope struct {
	Name string

	sim    *Sim
	timers []*Timer
	taps   []*Tap
}

// Scope makes the scope of the named part.
func (s *Sim) Scope(name string) *Scope { return &Scope{Name: name, sim: s} }

// Now is the present instant.
func (s *Scope) Now() Time { return s.sim.now }

// Next is when the soonest timer of any part fires, or [Never]. Once the wires have settled, none changes before then.
func (s *Scope) Next() Time { return s.sim.Next() }

// Timer makes one of the part's timers.
func (s *Scope) Timer(fire func()) *Timer {
	t := s.sim.Timer(fire)
	s.timers = append(s.timers, t)
	return t
}

// Tap connects the part to a net.
func (s *Scope) Tap(n *Net) *Tap {
	t := s.newTap(n, "tap"+strconv.Itoa(len(s.taps)))
	s.taps = append(s.taps, t)
	return t
}

// newTap makes a connection that a power cut leaves alone.
func (s *Scope) newTap(n *Net, name string) *Tap {
	t := &Tap{Part: s.Name, net: n}
	t.driven = s.Column(name + ".driven").InTier(trace.Wires)
	t.overruled = s.Column(name + ".overruled").InTier(trace.Wires)
	n.taps = append(n.taps, t)
	return t
}

// Column makes a column of the trace for something that the part publishes.
func (s *Scope) Column(name string) *Column { return s.sim.Trace.NewColumn(s.Name, name) }

// Machine publishes the state of one of the part's state machines, as an index into states.
func (s *Scope) Machine(name string, states []State) *Column {
	c := s.Column(name)
	c.States = states
	return c
}

// Report makes a finding about the part.
func (s *Scope) Report(f Finding) {
	f.Part = s.Name
	s.sim.Report(f)
}

// Log adds a line to the log, under the part's name.
func (s *Scope) Log(text string) { s.sim.log(s.Name, text) }

// Cut takes the power away: timers stop, and the part neither drives nor hears its wires.
func (s *Scope) Cut() {
	for _, t := range s.timers {
		t.Cancel()
	}
	for _, t := range s.taps {
		t.Release(t.net.all)
		t.PullUp(0)
		t.listening = 0
	}
}
