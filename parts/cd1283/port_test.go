package cd1283_test

import (
	"fmt"
	"math"
	"testing"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/internal/fixture"
	"github.com/strobe/strobe/parts/parttest"
)

// 5.6.5, 7.4.1, 7.4.7 and 7.4.11.
func TestCD1283EPP(t *testing.T) {
	r := newCD1283(t)
	r.Out(ner, RID|EPP)
	r.Out(pcier, EPPAW|DirCh)
	r.Negotiate(0x44, 0) // EPP has no Device ID.
	r.Terminate(0)
	r.Negotiate(fixture.RequestEPP, 1)
	r.ExpectRead("EPP", nsr, NegOK|resultEPP)

	r.Out(pcr, E1284)
	r.Step("an address write needs no ETxfr", "D=0x5A nStrobe=0 nSelectIn=0", "Busy=1")
	r.Step("59, 60", "nSelectIn=1", "Busy=0 nAck=0")
	r.ExpectRead("the address", ear, 0x5A)
	r.ExpectRead("EPPAW", pcisr, EPPAW)
	r.Step("a data write does", "D=7 nAutoFd=0", "Busy=0")
	r.Out(pcr, E1284|ETxfr)
	r.ExpectWires("58", "Busy=1")
	r.Step("63, 60", "nAutoFd=1", "Busy=0")
	r.ExpectRead("the data", pfhr2, 7)

	r.Out(ear, 0xC3)
	r.Step("an address read", "nStrobe=1 D=Z nSelectIn=0", "Busy=1 D=0xC3")
	r.Step("63, 60", "nSelectIn=1", "Busy=0")
	r.Out(pcisr, 0)
	r.Step("a data read waits for data", "nAutoFd=0", "Busy=0")
	r.ExpectRead("DirCh", pcisr, DirCh)
	r.Out(pfcr, FIFOres|DMAdir, DMAdir)
	r.Out(pfhr1, 0x99)
	r.Step("65, 58", "", "Busy=1 D=0x99")
	r.Step("63, 60", "nAutoFd=1", "Busy=0")

	r.Out(ovr, AkDaRq)
	r.ExpectWires("the user's lines", "PError=1 Select=0 nFault=0")
	r.Out(spr, 50)
	r.Out(scr, EPIrq)
	r.ExpectWires("Intr", "nAck=1")
	if width := r.Until("nAck=0"); width < 1900*ns || width > 2000*ns {
		t.Errorf("Intr lasted %v more, want most of 50 clocks", width)
	}
	r.ExpectRead("EPIrq has cleared", scr, 0)
	r.Drive("nInit=0")
	r.ExpectRead("terminated", nsr, NegOK|resultTerminated)
}

// 7.3.4: 0xC0 is 0x3000 counts of 2,048 clocks, or 1.0066 s.
func TestCD1283HostTimeout(t *testing.T) {
	r := parttest.New(t, "{type: cd1283}", "actions: [{at: 9s, part: dut, do: power-off}]") // The action keeps the run going.
	r.Cycle.PullUp(math.MaxUint64)
	r.Drive("AEN=0 " + parttest.HostAtRest)
	r.Wait(ms)
	r.Out(pcr, E1284|ETxfr)
	r.Out(htvr, 0xC0)
	r.Out(pcier, NegCh)
	r.Step("1, 2", "nSelectIn=1 nAutoFd=0", "nAck=0")
	r.Wait(1006 * ms)
	r.ExpectRead("not yet", nsr, 0)
	r.Wait(ms)
	r.ExpectRead("HostTO", nsr, HostTO|resultTerminated)
	r.ExpectRead("NegCh", pcisr, NegCh)
	r.Drive("nAutoFd=1")
	r.Step("locked", "nAutoFd=0", "nAck=1")
	r.Drive(parttest.HostAtRest)

	r.Out(pcr, E1284|ETxfr|HTmrTst)
	r.Step("1, 2 again", "nSelectIn=1 nAutoFd=0", "nAck=0")
	r.Wait(5 * engine.Second)
	r.ExpectWires("the timer is off", "nAck=0")
}

// 5.5.6, 5.5.7, 7.4.6, 7.4.13 and 7.4.14.
func TestCD1283ManualMode(t *testing.T) {
	r := newCD1283(t)
	r.Out(pcier, SigCh|nINIT)
	r.Out(pfcr, IntEn)
	r.Out(odr, HstBsy)
	r.Out(zdr, nInit|HstClk)
	r.Drive("nAutoFd=0")
	r.Drive("nAutoFd=1 D=Z")
	r.ExpectRead("only in manual mode", ssr, 0)

	r.Out(mdr, 0x3C)
	r.Out(pcr, ManMd|E1284|ETxfr|ManOE)
	r.Out(ovr, PerBsy|AkDaRq)
	r.ExpectWires("all five, and ManOE alone drives nothing", "Busy=1 nAck=0 PError=1 Select=0 nFault=0 D=0xFF")
	r.Out(pcr, ManMd|E1284|ETxfr|MMDir)
	r.ExpectPins("MMDir alone", "EBDIR=0 PDBEN=0")
	r.Out(pcr, ManMd|E1284|ETxfr|MMDir|ManOE)
	r.ExpectWires("both", "D=0x3C")

	r.Out(ovr, PerClk|XFlag|nDatAv)
	r.Step("no negotiation, and no edge that was asked for", "nSelectIn=1 nAutoFd=0", "nAck=1 IRQ1=0")
	r.Step("a rise", "nAutoFd=1 nSelectIn=0", "IRQ1=1")
	r.Step("a fall, and no handshake", "nStrobe=0 nInit=0", "Busy=0")
	r.ExpectRead("all three", ssr, nInit|HstBsy|HstClk)
	r.ExpectRead("SigCh alone", pcisr, SigCh)
	r.Out(ssr, 0xFF)
	r.Drive("nStrobe=1 nInit=1")
	r.ExpectRead("cleared", ssr, 0)

	r.Out(ovr, PerBsy|XFlag|nDatAv)
	r.Out(pcr, E1284|ETxfr)
	r.ExpectWires("the state machine has the lines again", "Busy=0 nAck=1 D=0xFF")
	r.EnterECP(fixture.RequestECP)
	r.Out(pcr, ManMd|E1284|ETxfr)
	r.ExpectWires("not from ECP", "Busy=0")
	fixture.Equal(t, "the last finding", r.Rules()[len(r.Rules())-1], "manual-outside-compatibility")
}

// 5.8, 7.1.3, 7.1.4 and 7.4.11.
func TestCD1283GPIO(t *testing.T) {
	r := newCD1283(t, "gpio: 0xA5")
	r.Out(gpio, 0xFF)
	r.ExpectRead("inputs", gpio, 0xA5)
	r.Out(gpdir, 0x0F)
	r.ExpectRead("a write to an input was not kept", gpio, 0xA0)
	r.Out(gpio, 0x5A)
	r.ExpectRead("half and half", gpio, 0xAA)
	r.ExpectPins("the pins", "GP0=0 GP1=1 GP6=0 GP7=1")
	r.Out(scr, TestMux)
	idle := r.In(gpio)
	r.EnterECP(fixture.RequestECP)
	fixture.Equal(t, "TestMux follows the state machine", r.In(gpio) != idle, true)
	r.Out(scr, 0)
	r.ExpectRead("GPIO again", gpio, 0xAA)
}

// 5.7, Table 7 and 7.4.12.
func TestCD1283AckFollowsSPR(t *testing.T) {
	for _, row := range []struct {
		mhz, spr byte
		want     engine.Time
	}{{16, 8, 500 * ns}, {20, 10, 500 * ns}, {25, 13, 520 * ns}, {25, 100, 4 * us}} {
		r := parttest.NewChip(t, fmt.Sprintf("{type: cd1283, clock: %d MHz}", row.mhz))
		r.Drive(parttest.HostAtRest)
		r.Wait(ms)
		r.Out(spr, row.spr)
		r.Out(pcr, ETxfr)
		r.StrobeByte(1)
		r.Until("nAck=0")
		fixture.Equal(t, fmt.Sprintf("%+v", row), r.Until("nAck=1"), row.want)
	}
}

// Table 12: t7, and note 2.
func TestCD1283CycleTiming(t *testing.T) {
	r := newCD1283(t)
	r.BusCycle("nRD", spr, 0)
	for range 8 { // At each phase of the internal clock.
		r.Drive("nRD=0")
		if took := r.Until("READY=1"); took < 80*ns || took > 190*ns {
			t.Errorf("DTACK* came after %v, want 2 clocks to 4 and 30 ns", took)
		}
		r.ExpectPins("answering", "DTACK*=0")
		r.Drive("nRD=1")
		r.Wait(30 * ns)
	}
}

// 5.2.6.
func TestCD1283DMAREQAsAnInterrupt(t *testing.T) {
	r := receiving(t, DMAen|IntEn, "dmareq_irq: true")
	r.Send(fixture.Ramp(6)...)
	r.ExpectWires("the threshold", "IRQ1=1")
	r.ExpectRead("SVRR tells which", svrr, DMAREQ)
	r.Out(pfcr, IntEn)
	r.ExpectWires("DMAen takes it away", "IRQ1=0")
	r.In(dmabuf)
	r.ExpectFindings("narrow-access")
}
