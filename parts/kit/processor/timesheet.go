package processor

import (
	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/engine"
)

// change is the start of an activity.
type change struct {
	at       engine.Time
	activity Activity
}

// timesheet keeps a processor's [Usage] as the run goes, so that the figures hold when the trace drops its past.
type timesheet struct {
	column *engine.Column
	usage  Usage       // Up to booked.at.
	booked change      // The last change that is in usage.
	busyTo engine.Time // The end of the last activity other than Idle, or of the script.

	// What the processor is doing now.
	script              Activity // Idle, Polling, IO or Work.
	inHandler, inManual bool
	dmaHasBus           bool

	// A read is known to be polling only when it ends, so the changes during one wait in unbooked.
	reading  bool
	unbooked []change
	lastRead cpu.Access

	dmaSince, dmaHeld engine.Time // When DMA last took the bus, and how long it had held it before.
}

func (t *timesheet) activity() Activity {
	switch {
	case t.inHandler:
		return Handler
	case t.dmaHasBus:
		return DMA
	case t.inManual && t.script == Idle:
		return IO
	}
	return t.script
}

// update follows a change in what the processor is doing.
func (t *timesheet) update(now engine.Time) {
	c := change{now, t.activity()}
	if t.reading {
		t.unbooked = append(t.unbooked, c)
		return
	}
	t.book(c)
}

func (t *timesheet) book(c change) {
	if c.activity == t.booked.activity {
		return
	}
	t.usage.Times[t.booked.activity] += c.at - t.booked.at
	if t.booked.activity != Idle {
		t.busyTo = max(t.busyTo, c.at)
	}
	t.booked = c
	t.column.Set(c.at, uint64(c.activity))
}

// set says what the script is doing.
func (t *timesheet) set(now engine.Time, a Activity) {
	t.script = a
	t.update(now)
}

// beginCycle follows the script's asking for a bus cycle.
func (t *timesheet) beginCycle(now engine.Time, a cpu.Access) {
	t.reading = a.Strobe == cpu.NRD
	t.set(now, IO)
}

// endCycle follows the end of the script's bus cycle, which read data if it was a read. The script stays in that
// activity until it begins another, so that a loop of like cycles makes one entry in the trace.
func (t *timesheet) endCycle(a cpu.Access, data uint32) {
	if a.Strobe != cpu.NRD {
		return
	}
	a.Data = data
	if t.reading && a == t.lastRead {
		t.script = Polling
	}
	t.lastRead = a
	t.bookRead()
}

// bookRead books the changes during a read, now that t.script says which kind it was.
func (t *timesheet) bookRead() {
	for _, c := range t.unbooked {
		if c.activity == IO {
			c.activity = t.script
		}
		t.book(c)
	}
	t.reading, t.unbooked = false, t.unbooked[:0]
}

func (t *timesheet) setDMA(now engine.Time, hasBus bool) {
	t.dmaHeld = t.dmaTime(now)
	t.dmaHasBus, t.dmaSince = hasBus, now
	t.update(now)
}

// dmaTime is how long DMA has held the bus, during handlers too.
func (t *timesheet) dmaTime(now engine.Time) engine.Time {
	if t.dmaHasBus {
		return t.dmaHeld + now - t.dmaSince
	}
	return t.dmaHeld
}

// endScript follows the end of the script's main line.
func (t *timesheet) endScript(now engine.Time) {
	t.set(now, Idle)
	t.busyTo = now
}

func (t *timesheet) powerOff(now engine.Time) {
	t.bookRead()
	t.script, t.inHandler, t.inManual, t.lastRead = Idle, false, false, cpu.Access{}
	t.setDMA(now, false)
}

// LastActivity is when the processor was last anything but idle, or its script ended.
func (c *Core) LastActivity() engine.Time {
	if c.timesheet.activity() != Idle {
		return c.env.Now()
	}
	return c.timesheet.busyTo
}

// Usage is where the processor's time has gone, up to the later of end and [Core.LastActivity].
func (c *Core) Usage(end engine.Time) Usage {
	usage, last := c.timesheet.usage, c.timesheet.booked
	for _, next := range c.timesheet.unbooked {
		usage.Times[last.activity] += next.at - last.at
		last = next
	}
	usage.Times[last.activity] += max(end, c.LastActivity()) - last.at
	return usage
}
