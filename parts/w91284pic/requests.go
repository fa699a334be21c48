package w91284pic

import (
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/part"
)

// maskedColumn is the events of ISR1 that IER1 has kept out of it since firmware last read an interrupt status register.
const maskedColumn = "interrupts.masked"

// requests is what the chip asks of its processor: interrupts (3.6, 3.15), DMA (4.2) and the Mode_Change pins.
type requests struct {
	wiring       string        // The int_wiring setting.
	acknowledged bool          // A DMA cycle has been answered, and nDMA_ACK is still low.
	recovery     *engine.Timer // T_REC.
	changePulse  *engine.Timer // T_MC.

	// These wait until forward DMA has emptied the FIFO, so that firmware knows which bytes came before them.
	addressDue, changeDue, immediate bool

	masked      uint16 // See [maskedColumn].
	shownMasked *engine.Column

	intPin, dmaDirPin, changePin, immediatePin *engine.Column
	changeWire, immediateWire                  part.SidePin
}

func (c *chip) initRequests() {
	e := c.env
	c.wiring = e.Settings.Text("int_wiring")
	c.recovery, c.changePulse = e.Timer(c.showRequests), e.Timer(c.endChangePulse)
	c.shownMasked = e.Column(maskedColumn)
	c.intPin, c.dmaDirPin = e.Column(intColumn), e.Column(dmaDirColumn)
	c.changePin, c.immediatePin = e.Column(modeChangeColumn), e.Column(imdTermColumn)
	c.changeWire, c.immediateWire = e.SidePin("Mode_Change"), e.SidePin("IMD_Term")
}

func (c *chip) resetRequests() {
	c.acknowledged, c.addressDue, c.changeDue, c.immediate = false, false, false, false
	c.noteMasked(0)
	c.endChangePulse()
}

func (c *chip) noteMasked(events uint16) {
	if events != c.masked {
		c.masked = events
		c.shownMasked.Set(c.env.Now(), uint64(events))
	}
}

// raise notes an event in ISR1 or ISR2, if the enable register that follows it allows.
func (c *chip) raise(isr *part.Register, source *part.Field) {
	if c.cells[isr.Offset+1].Has(source) {
		c.reg(isr).Put(source, true)
	} else if isr == isr1 {
		c.noteMasked(c.masked | source.Mask)
	}
}

// changeMode tells the processor of a negotiation, a turn of the bus or a termination.
func (c *chip) changeMode(toReverse, immediate bool) {
	if c.reg(pcsr).Has(reverse) && !toReverse && c.reg(pccr).Has(dmaEn) {
		c.raise(isr1, rev2Fwd)
	}
	c.reg(pcsr).Put(reverse, toReverse)
	c.raise(isr1, modeChange)
	c.changeDue, c.immediate = true, c.immediate || immediate
}

func (c *chip) endChangePulse() {
	c.changePin.Set(c.env.Now(), 0)
	c.immediatePin.Set(c.env.Now(), 0)
	c.changeWire.Put(false)
	c.immediateWire.Put(false)
}

func (c *chip) showRequests() {
	now, control := c.env.Now(), c.reg(pccr)
	draining := control.Has(dmaEn) && !control.Has(dmaDir) && c.rx.Len() > 0
	filling := control.Has(dmaEn) && control.Has(dmaDir) && c.canQueue()
	c.bus.RequestDMA((draining || filling) && !c.acknowledged && !c.recovery.Pending())
	c.dmaDirPin.Set(now, part.Flag(control.Has(dmaDir)))

	if c.addressDue && (!draining || c.reg(pcsr).Has(reverse)) { // 3.2
		c.addressDue = false
		c.raise(isr1, addressRecv)
	}
	if c.changeDue && !draining { // Table 10, T_FMC.
		c.changePin.Set(now, 1)
		c.immediatePin.Set(now, part.Flag(c.immediate))
		c.changeWire.Put(true)
		c.immediateWire.Put(c.immediate)
		c.changeDue, c.immediate = false, false
		c.changePulse.After(c.scaled500ns())
	}
	c.showInterrupt()
}

// showInterrupt drives Int, and through the board's wiring the processor's line.
func (c *chip) showInterrupt() {
	control := c.reg(pccr)
	enabledEvents := c.reg(isr1).Value&c.reg(ier1).Value | c.reg(isr2).Value&c.reg(ier2).Value
	asserted := control.Has(globalIntEn) && enabledEvents != 0
	high := asserted == control.Has(irqLevel)
	c.intPin.Set(c.env.Now(), part.Flag(high))
	if c.wiring != "matched" {
		asserted = high == (c.wiring == "direct")
	}
	c.bus.Interrupt(asserted)
}

func (c *chip) dmaRead(_ int, last bool) uint16 {
	b := byte(0xFF)
	if c.reg(pccr).Has(dmaDir) {
		c.warn("dma-direction", "4.2", "DMA reads the chip while DMADir asks for writes")
	} else {
		b = c.takeReceived()
	}
	c.transferred(last)
	return 0xFF00 | uint16(b)
}

func (c *chip) dmaWrite(_ int, word uint16, last bool) {
	if c.reg(pccr).Has(dmaDir) {
		c.queueTransmit(byte(word))
	} else {
		c.warn("dma-direction", "4.2", "DMA writes the chip while DMADir asks for reads, and the byte is lost")
	}
	c.transferred(last)
}

// transferred drops DMA_REQ, which asks for one byte at a time (Tables 10 and 11).
func (c *chip) transferred(last bool) {
	c.acknowledged = true
	if last {
		c.raise(isr1, dmaTC)
	}
	c.propagate()
}

func (c *chip) dmaReleased() {
	if c.acknowledged {
		c.acknowledged = false
		c.recovery.Set(c.clock.EdgeAfter(c.env.Now(), 3))
	}
}
