package controller

import (
	"fmt"

	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/kit/instrument"
	"github.com/strobe/strobe/parts/part"
)

// The times of IEEE 488.1, for open-collector drivers.
const (
	t6       = 2 * engine.Microsecond
	t7       = 500 * engine.Nanosecond
	t8       = 150 * engine.Microsecond
	t9       = 1500 * engine.Nanosecond
	t10      = 1500 * engine.Nanosecond
	response = instrument.Response
	// minAcceptorTime is the least that an acceptor has for a byte on offer, so that a short timeout breaks no
	// handshake. The commands of a read get it too, since that timeout is for the reply.
	minAcceptorTime = engine.Millisecond
)

// MaxPartial is the most bytes that a read takes when each byte has its own timeout, so that no talker keeps
// the read going for ever.
const MaxPartial = 1 << 20

const acceptorWires = gpib.NRFD | gpib.NDAC

// kind is what a step puts on the bus.
type kind uint8

const (
	sendCommands kind = iota
	parallelPoll
	sendData
	receiveData
	probeListeners
	pulseIFC
	setREN
)

// Values of a step's eos besides a byte.
const (
	noEOS   = -1
	anyByte = -2
)

// step is one operation on the bus, such as a string of commands or a parallel poll.
type step struct {
	kind   kind
	data   []byte
	on     bool // END for the last byte, or the level of REN.
	eos    int
	length int // Of data, before any has been sent.
}

func commands(bytes ...byte) step { return step{kind: sendCommands, data: bytes} }
func data(bytes []byte, end bool) step {
	return step{kind: sendData, data: bytes, on: end, length: len(bytes)}
}

// job is the steps of one call of the script, or of one line of the console.
type job struct {
	steps   []step
	timeout engine.Time
	sends   bool // The timeout is for the acceptors.
	perByte bool // The timeout starts again with each byte received, and does not lose those that came.
	done    func(*job)

	received []byte
	sampled  uint64
	timedOut bool
}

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
	idle: {Name: "idle"}, startingStep: {Name: "next step"}, takingControl: {Name: "taking control"}, holdingATN: {Name: "holding ATN"},
	generating: {Name: "SGNS"}, delaying: {Name: "SDYS", Wait: instrument.AwaitReady}, transferring: {Name: "STRS", Wait: instrument.AwaitAccepted},
	readying: {Name: "ANRS"}, ready: {Name: "ACRS", Wait: engine.Wait{For: "the talker to assert DAV", Port: "port", Wire: "DAV"}},
	accepting: {Name: "ACDS"}, accepted: {Name: "AWNS", Wait: instrument.AwaitRelease}, holdingOff: {Name: "holding off"},
	sampling: {Name: "sampling"}, ending: {Name: "settling"},
	notInCharge: {Name: "CIDS", Wait: engine.Wait{For: "control to be passed back"}},
}

type controller struct {
	env             *part.Env
	tap             *engine.Tap
	ownAddress      byte
	lateEOI         bool
	timer, deadline *engine.Timer
	column          *engine.Column
	flow            part.Flow
	screen          *instrument.Caption

	state
}

// state is what the controller loses in a power cut.
type state struct {
	phase          phase
	job, scriptJob *job
	consoleJobs    []*job
	asserted       uint64
	latched        uint64 // The wires as DAV last fell.
	expired        bool
	offeredAt      engine.Time // When DAV fell for the byte being sent.
	awaitingSRQ    bool
	lastAddress    gpib.Address // Where a console line with no address goes.
	handover
}

func newController(env *part.Env) part.Model {
	c := &controller{
		env: env, tap: env.Tap(env.Cables["port"]), ownAddress: byte(env.Settings.Int(part.ParamAddress)),
		column: env.Machine("controller", phases), flow: env.Flow(), screen: instrument.NewCaption(env.Scope, consoleColumn),
	}
	c.lateEOI, c.timer = env.Settings.Text("eoi") == "after-byte", env.Timer(c.run)
	c.deadline = env.Timer(func() {
		c.expired = true
		c.wake()
	})
	env.Script.Host = c
	return c
}

func (c *controller) PowerOn() {
	c.state = state{lastAddress: firstAddress}
	c.column.Set(c.env.Now(), uint64(idle))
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
		c.begin()
	case takingControl:
		c.assertWires(gpib.ATN, gpib.ATN)
		c.enterAfter(holdingATN, t7)
	case holdingATN: // Only now has the talker surely seen ATN, so only now may NRFD rise.
		c.assertWires(acceptorWires, 0)
		c.enterAfter(startingStep, response)
	case generating, delaying, transferring:
		c.source(&c.job.steps[0], wires)
	case readying, ready, accepting, accepted, holdingOff:
		c.acceptor(&c.job.steps[0], wires)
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
	c.column.Set(c.env.Now(), uint64(c.phase))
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
	c.begin()
}

func (c *controller) finish() {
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
	c.finish()
}

// begin starts the job's next step.
func (c *controller) begin() {
	if len(c.job.steps) == 0 {
		c.finish()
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
	case s.on:
		c.assertWires(gpib.REN, gpib.REN)
		c.enterAfter(ending, t7)
	default:
		c.assertWires(gpib.REN, 0)
		c.enterAfter(ending, t8)
	}
}

// source is the source handshake. With no acceptor the handshake goes on, and the bus's checker says so.
func (c *controller) source(s *step, wires uint64) {
	allSent := c.phase == generating && len(s.data) == 0
	switch {
	case allSent && s.on && c.lateEOI:
		c.assertWires(gpib.DIO|gpib.EOI, gpib.EOI)
		s.on = false
		c.enterAfter(generating, instrument.T1)
	case allSent:
		c.assertWires(gpib.DIO|gpib.EOI, 0)
		if c.passed {
			c.assertWires(gpib.ATN, 0)
		}
		c.enterAfter(ending, t7)
	case c.phase == generating:
		c.assertWires(gpib.DIO|gpib.EOI, uint64(s.data[0])|part.Flag(s.on && len(s.data) == 1 && !c.lateEOI)*gpib.EOI)
		c.startAcceptorTimeout()
		c.enterAfter(delaying, instrument.T1)
	case c.phase == delaying && wires&gpib.NRFD == 0:
		c.assertWires(gpib.DAV, gpib.DAV)
		c.offeredAt = c.env.Now()
		if c.job.sends && c.job.timeout < minAcceptorTime {
			c.startTimeout(minAcceptorTime)
		}
		c.enterAfter(transferring, 3*response)
	case c.phase == transferring && wires&gpib.NDAC == 0:
		c.assertWires(gpib.DAV, 0)
		c.checkShortTimeout()
		if s.kind == sendCommands {
			c.passed = c.decodeCommand(s.data[0]) && !c.talker && len(s.data) == 1
		}
		c.traceByte(s.data[0])
		s.data = s.data[1:]
		c.enterAfter(generating, response)
	case c.expired:
		c.giveUp()
	}
}

// checkShortTimeout says so when a write has waited for a byte for longer than its script asked, by [minAcceptorTime].
func (c *controller) checkShortTimeout() {
	const ownTime = 10 * response // What a handshake takes with the quickest acceptor.
	if c.job.sends && c.job.timeout < minAcceptorTime && c.env.Now()-c.offeredAt-ownTime > c.job.timeout {
		c.env.Report(engine.Finding{
			Severity: engine.Note, Rule: shortTimeout, Advice: "Have the acceptor hold off with NRFD and not with NDAC, or give a timeout of 1 ms or more.",
			Text: fmt.Sprintf("a write with a timeout of %v has waited %v for a byte to be taken: a byte that is on offer gets at least %v, since taking it back breaks the handshake",
				c.job.timeout, c.env.Now()-c.offeredAt, minAcceptorTime),
		})
	}
}

const shortTimeout = "short-timeout"

func (c *controller) traceByte(b byte) {
	c.flow.Note(part.In, part.Slot(b))
	c.flow.Note(part.Out, part.Slot(b))
}

// acceptor is the acceptor handshake. The controller ends up holding NRFD, so that ATN can follow with no byte under way.
func (c *controller) acceptor(s *step, wires uint64) {
	j, dav := c.job, wires&gpib.DAV != 0
	switch {
	case c.phase == readying && !c.expired:
		c.assertWires(gpib.NRFD, 0)
		c.phase = ready
	case (c.phase == ready || c.phase == holdingOff) && dav:
		c.assertWires(gpib.NRFD, gpib.NRFD)
		c.enterAfter(accepting, response)
	case c.phase == accepting:
		c.assertWires(gpib.NDAC, 0)
		c.traceByte(byte(c.latched))
		j.received = append(j.received, byte(c.latched))
		if j.perByte {
			c.startTimeout(0)
		}
		c.phase = accepted
	case c.phase == accepted && !dav:
		c.assertWires(gpib.NDAC, gpib.NDAC)
		isTerminator := s.eos == anyByte || s.eos == int(byte(c.latched))
		atLimit := j.perByte && len(j.received) == MaxPartial
		if c.latched&gpib.EOI != 0 || isTerminator || atLimit {
			c.enterAfter(ending, t7)
		} else {
			c.enterAfter(readying, response)
		}
	case c.expired && c.phase == ready: // The talker may be about to assert DAV.
		c.assertWires(gpib.NRFD, gpib.NRFD)
		c.enterAfter(holdingOff, t10)
	case c.expired:
		j.timedOut = true
		if len(j.received) > 0 && !j.perByte {
			c.env.Abandon(len(j.received), 0)
		}
		c.enterAfter(ending, response)
	}
}
