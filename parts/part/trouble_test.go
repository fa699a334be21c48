package part_test

import (
	"strings"
	"testing"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/part"
)

func TestTroublesAreListedApartCountedAndBounded(t *testing.T) {
	sim := engine.New(1 << 20)
	env := &part.Env{Scope: sim.Scope("dmm")}
	env.Trouble(part.Trouble{Code: -113, Text: "Undefined header", Command: "ID?\n"})
	env.Trouble(part.Trouble{Code: -113, Text: "Undefined header", Command: "ID?\n"})
	for n := range 100 {
		env.Trouble(part.Trouble{Code: n + 1, Text: "Other", Command: strings.Repeat("x", 1000)})
	}
	all := sim.Journal.Findings
	if f := all[0]; f.Sentence() != `dmm: error -113, Undefined header, caused by "ID?\n"` || f.Count != 2 || f.Severity != engine.Warning {
		t.Errorf("the first is %+v", f)
	}
	if last := all[len(all)-1]; len(all) != 21 || last.Count != 81 || len(last.Text) > 150 {
		t.Errorf("the last of %d is %+v", len(all), last)
	}
}
