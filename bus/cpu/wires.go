// Package cpu is the one processor bus that the pc and the mcu both drive, so that any chip fits on either.
//
// It is the ISA bus's I/O side, widened to 32 data lines so that every access is one cycle. Memory is inside the
// processor, so only the chip's half of a DMA transfer shows. A chip's glue logic is folded into [Target].
package cpu

import (
	"fmt"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
)

// The roles on a processor bus.
var (
	Processor = bus.End{Family: Family, Role: "processor", Leads: true}
	Chip      = bus.End{Family: Family, Role: "chip"}
)

// The wires of [Bus.Cycle]. All are pulled up.
const (
	NRD     uint64 = 1 << iota // Read strobe.
	NWR                        // Write strobe.
	Ready                      // A chip holds it low to stretch the cycle.
	TC                         // Terminal count: the last transfer of a DMA.
	NINTA                      // Interrupt acknowledge strobe; the address lines hold the line's number.
	NWord                      // The cycle moves 16 bits.
	NLong                      // The cycle moves 32 bits.
	AEN                        // DMA has the bus, so chips ignore the address.
	NDACKs  uint64 = 0xFF << 8
	Data    uint64 = 0xFFFFFFFF << 16
	Address uint64 = 0xFFFF << 48

	strobes = NRD | NWR | NINTA
)

// The wires of [Bus.Requests]. Requests are active high and pulled down.
const (
	DRQs  uint64 = 0xFF
	NIO16 uint64 = 1 << 8 // The chip that has DMA acknowledged moves words.
	IRQs  uint64 = 0xFFFF << 9
	// passes is the links of an acknowledge chain: wire n is high while the nth chip passes the grant on.
	passes uint64 = 0xFF << 25
)

// NDACK is the acknowledge wire of a DMA channel.
func NDACK(channel int) uint64 { return engine.Spread(NDACKs, 1<<channel) }

// DRQ is the request wire of a DMA channel.
func DRQ(channel int) uint64 { return engine.Spread(DRQs, 1<<channel) }

// IRQ is the wire of an interrupt line.
func IRQ(line int) uint64 { return engine.Spread(IRQs, 1<<line) }

var (
	cycleWires = numbered(numbered(numbered(
		engine.WireNames{"nRD", "nWR", "READY", "TC", "nINTA", "nWORD", "nLONG", "AEN"}, "nDACK", 8), "SD", 32), "SA", 16)
	requestWires = numbered(numbered(append(numbered(nil, "DRQ", 8), "nIO16"), "IRQ", 16), "PASS", 8)
)

func numbered(names engine.WireNames, prefix string, n int) engine.WireNames {
	for i := range n {
		names = append(names, fmt.Sprint(prefix, i))
	}
	return names
}

// Bus is one processor bus.
type Bus struct {
	Cycle, Requests *engine.Net
	chained         *[noLine]int // How many chips are wired into each interrupt line's acknowledge chain.
	members         *members
}

// newBus makes the wires of the named link.
func newBus(sim *engine.Sim, link string) Bus {
	return Bus{
		Cycle:    sim.Net(link, "cycle", cycleWires, 0),
		Requests: sim.Net(link, "requests", requestWires, DRQs|IRQs|passes),
		chained:  new([noLine]int),
		members:  &members{},
	}
}

// lanes is the data wires that an access of size bytes uses.
func lanes(size int) uint64 { return lanesBySize[size] }

var lanesBySize = [...]uint64{1: engine.Spread(Data, 0xFF), 2: engine.Spread(Data, 0xFFFF), 4: Data}

// dataOf is what the data wires carry in an access of size bytes.
func dataOf(l engine.Levels, size int) uint32 {
	return uint32(engine.Levels{Ones: (l.Ones | l.Unknown) & lanes(size)}.Field(Data))
}

// sizeWires is the levels of NWord and NLong for an access of size bytes.
func sizeWires(size int) uint64 {
	switch size {
	case 2:
		return NLong
	case 4:
		return NWord
	}
	return NWord | NLong
}

func sizeOf(l engine.Levels) int {
	switch {
	case l.Low(NLong):
		return 4
	case l.Low(NWord):
		return 2
	}
	return 1
}
