package cpu

import (
	"fmt"
	"math/bits"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/engine/trace"
)

// Kind is a kind of bus cycle.
type Kind uint8

// Kinds of cycle. A cycle that is under way is recorded as Begun.
const (
	Begun Kind = iota
	Read
	Write
	DMAIn  // Chip to memory.
	DMAOut // Memory to chip.
	Acknowledge
)

// Cycle is one decoded bus cycle, packed for a column of the trace.
type Cycle uint64

// A [Cycle] has its kind in the lowest bits, and its other fields from these bits up.
const (
	lastShift    = 3
	sizeShift    = 4
	dataShift    = 7
	addressShift = 39
)

// Kind is the kind of the cycle.
func (c Cycle) Kind() Kind { return Kind(c & 7) }

// Last reports whether a DMA cycle carried terminal count.
func (c Cycle) Last() bool { return c>>lastShift&1 != 0 }

// Size is the bytes moved.
func (c Cycle) Size() int { return int(c >> sizeShift & 7) }

// Data is the value moved.
func (c Cycle) Data() uint32 { return uint32(c >> dataShift) }

// Address is the address, the DMA channel or the interrupt line.
func (c Cycle) Address() uint16 { return uint16(c >> addressShift) }

// IsDMA reports whether the cycle is a DMA transfer.
func (c Cycle) IsDMA() bool { return c.Kind() == DMAIn || c.Kind() == DMAOut }

// Hex is the data, as wide as the cycle.
func (c Cycle) Hex() string { return fmt.Sprintf("%0*X", 2*c.Size(), c.Data()) }

// Decoder turns a bus's wires into cycles.
type Decoder struct {
	// Cycles has an entry where each strobe falls, of kind Begun, and the whole cycle where it rises.
	Cycles   *engine.Column
	strobe   uint64
	onCycle  func(engine.Time, Cycle)
	accesses map[uint16]*Accesses
	recent   *Accesses // Spares a poll the map.
}

// NewDecoder returns a decoder that records in s. Feed it with [Decoder.See].
func NewDecoder(s *engine.Scope) *Decoder {
	return &Decoder{Cycles: s.Column("cycles").InTier(trace.Wires), accesses: map[uint16]*Accesses{}}
}

// See takes the next levels of [Bus.Cycle].
func (d *Decoder) See(at engine.Time, l engine.Levels) {
	low := strobes &^ (l.Ones | l.Unknown)
	if low == d.strobe {
		return
	}
	if d.strobe != 0 {
		cycle := cycleOf(d.strobe, l)
		d.Cycles.Add(at, uint64(cycle))
		if d.onCycle != nil {
			d.onCycle(at, cycle)
		}
		if cycle.Kind() == Read || cycle.Kind() == Write {
			d.account(at, cycle)
		}
	}
	d.strobe = low
	if low != 0 {
		d.Cycles.Add(at, uint64(Begun))
	}
}

func cycleOf(strobe uint64, l engine.Levels) Cycle {
	kind, address, size := Read, l.Field(Address), sizeOf(l)
	var last uint64
	switch {
	case strobe == NINTA:
		kind = Acknowledge
	case l.High(AEN):
		kind, address, last = DMAIn, uint64(bits.TrailingZeros8(^uint8(l.Field(NDACKs)))), l.Field(TC)
		if strobe == NWR {
			kind = DMAOut
		}
	case strobe == NWR:
		kind = Write
	}
	return Cycle(uint64(kind) | last<<lastShift | uint64(size)<<sizeShift | uint64(dataOf(l, size))<<dataShift | address<<addressShift)
}

// Around returns the cycle that is under way at t, or else the last one before it, with its start and end.
func (d *Decoder) Around(t engine.Time) (c Cycle, start, end engine.Time, ok bool) {
	value, start, end, ok := bus.Around(d.Cycles, t)
	return Cycle(value), start, end, ok
}
