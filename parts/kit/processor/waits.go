package processor

import (
	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/firmware"
)

// This file is the functions in which a script lets time pass. A handler can break into each.

// sleeper is what ends a script's sleep early, besides a handler that is due.
type sleeper struct {
	asleep   bool
	until    engine.Time // It moves on when laps of a polling loop are skipped.
	wantsIRQ bool        // In wait_irq.
	wantsBus bool        // In work, while DMA has the bus.
}

// sleep blocks until a time, which may be [engine.Never], or until something that the [sleeper] wants. It returns
// the time at which the sleep was due to end.
func (c *Core) sleep(a Activity, until engine.Time) (due engine.Time) {
	c.timesheet.set(c.env.Now(), a)
	c.sleeper.asleep, c.sleeper.until = true, until
	c.script.Sleep(until)
	due, c.sleeper = c.sleeper.until, sleeper{}
	return due
}

func (c *Core) wakeForHandler() {
	if c.sleeper.asleep && c.handlerDue() {
		c.script.Wake()
	}
}

func (c *Core) deadline(timeout engine.Time) engine.Time {
	if timeout == engine.Never {
		return engine.Never
	}
	return c.env.Now() + timeout
}

// delay goes by the clock, so a handler makes it end later only by running past its end.
func (c *Core) delay(until engine.Time) {
	c.timesheet.set(c.env.Now(), Idle)
	c.runHandlers()
	for c.env.Now() < until {
		until = c.sleep(Idle, until)
		c.runHandlers()
	}
}

func (c *Core) work(a firmware.Args) (any, error) {
	left := a[0].Time
	if left == 0 {
		return nil, nil
	}
	c.script.Announce(engine.Wait{}, false)
	c.runHandlers()
	for left > 0 {
		from, dmaBefore := c.env.Now(), c.timesheet.dmaTime(c.env.Now())
		if c.timesheet.dmaHasBus {
			c.sleeper.wantsBus = true
			c.sleep(Work, engine.Never)
		} else {
			c.sleep(Work, from+left)
		}
		lostToDMA := c.timesheet.dmaTime(c.env.Now()) - dmaBefore
		left -= c.env.Now() - from - lostToDMA
		c.runHandlers()
	}
	return nil, nil
}

func (c *Core) waitFor(a firmware.Args) (any, error) {
	address, mask, value := uint16(a[0].Int), uint8(a[1].Int), uint8(a[2].Int)
	p := poll{
		on: true, access: cpu.Access{Strobe: cpu.NRD, Address: address, Size: 1},
		mask: uint32(mask), value: uint32(value), deadline: c.deadline(a[3].Time),
	}
	c.script.Announce(engine.Wait{For: "a register", Address: address, Mask: mask, Value: value}, p.deadline == engine.Never)
	for {
		c.runHandlers()
		c.poll = p
		c.timesheet.set(c.env.Now(), Polling)
		c.start(p.access)
		c.script.Block()
		if data := c.result; !p.continues(data, c.env.Now()) {
			c.runHandlersAfterCycle()
			return uint8(data)&mask == value, nil
		}
	}
}

// waitIRQ takes only lines that have no handler.
func (c *Core) waitIRQ(a firmware.Args) (any, error) {
	deadline := c.deadline(a[0].Time)
	c.runHandlers()
	for announced := false; !c.board.Interrupting(^c.irq.handled); announced = true {
		if c.env.Now() >= deadline {
			return nil, nil
		}
		if !announced {
			c.script.Announce(engine.Wait{For: "an interrupt"}, deadline == engine.Never)
		}
		c.sleeper.wantsIRQ = true
		c.sleep(Idle, deadline)
		c.runHandlers()
	}
	line := c.board.TakeInterrupt(^c.irq.handled)
	c.acknowledge(line)
	c.runHandlersAfterCycle()
	return int64(line), nil
}
