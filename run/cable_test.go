package run_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/benchtest"
)

const (
	twoHosts = "version: 1\nparts: {a: {type: pins, pullups: true}, b: {type: pins, pullups: true}}\n"
	crossed  = twoHosts + "links: {cable: {ends: [a.port, b.port], crossover: true, mode: ecp, length: 3m}}\n"
	straight = "version: 1\nparts: {a: {type: pins}, b: {type: pins, connector: peripheral, pullups: true}}\nlinks: {cable: {ends: [a.port, b.port]}}\n"
	lows     = `print(*[w for w in "nStrobe nAutoFd nInit nSelectIn nAck Busy PError Select nFault D0 D7".split() if not sense(w)])`
)

// The table of port-to-port test cable connections in the ECP compliance test.
func TestCrossoverWiring(t *testing.T) {
	for _, row := range []struct{ from, wire, arrives string }{
		{"a", "nStrobe", "nAck"}, {"a", "nAutoFd", "Busy"}, {"a", "nInit", "PError"}, {"a", "nSelectIn", "nFault"}, {"a", "D7", "D7"},
		{"b", "nStrobe", "nAck"}, {"b", "nAutoFd", "Busy"}, {"b", "nInit", "PError"}, {"b", "nSelectIn", "Select nFault"}, {"b", "D0", "D0"},
	} {
		to := map[string]string{"a": "b", "b": "a"}[row.from]
		o := benchtest.Run(t, crossed, row.from, fmt.Sprintf("drive(%q, 0)", row.wire), to, "delay(100)\n"+lows)
		if got := strings.TrimSpace(o.Log()); got != row.arrives {
			t.Errorf("%s's %s arrives on %q, want %q", row.from, row.wire, got, row.arrives)
		}
	}
}

func TestCableFaults(t *testing.T) {
	const watch = "delay(500)\nfor _ in range(3):\n  print(sense('%s'))\n  delay(1000)"
	for _, row := range []struct{ bench, do, drive, wire, want string }{
		{straight, "break", "0", "D0", "0 1 0"}, {straight, "stick-high", "0", "D0", "0 1 0"}, {straight, "stick-low", "1", "D0", "1 0 1"},
		{crossed, "break", "0", "Busy", "0 1 0"}, {crossed, "stick-low", "1", "Busy", "1 0 1"},
	} {
		wire := map[string]string{"D0": "D0", "Busy": "nAutoFd"}[row.wire]
		actions := fmt.Sprintf("actions: [{at: 1us, link: cable, do: %s, wire: %s}, {at: 2us, link: cable, do: mend, wire: %[2]s}]", row.do, wire)
		o := benchtest.Run(t, row.bench+actions, "a", fmt.Sprintf("drive(%q, %s)", wire, row.drive), "b", fmt.Sprintf(watch, row.wire))
		if got := strings.Join(strings.Fields(o.Log()), " "); got != row.want {
			t.Errorf("%s %s: the far end reads %s, want %s", row.do, wire, got, row.want)
		}
	}
}

func TestRefusals(t *testing.T) {
	for source, want := range map[string]string{
		twoHosts + "links: {c: {ends: [a.port, b.port]}}":                            "crossover: true",
		strings.Replace(straight, "]}", "], crossover: true}", 1):                    "joins two host ends",
		strings.Replace(straight, "]}", "], mode: nible}", 1):                        `did you mean "nibble"`,
		strings.Replace(straight, "peripheral", "gpib", 1):                           "takes a GPIB",
		straight + "expect: t-setup":                                                 "must be a list",
		straight + "expect: [script]":                                                "cannot be expected",
		straight + "expect: [{rule: t-setup, link: cabel}]":                          `did you mean "cable"`,
		"version: 1\nparts: {p: {type: pc}}\nlinks: {l: {ends: [p.bus], mode: ecp}}": "only a cable",
	} {
		if _, err := bench.Parse(source); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\ngot %v, want %q", source, err, want)
		}
	}
}

func TestExpectedFindingsDoNotFailARun(t *testing.T) {
	for _, row := range []struct {
		expect, rules string
		passes        bool
	}{
		{"[]", "contention", false},
		{"[contention]", "contention", true},
		{"[{rule: contention, link: cable}]", "contention", true},
		{"[{rule: contention, part: a}]", "contention expect", false},
		{"[contention, contenton]", "contention expect", true},
	} {
		o := benchtest.Run(t, straight+"expect: "+row.expect, "a", "drive('D0', 0)", "b", "drive('D0', 1)")
		f := o.Sim.Journal.Findings[0]
		if strings.Join(o.Rules(), " ") != row.rules || o.Passed() != row.passes || f.Count != 1 || f.Expected != row.passes || (f.Severity == engine.Note) != row.passes {
			t.Errorf("expect: %s passes: %t, with %+v", row.expect, o.Passed(), o.Sim.Journal.Findings)
		}
	}
}

func TestUndoRestoresCableSettingsAndExpectations(t *testing.T) {
	b := benchtest.Parse(t, crossed+"expect: [t-ack, {rule: t-p, link: Cable}, {rule: t-l, part: b}]")
	for _, op := range []bench.Op{
		{Kind: bench.OpRemove, Part: "b"}, {Kind: bench.OpUnlink, Link: "cable"},
		{Kind: bench.OpSet, Link: "cable", Key: "mode", Text: "epp"}, {Kind: bench.OpSet, Key: "expect"},
	} {
		next, inverse, err := b.Apply(op)
		if err != nil || next.RunsLike(b) {
			t.Fatalf("%+v changes nothing: %v", op, err)
		}
		if back, _, err := next.Apply(inverse...); err != nil || !back.RunsLike(b) {
			t.Errorf("%+v is not undone by %+v: %v", op, inverse, err)
		}
	}
}

func TestDroppedPinsTakeTheRoleThatFitsAndTalk(t *testing.T) {
	b := benchtest.Parse(t, twoHosts)
	from, _ := b.FindEnd("b.port")
	to, _ := b.FindEnd("a.port")
	ops, err := b.Connect(from, to)
	if err == nil {
		ops, err = b.WithStarters(ops)
	}
	if err == nil {
		b, _, err = b.Apply(ops...)
	}
	if err != nil {
		t.Fatal(err)
	}
	if log := benchtest.Pass(t, b.Source()).Sim.Journal.Log; !slices.ContainsFunc(log, func(l engine.LogLine) bool {
		return l.Part == "b" && l.Text == "Hello from the pins"
	}) {
		t.Errorf("the log is %v", log)
	}
}

func TestPinsFunctions(t *testing.T) {
	benchtest.Pass(t, straight, "a", `
drive("D", 0x5A)
expect([sense("D"), sense("D1"), sense("D0")], [0x5A, 1, 0])
expect([wait_pin("Busy", 0, 100), now()], [False, 100])
expect([wait_pin("Busy", 0), now()], [True, 1010])  # Two metres of cable take 10 ns.
drive("D", None)
expect(sense("D"), 0xFF)`, "b", "expect(wait_pin('D', 0x5A, 1), True)\ndelay(1000 - now())\ndrive('Busy', False)")
	for script, want := range map[string]string{"drive('Busy', 2)": "0 or 1", "sense('Bussy')": `did you mean "Busy"`, "wait_pin('nAck', 0)": "nAck to be 0"} {
		if o := benchtest.Run(t, straight, "a", script); o.Passed() || !strings.Contains(o.Sim.Journal.Findings[0].Text, want) {
			t.Errorf("%s: got %+v, want %q", script, o.Sim.Journal.Findings, want)
		}
	}
}
