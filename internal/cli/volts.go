package cli

import (
	"bufio"
	"cmp"
	"fmt"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/analysis/linkview"
	"github.com/strobe/strobe/internal/analysis/narration"
	"github.com/strobe/strobe/internal/atomicfile"
	"github.com/strobe/strobe/internal/spell"
)

// maxVoltsSpan bounds a table of volts, which takes about 20 MB a millisecond.
const maxVoltsSpan = 20 * engine.Millisecond

// voltsFile is the table of one wire's voltages.
type voltsFile struct {
	scope *bus.Scope
	wire  uint64
	name  string
	file  *atomicfile.File
}

// openVolts checks each LINK.WIRE=FILE, and then creates the files.
func (g *figures) openVolts(files *fileSet, requests []string) error {
	for _, request := range requests {
		v, err := g.parseVolts(request)
		if err != nil {
			return fmt.Errorf("--volts: %w", err)
		}
		g.volts = append(g.volts, v)
	}
	if len(g.volts) > 0 && g.To-g.From > maxVoltsSpan {
		return voltsTooLong(g.From, g.To)
	}
	for _, v := range g.volts {
		var err error
		v.file, err = files.create(v.name)
		if err != nil {
			return fmt.Errorf("--volts: %w", err)
		}
	}
	return nil
}

func voltsTooLong(from, to engine.Time) error {
	return fmt.Errorf("--volts: %v to %v is over the limit of %v; choose a stretch with --from and --to", from, to, maxVoltsSpan)
}

func (g *figures) parseVolts(request string) (*voltsFile, error) {
	signal, name, _ := strings.Cut(request, "=")
	linkName, wireName, dotted := strings.Cut(signal, ".")
	if !dotted || name == "" {
		return nil, fmt.Errorf("%s is not LINK.WIRE=FILE", spell.Quote(request))
	}
	link, err := g.Bench.FindLink(linkName)
	if err != nil {
		return nil, err
	}
	scope := linkview.Source{Bench: g.Bench, Run: g.Run}.Open(link).Scope
	if scope == nil {
		return nil, fmt.Errorf("%s is %s, whose voltages are not modelled", link.Name, link.Family().Name)
	}
	wire, err := spell.Find("wire", wireName, link.Wires())
	if err != nil {
		return nil, err
	}
	for _, other := range g.volts {
		if other.name == name {
			return nil, fmt.Errorf("%s is named for two wires; a file holds one", spell.Quote(name))
		}
	}
	return &voltsFile{scope: scope, wire: 1 << wire, name: name}, nil
}

// writeVolts writes the tables, once the run has passed their stretch.
func (g *figures) writeVolts(cmd *cobra.Command) error {
	if len(g.volts) == 0 {
		return nil
	}
	from, to, err := g.voltsRange(cmd)
	if err != nil {
		return err
	}
	for _, v := range g.volts {
		if err := v.write(from, to); err != nil {
			return err
		}
		if err := v.file.Commit(); err != nil {
			return err
		}
	}
	return nil
}

func (g *figures) voltsRange(cmd *cobra.Command) (from, to engine.Time, err error) {
	const afterLastEdge = engine.Microsecond
	sim := g.Run.Sim
	lastActivity := narration.Narrator{Bench: g.Bench, Run: g.Run}.Activity()
	to = min(cmp.Or(g.To, max(lastActivity, g.From)+afterLastEdge), sim.Now())
	switch {
	case g.From > 0 && g.From >= sim.Now():
		return 0, 0, fmt.Errorf("--from: the run ends at %v", sim.Now())
	case to-g.From > maxVoltsSpan:
		return 0, 0, voltsTooLong(g.From, to)
	case g.From < sim.Trace.Horizon():
		return 0, 0, fmt.Errorf("--volts: the trace holds nothing before %v; choose a shorter stretch with --to", sim.Trace.Horizon())
	case to < g.To:
		printf(cmd.ErrOrStderr(), "strobe: the volts end at %v, as the run does\n", to)
	}
	return g.From, to, nil
}

// write writes a row for each whole nanosecond from one time to another, both included.
func (v *voltsFile) write(from, to engine.Time) error {
	out := bufio.NewWriter(v.file)
	_, _ = out.WriteString("ns,host,peripheral\n") // Flush reports any error.
	next := (from + engine.Nanosecond - 1) / engine.Nanosecond * engine.Nanosecond
	var row []byte
	for sample := range v.scope.Trace(v.wire, from, to) {
		for ; next <= min(sample.At, to); next += engine.Nanosecond {
			row = strconv.AppendInt(row[:0], next.Nanoseconds(), 10)
			for _, microvolts := range sample.Volts {
				row = appendVolts(append(row, ','), microvolts)
			}
			_, _ = out.Write(append(row, '\n'))
		}
	}
	return out.Flush()
}

// appendVolts writes microvolts as volts, to the nearest millivolt.
func appendVolts(row []byte, microvolts int64) []byte {
	millivolts := (max(microvolts, -microvolts) + 500) / 1000
	if microvolts < 0 && millivolts > 0 {
		row = append(row, '-')
	}
	row = strconv.AppendInt(row, millivolts/1000, 10)
	return append(row, '.', '0'+byte(millivolts/100%10), '0'+byte(millivolts/10%10), '0'+byte(millivolts%10))
}
