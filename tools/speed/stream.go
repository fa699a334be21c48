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
	"time"

	"github.com/strobe/strobe/assets"
	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/run"
)

const payload = 2 << 20 // Of ecp-stream.

// peer is one way to run tools/speed/peer, with bytes enough for a second or two.
type peer struct {
	name, simulator, tool string
	bytes                 int
	vcd                   bool
	rates                 []float64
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

	b, err := openBrowser(scratch)
	if err != nil {
		return err
	}
	if b != nil {
		defer b.stop()
	}

	source := randomStream()
	binary, file := filepath.Join(scratch, "strobe"), filepath.Join(scratch, "stream.yaml")
	if _, _, err := timed("go", "build", "-o", binary, "./cmd/strobe"); err != nil {
		return err
	}
	if err := os.WriteFile(file, []byte(source), 0o666); err != nil {
		return err
	}
	counted, err := runStrobe(source)
	if err != nil {
		return err
	}
	var native, inPage []float64
	for range rounds {
		_, seconds, err := timed(binary, "run", file)
		if err != nil {
			return err
		}
		native = append(native, payload/seconds)
		for _, p := range peers {
			if err := p.run(scratch); err != nil {
				return err
			}
		}
		if b != nil {
			seconds, err := b.runToEnd(source, counted.Result)
			if err != nil {
				return err
			}
			inPage = append(inPage, payload/seconds)
		}
	}
	fmt.Printf("Payload bytes a second, the median of %d runs\n", rounds)
	fmt.Printf("  %-28s %10s\n", "strobe run", spell.Count(int(median(native))))
	if b != nil {
		fmt.Printf("  %-28s %10s\n", "The same in Chromium", spell.Count(int(median(inPage))))
	}
	for _, p := range peers {
		fmt.Printf("  %-28s %10s   Strobe is %.2f times that", p.name, spell.Count(int(median(p.rates))), median(native)/median(p.rates))
		if b != nil {
			fmt.Printf(", and in Chromium %.2f", median(inPage)/median(p.rates))
		}
		fmt.Println()
	}
	fmt.Printf("%.1f events and %.0f bytes of trace a byte; %.4f allocations an event, start-up and scripts included\n",
		float64(counted.events)/payload, float64(counted.trace)/payload, float64(counted.allocations)/float64(counted.events))
	return nil
}

type measurement struct {
	run.Result
	trace, heap         int // Bytes, at the end.
	seconds             float64
	events, allocations uint64
}

func runStrobe(source string) (measurement, error) {
	var before, after runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&before)
	start := time.Now()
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
	seconds := time.Since(start).Seconds()
	runtime.GC()
	runtime.ReadMemStats(&after)
	return measurement{r.Result(), r.Sim.Trace.Bytes(), int(after.HeapAlloc), seconds, r.Sim.Events(), after.Mallocs - before.Mallocs}, nil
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
	p.rates = append(p.rates, float64(p.bytes)/seconds)
	return nil
}
