package diagnose_test

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/run"
)

// fault is one thing done to a sound bench, and how to tell that an explanation has it.
type fault struct {
	name  string
	apply func(*bench.Bench) *bench.Bench
	found func(f engine.Finding, root engine.Cause) bool
}

func apply(t *testing.T, ops ...bench.Op) func(*bench.Bench) *bench.Bench {
	return func(b *bench.Bench) *bench.Bench {
		b, _, err := b.Apply(ops...)
		if err != nil {
			t.Fatal(err)
		}
		return b
	}
}

// timedFaults is each handshake wire broken and stuck either way, and each part switched off.
func timedFaults(t *testing.T, b *bench.Bench, at engine.Time) (all []fault) {
	act := func(a bench.Action) func(*bench.Bench) *bench.Bench {
		a.At = at
		return apply(t, bench.Op{Kind: bench.OpAct, Action: &a})
	}
	for _, l := range b.Links {
		wires := ieee1284.Control | ieee1284.Status
		if l.Family() == gpib.Family {
			wires = gpib.All &^ gpib.DIO
		}
		for _, wire := range l.Wires().Of(wires) {
			for do, word := range map[string]string{"break": "broken", "stick-low": "stuck low", "stick-high": "stuck high"} {
				all = append(all, fault{fmt.Sprint(do, " ", wire, " at ", at), act(bench.Action{Link: l.Name, Do: do, Wire: wire}), func(f engine.Finding, root engine.Cause) bool {
					return f.Link == l.Name && slices.Equal(f.Wires, []string{wire}) && f.Part == "" && strings.HasPrefix(root.Text, wire+" is ") && strings.Contains(root.Text, word)
				}})
			}
		}
	}
	for _, p := range b.Parts {
		all = append(all, fault{fmt.Sprint(p.Name, " off at ", at), act(bench.Action{Part: p.Name, Do: "power-off"}), func(f engine.Finding, root engine.Cause) bool {
			return f.Part == p.Name && root.At == at && regexp.MustCompile("^"+p.Name+" (lost|has no) power").MatchString(root.Text)
		}})
	}
	return all
}

// wiringFaults moves each chip from where its driver expects it: to a line that stays masked, or to another channel.
func wiringFaults(t *testing.T, b *bench.Bench) (all []fault) {
	for _, chip := range b.Parts {
		p := b.Processor(chip)
		if p == nil || p == chip {
			continue
		}
		move := func(key, to string) func(*bench.Bench) *bench.Bench {
			return apply(t, bench.Op{Kind: bench.OpSet, Part: chip.Name, Key: key, Text: to})
		}
		all = append(all, fault{chip.Name + " on another channel", move("dma", "2"), func(f engine.Finding, root engine.Cause) bool {
			return f.Part == p.Name && slices.Equal(f.Wires, []string{"DRQ2"}) && strings.Contains(root.Text, chip.Name+" is on DMA channel 2, but "+p.Name+" has armed")
		}})
		if p.Type.Name == "pc" {
			all = append(all, fault{chip.Name + " on a masked line", move("irq", "3"), func(f engine.Finding, root engine.Cause) bool {
				return f.Part == p.Name && slices.Equal(f.Wires, []string{"IRQ3"}) && root.Register == "IMR1" && strings.Contains(root.Text, "IRQ 3 is masked")
			}})
		}
	}
	return all
}

// examples gives each a moment in the middle of its transfer.
var examples = map[string]engine.Time{
	"hello-printer": 30 * engine.Microsecond, "paper-out": 100 * engine.Microsecond, "w91284pic-epp": 60 * engine.Microsecond,
	"gpib-serial-poll": 60 * engine.Microsecond, "wd9914-plot-dma": 1300 * engine.Microsecond,
}

func TestEverySingleFaultThatStallsARunIsItsRoot(t *testing.T) {
	var tried, stalled int
	for name, midway := range examples {
		// A script that polls for a second makes a million cycles, so the bench is given less patience.
		benchtest.Pass(t, example(t, name))
		b := benchtest.Parse(t, strings.Replace(example(t, name), "version: 1\n", "version: 1\npatience: 2ms\nuntil: 40ms\n", 1))
		for _, x := range slices.Concat(timedFaults(t, b, 0), timedFaults(t, b, midway), wiringFaults(t, b)) {
			r := finish(t, x.apply(b))
			f, explained := findingOf(r, "stall")
			tried++
			if explained || r.Status == run.Stalled {
				stalled++
				checkCauses(t, name+", "+x.name, f)
				if !explained || !x.found(f, f.Causes[len(f.Causes)-1]) {
					t.Errorf("%s, %s: %s [%s %s %v]", name, x.name, f.Text, f.Part, f.Link, f.Wires)
				} else if testing.Verbose() {
					t.Logf("%s, %s: %s", name, x.name, f.Text)
				}
			}
		}
	}
	t.Logf("%d of %d faults stall their run", stalled, tried)
	if stalled < 100 {
		t.Error("too few of the faults stall a run for the test to mean much")
	}
}
