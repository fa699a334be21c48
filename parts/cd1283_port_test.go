package parts_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/strobe/strobe/engine"
)

// cd1283Pins checks pins that are on no link, written as "EBDIR=1 GP0=0".
func (r *rig) cd1283Pins(note, want string) {
	r.Helper()
	view := *r.Views["dut"]
	view.At = r.Sim.Now()
	levels := map[string]string{}
	for _, pin := range view.Type.Pins {
		levels[pin.Name] = string(view.Pin(pin))
	}
	for item := range strings.FieldsSeq(want) {
		name, level, _ := strings.Cut(item, "=")
		same(r, note+": "+name, levels[name], level)
	}
}

// 5.6.5, 7.4.1, 7.4.7 and 7.4.11.
func TestCD1283EPP(t *testing.T) {
	const ear = 0x25
	r := newCD1283(t)
	r.out(ner, 0x50)
	r.out(pcier, 0x0C)
	r.negotiate(0x44, 0) // EPP has no Device ID.
	r.terminate(0)
	r.negotiate(0x40, 1)
	r.reads("EPP", nsr, 0x86)

	r.out(pcr, 0x40)
	r.step("an address write needs no ETxfr", "D=0x5A nStrobe=0 nSelectIn=0", "Busy=1")
	r.step("59, 60", "nSelectIn=1", "Busy=0 nAck=0")
	r.reads("the address", ear, 0x5A)
	r.reads("EPPAW", pcisr, 0x08)
	r.step("a data write does", "D=7 nAutoFd=0", "Busy=0")
	r.out(pcr, 0x60)
	r.wires("58", "Busy=1")
	r.step("63, 60", "nAutoFd=1", "Busy=0")
	r.reads("the data", pfhr2, 7)

	r.out(ear, 0xC3)
	r.step("an address read", "nStrobe=1 D=Z nSelectIn=0", "Busy=1 D=0xC3")
	r.step("63, 60", "nSelectIn=1", "Busy=0")
	r.out(pcisr, 0)
	r.step("a data read waits for data", "nAutoFd=0", "Busy=0")
	r.reads("DirCh", pcisr, 0x04)
	r.out(pfcr, 0xA0, 0x20)
	r.out(pfhr1, 0x99)
	r.step("65, 58", "", "Busy=1 D=0x99")
	r.step("63, 60", "nAutoFd=1", "Busy=0")

	r.out(ovr, 0x20)
	r.wires("the user's lines", "PError=1 Select=0 nFault=0")
	r.out(spr, 50)
	r.out(scr, 0x02)
	r.wires("Intr", "nAck=1")
	if width := r.until("nAck=0"); width < 1900*ns || width > 2000*ns {
		t.Errorf("Intr lasted %v more, want most of 50 clocks", width)
	}
	r.reads("EPIrq has cleared", scr, 0)
	r.drive("nInit=0")
	r.reads("terminated", nsr, 0x82)
}

// 7.3.4: 0xC0 is 0x3000 counts of 2,048 clocks, or 1.0066 s.
func TestCD1283HostTimeout(t *testing.T) {
	r := newRig(t, "{type: cd1283}", "actions: [{at: 9s, part: dut, do: power-off}]") // The action keeps the run going.
	r.cycle.PullUp(math.MaxUint64)
	r.drive("AEN=0 " + hostAtRest)
	r.wait(ms)
	r.out(pcr, 0x60)
	r.out(0x24, 0xC0)
	r.out(pcier, 0x20)
	r.step("1, 2", "nSelectIn=1 nAutoFd=0", "nAck=0")
	r.wait(1006 * ms)
	r.reads("not yet", nsr, 0)
	r.wait(ms)
	r.reads("HostTO", nsr, 0x22)
	r.reads("NegCh", pcisr, 0x20)
	r.drive("nAutoFd=1")
	r.step("locked", "nAutoFd=0", "nAck=1")
	r.drive(hostAtRest)

	r.out(pcr, 0x6C)
	r.step("1, 2 again", "nSelectIn=1 nAutoFd=0", "nAck=0")
	r.wait(5 * engine.Second)
	r.wires("the timer is off", "nAck=0")
}

// 5.5.6, 5.5.7, 7.4.6, 7.4.13 and 7.4.14.
func TestCD1283ManualMode(t *testing.T) {
	const zdr, odr, ssr = 0x2C, 0x2D, 0x2F
	r := newCD1283(t)
	r.out(pcier, 0x11)
	r.out(pfcr, 0x10)
	r.out(odr, 0x02)
	r.out(zdr, 0x05)
	r.drive("nAutoFd=0")
	r.drive("nAutoFd=1 D=Z")
	r.reads("only in manual mode", ssr, 0)

	r.out(mdr, 0x3C)
	r.out(pcr, 0xE1)
	r.out(ovr, 0xA0)
	r.wires("all five, and ManOE alone drives nothing", "Busy=1 nAck=0 PError=1 Select=0 nFault=0 D=0xFF")
	r.out(pcr, 0xE2)
	r.cd1283Pins("MMDir alone", "EBDIR=0 PDBEN=0")
	r.out(pcr, 0xE3)
	r.wires("both", "D=0x3C")

	r.out(ovr, 0x58)
	r.step("no negotiation, and no edge that was asked for", "nSelectIn=1 nAutoFd=0", "nAck=1 IRQ1=0")
	r.step("a rise", "nAutoFd=1 nSelectIn=0", "IRQ1=1")
	r.step("a fall, and no handshake", "nStrobe=0 nInit=0", "Busy=0")
	r.reads("all three", ssr, 0x07)
	r.reads("SigCh alone", pcisr, 0x10)
	r.out(ssr, 0xFF)
	r.drive("nStrobe=1 nInit=1")
	r.reads("cleared", ssr, 0)

	r.out(ovr, 0x98)
	r.out(pcr, 0x60)
	r.wires("the state machine has the lines again", "Busy=0 nAck=1 D=0xFF")
	r.enterECP(0x10)
	r.out(pcr, 0xE0)
	r.wires("not from ECP", "Busy=0")
	same(t, "the last finding", r.Rules()[len(r.Rules())-1], "manual-outside-compatibility")
}

// 5.8, 7.1.3, 7.1.4 and 7.4.11.
func TestCD1283GPIO(t *testing.T) {
	const gpio, gpdir = 0x70, 0x71
	r := newCD1283(t, "gpio: 0xA5")
	r.out(gpio, 0xFF)
	r.reads("inputs", gpio, 0xA5)
	r.out(gpdir, 0x0F)
	r.reads("a write to an input was not kept", gpio, 0xA0)
	r.out(gpio, 0x5A)
	r.reads("half and half", gpio, 0xAA)
	r.cd1283Pins("the pins", "GP0=0 GP1=1 GP6=0 GP7=1")
	r.out(scr, 0x10)
	idle := r.in(gpio)
	r.enterECP(0x10)
	same(t, "TestMux follows the state machine", r.in(gpio) != idle, true)
	r.out(scr, 0)
	r.reads("GPIO again", gpio, 0xAA)
}

// 5.7, Table 7 and 7.4.12.
func TestCD1283AckFollowsSPR(t *testing.T) {
	for _, row := range []struct {
		mhz, spr byte
		want     engine.Time
	}{{16, 8, 500 * ns}, {20, 10, 500 * ns}, {25, 13, 520 * ns}, {25, 100, 4 * us}} {
		r := newChipRig(t, fmt.Sprintf("{type: cd1283, clock: %d MHz}", row.mhz))
		r.drive(hostAtRest)
		r.wait(ms)
		r.out(spr, row.spr)
		r.out(pcr, 0x20)
		r.pulse(1)
		r.until("nAck=0")
		same(t, fmt.Sprintf("%+v", row), r.until("nAck=1"), row.want)
	}
}

// Table 12: t7, and note 2.
func TestCD1283CycleTiming(t *testing.T) {
	r := newCD1283(t)
	r.access("nRD", spr, 0)
	for range 8 { // At each phase of the internal clock.
		r.drive("nRD=0")
		if took := r.until("READY=1"); took < 80*ns || took > 190*ns {
			t.Errorf("DTACK* came after %v, want 2 clocks to 4 and 30 ns", took)
		}
		r.cd1283Pins("answering", "DTACK*=0")
		r.drive("nRD=1")
		r.wait(30 * ns)
	}
}

// 5.2.6.
func TestCD1283DMAREQAsAnInterrupt(t *testing.T) {
	r := receiving(t, 0x50, "dmareq_irq: true")
	r.send(ramp(6)...)
	r.wires("the threshold", "IRQ1=1")
	r.reads("SVRR tells which", svrr, 0x80)
	r.out(pfcr, 0x10)
	r.wires("DMAen takes it away", "IRQ1=0")
	r.in(dmabuf)
	r.found("narrow-access")
}
