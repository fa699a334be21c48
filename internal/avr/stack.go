package avr

import "fmt"

// frameCycles is the longest that a function takes between reading the stack pointer and moving it, to make a frame.
const frameCycles = 12

// stackGuard notices a stack that runs into the program's variables.
type stackGuard struct {
	dataEnd uint16 // The first address above the variables.
	floor   uint16 // A push below this is a fault. It is 0 once that has been reported.
	readAt  int64  // When the program last read SPL.
}

func (c *Chip) stackPointer() uint16 { return c.pair(regSPL) }

func (c *Chip) setStackPointer(sp uint16) { c.setPair(regSPL, sp) }

func (c *Chip) push(value byte, here uint16, cycle int64) {
	sp := c.stackPointer()
	if sp < c.stack.floor {
		c.current = here
		c.stackOverflow(cycle, sp)
	}
	if sp <= RAMEnd {
		c.memory[sp] = value
	}
	c.setStackPointer(sp - 1)
}

func (c *Chip) pop() byte {
	sp := c.stackPointer() + 1
	c.setStackPointer(sp)
	if sp > RAMEnd {
		return 0
	}
	return c.memory[sp]
}

// call pushes a return address, for a call at here.
func (c *Chip) call(back, target, here uint16, cycle int64) {
	c.push(byte(back), here, cycle)
	c.push(byte(back>>8), here, cycle)
	if target != back { // The compiler calls the next instruction only to make room on the stack.
		c.depth++
		c.calls[c.depth] = here
	}
}

// popReturnAddress pops a return address.
func (c *Chip) popReturnAddress() uint16 {
	c.calls[c.depth] = 0
	c.depth--
	high := c.pop()
	return uint16(high)<<8 | uint16(c.pop())
}

// stackMoved follows a write to SPL. A stack that is put among the variables without being read first belongs to
// one task of several, and is meant to be there.
func (c *Chip) stackMoved(cycle int64) {
	sp, g := c.stackPointer(), &c.stack
	switch {
	case g.floor == 0:
	case sp+1 >= g.dataEnd:
		g.floor = g.dataEnd
	case cycle-g.readAt > frameCycles:
		g.floor = RAMStart
	case sp+1 < g.floor:
		c.stackOverflow(cycle, sp+1)
	}
}

func (c *Chip) stackOverflow(cycle int64, address uint16) {
	what := fmt.Sprintf("the program's variables, which end at 0x%04X", c.stack.floor-1)
	if c.stack.floor == RAMStart {
		what = "the I/O registers, having used all 2048 bytes of RAM"
	}
	c.stack.floor = 0
	c.fault(cycle, StackOverflow, fmt.Sprintf("the stack has grown down to 0x%04X and run into %s", address, what))
}
