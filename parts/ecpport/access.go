package ecpport

import (
	"fmt"

	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/parts/part"
)

// offsetOf is the register at an address. A plain card decodes ten address bits, so its registers show twice.
func (p *port) offsetOf(address uint16) uint16 {
	if !p.extended {
		return (address - p.base) % ecpDFifo.Offset
	}
	return address - p.base
}

func (p *port) isFIFO(address uint16) bool {
	return p.offsetOf(address) == ecpDFifo.Offset && p.mode != modeConfig
}

// steady reports whether a read of an address neither takes from the FIFO nor runs an EPP cycle.
func (p *port) steady(address uint16) bool {
	offset := p.offsetOf(address)
	return !p.isFIFO(address) && (offset < eppAddress.Offset || offset > lastEPPData)
}

// checkWidth warns of an access that is narrower than the FIFO. Test mode is spared, since drivers probe there.
func (p *port) checkWidth(size int) {
	if size < p.fifo.pword() && p.mode != modeTest {
		p.warn("fifo-width", "ISA Connections", "an access of %d bits moves a whole PWord of %d", 8*size, 8*p.fifo.pword())
	}
}

func (p *port) read(address uint16, size int) uint32 {
	if !p.isFIFO(address) {
		return cpu.ReadBytes(address, size, p.readRegister)
	}
	n := p.fifo.pword()
	p.checkWidth(size)
	word := p.readFIFO() & (1<<(8*n) - 1)
	p.showAccess(word)
	p.update()
	return word | cpu.ReadBytes(address+uint16(n), size-n, p.readRegister)<<(8*n)
}

func (p *port) write(address uint16, size int, value uint32) {
	if !p.isFIFO(address) {
		cpu.WriteBytes(address, size, value, p.writeRegister)
		return
	}
	n := p.fifo.pword()
	p.checkWidth(size)
	undriven := ^uint32(0) << (8 * size)
	word := (value | undriven) & (1<<(8*n) - 1)
	p.showAccess(word)
	p.writeFIFO(word)
	p.update()
	cpu.WriteBytes(address+uint16(n), size-n, value>>(8*n), p.writeRegister)
}

func (p *port) readRegister(address uint16) uint8 {
	p.probed = p.probed || address == p.base+ecr.Offset
	switch offset := p.offsetOf(address); {
	case offset == data.Offset:
		return uint8(p.sample())
	case offset == dsr.Offset:
		return uint8(p.dsr.Value)
	case offset == dcr.Offset:
		return uint8(p.dcr.Value)
	case offset == ecr.Offset:
		return uint8(p.ecr.Value)
	case offset == cnfgA.Offset && p.mode == modeConfig:
		return uint8(p.cnfgA.Value)
	case offset == cnfgB.Offset && p.mode == modeConfig:
		released := p.levelInterrupts && p.onISA // In mode 111 a level design lets go, and ISA's line floats high (Appendix B).
		p.cnfgB.Put(intrValue, released || p.bus.InterruptLine())
		return uint8(p.cnfgB.Value)
	}
	return 0xFF
}

// reportAlias tells of a write that is meant for an ECP register, and that a plain card takes for one of its own.
func (p *port) reportAlias(offset uint16) {
	meant := [...]string{"the FIFO", cnfgB.Name, ecr.Name}
	reached := [...]string{data.Name, dsr.Name, dcr.Name}
	p.env.Trouble(part.Trouble{
		Rule: part.NoRegister, Source: "ECP port standard, Table 8", Minor: p.probed,
		Text: fmt.Sprintf("a write meant for %s goes to %s, since this %s card has no ECP registers and decodes ten address bits",
			meant[offset], reached[offset], p.env.Settings.Text("card")),
		Advice: "Use an ecp card, or only data, dsr and dcr.",
	})
}

func (p *port) writeRegister(address uint16, value uint8) {
	if offset := p.offsetOf(address); offset != address-p.base && offset <= dcr.Offset {
		p.reportAlias(offset)
	}
	switch offset, v := p.offsetOf(address), uint16(value); {
	case offset == ecpAFifo.Offset && p.mode == modeECP:
		p.writeCommand(value)
	case offset == data.Offset:
		p.data.Set(v)
	case offset == dsr.Offset && eppTimeout.In(v):
		p.timedOut = false
		p.showStatus()
	case offset == dcr.Offset:
		p.writeDCR(v)
	case offset == cnfgA.Offset && p.mode == modeConfig:
		p.cnfgA.Put(longFirstRun, longFirstRun.In(v) && p.compressor == longRuns)
	case offset == cnfgB.Offset && p.mode == modeConfig:
		p.cnfgB.Put(compress, compress.In(v) && p.compressor != noCompressor)
		p.chooseLines(v)
	case offset == ecr.Offset:
		p.writeECR(v)
	}
	p.driveCable()
	p.update()
}

// writeDCR takes the device control register (Table 11).
func (p *port) writeDCR(v uint16) {
	locked := direction.If(p.mode > modePS2 && p.mode != modeEPP)
	if (v^p.dcr.Value)&locked != 0 {
		p.warn("mode-switch", "Table 11", "dcr's direction bit is written in mode %03b, where it cannot change; go to mode 001 first", p.mode)
	}
	writable := dcr.Mask() &^ locked &^ ackIntEn.If(p.hasDefect(stuckBit))
	p.setControl(p.dcr.Value&^writable | v&writable)
	if !p.dcr.Has(ackIntEn) {
		p.endInterrupt(byAck)
	}
}

func (p *port) setControl(v uint16) {
	if p.forcesForward && (p.mode == modeSPP || p.mode == modeFIFO) {
		v &^= direction.Mask
	}
	p.dcr.Set(v)
	p.forcedLow = 0
	for _, line := range controlLines {
		if line.bit.In(v) != (line.bit == nInit) {
			p.forcedLow |= line.wire
		}
	}
}

// writeECR takes the extended control register (Table 14).
func (p *port) writeECR(v uint16) {
	wasInterrupting := p.faultInterrupts() && !p.levelInterrupts // A level lasts for as long as its cause (Appendix B).
	p.ecr.Set(v&^(full.Mask|empty.Mask) | p.ecr.Value&(full.Mask|empty.Mask))
	p.endInterrupt(byService | byFault | byAck)
	if next := mode.Get(v); next != p.mode {
		p.switchMode(next)
	}
	if !wasInterrupting && p.faultInterrupts() && !p.hasDefect(noFaultOnEnable) {
		p.interrupt(byFault)
	}
}

// switchMode obeys even a forbidden switch, and then keeps the FIFO: Linux counts a stuck one that way.
func (p *port) switchMode(next int) {
	const source = "Mode Switching"
	held := p.fifo.Len() + p.run.length + p.copies
	switch {
	case p.mode > modePS2 && next > modePS2:
		p.warn("mode-switch", source, "ecr goes from mode %03b straight to %03b; the way between them is through 000 or 001", p.mode, next)
	case p.receiving() && held > 0:
		p.warn("fifo-lost", source, "the port leaves mode 011 before its FIFO is read, and loses %d received bytes", held)
	case p.sending() && held > 0 && !p.dcr.Has(strobe): // With nStrobe held, this is Appendix C's recovery.
		p.warn("fifo-lost", source, "the port leaves mode %03b before it is empty, and loses %d unsent bytes", p.mode, held)
	}
	if p.sending() && p.halted() {
		p.checkCountable()
	}
	if p.mode == modeECP && next <= modePS2 && !p.hasDefect(noSnapshot) {
		p.cnfgA.Set(p.cnfgA.Value&^headBytes.Mask | headBytes.Of(p.fifo.partial()))
	}
	if next == modeVendor {
		p.warn("mode-switch", "Table 14", "mode %03b is left to the vendor, and on this port it has no function", next)
	}
	p.mode = next
	p.setControl(p.dcr.Value)
	p.resetHandshake()
	if next <= modePS2 {
		p.fifo.clear(p.flow)
		p.fifoError, p.latchedBytes = false, 0
	}
	p.showStatus()
}
