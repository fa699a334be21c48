package ieee1284

import "github.com/strobe/strobe/engine"

// The directions, as indices.
const (
	forward = iota
	backward
)

// runCount is a run-length count that waits for its byte.
type runCount struct {
	extra int  // The count: copies beyond the first.
	open  bool // The byte has not come yet.
	at    engine.Time
}

// ecpForward follows events 32 to 37 of 7.5.3.
func (d *Decoder) ecpForward(changed uint64) (used uint64) {
	if d.last == 35 || d.last == 36 {
		return d.ecpOffered(changed)
	}
	switch {
	case d.fell(changed, Busy):
		d.holdoff = false
		return d.within(32, Busy)
	case changed&Data != 0:
		return d.deferEdge(34, Data|NAutoFd, NAutoFd)
	case changed&NAutoFd != 0:
		return d.deferEdge(33, NAutoFd, NAutoFd)
	case d.fell(changed, NStrobe):
		if d.high(Busy) && changed&Busy == 0 && !d.holdoff {
			d.reportOutOfOrder(NStrobe, "before Busy had fallen (event 32)")
		}
		d.renameDeferred(34)
		d.begin()
		d.strobeAt = d.now
		return d.within(35, NStrobe) // T_R has no upper limit.
	case d.rose(changed, Busy):
		d.holdoff = true
		if d.origin == configured && d.deferred { // The change may be the ninth bit of a reverse byte.
			return Busy
		}
		return d.name(eventCompatBusy, Busy)
	case d.fell(changed, NInit):
		return d.turnToReverse()
	case changed&NFault != 0:
		d.nameWith(eventAttention, 0, d.low(NFault))
		return NFault
	case d.origin == configured && d.fell(changed, NAck): // With no reversal, whichever end strobes is the sender.
		d.enter(ECPReverse)
		d.last = 46
		return d.ecpReverse(changed)
	case d.origin == configured:
		return 0
	}
	return d.reportStray(changed&^d.levels&(NAck|PError), "while the channel faced forward (no event 39)")
}

// ecpOffered follows a forward byte that is on offer, from event 35 to event 37.
func (d *Decoder) ecpOffered(changed uint64) (used uint64) {
	switch {
	case d.rose(changed, Busy):
		return d.step(36, Busy)
	case d.fell(changed, NInit):
		d.atLeast(&tS, d.strobeAt, NInit|NStrobe, "nInit fell", "the byte was offered at event 35")
		d.enter(ECPRecovery)
		return d.step(72, NInit)
	case changed&(Data|NAutoFd) != 0 && d.high(changed&(Data|NAutoFd)) && d.now-d.strobeAt >= tS.least:
		return changed & (Data | NAutoFd) // The ECP port's recovery lets go of these before event 72 (its Appendix C).
	case changed&(Data|NAutoFd) != 0:
		return d.reportUnsteady(true, changed&(Data|NAutoFd), "the byte is on offer (events 35 to 37)")
	case d.rose(changed, NStrobe) && d.last == 35 && d.low(Busy):
		d.reportOutOfOrder(NStrobe, "before Busy had risen (event 36)")
		return d.step(eventWithdraw, NStrobe)
	case d.rose(changed, NStrobe):
		if d.floating != 0 {
			d.checkDriven(Data|NAutoFd, true)
		}
		d.latchECP(d.now, d.data(), d.low(NAutoFd), forward)
		return d.step(37, NStrobe)
	case d.fell(changed, Busy):
		if d.last == 36 {
			d.reportOutOfOrder(Busy, "before nStrobe had risen (event 37)")
		}
		return d.name(32, Busy)
	case changed&NFault != 0:
		d.nameWith(eventAttention, 0, d.low(NFault))
		return NFault
	}
	return 0
}

// latchECP takes a byte at event 37 or 45 (6.9).
func (d *Decoder) latchECP(at engine.Time, b byte, command bool, direction int) {
	r, what, copies := &d.runs[direction], Channel, 0
	switch {
	case !command:
		what, copies = DataByte, r.extra+1
		r.extra, r.open = 0, false
	case b < 0x80:
		if d.origin == negotiated && d.request.Mode() != RequestRLE {
			d.fault(&countWithoutRLE, direction == forward, commandWire(direction), "a run-length count crossed, but the request was %02X: ECP without RLE", byte(d.request))
		}
		d.checkCount(direction, "another count came")
		what, *r = Count, runCount{extra: int(b), open: true, at: at}
	}
	if direction == backward {
		if what == Channel && d.id.wanted {
			d.fault(&idChannel, false, Busy, "the channel address %d came within the Device ID, where channels are not used", b&0x7F)
		}
		d.latchReverse(at, newOctet(ECPReverse, what, b, copies))
		return
	}
	if d.id.wanted {
		d.fault(&idForward, true, NStrobe, "a byte went forward while the Device ID was being read; the host must negotiate afresh first")
	}
	d.latch(at, newOctet(ECPForward, what, b, copies))
}

// commandWire returns the wire that is low for a command.
func commandWire(direction int) uint64 { return [...]uint64{NAutoFd, Busy}[direction] }

// checkCount reports a count that still waits for its byte. instead says what has happened in the byte's place.
func (d *Decoder) checkCount(direction int, instead string) {
	if r := &d.runs[direction]; r.open {
		r.open = false
		d.faultAt(r.at, &countWithoutData, direction == forward, commandWire(direction), "the run-length count %d had no data byte after it: %s", r.extra, instead)
	}
}

// turnToReverse follows events 38 and 39.
func (d *Decoder) turnToReverse() uint64 {
	if d.high(NAutoFd) {
		d.reportOutOfOrder(NInit, "before nAutoFd had fallen (event 38)")
	} else {
		d.atLeast(&tP, d.dataAt, NInit|NAutoFd, "nInit fell", "event 38")
	}
	d.renameDeferred(38)
	d.enter(ECPReverse)
	return d.step(39, NInit)
}

// ecpReverse follows events 40 to 49.
func (d *Decoder) ecpReverse(changed uint64) (used uint64) {
	switch {
	case d.last >= 47:
		return d.turningForward(changed)
	case d.rose(changed, NInit):
		d.abandonWait()
		d.id.more = d.low(NFault)
		d.runs[backward].open = false // The host may cut in between a count and its byte.
		d.statusAt = longAgo
		d.step(47, NInit)
		if d.high(PError) && changed&PError == 0 {
			d.allowed, d.last = engine.Never, 49
			d.enter(ECPForward)
		}
		return NInit
	case changed&NFault != 0:
		return d.name(eventAttention, NFault)
	case d.last == 43 || d.last == 44:
		return d.ecpOfferedInReverse(changed)
	case d.last == 39 && d.fell(changed, PError):
		return d.step(40, PError)
	case d.fell(changed, NAutoFd) && d.last != 39:
		return d.within(46, NAutoFd)
	case changed&Data != 0 && !d.high(Data):
		return d.deferEdge(42, Data|Busy, Busy)
	case changed&(Data|Busy) != 0:
		return d.deferEdge(41, Data|Busy, Busy)
	case d.fell(changed, NAck):
		return d.periphClk(changed)
	case d.origin == configured && d.fell(changed, NStrobe):
		d.abandonWait()
		d.enter(ECPForward)
		return d.ecpForward(changed)
	case d.origin == configured:
		return 0
	}
	return d.reportStray(changed&(^d.levels&NStrobe|d.levels&PError), "while the channel was reversed (no event 47)")
}

// periphClk handles event 43.
func (d *Decoder) periphClk(changed uint64) uint64 {
	switch {
	case d.last == 39:
		d.reportOutOfOrder(NAck, "before PError had fallen (event 40)")
	case d.last == 45 && d.high(NAutoFd) && changed&NAutoFd == 0:
		d.reportOutOfOrder(NAck, "before nAutoFd had fallen (event 46)")
	}
	d.deferredEdge = newEdge(42, d.data(), d.low(Busy))
	d.begin()
	d.strobeAt = d.now
	return d.step(43, NAck)
}

// ecpOfferedInReverse follows a reverse byte that is on offer, from event 43 to event 45.
func (d *Decoder) ecpOfferedInReverse(changed uint64) (used uint64) {
	switch {
	case d.rose(changed, NAutoFd):
		return d.step(44, NAutoFd)
	case changed&(Data|Busy) != 0:
		return d.reportUnsteady(false, changed&(Data|Busy), "the byte is on offer (events 43 to 45)")
	case d.rose(changed, NAck) && d.last == 43 && d.low(NAutoFd):
		d.last = 46
		return d.reportStray(NAck, "before nAutoFd had risen (event 44)")
	case d.rose(changed, NAck):
		d.checkDriven(Data|Busy, false)
		d.latchECP(d.now, d.data(), d.low(Busy), backward)
		return d.step(45, NAck)
	case d.fell(changed, NAutoFd) && d.last == 43:
		return d.name(46, NAutoFd)
	}
	return d.reportStray(changed&^d.levels&(NAutoFd|NStrobe), "before nAck had risen (event 45)")
}

// turningForward follows events 48 and 49. A handshake that goes on meanwhile carries nothing.
func (d *Decoder) turningForward(changed uint64) (used uint64) {
	switch {
	case d.fell(changed, NAck):
		return NAck
	case changed&(Data|NAck|Busy) != 0:
		if changed&(Data|NAck) != 0 {
			d.statusAt = d.now
		}
		return d.within(48, Data|NAck|Busy)
	case d.rose(changed, PError):
		d.atLeast(&tP, d.statusAt, PError, "PError rose", "event 48")
		d.expectLevel(NAck, true, 49, "event 48 should have raised it")
		d.enter(ECPForward)
		return d.step(49, PError)
	case d.fell(changed, NStrobe):
		d.abandonWait()
		d.reportOutOfOrder(NStrobe, "before PError had risen (event 49)")
		d.enter(ECPForward)
		return d.ecpForward(changed)
	}
	return 0
}

// ecpRecovery follows events 72 to 75, which take back the byte on offer.
func (d *Decoder) ecpRecovery(changed uint64) (used uint64) {
	switch {
	case d.last == 72 && d.fell(changed, PError):
		return d.step(73, PError|Busy)
	case d.last == 72 && d.rose(changed, NInit):
		d.reportOutOfOrder(NInit, "before PError had fallen (event 73)")
		d.abandonWait()
		d.enter(ECPForward)
		d.last = 35
		if d.high(NStrobe) {
			d.last = eventWithdraw
		}
		return NInit | NStrobe
	case d.last == 73 && changed&(NInit|NStrobe) != 0 && d.high(NInit|NStrobe):
		d.expectLevel(Busy, false, 74, "event 73 should have lowered it")
		return d.step(74, NInit|NStrobe)
	case d.last > 72 && d.rose(changed, PError):
		if d.low(NInit) {
			d.reportOutOfOrder(PError, "before nInit had risen (event 74)")
		}
		d.enter(ECPForward)
		return d.step(75, PError)
	}
	return 0
}
