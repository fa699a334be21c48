package processor

import (
	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/engine"
)

// Activity is what a processor's time goes on.
type Activity uint8

// Activities. Where two apply at once, a handler comes first and DMA second.
const (
	Idle    Activity = iota
	Polling          // A read that repeats the last read's address and value, or wait_for.
	IO               // Any other bus cycle.
	Handler
	DMA
	Work
	activities
)

// Activities lists them in the order of reports.
var Activities = []Activity{Polling, IO, Handler, DMA, Work, Idle}

// String is the name of the activity's measure.
func (a Activity) String() string {
	return [...]string{Idle: "idle", Polling: "polling", IO: "io", Handler: "handler", DMA: "dma", Work: "work"}[a]
}

// ActivityColumn holds the processor's [Activity].
const ActivityColumn = "activity"

// Times is the time spent on each [Activity].
type Times [activities]engine.Time

// Total is the sum of the times.
func (t Times) Total() (total engine.Time) {
	for _, spent := range t {
		total += spent
	}
	return total
}

// Latency sums up how long interrupts waited: from the request to the first line of script that served it.
type Latency struct{ Least, Most, Total engine.Time }

// Usage is where a processor's time has gone.
type Usage struct {
	Times      Times
	Cycles     int64 // Bus cycles that the processor ran itself.
	Interrupts int64
	Latency    Latency
}

// MeanLatency is 0 if no interrupt was taken.
func (u Usage) MeanLatency() engine.Time { return u.Latency.Total / engine.Time(max(u.Interrupts, 1)) }

// AddInterrupt counts one interrupt.
func (u *Usage) AddInterrupt(latency engine.Time) {
	if u.Interrupts == 0 || latency < u.Latency.Least {
		u.Latency.Least = latency
	}
	u.Latency.Most = max(u.Latency.Most, latency)
	u.Latency.Total += latency
	u.Interrupts++
}

// change is the start of an activity.
type change struct {
	at       engine.Time
	activity Activity
}

// ledger keeps a processor's [Usage] as the run goes, so that the figures hold when the trace drops its past.
type ledger struct {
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

func (l *ledger) activity() Activity {
	switch {
	case l.inHandler:
		return Handler
	case l.dmaHasBus:
		return DMA
	case l.inManual && l.script == Idle:
		return IO
	}
	return l.script
}

// update follows a change in what the processor is doing.
func (l *ledger) update(now engine.Time) {
	c := change{now, l.activity()}
	if l.reading {
		l.unbooked = append(l.unbooked, c)
		return
	}
	l.book(c)
}

func (l *ledger) book(c change) {
	if c.activity == l.booked.activity {
		return
	}
	l.usage.Times[l.booked.activity] += c.at - l.booked.at
	if l.booked.activity != Idle {
		l.busyTo = max(l.busyTo, c.at)
	}
	l.booked = c
	l.column.Set(c.at, uint64(c.activity))
}

// set says what the script is doing.
func (l *ledger) set(now engine.Time, a Activity) {
	l.script = a
	l.update(now)
}

// beginCycle follows the script's asking for a bus cycle.
func (l *ledger) beginCycle(now engine.Time, a cpu.Access) {
	l.reading = a.Strobe == cpu.NRD
	l.set(now, IO)
}

// endCycle follows the end of the script's bus cycle, which read data if it was a read. The script stays in that
// activity until it begins another, so that a loop of like cycles makes one entry in the trace.
func (l *ledger) endCycle(a cpu.Access, data uint32) {
	if a.Strobe != cpu.NRD {
		return
	}
	a.Data = data
	if l.reading && a == l.lastRead {
		l.script = Polling
	}
	l.lastRead = a
	l.bookRead()
}

// bookRead books the changes during a read, now that l.script says which kind it was.
func (l *ledger) bookRead() {
	for _, c := range l.unbooked {
		if c.activity == IO {
			c.activity = l.script
		}
		l.book(c)
	}
	l.reading, l.unbooked = false, l.unbooked[:0]
}

func (l *ledger) setDMA(now engine.Time, hasBus bool) {
	l.dmaHeld = l.dmaTime(now)
	l.dmaHasBus, l.dmaSince = hasBus, now
	l.update(now)
}

// dmaTime is how long DMA has held the bus, during handlers too.
func (l *ledger) dmaTime(now engine.Time) engine.Time {
	if l.dmaHasBus {
		return l.dmaHeld + now - l.dmaSince
	}
	return l.dmaHeld
}

// endScript follows the end of the script's main line.
func (l *ledger) endScript(now engine.Time) {
	l.set(now, Idle)
	l.busyTo = now
}

func (l *ledger) powerOff(now engine.Time) {
	l.bookRead()
	l.script, l.inHandler, l.inManual, l.lastRead = Idle, false, false, cpu.Access{}
	l.setDMA(now, false)
}

// LastActivity is when the processor was last anything but idle, or its script ended.
func (c *Core) LastActivity() engine.Time {
	if c.ledger.activity() != Idle {
		return c.env.Now()
	}
	return c.ledger.busyTo
}

// Usage is where the processor's time has gone, up to the later of end and [Core.LastActivity].
func (c *Core) Usage(end engine.Time) Usage {
	usage, last := c.ledger.usage, c.ledger.booked
	for _, next := range c.ledger.unbooked {
		usage.Times[last.activity] += next.at - last.at
		last = next
	}
	usage.Times[last.activity] += max(end, c.LastActivity()) - last.at
	return usage
}
