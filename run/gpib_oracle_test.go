package run_test

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/strobe/strobe/assets"
	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/internal/capture"
	"github.com/strobe/strobe/run"
)

// oracle is a script that prints the bytes that sigrok's decoder reads from a capture.
const oracle = "testdata/oracle.sh"

// oracleLine writes a transfer as oracle.sh does.
func oracleLine(x bus.Transfer) string {
	line := fmt.Sprintf("%s %02x", strings.ToUpper(x.What[:1]), x.Byte)
	if x.End {
		line += " END"
	}
	return line + "\n"
}

func TestSigrokReadsTheSameBytesFromEveryGPIBExample(t *testing.T) {
	if _, err := exec.LookPath("sigrok-cli"); err != nil {
		t.Skip("sigrok-cli is not installed")
	}
	for _, name := range slices.DeleteFunc(assets.Examples(), assets.IsFault) {
		source, _ := assets.Example(name)
		b := benchtest.Parse(t, source)
		for _, l := range b.Links {
			if l.Family() == gpib.Family {
				t.Run(name, func(t *testing.T) {
					t.Parallel()
					compareWithSigrok(t, b, l.Name)
				})
			}
		}
	}
}

func compareWithSigrok(t *testing.T, b *bench.Bench, link string) {
	r, err := run.Start(b, run.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	var ours, dump bytes.Buffer
	r.OnTransfer(link, func(x bus.Transfer) { ours.WriteString(oracleLine(x)) })
	vcd, file := capture.NewVCD(&dump, "test", []capture.Scope{{Name: link, Nets: r.Nets(link)}}), filepath.Join(t.TempDir(), "bus.vcd")
	r.Finish()
	if !r.Passed() || vcd.Close(r.Sim.Now()) != nil || os.WriteFile(file, dump.Bytes(), 0o644) != nil {
		t.Fatalf("the run ended %s, or its VCD was not written: %+v", r.Status, r.Sim.Journal.Findings)
	}
	theirs, err := exec.CommandContext(t.Context(), "sh", oracle, file).CombinedOutput()
	if err != nil || string(theirs) != ours.String() {
		t.Errorf("sigrok (%v) reads\n%s\nand we read\n%s", err, theirs, &ours)
	}
}
