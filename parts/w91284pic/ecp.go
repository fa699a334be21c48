package w91284pic

import (
	"github.com/strobe/strobe/parts/internal/annexb"
	"github.com/strobe/strobe/parts/part"
)

// This file is ECP, which has no RLE here, and channel addresses only from the host (3.2).

// latchECP is event 37.
func (c *chip) latchECP(levels uint64) {
	const isChannel = 0x80 // In a command byte. The others are run-length counts.
	c.state = annexb.Event37
	switch b := dataOf(levels); {
	case levels&nAutoFd != 0:
		c.receive(b)
	case b&isChannel != 0:
		c.receiveAddress(b)
	default:
		c.raise(isr1, dataReceive)
		c.raise(isr1, rleError)
		c.flow.Note(part.In, part.SlotOf(b, true))
		c.flow.Note(part.Dropped, part.SlotOf(b, true))
	}
}

func (c *chip) ecpForward() {
	c.put(nFault, !c.hasData())
	switch {
	case c.state == annexb.Event6:
		if c.low(nAutoFd) {
			c.enterECPForward()
		}
	case c.state == annexb.Event48:
		c.enterECPForward()
	case c.state == annexb.Event73:
		if c.high(nInit | nStrobe) {
			c.enterECPForward()
		}
	case c.low(nInit) && (c.low(nStrobe) || c.state == annexb.Event36): // Event 72. The byte was never latched.
		c.put(pError|busy, false)
		c.state = annexb.Event73
	case c.low(nInit):
		c.put(pError, false)
		c.changeMode(true, false)
		c.holdForClock(annexb.Event45)
	case c.state == annexb.Event32 && c.low(nStrobe) && c.canReceive():
		c.put(busy, true)
		c.state = annexb.Event36
	case c.state == annexb.Event37 && c.canReceive():
		c.put(busy, false)
		c.holdForClock(annexb.Event32)
	case c.state == annexb.Event37:
		c.put(busy, true)
	}
}

// enterECPForward is event 31, 49 or 75. Busy then means what it does after any byte. With no room Busy rises at once,
// since a host that saw it low would strobe, and take its rise for event 36.
func (c *chip) enterECPForward() {
	c.put(pError, true)
	if !c.canReceive() {
		c.put(busy, true)
	}
	c.holdForClock(annexb.Event37)
}

func (c *chip) ecpReverse() {
	switch {
	case c.state == annexb.Event45 && c.low(nAutoFd) && len(c.tx) > 0:
		c.offerNext()
		c.driving = true
		c.put(busy, true)
		c.holdForClock(annexb.Event42)
	case c.state == annexb.Event42:
		c.put(nAck, false)
		c.state = annexb.Event43
	case c.state == annexb.Event43 && c.high(nAutoFd):
		c.byteSent()
		c.put(nAck, true)
		c.state = annexb.Event45
	}
	c.put(nFault, !c.hasData())
}
