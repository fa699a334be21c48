package cd1283

import (
	"fmt"

	"github.com/strobe/strobe/internal/bus/cpu"
	"github.com/strobe/strobe/internal/bus/ieee1284"
	"github.com/strobe/strobe/internal/engine"
	"github.com/strobe/strobe/internal/parts/part"
	"github.com/strobe/strobe/internal/parts/peripheral"
)

const (
	resetCommand  = 0x81
	resetClocks   = 10_000 // 400 µs at 25 MHz; 6.2.1 allows 500.
	holdOffClocks = 20     // After an acknowledge or a write to EOSRR (Table 12, note 2).

	dtackColumn = "dtack"
)

type chip struct {
	env   *part.Env
	bus   *cpu.Target
	link  *peripheral.Link
	clock engine.Clock
	base  uint16
	cells [addresses]part.Cell
	mode  int // The result code of the mode that the link is in. Firmware may have cleared NSR since.

	starting *engine.Timer // Pending while the internal processor initialises.
	busyTill engine.Time   // Accesses are held off until then.

	pipeline
	staleTimer
	requests
}

func newChip(env *part.Env) part.Model {
	c := &chip{env: env, clock: engine.ClockOf(env.Settings["clock"].Int), base: uint16(env.Settings.Int(part.ParamBase))}
	for _, r := range registers {
		c.cells[r.Offset] = env.Cell(r)
	}
	dtack := env.Column(dtackColumn)
	c.bus = cpu.NewTarget(env.Scope, env.Bus, cpu.Socket{
		Windows: windows(env.Settings), IRQ: env.Settings.Int(part.ParamIRQ), DMA: env.Settings.Int(part.ParamDMA), Wide: true,
		Read: c.read, Write: c.write, Stretch: c.stretch, Acknowledge: c.acknowledge, DMARead: c.dmaRead, DMAWrite: c.dmaWrite,
		Answering: func(on bool) { dtack.Set(env.Now(), part.Flag(on)) },
	})
	c.initPipeline()
	c.link = peripheral.NewLink(env, c.flow, c)
	c.link.OnInputs = c.inputsChanged
	c.starting = env.Timer(func() { c.reg(gfrcr).Set(revisionE) })
	c.expiry, c.unparking = env.Timer(c.staleTimerFired), env.Timer(c.unpark)
	c.serviceState = env.Machine(serviceColumn, serviceStates)
	return c
}

func (c *chip) reg(r *part.Register) *part.Cell { return &c.cells[r.Offset] }

func (c *chip) PowerOn() {
	c.bus.PowerOn()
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
	c.starting.After(c.clock.Cycles(resetClocks))
	c.resetChannel()
}

func (c *chip) resetChannel() {
	for _, r := range registers {
		if inChannel(r) {
			c.reg(r).Set(r.Reset)
		}
	}
	c.resetPipeline()
	c.resetRequests()
	c.mode = 0
	c.link.Reset()
	c.inputsChanged(c.link.Inputs())
	c.settle()
}

func (c *chip) warn(rule, section, text string) {
	c.env.Report(engine.Finding{Severity: engine.Warning, Rule: rule, Source: "CD1283, " + section, Text: text})
}

// stretch is when DTACK* comes: two to four clocks on, as the internal clock is CLK/2 (Table 12, t7).
func (c *chip) stretch() engine.Time { return (2 * c.clock).EdgeAfter(max(c.env.Now(), c.busyTill), 2) }

func (c *chip) holdOff() { c.busyTill = c.env.Now() + c.clock.Cycles(holdOffClocks) }

// reachable finds the register at an address, unless AER hides it.
func (c *chip) reachable(address uint16) *part.Register {
	r, channel := byOffset[address-c.base], channelSelect.Get(c.reg(aer).Value)
	if r != nil && inChannel(r) && channel != 0 {
		c.warn("wrong-channel", "7.1.1", fmt.Sprintf("%s is out of reach while AER is %d, not 0", r.Name, channel))
		return nil
	}
	return r
}

// read gives a register on both halves of the data bus. Only DMABUF has 16 bits (3.3).
func (c *chip) read(address uint16, _ int) uint32 {
	const undriven = 0xFFFF0000
	r := c.reachable(address)
	if r == nil {
		return undriven
	}
	value := c.reg(r).Value
	switch r {
	case dmabuf:
		c.takeWord(bufRdErr)
		c.moved()
		return undriven | uint32(value)
	case pfhr1, pfhr2:
		c.takeHolding(r)
		c.moved()
	case sdtcr:
		value = c.staleCount()
	case mdr:
		value = uint16(c.link.Inputs().Field(ieee1284.Data))
	}
	return undriven | uint32(value)*0x0101
}

func (c *chip) write(address uint16, _ int, data uint32) {
	r := c.reachable(address)
	switch {
	case r == nil:
		return
	case c.starting.Pending() && inChannel(r):
		c.warn("not-ready", "6.2.1", r.Name+" is written before GFRCR shows that the reset is over, and the write is lost")
		return
	case c.reg(pcrr).Has(pChReset) && inChannel(r):
		return
	}
	c.store(r, uint16(byte(data))&r.Mask())
	c.moved()
}

func (c *chip) store(r *part.Register, v uint16) {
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
		if cell.Set(v); pChReset.In(v) {
			c.resetChannel()
		}
	case pfcr:
		c.writePFCR(v)
	case pacr:
		cell.Set(v)
		c.controlStale()
	case sdtcr:
		c.loadStaleTimer(v, true)
	case scr:
		if cell.Set(v | cell.Value&setPs.Mask); clrPs.In(v) {
			cell.Set(v &^ (clrPs.Mask | setPs.Mask))
		}
		c.leftOut(v&(revRq.Mask|epIrq.Mask) != 0, "sending to the host", "7.4.11")
	case pcr:
		cell.Set(v)
		c.leftOut(manMd.In(v), "manual mode", "5.5.6")
	case pir:
		c.writePIR(v)
	case eosrr:
		c.endService()
	case livr:
		cell.Set(v&userVector.Mask | cell.Value&it.Mask)
	case dmabuf, pfhr1, pfhr2:
		c.leftOut(true, "writing into the pipeline", "5.4.7")
	default:
		if r.Access != ro {
			cell.Set(v)
		}
	}
}

func (c *chip) leftOut(used bool, what, section string) {
	if used {
		part.NotModelled(c.env.Scope, what, "CD1283, "+section)
	}
}

func (c *chip) writePFCR(v uint16) {
	c.reg(pfcr).Set(v)
	if fifoRes.In(v) {
		c.resetPipeline()
	}
	if !intEn.In(v) {
		c.withdrawRequest()
	}
	c.leftOut(dmaDir.In(v), "the transmit direction", "5.4.7")
}

// moved follows anything that the processor has done: the pipeline and the cable may now go on.
func (c *chip) moved() {
	c.settle()
	c.link.Step()
}
