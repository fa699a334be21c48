package w91284pic

import (
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/parts/internal/annexb"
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
	case c.state == annexb.Event3 && c.high(nStrobe|nAutoFd):
		c.accepted = c.accepts()
		c.showAvailable(c.accepted && c.hasData())
		if c.wantsECP() || c.request == ieee1284.RequestEPP {
			c.put(pError, false)
		}
		c.holdFor500ns(annexb.Event5)
	case c.state == annexb.Event5 && !c.accepted:
		c.put(nAck, true)
		c.state = annexb.Refused
	case c.state == annexb.Event5:
		c.put(nAck, true)
		c.enterMode()
	}
}

// showAvailable drives the status lines as events 5 and 13 have them.
func (c *chip) showAvailable(available bool) {
	c.putFourLines(annexb.Status(c.request.Xflag(c.accepted), !c.canReceive(), available))
}

func (c *chip) enterMode() {
	switch {
	case c.wantsECP():
		c.state = annexb.Event6
	case c.request == ieee1284.RequestEPP:
		c.ownSelect = false
		c.holdForClock(annexb.EPPIdle)
	default:
		c.highNibble = false
		c.awaitHost()
	}
	c.changeMode(c.state == hostBusy, false)
	if c.request == ieee1284.RequestID {
		c.announceIDUntil = c.env.Now() + idAnnounceWindow
		c.raise(isr2, deviceID)
	}
}

// checkLeaving looks for the edges that end a mode or a direction, which cannot wait for a pause.
func (c *chip) checkLeaving() {
	switch c.state.Exit(c.levels()) {
	case annexb.Abort:
		c.leaveMode(true)
	case annexb.EndEPP:
		c.leaveMode(false)
	case annexb.Terminate:
		c.holdForClock(annexb.Event22)
	case annexb.TurnForward:
		c.driving = false
		c.put(nAck, true)
		c.put(busy, !c.canReceive())
		c.changeMode(false, false)
		c.holdFor500ns(annexb.Event48)
	}
}

func (c *chip) leaveMode(immediate bool) {
	c.changeMode(false, immediate)
	c.resetMachine()
}

func (c *chip) termination() {
	switch {
	case c.state == annexb.Event22:
		c.put(busy|nFault, true)
		c.holdFor500ns(annexb.Event23)
	case c.state == annexb.Event23:
		c.put(nAck, false)
		c.put(xflag, !c.request.Xflag(c.accepted))
		c.state = annexb.Event24
	case c.state == annexb.Event24 && c.low(nAutoFd):
		c.out = busy | c.printerStatus()
		c.holdFor500ns(annexb.Event26)
	case c.state == annexb.Event26:
		c.put(nAck, true)
		c.state = annexb.Event27
	case c.state == annexb.Event27 && c.high(nAutoFd):
		c.leaveMode(false)
	}
}
