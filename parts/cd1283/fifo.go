package cd1283

import (
	"github.com/strobe/strobe/parts/part"
)

const fifoDepth = 64

// store is the FIFO: a RAM, with PFFP and PFEP for its pointers and a separate count. Firmware can write all three
// (7.3.9 to 7.3.12), so the data comes from the RAM. fifo is the count, and the trace's record.
type store struct {
	ram  [fifoDepth]part.Slot
	fifo *part.FIFO
}

func (c *chip) oldest() part.Slot { return c.ram[c.reg(pfep).Value%fifoDepth] }

func (c *chip) push(s part.Slot) {
	fill := c.reg(pffp)
	c.ram[fill.Value%fifoDepth] = s
	fill.Set((fill.Value + 1) % fifoDepth)
	c.fifo.Push(s)
}

func (c *chip) pop() part.Slot {
	s, empty := c.oldest(), c.reg(pfep)
	empty.Set((empty.Value + 1) % fifoDepth)
	c.fifo.Pop()
	return s
}

func (c *chip) resetFIFO() {
	c.fifo.Reset(c.flow)
	c.reg(pffp).Set(0)
	c.reg(pfep).Set(0)
	c.offered = false
}

// writePFQR changes the count, and leaves the pointers alone.
func (c *chip) writePFQR(v uint16) {
	held := min(int(v), fifoDepth)
	if c.sending() {
		held = fifoDepth - held
	}
	for c.fifo.Len() > held {
		c.flow.Note(part.Dropped, c.fifo.Pop())
		c.offered = false
	}
	for c.fifo.Len() < held {
		s := c.ram[(int(c.reg(pfep).Value)+c.fifo.Len())%fifoDepth]
		c.flow.Note(part.In, s)
		c.fifo.Push(s)
	}
}
