package main

import (
	"fmt"
	"strings"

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

// scalable is a bench that can be made in any size.
type scalable struct {
	unit  string
	small int
	bench func(size int) string
}

var scalables = []scalable{
	{"ECP blocks of 64 KiB", 2, ecpBlocks},
	{"GPIB queries", 500, gpibQueries},
	{"parts", 12, printingPCs},
	{"files", 25, printedFiles},
	{"actions", 400, manualWrites},
}

func ecpBlocks(n int) string {
	return strings.ReplaceAll(randomStream(), "BLOCKS = 32", fmt.Sprint("BLOCKS = ", n))
}

func gpibQueries(n int) string {
	return strings.Replace(queries, "range(400)", fmt.Sprintf("range(%d)", n), 1)
}

// printingPCs makes a bench of n parts: PCs that each print 500 bytes at the same time, with their ports and printers.
func printingPCs(n int) string {
	const script = `load('ieee1284.star', 'open_port', 'send_data')\nsend_data(open_port(), 'x' * 500)`
	var parts, links strings.Builder
	for i := range n / 3 {
		fmt.Fprintf(&parts, "  pc%d: {type: pc, script: \"%s\"}\n  lpt%[1]d: {type: ecp-port}\n  printer%[1]d: {type: printer}\n", i, script)
		fmt.Fprintf(&links, "  isa%d: {ends: [pc%[1]d.bus, lpt%[1]d.bus]}\n  cable%[1]d: {ends: [lpt%[1]d.port, printer%[1]d.port]}\n", i)
	}
	return "version: 1\nparts:\n" + parts.String() + "links:\n" + links.String()
}

// pcAndPrinter is a bench that ends with the key of its PC's script.
const pcAndPrinter = `version: 1
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable: {ends: [lpt1.port, printer.port]}
parts:
  lpt1: {type: ecp-port}
  printer: {type: printer}
  pc:
    type: pc
    script: `

// printedFiles makes a bench with n files of 4,000 bytes, which prints the first line of each.
func printedFiles(n int) string {
	var text strings.Builder
	text.WriteString(pcAndPrinter + `|
      load("ieee1284.star", "open_port", "send_data")
      port = open_port()
`)
	fmt.Fprintf(&text, "      for i in range(%d):\n          send_data(port, read_file('f%%d.txt' %% i)[:40])\nfiles:\n", n)
	for i := range n {
		fmt.Fprintf(&text, "  f%d.txt: {text: %s}\n", i, strings.Repeat(fmt.Sprintf("x%03d", i), 1000))
	}
	return text.String()
}

// manualWrites makes a bench with n actions, each of which writes a port's data register.
func manualWrites(n int) string {
	var text strings.Builder
	text.WriteString(pcAndPrinter + "pass\nactions:\n")
	for i := range n {
		fmt.Fprintf(&text, "  - {at: %dus, part: lpt1, do: write, value: data=%d}\n", 10*(i+1), i%256)
	}
	return text.String()
}

// compareSizes runs benches at one size and at ten times that, and one that does nothing.
func compareSizes(string) error {
	fmt.Printf("Ten times the size, from the text to the run's end: the ratio of processor times in %d rounds\n", rounds)
	for _, g := range scalables {
		ratios, err := g.measure()
		if err != nil {
			return fmt.Errorf("%s: %w", g.unit, err)
		}
		printRow(fmt.Sprintf("%d to %d %s", g.small, 10*g.small, g.unit), ratios)
	}
	return measureIdle()
}

// measure returns each round's ratio. The small bench runs ten times a round, so that both sizes are timed as long.
func (g scalable) measure() (ratios series, err error) {
	small, large := g.bench(g.small), g.bench(10*g.small)
	for range rounds {
		var smallSeconds float64
		for range 10 {
			m, err := runStrobe(small)
			if err != nil {
				return nil, err
			}
			smallSeconds += m.seconds / 10
		}
		m, err := runStrobe(large)
		if err != nil {
			return nil, err
		}
		ratios = append(ratios, m.seconds/smallSeconds)
	}
	return ratios, nil
}

func measureIdle() error {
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
