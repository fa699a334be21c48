package processor

import "fmt"

// This file is what an emulator needs of a processor beyond a script's functions.

// Board is the processor's interrupt and DMA controllers.
func (c *Core) Board() Board { return c.board }

// Peek fills data from an address.
func (m *Memory) Peek(address int, data []byte) error {
	if err := checkSpan(address, len(data)); err != nil {
		return err
	}
	for i := range data {
		data[i] = m.read(address + i)
	}
	return nil
}

// Poke writes data at an address.
func (m *Memory) Poke(address int, data []byte) error {
	if err := checkSpan(address, len(data)); err != nil {
		return err
	}
	m.write(address, data)
	return nil
}

// Share makes ram the storage of the memory from address 0 up, until the next power cut.
func (m *Memory) Share(ram []byte) error {
	if len(ram)%pageSize != 0 || len(ram) > MemorySize {
		return fmt.Errorf("shared memory must be a multiple of %d KiB, up to %d MiB, and not %d bytes", pageSize>>10, MemorySize>>20, len(ram))
	}
	for page := range len(ram) / pageSize {
		m.pages[page] = (*[pageSize]byte)(ram[page*pageSize:])
	}
	return nil
}

func checkSpan(address, n int) error {
	if address < 0 || address > MemorySize {
		return fmt.Errorf("the address %#x is outside the %d MiB of memory", address, MemorySize>>20)
	}
	return checkRange(address, n)
}
