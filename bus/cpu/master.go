package cpu

import (
	"fmt"

	"github.com/strobe/strobe/engine"
)

// Timing is the pace of one processor's cycles.
type Timing struct {
	Setup, Strobe, Recover          engine.Time // Of an access: address to strobe, the strobe, and the rest after it.
	DMASetup, DMAStrobe, DMARecover engine.Time // Of DMA: each handover of the bus, then each transfer.
	Timeout                         engine.Time // How long READY may stay low, for each byte of an access.
}

// Access is a cycle that the processor's program asks for.
type Access struct {
	Strobe  uint64 // NRD, NWR or NINTA; 0 holds the bus for the time of a cycle.
	Address uint16
	Size    int // Bytes: 1, 2 or 4.
	Data    uint32
}

// Transfer is one DMA cycle.
type Transfer struct {
	Strobe uint64 // NWR for memory to chip, NRD for chip to memory, 0 for a verify cycle.
	Size   int
	Data   uint16
	Last   bool
}

// DMA is a processor's DMA controller, as the bus sees it.
type DMA interface {
	// Grant picks a channel to serve, given the levels of the request lines.
	Grant(requests uint8) (channel int, ok bool)
	// Begin describes the channel's next transfer. wide is true if the chip says that it moves words.
	Begin(channel int, wide bool) Transfer
	// End completes a transfer. t.Data is what the chip gave, if the chip was read.
	End(channel int, t Transfer)
	// Holds reports whether the channel keeps the bus for another transfer. wanted is true if the program waits.
	Holds(channel int, requested, wanted bool) bool
}

// phase is what the master does when its timer fires.
type phase uint8

const (
	idle phase = iota
	lowerStrobe
	raiseStrobe
	endAccess
	nextTransfer
	handBack
)

// Master runs a processor's side of the bus. The program and DMA take turns when both want it.
type Master struct {
	// OnHold is called as DMA takes the bus and as it lets go: at each edge of AEN.
	OnHold func(held bool)

	scope           *engine.Scope
	bus             Bus
	cycle, requests *engine.Tap
	timing          Timing
	dma             DMA
	done            func(data uint32)
	onIRQ           func(lines uint16)
	timer           *engine.Timer

	phase     phase
	stretched bool
	wanted    bool // The program's access is waiting for the bus.
	access    Access
	channel   int // The DMA channel that has the bus, or -1.
	transfer  Transfer
	first     bool // No transfer has run since the grant.
}

// NewMaster connects a processor. done is called at the end of each access, and onIRQ at each change of the interrupt lines.
func NewMaster(s *engine.Scope, b Bus, timing Timing, dma DMA, done func(data uint32), onIRQ func(lines uint16)) *Master {
	m := &Master{scope: s, bus: b, cycle: s.Tap(b.Cycle), requests: s.Tap(b.Requests), timing: timing, dma: dma, done: done, onIRQ: onIRQ}
	m.timer, m.OnHold = s.Timer(m.step), func(bool) {}
	b.members.timers = append(b.members.timers, m.timer)
	return m
}

// PowerOn puts the bus at rest.
func (m *Master) PowerOn() {
	m.phase, m.stretched, m.wanted, m.channel = idle, false, false, -1
	m.cycle.PullUp(^uint64(0))
	m.cycle.Drive(^(Data | Ready), strobes|NWord|NLong|NDACKs)
	m.cycle.Listen(Ready, m.readyChanged)
	m.requests.PullUp(NIO16)
	m.requests.Listen(DRQs|IRQs, m.requestsChanged)
}

// IRQs is the levels of the interrupt lines.
func (m *Master) IRQs() uint16 {
	l := m.requests.Levels()
	return uint16(engine.Levels{Ones: l.Ones &^ l.Unknown}.Field(IRQs))
}

// DRQs is the levels of the DMA request lines.
func (m *Master) DRQs() uint8 {
	l := m.requests.Levels()
	return uint8(l.Ones &^ l.Unknown & DRQs)
}

// Start runs an access as soon as the bus is free.
func (m *Master) Start(a Access) {
	m.access, m.wanted = a, true
	if m.phase == idle {
		m.startAccess()
	}
}

// arbitrate gives an idle bus to DMA if a channel wants it.
func (m *Master) arbitrate() {
	if m.phase != idle {
		return
	}
	if channel, ok := m.dma.Grant(m.DRQs()); ok {
		m.channel, m.first = channel, true
		m.cycle.Drive(AEN|NDACK(channel), AEN)
		m.next(nextTransfer, m.timing.DMASetup)
		m.OnHold(true)
	}
}

func (m *Master) requestsChanged(_ engine.Levels, changed uint64) {
	if changed&IRQs != 0 {
		m.onIRQ(m.IRQs())
	}
	if changed&DRQs != 0 {
		m.arbitrate()
	}
}

func (m *Master) readyChanged(l engine.Levels, _ uint64) {
	if m.stretched && l.High(Ready) {
		m.timer.After(m.timing.Setup)
	}
}

func (m *Master) next(p phase, after engine.Time) {
	m.phase = p
	m.timer.After(after)
}

func (m *Master) startAccess() {
	a := m.access
	m.wanted = false
	m.cycle.Drive(Address|NWord|NLong, engine.Spread(Address, uint64(a.Address))|sizeWires(a.Size))
	if a.Strobe == NWR {
		m.cycle.Drive(lanes(a.Size), engine.Spread(Data, uint64(a.Data)))
	}
	m.next(lowerStrobe, m.timing.Setup)
}

func (m *Master) step() {
	switch m.phase {
	case lowerStrobe:
		m.cycle.Put(m.access.Strobe, false)
		m.next(raiseStrobe, m.timing.Strobe)
	case raiseStrobe:
		m.raiseStrobe()
	case endAccess:
		m.cycle.Release(Data)
		m.done(m.access.Data) // The bus is still held, so the program cannot find DMA in mid-transfer.
		m.phase = idle
		m.arbitrate()
		if m.phase == idle && m.wanted {
			m.startAccess()
		}
	case nextTransfer:
		m.nextTransfer()
	case handBack:
		m.phase = idle
		if m.wanted {
			m.startAccess()
		}
		m.arbitrate()
	case idle:
	}
}

func (m *Master) raiseStrobe() {
	l := m.cycle.Levels()
	if l.Low(Ready) {
		timeout := m.timing.Timeout * engine.Time(sizeOf(l)) // ISA makes a cycle of each byte for a narrow card.
		if !m.stretched {
			m.stretched = true
			m.timer.After(timeout)
			return
		}
		text := fmt.Sprintf("a chip held READY low for %v, so the cycle was ended", timeout)
		if l.Low(NINTA) {
			text = fmt.Sprintf("no chip in the chain had a request, so the acknowledge got no answer and was ended after %v", timeout)
		}
		m.scope.Report(engine.Finding{
			Severity: engine.Error, Rule: "bus-timeout", Wires: []string{"READY"}, Text: text,
			Advice: "Make the access only when the chip can finish it: test its status first.",
		})
	}
	m.stretched = false
	m.cycle.Put(strobes, true)
	if m.channel < 0 {
		m.access.Data = dataOf(l, m.access.Size)
		m.next(endAccess, m.timing.Recover)
		return
	}
	if m.transfer.Strobe == NRD {
		m.transfer.Data = uint16(dataOf(l, m.transfer.Size))
	}
	m.dma.End(m.channel, m.transfer)
	m.next(nextTransfer, m.timing.DMARecover)
}

// nextTransfer starts another DMA cycle, or hands the bus back.
func (m *Master) nextTransfer() {
	m.cycle.Release(Data)
	requested := m.DRQs()>>m.channel&1 != 0
	if !m.first && !m.dma.Holds(m.channel, requested, m.wanted) {
		m.cycle.Drive(AEN|TC|NDACKs|NWord, NDACKs|NWord)
		m.channel = -1
		m.next(handBack, m.timing.DMASetup)
		m.OnHold(false)
		return
	}
	m.first = false
	t := m.dma.Begin(m.channel, m.requests.Levels().Low(NIO16))
	m.transfer = t
	wires, levels := strobes|TC|NWord|NLong, strobes&^t.Strobe|sizeWires(t.Size)
	if t.Last {
		levels |= TC
	}
	if t.Strobe == NWR {
		wires |= lanes(t.Size)
		levels |= engine.Spread(Data, uint64(t.Data))
	}
	m.cycle.Drive(wires, levels)
	m.next(raiseStrobe, m.timing.DMAStrobe)
}
