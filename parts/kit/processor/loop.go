package processor

import (
	"slices"

	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/engine"
)

// warmUpLaps is how many laps are observed before the period is measured. The first may be partly over, and the second
// may still fall into step with a chip's clock.
const warmUpLaps = 3

// pollLoop is the processor as an [engine.Loop], while it is in wait_for or in a script's own polling loop. A lap is
// one read of wait_for, or one pass through the script's loop.
type pollLoop struct {
	core      *Core
	timers    []*engine.Timer
	observing bool
	inScript  bool // The loop is the script's own.

	since      engine.Time // When the observation began.
	interrupts int         // How many had been taken by then.
	accesses   []cpu.Access
	laps       int
	start      engine.Time // When the warm-up ended.
	period     engine.Time
}

// Loop lets a run skip the processor's polls.
func (c *Core) Loop() engine.Loop { return &c.loop }

// Footprint implements [engine.Loop].
func (l *pollLoop) Footprint() (engine.Footprint, bool) {
	c := l.core
	if !c.poll.on && !c.script.InPollingLoop() {
		return engine.Footprint{}, false
	}
	f, ok := c.Master.Footprint()
	if l.timers == nil { // Every chip is on the bus by now.
		l.timers = slices.Concat(f.Timers, c.script.Timers())
	}
	f.Timers = l.timers
	if c.poll.on {
		f.Deadline = c.poll.deadline
	}
	return f, ok
}

// Observe implements [engine.Loop].
func (l *pollLoop) Observe(on bool) {
	c := l.core
	*l = pollLoop{core: c, timers: l.timers, observing: on, inScript: !c.poll.on, since: c.env.Now(), interrupts: c.interrupts.Len()}
	if on && l.inScript {
		c.script.ObserveLaps(l.lap)
	} else {
		c.script.ObserveLaps(nil)
	}
}

// Period implements [engine.Loop].
func (l *pollLoop) Period() engine.Time {
	c := l.core
	sharedWithDMA := c.timesheet.dmaHasBus || c.timesheet.dmaSince >= l.since
	sharedWithUser := c.arbiter.inManualWrite || len(c.arbiter.manual) > 0
	if sharedWithDMA || sharedWithUser || c.interrupts.Len() != l.interrupts {
		return engine.Never
	}
	return l.period
}

// accessDone follows each of the script's accesses. polling is true if wait_for goes on to read again.
func (l *pollLoop) accessDone(a cpu.Access, polling bool) {
	if !slices.Contains(l.accesses, a) {
		l.accesses = append(l.accesses, a)
		if l.laps >= warmUpLaps {
			l.period = engine.Never
		}
	}
	if !l.inScript {
		l.lap(polling)
	}
}

// lap follows the end of a lap. same is true if the program is as it was at the end of the last one.
func (l *pollLoop) lap(same bool) {
	master, now := l.core.Master, l.core.env.Now()
	l.laps++
	changesChip := func(a cpu.Access) bool { return !master.Steady(a) }
	outOfStep := func(a cpu.Access) bool { return !master.InStep(a, now-l.start) }
	switch {
	case !same || slices.ContainsFunc(l.accesses, changesChip):
		l.period = engine.Never
	case l.laps <= warmUpLaps:
		l.start = now
	case l.period == 0 && !slices.ContainsFunc(l.accesses, outOfStep):
		l.period = now - l.start
	}
}

// Mark implements [engine.Loop].
func (l *pollLoop) Mark() (repeat func(n int, span engine.Time)) {
	c := l.core
	repeatBus, repeatScript, before := c.Master.Mark(l.accesses), c.script.Mark(), c.timesheet
	return func(n int, span engine.Time) {
		repeatBus(n, span)
		repeatScript(n, span)
		c.timesheet.repeat(&before, n, span)
		if c.sleeper.asleep {
			c.sleeper.until += span
		}
	}
}

// repeat books n more of the round that began with the timesheet as before. They take span in all.
func (t *timesheet) repeat(before *timesheet, n int, span engine.Time) {
	for a := range t.usage.Times {
		t.usage.Times[a] += engine.Time(n) * (t.usage.Times[a] - before.usage.Times[a])
	}
	t.usage.Cycles += int64(n) * (t.usage.Cycles - before.usage.Cycles)
	t.booked.at += engine.Time(n) * (t.booked.at - before.booked.at)
	t.busyTo += engine.Time(n) * (t.busyTo - before.busyTo)
	for i := range t.unbooked {
		t.unbooked[i].at += span
	}
}
