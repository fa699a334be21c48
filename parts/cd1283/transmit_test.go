package cd1283_test

import (
	"bytes"
	"fmt"
	"testing"

	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/internal/fixture"
	"github.com/strobe/strobe/parts/parttest"
)

// 5.4.7 and 7.3.15.
func TestCD1283Compresses(t *testing.T) {
	for _, release := range []byte{DMAdir | DMAbufWe, DMAdir | RLEen} { // RLEen off; or DMAen and DMAbufWe both off.
		r := transmitting(t, DMAdir|RLEen|DMAbufWe)
		r.writeDMABUF(0x0101)
		r.ExpectRead("both holding registers stay full", hrsr, HR1full|HR2full|DMAempty)
		r.writeDMABUF(0x0202, 0x0302)
		r.expectReverse("two alike are no run", " 01 01")
		r.ExpectRead("three are", rlcr, 2)
		r.writeDMABUF(0x0504)
		r.expectReverse("the run is broken", " !02 02 03")
		r.Out(pfcr, release)
		r.expectReverse("released", " 04 05")

		r.Out(pfcr, DMAdir|RLEen|DMAbufWe)
		for range 66 {
			r.writeDMABUF(0x7777)
		}
		r.Out(pfcr, release)
		r.expectReverse("132 bytes", " !7F 77 !03 77")
		r.ExpectFindings()
	}
}

// 7.3.11, 7.3.8 and 7.3.2.
func TestCD1283SendsTagsAndSwappedWords(t *testing.T) {
	r := transmitting(t, DMAdir|DMAbufWe, "byteswap: true")
	r.Out(pfcr, DMAdir|setTAG|DMAbufWe)
	r.Out(pfhr1, 0x85, 0x86)
	r.ExpectRead("setTAG clears itself", pfcr, DMAdir|DMAbufWe)
	r.Out(pfhr2, 0x07)
	r.writeDMABUF(0x1234)
	r.ExpectRead("space", pfqr, 59)
	r.expectReverse("one tag, and the high byte first", " !85 86 07 12 34")
}

// 5.2.4 and 7.3.14.
func TestCD1283RequestsDMAWhenThereIsSpace(t *testing.T) {
	r := newCD1283(t)
	r.Out(pfcr, FIFOres|DMAdir, DMAdir)
	r.Out(pfhr1, 0)
	r.Out(pfcr, DMAen|DMAdir)
	words := 0
	r.Drive("AEN=1 nDACK1=0 nWORD=0")
	for ; r.Requests.Levels().High(cpu.DRQ(1)); words++ {
		r.BusStrobe("nWR", 0)
	}
	r.Drive("AEN=0 nDACK1=1 nWORD=1")
	fixture.Equal(t, "words until less than two places are left", words, 31)
	r.Step("1, 2", "D=1 nSelectIn=1 nAutoFd=0", "nAck=0")
	r.Drive("nStrobe=0")
	r.Step("4 to 6", "nStrobe=1 nAutoFd=1 D=Z", "nAck=1 nFault=0")
	for free := 2; free <= 4; free++ {
		r.Step("7, 9", "nAutoFd=0", "nAck=0")
		r.Step(fmt.Sprint(free, " free, for a threshold of 4"), "nAutoFd=1", fmt.Sprint("DRQ1=", free/4))
	}
}

// 7.3.1.
func TestCD1283WriteErrors(t *testing.T) {
	r := newCD1283(t)
	r.Out(pfcr, FIFOres|DMAdir, DMAdir)
	r.writeDMABUF(0)
	r.Out(pfcr, DMAdir|DMAbufWe)
	r.Out(pfhr1, bytes.Repeat([]byte{1}, 66)...)
	r.writeDMABUF(0)
	r.ExpectRead("68 bytes fit", der, 0)
	r.Out(pfhr2, 0)
	r.ExpectRead("HR2wrerr", der, HR2wrerr)
	r.Out(pfhr1, 0)
	r.ExpectRead("HR1wrerr", der, HR1wrerr|HR2wrerr)
	r.writeDMABUF(0)
	r.ExpectRead("Bufwrerr", der, Bufwrerr|HR1wrerr|HR2wrerr)
	r.Drive("AEN=1 nDACK1=0")
	r.BusStrobe("nWR", 0)
	r.Drive("AEN=0 nDACK1=1")
	r.ExpectRead("DMAwrerr", der, DMAwrerr|Bufwrerr|HR1wrerr|HR2wrerr)
	r.Out(pfcr, 0x00)
	r.ExpectFindings("write-disabled", "data-error", "turn-without-reset")
}

// 5.4.7.
func TestCD1283OneShotWhenSending(t *testing.T) {
	r := newCD1283(t)
	r.Out(pfcr, FIFOres|DMAdir|IntEn, DMAdir|IntEn)
	r.Out(pfhr1, 1, 2, 3)
	r.Out(sdtcr, 5)
	r.Wait(480 * us)
	r.ExpectWires("not yet", "IRQ1=0")
	r.Wait(30 * us)
	r.ExpectWires("0.5 ms", "IRQ1=1")
	r.ExpectRead("Timeout, though the FIFO has data", pfsr, Timeout|Stale)
}

// 5.6.4, 7.4.9, 7.4.11 and 5.9.
func TestCD1283ReverseRequestInECP(t *testing.T) {
	r := receiving(t, DMAdir)
	r.Out(pcier, DirCh)
	r.Out(pfhr1, 0x42)
	r.ExpectWires("data alone asks for nothing", "nFault=1")
	r.Out(scr, RevRq)
	r.ExpectWires("nPeriphRequest", "nFault=0")
	r.ExpectPins("forward", "EBDIR=1 PDBEN=0")
	r.Out(pcr, E1284)
	r.Step("38 to 40", "D=Z nAutoFd=0 nInit=0", "PError=0 nAck=1")
	r.ExpectRead("RevRq has cleared", scr, 0)
	r.ExpectRead("DirCh", pcisr, DirCh)
	r.ExpectPins("reverse, with transfers off", "EBDIR=0 PDBEN=0")
	r.Out(pcr, E1284|ETxfr)
	r.expectReverse("the byte", " 42")
	r.ExpectPins("driving", "EBDIR=0 PDBEN=1")
	r.ExpectWires("no more", "nFault=1")
	r.Out(pcisr, 0)
	r.Step("47 to 49", "nInit=1", "PError=1")
	r.ExpectRead("DirCh again", pcisr, DirCh)
	r.ExpectPins("forward again", "EBDIR=1 PDBEN=0")
}

// 5.6.2 and 7.4.11. With RLEen left on, a count goes out as data (5.4.7).
func TestCD1283ReverseRequestInNibbleMode(t *testing.T) {
	r := newCD1283(t)
	r.Out(scr, RevRq)
	r.Step("1, 2", "nSelectIn=1 nAutoFd=0", "nAck=0")
	r.Drive("nStrobe=0")
	r.Step("data is promised", "nStrobe=1 nAutoFd=1", "nAck=1 nFault=0")
	r.ExpectRead("RevRq has cleared", scr, 0)
	r.Step("event 9 waits for firmware", "nAutoFd=0", "nAck=1")
	r.Out(pfcr, FIFOres|DMAdir|RLEen|DMAbufWe, DMAdir|RLEen|DMAbufWe)
	r.writeDMABUF(0x5555, 0x5555)
	r.Out(pfcr, DMAdir)
	r.Step("the low nibble of the count, 3", "", "nAck=0 nFault=1 Select=1 PError=0 Busy=0")
	r.Step("10, 11", "nAutoFd=1", "nAck=1")
	r.Step("12, 9", "nAutoFd=0", "nAck=0")
	r.Step("13: there is more", "nAutoFd=1", "nAck=1 nFault=0")
	r.ExpectFindings("count-outside-ecp")
}

// Table 12's t25, and Figure 29. At 5 MHz a clock is 200 ns.
func TestCD1283DMATiming(t *testing.T) {
	for control, want := range map[byte]engine.Time{0: 500 * ns, AsyncDMA: 600 * ns} {
		r := parttest.NewChip(t, "{type: cd1283, clock: 5 MHz}")
		r.Wait(2100 * us)
		r.Out(pacr, control)
		r.Out(pfcr, FIFOres|DMAen|DMAdir, DMAen|DMAdir)
		r.Drive("AEN=1 nDACK1=0 nWORD=0 nWR=0")
		fixture.Equal(t, fmt.Sprint("the strobe with PACR ", control), r.Until("READY=1"), want)
	}
}

// 7.3.9, 7.3.10 and 7.3.12.
func TestCD1283PointersCanBeWritten(t *testing.T) {
	r := transmitting(t, DMAdir)
	r.Out(pfhr1, 1, 2, 3)
	r.expectReverse("once", " 01 02 03")
	r.Out(pfep, 1)
	r.Out(pfqr, 62)
	r.expectReverse("again, from the RAM", " 02 03")
	r.Out(pffp, 0xFF)
	r.ExpectRead("six bits", pffp, 0x3F)
}
