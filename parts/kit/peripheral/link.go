package peripheral

import (
	"fmt"

	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/internal/annexb"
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

	state             annexb.State
	before            engine.Levels // The lines before the present change.
	since             engine.Time   // When the link last came to rest.
	nameOffset        annexb.State  // Added to a published state, to give it its name in byte mode.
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
	phase := l.state.Phase()
	return phase == annexb.PhaseECPForward || phase == annexb.PhaseECPTurn || phase == annexb.PhaseECPReverse
}

func (l *Link) inECPForward() bool { return l.state.Phase() == annexb.PhaseECPForward }

// InEPP reports whether the link is in EPP mode.
func (l *Link) InEPP() bool { return l.state.Phase() == annexb.PhaseEPP }

// hostBusy reports whether the link is in a "host busy" phase of nibble or byte mode.
func (l *Link) hostBusy() bool { return l.state == annexb.DataAvailable || l.state == annexb.NoData }

// Inputs is the levels at the connector.
func (l *Link) Inputs() engine.Levels { return l.tap.Levels() }

// Step takes the link as far as it can go, now that the device has changed.
func (l *Link) Step() {
	pastECPSetup := l.InECP() && l.state != annexb.Event30
	pastFirstEPPCycle := l.InEPP() && l.epp.firstCycleBegun
	if l.sender != nil && (pastECPSetup || pastFirstEPPCycle) {
		l.showRequest()
	}
	l.step()
}

func (l *Link) step() {
	if l.latched && l.state != annexb.CompatStrobed && l.state != annexb.CompatBusy {
		l.unlatch()
	}
	for !l.delay.Pending() {
		before, in := l.state, l.tap.Levels()
		switch l.state.Phase() {
		case annexb.PhaseECPForward:
			l.ecpForward(in)
		case annexb.PhaseCompatibility:
			if l.InManual() {
				l.driveManual()
			} else {
				l.compatibility(in)
			}
		case annexb.PhaseNegotiation:
			l.negotiation(in)
		case annexb.PhaseExtensibilityLink:
			l.extensibilityLink(in)
		case annexb.PhaseBetweenBytes:
			l.betweenBytes(in)
		case annexb.PhaseNibbleOrByte:
			l.nibbleOrByte(in)
		case annexb.PhaseECPTurn:
			l.ecpTurn(in)
		case annexb.PhaseECPReverse:
			l.ecpReverse(in)
		case annexb.PhaseTermination:
			l.termination(in)
		case annexb.PhaseEPP:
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
	case l.state.Phase() == annexb.PhaseCompatibility:
		l.compatibilityEdge(in, changed)
	case changed&ieee1284.HostLogicHigh != 0 && in.Low(ieee1284.HostLogicHigh):
		l.giveUp() // The other lines rise only because nothing drives them now (5.12).
	default:
		l.modeEdge(in, changed)
	}
	l.before = in
	l.step()
}

// modeEdge is an edge outside compatibility mode.
func (l *Link) modeEdge(in engine.Levels, changed uint64) {
	switch l.state.Exit(in) {
	case annexb.Abort:
		l.abort()
	case annexb.Terminate:
		l.react(annexb.Event22)
	case annexb.TurnForward:
		l.react(annexb.Event47)
	case annexb.EndEPP:
		l.device.Changed(Terminated, l.request)
		l.enterCompatibility()
	case annexb.Stay:
		l.checkEPPTimeout(in)
		if l.hostBusy() && changed&ieee1284.NStrobe != 0 && in.High(ieee1284.NStrobe) {
			l.releaseData() // Event 17: the host has the byte.
		}
	}
}

// rest enters a state that lasts until a wire or the device changes.
func (l *Link) rest(s annexb.State) {
	l.state, l.since = s, l.scope.Now()
	l.published.Set(l.since, uint64(s+l.nameOffset))
	if l.HostTimeout != 0 && annexb.HostMustAnswer[s] && !l.watchdog.Pending() {
		l.watchdog.After(l.HostTimeout)
	}
	if l.OnRest != nil {
		l.OnRest()
	}
}

// react enters a state that lasts for the device's response time.
func (l *Link) react(s annexb.State) {
	l.state = s
	l.delay.Set(l.device.Respond())
}

// hold enters a state that lasts for a pulse width.
func (l *Link) hold(s annexb.State) {
	l.state = s
	l.delay.After(l.device.Pulse())
}

// checkHost is the watchdog. To save setting a timer for each byte, it measures the wait when it fires.
func (l *Link) checkHost() {
	switch due := l.since + l.HostTimeout; {
	case !annexb.HostMustAnswer[l.state]:
	case due > l.scope.Now():
		l.watchdog.Set(due)
	default:
		l.scope.Log(fmt.Sprintf("back in compatibility mode, after waiting %v for %s", l.HostTimeout, annexb.Resting[l.state].Wait.For))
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
	if l.state != annexb.Event1 {
		l.device.Changed(Aborted, l.request)
	}
	l.enterCompatibility()
}

func (l *Link) enterCompatibility() {
	l.delay.Cancel()
	l.epp.leave()
	l.releaseData()
	l.tap.Put(ieee1284.NAck, true)
	l.rest(annexb.CompatIdle)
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
