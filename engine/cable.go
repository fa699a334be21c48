package engine

// Cable joins two nets of the same wires. What is driven at one end reaches the other after a delay.
type Cable struct {
	ends    [2]cableEnd
	delay   Time
	strands []Strand // Nil for a straight cable.
}

// Strand is one conductor of a crossed cable: the wires that it touches at the first end, and at the second.
type Strand [2]uint64

type cableEnd struct {
	cable     *Cable
	net       *Net
	far       *cableEnd
	sent      drive          // This end's own drivers, as last sent.
	coming    drive          // What arrives next, while arrival is pending.
	later     []delayedDrive // What follows that, down a long cable.
	delivered int            // How many of later have moved up.
	arrival   *Timer
	side      int

	broken, stuckLow, stuckHigh uint64
}

// delayedDrive is a change of the far end's drivers, and the time at which it arrives.
type delayedDrive struct {
	at Time
	drive
}

// Cable joins a and b.
func (s *Sim) Cable(a, b *Net, delay Time) *Cable {
	c := &Cable{delay: delay}
	for i, n := range []*Net{a, b} {
		e := &c.ends[i]
		*e = cableEnd{cable: c, net: n, far: &c.ends[1-i], side: i}
		e.arrival = s.Timer(e.deliverer())
		n.end = e
	}
	return c
}

// Cross rewires the cable as strands. Its faults are then named by the wires of the first end.
func (c *Cable) Cross(strands []Strand) {
	c.strands = strands
	c.ends[0].net.unusual, c.ends[1].net.unusual = true, true
}

// direct reports whether the cable is not crossed and has no fault.
func (e *cableEnd) direct() bool {
	return e.cable.strands == nil && e.broken|e.stuckLow|e.stuckHigh == 0
}

// connectedWires returns the wires at the end "to" that are joined to the wires of mask at the end "from".
func (c *Cable) connectedWires(mask uint64, from, to int) (wires uint64) {
	if c.strands == nil {
		return mask
	}
	for _, s := range c.strands {
		if s[from]&mask != 0 {
			wires |= s[to]
		}
	}
	return wires
}

// mapDrive translates a drive through a crossed cable.
func (c *Cable) mapDrive(d drive, from, to int) drive {
	return drive{c.connectedWires(d.high, from, to), c.connectedWires(d.low, from, to), c.connectedWires(d.pullUp, from, to)}
}

// Break cuts the wires of mask.
func (c *Cable) Break(mask uint64) { c.fault(mask, mask, 0, 0) }

// StickLow shorts the wires of mask to ground.
func (c *Cable) StickLow(mask uint64) { c.fault(mask, 0, mask, 0) }

// StickHigh shorts the wires of mask to the supply.
func (c *Cable) StickHigh(mask uint64) { c.fault(mask, 0, 0, mask) }

// Mend clears any fault on the wires of mask.
func (c *Cable) Mend(mask uint64) { c.fault(mask, 0, 0, 0) }

func (c *Cable) fault(mask, broken, low, high uint64) {
	for i := range c.ends {
		e, here := &c.ends[i], c.connectedWires(mask, 0, i)
		e.broken = e.broken&^here | c.connectedWires(broken, 0, i)
		e.stuckLow = e.stuckLow&^here | c.connectedWires(low, 0, i)
		e.stuckHigh = e.stuckHigh&^here | c.connectedWires(high, 0, i)
		e.net.markUnusual()
	}
}

// join sends this end's drive to the far end, and combines it with the far end's drive and the cable's faults.
func (e *cableEnd) join(d drive) (joined drive, stuck uint64) {
	if c := e.cable; c.strands != nil {
		d = c.mapDrive(d, e.side, e.side)
		if d != e.sent {
			e.sent = d
			e.far.scheduleArrival(c.mapDrive(d, e.side, e.far.side))
		}
	} else if d != e.sent {
		e.sent = d
		e.far.scheduleArrival(d)
	}
	stuck = e.stuckLow | e.stuckHigh
	return drive{
		high:   (d.high|e.net.arrived.high&^e.broken)&^stuck | e.stuckHigh,
		low:    (d.low|e.net.arrived.low&^e.broken)&^stuck | e.stuckLow,
		pullUp: d.pullUp | e.net.arrived.pullUp&^e.broken,
	}, stuck
}

// scheduleArrival has a change of the far end's drivers arrive after the cable's delay.
func (e *cableEnd) scheduleArrival(d drive) {
	switch now := e.net.sim.now; {
	case now == 0: // A bench starts at rest: the levels of power-on are already at both ends.
		e.net.arrived = d
		e.net.markUnusual()
	case e.arrival.Pending():
		e.later = append(e.later, delayedDrive{now + e.cable.delay, d})
	default:
		e.coming = d
		e.arrival.Set(now + e.cable.delay)
	}
}

// deliverer returns the function of the arrival timer. A method value would cost one more call for each edge.
func (e *cableEnd) deliverer() func() {
	return func() {
		n := e.net
		n.arrived.high, n.arrived.low = e.coming.high, e.coming.low
		if n.arrived.pullUp != e.coming.pullUp {
			n.arrived.pullUp, n.unusual = e.coming.pullUp, true
		}
		if len(e.later) > 0 {
			e.moveUp()
		}
		n.resolve() // No other net is dirty, so this one need not queue.
	}
}

// moveUp makes the first of the later changes the next to arrive.
func (e *cableEnd) moveUp() {
	next := e.later[e.delivered]
	e.coming = next.drive
	e.arrival.Set(next.at)
	e.delivered++
	if 2*e.delivered >= len(e.later) {
		e.later, e.delivered = e.later[:copy(e.later, e.later[e.delivered:])], 0
	}
}
