package ieee1284

import "github.com/strobe/strobe/engine"

// cycle is an EPP cycle.
type cycle struct {
	strobe          uint64 // nSelectIn for an address, nAutoFd for data, or 0 between cycles.
	read            bool
	readDataRemains bool // The byte of a read that has ended is still on the wires.
}

// minHostTimeout is the least wait for nWait that counts as a timeout, and not as a cycle cut short. A port's
// 10 µs start with the processor's access, a little before the strobe.
const minHostTimeout = 9 * engine.Microsecond

// epp follows 7.5.4.
func (d *Decoder) epp(changed uint64) (used uint64) {
	switch {
	case d.fell(changed, NInit):
		d.abandonWait()
		d.cycle, d.strobeAt = cycle{}, d.now
		return d.step(68, NInit)
	case d.last == 68 && d.rose(changed, NInit):
		d.atLeast(&tER, d.strobeAt, NInit, "nInit rose", "it fell at event 68")
		d.restart()
		return d.step(69, Control)
	case d.last == 68:
		return 0
	case d.origin == inferred && d.readProvesToBeEvent1(changed):
		d.restart()
		d.startNegotiation()
		return d.awaitEvent2(changed)
	case d.rose(changed, NAck):
		return d.name(70, NAck)
	case d.fell(changed, NAck):
		return d.name(71, NAck)
	case changed&statusLines != 0:
		return d.name(57, statusLines)
	case d.cycle.strobe != 0:
		return d.eppCycle(changed)
	}
	return d.eppIdle(changed)
}

func (d *Decoder) eppIdle(changed uint64) (used uint64) {
	c := &d.cycle
	switch {
	case changed&Data != 0 && c.readDataRemains:
		c.readDataRemains = false
		if took := d.now - d.since - 2*d.link.Delay; d.exceeds(&tES, took) && d.high(Data) {
			d.faultAt(d.now-took+tES.most, &tES, false, Data, "the data lines were let go %v after the strobe rose; T_ES allows at most %v", took, tES.most)
		}
		return d.name(66, Data)
	case d.fell(changed, Busy):
		c.readDataRemains = false
		return d.within(60, Busy)
	case d.fell(changed, NSelectIn):
		return d.eppStrobe(NSelectIn, changed, 56, 64)
	case d.fell(changed, NAutoFd):
		return d.eppStrobe(NAutoFd, changed, 62, 67)
	case d.rose(changed, NStrobe):
		return d.name(61, NStrobe|Data)
	}
	return 0
}

// eppStrobe starts a cycle. Its event is write or read, as nStrobe says.
func (d *Decoder) eppStrobe(strobe, changed uint64, write, read Event) uint64 {
	// A port that goes back to its resting levels lowers nSelectIn too. If nothing was negotiated, that may be all.
	resting := d.origin != negotiated && strobe == NSelectIn && d.high(NStrobe)
	if d.high(Busy) && changed&Busy == 0 && !resting {
		d.reportOutOfOrder(strobe, "before Busy had fallen (event 60), as it does from an EPP 1.7 port")
	}
	d.cycle, d.strobeAt = cycle{strobe: strobe, read: d.high(NStrobe)}, d.now
	d.recordDeferred()
	d.begin()
	if !d.cycle.read {
		return d.step(write, strobe|NStrobe|Data)
	}
	d.step(read, 0)
	d.optional = resting
	return strobe | NStrobe | Data
}

// readProvesToBeEvent1 reports whether the peripheral answers what seemed a data read with event 2.
func (d *Decoder) readProvesToBeEvent1(changed uint64) bool {
	reading := d.cycle.strobe == NAutoFd && d.cycle.read
	isEvent2 := d.low(NAck) && changed&NAck != 0 && d.high(statusLines)
	return reading && isEvent2
}

func (d *Decoder) eppCycle(changed uint64) (used uint64) {
	c := &d.cycle
	const strobeIsLow = "the strobe is low"
	strobedWhileSelected := c.strobe == NSelectIn && changed&NStrobe != 0 && d.low(NSelectIn)
	switch {
	case d.origin == inferred && strobedWhileSelected:
		d.restart() // The fall of nSelectIn was no address strobe, but a return to compatibility mode.
		return d.compatibility(changed)
	case changed&Data != 0 && c.read && d.last != 58:
		return d.within(65, Data)
	case changed&Data != 0 && c.read && d.high(c.strobe): // Event 66 has come in the same sample.
		return d.eppEnd()
	case changed&Data != 0:
		return d.reportUnsteady(!c.read, changed&Data, strobeIsLow)
	case d.rose(changed, Busy):
		resting := d.optional
		d.step(58, Busy)
		d.statusAt, d.optional = d.now, resting
		if resting {
			d.allowed = engine.Never
		}
		return Busy
	case d.rose(changed, c.strobe):
		return d.eppEnd()
	case d.fell(changed, Busy) && d.last == 58:
		return d.reportStray(Busy, "before the strobe had risen")
	case d.fell(changed, Busy):
		return d.name(60, Busy)
	case changed&NStrobe != 0 && d.now == d.strobeAt:
		c.read = d.high(NStrobe)
		return NStrobe
	case changed&NStrobe != 0:
		return d.reportUnsteady(true, NStrobe, strobeIsLow)
	}
	return d.reportStray(changed&^d.levels&(NAutoFd|NSelectIn), "while the other strobe was low")
}

// eppEnd handles event 59 or 63, which latches the byte if the peripheral has answered.
func (d *Decoder) eppEnd() uint64 {
	c := &d.cycle
	strobe, b := c.strobe, dataOf(d.was)
	what, end, copies := DataByte, Event(63), 1
	if strobe == NSelectIn {
		what, end, copies = Address, 59, 0
	}
	c.strobe = 0
	if d.last != 58 && d.was&Busy == 0 {
		waited := d.now - d.strobeAt
		switch {
		case d.optional:
		case waited < minHostTimeout:
			d.reportOutOfOrder(strobe, "before Busy had risen (event 58)")
		default:
			d.fault(&tEL, false, Busy|strobe, "Busy had not risen (event 58) when the host ended the cycle after %v; T_EL allows at most %v", waited, tEL.most)
		}
		d.allowed = engine.Never
		return d.step(eventTimeout, strobe)
	}
	if d.last != 58 {
		d.allowed = engine.Never
	}
	d.checkDriven(Data, !c.read)
	o := newOctet(EPP, what, b, copies)
	if c.read {
		o |= reverseBit
	}
	d.latch(d.now, o)
	c.readDataRemains = c.read && b != 0xFF
	d.answered()
	d.await(end)
	d.last = end
	d.nameWith(end, b, c.read)
	return strobe
}
