package w91284pic

import (
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/internal/annexb"
)

// This file is nibble mode, byte mode and the Device ID (4.4, 4.5).

// noDataHold is how long "no data" stays on nFault for a busy host. A host that has read it and is on its way to reverse
// idle would take the first nibble for the interrupt.
const noDataHold = 10 * engine.Microsecond

// idAnnounceWindow is how long after a request for the Device ID data is announced at once, despite [noDataHold].
// Real drivers look for the ID once, a few microseconds after the negotiation, and do not wait for an interrupt.
const idAnnounceWindow = 2500 * engine.Nanosecond

// delaysAnnouncement reports whether data that has just come must wait for the host to reach reverse idle.
func (c *chip) delaysAnnouncement() bool {
	return c.env.Now() >= c.announceIDUntil && c.env.Now() < c.noAnnouncementUntil
}

func (c *chip) inByteMode() bool { return c.request == ieee1284.RequestByte }

func (c *chip) awaitHost() { c.state, c.noAnnouncementUntil = hostBusy, c.env.Now()+noDataHold }

// betweenBytes is the host busy, reverse idle and interrupt phases (4.4.1).
func (c *chip) betweenBytes() {
	if c.state != hostBusy {
		c.put(busy, !c.canReceive()) // Busy is still the forward channel's status (IEEE 1284, 5.4).
	}
	switch {
	case c.state == hostBusy:
		c.followFIFO()
	case c.state == annexb.ReverseIdle && c.high(nAutoFd):
		c.awaitHost()
	case c.state == annexb.ReverseIdle && c.hasData():
		c.put(nFault|nAck, false)
		c.holdFor500ns(annexb.Event18)
	case c.state == annexb.Event18 && c.low(nSelectIn):
		// A host that has lowered nAutoFd again took this pulse for event 24, and would take its end for 27.
		c.put(nAck, c.high(nAutoFd))
		c.holdForClock(annexb.Event22)
	case c.state == annexb.Event18:
		c.put(nAck, true)
		c.holdForClock(annexb.Event19)
	case c.state == annexb.Event19 && c.high(nAutoFd):
		c.showAvailable(true)
		c.holdForClock(hostBusy)
	}
}

// followFIFO keeps nFault true to the FIFO while the host is busy, and starts a byte when it is not.
func (c *chip) followFIFO() {
	dataAnnounced := c.out&nFault == 0
	unannounced := !dataAnnounced && c.hasData()
	switch {
	case c.high(nAutoFd) && unannounced && c.delaysAnnouncement():
		c.sync.Set(c.clock.EdgeAfter(c.env.Now(), 2))
	case c.high(nAutoFd):
		c.showAvailable(c.hasData())
	case !dataAnnounced || !c.hasData():
		c.showAvailable(false)
		c.state = annexb.ReverseIdle
	case len(c.tx) > 0:
		c.offerNext()
		c.putNibbleOrByte()
	case c.errata && !c.inByteMode():
		c.warn("erratum-1", "10.0", "ReverseRequest is set in nibble mode with the transmit FIFO empty, so the last byte, %02X, is sent again", c.lastSent)
		c.offer, c.fromFIFO = c.lastSent, false
		c.putNibbleOrByte()
	}
}

func (c *chip) offerNext() { c.offer, c.fromFIFO = c.tx[0], true }

// putNibbleOrByte is event 8 or 15.
func (c *chip) putNibbleOrByte() {
	c.holdFor500ns(annexb.Event8)
	c.driving = c.inByteMode()
	if !c.driving {
		c.putFourLines(annexb.Nibble(c.offer, c.highNibble))
	}
}

func (c *chip) nibbleOrByte() {
	hasSecondNibble := !c.highNibble && !c.inByteMode()
	switch {
	case c.state == annexb.Event8:
		c.put(nAck, false)
		c.state = annexb.Event9
	case c.state == annexb.Event9 && c.high(nAutoFd) && hasSecondNibble:
		c.put(nAck, true)
		c.highNibble, c.state = true, annexb.Event11
	case c.state == annexb.Event9 && c.high(nAutoFd): // Byte mode needs no events 16 and 17 (4.4.2).
		c.highNibble = false
		c.byteSent()
		c.showAvailable(c.hasData())
		c.holdFor500ns(annexb.Event13)
	case c.state == annexb.Event11 && c.low(nAutoFd):
		c.putNibbleOrByte()
	case c.state == annexb.Event13:
		c.put(nAck, true)
		c.driving = false
		c.awaitHost()
		c.holdForClock(hostBusy)
	}
}
