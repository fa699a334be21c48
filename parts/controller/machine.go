package controller

import (
	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/kit/instrument"
	"github.com/strobe/strobe/parts/part"
)

// The times of IEEE 488.1, for open-collector drivers.
const (
	t6  = 2 * engine.Microsecond   // A parallel poll, before its answer is read.
	t7  = 500 * engine.Nanosecond  // For the talker to see ATN.
	t8  = 150 * engine.Microsecond // IFC asserted, or REN released.
	t9  = 1500 * engine.Nanosecond // For EOI to settle.
	t10 = 1500 * engine.Nanosecond // For DAV to settle.

	response = instrument.Response
	// minAcceptorTime is the least that an acceptor has for a byte on offer, so that a short timeout breaks no
	// handshake. The commands of a read get it too, since that timeout is for the reply.
	minAcceptorTime = engine.Millisecond
)

// MaxPartial is the most bytes that a read takes when each byte has its own timeout, so that no talker keeps
// the read going for ever.
const MaxPartial = 1 << 20

const acceptorWires = gpib.NRFD | gpib.NDAC

// phase is what the machine does next.
type phase uint8

const (
	idle phase = iota
	startingStep
	takingControl
	holdingATN
	generating
	delaying
	transferring
	readying
	ready
	accepting
	accepted
	holdingOff
	sampling
	ending
	notInCharge
)

var phases = []engine.State{
	idle:          {Name: "idle"},
	startingStep:  {Name: "next step"},
	takingControl: {Name: "taking control"},
	holdingATN:    {Name: "holding ATN"},
	generating:    {Name: "SGNS"},
	delaying:      {Name: "SDYS", Wait: instrument.AwaitReady},
	transferring:  {Name: "STRS", Wait: instrument.AwaitAccepted},
	readying:      {Name: "ANRS"},
	ready:         {Name: "ACRS", Wait: engine.Wait{For: "the talker to assert DAV", Port: "port", Wire: "DAV"}},
	accepting:     {Name: "ACDS"},
	accepted:      {Name: "AWNS", Wait: instrument.AwaitRelease},
	holdingOff:    {Name: "holding off"},
	sampling:      {Name: "sampling"},
	ending:        {Name: "settling"},
	notInCharge:   {Name: "CIDS", Wait: engine.Wait{For: "control to be passed back"}},
}

type controller struct {
	env             *part.Env
	tap             *engine.Tap
	ownAddress      byte
	lateEOI         bool // The eoi fault is on.
	timer, deadline *engine.Timer
	phaseColumn     *engine.Column
	flow            part.Flow
	screen          *instrument.Caption

	state
}

// state is what the controller loses in a power cut.
type state struct {
	phase       phase
	job         *job // Under way.
	scriptJob   *job // Waiting for the bus, ahead of consoleJobs.
	consoleJobs []*job
	asserted    uint64
	latched     uint64      // The wires as DAV last fell.
	expired     bool        // The job's timeout has run out.
	offeredAt   engine.Time // When DAV fell for the byte being sent.
	awaitingSRQ bool
	lastAddress gpib.Address // Where a console line with no address goes.
	handover
}

func newController(env *part.Env) part.Model {
	c := &controller{
		env: env, tap: env.Tap(env.Cables["port"]), ownAddress: byte(env.Settings.Int(part.ParamAddress)),
		phaseColumn: env.Machine("controller", phases), flow: env.Flow(), screen: instrument.NewCaption(env.Scope, consoleColumn),
	}
	c.lateEOI = env.Settings.Text("eoi") == "after-byte"
	c.timer = env.Timer(c.run)
	c.deadline = env.Timer(func() {
		c.expired = true
		c.wake()
	})
	env.Script.Host = c
	return c
}

func (c *controller) PowerOn() {
	c.state = state{lastAddress: defaultAddress}
	c.phaseColumn.Set(c.env.Now(), uint64(idle))
	c.tap.Listen(gpib.DAV|acceptorWires|gpib.ATN|gpib.SRQ, c.changed)
	c.env.Script.Start()
}

func (c *controller) changed(l engine.Levels, changed uint64) {
	wires := gpib.Asserted(l)
	if changed&wires&gpib.DAV != 0 {
		c.latched = wires
	}
	if c.awaitingSRQ && wires&gpib.SRQ != 0 {
		c.awaitingSRQ = false
		c.env.Script.Wake()
	}
	if c.job != nil || c.passed {
		c.wake()
	}
}

func (c *controller) wake() {
	if !c.timer.Pending() {
		c.timer.After(response)
	}
}

func (c *controller) assertWires(mask, asserted uint64) {
	c.asserted = c.asserted&^mask | asserted&mask
	instrument.Assert(c.tap, mask, asserted)
}

// enterAfter goes to a phase after a pause, whatever the wires do meanwhile.
func (c *controller) enterAfter(p phase, pause engine.Time) {
	c.phase = p
	c.timer.After(pause)
}

// startTimeout starts the job's timeout, which lasts for no less than least.
func (c *controller) startTimeout(least engine.Time) {
	c.expired = false
	if c.job.timeout != engine.Never {
		c.deadline.After(max(c.job.timeout, least))
	}
}

// startAcceptorTimeout starts the wait for the acceptors to be ready.
func (c *controller) startAcceptorTimeout() {
	if c.job.sends {
		c.startTimeout(0)
	} else {
		c.startTimeout(minAcceptorTime)
	}
}

func (c *controller) run() {
	wires := gpib.Asserted(c.tap.Levels())
	if c.passed {
		c.acceptCommands(wires)
	}
	switch c.phase {
	case idle:
		c.nextJob()
	case startingStep, notInCharge:
		c.beginStep()
	case takingControl:
		c.assertWires(gpib.ATN, gpib.ATN)
		c.enterAfter(holdingATN, t7)
	case holdingATN: // Only now has the talker surely seen ATN, so only now may NRFD rise.
		c.assertWires(acceptorWires, 0)
		c.enterAfter(startingStep, response)
	case generating, delaying, transferring:
		c.stepSource(&c.job.steps[0], wires)
	case readying, ready, accepting, accepted, holdingOff:
		c.stepAcceptor(&c.job.steps[0], wires)
	case sampling:
		c.job.sampled = wires
		c.assertWires(gpib.EOI, 0)
		c.enterAfter(ending, t9)
	case ending:
		if c.asserted&gpib.IFC != 0 {
			c.assertWires(gpib.IFC|acceptorWires, 0)
		}
		c.job.steps = c.job.steps[1:]
		c.enterAfter(startingStep, response)
	}
	c.phaseColumn.Set(c.env.Now(), uint64(c.phase))
}

func (c *controller) nextJob() {
	switch {
	case c.scriptJob != nil:
		c.job, c.scriptJob = c.scriptJob, nil
	case len(c.consoleJobs) > 0:
		c.job, c.consoleJobs = c.consoleJobs[0], c.consoleJobs[1:]
	default:
		return
	}
	c.startAcceptorTimeout()
	c.beginStep()
}

func (c *controller) finishJob() {
	j := c.job
	c.job = nil
	c.deadline.Cancel()
	c.enterAfter(idle, response) // By then a script that goes straight on has its next job ready, ahead of the console's.
	j.done(j)
}

func (c *controller) giveUp() {
	if last := c.job.steps[len(c.job.steps)-1]; last.kind == sendData {
		c.env.Abandon(last.length-len(last.data), last.length)
	}
	c.assertWires(gpib.DIO|gpib.EOI|gpib.DAV, 0)
	c.job.timedOut = true
	c.finishJob()
}

// beginStep starts the job's next step.
func (c *controller) beginStep() {
	if len(c.job.steps) == 0 {
		c.finishJob()
		return
	}
	s := &c.job.steps[0]
	if s.kind != setREN {
		if c.taken && s.kind != pulseIFC {
			c.phase = notInCharge
			if c.expired {
				c.giveUp()
			}
			return
		}
		c.passed, c.taken = false, false
	}
	switch {
	case (s.kind == sendCommands || s.kind == parallelPoll) && c.asserted&gpib.ATN == 0:
		c.enterAfter(takingControl, t10)
	case s.kind == sendCommands:
		c.enterAfter(generating, response)
	case s.kind == parallelPoll:
		c.assertWires(gpib.EOI, gpib.EOI)
		c.enterAfter(sampling, t6)
	case s.kind == sendData:
		c.assertWires(gpib.ATN|acceptorWires, 0)
		c.enterAfter(generating, t7)
	case s.kind == receiveData:
		c.assertWires(gpib.ATN|acceptorWires, acceptorWires)
		c.startTimeout(0)
		c.enterAfter(readying, t7)
	case s.kind == probeListeners:
		c.assertWires(gpib.ATN, 0)
		c.enterAfter(sampling, t6)
	case s.kind == pulseIFC:
		c.assertWires(gpib.IFC, gpib.IFC)
		c.enterAfter(ending, t8)
	case s.ren:
		c.assertWires(gpib.REN, gpib.REN)
		c.enterAfter(ending, t7)
	default:
		c.assertWires(gpib.REN, 0)
		c.enterAfter(ending, t8)
	}
}
