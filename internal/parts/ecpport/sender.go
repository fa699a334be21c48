package ecpport

import (
	"github.com/strobe/strobe/internal/bus/ieee1284"
	"github.com/strobe/strobe/internal/engine"
	"github.com/strobe/strobe/internal/parts/part"
)

// The pace of the handshake. Table 15 asks only that a strobe be seen for 75 ns before it is answered.
const (
	setupTime  = 60 * engine.Nanosecond // Event 34 to 35.
	answerTime = 80 * engine.Nanosecond // Event 36 to 37.
	holdTime   = 40 * engine.Nanosecond // Event 32 to the next 34.

	longestRun = 128
)

// What the sender publishes.
const (
	senderColumn = "sender"
	runColumn    = "run" // The run's length, then its byte.
)

const (
	senderIdle = iota
	senderAwaits36
	senderAwaits32
)

var senderStates = []engine.State{
	senderIdle:     {Name: "idle"},
	senderAwaits36: {Name: "event 35", Wait: engine.Wait{For: "Busy to rise (event 36)", Port: "port", Wire: "Busy", High: true}},
	senderAwaits32: {Name: "event 37", Wait: engine.Wait{For: "Busy to fall (event 32)", Port: "port", Wire: "Busy"}},
}

// run is bytes that the compressor has taken from the FIFO and not yet sent.
type run struct {
	length    int
	value     part.Slot
	closed    bool
	countSent bool
}

// sender is the host's side of ECP forward (IEEE 1284, 7.5.3), and the compressor that feeds it.
type sender struct {
	last      ieee1284.Event
	handshake uint64 // The control lines that it holds low.
	offered   part.Slot
	delay     *engine.Timer
	run       run
	counted   bool // Software has sent a count of its own, so the next byte goes as it is.

	senderState, runState *engine.Column
}

func (p *port) initSender() {
	p.delay = p.env.Timer(p.update)
	p.senderState, p.runState = p.env.Machine(senderColumn, senderStates), p.env.Column(runColumn)
}

func (p *port) resetSender() {
	if p.run.length > 0 {
		p.flow.Note(part.Dropped, p.run.value)
	}
	p.last, p.handshake, p.run, p.counted = 32, 0, run{}, false
	p.delay.Cancel()
	p.senderState.Set(p.env.Now(), senderIdle)
	p.runState.Set(p.env.Now(), 0)
}

// send takes the handshake as far as it can go now. The state is the last event.
func (p *port) send() {
	p.gather()
	if p.delay.Pending() || p.dcr.Has(strobe) { // Software holds nStrobe to stop a transfer (Appendix C).
		return
	}
	busy := !p.dsr.Has(nBusy)
	switch {
	case p.last == 32:
		p.offer(busy)
	case p.last == 34:
		p.last, p.handshake = 35, p.handshake|ieee1284.NStrobe
		p.senderState.Set(p.env.Now(), senderAwaits36)
		p.driveCable()
	case p.last == 35 && busy:
		p.last = 36
		p.delay.After(answerTime)
	case p.last == 36:
		p.last, p.handshake = 37, p.handshake&^ieee1284.NStrobe
		p.senderState.Set(p.env.Now(), senderAwaits32)
		p.driveCable()
		p.sent()
		p.gather()
	case p.last == 37 && !busy:
		p.last = 32
		p.delay.After(holdTime)
	}
}

// offer is event 34, if there is a byte to send and the peripheral is ready.
func (p *port) offer(busy bool) {
	slot, ok := p.next()
	switch {
	case !ok:
		p.senderState.Set(p.env.Now(), senderIdle)
		if p.handshake != 0 {
			p.handshake = 0
			p.driveCable()
		}
	case busy:
		p.senderState.Set(p.env.Now(), senderAwaits32)
	default:
		p.last, p.offered, p.handshake = 34, slot, 0
		if slot.Tagged() {
			p.handshake = ieee1284.NAutoFd
		}
		p.data.Set(uint16(byte(slot)))
		p.driveCable()
		p.delay.After(setupTime)
	}
}

// next is the byte that is due on the cable.
func (p *port) next() (part.Slot, bool) {
	switch r := &p.run; {
	case r.length > 1 && !r.countSent:
		return part.Slot(r.length-1) | part.Tag, r.closed
	case r.length > 0:
		return r.value, r.closed
	case p.fifo.Len() > 0:
		return p.fifo.Peek(), true
	}
	return 0, false
}

// sent lets go of the byte at event 37. Until then it has counted as held: the port has no transceiver byte.
func (p *port) sent() {
	p.flow.Note(part.Out, p.offered)
	switch {
	case p.run.length == 0:
		p.counted = p.fifo.Pop().IsCount() || p.counted && p.offered.Tagged()
	case p.offered.Tagged():
		p.run.countSent = true
	default:
		p.run = run{}
	}
}

// gather is the compressor: it moves like bytes from the head of the FIFO into the run. The standard leaves open
// when a run ends. Here it stays open while DMA may bring more, so that the breaks between bursts do not split it.
func (p *port) gather() {
	r := &p.run
	if !p.cnfgB.Has(compress) {
		return
	}
	for !r.closed && p.fifo.Len() > 0 {
		head := p.fifo.Peek()
		if head.Tagged() || p.counted || r.length > 0 && head != r.value {
			r.closed = r.length > 0
			break
		}
		if r.value = p.fifo.Pop(); r.length > 0 {
			p.flow.Note(part.Folded, head)
		}
		r.length++
		r.closed = r.length == longestRun
	}
	r.closed = r.closed || r.length > 0 && !p.dmaRunning()
	p.runState.Set(p.env.Now(), uint64(r.length)|uint64(r.value)<<8)
}
