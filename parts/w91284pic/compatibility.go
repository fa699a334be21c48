package w91284pic

import (
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/internal/annexb"
	"github.com/strobe/strobe/parts/kit/peripheral"
	"github.com/strobe/strobe/parts/part"
)

// This file is compatibility mode (3.10, 3.12).

// pausesHost reports whether a value of SSCR holds Busy high (3.10).
func pausesHost(value uint16) bool { return value&(error2.Mask|error1.Mask|pauseBusy.Mask) != 0 }

func (c *chip) paused() bool { return pausesHost(c.reg(sscr).Value) }

// printerStatus is PError, Select and nFault in compatibility mode.
func (c *chip) printerStatus() uint64 {
	s := c.reg(sscr)
	return xflag | engine.WiresIf(pError, s.Has(error1)) | engine.WiresIf(nFault, !s.Has(error1) && !s.Has(error2))
}

// strobed latches a byte as nStrobe falls in compatibility mode.
func (c *chip) strobed() {
	switch b := dataOf(c.in); {
	case !c.reg(pccr).Has(autoCentronics) || c.low(nInit):
	case c.canReceive():
		c.receive(b)
		c.pause.Cancel()
		if c.state == annexb.CompatIdle {
			c.state = annexb.CompatStrobed
		} else {
			c.state = annexb.CompatBusy
		}
	default:
		peripheral.Overrun(c.env.Scope, c.flow, part.Slot(b))
	}
}

// compatibility is the Centronics handshake, with nAck where TCPR puts it (3.12).
func (c *chip) compatibility() {
	position := ackPos.Get(c.reg(tcpr).Value)
	isEvent1 := c.high(nSelectIn|nInit) && c.low(nAutoFd)
	switch {
	case isEvent1 && (c.state == annexb.CompatIdle || c.state == annexb.CompatTaken):
		c.ackPulse.Cancel()
		c.state, c.out = annexb.Event2, c.status()&busy|pError|xflag|nFault
	case c.state == annexb.CompatStrobed:
		c.state = annexb.CompatBusy
	case c.state == annexb.CompatBusy && c.high(nStrobe):
		c.holdForClock(annexb.CompatTaken)
	case c.state == annexb.CompatTaken && c.canReceive() && !c.paused():
		if position != ackNone {
			c.ackPulse.After(c.scaled500ns())
		}
		c.state = annexb.CompatIdle
		if position == ackBefore || position == ackDuring {
			c.holdFor500ns(annexb.CompatAcking)
		}
	case c.state == annexb.CompatAcking && position == ackBefore:
		c.holdFor500ns(annexb.CompatAcked)
	case c.state == annexb.CompatAcking || c.state == annexb.CompatAcked:
		c.state = annexb.CompatIdle
	}
}
