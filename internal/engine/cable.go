package engine

// Cable joins two nets of the same wires. What is driven at one end reaches the other after a delay.
type Cable struct {
	ends                        [2]cableEnd
	delay                       Time
	broken, stuckLow, stuckHigh uint64
}

type cableEnd struct {
	cable   *Cable
	net     *Net
	far     *cableEnd
	sent    drive // This end's own drivers, as last sent.
	arrived drive // The far end's drivers, as they have got here.
	flight  []wave
	landed  int // How many of flight have arrived.
	landing *Timer
}

// wave is a change on its way to the end that holds it.
type wave struct {
	at Time
	drive
}

// Cable joins a and b.
func (s *Sim) Cable(a, b *Net, delay Time) *Cable {
	c := &Cable{delay: delay}
	for i, n := range []*Net{a, b} {
		e := &c.ends[i]
		*e = cableEnd{cable: c, net: n, far: &c.ends[1-i], landing: s.Timer(e.land)}
		n.end = e
	}
	return c
}

// Break cuts the wires of mask.
func (c *Cable) Break(mask uint64) { c.fault(mask, &c.broken) }

// StickLow shorts the wires of mask to ground.
func (c *Cable) StickLow(mask uint64) { c.fault(mask, &c.stuckLow) }

// StickHigh shorts the wires of mask to the supply.
func (c *Cable) StickHigh(mask uint64) { c.fault(mask, &c.stuckHigh) }

// Mend clears any fault on the wires of mask.
func (c *Cable) Mend(mask uint64) {
	c.broken &^= mask
	c.stuckLow &^= mask
	c.stuckHigh &^= mask
	c.ends[0].net.touch()
	c.ends[1].net.touch()
}

func (c *Cable) fault(mask uint64, kind *uint64) {
	c.Mend(mask)
	*kind |= mask
}

// join sends this end's drivers on their way, and adds to them what has arrived and the cable's faults.
func (e *cableEnd) join(d drive) (joined drive, stuck uint64) {
	c := e.cable
	if d != e.sent {
		e.sent = d
		e.far.expect(d)
	}
	stuck = c.stuckLow | c.stuckHigh
	return drive{
		high:   (d.high|e.arrived.high&^c.broken)&^stuck | c.stuckHigh,
		low:    (d.low|e.arrived.low&^c.broken)&^stuck | c.stuckLow,
		pullUp: d.pullUp | e.arrived.pullUp&^c.broken,
	}, stuck
}

func (e *cableEnd) expect(d drive) {
	now := e.net.sim.now
	if now == 0 { // A bench starts at rest: the levels of power-on are already at both ends.
		e.arrived = d
		e.net.touch()
		return
	}
	e.flight = append(e.flight, wave{now + e.cable.delay, d})
	if !e.landing.Pending() {
		e.landing.After(e.cable.delay)
	}
}

func (e *cableEnd) land() {
	e.arrived = e.flight[e.landed].drive
	e.net.touch()
	if e.landed++; e.landed < len(e.flight) {
		e.landing.Set(e.flight[e.landed].at)
	}
	if 2*e.landed >= len(e.flight) {
		e.flight, e.landed = e.flight[:copy(e.flight, e.flight[e.landed:])], 0
	}
}
