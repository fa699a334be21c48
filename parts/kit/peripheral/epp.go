package peripheral

import (
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/internal/annexb"
)

// This file is EPP (7.5.4).

// eppSetup is how long the data of a read is valid before event 58. T_D allows 0.
const eppSetup = 50 * engine.Nanosecond

type eppState struct {
	pulse *engine.Timer // Runs from event 70 to 71.

	strobe            uint64 // The wire that strobes the present cycle.
	cycle             Cycle
	unnegotiated      bool // The host did not negotiate.
	addressStrobeIdle bool // In compatibility mode, nSelectIn has risen to where EPP rests it.
	firstCycleBegun   bool // The first cycle has started (event 57).
	firstCycleDone    bool // The first cycle is over, so that the host heeds Intr (7.4.1).
	interruptPending  bool // An interrupt is yet to be given.
}

func (e *eppState) leave() {
	e.pulse.Cancel()
	e.addressStrobeIdle, e.firstCycleBegun, e.firstCycleDone = false, false, false
}

// Interrupt pulses Intr as soon as an EPP host will heed it.
func (l *Link) Interrupt() {
	l.epp.interruptPending = true
	l.raiseInterrupt()
}

func (l *Link) raiseInterrupt() {
	if e := &l.epp; e.interruptPending && e.firstCycleDone && !e.pulse.Pending() {
		e.interruptPending = false
		l.tap.Put(annexb.Intr, true)
		e.pulse.After(l.device.Pulse())
		l.notify(Interrupted)
	}
}

// endInterrupt is event 71. An interrupt that was wanted during the pulse is merged with it.
func (l *Link) endInterrupt() {
	if l.epp.interruptPending {
		l.notify(Interrupted)
	}
	l.epp.interruptPending = false
	l.tap.Put(annexb.Intr, false)
}

func (l *Link) enterEPP(unnegotiated bool) {
	l.epp.unnegotiated = unnegotiated
	if unnegotiated {
		l.request = ieee1284.RequestEPP
		if l.sender != nil {
			l.sender.Open(l.request)
		}
	}
	l.delay.Cancel()
	l.tap.Put(annexb.NWait, false)
	l.rest(annexb.EPPIdle)
}

// Without negotiation, the control lines alone cannot tell a data read from event 1, nor an address read from a
// host at rest in compatibility mode. But a host that reads has let go of the data lines, and they are pulled up.
func dataReleased(in engine.Levels) bool { return in.High(ieee1284.Data) }

func isDataCycle(in engine.Levels) bool {
	return in.High(ieee1284.NInit) && (in.Low(annexb.NWrite) || dataReleased(in))
}

// addressStrobeMoved looks for an address cycle in compatibility mode. Lines that are high only for want of a driver,
// at power-on or after the host's power is cut, do not count as parked.
func (l *Link) addressStrobeMoved(in engine.Levels, changed uint64) {
	isWrite, isRead := in.Low(annexb.NWrite), l.epp.addressStrobeIdle && dataReleased(in)
	strobesAddress := in.Low(annexb.NAStrb) && in.High(ieee1284.NInit)
	if strobesAddress && (isWrite || isRead) {
		l.enterEPP(true)
	}
	l.epp.addressStrobeIdle = in.High(annexb.NAStrb) && l.before.Low(annexb.NAStrb) && changed&ieee1284.HostLogicHigh == 0
}

// checkEPPTimeout drops a cycle whose strobe has risen unanswered.
func (l *Link) checkEPPTimeout(in engine.Levels) {
	if (l.state == annexb.EPPStrobed || l.state == annexb.Event65) && in.High(l.epp.strobe) {
		l.delay.Cancel()
		l.releaseData()
		l.rest(annexb.EPPIdle)
	}
}

// eppCycle is events 56 to 67.
func (l *Link) eppCycle(in engine.Levels) {
	e := &l.epp
	answer, release := l.target.Delays()
	switch {
	case l.state == annexb.EPPIdle && annexb.EPPStrobe(in) != 0:
		e.strobe = annexb.EPPStrobe(in)
		l.state = annexb.EPPStrobed
		l.delay.After(answer)
	case l.state == annexb.EPPStrobed:
		l.answerStrobe(in)
	case l.state == annexb.Event65:
		l.tap.Put(annexb.NWait, true)
		l.rest(annexb.Event58)
	case l.state == annexb.Event58 && in.High(e.strobe): // This edge latches a write.
		if e.cycle.Write {
			e.cycle.Byte = byte(in.Field(ieee1284.Data))
		}
		l.releaseData()
		l.state = annexb.Event59
		l.delay.After(release)
		l.target.Complete(e.cycle)
		l.showRequest()
	case l.state == annexb.Event59:
		l.tap.Put(annexb.NWait, false)
		l.rest(annexb.EPPIdle)
		e.firstCycleDone = true
		l.raiseInterrupt()
	}
}

func (l *Link) answerStrobe(in engine.Levels) {
	e := &l.epp
	e.cycle = Cycle{Address: e.strobe == annexb.NAStrb, Write: in.Low(annexb.NWrite)}
	addressRead := e.cycle.Address && !e.cycle.Write
	if e.unnegotiated && addressRead && !dataReleased(in) { // The host is back in compatibility mode, without terminating.
		l.abort()
		return
	}
	if !e.firstCycleBegun {
		e.firstCycleBegun = true
		l.tap.Put(annexb.Intr, false)
	}
	switch {
	case l.controller != nil && !l.controller.Answers(e.cycle):
		l.rest(annexb.EPPStrobed)
	case !e.cycle.Write:
		e.cycle.Byte = l.target.Peek(e.cycle.Address)
		l.putData(e.cycle.Byte)
		l.state = annexb.Event65
		l.delay.After(eppSetup)
	case !e.cycle.Address && l.busy():
		l.rest(annexb.EPPStrobed)
	default:
		l.tap.Put(annexb.NWait, true)
		l.rest(annexb.Event58)
	}
}
