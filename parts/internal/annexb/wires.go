package annexb

import (
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
)

// EPP's names for the wires (7.5.4).
const (
	NWrite = ieee1284.NStrobe
	NDStrb = ieee1284.NAutoFd
	NAStrb = ieee1284.NSelectIn
	NWait  = ieee1284.Busy
	Intr   = ieee1284.NAck
)

// EPPStrobe is the wire that strobes an EPP cycle, or 0 if neither is low.
func EPPStrobe(in engine.Levels) uint64 {
	switch {
	case in.Low(NAStrb):
		return NAStrb
	case in.Low(NDStrb):
		return NDStrb
	}
	return 0
}

// FourLines is the status lines other than nAck, which is their clock in nibble mode.
const FourLines = ieee1284.NFault | ieee1284.Select | ieee1284.PError | ieee1284.Busy

// Status is the levels of [FourLines] at events 5 and 13.
func Status(xflag, busy, dataAvailable bool) uint64 {
	return engine.WiresIf(ieee1284.Select, xflag) |
		engine.WiresIf(ieee1284.Busy, busy) |
		engine.WiresIf(ieee1284.NFault|ieee1284.PError, !dataAvailable)
}

// Nibble is the levels of [FourLines] at event 8, for one half of a byte (7.5.1).
func Nibble(b byte, highHalf bool) (levels uint64) {
	if highHalf {
		b >>= 4
	}
	for bit, line := range [...]uint64{ieee1284.NFault, ieee1284.Select, ieee1284.PError, ieee1284.Busy} {
		levels |= engine.WiresIf(line, b>>bit&1 != 0)
	}
	return levels
}

// Exit is a way out of a mode or a direction, which a machine must heed even while it is timing a pulse.
type Exit uint8

// The exits.
const (
	Stay        Exit = iota
	Abort            // To compatibility mode, with no handshake (7.2, 7.7.2).
	Terminate        // Event 22.
	TurnForward      // Event 47.
	EndEPP           // Event 68.
)

// Exit is the way out of a state that the host's lines ask for.
func (s State) Exit(in engine.Levels) Exit {
	switch phase := s.Phase(); {
	case phase == PhaseCompatibility:
	case phase == PhaseEPP:
		if in.Low(ieee1284.NInit) {
			return EndEPP
		}
	case in.Low(ieee1284.NInit | ieee1284.NSelectIn):
		return Abort
	case phase == PhaseTermination:
	case s == Event18: // A collision (7.8), which is sorted out when the pulse is over.
	case in.Low(ieee1284.NSelectIn) && validToTerminate[s]:
		return Terminate
	case in.Low(ieee1284.NSelectIn):
		return Abort
	case phase == PhaseECPReverse && in.High(ieee1284.NInit):
		return TurnForward
	}
	return Stay
}

// validToTerminate marks the states from which a mode ends by handshake (7.7).
var validToTerminate = [Count]bool{
	Event6: true, Refused: true, Linked: true,
	DataAvailable: true, NoData: true, ReverseIdle: true, BeforeEvent18: true, Event19: true, Event20: true,
	Event32: true, Event37: true, NotReady: true,
}
