package peripheral

import (
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/internal/annexb"
)

// This file is nibble mode and byte mode, which differ only in the wires that carry the data (7.5.1, 7.5.2).

// awaitHost enters the "host busy" phase that the status lines have announced.
func (l *Link) awaitHost() {
	if l.dataAnnounced {
		l.rest(annexb.DataAvailable)
	} else {
		l.rest(annexb.NoData)
	}
}

// betweenBytes is the host busy, reverse idle and reverse interrupt phases. Data that comes after the host was told
// of none is announced only by the interrupt (6.5).
func (l *Link) betweenBytes(in engine.Levels) {
	l.tap.Put(ieee1284.Busy, l.busy())
	hostReady := in.Low(ieee1284.NAutoFd)
	switch {
	case l.state == annexb.DataAvailable && hostReady && l.canSend():
		l.react(annexb.Event7)
	case l.state == annexb.NoData && hostReady:
		l.rest(annexb.ReverseIdle)
	case (l.state == annexb.ReverseIdle || l.state == annexb.BeforeEvent18) && !hostReady:
		l.rest(annexb.NoData)
	case l.state == annexb.ReverseIdle && l.hasData():
		l.react(annexb.BeforeEvent18)
	case l.state == annexb.BeforeEvent18:
		l.tap.Put(ieee1284.NFault|ieee1284.NAck, false)
		l.hold(annexb.Event18)
	case l.state == annexb.Event18 && in.Low(ieee1284.NSelectIn):
		// A host that has lowered nAutoFd again took this pulse for event 24, and would take its end for 27.
		l.tap.Put(ieee1284.NAck, !hostReady)
		l.react(annexb.Event22)
	case l.state == annexb.Event18:
		l.tap.Put(ieee1284.NAck, true)
		l.rest(annexb.Event19)
	case l.state == annexb.Event19 && !hostReady:
		l.react(annexb.Event20)
	case l.state == annexb.Event20:
		l.showStatus(true)
		l.awaitHost()
	}
}

// canSend reports whether data that has been announced is there. Only a chip's firmware can be late with it.
func (l *Link) canSend() bool { return l.controller == nil || l.hasData() }

// nibbleOrByte is the reverse data transfer phase.
func (l *Link) nibbleOrByte(in engine.Levels) {
	switch {
	case l.state == annexb.Event7:
		l.putNibbleOrByte()
		l.hold(annexb.Event8)
	case l.state == annexb.Event8:
		l.tap.Put(ieee1284.NAck, false)
		l.rest(annexb.Event9)
	case l.state == annexb.Event9 && in.High(ieee1284.NAutoFd):
		l.react(annexb.Event10)
	case l.state == annexb.Event10 && !l.highNibble && !l.inByteMode():
		l.highNibble = true
		l.tap.Put(ieee1284.NAck, true)
		l.rest(annexb.Event11)
	case l.state == annexb.Event11 && in.Low(ieee1284.NAutoFd):
		l.react(annexb.Event7)
	case l.state == annexb.Event10:
		l.highNibble = false
		l.sender.Sent()
		l.showStatus(l.requests())
		l.hold(annexb.Event13)
	case l.state == annexb.Event13:
		l.tap.Put(ieee1284.NAck, true)
		l.awaitHost()
	}
}

// putNibbleOrByte is event 8 or 15.
func (l *Link) putNibbleOrByte() {
	b, _ := l.sender.Next()
	if l.inByteMode() {
		l.putData(byte(b))
	} else {
		l.tap.Drive(annexb.FourLines, annexb.Nibble(byte(b), l.highNibble))
	}
}
