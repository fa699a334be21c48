package ecpport

import (
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/part"
)

// centronicsTime is the least that IEEE 1284's Table 3 allows a host for each of T_setup, T_strobe and T_hold.
const centronicsTime = 750 * engine.Nanosecond

// sendCompatible is mode 010's handshake. The port heeds Busy and not nAck ("Standard Parallel Port"). A byte stays in the FIFO
// until its hold time is over, so that software may take the data lines as soon as the FIFO is empty.
func (p *port) sendCompatible() {
	if p.delay.Pending() || p.halted() {
		return
	}
	switch p.state {
	case awaitsReady:
		if p.busy() && !p.hasDefect(ignoresBusy) {
			return
		}
		p.enterFor(strobing, ieee1284.NStrobe, centronicsTime)
	case strobing:
		p.enterFor(holding, 0, centronicsTime)
	case holding:
		p.flow.Note(part.Out, p.fifo.take())
		fallthrough
	default:
		if p.fifo.Len() == 0 {
			p.enter(idle, 0)
			return
		}
		p.data.Set(uint16(byte(p.fifo.Peek())))
		p.enterFor(awaitsReady, 0, centronicsTime)
	}
}
