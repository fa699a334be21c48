package ecpport

import "github.com/strobe/strobe/parts/part"

// queue is the FIFO, kept as bytes and counted in PWords. Bytes cross the cable singly, so the PWord at that end may
// be partial. A command takes a PWord's place.
type queue struct {
	*part.FIFO
	shift    int // A PWord is 1 << shift bytes.
	depth    int // In PWords.
	commands int
	reserved int // Bytes that the compressor holds, and that still count as in the FIFO.
}

func (q *queue) pword() int { return 1 << q.shift }

func (q *queue) put(s part.Slot) {
	q.Push(s)
	if s.Tagged() {
		q.commands++
	}
}

func (q *queue) take() part.Slot {
	s := q.Pop()
	if s.Tagged() {
		q.commands--
	}
	return s
}

// room is the PWords that are wholly free.
func (q *queue) room() int { return max(q.depth-q.used(), 0) }

// used is the PWords that are wholly or partly taken.
func (q *queue) used() int {
	return q.commands + (q.Len()+q.reserved-q.commands+q.pword()-1)>>q.shift
}

// held is the PWords that are complete.
func (q *queue) held() int { return q.commands + (q.Len()-q.commands)>>q.shift }

// partial is the bytes of the incomplete PWord, or 0 if there is none.
func (q *queue) partial() int { return (q.Len() + q.reserved - q.commands) & (q.pword() - 1) }

func (q *queue) clear(flow part.Flow) {
	q.Reset(flow)
	q.commands = 0
}

// showAccess publishes what the processor has moved through the FIFO's address. DMA uses no address.
func (p *port) showAccess(word uint32) {
	switch p.mode {
	case modeTest:
		p.lastTFifo.Set(uint16(word))
	case modeFIFO:
		p.lastCFifo.Set(uint16(word))
	case modeECP:
		p.lastDFifo.Set(uint16(word))
	}
}

// writeFIFO takes a PWord from the bus.
func (p *port) writeFIFO(word uint32) {
	fits := p.accepts(word)
	for i := range p.fifo.pword() {
		s := part.Slot(byte(word >> (8 * i)))
		p.flow.Note(part.In, s)
		if fits {
			p.fifo.put(s)
		} else {
			p.flow.Note(part.Dropped, s)
		}
	}
}

func (p *port) writeCommand(b byte) {
	if p.hasDefect(untaggedCommands) {
		p.writeFIFO(uint32(b))
		return
	}
	s := part.SlotOf(b, true)
	p.lastAFifo.Set(uint16(b))
	p.flow.Note(part.In, s)
	if p.accepts(uint32(b)) {
		p.fifo.put(s)
	} else {
		p.flow.Note(part.Dropped, s)
	}
}

// accepts reports whether the FIFO can take a write now, and says why if it cannot.
func (p *port) accepts(word uint32) bool {
	switch {
	case p.mode == modeTest: // The test FIFO may be overrun ("tFifo").
		return p.fifo.room() > 0
	case !p.sending():
		p.warn("fifo-misuse", "Table 8", "%02X is written to the FIFO, which takes data only in modes 010, 110 and 011 forward, and is lost; ecr is in mode %03b, and dcr's direction is %d",
			word, p.mode, direction.Get(p.dcr.Value))
	case p.fifo.room() == 0:
		p.warn("fifo-overrun", "Table 14", "%02X is written while the FIFO is full, and is lost", word)
		p.flagError()
	default:
		return true
	}
	return false
}

// readFIFO gives a PWord to the bus. An empty FIFO repeats the last one.
func (p *port) readFIFO() uint32 {
	switch {
	case p.mode != modeTest && !p.receiving():
		p.warn("fifo-misuse", "Table 8", "the FIFO is read, but it gives data only in modes 110 and 011 reverse")
		return 0xFFFFFFFF
	case p.fifo.Len() >= p.fifo.pword():
		p.lastRead = 0
		for i := range p.fifo.pword() {
			s := p.fifo.take()
			p.flow.Note(part.Out, s)
			p.lastRead |= uint32(byte(s)) << (8 * i)
		}
	case p.mode == modeECP:
		p.warn("fifo-underrun", "Table 14", "the FIFO is read while it is empty, and gives %02X again", p.lastRead)
		p.flagError()
	}
	return p.lastRead
}

// flagError is Appendix B's answer to an overrun or underrun, on a design that has it.
func (p *port) flagError() {
	p.fifoError = p.detectsErrors
	if p.fifoError && p.serviceArmed() {
		p.serviceInterrupt()
	}
}

// flags is ecr's full and empty bits (Table 14).
func (p *port) flags() uint16 {
	switch {
	case p.fifoError:
		return full.Mask | empty.Mask
	case p.reversed():
		return full.If(p.fifo.Free() == 0) | empty.If(p.fifo.held() == 0)
	}
	return full.If(p.fifo.room() == 0) | empty.If(p.fifo.Len() == 0 && p.run.length == 0)
}
