package w91284pic

import "github.com/strobe/strobe/parts/internal/annexb"

// This file is EPP, with the chip's own uses of nFault and PError (4.3).

// eppEdge ends a cycle as its strobe rises. was has the data as it stood ahead of that.
func (c *chip) eppEdge(was uint64) {
	if c.state == annexb.EPPIdle || c.state == annexb.Event59 || c.low(c.strobe) {
		return
	}
	answered, address := c.state == annexb.Event58, c.strobe == annexb.NAStrb
	c.pause.Cancel()
	c.state, c.driving = annexb.Event59, false
	switch {
	case !answered && c.writing:
		c.raise(isr2, eppWriteTimeout)
		c.warn("epp-timeout", "4.3.3", "the host gave up its write of %02X, which is lost; the receive FIFO must not stay full for over 8 µs", dataOf(was))
	case !answered:
		c.raise(isr2, eppReadTimeout)
		c.warn("epp-timeout", "4.3.3", "the host gave up a read; it must wait for nFault, or the transmit FIFO must not stay empty for over 8 µs")
	case c.writing && address:
		c.receiveAddress(dataOf(was))
	case c.writing:
		c.receive(dataOf(was))
	case address:
		c.reg(pcsr).Put(addrOut, false)
	default:
		c.byteSent()
	}
}

func (c *chip) epp() {
	switch {
	case c.state == annexb.EPPIdle && annexb.EPPStrobe(c.levels()) != 0:
		c.strobe = annexb.EPPStrobe(c.levels())
		c.state, c.writing, c.ownSelect = annexb.EPPStrobed, c.low(annexb.NWrite), true
		c.put(annexb.Intr, false) // Event 57.
		c.reg(pcsr).Put(reverse, !c.writing)
	case c.state == annexb.EPPIdle:
		c.put(annexb.NWait, false)
	case c.state == annexb.EPPStrobed:
		c.answerStrobe()
	case c.state == annexb.Event65:
		c.put(annexb.NWait, true)
		c.state = annexb.Event58
	case c.state == annexb.Event59:
		c.put(annexb.NWait, false)
		c.holdForClock(annexb.EPPIdle)
	}
	c.put(nFault, !c.hasData())
	c.put(pError, c.txFull())
	if c.ownSelect {
		c.put(xflag, c.reg(sscr).Has(selectOut))
	}
}

// answerStrobe holds a data cycle off until its FIFO allows it. An address cycle always goes through.
func (c *chip) answerStrobe() {
	address := c.strobe == annexb.NAStrb
	switch {
	case c.writing && (address || c.canReceive()):
	case !c.writing && address:
		c.offer, c.driving = c.addressOut, true
	case !c.writing && len(c.tx) > 0:
		c.offerNext()
		c.driving = true
	default:
		return
	}
	c.holdForClock(annexb.Event65)
}
