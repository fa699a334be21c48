package processor

import (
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
