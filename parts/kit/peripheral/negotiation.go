package peripheral

import (
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
)

// This file is negotiation (7.4) and termination (7.7).

// negotiation makes events 1 to 6 (7.4).
func (l *Link) negotiation(in engine.Levels) {
	switch {
	case l.state == event1:
		l.epp.leave()
		l.tap.Drive(StatusLines|ieee1284.NAck, StatusLines)
		l.rest(event2)
	case l.state == event2 && in.Low(ieee1284.NStrobe):
		l.request = ieee1284.Request(in.Field(ieee1284.Data))
		l.rest(event3)
	case l.state == event3 && in.High(ieee1284.NStrobe|ieee1284.NAutoFd):
		l.react(event4)
	case l.state == event4:
		l.answer()
		l.hold(event5)
	case l.state == event5:
		l.tap.Put(ieee1284.NAck, true)
		l.enterRequestedMode()
	case l.state == event6 && in.Low(ieee1284.NAutoFd):
		l.react(event30)
	}
}

func (l *Link) inByteMode() bool { return l.request.Mode() == ieee1284.RequestByte }

// answer is event 5.
func (l *Link) answer() {
	l.accepted = l.device.Supports(l.request)
	l.xflag = l.request.Xflag(l.accepted)
	if l.accepted && l.sender != nil {
		l.sender.Open(l.request)
	}
	switch {
	case l.request.IsECP():
		l.showStatus(false)
		l.tap.Put(ieee1284.PError, false)
	case l.accepted && l.request == ieee1284.RequestEPP:
		l.tap.Put(ieee1284.PError|ieee1284.Busy, false)
	default:
		l.showStatus(l.accepted && l.request != ieee1284.RequestLink && l.requests())
	}
}

// showStatus drives the four status lines as events 5 and 13 have them.
func (l *Link) showStatus(available bool) {
	l.tap.Put(ieee1284.Select, l.xflag)
	l.tap.Put(ieee1284.Busy, l.busy())
	l.tap.Put(ieee1284.NFault|ieee1284.PError, !available)
	l.dataAnnounced = available
}

// enterRequestedMode follows event 6.
func (l *Link) enterRequestedMode() {
	l.nameOffset, l.highNibble = 0, false
	switch {
	case !l.accepted:
		l.rest(refused)
		l.device.Changed(Refused, l.request)
		return
	case l.request.IsECP():
		l.rest(event6)
	case l.request == ieee1284.RequestEPP:
		l.enterEPP(false)
	case l.request == ieee1284.RequestLink:
		l.rest(linked)
	case l.inByteMode():
		l.nameOffset = stateCount
		fallthrough
	default:
		l.awaitHost()
	}
	l.device.Changed(Accepted, l.request)
}

// extensibilityLink is events 50 to 55. The standard gives no second byte a meaning, so each is refused, and the
// host may try another (7.4.2).
func (l *Link) extensibilityLink(in engine.Levels) {
	switch {
	case l.state == linked && in.Low(ieee1284.NStrobe):
		l.react(event51)
	case l.state == event51:
		l.tap.Put(ieee1284.NAck, false)
		l.rest(event52)
	case l.state == event52 && in.High(ieee1284.NStrobe):
		l.react(event53)
	case l.state == event53:
		l.xflag = false
		l.showStatus(false)
		l.hold(event54)
	case l.state == event54:
		l.tap.Put(ieee1284.NAck, true)
		l.rest(linked)
	}
}

// leave answers nSelectIn going low: by handshake from a valid state, and otherwise at once (7.7).
func (l *Link) leave() {
	switch l.state {
	case event18: // A collision (7.8), which is sorted out when the pulse is over.
	case event6, refused, linked, dataAvailable, noData, reverseIdle, beforeEvent18, event19, event20, event32, event37, notReady:
		l.react(event22)
	default:
		l.abort()
	}
}

// termination makes events 22 to 28 (7.7.1).
func (l *Link) termination(in engine.Levels) {
	switch {
	case l.state == event22:
		l.releaseData()
		l.tap.Put(ieee1284.Busy|ieee1284.NFault, true)
		l.hold(event23)
	case l.state == event23:
		l.tap.Put(ieee1284.NAck, false)
		l.tap.Put(ieee1284.Select, !l.xflag)
		l.rest(event24)
	case l.state == event24 && in.Low(ieee1284.NAutoFd):
		l.react(event25)
	case l.state == event25:
		l.tap.Drive(StatusLines, l.device.Status())
		l.hold(event26)
	case l.state == event26:
		l.tap.Put(ieee1284.NAck, true)
		l.rest(event27)
	case l.state == event27 && in.High(ieee1284.NAutoFd):
		l.react(event28)
		l.device.Changed(Terminated, l.request)
	case l.state == event28:
		l.rest(compatIdle)
	}
}
