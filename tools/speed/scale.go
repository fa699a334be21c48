package main

import (
	"fmt"
	"strings"

	"github.com/strobe/strobe/assets"
	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/run"
)

// idle is a bench of every chip, at rest from its first milliseconds until an action an hour later.
const idle = `version: 1
until: 2h
parts:
  pc: {type: pc}
  lpt1: {type: ecp-port}
  card: {type: wd9914, base: 0x200}
  dmm: {type: multimeter}
  pic: {type: w91284pic}
  chip: {type: cd1283}
links:
  isa: {ends: [pc.bus, lpt1.bus, card.bus]}
  gpib: {ends: [card.port, dmm.port]}
  cable: {ends: [lpt1.port, pic.port]}
  thru: {ends: [pic.thru, chip.port]}
actions:
  - {at: 61min, part: pc, do: power-off}
`

// compareSizes runs two benches at one size and at ten times that, and one that does nothing.
func compareSizes(string) error {
	stream, _ := assets.Example("ecp-stream")
	blocks := func(n string) string { return strings.ReplaceAll(stream, "BLOCKS = 32", "BLOCKS = "+n) }
	asked := func(n string) string { return strings.Replace(queries, "range(400)", "range("+n+")", 1) }
	fmt.Printf("Ten times the traffic, the median of %d runs. The trace's budget is %d MiB\n", rounds, run.TraceBudget>>20)
	for _, sizes := range [][3]string{{"ECP, 6 to 60 blocks", blocks("6"), blocks("60")}, {"GPIB, 2,000 to 20,000 queries", asked("2000"), asked("20000")}} {
		var seconds [2][]float64
		var last measurement
		for i := range 2 * rounds {
			var err error
			if last, err = runStrobe(sizes[1+i%2]); err != nil {
				return err
			}
			seconds[i%2] = append(seconds[i%2], last.seconds)
		}
		fmt.Printf("  %-30s %.1f times the time; %d MiB of trace, in a heap of %d MiB\n",
			sizes[0], median(seconds[1])/median(seconds[0]), last.trace>>20, last.heap>>20)
	}

	b, err := bench.Parse(idle)
	if err != nil {
		return err
	}
	r, err := run.Start(b, run.Options{})
	if err != nil {
		return err
	}
	defer r.Close()
	eventsBy := func(t engine.Time) uint64 {
		for r.Step(t) {
			continue
		}
		return r.Sim.Events()
	}
	settled := eventsBy(engine.Second)
	fmt.Printf("An idle bench has %d events in the hour after its first second, and is at %v\n", eventsBy(engine.Second+engine.Hour)-settled, r.Sim.Now())
	return nil
}
