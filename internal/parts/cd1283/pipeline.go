package cd1283

import (
	"github.com/strobe/strobe/internal/engine"
	"github.com/strobe/strobe/internal/parts/part"
)

const (
	fifoDepth = 64

	pipelineColumn = "pipeline"
)

const (
	pipelineFlowing = iota
	pipelineAwaitsDMA
	pipelineAwaitsRead
	pipelineAwaitsEnable
)

var pipelineStates = []engine.State{
	pipelineFlowing:      {Name: "flowing"},
	pipelineAwaitsDMA:    {Name: "requesting DMA", Wait: engine.Wait{For: "DMA to be granted", Port: "bus", Wire: "nDACK"}},
	pipelineAwaitsRead:   {Name: "held", Wait: engine.Wait{For: "firmware to read a holding register"}},
	pipelineAwaitsEnable: {Name: "backed up", Wait: engine.Wait{For: "firmware to take its data: the FIFO is full and no DMA is requested"}},
}

// holding is PFHR1 or PFHR2.
type holding struct {
	part.Slot
	full bool
}

func (h holding) tagged() bool { return h.full && h.Tagged() }

func (h holding) data() bool { return h.full && !h.Tagged() }

// pipeline is the receive path from the FIFO to DMABUF (5.4.4 to 5.4.6).
type pipeline struct {
	fifo     *part.FIFO
	flow     part.Flow
	state    *engine.Column
	byteSwap bool

	hr1, hr2 holding
	word     bool // DMABUF holds one.
	parked   bool // PFHR2 was read while the FIFO was empty, so PFHR1 stays put (5.4.4).
	oneChar  bool
	timedOut bool
}

func (c *chip) initPipeline() {
	c.fifo, c.flow, c.state = c.env.FIFO(fifoDepth), c.env.Flow(), c.env.Machine(pipelineColumn, pipelineStates)
	c.byteSwap = c.env.Settings.Bool("byteswap")
}

func (c *chip) resetPipeline() {
	if c.word {
		c.noteWord(part.Dropped)
	}
	for _, h := range []holding{c.hr2, c.hr1} {
		if h.full {
			c.flow.Note(part.Dropped, h.Slot)
		}
	}
	c.fifo.Reset(c.flow)
	c.hr1, c.hr2 = holding{}, holding{}
	c.word, c.parked, c.oneChar, c.timedOut = false, false, false, false
	c.reg(rlcr).Set(0)
	c.reg(dmabuf).Set(0)
	c.resetStaleTimer()
}

// advance moves bytes forward until the holding registers are full or the FIFO is empty.
func (c *chip) advance() {
	c.parked = c.parked && c.fifo.Len() == 0
	for !c.oneChar {
		switch {
		case !c.hr2.full && c.hr1.full && !c.parked:
			c.hr2 = holding{c.takeHR1(), true}
		case c.hr1.full || c.fifo.Len() == 0:
			return
		case c.fifo.Peek().IsCount() && c.reg(pfcr).Has(rleEn):
			count := c.fifo.Pop()
			c.flow.Note(part.Folded, count)
			c.reg(rlcr).Set(uint16(byte(count)))
		default:
			c.hr1 = holding{c.fifo.Pop(), true}
		}
	}
}

// takeHR1 gives the byte in PFHR1. While RLCR counts down, that is a copy and the byte stays (5.4.5).
func (c *chip) takeHR1() part.Slot {
	if count := c.reg(rlcr); c.expanding() {
		count.Set(count.Value - 1)
		c.flow.Note(part.Expanded, c.hr1.Slot)
	} else {
		c.hr1.full = false
	}
	return c.hr1.Slot
}

func (c *chip) expanding() bool {
	return c.reg(rlcr).Value > 0 && c.hr1.data() && c.reg(pfcr).Has(rleEn)
}

// pack fills DMABUF if two bytes of data are to hand. A command never goes by DMA.
func (c *chip) pack() {
	if c.word || !c.hr2.data() || !c.hr1.data() {
		return
	}
	first, second := uint16(c.hr2.Slot), uint16(c.takeHR1())
	if c.byteSwap {
		first, second = second, first
	}
	c.reg(dmabuf).Set(first | second<<8)
	c.word, c.hr2.full = true, false
	c.advance()
}

func (c *chip) noteWord(fate part.Fate) {
	word := c.reg(dmabuf).Value
	if c.byteSwap {
		word = word>>8 | word<<8
	}
	c.flow.Note(fate, part.Slot(byte(word)))
	c.flow.Note(fate, part.Slot(word>>8))
}

// takeWord empties DMABUF. A burst, once begun, goes on until less than a word is left (5.2.4).
func (c *chip) takeWord(whenEmpty *part.Field) {
	if !c.word {
		c.reg(der).Put(whenEmpty, true)
		return
	}
	c.noteWord(part.Out)
	c.word = false
	c.pack()
}

func (c *chip) takeHolding(r *part.Register) {
	c.dismissed &^= hrTag.Mask // A command that is left, or that moves up, is a new cause.
	switch {
	case r == pfhr1 && c.hr1.full:
		c.flow.Note(part.Out, c.takeHR1())
		c.parked = false
	case r == pfhr1:
		c.reg(der).Put(hr1RdErr, true)
	case c.hr2.full:
		c.flow.Note(part.Out, c.hr2.Slot)
		c.hr2.full, c.oneChar = false, false
		if c.hr1.full && !c.expanding() {
			c.park()
		}
	default:
		c.reg(der).Put(hr2RdErr, true)
	}
}

func (c *chip) dmaRead(int, bool) uint16 {
	word := c.reg(dmabuf).Value
	c.takeWord(dmaRdErr)
	c.moved()
	return word
}

func (c *chip) dmaWrite(int, uint16, bool) {
	c.reg(der).Put(dmaWrErr, true)
	c.settle()
}

// settle brings the pipeline, its status and both request pins up to date. Its moves take no time.
func (c *chip) settle() {
	control, isStale := c.reg(pfcr), c.isStale()
	c.advance()
	if control.Has(dmaEn) && (isStale || c.fifo.Len() >= int(c.reg(pftr).Value)) {
		c.pack()
	}
	if isStale && c.fifo.Len() == 0 && !c.word && !(c.hr1.full && c.hr2.full) && !c.expanding() && !c.reg(pacr).Has(clearTO) {
		c.oneChar = c.hr2.full
		c.timedOut = c.timedOut || c.triggered
		c.triggered = false
	}
	requesting := c.word && control.Has(dmaEn)
	c.bus.RequestDMA(requesting)
	c.publish(requesting, isStale)
	c.requestService(requesting)
}

func (c *chip) publish(requesting, isStale bool) {
	held, tagged := c.fifo.Len(), c.hr1.tagged() || c.hr2.tagged()
	quantity := held
	if c.reg(pfcr).Has(dmaDir) {
		quantity = c.fifo.Free()
	}
	c.reg(pfqr).Set(uint16(quantity))
	c.reg(pfep).Set(uint16(c.fifo.Head()))
	c.reg(pffp).Set(uint16((c.fifo.Head() + held) % fifoDepth))
	c.reg(pfhr1).Set(uint16(byte(c.hr1.Slot)))
	c.reg(pfhr2).Set(uint16(byte(c.hr2.Slot)))
	c.reg(hrsr).Set(hr1Full.If(c.hr1.full) | hr1Tag.If(c.hr1.tagged()) | hr2Full.If(c.hr2.full) | hr2Tag.If(c.hr2.tagged()) |
		dmaFull.If(c.word) | dmaEmpty.If(!c.word) | dmaAct.If(requesting) | ctNot0.If(c.reg(rlcr).Value > 0))
	c.reg(pfsr).Set(ffFull.If(held == fifoDepth) | ffEmpty.If(held == 0) | timeout.If(c.timedOut) | hrTag.If(tagged) |
		hrData.If(c.hr1.full || c.hr2.full) | stale.If(isStale) | oneChar.If(c.oneChar) | dataErr.If(c.reg(der).Value != 0))

	state := uint64(pipelineFlowing)
	switch {
	case requesting:
		state = pipelineAwaitsDMA
	case tagged || c.oneChar:
		state = pipelineAwaitsRead
	case held == fifoDepth:
		state = pipelineAwaitsEnable
	}
	c.state.Set(c.env.Now(), state)
}
