package processor

import (
	"fmt"

	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/internal/firmware"
)

var (
	busAddress    = firmware.Int("addr", 0xFFFF)
	memoryAddress = firmware.Int("addr", MemorySize-1)
	channel       = firmware.Int("channel", 7)
)

// Functions is what the scripts of both processors can call.
var Functions = []firmware.Function{
	in("inb", 1), in("inw", 2), in("inl", 4), out("outb", 1), out("outw", 2), out("outl", 4),
	Function("mem_read", "The list of n bytes of memory from addr. It takes no time.",
		(*Core).memRead, memoryAddress, firmware.Int("n", MemorySize)),
	Function("mem_write", "Copies data into memory. It takes no time.",
		(*Core).memWrite, memoryAddress, firmware.Data("data")),
	Function("wait_for", "Polls until `inb(addr) & mask == value`. True, or False on timeout.",
		(*Core).waitFor, busAddress, firmware.Int("mask", 0xFF), firmware.Int("value", 0xFF), firmware.Timeout),
	Function("wait_irq", "Waits for an interrupt that has no handler, and takes it. The line's number, or None on timeout.",
		(*Core).waitIRQ, firmware.Timeout),
	Function("on_irq", "From now on `handler()` breaks in whenever that interrupt is taken. None removes the handler.",
		(*Core).onIRQ, firmware.Int("line", 15), firmware.Handler("handler")),
	Function("wait_handler", "Sleeps until a handler has run. True, or False on timeout.",
		(*Core).waitHandler, firmware.Timeout),
	Function("allow_irqs", "False holds handlers off, and True lets them in again. Whether they were allowed before.",
		(*Core).allowIRQs, firmware.Truth("on", true)),
	Function("work", "Computes for that long. Handlers, and DMA holding the bus, make it end later.",
		(*Core).work, firmware.Duration("ns")),
	Function("dma", `Arms a channel: "out" is memory to chip, "in" chip to memory. With no bytes it stops the channel.`,
		(*Core).arm, channel, firmware.Choice("direction", "in", "out"), memoryAddress, firmware.Int("nbytes", MemorySize)),
	Function("dma_left", "The bytes that a channel has still to move. It takes the time of one bus cycle.",
		(*Core).dmaLeft, channel),
}

// Function declares a function that works on the calling script's processor.
func Function(name, doc string, run func(*Core, firmware.Args) (any, error), args ...firmware.Arg) firmware.Function {
	return firmware.Function{Name: name, Doc: doc, Args: args, Run: func(s *firmware.Script, a firmware.Args) (any, error) {
		return run(s.Host.(*Core), a)
	}}
}

func in(name string, size int) firmware.Function {
	return Function(name, fmt.Sprintf("Reads %d bits in one bus cycle.", 8*size), func(c *Core, a firmware.Args) (any, error) {
		return int64(c.Access(cpu.Access{Strobe: cpu.NRD, Address: uint16(a[0].Int), Size: size})), nil
	}, busAddress)
}

func out(name string, size int) firmware.Function {
	return Function(name, fmt.Sprintf("Writes %d bits in one bus cycle.", 8*size), func(c *Core, a firmware.Args) (any, error) {
		c.Access(cpu.Access{Strobe: cpu.NWR, Address: uint16(a[0].Int), Size: size, Data: uint32(a[1].Int)})
		return nil, nil
	}, busAddress, firmware.Int("value", 1<<(8*size)-1))
}

func checkRange(address, n int) error {
	if address+n > MemorySize {
		return fmt.Errorf("%d bytes from 0x%X run past the end of the 16 MiB of memory", n, address)
	}
	return nil
}

func (c *Core) memRead(a firmware.Args) (any, error) {
	data := make([]byte, a[1].Int)
	if err := c.Memory.Peek(int(a[0].Int), data); err != nil {
		return nil, err
	}
	return data, nil
}

func (c *Core) memWrite(a firmware.Args) (any, error) {
	if err := checkRange(int(a[0].Int), len(a[1].Data)); err != nil {
		return nil, err
	}
	c.noteWriterLine()
	c.Memory.write(int(a[0].Int), a[1].Data)
	return nil, nil
}

func (c *Core) arm(a firmware.Args) (any, error) {
	address, n := int(a[2].Int), int(a[3].Int)
	if err := checkRange(address, n); err != nil {
		return nil, err
	}
	// Handlers are held off, as a driver does, since one that used the 8237 would upset its flip-flop.
	wasHeldOff := c.irq.heldOff
	c.irq.heldOff = true
	err := c.board.Arm(int(a[0].Int), a[1].Int == 1, address, n)
	c.irq.heldOff = wasHeldOff
	c.runHandlersAfterCycle()
	return nil, err
}

func (c *Core) dmaLeft(a firmware.Args) (any, error) {
	n := int(a[0].Int) // A handler that calls dma_left reuses a.
	c.Idle()
	return int64(c.board.Left(n)), nil
}
