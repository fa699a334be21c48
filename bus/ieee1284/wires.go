// Package ieee1284 is the parallel cable of IEEE Std 1284-1994: its wires, the events of Annex B, and a decoder
// that also checks the standard's rules.
package ieee1284

import (
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
)

// The two ends of a cable.
var (
	HostEnd       = bus.End{Family: Family, Role: "host", Leads: true}
	PeripheralEnd = bus.End{Family: Family, Role: "peripheral"}
)

// The wires, under their compatibility-mode names. The busiest come first, which keeps the trace small.
const (
	NStrobe uint64 = 1 << iota
	Busy
	NAutoFd
	NAck
	PError
	Select
	NFault
	NInit
	NSelectIn
	Data uint64 = 0xFF << 9
	// Each end drives its Logic High while it has power (5.8, 5.12). Both are pulled down.
	HostLogicHigh       uint64 = 1 << 17
	PeripheralLogicHigh uint64 = 1 << 18

	Control = NStrobe | NAutoFd | NInit | NSelectIn  // What the host drives.
	Status  = NAck | Busy | PError | Select | NFault // What the peripheral drives.
	All     = Control | Status | Data

	statusLines = PError | Select | NFault
	nibbleLines = statusLines | Busy
	logicHighs  = HostLogicHigh | PeripheralLogicHigh
	readyStatus = NAck | Select | NFault // The wires of Status that are high when a printer can take a byte.
)

// Wires names the wires.
var Wires = engine.WireNames{
	"nStrobe", "Busy", "nAutoFd", "nAck", "PError", "Select", "nFault", "nInit", "nSelectIn",
	"D0", "D1", "D2", "D3", "D4", "D5", "D6", "D7", "HostLogicHigh", "PeripheralLogicHigh",
}

// delayPerMetre is the cable's delay. 8.3.1 allows 58 ns, and the longest cable is 10 m.
const delayPerMetre = 5 * engine.Nanosecond

// Byte is the levels that put b on the data lines.
func Byte(b byte) uint64 { return engine.Spread(Data, uint64(b)) }

// Request is an extensibility request value (Table 4).
type Request byte

// The requests, and the bit that any of the first four may add.
const (
	RequestNibble Request = 0x00
	RequestByte   Request = 0x01
	RequestECP    Request = 0x10
	RequestRLE    Request = 0x30
	RequestEPP    Request = 0x40
	RequestLink   Request = 0x80
	RequestID     Request = 0x04
	RequestBECP   Request = 0x18 // Bounded ECP, from IEEE 1284.3.
)

// Mode is the request without its Device ID bit.
func (r Request) Mode() Request {
	if mode := r &^ RequestID; mode <= RequestRLE {
		return mode
	}
	return r
}

// IsECP reports whether r asks for ECP, with or without RLE.
func (r Request) IsECP() bool { return r.Mode() == RequestECP || r.Mode() == RequestRLE }

// Xflag is the level of Select that accepts or refuses r. Plain nibble mode alone is accepted by a low.
func (r Request) Xflag(accepted bool) bool { return accepted != (r == RequestNibble) }

func (r Request) String() string {
	name, known := map[Request]string{
		RequestNibble: "nibble mode", RequestByte: "byte mode", RequestECP: "ECP", RequestRLE: "ECP with RLE",
		RequestEPP: "EPP", RequestLink: "the extensibility link", RequestBECP: "bounded ECP",
	}[r.Mode()]
	switch {
	case !known:
		return "an undefined mode"
	case r != r.Mode():
		return "the Device ID in " + name
	}
	return name
}

// ControlAndStatus names the control wires and then the status wires. A part shows these as its pins.
var ControlAndStatus = append(Wires.Of(Control), Wires.Of(Status)...)
