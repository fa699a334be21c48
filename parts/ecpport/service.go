package ecpport

import (
	"slices"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/part"
)

const (
	// longestBurst is the DMA cycles in a row after which dRq must drop, to let memory be refreshed ("DMA").
	longestBurst = 32
	burstGap     = 350 * engine.Nanosecond // From the end of that burst to the next request.
	pulseWidth   = 200 * engine.Nanosecond // Of an interrupt.

	firstWordChannel = 4
)

// What the service logic publishes.
const (
	serviceColumn   = "service"
	interruptColumn = "interrupt" // An entry for each interrupt: its cause, and heldAsLevel if it is no pulse.
	heldAsLevel     = 0x80
)

var serviceStates = []engine.State{
	{Name: "idle"},
	{Name: "requesting DMA", Wait: engine.Wait{For: "DMA to be granted", Port: "bus", Wire: "nDACK"}},
}

// cause is a set of reasons to interrupt.
type cause uint8

const (
	byService cause = 1 << iota
	byFault
	byAck
)

// service asks the processor to tend the FIFO, by DMA or by interrupt.
type service struct {
	writeThreshold, readThreshold int
	levelInterrupts               bool // Interrupts are Appendix B's levels, not pulses.
	onISA                         bool
	raised                        cause // What holds a level high.

	// A PWord that is wider than the DMA channel crosses it in pieces, by way of this latch.
	dmaLatch     uint32
	latchedBytes int

	requesting    bool
	burst         int  // Cycles since the DMA controller last let go with dRq low.
	inBurstGap    bool // dRq must stay low for burstGap, after a burst of longestBurst cycles.
	burstGapTimer *engine.Timer
	pulse         *engine.Timer

	serviceState, interrupts, irqLine, dmaLine *engine.Column
}

func (p *port) initService() {
	s := p.env.Settings
	p.writeThreshold, p.readThreshold = s.Int("write_threshold"), s.Int("read_threshold")
	p.onISA = p.env.Slots == nil || p.env.Slots.Edges
	p.levelInterrupts = s.Text("interrupts") == "level" || s.Text("interrupts") == "auto" && !p.onISA
	p.irqLine, p.dmaLine = p.env.Column(part.MovedColumn(part.ParamIRQ)), p.env.Column(part.MovedColumn(part.ParamDMA))
	p.burstGapTimer = p.env.Timer(func() {
		p.inBurstGap = false
		p.serve()
	})
	p.pulse = p.env.Timer(func() { p.bus.PulseLow(false) })
	p.serviceState, p.interrupts = p.env.Machine(serviceColumn, serviceStates), p.env.Column(interruptColumn)
}

func (p *port) resetService() {
	p.requesting, p.inBurstGap = false, false
	p.burst, p.raised, p.latchedBytes = 0, 0, 0
	p.serviceState.Set(p.env.Now(), 0)
}

// chooseLines is a write to cnfgB. The codes that mean "jumpered" name no line, so they change nothing (Table 13).
func (p *port) chooseLines(v uint16) {
	irq, dma := p.bus.IRQ, p.bus.DMA
	if code := intrLine.Get(v); code != 0 {
		irq = irqCodes[code]
	}
	if code := dmaChannel.Get(v); code%4 != 0 {
		dma = code
	}
	if !p.jumpered && (irq != p.bus.IRQ || dma != p.bus.DMA) {
		p.useLines(irq, dma)
	}
}

func (p *port) useLines(irq, dma int) {
	p.bus.Move(irq, dma)
	p.bus.Wide = p.fifo.pword() > 1 && (dma >= firstWordChannel || !p.onISA)
	p.irqLine.Set(p.env.Now(), uint64(irq)+1)
	p.dmaLine.Set(p.env.Now(), uint64(dma)+1)
	codes := intrLine.Of(max(slices.Index(irqCodes, irq), 0)) | dmaChannel.Of(dma)
	if p.jumpered {
		codes &= dmaChannel.Of(firstWordChannel)
	}
	p.cnfgB.Set(p.cnfgB.Value&compress.Mask | codes)
	p.raised = 0
	if !p.levelInterrupts {
		p.bus.PulseLow(false)
	}
}

// interrupt pulses the line low ("Interrupts"), or raises it as a level (Appendix B).
func (p *port) interrupt(why cause) {
	p.interrupts.Add(p.env.Now(), uint64(why)|heldAsLevel*part.Flag(p.levelInterrupts))
	if p.levelInterrupts {
		p.raised |= why
		p.bus.Interrupt(true)
		return
	}
	p.bus.PulseLow(true)
	p.pulse.After(pulseWidth)
}

func (p *port) endInterrupt(why cause) {
	p.raised &^= why
	if p.levelInterrupts && p.raised == 0 {
		p.bus.Interrupt(false)
	}
}

func (p *port) serviceInterrupt() {
	p.ecr.Put(serviceIntr, true)
	if !p.hasDefect(noServiceInterrupt) {
		p.interrupt(byService)
	}
}

// serviceArmed reports whether software has asked for service, in a mode that has a FIFO.
func (p *port) serviceArmed() bool {
	return !p.ecr.Has(serviceIntr) && (p.mode == modeECP || p.mode == modeTest || p.mode == modeFIFO)
}

func (p *port) dmaRunning() bool { return p.serviceArmed() && p.ecr.Has(dmaEn) }

// serve interrupts at a FIFO threshold ("Interrupts"), and requests DMA while there is data or room ("DMA").
func (p *port) serve() {
	armed := p.serviceArmed()
	if !armed && !p.requesting {
		return
	}
	available, threshold := p.fifo.room(), p.writeThreshold
	if p.reversed() {
		available, threshold = p.fifo.held(), p.readThreshold
	}
	if armed && !p.ecr.Has(dmaEn) && available >= threshold {
		p.serviceInterrupt()
	}
	dmaAllowed := armed && p.ecr.Has(dmaEn) && !p.inBurstGap
	request := dmaAllowed && available+p.latchedBytes > 0 // The thresholds are for interrupts alone (Table 14).
	if request == p.requesting {
		return
	}
	p.requesting = request
	p.bus.RequestDMA(request)
	p.serviceState.Set(p.env.Now(), part.Flag(request))
}

// usableBytes is the bytes of a DMA cycle that the port has data lines for.
func (p *port) usableBytes(size int) int {
	if size > p.fifo.pword() {
		p.warn("dma-width", "cnfgB", "the port moves bytes but is on a channel that moves words, so every second byte is lost")
		return 1
	}
	return size
}

func (p *port) dmaWrite(size int, word uint16, last bool) {
	size = p.usableBytes(size)
	if !p.ecr.Has(dmaEn) {
		return
	}
	p.dmaLatch = p.dmaLatch&(1<<(8*p.latchedBytes)-1) | uint32(word)&(1<<(8*size)-1)<<(8*p.latchedBytes)
	p.latchedBytes += size
	if p.latchedBytes >= p.fifo.pword() {
		p.latchedBytes = 0
		p.writeFIFO(p.dmaLatch)
	}
	p.dmaDone(last)
}

func (p *port) dmaRead(size int, last bool) uint16 {
	size = p.usableBytes(size)
	if !p.ecr.Has(dmaEn) {
		return 0xFFFF
	}
	if p.latchedBytes < size {
		p.dmaLatch, p.latchedBytes = p.readFIFO(), p.fifo.pword()
	}
	word := uint16(p.dmaLatch) | 0xFFFF<<(8*size)
	p.dmaLatch, p.latchedBytes = p.dmaLatch>>(8*size), p.latchedBytes-size
	p.dmaDone(last)
	return word
}

func (p *port) dmaDone(last bool) {
	p.burst++
	if p.burst == longestBurst {
		p.inBurstGap = true
	}
	if p.hasDefect(extraInterrupt) && p.burst == 1 {
		p.interrupt(byService)
	}
	if last {
		p.terminalCount()
	}
	p.update()
}

// terminalCount ends a DMA block: the port sets serviceIntr and interrupts ("DMA").
func (p *port) terminalCount() {
	if p.latchedBytes > 0 {
		p.warn("dma-width", "ISA Connections", "DMA ends in the middle of a PWord, and its %d bytes are lost", p.latchedBytes)
		p.latchedBytes = 0
	}
	if p.serviceArmed() {
		p.serviceInterrupt()
		p.ecr.Put(serviceIntr, !p.hasDefect(noServiceBit))
	}
}

// dmaReleased ends a burst. A dip in dRq does not, since the DMA controller may have missed it.
func (p *port) dmaReleased() {
	if !p.requesting {
		p.burst = 0
	}
	if p.inBurstGap && !p.burstGapTimer.Pending() {
		p.burstGapTimer.After(burstGap)
	}
}
