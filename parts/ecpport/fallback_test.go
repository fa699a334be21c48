package ecpport_test

import (
	"strings"
	"testing"

	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/parts/internal/fixture"
	"github.com/strobe/strobe/run"
)

func TestHostLibraryFallsBackToCompatibilityMode(t *testing.T) {
	for _, host := range []string{"pc", "mcu"} {
		for modes, answers := range map[string]string{
			"[nibble, byte, ecp, rle]": "[True, True, True, True]", "[ecp]": "[True, False, True, False]", "[]": "[False] * 4",
		} {
			source := strings.Replace(fixture.PrinterBench(host), "type: printer", "type: printer, modes: "+modes, 1)
			o := benchtest.Pass(t, source, "host", fixture.HostPrelude+`
for request, answer, data in zip([NIBBLE, BYTE, ECP, ECP_RLE], `+answers+`, ["a", b"b", [99], "é"]):
    expect(negotiate(port, request), answer, request)
    if answer:
        terminate(port)
    compat_write(port, data)`)
			fixture.Equal(t, host+" to "+modes, string(o.Printed("printer")), "abcé")
		}
	}
}

func TestHostLibraryNamesTheEventThatNeverCame(t *testing.T) {
	o := benchtest.Run(t, fixture.PrinterBench("pc")+"\nactions: [{at: 1ms, part: printer, do: power-off}]", "host", fixture.HostPrelude+`
negotiate(port, ECP)
delay(2 * MS)
outb(0x77A, 0x34)
terminate(port)`)
	fixture.Equal(t, "status", o.Status, run.Failed)
	if text := o.Sim.Journal.Findings[0].Text; !strings.Contains(text, "did not give event 24 within 35 ms") {
		t.Errorf("the finding is %q", text)
	}
}
