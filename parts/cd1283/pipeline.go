package cd1283

import (
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/part"
)

const pipelineColumn = "pipeline"

const (
	pipelineFlowing = iota
	pipelineAwaitsDMA
	pipelineAwaitsRead
	pipelineAwaitsEnable
	pipelineAwaitsRelease
	pipelineAwaitsTurn
)

var pipelineStates = []engine.State{
	pipelineFlowing:       {Name: "flowing"},
	pipelineAwaitsDMA:     {Name: "requesting DMA", Wait: engine.Wait{For: "DMA to be granted", Port: "bus", Wire: "nDACK"}},
	pipelineAwaitsRead:    {Name: "held", Wait: engine.Wait{For: "firmware to read a holding register"}},
	pipelineAwaitsEnable:  {Name: "backed up", Wait: engine.Wait{For: "firmware to take its data: the FIFO is full and no DMA is requested"}},
	pipelineAwaitsRelease: {Name: "comparing", Wait: engine.Wait{For: "more data, or firmware to release the last two bytes by clearing RLEen"}},
	pipelineAwaitsTurn:    {Name: "facing the other way", Wait: engine.Wait{For: "firmware to set DMAdir with FIFOres, since the host is reading"}},
}

// holding is PFHR1 or PFHR2.
type holding struct {
	part.Slot
	full bool
}

func (h holding) tagged() bool { return h.full && h.Tagged() }

func (h holding) data() bool { return h.full && !h.Tagged() }

// pipeline is the path between the FIFO and DMABUF. This file has its status and the receive direction (5.4.4 to 5.4.6).
type pipeline struct {
	store
	transmitter
	flow     part.Flow
	state    *engine.Column
	byteSwap bool

	hr1, hr2   holding
	dmabufFull bool // DMABUF holds a word.
	heldInHR1  bool // PFHR2 was read while the FIFO was empty, so PFHR1 stays put (5.4.4).
	oneChar    bool
	timedOut   bool
}

func (c *chip) initPipeline() {
	c.fifo, c.flow, c.state = c.env.FIFO(fifoDepth), c.env.Flow(), c.env.Machine(pipelineColumn, pipelineStates)
	c.byteSwap = c.env.Settings.Bool(part.ParamByteSwap)
}

func (c *chip) resetPipeline() {
	if c.dmabufFull {
		c.noteWord(part.Dropped)
	}
	for _, h := range []holding{c.hr2, c.hr1} {
		if h.full {
			c.flow.Note(part.Dropped, h.Slot)
		}
	}
	c.resetFIFO()
	c.transmitter = transmitter{}
	c.hr1, c.hr2 = holding{}, holding{}
	c.dmabufFull, c.heldInHR1, c.oneChar, c.timedOut = false, false, false, false
	c.reg(rlcr).Set(0)
	c.reg(dmabuf).Set(0)
	c.resetStaleTimer()
}

// advanceReceive moves bytes forward until the holding registers are full or the FIFO is empty.
func (c *chip) advanceReceive() {
	c.heldInHR1 = c.heldInHR1 && c.fifo.Len() == 0
	for !c.oneChar {
		switch {
		case !c.hr2.full && c.hr1.full && !c.heldInHR1:
			c.hr2 = holding{c.takeHR1(), true}
		case c.hr1.full || c.fifo.Len() == 0:
			return
		case c.oldest().IsCount() && c.reg(pfcr).Has(rleEn):
			count := c.pop()
			c.flow.Note(part.Folded, count)
			c.reg(rlcr).Set(uint16(byte(count)))
		default:
			c.hr1 = holding{c.pop(), true}
		}
	}
}

// takeHR1 gives the byte in PFHR1. While RLCR counts down, that is a copy and the byte stays (5.4.5).
func (c *chip) takeHR1() part.Slot {
	if c.expanding() {
		count := c.reg(rlcr)
		count.Set(count.Value - 1)
		c.flow.Note(part.Expanded, c.hr1.Slot)
	} else {
		c.hr1.full = false
	}
	return c.hr1.Slot
}

// expanding reports whether RLCR is counting down a received run (5.4.5).
func (c *chip) expanding() bool {
	return c.reg(rlcr).Value > 0 && c.hr1.data() && c.reg(pfcr).Value&(rleEn.Mask|dmaDir.Mask) == rleEn.Mask
}

// fillDMABUF fills DMABUF if two bytes of data are ready. A command never goes by DMA.
func (c *chip) fillDMABUF() {
	if c.dmabufFull || !c.hr2.data() || !c.hr1.data() {
		return
	}
	first, second := uint16(c.hr2.Slot), uint16(c.takeHR1())
	if c.byteSwap {
		first, second = second, first
	}
	c.reg(dmabuf).Set(first | second<<8)
	c.dmabufFull, c.hr2.full = true, false
	c.advanceReceive()
}

func (c *chip) noteWord(fate part.Fate) {
	word := c.reg(dmabuf).Value
	if c.byteSwap {
		word = word>>8 | word<<8
	}
	if !c.firstByteTaken {
		c.flow.Note(fate, part.Slot(byte(word)))
	}
	c.flow.Note(fate, part.Slot(word>>8))
}

// takeWord empties DMABUF. A burst, once begun, goes on until less than a word is left (5.2.4).
func (c *chip) takeWord(whenEmpty *part.Field) {
	if !c.dmabufFull {
		c.dataError(whenEmpty)
		return
	}
	c.noteWord(part.Out)
	c.dmabufFull, c.firstByteTaken = false, false
	if !c.sending() {
		c.fillDMABUF()
	}
}

// takeHolding is a read of PFHR1 or PFHR2 (7.3.11).
func (c *chip) takeHolding(r *part.Register) {
	c.served(hrTag.Mask) // A command that is left, or that moves up, is a new cause.
	switch {
	case r == pfhr1 && c.hr1.full:
		c.flow.Note(part.Out, c.takeHR1())
		c.heldInHR1 = false
	case r == pfhr1:
		c.dataError(hr1RdErr)
	case c.hr2.full:
		c.flow.Note(part.Out, c.hr2.Slot)
		c.hr2.full, c.oneChar = false, false
		if c.hr1.full && !c.expanding() && !c.sending() {
			c.holdInHR1()
		}
	default:
		c.dataError(hr2RdErr)
	}
}

func (c *chip) dmaRead(int, bool) uint16 {
	c.checkDMAClock()
	word := c.reg(dmabuf).Value
	c.takeWord(dmaRdErr)
	c.propagate()
	return word
}

// dataError sets a bit of DER (7.3.1).
func (c *chip) dataError(bit *part.Field) {
	c.reg(der).Put(bit, true)
	c.env.Report(engine.Finding{
		Severity: engine.Note, Rule: "data-error", Source: "CD1283, 7.3.1", Text: "DER has " + bit.Name + ". " + bit.Doc,
		Advice: advice["data-error"],
	})
}

// settle brings the pipeline, its status and both request pins up to date. Moves within the pipeline take no time.
func (c *chip) settle() {
	var requesting bool
	isStale := c.isStale()
	if c.sending() {
		requesting = c.settleTransmit(isStale)
	} else {
		requesting = c.settleReceive(isStale)
	}
	c.bus.RequestDMA(requesting)
	c.publish(requesting, isStale)
	c.requestService(requesting)
}

// onlyQueues reports whether one more received byte would change no status but PFQR.
func (c *chip) onlyQueues() bool {
	held := c.fifo.Len()
	blocked := held > 0 && c.hr1.full && c.hr2.full
	changesNoFlag := held+1 < fifoDepth && !c.expired
	startsNoDMA := c.dmabufFull || held+1 < int(c.reg(pftr).Value)
	return blocked && changesNoFlag && startsNoDMA
}

// drainedOfWords reports whether the pipeline has at most one byte left, which DMA cannot take.
func (c *chip) drainedOfWords() bool {
	wordWaits := c.dmabufFull || c.hr1.full && c.hr2.full
	return c.fifo.Len() == 0 && !wordWaits && !c.expanding()
}

// settleReceive moves received bytes towards DMABUF (5.4.4), and reports whether DMA is wanted.
func (c *chip) settleReceive(isStale bool) bool {
	control := c.reg(pfcr)
	c.advanceReceive()
	if control.Has(dmaEn) && (isStale || c.fifo.Len() >= int(c.reg(pftr).Value)) {
		c.fillDMABUF()
	}
	if isStale && c.drainedOfWords() && !c.reg(pacr).Has(clearTO) { // Timeout and OneChar (5.4.6).
		c.oneChar = c.hr2.full
		c.timedOut = c.timedOut || c.timeoutPending
		c.timeoutPending = false
	}
	return c.dmabufFull && control.Has(dmaEn)
}

// publish sets PFQR, HRSR and PFSR, and the pipeline's state in the trace.
func (c *chip) publish(requesting, isStale bool) {
	held, tagged := c.fifo.Len(), c.hr1.tagged() || c.hr2.tagged()
	quantity := held
	if c.sending() {
		quantity = c.fifo.Free()
	}
	c.reg(pfqr).Set(uint16(quantity))
	c.reg(pfhr1).Set(uint16(byte(c.hr1.Slot)))
	c.reg(pfhr2).Set(uint16(byte(c.hr2.Slot)))
	c.reg(hrsr).Set(hr1Full.If(c.hr1.full) | hr1Tag.If(c.hr1.tagged()) | hr2Full.If(c.hr2.full) | hr2Tag.If(c.hr2.tagged()) |
		dmaFull.If(c.dmabufFull) | dmaEmpty.If(!c.dmabufFull) | dmaAct.If(requesting) | ctNot0.If(c.reg(rlcr).Value > 0))
	c.reg(pfsr).Set(ffFull.If(held == fifoDepth) | ffEmpty.If(held == 0) | timeout.If(c.timedOut) | hrTag.If(tagged) |
		hrData.If(c.hr1.full || c.hr2.full) | stale.If(isStale) | oneChar.If(c.oneChar) | dataErr.If(c.reg(der).Value != 0))

	state := uint64(pipelineFlowing)
	switch {
	case requesting:
		state = pipelineAwaitsDMA
	case c.sending():
		if held == 0 && c.hr2.full {
			state = pipelineAwaitsRelease
		}
	case c.reversed || c.dataAnnounced:
		state = pipelineAwaitsTurn
	case tagged || c.oneChar:
		state = pipelineAwaitsRead
	case held == fifoDepth:
		state = pipelineAwaitsEnable
	}
	c.state.Set(c.env.Now(), state)
}
