// Package processor is what the pc and the mcu share: a script, 16 MiB of memory, and the functions by which the
// script runs bus cycles. Each supplies its own interrupt and DMA controllers, as a [Board].
package processor

import (
	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/firmware"
	"github.com/strobe/strobe/parts/part"
)

// Board is a processor's interrupt and DMA controllers.
type Board interface {
	cpu.DMA
	// Lines is called with the levels of the interrupt lines when they change.
	Lines(levels uint16)
	// Interrupting reports whether the processor has an interrupt to take on one of a set of lines.
	Interrupting(among uint16) bool
	// TakeInterrupt accepts that interrupt, and returns its line.
	TakeInterrupt(among uint16) int
	// Nests reports whether one handler can break into another.
	Nests() bool
	// InService reports whether a line has been taken, and waits for its EOI.
	InService(line int) bool
	// CheckLine refuses a line on which no interrupt can come.
	CheckLine(line int) error
	// Arm sets up a DMA channel, or with no bytes stops it. It may run bus cycles.
	Arm(channel int, out bool, address, bytes int) error
	// Left returns the number of bytes that a channel has still to move.
	Left(channel int) int
}

// What a processor publishes.
const (
	// InterruptColumn has an entry for each interrupt taken: its line.
	InterruptColumn = "interrupts"
	dmaColumn       = "dma"       // Of [Progress], without its total.
	dmaTotalColumn  = "dma.total" // The size of the block that dmaColumn is about.
)

// Core runs a script against a bus.
type Core struct {
	Memory *Memory
	Master *cpu.Master

	env    *part.Env
	script *firmware.Script
	board  Board
	flow   part.Flow

	interrupts, dma, dmaTotal, manualWrites, writerLines  *engine.Column
	servingColumn, latencies, returnColumn, handledColumn *engine.Column

	arbiter   arbiter
	result    uint32
	poll      poll
	loop      pollLoop
	sleeper   sleeper
	irq       interruptState
	timesheet timesheet
}

// poll is a wait_for under way. Its cycles follow one another without waking the script.
type poll struct {
	on          bool
	access      cpu.Access
	mask, value uint32
	deadline    engine.Time
}

// continues reports whether the poll must read again, having just read data.
func (p *poll) continues(data uint32, now engine.Time) bool {
	return p.on && data&p.mask != p.value && now < p.deadline
}

// NewCore builds the shared half of a processor.
func NewCore(env *part.Env, timing cpu.Timing, board Board) *Core {
	c := &Core{
		Memory: newMemory(env), env: env, script: env.Script, board: board, flow: env.Flow(),
		interrupts: env.Column(InterruptColumn), dma: env.Column(dmaColumn), dmaTotal: env.Column(dmaTotalColumn),
		writerLines:   env.Column(writerLineColumn),
		manualWrites:  env.Column(manualWriteColumn),
		servingColumn: env.Column(ServingColumn), latencies: env.Column(LatencyColumn),
		returnColumn: env.Column(ReturnColumn), handledColumn: env.Column(handledColumn),
		timesheet: timesheet{column: env.Column(ActivityColumn)},
	}
	env.Ledger.Times = c.timesheet.usage.Times[:]
	c.Master = cpu.NewMaster(env.Scope, env.Bus, timing, board, c.accessDone, c.linesChanged)
	c.loop.core = c
	c.Master.OnHold = c.holdChanged
	env.Script.Host, env.Script.Delay, env.Script.AfterMain = c, c.delay, c.afterMain
	env.OnCut = c.powerOff
	return c
}

// PowerOn clears memory and starts the script.
func (c *Core) PowerOn() {
	c.poll.on, c.arbiter = false, arbiter{}
	c.markManualWrite(false)
	c.Memory.clear()
	c.Master.PowerOn()
	c.irq.noteRequests(c.Master.IRQs(), c.env.Now())
	c.script.Start()
}

func (c *Core) powerOff() {
	c.sleeper, c.irq = sleeper{}, interruptState{}
	c.servingColumn.Set(c.env.Now(), 0)
	c.handledColumn.Set(c.env.Now(), 0)
	c.timesheet.powerOff(c.env.Now())
}

// Access runs one bus cycle for the script, and returns what was read. Handlers may break in before and after it.
func (c *Core) Access(a cpu.Access) uint32 {
	c.runHandlers()
	data := c.cycle(a)
	c.runHandlersAfterCycle()
	return data
}

func (c *Core) cycle(a cpu.Access) uint32 {
	c.script.Announce(engine.Wait{}, false)
	c.timesheet.beginCycle(c.env.Now(), a)
	c.start(a)
	c.script.Block()
	return c.result
}

// idleCycle has no strobe, so it holds the bus and no chip sees it.
var idleCycle = cpu.Access{Size: 1}

// Out writes a byte to the bus.
func (c *Core) Out(address uint16, value byte) {
	c.Access(cpu.Access{Strobe: cpu.NWR, Address: address, Size: 1, Data: uint32(value)})
}

// Idle spends the time of one access inside the processor, with DMA held off.
func (c *Core) Idle() { c.Access(idleCycle) }

func (c *Core) scriptAccessDone(data uint32) {
	c.result = data
	c.timesheet.endCycle(c.arbiter.script, data)
	polling := c.poll.continues(data, c.env.Now()) && !c.handlerDue()
	if c.loop.observing {
		c.loop.accessDone(c.arbiter.script, polling)
	}
	if polling {
		c.start(c.poll.access)
		return
	}
	c.poll.on = false
	c.script.Resume()
}

func (c *Core) linesChanged(levels uint16) {
	c.board.Lines(levels)
	c.irq.noteRequests(levels, c.env.Now())
	if c.sleeper.wantsIRQ && c.board.Interrupting(^c.irq.handled) {
		c.script.Wake()
	}
	c.wakeForHandler()
}

func (c *Core) holdChanged(held bool) {
	c.timesheet.setDMA(c.env.Now(), held)
	if !held && c.sleeper.wantsBus {
		c.script.Wake()
	}
}

// Fetch reads memory for a DMA transfer to a chip.
func (c *Core) Fetch(address, size int) (data uint16) {
	for i := range size {
		b := c.Memory.read(address + i)
		c.flow.Note(part.Out, part.Slot(b))
		data |= uint16(b) << (8 * i)
	}
	return data
}

// Store writes memory for a DMA transfer from a chip.
func (c *Core) Store(address, size int, data uint16) {
	bytes := [2]byte{byte(data), byte(data >> 8)}
	for _, b := range bytes[:size] {
		c.flow.Note(part.In, part.Slot(b))
	}
	c.Memory.write(address, bytes[:size])
}
