package ecpport

import (
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/parts/part"
)

// receiver is the host's side of ECP reverse (IEEE 1284, 7.5.3), and the decompressor behind it.
type receiver struct {
	latched part.Slot
	count   int // Further copies that the next data byte stands for.
	copies  int // Copies of the latched byte that the FIFO has had no room for yet.
}

func (p *port) resetReceiver() {
	if p.copies > 0 {
		p.flow.Note(part.Dropped, p.latched)
	}
	p.receiver = receiver{}
}

// receive takes the handshake as far as it can go now. Event 44 is held back until the FIFO has room, so a byte
// that the peripheral has seen acknowledged is never lost.
func (p *port) receive() {
	p.expand()
	offered := p.status&nAck.Mask == 0
	switch {
	case p.lastEvent == 44:
		if !offered {
			p.lastEvent = 45
			p.latch()
			p.delay.After(holdTime)
		}
	case p.lastEvent == 43 && !offered && p.delay.Pending(): // nAck did not last for tth, so it was noise (Table 15).
		p.lastEvent = 46
		p.delay.Cancel()
	case p.delay.Pending():
	case p.lastEvent == 46:
		if offered {
			p.lastEvent = 43
			p.delay.After(answerTime)
		}
	case p.lastEvent != 43 || !offered: // After event 48 the peripheral has taken its offer back.
		p.lastEvent = 46
		p.enter(awaitsEvent43, ieee1284.NAutoFd)
		p.receive()
	case p.copies > 0 || p.fifo.Free() == 0:
		p.show(awaitsRoom)
	default:
		p.lastEvent, p.latched = 44, p.sample()
		p.enter(awaitsEvent45, 0)
	}
}

func (p *port) sample() part.Slot {
	l := p.cable.Levels()
	return part.SlotOf(byte(l.Field(ieee1284.Data)), l.Low(ieee1284.Busy))
}

// latch is event 45. The FIFO has no ninth bit on this side, so a channel address is dropped (Table 4).
func (p *port) latch() {
	if !p.hasDefect(earlyLatch) {
		p.latched = p.sample()
	}
	p.flow.Note(part.In, p.latched)
	switch {
	case !p.latched.Tagged():
		p.fifo.put(p.latched)
		p.copies, p.count = p.count, 0
		p.expand()
	case p.latched.IsCount() && !p.hasDefect(noExpansion):
		p.count = int(byte(p.latched))
		p.flow.Note(part.Folded, p.latched)
	default:
		p.flow.Note(part.Dropped, p.latched)
	}
}

// expand is run-length decompression: it copies the latched byte for as long as the FIFO has room.
func (p *port) expand() {
	for ; p.copies > 0 && p.fifo.Free() > 0; p.copies-- {
		p.flow.Note(part.Expanded, p.latched)
		p.fifo.put(p.latched)
	}
	if p.copies > 0 {
		p.showRun(p.copies, p.latched&^part.Tag)
	} else {
		p.showRun(0, 0)
	}
}
