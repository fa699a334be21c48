package cd1283

import "github.com/strobe/strobe/engine"

// staleDeadlineColumn is the time at which the stale timer will run out.
const staleDeadlineColumn = "stale.deadline"

// staleTimer notices that data has stopped coming (5.4.6, 7.3.16). Each byte moves its deadline, and the timer
// catches up only when it fires, so a stream of bytes costs no events.
type staleTimer struct {
	expiry         *engine.Timer
	hr1Release     *engine.Timer
	armedFor       engine.Time // When expiry is set to fire.
	deadline       engine.Time
	shownDeadline  *engine.Column
	counting       bool
	expired        bool
	timeoutPending bool // Stale has risen, and Timeout is waiting for the pipeline to drain.
}

func (c *chip) resetStaleTimer() {
	c.expiry.Cancel()
	c.hr1Release.Cancel()
	c.counting, c.expired, c.timeoutPending = false, false, false
	c.reg(sdtcr).Set(0)
}

func (c *chip) isStale() bool { return c.expired && !c.reg(pacr).Has(staleOff) }

// staleClock is the free-running prescaler, and how many of its ticks make one count (7.3.6, 7.3.17).
func (c *chip) staleClock() (tick engine.Clock, ticks int) {
	return staleClockOf(c.clock, c.reg(pacr).Value)
}

func staleClockOf(clock engine.Clock, control uint16) (tick engine.Clock, ticks int) {
	tick, ticks = 250*clock, 10
	if shrtTen.In(control) {
		tick = 2 * clock
	}
	if shrtStal.In(control) {
		ticks = 1
	}
	return tick, ticks
}

// writeSDTCR loads firmware's count. A count of zero makes data stale at once (7.3.16).
func (c *chip) writeSDTCR(count uint16) {
	if count > 0 {
		c.loadStaleTimer(count)
	} else {
		c.goStale()
	}
}

// loadStaleTimer restarts the count. A period of zero, which is what reset leaves, never counts down to anything.
func (c *chip) loadStaleTimer(count uint16) {
	c.reg(sdtcr).Set(count)
	c.counting, c.expired, c.timeoutPending = count > 0, false, false
	if count == 0 {
		return
	}
	tick, ticks := c.staleClock()
	c.deadline = tick.EdgeAfter(c.env.Now(), ticks*int(count))
	c.shownDeadline.Set(c.env.Now(), uint64(c.deadline))
	if !c.expiry.Pending() || c.deadline < c.armedFor {
		c.armStaleTimer()
	}
}

func (c *chip) armStaleTimer() {
	c.armedFor = c.deadline
	c.expiry.Set(c.deadline)
}

func (c *chip) staleTimerFired() {
	switch {
	case !c.counting:
	case c.env.Now() < c.deadline:
		c.armStaleTimer()
	default:
		c.goStale()
		c.propagate()
	}
}

func (c *chip) goStale() {
	wasStale := c.isStale()
	c.reg(sdtcr).Set(0)
	c.counting, c.expired, c.heldInHR1 = false, true, false
	c.startTimeout(wasStale)
}

// startTimeout starts Timeout on its way if Stale has just risen, unless ClearTO holds it off (5.4.6).
func (c *chip) startTimeout(wasStale bool) {
	if c.reg(pacr).Has(clearTO) {
		c.timedOut, c.timeoutPending = false, false
	} else if !wasStale && c.isStale() {
		c.timeoutPending = true
	}
}

// holdInHR1 leaves a byte in PFHR1 (5.4.4), until more data comes or the byte goes stale and must raise OneChar (5.4.6).
// A byte that is stale already gets one more period, in which firmware can read it where it is.
func (c *chip) holdInHR1() {
	c.heldInHR1 = true
	if c.expired {
		tick, ticks := c.staleClock()
		c.hr1Release.After(tick.Cycles(ticks * max(int(c.reg(sdtpr).Value), 1)))
	}
}

func (c *chip) releaseHR1() {
	c.heldInHR1 = c.heldInHR1 && !c.expired
	c.propagate()
}

// writePACR carries a count that is under way over to the timer's new pace (7.3.6).
func (c *chip) writePACR(v uint16) {
	wasStale, left, changed := c.isStale(), c.staleCount(), c.reg(pacr).Value^v
	c.reg(pacr).Set(v)
	if c.counting && changed&(shrtTen.Mask|shrtStal.Mask) != 0 {
		c.writeSDTCR(left)
	}
	c.startTimeout(wasStale)
}

// staleCount is SDTCR as a read finds it.
func (c *chip) staleCount() uint16 {
	if !c.counting {
		return 0
	}
	tick, ticks := c.staleClock()
	unit := tick.Cycles(ticks)
	return uint16(min((c.deadline-c.env.Now()+unit-1)/unit, engine.Time(c.reg(sdtcr).Value)))
}
