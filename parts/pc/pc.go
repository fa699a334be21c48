// Package pc is a PC/AT as a driver sees it: a script for a processor, two 8237 DMA controllers and two 8259
// interrupt controllers at their real addresses, and an ISA bus.
//
//	IRQ 8-15 ─► 8259 slave ─► IR2 ┐
//	IRQ 0-7  ─────────────────────┴► 8259 master ─► on_irq(), wait_irq()
//	DRQ 0-3  ─► 8237 (bytes) ─► DRQ4 ┐
//	DRQ 5-7  ────────────────────────┴► 8237 (words) ─► the bus
package pc

import (
	"errors"
	"slices"

	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/kit/processor"
	"github.com/strobe/strobe/parts/part"
)

// Type declares the pc.
var Type = &part.Type{
	Name: "pc", Title: "PC", Group: part.Processors, Prefix: "pc",
	Icon:      part.Icon{Label: "PC", Path: "M3 4h18v12H3zM12 16v4M8 20h8"},
	Summary:   "A PC/AT: a script, 16 MiB of memory, two 8237s, two 8259s and an ISA bus.",
	Ports:     []part.Port{{Name: "bus", End: cpu.Processor, Doc: "The ISA bus."}},
	Params:    slices.Concat(part.ScriptParams, []part.Param{part.FileParam, part.WiresParam("IRQ10=changed")}, processor.ScreenParams("0x10000")),
	Registers: registers(),
	Pins: []part.Pin{
		{Name: "IOR*", Port: "bus", Wire: "nRD"}, {Name: "IOW*", Port: "bus", Wire: "nWR"},
		{Name: "IOCHRDY", Port: "bus", Wire: "READY"}, {Name: "AEN", Port: "bus", Wire: "AEN"}, {Name: "TC", Port: "bus", Wire: "TC"},
	},
	Functions: processor.Functions,
	Windows:   func(part.Settings) []cpu.Window { return windows },
	Slots: &part.Slots{
		Title: "ISA bus", Link: "isa", Edges: true,
		IRQs: []int64{3, 4, 5, 6, 7, 9, 10, 11, 12, 14, 15}, DMAs: []int64{0, 1, 2, 3, 5, 6, 7},
	},
	Reasons:   reasons(),
	Writes:    writes,
	Libraries: processor.Libraries,
	New:       newPC,
	Size:      draw.Pt(156, part.Height),
	Body:      part.ComputerBody,
	Draw:      drawFace,
	Inside:    inside,
	Products:  processor.ScreenProducts,
}

const (
	dma1Base, pic1Base, pageBase, pic2Base, dma2Base = 0x00, 0x20, 0x80, 0xA0, 0xC0

	cascadeIRQ = 2
)

var windows = []cpu.Window{
	{First: dma1Base, Last: dma1Base + 0x0F}, {First: pic1Base, Last: pic1Base + 1}, {First: pageBase, Last: pageBase + 0x0F},
	{First: pic2Base, Last: pic2Base + 1}, {First: dma2Base, Last: dma2Base + 0x1F},
}

// isa is the bus at 8 MHz. An access is six clocks and their recovery, 1 µs in all. A DMA transfer is five clocks
// at half speed, 1.25 µs, and the two handovers of the bus make it nine.
var isa = cpu.Timing{
	Setup: 125 * engine.Nanosecond, Strobe: 625 * engine.Nanosecond, Recover: 250 * engine.Nanosecond,
	DMASetup: 500 * engine.Nanosecond, DMAStrobe: 750 * engine.Nanosecond, DMARecover: 500 * engine.Nanosecond,
	Timeout: 15 * engine.Microsecond,
}

type pc struct {
	*dmaPair
	core          *processor.Core
	board         *cpu.Target // The motherboard's own registers answer on the bus, like any chip's.
	master, slave *pic
	lines         uint16
}

func newPC(env *part.Env) part.Model {
	p := &pc{master: newPIC(env, 0), slave: newPIC(env, 1), dmaPair: newDMAPair(env)}
	p.core = processor.NewCore(env, isa, p)
	p.dmaPair.core = p.core
	p.board = cpu.NewTarget(env.Scope, env.Bus, cpu.Socket{
		Windows: windows, IRQ: cpu.None, DMA: cpu.None, Steady: p.steady,
		Read:  func(address uint16, size int) uint32 { return cpu.ReadBytes(address, size, p.read) },
		Write: func(address uint16, size int, data uint32) { cpu.WriteBytes(address, size, data, p.write) },
	})
	return p
}

// PowerOn leaves the machine as a BIOS does.
func (p *pc) PowerOn() {
	p.dmaPair.reset()
	p.lines = p.core.Master.IRQs()
	p.master.start(0x08, 1<<cascadeIRQ, uint8(p.lines))
	p.slave.start(0x70, cascadeIRQ, uint8(p.lines>>8))
	p.board.PowerOn()
	p.core.PowerOn()
}

func (p *pc) picAt(address uint16) *pic {
	switch address &^ 1 {
	case pic1Base:
		return p.master
	case pic2Base:
		return p.slave
	}
	return nil
}

func (p *pc) read(address uint16) uint8 {
	if c := p.picAt(address); c != nil {
		defer p.cascade() // A poll is an acknowledge.
		return c.read(address & 1)
	}
	return p.dmaPair.read(address)
}

// steady reports whether an address is that of an 8259 which has not been told to poll.
func (p *pc) steady(address uint16) bool {
	c := p.picAt(address)
	return c != nil && !c.polling
}

func (p *pc) write(address uint16, data uint8) {
	if c := p.picAt(address); c != nil {
		c.write(address&1, data)
		p.cascade()
		return
	}
	p.dmaPair.write(address, data)
}

// cascade feeds the 8259s their lines, with the slave's output in place of the master's line 2.
func (p *pc) cascade() {
	p.slave.sense(uint8(p.lines >> 8))
	lines := uint8(p.lines) &^ (1 << cascadeIRQ)
	if _, ok := p.slave.highest(allInputs); ok {
		lines |= 1 << cascadeIRQ
	}
	p.master.sense(lines)
}

func (p *pc) Lines(levels uint16) {
	p.lines = levels
	if p.env.Now() == 0 { // A line that is high from power-on has not risen since the BIOS set up the 8259s.
		p.master.inputs, p.slave.inputs = uint8(levels), uint8(levels>>8)
	}
	p.cascade()
}

// masterInputs is the inputs of the master on which a set of lines can interrupt now.
func (p *pc) masterInputs(among uint16) uint8 {
	slaveLines := uint8(among >> 8)
	_, slaveAsks := p.slave.highest(slaveLines)
	return setBit(uint8(among), 1<<cascadeIRQ, slaveAsks)
}

func (p *pc) Interrupting(among uint16) bool {
	_, ok := p.master.highest(p.masterInputs(among))
	return ok
}

func (p *pc) TakeInterrupt(among uint16) int {
	defer p.cascade()
	line := p.master.acknowledge(p.masterInputs(among))
	if line == cascadeIRQ {
		line = 8 + p.slave.acknowledge(uint8(among>>8))
		p.master.inputs &^= 1 << cascadeIRQ // The slave's output drops during an acknowledge.
	}
	return line
}

// Nests is true: handlers run with interrupts on, and the 8259s decide which line may break in.
func (p *pc) Nests() bool { return true }

func (p *pc) InService(line int) bool {
	if line >= 8 {
		line = cascadeIRQ
	}
	return p.master.isr.Value>>line&1 != 0
}

func (p *pc) CheckLine(line int) error {
	if line == cascadeIRQ {
		return errors.New("line 2 carries the second 8259, and no interrupt of its own; on an AT a card's IRQ 2 arrives as 9")
	}
	return nil
}

// Vector is the byte that an 8259 gives when a line is acknowledged. An emulator needs it; a script is told the line.
func (p *pc) Vector(line int) byte {
	if line >= 8 {
		return p.slave.vectors | byte(line-8)
	}
	return p.master.vectors | byte(line)
}
