package main

import (
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"

	"github.com/strobe/strobe/assets"
	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/run"
)

const payload = 2 << 20 // The bytes that ecp-stream sends.

// peer is one way to run tools/speed/peer, with bytes enough for a second or two.
type peer struct {
	name, simulator, tool string
	bytes                 int
	vcd                   bool
	rates                 series
}

// noise is Starlark for 64 KiB from Lehmer's generator. Its numbers stay small, which Starlark computes quickly.
const noise = `def noise():
          x, out = 1, []
          for _ in range(65536):
              x = x * 19683 % 65537
              out.append(x & 0xFF)
          return out
      block = noise()`

// randomStream is ecp-stream with a random payload, as the peer's is. A periodic one would be cheaper to record.
func randomStream() string {
	source, _ := assets.Example("ecp-stream")
	return regexp.MustCompile(`block = \[.*\]`).ReplaceAllLiteralString(source, noise)
}

// compareStream runs the ecp-stream example beside the same job in Verilog.
func compareStream(scratch string) error {
	peers := slices.DeleteFunc([]*peer{
		{name: "Icarus Verilog, no VCD", simulator: "icarus", tool: "iverilog", bytes: 40_000},
		{name: "Verilator, VCD", simulator: "verilator", tool: "verilator", bytes: 500_000, vcd: true},
		{name: "Verilator, no VCD", simulator: "verilator", tool: "verilator", bytes: 4_000_000},
	}, func(p *peer) bool {
		_, err := exec.LookPath(p.tool)
		if err != nil {
			log.Printf("%s is left out: %s is not installed", p.name, p.tool)
		}
		return err != nil
	})

	source, file := randomStream(), filepath.Join(scratch, "stream.yaml")
	if err := os.WriteFile(file, []byte(source), 0o666); err != nil {
		return err
	}
	counted, err := runStrobe(source)
	if err != nil {
		return err
	}
	pages, err := openPages(scratch, reducedMotion)
	if err != nil {
		return err
	}
	defer pages.stop()
	ours := pages[:min(len(pages), 1)] // A second page would double this section's time, and no target needs it.

	native, inPage := make([]series, len(binaries())), make([]series, len(ours))
	for range rounds {
		for i, binary := range binaries() {
			_, seconds, err := timed(binary, "run", file)
			if err != nil {
				return err
			}
			native[i] = append(native[i], payload/seconds/1000)
		}
		for _, p := range peers {
			if err := p.run(scratch); err != nil {
				return err
			}
		}
		for i, b := range ours {
			end, seconds, err := b.runToEnd(source)
			if err != nil {
				return err
			}
			if end != counted.Result {
				return fmt.Errorf("the bench ends %+v in Chromium and %+v natively", end, counted.Result)
			}
			inPage[i] = append(inPage[i], payload/seconds/1000)
		}
	}
	printHeading("Thousands of payload bytes a second")
	printRow("strobe run", native...)
	printRow("in Chromium", inPage...)
	for _, p := range peers {
		printRow(p.name, p.rates)
		printRow("  strobe run, to that", eachOver(native, p.rates)...)
		printRow("  in Chromium, to that", eachOver(inPage, p.rates)...)
	}
	fmt.Printf("%.1f events and %.0f bytes of trace a byte; %.4f allocations an event, start-up and scripts included\n",
		float64(counted.events)/payload, float64(counted.trace)/payload, float64(counted.allocations)/float64(counted.events))
	return nil
}

type measurement struct {
	run.Result
	trace               int     // Bytes, at the end.
	seconds             float64 // Of the processor.
	events, allocations uint64
}

func runStrobe(source string) (measurement, error) {
	var before, after runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&before)
	start := cpuSeconds()
	b, err := bench.Parse(source)
	if err != nil {
		return measurement{}, err
	}
	r, err := run.Start(b, run.Options{})
	if err != nil {
		return measurement{}, err
	}
	defer r.Close()
	r.Finish()
	if r.Status != run.Done || !r.Passed() {
		return measurement{}, fmt.Errorf("a bench ended %s with %+v", r.Status, r.Sim.Journal.Findings)
	}
	seconds := cpuSeconds() - start
	runtime.ReadMemStats(&after)
	return measurement{r.Result(), r.Sim.Trace.Bytes(), seconds, r.Sim.Events(), after.Mallocs - before.Mallocs}, nil
}

func (p *peer) run(scratch string) error {
	cmd := exec.Command("bash", "tools/speed/peer/run.sh", p.simulator, strconv.Itoa(p.bytes))
	if p.vcd {
		cmd.Args = append(cmd.Args, filepath.Join(scratch, "peer.vcd"))
	}
	cmd.Stderr = os.Stderr
	out, err := cmd.Output()
	if err != nil {
		return fmt.Errorf("%s: %w", p.name, err)
	}
	_, wall, _ := strings.Cut(string(out), "wall_s=")
	var seconds float64
	if _, err := fmt.Sscan(wall, &seconds); err != nil {
		return fmt.Errorf("%s printed %q: %w", p.name, out, err)
	}
	p.rates = append(p.rates, float64(p.bytes)/seconds/1000)
	return nil
}
