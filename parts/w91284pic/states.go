package w91284pic

import (
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/kit/peripheral"
	"github.com/strobe/strobe/parts/part"
)

const (
	nStrobe, nAutoFd, nInit, nSelectIn = ieee1284.NStrobe, ieee1284.NAutoFd, ieee1284.NInit, ieee1284.NSelectIn
	nAck, busy, pError, xflag, nFault  = ieee1284.NAck, ieee1284.Busy, ieee1284.PError, ieee1284.Select, ieee1284.NFault
)

// state is the last thing that happened on the cable, by its number in IEEE 1284's Annex B. The states of a phase
// are adjacent, as [firstStates] needs.
type state uint8

const (
	compatIdle state = iota
	compatStrobed
	compatBusy
	compatTaken
	compatAcking
	compatAcked

	event2 // Negotiation.
	event3
	event5
	refused

	hostBusy // Nibble and byte mode.
	reverseIdle
	event18
	event19
	event8 // Or 15.
	event9
	event11
	event13

	event6 // ECP forward.
	event32
	event36
	event37
	event73
	event48

	event40 // ECP reverse; also after event 45.
	event42
	event43

	eppIdle
	eppStrobed
	event65
	event58
	event59 // Or 63.

	event22 // Termination.
	event23
	event24
	event26
	event27

	disabled // These two are only published.
	transparent
	stateCount
)

// phase is a group of states that one function handles.
type phase uint8

const (
	phaseCompatibility phase = iota
	phaseNegotiation
	phaseBetweenBytes
	phaseNibbleOrByte
	phaseECPForward
	phaseECPReverse
	phaseEPP
	phaseTermination
)

// firstStates is where each phase begins in the list of states.
var firstStates = [...]state{
	phaseCompatibility: compatIdle,
	phaseNegotiation:   event2,
	phaseBetweenBytes:  hostBusy,
	phaseNibbleOrByte:  event8,
	phaseECPForward:    event6,
	phaseECPReverse:    event40,
	phaseEPP:           eppIdle,
	phaseTermination:   event22,
}

// phaseOfState is [firstStates] as a table, since every edge on the cable asks for the phase.
var phaseOfState = func() (table [256]phase) {
	for p, first := range firstStates {
		for s := first; s < stateCount; s++ {
			table[s] = phase(p)
		}
	}
	return table
}()

func (s state) phase() phase { return phaseOfState[s] }

// states is what the chip publishes.
var states = func() []engine.State {
	all := make([]engine.State, stateCount)
	for first, name := range [stateCount]string{
		compatIdle: "compatibility mode", event2: "negotiating", refused: "request refused", hostBusy: "nibble or byte mode",
		event6: "ECP forward", event40: "ECP reverse", eppIdle: "EPP", event22: "terminating",
		disabled: "state machine off", transparent: "transparent",
	} {
		for s := first; s < len(all) && name != ""; s++ {
			all[s].Name = name
		}
	}
	edge := func(s state, wire string, high bool, what string) {
		all[s].Wait = engine.Wait{For: wire + what, Port: "port", Wire: wire, High: high}
	}
	edge(compatBusy, "nStrobe", true, " to rise")
	edge(event2, "nStrobe", false, " to fall (event 3)")
	edge(refused, "nSelectIn", false, " to fall (event 22)")
	edge(event19, "nAutoFd", true, " to rise (event 20)")
	edge(event9, "nAutoFd", true, " to rise (event 10)")
	edge(event11, "nAutoFd", false, " to fall (event 12)")
	edge(event6, "nAutoFd", false, " to fall (event 30)")
	edge(event36, "nStrobe", true, " to rise (event 37)")
	edge(event43, "nAutoFd", true, " to rise (event 44)")
	edge(event24, "nAutoFd", false, " to fall (event 25)")
	edge(event27, "nAutoFd", true, " to rise (event 28)")
	all[event3].Wait = peripheral.Both("nStrobe", "nAutoFd", "nStrobe and nAutoFd to rise (event 4)")
	all[event73].Wait = peripheral.Both("nInit", "nStrobe", "nInit and nStrobe to rise (event 74)")
	all[event58].Wait = peripheral.AwaitStrobeEnd
	all[compatTaken].Wait = engine.Wait{For: "room in the receive FIFO, and SSCR's pause and errors to be clear", On: peripheral.Room}
	all[reverseIdle].Wait = engine.Wait{For: "firmware to fill the transmit FIFO (event 18)", On: peripheral.Data}
	all[event37].Wait = engine.Wait{For: "room in the receive FIFO (event 32)", On: peripheral.Room}
	all[eppStrobed].Wait = engine.Wait{For: "firmware to serve the FIFO (event 58)", On: peripheral.Serve}
	all[disabled].Wait = engine.Wait{For: "firmware to set InterfaceEn in PCCR", On: part.Firmware}
	all[transparent].Wait = engine.Wait{For: "the host to select it, or firmware to set DCDisable in PCCR", On: part.Peer}
	return all
}()
