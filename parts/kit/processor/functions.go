package processor

import (
	"fmt"

	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/engine"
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
	Function("wait_irq", "Waits for an interrupt and takes it. The line's number, or None on timeout.",
		(*Core).waitIRQ, firmware.Timeout),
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
	address, n := int(a[0].Int), int(a[1].Int)
	if err := checkRange(address, n); err != nil {
		return nil, err
	}
	data := make([]byte, n)
	for i := range data {
		data[i] = c.Memory.read(address + i)
	}
	return data, nil
}

func (c *Core) memWrite(a firmware.Args) (any, error) {
	if err := checkRange(int(a[0].Int), len(a[1].Data)); err != nil {
		return nil, err
	}
	c.noteWriterLine(c.writerLines)
	c.Memory.write(int(a[0].Int), a[1].Data)
	return nil, nil
}

func (c *Core) deadline(timeout engine.Time) engine.Time {
	if timeout == engine.Never {
		return engine.Never
	}
	return c.env.Now() + timeout
}

func (c *Core) waitFor(a firmware.Args) (any, error) {
	address, mask, value := uint16(a[0].Int), uint8(a[1].Int), uint8(a[2].Int)
	c.poll = poll{
		on: true, access: cpu.Access{Strobe: cpu.NRD, Address: address, Size: 1},
		mask: uint32(mask), value: uint32(value), deadline: c.deadline(a[3].Time),
	}
	c.script.Announce(engine.Wait{For: "a register", Address: address, Mask: mask, Value: value}, a[3].Time == engine.Never)
	c.start(c.poll.access)
	c.script.Block()
	return uint8(c.result)&mask == value, nil
}

func (c *Core) waitIRQ(a firmware.Args) (any, error) {
	deadline := c.deadline(a[0].Time)
	for announced := false; !c.board.Interrupting(); announced = true {
		if c.env.Now() >= deadline {
			return nil, nil
		}
		if !announced {
			c.script.Announce(engine.Wait{For: "an interrupt"}, deadline == engine.Never)
		}
		c.sleeping = true
		c.script.Sleep(deadline)
		c.sleeping = false
	}
	line := c.board.TakeInterrupt()
	c.interrupts.Add(c.env.Now(), uint64(line))
	c.Idle()
	return int64(line), nil
}

func (c *Core) arm(a firmware.Args) (any, error) {
	address, n := int(a[2].Int), int(a[3].Int)
	if err := checkRange(address, n); err != nil {
		return nil, err
	}
	return nil, c.board.Arm(int(a[0].Int), a[1].Int == 1, address, n)
}

func (c *Core) dmaLeft(a firmware.Args) (any, error) {
	c.Idle()
	return int64(c.board.Left(int(a[0].Int))), nil
}
