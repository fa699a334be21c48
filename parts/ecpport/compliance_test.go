package ecpport_test

import (
	"strings"
	"testing"

	"github.com/strobe/strobe/assets"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/parts/ecpport"
	"github.com/strobe/strobe/run"
)

// complianceBench is the example, with other settings for its ports and another size of block.
func complianceBench(t *testing.T, size, first, second string) string {
	t.Helper()
	source, _ := assets.Example("ecp-compliance")
	for old, replacement := range map[string]string{"SIZE = 8192": "SIZE = " + size, "dma: 3, pword: 1": first, "dma: 1, pword: 1": second} {
		if !strings.Contains(source, old) {
			t.Fatalf("the example has no %q", old)
		}
		source = strings.Replace(source, old, replacement, 1)
	}
	return source
}

func expectCompliance(t *testing.T, source string, lines ...string) {
	t.Helper()
	o := benchtest.Run(t, source)
	for _, f := range o.Sim.Journal.Findings {
		if !f.Expected && f.Severity != engine.Note {
			t.Errorf("the test draws %+v", f)
		}
	}
	for _, line := range append(lines, "Both ports comply.") {
		if !strings.Contains(o.Log(), line) {
			t.Errorf("the log lacks %q:\n%s", line, o.Log())
		}
	}
}

func TestCompliancePassesForPWord1And2(t *testing.T) {
	for pword, ports := range map[string][2]string{"PWord 1": {"dma: 3", "dma: 1"}, "PWord 2": {"dma: 5, pword: 2", "dma: 6, pword: 2"}} {
		t.Run(pword, func(t *testing.T) {
			t.Parallel()
			lines := []string{pword, "FIFO of 16 PWords, thresholds 8 and 8"}
			for _, pair := range []string{"PIO to INTR", "PIO to DMA", "INTR to PIO", "INTR to INTR", "INTR to DMA", "DMA to PIO", "DMA to INTR"} {
				lines = append(lines, pair+": 8192 bytes of random, ones, zeros, ff00, 55aa, plain and compressed")
			}
			expectCompliance(t, complianceBench(t, "8192", ports[0], ports[1]), lines...)
		})
	}
}

func TestCompliancePassesForOtherDesigns(t *testing.T) {
	for _, c := range []struct{ first, second, info string }{
		{"dma: 3, transceiver: true, interrupts: level", "dma: 1, jumpers: true, fifo_error: true", "IRQ 5, DMA 1"},
		{"dma: 3, pword: 2, transceiver: true", "dma: 7, pword: 4, transceiver: true", "PWord 4, IRQ 5, DMA 7"},
		{"dma: 3, fifo: 40, write_threshold: 13, read_threshold: 7", "dma: 1, pword: 4, read_threshold: 16", "40 PWords, thresholds 13 and 7"},
	} {
		expectCompliance(t, complianceBench(t, "512", c.first, c.second), c.info)
	}
}

func TestComplianceCatchesEachDefect(t *testing.T) {
	caughtBy := map[string]string{
		"stuck-bit":             "Register test: dcr",
		"no-service-interrupt":  "Test mode test: the interrupt",
		"ignores-busy":          "Centronics test, INTR: the FIFO drains while Busy is high",
		"no-service-bit":        "Centronics test, DMA: the transfer is not done",
		"extra-interrupt":       "Centronics test, DMA: interrupts",
		"early-latch":           "ECP test, PIO to INTR, random",
		"early-release":         "the transmitter takes byte 0 off the lines",
		"untagged-commands":     "ECP test, INTR to PIO, random, compressed",
		"no-expansion":          "ECP test, PIO to INTR, random, compressed",
		"wrong-transceiver-bit": "Abort test",
		"no-override":           "Abort test: dcr holds nStrobe low",
		"no-snapshot":           "Abort test: bytes to send again",
		"no-fault-edge":         "Misc test: the interrupt when nFault falls",
		"no-fault-on-enable":    "Misc test: the interrupt when nFault is low and is unmasked",
		"no-ack-interrupt":      "Misc test: the interrupt when nAck rises",
		"frozen-status":         "Misc test: dsr in mode 011",
	}
	defects, _ := ecpport.Type.Param("defects")
	for _, defect := range defects.Choices {
		seeded := ", defects: [" + defect + "]"
		benches := [][2]string{{"dma: 5, pword: 2" + seeded, "dma: 6, pword: 2"}}
		if defect != "no-snapshot" { // A PWord of one byte is never partial.
			benches = append(benches, [2]string{"dma: 3", "dma: 1" + seeded})
		}
		for _, ports := range benches {
			source := strings.Replace(complianceBench(t, "256", ports[0], ports[1]), "PATIENCE = 500", "PATIENCE = 10", 1)
			if text := scriptFailure(t, source); caughtBy[defect] == "" || !strings.Contains(text, caughtBy[defect]) {
				t.Errorf("%v fails with %q, want %q", ports, text, caughtBy[defect])
			}
		}
	}
}

// "PIO Transmitter".
func TestComplianceGivesAnEarlyLatchAA(t *testing.T) {
	if text := scriptFailure(t, complianceBench(t, "256", "dma: 3", "dma: 1, defects: [early-latch]")); !strings.Contains(text, "byte 0 is 0xAA") {
		t.Errorf("it fails with %q", text)
	}
}

func TestComplianceNamesABrokenWire(t *testing.T) {
	for wire, want := range map[string]string{"D5": "D5", "nStrobe": "nStrobe to nAck", "Busy": "nAutoFd to Busy", "nInit": "nInit to PError"} {
		source := complianceBench(t, "256", "dma: 3", "dma: 1") + "actions: [{at: 0, link: cable, do: break, wire: " + wire + "}]"
		if text := scriptFailure(t, source); !strings.Contains(text, "Cable test: "+want) {
			t.Errorf("with %s broken it fails with %q", wire, text)
		}
	}
}

// scriptFailure is the message with which a bench's script fails.
func scriptFailure(t *testing.T, source string) string {
	t.Helper()
	o := benchtest.Run(t, source)
	for _, f := range o.Sim.Journal.Findings {
		if f.Rule == "script" && o.Status == run.Failed {
			return f.Text
		}
	}
	return "nothing: it ends " + string(o.Status)
}
