package parts_test

import (
	"bytes"
	"fmt"
	"testing"

	"github.com/strobe/strobe/engine"
)

// cd1283Sending is a chip in ECP's reverse phase, with PFCR as given.
func cd1283Sending(t *testing.T, control byte, settings ...any) *rig {
	r := receiving(t, control, settings...)
	r.step("38 to 40", "D=Z nAutoFd=0 nInit=0", "PError=0")
	return r
}

func (r *rig) writeDMABUF(words ...uint16) {
	for _, word := range words {
		r.drive("nWORD=0")
		r.access("nWR", dmabuf, word)
		r.drive("nWORD=1")
	}
}

// cd1283Gives reads all that comes in ECP's reverse phase. A command is written with a leading !.
func (r *rig) cd1283Gives(note, want string) {
	r.Helper()
	got, level := "", func(wire string) uint64 {
		return r.cable.Levels().Field(r.Views["dut"].Cables["port"].Wires.Mask(wire))
	}
	for r.wait(us); level("nAck") == 0; r.wait(us) {
		got += fmt.Sprintf(" %s%02X", []string{"!", ""}[level("Busy")], r.in(mdr))
		r.step("44, 45", "nAutoFd=1", "nAck=1")
		r.drive("nAutoFd=0")
	}
	same(r, note, got, want)
}

// 5.4.7 and 7.3.15.
func TestCD1283Compresses(t *testing.T) {
	for _, release := range []byte{0x21, 0x28} { // RLEen off; or DMAen and DMAbufWe both off.
		r := cd1283Sending(t, 0x29)
		r.writeDMABUF(0x0101)
		r.reads("both holding registers stay full", hrsr, 0xA4)
		r.writeDMABUF(0x0202, 0x0302)
		r.cd1283Gives("two alike are no run", " 01 01")
		r.reads("three are", rlcr, 2)
		r.writeDMABUF(0x0504)
		r.cd1283Gives("the run is broken", " !02 02 03")
		r.out(pfcr, release)
		r.cd1283Gives("released", " 04 05")

		r.out(pfcr, 0x29)
		for range 66 {
			r.writeDMABUF(0x7777)
		}
		r.out(pfcr, release)
		r.cd1283Gives("132 bytes", " !7F 77 !03 77")
		r.found()
	}
}

// 7.3.11, 7.3.8 and 7.3.2.
func TestCD1283SendsTagsAndSwappedWords(t *testing.T) {
	r := cd1283Sending(t, 0x21, "byteswap: true")
	r.out(pfcr, 0x25)
	r.out(pfhr1, 0x85, 0x86)
	r.reads("setTAG clears itself", pfcr, 0x21)
	r.out(pfhr2, 0x07)
	r.writeDMABUF(0x1234)
	r.reads("space", pfqr, 59)
	r.cd1283Gives("one tag, and the high byte first", " !85 86 07 12 34")
}

// 5.2.4 and 7.3.14.
func TestCD1283RequestsDMAWhenThereIsSpace(t *testing.T) {
	r := newCD1283(t)
	r.out(pfcr, 0xA0, 0x20)
	r.out(pfhr1, 0)
	r.out(pfcr, 0x60)
	words := 0
	for r.drive("AEN=1 nDACK1=0 nWORD=0"); r.requests.Levels().High(1 << 1); words++ {
		r.strobe("nWR", 0)
	}
	r.drive("AEN=0 nDACK1=1 nWORD=1")
	same(t, "words until less than two places are left", words, 31)
	r.step("1, 2", "D=1 nSelectIn=1 nAutoFd=0", "nAck=0")
	r.drive("nStrobe=0")
	r.step("4 to 6", "nStrobe=1 nAutoFd=1 D=Z", "nAck=1 nFault=0")
	for free := 2; free <= 4; free++ {
		r.step("7, 9", "nAutoFd=0", "nAck=0")
		r.step(fmt.Sprint(free, " free, for a threshold of 4"), "nAutoFd=1", fmt.Sprint("DRQ1=", free/4))
	}
}

// 7.3.1.
func TestCD1283WriteErrors(t *testing.T) {
	r := newCD1283(t)
	r.out(pfcr, 0xA0, 0x20)
	r.writeDMABUF(0)
	r.out(pfcr, 0x21)
	r.out(pfhr1, bytes.Repeat([]byte{1}, 66)...)
	r.writeDMABUF(0)
	r.reads("68 bytes fit", der, 0)
	r.out(pfhr2, 0)
	r.reads("HR2wrerr", der, 0x02)
	r.out(pfhr1, 0)
	r.reads("HR1wrerr", der, 0x0A)
	r.writeDMABUF(0)
	r.reads("Bufwrerr", der, 0x2A)
	r.drive("AEN=1 nDACK1=0")
	r.strobe("nWR", 0)
	r.drive("AEN=0 nDACK1=1")
	r.reads("DMAwrerr", der, 0xAA)
	r.out(pfcr, 0x00)
	r.found("write-disabled", "data-error", "turn-without-reset")
}

// 5.4.7.
func TestCD1283OneShotWhenSending(t *testing.T) {
	r := newCD1283(t)
	r.out(pfcr, 0xB0, 0x30)
	r.out(pfhr1, 1, 2, 3)
	r.out(sdtcr, 5)
	r.wait(480 * us)
	r.wires("not yet", "IRQ1=0")
	r.wait(30 * us)
	r.wires("0.5 ms", "IRQ1=1")
	r.reads("Timeout, though the FIFO has data", pfsr, 0x24)
}

// 5.6.4, 7.4.9, 7.4.11 and 5.9.
func TestCD1283ReverseRequestInECP(t *testing.T) {
	r := receiving(t, 0x20)
	r.out(pcier, 0x04)
	r.out(pfhr1, 0x42)
	r.wires("data alone asks for nothing", "nFault=1")
	r.out(scr, 0x01)
	r.wires("nPeriphRequest", "nFault=0")
	r.cd1283Pins("forward", "EBDIR=1 PDBEN=0")
	r.out(pcr, 0x40)
	r.step("38 to 40", "D=Z nAutoFd=0 nInit=0", "PError=0 nAck=1")
	r.reads("RevRq has cleared", scr, 0)
	r.reads("DirCh", pcisr, 0x04)
	r.cd1283Pins("reverse, with transfers off", "EBDIR=0 PDBEN=0")
	r.out(pcr, 0x60)
	r.cd1283Gives("the byte", " 42")
	r.cd1283Pins("driving", "EBDIR=0 PDBEN=1")
	r.wires("no more", "nFault=1")
	r.out(pcisr, 0)
	r.step("47 to 49", "nInit=1", "PError=1")
	r.reads("DirCh again", pcisr, 0x04)
	r.cd1283Pins("forward again", "EBDIR=1 PDBEN=0")
}

// 5.6.2 and 7.4.11. With RLEen left on, a count goes out as data (5.4.7).
func TestCD1283ReverseRequestInNibbleMode(t *testing.T) {
	r := newCD1283(t)
	r.out(scr, 0x01)
	r.step("1, 2", "nSelectIn=1 nAutoFd=0", "nAck=0")
	r.drive("nStrobe=0")
	r.step("data is promised", "nStrobe=1 nAutoFd=1", "nAck=1 nFault=0")
	r.reads("RevRq has cleared", scr, 0)
	r.step("event 9 waits for firmware", "nAutoFd=0", "nAck=1")
	r.out(pfcr, 0xA9, 0x29)
	r.writeDMABUF(0x5555, 0x5555)
	r.out(pfcr, 0x20)
	r.step("the low nibble of the count, 3", "", "nAck=0 nFault=1 Select=1 PError=0 Busy=0")
	r.step("10, 11", "nAutoFd=1", "nAck=1")
	r.step("12, 9", "nAutoFd=0", "nAck=0")
	r.step("13: there is more", "nAutoFd=1", "nAck=1 nFault=0")
	r.found("count-outside-ecp")
}

// Table 12's t25, and Figure 29. At 5 MHz a clock is 200 ns.
func TestCD1283DMATiming(t *testing.T) {
	for control, want := range map[byte]engine.Time{0x00: 500 * ns, 0x02: 600 * ns} {
		r := newChipRig(t, "{type: cd1283, clock: 5 MHz}")
		r.wait(2100 * us)
		r.out(pacr, control)
		r.out(pfcr, 0xE0, 0x60)
		r.drive("AEN=1 nDACK1=0 nWORD=0 nWR=0")
		same(t, fmt.Sprint("the strobe with PACR ", control), r.until("READY=1"), want)
	}
}

// 7.3.9, 7.3.10 and 7.3.12.
func TestCD1283PointersCanBeWritten(t *testing.T) {
	r := cd1283Sending(t, 0x20)
	r.out(pfhr1, 1, 2, 3)
	r.cd1283Gives("once", " 01 02 03")
	r.out(pfep, 1)
	r.out(pfqr, 62)
	r.cd1283Gives("again, from the RAM", " 02 03")
	r.out(pffp, 0xFF)
	r.reads("six bits", pffp, 0x3F)
}
