package bridge

import (
	"fmt"

	"github.com/strobe/strobe/engine"
)

// This file serves QEMU's requests that move the clock.

func (q *qtest) clockStep(a *arguments) string {
	now := q.bridge.now()
	if len(a.words) > 0 {
		ns := a.number(0, uint64(engine.Longest.Nanoseconds()))
		if ns == 0 {
			a.fail("could not advance clock")
		}
		return q.advance(a, now+engine.Time(ns)*engine.Nanosecond)
	}
	q.endCycle()
	next := q.bridge.Run.Sim.Next()
	if next == engine.Never {
		a.fail("cannot advance clock to the next deadline because there is no pending deadline")
		if q.awaitsInterrupt() {
			q.hangs.stalled(q.explainInterrupt)
		}
	}
	return q.advance(a, max(next, now+1))
}

func (q *qtest) clockSet(a *arguments) string {
	now := q.bridge.now()
	ns := int64(a.number(0, uint64(engine.Longest.Nanoseconds())))
	if ns < now.Nanoseconds() {
		a.fail("the clock cannot go back from %d", now.Nanoseconds())
	}
	return q.advance(a, engine.Time(ns)*engine.Nanosecond)
}

func (q *qtest) advance(a *arguments, to engine.Time) string {
	if to > LastTime {
		a.fail("the clock cannot pass %d", LastTime.Nanoseconds())
	}
	if a.err == nil && to > q.bridge.now() {
		q.inCycle = false
		q.delayTo(to)
		var explain explainer
		if q.awaitsInterrupt() {
			explain = q.explainInterrupt
		}
		q.hangs.slept(explain)
	}
	return fmt.Sprint(" ", q.bridge.now().Nanoseconds())
}
