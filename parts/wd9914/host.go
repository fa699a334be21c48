package wd9914

import (
	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/part"
)

// addresses is how many RS0 to RS2 select.
const addresses = 8

// hostSide is the registers, the interrupt and DMA.
type hostSide struct {
	bus   *cpu.Target
	edges *engine.Tap // For the two edges that a cpu.Target does not report: ACCGR* falling, and a read ending.
	base  uint16

	reads, writes [addresses]part.Cell // By offset.

	disabled *engine.Column

	written [addresses]bool // By offset: the register has been written since power-on.

	accrq   bool // ACCRQ* is asserted.
	reading bool // Data In is being read.
	// Two interrupts are the rising edges of conditions that last. These are the conditions as last seen.
	couldSend, sawSRQ bool

	nonByteCause uint16 // The unmasked events in the last read of IntStatus0, unless BI or END was among its bits.

	unreadPoll uint16 // The answer to the chip's last parallel poll, until firmware reads it or sends a byte.
	pollRead   bool   // Firmware has read the answer to the poll that is under way.
}

func (c *chip) reg(r *part.Register) *part.Cell {
	if r.Access == part.ReadOnly {
		return &c.reads[r.Offset]
	}
	return &c.writes[r.Offset]
}

func (c *chip) connectHost() {
	env := c.env
	for _, r := range registers {
		*c.reg(r) = env.Cell(r)
	}
	c.disabled = env.Column(disabledColumn)
	c.base = uint16(env.Settings.Int(part.ParamBase))
	read, write := c.read, c.write
	c.bus = cpu.NewTarget(env.Scope, env.Bus, cpu.Socket{
		Windows: windows(env.Settings), IRQ: env.Settings.Int(part.ParamIRQ), DMA: env.Settings.Int(part.ParamDMA),
		Read:     func(at uint16, size int) uint32 { return cpu.ReadBytes(at, size, read) },
		Write:    func(at uint16, size int, data uint32) { cpu.WriteBytes(at, size, data, write) },
		Steady:   c.steady,
		DMARead:  func(int, bool) uint16 { return 0xFF00 | uint16(read(c.base+dataIn.Offset)) },
		DMAWrite: func(_ int, data uint16, _ bool) { write(c.base+dataOut.Offset, uint8(data)) },
	})
	c.edges = env.Tap(env.Bus.Cycle)
}

func (c *chip) powerHost() {
	for _, r := range registers {
		c.reg(r).Set(0)
	}
	c.reading, c.written, c.nonByteCause = false, [addresses]bool{}, 0
	c.bus.PowerOn()
	c.edges.Listen(cpu.NRD|cpu.NDACK(c.bus.DMA), c.cycleChanged)
}

func (c *chip) cycleChanged(l engine.Levels, changed uint64) {
	if accgr := cpu.NDACK(c.bus.DMA); changed&accgr != 0 && l.Low(accgr) {
		c.accrq = false
		c.publish()
	}
	if c.reading && !l.Low(cpu.NRD) { // td9 counts from the end of the read.
		c.reading = false
		if !c.has(hdfa) {
			c.turn(anhs, false)
		}
		c.step()
	}
}

// read clears status as the cycle starts, so an event during the cycle is kept for the next.
func (c *chip) read(at uint16) uint8 {
	offset := at - c.base
	if offset >= addresses || offset == address.Offset || offset == serialPoll.Offset { // Table 1: the data lines float.
		return 0xFF
	}
	value := c.reads[offset].Value
	switch offset {
	case intStatus0.Offset, intStatus1.Offset:
		c.noteInterruptCause(offset, value)
		c.reads[offset].Set(0)
	case dataIn.Offset:
		c.checkDataIn(value)
		c.incoming.empty(part.Out)
		c.reg(intStatus0).Put(intBI, false)
		c.accrq, c.reading = false, true
	case cmdPassThru.Offset:
		c.checkPollSample(value)
		return uint8(value)
	default:
		return uint8(value)
	}
	c.publish()
	return uint8(value)
}

// steady reports whether a read of an address has no byte to take and no event to clear.
func (c *chip) steady(at uint16) bool {
	switch at - c.base {
	case intStatus0.Offset:
		return c.reg(intStatus0).Value&^int1.Mask == 0 // INT1 only sums up the other status register.
	case intStatus1.Offset:
		return c.reg(intStatus1).Value == 0
	case dataIn.Offset, cmdPassThru.Offset:
		return false
	}
	return true
}

func (c *chip) write(at uint16, data uint8) {
	offset, value := at-c.base, uint16(data)
	if offset >= addresses {
		return
	}
	if offset == addressStatus.Offset { // Table 2: not decoded.
		c.env.IgnoreWrite(offset, addressStatus, "WD9914, Table 2")
		return
	}
	if offset == intMask0.Offset {
		value &= intMask0.Mask()
	}
	c.writes[offset].Set(value)
	c.written[offset] = true
	switch offset {
	case auxiliaryCmd.Offset:
		c.command(auxCommand(auxCode.Get(value)), auxSet.In(value))
	case dataOut.Offset:
		c.reg(intStatus0).Put(intBO, false)
		c.accrq, c.unreadPoll = false, 0
		if c.outgoing.full && c.in(tacs) {
			c.warn("overwritten", "Data Out", "DataOut is written before its last byte has been accepted, which is lost; wait for BO")
		}
		c.outgoing.fill(value)
		c.dataOutWritten()
	}
	c.step()
}

func (c *chip) raiseStatus0(event *part.Field) { c.reg(intStatus0).Put(event, true) }

func (c *chip) raiseStatus1(event *part.Field) { c.reg(intStatus1).Put(event, true) }

// raiseWithHoldoff raises one of the five interrupts that, unmasked, keep the command on the bus for firmware.
func (c *chip) raiseWithHoldoff(event *part.Field) {
	c.raiseStatus1(event)
	if c.reg(intMask1).Has(event) {
		c.turn(adhs, true)
	}
}

// watchConditions raises BO and SRQ. It runs after every round of transitions, so a passing state counts.
func (c *chip) watchConditions() {
	talking := c.in(tacs) && !c.on(shfs)
	canSend := c.in(sgns) && (c.in(cacs) || talking)
	if canSend && !c.couldSend {
		c.raiseStatus0(intBO)
		c.accrq = c.accrq || !c.in(cacs)
	}
	seesSRQ := c.inCharge() && c.asserted(gpib.SRQ)
	if seesSRQ && !c.sawSRQ {
		c.raiseStatus1(intSRQ)
	}
	c.couldSend, c.sawSRQ = canSend, seesSRQ
}

func (c *chip) clearInterrupts() {
	c.reg(intStatus0).Set(0)
	c.reg(intStatus1).Set(0)
	c.accrq, c.couldSend, c.sawSRQ = false, false, false
}

// publish updates INT*, ACCRQ* and the status bits that have no storage.
func (c *chip) publish() {
	status := c.reg(intStatus0)
	summary := int0.If(status.Value&c.reg(intMask0).Value != 0) | int1.If(c.reg(intStatus1).Value&c.reg(intMask1).Value != 0)
	status.Set(status.Value&^(int0.Mask|int1.Mask) | summary)
	c.disabled.Set(c.env.Now(), part.Flag(c.has(dai)))
	c.bus.Interrupt(summary != 0 && !c.has(dai))
	c.bus.RequestDMA(c.accrq)

	c.reg(addressStatus).Set(isREM.If(c.isRemote()) | isLLO.If(c.in(rwls) || c.in(lwls)) | isATN.If(c.asserted(gpib.ATN)) |
		isLPAS.If(c.on(listenerPrimary)) | isTPAS.If(c.on(talkerPrimary)) |
		isLADS.If(c.on(listener)) | isTADS.If(c.on(talker)) | isULPA.If(c.lowAddress))
	c.reg(busStatus).Set(lineATN.If(c.asserted(gpib.ATN)) | lineDAV.If(c.asserted(gpib.DAV)) |
		lineNDAC.If(c.asserted(gpib.NDAC)) | lineNRFD.If(c.asserted(gpib.NRFD)) |
		lineEOI.If(c.asserted(gpib.EOI)) | lineSRQ.If(c.asserted(gpib.SRQ)) |
		lineIFC.If(c.receivesIFC()) | lineREN.If(c.receivesREN()))
}
