package run_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/parts/part"
	"github.com/strobe/strobe/run"
)

func TestMain(m *testing.M) { benchtest.Main(m) }

const meterBench = `version: 1
parts: {c: {type: gpib-controller}, m: {type: multimeter}}
links: {gpib: {ends: [c.port, m.port]}}
`

func TestRandomMessagesReachEveryListenerWhole(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		parts, ends, n := "c: {type: gpib-controller}", "c.port", rapid.IntRange(1, 14).Draw(t, "devices")
		for i := 1; i <= n; i++ {
			kind := rapid.SampledFrom([]string{"multimeter", "plotter, buffer: 2"}).Draw(t, "type")
			parts += fmt.Sprintf(", d%d: {type: %s, address: %d, speed: %d}", i, kind, i, rapid.IntRange(1000, 1_000_000).Draw(t, "speed"))
			ends += fmt.Sprintf(", d%d.port", i)
		}
		script, want := "", map[int][]byte{}
		for range rapid.IntRange(1, 3).Draw(t, "messages") {
			// The top bit keeps a device from taking the bytes for a query, whose reply would join its record.
			message := rapid.SliceOfN(rapid.OneOf(rapid.ByteMin(0x80), rapid.ByteMax('?')), 1, 24).Draw(t, "message")
			script += "command([0x3F, 0x40"
			for _, i := range rapid.SliceOfNDistinct(rapid.IntRange(1, n), 1, n, rapid.ID).Draw(t, "listeners") {
				script += fmt.Sprint(", ", 0x20+i)
				want[i] = append(want[i], message...)
			}
			script += fmt.Sprintf("])\nsend(%s, %s)\n", strings.ReplaceAll(fmt.Sprintf("%d", message), " ", ","), rapid.SampledFrom([]string{"True", "False"}).Draw(t, "end"))
		}
		// The devices complain of the nonsense, but no rule of the bus is broken.
		o := benchtest.Run(t, "version: 1\nparts: {"+parts+"}\nlinks: {gpib: {ends: ["+ends+"]}}", "c", script)
		brokenRule := func(f engine.Finding) bool { return f.Link != "" && !benchtest.IsLeftover(f.Rule) }
		if !o.Passed() || slices.ContainsFunc(o.Sim.Journal.Findings, brokenRule) {
			t.Fatalf("the run ended %s with %+v", o.Status, o.Sim.Journal.Findings)
		}
		for i := 1; i <= n; i++ {
			var got []byte
			flow := o.Sim.Trace.Column(fmt.Sprint("d", i), part.FlowColumn)
			for j := range flow.Len() {
				if fate, slot := part.FlowOf(flow.Entry(j).Value); fate == part.Out {
					got = append(got, byte(slot))
				}
			}
			if !slices.Equal(got, want[i]) {
				t.Fatalf("device %d got %x, want %x", i, got, want[i])
			}
		}
	})
}

func TestGPIBDecoderStacksItsRows(t *testing.T) {
	o := benchtest.Pass(t, meterBench, "c", `write((22, 3), "*SRE 16;*OPC?\n")
command([0x05, 0x6A])
ppoll()
spoll(22)
read(22)
ifc()`)
	d := o.Link("gpib").(*gpib.Bus).Decoder
	for column, want := range map[*engine.Column]string{
		d.Messages: `"*SRE 16;*OPC?\n"|"1\n"`,
		d.Polls:    "parallel poll: 04|serial poll of 22: 50, RQS",
		d.Roles:    "0 talks|0 talks, 22 listens|0 talks, 22.3 listens|0 talks|0 talks, 0 listens|22 talks, 0 listens|0 listens|0 listens|22 talks, 0 listens",
	} {
		var got []string
		for i := range column.Len() {
			if v := column.Entry(i).Value; v != 0 {
				got = append(got, d.Text(column, v))
			}
		}
		if strings.Join(got, "|") != want {
			t.Errorf("%s = %q, want %q", column.Name, got, want)
		}
	}
	octet, _, _, _ := d.Around(d.Octets.Entry(2 * 19).At)
	if long, short := octet.Labels(); long != "answer on DIO3 if ist is 1" || short != "PPE" {
		t.Errorf("the byte after PPC is %q, %q", long, short)
	}
	if last := o.Transfers[len(o.Transfers)-1]; last.Mode != "gpib" || last.What != "data" || last.Byte != '\n' || !last.End || last.Dir != "" {
		t.Errorf("the last transfer is %+v", last)
	}
	if bytes, commands := d.Totals(o.Sim.Now()); bytes != 32 || commands != 15 {
		t.Errorf("%d bytes, %d of them commands", bytes, commands)
	}
}

func TestGPIBWireFaults(t *testing.T) {
	const fault = "actions: [{at: 0, link: gpib, do: %s, wire: %s}, {at: %s, link: gpib, do: mend, wire: %[2]s}]"
	o := benchtest.Run(t, meterBench+"actions: [{at: 0, link: gpib, do: stick-low, wire: ndac}]", "c", `write(22, "*RST")`)
	if f := o.Sim.Journal.Findings; o.Status != run.Stalled || f[0].Link != "gpib" || !slices.Equal(f[0].Wires, []string{"NDAC"}) {
		t.Errorf("with NDAC stuck the run is %s: %+v", o.Status, f)
	}
	benchtest.PassWithLeftovers(t, meterBench+fmt.Sprintf(fault, "stick-low", "NRFD", "5ms"), "c", "write(22, '*RST')\nexpect(now() > 5 * MS, True)")
	benchtest.PassWithLeftovers(t, meterBench+fmt.Sprintf(fault, "break", "SRQ", "5ms"), "c", "write(22, '*SRE 16;*OPC?')\nwait_srq()\nexpect(now(), 5 * MS)")
}

func TestGPIBPartsWorkAsDropped(t *testing.T) {
	b := benchtest.Assemble(t, []string{"gpib-controller", "multimeter", "multimeter", "plotter", "pins"},
		"ctl.port", "dmm.port", "dmm2.port", "ctl.port", "dmm.port", "plotter.port", "pins.port", "ctl.port")
	if len(b.Links) != 1 || b.Links[0].Name != "gpib" || b.Part("dmm2").Settings.Int("address") != 23 {
		t.Fatalf("the bench is\n%s", b.Source())
	}
	log := benchtest.Pass(t, b.Source()).Log()
	for _, want := range []string{"23 MEAS:VOLT:DC? -> +1.23450000E+00", "5 *IDN? -> Strobe,Plotter", "\nMEAS:VOLT:DC?\n"} {
		if !strings.Contains(log, want) {
			t.Errorf("the log lacks %q:\n%s", want, log)
		}
	}
}

func TestAControllersStarterFindsScriptedDevices(t *testing.T) {
	b := benchtest.Assemble(t, []string{"gpib-controller", "pins"}, "ctl.port", "pins.port")
	if log := benchtest.Pass(t, b.Source()).Log(); log != "Hello from the controller\n" {
		t.Errorf("with pins the log is\n%s", log)
	}
	b = benchtest.Assemble(t, []string{"gpib-controller", "multimeter", "mcu", "wd9914"}, "ctl.port", "dmm.port", "mcu.bus", "chip.bus", "chip.port", "ctl.port")
	if log := benchtest.Pass(t, b.Source()).Log(); strings.Count(log, "*IDN? -> ") != 2 || strings.Contains(log, "no answer") {
		t.Errorf("with a WD9914 the log is\n%s", log)
	}
}

func TestGPIBRefusals(t *testing.T) {
	crowd, ends := "version: 1\nparts:\n", ""
	for i := range 16 {
		crowd, ends = crowd+fmt.Sprintf("  d%d: {type: plotter}\n", i), ends+fmt.Sprintf("d%d.port, ", i)
	}
	for source, want := range map[string]string{
		crowd + "links: {g: {ends: [" + ends + "]}}":                             "at most 15",
		meterBench + "actions: [{at: 0, link: gpib, do: break, wire: Busy}]":     "Busy",
		meterBench + "actions: [{at: 0, part: c, do: send}]":                     "needs a value",
		meterBench + "actions: [{at: 0, part: c, do: send, value: 31 X}]":        "from 0 to 30",
		meterBench + "actions: [{at: 0, part: m, do: local, value: 1}]":          "takes no value",
		meterBench + "actions: [{at: 0, part: m, do: set-volts, value: plenty}]": "not a voltage",
		"version: 1\nparts: {m: {type: multimeter, secondary: 31}}":              "0 to 30, or none",
	} {
		if _, err := bench.Parse(source); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s\ngot %v, want %q", source, err, want)
		}
	}
}

func TestAnActionsValueSurvivesAnEditAndItsUndo(t *testing.T) {
	action := bench.Action{At: engine.Millisecond, Part: "c", Do: "send", Value: "*IDN?"}
	b, undo, err := benchtest.Parse(t, meterBench).Apply(bench.Op{Kind: bench.OpAct, Action: &action})
	if err != nil || !slices.Equal(benchtest.Parse(t, b.Source()).Actions, []bench.Action{action}) {
		t.Fatalf("the edit gives %+v (%v)", b, err)
	}
	if b, _, err = b.Apply(undo...); err != nil || len(b.Actions) > 0 {
		t.Errorf("its undo gives %+v (%v)", b, err)
	}
}
