package diagnose_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"go.yaml.in/yaml/v3"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/internal/explain"
	"github.com/strobe/strobe/internal/firmware"
	"github.com/strobe/strobe/parts/kit/peripheral"
	"github.com/strobe/strobe/parts/kit/processor"
	"github.com/strobe/strobe/parts/part"
)

// clause is a form of words that an explanation may use, with the test of it against the trace. Its groups are the
// pattern's, and at is when the search was made.
type clause struct {
	pattern *regexp.Regexp
	holds   func(x evidence, groups []string) bool
}

// evidence is a cause, and the run to check it against.
type evidence struct {
	*benchtest.Outcome
	cause engine.Cause
	at    engine.Time
}

func (x evidence) view(name string) *part.View { return x.View(name, x.at) }

// nets is the wires of the cause's link, as each part on it sees them.
func (x evidence) nets() (all []*engine.Net) {
	for _, e := range x.Bench.Link(x.cause.Link).Ends {
		all = append(all, x.Views[e.Part.Name].Cables[e.Port.Name])
	}
	return all
}

func (x evidence) register(name, register string) (*part.Register, uint16) {
	v := x.view(name)
	i := slices.IndexFunc(v.Type.Registers, func(r *part.Register) bool { return r.Name == register })
	return v.Type.Registers[i], v.Register(v.Type.Registers[i])
}

func (x evidence) script(name string) engine.State { return x.view(name).State(firmware.StateColumn) }

func (x evidence) pulls(name, wire string) bool {
	return slices.ContainsFunc(x.nets(), func(net *engine.Net) bool {
		return slices.Contains(explain.Drivers(net, x.at, net.Wires.Mask(wire), false), name)
	})
}

func (x evidence) acted(do ...string) bool {
	return slices.ContainsFunc(x.Bench.Actions, func(a bench.Action) bool {
		return a.Link == x.cause.Link && slices.Contains(x.cause.Wires, a.Wire) && slices.Contains(do, a.Do) && a.At <= x.cause.At
	})
}

func form(pattern string, holds func(evidence, []string) bool) clause {
	return clause{regexp.MustCompile(pattern), holds}
}

var clauses = []clause{
	form(`^(\w+) has been (high|low) (since|from)`, func(x evidence, g []string) bool {
		return slices.ContainsFunc(x.nets(), func(net *engine.Net) bool {
			mask := net.Wires.Mask(g[1])
			for e, more := (engine.Entry{At: x.cause.At}), true; more && e.At <= x.at; e, more = net.Ones.After(e.At) {
				if (net.At(e.At).Field(mask) == 1) != (g[2] == "high") {
					return false
				}
			}
			return true
		})
	}),
	form(`^(\w+) (lost power|has no power)`, func(x evidence, g []string) bool { return !x.view(g[1]).Powered() }),
	form(`^(\w+) had no power for`, func(x evidence, g []string) bool {
		return x.view(g[1]).Powered() && !x.View(g[1], x.cause.At).Powered()
	}),
	form(`^\w+ (\(pin \d+\) )?(is|was) stuck low`, func(x evidence, _ []string) bool { return x.acted("stick-low") }),
	form(`^\w+ (\(pin \d+\) )?(is|was) stuck high`, func(x evidence, _ []string) bool { return x.acted("stick-high") }),
	form(`^\w+ (\(pin \d+\) )?(is|was) broken`, func(x evidence, _ []string) bool { return x.acted("break", "stick-high") }),
	form(`^(\w+) holds it low`, func(x evidence, g []string) bool { return x.pulls(g[1], x.cause.Wires[0]) }),
	form(`^(\w+) rests with (\w+) (high|low)`, func(x evidence, g []string) bool { return x.pulls(g[1], g[2]) == (g[3] == "low") }),
	form(`^(\w+) asserts ATN`, func(x evidence, g []string) bool { return x.pulls(g[1], "ATN") }),
	form(`^(\w+) is (set|clear) in (\w+)'s (\w+)`, func(x evidence, g []string) bool {
		r, value := x.register(g[3], g[4])
		return slices.ContainsFunc(r.Fields, func(f *part.Field) bool { return f.Name == g[1] && f.In(value) == (g[2] == "set") })
	}),
	form(`^(\w+) in (\w+)'s (\w+) (holds|has|makes|disables)`, func(x evidence, g []string) bool {
		r, value := x.register(g[2], g[3])
		return slices.ContainsFunc(r.Fields, func(f *part.Field) bool { return f.Name == g[1] && f.In(value) })
	}),
	form(`^(\w+) is in mode (\d+)`, func(x evidence, g []string) bool {
		_, value := x.register(g[1], "ecr")
		return fmt.Sprintf("%03b", value>>5) == g[2]
	}),
	form(`^IRQ (\d) is masked in (\w+)'s (\w+)`, func(x evidence, g []string) bool {
		_, value := x.register(g[2], g[3])
		return value>>(g[1][0]-'0')&1 != 0
	}),
	form(`^(\w+)'s script ended at`, func(x evidence, g []string) bool {
		return x.script(g[1]).Name == "done" || x.script(g[1]).Name == "failed"
	}),
	form(`^(\w+) sleeps in delay`, func(x evidence, g []string) bool { return x.script(g[1]).Name == "delay()" }),
	form(`^(\w+) keeps (asking|reading)`, func(x evidence, g []string) bool { return x.script(g[1]).Name != "done" }),
	form(`^(\w+) (waits for|is itself waiting)`, func(x evidence, g []string) bool {
		v := x.view(g[1])
		waits := slices.ContainsFunc(v.Trace.Columns(g[1]), func(c *engine.Column) bool { return c.StateAt(x.at).Wait.For != "" })
		return v.Powered() && (waits || strings.HasSuffix(x.cause.Text, "waits for a byte"))
	}),
	form(`^terminal count has not come, (\d+) byte`, func(x evidence, g []string) bool {
		return strconv.Itoa(processor.ProgressOf(x.view(x.cause.Part)).Left) == g[1]
	}),
	form(`^(\w+)'s (receive )?FIFO is full`, func(x evidence, g []string) bool { return x.view(g[1]).Value(part.FIFOLevel) >= 16 }),
	form(`^(\w+)'s FIFO is empty`, func(x evidence, g []string) bool { return x.view(g[1]).Value(part.FIFOLevel) == 0 }),
	form(`^(\w+) is in compatibility mode`, func(x evidence, g []string) bool {
		return strings.Contains(strings.ToLower(x.view(g[1]).State(peripheral.StateColumn).Name), "compat")
	}),
}

// bystander is a PC and a printer on a damaged cable, which share nothing with the rest of a bench.
const bystanderParts, bystanderLinks = "a_pc: {type: pc}, a_port: {type: ecp-port}, a_printer: {type: printer}, ",
	"a_isa: {ends: [a_pc.bus, a_port.bus]}, a_cable: {ends: [a_port.port, a_printer.port]}, "

// randomBench is a mutant or a sound subject, with up to two faults of wires or power, and a bystander.
func randomBench(t *testing.T, random *rand.Rand, mutants []mutant) *bench.Bench {
	m := mutants[random.IntN(len(mutants))]
	b := benchtest.Parse(t, m.source)
	actions := []bench.Action{{At: engine.Microsecond, Link: "a_cable", Do: "stick-high", Wire: "nStrobe"}, {At: engine.Microsecond, Link: "a_cable", Do: "stick-low", Wire: "Select"}}
	faults := random.IntN(3)
	for range faults {
		at := engine.Time(random.IntN(800)) * engine.Microsecond >> (4 * random.IntN(2))
		at -= at % engine.Nanosecond
		if l := b.Links[random.IntN(len(b.Links))]; l.Wires() != nil {
			do := []string{"break", "stick-low", "stick-high"}[random.IntN(3)]
			actions = append(actions, bench.Action{At: at, Link: l.Name, Do: do, Wire: l.Wires()[random.IntN(16)]})
		} else if p := b.Parts[random.IntN(len(b.Parts))]; random.IntN(2) == 0 {
			actions = append(actions, bench.Action{At: at, Part: p.Name, Do: "power-off"})
		}
	}
	source := strings.NewReplacer("parts: {", "parts: {"+bystanderParts, "links: {", "links: {"+bystanderLinks, "actions: []\n", "").Replace(m.source)
	if faults == 2 {
		b = benchtest.Parse(t, source)
	} else {
		b = benchtest.Parse(t, source, m.part, m.script)
	}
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
			if entry[0].Value == "links" {
				slices.Reverse(pair[1].Content[1].Content)
			}
		}
	}
	source, err := yaml.Marshal(&file)
	if err != nil {
		t.Fatal(err)
	}
	return string(source)
}

// With -full -v this prints the figures of docs/stalls.md.
func TestEachClauseIsTrueWhateverTheOrderOfTheFile(t *testing.T) {
	benches, random, mutants := 60, rand.New(rand.NewPCG(1284, 488)), allMutants(t)
	if *full {
		benches = 600
	}
	var total, checked int
	unchecked := map[string]int{}
	for n := range benches {
		b := randomBench(t, random, mutants)
		o, other := benchtest.Run(t, b.Source()), benchtest.Run(t, reordered(t, b))
		if got, want := fmt.Sprint(other.Sim.Journal.Findings), fmt.Sprint(o.Sim.Journal.Findings); got != want {
			t.Errorf("bench %d, reordered, finds\n%s\nand not\n%s", n, got, want)
		}
		check := func(causes []engine.Cause, at engine.Time, dated bool) {
			for _, c := range causes {
				if strings.HasPrefix(c.Part, "a_") || strings.HasPrefix(c.Link, "a_") || c.At > o.Sim.Now()+engine.Nanosecond || strings.Contains(c.Text, "%!") {
					t.Errorf("bench %d: %+v cannot be a cause, in: %s", n, c, engine.Chain(causes))
				}
				if !dated {
					continue
				}
				total++
				i := slices.IndexFunc(clauses, func(k clause) bool { return k.pattern.MatchString(c.Text) })
				if i < 0 {
					unchecked[regexp.MustCompile(`[\d.]+`).ReplaceAllString(c.Text, "N")]++
					continue
				}
				checked++
				if !clauses[i].holds(evidence{o, c, at}, clauses[i].pattern.FindStringSubmatch(c.Text)) {
					t.Errorf("bench %d: at %v, %q is false, in: %s", n, at, c.Text, engine.Chain(causes))
				}
			}
		}
		for _, f := range o.Sim.Journal.Findings {
			// Other findings are about some earlier moment, which they do not give.
			check(f.Causes, f.At-1, f.Rule == "stall" && !strings.Contains(f.Text, " out after "))
		}
		for _, p := range b.Parts {
			if !strings.HasPrefix(p.Name, "a_") {
				at := min(engine.Time(random.IntN(1500))*engine.Microsecond, o.Sim.Now()-1) // Closing a run stops its scripts.
				check(o.Why(p.Name, at), at, true)
			}
		}
	}
	for _, text := range slices.Sorted(maps.Keys(unchecked)) {
		t.Logf("not checked, %d times: %s", unchecked[text], text)
	}
	t.Logf("%d benches: %d of %d clauses are of a form that is checked", benches, checked, total)
	if 4*checked < 3*total {
		t.Error("too few of the clauses are checked for the test to mean much")
	}
}
