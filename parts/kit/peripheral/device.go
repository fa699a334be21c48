// Package peripheral is the peripheral's side of IEEE 1284, which every compliant device runs alike. A [Link] makes
// the events of Annex B in all five modes. A [Device] says what differs: what it accepts, how fast it is, and where
// the bytes go. One that is also a [Sender] has data for the host, and one that is a [Target] can take part in EPP.
//
// A chip implements these on its registers. A finished product, such as a printer, embeds a [Station].
package peripheral

import (
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/part"
)

// Device is the part behind a link. When any of its answers changes, the device calls [Link.Step].
type Device interface {
	// Respond is the time by which the device reacts to an edge that comes now.
	Respond() engine.Time
	// Pulse is the device's T_P, and the width of its nAck.
	Pulse() engine.Time

	// Status is the device's levels for PError, Select and nFault in compatibility mode.
	Status() uint64
	// Selected reports whether the device heeds a strobe in compatibility mode, given that nSelectIn is low or not.
	Selected(nSelectInLow bool) bool
	// Negotiates reports whether the device answers event 1.
	Negotiates() bool
	// Supports reports whether the device accepts a request.
	Supports(ieee1284.Request) bool

	// HasRoom reports whether the device can take a byte. Until it can, event 36 is withheld.
	HasRoom() bool
	// Ready reports whether the device wants a byte after this one. Until it does, Busy stays high.
	Ready() bool
	// Take gives the device a byte or a command.
	Take(part.Slot)

	// Changed is told of a change of mode, and the request that it concerns.
	Changed(Change, ieee1284.Request)
}

// Sender is a device that has data for the host.
type Sender interface {
	// Open comes before event 5 of a request that is accepted, since that event tells whether there is data.
	Open(ieee1284.Request)
	// Next is what the device would send now, and stays so until Sent: a byte in transit is not lost (7.7.2).
	Next() (s part.Slot, ok bool)
	Sent()
	// Suspend is called when the host has turned an ECP link forward, perhaps between a count and its byte.
	Suspend()
}

// Target is a device that answers EPP cycles. Only a Target may accept [ieee1284.RequestEPP].
type Target interface {
	// Delays is from a strobe's fall to event 58, and from its rise to event 60.
	Delays() (answer, release engine.Time)
	// Peek is what a read cycle would give. The host may yet give up, so Peek uses nothing up.
	Peek(address bool) byte
	// Complete is told of a cycle at event 59 or 63.
	Complete(Cycle)
}

// Cycle is one EPP cycle.
type Cycle struct {
	Address, Write bool
	Byte           byte
}

// Change is a change of mode.
type Change uint8

// Changes of mode.
const (
	Accepted    Change = iota // Event 6.
	Refused                   // Event 6.
	Terminated                // Event 28 or 68.
	Aborted                   // 6.7 and 7.7.2.
	Initialised               // nInit has fallen in compatibility mode.
)
