package ecpport

import (
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/part"
)

const longestRun = 128

// The designs of compressor.
const longRuns, eagerRuns, runsInFIFO, noCompressor = "long", "eager", "fifo", "none"

// runColumn is the run that the port holds, in either direction: its length, then its byte.
const runColumn = "run"

// run is bytes that have left the FIFO and are not yet sent. The transceiver's byte is a run of one.
type run struct {
	length    int
	value     part.Slot
	closed    bool
	countSent bool
}

// sender is the host's side of ECP forward (IEEE 1284, 7.5.3), and the compressor that feeds it.
type sender struct {
	transceiver     bool
	compressor      string
	offered         part.Slot
	run             run
	softwareCounted bool // Software has sent a count of its own, so the next byte goes as it is.
	byteTaken       bool // The peripheral has taken a byte since the mode last changed.
	runState        *engine.Column
}

func (p *port) showRun(length int, value part.Slot) {
	p.runState.Set(p.env.Now(), uint64(length)|uint64(value)<<8)
}

func (p *port) resetSender() {
	if p.run.length > 0 {
		p.flow.Note(part.Dropped, p.run.value)
	}
	p.run, p.softwareCounted, p.byteTaken = run{}, false, false
	p.fifo.reserved = 0
	p.showRun(0, 0)
}

// send takes the handshake as far as it can go now. The state is the last event.
func (p *port) send() {
	if p.transceiver || p.cnfgB.Has(compress) { // The test spares most steps a call.
		p.compressRun()
	}
	if p.lastEvent == 36 && !p.busy() { // Busy did not last for tth, so it was noise (Table 15).
		p.lastEvent = 35
		p.delay.Cancel()
	}
	if p.delay.Pending() || p.halted() {
		return
	}
	switch busy := p.busy(); {
	case p.lastEvent <= 32:
		p.offer(busy)
	case p.lastEvent == 34:
		p.lastEvent = 35
		p.enter(awaitsEvent36, p.heldLow|ieee1284.NStrobe)
	case p.lastEvent == 35 && busy:
		p.lastEvent = 36
		p.delay.After(answerTime)
	case p.lastEvent == 36:
		if p.hasDefect(earlyRelease) {
			p.data.Set(0xFF)
		}
		p.lastEvent = 37
		p.enter(awaitsEvent32, p.heldLow&^ieee1284.NStrobe)
		p.sent()
		p.compressRun()
	case p.lastEvent == 37 && !busy:
		p.lastEvent = 32
		p.delay.After(holdTime)
	}
}

// offer is event 34, if there is a byte to send and the peripheral is ready.
func (p *port) offer(busy bool) {
	slot, ok := p.next()
	switch {
	case !ok && p.heldLow != 0:
		p.enter(idle, 0)
	case !ok:
		p.show(idle)
	case busy:
		p.show(awaitsEvent32)
	default:
		p.lastEvent, p.offered, p.heldLow = 34, slot, 0
		if slot.Tagged() {
			p.heldLow = ieee1284.NAutoFd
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

// sent lets go of the byte at event 37.
func (p *port) sent() {
	p.flow.Note(part.Out, p.offered)
	p.byteTaken = true
	switch {
	case p.run.length == 0:
		p.softwareCounted = p.fifo.take().IsCount() || p.softwareCounted && p.offered.Tagged()
	case p.run.length > 1 && !p.run.countSent:
		p.run.countSent = true
	default:
		p.run = run{}
	}
}

// loadTransceiver moves the next byte out of the FIFO, where it no longer counts toward full (Table 12).
func (p *port) loadTransceiver() {
	if p.run.length == 0 && p.fifo.Len() > 0 {
		p.run = run{length: 1, value: p.fifo.take(), closed: true}
	}
	p.showRun(p.run.length, p.run.value)
}

// compressRun is the compressor: it moves like bytes from the head of the FIFO into the run. The standard leaves open
// when a run ends. Here it stays open while DMA may bring more, so that the breaks between bursts do not split it.
func (p *port) compressRun() {
	r := &p.run
	if !p.cnfgB.Has(compress) {
		if p.transceiver {
			p.loadTransceiver()
		}
		return
	}
	for !r.closed && p.fifo.Len() > 0 {
		head := p.fifo.Peek()
		breaksRun := r.length > 0 && head != r.value
		if head.Tagged() || p.softwareCounted || breaksRun {
			r.closed = r.length > 0
			break
		}
		r.value = p.fifo.take()
		if r.length > 0 {
			p.flow.Note(part.Folded, head)
		}
		r.length++
		r.closed = r.length == longestRun
	}
	r.closed = r.closed || r.length > 0 && !p.dmaRunning()
	p.reserveRun()
	p.showRun(r.length, r.value)
}

// runBytesInFIFO is how much of the run Appendix C expects to find by filling the FIFO: all but a transceiver's byte.
func (p *port) runBytesInFIFO() int {
	if p.transceiver {
		return max(p.run.length-1, 0)
	}
	return p.run.length
}

// runMayOutgrowFIFO reports whether the port will hold more bytes than a recovery can count. By default it risks that
// only for a peripheral that has shown that it takes bytes, or for a driver that has asked.
func (p *port) runMayOutgrowFIFO() bool {
	if p.compressor == longRuns {
		return p.byteTaken || p.cnfgA.Has(longFirstRun)
	}
	return p.compressor == eagerRuns
}

// reserveRun has the run count toward full until it is sent (Table 12). A long run cannot, or it would never grow.
func (p *port) reserveRun() {
	r := &p.run
	p.fifo.reserved = p.runBytesInFIFO()
	switch {
	case !p.runMayOutgrowFIFO():
		r.closed = r.closed || r.length > 0 && p.fifo.room() == 0
	case !r.closed || p.fifo.used() > p.fifo.depth:
		p.fifo.reserved = 0
	}
}

// checkCountable warns, as a recovery empties the FIFO, of bytes that filling the FIFO has not shown.
func (p *port) checkCountable() {
	if hidden := p.runBytesInFIFO() - p.fifo.reserved; hidden > 0 {
		p.warn("recovery-count", "Appendix C",
			"recovery drops a run of %d bytes that does not fit the FIFO, so software cannot count them; clear compress, or give the port `compressor: fifo`", hidden)
	}
}
