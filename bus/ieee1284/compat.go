package ieee1284

import (
	"slices"

	"github.com/strobe/strobe/engine"
)

const (
	// longAgo stands for the time of an edge that has not been seen, and so breaks no least time.
	longAgo = -engine.Second
	// busyRace is how long after Busy has risen by itself a strobe may still have been on its way (7.3).
	busyRace = 100 * engine.Microsecond
	// maxHardwareGap is less than any two writes by software take: edges so close are a port's state machine.
	maxHardwareGap = 250 * engine.Nanosecond
)

// compatState is the progress of a compatibility-mode byte.
type compatState struct {
	strobing        bool // nStrobe is low.
	unacked         bool // nAck has not fallen for the last byte.
	acking          bool // nAck is low, for a byte.
	wentBusy        bool // Busy has been high since the last strobe.
	busyRoseUnasked bool // Busy has risen by itself, and no strobe has come since.
	usesAck         bool // The peripheral has been seen to use nAck.
	wasReady        bool // The peripheral has shown itself ready since power-on, so it has been programmed (8.3.5).

	setup                                engine.Time // The data setup time of the last strobe.
	strobeEnd, busyRose, busyFell, ackAt engine.Time
	selectedAt, initAt                   engine.Time // When nSelectIn and nInit fell.

	// A strobe is in doubt while it may yet prove to be EPP's or ECP's. The byte and its findings wait until that is known.
	modeInDoubt bool
	octet       Octet
	pending     []engine.Finding

	paperErrorAlone bool // PError and nFault have both been high since paperErrorAt.
	paperErrorAt    engine.Time

	packet Packet
}

// forget drops the byte under way, and keeps what is known of the peripheral.
func (c *compatState) forget() {
	*c = compatState{usesAck: c.usesAck, wasReady: c.wasReady, strobeEnd: longAgo, busyRose: longAgo, selectedAt: longAgo, initAt: -1}
}

// compatibility follows 7.3, and looks out for a negotiation or another mode's cycles.
func (d *Decoder) compatibility(changed uint64) (used uint64) {
	c := &d.compat
	if d.was&Status == readyStatus {
		c.wasReady = true
	}
	if used := d.daisy(changed); used != 0 {
		return used
	}
	if d.origin != configured {
		if used := d.inferMode(changed); used != 0 {
			return used
		}
	}
	switch {
	case changed&Data != 0:
		d.checkRelease()
		d.checkHold(changed & Data)
		return d.deferEdge(eventCompatData, Data, 0)
	case changed&(NSelectIn|NAutoFd) != 0 && d.requestsNegotiation():
		if changed&NAutoFd != 0 {
			d.checkHold(NAutoFd)
		}
		return d.startNegotiation()
	case changed&NAutoFd != 0:
		d.checkHold(NAutoFd)
		d.dataAt = d.now
		return NAutoFd
	case d.fell(changed, NSelectIn):
		c.selectedAt = d.now
		return NSelectIn
	case d.fell(changed, NInit):
		return d.reset(NInit)
	case d.rose(changed, NInit) && c.initAt >= 0:
		if !d.chained { // A chain resets in 10 µs, and a selected device keeps such resets from the cables behind it.
			d.atLeast(&initWidth, c.initAt, NInit, "nInit rose", "it fell")
		}
		return d.step(eventResetEnd, NInit)
	case d.rose(changed, Busy) && !d.fell(changed, NStrobe):
		return d.busyRises()
	case d.rose(changed, NAck):
		return d.ackEnds()
	case d.fell(changed, Busy):
		c.busyFell, c.busyRoseUnasked = d.now, false
		d.checkReadyInTrouble()
		if d.last == 28 {
			return d.within(29, Busy)
		}
		return d.within(eventCompatReady, Busy)
	case d.fell(changed, NStrobe):
		return d.strobe(changed)
	case d.rose(changed, NStrobe) && c.strobing:
		d.atLeast(&tStrobe, d.strobeAt, NStrobe, "nStrobe rose", "it fell")
		d.checkLongStrobe("nStrobe rose")
		c.strobing, c.strobeEnd = false, d.now
		return d.within(eventCompatStrobeEnd, NStrobe)
	case d.fell(changed, NAck):
		return d.ack()
	case changed&statusLines != 0:
		d.checkStatus(changed)
		return d.name(eventCompatStatus, statusLines)
	}
	return 0
}

// reset follows a reset by nInit (7.2).
func (d *Decoder) reset(wires uint64) uint64 {
	d.abandonWait()
	d.confirmStrobe()
	d.restart()
	d.compat.initAt = d.now
	return d.step(eventReset, wires)
}

// strobe follows the fall of nStrobe.
func (d *Decoder) strobe(changed uint64) uint64 {
	c := &d.compat
	d.abandonWait()
	d.confirmStrobe()
	if d.low(NInit) { // A peripheral that is held in reset takes nothing.
		return NStrobe
	}
	c.setup = d.now - d.dataAt
	c.modeInDoubt = d.origin != configured && (d.high(NSelectIn) || c.setup < maxHardwareGap)
	d.atLeast(&tSetup, d.dataAt, NStrobe|Data, "nStrobe fell", "the last change of the data lines or nAutoFd")
	busy := d.high(Busy) && changed&Busy == 0
	switch {
	case d.floating&Busy != 0:
		d.fault(&floatingLine, false, Busy, "nothing drives Busy as nStrobe falls")
	case busy && !(c.busyRoseUnasked && d.now-c.busyRose <= busyRace):
		d.fault(&tReady, true, NStrobe|Busy, "nStrobe fell while Busy was high; T_ready has it wait until Busy is low")
	case !busy && c.owesAck() && d.compliant():
		d.fault(&tNext, true, NStrobe|NAck, "nStrobe fell before nAck had for the last byte; T_next has it wait for nAck")
	}
	d.checkDriven(Data, true)
	d.begin()
	c.octet = newOctet(Compatibility, DataByte, d.data(), 1)
	if !c.modeInDoubt {
		d.latch(d.now, c.octet)
	}
	d.strobeAt = d.now
	c.strobing, c.unacked = true, true
	c.wentBusy, c.busyRoseUnasked = busy, false
	d.step(eventCompatStrobe, NStrobe)
	if busy || !d.compliant() || d.floating&Busy != 0 {
		d.allowed = engine.Never
	}
	d.optional = d.high(NSelectIn) || !c.wasReady // The peripheral need not answer at all.
	return NStrobe
}

// confirmStrobe decides that a strobe in doubt was compatibility mode's.
func (d *Decoder) confirmStrobe() {
	c := &d.compat
	if !c.modeInDoubt {
		return
	}
	c.modeInDoubt = false
	d.latch(d.strobeAt, c.octet)
	for _, f := range c.pending {
		d.sink(f)
	}
	c.pending = c.pending[:0]
}

func (d *Decoder) busyRises() uint64 {
	c := &d.compat
	c.busyRoseUnasked = !c.unacked || c.wentBusy
	c.wentBusy, c.busyRose = true, d.now
	if d.awaited == eventCompatStrobe {
		d.answered()
	}
	return d.within(eventCompatBusy, Busy)
}

func (d *Decoder) ack() uint64 {
	c := &d.compat
	d.confirmStrobe()
	if !c.unacked { // Older printers also pulse nAck after a reset, and on coming back on line.
		return d.within(eventCompatAck, NAck)
	}
	if !c.wentBusy {
		d.fault(&tReply, false, NAck|Busy, "nAck fell before Busy had risen for the byte; T_reply has Busy rise first")
	}
	c.unacked, c.usesAck = false, true
	c.acking, c.ackAt = true, d.now
	d.abandonWait()
	return d.step(eventCompatAck, NAck)
}

func (d *Decoder) ackEnds() uint64 {
	if c := &d.compat; c.acking {
		c.acking = false
		// With no Logic High to say so, this is how a peripheral looks as it loses power.
		losingPower := d.link.Captured && d.high(Status) && d.was&PError == 0
		if !losingPower {
			d.atLeast(&tAck, c.ackAt, NAck, "nAck rose", "it fell")
		}
		if d.awaited == eventCompatAck {
			d.answered()
		}
		busyFellFirst := c.wentBusy && d.was&Busy == 0 && c.busyFell < d.now
		if busyFellFirst && d.compliant() {
			d.fault(&tNBusy, false, Busy|NAck, "Busy fell %v before nAck rose; T_nbusy keeps it high until then", d.now-c.busyFell)
		}
	}
	return d.within(eventCompatAckEnd, NAck)
}

func (d *Decoder) checkLongStrobe(what string) {
	if took := d.now - d.strobeAt; d.compat.strobing && d.exceeds(&tStrobe, took) {
		d.faultAt(d.strobeAt+tStrobe.most, &tStrobe, true, NStrobe, "%s %v after it fell; T_strobe allows at most %v", what, took, tStrobe.most)
	}
}

// checkHold judges a change of the wires that a strobe qualifies.
func (d *Decoder) checkHold(wires uint64) {
	c := &d.compat
	switch {
	case c.strobing && d.low(NStrobe):
		d.reportUnsteady(true, wires, "nStrobe is low")
	case c.strobing:
		d.atLeast(&tHold, d.now, wires, wireList(wires)+" changed", "nStrobe rose")
	case d.now-c.strobeEnd < tHold.least:
		d.atLeast(&tHold, c.strobeEnd, wires, wireList(wires)+" changed", "nStrobe rose")
	}
}

// statusCounts reports whether the peripheral is held to 7.3's rules for the status lines now.
func (d *Decoder) statusCounts() bool {
	// After an abort or a reset the peripheral may still behave as in its previous mode.
	settled := d.now-d.since > tL.most || !slices.Contains([]Event{eventAbort, eventAbandon, eventLapse, eventReset, eventResetEnd, 69}, d.awaited)
	return d.compat.wasReady && settled && d.compliant()
}

// troubleLines returns the status lines that are driven to signal trouble: PError high, Select low or nFault low.
func (d *Decoder) troubleLines() uint64 { return statusLines & (d.levels ^ readyStatus) &^ d.floating }

func (d *Decoder) checkStatus(changed uint64) {
	trouble := changed & d.troubleLines()
	if trouble != 0 && d.low(Busy) && d.statusCounts() {
		d.fault(&statusWithoutBusy, false, trouble|Busy, "%s signals trouble while Busy is low; Busy must rise first", wireList(trouble))
	}
	d.checkPaperError()
	isPeripheralsOwn := !d.chained && d.floating&statusLines == 0
	if d.high(PError|NFault) && d.statusCounts() && isPeripheralsOwn {
		d.compat.paperErrorAlone, d.compat.paperErrorAt = true, d.now
	}
}

// inferMode recognises the cycles of a host that has not negotiated, where compatibility mode has nothing like them.
func (d *Decoder) inferMode(changed uint64) (used uint64) {
	c := &d.compat
	switch {
	case d.startsEPPWrite(changed):
		d.infer(EPP)
		return d.epp(changed)
	case d.fell(changed, NAutoFd) && d.startsEPPWriteInOneSample(changed):
		d.confirmStrobe()
		d.infer(EPP)
		return d.epp(changed)
	case d.rose(changed, NSelectIn) && d.high(NStrobe|NAutoFd|Busy) && d.busyAnsweredAddressStrobe():
		return d.inferRead(NSelectIn, changed)
	case d.fell(changed, Busy) && c.lastStrobeWasECP():
		b, end := c.octet.Byte(), c.strobeEnd
		d.infer(ECPForward)
		d.latchECP(end, b, d.low(NAutoFd), forward)
		return d.step(32, Busy)
	}
	return 0
}

// eppStrobes is the data strobe and the address strobe of EPP.
const eppStrobes = NAutoFd | NSelectIn

// startsEPPWrite reports whether one of EPP's strobes has fallen while nStrobe, which EPP calls nWrite, is low.
func (d *Decoder) startsEPPWrite(changed uint64) bool {
	oneStrobeFell := d.fell(changed, eppStrobes) && d.was&eppStrobes == eppStrobes && d.levels&eppStrobes != 0
	addressWithWrite := changed&NStrobe != 0 && changed&NSelectIn != 0
	return oneStrobeFell && d.low(NStrobe) && (d.compat.modeInDoubt || addressWithWrite)
}

// startsEPPWriteInOneSample reports whether nWrite has fallen together with the data strobe, from EPP's resting levels.
func (d *Decoder) startsEPPWriteInOneSample(changed uint64) bool {
	return d.fell(changed, NStrobe) && d.was&eppStrobes == eppStrobes && d.high(NSelectIn)
}

// busyAnsweredAddressStrobe reports whether Busy rose during a short low of nSelectIn, as in an EPP address read.
func (d *Decoder) busyAnsweredAddressStrobe() bool {
	c := &d.compat
	return c.busyRoseUnasked && c.busyRose > c.selectedAt && d.now-c.selectedAt < 2*tEL.most
}

// lastStrobeWasECP reports whether the last strobe waited for Busy and for nothing else, and no nAck has come.
func (c *compatState) lastStrobeWasECP() bool {
	endedOnBusy := c.strobeEnd >= c.busyRose && c.strobeEnd-c.busyRose < maxHardwareGap
	madeByHardware := c.setup < maxHardwareGap && endedOnBusy
	return c.modeInDoubt && !c.strobing && madeByHardware
}

// owesAck reports whether a peripheral that uses nAck has gone busy for the last byte, and not yet acknowledged it.
func (c *compatState) owesAck() bool { return c.unacked && c.wentBusy && c.usesAck }

// requestsNegotiation reports whether the host's wires are at the levels of event 1, on a link that may negotiate.
func (d *Decoder) requestsNegotiation() bool {
	return d.origin != configured && d.high(NSelectIn) && d.low(NAutoFd)
}

func (d *Decoder) infer(p Phase) {
	d.restart()
	d.origin = inferred
	d.enter(p)
}

// inferRead takes a strobe that ends once Busy has answered it for an EPP read.
func (d *Decoder) inferRead(strobe, changed uint64) uint64 {
	d.confirmStrobe()
	d.infer(EPP)
	d.cycle, d.last = cycle{strobe: strobe, read: true}, 58
	return d.epp(changed)
}
