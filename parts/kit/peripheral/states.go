package peripheral

import (
	"slices"
	"strings"

	"github.com/strobe/strobe/engine"
)

// StateColumn is what a link publishes.
const StateColumn = "link"

// state is the last thing that happened on the cable. The states of a phase are adjacent, as [firstStates]
// needs.
type state uint8

const (
	compatIdle state = iota
	compatStrobed
	compatBusy
	compatTaken
	compatAcking
	compatAcked

	event1 // Negotiation.
	event2
	event3
	event4
	event5
	event6 // For ECP, whose setup is still to come.
	refused
	linked // Event 6 or 55 of the extensibility link.
	event51
	event52
	event53
	event54

	dataAvailable // Nibble and byte mode, with the host busy.
	noData
	reverseIdle
	beforeEvent18
	event18
	event19
	event20
	event7 // Or 12.
	event8 // Or 15.
	event9
	event10
	event11 // Between two nibbles.
	event13

	event32 // ECP forward.
	event35
	event36
	event37
	notReady

	event30 // ECP's setup, recovery and return to forward.
	event72
	event73
	event74
	event47
	event48

	event39 // ECP reverse.
	event41
	event46
	event42
	event43
	event44
	event45

	event22 // Termination.
	event23
	event24
	event25
	event26
	event27
	event28

	eppIdle
	eppStrobed // Event 56, 62, 64 or 67.
	event65
	event58
	event59 // Or 63.

	stateCount
)

// phase is a group of states that one function handles.
type phase uint8

const (
	phaseCompatibility phase = iota
	phaseNegotiation
	phaseExtensibilityLink
	phaseBetweenBytes
	phaseNibbleOrByte
	phaseECPForward
	phaseECPTurn
	phaseECPReverse
	phaseTermination
	phaseEPP
)

// firstStates is where each phase begins in the list of states.
var firstStates = [...]state{
	phaseCompatibility:     compatIdle,
	phaseNegotiation:       event1,
	phaseExtensibilityLink: linked,
	phaseBetweenBytes:      dataAvailable,
	phaseNibbleOrByte:      event7,
	phaseECPForward:        event32,
	phaseECPTurn:           event30,
	phaseECPReverse:        event39,
	phaseTermination:       event22,
	phaseEPP:               eppIdle,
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

func awaits(name, what, wire string, high bool) engine.State {
	return engine.State{Name: name, Wait: engine.Wait{For: what, Port: "port", Wire: wire, High: high}}
}

// Both is a wait for two of the host's wires to be high.
func Both(first, second, what string) engine.Wait {
	return engine.Wait{For: what, Port: "port", Wire: first, High: true, And: &engine.Wait{Port: "port", Wire: second, High: true}}
}

// AwaitStrobeEnd is the wait for an EPP cycle to end.
var AwaitStrobeEnd = Both("nAutoFd", "nSelectIn", "the strobe to rise (event 59 or 63)")

// states describes each state in which a link can rest. The link passes through the others without publishing them.
var states = [stateCount]engine.State{
	compatIdle:  {Name: "compatibility mode"},
	compatBusy:  awaits("compatibility mode", "nStrobe to rise", "nStrobe", true),
	compatTaken: {Name: "compatibility mode", Wait: engine.Wait{For: "itself to be ready for another byte", On: Ready}},
	compatAcked: {Name: "compatibility mode", Wait: engine.Wait{For: "room for the byte that it has latched", On: Room}},

	event2:  awaits("negotiating", "nStrobe to fall (event 3)", "nStrobe", false),
	event3:  {Name: "negotiating", Wait: Both("nStrobe", "nAutoFd", "nStrobe and nAutoFd to rise (event 4)")},
	event6:  awaits("negotiating", "nAutoFd to fall (event 30)", "nAutoFd", false),
	refused: awaits("request refused", "nSelectIn to fall (event 22)", "nSelectIn", false),
	linked:  awaits("negotiating", "a further request byte (event 51)", "nStrobe", false),
	event52: awaits("negotiating", "nStrobe to rise (event 53)", "nStrobe", true),

	dataAvailable: awaits("nibble mode", "nAutoFd to fall (event 7)", "nAutoFd", false),
	noData:        {Name: "nibble mode, no data"},
	reverseIdle:   {Name: "nibble mode, idle", Wait: engine.Wait{For: "something to send (event 18)", On: Data}},
	event19:       awaits("nibble mode, interrupt", "nAutoFd to rise (event 20)", "nAutoFd", true),
	event9:        awaits("nibble mode", "nAutoFd to rise (event 10)", "nAutoFd", true),
	event11:       awaits("nibble mode", "nAutoFd to fall (event 12)", "nAutoFd", false),

	event32:  {Name: "ECP forward"},
	event35:  {Name: "ECP forward", Wait: engine.Wait{For: "room for the byte on offer (event 36)", On: Room}},
	event36:  awaits("ECP forward", "nStrobe to rise (event 37)", "nStrobe", true),
	notReady: {Name: "ECP forward", Wait: engine.Wait{For: "itself to be ready for another byte (event 32)", On: Ready}},
	event73:  {Name: "ECP recovery", Wait: Both("nInit", "nStrobe", "nInit and nStrobe to rise (event 74)")},
	event41:  {Name: "ECP reverse, idle", Wait: engine.Wait{For: "something to send (event 42)", On: Data}},
	event43:  awaits("ECP reverse", "nAutoFd to rise (event 44)", "nAutoFd", true),
	event45:  awaits("ECP reverse", "nAutoFd to fall (event 46)", "nAutoFd", false),

	event24: awaits("terminating", "nAutoFd to fall (event 25)", "nAutoFd", false),
	event27: awaits("terminating", "nAutoFd to rise (event 28)", "nAutoFd", true),

	eppIdle:    {Name: "EPP"},
	eppStrobed: {Name: "EPP", Wait: engine.Wait{For: "room for the byte on offer, or a byte to give (event 58)", On: Serve}},
	event58:    {Name: "EPP", Wait: AwaitStrobeEnd},
}

// published is the states under their names in nibble mode, and then under their names in byte mode.
var published = func() []engine.State {
	inByteMode := states
	for i := range inByteMode {
		inByteMode[i].Name = strings.Replace(inByteMode[i].Name, "nibble", "byte", 1)
	}
	return slices.Concat(states[:], inByteMode[:])
}()

// hostMustAnswer marks the states in mid-handshake, where the host must answer within T_H. Elsewhere a host may take for ever: between
// bytes, and at events 44 and 46, which are its flow control.
var hostMustAnswer = [stateCount]bool{
	event2: true, event3: true, event6: true, event52: true, event9: true, event11: true,
	event36: true, event73: true, event24: true, event27: true,
}
