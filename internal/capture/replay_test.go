package capture_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/strobe/strobe/assets"
	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/analysis/narration"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/internal/capture"
	"github.com/strobe/strobe/internal/figure"
	"github.com/strobe/strobe/render/raster"
	"github.com/strobe/strobe/run"
)

// .ci/run leaves out the tests named TestRealCaptures… on a machine that lacks the captures.
func TestRealCapturesGiveTheirBytesInEveryFormat(t *testing.T) {
	lists, _ := filepath.Glob("../../../shared/captures/*.expected")
	if len(lists) == 0 {
		t.Skip("there is no ../shared/captures, the folder of real captures that is kept outside the repository")
	}
	for _, list := range lists {
		want, _ := os.ReadFile(list)
		names, _ := filepath.Glob(strings.TrimSuffix(list, "expected") + "*")
		for _, name := range slices.DeleteFunc(names, func(name string) bool { return name == list }) {
			file, _ := os.ReadFile(name)
			o, got := decode(t, string(file)), ""
			for _, x := range o.Transfers {
				got += fmt.Sprintf("%s %02x%s\n", strings.ToUpper(x.What[:1]), x.Byte, map[bool]string{true: " END"}[x.End])
			}
			if got != string(want) || slices.ContainsFunc(o.Rules(), func(rule string) bool { return rule != "cannot-tell" && rule != "undersampled" }) {
				t.Errorf("%s has %+v, and decodes as\n%s", name, o.Sim.Journal.Findings, got)
			}
		}
	}
}

func TestEveryExampleDecodesToItsOwnTransfers(t *testing.T) {
	for _, name := range assets.Examples() {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			simulated := recordExample(t, name)
			if !slices.ContainsFunc(simulated.Bench.Links, func(l *bench.Link) bool { return l.Family().Capture != nil }) {
				if _, err := tryDecode(simulated.vcd, capture.Options{}); err == nil {
					t.Error("it has no cable and no GPIB, and yet one is found")
				}
				return
			}
			agree(t, "as written", decode(t, simulated.vcd), simulated.Outcome)
			agree(t, "at 24 MHz", decode(t, sampledAt(simulated.vcd, 24)), simulated.Outcome)
		})
	}
}

func TestVerilogPeerDecodesToItsPayload(t *testing.T) {
	if _, err := exec.LookPath("iverilog"); err != nil {
		t.Skip("iverilog is not installed")
	}
	const bytes = 300
	name := filepath.Join(t.TempDir(), "peer.vcd")
	if out, err := exec.CommandContext(t.Context(), "bash", "../../tools/speed/peer/run.sh", "icarus", fmt.Sprint(bytes), name).CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	file, _ := os.ReadFile(name)
	o, x := decode(t, string(file)), uint32(0x12841994)
	for i, got := range o.Transfers {
		if got.Mode != "ecp" || got.Dir != "forward" || got.What != "data" || got.Byte != byte(x>>24) {
			t.Fatalf("byte %d is %+v, want %02X", i, got, x>>24)
		}
		x = 1664525*x + 1013904223
	}
	if alarms := falseAlarms(o, recordExample(t, "hello-printer").Outcome); len(o.Transfers) != bytes || alarms != nil {
		t.Errorf("%d transfers, with %v", len(o.Transfers), alarms)
	}
}

func TestACaptureMayBeginAtAnyEdge(t *testing.T) {
	names := []string{"hello-printer", "first-light", "ecp-reverse", "ecp-channels", "nibble-mode", "byte-mode", "epp-registers", "gpib-query"}
	rapid.Check(t, func(t *rapid.T) {
		simulated := recordExample(t, rapid.SampledFrom(names).Draw(t, "example"))
		link := simulated.Bench.Links[slices.IndexFunc(simulated.Bench.Links, func(l *bench.Link) bool { return l.Wires() != nil })]
		edges := simulated.Nets(link.Name)[0].Ones
		at := edges.Entry(int(rapid.Uint64().Draw(t, "edge")*0x9E3779B1%uint64(edges.Len()))).At + engine.Nanosecond
		o := decode(t, startingAt(simulated.vcd, at))
		got, want := carried(o, -1), carried(simulated.Outcome, at)
		// The byte under way may be lost, or be seen although it had been taken.
		if extra := len(got) - len(want); extra == 1 {
			got = got[1:]
		} else if extra == -1 {
			want = want[1:]
		}
		if d, alarms := difference(got, want), falseAlarms(o, simulated.Outcome); d != "" || alarms != nil {
			t.Fatalf("from %v: %s %v", at, d, alarms)
		}
	})
}

func TestMissingLinesLoseOnlyWhatTheyCarry(t *testing.T) {
	for name, missing := range map[string]string{
		"hello-printer": "Busy nAck nAutoFd|nInit|nSelectIn|PError|Select|nFault",
		"first-light":   "Busy nAck PError Select nFault nInit nSelectIn",
		"ecp-reverse":   "PError Select nFault nInit nSelectIn nInit|PError",
		"ecp-channels":  "nAck",
		"byte-mode":     "Busy nAck nAutoFd PError Select nFault nInit nSelectIn",
		"nibble-mode":   "nAck nInit nSelectIn",
		"epp-registers": "Busy nAck PError nInit|Select|nFault",
		"gpib-query":    "NRFD NDAC NRFD|NDAC IFC|REN|SRQ",
	} {
		simulated := recordExample(t, name)
		for wires := range strings.FieldsSeq(missing) {
			o := decode(t, without(sampledAt(simulated.vcd, 24), wires))
			agree(t, name+" without "+wires, o, simulated.Outcome)
			if finding(o, "missing-line").Severity != engine.Note {
				t.Errorf("%s without %s has %v", name, wires, o.Rules())
			}
		}
	}
	for name, wire := range map[string]string{"nibble-mode": "PError", "ecp-reverse": "Busy", "hello-printer": "D7", "gpib-query": "ATN"} {
		o := decode(t, without(recordExample(t, name).vcd, wire))
		if !o.Passed() || !slices.ContainsFunc(o.Sim.Journal.Findings, func(f engine.Finding) bool {
			return f.Severity == engine.Warning && slices.Equal(f.Wires, []string{wire})
		}) {
			t.Errorf("%s is misread without %s, and has only %+v", name, wire, o.Sim.Journal.Findings)
		}
	}
}

const probedPrinter = `version: 1
parts: {probe: {type: pins}, printer: {type: printer}}
links: {cable: {ends: [probe.port, printer.port]}}
`

func printing(strobe int) string {
	return fmt.Sprintf(`
for wire, level in {"nStrobe": 1, "nAutoFd": 1, "nInit": 1, "nSelectIn": 0, "D": 0}.items():
    drive(wire, level)
delay(2 * MS)
for b in range(1, 21):
    wait_pin("Busy", 0)
    drive("D", b)
    delay(3 * US + 137 * b)
    drive("nStrobe", 0)
    delay(%d)
    drive("nStrobe", 1)
    delay(20 * US)
`, strobe)
}

func TestALimitIsJudgedOnlyAsFinelyAsTheSamples(t *testing.T) {
	short := record(t, benchtest.Parse(t, probedPrinter, "probe", printing(749)))
	if got, want := finding(decode(t, short.vcd), "t-strobe"), finding(short.Outcome, "t-strobe"); got.Text+"; no byte was lost by it" != want.Text || got.At != want.At || got.Part != "host" || got.Count != 20 {
		t.Errorf("the capture has %+v, and its run %+v", got, want)
	}
	if o := decode(t, sampledAt(short.vcd, 24)); !o.Passed() || o.Capture.Timing.Period != engine.Microsecond/24 {
		t.Errorf("1 ns is judged from samples %v apart: %v", o.Capture.Timing.Period, o.Rules())
	}
	if o := decode(t, sampledAt(record(t, benchtest.Parse(t, probedPrinter, "probe", printing(600))).vcd, 24)); finding(o, "t-strobe").Severity != engine.Error {
		t.Errorf("150 ns is not judged at 24 MHz: %v", o.Rules())
	}
	sound := record(t, benchtest.Parse(t, probedPrinter, "probe", printing(1100)))
	o := decode(t, sampledAt(sound.vcd, 1))
	agree(t, "at 1 MHz", o, sound.Outcome)
	if !strings.Contains(finding(o, "cannot-tell").Text, "every 1 µs") {
		t.Errorf("at 1 MHz it has %+v", o.Sim.Journal.Findings)
	}
}

func TestSamplesTooSlowForAHandshakeAreNoFaultOfIts(t *testing.T) {
	for _, name := range []string{"ecp-channels", "gpib-query"} {
		simulated := recordExample(t, name)
		slow, fast := decode(t, sampledAt(simulated.vcd, 1)), decode(t, sampledAt(simulated.vcd, 24))
		if alarms := falseAlarms(slow, simulated.Outcome); alarms != nil || !slices.Contains(slow.Rules(), "undersampled") || len(fast.Rules()) > 0 {
			t.Errorf("%s has %v %v at 1 MHz, and %v at 24 MHz", name, slow.Rules(), alarms, fast.Rules())
		}
	}
}

func TestAStallIsExplainedFromTheWires(t *testing.T) {
	const meter = `version: 1
parts: {ctl: {type: gpib-controller}, dmm: {type: multimeter}}
links: {gpib: {ends: [ctl.port, dmm.port]}}
`
	for _, row := range []struct {
		source, part, script, wire, root string
		status                           run.Status
	}{
		{probedPrinter + "actions: [{at: 2100us, part: printer, do: paper-out}]", "probe", printing(1000), "Busy", "out of paper", run.Stalled},
		{meter + "actions: [{at: 0, link: gpib, do: stick-low, wire: NDAC}]", "ctl", `write(22, "*IDN?")`, "NDAC", "never takes the byte", run.Stalled},
		// For all that the wires show, the talker may yet answer.
		{meter, "ctl", "read(7)", "DAV", "7 talks", run.Done},
	} {
		simulated := record(t, benchtest.Parse(t, row.source, row.part, row.script))
		o := decode(t, simulated.vcd)
		f := finding(o, "stall")
		if simulated.Status != run.Stalled || o.Status != row.status || !slices.Equal(f.Wires, []string{row.wire}) || !strings.Contains(f.Causes[len(f.Causes)-1].Text, row.root) {
			t.Errorf("the run ends %s, and its capture %s with %+v", simulated.Status, o.Status, f)
		}
	}
}

func TestSteppingStopsAtItsTimeAndChangesNothing(t *testing.T) {
	file := recordExample(t, "daisy-chain").vcd
	whole := decode(t, file)
	reader, _ := open(file, capture.Options{})
	o := listen(run.Replay(reader, run.Options{}))
	for to := engine.Time(0); o.Status == run.Running; to += to/8 + engine.Microsecond {
		for o.Step(to) {
		}
		if now := o.Sim.Now(); now != min(to, whole.Sim.Now()) {
			t.Fatalf("a step to %v ends at %v", to, now)
		}
	}
	if read, size := o.Capture.Progress(); o.Result() != whole.Result() || !slices.Equal(o.Transfers, whole.Transfers) || read != size {
		t.Errorf("in steps it ends %+v at byte %d of %d, and at once %+v", o.Result(), read, size, whole.Result())
	}
}

func TestACaptureIsDrawnAndNarratedButIsNoBench(t *testing.T) {
	for name, want := range map[string]string{"hello-printer": "host lowers nStrobe, and peripheral latches", "gpib-query": "The source asserts DAV"} {
		o := decode(t, recordExample(t, name).vcd)
		story, told := narration.Narrator{Bench: o.Bench, Run: o.Run}, ""
		for at, ok := story.Next(0); ok; at, ok = story.Next(at) {
			told += story.At(at).Text
		}
		source := figure.Source{Bench: o.Bench, Run: o.Run, Advance: raster.Advance}
		if shapes := source.BenchAt(source.KeyMoment()).Shapes; !strings.Contains(told, want) || len(shapes) < 50 {
			t.Errorf("%s has %d shapes, and is told as %.200s", name, len(shapes), told)
		}
		if _, err := bench.Parse("version: 1\nparts: {a: {type: " + o.Bench.Parts[0].Type.Name + "}}"); err == nil {
			t.Errorf("a bench can have a %s", o.Bench.Parts[0].Type.Name)
		}
	}
}
