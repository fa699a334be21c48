//go:build !js

package cli

import (
	"fmt"
	"math"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

// pulseBench has one end hold a wire high, and then low from 100 ns to 700 ns.
func pulseBench(wire, sender, cable string) string {
	scripts := map[string]string{"host": "pass", "peripheral": "pass"}
	level := "1"
	if wire == "D" {
		level = "0xFF"
	}
	scripts[sender] = fmt.Sprintf(`drive(%q, %s); delay(100); drive(%[1]q, 0); delay(600); drive(%[1]q, %[2]s)`, wire, level)
	return fmt.Sprintf(`version: 1
parts:
  host: {type: pins, script: '%s'}
  device: {type: pins, connector: peripheral, script: '%s'}
links:
  cable: {ends: [host.port, device.port], %s}
`, scripts["host"], scripts["peripheral"], cable)
}

const lastNanosecond = 1500

// waveforms holds the volts at the host and at the peripheral, for each nanosecond.
type waveforms [2][]float64

func readColumns(t *testing.T, lines []string) (w waveforms) {
	t.Helper()
	for _, line := range lines {
		fields := strings.Fields(strings.ReplaceAll(line, ",", " "))
		for end := range w {
			volts, err := strconv.ParseFloat(fields[1+end], 64)
			if err != nil {
				t.Fatal(err)
			}
			w[end] = append(w[end], volts)
		}
	}
	if len(lines) != lastNanosecond+1 {
		t.Fatalf("there are %d rows", len(lines))
	}
	return w
}

func readLines(t *testing.T, name string) []string {
	t.Helper()
	return strings.Split(strings.TrimSpace(contentOf(t, name)), "\n")
}

func volts(t *testing.T, source, wire string) (waveforms, outcome) {
	t.Helper()
	name := filepath.Join(t.TempDir(), "volts.csv")
	o := strobe(t, source, "run", "-", "--volts", "cable."+wire+"="+name, "--from", "0", "--to", "1500ns")
	if o.stderr != "" {
		t.Fatal(o.stderr)
	}
	lines := readLines(t, name)
	if lines[0] != "ns,host,peripheral" || !strings.HasPrefix(lines[101], "100,") {
		t.Fatalf("the table starts %q, and row 100 is %q", lines[0], lines[101])
	}
	return readColumns(t, lines[1:]), o
}

// spice simulates a netlist that has the nodes h and p.
func spice(t *testing.T, netlist string) waveforms {
	t.Helper()
	folder := t.TempDir()
	deck := "cable\n" + strings.ReplaceAll(netlist, "; ", "\n") + `
.control
tran 1n 1500n 0 0.2n
linearize v(h) v(p)
set wr_singlescale
wrdata out v(h) v(p)
quit
.endc
.end
`
	command := exec.CommandContext(t.Context(), "ngspice", "-b")
	command.Dir, command.Stdin = folder, strings.NewReader(deck)
	if out, err := command.CombinedOutput(); err != nil {
		t.Fatalf("%v: %s", err, out)
	}
	return readColumns(t, readLines(t, filepath.Join(folder, "out")))
}

// pulse is a source at the node s that is low from 100 ns to 700 ns.
func pulse(high, edge float64) string {
	return fmt.Sprintf("Vs s 0 PWL(0 %[1]g 100n %[1]g %[2]gn 0 700n 0 %[3]gn %[1]g)", high, 100+edge, 700+edge)
}

// Level 1's stages at a node, switched by the voltage at s.
const (
	sink28     = "Bl %[1]s 0 I=v(%[1]s)*(1-v(s))/28"
	totemPole  = sink28 + "; Bh 0 %[1]s I=max(3.4-v(%[1]s),0)*v(s)/130"
	fiveVolts  = "; Vcc cc 0 5; "
	twentyPico = "; Ch h 0 20p; Cp p 0 20p; "
	fiftyPico  = "; Ch h 0 50p; Cp p 0 50p; "
)

// transmissionLine joins the nodes h and p.
func transmissionLine(ohms int, nanoseconds float64) string {
	// REL and ABS stop ngspice from setting a breakpoint for every echo of every corner.
	return fmt.Sprintf("T1 h 0 p 0 Z0=%d TD=%gn REL=10 ABS=10", ohms, nanoseconds)
}

// The netlists are written from the manual's tables, and share nothing with the model.
var spiceCircuits = []struct{ name, wire, sender, cable, netlist string }{
	{"level 2 on 2 m", "nStrobe", "host", "electrical: {}",
		pulse(5, 12.5) + fiveVolts + "Ro s h 50; Ru cc p 1.2k" + twentyPico + transmissionLine(62, 10)},
	{"level 2 on 10 m with no settings", "nStrobe", "host", "length: 10m",
		pulse(5, 12.5) + fiveVolts + "Ro s h 50; Ru cc p 1.2k" + twentyPico + transmissionLine(62, 50)},
	{"transceivers in reverse", "D", "peripheral", "length: 6ft, electrical: {impedance: 68}",
		pulse(5, 12.5) + fiveVolts + "Ro s p 50; Ru cc p 1.2k; Rv cc h 1.2k" + twentyPico + transmissionLine(68, 9.14)},
	{"3.3 V into 5 V", "nAck", "peripheral", "length: 5m, electrical: {peripheral_supply: 3.3V}",
		pulse(3.3, 12.5) + fiveVolts + "Ro s p 50; Ru cc h 1.2k" + twentyPico + transmissionLine(62, 25)},
	{"ringing", "nStrobe", "host", "length: 3.3m, electrical: {impedance: 120, driver: 15, edge: 3ns}",
		pulse(5, 3) + fiveVolts + "Ro s h 15; Ru cc p 1.2k" + twentyPico + transmissionLine(120, 16.5)},
	{"a weak driver and a filter", "nInit", "host", "electrical: {driver: 150, peripheral_capacitance: 1nF}",
		pulse(5, 12.5) + fiveVolts + "Ro s h 150; Ru cc p 1.2k; Ch h 0 20p; Cp p 0 1n; " + transmissionLine(62, 10)},
	{"the slowest wire of a cheap cable", "nSelectIn", "host", "length: 4m, electrical: {cable: cheap, crosstalk: 0}",
		pulse(5, 12.5) + fiveVolts + "Ro s h 50; Ru cc p 1.2k" + twentyPico + transmissionLine(120, 22)},
	{"a totem pole on 2 m", "nStrobe", "host", "electrical: {host: level-1, peripheral: level-1}",
		pulse(1, 50) + fiveVolts + fmt.Sprintf(totemPole, "h") + "; Rv cc h 4.7k; Ru cc p 470" + fiftyPico + transmissionLine(62, 10)},
	{"a totem pole into level 2 on 10 m", "Busy", "peripheral", "length: 10m, electrical: {peripheral: level-1}",
		pulse(1, 50) + fiveVolts + fmt.Sprintf(totemPole, "p") + "; Rv cc p 4.7k; Ru cc h 1.2k; Ch h 0 20p; Cp p 0 50p; " + transmissionLine(62, 50)},
	{"an open collector", "nStrobe", "host", "electrical: {host: open-collector, peripheral: level-1, pull_up: 2.2k}",
		pulse(1, 50) + fiveVolts + fmt.Sprintf(sink28, "h") + "; Rv cc h 4.7k; Ru cc p 2.2k" + fiftyPico + transmissionLine(62, 10)},
}

// crossings returns the times at which a waveform passes a threshold, in nanoseconds.
func crossings(volts []float64, threshold float64) (times []float64) {
	for i := 1; i < len(volts); i++ {
		if (volts[i-1] < threshold) != (volts[i] < threshold) {
			times = append(times, float64(i)-(volts[i]-threshold)/(volts[i]-volts[i-1]))
		}
	}
	return times
}

func TestVoltsAgreeWithNgspice(t *testing.T) {
	needTool(t, "ngspice")
	const mostVolts, mostNanoseconds = 0.15, 2
	for _, c := range spiceCircuits {
		t.Run(c.name, func(t *testing.T) {
			got, _ := volts(t, pulseBench(c.wire, c.sender, c.cable), strings.Replace(c.wire, "D", "D0", 1))
			want := spice(t, c.netlist)
			var worstVolts, worstTime float64
			for end := range want {
				for ns := range want[end] {
					worstVolts = max(worstVolts, math.Abs(got[end][ns]-want[end][ns]))
				}
				for _, threshold := range []float64{0.8, 2.0} {
					ours, theirs := crossings(got[end], threshold), crossings(want[end], threshold)
					if len(ours) != len(theirs) || len(theirs) < 2 {
						t.Fatalf("end %d crosses %g V at %v, and in ngspice at %v", end, threshold, ours, theirs)
					}
					for i := range ours {
						worstTime = max(worstTime, math.Abs(ours[i]-theirs[i]))
					}
				}
			}
			t.Logf("%.3f V and %.2f ns", worstVolts, worstTime)
			if worstVolts > mostVolts || worstTime > mostNanoseconds {
				t.Error("the difference is too great")
			}
		})
	}
}

func TestTheLevel2ExampleHalvesAtTheDriverAndDoublesAtTheLoad(t *testing.T) {
	w, o := volts(t, pulseBench("nSelectIn", "host", "length: 10m, electrical: {}"), "nSelectIn")
	const (
		low        = 5.0 * 50 / (50 + 1200)
		incident   = 5.0 * 62 / (50 + 62)
		reflection = (1200.0 - 62) / (1200 + 62) // The 90% of 8.3.3.
	)
	for _, c := range []struct {
		what    string
		end, ns int
		want    float64
	}{
		{"the driver's half step", 0, 760, low + incident},
		{"the load before the wave", 1, 745, low},
		{"the load after it", 1, 800, low + incident*(1+reflection)},
		{"the driver at last", 0, 1400, 5},
	} {
		if got := w[c.end][c.ns]; math.Abs(got-c.want) > 0.02 {
			t.Errorf("%s is %.3f V, want %.3f V", c.what, got, c.want)
		}
	}
	if !strings.Contains(o.stdout, "with 0 findings") {
		t.Errorf("the example draws findings:\n%s", o.stdout)
	}
}

func TestNearEndCrosstalkIsAsFigure33MeasuresIt(t *testing.T) {
	// A matched driver launches half of 5 V. The quiet wire is low, and matched at its near end too.
	source := strings.Replace(pulseBench("nInit", "host", "length: 10m, electrical: {driver: 62, crosstalk: 10%}"), "drive(", `drive("nSelectIn", 0); drive(`, 1)
	w, _ := volts(t, source, "nSelectIn")
	if noise := w[0][750] - w[0][690]; math.Abs(noise-0.1*2.5) > 0.02 {
		t.Errorf("the noise is %.3f V", noise)
	}
}

func TestBadVoltsRequestsAreRefused(t *testing.T) {
	file := filepath.Join(t.TempDir(), "v.csv")
	for want, args := range map[string][]string{
		"is not LINK.WIRE=FILE":     {"--volts", "cable.nStrobe"},
		`did you mean "nStrobe"`:    {"--volts", "cable.Strobe=" + file},
		`did you mean "cable"`:      {"--volts", "cabel.Busy=" + file},
		"voltages are not modelled": {"--volts", "isa.D0=" + file},
		"named for two wires":       {"--volts", "cable.D0=" + file, "--volts", "cable.D1=" + file},
		"over the limit of 20 ms":   {"--volts", "cable.D0=" + file, "--to", "1s"},
		"the run ends at":           {"--volts", "cable.D0=" + file, "--from", "1s"},
	} {
		if o := strobe(t, "", append([]string{"run", "hello-printer"}, args...)...); o.status != ExitBadInput || !strings.Contains(o.stderr, want) {
			t.Errorf("%v gave status %d and %q, want %q", args, o.status, o.stderr, want)
		}
	}
}
