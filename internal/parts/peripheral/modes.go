package peripheral

import (
	"github.com/strobe/strobe/internal/bus/ieee1284"
	"github.com/strobe/strobe/internal/engine"
	"github.com/strobe/strobe/internal/parts/part"
)

const statusLines = ieee1284.PError | ieee1284.Select | ieee1284.NFault

// compatibility is 7.3, with Busy raised during the strobe and nAck pulsed within Busy.
func (l *Link) compatibility(in engine.Levels) {
	l.tap.Drive(statusLines, l.device.Status())
	asked := in.High(ieee1284.NSelectIn) && in.Low(ieee1284.NAutoFd) && l.device.Negotiates()
	switch {
	case asked && (l.state == compatIdle || l.state == compatTaken || l.state == compatAcked):
		l.react(event1)
	case l.state == compatIdle:
		l.tap.Put(ieee1284.Busy, l.busy())
	case l.state == compatStrobed:
		l.tap.Put(ieee1284.Busy, true)
		l.rest(compatBusy)
	case l.state == compatBusy && in.High(ieee1284.NStrobe):
		l.react(compatTaken)
	case l.state == compatTaken && l.device.Ready():
		l.tap.Put(ieee1284.NAck, false)
		l.hold(compatAcking)
	case l.state == compatTaken:
		l.rest(compatTaken)
	case l.state == compatAcking:
		l.tap.Put(ieee1284.NAck, true)
		l.react(compatAcked)
	case l.state == compatAcked && l.latched:
		l.rest(compatAcked)
	case l.state == compatAcked:
		l.rest(compatIdle)
	}
}

func (l *Link) busy() bool { return l.latched || !l.device.Ready() }

// negotiation is 7.4, and ECP's setup phase.
func (l *Link) negotiation(in engine.Levels) {
	switch {
	case l.state == event1:
		l.tap.Drive(statusLines|ieee1284.NAck, statusLines)
		l.rest(event2)
	case l.state == event2 && in.Low(ieee1284.NStrobe):
		l.request = ieee1284.Request(in.Field(ieee1284.Data))
		l.rest(event3)
	case l.state == event3 && in.High(ieee1284.NStrobe|ieee1284.NAutoFd):
		l.react(event4)
	case l.state == event4:
		l.accepted = l.device.Supports(l.request)
		l.tap.Put(ieee1284.Select, l.request.Xflag(l.accepted))
		l.tap.Put(ieee1284.PError, !l.request.IsECP()) // Elsewhere it follows nFault, which says that there is no data.
		l.tap.Put(ieee1284.Busy, l.busy())
		l.hold(event5)
	case l.state == event5:
		l.tap.Put(ieee1284.NAck, true)
		l.conclude()
	case l.state == event6 && in.Low(ieee1284.NAutoFd):
		l.react(event30)
	case l.state == event30:
		l.tap.Put(ieee1284.PError, true)
		l.state = event37 // Event 31; Busy now means what it does after any byte.
	}
}

func (l *Link) conclude() {
	next, change := otherMode, Refused
	if l.accepted {
		change = Accepted
		if l.request.IsECP() {
			next = event6
		}
	}
	l.rest(next)
	l.device.Changed(change, l.request)
}

// ecpForward is events 32 to 37 of 7.5.3.
func (l *Link) ecpForward(in engine.Levels) {
	offered := in.Low(ieee1284.NStrobe)
	switch {
	case l.state == event32 && offered:
		l.react(event35)
	case l.state == event35 && !offered:
		l.rest(event32)
	case l.state == event35 && (l.latched || !l.device.HasRoom()):
		l.rest(event35)
	case l.state == event35:
		l.tap.Put(ieee1284.Busy, true)
		l.rest(event36)
	case l.state == event36 && in.High(ieee1284.NStrobe): // This edge latches the byte.
		l.react(event37)
		l.take(part.SlotOf(byte(in.Field(ieee1284.Data)), in.Low(ieee1284.NAutoFd)))
	case l.state >= event37 && l.device.Ready():
		l.tap.Put(ieee1284.Busy, false)
		l.rest(event32)
	case l.state == event37:
		l.rest(notReady)
	}
}

// termination is 7.7.1.
func (l *Link) termination(in engine.Levels) {
	switch {
	case l.state == event22:
		l.tap.Put(ieee1284.Busy|ieee1284.NFault, true)
		l.hold(event23)
	case l.state == event23:
		l.tap.Put(ieee1284.NAck, false)
		l.tap.Put(ieee1284.Select, !l.request.Xflag(l.accepted))
		l.rest(event24)
	case l.state == event24 && in.Low(ieee1284.NAutoFd):
		l.react(event25)
	case l.state == event25:
		l.tap.Drive(statusLines, l.device.Status())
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
