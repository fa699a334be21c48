// Package annexb is what IEEE 1284's Annex B fixes for any peripheral: its states, what it waits for in each, the
// levels that it gives, and how a host may leave a mode.
//
// Two machines are built on it, which differ in when they act. The link of package peripheral reacts to each edge
// after its device's response time. The W91284PIC samples the lines on its clock, behind a daisy chain's multiplexer.
package annexb

// State is the last thing that happened on the cable. The states of a phase are adjacent, as [firstStates]
// needs.
type State uint8

// The states. A number is that of an event. A machine need not pass through them all.
const (
	CompatIdle State = iota
	CompatStrobed
	CompatBusy
	CompatTaken
	CompatAcking
	CompatAcked

	Event1 // Negotiation.
	Event2
	Event3
	Event4
	Event5
	Event6 // For ECP, whose setup is still to come.
	Refused
	Linked // Event 6 or 55 of the extensibility link.
	Event51
	Event52
	Event53
	Event54

	DataAvailable // Nibble and byte mode, with the host busy.
	NoData
	ReverseIdle
	BeforeEvent18
	Event18
	Event19
	Event20
	Event7 // Or 12.
	Event8 // Or 15.
	Event9
	Event10
	Event11 // Between two nibbles.
	Event13

	Event32 // ECP forward.
	Event35
	Event36
	Event37
	NotReady

	Event30 // ECP's setup, recovery and return to forward.
	Event72
	Event73
	Event74
	Event47
	Event48

	Event39 // ECP reverse.
	Event41
	Event46
	Event42
	Event43
	Event44
	Event45

	Event22 // Termination.
	Event23
	Event24
	Event25
	Event26
	Event27
	Event28

	EPPIdle
	EPPStrobed // Event 56, 62, 64 or 67.
	Event65
	Event58
	Event59 // Or 63.

	Count
)

// Phase is a group of states that one function handles.
type Phase uint8

// The phases.
const (
	PhaseCompatibility Phase = iota
	PhaseNegotiation
	PhaseExtensibilityLink
	PhaseBetweenBytes
	PhaseNibbleOrByte
	PhaseECPForward
	PhaseECPTurn
	PhaseECPReverse
	PhaseTermination
	PhaseEPP
)

// firstStates is where each phase begins in the list of states.
var firstStates = [...]State{
	PhaseCompatibility:     CompatIdle,
	PhaseNegotiation:       Event1,
	PhaseExtensibilityLink: Linked,
	PhaseBetweenBytes:      DataAvailable,
	PhaseNibbleOrByte:      Event7,
	PhaseECPForward:        Event32,
	PhaseECPTurn:           Event30,
	PhaseECPReverse:        Event39,
	PhaseTermination:       Event22,
	PhaseEPP:               EPPIdle,
}

// phaseOfState is [firstStates] as a table, since every edge on the cable asks for the phase.
var phaseOfState = func() (table [256]Phase) {
	for p, first := range firstStates {
		for s := first; s < Count; s++ {
			table[s] = Phase(p)
		}
	}
	return table
}()

// Phase is the group that the state belongs to.
func (s State) Phase() Phase { return phaseOfState[s] }
