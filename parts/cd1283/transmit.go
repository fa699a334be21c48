package cd1283

import (
	"github.com/strobe/strobe/parts/part"
)

// This file is the pipeline from DMABUF to the FIFO (5.4.7).

const longestRun = 127 // In RLCR: further copies of a byte.

// transmitter is what the pipeline keeps only while it sends.
type transmitter struct {
	firstByteTaken bool // DMABUF's first byte has moved on.
	countQueued    bool // The count of the byte in PFHR2 is in the FIFO, so its run is closed.
	bursting       bool // The threshold was reached, and the FIFO has not filled since.
}

func (c *chip) sending() bool { return c.reg(pfcr).Has(dmaDir) }

// putWord loads DMABUF, for the processor or for DMA.
func (c *chip) putWord(word uint16, whenFull *part.Field) {
	if c.dmabufFull {
		c.dataError(whenFull)
		return
	}
	c.reg(dmabuf).Set(word)
	c.dmabufFull, c.firstByteTaken = true, false
	c.noteWord(part.In)
}

func (c *chip) writeDMABUF(size int, data uint32) {
	switch control := c.reg(pfcr); {
	case !control.Has(dmaBufWe) || !c.sending() || control.Has(fifoRes):
		c.warn("write-disabled", "7.3.2", "DMABUF takes a write only with DMAbufWe and DMAdir set and FIFOres clear, so the word is lost")
	case size == 1:
		c.warn("narrow-access", "3.3", "DMABUF is written with 8 bits, so FF goes into the pipeline as the other byte")
		c.putWord(uint16(data)|0xFF00, bufWrErr)
	default:
		c.putWord(uint16(data), bufWrErr)
	}
}

func (c *chip) dmaWrite(_ int, word uint16, _ bool) {
	c.checkDMAClock()
	if c.sending() && !c.reg(pfcr).Has(fifoRes) {
		c.putWord(word, dmaWrErr)
	} else {
		c.dataError(dmaWrErr)
	}
	c.propagate()
}

// putHolding is a write to PFHR1 or PFHR2. Only the first takes a tag (7.3.8).
func (c *chip) putHolding(r *part.Register, b byte) {
	h, whenFull, tagged := &c.hr2, hr2WrErr, false
	if r == pfhr1 {
		h, whenFull, tagged = &c.hr1, hr1WrErr, c.reg(pfcr).Has(setTAG)
		c.reg(pfcr).Put(setTAG, false)
	}
	switch {
	case c.reg(pfcr).Has(fifoRes):
		c.warn("write-disabled", "7.3.8", r.Name+" is written while FIFOres holds it empty, so the byte is lost")
	case h.full:
		c.dataError(whenFull)
	default:
		*h = holding{part.SlotOf(b, tagged), true}
		c.flow.Note(part.In, h.Slot)
	}
}

// nextDMABUFByte is the byte of DMABUF that goes next.
func (c *chip) nextDMABUFByte() part.Slot {
	word := c.reg(dmabuf).Value
	if c.firstByteTaken != c.byteSwap {
		word >>= 8
	}
	return part.Slot(byte(word))
}

// joinsRun is the two comparators of run-length compression (5.4.7): three like bytes start a run, and each
// further one adds to it.
func (c *chip) joinsRun() bool {
	run := c.reg(rlcr).Value
	holdsPair := c.hr1.data() && c.hr1.Slot == c.hr2.Slot
	if c.countQueued || run == longestRun || !holdsPair {
		return false
	}
	if run > 0 {
		return true
	}
	return c.reg(pfcr).Has(rleEn) && c.dmabufFull && c.nextDMABUFByte() == c.hr1.Slot
}

// advanceTransmit moves bytes toward the FIFO. While more may come to be compared with them, the last two stay behind.
func (c *chip) advanceTransmit() {
	control, count := c.reg(pfcr), c.reg(rlcr)
	comparing := control.Has(rleEn) && (control.Has(dmaEn) || control.Has(dmaBufWe))
	for {
		switch {
		case !c.hr2.full && c.hr1.full:
			c.hr2, c.hr1.full = c.hr1, false
		case !c.hr1.full && c.dmabufFull:
			c.hr1 = holding{c.nextDMABUFByte(), true}
			c.dmabufFull, c.firstByteTaken = !c.firstByteTaken, !c.firstByteTaken
		case !c.hr2.full, comparing && !c.dmabufFull:
			return
		case c.joinsRun():
			count.Set(count.Value + 1)
			c.flow.Note(part.Folded, c.hr1.Slot)
			c.hr1.full = false
		case c.fifo.Free() == 0:
			return
		case count.Value > 0:
			c.push(part.SlotOf(byte(count.Value), true))
			count.Set(0)
			c.countQueued = true
		default:
			c.push(c.hr2.Slot)
			c.hr2.full, c.countQueued = false, false
		}
	}
}

// settleTransmit reports whether DMA is wanted: from the threshold on, until there is no room for a word (5.2.4).
func (c *chip) settleTransmit(isStale bool) bool {
	c.advanceTransmit()
	if isStale && c.timeoutPending { // Nothing has to drain first, so the timer serves as a one-shot.
		c.timedOut, c.timeoutPending = true, false
	}
	room := c.fifo.Free()
	dmaAllowed := c.reg(pfcr).Value&(dmaEn.Mask|fifoRes.Mask) == dmaEn.Mask
	burstDue := c.bursting || room >= int(c.reg(pftr).Value)
	c.bursting = dmaAllowed && burstDue && room >= 2
	return c.bursting && !c.dmabufFull
}
