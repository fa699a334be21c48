package run_test

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/strobe/strobe/assets"
	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/run"
)

// withCable returns an example whose cable has other settings.
func withCable(t *testing.T, example string, settings ...string) string {
	t.Helper()
	source, _ := assets.Example(example)
	b := benchtest.Parse(t, source)
	for pair := range slices.Chunk(settings, 2) {
		var err error
		b, _, err = b.Apply(bench.Op{Kind: bench.OpSet, Link: "cable", Key: pair[0], Text: pair[1]})
		if err != nil {
			t.Fatal(err)
		}
	}
	return b.Source()
}

func TestVoltagesAreJudgedBy83AndChangeNoHash(t *testing.T) {
	const level1 = "{host: level-1, peripheral: level-1}"
	for _, c := range []struct{ example, length, electrical, want string }{
		{"hello-printer", "0m", "{}", ""},
		{"hello-printer", "10m", "{supply: 3.3V}", ""},
		{"hello-printer", "10m", "{crosstalk: 2%, skew: 2.5ns}", ""},
		{"ecp-reverse", "2m", "{}", ""},
		{"ecp-reverse", "10m", "{impedance: 56}", ""},
		{"ecp-reverse", "10m", "{impedance: 68}", ""},
		{"hello-printer", "2m", level1, ""}, // 8.3.2 promises 2 m.
		{"hello-printer", "2m", "{host: open-collector}", ""},
		{"hello-printer", "11.6m", "{}", ""},
		{"hello-printer", "11.7m", "{}", "cable-delay"},
		{"hello-printer", "10m", level1, "double-crossing overshoot"},
		{"hello-printer", "2m", "{impedance: 80}", "overshoot"},
		{"hello-printer", "2m", "{host: open-collector, pull_up: 10k}", "rise-time"},
		{"hello-printer", "2m", "{driver: 300}", "level"},
		{"hello-printer", "2m", "{supply: 1.8V}", "level"},
		{"hello-printer", "5m", "{crosstalk: 30, supply: 3.3}", "crosstalk overshoot"},
		{"ecp-reverse", "10m", "{host: open-collector, pull_up: 4.7k}", "overshoot rise-time short-pulse"},
	} {
		plain := benchtest.Run(t, withCable(t, c.example, "length", c.length))
		o := benchtest.Run(t, withCable(t, c.example, "length", c.length, "electrical", c.electrical))
		got := strings.Join(slices.Compact(slices.Sorted(slices.Values(o.Rules()))), " ")
		if got != c.want || o.Result() != plain.Result() {
			t.Errorf("%v: the rules are %q, and the result %v for %v", c, got, o.Result(), plain.Result())
		}
		for _, f := range o.Sim.Journal.Findings {
			if f.Severity != engine.Warning || !strings.Contains(f.Text, "a real ") {
				t.Errorf("%v: %+v is not a warning that says what a real device might do", c, f)
			}
		}
	}
}

func TestAnOpenCollectorsRiseTimeIsThatOfItsRC(t *testing.T) {
	// 10 kΩ beside 4.7 kΩ charges 2 m of 80.6 pF/m and 70 pF of pins: 740 ns × ln(4.2 V / 3 V) = 249 ns.
	source := withCable(t, "hello-printer", "electrical", "{host: open-collector, pull_up: 10k}")
	source = strings.Replace(source, "outb(DATA, byte)", "pass", 1)
	f := benchtest.Run(t, source).Sim.Journal.Findings[0]
	var ns int
	_, err := fmt.Sscanf(f.Text, "as nStrobe rises it spends %d ns", &ns)
	if err != nil || ns < 235 || ns > 265 || f.Part != "lpt1" || f.Count != 16 {
		t.Errorf("the finding is %+v", f)
	}
}

func TestVoltageFindingsDoNotDependOnTheTracesBudget(t *testing.T) {
	source := withCable(t, "ecp-reverse", "electrical", "{impedance: 120, driver: 15}")
	whole, cut := start(t, source, run.Options{}), start(t, source, run.Options{TraceBudget: 24 << 10})
	whole.Finish()
	cut.Finish()
	if cut.Sim.Trace.Horizon() == 0 || len(whole.Sim.Journal.Findings) == 0 {
		t.Fatal("nothing was dropped, or nothing was found")
	}
	if !reflect.DeepEqual(whole.Sim.Journal.Findings, cut.Sim.Journal.Findings) {
		t.Errorf("%+v\nbecame\n%+v", whole.Sim.Journal.Findings, cut.Sim.Journal.Findings)
	}
}

func TestLogicHighCrossesOnlyWhereBothConnectorsHaveIt(t *testing.T) {
	for pair, want := range map[string][2]bool{ // Host Logic High at the peripheral, and the other way.
		"": {true, true}, "C-C": {true, true}, "[1284-C, 1284-B]": {false, true},
		"A-B": {false, false}, "a-c": {false, false}, "A-A": {false, false},
	} {
		source := withCable(t, "hello-printer", "connectors", pair)
		o := benchtest.Pass(t, source+"actions: [{at: 1us, link: cable, do: mend, wire: HostLogicHigh}]\n")
		cable := o.Link("cable")
		got := [2]bool{
			cable.Connector(1).Net.Levels().High(ieee1284.HostLogicHigh),
			cable.Connector(0).Net.Levels().High(ieee1284.PeripheralLogicHigh),
		}
		if got != want || string(o.Printed("printer")) != "Hello, printer!\n" {
			t.Errorf("%q carries %v, and %q was printed", pair, got, o.Printed("printer"))
		}
	}
}

func TestEveryModeWorksWithNoLogicHigh(t *testing.T) {
	for _, example := range []string{"nibble-mode", "byte-mode", "ecp-reverse", "epp-registers", "cd1283-modes", "w91284pic-printer"} {
		benchtest.Pass(t, withCable(t, example, "connectors", "A-B", "electrical", "{}"))
	}
}
