package ecpport

import (
	"fmt"
	"slices"

	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/part"
)

// reservedStatus is what dsr's undefined bits read as.
const reservedStatus = 0x06

type port struct {
	env   *part.Env
	bus   *cpu.Target
	cable *engine.Tap
	fifo  queue
	flow  part.Flow

	base          uint16
	extended      bool // An ECP port, as opposed to a plain SPP or PS/2 card.
	probed        bool // Software has read where ecr would be, as it does to tell which card this is.
	jumpered      bool
	detectsErrors bool
	forcesForward bool
	defects       defect

	mode      int
	status    uint16 // The status lines, as dsr's bits.
	forcedLow uint64 // The control lines that dcr holds low.
	fifoError bool   // Appendix B's FIFO error.
	lastRead  uint32

	data, dsr, dcr, cnfgA, cnfgB, ecr part.Cell
	// What last went through each address that holds nothing.
	lastAFifo, lastCFifo, lastDFifo, lastTFifo, lastEPPAddress, lastEPPData part.Cell

	handshake
	sender
	receiver
	epp
	service
}

func newPort(env *part.Env) part.Model {
	s := env.Settings
	p := &port{
		env: env, cable: env.Tap(env.Cables["port"]), flow: env.Flow(),
		fifo: queue{FIFO: env.FIFO(fifoBytes(s)), shift: s.Int("pword") / 2, depth: s.Int("fifo")},
		base: uint16(s.Int(part.ParamBase)), extended: isExtended(s), jumpered: s.Bool("jumpers"),
		detectsErrors: s.Bool("fifo_error"), forcesForward: s.Bool("forces_forward"), defects: defectsOf(s),
		data: env.Cell(data), dsr: env.Cell(dsr), dcr: env.Cell(dcr), cnfgA: env.Cell(cnfgA), cnfgB: env.Cell(cnfgB), ecr: env.Cell(ecr),
		lastAFifo: env.Cell(ecpAFifo), lastCFifo: env.Cell(cFifo), lastDFifo: env.Cell(ecpDFifo), lastTFifo: env.Cell(tFifo),
		lastEPPAddress: env.Cell(eppAddress), lastEPPData: env.Cell(eppData),
	}
	p.bus = cpu.NewTarget(env.Scope, env.Bus, cpu.Socket{
		Windows: windows(s), IRQ: s.Int(part.ParamIRQ), DMA: s.Int(part.ParamDMA),
		Read: p.read, Write: p.write, Hold: p.holdForEPP, Steady: p.steady,
		DMARead: p.dmaRead, DMAWrite: p.dmaWrite, DMAReleased: p.dmaReleased,
	})
	p.handshake = handshake{delay: env.Timer(p.advance), states: env.Machine(handshakeColumn, handshakeStates)}
	p.sender = sender{transceiver: s.Bool("transceiver"), compressor: s.Text("compressor"), runState: env.Column(runColumn)}
	p.epp = epp{eppFitted: hasEPP(s), interlock: s.Text("epp") == "1.9", watchdog: env.Timer(p.timeOut)}
	p.initService()
	return p
}

// PowerOn leaves the port as a BIOS does.
func (p *port) PowerOn() {
	s := p.env.Settings
	p.fifoError, p.lastRead = false, 0
	p.accessOpen, p.timedOut = false, false
	p.mode = modeSPP
	if s.Text("card") == "ps2" {
		p.mode = modePS2
	}
	p.data.Set(0)
	p.setControl(dcr.Reset)
	p.ecr.Set(ecr.Reset | mode.Of(p.mode))
	p.cnfgA.Set(levelIntr.If(p.levelInterrupts) | implID.Of(slices.Index(pwords, p.fifo.pword())) |
		nByteInTransceiver.If(p.transceiver == p.hasDefect(wrongTransceiverBit)))
	p.cnfgB.Set(0)
	p.resetHandshake()
	p.fifo.clear(p.flow)
	p.bus.PowerOn()
	p.resetService()
	p.useLines(s.Int(part.ParamIRQ), s.Int(part.ParamDMA))
	p.cable.PullUp(ieee1284.All)
	p.cable.Put(ieee1284.HostLogicHigh, true)
	p.cable.Listen(ieee1284.Status, p.statusChanged)
	p.readStatus(p.cable.Levels())
	p.update()
	p.driveCable()
}

func (p *port) warn(rule, source, format string, args ...any) {
	p.env.Report(engine.Finding{
		Severity: engine.Warning, Rule: rule, Source: "ECP port standard, " + source, Text: fmt.Sprintf(format, args...),
		Advice: advice[rule],
	})
}

func (p *port) readStatus(l engine.Levels) {
	p.status = nBusy.If(l.Low(ieee1284.Busy)) | nAck.If(!l.Low(ieee1284.NAck)) | pError.If(!l.Low(ieee1284.PError)) |
		selectBit.If(!l.Low(ieee1284.Select)) | nFault.If(!l.Low(ieee1284.NFault))
	p.showStatus()
}

func (p *port) statusChanged(l engine.Levels, changed uint64) {
	p.readStatus(l)
	ackRose := changed&ieee1284.NAck != 0 && nAck.In(p.status)
	if ackRose && p.dcr.Has(ackIntEn) && !p.hasDefect(noAckInterrupt) {
		p.interrupt(byAck)
	}
	if changed&ieee1284.NFault != 0 && p.faultInterrupts() && !p.hasDefect(noFaultEdge) {
		p.interrupt(byFault)
	}
	p.advance()
}

// showStatus brings dsr up to date. Linux rejects EPP unless the timeout bit is stuck high in the other modes.
func (p *port) showStatus() {
	if p.hasDefect(frozenStatus) && p.mode == modeECP {
		return
	}
	p.dsr.Set(p.status | reservedStatus | eppTimeout.If(p.timedOut || p.mode != modeEPP || !p.eppFitted))
}

// faultInterrupts reports whether nFault is low with its interrupt enabled by nErrIntrEn (Table 14).
func (p *port) faultInterrupts() bool {
	return p.mode == modeECP && !p.ecr.Has(nErrIntrEn) && !nFault.In(p.status)
}

// reversed reports whether the direction bit is set and has effect.
func (p *port) reversed() bool {
	return p.dcr.Has(direction) && p.mode != modeSPP && p.mode != modeFIFO
}

func (p *port) sending() bool {
	return p.mode == modeECP && !p.dcr.Has(direction) || p.mode == modeFIFO
}

func (p *port) receiving() bool { return p.mode == modeECP && p.dcr.Has(direction) }

// driveCable sets every output. dcr can force a line low whatever the handshake wants (Table 11).
func (p *port) driveCable() {
	low := p.heldLow | p.forcedLow
	if p.hasDefect(noOverride) && p.mode == modeECP {
		low = p.heldLow | p.forcedLow&(ieee1284.NInit|ieee1284.NSelectIn)
	}
	if p.mode == modeSPP || !p.extended {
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

// advance is update for an edge or a delay. Most steps of ECP forward move no byte, and leave nothing to serve.
func (p *port) advance() {
	if p.mode != modeECP || p.dcr.Has(direction) {
		p.update()
		return
	}
	queued, held := p.fifo.Len(), p.run.length
	p.send()
	if p.fifo.Len() != queued || p.run.length != held {
		p.followFIFO()
	}
}

// update lets the mode's handshake and the service logic act on whatever has changed.
func (p *port) update() {
	switch {
	case p.receiving():
		p.receive()
	case p.mode == modeECP:
		p.send()
	case p.mode == modeFIFO:
		p.sendCompatible()
	case p.mode == modeEPP:
		p.cycleEPP()
	}
	p.followFIFO()
}

func (p *port) followFIFO() {
	p.ecr.Set(p.ecr.Value&^(full.Mask|empty.Mask) | p.flags())
	p.serve()
}
