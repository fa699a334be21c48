package bench_test

import (
	"bytes"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/strobe/strobe/assets"
	"github.com/strobe/strobe/internal/bench"
	"github.com/strobe/strobe/internal/bench/benchtest"
	"github.com/strobe/strobe/internal/bus"
	"github.com/strobe/strobe/internal/bus/gpib"
	"github.com/strobe/strobe/internal/capture"
	"github.com/strobe/strobe/internal/engine"
)

// captures is a folder beside the repository, with real captures and a script that runs sigrok's decoder.
const captures = "../../../shared/captures/"

func needCaptures(t *testing.T) {
	if _, err := os.Stat(captures + "oracle.sh"); err != nil {
		t.Skip("the shared captures are not beside the repository")
	}
}

// oracleLine writes a transfer as oracle.sh does.
func oracleLine(x bus.Transfer) string {
	line := fmt.Sprintf("%s %02x", strings.ToUpper(x.What[:1]), x.Byte)
	if x.End {
		line += " END"
	}
	return line + "\n"
}

func TestSigrokReadsTheSameBytesFromEveryGPIBExample(t *testing.T) {
	needCaptures(t)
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
	r, err := bench.Start(b, bench.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	var ours, dump bytes.Buffer
	r.OnTransfer(link, func(x bus.Transfer) { ours.WriteString(oracleLine(x)) })
	vcd, file := capture.NewVCD(&dump, "test", []capture.Scope{{Name: link, Nets: r.Nets(link)}}), filepath.Join(t.TempDir(), "bus.vcd")
	if r.Finish(); !r.Passed() || vcd.Close(r.Sim.Now()) != nil || os.WriteFile(file, dump.Bytes(), 0o644) != nil {
		t.Fatalf("the run ended %s, or its VCD was not written: %+v", r.Status, r.Sim.Journal.Findings)
	}
	theirs, err := exec.CommandContext(t.Context(), "sh", captures+"oracle.sh", file).CombinedOutput()
	if err != nil || string(theirs) != ours.String() {
		t.Errorf("sigrok (%v) reads\n%s\nand we read\n%s", err, theirs, &ours)
	}
}

// replay feeds a decoder with a VCD of sigrok's, which counts in microseconds and has a line for each instant.
func replay(vcd string, d *gpib.Decoder) {
	wires, levels := map[string]uint64{}, engine.Levels{}
	for line := range strings.Lines(vcd) {
		switch words := strings.Fields(line); {
		case strings.HasPrefix(line, "$var"):
			wires[words[3]] = gpib.Wires.Mask(words[4])
		case line[0] == '#':
			for _, change := range words[1:] {
				if levels.Ones &^= wires[change[1:]]; change[0] == '1' {
					levels.Ones |= wires[change[1:]]
				}
			}
			at, _ := strconv.Atoi(words[0][1:])
			d.See(engine.Time(at)*engine.Microsecond, levels)
		}
	}
}

func TestRealInstrumentsDecodeWithNoFault(t *testing.T) {
	needCaptures(t)
	for _, name := range []string{"gpib_hp1631d", "hp33120a-idn", "hp53131a-idn-read"} {
		vcd, err := os.ReadFile(captures + name + ".vcd")
		want, err2 := os.ReadFile(captures + name + ".expected")
		if err != nil || err2 != nil {
			t.Fatal(err, err2)
		}
		got, d := "", gpib.NewDecoder(engine.New(1<<20).Scope("capture"))
		d.OnOctet = func(at engine.Time, o gpib.Octet) { got += oracleLine(o.Transfer(at, "")) }
		d.Check(gpib.Link{Resolution: 2 * engine.Microsecond}, func(f engine.Finding) { t.Errorf("%s at %v: %s", name, f.At, f.Text) })
		if replay(string(vcd), d); got != string(want) {
			t.Errorf("%s decodes as\n%s", name, got)
		}
	}
}
