package traffic

import (
	"fmt"
	"math"
	"testing"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/analysis/linkview"
	"github.com/strobe/strobe/internal/benchtest"
)

func runExample(t *testing.T, example string) (linkview.Source, *benchtest.Outcome) {
	t.Helper()
	o := benchtest.Run(t, benchtest.Example(t, example))
	return linkview.Source{Bench: o.Bench, Run: o.Run}, o
}

func TestTheTableAndTheFiguresAgreeWithTheRunsTransfers(t *testing.T) {
	s, o := runExample(t, "ecp-rle-dma")
	table, wire := TableOf(s, "cable"), 0
	for i, x := range table.Page(0, table.Len+5) {
		if want := o.Transfers[i]; x.At != want.At || x.Hex != fmt.Sprintf("%02X", want.Byte) || x.What != want.What || table.At(x.At) != i {
			t.Fatalf("row %d is %+v, want %+v", i, x, want)
		}
		if x.What == "data" || x.What == "count" {
			wire++
		}
	}
	st := StatsOf(s, "cable", 0, s.Run.Sim.Now())
	if table.Len != len(o.Transfers) || st.Payload != 128*128 || math.Abs(st.Ratio-128*128/float64(wire)) > 1e-9 {
		t.Errorf("%d rows for %d transfers; %+v", table.Len, len(o.Transfers), st)
	}
	for _, shares := range [][]Share{st.Phases, st.Waits} {
		var sum engine.Time
		for _, share := range shares {
			sum += share.Time
		}
		if sum != s.Run.Sim.Now() {
			t.Errorf("%+v add up to %v of %v", shares, sum, s.Run.Sim.Now())
		}
	}

	// The ramp's first greys, which follow a run of paper that only expansion shows.
	pattern, _ := parsePattern("F2 F2 F2 16 18 1A")
	first, found := table.find(pattern, -1, false)
	last, _ := table.find(pattern, table.Len, true)
	if _, stray := table.find([]byte("Strobe"), -1, false); !found || stray || last <= first || o.Transfers[first+1].Byte != 0x16 {
		t.Errorf("the ramp is found at %d and %d", first, last)
	}
}
