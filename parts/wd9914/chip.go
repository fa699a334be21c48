package wd9914

import (
	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/part"
)

type chip struct {
	env   *part.Env
	clock engine.Clock

	machines
	hostSide
	busSide
	incoming, outgoing latch // Data In and Data Out.

	features      uint32        // The clear/set auxiliary commands that are set, a bit for each code.
	pulsed        uint32        // fget or rtl, if it is true only for this AXSS.
	strobe        *engine.Timer // Ends AXSS.
	resetting     *engine.Column
	shownFeatures *engine.Column

	settling      *engine.Timer // T1.
	pastFirstByte bool          // A data byte has gone since the source was last idle.
	sendingRQS    bool          // The byte in STRS is a status byte with RQS.

	accepting    *engine.Timer // The next thing to happen in ACDS1.
	elapsed      int           // Clocks from DAV to that moment.
	isCommand    bool          // The byte came with ATN.
	unrecognised bool          // The command is to raise UNC.
	triggering   bool          // The command is GET.
	secondary    bool          // The command is a secondary address that firmware has yet to accept or refuse.
	passNext     bool          // pts: the next secondary command raises UNC.
	lowAddress   bool          // ulpa: the low bit of the last address that the chip recognised.

	statusByte, pollReply uint16 // The second buffers of Serial Poll and Parallel Poll.

	pause   *engine.Timer // The length of CSHS, CSWS or CAWS.
	lastAux auxCommand    // The last auxiliary command, which is true for as long as AXSS lasts.
	standby bool          // gts waits for a command to finish.
}

func newChip(env *part.Env) part.Model {
	c := &chip{env: env, clock: engine.ClockOf(env.Settings["clock"].Int), machines: newMachines(env.Scope)}
	c.resetting, c.shownFeatures = env.Column(resetColumn), env.Column(featuresColumn)
	c.incoming.flow, c.outgoing.flow = env.Flow(), env.Outflow()
	c.connectHost()
	c.connectBus()
	c.strobe, c.accepting = env.Timer(c.endStrobe), env.Timer(c.accept)
	c.settling, c.pause = env.Timer(c.step), env.Timer(c.step)
	return c
}

// PowerOn is RESET*: it sets swrst, and clears the other features and both poll registers.
func (c *chip) PowerOn() {
	c.features, c.pulsed, c.lowAddress = 0, 0, false
	c.setFeature(swrst, true)
	c.turn(auxiliary, false)
	c.powerHost()
	c.powerBus()
	c.step()
}

// step follows any change of an input. The controller goes first because its ATN is an input of the others.
func (c *chip) step() {
	for c.moved = true; c.moved; {
		c.moved = false
		c.turn(interfaceClear, c.has(sic))
		c.turn(remoteEnable, c.has(sre))
		c.debounce()
		if c.has(swrst) {
			c.holdIdle()
			break
		}
		c.stepController()
		c.stepTalker()
		c.stepListener()
		c.stepRemote()
		c.stepService()
		c.stepParallelPoll()
		c.stepSource()
		c.stepAcceptor()
		c.watchConditions()
	}
	c.publish()
	c.resetting.Set(c.env.Now(), part.Flag(c.has(swrst)))
	c.schedulePins()
}

// holdIdle keeps every function idle under swrst, the software reset (Table 4).
func (c *chip) holdIdle() {
	for d := range diagramCount {
		if d != auxiliary && d != interfaceClear && d != remoteEnable {
			c.turn(d, false)
		}
	}
	c.settling.Cancel()
	c.accepting.Cancel()
	c.pause.Cancel()
	c.pastFirstByte, c.triggering, c.secondary, c.passNext, c.standby = false, false, false, false, false
	c.incoming.empty(part.Dropped)
	c.outgoing.empty(part.Dropped)
	c.clearInterrupts()
}

// attention is ATN at the chip's pin: its own while it is in charge, since CONT* then turns the buffer outward.
func (c *chip) attention() bool {
	if c.inCharge() {
		return c.sendsATN()
	}
	return c.asserted(gpib.ATN)
}
