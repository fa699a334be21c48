package engine

// Cable joins two nets of the same wires. What is driven at one end reaches the other after a delay.
type Cable struct {
	ends    [2]cableEnd
	delay   Time
	strands []Strand // Nil if each wire meets its namesake.
}

// Strand is one conductor of a crossed cable: the wires that it touches at the first end, and at the second.
type Strand [2]uint64

type cableEnd struct {
	cable   *Cable
	net     *Net
	far     *cableEnd
	sent    drive // This end's own drivers, as last sent.
	arrived drive // The far end's drivers, as they have got here.
	flight  []wave
	landed  int // How many of flight have arrived.
	landing *Timer
	side    int
	plain   bool // The cable is straight and sound.

	broken, stuckLow, stuckHigh uint64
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
		*e = cableEnd{cable: c, net: n, far: &c.ends[1-i], landing: s.Timer(e.land), side: i, plain: true}
		n.end = e
	}
	return c
}

// Cross rewires the cable as strands. Its faults are then named by the wires of the first end.
func (c *Cable) Cross(strands []Strand) {
	c.strands, c.ends[0].plain, c.ends[1].plain = strands, false, false
}

// reach is the wires at one end that are joined to those of mask at the same end or the other.
func (c *Cable) reach(mask uint64, from, to int) (wires uint64) {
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

func (c *Cable) carry(d drive, from, to int) drive {
	return drive{c.reach(d.high, from, to), c.reach(d.low, from, to), c.reach(d.pullUp, from, to)}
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
		e, here := &c.ends[i], c.reach(mask, 0, i)
		e.broken = e.broken&^here | c.reach(broken, 0, i)
		e.stuckLow = e.stuckLow&^here | c.reach(low, 0, i)
		e.stuckHigh = e.stuckHigh&^here | c.reach(high, 0, i)
		e.plain = c.strands == nil && e.broken|e.stuckLow|e.stuckHigh == 0
		e.net.touch()
	}
}

// join sends this end's drivers on their way, and adds to them what has arrived and the cable's faults.
func (e *cableEnd) join(d drive) (joined drive, stuck uint64) {
	if c := e.cable; c.strands != nil {
		d = c.carry(d, e.side, e.side)
		if d != e.sent {
			e.sent = d
			e.far.expect(c.carry(d, e.side, e.far.side))
		}
	} else if d != e.sent {
		e.sent = d
		e.far.expect(d)
	}
	stuck = e.stuckLow | e.stuckHigh
	return drive{
		high:   (d.high|e.arrived.high&^e.broken)&^stuck | e.stuckHigh,
		low:    (d.low|e.arrived.low&^e.broken)&^stuck | e.stuckLow,
		pullUp: d.pullUp | e.arrived.pullUp&^e.broken,
	}, stuck
}

func (e *cableEnd) expect(d drive) {
	now := e.net.sim.now
	if now == 0 { // A bench starts at rest: the levels of power-on are already at both ends.
		e.arrived = d
		e.net.touch()
		return
	}
	// Field by field, here and in land: a wide copy of what was just stored narrowly stalls the processor.
	e.flight = append(e.flight, wave{})
	w := &e.flight[len(e.flight)-1]
	w.at, w.high, w.low, w.pullUp = now+e.cable.delay, d.high, d.low, d.pullUp
	if !e.landing.Pending() {
		e.landing.After(e.cable.delay)
	}
}

func (e *cableEnd) land() {
	w := &e.flight[e.landed]
	e.arrived.high, e.arrived.low, e.arrived.pullUp = w.high, w.low, w.pullUp
	e.landed++
	if e.landed == len(e.flight) {
		e.flight, e.landed = e.flight[:0], 0
	} else if e.landing.Set(e.flight[e.landed].at); 2*e.landed >= len(e.flight) {
		e.flight, e.landed = e.flight[:copy(e.flight, e.flight[e.landed:])], 0
	}
	e.net.resolve() // No other net is waiting to, so it need not queue.
}
