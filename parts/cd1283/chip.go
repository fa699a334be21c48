package cd1283

import (
	"fmt"

	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/kit/peripheral"
	"github.com/strobe/strobe/parts/part"
)

const (
	resetCommand  = 0x81
	resetClocks   = 10_000 // 400 µs at 25 MHz; 6.2.1 allows 500.
	holdOffClocks = 20     // After an acknowledge or a write to EOSRR (Table 12, note 2).
)

type chip struct {
	env   *part.Env
	bus   *cpu.Target
	link  *peripheral.Link
	clock engine.Clock
	base  uint16
	cells [addresses]part.Cell

	starting     *engine.Timer // Pending while the internal processor initialises.
	heldOffUntil engine.Time   // Accesses are held off until then.

	channel
	pins
	pipeline
	staleTimer
	requests
}

func newChip(env *part.Env) part.Model {
	c := &chip{env: env, clock: engine.ClockOf(env.Settings["clock"].Int), base: uint16(env.Settings.Int(part.ParamBase))}
	for _, r := range registers {
		c.cells[r.Offset] = env.Cell(r)
	}
	dtack, grant, pass := env.Column(dtackColumn), env.Column(grantColumn), env.Column(passColumn)
	c.bus = cpu.NewTarget(env.Scope, env.Bus, cpu.Socket{
		Windows: windows(env.Settings), IRQ: env.Settings.Int(part.ParamIRQ), DMA: env.Settings.Int(part.ParamDMA), Wide: true,
		Read: c.read, Write: c.write, Stretch: c.stretch, Acknowledge: c.acknowledge, DMARead: c.dmaRead, DMAWrite: c.dmaWrite,
		Steady: c.steady, Clock: 2 * c.clock,
		Answering: func(on bool) { dtack.Set(env.Now(), part.Flag(on)) },
		Chain: &cpu.Chain{
			Requesting: func() bool { return c.reg(pir).Has(ppIreq) },
			Show: func(granted, passing bool) {
				grant.Set(env.Now(), part.Flag(granted))
				pass.Set(env.Now(), part.Flag(passing))
			},
		},
	})
	c.dmaInterrupts = env.Settings.Bool("dmareq_irq")
	c.initPins()
	c.initPipeline()
	c.link = peripheral.NewLink(env, c.flow, c)
	c.link.OnInputs = c.inputsChanged
	c.starting = env.Timer(func() { c.reg(gfrcr).Set(revisionE) })
	c.expiry, c.hr1Release = env.Timer(c.staleTimerFired), env.Timer(c.releaseHR1)
	c.shownDeadline = env.Column(staleDeadlineColumn)
	c.serviceState, c.unended = env.Machine(serviceColumn, serviceStates), env.Column(unendedColumn)
	c.masked = env.Column(maskedColumn)
	return c
}

func (c *chip) reg(r *part.Register) *part.Cell { return &c.cells[r.Offset] }

func (c *chip) PowerOn() {
	c.bus.PowerOn()
	for _, pin := range c.gpWires {
		pin.Listen(c.showGPIO)
	}
	c.reset()
}

// reset is RESET* or the reset command (6.2.1). GFRCR is the last register to be set.
func (c *chip) reset() {
	for _, r := range registers {
		if !inChannel(r) && r != gfrcr {
			c.reg(r).Set(r.Reset)
		}
	}
	c.reg(gfrcr).Set(0)
	c.gpLatch = 0
	c.starting.After(c.clock.Cycles(resetClocks))
	c.resetChannel()
}

// resetChannel resets the parallel channel, as PChReset in PCRR does (7.3.7).
func (c *chip) resetChannel() {
	for _, r := range registers {
		if inChannel(r) {
			c.reg(r).Set(r.Reset)
		}
	}
	c.resetPipeline()
	c.resetRequests()
	c.masked.Set(c.env.Now(), 0)
	c.channel = channel{}
	c.link.Reset()
	c.controlHostTimer()
	c.controlDMA()
	c.controlGPIO()
	c.inputsChanged(c.link.Inputs())
	c.settle()
}

func (c *chip) warn(rule, section, text string) {
	c.env.Report(engine.Finding{
		Severity: engine.Warning, Rule: rule, Source: "CD1283, " + section, Text: text,
		Advice: advice[rule],
	})
}

// stretch is when DTACK* comes: two to four clocks on, as the internal clock is CLK/2 (Table 12, t7).
func (c *chip) stretch() engine.Time {
	return (2 * c.clock).EdgeAfter(max(c.env.Now(), c.heldOffUntil), 2)
}

// controlDMA sets how long DMAACK* must last: three clocks if the chip has to synchronise it (Table 12, t25), and
// otherwise the first two and a half of a three-clock cycle (Figures 29 and 30).
func (c *chip) controlDMA() {
	c.bus.DMAHold = c.clock.Cycles(5) / 2
	if c.reg(pacr).Has(asyncDMA) {
		c.bus.DMAHold = c.clock.Cycles(3)
	}
}

// checkDMAClock finds synchronous DMA on ISA, whose DMAACK* knows nothing of CLK. An mcu may share the chip's clock.
func (c *chip) checkDMAClock() {
	onISA := c.env.Slots != nil && c.env.Slots.Edges
	if onISA && !c.reg(pacr).Has(asyncDMA) {
		c.warn("async-dma", "7.3.6", "DMA runs with AsyncDMA clear in PACR, but ISA does not time DMAACK* by CLK; a real chip may miss a cycle")
	}
}

// holdOff delays the next access (5.2.3).
func (c *chip) holdOff() { c.heldOffUntil = c.env.Now() + c.clock.Cycles(holdOffClocks) }

// registerAt finds the register at an address, unless AER hides it.
func (c *chip) registerAt(address uint16) *part.Register {
	r, channel := byOffset[address-c.base], channelSelect.Get(c.reg(aer).Value)
	if r != nil && inChannel(r) && channel != 0 {
		c.warn("wrong-channel", "7.1.1", fmt.Sprintf("%s is out of reach while AER is %d, not 0", r.Name, channel))
		return nil
	}
	return r
}

// read gives a register on both halves of the data bus. Only DMABUF has 16 bits (3.3).
func (c *chip) read(address uint16, size int) uint32 {
	const undriven = 0xFFFF0000
	r := c.registerAt(address)
	if r == nil {
		return undriven
	}
	value := c.reg(r).Value
	switch r {
	case ovr, eosrr:
		c.env.Report(engine.Finding{
			Severity: engine.Note, Rule: "write-only", Source: "CD1283, " + r.Section,
			Text:   r.Name + " is read, but it is write-only: the real chip need not give what was written",
			Advice: advice["write-only"],
		})
	case dmabuf:
		if size == 1 && c.dmabufFull {
			c.warn("narrow-access", "5.2.6", "DMABUF is read with 8 bits, so the other byte of its word is lost")
		}
		c.takeWord(bufRdErr)
		c.propagate()
		return undriven | uint32(value)
	case pfhr1, pfhr2:
		c.takeHolding(r)
		c.propagate()
	case sdtcr:
		value = c.staleCount()
	case mdr:
		value = uint16(c.link.Inputs().Field(ieee1284.Data))
	}
	return undriven | uint32(value)*0x0101
}

// steady reports whether a read is not held off, takes nothing from the pipeline, and does not follow the clock.
func (c *chip) steady(address uint16) bool {
	switch byOffset[(address-c.base)%addresses] {
	case dmabuf, pfhr1, pfhr2, sdtcr:
		return false
	}
	return c.heldOffUntil <= c.env.Now()
}

func (c *chip) write(address uint16, size int, data uint32) {
	r := c.registerAt(address)
	switch {
	case r == nil:
		if byOffset[address-c.base] == nil {
			c.env.IgnoreWrite(address-c.base, nil, "CD1283, 4.0")
		}
		return
	case c.starting.Pending() && inChannel(r):
		c.warn("not-ready", "6.2.1", r.Name+" is written before GFRCR shows that the reset is over, and the write is lost")
		return
	case c.reg(pcrr).Has(pChReset) && inChannel(r), c.reg(pfcr).Has(fifoRes) && countsInPipeline(r):
		return
	case r == dmabuf:
		c.writeDMABUF(size, data)
	default:
		c.writeRegister(r, uint16(byte(data))&r.Mask())
	}
	c.propagate()
}

func (c *chip) writeRegister(r *part.Register, v uint16) {
	cell := c.reg(r)
	switch r {
	case der, nsr, pcisr, ssr: // Any write clears them.
		cell.Set(0)
	case rcr: // Only a write needs AER: 6.2.1 has firmware poll RCR before setting it.
		if channelSelect.Get(c.reg(aer).Value)&^1 != 2 {
			c.warn("wrong-channel", "7.5.1", "RCR takes no command unless AER is 2 or 3")
		} else if v == resetCommand {
			c.reset()
		}
	case pcrr:
		cell.Set(v)
		if pChReset.In(v) {
			c.resetChannel()
		}
	case pfcr:
		c.writePFCR(v)
	case pacr:
		c.writePACR(v)
		c.controlDMA()
	case sdtcr:
		c.writeSDTCR(v)
	case scr:
		c.writeSCR(v)
	case pcr:
		c.writePCR(v)
	case htvr:
		cell.Set(v)
		c.controlHostTimer()
	case ovr:
		cell.Set(v)
		c.controlManual()
		c.link.ShowUserLines()
	case mdr:
		cell.Set(v)
		c.controlManual()
	case gpdir:
		cell.Set(v)
		c.showGPIO()
	case gpio:
		c.writeGPIO(v)
	case pir:
		c.writePIR(v)
	case eosrr:
		c.endService()
	case livr:
		cell.Set(v&userVector.Mask | cell.Value&it.Mask)
	case pfhr1, pfhr2:
		c.putHolding(r, byte(v))
	case pfqr:
		c.writePFQR(v)
	default:
		if r.Access == ro {
			c.env.IgnoreWrite(r.Offset, r, "CD1283, "+r.Section)
			return
		}
		cell.Set(v)
	}
}

func (c *chip) writePCR(v uint16) {
	if manMd.In(v) && c.mode != 0 {
		c.warn("manual-outside-compatibility", "5.5.6", "ManMd is set in a negotiated mode, and does nothing until the host has left it")
	}
	c.reg(pcr).Set(v)
	c.controlHostTimer()
	c.controlManual()
	c.showBuffer()
}

// writePFCR takes the FIFO control register (7.3.8).
func (c *chip) writePFCR(v uint16) {
	if dmaDir.In(v) != c.sending() && !fifoRes.In(v) && !c.reg(pfcr).Has(fifoRes) {
		c.warn("turn-without-reset", "7.3.8", "DMAdir is changed without FIFOres, so what the pipeline holds goes the wrong way")
		c.offered, c.oneChar = false, false
	}
	c.reg(pfcr).Set(v)
	if fifoRes.In(v) {
		c.resetPipeline()
	}
	if !intEn.In(v) {
		c.withdrawRequest()
	}
}

// propagate follows an access or a timer: the pipeline and the cable may now go on.
func (c *chip) propagate() {
	c.settle()
	c.link.Step()
}
