package cd1283_test

import (
	"fmt"
	"testing"

	"github.com/strobe/strobe/parts/internal/fixture"
)

// 6.2.1, and the default values of chapter 7.
func TestCD1283Reset(t *testing.T) {
	r := receiving(t, IntEn|RLEen)
	r.Send(1, 2, 3)
	r.ExpectRead("step 1", rcr, 0x00)
	r.Out(aer, 0x02)
	r.Out(rcr, fullReset)
	r.ExpectRead("step 4: first cleared", gfrcr, 0x00)
	r.Wait(500 * us)
	r.ExpectRead("step 4: revision E within 500 µs", gfrcr, revisionE)
	r.Out(aer, 0x00)
	for address, want := range map[uint16]byte{
		gpdir: 0, gpio: 0, pir: 0, ppr: 0xFF, svrr: 0, pivr: 0, der: 0, hrsr: DMAempty, htvr: 0xFF, livr: 0, pacr: 0, pcrr: 0,
		pfcr: 0, pfep: 0, pffp: 0, pfqr: 0, pfsr: FFempty, pftr: 0, rlcr: 0, sdtcr: 0, sdtpr: 0, ear: 0, ner: 0, nsr: 0,
		odr: 0, pcier: 0, pcisr: 0, pcr: 0, scr: 0, spr: 0, ssr: 0, zdr: 0,
	} {
		r.ExpectRead("default", address, want)
	}
	r.ExpectWires("OVR is 0x48", "Busy=0 nAck=1 PError=0 Select=0 nFault=1")
	r.ExpectFindings()
}

// 7.1.1, 7.5.1 and 6.2.1.
func TestCD1283GuardsItsRegisters(t *testing.T) {
	r := newCD1283(t)
	r.Out(rcr, fullReset)
	r.ExpectRead("no reset from channel 0", gfrcr, revisionE)
	r.Out(aer, 0x03)
	r.Out(spr, 99)
	r.Out(aer, 0x00)
	r.ExpectRead("no write from channel 3", spr, 13)
	r.Out(aer, 0x03)
	r.Out(rcr, fullReset)
	r.Out(spr, 99)
	r.Wait(500 * us)
	r.ExpectRead("no write during the reset", spr, 0)
	r.ExpectFindings("wrong-channel", "wrong-channel", "not-ready")
}

// Tables 3 and 4.
func TestCD1283ReservedBitsReadZero(t *testing.T) {
	r := newCD1283(t)
	for address, want := range map[uint16]byte{ner: 0x5F, pacr: 0xFA, pftr: 0x7F, rlcr: 0x7F, livr: 0xF8, zdr: 0x0F, odr: 0x0F} {
		r.Out(address, 0xFF)
		r.ExpectRead("all ones written", address, want)
	}
}

// 7.3.7.
func TestCD1283ChannelReset(t *testing.T) {
	r := receiving(t, RLEen)
	r.Send(1, 2, 3)
	r.Out(ppr, 0x40)
	r.Out(pcrr, PChReset)
	r.Out(pftr, 9)
	r.Out(pcrr, 0)
	r.ExpectRead("held in reset", pftr, 0)
	r.ExpectRead("emptied", pfsr, FFempty)
	r.ExpectRead("PPR is not the channel's", ppr, 0x40)
}

// 7.4.2 and 7.4.3.
func TestCD1283ShowsItsInputs(t *testing.T) {
	r := newCD1283(t)
	r.ExpectRead("at rest", ivr, nInit|HstBsy|HstClk)
	r.Drive("nSelectIn=1 nInit=0 nStrobe=0 D=0x5A")
	r.ExpectRead("A1284 and HstBsy", ivr, A1284|HstBsy)
	r.ExpectRead("the data lines", mdr, 0x5A)
}

// 7.4.4 and 7.4.5.
func TestCD1283NegotiationStatus(t *testing.T) {
	r := newCD1283(t)
	r.Out(pcier, NegCh|IDReq)
	for _, row := range []struct {
		ner, request byte
		xflag        int
		nsr, pcisr   byte
	}{
		{RVN, 0x00, 0, NegOK | resultNibble, NegCh},
		{RID | RVN, 0x04, 1, NegOK | resultNibbleID, NegCh | IDReq},
		{RVB, 0x01, 1, NegOK | resultByte, NegCh},
		{RID | RVB, 0x05, 1, NegOK | resultByteID, NegCh | IDReq},
		{ECP, 0x10, 1, NegOK | resultECP, NegCh},
		{RID | ECP, 0x14, 1, NegOK | resultECPID, NegCh | IDReq},
		{RLE | ECP, 0x30, 1, NegOK | resultRLE, NegCh},
		{RID | RLE | ECP, 0x34, 1, NegOK | resultRLEID, NegCh | IDReq},
		{RID | RLE | ECP | RVB, 0x00, 1, NegFl | resultFailed, NegCh},
		{RLE | ECP | RVB | RVN, 0x04, 0, NegFl | resultFailed, NegCh},
		{RLE, 0x30, 0, NegFl | resultFailed, NegCh},
		{ECP, 0x30, 0, NegFl | resultFailed, NegCh},
	} {
		r.Out(ner, row.ner)
		r.Step("0 to 2", fmt.Sprint("nSelectIn=1 nAutoFd=0 D=", row.request), "nAck=0")
		r.Drive("nStrobe=0")
		r.Step("4 to 6", "nStrobe=1 nAutoFd=1", fmt.Sprint("nAck=1 Select=", row.xflag))
		r.ExpectRead(fmt.Sprintf("%+v", row), nsr, row.nsr)
		r.ExpectRead(fmt.Sprintf("%+v", row), pcisr, row.pcisr)
		r.Terminate(row.xflag)
		r.ExpectRead("terminated", nsr, NegOK|resultTerminated)
		r.Out(nsr, 0xFF)
		r.Out(pcisr, 0xFF)
		r.ExpectRead("any write clears it", nsr, 0)
	}
	r.Out(pcr, ETxfr)
	r.Step("no answer without E1284", "nSelectIn=1 nAutoFd=0", "nAck=1")
}

// 5.5.9: the code is the mode that the interface was in.
func TestCD1283InvalidTermination(t *testing.T) {
	r := receiving(t, 0)
	r.Out(nsr, 0)
	r.Step("35, 36", "nStrobe=0", "Busy=1")
	r.Drive("nSelectIn=0")
	r.ExpectRead("out of ECP with RLE", nsr, Invalid|resultRLE)
	r.Step("1, 2", "nStrobe=1 nSelectIn=1 nAutoFd=0", "nAck=0")
	r.Drive("nSelectIn=0 nAutoFd=1")
	r.ExpectRead("out of no mode at all", nsr, Invalid)
}

// 5.5.9 to 5.5.11, and 7.4.10.
func TestCD1283CompatibilityMode(t *testing.T) {
	r := newCD1283(t)
	r.Out(pcr, 0x00)
	r.StrobeByte(1)
	r.Step("latched, but transfers are off", "", "Busy=1")
	r.Out(pcr, ETxfr)
	r.Step("in the FIFO", "", "Busy=0")

	r.Drive("nSelectIn=1")
	r.StrobeByte(99)
	r.Step("not selected", "", "Busy=0")
	r.Out(pcr, ETxfr|IgSEL)
	r.Out(scr, SetPs)
	r.Out(ovr, AkDaRq|XFlag)
	r.ExpectWires("paused, out of paper", "Busy=1 PError=1 Select=1 nFault=0")
	r.StrobeByte(2)
	r.Step("Ig_SEL, and one more byte", "", "Busy=1")
	r.Out(scr, ClrPs)
	r.Step("ClrPs", "", "Busy=0")
	r.ExpectRead("both bits clear", scr, 0)
	r.ExpectRead("first", pfhr2, 1)
	r.ExpectRead("second", pfhr1, 2)

	r.Out(pcier, nINIT)
	r.Drive("nInit=0")
	r.ExpectRead("nINIT on the leading edge", pcisr, nINIT)
	r.ExpectFindings()
}

// 5.3.1 and Table 10.
func TestCD1283HardwareAcknowledge(t *testing.T) {
	r := newCD1283(t)
	r.Out(livr, 0xA8)
	r.Out(pcier, NegCh)
	r.EnterECP(fixture.RequestECP)
	r.ExpectWires("IntEn is the master enable", "IRQ1=0")
	r.Out(pfcr, IntEn)
	r.ExpectWires("the state machine asks", "IRQ1=1")
	fixture.Equal(r, "the port's vector", byte(r.BusCycle("nINTA", 1, 0)), 0xAC)
	r.Command(0x81)
	r.ExpectWires("no request until EOSRR", "IRQ1=0")
	r.Out(eosrr, 0)
	if start := r.Now(); r.In(svrr) != SRP || r.Now()-start < 700*ns {
		r.Errorf("SVRR shows no request, or was not held off by EOSRR (5.2.3): it took %v", r.Now()-start)
	}
	fixture.Equal(r, "the vector of both", byte(r.BusCycle("nINTA", 1, 0)), 0xAE)
	r.Out(pcisr, 0)
	r.Out(eosrr, 0)
	fixture.Equal(r, "the pipeline's vector", byte(r.BusCycle("nINTA", 1, 0)), 0xAD)
	r.ExpectRead("the address", pfhr2, 0x81)
	r.Out(eosrr, 0)
	r.ExpectRead("cleared by EOSRR", pivr, 0)
	r.ExpectFindings()
	r.Out(eosrr, 0)
	r.ExpectFindings("stray-eosrr")
}

// 5.3.2 and 7.1.5.
func TestCD1283PolledAcknowledge(t *testing.T) {
	r := receiving(t, IntEn|RLEen)
	r.Command(0x81)
	r.ExpectRead("SRP", svrr, SRP)
	r.ExpectRead("PPireq and Pipeline", pir, PPireq|Pipeline)
	r.ExpectRead("the source", livr, 0x05)
	r.Out(pfcr, RLEen, IntEn|RLEen)
	r.ExpectRead("the cause remains, so it asks again", pir, PPireq|Pipeline)
	r.ExpectRead("the address", pfhr2, 0x81)
	r.Out(pfcr, RLEen, IntEn|RLEen)
	r.ExpectRead("served", svrr, 0)
	r.ExpectRead("served", livr, 0)
}

// 5.3.2: clearing PIR at the start of the routine must not lose what comes next.
func TestCD1283AsksAgainAfterPIRIsCleared(t *testing.T) {
	r := receiving(t, IntEn|RLEen)
	r.Command(0x81)
	r.Command(0x82)
	r.Send(1)
	r.Out(pir, 0)
	r.ExpectWires("removed at once", "IRQ1=0")
	r.ExpectRead("the first address", pfhr2, 0x81)
	r.ExpectWires("the second asks", "IRQ1=1")
	r.Out(pir, 0)
	r.ExpectRead("the second address", pfhr2, 0x82)
	r.Wait(1100 * us)
	r.ExpectWires("OneChar and Timeout ask", "IRQ1=1")
	r.Out(pir, 0)
	r.ExpectRead("the odd byte", pfhr2, 1)
	r.Command(0x83)
	r.ExpectWires("an address asks, though Timeout is still set", "IRQ1=1")
}

// 5.3.2 also allows PIR to be cleared last. That must not lose a cause which came while the first was being served.
func TestCD1283AsksAgainAfterPIRIsClearedLast(t *testing.T) {
	r := receiving(t, IntEn|RLEen)
	r.Command(0x81)
	r.Command(0x82)
	r.Send(1)
	r.ExpectRead("the first address", pfhr2, 0x81)
	r.Out(pir, 0)
	r.ExpectRead("the second asks", pir, PPireq|Pipeline)
	r.ExpectRead("the second address", pfhr2, 0x82)
	r.Out(pir, 0)
	r.ExpectRead("served", pir, 0)

	r.Out(pcier, NegCh)
	r.Terminate(1)
	r.Out(pcisr, 0)
	r.EnterECP(fixture.RequestECP)
	r.Out(pir, 0)
	r.ExpectRead("a second change of mode asks", pir, PPireq|PPort)
	r.Out(pir, 0)
	r.ExpectRead("and can be dismissed in its turn", pir, 0)
}
