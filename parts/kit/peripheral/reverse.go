package peripheral

import (
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
)

// This file is nibble mode and byte mode, which differ only in the wires that carry the data (7.5.1, 7.5.2).

// nibbleLines carries a nibble, from its lowest bit up.
var nibbleLines = [...]uint64{ieee1284.NFault, ieee1284.Select, ieee1284.PError, ieee1284.Busy}

// awaitHost enters the "host busy" phase that the status lines have announced.
func (l *Link) awaitHost() {
	if l.dataAnnounced {
		l.rest(dataAvailable)
	} else {
		l.rest(noData)
	}
}

// betweenBytes is the host busy, reverse idle and reverse interrupt phases. Data that comes after the host was told
// of none is announced only by the interrupt (6.5).
func (l *Link) betweenBytes(in engine.Levels) {
	l.tap.Put(ieee1284.Busy, l.busy())
	hostReady := in.Low(ieee1284.NAutoFd)
	switch {
	case l.state == dataAvailable && hostReady && (l.controller == nil || l.hasData()):
		l.react(event7)
	case l.state == noData && hostReady:
		l.rest(reverseIdle)
	case (l.state == reverseIdle || l.state == beforeEvent18) && !hostReady:
		l.rest(noData)
	case l.state == reverseIdle && l.hasData():
		l.react(beforeEvent18)
	case l.state == beforeEvent18:
		l.tap.Put(ieee1284.NFault|ieee1284.NAck, false)
		l.hold(event18)
	case l.state == event18 && in.Low(ieee1284.NSelectIn):
		// A host that has lowered nAutoFd again took this pulse for event 24, and would take its end for 27.
		l.tap.Put(ieee1284.NAck, !hostReady)
		l.react(event22)
	case l.state == event18:
		l.tap.Put(ieee1284.NAck, true)
		l.rest(event19)
	case l.state == event19 && !hostReady:
		l.react(event20)
	case l.state == event20:
		l.showStatus(true)
		l.awaitHost()
	}
}

// nibbleOrByte is the reverse data transfer phase.
func (l *Link) nibbleOrByte(in engine.Levels) {
	switch {
	case l.state == event7:
		l.putNibbleOrByte()
		l.hold(event8)
	case l.state == event8:
		l.tap.Put(ieee1284.NAck, false)
		l.rest(event9)
	case l.state == event9 && in.High(ieee1284.NAutoFd):
		l.react(event10)
	case l.state == event10 && !l.highNibble && !l.inByteMode():
		l.highNibble = true
		l.tap.Put(ieee1284.NAck, true)
		l.rest(event11)
	case l.state == event11 && in.Low(ieee1284.NAutoFd):
		l.react(event7)
	case l.state == event10:
		l.highNibble = false
		l.sender.Sent()
		l.showStatus(l.requests())
		l.hold(event13)
	case l.state == event13:
		l.tap.Put(ieee1284.NAck, true)
		l.awaitHost()
	}
}

// putNibbleOrByte is event 8 or 15.
func (l *Link) putNibbleOrByte() {
	b, _ := l.sender.Next()
	if l.inByteMode() {
		l.putData(byte(b))
		return
	}
	if l.highNibble {
		b >>= 4
	}
	for i, line := range nibbleLines {
		l.tap.Put(line, b>>i&1 != 0)
	}
}
