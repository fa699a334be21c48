package run_test

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/run"
)

// readCase reads a bench of testdata/cases, and makes some replacements in it, given in pairs.
func readCase(t *testing.T, name string, replacements ...string) string {
	t.Helper()
	source, err := os.ReadFile(filepath.Join("testdata/cases", name+".yaml"))
	if err != nil {
		t.Fatal(err)
	}
	for pair := range slices.Chunk(replacements, 2) {
		if !strings.Contains(string(source), pair[0]) {
			t.Fatalf("%s has no %q", name, pair[0])
		}
	}
	return strings.NewReplacer(replacements...).Replace(string(source))
}

func wantWarning(t *testing.T, source, rule, text string) {
	t.Helper()
	findings := benchtest.Run(t, source).Sim.Journal.Findings
	found := slices.ContainsFunc(findings, func(f engine.Finding) bool {
		return f.Rule == rule && f.Severity == engine.Warning && strings.Contains(f.Text, text)
	})
	if !found {
		t.Errorf("no warning %s with %q among %+v", rule, text, findings)
	}
}

// The first line of each bench cites the passage that it tests.
func TestChipsDoAsTheirDocumentsSay(t *testing.T) {
	const port, shortRuns = "type: ecp-port", "type: ecp-port\n    compressor: fifo"
	for _, c := range [][]string{
		{"1284-epp-init-in-cycle"}, {"cd-epp-init-in-cycle"}, {"ecp-level-intrvalue"}, {"ecp-tth-ringing"},
		{"pic-id-interrupt-phase"}, {"pic-idle-busy"}, {"wd-axss-gts"}, {"wd-ifc-spike-eoi"},
		{"ecp-recover-compress"},
		{"ecp-recover-compress", "range(1,11): outb(FIFO,b)", "[1,2,3,4,5,5,5,5,6,6]: outb(FIFO,b)"},
		{"ecp-recover-compress-dma-run"},
		{"ecp-recover-compress-dma-run", "[9]*100", "[9]*17+[8]*83"},
		{"ecp-recover-compress-dma-run", port, shortRuns},
		{"ecp-recover-compress-dma-run", "[9]*100", "list(range(100))"},
		{"ecp-recover-compress-dma-run", "[9]*100", "[9]*10+[8]*90"},
		{"ecp-level-intrvalue", "interrupts: level", "interrupts: level\n    compressor: none", "eq(FIFO,0x80,0x80)", "outb(CNFGB,0x80); eq(CNFGB,0,0x80)"},
		{
			"ecp-level-intrvalue", "interrupts: level", "interrupts: level\n    forces_forward: true",
			"outb(ECR,0x34)", "outb(ECR,0x34); outb(DCR,0x2C); eq(DCR,0x20,0x20); outb(ECR,0x14); eq(DCR,0,0x20); outb(DCR,0x2C); eq(DCR,0,0x20)",
		},
	} {
		t.Run(c[0], func(t *testing.T) {
			o := benchtest.Run(t, readCase(t, "chips/"+c[0], c[1:]...))
			if o.Status != run.Done {
				t.Errorf("the run ended %s: %+v", o.Status, o.Sim.Journal.Findings)
			}
		})
	}
}

func TestMistakesThatWouldFailOnARealChip(t *testing.T) {
	const takeOneByte = `accept(); w("nStrobe", 0); d(Busy=1); w("nStrobe", 1); d(Busy=0); `
	wantWarning(t, readCase(t, "chips/ecp-recover-compress-dma-run", "type: ecp-port", "type: ecp-port\n    compressor: eager"), "recovery-count", "100 bytes")
	wantWarning(t, readCase(t, "chips/ecp-recover-compress-dma-run", "[9]*100", "[8]+[9]*99", "accept(); ", takeOneByte), "recovery-count", "99 bytes")
	wantWarning(t, readCase(t, "chips/wd-axss-gts", "outb(IS1, m1); ", ""), "random-mask", "IntMask1")
}

func TestStatedLevelsAndKeysAreChecked(t *testing.T) {
	for _, c := range []struct {
		name, rule, text string
		replacements     []string
	}{
		{"busy-falls-in-trouble", "status", "Busy fell while", nil},
		{"busy-falls-in-trouble", "status", "must lower nFault", []string{"d(PError=1,nFault=0); delay(10*US)", "d(PError=1); delay(2*MS); d(PError=0)"}},
		{"byte-no-hostclk", "receipt", "events 16 and 17", nil},
		{"cable-100m", "cable-delay", "500 ns", nil},
		{"event-5-perror", "status", "must match nFault", nil},
		{"id-with-channel", "device-id", "channel address 5", nil},
		{"id-with-channel", "status", "event 24 should have inverted", []string{"d(nAck=0,Select=0)", "d(nAck=0)"}},
		{"id-with-channel", "status", "until event 29", []string{"d(PError=0,Select=1)", "d(PError=0,Select=1,Busy=0)"}},
		{"id-without-keys", "device-id-keys", "MANUFACTURER (MFG), COMMAND SET (CMD), MODEL (MDL)", nil},
		{"id-without-keys", "device-id-keys", "lacks MODEL", []string{"hello;", "MFG:a; COMMAND SET :b;mdl:c;"}},
	} {
		t.Run(c.name, func(t *testing.T) { wantWarning(t, readCase(t, "rules/"+c.name, c.replacements...), c.rule, c.text) })
	}
}
