package centronics_test

import (
	"fmt"
	"testing"

	"github.com/strobe/strobe/parts/internal/fixture"
	"github.com/strobe/strobe/parts/parttest"
)

// Section and table numbers in this file are IEEE 1284's.

// Annex C: Tables C5 and C6.
func TestCentronicsVariants(t *testing.T) {
	for busy, duringStrobe := range map[string]int{"while-strobe": 1, "after-strobe": 0} {
		for ack, atEdges := range map[string]string{"in-busy": "[1, 1]", "while-busy": "[1, 0]", "after-busy": "[0, 0]"} {
			fixture.PinsTest{Device: "centronics-printer, busy: " + busy + ", ack: " + ack, Printed: "A" + "by Busy" + "by nAck", Script: fmt.Sprintf(`
put(D = 0x41)
delay(US)
put(nStrobe = 0)
delay(US)
expect_levels("during the strobe", Busy = %d)
put(nStrobe = 1)
delay(1500)
expect_levels("after it", Busy = 1, nAck = 1)
wait_pin("nAck", 0)
fell, busy = now(), sense("Busy")
wait_pin("nAck", 1)
expect([busy, sense("Busy")], %s, "Busy at the edges of nAck")
expect(now() - fell >= US and now() - fell <= 10 * US, True, "T_ack")
write("by Busy")
delay(10 * US)
for byte in text("by nAck"):
    strobe(byte)
    wait_pin("nAck", 0)
    wait_pin("nAck", 1)
    wait_pin("Busy", 0)`, duringStrobe, atEdges)}.Run(t)
		}
	}
	fixture.RunOnPins(t, []fixture.PinsTest{
		{Name: "it does not negotiate", Device: "centronics-printer", Script: `
put(nSelectIn = 1, nAutoFd = 0)
expect(wait_pin("nAck", 0, 36 * MS), False)
put(nSelectIn = 0, nAutoFd = 1)`},
		{Name: "Input Prime", Device: "centronics-printer", Script: `
put(nInit = 0)
delay(50 * US)
expect_levels("primed", Busy = 1)
put(nInit = 1)
expect_compatibility_mode("after it")`},
		{Name: "a strobe too soon", Device: "centronics-printer", Printed: "a", Rules: "t-ready strobe-while-busy", Script: "strobe(0x61)\nstrobe(0x62)"},
	})
}

func TestCentronicsLatchesOnItsActiveEdge(t *testing.T) {
	for busy, want := range map[string]string{"while-strobe": "a", "after-strobe": "b"} {
		r := parttest.New(t, "{type: centronics-printer, busy: "+busy+"}", "")
		for _, wires := range []string{parttest.HostAtRest, "D=0x61", "nStrobe=0", "D=0x62", "nStrobe=1"} {
			r.Step("", wires, "nAck=1")
		}
		r.ExpectPrinted(want)
	}
}
