package wd9914

import (
	"fmt"

	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/part"
)

// Clocks from a write of Data Out to DAV (td1). T1 is one fewer.
const (
	normalClocks    = 12
	shortClocks     = 8
	veryShortClocks = 4
)

// openCollectorT1 is the settling time that IEEE 488.1 asks of open-collector drivers.
const openCollectorT1 = 2 * engine.Microsecond

// stepSource is the source handshake. SHFS means that Data Out holds a byte still to be sent.
func (c *chip) stepSource() {
	if !c.in(tacs) && !c.in(spas) && !c.in(cacs) {
		c.idleSource()
		return
	}
	wanted := c.on(shfs) || c.in(spas)
	switch c.state(source) {
	case sids:
		c.enter(sgns)
	case sgns:
		if wanted {
			c.startByte()
		}
	case sdys, sers:
		switch {
		case !wanted: // nbaf.
			c.enter(sgns)
		case c.settling.Pending() || c.asserted(gpib.NRFD):
		case c.asserted(gpib.NDAC):
			c.transfer()
		case c.in(sdys):
			c.enter(sers)
			c.raiseStatus1(intERR)
		}
	case strs:
		if !c.asserted(gpib.NDAC) {
			c.endTransfer()
			c.enter(sgns)
		}
	}
}

func (c *chip) idleSource() {
	c.endTransfer()
	c.enter(sids)
	c.settling.Cancel()
	c.pastFirstByte, c.pullingUp = false, false
}

// sending reports whether a byte is on its way, which keeps a controller in CACS.
func (c *chip) sending() bool { return c.in(sdys) || c.in(strs) }

func (c *chip) startByte() {
	clocks := normalClocks
	switch {
	case c.has(vstd1) && c.pastFirstByte:
		clocks = veryShortClocks
	case c.has(std1):
		clocks = shortClocks
	}
	if t1 := c.clock.Cycles(clocks - 1); c.pe == low && t1 < openCollectorT1 {
		c.warn("short-t1", "Transceiver Connections",
			fmt.Sprintf("T1 is %v while PE is low; open collectors need %v, so a short T1 needs push-pull drivers", t1, openCollectorT1))
	}
	c.enter(sdys)
	c.settling.After(c.clock.Cycles(clocks))
	c.pullingUp = true
	if c.in(eras) && !c.in(spas) {
		c.enter(enas)
	}
}

func (c *chip) transfer() {
	c.enter(strs)
	c.pastFirstByte = !c.in(cacs)
	c.sendingRQS = c.in(spas) && c.affirmative()
	if c.sendingRQS {
		c.setFeature(rsv2, false)
	}
	if !c.in(spas) {
		c.turn(shfs, false)
		c.outgoing.empty(part.Out)
	}
}

// endTransfer raises SPAS as a status byte with RQS leaves STRS, whether it was accepted or ATN cut it short.
func (c *chip) endTransfer() {
	if c.in(strs) && c.sendingRQS {
		c.raiseStatus0(intSPAS)
	}
}

// dataOutWritten follows a write to Data Out (wdot). Data Out has one buffer, so a byte that is still settling
// is replaced and T1 starts again.
func (c *chip) dataOutWritten() {
	c.turn(shfs, true)
	switch c.state(ending) {
	case enrs:
		c.enter(eras)
	case enas:
		c.enter(enis)
	}
	beforeDAV := c.in(sgns) || c.in(sdys) || c.in(sers)
	if beforeDAV && !c.in(spas) {
		c.startByte()
	}
}

// forceEnd is feoi. After a byte with END it keeps EOI asserted for the next.
func (c *chip) forceEnd() {
	switch c.state(ending) {
	case enis:
		c.enter(enrs)
	case enas:
		c.enter(eras)
	}
}
