package parts_test

import (
	"fmt"
	"testing"
)

// Section and table numbers in the cd1283's tests are its data sheet's. These are Tables 1 to 5.
const (
	rcr, livr, pcr, mdr, pcier, pcisr, spr, ner, nsr, scr, ovr, ivr = 0x05, 0x18, 0x20, 0x21, 0x22, 0x23, 0x26, 0x28, 0x29, 0x2A, 0x2B, 0x2E
	dmabuf, pfcr, pfsr, der, hrsr, pfhr1, pfhr2, rlcr, pffp, pfep   = 0x30, 0x31, 0x32, 0x33, 0x34, 0x35, 0x36, 0x37, 0x38, 0x39
	pfqr, pftr, sdtpr, sdtcr, pacr                                  = 0x3A, 0x3B, 0x3C, 0x3D, 0x3F
	pivr, gfrcr, eosrr, pir, svrr, aer, pcrr                        = 0x40, 0x4F, 0x60, 0x61, 0x67, 0x68, 0x6C
)

// newCD1283 is a chip on line, with DMA, requests and expansion off, that goes stale after 1 ms.
func newCD1283(t *testing.T, settings ...any) *rig {
	r := newChipRig(t, "{type: cd1283, "+fmt.Sprint(settings...)+"}")
	r.drive(hostAtRest)
	r.wait(500 * us)
	for _, w := range [][2]byte{{spr, 13}, {ner, 0x4F}, {ovr, 0x18}, {pftr, 4}, {sdtpr, 10}, {pcr, 0x60}} {
		r.out(uint16(w[0]), w[1])
	}
	return r
}

// receiving is a chip in ECP with RLE, with PFCR as given.
func receiving(t *testing.T, control byte, settings ...any) *rig {
	r := newCD1283(t, settings...)
	r.out(pfcr, control|0x80, control)
	r.enterECP(0x30)
	return r
}

// drain runs DMA cycles for as long as they are requested, and checks the bytes, low one first.
func (r *rig) drain(note string, want ...byte) {
	r.Helper()
	var got []byte
	for r.drive("AEN=1 nDACK1=0 nWORD=0"); r.requests.Levels().High(1 << 1); {
		word := r.strobe("nRD", 0)
		got = append(got, byte(word), byte(word>>8))
	}
	r.drive("AEN=0 nDACK1=1 nWORD=1")
	same(r, note, string(got), string(want))
}

// 6.2.1, and the default values of chapter 7.
func TestCD1283Reset(t *testing.T) {
	r := receiving(t, 0x18)
	r.send(1, 2, 3)
	r.reads("step 1", rcr, 0x00)
	r.out(aer, 0x02)
	r.out(rcr, 0x81)
	r.reads("step 4: first cleared", gfrcr, 0x00)
	r.wait(500 * us)
	r.reads("step 4: revision E within 500 µs", gfrcr, 0x25)
	r.out(aer, 0x00)
	for address, want := range map[uint16]byte{
		0x71: 0, 0x70: 0, pir: 0, 0x7E: 0xFF, svrr: 0, pivr: 0, der: 0, hrsr: 0x04, 0x24: 0xFF, livr: 0, pacr: 0, pcrr: 0,
		pfcr: 0, pfep: 0, pffp: 0, pfqr: 0, pfsr: 0x40, pftr: 0, rlcr: 0, sdtcr: 0, sdtpr: 0, 0x25: 0, ner: 0, nsr: 0,
		0x2D: 0, pcier: 0, pcisr: 0, pcr: 0, scr: 0, spr: 0, 0x2F: 0, 0x2C: 0,
	} {
		r.reads("default", address, want)
	}
	r.wires("OVR is 0x48", "Busy=0 nAck=1 PError=0 Select=0 nFault=1")
	r.found()
}

// 7.1.1, 7.5.1 and 6.2.1.
func TestCD1283GuardsItsRegisters(t *testing.T) {
	r := newCD1283(t)
	r.out(rcr, 0x81)
	r.reads("no reset from channel 0", gfrcr, 0x25)
	r.out(aer, 0x03)
	r.out(spr, 99)
	r.out(aer, 0x00)
	r.reads("no write from channel 3", spr, 13)
	r.out(aer, 0x03)
	r.out(rcr, 0x81)
	r.out(spr, 99)
	r.wait(500 * us)
	r.reads("no write during the reset", spr, 0)
	r.found("wrong-channel", "wrong-channel", "not-ready")
}

// Tables 3 and 4.
func TestCD1283ReservedBitsReadZero(t *testing.T) {
	r := newCD1283(t)
	for address, want := range map[uint16]byte{ner: 0x5F, pacr: 0xFA, pftr: 0x7F, rlcr: 0x7F, livr: 0xF8, 0x2C: 0x0F, 0x2D: 0x0F} {
		r.out(address, 0xFF)
		r.reads("all ones written", address, want)
	}
}

// 7.3.7.
func TestCD1283ChannelReset(t *testing.T) {
	r := receiving(t, 0x08)
	r.send(1, 2, 3)
	r.out(0x7E, 0x40)
	r.out(pcrr, 1)
	r.out(pftr, 9)
	r.out(pcrr, 0)
	r.reads("held in reset", pftr, 0)
	r.reads("emptied", pfsr, 0x40)
	r.reads("PPR is not the channel's", 0x7E, 0x40)
}

// 7.4.2 and 7.4.3.
func TestCD1283ShowsItsInputs(t *testing.T) {
	r := newCD1283(t)
	r.reads("at rest", ivr, 0x07)
	r.drive("nSelectIn=1 nInit=0 nStrobe=0 D=0x5A")
	r.reads("A1284 and HstBsy", ivr, 0x0A)
	r.reads("the data lines", mdr, 0x5A)
}

// 7.4.4 and 7.4.5.
func TestCD1283NegotiationStatus(t *testing.T) {
	r := newCD1283(t)
	r.out(pcier, 0x22)
	for _, row := range []struct {
		ner, request byte
		xflag        int
		nsr, pcisr   byte
	}{
		{0x01, 0x00, 0, 0x88, 0x20}, {0x41, 0x04, 1, 0x89, 0x22}, {0x02, 0x01, 1, 0x8A, 0x20}, {0x42, 0x05, 1, 0x8B, 0x22},
		{0x04, 0x10, 1, 0x8C, 0x20}, {0x44, 0x14, 1, 0x8D, 0x22}, {0x0C, 0x30, 1, 0x8E, 0x20}, {0x4C, 0x34, 1, 0x8F, 0x22},
		{0x4E, 0x00, 1, 0x41, 0x20}, {0x0F, 0x04, 0, 0x41, 0x20}, {0x08, 0x30, 0, 0x41, 0x20}, {0x04, 0x30, 0, 0x41, 0x20},
	} {
		r.out(ner, row.ner)
		r.step("0 to 2", fmt.Sprint("nSelectIn=1 nAutoFd=0 D=", row.request), "nAck=0")
		r.drive("nStrobe=0")
		r.step("4 to 6", "nStrobe=1 nAutoFd=1", fmt.Sprint("nAck=1 Select=", row.xflag))
		r.reads(fmt.Sprintf("%+v", row), nsr, row.nsr)
		r.reads(fmt.Sprintf("%+v", row), pcisr, row.pcisr)
		r.terminate(row.xflag)
		r.reads("terminated", nsr, 0x82)
		r.out(nsr, 0xFF)
		r.out(pcisr, 0xFF)
		r.reads("any write clears it", nsr, 0)
	}
	r.out(pcr, 0x20)
	r.step("no answer without E1284", "nSelectIn=1 nAutoFd=0", "nAck=1")
}

// 5.5.9: the code is the mode that the interface was in.
func TestCD1283InvalidTermination(t *testing.T) {
	r := receiving(t, 0)
	r.out(nsr, 0)
	r.step("35, 36", "nStrobe=0", "Busy=1")
	r.drive("nSelectIn=0")
	r.reads("out of ECP with RLE", nsr, 0x1E)
	r.step("1, 2", "nStrobe=1 nSelectIn=1 nAutoFd=0", "nAck=0")
	r.drive("nSelectIn=0 nAutoFd=1")
	r.reads("out of no mode at all", nsr, 0x10)
}

// 5.5.9 to 5.5.11, and 7.4.10.
func TestCD1283CompatibilityMode(t *testing.T) {
	r := newCD1283(t)
	r.out(pcr, 0x00)
	r.pulse(1)
	r.step("latched, but transfers are off", "", "Busy=1")
	r.out(pcr, 0x20)
	r.step("in the FIFO", "", "Busy=0")

	r.drive("nSelectIn=1")
	r.pulse(99)
	r.step("not selected", "", "Busy=0")
	r.out(pcr, 0x30)
	r.out(scr, 0x04)
	r.out(ovr, 0x30)
	r.wires("paused, out of paper", "Busy=1 PError=1 Select=1 nFault=0")
	r.pulse(2)
	r.step("Ig_SEL, and one more byte", "", "Busy=1")
	r.out(scr, 0x08)
	r.step("ClrPs", "", "Busy=0")
	r.reads("both bits clear", scr, 0)
	r.reads("first", pfhr2, 1)
	r.reads("second", pfhr1, 2)

	r.out(pcier, 0x01)
	r.drive("nInit=0")
	r.reads("nINIT on the leading edge", pcisr, 0x01)
	r.found()
}

// 5.3.1 and Table 10.
func TestCD1283HardwareAcknowledge(t *testing.T) {
	r := newCD1283(t)
	r.out(livr, 0xA8)
	r.out(pcier, 0x20)
	r.enterECP(0x10)
	r.wires("IntEn is the master enable", "IRQ1=0")
	r.out(pfcr, 0x10)
	r.wires("the state machine asks", "IRQ1=1")
	same(r, "the port's vector", byte(r.access("nINTA", 1, 0)), 0xAC)
	r.command(0x81)
	r.wires("no request until EOSRR", "IRQ1=0")
	r.out(eosrr, 0)
	if start := r.Sim.Now(); r.in(svrr) != 0x08 || r.Sim.Now()-start < 700*ns {
		r.Errorf("SVRR shows no request, or was not held off by EOSRR (5.2.3): it took %v", r.Sim.Now()-start)
	}
	same(r, "the vector of both", byte(r.access("nINTA", 1, 0)), 0xAE)
	r.out(pcisr, 0)
	r.out(eosrr, 0)
	same(r, "the pipeline's vector", byte(r.access("nINTA", 1, 0)), 0xAD)
	r.reads("the address", pfhr2, 0x81)
	r.out(eosrr, 0)
	r.reads("cleared by EOSRR", pivr, 0)
	r.found()
	r.out(eosrr, 0)
	r.found("stray-eosrr")
}

// 5.3.2 and 7.1.5.
func TestCD1283PolledAcknowledge(t *testing.T) {
	r := receiving(t, 0x18)
	r.command(0x81)
	r.reads("SRP", svrr, 0x08)
	r.reads("PPireq and Pipeline", pir, 0xA0)
	r.reads("the source", livr, 0x05)
	r.out(pfcr, 0x08, 0x18)
	r.reads("the cause remains, so it asks again", pir, 0xA0)
	r.reads("the address", pfhr2, 0x81)
	r.out(pfcr, 0x08, 0x18)
	r.reads("served", svrr, 0)
	r.reads("served", livr, 0)
}

// 5.3.2: clearing PIR at the start of the routine must not lose what comes next.
func TestCD1283AsksAgainAfterPIRIsCleared(t *testing.T) {
	r := receiving(t, 0x18)
	r.command(0x81)
	r.command(0x82)
	r.send(1)
	r.out(pir, 0)
	r.wires("removed at once", "IRQ1=0")
	r.reads("the first address", pfhr2, 0x81)
	r.wires("the second asks", "IRQ1=1")
	r.out(pir, 0)
	r.reads("the second address", pfhr2, 0x82)
	r.wait(1100 * us)
	r.wires("OneChar and Timeout ask", "IRQ1=1")
	r.out(pir, 0)
	r.reads("the odd byte", pfhr2, 1)
	r.command(0x83)
	r.wires("an address asks, though Timeout is still set", "IRQ1=1")
}

// 5.3.2 also allows PIR to be cleared last. That must not lose a cause which came while the first was being served.
func TestCD1283AsksAgainAfterPIRIsClearedLast(t *testing.T) {
	r := receiving(t, 0x18)
	r.command(0x81)
	r.command(0x82)
	r.send(1)
	r.reads("the first address", pfhr2, 0x81)
	r.out(pir, 0)
	r.reads("the second asks", pir, 0xA0)
	r.reads("the second address", pfhr2, 0x82)
	r.out(pir, 0)
	r.reads("served", pir, 0)

	r.out(pcier, 0x20)
	r.terminate(1)
	r.out(pcisr, 0)
	r.enterECP(0x10)
	r.out(pir, 0)
	r.reads("a second change of mode asks", pir, 0xC0)
	r.out(pir, 0)
	r.reads("and can be dismissed in its turn", pir, 0)
}
