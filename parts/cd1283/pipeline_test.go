package cd1283_test

import (
	"bytes"
	"testing"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/internal/fixture"
)

// 5.4.4, 7.3.3 and 7.3.12.
func TestCD1283HoldsTwoBytesBeyondItsFIFO(t *testing.T) {
	r := receiving(t, 0)
	r.Send(1)
	r.ExpectRead("HR2full", hrsr, HR2full|DMAempty)
	r.Send(2)
	r.ExpectRead("HR1full too", hrsr, HR1full|HR2full|DMAempty)
	r.ExpectRead("the FIFO is empty, with HRdata", pfsr, FFempty|HRdata)
	r.Send(fixture.Ramp(66)[2:]...)
	r.ExpectRead("64 bytes", pfqr, 0x40)
	r.ExpectRead("FFfull", pfsr, FFfull|HRdata)

	r.Step("no event 36", "D=67 nStrobe=0", "Busy=0")
	r.ExpectRead("the oldest", pfhr2, 1)
	r.Step("event 36", "", "Busy=1")
	r.Step("37, 32", "nStrobe=1", "Busy=0")
	r.Terminate(1)
	for _, want := range fixture.Ramp(66)[1:] {
		r.ExpectRead("in order, and kept through termination", pfhr2, want)
	}
	r.ExpectRead("with the FIFO empty, PFHR1 does not move", hrsr, HR1full|DMAempty)
	r.ExpectRead("the last", pfhr1, 67)
	r.ExpectRead("no error", der, 0)
}

// 7.3.6, 7.3.8 and 7.4.10.
func TestCD1283WithholdsEvent36(t *testing.T) {
	for name, row := range map[string][3]byte{"FIFOlock": {pacr, FIFOlock, 0}, "FIFOres": {pfcr, FIFOres, 0}, "no ETxfr": {pcr, E1284, E1284 | ETxfr}} {
		r := receiving(t, 0)
		r.Out(uint16(row[0]), row[1])
		r.Step(name, "nStrobe=0", "Busy=0")
		r.Out(uint16(row[0]), row[2])
		r.Step(name+" ends", "", "Busy=1")
	}
}

// 5.4.4 and 5.2.4.
func TestCD1283RequestsDMAAtThresholdPlusTwo(t *testing.T) {
	r := receiving(t, DMAen)
	r.Send(fixture.Ramp(5)...)
	r.ExpectWires("five bytes, for a threshold of four", "DRQ1=0")
	r.Send(6, 7)
	r.ExpectRead("DMAREQ", svrr, DMAREQ)
	r.ExpectRead("DMAfull and DMAact", hrsr, HR1full|HR2full|DMAfull|DMAact)
	r.Out(pfcr, 0x00)
	r.ExpectWires("DMAen is off", "DRQ1=0")
	r.Out(pfcr, DMAen)
	r.drain("the burst goes on while there is a word", 1, 2, 3, 4, 5, 6)
	r.ExpectRead("the odd byte waits in PFHR2", hrsr, HR2full|DMAempty)
}

// 5.2.6 and 7.3.2.
func TestCD1283DMABUFWithoutDMA(t *testing.T) {
	r := receiving(t, DMAen, "byteswap: true")
	r.Send(fixture.Ramp(8)...)
	r.Out(pfcr, 0x00)
	words := (r.In(pfqr) + 4) / 2
	fixture.Equal(r, "words, by the data sheet's sum", words, 4)
	r.Drive("nWORD=0")
	for _, want := range []uint16{0x0102, 0x0304, 0x0506, 0x0708} {
		fixture.Equal(r, "BYTESWAP puts the first byte high", r.BusCycle("nRD", dmabuf, 0), want)
	}
	r.ExpectRead("no error", der, 0)
}

// 5.4.5 and 7.3.15.
func TestCD1283ExpandsRuns(t *testing.T) {
	r := receiving(t, RLEen)
	r.Command(0x09)
	r.Command(0x7F)
	r.ExpectRead("a new count replaces the old", rlcr, 0x7F)
	r.Send(0x55)
	r.ExpectRead("one copy is in PFHR2", rlcr, 0x7E)
	r.ExpectRead("Ctnot0", hrsr, HR1full|HR2full|DMAempty|Ctnot0)
	r.Command(0x00)
	r.Send(0x66)
	r.Command(0x02)
	r.Send(0x77)
	r.ExpectRead("the FIFO holds them compressed", pfqr, 4)
	r.Out(pfcr, DMAen|RLEen)
	r.drain("128, 1 and 3 copies", append(bytes.Repeat([]byte{0x55}, 128), 0x66, 0x77, 0x77, 0x77)...)
}

// 5.4.4, 5.4.5 and 7.3.13.
func TestCD1283StopsDMAAtACommand(t *testing.T) {
	for control, command := range map[byte]byte{DMAen | IntEn | RLEen: 0x83, DMAen | IntEn: 0x03} { // Without RLEen a count is one too.
		r := receiving(t, control&^DMAen)
		r.Send(1, 2, 3)
		r.Command(command)
		r.Send(4, 5, 6, 7, 8, 9)
		r.ExpectWires("the command is still in the FIFO", "IRQ1=0")
		r.Out(pfcr, control)
		r.drain("up to the command", 1, 2)
		r.ExpectWires("it asks for service", "IRQ1=1")
		r.ExpectRead("HRtag", pfsr, HRtag|HRdata)
		r.ExpectRead("HR1tag", hrsr, HR1full|HR1tag|HR2full|DMAempty)
		r.ExpectRead("the byte ahead", pfhr2, 3)
		r.ExpectRead("HR2tag", hrsr, HR1full|HR2full|HR2tag|DMAempty)
		r.ExpectRead("the command", pfhr2, command)
		r.drain("the rest", 4, 5, 6, 7, 8, 9)
	}
}

// 5.4.6.
func TestCD1283OneCharHoldsThePipeline(t *testing.T) {
	r := receiving(t, DMAen|IntEn|RLEen)
	r.Send(1, 2, 3)
	r.Wait(980 * us)
	r.ExpectWires("not yet stale", "DRQ1=0")
	r.Wait(30 * us)
	r.ExpectRead("Stale, but Timeout waits for DMA", pfsr, FFempty|HRdata|Stale)
	r.drain("whole words", 1, 2)
	r.ExpectRead("Timeout and OneChar", pfsr, FFempty|Timeout|HRdata|Stale|OneChar)
	r.ExpectWires("both ask for service", "IRQ1=1")

	r.Send(4, 5, 6, 7, 8, 9)
	r.ExpectRead("new data stays in the FIFO", pfqr, 6)
	r.ExpectRead("OneChar is latched, and FFempty false", pfsr, Timeout|HRdata|OneChar)
	r.ExpectWires("no DMA", "DRQ1=0")
	r.ExpectRead("the odd byte", pfhr2, 3)
	r.drain("DMA goes on", 4, 5, 6, 7, 8, 9)
	r.Out(pacr, ClearTO, 0x00)
	r.ExpectRead("ClearTO", pfsr, FFempty)
}

// 5.4.4 leaves a byte in PFHR1, and 5.4.6 promises OneChar for it, however late firmware comes.
func TestCD1283DoesNotStrandAByteBehindACommand(t *testing.T) {
	for _, late := range []bool{false, true} {
		r := receiving(t, DMAen|IntEn|RLEen)
		r.Command(0x81)
		r.Send(7)
		if late {
			r.Wait(2 * ms)
		}
		r.ExpectRead("the command", pfhr2, 0x81)
		r.ExpectRead("the byte stays in PFHR1", hrsr, HR1full|DMAempty)
		r.Wait(1100 * us)
		r.ExpectRead("OneChar", pfsr, FFempty|Timeout|HRdata|Stale|OneChar)
		r.ExpectRead("the byte", pfhr2, 7)
	}
}

// 7.3.6 and 7.3.17, at 25 MHz with a count of 100.
func TestCD1283StaleTimerPeriods(t *testing.T) {
	for _, row := range []struct {
		pacr         byte
		fresh, stale engine.Time
	}{{0x00, 9985 * us, 10_001 * us}, {ShrtStal, 985 * us, 1001 * us}, {ShrtTen, 78 * us, 81 * us}, {ShrtTen | ShrtStal, 6 * us, 9 * us}} {
		r := receiving(t, 0)
		r.Out(pacr, row.pacr)
		r.Out(sdtpr, 100)
		r.Send(1, 2)
		r.Wait(row.fresh)
		r.ExpectRead("fresh", pfsr, FFempty|HRdata)
		r.Wait(row.stale - row.fresh)
		r.ExpectRead("stale", pfsr, FFempty|HRdata|Stale)
	}
}

// 5.4.6, 7.3.6 and 7.3.16.
func TestCD1283StaleControls(t *testing.T) {
	r := receiving(t, 0)
	r.Out(sdtcr, 4)
	r.Wait(250 * us)
	r.ExpectRead("it counts down", sdtcr, 2)
	r.Wait(160 * us)
	r.ExpectRead("a timeout with no data", pfsr, FFempty|Timeout|Stale)
	r.Out(pfcr, FIFOres, 0x00)
	r.ExpectRead("FIFOres clears it", pfsr, FFempty)

	r.Out(pacr, StaleOff)
	r.Send(1)
	r.Wait(2 * ms)
	r.ExpectRead("StaleOff", pfsr, FFempty|HRdata)
	r.Out(pacr, ClearTO)
	r.ExpectRead("ClearTO holds off Timeout and OneChar", pfsr, FFempty|HRdata|Stale)

	r.Out(sdtpr, 0)
	r.Send(2)
	r.Wait(30 * ms)
	r.ExpectRead("a period of 0 never runs out", pfsr, FFempty|HRdata)
	r.Out(sdtcr, 0)
	r.ExpectRead("clearing the count makes it stale", pfsr, FFempty|HRdata|Stale)
}

// 7.3.1 and 5.3.
func TestCD1283DataErrors(t *testing.T) {
	r := receiving(t, IntEn)
	r.In(pfhr2)
	r.ExpectRead("HR2rderr", der, HR2rderr)
	r.In(pfhr1)
	r.ExpectRead("HR1rderr", der, HR1rderr|HR2rderr)
	r.In(dmabuf)
	r.ExpectRead("Bufrderr", der, Bufrderr|HR1rderr|HR2rderr)
	r.Drive("AEN=1 nDACK1=0")
	r.BusStrobe("nRD", 0)
	r.Drive("AEN=0 nDACK1=1")
	r.ExpectRead("DMArderr", der, DMArderr|Bufrderr|HR1rderr|HR2rderr)
	r.ExpectRead("DataErr", pfsr, FFempty|DataErr)
	r.ExpectWires("no request without ErrEn", "IRQ1=0")
	r.Out(pfcr, IntEn|ErrEn)
	r.ExpectWires("ErrEn", "IRQ1=1")
	r.Out(der, 0xFF)
	r.ExpectRead("a write clears it", pfsr, FFempty)
}

// 7.3.8 to 7.3.16.
func TestCD1283FIFOReset(t *testing.T) {
	r := receiving(t, RLEen)
	r.Command(0x10)
	r.Send(1, 2, 3)
	r.ExpectRead("four have gone in", pffp, 4)
	r.ExpectRead("two have come out", pfep, 2)
	r.Out(pfcr, FIFOres|RLEen, RLEen)
	for address, want := range map[uint16]byte{pfqr: 0, pffp: 0, pfep: 0, rlcr: 0, sdtcr: 0, hrsr: DMAempty, pfsr: FFempty, pftr: 4} {
		r.ExpectRead("after FIFOres", address, want)
	}
	r.Out(pfcr, FIFOres|DMAdir)
	r.ExpectRead("space, when transmitting", pfqr, 0x40)
	r.ExpectFindings()
}

// 7.3.6: the two bits act on the clock of a count that is under way.
func TestCD1283StaleTimerChangesPace(t *testing.T) {
	r := receiving(t, 0)
	r.Out(sdtcr, 10)
	r.Wait(450 * us)
	r.Out(pacr, ShrtStal)
	r.ExpectRead("the count is kept", sdtcr, 6)
	r.Wait(65 * us)
	r.ExpectRead("the rest took 10 µs each", pfsr, FFempty|Timeout|Stale)
}

// 5.4.6 and 7.3.13: Timeout needs a rise of Stale, however that comes about.
func TestCD1283TimeoutFollowsEachRiseOfStale(t *testing.T) {
	r := receiving(t, 0)
	r.Out(sdtcr, 0)
	r.ExpectRead("a rise", pfsr, FFempty|Timeout|Stale)
	r.Out(pacr, ClearTO, 0x00)
	r.Out(sdtcr, 0)
	r.ExpectRead("stale already", pfsr, FFempty|Stale)
	r.Out(pacr, StaleOff, 0x00)
	r.ExpectRead("StaleOff made it fall and rise", pfsr, FFempty|Timeout|Stale)
}

// 5.4.6 and 7.3.7 to 7.3.16: both resets are levels.
func TestCD1283StaysInReset(t *testing.T) {
	r := newCD1283(t)
	r.Out(pfcr, FIFOres)
	for _, address := range []uint16{pfep, pffp, pfqr, rlcr, sdtcr} {
		r.Out(address, 5)
		r.ExpectRead("under FIFOres", address, 0)
	}
	r.Out(sdtcr, 0)
	r.ExpectRead("no timeout and no data", pfsr, FFempty)

	r.Out(pcrr, PChReset)
	r.Step("no handshake under PChReset", "D=1 nStrobe=0", "Busy=0")
	r.Step("nor afterwards", "nStrobe=1", "Busy=0")
	r.Out(pcrr, 0)
	r.Out(pcr, ETxfr)
	r.ExpectRead("and no byte", hrsr, DMAempty)
}

// 7.2.1 and 7.4.7.
func TestCD1283NotesAReadOfAWriteOnlyRegister(t *testing.T) {
	for _, address := range []uint16{ovr, eosrr} {
		r := newCD1283(t)
		r.In(address)
		r.ExpectFindings("write-only")
	}
}
