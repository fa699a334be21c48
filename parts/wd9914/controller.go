package wd9914

import "github.com/strobe/strobe/bus/gpib"

// The lengths of the timed states. ATN comes 8 clocks after tca (td20) and BO 18 (td21); BO comes 8 after a parallel
// poll (td26).
const (
	cshsClocks = 8
	cswsClocks = 2
	cawsClocks = 8
)

func (c *chip) inCharge() bool { return !c.in(cids) && !c.in(cads) }

func (c *chip) sendsATN() bool { return c.in(cacs) || c.in(csws) || c.in(caws) || c.in(cpws) }

func (c *chip) pauseIn(s state, clocks int) {
	c.enter(s)
	c.pause.After(c.clock.Cycles(clocks))
}

// control carries out the controller's immediate commands. Each is lost if AXSS ends before a state has a use for it.
func (c *chip) control(code auxCommand) {
	switch {
	case code == rlc:
		c.enter(cids)
	case code == rqc && c.in(cids):
		c.enter(cads)
	case code == gts && c.in(cacs):
		c.standby = true
	case code == tcs && c.in(csbs):
		c.enter(cwas)
	case code == tca && (c.in(csbs) || c.in(cwas)):
		c.pauseIn(cshs, cshsClocks)
	}
}

func (c *chip) stepController() {
	c.standby = c.standby && c.in(cacs)
	if c.ifcIn {
		c.enter(cids)
		return
	}
	if c.on(auxiliary) && c.lastAux != rlc { // A state that is reached during AXSS still obeys the command.
		c.control(c.lastAux)
	}
	switch c.state(controller) {
	case cids:
		if c.has(sic) {
			c.enter(cads)
		}
	case cads:
		if !c.asserted(gpib.ATN) {
			c.takeOver()
		}
	case cacs:
		switch {
		case c.sending():
		case c.standby:
			c.enter(csbs)
		case c.has(rpp):
			c.enter(cpws)
		}
	case csbs, cwas:
		if c.has(sic) || c.in(cwas) && c.in(anrs) {
			c.pauseIn(cshs, cshsClocks)
		}
	case cpws:
		if !c.has(rpp) {
			c.pauseIn(caws, cawsClocks)
		}
	default:
		c.stepTimed()
	}
}

// takeOver enters CACS from CADS. A device that was polled or talking starts its source afresh.
func (c *chip) takeOver() {
	c.idleSource()
	c.enter(cacs)
}

// stepTimed moves on from CSHS, CSWS and CAWS.
func (c *chip) stepTimed() {
	switch {
	case c.in(caws) && c.has(rpp):
		c.enter(cpws)
	case c.pause.Pending():
	case c.in(cshs):
		c.pauseIn(csws, cswsClocks)
	case c.in(csws):
		c.pauseIn(caws, cawsClocks)
	default:
		c.enter(cacs)
	}
}
