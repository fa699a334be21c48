package ecpport_test

import (
	"fmt"
	"testing"

	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/parts/internal/fixture"
)

// The ECP port standard's Appendix B.
func TestPortInterruptIsALevelOnAnMCU(t *testing.T) {
	source := fixture.PrinterBench("mcu") + "\nactions: [{at: 1ms, part: printer, do: paper-out}]"
	benchtest.Pass(t, source, "host", registers+`
outb(ECR, MODE_CONFIG | NO_INTERRUPTS)
expect(inb(CNFGA), 0x94, "cnfgA")
outb(ECR, MODE_PS2 | NO_INTERRUPTS)
outb(ECR, MODE_ECP | N_ERR_INTR_EN)
expect([wait_irq(0), wait_irq(0), ack_irq()], [7, 7, 0xFF])
outb(ECR, MODE_ECP | SERVICE_INTR)
expect(wait_irq(0), None)
expect(wait_irq(2 * MS), 7, "nFault")
outb(ECR, MODE_ECP | SERVICE_INTR)
expect(wait_irq(0), 7, "it is neither masked nor gone")
outb(ECR, MODE_ECP | NO_INTERRUPTS)
expect(wait_irq(0), None)`)
}

// "Port Detection", "Port Information", and Tables 12 and 13.
func TestPortIsDetectedAndConfigured(t *testing.T) {
	p := newPort(t, "")
	p.ExpectRead("mode 000, empty", ecr, modeSPP|noInterrupts|empty)
	p.ExpectRead("at rest", dcr, selectIn|nInit)
	p.Out(ecr, modePS2|noInterrupts)
	p.ExpectRead("full and empty are read-only", ecr, modePS2|noInterrupts|empty)
	p.Out(ecr, modeConfig|noInterrupts)
	p.ExpectRead("pulses, 8 bits, no transceiver byte", cnfgA, 0x14)
	p.ExpectRead("line high, IRQ 7, DMA 3", cnfgB, 0x4B)
	p.Out(cnfgB, 0x80)
	p.ExpectRead("compress can be set, and nothing else", cnfgB, 0xCB)
	p.Drive("IRQ7=0")
	p.ExpectRead("intrValue shows a conflict", cnfgB, 0x8B)
	p.ExpectFindings()

	for irq, want := range map[int]byte{9: 0x51, 10: 0x59, 11: 0x61, 14: 0x69, 15: 0x71, 5: 0x79, 3: 0x41} {
		p := newPort(t, fmt.Sprint("base: 0x278, dma: 1, irq: ", irq))
		p.Out(ecr-0x100, modeConfig|noInterrupts)
		p.ExpectRead(fmt.Sprint("IRQ ", irq), cnfgB-0x100, want)
	}
}

// Tables 10 and 11.
func TestPortStatusAndControlFollowTheWires(t *testing.T) {
	p := newPort(t, "")
	p.ExpectRead("no cable", dsr, 0x7F)
	for wire, want := range map[string]byte{"Busy": 0xFF, "nAck": 0x3F, "PError": 0x5F, "Select": 0x6F, "nFault": 0x77} {
		p.Drive(wire + "=0")
		p.ExpectRead(wire+" low", dsr, want)
		p.Drive(wire + "=Z")
	}
	for _, mode := range []byte{modeSPP, modePS2, modeECP} { // dcr overrides the hardware in mode 011 too.
		p.Out(ecr, mode|noInterrupts)
		for value, want := range map[byte]string{
			0x04: "nStrobe=1 nAutoFd=1 nInit=1 nSelectIn=1", 0x05: "nStrobe=0 nAutoFd=1", 0x06: "nStrobe=1 nAutoFd=0",
			0x00: "nInit=0 nSelectIn=1", 0x0C: "nInit=1 nSelectIn=0",
		} {
			p.Out(dcr, value)
			p.ExpectWires(fmt.Sprintf("ecr %#x, dcr %#x", mode, value), want)
		}
	}
}

// Table 14, modes 000 and 001.
func TestPortDrivers(t *testing.T) {
	p := newPort(t, "")
	p.Out(data, 0xA5)
	p.Out(dcr, direction|selectIn|nInit)
	p.ExpectWires("direction has no effect in mode 000", "D=0xA5")
	p.Step("its control lines are open-collector", "nStrobe=0", "nStrobe=0")
	p.Drive("nStrobe=Z")
	p.Out(ecr, modePS2|noInterrupts)
	p.ExpectRead("mode 001 lets go", data, 0xFF)
	p.Drive("D=0x3C")
	p.ExpectRead("and reads the wires", data, 0x3C)
	p.ExpectFindings()
	p.Step("its control lines are push-pull", "nStrobe=0", "nAutoFd=1")
	p.ExpectFindings("contention")
}

// "FIFO Information and Test".
func TestPortTestModeGivesDepthAndThresholds(t *testing.T) {
	for settings, want := range map[string][3]int{"": {16, 8, 8}, "fifo: 32, write_threshold: 12, read_threshold: 5": {32, 12, 5}} {
		p := newPort(t, settings)
		count := func(bit byte, act func(n int)) (n int) {
			for ; p.In(ecr)&bit == 0 && n < 100; n++ {
				act(n)
			}
			return n
		}
		fill := func(n int) { p.Out(fifo, byte(n)) }
		p.Out(ecr, modeTest|noInterrupts)
		depth := count(full, fill)
		p.Out(fifo, 0xEE) // An overrun neither stalls nor spoils the flags.
		p.Out(ecr, modeTest|nErrIntrEn)
		write := count(serviceIntr, func(n int) { p.ExpectRead("in order", fifo, byte(n)) })
		p.expectInterrupts("writeIntrThreshold", 1)

		p.Out(ecr, modePS2|noInterrupts)
		p.ExpectRead("mode 001 resets the FIFO", ecr, modePS2|noInterrupts|empty)
		p.Out(dcr, direction|selectIn|nInit)
		p.Out(ecr, modeTest|noInterrupts, modeTest|nErrIntrEn)
		fixture.Equal(p, "depth and thresholds", [3]int{depth, write, count(serviceIntr, fill)}, want)
		p.expectInterrupts("readIntrThreshold", 2)
		p.ExpectWires("nothing is sent", "nStrobe=1")
		p.ExpectFindings()
	}
}

// "tFifo": DMA works in any direction, and the thresholds are no part of it.
func TestPortTestFIFOIsEmptiedByDMA(t *testing.T) {
	p := newPort(t, "")
	p.Out(ecr, modePS2|noInterrupts)
	p.Out(dcr, direction|selectIn|nInit)
	p.Out(ecr, modeTest|noInterrupts)
	p.Out(fifo, 1, 2, 3)
	p.Out(ecr, modeTest|noInterrupts|dmaEn, modeTest|nErrIntrEn|dmaEn)
	p.Drive("AEN=1 nDACK3=0")
	for _, want := range fixture.Ramp(3) {
		p.ExpectWires("there is data", "DRQ3=1")
		fixture.Equal(p, "by DMA", byte(p.BusStrobe("nRD", 0)), want)
	}
	p.ExpectWires("empty", "DRQ3=0")
}

// Table 9, and IEEE 1284's events 32 to 37.
func TestPortForwardHandshake(t *testing.T) {
	p := newPort(t, "")
	p.Out(ecr, modePS2|noInterrupts, modeECP|noInterrupts)
	p.Out(data, 0x85)
	p.Out(fifo, 0x41)
	p.Step("nothing until event 32", "Busy=1", "nStrobe=1")
	p.Step("34, 35: a command", "Busy=0", "D=0x85 nAutoFd=0 nStrobe=0")
	p.Drive("Busy=1")
	if answer := p.Until("nStrobe=1"); answer < 75*ns {
		p.Errorf("event 37 came after %v, want at least 75 ns (Table 15)", answer)
	}
	p.Step("held until event 32", "", "D=0x85 nAutoFd=0")
	p.Step("34, 35: data", "Busy=0", "D=0x41 nAutoFd=1 nStrobe=0")
	p.ExpectRead("the byte on offer still counts (cnfgA bit 2)", ecr, modeECP|noInterrupts)
	p.Step("36, 37", "Busy=1", "nStrobe=1")
	p.ExpectRead("empty", ecr, modeECP|noInterrupts|empty)
}

// Appendix C, steps 1 to 3.
func TestPortCountsAStalledFIFO(t *testing.T) {
	p := sending(t, false)
	p.stalled = true
	p.Out(fifo, fixture.Ramp(15)...)
	p.Out(dcr, nInit|strobe)
	p.resume()
	p.ExpectWires("dcr holds the strobe", "nStrobe=0 Busy=1")
	p.ExpectRead("15 held", ecr, modeECP|noInterrupts)
	p.Out(fifo, 16)
	p.ExpectRead("16 fill it", ecr, modeECP|noInterrupts|full)
	p.ExpectFindings()
	p.Out(fifo, 17)
	p.Out(ecr, modePS2|noInterrupts)
	p.ExpectFindings("fifo-overrun")
}

// "Interrupts".
func TestPortInterrupts(t *testing.T) {
	p := sending(t, false)
	p.stalled = true
	p.Out(fifo, fixture.Ramp(9)...)
	p.Out(ecr, modeECP|nErrIntrEn)
	p.expectInterrupts("seven free", 0)
	p.resume()
	p.expectInterrupts("eight free, and only once", 1)
	p.ExpectRead("the port sets serviceIntr", ecr, modeECP|nErrIntrEn|serviceIntr|empty)

	p.Drive("nFault=0")
	p.expectInterrupts("nFault, disabled", 1)
	p.Out(ecr, modeECP|serviceIntr, modeECP|serviceIntr)
	p.expectInterrupts("enabled while it is low", 2)
	p.Step("", "nFault=1", "")
	p.Drive("nFault=0")
	p.expectInterrupts("its falling edge", 3)
	p.Out(ecr, modePS2|noInterrupts, modePS2|serviceIntr)
	p.expectInterrupts("not outside mode 011", 3)

	p.Out(dcr, ackIntEn|nInit)
	p.Drive("nAck=0")
	p.expectInterrupts("nAck falls", 3)
	p.Drive("nAck=1")
	p.expectInterrupts("nAck rises", 4)
}

// "DMA".
func TestPortDMA(t *testing.T) {
	p := sending(t, false)
	p.Out(ecr, modeECP|noInterrupts|dmaEn)
	p.ExpectWires("not until serviceIntr is clear", "DRQ3=0")
	p.Out(ecr, modeECP|nErrIntrEn|dmaEn)
	fixture.Equal(p, "at most 32 cycles in a row", fmt.Sprint(p.feed(fixture.Ramp(100), true)), "[32 32 32 4]")
	p.expectInterrupts("terminal count", 1)
	p.ExpectRead("serviceIntr", ecr, modeECP|nErrIntrEn|serviceIntr|dmaEn|empty)
	p.ExpectWires("DMA has stopped", "DRQ3=0")
	fixture.Equal(p, "received", string(p.expanded), string(fixture.Ramp(100)))
}

// "DMA": it fills the FIFO, wherever a burst happens to end.
func TestPortDMAFillsAStalledFIFO(t *testing.T) {
	p := sending(t, false)
	p.stalled = true
	p.Out(fifo, fixture.Ramp(12)...)
	p.Out(ecr, modeECP|noInterrupts|dmaEn, modeECP|nErrIntrEn|dmaEn)
	p.feed(fixture.Ramp(4), false)
	p.ExpectRead("full", ecr, modeECP|nErrIntrEn|dmaEn|full)
	p.ExpectWires("no room", "DRQ3=0")
}

// "DMA": a dip in dRq too short for the controller to see is no break in a burst.
func TestPortBurstEndsThoughDRQHasDipped(t *testing.T) {
	p := sending(t, false)
	p.stalled = true
	p.Out(fifo, fixture.Ramp(15)...)
	p.Out(ecr, modeECP|noInterrupts|dmaEn, modeECP|nErrIntrEn|dmaEn)
	p.Scope.Timer(func() {
		p.stalled = false
		p.answer.After(0)
	}).After(300 * ns)
	fixture.Equal(p, "bursts", fmt.Sprint(p.feed(fixture.Ramp(40), true)), "[32 8]")
}
