package peripheral

import (
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/part"
)

// This file is ECP (7.5.3).

// ecpForward is events 32 to 37.
func (l *Link) ecpForward(in engine.Levels) {
	offered := in.Low(ieee1284.NStrobe)
	switch {
	case in.Low(ieee1284.NInit):
		if offered || l.state == event36 {
			l.react(event72)
		} else {
			l.react(event39)
		}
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
	case (l.state == event37 || l.state == notReady) && l.device.Ready():
		l.tap.Put(ieee1284.Busy, false)
		l.rest(event32)
	case l.state == event37:
		l.tap.Put(ieee1284.Busy, true)
		l.rest(notReady)
	}
}

// ecpTurn is the three ways into the forward phase: setup, host recovery, and the turn from reverse. Each ends with
// PError rising.
func (l *Link) ecpTurn(in engine.Levels) {
	switch {
	case l.state == event30, l.state == event48: // Event 31 or 49. Busy now means what it does after any byte.
		l.tap.Put(ieee1284.PError, true)
		l.showRequest()
		l.state = event37
	case l.state == event72: // The byte was never latched, so there is nothing to discard.
		l.tap.Put(ieee1284.PError|ieee1284.Busy, false)
		l.rest(event73)
	case l.state == event73 && in.High(ieee1284.NInit|ieee1284.NStrobe):
		l.react(event74)
	case l.state == event74:
		l.tap.Put(ieee1284.PError, true)
		l.rest(event32)
	case l.state == event47:
		if l.sender != nil {
			l.sender.Suspend()
		}
		l.releaseData()
		l.tap.Put(ieee1284.NAck, true)
		l.tap.Put(ieee1284.Busy, !l.device.Ready())
		l.hold(event48)
	}
}

// ecpReverse is events 39 to 46.
func (l *Link) ecpReverse(in engine.Levels) {
	hostReady := in.Low(ieee1284.NAutoFd)
	switch {
	case l.state == event39:
		l.tap.Put(ieee1284.PError, false)
		l.rest(event45)
		l.notify(Reversed)
		l.showRequest()
	case l.state == event45 && hostReady && !l.hasData():
		l.rest(event41)
	case l.state == event45 && hostReady:
		l.react(event46)
	case l.state == event41 && l.hasData():
		l.rest(event45)
	case l.state == event46:
		s, _ := l.sender.Next()
		l.putData(byte(s))
		l.tap.Put(ieee1284.Busy, !s.Tagged())
		l.react(event42)
	case l.state == event42:
		l.tap.Put(ieee1284.NAck, false)
		l.rest(event43)
	case l.state == event43 && in.High(ieee1284.NAutoFd):
		l.react(event44)
	case l.state == event44: // The host latches the byte on this edge.
		l.sender.Sent()
		l.tap.Put(ieee1284.NAck, true)
		l.showRequest()
		l.rest(event45)
	}
}
