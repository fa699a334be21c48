package cpu

import "github.com/strobe/strobe/engine"

// None is the interrupt line or DMA channel of a chip that has none.
const None = -1

// ShortestDMAStrobe is the shortest DMA strobe that any processor gives. A chip that needs no more does not touch READY.
const ShortestDMAStrobe = 140 * engine.Nanosecond

// Window is a range of addresses.
type Window struct{ First, Last uint16 }

// Overlaps reports whether the windows share an address.
func (w Window) Overlaps(o Window) bool { return w.First <= o.Last && o.First <= w.Last }

// Socket is how a chip is wired to the bus, and what it does in each kind of cycle. All but Windows, IRQ, DMA, Read
// and Write may be left out.
type Socket struct {
	Windows  []Window
	IRQ, DMA int
	Wide     bool // The chip's DMA moves words.

	Read  func(address uint16, size int) uint32
	Write func(address uint16, size int, data uint32)
	// Stretch returns the time at which the chip will have finished a cycle that starts now.
	Stretch func() engine.Time
	// Hold is called as each cycle starts. If Hold returns true, the cycle lasts until [Target.Finish].
	Hold func(Access) bool
	// Acknowledge returns the chip's interrupt vector, or false if it has no request.
	Acknowledge func() (vector uint8, ok bool)
	DMARead     func(size int, last bool) uint16
	DMAWrite    func(size int, data uint16, last bool)
	// DMAReleased is called when the DMA acknowledge has ended.
	DMAReleased func()
	// Answering is called when a stretched cycle is answered, and again when it ends.
	Answering func(on bool)
	// Chain puts the chip in its line's acknowledge chain. A chain needs Acknowledge and Stretch.
	Chain *Chain
	// DMAHold is the shortest DMA strobe that the chip can follow. It may be changed at any time.
	DMAHold engine.Time

	// Steady reports whether an address that has been read can be read again and again, with the same answer and no
	// change to the chip, until one of its timers fires or its other wires change. Polls of such an address are
	// skipped. A chip that sets Steady must also ignore reads outside its Windows.
	Steady func(address uint16) bool
	// Clock is the clock that Stretch goes by, if the chip sets Steady.
	Clock engine.Clock
	// Skipped is called when polls of the chip have been skipped. A time that each cycle sets must move on by span.
	Skipped func(span engine.Time)
}

// Target runs a chip's side of the bus.
type Target struct {
	Socket
	cycle, requests *engine.Tap
	answer          *engine.Timer
	nDACK           uint64
	strobe          uint64 // Of the cycle that selects the chip, or 0.
	dma             bool   // The selecting cycle is DMA.
	held            bool   // Hold has claimed the selecting cycle.
	chainPlace      chainPlace
}

// NewTarget connects a chip.
func NewTarget(s *engine.Scope, b Bus, socket Socket) *Target {
	t := &Target{Socket: socket, cycle: s.Tap(b.Cycle), requests: s.Tap(b.Requests)}
	t.answer = s.Timer(t.answerStretched)
	b.members.targets, b.members.timers = append(b.members.targets, t), append(b.members.timers, t.answer)
	if socket.DMA != None {
		t.nDACK = NDACK(socket.DMA)
	}
	if socket.Chain != nil {
		t.joinChain(s, b)
	}
	return t
}

// PowerOn starts listening to the bus.
func (t *Target) PowerOn() {
	t.strobe, t.held = 0, false
	t.cycle.Listen(strobes|t.nDACK, t.changed)
	t.listenForGrant()
}

// Move puts the chip on another interrupt line and DMA channel, and lets go of the old ones.
func (t *Target) Move(irq, dma int) {
	t.requests.Release(IRQs | DRQs)
	t.requests.PullUp(0)
	t.IRQ, t.DMA, t.nDACK = irq, dma, NDACK(dma)
	t.cycle.Listen(strobes|t.nDACK, t.changed)
}

// Finish lets a held cycle end. data is the answer, if the cycle is a read.
func (t *Target) Finish(data uint32) {
	if t.held && t.strobe == NRD {
		t.give(sizeOf(t.cycle.Levels()), data)
	}
	t.cycle.Release(Ready)
}

// RequestDMA sets the chip's DMA request.
func (t *Target) RequestDMA(on bool) { t.request(DRQ(t.DMA), on) }

// Interrupt sets the chip's interrupt request, as a level.
func (t *Target) Interrupt(on bool) { t.request(IRQ(t.IRQ), on) }

// InterruptLine is the level of the chip's interrupt line, whoever drives it.
func (t *Target) InterruptLine() bool { return t.requests.Levels().High(IRQ(t.IRQ)) }

// PulseLow is the other way to interrupt on ISA: the line rests high on a pull-up, and the edge that ends a low
// pulse is the request. Several chips can share a line this way.
func (t *Target) PulseLow(low bool) {
	t.requests.PullUp(IRQ(t.IRQ))
	if low {
		t.requests.Put(IRQ(t.IRQ), false)
	} else {
		t.requests.Release(IRQ(t.IRQ))
	}
}

// request drives a pulled-down line high or lets it go, so that chips can share it.
func (t *Target) request(wire uint64, on bool) {
	if on {
		t.requests.Put(wire, true)
	} else {
		t.requests.Release(wire)
	}
}

func (t *Target) changed(l engine.Levels, changed uint64) {
	acknowledged := t.nDACK != 0 && l.Low(t.nDACK)
	if changed&t.nDACK != 0 {
		t.acknowledge(acknowledged)
	}
	if t.strobe != 0 && !l.Low(t.strobe) {
		t.end(l)
	}
	fell := changed & strobes &^ (l.Ones | l.Unknown)
	switch {
	case fell == 0:
	case acknowledged:
		t.strobe, t.dma = fell, true
		if t.DMAHold > ShortestDMAStrobe {
			t.cycle.Put(Ready, false)
			t.answer.After(t.DMAHold)
		}
		if fell == NRD && t.DMARead != nil {
			t.give(sizeOf(l), uint32(t.DMARead(sizeOf(l), l.High(TC))))
		}
	case l.Low(AEN) && t.selected(fell, uint16(l.Field(Address))):
		t.strobe, t.dma = fell, false
		t.begin(l)
	}
}

func (t *Target) begin(l engine.Levels) {
	size := sizeOf(l)
	t.held = t.Hold != nil && t.Hold(Access{Strobe: t.strobe, Address: uint16(l.Field(Address)), Size: size, Data: dataOf(l, size)})
	switch {
	case t.held:
		t.cycle.Put(Ready, false)
	case t.strobe == NINTA && t.Chain != nil:
		if t.chainPlace.index == 0 {
			t.granted()
		}
	case t.Stretch != nil:
		t.cycle.Put(Ready, false)
		t.answer.Set(t.Stretch())
	case t.strobe != NWR:
		t.perform(l)
	}
}

func (t *Target) acknowledge(on bool) {
	switch {
	case on && t.Wide:
		t.requests.Put(NIO16, false)
	case !on:
		t.requests.Release(NIO16)
		if t.DMAReleased != nil {
			t.DMAReleased()
		}
	}
}

func (t *Target) selected(strobe uint64, address uint16) bool {
	if strobe == NINTA {
		return t.Acknowledge != nil && (int(address) == t.IRQ || address == noLine && t.Chain != nil)
	}
	for _, w := range t.Windows {
		if w.First <= address && address <= w.Last {
			return true
		}
	}
	return false
}

// end closes a cycle as its strobe rises. A write that was not stretched takes effect on this edge.
func (t *Target) end(l engine.Levels) {
	t.answer.Cancel()
	t.cycle.Release(Data | Ready)
	if t.strobe == NINTA && t.Chain != nil {
		t.endGrant()
	}
	switch {
	case t.dma:
		if t.strobe == NWR && t.DMAWrite != nil && l.High(NWR) {
			t.DMAWrite(sizeOf(l), uint16(dataOf(l, sizeOf(l))), l.High(TC))
		}
	case t.held:
		t.held = false
	case t.Stretch != nil:
		t.answering(false)
	case t.strobe == NWR && l.High(NWR):
		t.perform(l)
	}
	t.strobe = 0
}

func (t *Target) answerStretched() {
	if t.dma {
		t.cycle.Release(Ready)
		return
	}
	t.perform(t.cycle.Levels())
	t.cycle.Release(Ready)
	t.answering(true)
}

func (t *Target) answering(on bool) {
	if t.Answering != nil {
		t.Answering(on)
	}
}

func (t *Target) perform(l engine.Levels) {
	address, size := uint16(l.Field(Address)), sizeOf(l)
	switch t.strobe {
	case NRD:
		t.give(size, t.Read(address, size))
	case NWR:
		t.Write(address, size, dataOf(l, size))
	case NINTA:
		if vector, ok := t.Acknowledge(); ok {
			t.give(1, uint32(vector))
		}
	}
}

func (t *Target) give(size int, data uint32) {
	t.cycle.Drive(lanes(size), engine.Spread(Data, uint64(data)))
}

// ReadBytes answers a read of any size from byte-wide registers, low byte first, as ISA's bus sizing does.
func ReadBytes(address uint16, size int, read func(address uint16) uint8) (data uint32) {
	for i := range size {
		data |= uint32(read(address+uint16(i))) << (8 * i)
	}
	return data
}

// WriteBytes splits a write of any size among byte-wide registers, low byte first.
func WriteBytes(address uint16, size int, data uint32, write func(address uint16, data uint8)) {
	for i := range size {
		write(address+uint16(i), uint8(data>>(8*i)))
	}
}
