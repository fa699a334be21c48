package run_test

import (
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/strobe/strobe/assets"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/run"
)

const printing = `version: 1
until: 400ms
patience: 20ms
parts:
  pc: {type: pc}
  lpt1: {type: ecp-port}
  printer: {type: printer}
  mcu: {type: mcu, background: true, script: "wait_irq()"}
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable: {ends: [lpt1.port, printer.port]}
`

func TestHowARunEnds(t *testing.T) {
	const toggle = "delay(30 * MS)\noutb(0x378, 1)\n"
	for _, row := range []struct {
		name, script, more string
		status             run.Status
		ms                 int64
		rules              []string
	}{
		{"100 ms after the cable rests", toggle, "", run.Done, 130, nil},
		{"when the script returns, if that is later", "delay(250 * MS)", "", run.Done, 250, nil},
		{"not while an action remains", "", "actions: [{at: 200ms, part: pc, do: power-on}]", run.Done, 200, nil},
		{"at once if a script fails", "delay(3 * MS)\nfail('no')", "", run.Failed, 3, []string{"script"}},
		{"after patience in an endless wait", toggle + "wait_irq()", "", run.Stalled, 50, []string{"stall"}},
		{"after patience in an endless poll", "wait_for(0x379, 0x80, 0)", "", run.Stalled, 20, []string{"stall"}},
		{"not in a wait with a timeout", "wait_irq(150 * MS)", "", run.Done, 150, nil},
		{"not stalled before the last action", "wait_irq()", "actions: [{at: 90ms, part: pc, do: power-on}]", run.Stalled, 110, []string{"stall"}},
		{"with a warning if a loop outlasts the time", "while True:\n  delay(MS)", "", run.Until, 400, []string{"stall"}},
		{"without one if a delay does", "outb(0x80, 1)\ndelay(900 * MS)", "", run.Until, 400, nil},
		{"without a script that has lost power", "wait_irq()", "actions: [{at: 1ms, part: pc, do: power-off}]", run.Done, 100, nil},
	} {
		o := benchtest.Run(t, printing+row.more, "pc", row.script)
		if ms := o.Result().NS / 1e6; o.Status != row.status || ms != row.ms || !slices.Equal(o.Rules(), row.rules) {
			t.Errorf("%s: it ended %s at %d ms with %v; want %s at %d ms with %v", row.name, o.Status, ms, o.Rules(), row.status, row.ms, row.rules)
		}
	}
}

func TestAStallLeadsFromSymptomToRoot(t *testing.T) {
	source, _ := assets.Example("paper-out")
	o := benchtest.Run(t, source[:strings.LastIndex(source, "  - {at:")])
	f := o.Sim.Journal.Findings[len(o.Sim.Journal.Findings)-1]
	want := regexp.MustCompile(`^pc waits for IRQ 7 ← terminal count has not come, \d+ bytes to go ← lpt1's FIFO is full ← ` +
		`Busy has been high since 1[12]\d\.\d+ µs, at byte \d+ ← printer is out of paper$`)
	if f.Rule != "stall" || !want.MatchString(f.Text) || f.Part != "printer" || f.Link != "cable" || !slices.Equal(f.Wires, []string{"Busy"}) || f.Source != "IEEE 1284, event 32" {
		t.Fatalf("%+v", f)
	}
	if c := f.Causes; c[0].Line != 8 || !slices.Equal(c[0].Wires, []string{"IRQ7"}) || c[2].Register != "ecr" || c[3].Link != "cable" || c[4].At != 120*engine.Microsecond {
		t.Errorf("the links lead to %+v", c)
	}
}

func start(t *testing.T, source string, o run.Options) *run.Run {
	t.Helper()
	r, err := run.Start(benchtest.Parse(t, source), o)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(r.Close)
	return r
}

func TestOnlyTheBenchDecidesTheHash(t *testing.T) {
	source, _ := assets.Example("first-light")
	want := start(t, source, run.Options{}).Finish()

	sliced := start(t, source, run.Options{TraceBudget: 1000})
	for to := engine.Time(0); sliced.Status == run.Running; to += to/50 + 777 {
		for sliced.Step(to) {
			sliced.View("chip", to).FIFO()
		}
	}
	if sliced.Result() != want || sliced.Sim.Trace.Horizon() == 0 {
		t.Errorf("in slices, and dropping its trace: %+v, want %+v", sliced.Result(), want)
	}

	const port = "  lpt1: {type: ecp-port, compressor: eager}\n"
	moved := strings.NewReplacer(port, "", "parts:\n", "parts:\n  lpt1: {type: ecp-port, compressor: eager, pos: [9, 9]}\n", "title: Run", "title: Other").Replace(source)
	if got := start(t, moved, run.Options{}).Finish(); got != want {
		t.Errorf("reordered, moved and renamed: %+v, want %+v", got, want)
	}
	if got := start(t, strings.Replace(source, "length: 2m", "length: 3m", 1), run.Options{}).Finish(); got.Hash == want.Hash {
		t.Error("a longer cable gives the same hash")
	}
}

func TestEveryExamplePassesWithNoUnexpectedFindingAndHasATour(t *testing.T) {
	for _, name := range slices.DeleteFunc(assets.Examples(), assets.IsFault) {
		source, _ := assets.Example(name)
		r := start(t, source, run.Options{})
		r.Finish()
		if r.Status != run.Done || !r.Passed() || len(r.Sim.Journal.Findings) > 0 && !strings.Contains(source, "\nexpect:") {
			t.Errorf("%s ended %s with %+v", name, r.Status, r.Sim.Journal.Findings)
		}
		checkTour(t, name, source, r)
	}
}

func TestEventsDoNotAllocate(t *testing.T) {
	source, _ := assets.Example("ecp-stream")
	r := start(t, source, run.Options{})
	runTo := func(to engine.Time) (allocations, events uint64) {
		for r.Step(to) {
			continue
		}
		var m runtime.MemStats
		runtime.ReadMemStats(&m)
		return m.Mallocs, r.Sim.Events()
	}
	a0, e0 := runTo(20 * engine.Millisecond)
	a1, e1 := runTo(80 * engine.Millisecond)
	// The trace allocates for each 4,096 entries of a column, and the mcu's script wakes each millisecond.
	if allocations, events := a1-a0, e1-e0; events < 400_000 || allocations > events/200 {
		t.Errorf("%d allocations in %d events", allocations, events)
	}
}

func TestTheHeapGuardAbandonsARunWithNoHash(t *testing.T) {
	var m runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&m)
	b := benchtest.Parse(t, printing, "pc", "hoard = []\nwhile True:\n  hoard.append('x' * 4000)")
	r := start(t, b.Source(), run.Options{HeapLimit: m.HeapAlloc + 32<<20})
	if got := r.Finish(); got.Status != run.Failed || got.Hash != "" || !strings.Contains(r.Sim.Journal.Findings[0].Text, "abandoned") {
		t.Errorf("%+v, %+v", got, r.Sim.Journal.Findings)
	}
}

// The scripts have returned and the cable is quiet, so a buffer that outlasts the time limit does not make it a timeout.
func TestASlowPrinterLeavesARunDone(t *testing.T) {
	o := benchtest.Run(t, `version: 1
until: 150ms
parts:
  pc: {type: pc}
  lpt1: {type: ecp-port}
  printer: {type: printer, speed: 100}
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable: {ends: [lpt1.port, printer.port]}
`, "pc", `load("ieee1284.star", "compat_write", "open_port")
compat_write(open_port(), "x" * 100)`)
	if o.Status != run.Done || o.Sim.Now() != 150*engine.Millisecond {
		t.Errorf("the run ended %s at %v", o.Status, o.Sim.Now())
	}
}
