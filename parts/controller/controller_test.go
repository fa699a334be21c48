package controller_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/parts/internal/fixture"
	"github.com/strobe/strobe/run"
)

const source = `version: 1
parts: {c: {type: gpib-controller, address: 1}, m: {type: multimeter, id: M}, p: {type: plotter, id: P}}
links: {gpib: {ends: [c.port, m.port, p.port]}}
`

// traffic writes the bytes of a run, with / before a command and ! after END.
func traffic(o *benchtest.Outcome) string {
	var words []string
	for _, x := range o.Transfers {
		word := fmt.Sprintf("%02X", x.Byte)
		if x.What == "command" {
			word = "/" + word
		}
		if x.End {
			word += "!"
		}
		words = append(words, word)
	}
	return strings.Join(words, " ")
}

func TestEachFunctionsBytes(t *testing.T) {
	for script, want := range map[string]string{
		`command("?_")`:                     "/3F /5F",
		`write(22, "AB")`:                   "/3F /41 /36 41 42!",
		`write((22, 4), [0, 255], False)`:   "/3F /41 /36 /64 00 FF",
		`write(5, "OI"); read(5)`:           "/3F /41 /25 4F 49! /3F /21 /45 50 0D 0A!",
		`expect(spoll(22), 0)`:              "/3F /21 /18 /56 00 /19 /5F",
		`expect(spoll(7, MS), None)`:        "/3F /21 /18 /47 /19 /5F",
		`expect(read(7, 0), None)`:          "/3F /21 /47",
		`ren(0); ren(1); ren(0); ren(1)`:    "",
		`expect(ppoll(), 0); command([20])`: "/14",
	} {
		if got := traffic(benchtest.PassWithLeftovers(t, source, "c", script)); got != want {
			t.Errorf("%s sends %s, want %s", script, got, want)
		}
	}
}

// Wherever in a byte the timeout falls, no rule is broken and the bus is left usable.
func TestATimeoutAtAnyMomentIsClean(t *testing.T) {
	benchtest.PassWithLeftovers(t, source, "c", `
for ns in range(0, 8000, 50):
    write(22, "READ?;*WAI")
    delay(MS)
    expect(read(22, ns), None)
    expect(read(22)[-5:], "E+00\n")`)
}

func TestIFCUnaddressesEveryDevice(t *testing.T) {
	o := benchtest.Run(t, source, "c", "write(22, 'A')\nsend('B')\nprint('heard')\nifc()\nsend('C')")
	if f := o.Sim.Journal.Findings; !slices.Equal(o.Rules(), []string{"no-listener"}) || f[len(f)-1].At < o.Sim.Journal.Log[0].At {
		t.Errorf("findings = %+v", f)
	}
}

func TestAnEndlessReadStallsAndSaysWhy(t *testing.T) {
	o := benchtest.Run(t, source, "c", "write(22, '*IDN?', end=False)\nread(22)")
	if f := o.Sim.Journal.Findings; o.Status != run.Stalled || f[len(f)-1].Wires[0] != "DAV" || !strings.Contains(f[len(f)-1].Text, "m waits for the end of a command") {
		t.Errorf("the run is %s: %+v", o.Status, f)
	}
}

func TestConsoleWaitsForTheScript(t *testing.T) {
	o := benchtest.PassWithLeftovers(t, source+`actions:
  - {at: 5us, part: c, do: send, value: "*IDN?"}
  - {at: 1s, part: c, do: send, value: "5 IN;OI;"}
  - {at: 2s, part: c, do: send, value: "22 BOGUS?"}`, "c", "write(22, '*TST?')\nexpect(read(22), '0\\n')")
	if want := "22 < *IDN?\n22 > M\n5 < IN;OI;\n5 > P\n22 < BOGUS?\n22 > (timed out)\n"; o.Log() != want {
		t.Errorf("the log is\n%s", o.Log())
	}
}

func TestPassingControlAndGettingItBack(t *testing.T) {
	o := benchtest.PassWithLeftovers(t, `version: 1
parts: {c: {type: gpib-controller}, m: {type: multimeter}, other: {type: pins, connector: gpib}}
links: {gpib: {ends: [c.port, m.port, other.port]}}`, "c", fixture.GPIBCodes+"command([TALK + 9, TCT])\ndelay(20 * US)\nwrite(22, 'A')", "other", fixture.GPIBCodes+`
wait_pin("ATN", 0)
wait_pin("ATN", 1)
drive("ATN", 0)
delay(MS)
for byte in [UNL, TALK + 0, TCT]:
    drive("DIO", byte ^ 0xFF)
    delay(2 * US)
    wait_pin("NRFD", 1)
    drive("DAV", 0)
    wait_pin("NDAC", 1)
    drive("DAV", 1)
drive("DIO", None)
delay(US)
drive("ATN", 1)`)
	if got := traffic(o); got != "/49 /09 /3F /40 /09 /3F /40 /36 41!" {
		t.Errorf("the bus carried %s", got)
	}
}

func TestAPowerCycleStartsEverythingAfresh(t *testing.T) {
	o := benchtest.Pass(t, source+`actions:
  - {at: 1ms, part: m, do: power-off}
  - {at: 1ms, part: c, do: power-off}
  - {at: 2ms, part: m, do: power-on}
  - {at: 3ms, part: c, do: power-on}`, "c", "write(22, '*ESR?')\nprint(read(22))")
	if want := strings.Repeat("[49, 50, 56, 10]\n", 2); o.Log() != want {
		t.Errorf("the log is\n%s", o.Log())
	}
}
