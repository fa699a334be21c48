package wd9914

import "github.com/strobe/strobe/bus/gpib"

// This file is the functions that make the chip a device: talker, listener, service request, remote/local and
// parallel poll.

// heldByIFC reports whether IFC holds the talker and listener idle: another device's, or by sic the chip's own.
func (c *chip) heldByIFC() bool { return c.ifcIn || c.has(sic) }

func (c *chip) stepTalker() {
	if c.heldByIFC() {
		c.turn(talkerPrimary, false)
		c.turn(pollMode, false)
	}
	switch {
	case c.heldByIFC() || c.reg(address).Has(dat):
		c.enter(tids)
	case c.in(tids):
	case c.attention():
		c.enter(tads)
	case c.in(tads) && !c.in(sids): // A controller's source passes through SIDS, so that BO comes again.
		c.idleSource()
	case c.in(tads) && c.on(pollMode):
		c.enter(spas)
		c.statusByte = c.reg(serialPoll).Value &^ rsv1.Mask
	case c.in(tads):
		c.enter(tacs)
	}
}

func (c *chip) stepListener() {
	if c.heldByIFC() {
		c.turn(listenerPrimary, false)
	}
	switch {
	case c.heldByIFC() || c.reg(address).Has(dal):
		c.enter(lids)
	case c.in(lids):
	case c.attention():
		c.enter(lads)
	default:
		c.enter(lacs)
	}
}

// addressTalker is ton, or a complete talk address. The chip never talks and listens at once.
func (c *chip) addressTalker(on bool) {
	if !on {
		c.enter(tids)
	} else if c.in(tids) && !c.reg(address).Has(dat) {
		c.enter(tads)
		c.enter(lids)
	}
}

// addressListener is lon, or a complete listen address (LAF).
func (c *chip) addressListener(on bool) {
	if !on || c.reg(address).Has(dal) {
		c.enter(lids)
		return
	}
	if c.in(lids) {
		c.enter(lads)
	}
	c.enter(tids)
	switch {
	case c.in(lwls):
		c.enterRemote(rwls)
	case c.in(locs) && c.renIn && !c.has(rtl):
		c.enterRemote(rems)
	}
}

func (c *chip) affirmative() bool { return c.in(aprs1) || c.in(aprs2) }

// stepService is the service request. APRS2 remembers that the request was withdrawn during a poll, so that one
// made again in the same poll counts as new.
func (c *chip) stepService() {
	rsv, polled := c.reg(serialPoll).Has(rsv1) || c.has(rsv2), c.in(spas)
	switch {
	case c.in(nprs) && rsv && !polled:
		c.enter(srqs)
	case c.in(srqs) && polled:
		c.enter(aprs1)
	case c.in(aprs1) && !rsv:
		c.enter(aprs2)
	case c.in(srqs) && !rsv, c.in(aprs2) && !polled:
		c.enter(nprs)
	}
}

func (c *chip) isRemote() bool { return c.in(rems) || c.in(rwls) }

func (c *chip) enterRemote(s state) {
	was := c.isRemote()
	c.enter(s)
	if was != c.isRemote() {
		c.raiseStatus0(intRLC)
	}
}

func (c *chip) stepRemote() {
	if !c.renIn || c.in(rems) && c.has(rtl) {
		c.enterRemote(locs)
	}
}

// lockOut obeys LLO, local lockout.
func (c *chip) lockOut() {
	if c.isRemote() {
		c.enter(rwls)
	} else if c.renIn {
		c.enter(lwls)
	}
}

// goLocal obeys GTL, go to local.
func (c *chip) goLocal() {
	if c.in(rems) {
		c.enterRemote(locs)
	} else if c.in(rwls) {
		c.enterRemote(lwls)
	}
}

func (c *chip) stepParallelPoll() {
	if !c.on(parallel) {
		c.pollReply = c.reg(parallelPoll).Value
	}
	c.turn(parallel, !c.inCharge() && c.asserted(gpib.ATN|gpib.EOI))
}
