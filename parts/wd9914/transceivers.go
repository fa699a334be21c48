package wd9914

import (
	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/part"
)

// How PE and SC can be wired, and the two buffers of the management lines.
const (
	auto, high, low  = "auto", "high", "low"
	sn75161, sn75162 = "SN75161", "SN75162"
)

var pinWirings = []string{auto, high, low}

const (
	// propagation is from a change of state to the bus. The tightest limit is td15's 125 ns, and two of them must
	// fit td13's 180.
	propagation = 80 * engine.Nanosecond
	// debounceClocks is how long IFC must be true, or REN false, to count. td19 allows 16 to 30.
	debounceClocks = 20

	notReady   = gpib.NRFD | gpib.NDAC
	management = gpib.All &^ gpib.DIO
)

// outputs is what the chip and its transceivers put out.
type outputs struct {
	asserted     uint64 // The lines pulled low.
	pushPull     bool   // The other data lines are driven high.
	tr, te, cont bool
}

// busSide is the pins and the transceivers.
type busSide struct {
	port      *engine.Tap
	levels    engine.Levels
	pe, sc    string // How these pins are wired.
	isSN75161 bool   // CONT* then turns IFC and REN round.

	pins      outputs
	delay     *engine.Timer
	pullingUp bool // The source has begun a byte since it was idle, so no other is still on the data lines.

	ifcIn, renIn       bool // IFCIN and RENIN.
	ifcTimer, renTimer *engine.Timer

	trPin, tePin, contPin, pePin *engine.Column
	trWire                       part.SidePin
}

func (c *chip) connectBus() {
	env := c.env
	c.port = env.Tap(env.Cables["port"])
	c.pe, c.sc = env.Settings.Text("pe"), env.Settings.Text("sc")
	c.isSN75161 = env.Settings.Text("transceiver") == sn75161
	c.trPin, c.tePin = env.Column(pinTR.Wire), env.Column(pinTE.Wire)
	c.contPin, c.pePin = env.Column(pinCONT.Wire), env.Column(peColumn)
	c.trWire = env.SidePin(pinTR.Name)
	c.delay = env.Timer(c.drive)
	c.ifcTimer = env.Timer(func() {
		c.ifcIn = true
		c.raiseStatus1(intIFC)
		c.step()
	})
	c.renTimer = env.Timer(func() {
		c.renIn = false
		c.step()
	})
}

func (c *chip) powerBus() {
	c.ifcIn, c.renIn = false, false
	c.port.PullUp(gpib.DIO | management)
	c.port.Listen(gpib.DIO|management, c.linesChanged)
	c.sense(c.port.Levels())
	c.put(outputs{})
}

// asserted reports whether all of these lines are low.
func (c *chip) asserted(lines uint64) bool { return c.levels.Low(lines) }

func (c *chip) sense(l engine.Levels) {
	c.levels = l
	c.reg(cmdPassThru).Set(uint16(^uint8(l.Field(gpib.DIO))))
}

func (c *chip) linesChanged(l engine.Levels, changed uint64) {
	c.sense(l)
	fell := changed & gpib.Asserted(l)
	otherAssertedATN := fell&gpib.ATN != 0 && !c.pins.cont
	if fell&gpib.IFC != 0 || otherAssertedATN {
		// A controller is taking the bus. ATN turns the EOI buffer round without the chip's help, so a held EOI does
		// not become a parallel poll.
		pins := c.pins
		pins.asserted &^= engine.WiresIf(gpib.EOI, !c.in(cpws) && c.asserted(gpib.ATN))
		pins.pushPull = false
		c.put(pins)
	}
	if changed&management != 0 {
		c.step()
	}
	if changed&(gpib.ATN|gpib.EOI) != 0 {
		c.publishPE()
	}
}

func (c *chip) publishPE() {
	c.pePin.Set(c.env.Now(), part.Flag(c.pe == high || c.pe == auto && !c.asserted(gpib.ATN|gpib.EOI)))
}

// sendsSystemLines and receivesSystemLines are the direction of the IFC and REN buffers.
func (c *chip) sendsSystemLines() bool {
	if c.isSN75161 {
		return c.inCharge()
	}
	return c.sc != low
}

func (c *chip) receivesSystemLines() bool {
	return !c.sendsSystemLines() || !c.isSN75161 && c.sc == auto
}

// receivesIFC is false for the chip's own IFC, which is still on the bus just after sic is cleared.
func (c *chip) receivesIFC() bool {
	ownIFC := c.has(sic) || c.pins.asserted&gpib.IFC != 0
	return c.receivesSystemLines() && c.asserted(gpib.IFC) && !ownIFC
}

func (c *chip) receivesREN() bool {
	ownREN := c.sendsSystemLines() && c.has(sre)
	return ownREN || c.receivesSystemLines() && c.asserted(gpib.REN)
}

// debounce makes IFCIN and RENIN. Only IFC's coming and REN's going are delayed.
func (c *chip) debounce() {
	if !c.receivesIFC() {
		c.ifcIn = false
		c.ifcTimer.Cancel()
	} else if !c.ifcIn && !c.ifcTimer.Pending() {
		c.ifcTimer.After(c.clock.Cycles(debounceClocks))
	}
	if c.receivesREN() {
		c.renIn = true
		c.renTimer.Cancel()
	} else if c.renIn && !c.renTimer.Pending() {
		c.renTimer.After(c.clock.Cycles(debounceClocks))
	}
}

// outputs is what Tables 7, 9, 11, 13, 16 and 18 give for the present states, as the transceivers pass it: TE sends
// DIO and DAV, and otherwise NRFD and NDAC; CONT* sends ATN, and otherwise SRQ.
func (c *chip) outputs() outputs {
	o := outputs{
		tr:   c.has(fget) || c.triggering,
		te:   c.in(cacs) || c.in(tacs) || c.in(spas) || c.on(parallel),
		cont: c.inCharge(),
	}
	var data uint16
	switch {
	case c.on(parallel):
		data = c.pollReply
	case c.in(spas):
		data = c.statusByte | rsv1.If(c.affirmative())
	case o.te:
		data = c.reg(dataOut).Value
	}
	pushesData := c.pe != low && c.pullingUp && !c.asserted(gpib.IFC)
	pushesPollReply := c.pe == high && c.on(parallel)
	o.pushPull = pushesData || pushesPollReply
	endArmed := c.in(eras) || c.in(enas)
	sendsEnd := c.in(tacs) && endArmed && !c.asserted(gpib.IFC|gpib.ATN) // IFC alone acts only once it is debounced.
	acceptorLines := engine.WiresIf(gpib.NRFD, !c.in(acrs)) | engine.WiresIf(gpib.NDAC, !c.in(awns))
	systemLines := engine.WiresIf(gpib.IFC, c.has(sic)) | engine.WiresIf(gpib.REN, c.has(sre))
	o.asserted = engine.Spread(gpib.DIO, uint64(data)) |
		engine.WiresIf(gpib.DAV, c.in(strs)) |
		engine.WiresIf(gpib.EOI, c.in(cpws) || sendsEnd) |
		engine.WiresIf(acceptorLines, !o.te && c.on(acceptor)) |
		engine.WiresIf(gpib.ATN, c.sendsATN()) |
		engine.WiresIf(gpib.SRQ, c.in(srqs) && !o.cont) |
		engine.WiresIf(systemLines, c.sendsSystemLines())
	return o
}

func (c *chip) schedulePins() {
	if !c.delay.Pending() && c.outputs() != c.pins {
		c.delay.After(propagation)
	}
}

// drive brings the pins up to date with the states.
func (c *chip) drive() {
	o := c.outputs()
	if o.pushPull && c.on(parallel) {
		c.warn("push-pull-poll", "Parallel Poll Function",
			"PE is high in a parallel poll, so the chip drives all eight data lines; a poll needs open collectors")
	}
	c.put(o)
	if c.in(anrs) {
		c.step()
	}
}

func (c *chip) put(o outputs) {
	c.pins = o
	c.port.DriveOpen(gpib.DIO|management, ^o.asserted)
	if o.pushPull {
		c.port.Drive(gpib.DIO, ^o.asserted)
	}
	now := c.env.Now()
	c.trPin.Set(now, part.Flag(o.tr))
	c.trWire.Put(o.tr)
	c.tePin.Set(now, part.Flag(o.te))
	c.contPin.Set(now, part.Flag(o.cont))
	c.publishPE()
}
