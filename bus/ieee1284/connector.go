package ieee1284

import (
	"cmp"
	"math/bits"

	"github.com/strobe/strobe/engine"
)

// signal is a wire's pins on connectors A, B and C, and its names outside compatibility mode (Tables 6 to 8).
type signal struct {
	pins              [3]int
	reverse, ecp, epp string // reverse is for negotiation, nibble and byte mode.
}

var signals = map[uint64]signal{
	NStrobe:             {[3]int{1, 1, 15}, "HostClk", "HostClk", "nWrite"},
	NAck:                {[3]int{10, 10, 3}, "PtrClk", "PeriphClk", "Intr"},
	Busy:                {[3]int{11, 11, 1}, "PtrBusy", "PeriphAck", "nWait"},
	PError:              {[3]int{12, 12, 5}, "AckDataReq", "nAckReverse", "User 1"},
	Select:              {[3]int{13, 13, 2}, "Xflag", "Xflag", "User 3"},
	NAutoFd:             {[3]int{14, 14, 17}, "HostBusy", "HostAck", "nDStrb"},
	NFault:              {[3]int{15, 32, 4}, "nDataAvail", "nPeriphRequest", "User 2"},
	NInit:               {[3]int{16, 31, 14}, "", "nReverseRequest", ""},
	NSelectIn:           {[3]int{17, 36, 16}, "1284 Active", "1284 Active", "nAStrb"},
	HostLogicHigh:       {pins: [3]int{0, 0, 18}},
	PeripheralLogicHigh: {pins: [3]int{0, 18, 36}},
}

func dataBit(wire uint64) int { return bits.TrailingZeros64(wire) - bits.TrailingZeros64(Data) }

// ConnectorPins is a wire's pin on connectors A, B and C, or 0 where it has none. For [Data] it is D0's.
func ConnectorPins(wire uint64) [3]int {
	if wire&Data != 0 {
		n := dataBit(wire)
		return [3]int{2 + n, 2 + n, 6 + n}
	}
	return signals[wire].pins
}

// WireName is what the standard calls a wire, or all of [Data], in this phase.
func (p Phase) WireName(wire uint64) string {
	own := nameOf(wire)
	switch {
	case wire == Data && p == EPP:
		return "AD1–AD8"
	case wire == Data:
		return "D0–D7"
	case wire&Data != 0 && p == EPP:
		return "AD" + string(rune('1'+dataBit(wire)))
	case p == Compatibility, p == Daisy:
		return own
	case p == EPP:
		return cmp.Or(signals[wire].epp, own)
	case p.isECP():
		return cmp.Or(signals[wire].ecp, own)
	}
	return cmp.Or(signals[wire].reverse, own)
}

// crossoverWiring is the port-to-port cable of the ECP compliance test. Both Select pins hang on the second port's
// nSelectIn. Connector A has no Logic High; they are crossed here so that each end can tell that the other has power.
var crossoverWiring = func() []engine.Strand {
	strands := []engine.Strand{
		{NStrobe, NAck}, {NAck, NStrobe}, {Busy, NAutoFd}, {NAutoFd, Busy}, {PError, NInit}, {NInit, PError},
		{NSelectIn, NFault}, {NFault | Select, NSelectIn | Select},
		{HostLogicHigh, PeripheralLogicHigh}, {PeripheralLogicHigh, HostLogicHigh},
	}
	for bit := range 8 {
		strands = append(strands, engine.Strand{Byte(1 << bit), Byte(1 << bit)})
	}
	return strands
}()
