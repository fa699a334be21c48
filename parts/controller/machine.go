package controller

import (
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
	// patience is the least that a job with a timeout gives an acceptor, so that a short one breaks no handshake.
	patience = engine.Millisecond
)

// MaxPartial is the most bytes that a read takes if its timeout is for each, so that a talker cannot keep it for ever.
const MaxPartial = 1 << 20

const acceptorWires = gpib.NRFD | gpib.NDAC

type kind uint8

const (
	commanding kind = iota
	polling
	talking
	receiving
	probing
	clearing
	enabling
)

// Values of a step's eos besides a byte.
const (
	noEOS   = -1
	anyByte = -2
)

type step struct {
	kind kind
	data []byte
	on   bool // END for the last byte, or the level of REN.
	eos  int
}

func commands(bytes ...byte) step      { return step{kind: commanding, data: bytes} }
func data(bytes []byte, end bool) step { return step{kind: talking, data: bytes, on: end} }

type job struct {
	steps   []step
	timeout engine.Time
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
	beginning
	attending
	attended
	generating
	delaying
	transferring
	readying
	ready
	accepting
	accepted
	holding
	sampling
	ending
	deposed
)

var phases = []engine.State{
	idle: {Name: "idle"}, beginning: {Name: "next step"}, attending: {Name: "taking control"}, attended: {Name: "holding ATN"},
	generating: {Name: "SGNS"}, delaying: {Name: "SDYS", Wait: instrument.AwaitReady}, transferring: {Name: "STRS", Wait: instrument.AwaitAccepted},
	readying: {Name: "ANRS"}, ready: {Name: "ACRS", Wait: engine.Wait{For: "the talker to assert DAV", Port: "port", Wire: "DAV"}},
	accepting: {Name: "ACDS"}, accepted: {Name: "AWNS", Wait: instrument.AwaitRelease}, holding: {Name: "holding off"},
	sampling: {Name: "sampling"}, ending: {Name: "settling"},
	deposed: {Name: "CIDS", Wait: engine.Wait{For: "control to be passed back"}},
}

type controller struct {
	env             *part.Env
	tap             *engine.Tap
	own             byte
	lateEOI         bool
	timer, deadline *engine.Timer
	column          *engine.Column
	flow            part.Flow
	screen          *instrument.Caption

	state
}

// state is what a power cut takes.
type state struct {
	phase         phase
	job, scripted *job
	typed         []*job
	asserted      uint64
	latched       uint64 // The wires as DAV last fell.
	expired       bool
	awaitingSRQ   bool
	last          gpib.Address // Where a console line with no address goes.
	handover
}

func newController(env *part.Env) part.Model {
	c := &controller{
		env: env, tap: env.Tap(env.Cables["port"]), own: byte(env.Settings.Int(part.ParamAddress)),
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
	c.state = state{last: firstAddress}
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

func (c *controller) set(mask, asserted uint64) {
	c.asserted = c.asserted&^mask | asserted&mask
	instrument.Assert(c.tap, mask, asserted)
}

// then goes to a phase after a pause, whatever the wires do meanwhile.
func (c *controller) then(p phase, pause engine.Time) {
	c.phase = p
	c.timer.After(pause)
}

func (c *controller) arm(least engine.Time) {
	c.expired = false
	if c.job.timeout != engine.Never {
		c.deadline.After(max(c.job.timeout, least))
	}
}

func (c *controller) run() {
	wires := gpib.Asserted(c.tap.Levels())
	if c.passed {
		c.follow(wires)
	}
	switch c.phase {
	case idle:
		c.nextJob()
	case beginning, deposed:
		c.begin()
	case attending:
		c.set(gpib.ATN, gpib.ATN)
		c.then(attended, t7)
	case attended: // Only now has the talker surely seen ATN, so only now may NRFD rise.
		c.set(acceptorWires, 0)
		c.then(beginning, response)
	case generating, delaying, transferring:
		c.source(&c.job.steps[0], wires)
	case readying, ready, accepting, accepted, holding:
		c.acceptor(&c.job.steps[0], wires)
	case sampling:
		c.job.sampled = wires
		c.set(gpib.EOI, 0)
		c.then(ending, t9)
	case ending:
		if c.asserted&gpib.IFC != 0 {
			c.set(gpib.IFC|acceptorWires, 0)
		}
		c.job.steps = c.job.steps[1:]
		c.then(beginning, response)
	}
	c.column.Set(c.env.Now(), uint64(c.phase))
}

func (c *controller) nextJob() {
	switch {
	case c.scripted != nil:
		c.job, c.scripted = c.scripted, nil
	case len(c.typed) > 0:
		c.job, c.typed = c.typed[0], c.typed[1:]
	default:
		return
	}
	c.arm(patience)
	c.begin()
}

func (c *controller) finish() {
	j := c.job
	c.job = nil
	c.deadline.Cancel()
	c.then(idle, response) // By then a script that goes straight on has its next job ready, ahead of the console's.
	j.done(j)
}

func (c *controller) giveUp() {
	c.set(gpib.DIO|gpib.EOI|gpib.DAV, 0)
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
	if s.kind != enabling {
		if c.taken && s.kind != clearing {
			c.phase = deposed
			if c.expired {
				c.giveUp()
			}
			return
		}
		c.passed, c.taken = false, false
	}
	switch {
	case s.kind <= polling && c.asserted&gpib.ATN == 0:
		c.then(attending, t10)
	case s.kind == commanding:
		c.then(generating, response)
	case s.kind == polling:
		c.set(gpib.EOI, gpib.EOI)
		c.then(sampling, t6)
	case s.kind == talking:
		c.set(gpib.ATN|acceptorWires, 0)
		c.then(generating, t7)
	case s.kind == receiving:
		c.set(gpib.ATN|acceptorWires, acceptorWires)
		c.arm(0)
		c.then(readying, t7)
	case s.kind == probing:
		c.set(gpib.ATN, 0)
		c.then(sampling, t6)
	case s.kind == clearing:
		c.set(gpib.IFC, gpib.IFC)
		c.then(ending, t8)
	case s.on:
		c.set(gpib.REN, gpib.REN)
		c.then(ending, t7)
	default:
		c.set(gpib.REN, 0)
		c.then(ending, t8)
	}
}

// source is the source handshake. With no acceptor it goes on, and the bus's checker says so.
func (c *controller) source(s *step, wires uint64) {
	switch {
	case c.phase == generating && len(s.data) == 0 && s.on && c.lateEOI:
		c.set(gpib.DIO|gpib.EOI, gpib.EOI)
		s.on = false
		c.then(generating, instrument.T1)
	case c.phase == generating && len(s.data) == 0:
		c.set(gpib.DIO|gpib.EOI, 0)
		if c.passed {
			c.set(gpib.ATN, 0)
		}
		c.then(ending, t7)
	case c.phase == generating:
		c.set(gpib.DIO|gpib.EOI, uint64(s.data[0])|part.Flag(s.on && len(s.data) == 1 && !c.lateEOI)*gpib.EOI)
		c.arm(patience)
		c.then(delaying, instrument.T1)
	case c.phase == delaying && wires&gpib.NRFD == 0:
		c.set(gpib.DAV, gpib.DAV)
		c.then(transferring, 3*response)
	case c.phase == transferring && wires&gpib.NDAC == 0:
		c.set(gpib.DAV, 0)
		if s.kind == commanding {
			c.passed = c.hear(s.data[0]) && !c.talker && len(s.data) == 1
		}
		c.note(s.data[0])
		s.data = s.data[1:]
		c.then(generating, response)
	case c.expired:
		c.giveUp()
	}
}

func (c *controller) note(b byte) {
	c.flow.Note(part.In, part.Slot(b))
	c.flow.Note(part.Out, part.Slot(b))
}

// acceptor is the acceptor handshake. It ends holding NRFD, so that ATN can follow with no byte under way.
func (c *controller) acceptor(s *step, wires uint64) {
	j, dav := c.job, wires&gpib.DAV != 0
	switch {
	case c.phase == readying && !c.expired:
		c.set(gpib.NRFD, 0)
		c.phase = ready
	case (c.phase == ready || c.phase == holding) && dav:
		c.set(gpib.NRFD, gpib.NRFD)
		c.then(accepting, response)
	case c.phase == accepting:
		c.set(gpib.NDAC, 0)
		c.note(byte(c.latched))
		j.received = append(j.received, byte(c.latched))
		if j.perByte {
			c.arm(0)
		}
		c.phase = accepted
	case c.phase == accepted && !dav:
		c.set(gpib.NDAC, gpib.NDAC)
		isTerminator := s.eos == anyByte || s.eos == int(byte(c.latched))
		atLimit := j.perByte && len(j.received) == MaxPartial
		if c.latched&gpib.EOI != 0 || isTerminator || atLimit {
			c.then(ending, t7)
		} else {
			c.then(readying, response)
		}
	case c.expired && c.phase == ready: // The talker may be about to assert DAV.
		c.set(gpib.NRFD, gpib.NRFD)
		c.then(holding, t10)
	case c.expired:
		j.timedOut = true
		c.then(ending, response)
	}
}
