package cd1283

import (
	"strconv"

	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/kit/peripheral"
	"github.com/strobe/strobe/parts/part"
)

// This file is the pins that firmware reads and drives itself, and those that go to no other part.

// Columns of the pins that are the chip's alone. Each is 1 while its pin is active.
const (
	dtackColumn  = "dtack"
	grantColumn  = "dgrant"
	passColumn   = "dpass"
	outputColumn = "pd.output"
	drivenColumn = "pd.driven"
)

func gpColumn(n int) string { return "gp" + strconv.Itoa(n) }

type pins struct {
	output, driven *engine.Column
	gp             [8]*engine.Column
	driving        bool   // PD[7:0] is being driven.
	gpLatch        uint16 // What was last written to GPIO's outputs.
	gpInputs       uint16

	gpWires      [8]part.SidePin
	ebdir, pdben part.SidePin
}

func (c *chip) initPins() {
	c.output, c.driven = c.env.Column(outputColumn), c.env.Column(drivenColumn)
	c.gpInputs = uint16(c.env.Settings.Int("gpio"))
	for n := range c.gp {
		c.gp[n] = c.env.Column(gpColumn(n))
		c.gpWires[n] = c.env.SidePin("GP" + strconv.Itoa(n))
	}
	c.ebdir, c.pdben = c.env.SidePin("EBDIR"), c.env.SidePin("PDBEN")
}

// showBuffer drives EBDIR and PDBEN, which steer a buffer on the data lines (5.9).
func (c *chip) showBuffer() {
	ecpReverse := c.reversed && c.mode != resultEPP
	byteMode := c.mode&^1 == resultByte // With or without Device ID.
	manualOutput := c.link.InManual() && c.reg(pcr).Has(mmDir)
	output := c.driving || ecpReverse || byteMode || manualOutput
	c.output.Set(c.env.Now(), part.Flag(output))
	c.driven.Set(c.env.Now(), part.Flag(c.driving))
	c.ebdir.Put(!output)
	c.pdben.Put(c.driving)
}

// controlManual applies PCR, OVR and MDR to the cable (5.5.6).
func (c *chip) controlManual() {
	control, out := c.reg(pcr), c.reg(ovr)
	c.link.SetManual(peripheral.Manual{
		On:     control.Has(manMd),
		Status: c.Status() | engine.WiresIf(ieee1284.Busy, out.Has(perBsy)) | engine.WiresIf(ieee1284.NAck, out.Has(perClk)),
		Drives: control.Has(mmDir) && control.Has(manOE), Data: byte(c.reg(mdr).Value),
	})
}

// inputsChanged updates IVR (7.4.2), and in manual mode SSR, for the edges that ODR and ZDR select (5.5.7).
func (c *chip) inputsChanged(in engine.Levels) {
	was := c.reg(ivr).Value
	now := inA1284.If(!in.Low(ieee1284.NSelectIn)) | inNInit.If(!in.Low(ieee1284.NInit)) |
		inHstBsy.If(!in.Low(ieee1284.NAutoFd)) | inHstClk.If(!in.Low(ieee1284.NStrobe))
	c.reg(ivr).Set(now)
	c.hostLockedOut = c.hostLockedOut && inA1284.In(now)
	if !c.link.InManual() {
		return
	}
	if seen := now&^was&c.reg(odr).Value | was&^now&c.reg(zdr).Value; seen != 0 { // 5.5.7
		c.reg(ssr).Set(c.reg(ssr).Value | seen)
		c.raise(sigCh.Mask)
	}
}

// writeGPIO changes only the bits that are outputs (5.8).
func (c *chip) writeGPIO(v uint16) {
	outputs := c.reg(gpdir).Value
	c.gpLatch = c.gpLatch&^outputs | v&outputs
	c.showGPIO()
}

// controlGPIO has the pins follow the state machine for as long as TestMux is set.
func (c *chip) controlGPIO() {
	c.link.OnRest = nil
	if c.reg(scr).Has(testMux) {
		c.link.OnRest = c.showGPIO
	}
	c.showGPIO()
}

func (c *chip) showGPIO() {
	outputs := c.reg(gpdir).Value
	levels := c.gpLatch&outputs | c.readGPInputs()&^outputs
	if c.reg(scr).Has(testMux) {
		levels, outputs = uint16(c.link.StateNumber()), 0xFF
	}
	c.reg(gpio).Set(levels)
	for n, pin := range c.gp {
		pin.Set(c.env.Now(), uint64(levels>>n&1))
		if outputs>>n&1 != 0 {
			c.gpWires[n].Put(levels>>n&1 != 0)
		} else {
			c.gpWires[n].Release()
		}
	}
}

// readGPInputs takes each wired pin from its wire, and the others from the setting.
func (c *chip) readGPInputs() uint16 {
	levels := c.gpInputs
	for n, pin := range c.gpWires {
		if pin.Wired() {
			levels = levels&^(1<<n) | uint16(part.Flag(pin.High()))<<n
		}
	}
	return levels
}
