package w91284pic

import (
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/internal/annexb"
	"github.com/strobe/strobe/parts/kit/peripheral"
)

// machine is the IEEE 1284 state machine (2.1). Bytes are latched on the host's edges; everything else happens on the
// clock, once the lines have been synchronised (6.0).
type machine struct {
	sync      *engine.Timer // The clock edge at which the machine next looks at its inputs.
	pause     *engine.Timer // The end of a state that passes with time alone.
	ackPulse  *engine.Timer
	published *engine.Column

	state annexb.State
	out   uint64 // The status lines, as the handshake has them.

	request  ieee1284.Request
	accepted bool
	offer    byte // The byte on its way to the host.
	fromFIFO bool // That byte is the transmit FIFO's oldest.
	driving  bool // That byte is on the data lines.

	highNibble          bool        // The nibble being sent is the high one.
	noAnnouncementUntil engine.Time // See [noDataHold].
	announceIDUntil     engine.Time // See [idAnnounceWindow].

	strobe    uint64 // The wire that strobes the present EPP cycle.
	writing   bool
	ownSelect bool // SSCR has taken Select over from the negotiation's Xflag.
}

func (c *chip) initMachine() {
	c.sync, c.pause, c.ackPulse = c.env.Timer(c.step), c.env.Timer(c.step), c.env.Timer(c.driveConnectors)
	c.published = c.env.Machine(peripheral.StateColumn, states)
}

func (c *chip) levels() engine.Levels { return engine.Levels{Ones: c.in} }

func (c *chip) high(wires uint64) bool { return c.in&wires == wires }

func (c *chip) low(wires uint64) bool { return c.in&wires == 0 }

func (c *chip) put(wires uint64, high bool) { c.out = c.out&^wires | engine.WiresIf(wires, high) }

func (c *chip) putFourLines(levels uint64) { c.out = c.out&^annexb.FourLines | levels }

func (c *chip) running() bool { return c.selected && c.reg(pccr).Has(interfaceEn) }

func (c *chip) inEPP() bool { return c.phase() == annexb.PhaseEPP }

func (c *chip) inCompatibility() bool { return c.phase() == annexb.PhaseCompatibility }

// wake has the machine look at its inputs on the nth clock edge from now, unless it will sooner.
func (c *chip) wake(n int) {
	at := c.clock.EdgeAfter(c.env.Now(), n)
	if c.running() && (!c.sync.Pending() || n == 1) {
		c.sync.Set(at)
	}
}

// holdFor500ns enters a state that lasts for 500 ns, as TCPR counts them.
func (c *chip) holdFor500ns(s annexb.State) {
	c.state = s
	c.pause.After(c.scaled500ns())
}

// holdForClock enters a state that lasts for a clock.
func (c *chip) holdForClock(s annexb.State) {
	c.state = s
	c.pause.After(c.clock.Cycles(1))
}

// resetMachine returns to compatibility mode at once.
func (c *chip) resetMachine() {
	c.pause.Cancel()
	c.ackPulse.Cancel()
	c.state, c.out, c.driving = annexb.CompatIdle, nAck, false
	c.reg(pcsr).Put(reverse, false)
	c.wake(2)
}

// controlChanged handles a change of the control lines. was has the data as it stood ahead of the change.
func (c *chip) controlChanged(was, changed uint64) {
	if !c.running() {
		return
	}
	switch {
	case c.inCompatibility() && changed&nStrobe != 0 && c.low(nStrobe):
		c.strobed()
	case c.state == annexb.Event2 && c.low(nStrobe):
		c.request, c.state = ieee1284.Request(dataOf(c.in)), annexb.Event3
	case c.state == annexb.Event36 && c.high(nStrobe|nInit):
		c.latchECP(was)
	case c.inEPP():
		c.eppEdge(was)
		c.wake(1) // T_ES leaves no time for a second clock.
	}
	c.wake(2)
}

func (c *chip) step() {
	if !c.running() {
		return
	}
	c.checkLeaving()
	for !c.pause.Pending() {
		before := c.state
		switch c.phase() {
		case annexb.PhaseCompatibility:
			c.compatibility()
		case annexb.PhaseNegotiation:
			c.negotiation()
		case annexb.PhaseBetweenBytes:
			c.betweenBytes()
		case annexb.PhaseNibbleOrByte:
			c.nibbleOrByte()
		case annexb.PhaseECPForward:
			c.ecpForward()
		case annexb.PhaseECPReverse:
			c.ecpReverse()
		case annexb.PhaseEPP:
			c.epp()
		case annexb.PhaseTermination:
			c.termination()
		}
		if c.state == before {
			break
		}
	}
	c.publish()
}

// status is the chip's own levels for the status lines.
func (c *chip) status() uint64 {
	s := c.reg(sscr)
	manualLevels := engine.WiresIf(nAck, s.Has(ackOut)) | engine.WiresIf(busy, s.Has(busyOut))
	switch {
	case !c.running():
		return manualLevels | engine.WiresIf(pError, s.Has(peOut)) |
			engine.WiresIf(nFault, s.Has(faultOut)) | engine.WiresIf(xflag, s.Has(selectOut))
	case !c.inCompatibility():
		return c.out
	case !c.reg(pccr).Has(autoCentronics):
		return manualLevels | engine.WiresIf(busy, c.paused()) | c.printerStatus()
	}
	handlingByte := c.state != annexb.CompatIdle && c.state != annexb.CompatStrobed
	full := c.state == annexb.CompatIdle && !c.canReceive()
	holding := handlingByte || full || c.paused()
	return engine.WiresIf(nAck, !c.ackPulse.Pending()) | engine.WiresIf(busy, holding) | c.printerStatus()
}

func (c *chip) modeCode() int {
	switch {
	case !c.reg(pccr).Has(interfaceEn):
		return modeDisabled
	case !c.selected:
		return modeDeselected
	case c.inCompatibility():
		return modeCompatible
	case c.phase() == annexb.PhaseNegotiation:
		return modeNegotiating
	case c.phase() == annexb.PhaseTermination:
		return modeTerminating
	case c.inEPP():
		return modeEPP
	case c.phase() == annexb.PhaseECPReverse:
		return modeECPReverse
	case c.phase() == annexb.PhaseECPForward:
		return modeECPForward
	case c.request == ieee1284.RequestByte:
		return modeByte
	case c.request == ieee1284.RequestID:
		return modeDeviceID
	}
	return modeNibble
}

func (c *chip) showMode() {
	status := c.reg(pcsr)
	status.Set(status.Value&^(mode.Mask|active.Mask) | mode.Of(c.modeCode()) | active.If(c.running()))
	c.reg(cssr).Set(selectInIn.If(c.high(nSelectIn)) | autoFdIn.If(c.high(nAutoFd)) | initIn.If(c.high(nInit)) | strobeIn.If(c.high(nStrobe)))
	shown := c.state
	if !c.selected {
		shown = transparent
	} else if !c.running() {
		shown = disabled
	}
	c.published.Set(c.env.Now(), uint64(shown))
}
