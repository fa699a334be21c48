package ecpport

import (
	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
)

const (
	lastEPPData = 7 // The offset of eppData's last byte.

	// eppWatchdog ends a cycle. The time leaves a peripheral the whole of IEEE 1284's T_EL, at the end of the longest cable.
	eppWatchdog = 10*engine.Microsecond + 200*engine.Nanosecond
	// eppGap is the time between the cycles that ISA makes of one wide access.
	eppGap = 375 * engine.Nanosecond
)

// epp is mode 100: each byte of a bus access is one cycle on the cable, and the processor waits (IEEE 1284, 7.5.4).
type epp struct {
	eppFitted bool
	interlock bool // EPP 1.9 waits for nWait to fall before it starts a cycle; 1.7 does not.

	access     cpu.Access
	bytesMoved int  // Bytes of the access that have crossed the cable.
	accessOpen bool // An access is under way, and the processor waits.
	timedOut   bool
	watchdog   *engine.Timer
}

// holdForEPP starts an access to the EPP registers, and reports whether the processor must wait for it.
func (p *port) holdForEPP(a cpu.Access) bool {
	if offset := a.Address - p.base; offset < eppAddress.Offset || offset > lastEPPData {
		return false
	}
	want := nInit.Mask | direction.If(a.Strobe == cpu.NRD)
	if p.mode != modeEPP || p.dcr.Value&^ackIntEn.Mask != want {
		p.warn("epp-control", "Table 14", "this EPP access needs ecr in mode 100 and dcr %02X, and finds mode %03b and dcr %02X, so no cycle runs", want, p.mode, p.dcr.Value)
		return false
	}
	if a.Strobe == cpu.NRD {
		a.Data = 0xFFFFFFFF
	}
	a.Size = min(a.Size, int(p.base+lastEPPData-a.Address)+1)
	p.access, p.bytesMoved, p.accessOpen = a, 0, true
	p.cycleEPP()
	return true
}

// cycleEPP takes the cycle as far as it can go now. Events 56, 62, 64 and 67 all count here as 56, and 59 and 63 as 59.
func (p *port) cycleEPP() {
	switch {
	case p.delay.Pending():
	case p.lastEvent == 61:
		p.lastEvent = 56
		p.enter(awaitsEvent58, p.heldLow|p.eppStrobe())
		p.cycleEPP()
	case p.lastEvent == 56:
		if p.busy() {
			p.lastEvent = 58
			p.watchdog.Cancel()
			p.delay.After(answerTime)
		}
	case p.lastEvent == 58:
		p.latchEPP()
		p.endCycle()
	case p.accessOpen:
		p.startCycle()
	case p.heldLow != 0 && !p.busy(): // Events 60 and 61.
		p.enter(idle, 0)
	}
}

func (p *port) eppStrobe() uint64 {
	if p.access.Address+uint16(p.bytesMoved) == p.base+eppAddress.Offset {
		return ieee1284.NSelectIn
	}
	return ieee1284.NAutoFd
}

// startCycle sets nWrite and the data ahead of the strobe.
func (p *port) startCycle() {
	if !p.watchdog.Pending() {
		p.watchdog.After(eppWatchdog)
	}
	if p.interlock && p.busy() {
		p.show(awaitsEvent60)
		return
	}
	var nWrite uint64
	if p.access.Strobe == cpu.NWR {
		nWrite = ieee1284.NStrobe
		p.data.Set(uint16(byte(p.access.Data >> (8 * p.bytesMoved))))
	}
	p.lastEvent = 61
	p.enterFor(awaitsEvent58, nWrite, setupTime)
}

func (p *port) latchEPP() {
	b := byte(p.cable.Levels().Field(ieee1284.Data))
	if p.access.Strobe == cpu.NRD {
		p.access.Data &^= uint32(^b) << (8 * p.bytesMoved)
	}
	if p.eppStrobe() == ieee1284.NSelectIn {
		p.lastEPPAddress.Set(uint16(b))
	} else {
		p.lastEPPData.Set(uint16(b))
	}
}

// endCycle raises the strobe. nWrite stays until the peripheral lowers nWait.
func (p *port) endCycle() {
	p.lastEvent = 59
	p.bytesMoved++
	if p.bytesMoved < p.access.Size {
		p.enterFor(idle, p.heldLow&ieee1284.NStrobe, eppGap)
		return
	}
	p.enterFor(idle, p.heldLow&ieee1284.NStrobe, holdTime)
	p.accessOpen = false
	p.bus.Finish(p.access.Data)
}

// timeOut gives up the cycle, and what is left of the access with it.
func (p *port) timeOut() {
	p.warn("epp-timeout", "Table 14", "the peripheral does not finish an EPP cycle in 10 µs, so the port ends it and sets the timeout bit; the byte is lost")
	p.timedOut, p.bytesMoved = true, p.access.Size
	p.showStatus()
	p.endCycle()
}
