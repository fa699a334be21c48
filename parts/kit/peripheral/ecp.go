package peripheral

import (
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/internal/annexb"
	"github.com/strobe/strobe/parts/part"
)

// This file is ECP (7.5.3).

// ecpForward is events 32 to 37.
func (l *Link) ecpForward(in engine.Levels) {
	offered := in.Low(ieee1284.NStrobe)
	switch {
	case in.Low(ieee1284.NInit):
		if offered || l.state == annexb.Event36 {
			l.react(annexb.Event72)
		} else {
			l.react(annexb.Event39)
		}
	case l.state == annexb.Event32 && offered:
		l.react(annexb.Event35)
	case l.state == annexb.Event35 && !offered:
		l.rest(annexb.Event32)
	case l.state == annexb.Event35 && (l.latched || !l.device.HasRoom()):
		l.rest(annexb.Event35)
	case l.state == annexb.Event35:
		l.tap.Put(ieee1284.Busy, true)
		l.rest(annexb.Event36)
	case l.state == annexb.Event36 && in.High(ieee1284.NStrobe): // This edge latches the byte.
		l.react(annexb.Event37)
		l.take(part.SlotOf(byte(in.Field(ieee1284.Data)), in.Low(ieee1284.NAutoFd)))
	case (l.state == annexb.Event37 || l.state == annexb.NotReady) && l.device.Ready():
		l.tap.Put(ieee1284.Busy, false)
		l.rest(annexb.Event32)
	case l.state == annexb.Event37:
		l.tap.Put(ieee1284.Busy, true)
		l.rest(annexb.NotReady)
	}
}

// ecpTurn is the three ways into the forward phase: setup, host recovery, and the turn from reverse. Each ends with
// PError rising.
func (l *Link) ecpTurn(in engine.Levels) {
	switch {
	case l.state == annexb.Event30, l.state == annexb.Event48: // Event 31 or 49. Busy now means what it does after any byte.
		l.tap.Put(ieee1284.PError, true)
		l.showRequest()
		l.state = annexb.Event37
	case l.state == annexb.Event72: // The byte was never latched, so there is nothing to discard.
		l.tap.Put(ieee1284.PError|ieee1284.Busy, false)
		l.rest(annexb.Event73)
	case l.state == annexb.Event73 && in.High(ieee1284.NInit|ieee1284.NStrobe):
		l.react(annexb.Event74)
	case l.state == annexb.Event74:
		l.tap.Put(ieee1284.PError, true)
		l.rest(annexb.Event32)
	case l.state == annexb.Event47:
		if l.sender != nil {
			l.sender.Suspend()
		}
		l.releaseData()
		l.tap.Put(ieee1284.NAck, true)
		l.tap.Put(ieee1284.Busy, !l.device.Ready())
		l.hold(annexb.Event48)
	}
}

// ecpReverse is events 39 to 46.
func (l *Link) ecpReverse(in engine.Levels) {
	hostReady := in.Low(ieee1284.NAutoFd)
	switch {
	case l.state == annexb.Event39:
		l.tap.Put(ieee1284.PError, false)
		l.rest(annexb.Event45)
		l.notify(Reversed)
		l.showRequest()
	case l.state == annexb.Event45 && hostReady && !l.hasData():
		l.rest(annexb.Event41)
	case l.state == annexb.Event45 && hostReady:
		l.react(annexb.Event46)
	case l.state == annexb.Event41 && l.hasData():
		l.rest(annexb.Event45)
	case l.state == annexb.Event46:
		s, _ := l.sender.Next()
		l.putData(byte(s))
		l.tap.Put(ieee1284.Busy, !s.Tagged())
		l.react(annexb.Event42)
	case l.state == annexb.Event42:
		l.tap.Put(ieee1284.NAck, false)
		l.rest(annexb.Event43)
	case l.state == annexb.Event43 && in.High(ieee1284.NAutoFd):
		l.react(annexb.Event44)
	case l.state == annexb.Event44: // The host latches the byte on this edge.
		l.sender.Sent()
		l.tap.Put(ieee1284.NAck, true)
		l.showRequest()
		l.rest(annexb.Event45)
	}
}
