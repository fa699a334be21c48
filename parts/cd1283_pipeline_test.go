package parts_test

import (
	"bytes"
	"testing"

	"github.com/strobe/strobe/engine"
)

// 5.4.4, 7.3.3 and 7.3.12.
func TestCD1283HoldsTwoBytesBeyondItsFIFO(t *testing.T) {
	r := receiving(t, 0)
	r.send(1)
	r.reads("HR2full", hrsr, 0x24)
	r.send(2)
	r.reads("HR1full too", hrsr, 0xA4)
	r.reads("the FIFO is empty, with HRdata", pfsr, 0x48)
	r.send(ramp(66)[2:]...)
	r.reads("64 bytes", pfqr, 0x40)
	r.reads("FFfull", pfsr, 0x88)

	r.step("no event 36", "D=67 nStrobe=0", "Busy=0")
	r.reads("the oldest", pfhr2, 1)
	r.step("event 36", "", "Busy=1")
	r.step("37, 32", "nStrobe=1", "Busy=0")
	r.terminate(1)
	for _, want := range ramp(66)[1:] {
		r.reads("in order, and kept through termination", pfhr2, want)
	}
	r.reads("with the FIFO empty, PFHR1 does not move", hrsr, 0x84)
	r.reads("the last", pfhr1, 67)
	r.reads("no error", der, 0)
}

// 7.3.6, 7.3.8 and 7.4.10.
func TestCD1283WithholdsEvent36(t *testing.T) {
	for name, row := range map[string][3]byte{"FIFOlock": {pacr, 0x10, 0}, "FIFOres": {pfcr, 0x80, 0}, "no ETxfr": {pcr, 0x40, 0x60}} {
		r := receiving(t, 0)
		r.out(uint16(row[0]), row[1])
		r.step(name, "nStrobe=0", "Busy=0")
		r.out(uint16(row[0]), row[2])
		r.step(name+" ends", "", "Busy=1")
	}
}

// 5.4.4 and 5.2.4.
func TestCD1283RequestsDMAAtThresholdPlusTwo(t *testing.T) {
	r := receiving(t, 0x40)
	r.send(ramp(5)...)
	r.wires("five bytes, for a threshold of four", "DRQ1=0")
	r.send(6, 7)
	r.reads("DMAREQ", svrr, 0x80)
	r.reads("DMAfull and DMAact", hrsr, 0xAA)
	r.out(pfcr, 0x00)
	r.wires("DMAen is off", "DRQ1=0")
	r.out(pfcr, 0x40)
	r.drain("the burst goes on while there is a word", 1, 2, 3, 4, 5, 6)
	r.reads("the odd byte waits in PFHR2", hrsr, 0x24)
}

// 5.2.6 and 7.3.2.
func TestCD1283DMABUFByHand(t *testing.T) {
	r := receiving(t, 0x40, "byteswap: true")
	r.send(ramp(8)...)
	r.out(pfcr, 0x00)
	words := (r.in(pfqr) + 4) / 2
	same(r, "words, by the data sheet's sum", words, 4)
	r.drive("nWORD=0")
	for _, want := range []uint16{0x0102, 0x0304, 0x0506, 0x0708} {
		same(r, "BYTESWAP puts the first byte high", r.access("nRD", dmabuf, 0), want)
	}
	r.reads("no error", der, 0)
}

// 5.4.5 and 7.3.15.
func TestCD1283ExpandsRuns(t *testing.T) {
	r := receiving(t, 0x08)
	r.command(0x09)
	r.command(0x7F)
	r.reads("a new count replaces the old", rlcr, 0x7F)
	r.send(0x55)
	r.reads("one copy is in PFHR2", rlcr, 0x7E)
	r.reads("Ctnot0", hrsr, 0xA5)
	r.command(0x00)
	r.send(0x66)
	r.command(0x02)
	r.send(0x77)
	r.reads("the FIFO holds them compressed", pfqr, 4)
	r.out(pfcr, 0x48)
	r.drain("128, 1 and 3 copies", append(bytes.Repeat([]byte{0x55}, 128), 0x66, 0x77, 0x77, 0x77)...)
}

// 5.4.4, 5.4.5 and 7.3.13.
func TestCD1283StopsDMAAtACommand(t *testing.T) {
	for control, command := range map[byte]byte{0x58: 0x83, 0x50: 0x03} { // Without RLEen a count is one too.
		r := receiving(t, control&^0x40)
		r.send(1, 2, 3)
		r.command(command)
		r.send(4, 5, 6, 7, 8, 9)
		r.wires("the command is still in the FIFO", "IRQ1=0")
		r.out(pfcr, control)
		r.drain("up to the command", 1, 2)
		r.wires("it asks for service", "IRQ1=1")
		r.reads("HRtag", pfsr, 0x18)
		r.reads("HR1tag", hrsr, 0xE4)
		r.reads("the byte ahead", pfhr2, 3)
		r.reads("HR2tag", hrsr, 0xB4)
		r.reads("the command", pfhr2, command)
		r.drain("the rest", 4, 5, 6, 7, 8, 9)
	}
}

// 5.4.6.
func TestCD1283OneCharHoldsThePipeline(t *testing.T) {
	r := receiving(t, 0x58)
	r.send(1, 2, 3)
	r.wait(980 * us)
	r.wires("not yet stale", "DRQ1=0")
	r.wait(30 * us)
	r.reads("Stale, but Timeout waits for DMA", pfsr, 0x4C)
	r.drain("whole words", 1, 2)
	r.reads("Timeout and OneChar", pfsr, 0x6E)
	r.wires("both ask for service", "IRQ1=1")

	r.send(4, 5, 6, 7, 8, 9)
	r.reads("new data stays in the FIFO", pfqr, 6)
	r.reads("OneChar is latched, and FFempty false", pfsr, 0x2A)
	r.wires("no DMA", "DRQ1=0")
	r.reads("the odd byte", pfhr2, 3)
	r.drain("DMA goes on", 4, 5, 6, 7, 8, 9)
	r.out(pacr, 0x08, 0x00)
	r.reads("ClearTO", pfsr, 0x40)
}

// 5.4.4 leaves a byte in PFHR1, and 5.4.6 promises OneChar for it, however late firmware comes.
func TestCD1283DoesNotStrandAByteBehindACommand(t *testing.T) {
	for _, late := range []bool{false, true} {
		r := receiving(t, 0x58)
		r.command(0x81)
		r.send(7)
		if late {
			r.wait(2 * ms)
		}
		r.reads("the command", pfhr2, 0x81)
		r.reads("the byte stays in PFHR1", hrsr, 0x84)
		r.wait(1100 * us)
		r.reads("OneChar", pfsr, 0x6E)
		r.reads("the byte", pfhr2, 7)
	}
}

// 7.3.6 and 7.3.17, at 25 MHz with a count of 100.
func TestCD1283StaleTimerPeriods(t *testing.T) {
	for _, row := range []struct {
		pacr         byte
		fresh, stale engine.Time
	}{{0x00, 9985 * us, 10_001 * us}, {0x40, 985 * us, 1001 * us}, {0x80, 78 * us, 81 * us}, {0xC0, 6 * us, 9 * us}} {
		r := receiving(t, 0)
		r.out(pacr, row.pacr)
		r.out(sdtpr, 100)
		r.send(1, 2)
		r.wait(row.fresh)
		r.reads("fresh", pfsr, 0x48)
		r.wait(row.stale - row.fresh)
		r.reads("stale", pfsr, 0x4C)
	}
}

// 5.4.6, 7.3.6 and 7.3.16.
func TestCD1283StaleControls(t *testing.T) {
	r := receiving(t, 0)
	r.out(sdtcr, 4)
	r.wait(250 * us)
	r.reads("it counts down", sdtcr, 2)
	r.wait(160 * us)
	r.reads("a timeout with no data", pfsr, 0x64)
	r.out(pfcr, 0x80, 0x00)
	r.reads("FIFOres clears it", pfsr, 0x40)

	r.out(pacr, 0x20)
	r.send(1)
	r.wait(2 * ms)
	r.reads("StaleOff", pfsr, 0x48)
	r.out(pacr, 0x08)
	r.reads("ClearTO holds off Timeout and OneChar", pfsr, 0x4C)

	r.out(sdtpr, 0)
	r.send(2)
	r.wait(30 * ms)
	r.reads("a period of 0 never runs out", pfsr, 0x48)
	r.out(sdtcr, 0)
	r.reads("clearing the count makes it stale", pfsr, 0x4C)
}

// 7.3.1 and 5.3.
func TestCD1283DataErrors(t *testing.T) {
	r := receiving(t, 0x10)
	r.in(pfhr2)
	r.reads("HR2rderr", der, 0x01)
	r.in(pfhr1)
	r.reads("HR1rderr", der, 0x05)
	r.in(dmabuf)
	r.reads("Bufrderr", der, 0x15)
	r.drive("AEN=1 nDACK1=0")
	r.strobe("nRD", 0)
	r.drive("AEN=0 nDACK1=1")
	r.reads("DMArderr", der, 0x55)
	r.reads("DataErr", pfsr, 0x41)
	r.wires("no request without ErrEn", "IRQ1=0")
	r.out(pfcr, 0x12)
	r.wires("ErrEn", "IRQ1=1")
	r.out(der, 0xFF)
	r.reads("a write clears it", pfsr, 0x40)
}

// 7.3.8 to 7.3.16.
func TestCD1283FIFOReset(t *testing.T) {
	r := receiving(t, 0x08)
	r.command(0x10)
	r.send(1, 2, 3)
	r.reads("four have gone in", pffp, 4)
	r.reads("two have come out", pfep, 2)
	r.out(pfcr, 0x88, 0x08)
	for address, want := range map[uint16]byte{pfqr: 0, pffp: 0, pfep: 0, rlcr: 0, sdtcr: 0, hrsr: 0x04, pfsr: 0x40, pftr: 4} {
		r.reads("after FIFOres", address, want)
	}
	r.out(pfcr, 0xA0)
	r.reads("space, when transmitting", pfqr, 0x40)
	r.found()
}

// 7.3.6: the two bits act on the clock of a count that is under way.
func TestCD1283StaleTimerChangesPace(t *testing.T) {
	r := receiving(t, 0)
	r.out(sdtcr, 10)
	r.wait(450 * us)
	r.out(pacr, 0x40)
	r.reads("the count is kept", sdtcr, 6)
	r.wait(65 * us)
	r.reads("the rest took 10 µs each", pfsr, 0x64)
}

// 5.4.6 and 7.3.13: Timeout needs a rise of Stale, however that comes about.
func TestCD1283TimeoutFollowsEachRiseOfStale(t *testing.T) {
	r := receiving(t, 0)
	r.out(sdtcr, 0)
	r.reads("a rise", pfsr, 0x64)
	r.out(pacr, 0x08, 0x00)
	r.out(sdtcr, 0)
	r.reads("stale already", pfsr, 0x44)
	r.out(pacr, 0x20, 0x00)
	r.reads("StaleOff made it fall and rise", pfsr, 0x64)
}

// 5.4.6 and 7.3.7 to 7.3.16: both resets are levels.
func TestCD1283StaysInReset(t *testing.T) {
	r := newCD1283(t)
	r.out(pfcr, 0x80)
	for _, address := range []uint16{pfep, pffp, pfqr, rlcr, sdtcr} {
		r.out(address, 5)
		r.reads("under FIFOres", address, 0)
	}
	r.out(sdtcr, 0)
	r.reads("no timeout and no data", pfsr, 0x40)

	r.out(pcrr, 1)
	r.step("no handshake under PChReset", "D=1 nStrobe=0", "Busy=0")
	r.step("nor afterwards", "nStrobe=1", "Busy=0")
	r.out(pcrr, 0)
	r.out(pcr, 0x20)
	r.reads("and no byte", hrsr, 0x04)
}

// 7.2.1 and 7.4.7.
func TestCD1283NotesAReadOfAWriteOnlyRegister(t *testing.T) {
	for _, address := range []uint16{ovr, eosrr} {
		r := newCD1283(t)
		r.in(address)
		r.found("write-only")
	}
}
