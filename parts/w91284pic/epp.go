package w91284pic

// This file is EPP, with the chip's own uses of nFault and PError (4.3).
const nWrite, nDStrb, nAStrb, nWait, intr = nStrobe, nAutoFd, nSelectIn, busy, nAck

// eppEdge ends a cycle as its strobe rises. was has the data as it stood ahead of that.
func (c *chip) eppEdge(was uint64) {
	if c.state == eppIdle || c.state == event59 || c.low(c.strobe) {
		return
	}
	answered, address := c.state == event58, c.strobe == nAStrb
	c.pause.Cancel()
	c.state, c.driving = event59, false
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
		c.sent()
	}
}

func (c *chip) epp() {
	switch {
	case c.state == eppIdle && !c.high(nAStrb|nDStrb):
		c.strobe = nDStrb
		if c.low(nAStrb) {
			c.strobe = nAStrb
		}
		c.state, c.writing, c.ownSelect = eppStrobed, c.low(nWrite), true
		c.put(intr, false) // Event 57.
		c.reg(pcsr).Put(reverse, !c.writing)
	case c.state == eppIdle:
		c.put(nWait, false)
	case c.state == eppStrobed:
		c.answerStrobe()
	case c.state == event65:
		c.put(nWait, true)
		c.state = event58
	case c.state == event59:
		c.put(nWait, false)
		c.settle(eppIdle)
	}
	c.put(nFault, !c.hasData())
	c.put(pError, c.txFull())
	if c.ownSelect {
		c.put(xflag, c.reg(sscr).Has(selectOut))
	}
}

// answerStrobe holds a data cycle off until its FIFO allows it. An address cycle always goes through.
func (c *chip) answerStrobe() {
	address := c.strobe == nAStrb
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
	c.settle(event65)
}
