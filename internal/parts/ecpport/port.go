package ecpport

import (
	"fmt"
	"slices"

	"github.com/strobe/strobe/internal/bus/cpu"
	"github.com/strobe/strobe/internal/bus/ieee1284"
	"github.com/strobe/strobe/internal/engine"
	"github.com/strobe/strobe/internal/parts/part"
)

// reservedStatus is what dsr's undefined bits read as. Linux wants bit 0 high outside EPP.
const reservedStatus = 0x07

type port struct {
	env   *part.Env
	bus   *cpu.Target
	cable *engine.Tap
	fifo  *part.FIFO
	flow  part.Flow
	base  uint16
	mode  int

	data, dsr, dcr, cnfgA, cnfgB, ecr part.Cell
	lastAFifo, lastDFifo, lastTFifo   part.Cell // The last byte through each of the FIFO's addresses.

	sender
	service
}

func newPort(env *part.Env) part.Model {
	p := &port{
		env: env, cable: env.Tap(env.Cables["port"]), fifo: env.FIFO(env.Settings.Int("fifo")), flow: env.Flow(),
		base: uint16(env.Settings.Int(part.ParamBase)),
		data: env.Cell(data), dsr: env.Cell(dsr), dcr: env.Cell(dcr), cnfgA: env.Cell(cnfgA), cnfgB: env.Cell(cnfgB), ecr: env.Cell(ecr),
		lastAFifo: env.Cell(ecpAFifo), lastDFifo: env.Cell(ecpDFifo), lastTFifo: env.Cell(tFifo),
	}
	p.bus = cpu.NewTarget(env.Scope, env.Bus, cpu.Socket{
		Windows: windows(env.Settings), IRQ: env.Settings.Int(part.ParamIRQ), DMA: env.Settings.Int(part.ParamDMA),
		Read:    func(address uint16, size int) uint32 { return cpu.ReadBytes(address, size, p.read) },
		Write:   func(address uint16, size int, data uint32) { cpu.WriteBytes(address, size, data, p.write) },
		DMARead: p.dmaRead, DMAWrite: p.dmaWrite, DMAReleased: p.dmaReleased,
	})
	p.initSender()
	p.initService()
	return p
}

// PowerOn leaves the port as a BIOS does.
func (p *port) PowerOn() {
	p.mode = modeSPP
	p.data.Set(0)
	p.dcr.Set(dcr.Reset)
	p.ecr.Set(ecr.Reset)
	p.cnfgA.Set(cnfgA.Reset | levelIntr.If(p.levels))
	p.cnfgB.Set(intrLine.Of(max(slices.Index(irqCodes, p.bus.IRQ), 0)) | dmaChannel.Of(p.bus.DMA))
	p.resetSender()
	p.fifo.Reset(p.flow)
	p.resetService()
	p.bus.PowerOn()
	p.cable.PullUp(ieee1284.All)
	p.cable.Listen(ieee1284.Status, p.statusChanged)
	p.statusChanged(p.cable.Levels(), 0)
	p.driveCable()
}

func (p *port) warn(rule, source, format string, args ...any) {
	p.env.Report(engine.Finding{Severity: engine.Warning, Rule: rule, Source: "ECP port standard, " + source, Text: fmt.Sprintf(format, args...)})
}

func (p *port) statusChanged(l engine.Levels, changed uint64) {
	p.dsr.Set(nBusy.If(l.Low(ieee1284.Busy)) | nAck.If(!l.Low(ieee1284.NAck)) | pError.If(!l.Low(ieee1284.PError)) |
		selectBit.If(!l.Low(ieee1284.Select)) | nFault.If(!l.Low(ieee1284.NFault)) | reservedStatus)
	if changed&ieee1284.NAck != 0 && p.dsr.Has(nAck) && p.dcr.Has(ackIntEn) || changed&ieee1284.NFault != 0 && p.faultInterrupts() {
		p.interrupt()
	}
	p.update()
}

func (p *port) faultInterrupts() bool {
	return p.mode == modeECP && !p.ecr.Has(nErrIntrEn) && !p.dsr.Has(nFault)
}

// reversed reports whether the direction bit is set and has effect.
func (p *port) reversed() bool {
	return p.dcr.Has(direction) && p.mode != modeSPP && p.mode != modeFIFO
}

// driveCable sets every output. dcr can force a line low whatever the handshake wants (Table 11).
func (p *port) driveCable() {
	low := p.handshake
	for _, line := range [...]struct {
		low  bool
		wire uint64
	}{
		{p.dcr.Has(strobe), ieee1284.NStrobe}, {p.dcr.Has(autofd), ieee1284.NAutoFd},
		{!p.dcr.Has(nInit), ieee1284.NInit}, {p.dcr.Has(selectIn), ieee1284.NSelectIn},
	} {
		if line.low {
			low |= line.wire
		}
	}
	if p.mode == modeSPP {
		p.cable.DriveOpen(ieee1284.Control, ^low)
	} else {
		p.cable.Drive(ieee1284.Control, ^low)
	}
	if p.reversed() {
		p.cable.Release(ieee1284.Data)
	} else {
		p.cable.Drive(ieee1284.Data, ieee1284.Byte(byte(p.data.Value)))
	}
}

// update lets the sender and the service logic act on whatever has changed.
func (p *port) update() {
	if p.mode == modeECP && !p.reversed() {
		p.send()
	}
	p.ecr.Set(p.ecr.Value&^(full.Mask|empty.Mask) | full.If(p.fifo.Free() == 0) | empty.If(p.fifo.Len() == 0 && p.run.length == 0))
	p.serve()
}

func (p *port) read(address uint16) uint8 {
	switch offset := address - p.base; {
	case offset == data.Offset:
		return uint8(p.cable.Levels().Field(ieee1284.Data))
	case offset == dsr.Offset:
		return uint8(p.dsr.Value)
	case offset == dcr.Offset:
		return uint8(p.dcr.Value)
	case offset == ecr.Offset:
		return uint8(p.ecr.Value)
	case offset == cnfgA.Offset && p.mode == modeConfig:
		return uint8(p.cnfgA.Value)
	case offset == cnfgB.Offset && p.mode == modeConfig:
		p.cnfgB.Put(intrValue, p.bus.InterruptLine())
		return uint8(p.cnfgB.Value)
	case offset == tFifo.Offset:
		defer p.update()
		return p.pop()
	}
	return 0xFF
}

func (p *port) write(address uint16, value uint8) {
	switch offset, v := address-p.base, uint16(value); {
	case offset == ecpAFifo.Offset && p.mode == modeECP:
		p.push(part.SlotOf(value, true))
	case offset == data.Offset:
		p.data.Set(v)
	case offset == dcr.Offset:
		writable := dcr.Mask() &^ direction.If(p.mode > modePS2)
		p.dcr.Set(p.dcr.Value&^writable | v&writable)
	case offset == ecpDFifo.Offset:
		p.push(part.Slot(value))
	case offset == cnfgB.Offset && p.mode == modeConfig:
		p.cnfgB.Put(compress, compress.In(v))
	case offset == ecr.Offset:
		p.writeECR(v)
	}
	p.driveCable()
	p.update()
}

func (p *port) writeECR(v uint16) {
	was := p.faultInterrupts() && !p.levels // A level lasts for as long as its cause (Appendix B).
	p.ecr.Set(v&^(full.Mask|empty.Mask) | p.ecr.Value&(full.Mask|empty.Mask))
	p.endLevelInterrupt()
	if next := mode.Get(v); next != p.mode {
		p.switchMode(next)
	}
	if !was && p.faultInterrupts() {
		p.interrupt()
	}
}

func (p *port) switchMode(next int) {
	const source = "Mode Switching"
	if p.mode > modePS2 && next > modePS2 {
		p.warn("mode-switch", source, "ecr goes from mode %03b straight to %03b; the way between them is through 000 or 001", p.mode, next)
	}
	if held := p.fifo.Len() + p.run.length; p.mode == modeECP && next <= modePS2 && held > 0 {
		p.warn("fifo-lost", source, "the port leaves mode 011 before it is empty, and loses %d unsent bytes", held)
	}
	p.mode = next
	p.resetSender()
	switch {
	case next <= modePS2:
		p.fifo.Reset(p.flow)
	case next == modeECP && p.reversed():
		part.NotModelled(p.env.Scope, "mode 011 in reverse", "ECP port standard, Table 14")
	case next == modeFIFO || next == modeEPP || next == modeVendor:
		part.NotModelled(p.env.Scope, fmt.Sprintf("mode %03b", next), "ECP port standard, Table 14")
	}
}

// push takes a byte from the bus into the FIFO, if the mode has one.
func (p *port) push(s part.Slot) {
	switch {
	case p.mode == modeTest:
		p.lastTFifo.Set(uint16(s))
	case p.mode != modeECP || p.reversed():
		return
	case s.Tagged():
		p.lastAFifo.Set(uint16(byte(s)))
	default:
		p.lastDFifo.Set(uint16(s))
	}
	p.flow.Note(part.In, s)
	if p.fifo.Free() > 0 {
		p.fifo.Push(s)
		return
	}
	p.flow.Note(part.Dropped, s)
	if p.mode == modeECP {
		p.warn("fifo-overrun", "Table 14", "%02X is written while the FIFO is full, and is lost", byte(s))
	}
}

// pop reads the test FIFO. An empty one repeats its last byte.
func (p *port) pop() uint8 {
	if p.mode != modeTest {
		return 0xFF
	}
	if p.fifo.Len() > 0 {
		s := p.fifo.Pop()
		p.flow.Note(part.Out, s)
		p.lastTFifo.Set(uint16(byte(s)))
	}
	return uint8(p.lastTFifo.Value)
}
