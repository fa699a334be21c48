package wd9914

import (
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/part"
)

// diagram is one of the data sheet's state diagrams. Its first state is the idle one.
type diagram int

const (
	source diagram = iota
	acceptor
	controller
	auxiliary
	talker
	talkerPrimary
	pollMode
	ending
	listener
	listenerPrimary
	service
	remote
	parallel
	interfaceClear
	remoteEnable

	// The holdoffs, which are either off or in the state of their name.
	shfs
	adhs
	anhs
	aehs

	diagramCount
)

// state is a state of any diagram: the diagram, and its place among that diagram's states.
type state uint16

func (s state) diagram() diagram { return diagram(s >> 8) }

// Source handshake (Table 9).
const (
	sids = state(source)<<8 + iota
	sgns
	sdys
	sers
	strs
)

// Acceptor handshake (Table 6).
const (
	aids = state(acceptor)<<8 + iota
	anrs
	acrs
	acds1
	acds2
	awns
)

// Controller (Table 17).
const (
	cids = state(controller)<<8 + iota
	cads
	cacs
	csbs
	cwas
	cshs
	csws
	caws
	cpws
)

// Talker (Table 10).
const (
	tids = state(talker)<<8 + iota
	tads
	tacs
	spas
)

// The END message (Table 10).
const (
	enis = state(ending)<<8 + iota
	enrs
	eras
	enas
)

// Listener (Table 10).
const (
	lids = state(listener)<<8 + iota
	lads
	lacs
)

// Service request (Table 12).
const (
	nprs = state(service)<<8 + iota
	srqs
	aprs1
	aprs2
)

// Remote and local (Table 14).
const (
	locs = state(remote)<<8 + iota
	rems
	rwls
	lwls
)

func namedStates(names ...string) (states []engine.State) {
	for _, name := range names {
		states = append(states, engine.State{Name: name})
	}
	return states
}

func forWire(name, what, wire string, high bool) engine.State {
	return engine.State{Name: name, Wait: engine.Wait{For: what, Port: "port", Wire: wire, High: high}}
}

func holdoff(name, until string) []engine.State {
	return []engine.State{{Name: "off"}, {Name: name, Wait: engine.Wait{For: until, On: part.Firmware}}}
}

// diagrams is what the chip publishes of each: a column, its label on the face, and the states.
var diagrams = [diagramCount]struct {
	column, label string
	states        []engine.State
}{
	source: {"source", "source", append(namedStates("SIDS", "SGNS"),
		forWire("SDYS", "every listener to be ready", "NRFD", true),
		forWire("SERS", "a listener, as there is none", "NDAC", false),
		forWire("STRS", "every listener to accept the byte", "NDAC", true))},
	acceptor: {"acceptor", "acceptor", append(namedStates("AIDS", "ANRS"),
		forWire("ACRS", "a byte", "DAV", false), engine.State{Name: "ACDS1"}, engine.State{Name: "ACDS2"},
		forWire("AWNS", "the source to end its byte", "DAV", true))},
	controller: {"controller", "control", append([]engine.State{
		{Name: "CIDS"}, forWire("CADS", "the controller in charge to give up control", "ATN", true), {Name: "CACS"}, {Name: "CSBS"},
		{Name: "CWAS", Wait: engine.Wait{For: "its acceptor to be between bytes (ANRS), which tcs needs", On: "acceptor"}},
	}, namedStates("CSHS", "CSWS", "CAWS", "CPWS")...)},
	auxiliary:       {"auxiliary", "auxiliary", namedStates("AXIS", "AXSS")},
	talker:          {"talker", "talker", namedStates("TIDS", "TADS", "TACS", "SPAS")},
	talkerPrimary:   {"talker primary", "primary", namedStates("TPIS", "TPAS")},
	pollMode:        {"serial poll", "ser. poll", namedStates("SPIS", "SPMS")},
	ending:          {"end", "end", namedStates("ENIS", "ENRS", "ERAS", "ENAS")},
	listener:        {"listener", "listener", namedStates("LIDS", "LADS", "LACS")},
	listenerPrimary: {"listener primary", "primary", namedStates("LPIS", "LPAS")},
	service:         {"service request", "service", namedStates("NPRS", "SRQS", "APRS1", "APRS2")},
	remote:          {"remote/local", "remote", namedStates("LOCS", "REMS", "RWLS", "LWLS")},
	parallel:        {"parallel poll", "par. poll", namedStates("PPSS", "PPAS")},
	interfaceClear:  {"interface clear", "send IFC", namedStates("SIIS", "SIAS")},
	remoteEnable:    {"remote enable", "send REN", namedStates("SRIS", "SRAS")},

	shfs: {"source holdoff", "SHFS", namedStates("off", "SHFS")},
	adhs: {"DAC holdoff", "ADHS", holdoff("ADHS", "dacr, to end the DAC holdoff on a command")},
	anhs: {"RFD holdoff", "ANHS", holdoff("ANHS", "a read of Data In, or rhdf under hdfa, to end the RFD holdoff on a byte")},
	aehs: {"END holdoff", "AEHS", holdoff("AEHS", "rhdf, to end the RFD holdoff that hdfe starts at the end of a message")},
}

// machines holds the state of every diagram, and publishes each change.
type machines struct {
	scope   *engine.Scope
	places  [diagramCount]uint8
	columns [diagramCount]*engine.Column
	moved   bool // Some diagram has changed state since this was cleared.
}

func newMachines(scope *engine.Scope) machines {
	m := machines{scope: scope}
	for d := range diagrams {
		m.columns[d] = scope.Machine(diagrams[d].column, diagrams[d].states)
	}
	return m
}

func (m *machines) state(d diagram) state { return state(d)<<8 | state(m.places[d]) }

func (m *machines) in(s state) bool { return m.places[s.diagram()] == uint8(s) }

// on reports whether a diagram has left its idle state.
func (m *machines) on(d diagram) bool { return m.places[d] != 0 }

func (m *machines) enter(s state) {
	if !m.in(s) {
		d := s.diagram()
		m.places[d], m.moved = uint8(s), true
		m.columns[d].Set(m.scope.Now(), uint64(uint8(s)))
	}
}

// turn moves a diagram of two states.
func (m *machines) turn(d diagram, on bool) {
	s := state(d) << 8
	if on {
		s++
	}
	m.enter(s)
}
