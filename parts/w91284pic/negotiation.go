package w91284pic

import (
	"github.com/strobe/strobe/bus/ieee1284"
)

// This file is negotiation (3.5) and termination.

// accepts compares the request with NEMR (3.5).
func (c *chip) accepts() bool {
	allowed := c.reg(nemr)
	switch c.request {
	case ieee1284.RequestNibble:
		return true
	case ieee1284.RequestByte:
		return allowed.Has(allowByte)
	case ieee1284.RequestECP:
		return allowed.Has(allowECP)
	case ieee1284.RequestEPP:
		return allowed.Has(allowEPP)
	case ieee1284.RequestID:
		return allowed.Has(allowID)
	case ieee1284.RequestBECP:
		if allowed.Has(allowBECP) && c.errata {
			c.warn("erratum-2", "10.0", "bounded ECP (18) is refused although NEMR allows it; use ECP, and mark the block with ReverseRequest")
		}
		return allowed.Has(allowBECP) && !c.errata
	default:
		return false
	}
}

func (c *chip) wantsECP() bool {
	return c.request == ieee1284.RequestECP || c.request == ieee1284.RequestBECP
}

func (c *chip) negotiation() {
	switch {
	case c.state == event3 && c.high(nStrobe|nAutoFd):
		c.accepted = c.accepts()
		c.showAvailable(c.accepted && c.hasData())
		if c.wantsECP() || c.request == ieee1284.RequestEPP {
			c.put(pError, false)
		}
		c.hold(event5)
	case c.state == event5 && !c.accepted:
		c.put(nAck, true)
		c.state = refused
	case c.state == event5:
		c.put(nAck, true)
		c.enterMode()
	}
}

// showAvailable drives the status lines as events 5 and 13 have them.
func (c *chip) showAvailable(available bool) {
	c.put(xflag, c.request.Xflag(c.accepted))
	c.put(busy, !c.canReceive())
	c.put(nFault|pError, !available)
}

func (c *chip) enterMode() {
	switch {
	case c.wantsECP():
		c.state = event6
	case c.request == ieee1284.RequestEPP:
		c.ownSelect = false
		c.settle(eppIdle)
	default:
		c.highNibble = false
		c.awaitHost()
	}
	c.changeMode(c.state == hostBusy, false)
	if c.request == ieee1284.RequestID {
		c.promptIDUntil = c.env.Now() + promptID
		c.raise(isr2, deviceID)
	}
}

// checkLeaving looks for the edges that end a mode or a direction, which cannot wait for a pause.
func (c *chip) checkLeaving() {
	switch {
	case c.inCompatibility():
	case c.inEPP():
		if c.low(nInit) { // Event 68.
			c.leave(false)
		}
	case c.low(nInit | nSelectIn):
		c.leave(true)
	case c.state.phase() == phaseTermination:
	case c.low(nSelectIn):
		switch c.state {
		case event18: // A collision, which is sorted out when the pulse is over.
		case refused, hostBusy, reverseIdle, event19, event6, event32, event37:
			c.settle(event22)
		default:
			c.leave(true)
		}
	case c.state.phase() == phaseECPReverse && c.high(nInit): // Event 47.
		c.driving = false
		c.put(nAck, true)
		c.put(busy, !c.canReceive())
		c.changeMode(false, false)
		c.hold(event48)
	}
}

func (c *chip) leave(immediate bool) {
	c.changeMode(false, immediate)
	c.stop()
}

func (c *chip) termination() {
	switch {
	case c.state == event22:
		c.put(busy|nFault, true)
		c.hold(event23)
	case c.state == event23:
		c.put(nAck, false)
		c.put(xflag, !c.request.Xflag(c.accepted))
		c.state = event24
	case c.state == event24 && c.low(nAutoFd):
		c.out = busy | c.printerStatus()
		c.hold(event26)
	case c.state == event26:
		c.put(nAck, true)
		c.state = event27
	case c.state == event27 && c.high(nAutoFd):
		c.leave(false)
	}
}
