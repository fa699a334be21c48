package ecpport_test

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/internal/fixture"
	"github.com/strobe/strobe/parts/parttest"
)

const ns, us = engine.Nanosecond, engine.Microsecond

// Tables and headings in these tests are those of the ECP ISA Interface Standard. This is Table 8, at 0x378.
const data, dsr, dcr, fifo, cnfgA, cnfgB, ecr = 0x378, 0x379, 0x37A, 0x778, 0x778, 0x779, 0x77A

// Table 14: ecr's modes.
const (
	modeSPP    = 0x00
	modePS2    = 0x20
	modeECP    = 0x60
	modeTest   = 0xC0
	modeConfig = 0xE0
)

// Table 14: ecr's bits.
const (
	nErrIntrEn  = 0x10
	dmaEn       = 0x08
	serviceIntr = 0x04
	full        = 0x02
	empty       = 0x01

	noInterrupts = nErrIntrEn | serviceIntr
)

// Table 11: dcr.
const (
	direction = 0x20
	ackIntEn  = 0x10
	selectIn  = 0x08
	nInit     = 0x04
	strobe    = 0x01
)

// portRig is a port, with a receiver written from IEEE 1284's 6.9 and events 32 to 37 on its cable.
type portRig struct {
	*parttest.Rig
	stalled    bool     // Event 36 is withheld.
	crossed    []string // In hex, with ! before a command.
	expanded   []byte
	interrupts int

	copies int
	answer *engine.Timer
}

func newPort(t *testing.T, settings string) *portRig {
	p := &portRig{Rig: parttest.NewChip(t, "{type: ecp-port, "+settings+"}")}
	p.Wait(us)
	p.Requests.Listen(cpu.IRQ(7), func(l engine.Levels, _ uint64) {
		if l.High(cpu.IRQ(7)) {
			p.interrupts++
		}
	})
	return p
}

// sending is a port in mode 011, with its receiver listening.
func sending(t *testing.T, compress bool) *portRig {
	p := newPort(t, "")
	p.Drive("Busy=0")
	p.answer = p.Scope.Timer(func() { p.Cable.Put(ieee1284.Busy, p.Cable.Levels().Low(ieee1284.NStrobe) && !p.stalled) })
	var offered engine.Levels
	p.Cable.Listen(ieee1284.NStrobe, func(l engine.Levels, _ uint64) {
		if l.Low(ieee1284.NStrobe) {
			offered = l
		} else if l.High(ieee1284.Busy) {
			fixture.Equal(p, "wires that changed between events 35 and 37", l.Changed(offered)&(ieee1284.Data|ieee1284.NAutoFd), 0)
			p.latch(byte(l.Field(ieee1284.Data)), l.Low(ieee1284.NAutoFd))
		}
		p.answer.After(75 * ns)
	})
	if compress {
		p.Out(ecr, modeConfig|noInterrupts)
		p.Out(cnfgB, 0x80)
	}
	p.Out(dcr, nInit)
	p.Out(ecr, modePS2|noInterrupts, modeECP|noInterrupts)
	return p
}

func (p *portRig) latch(b byte, command bool) {
	if command {
		p.crossed = append(p.crossed, fmt.Sprintf("!%02X", b))
		if b < 0x80 {
			p.copies = int(b)
		}
		return
	}
	p.crossed = append(p.crossed, fmt.Sprintf("%02X", b))
	p.expanded = append(p.expanded, bytes.Repeat([]byte{b}, p.copies+1)...)
	p.copies = 0
}

func (p *portRig) resume() {
	p.stalled = false
	p.answer.After(0)
	p.Wait(20 * us)
}

func (p *portRig) expectOnCable(want string) {
	p.Helper()
	p.Wait(20 * us)
	fixture.Equal(p, "on the cable", strings.Join(p.crossed, " "), want)
}

func (p *portRig) expectInterrupts(note string, want int) {
	p.Helper()
	p.Wait(us)
	fixture.Equal(p, note+": interrupts", p.interrupts, want)
}

// feed is a DMA controller in demand mode, at ISA's pace. It returns the length of each burst.
func (p *portRig) feed(block []byte, terminalCount bool) (bursts []int) {
	p.Helper()
	for len(block) > 0 {
		p.Until("DRQ3=1")
		p.Drive("AEN=1 nDACK3=0")
		n := 0
		for ; n < len(block) && p.Requests.Levels().High(cpu.DRQ(3)); n++ {
			p.Cycle.Put(cpu.TC, terminalCount && n == len(block)-1)
			p.BusStrobe("nWR", uint16(block[n]))
			p.Wait(1100 * ns)
		}
		p.Drive("AEN=0 nDACK3=1 TC=0")
		bursts, block = append(bursts, n), block[n:]
	}
	return bursts
}
