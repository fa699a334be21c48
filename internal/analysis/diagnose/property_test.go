package diagnose_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/parts/part"
)

// bystander is a PC and a printer on a damaged cable, which share nothing with the rest of a bench.
const bystanderParts, bystanderLinks = "a_pc: {type: pc}, a_port: {type: ecp-port}, a_printer: {type: printer}, ",
	"a_isa: {ends: [a_pc.bus, a_port.bus]}, a_cable: {ends: [a_port.port, a_printer.port]}, "

// randomBench is a mutant, a sound subject or an example, with up to two faults of wires or power. The first two have
// a bystander.
func randomBench(t *testing.T, random *rand.Rand, mutants []mutant) *bench.Bench {
	m, faults := mutants[random.IntN(len(mutants))], random.IntN(3)
	if random.IntN(4) == 0 {
		names := slices.Sorted(maps.Keys(examples))
		b := benchtest.Parse(t, "until: 40ms\npatience: 2ms\n"+withoutLimits(example(t, names[random.IntN(len(names))])))
		return withActions(t, b, randomFaults(random, b, max(faults, 1)))
	}
	actions := append(randomFaults(random, benchtest.Parse(t, m.source), faults),
		bench.Action{At: engine.Microsecond, Link: "a_cable", Do: "stick-high", Wire: "nStrobe"},
		bench.Action{At: engine.Microsecond, Link: "a_cable", Do: "stick-low", Wire: "Select"})
	source := strings.NewReplacer("parts: {", "parts: {"+bystanderParts, "links: {", "links: {"+bystanderLinks, "actions: []\n", "").Replace(m.source)
	if faults == 2 {
		return withActions(t, benchtest.Parse(t, source), actions)
	}
	return withActions(t, benchtest.Parse(t, source, m.part, m.script), actions)
}

func randomFaults(random *rand.Rand, b *bench.Bench, n int) (actions []bench.Action) {
	for range n {
		at := engine.Time(random.IntN(800)) * engine.Microsecond >> (4 * random.IntN(2))
		at -= at % engine.Nanosecond
		if l := b.Links[random.IntN(len(b.Links))]; l.Wires() != nil {
			do := []string{"break", "stick-low", "stick-high"}[random.IntN(3)]
			actions = append(actions, bench.Action{At: at, Link: l.Name, Do: do, Wire: l.Wires()[random.IntN(16)]})
		} else if p := b.Parts[random.IntN(len(b.Parts))]; random.IntN(2) == 0 {
			actions = append(actions, bench.Action{At: at, Part: p.Name, Do: "power-off"})
		}
	}
	return actions
}

func withActions(t *testing.T, b *bench.Bench, actions []bench.Action) *bench.Bench {
	for _, a := range actions {
		b = apply(t, bench.Op{Kind: bench.OpAct, Action: &a})(b)
	}
	return b
}

// reordered is the bench with its parts, its links and the ends of each bus in reverse.
func reordered(t *testing.T, b *bench.Bench) string {
	var file yaml.Node
	if err := yaml.Unmarshal([]byte(b.Source()), &file); err != nil {
		t.Fatal(err)
	}
	for entry := range slices.Chunk(file.Content[0].Content, 2) {
		if key := entry[0].Value; key != "parts" && key != "links" {
			continue
		}
		pairs := slices.Collect(slices.Chunk(slices.Clone(entry[1].Content), 2))
		slices.Reverse(pairs)
		entry[1].Content = slices.Concat(pairs...)
		for _, pair := range pairs {
			if ends := slices.IndexFunc(pair[1].Content, func(n *yaml.Node) bool { return n.Value == "ends" }); ends >= 0 {
				slices.Reverse(pair[1].Content[ends+1].Content)
			}
		}
	}
	source, err := yaml.Marshal(&file)
	if err != nil {
		t.Fatal(err)
	}
	return string(source)
}

// With -full -v this prints the figures of docs/testing.md.
func TestEachClauseIsTrueWhateverTheOrderOfTheFile(t *testing.T) {
	benches, mutants := 60, allMutants(t)
	if *full {
		benches = 600
	}
	var tally clauseTally
	for n := range benches {
		t.Run(fmt.Sprint(n), func(t *testing.T) {
			random := rand.New(rand.NewPCG(1284, uint64(n))) // So that -run can pick one bench.
			b := randomBench(t, random, mutants)
			tally.checkBench(t, b, random)
		})
	}
	t.Logf("%d random benches: %v", benches, tally)
}

func TestEachClauseOfTheKnownFaultsIsTrue(t *testing.T) {
	random := rand.New(rand.NewPCG(1284, 488))
	var tally clauseTally
	for _, name := range slices.Sorted(maps.Keys(fieldFaults)) {
		t.Run(name, func(t *testing.T) {
			tally.checkBench(t, benchtest.Parse(t, shortly+"patience: 20ms\n"+withoutLimits(example(t, name))), random)
		})
	}
	for _, name := range slices.Sorted(maps.Keys(testdataFaults)) {
		if name != "early-fault-in-long-run" && name != "hand-written-poll" { // They are long.
			t.Run(name, func(t *testing.T) {
				tally.checkBench(t, benchtest.Parse(t, shortly+"patience: 20ms\n"+withoutLimits(readCase(t, name))), random)
			})
		}
	}
	t.Logf("the known faults: %v", tally)
}

func withoutLimits(source string) string {
	return regexp.MustCompile(`(?m)^(until|patience):.*\n`).ReplaceAllString(source, "")
}

// checkBench checks each finding of a bench, and the answers to Why? at a random moment for each part.
func (c *clauseTally) checkBench(t *testing.T, b *bench.Bench, random *rand.Rand) {
	defer func() {
		if t.Failed() {
			t.Logf("the bench is:\n%s", b.Source())
		}
	}()
	o := finishOpen(t, b)
	r := o.Run
	other := finish(t, benchtest.Parse(t, reordered(t, b)))
	if got, want := fmt.Sprint(other.Sim.Journal.Findings), fmt.Sprint(r.Sim.Journal.Findings); got != want {
		t.Errorf("reordered, it finds\n%s\nand not\n%s", got, want)
	}
	for _, f := range r.Sim.Journal.Findings {
		c.checkChain(t, o, f.Causes)
		if f.Advice == "" && !slices.Contains([]string{"script", "expect", part.Unmodelled}, f.Rule) {
			t.Errorf("%s does not say what to try: %s", f.Rule, f.Text)
		}
	}
	for _, p := range b.Parts {
		if strings.HasPrefix(p.Name, "a_") {
			continue
		}
		at := min(engine.Time(random.IntN(1500))*engine.Microsecond>>(4*random.IntN(2)), r.Sim.Now()-1)
		why := r.Why(p.Name, at)
		c.checkChain(t, o, why)
		if got, want := fmt.Sprint(other.Why(p.Name, at)), fmt.Sprint(why); got != want {
			t.Errorf("reordered, Why? gives\n%s\nand not\n%s", got, want)
		}
	}
}
