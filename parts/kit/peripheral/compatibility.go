package peripheral

import (
	"fmt"

	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/internal/annexb"
	"github.com/strobe/strobe/parts/part"
)

// StatusLines is the lines that [Device.Status] gives levels for.
const StatusLines = ieee1284.PError | ieee1284.Select | ieee1284.NFault

func (l *Link) compatibilityEdge(in engine.Levels, changed uint64) {
	fell := func(wire uint64) bool { return changed&wire != 0 && in.Low(wire) }
	switch {
	case fell(ieee1284.NInit):
		l.device.Changed(Initialised, 0)
		l.enterCompatibility()
	case l.EPPUnasked && changed&ieee1284.NSelectIn != 0:
		l.addressStrobeMoved(in, changed)
	case fell(ieee1284.NStrobe) && l.device.Selected(in.Low(ieee1284.NSelectIn)):
		l.strobed(part.Slot(in.Field(ieee1284.Data)))
	}
}

// strobed latches a byte. One is taken even if Busy is high for another reason, and from a host that goes by nAck
// alone (7.3).
func (l *Link) strobed(b part.Slot) {
	if l.state != annexb.CompatIdle && l.state != annexb.CompatAcked || l.latched {
		Overrun(l.scope, l.flow, b)
		return
	}
	l.latch, l.latched = b, true
	l.react(annexb.CompatStrobed)
}

// Overrun records a byte that is lost because it was strobed too soon.
func Overrun(scope *engine.Scope, flow part.Flow, b part.Slot) {
	flow.Note(part.In, b)
	flow.Note(part.Dropped, b)
	scope.Report(engine.Finding{
		Severity: engine.Warning, Rule: "strobe-while-busy", Wires: []string{"nStrobe", "Busy"}, Source: "IEEE 1284, 7.3",
		Text:   fmt.Sprintf("%02X is strobed while %s is still busy with the byte before, and is lost", byte(b), scope.Name),
		Advice: "Wait until Busy is low before each strobe.",
	})
}

func (l *Link) unlatch() {
	if l.device.HasRoom() {
		l.latched = false
		l.take(l.latch)
	}
}

// compatibility makes compatibility mode's handshake (7.3), with Busy raised during the strobe and nAck pulsed within Busy.
func (l *Link) compatibility(in engine.Levels) {
	l.tap.Drive(StatusLines, l.device.Status())
	showsEvent1 := in.High(ieee1284.NSelectIn) && in.Low(ieee1284.NAutoFd)
	l.ignoreStaleEvent1 = l.ignoreStaleEvent1 && showsEvent1
	betweenBytes := l.state == annexb.CompatIdle || l.state == annexb.CompatTaken || l.state == annexb.CompatAcked
	inReset := in.Low(ieee1284.NInit) // An EPP strobe that is still low at event 68 is no event 1 (5.9).
	asked := showsEvent1 && !l.ignoreStaleEvent1 && betweenBytes && !inReset
	switch {
	case asked && l.EPPUnasked && isDataCycle(in):
		l.enterEPP(true)
	case asked && l.device.Negotiates():
		l.react(annexb.Event1)
	case l.state == annexb.CompatIdle:
		l.tap.Put(ieee1284.Busy, l.busy())
	case l.state == annexb.CompatStrobed:
		l.tap.Put(ieee1284.Busy, true)
		l.rest(annexb.CompatBusy)
	case l.state == annexb.CompatBusy && in.High(ieee1284.NStrobe):
		l.react(annexb.CompatTaken)
	case l.state == annexb.CompatTaken && l.device.Ready():
		l.tap.Put(ieee1284.NAck, false)
		l.hold(annexb.CompatAcking)
	case l.state == annexb.CompatTaken:
		l.rest(annexb.CompatTaken)
	case l.state == annexb.CompatAcking:
		l.tap.Put(ieee1284.NAck, true)
		l.react(annexb.CompatAcked)
	case l.state == annexb.CompatAcked && l.latched:
		l.rest(annexb.CompatAcked)
	case l.state == annexb.CompatAcked:
		l.rest(annexb.CompatIdle)
	}
}
