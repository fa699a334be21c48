package run

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/engine"
)

var skipSeeds = flag.Int("skipseeds", 50, "how many random benches are run with polls skipped and simulated")

// countedLoop adds up the time that is skipped in a loop.
type countedLoop struct {
	engine.Loop
	skipped *engine.Time
}

func (l countedLoop) Mark() func(int, engine.Time) {
	repeat := l.Loop.Mark()
	return func(n int, span engine.Time) {
		*l.skipped += span
		repeat(n, span)
	}
}

func startSource(t *testing.T, source string) *Run {
	t.Helper()
	b, err := bench.Parse(source)
	if err != nil {
		t.Fatalf("%v\n%s", err, source)
	}
	r, err := Start(b, Options{})
	if err != nil {
		t.Fatalf("%v\n%s", err, source)
	}
	t.Cleanup(r.Close)
	return r
}

// compareSkipping runs a bench with its polls skipped and simulated, and returns the time skipped in each processor.
// The two runs must agree at each of stops, and at the end.
func compareSkipping(t *testing.T, source string, stops ...engine.Time) (skipped []engine.Time) {
	t.Helper()
	fast, slow := startSource(t, source), startSource(t, source)
	slow.loops, skipped = nil, make([]engine.Time, len(fast.loops))
	for i, loop := range fast.loops {
		fast.loops[i] = countedLoop{loop, &skipped[i]}
	}
	for _, stop := range append(stops, engine.Never) {
		for fast.Step(stop) {
		}
		for slow.Step(stop) {
		}
		if got, want := totals(fast), totals(slow); !reflect.DeepEqual(got, want) {
			t.Fatalf("at %v, skipping gives\n%+v\nand simulating\n%+v\n%s", slow.Sim.Now(), got, want, source)
		}
	}
	want := allColumns(slow)
	for i, column := range allColumns(fast) {
		if !slices.Equal(entriesOf(column), entriesOf(want[i])) {
			t.Fatalf("column %d, %s, differs when polls are skipped\n%s", i, column.Name, source)
		}
	}
	return skipped
}

// totals is all that a run shows, besides its trace.
func totals(r *Run) []any {
	all := []any{r.Result(), r.Sim.Now(), r.Sim.Next(), r.Sim.Journal.Findings, r.Sim.Journal.Log}
	for _, inst := range r.parts {
		usage, _ := r.Usage(inst.Name)
		all = append(all, usage, inst.env.Ledger, inst.env.Script != nil && inst.env.Script.LoopedSince(r.Sim.Now()-100*engine.Microsecond))
	}
	for _, link := range r.links {
		for _, net := range link.Nets() {
			all = append(all, net.Levels(), net.ChangedAt())
		}
		if l, ok := link.(*cpu.Link); ok {
			all = append(all, l.Decoder.Accesses())
		}
	}
	return all
}

func allColumns(r *Run) (columns []*engine.Column) {
	for _, inst := range r.parts {
		columns = append(columns, r.Sim.Trace.Columns(inst.Name)...)
	}
	for _, link := range r.links {
		for _, net := range link.Nets() {
			columns = append(columns, net.Ones, net.Unknown)
		}
		if l, ok := link.(*cpu.Link); ok {
			columns = append(columns, l.Decoder.Cycles)
		}
	}
	return columns
}

// entriesOf reads a column. A tap's is amended, which leaves a spare entry of the same instant where a chunk begins. No
// reader sees that entry, so it is left out.
func entriesOf(c *engine.Column) []engine.Entry {
	entries, amended := make([]engine.Entry, 0, c.Len()), strings.HasSuffix(c.Name, ".driven")
	for i := range c.Len() {
		e := c.Entry(i)
		if n := len(entries); amended && n > 0 && entries[n-1].At == e.At {
			entries = entries[:n-1]
		}
		if n := len(entries); !amended || n == 0 || entries[n-1].Value != e.Value {
			entries = append(entries, e)
		}
	}
	return entries
}

// printerBench has a PC run a script while its printer is out of paper, from 10 µs to 9 ms.
func printerBench(script string) string {
	return fmt.Sprintf(`
version: 1
until: 10ms
parts:
  pc: {type: pc, script: %q}
  lpt1: {type: ecp-port}
  printer: {type: printer}
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable: {ends: [lpt1.port, printer.port]}
actions: [{at: 10us, part: printer, do: paper-out}, {at: 9ms, part: printer, do: paper-in}]
`, "delay(20 * US)\n"+script+"\nprint(now())")
}

func TestOnlyLoopsThatChangeNothingAreSkipped(t *testing.T) {
	for script, skips := range map[string]bool{
		"wait_for(0x379, 0x80, 0x80)":                                                       true,
		"wait_for(0x379, 0x80, 0x80, 8 * MS)":                                               true,
		"wait_for(0x279, 0x80, 0)":                                                          true, // No chip answers.
		"while not inb(0x379) & 0x80: pass":                                                 true,
		"s = 0\nwhile not s & 0x80: s = inb(0x379)":                                         true,
		"while True:\n  if inb(0x379) & 0x80: break\n  delay(500)":                          true,
		"def busy(p): return not inb(p['dsr']) & 0x80\nwhile busy({'dsr': 0x379}): pass":    false, // It makes a dict.
		"def busy(p): return not inb(p[0]) & 0x80\nwhile busy([0x379]): pass":               true,
		"def f():\n  while True:\n    s = inb(0x379)\n    if s & 0x80: return s\nf()":       true,
		"outb(0x77A, 0xD4)\nwait_for(0x778, 0x80, 0x80)":                                    false, // The FIFO.
		"while not inb(0x379) & 0x80: outb(0x378, 1)":                                       false,
		"n = 0\nwhile n < 7000 and inb(0x379): n = n + 1":                                   false,
		"def f():\n  n = 0\n  while n < 7000 and inb(0x379): n = n + 1\nf()":                false,
		"def f():\n  n = 0\n  g = lambda: n\n  while n < 7000 and inb(0x379): n = n+1\nf()": false,
		"n = [0]\nwhile n[0] < 7000 and inb(0x379): n[0] = n[0] + 1":                        false,
		"n = []\nwhile len(n) < 7000: n.append(inb(0x379))":                                 false,
		"n = []\nwhile len(n) < 7000: n += [inb(0x379)]":                                    false,
		"n = []\ndef f(): n.append(inb(0x379))\nwhile len(n) < 7000: f()":                   false,
		"while now() < 7 * MS: inb(0x379)":                                                  false,
		"dma_left = now\nwhile dma_left() < 7 * MS: inb(0x379)":                             false,
		"while now() < 7 * MS: inb(0x379)\ndef now(): return 0":                             false,
		"for _ in range(7000):\n  while inb(0x379) & 0x80: pass":                            false,
		"for _ in range(700):\n  n = 0\n  while n < 10 and inb(0x379): n = n + 1":           false,
	} {
		if skipped := compareSkipping(t, printerBench(script))[0]; (skipped > 3*engine.Millisecond) != skips || !skips && skipped > 0 {
			t.Errorf("%v is skipped of\n%s", skipped, script)
		}
	}
}

func TestADelayThatIsSkippedIntoOutlastsAHandler(t *testing.T) {
	for ns := 40_000; ns < 50_000; ns += 1700 { // In some, the interrupt comes in the very delay where the skip ends.
		source := printerBench(fmt.Sprintf(`
def on_fault(): outb(0x20, 0x20)
on_irq(7, on_fault); outb(0x21, 0x7B); outb(0x77A, 0x64)
while True:
  inb(0x379)
  delay(%d)`, ns))
		if compareSkipping(t, strings.Replace(source, "at: 10us", "at: 8ms", 1), engine.Millisecond)[0] == 0 {
			t.Errorf("no delay of %d ns is skipped", ns)
		}
	}
}

func TestNoPollIsSkippedThatSomethingListensTo(t *testing.T) {
	const polls = 8900
	for name, listen := range map[string]func(r *Run, heard *int){
		"a watcher": func(r *Run, heard *int) { r.Nets("isa")[0].Watch(func(engine.Time, engine.Levels) { *heard++ }) },
		"a table":   func(r *Run, heard *int) { r.Link("isa").(*cpu.Link).OnCycle(func(bus.Transfer) { *heard++ }) },
		"a tap": func(r *Run, heard *int) {
			r.Sim.Scope("probe").Tap(r.Nets("isa")[0]).Listen(cpu.NRD, func(engine.Levels, uint64) { *heard++ })
		},
	} {
		r, heard := startSource(t, printerBench("wait_for(0x379, 0x80, 0x80)")), 0
		listen(r, &heard)
		r.Finish()
		if reads := r.Link("isa").(*cpu.Link).Decoder.AccessesTo(0x379).Reads; reads < polls || heard < reads || heard%reads > 4 {
			t.Errorf("%s heard %d changes in %d reads", name, heard, reads)
		}
	}
}

func TestSkippingPollsOfEachRegisterChangesNothing(t *testing.T) {
	for _, chip := range polledChips {
		for _, offset := range chip.offsets {
			script := fmt.Sprintf("BASE = 0\n%s\nwait_for(%d, 0xFF, 0x5A)", chip.setUp, offset)
			compareSkipping(t, fmt.Sprintf("version: 1\nuntil: 2ms\nparts: {mcu: {type: mcu, script: %q}, chip: {type: %s}}\n"+
				"links: {local: {ends: [mcu.bus, chip.bus]}}\n", script, chip.name))
		}
	}
}

func TestSkippingPollsChangesNothing(t *testing.T) {
	skipping, together := 0, 0
	for seed := range *skipSeeds {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			g := benchMaker{rand.New(rand.NewPCG(uint64(seed), 1284))}
			stop := engine.Time(g.Int64N(int64(6 * engine.Millisecond)))
			skipped := compareSkipping(t, g.bench(), stop, stop+2*engine.Millisecond)
			if slices.Max(skipped) > 0 {
				skipping++
			}
			if len(skipped) > 1 && slices.Min(skipped) > 0 {
				together++
			}
		})
	}
	t.Logf("%d benches skipped polls, %d of them in two processors", skipping, together)
	if skipping < *skipSeeds/3 || together < *skipSeeds/20 {
		t.Error("too few benches skipped polls for the test to show much")
	}
}

// benchMaker makes benches whose processors poll registers at random, while actions, interrupts and DMA disturb them.
type benchMaker struct{ *rand.Rand }

func oneOf[T any](g benchMaker, choices ...T) T { return choices[g.IntN(len(choices))] }

// polledChip is a type of chip, and what a script can do with it.
type polledChip struct {
	name    string
	clocks  []string
	offsets []int // Status registers, and all whose reads have an effect or follow the clock.
	setUp   string
	write   string // A register for a manual write.
}

const chipBase = 0x100

var polledChips = []polledChip{
	{"cd1283", []string{"25MHz", "20MHz", "24MHz"}, []int{0x30, 0x32, 0x34, 0x35, 0x3D, 0x21, 0x2B, 0x4F, 0x67, 0x29, 0x01},
		`load("cd1283.star", "open_chip"); open_chip(base = BASE); outb(BASE + 0x3D, 30)`, "SDTCR"},
	{"w91284pic", []string{"16MHz", "20MHz", "24MHz", "40MHz"}, []int{0x00, 0x01, 0x03, 0x05, 0x08, 0x0A, 0x0D, 0x0E, 0x10},
		`load("w91284pic.star", "open_chip"); open_chip(base = BASE)`, "SSCR"},
	{"wd9914", []string{"5MHz"}, []int{0, 1, 2, 3, 4, 6, 7},
		`load("wd9914.star", "open_instrument"); open_instrument(5, base = BASE)`, "AuxiliaryCmd"},
}

// hostSetUps leave a PC's port at rest, interrupting, or sending by DMA.
var hostSetUps = []string{
	"",
	"def on_ack(): print(now(), inb(0x379)); outb(0x20, 0x20)\non_irq(7, on_ack); outb(0x21, 0x7B); outb(0x37A, 0x1C)",
	"def on_fault(): print(now()); outb(0x20, 0x20)\non_irq(7, on_fault); outb(0x21, 0x7B); outb(0x77A, 0x64)",
	"delay(600 * US); outb(0x77A, 0x54); dma(3, 'out', 0, 60); outb(0x77A, 0x58)",
}

func (g benchMaker) bench() string {
	chip := oneOf(g, polledChips...)
	hostAddresses := []int{0x378, 0x379, 0x379, 0x379, 0x37A, 0x37B, 0x778, 0x77A, 0x77A, 0x20, 0x02, 0x08, 0x279}
	parts, links := "  lpt1: {type: ecp-port}\n", ""
	isa, peripheral := "pc.bus, lpt1.bus", "printer"
	actions := []string{"part: pc, do: power-off", "part: pc, do: power-on", "part: lpt1, do: write, value: dcr=0x0D"}
	hostScript := oneOf(g, hostSetUps...)
	if place := oneOf(g, "", "pc", "mcu", "mcu", "mcu"); place != "" {
		parts += fmt.Sprintf("  chip: {type: %s, clock: %s, base: %d}\n", chip.name, oneOf(g, chip.clocks...), chipBase)
		actions = append(actions, "part: chip, do: power-off", fmt.Sprintf("part: chip, do: write, value: %s=9", chip.write))
		if chip.name != "wd9914" {
			peripheral = "chip"
		}
		setUp := fmt.Sprintln("BASE =", chipBase) + oneOf(g, "", chip.setUp, chip.setUp)
		var addresses []int
		for _, offset := range chip.offsets {
			addresses = append(addresses, chipBase+offset)
		}
		if place == "mcu" {
			parts += fmt.Sprintf("  mcu: {type: mcu, script: %q}\n", g.script(setUp, addresses))
			links += "  local: {ends: [mcu.bus, chip.bus]}\n"
		} else {
			isa, hostScript, hostAddresses = isa+", chip.bus", setUp, slices.Concat(addresses, []int{0x379})
		}
	}
	if peripheral == "printer" {
		parts += "  printer: {type: printer}\n"
		for range 3 {
			actions = append(actions, "part: printer, do: paper-out", "part: printer, do: paper-in")
		}
	}
	var timed []string
	for range g.IntN(4) { // Many fall on the very instant of a poll's edge.
		timed = append(timed, fmt.Sprintf("{at: %dns, %s}", 1000*g.IntN(7000)+oneOf(g, 0, 125, 750, g.IntN(1000)), oneOf(g, actions...)))
	}
	return fmt.Sprintf("version: 1\nuntil: 8ms\npatience: %s\nparts:\n  pc: {type: pc, script: %q}\n%slinks:\n  isa: {ends: [%s]}\n"+
		"  cable: {ends: [lpt1.port, %s.port]}\n%sactions: [%s]\n",
		oneOf(g, "3ms", "1s"), g.script(hostScript, hostAddresses), parts, isa, peripheral, links, strings.Join(timed, ", "))
}

// script waits three times for a register to change.
func (g benchMaker) script(setUp string, addresses []int) string {
	lines := []string{setUp, "def read(address): return inb(address)"}
	for range 3 {
		wait := oneOf(g,
			"wait_for(A, 0xFF, was ^ 0x80)",
			"wait_for(A, 0x80, ~was & 0x80, NS + 2 * MS)",
			"wait_for(A, 0xFF, was ^ 1, 3 * MS)",
			"while inb(A) == was: pass",
			"while inb(A) == was: delay(NS)",
			"while inb(A) != 0x5A and inw(B) != 0x5A5A: delay(2 * US)",
			"while read(A) == was:\n  dma_left(3)\n  other = read(B)",
			"while dma_left(3): pass",
		)
		lines = append(lines,
			fmt.Sprintf("A, B, NS = %d, %d, %d", oneOf(g, addresses...), oneOf(g, addresses...), oneOf(g, 1, 40, 125, 1000, 10_000, 150_000)),
			"inb(A); was = inb(A)", wait, "print(now(), inb(A))")
	}
	return strings.Join(lines, "\n")
}
