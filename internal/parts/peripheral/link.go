// Package peripheral is the peripheral's side of IEEE 1284, which every compliant device runs alike:
// compatibility mode, negotiation, ECP forward and termination. A [Device] says what differs: what it accepts,
// how fast it is, and where the bytes go.
package peripheral

import (
	"fmt"

	"github.com/strobe/strobe/internal/bus/ieee1284"
	"github.com/strobe/strobe/internal/engine"
	"github.com/strobe/strobe/internal/parts/part"
)

// Device is the part behind a link. After any of its answers changes, it calls [Link.Step].
type Device interface {
	// Respond is when it has reacted to an edge that comes now. Pulse is its T_P, and the width of its nAck.
	Respond() engine.Time
	Pulse() engine.Time

	// Status is its levels for PError, Select and nFault in compatibility mode.
	Status() uint64
	// Selected reports whether it heeds a strobe in compatibility mode, given that nSelectIn is low or not.
	Selected(nSelectInLow bool) bool
	// Negotiates reports whether it answers event 1, and Supports whether it accepts a request.
	Negotiates() bool
	Supports(ieee1284.Request) bool

	// HasRoom reports whether it can take a byte. Until it can, event 36 is withheld.
	HasRoom() bool
	// Ready reports whether it wants a byte after this one. Until it does, Busy stays high.
	Ready() bool
	Take(part.Slot)

	// Changed hears of a change of mode, and the request that it concerns.
	Changed(Change, ieee1284.Request)
}

// Change is a change of mode.
type Change uint8

// Changes of mode.
const (
	Accepted    Change = iota // Event 6.
	Refused                   // Event 6.
	Terminated                // Event 28.
	Aborted                   // 7.7.2.
	Initialised               // nInit has fallen in compatibility mode.
)

// StateColumn is what a link publishes.
const StateColumn = "link"

// state is the last thing that happened on the cable.
type state uint8

const (
	compatIdle state = iota
	compatStrobed
	compatBusy
	compatTaken
	compatAcking
	compatAcked
	event1
	event2
	event3
	event4
	event5
	event6 // For ECP. In any other mode, or none, the link rests in otherMode.
	otherMode
	event30
	event32
	event35
	event36
	event37
	notReady
	event22
	event23
	event24
	event25
	event26
	event27
	event28
)

func awaits(name, what, wire string, high bool) engine.State {
	return engine.State{Name: name, Wait: engine.Wait{For: what, Port: "port", Wire: wire, High: high}}
}

// states is those in which a link can rest. It passes through the others without publishing them.
var states = []engine.State{
	compatIdle:  {Name: "compatibility mode"},
	compatBusy:  awaits("compatibility mode", "nStrobe to rise", "nStrobe", true),
	compatTaken: {Name: "compatibility mode", Wait: engine.Wait{For: "itself to be ready for another byte"}},
	compatAcked: {Name: "compatibility mode", Wait: engine.Wait{For: "room for the byte that it has latched"}},
	event2:      awaits("negotiating", "nStrobe to fall (event 3)", "nStrobe", false),
	event3:      awaits("negotiating", "nStrobe and nAutoFd to rise (event 4)", "nStrobe", true),
	event6:      awaits("negotiating", "nAutoFd to fall (event 30)", "nAutoFd", false),
	otherMode:   {Name: "nothing to send"},
	event32:     {Name: "ECP forward"},
	event35:     {Name: "ECP forward", Wait: engine.Wait{For: "room for the byte on offer (event 36)"}},
	event36:     awaits("ECP forward", "nStrobe to rise (event 37)", "nStrobe", true),
	notReady:    {Name: "ECP forward", Wait: engine.Wait{For: "itself to be ready for another byte (event 32)"}},
	event24:     awaits("terminating", "nAutoFd to fall (event 25)", "nAutoFd", false),
	event27:     awaits("terminating", "nAutoFd to rise (event 28)", "nAutoFd", true),
}

// Link runs one peripheral port.
type Link struct {
	// OnInputs, if set, hears each change of the control lines.
	OnInputs func(engine.Levels)

	scope     *engine.Scope
	tap       *engine.Tap
	device    Device
	flow      part.Flow
	delay     *engine.Timer
	published *engine.Column

	state    state
	request  ieee1284.Request
	accepted bool
	latch    part.Slot // A compatibility-mode byte that the device has had no room for.
	latched  bool
}

// NewLink connects a device to the cable at its port "port".
func NewLink(env *part.Env, flow part.Flow, d Device) *Link {
	l := &Link{scope: env.Scope, tap: env.Tap(env.Cables["port"]), device: d, flow: flow, published: env.Machine(StateColumn, states)}
	l.delay = env.Timer(l.Step)
	return l
}

// Reset puts the link in compatibility mode, at rest.
func (l *Link) Reset() {
	l.latched = false
	l.tap.PullUp(ieee1284.Control | ieee1284.Data)
	l.tap.Listen(ieee1284.Control, l.changed)
	l.fallBack()
}

// InECP reports whether the link is in ECP mode.
func (l *Link) InECP() bool { return l.state >= event30 && l.state < event22 }

// Inputs is the levels at the connector.
func (l *Link) Inputs() engine.Levels { return l.tap.Levels() }

func (l *Link) fallBack() {
	l.delay.Cancel()
	l.tap.Put(ieee1284.NAck, true)
	l.rest(compatIdle)
	l.Step()
}

// rest enters a state that lasts until a wire or the device changes.
func (l *Link) rest(s state) {
	l.state = s
	l.published.Set(l.scope.Now(), uint64(s))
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

// changed deals with the edges that must not be missed while a delay runs, and then steps.
func (l *Link) changed(in engine.Levels, changed uint64) {
	if l.OnInputs != nil {
		l.OnInputs(in)
	}
	fell := func(wire uint64) bool { return changed&wire != 0 && in.Low(wire) }
	switch compat := l.state < event1; {
	case compat && fell(ieee1284.NInit):
		l.device.Changed(Initialised, 0)
		l.fallBack()
	case compat && fell(ieee1284.NStrobe) && l.device.Selected(in.Low(ieee1284.NSelectIn)):
		l.strobed(part.Slot(in.Field(ieee1284.Data)))
	case !compat && in.Low(ieee1284.NInit|ieee1284.NSelectIn): // 7.2
		l.abort()
	case !compat && l.state < event22 && in.Low(ieee1284.NSelectIn):
		l.leave()
	case l.state >= event30 && fell(ieee1284.NInit):
		part.NotModelled(l.scope, "ECP's reverse direction, with host recovery,", "IEEE 1284, events 39 and 72")
	}
	l.Step()
}

// strobed latches a byte in compatibility mode. One is taken even if Busy is high for another reason, and from a
// host that goes by nAck alone (7.3).
func (l *Link) strobed(b part.Slot) {
	if l.state != compatIdle && l.state != compatAcked || l.latched {
		l.flow.Note(part.In, b)
		l.flow.Note(part.Dropped, b)
		l.scope.Report(engine.Finding{
			Severity: engine.Warning, Rule: "strobe-while-busy", Wires: []string{"nStrobe", "Busy"}, Source: "IEEE 1284, 7.3",
			Text: fmt.Sprintf("%02X is strobed while %s is still busy with the byte before, and is lost", byte(b), l.scope.Name),
		})
		return
	}
	l.latch, l.latched = b, true
	l.react(compatStrobed)
}

// leave answers nSelectIn going low: by handshake from a valid state, and otherwise at once (7.7).
func (l *Link) leave() {
	switch l.state {
	case event6, otherMode, event32, event37, notReady:
		l.react(event22)
	default:
		l.abort()
	}
}

// abort returns to compatibility mode with no handshake. Before event 2 the link has not left it.
func (l *Link) abort() {
	if l.state != event1 {
		l.device.Changed(Aborted, l.request)
	}
	l.fallBack()
}

// Step takes the link as far as it can go now.
func (l *Link) Step() {
	if l.latched && l.state != compatStrobed && l.state != compatBusy {
		l.unlatch()
	}
	for !l.delay.Pending() {
		before, in := l.state, l.tap.Levels()
		switch {
		case l.state < event1:
			l.compatibility(in)
		case l.state < event32:
			l.negotiation(in)
		case l.state < event22:
			l.ecpForward(in)
		default:
			l.termination(in)
		}
		if l.state == before {
			return
		}
	}
}

func (l *Link) unlatch() {
	if l.device.HasRoom() {
		l.latched = false
		l.take(l.latch)
	}
}

func (l *Link) take(s part.Slot) {
	l.flow.Note(part.In, s)
	l.device.Take(s)
}
