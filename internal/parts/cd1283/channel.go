package cd1283

import (
	"github.com/strobe/strobe/internal/bus/ieee1284"
	"github.com/strobe/strobe/internal/engine"
	"github.com/strobe/strobe/internal/parts/part"
	"github.com/strobe/strobe/internal/parts/peripheral"
)

// This file is the chip as the cable sees it: a [peripheral.Device].

// Result codes in NSR (7.4.5). A Device ID request adds 1 to its mode's.
const (
	resultFailed, resultTerminated = 1, 2
)

var resultCodes = map[ieee1284.Request]int{
	ieee1284.RequestNibble: 8, ieee1284.RequestByte: 10, ieee1284.RequestECP: 12, ieee1284.RequestRLE: 14,
}

// Respond takes one edge of the internal clock to see an input, and the next to answer it.
func (c *chip) Respond() engine.Time { return (2 * c.clock).EdgeAfter(c.env.Now(), 2) }

func (c *chip) Pulse() engine.Time { return c.clock.Cycles(max(int(c.reg(spr).Value), 1)) }

func (c *chip) Status() (levels uint64) {
	out := c.reg(ovr)
	return ieee1284.PError*part.Flag(out.Has(akDaRq)) | ieee1284.Select*part.Flag(out.Has(xFlag)) | ieee1284.NFault*part.Flag(out.Has(nDatAv))
}

func (c *chip) Selected(nSelectInLow bool) bool { return nSelectInLow || c.reg(pcr).Has(igSEL) }

func (c *chip) Negotiates() bool { return c.reg(pcr).Has(e1284) }

func (c *chip) Supports(r ieee1284.Request) bool {
	var needs uint16
	switch r.Mode() {
	case ieee1284.RequestNibble:
		needs = enableRVN.Mask
	case ieee1284.RequestByte:
		needs = enableRVB.Mask
	case ieee1284.RequestECP:
		needs = enableECP.Mask
	case ieee1284.RequestRLE:
		needs = enableECP.Mask | enableRLE.Mask
	default:
		c.leftOut(r == ieee1284.RequestEPP && c.reg(ner).Has(enableEPP), "EPP", "5.6.5")
		return false
	}
	needs |= enableRID.If(r != r.Mode())
	return c.reg(ner).Value&needs == needs
}

func (c *chip) HasRoom() bool {
	return c.fifo.Free() > 0 && c.reg(pcr).Has(eTxfr) && !c.reg(pacr).Has(fifoLock) && c.reg(pfcr).Value&(fifoRes.Mask|dmaDir.Mask) == 0
}

func (c *chip) Ready() bool { return !c.reg(scr).Has(setPs) || c.link.InECP() }

func (c *chip) Take(s part.Slot) {
	if c.fifo.Free() == 0 || c.reg(pfcr).Has(fifoRes) { // Firmware has reset the FIFO since event 36.
		c.flow.Note(part.Dropped, s)
		return
	}
	c.fifo.Push(s)
	c.loadStaleTimer(c.reg(sdtpr).Value, false)
	c.settle()
}

func (c *chip) Changed(change peripheral.Change, r ieee1284.Request) {
	cause, left := negCh.Mask, c.mode
	c.mode = 0
	switch status := c.reg(nsr); change {
	case peripheral.Accepted:
		if c.mode = resultCodes[r.Mode()]; r != r.Mode() {
			c.mode++
			cause |= idReq.Mask
		}
		status.Set(negOK.Mask | result.Of(c.mode))
	case peripheral.Refused:
		status.Set(negFl.Mask | result.Of(resultFailed))
	case peripheral.Terminated:
		status.Set(negOK.Mask | result.Of(resultTerminated))
	case peripheral.Aborted:
		status.Set(invalid.Mask | result.Of(left))
	case peripheral.Initialised:
		cause = nINIT.Mask
	}
	c.reg(pcisr).Set(c.reg(pcisr).Value | cause&c.reg(pcier).Value) // A cause shows only if enabled (5.6.4).
	c.settle()
}

func (c *chip) inputsChanged(in engine.Levels) {
	c.reg(ivr).Set(inA1284.If(!in.Low(ieee1284.NSelectIn)) | inNInit.If(!in.Low(ieee1284.NInit)) |
		inHstBsy.If(!in.Low(ieee1284.NAutoFd)) | inHstClk.If(!in.Low(ieee1284.NStrobe)))
}
