package cd1283

import (
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/kit/peripheral"
	"github.com/strobe/strobe/parts/part"
)

// This file is the chip as the cable sees it: a [peripheral.Device], Sender, Target and Controller.

// Result codes in NSR (7.4.5). A Device ID request adds 1 to its mode's.
const (
	resultFailed     = 0x1
	resultTerminated = 0x2
	resultEPP        = 0x6
	resultNibble     = 0x8
	resultByte       = 0xA
	resultECP        = 0xC
	resultRLE        = 0xE
)

// modes gives each request its result code, and the bits of NER that it needs (7.4.4).
var modes = map[ieee1284.Request]struct {
	result int
	needs  uint16
}{
	ieee1284.RequestNibble: {resultNibble, enableRVN.Mask},
	ieee1284.RequestByte:   {resultByte, enableRVB.Mask},
	ieee1284.RequestECP:    {resultECP, enableECP.Mask},
	ieee1284.RequestRLE:    {resultRLE, enableECP.Mask | enableRLE.Mask},
	ieee1284.RequestEPP:    {resultEPP, enableEPP.Mask},
}

// channel is what the port's state machine keeps besides its registers.
type channel struct {
	mode          int  // The result code of the mode that the link is in. Firmware may have cleared NSR since.
	reversed      bool // ECP is in its reverse phase, or the last EPP data cycle was a read.
	dataAnnounced bool // The host has been told of data, and has had none yet.
	hostLockedOut bool // The host has timed out, and is ignored until nSelectIn is low (7.3.4).
	offered       bool // The host is being given the FIFO's oldest byte.
}

func (c *chip) inNibbleOrByte() bool { return c.mode >= resultNibble && c.mode < resultECP }

// Respond takes one edge of the internal clock to see an input, and the next to answer it.
func (c *chip) Respond() engine.Time { return (2 * c.clock).EdgeAfter(c.env.Now(), 2) }

// Pulse is the short pulse of SPR (7.4.12).
func (c *chip) Pulse() engine.Time { return c.clock.Cycles(max(int(c.reg(spr).Value), 1)) }

// Status is the levels that OVR gives PError, Select and nFault (7.4.7).
func (c *chip) Status() (levels uint64) {
	out := c.reg(ovr)
	return engine.WiresIf(ieee1284.PError, out.Has(akDaRq)) |
		engine.WiresIf(ieee1284.Select, out.Has(xFlag)) | engine.WiresIf(ieee1284.NFault, out.Has(nDatAv))
}

// Selected follows nSelectIn, unless PCR's Ig_SEL is set (7.4.10).
func (c *chip) Selected(nSelectInLow bool) bool {
	ignoresSelectIn := c.reg(pcr).Has(igSEL) && !c.hostLockedOut
	return !c.reg(pcrr).Has(pChReset) && (nSelectInLow || ignoresSelectIn)
}

// Negotiates follows PCR's E1284 (7.4.10).
func (c *chip) Negotiates() bool { return c.reg(pcr).Has(e1284) && !c.hostLockedOut }

// Supports compares a request with NER (7.4.4).
func (c *chip) Supports(r ieee1284.Request) bool {
	mode, known := modes[r.Mode()]
	wantsID := r != r.Mode()
	needs := mode.needs | enableRID.If(wantsID)
	idByEPP := wantsID && mode.result == resultEPP
	return known && c.reg(ner).Value&needs == needs && !idByEPP
}

// HasRoom is false while the FIFO is full, locked by FIFOlock (7.3.6), in reset or transmitting, or ETxfr is clear.
func (c *chip) HasRoom() bool {
	fifoReceives := c.reg(pfcr).Value&(fifoRes.Mask|dmaDir.Mask) == 0 && !c.reg(pacr).Has(fifoLock)
	return c.fifo.Free() > 0 && c.reg(pcr).Has(eTxfr) && fifoReceives
}

// Ready is false while SCR's SetPs pauses compatibility mode (7.4.11).
func (c *chip) Ready() bool { return !c.reg(scr).Has(setPs) || c.link.InECP() || c.link.InEPP() }

// Take puts a received byte in the FIFO, and restarts the stale timer (5.4.6).
func (c *chip) Take(s part.Slot) {
	if c.fifo.Free() == 0 || c.reg(pfcr).Value&(fifoRes.Mask|dmaDir.Mask) != 0 { // Firmware has reset the FIFO since event 36.
		c.flow.Note(part.Dropped, s)
		return
	}
	onlyQueues := c.onlyQueues()
	c.push(s)
	c.loadStaleTimer(c.reg(sdtpr).Value)
	if onlyQueues { // Most bytes of a stream do, and not settling them saves 3% of its instructions.
		c.reg(pfqr).Set(uint16(c.fifo.Len()))
		return
	}
	c.settle()
}

// Changed reports a negotiation or a termination in NSR (7.4.5) and PCISR (7.4.9).
func (c *chip) Changed(change peripheral.Change, r ieee1284.Request) {
	cause, left := negCh.Mask, c.mode
	c.channel = channel{dataAnnounced: c.dataAnnounced && change == peripheral.Accepted, hostLockedOut: c.hostLockedOut}
	status := c.reg(nsr)
	switch change {
	case peripheral.Accepted:
		c.mode = modes[r.Mode()].result
		if r != r.Mode() {
			c.mode++
			cause |= idReq.Mask
		}
		if c.inNibbleOrByte() {
			c.reg(scr).Put(revRq, false)
		}
		status.Set(negOK.Mask | result.Of(c.mode))
	case peripheral.Refused:
		status.Set(negFl.Mask | result.Of(resultFailed))
	case peripheral.Terminated:
		status.Set(negOK.Mask | result.Of(resultTerminated))
	case peripheral.Aborted:
		status.Set(invalid.Mask | result.Of(left))
		if c.hostLockedOut {
			status.Set(hostTO.Mask | result.Of(resultTerminated))
			cause |= timEn.Mask
			c.hostLockedOut = !c.link.Inputs().Low(ieee1284.NSelectIn)
		}
	case peripheral.Initialised:
		cause = nINIT.Mask
	}
	c.showBuffer()
	c.raise(cause)
}

// raise sets causes in PCISR. A cause shows only if it is enabled (5.6.4).
func (c *chip) raise(causes uint16) {
	c.masked.Set(c.env.Now(), c.masked.At(c.env.Now())|uint64(causes&^c.reg(pcier).Value))
	c.reg(pcisr).Set(c.reg(pcisr).Value | causes&c.reg(pcier).Value)
	c.settle()
}

// Open announces data for RevRq (7.4.11), and for a Device ID, which firmware cannot load until it sees IDReq.
func (c *chip) Open(r ieee1284.Request) {
	c.dataAnnounced = r != r.Mode() || !r.IsECP() && c.reg(scr).Has(revRq)
}

// Requests reports whether the host is to be told of reverse data: for RevRq (7.4.11), or for bytes in the pipeline.
func (c *chip) Requests() bool {
	switch inECP := c.mode >= resultECP; {
	case c.dataAnnounced || inECP && c.reg(scr).Has(revRq):
		return true
	case inECP && !c.reversed:
		return false
	}
	return c.sending() && c.reg(pcr).Has(eTxfr) && (c.fifo.Len() > 0 || c.hr2.full)
}

// Next is the oldest byte of the FIFO, while the pipeline transmits.
func (c *chip) Next() (part.Slot, bool) {
	ok := c.sending() && c.fifo.Len() > 0 && c.reg(pcr).Has(eTxfr)
	c.offered = c.offered || ok // A byte in transit goes on, even if ETxfr is cleared.
	return c.oldest(), ok
}

// Sent takes the byte that the host has received out of the FIFO.
func (c *chip) Sent() {
	c.dataAnnounced = false
	if !c.offered { // Firmware has reset the FIFO under the byte.
		return
	}
	c.offered = false
	s := c.pop()
	c.flow.Note(part.Out, s)
	if s.IsCount() && c.mode < resultECP {
		c.warn("count-outside-ecp", "5.4.7", "a run-length count goes to the host as data: only ECP can carry one, so RLEen must be clear")
	}
	if c.inNibbleOrByte() {
		c.reg(scr).Put(revRq, false)
	}
	c.settle()
}

// Suspend follows the host's turn back to forward.
func (c *chip) Suspend() {
	c.dataAnnounced = false
	c.turn(false)
}

// turn follows the host's change of direction. Firmware must turn the pipeline itself (5.5.8).
func (c *chip) turn(reverse bool) {
	if c.reversed != reverse {
		c.reversed = reverse
		c.showBuffer()
		c.raise(dirCh.Mask)
	}
}

// Notice keeps SCR and the buffer pins in step with the link.
func (c *chip) Notice(n peripheral.Notice) {
	switch n {
	case peripheral.Reversed:
		c.dataAnnounced = c.dataAnnounced || c.reg(scr).Has(revRq)
		c.reg(scr).Put(revRq, false)
		c.turn(true)
	case peripheral.HostTimedOut:
		c.hostLockedOut = true
	case peripheral.Interrupted:
		c.reg(scr).Put(epIrq, false)
	case peripheral.DataDriven, peripheral.DataReleased:
		c.driving = n == peripheral.DataDriven
		c.showBuffer()
	}
}

// Delays ends an EPP cycle in one clock, since IEEE 1284 allows only 125 ns for it.
func (c *chip) Delays() (answer, release engine.Time) {
	return c.Respond() - c.env.Now(), c.clock.Cycles(1)
}

// Answers holds an EPP data cycle until the FIFO can serve it. Address cycles need nothing (5.6.5, 7.4.10).
func (c *chip) Answers(cycle peripheral.Cycle) bool {
	if cycle.Address {
		return true
	}
	c.turn(!cycle.Write)
	if cycle.Write {
		return c.HasRoom()
	}
	_, ok := c.Next()
	return ok
}

// Peek is EAR for an EPP address read, and otherwise the oldest byte of the FIFO.
func (c *chip) Peek(address bool) byte {
	if address {
		return byte(c.reg(ear).Value)
	}
	return byte(c.oldest())
}

// Complete ends an EPP cycle (5.6.5). An address write goes to EAR, and raises EPPAW.
func (c *chip) Complete(cycle peripheral.Cycle) {
	switch {
	case cycle.Address && cycle.Write:
		c.reg(ear).Set(uint16(cycle.Byte))
		c.raise(eppAW.Mask)
	case cycle.Write:
		c.flow.Note(part.In, part.Slot(cycle.Byte))
		c.Take(part.Slot(cycle.Byte))
	case !cycle.Address:
		c.Sent()
	}
}

// writeSCR takes a command (7.4.11). SetPs and EPIrq stay set until they are carried out.
func (c *chip) writeSCR(v uint16) {
	command := c.reg(scr)
	command.Set(v | command.Value&(setPs.Mask|epIrq.Mask))
	if clrPs.In(v) {
		command.Set(command.Value &^ (clrPs.Mask | setPs.Mask))
	}
	if epIrq.In(v) {
		c.link.Interrupt()
	}
	c.controlGPIO()
}

// controlHostTimer applies HTVR, the top 8 bits of a 14-bit count of 2,048 clocks (7.3.4).
func (c *chip) controlHostTimer() {
	period := c.clock.Cycles(2048 * max(int(c.reg(htvr).Value)<<6, 1))
	if c.reg(pcr).Value&hTmrTst.Mask == hTmrTst.Mask {
		period = 0
	}
	c.link.SetHostTimeout(period)
}
