package processor

import (
	"errors"
	"fmt"
	"math/bits"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/firmware"
)

// AllLines is the set of all 16 interrupt lines.
const AllLines = 0xFFFF

// maxNesting is how many handlers may be under way at once. Priorities alone give 15 at most.
const maxNesting = 32

// interruptState is the processor's own side of interrupts. A power cut clears it.
type interruptState struct {
	handlers [16]firmware.Callback
	handled  uint16 // The lines that have a handler.
	heldOff  bool   // By allow_irqs(False), or during dma().
	serving  Serving
	returns  int // How many handlers have returned.

	levels      uint16
	requestedAt [16]engine.Time
}

// noteRequests records when each line rose.
func (s *interruptState) noteRequests(levels uint16, now engine.Time) {
	for risen := levels &^ s.levels; risen != 0; risen &= risen - 1 {
		s.requestedAt[bits.TrailingZeros16(risen)] = now
	}
	s.levels = levels
}

// handlerDue reports whether a handler should break in now.
func (c *Core) handlerDue() bool {
	s := &c.irq
	if s.handled == 0 || s.heldOff {
		return false
	}
	if s.serving.Depth > 0 && !c.board.Nests() {
		return false
	}
	return c.board.Interrupting(s.handled)
}

// runHandlers runs every handler that is due. The script is set aside meanwhile.
func (c *Core) runHandlers() {
	for c.handlerDue() {
		c.runHandler(c.board.TakeInterrupt(c.irq.handled))
	}
}

// runHandlersAfterCycle is runHandlers, except in a handler that has sent its EOI. That one may be about to return,
// and is broken into only if it begins another cycle or a wait. Otherwise a steady stream of interrupts would nest
// without end.
func (c *Core) runHandlersAfterCycle() {
	if s := c.irq.serving; s.Depth == 0 || c.board.InService(s.Line) {
		c.runHandlers()
	}
}

func (c *Core) runHandler(line int) {
	outer := c.irq.serving
	inner := Serving{Depth: outer.Depth + 1, Line: line, Lines: outer.Lines | 1<<line, MainLine: outer.MainLine}
	if outer.Depth == 0 {
		inner.MainLine = c.script.Line()
	}
	if inner.Depth > maxNesting {
		c.script.Abort(fmt.Errorf("handlers are nested %d deep, since IRQ %d comes again before its handler returns; send the EOI last", maxNesting, line))
	}
	c.setServing(inner)
	c.script.BreakIn(c.irq.handlers[line], func() { c.acknowledge(line) })
	c.irq.heldOff = false // A return from an interrupt restores the flag.
	c.irq.returns++
	c.returnColumn.Add(c.env.Now(), inner.pack())
	if !c.board.Nests() {
		c.irq.requestedAt[line] = c.env.Now() // A level that is still high is a new request.
	}
	c.setServing(outer)
}

func (c *Core) setServing(s Serving) {
	c.irq.serving = s
	c.servingColumn.Set(c.env.Now(), s.pack())
	c.timesheet.inHandler = s.Depth > 0
	c.timesheet.update(c.env.Now())
}

// acknowledge records an interrupt that has been taken, and spends the time of one cycle on it.
func (c *Core) acknowledge(line int) {
	requestedAt := c.irq.requestedAt[line]
	c.irq.requestedAt[line] = c.env.Now()
	c.interrupts.Add(c.env.Now(), uint64(line))
	c.cycle(idleCycle)
	latency := c.env.Now() - requestedAt
	c.latencies.Add(c.env.Now(), packLatency(line, latency))
	c.timesheet.usage.AddInterrupt(latency)
}

func (c *Core) onIRQ(a firmware.Args) (any, error) {
	line, handler := int(a[0].Int), a[1].Callback()
	if err := c.board.CheckLine(line); err != nil {
		return nil, err
	}
	c.irq.handlers[line] = handler
	c.irq.handled &^= 1 << line
	if !handler.IsNone() {
		c.irq.handled |= 1 << line
	}
	c.handledColumn.Set(c.env.Now(), uint64(c.irq.handled))
	c.runHandlersAfterCycle()
	return nil, nil
}

func (c *Core) allowIRQs(a firmware.Args) (any, error) {
	wasAllowed := !c.irq.heldOff
	c.irq.heldOff = a[0].Int == 0
	c.runHandlersAfterCycle()
	return wasAllowed, nil
}

func (c *Core) waitHandler(a firmware.Args) (any, error) {
	if c.irq.handled == 0 {
		return nil, errors.New("no line has a handler; call on_irq() first")
	}
	deadline, before := c.deadline(a[0].Time), c.irq.returns
	c.script.Announce(engine.Wait{For: "an interrupt"}, deadline == engine.Never)
	c.runHandlers()
	for c.irq.returns == before && c.env.Now() < deadline {
		c.sleep(Idle, deadline)
		c.runHandlers()
	}
	return c.irq.returns != before, nil
}

// afterMain keeps the handlers running once the script's main line has ended.
func (c *Core) afterMain() {
	c.runHandlers()
	c.timesheet.endScript(c.env.Now())
	for c.irq.handled != 0 {
		c.script.Rest()
		c.sleep(Idle, engine.Never)
		c.runHandlers()
	}
	c.timesheet.set(c.env.Now(), Idle)
}
