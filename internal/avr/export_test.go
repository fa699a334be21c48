package avr

// Data returns the data space: the 32 registers, the I/O registers that are plain storage, and the RAM.
func (c *Chip) Data() []byte { return c.memory[:RAMEnd+1] }

// PC returns the byte address of the next instruction.
func (c *Chip) PC() uint32 { return uint32(c.pc%flashWords) * 2 }
