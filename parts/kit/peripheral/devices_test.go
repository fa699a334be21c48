package peripheral_test

import (
	"testing"

	"github.com/strobe/strobe/parts/internal/fixture"
	"github.com/strobe/strobe/parts/parttest"
)

// Section and table numbers in this file are IEEE 1284's.

// peripherals runs a test on each device, on line and ready for any mode that both have.
func peripherals(t *testing.T, test func(*parttest.Rig)) {
	t.Run("printer", func(t *testing.T) { test(fixture.NewPrinter(t, "", "")) })
	t.Run("cd1283", func(t *testing.T) { test(onlineCD1283(t)) })
}

// 7.3 and Table 3.
func TestCompatibilityHandshakeKeepsItsTimes(t *testing.T) {
	peripherals(t, func(r *parttest.Rig) {
		r.Drive("D=0x41 nStrobe=0")
		if busy := r.Until("Busy=1"); busy > 500*ns {
			r.Errorf("T_busy is %v, want at most 500 ns", busy)
		}
		r.Step("no nAck during the strobe", "", "nAck=1")
		r.Drive("nStrobe=1")
		r.Until("nAck=0")
		if ack := r.Until("nAck=1"); ack < 500*ns || ack > 10*us {
			r.Errorf("T_ack is %v, want 500 ns to 10 µs", ack)
		}
		r.ExpectWires("nAck is within Busy", "Busy=1")
		r.Step("ready again", "", "Busy=0")
		r.ExpectFindings()
	})
}

// Table 4, 7.4.2 and 7.7.1.
func TestNegotiationAnswersOnXflag(t *testing.T) {
	peripherals(t, func(r *parttest.Rig) {
		for _, row := range []struct {
			request byte
			xflag   int
		}{{0x00, 0}, {0x01, 1}, {0x10, 1}, {0x30, 1}, {0x40, 0}, {0x80, 0}, {0x11, 0}, {0x20, 0}, {0x08, 0}} {
			r.Negotiate(row.request, row.xflag)
			r.Terminate(row.xflag)
		}
		r.ExpectFindings()
	})
}

// 7.2 and 7.7.2.
func TestAPeripheralLeavesECPWithNoHandshake(t *testing.T) {
	peripherals(t, func(r *parttest.Rig) {
		const compatible = "nAck=1 Busy=0 PError=0 Select=1 nFault=1"
		r.EnterECP(fixture.RequestECP)
		r.Step("nInit and nSelectIn low reset the interface", "nInit=0 nSelectIn=0", compatible)
		r.Drive("nInit=1")
		r.EnterECP(fixture.RequestECP)
		r.Step("35, 36", "nStrobe=0", "Busy=1")
		r.Step("nSelectIn low in mid-byte aborts", "nSelectIn=0", compatible)
		r.ExpectFindings()
	})
}

// onlineCD1283 is a chip set up as in its data sheet's 6.2.2, with no firmware behind it.
func onlineCD1283(t *testing.T) *parttest.Rig {
	const (
		spr, pulseOf13Clocks    = 0x26, 13
		ner, everyModeButEPP    = 0x28, 0x4F
		ovr, selectedAndNoFault = 0x2B, 0x18
		pcr, e1284AndETxfr      = 0x20, 0x60
	)
	r := parttest.NewChip(t, "{type: cd1283}")
	r.Drive(parttest.HostAtRest)
	r.Wait(500 * us)
	r.Out(spr, pulseOf13Clocks)
	r.Out(ner, everyModeButEPP)
	r.Out(ovr, selectedAndNoFault)
	r.Out(pcr, e1284AndETxfr)
	return r
}
