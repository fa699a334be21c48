// Package gpib is the bus of IEEE 488.1: its sixteen wires, its commands, and a decoder that also checks the
// standard's rules. Every wire is active low; nets hold levels, and [Asserted] gives logical values.
package gpib

import (
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
)

// Device is the role of every port on the bus: who controls, talks or listens is settled on the wires.
var Device = bus.End{Family: Family, Role: "device"}

// Limits of a bus.
const (
	maxDevices = 15
	MaxAddress = 30
)

// The wires. DIO1 is bit 0, so a byte needs no shift.
const (
	DIO uint64 = 0xFF
	EOI uint64 = 0x100 << (iota - 1)
	DAV
	NRFD
	NDAC
	IFC
	SRQ
	ATN
	REN

	All = 0xFFFF
)

// Wires names the wires.
var Wires = engine.WireNames{
	"DIO1", "DIO2", "DIO3", "DIO4", "DIO5", "DIO6", "DIO7", "DIO8", "EOI", "DAV", "NRFD", "NDAC", "IFC", "SRQ", "ATN", "REN",
}

// Asserted returns the wires that are low.
func Asserted(l engine.Levels) uint64 { return ^(l.Ones | l.Unknown) & All }

// newNet makes the wires of a bus. Its terminators hold them high whichever devices have power.
func newNet(sim *engine.Sim, link string) *engine.Net {
	net := sim.Net(link, "gpib", Wires, 0)
	net.FightSource = "IEEE 488.1, driver requirements"
	sim.Scope(link + "/terminators").Tap(net).PullUp(All)
	return net
}

// firstHolders names the first two parts that pull any wire of mask low at a time. The checker asks at every byte, so they
// are gathered on the stack.
func firstHolders(net *engine.Net, at engine.Time, mask uint64) (first, second string) {
	var names [16]string
	bus.AppendDrivers(names[:0], net, at, mask, false)
	return names[0], names[1]
}
