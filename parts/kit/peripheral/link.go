package peripheral

import (
	"fmt"

	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/part"
)

// Link runs one peripheral port.
type Link struct {
	// OnInputs, if set, is called at each change of the control lines.
	OnInputs func(engine.Levels)
	// OnRest, if set, is called for each state that the link comes to rest in.
	OnRest func()
	// HostTimeout, if set, is how long the link waits in mid-handshake before it aborts (6.7).
	HostTimeout engine.Time
	// EPPUnasked lets a host start EPP cycles without negotiating.
	EPPUnasked bool

	scope           *engine.Scope
	tap             *engine.Tap
	device          Device
	sender          Sender     // Or nil.
	target          Target     // Or nil.
	controller      Controller // Or nil.
	flow            part.Flow
	delay, watchdog *engine.Timer
	published       *engine.Column

	state             state
	before            engine.Levels // The lines before the present change.
	since             engine.Time   // When the link last came to rest.
	nameOffset        state         // Added to a published state, to give it its name in byte mode.
	request           ieee1284.Request
	accepted          bool
	xflag             bool
	ignoreStaleEvent1 bool      // The link has given up on a host whose lines still read as event 1.
	latch             part.Slot // A compatibility-mode byte that the device has had no room for.
	latched           bool
	dataAnnounced     bool // Event 5, 13 or 21 has told the host that there is data.
	highNibble        bool // The nibble being sent is the high one.
	epp               eppState
	manual            Manual
}

// NewLink connects a device to the cable at its port "port".
func NewLink(env *part.Env, flow part.Flow, d Device) *Link {
	l := &Link{scope: env.Scope, tap: env.Tap(env.Cables["port"]), device: d, flow: flow, published: env.Machine(StateColumn, published)}
	l.sender, _ = d.(Sender)
	l.target, _ = d.(Target)
	l.controller, _ = d.(Controller)
	l.delay, l.watchdog, l.epp.pulse = env.Timer(l.step), env.Timer(l.checkHost), env.Timer(l.endInterrupt)
	return l
}

// Reset puts the link in compatibility mode, at rest.
func (l *Link) Reset() {
	l.latched, l.ignoreStaleEvent1, l.epp.interruptPending = false, false, false
	l.before, l.manual = l.tap.Levels(), Manual{}
	l.tap.PullUp(ieee1284.Control | ieee1284.Data)
	l.tap.Put(ieee1284.PeripheralLogicHigh, true)
	l.tap.Listen(ieee1284.Control|ieee1284.HostLogicHigh, l.changed)
	l.enterCompatibility()
}

// InECP reports whether the link is in ECP mode.
func (l *Link) InECP() bool {
	phase := l.state.phase()
	return phase == phaseECPForward || phase == phaseECPTurn || phase == phaseECPReverse
}

func (l *Link) inECPForward() bool { return l.state.phase() == phaseECPForward }

// InEPP reports whether the link is in EPP mode.
func (l *Link) InEPP() bool { return l.state.phase() == phaseEPP }

// hostBusy reports whether the link is in a "host busy" phase of nibble or byte mode.
func (l *Link) hostBusy() bool { return l.state == dataAvailable || l.state == noData }

// Inputs is the levels at the connector.
func (l *Link) Inputs() engine.Levels { return l.tap.Levels() }

// Step takes the link as far as it can go, now that the device has changed.
func (l *Link) Step() {
	pastECPSetup := l.InECP() && l.state != event30
	pastFirstEPPCycle := l.InEPP() && l.epp.firstCycleBegun
	if l.sender != nil && (pastECPSetup || pastFirstEPPCycle) {
		l.showRequest()
	}
	l.step()
}

func (l *Link) step() {
	if l.latched && l.state != compatStrobed && l.state != compatBusy {
		l.unlatch()
	}
	for !l.delay.Pending() {
		before, in := l.state, l.tap.Levels()
		switch l.state.phase() {
		case phaseECPForward:
			l.ecpForward(in)
		case phaseCompatibility:
			if l.InManual() {
				l.driveManual()
			} else {
				l.compatibility(in)
			}
		case phaseNegotiation:
			l.negotiation(in)
		case phaseExtensibilityLink:
			l.extensibilityLink(in)
		case phaseBetweenBytes:
			l.betweenBytes(in)
		case phaseNibbleOrByte:
			l.nibbleOrByte(in)
		case phaseECPTurn:
			l.ecpTurn(in)
		case phaseECPReverse:
			l.ecpReverse(in)
		case phaseTermination:
			l.termination(in)
		case phaseEPP:
			l.eppCycle(in)
		}
		if l.state == before {
			return
		}
	}
}

// changed deals with the edges that must not be missed while a delay runs, and then steps.
func (l *Link) changed(in engine.Levels, changed uint64) {
	if l.OnInputs != nil {
		l.OnInputs(in)
	}
	switch {
	case l.inECPForward() && changed&^(ieee1284.NStrobe|ieee1284.NAutoFd) == 0:
		// A shortcut for the busiest path. No edge here needs catching, and one of nStrobe takes the link one state on at most.
		if changed&ieee1284.NStrobe != 0 && !l.delay.Pending() {
			l.ecpForward(in)
		}
		return
	case l.InManual():
	case l.state.phase() == phaseCompatibility:
		l.compatibilityEdge(in, changed)
	case changed&ieee1284.HostLogicHigh != 0 && in.Low(ieee1284.HostLogicHigh):
		l.giveUp() // The other lines rise only because nothing drives them now (5.12).
	case l.InEPP():
		l.eppEdge(in)
	case in.Low(ieee1284.NInit | ieee1284.NSelectIn): // 7.2
		l.abort()
	case l.state.phase() == phaseTermination:
	case in.Low(ieee1284.NSelectIn):
		l.leave()
	case l.state.phase() == phaseECPReverse && in.High(ieee1284.NInit):
		l.react(event47)
	case l.hostBusy() && changed&ieee1284.NStrobe != 0 && in.High(ieee1284.NStrobe):
		l.releaseData() // Event 17: the host has the byte.
	}
	l.before = in
	l.step()
}

// rest enters a state that lasts until a wire or the device changes.
func (l *Link) rest(s state) {
	l.state, l.since = s, l.scope.Now()
	l.published.Set(l.since, uint64(s+l.nameOffset))
	if l.HostTimeout != 0 && hostMustAnswer[s] && !l.watchdog.Pending() {
		l.watchdog.After(l.HostTimeout)
	}
	if l.OnRest != nil {
		l.OnRest()
	}
}

// react enters a state that lasts for the device's response time.
func (l *Link) react(s state) {
	l.state = s
	l.delay.Set(l.device.Respond())
}

// hold enters a state that lasts for a pulse width.
func (l *Link) hold(s state) {
	l.state = s
	l.delay.After(l.device.Pulse())
}

// checkHost is the watchdog. To save setting a timer for each byte, it measures the wait when it fires.
func (l *Link) checkHost() {
	switch due := l.since + l.HostTimeout; {
	case !hostMustAnswer[l.state]:
	case due > l.scope.Now():
		l.watchdog.Set(due)
	default:
		l.scope.Log(fmt.Sprintf("back in compatibility mode, after waiting %v for %s", l.HostTimeout, states[l.state].Wait.For))
		l.notify(HostTimedOut)
		l.giveUp()
	}
}

func (l *Link) giveUp() {
	l.ignoreStaleEvent1 = true
	l.abort()
}

// abort returns to compatibility mode with no handshake. Before event 2 the link has not left it.
func (l *Link) abort() {
	if l.state != event1 {
		l.device.Changed(Aborted, l.request)
	}
	l.enterCompatibility()
}

func (l *Link) enterCompatibility() {
	l.delay.Cancel()
	l.epp.leave()
	l.releaseData()
	l.tap.Put(ieee1284.NAck, true)
	l.rest(compatIdle)
	l.step()
}

func (l *Link) take(s part.Slot) {
	l.flow.Note(part.In, s)
	l.device.Take(s)
}

func (l *Link) busy() bool { return l.latched || !l.device.Ready() }

func (l *Link) hasData() bool {
	if l.sender == nil {
		return false
	}
	_, ok := l.sender.Next()
	return ok
}

// showRequest drives nFault as nPeriphRequest.
func (l *Link) showRequest() {
	if l.controller != nil && l.InEPP() {
		l.tap.Drive(StatusLines, l.device.Status())
		return
	}
	l.tap.Put(ieee1284.NFault, !l.requests())
}
