package ecpport

import (
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
)

// The pace of the interlocked handshakes. Table 15 asks only that a strobe be seen for 75 ns before it is answered.
const (
	setupTime  = 60 * engine.Nanosecond // From data to its strobe.
	answerTime = 80 * engine.Nanosecond // From the peripheral's edge to the port's.
	holdTime   = 40 * engine.Nanosecond // From the end of one byte to the next.
)

const handshakeColumn = "handshake"

// state is where the present mode's handshake has got to.
type state uint8

const (
	idle state = iota
	awaitsEvent36
	awaitsEvent32
	awaitsReady
	strobing
	holding
	awaitsEvent43
	awaitsRoom
	awaitsEvent45
	awaitsEvent60
	awaitsEvent58
)

var handshakeStates = []engine.State{
	idle:          {Name: "idle"},
	awaitsEvent36: {Name: "event 35", Wait: engine.Wait{For: "Busy to rise (event 36)", Port: "port", Wire: "Busy", High: true}},
	awaitsEvent32: {Name: "event 37", Wait: engine.Wait{For: "Busy to fall (event 32)", Port: "port", Wire: "Busy"}},
	awaitsReady:   {Name: "data set up", Wait: engine.Wait{For: "Busy to fall", Port: "port", Wire: "Busy"}},
	strobing:      {Name: "strobe"},
	holding:       {Name: "data held"},
	awaitsEvent43: {Name: "event 46", Wait: engine.Wait{For: "nAck to fall (event 43)", Port: "port", Wire: "nAck"}},
	awaitsRoom:    {Name: "event 43", Wait: engine.Wait{For: "room in the FIFO", On: roomTopic}},
	awaitsEvent45: {Name: "event 44", Wait: engine.Wait{For: "nAck to rise (event 45)", Port: "port", Wire: "nAck", High: true}},
	awaitsEvent60: {Name: "EPP cycle due", Wait: engine.Wait{For: "nWait to fall (event 60)", Port: "port", Wire: "Busy"}},
	awaitsEvent58: {Name: "EPP strobe", Wait: engine.Wait{For: "nWait to rise (event 58)", Port: "port", Wire: "Busy", High: true}},
}

// handshake is what the modes' state machines share, since only one of them runs at a time.
type handshake struct {
	state     state
	lastEvent ieee1284.Event // The last event of IEEE 1284's Annex B, in ECP and EPP.
	heldLow   uint64         // The control lines that the handshake holds low.
	delay     *engine.Timer
	states    *engine.Column
}

func (p *port) show(s state) {
	p.state = s
	p.states.Set(p.env.Now(), uint64(s))
}

// enter changes the state and the control lines together.
func (p *port) enter(s state, low uint64) {
	p.show(s)
	p.heldLow = low
	p.driveCable()
}

// enterFor is enter, for a state that must last a while.
func (p *port) enterFor(s state, low uint64, least engine.Time) {
	p.enter(s, low)
	p.delay.After(least)
}

// resetHandshake stops whichever machine was running, in mid-byte if need be ("Mode Switching").
func (p *port) resetHandshake() {
	p.delay.Cancel()
	p.lastEvent, p.heldLow = 0, 0
	p.show(idle)
	p.resetSender()
	p.resetReceiver()
}

func (p *port) busy() bool { return p.status&nBusy.Mask == 0 }

// halted reports whether software holds nStrobe, which stops a forward transfer (Appendix C).
func (p *port) halted() bool { return p.dcr.Has(strobe) && !p.hasDefect(noOverride) }
