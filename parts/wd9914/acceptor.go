package wd9914

import "github.com/strobe/strobe/bus/gpib"

// Clocks from DAV to each thing that ACDS1 does.
const (
	latchClocks   = 2 // td6, td7, td10.
	dataClocks    = 3 // td8.
	unknownClocks = 5 // td10, for UNC.
	commandClocks = 7 // td11.
)

// accepts reports whether the acceptor has work. A controller does not hear its own commands.
func (c *chip) accepts() bool {
	if c.attention() {
		return !c.inCharge()
	}
	return c.on(listener) || c.shadows()
}

// shadows reports whether the controller takes part in the handshake without being a listener (Shadow Handshake).
func (c *chip) shadows() bool { return c.has(shdw) && c.inCharge() && !c.on(talker) }

// ready reports whether the acceptor may take a byte. No RFD holdoff stops a command.
func (c *chip) ready() bool { return c.attention() || !c.on(anhs) && !c.on(aehs) }

// stepAcceptor is the acceptor handshake.
func (c *chip) stepAcceptor() {
	if !c.accepts() {
		c.leaveByte(aids)
		return
	}
	dav := c.asserted(gpib.DAV)
	switch c.state(acceptor) {
	case aids:
		c.enter(anrs)
	case anrs:
		switch {
		case c.pins.asserted&notReady != notReady: // NDAC must be seen before NRFD goes.
		case dav:
			c.enter(awns)
		case c.ready() && !c.in(cwas) && !c.in(cshs):
			c.enter(acrs)
		}
	case acrs:
		if !c.ready() {
			c.enter(anrs)
		} else if dav {
			c.enter(acds1)
			c.isCommand, c.elapsed = c.attention(), 0
			c.acceptAt(latchClocks)
		}
	case acds1, acds2:
		if !dav || c.isCommand != c.attention() {
			c.leaveByte(anrs)
		} else if c.in(acds2) && (!c.isCommand || !c.on(adhs)) {
			c.leaveByte(awns)
		}
	case awns:
		if !dav {
			c.enter(anrs)
		}
	}
}

func (c *chip) leaveByte(to state) {
	c.accepting.Cancel()
	c.triggering = false
	c.enter(to)
}

func (c *chip) acceptAt(clocks int) {
	c.accepting.After(c.clock.Cycles(clocks - c.elapsed))
	c.elapsed = clocks
}

// accept is the timed part of ACDS1.
func (c *chip) accept() {
	switch {
	case c.elapsed == latchClocks && !c.isCommand:
		c.takeData()
	case c.elapsed == latchClocks:
		c.decode(uint8(c.reg(cmdPassThru).Value) & 0x7F)
		if c.unrecognised {
			c.acceptAt(unknownClocks)
		} else {
			c.acceptAt(commandClocks)
		}
	case c.elapsed == unknownClocks:
		c.raiseWithHoldoff(intUNC)
		c.passNext = false
		c.acceptAt(commandClocks)
	default:
		c.enter(acds2)
	}
	c.step()
}

// takeData latches a data byte. A shadow handshake keeps only its END, and must accept within three clocks.
func (c *chip) takeData() {
	if c.asserted(gpib.EOI) {
		c.raiseStatus0(intEND)
		if c.has(hdfe) || c.has(shdw) {
			c.turn(aehs, true)
		}
	}
	if c.has(shdw) {
		c.enter(acds2)
		return
	}
	c.reg(dataIn).Set(c.reg(cmdPassThru).Value)
	c.incoming.fill(c.reg(dataIn).Value)
	c.raiseStatus0(intBI)
	c.accrq, c.reading = true, false
	c.turn(anhs, true)
	c.acceptAt(dataClocks)
}
