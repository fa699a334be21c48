package w91284pic

import (
	"fmt"

	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/part"
)

// This file is the registers, as the processor sees them (3.0, 6.1).

type chip struct {
	env      *part.Env
	bus      *cpu.Target
	clock    engine.Clock
	base     uint16
	errata   bool
	cells    [addresses]part.Cell
	byOffset [addresses]*part.Register

	cs          *engine.Column
	recoveredAt engine.Time // When the recovery time T_RREC of the last access ends.
	dataOut     byte        // What manual mode drives.
	dataIn      byte        // The data lines as they were before manual mode began to drive them.
	addressOut  byte        // What firmware has written to CADR, for an EPP address read.

	fifos
	requests
	chain
	machine
}

func newChip(env *part.Env) part.Model {
	s := env.Settings
	c := &chip{
		env: env, clock: engine.ClockOf(s["clock"].Int), base: uint16(s.Int(part.ParamBase)),
		errata: s.Bool("errata"), cs: env.Column(csColumn),
	}
	for _, r := range registers {
		c.cells[r.Offset], c.byOffset[r.Offset] = env.Cell(r), r
	}
	c.bus = cpu.NewTarget(env.Scope, env.Bus, cpu.Socket{
		Windows: windows(s), IRQ: s.Int(part.ParamIRQ), DMA: s.Int(part.ParamDMA),
		Read:    func(address uint16, size int) uint32 { return cpu.ReadBytes(address, size, c.read) },
		Write:   func(address uint16, size int, v uint32) { cpu.WriteBytes(address, size, v, c.write) },
		Stretch: c.stretch, Answering: c.answering, DMARead: c.dmaRead, DMAWrite: c.dmaWrite, DMAReleased: c.dmaReleased,
		Steady: c.steady, Clock: c.clock, Skipped: func(span engine.Time) { c.recoveredAt += span },
	})
	c.initFIFOs()
	c.initRequests()
	c.initChain()
	c.initMachine()
	return c
}

func (c *chip) reg(r *part.Register) *part.Cell { return &c.cells[r.Offset] }

// PowerOn is also nReset (4.1).
func (c *chip) PowerOn() {
	c.bus.PowerOn()
	c.cs.Set(c.env.Now(), 0)
	c.dataOut, c.addressOut, c.lastSent = 0, 0, 0
	c.rx.Reset(c.flow)
	c.dropTransmit()
	for _, r := range registers {
		c.reg(r).Set(r.Reset)
	}
	c.resetRequests()
	c.resetChain()
	c.resetMachine()
	c.publish()
}

func (c *chip) warn(rule, section, format string, args ...any) {
	c.env.Report(engine.Finding{
		Severity: engine.Warning, Rule: rule, Source: "W91284PIC, " + section, Text: fmt.Sprintf(format, args...),
		Advice: advice[rule],
	})
}

// stretch gives nCS its two clocks, after two of rest (Table 9). The chip has no ready pin; the board's wait states do this.
func (c *chip) stretch() engine.Time {
	c.cs.Set(c.env.Now(), 1)
	return c.clock.EdgeAfter(max(c.env.Now(), c.recoveredAt), 2)
}

func (c *chip) answering(on bool) {
	if !on {
		c.cs.Set(c.env.Now(), 0)
		c.recoveredAt = c.clock.EdgeAfter(c.env.Now(), 1)
	}
}

// scaled500ns is what the chip takes for 500 ns (3.12).
func (c *chip) scaled500ns() engine.Time {
	return engine.Time(max(clkw.Get(c.reg(tcpr).Value), 1)) * engine.Second / engine.Time(c.env.Settings["clock"].Int)
}

func (c *chip) registerAt(address uint16) *part.Register {
	offset := (address - c.base) % addresses
	if c.byOffset[offset] == nil {
		c.warn("no-register", "3.17", "offset 0x%02X has no register", offset)
	}
	return c.byOffset[offset]
}

func (c *chip) read(address uint16) uint8 {
	r := c.registerAt(address)
	if r == nil {
		return 0xFF
	}
	value := byte(c.reg(r).Value)
	switch r {
	case data:
		if !c.reg(fdcr).Has(recvEnable) && (c.rx.Len() == 0 || !c.reg(pccr).Has(interfaceEn)) {
			return c.readManually()
		}
		value = c.takeReceived()
	case cadr:
		c.reg(pcsr).Put(addrIn, false)
	case isr1, isr2:
		c.reg(r).Set(0)
		c.noteMasked(0)
	default:
		return value
	}
	c.propagate()
	return value
}

// steady reports whether a read of an address takes or clears nothing.
func (c *chip) steady(address uint16) bool {
	switch c.byOffset[(address-c.base)%addresses] {
	case data, cadr, isr1, isr2:
		return false
	}
	return true
}

func (c *chip) write(address uint16, value uint8) {
	r := c.registerAt(address)
	if r == nil {
		return
	}
	if r.Access == ro {
		c.env.IgnoreWrite(r.Offset, r, "W91284PIC, "+r.Section)
		return
	}
	v := uint16(value) & r.Mask()
	switch r {
	case data:
		c.dataOut = value
		if c.reg(fdcr).Has(xmitEnable) || c.reg(pccr).Has(interfaceEn) {
			c.queueTransmit(value)
		}
	case cadr:
		c.addressOut = value
		c.reg(pcsr).Put(addrOut, true)
	case pccr:
		c.writePCCR(v)
	case fdcr:
		c.writeFDCR(v)
	case sscr:
		c.reg(r).Set(v)
		c.ownSelect = true
	case tcpr:
		c.reg(r).Set(v)
		c.checkScaling()
	default:
		c.reg(r).Set(v)
	}
	c.propagate()
}

func (c *chip) writePCCR(v uint16) {
	was := c.reg(pccr).Value
	changed := was ^ v
	if dmaDir.In(changed) && dmaEn.In(was) && dmaEn.In(v) {
		c.warn("dma-direction", "3.3", "DMADir is changed while DMAEn is set; DMA must be turned off first")
	}
	if interfaceEn.In(changed) && !c.inCompatibility() {
		c.warn("disabled-in-mode", "3.3", "InterfaceEn is cleared outside compatibility mode, and the host is left in its handshake")
	}
	c.reg(pccr).Set(v)
	if interfaceEn.In(changed) {
		c.resetMachine()
		c.checkScaling()
		c.checkManual()
	}
	if dcDisable.In(changed) && c.chainEnabledByPin {
		c.packet = ieee1284.Packet{}
		c.setSelected(dcDisable.In(v))
	}
}

func (c *chip) checkScaling() {
	if window := c.scaled500ns(); c.reg(pccr).Has(interfaceEn) && window < 500*engine.Nanosecond {
		c.warn("clock-scaling", "3.12", "TCPR's CLKW of %d makes %v at this clock, so pulses and setup times fall short of 500 ns",
			clkw.Get(c.reg(tcpr).Value), window.Rounded())
	}
}

// propagate follows each access by the processor, which may let a handshake go on.
func (c *chip) propagate() {
	c.wake(2)
	c.publish()
}

// publish brings the status registers and every pin up to date.
func (c *chip) publish() {
	c.showFIFOs()
	c.showMode()
	c.showRequests()
	c.driveConnectors()
}

func dataOf(levels uint64) byte { return byte(engine.Levels{Ones: levels}.Field(ieee1284.Data)) }
