package wd9914_test

import (
	_ "embed"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/parts/part"
	"github.com/strobe/strobe/parts/wd9914"
	"github.com/strobe/strobe/run"
)

//go:embed testdata/codes.star
var codes string

//go:embed testdata/rig.star
var rigFunctions string

// prelude starts each script that runs on bare registers.
var prelude = codes + rigFunctions

// threeChips is the bench of testdata/rig.star. The settings are for c and for d.
func threeChips(c, d string) string {
	return fmt.Sprintf(`version: 1
parts:
  mcu: {type: mcu}
  c: {type: wd9914, base: 0x00, irq: 1, dma: 1, %s}
  d: {type: wd9914, base: 0x10, irq: 2, dma: 2, %s}
  e: {type: wd9914, base: 0x20, irq: 3, dma: 3}
links:
  local: {ends: [mcu.bus, c.bus, d.bus, e.bus]}
  gpib: {ends: [c.port, d.port, e.port]}
`, c, d)
}

// passage is a script that checks one passage of the data sheet, after start_bus(), and the findings that it should draw.
type passage struct {
	name, cites, script string
	rules               []string
}

func runPassages(t *testing.T, passages []passage) {
	for _, p := range passages {
		t.Run(p.name, func(t *testing.T) {
			t.Log("WD9914,", p.cites)
			runScript(t, threeChips("", ""), "start_bus()\n"+p.script, p.rules...)
		})
	}
}

func runScript(t *testing.T, source, script string, rules ...string) *benchtest.Outcome {
	t.Helper()
	o := benchtest.Run(t, source, "mcu", prelude+script)
	if o.Status != run.Done || !slices.Equal(o.Rules(), rules) {
		for _, f := range o.Sim.Journal.Findings {
			if f.Line > 0 {
				lines := strings.Split(prelude+script, "\n")
				t.Log(lines[f.Line-1])
			}
		}
		t.Fatalf("the run ends %s with %+v, want done with %v", o.Status, o.Sim.Journal.Findings, rules)
	}
	return o
}

// marked is when the write that the script marked ended.
func marked(t *testing.T, o *benchtest.Outcome, name string) engine.Time {
	t.Helper()
	for _, line := range o.Sim.Journal.Log {
		if line.Text == name {
			return line.At - 40*engine.Nanosecond
		}
	}
	t.Fatalf("there is no mark %q", name)
	return 0
}

// edge is the first time, from a time on and to 5 ns, at which a chip's pin has a level, written as "DAV=0".
func edge(t *testing.T, o *benchtest.Outcome, chip, want string, from engine.Time) engine.Time {
	t.Helper()
	name, level, _ := strings.Cut(want, "=")
	pin := pinNamed(name)
	v := *o.View(chip, from)
	for ; v.At < from+100*engine.Microsecond; v.At += 5 * engine.Nanosecond {
		if v.Pin(pin) == level[0] {
			return v.At
		}
	}
	t.Fatalf("%s never has %s after %v", chip, want, from)
	return 0
}

func pinNamed(name string) part.Pin {
	if i := slices.IndexFunc(wd9914.Type.Pins, func(p part.Pin) bool { return p.Name == name }); i >= 0 {
		return wd9914.Type.Pins[i]
	}
	return part.Pin{Port: "port", Wire: name}
}
