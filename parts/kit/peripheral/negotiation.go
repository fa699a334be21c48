package peripheral

import (
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/internal/annexb"
)

// This file is negotiation (7.4) and termination (7.7).

// negotiation makes events 1 to 6 (7.4).
func (l *Link) negotiation(in engine.Levels) {
	switch {
	case l.state == annexb.Event1:
		l.epp.leave()
		l.tap.Drive(StatusLines|ieee1284.NAck, StatusLines)
		l.rest(annexb.Event2)
	case l.state == annexb.Event2 && in.Low(ieee1284.NStrobe):
		l.request = ieee1284.Request(in.Field(ieee1284.Data))
		l.rest(annexb.Event3)
	case l.state == annexb.Event3 && in.High(ieee1284.NStrobe|ieee1284.NAutoFd):
		l.react(annexb.Event4)
	case l.state == annexb.Event4:
		l.answer()
		l.hold(annexb.Event5)
	case l.state == annexb.Event5:
		l.tap.Put(ieee1284.NAck, true)
		l.enterRequestedMode()
	case l.state == annexb.Event6 && in.Low(ieee1284.NAutoFd):
		l.react(annexb.Event30)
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
	l.tap.Drive(annexb.FourLines, annexb.Status(l.xflag, l.busy(), available))
	l.dataAnnounced = available
}

// enterRequestedMode follows event 6.
func (l *Link) enterRequestedMode() {
	l.nameOffset, l.highNibble = 0, false
	switch {
	case !l.accepted:
		l.rest(annexb.Refused)
		l.device.Changed(Refused, l.request)
		return
	case l.request.IsECP():
		l.rest(annexb.Event6)
	case l.request == ieee1284.RequestEPP:
		l.enterEPP(false)
	case l.request == ieee1284.RequestLink:
		l.rest(annexb.Linked)
	case l.inByteMode():
		l.nameOffset = annexb.Count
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
	case l.state == annexb.Linked && in.Low(ieee1284.NStrobe):
		l.react(annexb.Event51)
	case l.state == annexb.Event51:
		l.tap.Put(ieee1284.NAck, false)
		l.rest(annexb.Event52)
	case l.state == annexb.Event52 && in.High(ieee1284.NStrobe):
		l.react(annexb.Event53)
	case l.state == annexb.Event53:
		l.xflag = false
		l.showStatus(false)
		l.hold(annexb.Event54)
	case l.state == annexb.Event54:
		l.tap.Put(ieee1284.NAck, true)
		l.rest(annexb.Linked)
	}
}

// termination makes events 22 to 28 (7.7.1).
func (l *Link) termination(in engine.Levels) {
	switch {
	case l.state == annexb.Event22:
		l.releaseData()
		l.tap.Put(ieee1284.Busy|ieee1284.NFault, true)
		l.hold(annexb.Event23)
	case l.state == annexb.Event23:
		l.tap.Put(ieee1284.NAck, false)
		l.tap.Put(ieee1284.Select, !l.xflag)
		l.rest(annexb.Event24)
	case l.state == annexb.Event24 && in.Low(ieee1284.NAutoFd):
		l.react(annexb.Event25)
	case l.state == annexb.Event25:
		l.tap.Drive(StatusLines, l.device.Status())
		l.hold(annexb.Event26)
	case l.state == annexb.Event26:
		l.tap.Put(ieee1284.NAck, true)
		l.rest(annexb.Event27)
	case l.state == annexb.Event27 && in.High(ieee1284.NAutoFd):
		l.react(annexb.Event28)
		l.device.Changed(Terminated, l.request)
	case l.state == annexb.Event28:
		l.rest(annexb.CompatIdle)
	}
}
