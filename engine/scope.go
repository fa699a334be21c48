package engine

import "strconv"

// Scope is one part's share of a simulation. It owns the part's timers and taps, so that power can be cut.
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

// Timer makes one of the part's timers.
func (s *Scope) Timer(fire func()) *Timer {
	t := s.sim.Timer(fire)
	s.timers = append(s.timers, t)
	return t
}

// Tap connects the part to a net.
func (s *Scope) Tap(n *Net) *Tap {
	name := "tap" + strconv.Itoa(len(s.taps))
	t := &Tap{Part: s.Name, net: n, driven: s.Column(name + ".driven"), overruled: s.Column(name + ".overruled")}
	n.taps = append(n.taps, t)
	s.taps = append(s.taps, t)
	return t
}

// Column makes a column of the trace for something that the part publishes.
func (s *Scope) Column(name string) *Column { return s.sim.Trace.add(s.Name, name) }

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

// Log adds a line of the part's to the log.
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

// State is one state of a machine that a part publishes.
type State struct {
	Name string
	Wait Wait
}

// Wait is what must happen for a part to go on. The zero value means that it is waiting for nothing.
type Wait struct {
	For string // In words, to follow "waits for".
	// Wire, if it waits for one, is on Port and must reach the level High.
	Port, Wire string
	High       bool
	And        *Wait // A second wire, if it waits for two.

	// On, if it waits for no wire, names what should supply it: another of its machines, or a topic of its reasons.
	On string
	// Mask, if it polls a register, is the bits at Address that must equal Value.
	Address     uint16
	Mask, Value uint8
}

// Columns is those from which [Tap.Meant] is read, besides the net's own.
func (t *Tap) Columns() []*Column { return []*Column{t.driven, t.overruled} }
