package bridge

import (
	"bytes"
	"fmt"
	"net"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/internal/capture"
	"github.com/strobe/strobe/run"
)

// driver is one job, as a script and as a client's requests, with the faults to try on it.
type driver struct {
	bench, link, device string
	script, requests    []string
	wires, actions      []string
	moments             []string
}

// portDriver makes a driver of a PC's port. Each step is a call with numbers for its arguments, as a request has it.
func portDriver(moments []string, steps ...string) driver {
	d := driver{
		bench: strings.Replace(printerBench, `"not even Starlark"`, "SCRIPT", 1), link: "cable", device: "printer", requests: steps, moments: moments,
		wires: []string{"nStrobe", "nAutoFd", "nSelectIn", "nAck", "Busy", "PError", "Select", "nFault"}, actions: []string{"power-off", "paper-out"},
	}
	for _, step := range steps {
		words := strings.Fields(step)
		d.script = append(d.script, strings.Replace(words[0], "clock_step", "delay", 1)+"("+strings.Join(words[1:], ", ")+")")
	}
	return d
}

// scriptWarmUp is the time that a bridge lets pass before its first client.
const scriptWarmUp = "delay(10 * MS)\n"

var jobs = map[string]driver{
	"compatibility mode": portDriver([]string{"0", "10020us"}, slices.Repeat([]string{"wait_for 0x379 0x80 0x80", "outb 0x378 65", "outb 0x37a 13", "outb 0x37a 12"}, 8)...),
	"ECP": portDriver([]string{"0", "10009us", "10030us"}, slices.Concat(
		[]string{
			"outb 0x77a 0x34", "outb 0x378 0x10", "outb 0x37a 6", "wait_for 0x379 0x40 0", "outb 0x37a 7", "outb 0x37a 4", "wait_for 0x379 0x40 0x40",
			"outb 0x37a 6", "wait_for 0x379 0x20 0x20", "outb 0x37a 4", "outb 0x77a 0x74",
		},
		slices.Repeat([]string{"outb 0x778 65", "wait_for 0x77a 1 1"}, 16))...),
	"GPIB": {
		bench: strings.Replace(meterBench, "gpib-controller", "gpib-controller, script: SCRIPT", 1), link: "gpib", device: "dmm",
		script: []string{`write(22, "*IDN?\r\n")`, "read(22)"}, requests: []string{"++read_tmo_ms 20", "++addr 22", "*IDN?", "++read eoi"},
		wires: []string{"DAV", "NRFD", "NDAC", "EOI", "ATN"}, actions: []string{"power-off"}, moments: []string{"0", "10020us", "10055us"},
	},
}

func (d driver) faults() (actions []string) {
	for _, at := range d.moments {
		for _, wire := range d.wires {
			for _, do := range []string{"break", "stick-low", "stick-high"} {
				actions = append(actions, fmt.Sprintf("{at: %s, link: %s, do: %s, wire: %s}", at, d.link, do, wire))
			}
		}
		for _, do := range d.actions {
			actions = append(actions, fmt.Sprintf("{at: %s, part: %s, do: %s}", at, d.device, do))
		}
	}
	return actions
}

// simulateAndDecode runs a bench, writing a VCD of one link, and then reads that as `strobe decode` does.
func simulateAndDecode(t *testing.T, source, link string) (simulated, decoded *run.Run) {
	t.Helper()
	b := benchtest.Parse(t, source)
	simulated, err := run.Start(b, run.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer simulated.Close()
	var file bytes.Buffer
	vcd := simulated.RecordVCD(&file, "test", []*bench.Link{b.Link(link)})
	simulated.Finish()
	if err := vcd.Close(simulated.Sim.Now() + 2*run.Quiet); err != nil { // The analyser runs on.
		t.Fatal(err)
	}
	reader, err := capture.Open("run.vcd", bytes.NewReader(file.Bytes()), int64(file.Len()), capture.Options{})
	if err != nil {
		t.Fatal(err)
	}
	_, decoded = run.Replay(reader, run.Options{})
	decoded.Finish()
	return simulated, decoded
}

// bridged has a client on TCP do a driver's job. It leaves at the first wait that times out.
func (d driver) bridged(t *testing.T, source string) *run.Run {
	t.Helper()
	l := listen(t)
	o := Options{Once: true, QTest: l}
	if d.link == "gpib" {
		o.QTest, o.Prologix = nil, l
	}
	br := start(t, source, o)
	go br.Serve(t.Context())
	client := dial(t, l)
	for _, request := range d.requests {
		if strings.HasPrefix(request, "wait_for") {
			request += " 5000000"
		}
		client.send(request)
		if o.QTest == nil {
			continue
		}
		if reply, _ := client.in.ReadString('\n'); strings.Contains(reply, "timeout") {
			break
		}
	}
	_ = client.Conn.(*net.TCPConn).CloseWrite()
	<-br.runEnded
	return br.Run
}

// sharesAWire reports whether a capture's explanation is of a wire that a simulation's passes through.
func sharesAWire(captured, simulated engine.Finding) bool {
	return slices.ContainsFunc(simulated.Causes, func(c engine.Cause) bool {
		return slices.ContainsFunc(c.Wires, func(wire string) bool { return slices.Contains(captured.Wires, wire) })
	})
}

// Wires cannot tell a stuck wire from a driver that holds it, so a capture must end at a wire of the simulation's chain.
// With -v this prints the figures of docs/testing.md.
func TestAFaultHasOneRootInASimulationInItsVCDAndThroughABridge(t *testing.T) {
	var hangs, shown int
	for name, d := range jobs {
		for _, action := range d.faults() {
			source := strings.Replace(d.bench, "SCRIPT", strconv.Quote(scriptWarmUp+strings.Join(d.script, "\n")), 1) + "patience: 3ms\nactions: [" + action + "]\n"
			simulated, decoded := simulateAndDecode(t, source, d.link)
			want, stalled := stallOf(simulated)
			if !stalled {
				continue
			}
			hangs++
			if got, ok := stallOf(d.bridged(t, source)); !ok || root(got) != root(want) {
				t.Errorf("%s, %s\nthrough a bridge: %s\nin a script: %s", name, action, got.Text, want.Text)
			}
			owed := slices.DeleteFunc(slices.Clone(decoded.Sim.Journal.Findings), func(f engine.Finding) bool { return f.Causes == nil })
			if len(owed) == 0 {
				t.Logf("%s, %s: no edge is owed, in %s", name, action, want.Text)
				continue
			}
			shown++
			for _, got := range owed {
				if !sharesAWire(got, want) {
					t.Errorf("%s, %s\nin the VCD: %s\nin a script: %s", name, action, got.Text, want.Text)
				}
			}
		}
	}
	t.Logf("%d faults hang, and the wires show %d of them", hangs, shown)
	if hangs < 60 || 4*shown < 3*hangs {
		t.Error("too few of the faults hang, or show on the wires, for the test to mean much")
	}
}
