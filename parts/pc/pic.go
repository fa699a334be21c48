package pc

import "github.com/strobe/strobe/parts/part"

// Bits of the 8259's command words.
const (
	icw1, icw1Level, icw1Single, icw1NeedsICW4 = 0x10, 0x08, 0x02, 0x01
	icw4AutoEOI, icw4Mode8086                  = 0x02, 0x01
	ocw2Rotate, ocw2Specific, ocw2EOI          = 0x80, 0x40, 0x20
	ocw3, ocw3Poll                             = 0x08, 0x04
	ocw3SetSpecialMask, ocw3SpecialMask        = 0x40, 0x20
	ocw3SetRead, ocw3ReadISR                   = 0x02, 0x01

	spurious = 7 // What an acknowledge gives when nothing is pending.
)

// icw2Vectors is the bits of ICW2 that head a vector in 8086 mode. The line gives the other three.
const icw2Vectors = 0xF8

// pollHasRequest is the bit of a poll word that says that its low bits name a line.
const pollHasRequest = 0x80

const allInputs = 0xFF

// pic is one 8259A.
type pic struct {
	imr, irr, isr part.Cell
	picState
}

type picState struct {
	inputs uint8
	first  int // The line of highest priority.
	// expecting is the initialisation word that the odd port takes next, or 0.
	expecting int
	icw1      uint8
	vectors   uint8 // The vector of line 0, from ICW2.

	autoEOI, rotateOnAutoEOI, specialMask, readISR, polling bool
}

func newPIC(env *part.Env, chip int) *pic {
	r := picRegs[chip]
	return &pic{imr: env.Cell(r.imr), irr: env.Cell(r.irr), isr: env.Cell(r.isr)}
}

// start initialises the chip as a BIOS does, and masks every line.
func (c *pic) start(vectors, cascade, inputs uint8) {
	c.inputs = inputs
	c.write(0, icw1|icw1NeedsICW4)
	for _, word := range []uint8{vectors, cascade, icw4Mode8086, allInputs} {
		c.write(1, word)
	}
}

// sense takes the levels of the lines. A request lasts only while its line stays high.
func (c *pic) sense(inputs uint8) {
	requests := uint8(c.irr.Value) | inputs&^c.inputs
	if c.icw1&icw1Level != 0 {
		requests = inputs
	}
	c.inputs = inputs
	c.irr.Set(uint16(requests & inputs))
}

// firstOf is the line of highest priority among lines, with its rank from 0. The rank is 8 if there is none.
func (c *pic) firstOf(lines uint16) (line, rank int) {
	for rank = range 8 {
		line = (c.first + rank) % 8
		if lines>>line&1 != 0 {
			return line, rank
		}
	}
	return spurious, 8
}

// blocking is the lines in service that hold back others.
func (c *pic) blocking() uint16 {
	if c.specialMask {
		return c.isr.Value &^ c.imr.Value
	}
	return c.isr.Value
}

// highest is the line, among some, that the chip is asking the processor to take.
func (c *pic) highest(among uint8) (line int, ok bool) {
	line, rank := c.firstOf(c.irr.Value &^ c.imr.Value & uint16(among))
	_, serving := c.firstOf(c.blocking())
	return line, rank < serving && c.expecting == 0
}

func (c *pic) acknowledge(among uint8) int {
	line, ok := c.highest(among)
	if !ok {
		return spurious
	}
	c.irr.Set(c.irr.Value &^ (1 << line))
	switch {
	case !c.autoEOI:
		c.isr.Set(c.isr.Value | 1<<line)
	case c.rotateOnAutoEOI:
		c.first = (line + 1) % 8
	}
	return line
}

func (c *pic) read(a0 uint16) uint8 {
	switch {
	case c.polling:
		c.polling = false
		if _, ok := c.highest(allInputs); ok {
			return pollHasRequest | uint8(c.acknowledge(allInputs))
		}
		return 0
	case a0 == 1:
		return uint8(c.imr.Value)
	case c.readISR:
		return uint8(c.isr.Value)
	}
	return uint8(c.irr.Value)
}

func (c *pic) write(a0 uint16, data uint8) {
	switch {
	case a0 == 1:
		c.writeOdd(data)
	case data&icw1 != 0:
		c.picState = picState{inputs: c.inputs, icw1: data, expecting: 2}
		c.imr.Set(0)
		c.irr.Set(0)
		c.isr.Set(0)
	case data&ocw3 != 0:
		c.polling = data&ocw3Poll != 0
		if data&ocw3SetRead != 0 {
			c.readISR = data&ocw3ReadISR != 0
		}
		if data&ocw3SetSpecialMask != 0 {
			c.specialMask = data&ocw3SpecialMask != 0
		}
	default:
		c.writeOCW2(data)
	}
}

// writeOdd takes ICW2 to ICW4, and after them the mask. ICW3 has no use here, since the AT's cascade is fixed.
func (c *pic) writeOdd(data uint8) {
	switch c.expecting {
	case 0:
		c.imr.Set(uint16(data))
		return
	case 2:
		c.vectors = data & icw2Vectors
	case 4:
		c.autoEOI = data&icw4AutoEOI != 0
	}
	c.expecting++
	if c.expecting == 3 && c.icw1&icw1Single != 0 {
		c.expecting++
	}
	if c.expecting == 5 || c.expecting == 4 && c.icw1&icw1NeedsICW4 == 0 {
		c.expecting = 0
	}
}

func (c *pic) writeOCW2(data uint8) {
	line, rank := c.firstOf(c.blocking())
	switch {
	case data&ocw2Specific != 0:
		line = int(data & 7)
	case data&ocw2EOI == 0:
		c.rotateOnAutoEOI = data&ocw2Rotate != 0
		return
	case rank == 8:
		return
	}
	if data&ocw2EOI != 0 {
		c.isr.Set(c.isr.Value &^ (1 << line))
	}
	if data&ocw2Rotate != 0 {
		c.first = (line + 1) % 8
	}
}
