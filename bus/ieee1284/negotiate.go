package ieee1284

import "github.com/strobe/strobe/engine"

// startNegotiation handles event 1.
func (d *Decoder) startNegotiation() uint64 {
	d.abandonWait()
	d.confirmStrobe()
	d.compat.forget()
	d.session = session{}
	d.renameDeferred(0)
	d.begin()
	d.enter(Negotiation)
	d.step(1, 0)
	d.optional = true // A device from before IEEE 1284 never answers.
	return NSelectIn | NAutoFd
}

// awaitEvent2 waits for event 2. Until then the peripheral may still be finishing a compatibility-mode byte.
func (d *Decoder) awaitEvent2(changed uint64) (used uint64) {
	busyAnsweredAtOnce := d.compat.busyRoseUnasked && d.now-d.since < 2*tEL.most
	switch {
	case d.rose(changed, NAutoFd) && d.high(NSelectIn|NStrobe|Busy) && busyAnsweredAtOnce:
		return d.inferRead(NAutoFd, changed)
	case d.low(NSelectIn) || d.high(NAutoFd):
		d.restart()
		d.dataAt = d.now
		return d.step(eventAbandon, NSelectIn|NAutoFd)
	case d.low(NAck) && d.high(statusLines):
		d.gaveEvent2 = true
		return d.step(2, Status)
	case changed&Data != 0:
		return d.deferEdge(0, Data, 0)
	case d.rose(changed, Busy):
		d.compat.busyRoseUnasked = true
		return Busy
	case d.fell(changed, NStrobe):
		d.allowed = engine.Never
		d.reportOutOfOrder(NStrobe, "before the peripheral's answer (event 2)")
		return d.latchRequest(3)
	}
	return 0
}

func (d *Decoder) latchRequest(e Event) uint64 {
	d.atLeast(&tP, d.dataAt, NStrobe|Data, "nStrobe fell", "the request was put out")
	d.checkDriven(Data, true)
	d.request, d.linked = Request(d.data()), e == 51
	d.accepted, d.assumed = false, false
	d.strobeAt = d.now
	d.latch(d.now, newOctet(Negotiation, RequestValue, d.data(), 0))
	return d.step(e, NStrobe)
}

// negotiation follows 7.4 from event 2 on.
func (d *Decoder) negotiation(changed uint64) (used uint64) {
	switch d.last {
	case 2, 3, 51, 52:
		return d.followRequest(changed)
	case 4, 5, 53, 54:
		return d.followAnswer(changed)
	case 30:
		if d.rose(changed, PError) {
			d.enter(ECPForward)
			return d.step(31, PError)
		}
		return d.reportStray(changed&(NStrobe|NAutoFd|NAck), "before PError had risen (event 31)")
	}
	link := d.linked || d.accepted && d.request == RequestLink
	switch {
	case link && changed&Data != 0:
		return d.deferEdge(50, Data, 0)
	case link && d.fell(changed, NStrobe):
		d.begin()
		return d.latchRequest(51)
	case !d.accepted:
		return d.reportStray(changed&^d.levels&(NStrobe|NAutoFd), "after a refusal, from which the host must terminate")
	case !link && d.fell(changed, NAutoFd):
		d.step(30, NAutoFd)
		if d.high(PError) && changed&PError == 0 {
			d.fault(&statusLevels, false, PError, "PError is high already at event 30; event 5 should have lowered it")
			d.enter(ECPForward)
			d.step(31, PError)
		}
		return NAutoFd
	}
	return d.reportStray(changed&(NStrobe|NAck), "before the ECP setup phase (events 30 and 31)")
}

// followRequest follows the strobe of a request: events 3 and 4, or 51 to 53.
func (d *Decoder) followRequest(changed uint64) (used uint64) {
	switch {
	case d.last == 2 && changed&Data != 0:
		return d.deferEdge(0, Data, 0)
	case d.last == 2 && d.fell(changed, NStrobe):
		return d.latchRequest(3)
	case d.last == 2:
		return d.reportStray(changed&(NAutoFd|NAck), "before the request was strobed (event 3)")
	case d.last == 51 && d.fell(changed, NAck):
		return d.step(52, NAck)
	case d.last != 3 && d.rose(changed, NStrobe):
		if d.last == 51 {
			d.reportOutOfOrder(NStrobe, "before nAck had fallen (event 52)")
		}
		return d.step(53, NStrobe)
	case d.last == 3 && changed&(NStrobe|NAutoFd) != 0:
		if d.rose(changed, NStrobe) {
			d.atLeast(&tP, d.strobeAt, NStrobe, "nStrobe rose", "it fell at event 3")
		}
		if d.high(NStrobe | NAutoFd) {
			d.step(4, 0)
		}
		return NStrobe | NAutoFd
	case d.high(NStrobe): // A peripheral may go by nStrobe alone, of the two edges that make event 4.
		d.last = 4
		return d.followAnswer(changed)
	}
	return d.reportStray(changed&NAck, "while nStrobe was still low")
}

// followAnswer follows the peripheral's verdict: events 5 and 6, or 54 and 55.
func (d *Decoder) followAnswer(changed uint64) (used uint64) {
	shown, valid, setup := Event(5), Event(6), &tPStatus
	if d.linked {
		shown, valid, setup = 54, 55, &tP
	}
	d.accepted = d.high(Select) == (d.linked || d.request.Xflag(true))
	switch {
	case changed&nibbleLines != 0:
		if changed&(Select|PError) != 0 { // Busy and nFault may move at any time.
			d.statusAt = d.now
		}
		return d.within(shown, nibbleLines)
	case d.rose(changed, NAck):
		d.atLeast(setup, d.statusAt, NAck|Select, "nAck rose", "the answer was put out")
		d.step(valid, NAck)
		d.enterMode()
		d.checkDataAvailable(valid)
		return NAck
	}
	return d.reportStray(changed&^d.levels&(NStrobe|NAutoFd), "before the answer was valid (nAck high)")
}

func (d *Decoder) enterMode() {
	mode := d.request.Mode()
	d.id.wanted = d.accepted && !d.linked && mode != d.request
	if !d.accepted || !d.request.IsECP() || d.linked {
		d.allowed = engine.Never // Only ECP's setup must follow in good time.
	}
	switch {
	case !d.accepted && !d.linked && d.request == RequestNibble:
		d.fault(&badAnswer, false, Select, "Select is high, which refuses nibble mode; every IEEE 1284 device must accept it")
	case !d.accepted || d.request == RequestLink:
	case !d.linked && d.request == RequestBECP: // Bounded ECP has ECP's setup phase and handshakes.
	case d.linked, d.request == 0x02, d.request == 0x08: // Left to later standards.
		d.enter(OtherMode)
	case mode == RequestNibble:
		d.enter(NibbleMode)
	case mode == RequestByte:
		d.enter(ByteMode)
	case mode == RequestEPP:
		d.enter(EPP)
	case !d.request.IsECP():
		d.fault(&badAnswer, false, Select, "Select is high, which accepts %02X; a request that Table 4 does not list must be refused", byte(d.request))
		d.enter(OtherMode)
	}
}

// leaveMode follows the fall of nSelectIn: a reset (7.2), or one of the two terminations (7.7).
func (d *Decoder) leaveMode() uint64 {
	d.abandonWait()
	d.checkID()
	if d.low(NInit) || !d.mayTerminate() {
		driving := d.peripheralDrivesData()
		if d.low(NInit) {
			d.reset(0)
			d.compat.initAt = -1 // In ECP nInit fell for another reason.
		} else {
			d.restart()
			d.step(eventAbort, 0)
		}
		if driving && !d.high(Data) {
			d.abortedAt = d.now
		}
		return Control
	}
	d.checkCount(forward, "the host terminated")
	d.checkReceipt()
	d.collided = d.idle
	d.enter(Termination)
	return d.step(22, NSelectIn)
}

func (d *Decoder) peripheralDrivesData() bool {
	if d.phase == ByteMode {
		return d.last == 15 || d.last == 9
	}
	return d.phase == ECPReverse && d.last != 39
}

// mayTerminate reports whether the link is in a valid state: one with no handshake under way.
func (d *Decoder) mayTerminate() bool {
	switch d.last {
	case 6, 55, 21, 31, 32, 37, 49, 75, eventWithdraw:
		return true
	case 11:
		return !d.half
	}
	return d.idle
}

// termination follows 7.7.1, and the collision of 7.8.
func (d *Decoder) termination(changed uint64) (used uint64) {
	switch {
	case d.fell(changed, NInit):
		return d.reset(NInit)
	case d.fell(changed, NStrobe), d.rose(changed, NSelectIn):
		d.abandonWait()
		d.reportOutOfOrder(changed&(NStrobe|NSelectIn), "before the termination handshake was over (event 28)")
		d.restart()
		return d.compatibility(changed)
	case changed&Data != 0:
		d.dataAt = d.now
		return Data
	case d.last <= 23:
		return d.followTerminationAck(changed)
	case d.last == 24 && d.fell(changed, NAutoFd):
		knowsXflag := !d.collided && !d.linked && !d.assumed
		if knowsXflag && changed&Select == 0 {
			d.expectLevel(Select, !d.request.Xflag(d.accepted), 25, "event 24 should have inverted it")
		}
		return d.step(25, NAutoFd)
	case d.last > 24 && d.last < 27 && changed&statusLines != 0:
		d.statusAt = d.now
		return d.within(26, statusLines)
	case d.last < 27 && d.rose(changed, NAck):
		if d.last == 24 {
			d.reportUnlessCollided(NAck, "before nAutoFd had fallen (event 25)")
		}
		if d.last == 26 {
			d.atLeast(&tPStatus, d.statusAt, NAck, "nAck rose", "the status was put out at event 26")
		}
		if !d.collided && changed&Busy == 0 {
			d.expectLevel(Busy, true, 27, "it must stay high until event 29")
		}
		return d.step(27, NAck)
	case d.last > 24 && d.rose(changed, NAutoFd):
		if d.last < 27 {
			d.abandonWait()
			d.reportUnlessCollided(NAutoFd, "before nAck had risen (event 27)")
		}
		d.answered()
		d.restart()
		d.dataAt = d.now
		return d.step(28, NAutoFd)
	}
	return 0
}

// followTerminationAck follows events 23 and 24, which an interrupt may still be ahead of.
func (d *Decoder) followTerminationAck(changed uint64) (used uint64) {
	switch {
	case d.collided && d.fell(changed, NAck) && d.low(NFault):
		return d.name(18, NAck|NFault)
	case d.rose(changed, NAck):
		return d.name(19, NAck)
	case d.fell(changed, NFault):
		return NFault
	case changed&(Busy|NFault|PError) != 0:
		return d.within(23, Busy|NFault|PError)
	case changed&(NAck|Select) != 0 && d.low(NAck):
		if !d.high(Busy | NFault) {
			d.fault(&statusLevels, false, (Busy|NFault)&^d.levels, "%s is low at event 24; event 23 should have raised it", wireList((Busy|NFault)&^d.levels))
		}
		d.step(24, 0)
		if d.low(NAutoFd) && changed&NAutoFd == 0 && !d.collided { // The peripheral will take the low nAutoFd for event 25.
			d.fault(&eventOrder, true, NAutoFd, "nAutoFd is still low at event 24; event 22 should have raised it")
			d.step(25, 0)
		}
		return NAck | Select
	case d.fell(changed, NAutoFd):
		if d.high(NAck) {
			d.abandonWait()
			d.reportUnlessCollided(NAutoFd, "before nAck had fallen (event 24)")
		}
		return d.step(25, NAutoFd)
	}
	return 0
}

// reportUnlessCollided reports an edge as out of order, unless a collision has left the two ends with different ideas of nAck's last pulse.
func (d *Decoder) reportUnlessCollided(wire uint64, when string) {
	if !d.collided {
		d.reportOutOfOrder(wire, when)
	}
}
