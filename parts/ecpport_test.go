package parts_test

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
)

// Tables and headings in this file are those of the ECP ISA Interface Standard. This is Table 8, at 0x378.
const data, dsr, dcr, fifo, cnfgA, cnfgB, ecr = 0x378, 0x379, 0x37A, 0x778, 0x778, 0x779, 0x77A

// portRig is a port, with a receiver written from IEEE 1284's 6.9 and events 32 to 37 on its cable.
type portRig struct {
	*rig
	stalled    bool     // Event 36 is withheld.
	crossed    []string // In hex, with ! before a command.
	expanded   []byte
	interrupts int

	copies int
	answer *engine.Timer
}

func newPort(t *testing.T, settings string) *portRig {
	p := &portRig{rig: newChipRig(t, "{type: ecp-port, "+settings+"}")}
	p.wait(us)
	p.requests.Listen(cpu.IRQ(7), func(l engine.Levels, _ uint64) {
		if l.High(cpu.IRQ(7)) {
			p.interrupts++
		}
	})
	return p
}

// sending is a port in mode 011, with its receiver listening.
func sending(t *testing.T, compress bool) *portRig {
	p := newPort(t, "")
	p.drive("Busy=0")
	p.answer = p.scope.Timer(func() { p.cable.Put(ieee1284.Busy, p.cable.Levels().Low(ieee1284.NStrobe) && !p.stalled) })
	var offered engine.Levels
	p.cable.Listen(ieee1284.NStrobe, func(l engine.Levels, _ uint64) {
		if l.Low(ieee1284.NStrobe) {
			offered = l
		} else if l.High(ieee1284.Busy) {
			same(p, "wires that changed between events 35 and 37", l.Changed(offered)&(ieee1284.Data|ieee1284.NAutoFd), 0)
			p.latch(byte(l.Field(ieee1284.Data)), l.Low(ieee1284.NAutoFd))
		}
		p.answer.After(75 * ns)
	})
	if compress {
		p.out(ecr, 0xF4)
		p.out(cnfgB, 0x80)
	}
	p.out(dcr, 0x04)
	p.out(ecr, 0x34, 0x74)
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
	p.expanded, p.copies = append(p.expanded, bytes.Repeat([]byte{b}, p.copies+1)...), 0
}

func (p *portRig) resume() {
	p.stalled = false
	p.answer.After(0)
	p.wait(20 * us)
}

func (p *portRig) saw(want string) {
	p.Helper()
	p.wait(20 * us)
	same(p, "on the cable", strings.Join(p.crossed, " "), want)
}

func (p *portRig) interrupted(note string, want int) {
	p.Helper()
	p.wait(us)
	same(p, note+": interrupts", p.interrupts, want)
}

// feed is a DMA controller in demand mode, at ISA's pace. It returns the length of each burst.
func (p *portRig) feed(block []byte, terminalCount bool) (bursts []int) {
	p.Helper()
	for len(block) > 0 {
		p.until("DRQ3=1")
		p.drive("AEN=1 nDACK3=0")
		n := 0
		for ; n < len(block) && p.requests.Levels().High(cpu.DRQ(3)); n++ {
			p.cycle.Put(cpu.TC, terminalCount && n == len(block)-1)
			p.strobe("nWR", uint16(block[n]))
			p.wait(1100 * ns)
		}
		p.drive("AEN=0 nDACK3=1 TC=0")
		bursts, block = append(bursts, n), block[n:]
	}
	return bursts
}

// "Port Detection", "Port Information", and Tables 12 and 13.
func TestPortIsDetectedAndConfigured(t *testing.T) {
	p := newPort(t, "")
	p.reads("mode 000, empty", ecr, 0x15)
	p.reads("at rest", dcr, 0x0C)
	p.out(ecr, 0x34)
	p.reads("full and empty are read-only", ecr, 0x35)
	p.out(ecr, 0xF4)
	p.reads("pulses, 8 bits, no transceiver byte", cnfgA, 0x14)
	p.reads("line high, IRQ 7, DMA 3", cnfgB, 0x4B)
	p.out(cnfgB, 0x80)
	p.reads("compress can be set, and nothing else", cnfgB, 0xCB)
	p.drive("IRQ7=0")
	p.reads("intrValue shows a conflict", cnfgB, 0x8B)
	p.found()

	for irq, want := range map[int]byte{9: 0x51, 10: 0x59, 11: 0x61, 14: 0x69, 15: 0x71, 5: 0x79, 3: 0x41} {
		p := newPort(t, fmt.Sprint("base: 0x278, dma: 1, irq: ", irq))
		p.out(0x67A, 0xF4)
		p.reads(fmt.Sprint("IRQ ", irq), 0x679, want)
	}
}

// Tables 10 and 11.
func TestPortStatusAndControlFollowTheWires(t *testing.T) {
	p := newPort(t, "")
	p.reads("no cable", dsr, 0x7F)
	for wire, want := range map[string]byte{"Busy": 0xFF, "nAck": 0x3F, "PError": 0x5F, "Select": 0x6F, "nFault": 0x77} {
		p.drive(wire + "=0")
		p.reads(wire+" low", dsr, want)
		p.drive(wire + "=Z")
	}
	for _, mode := range []byte{0x14, 0x34, 0x74} { // dcr overrides the hardware in mode 011 too.
		p.out(ecr, mode)
		for value, want := range map[byte]string{
			0x04: "nStrobe=1 nAutoFd=1 nInit=1 nSelectIn=1", 0x05: "nStrobe=0 nAutoFd=1", 0x06: "nStrobe=1 nAutoFd=0",
			0x00: "nInit=0 nSelectIn=1", 0x0C: "nInit=1 nSelectIn=0",
		} {
			p.out(dcr, value)
			p.wires(fmt.Sprintf("ecr %#x, dcr %#x", mode, value), want)
		}
	}
}

// Table 14, modes 000 and 001.
func TestPortDrivers(t *testing.T) {
	p := newPort(t, "")
	p.out(data, 0xA5)
	p.out(dcr, 0x2C)
	p.wires("direction has no effect in mode 000", "D=0xA5")
	p.step("its control lines are open-collector", "nStrobe=0", "nStrobe=0")
	p.drive("nStrobe=Z")
	p.out(ecr, 0x34)
	p.reads("mode 001 lets go", data, 0xFF)
	p.drive("D=0x3C")
	p.reads("and reads the wires", data, 0x3C)
	p.found()
	p.step("its control lines are push-pull", "nStrobe=0", "nAutoFd=1")
	p.found("contention")
}

// "FIFO Information and Test".
func TestPortTestModeGivesDepthAndThresholds(t *testing.T) {
	for settings, want := range map[string][3]int{"": {16, 8, 8}, "fifo: 32, write_threshold: 12, read_threshold: 5": {32, 12, 5}} {
		p := newPort(t, settings)
		count := func(bit byte, act func(n int)) (n int) {
			for ; p.in(ecr)&bit == 0 && n < 100; n++ {
				act(n)
			}
			return n
		}
		fill := func(n int) { p.out(fifo, byte(n)) }
		p.out(ecr, 0xD4)
		depth := count(0x02, fill)
		p.out(fifo, 0xEE) // An overrun neither stalls nor spoils the flags.
		p.out(ecr, 0xD0)
		write := count(0x04, func(n int) { p.reads("in order", fifo, byte(n)) })
		p.interrupted("writeIntrThreshold", 1)

		p.out(ecr, 0x34)
		p.reads("mode 001 resets the FIFO", ecr, 0x35)
		p.out(dcr, 0x2C)
		p.out(ecr, 0xD4, 0xD0)
		same(p, "depth and thresholds", [3]int{depth, write, count(0x04, fill)}, want)
		p.interrupted("readIntrThreshold", 2)
		p.wires("nothing is sent", "nStrobe=1")
		p.found()
	}
}

// "tFifo": DMA works in any direction, and the thresholds are no part of it.
func TestPortTestFIFOIsEmptiedByDMA(t *testing.T) {
	p := newPort(t, "")
	p.out(ecr, 0x34)
	p.out(dcr, 0x2C)
	p.out(ecr, 0xD4)
	p.out(fifo, 1, 2, 3)
	p.out(ecr, 0xDC, 0xD8)
	p.drive("AEN=1 nDACK3=0")
	for _, want := range ramp(3) {
		p.wires("there is data", "DRQ3=1")
		same(p, "by DMA", byte(p.strobe("nRD", 0)), want)
	}
	p.wires("empty", "DRQ3=0")
}

// Table 9, and IEEE 1284's events 32 to 37.
func TestPortForwardHandshake(t *testing.T) {
	p := newPort(t, "")
	p.out(ecr, 0x34, 0x74)
	p.out(data, 0x85)
	p.out(fifo, 0x41)
	p.step("nothing until event 32", "Busy=1", "nStrobe=1")
	p.step("34, 35: a command", "Busy=0", "D=0x85 nAutoFd=0 nStrobe=0")
	p.drive("Busy=1")
	if answer := p.until("nStrobe=1"); answer < 75*ns {
		p.Errorf("event 37 came after %v, want at least 75 ns (Table 15)", answer)
	}
	p.step("held until event 32", "", "D=0x85 nAutoFd=0")
	p.step("34, 35: data", "Busy=0", "D=0x41 nAutoFd=1 nStrobe=0")
	p.reads("the byte on offer still counts (cnfgA bit 2)", ecr, 0x74)
	p.step("36, 37", "Busy=1", "nStrobe=1")
	p.reads("empty", ecr, 0x75)
}

// Appendix C, steps 1 to 3.
func TestPortCountsAStalledFIFO(t *testing.T) {
	p := sending(t, false)
	p.stalled = true
	p.out(fifo, ramp(15)...)
	p.out(dcr, 0x05)
	p.resume()
	p.wires("dcr holds the strobe", "nStrobe=0 Busy=1")
	p.reads("15 held", ecr, 0x74)
	p.out(fifo, 16)
	p.reads("16 fill it", ecr, 0x76)
	p.found()
	p.out(fifo, 17)
	p.out(ecr, 0x34)
	p.found("fifo-overrun")
}

// "Interrupts".
func TestPortInterrupts(t *testing.T) {
	p := sending(t, false)
	p.stalled = true
	p.out(fifo, ramp(9)...)
	p.out(ecr, 0x70)
	p.interrupted("seven free", 0)
	p.resume()
	p.interrupted("eight free, and only once", 1)
	p.reads("the port sets serviceIntr", ecr, 0x75)

	p.drive("nFault=0")
	p.interrupted("nFault, disabled", 1)
	p.out(ecr, 0x64, 0x64)
	p.interrupted("enabled while it is low", 2)
	p.step("", "nFault=1", "")
	p.drive("nFault=0")
	p.interrupted("its falling edge", 3)
	p.out(ecr, 0x34, 0x24)
	p.interrupted("not outside mode 011", 3)

	p.out(dcr, 0x14)
	p.drive("nAck=0")
	p.interrupted("nAck falls", 3)
	p.drive("nAck=1")
	p.interrupted("nAck rises", 4)
}

// "DMA".
func TestPortDMA(t *testing.T) {
	p := sending(t, false)
	p.out(ecr, 0x7C)
	p.wires("not until serviceIntr is clear", "DRQ3=0")
	p.out(ecr, 0x78)
	same(p, "at most 32 cycles in a row", fmt.Sprint(p.feed(ramp(100), true)), "[32 32 32 4]")
	p.interrupted("terminal count", 1)
	p.reads("serviceIntr", ecr, 0x7D)
	p.wires("DMA has stopped", "DRQ3=0")
	same(p, "received", string(p.expanded), string(ramp(100)))
}

// "DMA": it fills the FIFO, wherever a burst happens to end.
func TestPortDMAFillsAStalledFIFO(t *testing.T) {
	p := sending(t, false)
	p.stalled = true
	p.out(fifo, ramp(12)...)
	p.out(ecr, 0x7C, 0x78)
	p.feed(ramp(4), false)
	p.reads("full", ecr, 0x7A)
	p.wires("no room", "DRQ3=0")
}

// "DMA": a dip in dRq too short for the controller to see is no break in a burst.
func TestPortBurstEndsThoughDRQHasDipped(t *testing.T) {
	p := sending(t, false)
	p.stalled = true
	p.out(fifo, ramp(15)...)
	p.out(ecr, 0x7C, 0x78)
	p.scope.Timer(func() { p.stalled = false; p.answer.After(0) }).After(300 * ns)
	same(p, "bursts", fmt.Sprint(p.feed(ramp(40), true)), "[32 8]")
}

// Table 13, and IEEE 1284's 6.9.1.
func TestPortCompresses(t *testing.T) {
	for n, want := range map[int]string{
		1: "55 66", 2: "!01 55 66", 3: "!02 55 66", 127: "!7E 55 66", 128: "!7F 55 66", 129: "!7F 55 55 66", 300: "!7F 55 !7F 55 !2B 55 66",
	} {
		p := sending(t, true)
		p.out(ecr, 0x7C, 0x78)
		p.feed(append(bytes.Repeat([]byte{0x55}, n), 0x66), true)
		p.saw(want)
	}
}

func TestPortHoldsARunOnlyWhileDMAFeedsIt(t *testing.T) {
	p := sending(t, true)
	p.out(ecr, 0x7C, 0x78)
	p.feed(bytes.Repeat([]byte{0x55}, 40), false)
	p.saw("")
	p.reads("not empty", ecr, 0x78)
	p.out(ecr, 0x7C)
	p.saw("!27 55")
	p.reads("empty", ecr, 0x7D)
}

// Table 9: commands keep their place, and a byte after software's own count is not compressed again.
func TestPortCompressorPassesCommands(t *testing.T) {
	p := sending(t, true)
	p.stalled = true
	p.out(fifo, 1, 2, 2)
	p.out(data, 0x81)
	p.out(fifo, 2)
	p.out(data, 0x05)
	p.out(fifo, 3, 3, 3)
	p.resume()
	p.saw("01 !01 02 !81 02 !05 03 !01 03")
}
