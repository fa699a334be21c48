package ecpport

import (
	"github.com/strobe/strobe/internal/engine"
	"github.com/strobe/strobe/internal/parts/part"
)

const (
	// longestBurst is the DMA cycles in a row after which dRq must drop, to let memory be refreshed ("DMA").
	longestBurst = 32
	burstGap     = 350 * engine.Nanosecond // From the end of that burst to the next request.
	pulseWidth   = 200 * engine.Nanosecond // Of an interrupt.
)

// What the service logic publishes.
const (
	serviceColumn   = "service"
	interruptColumn = "interrupt" // An entry for each interrupt.
)

var serviceStates = []engine.State{
	{Name: "idle"},
	{Name: "requesting DMA", Wait: engine.Wait{For: "DMA to be granted", Port: "bus", Wire: "nDACK"}},
}

// service asks the processor to tend the FIFO, by DMA or by interrupt.
type service struct {
	writeThreshold, readThreshold int
	levels                        bool // The processor takes levels, and would miss a pulse.

	requesting bool
	burst      int  // Cycles since the DMA controller last let go with dRq low.
	resting    bool // After a burst of the longest kind.
	rest       *engine.Timer
	pulse      *engine.Timer

	serviceState, interrupts *engine.Column
}

func (p *port) initService() {
	s := p.env.Settings
	p.writeThreshold, p.readThreshold = s.Int("write_threshold"), s.Int("read_threshold")
	p.levels = p.env.Slots != nil && !p.env.Slots.Edges
	p.rest = p.env.Timer(func() {
		p.resting = false
		p.serve()
	})
	p.pulse = p.env.Timer(func() { p.bus.PulseLow(false) })
	p.serviceState, p.interrupts = p.env.Machine(serviceColumn, serviceStates), p.env.Column(interruptColumn)
}

func (p *port) resetService() {
	p.requesting, p.resting, p.burst = false, false, 0
	p.serviceState.Set(p.env.Now(), 0)
	if !p.levels {
		p.bus.PulseLow(false)
	}
}

// interrupt pulses the line low ("Interrupts"), or for a processor that takes levels raises it (Appendix B).
func (p *port) interrupt() {
	p.interrupts.Add(p.env.Now(), 0)
	if p.levels {
		p.bus.Interrupt(true)
		return
	}
	p.bus.PulseLow(true)
	p.pulse.After(pulseWidth)
}

func (p *port) endLevelInterrupt() {
	if p.levels {
		p.bus.Interrupt(false)
	}
}

// armed reports whether software has asked for service, in a mode that has a FIFO.
func (p *port) armed() bool {
	return !p.ecr.Has(serviceIntr) && (p.mode == modeTest || p.mode == modeECP)
}

func (p *port) dmaRunning() bool { return p.armed() && p.ecr.Has(dmaEn) }

func (p *port) serve() {
	work, threshold := p.fifo.Free(), p.writeThreshold
	if p.reversed() {
		work, threshold = p.fifo.Len(), p.readThreshold
	}
	if p.armed() && !p.ecr.Has(dmaEn) && work >= threshold {
		p.ecr.Put(serviceIntr, true)
		p.interrupt()
	}
	request := p.dmaRunning() && !p.resting && work > 0 // The thresholds are for interrupts alone (Table 14).
	if request == p.requesting {
		return
	}
	p.requesting = request
	p.bus.RequestDMA(request)
	p.serviceState.Set(p.env.Now(), part.Flag(request))
}

func (p *port) dmaWrite(size int, word uint16, last bool) {
	if size > 1 {
		p.warn("dma-width", "cnfgB", "the port moves bytes but is on a channel that moves words, so every second byte is lost")
	}
	if p.ecr.Has(dmaEn) {
		p.push(part.Slot(byte(word)))
		p.dmaDone(last)
	}
}

func (p *port) dmaRead(_ int, last bool) uint16 {
	if !p.ecr.Has(dmaEn) {
		return 0xFFFF
	}
	defer p.dmaDone(last)
	return 0xFF00 | uint16(p.pop())
}

func (p *port) dmaDone(last bool) {
	if p.burst++; p.burst == longestBurst {
		p.resting = true
	}
	if last && p.armed() {
		p.ecr.Put(serviceIntr, true)
		p.interrupt()
	}
	p.update()
}

// dmaReleased ends a burst. A dip in dRq does not, since the DMA controller may have missed it.
func (p *port) dmaReleased() {
	if !p.requesting {
		p.burst = 0
	}
	if p.resting && !p.rest.Pending() {
		p.rest.After(burstGap)
	}
}
