package firmware_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/internal/firmware"
	"github.com/strobe/strobe/parts"
	"github.com/strobe/strobe/parts/pc"
	"github.com/strobe/strobe/run"
)

const onePC = "version: 1\nparts: {pc: {type: pc}}"

func TestLanguageAndCommonFunctions(t *testing.T) {
	o := benchtest.Pass(t, onePC, "pc", `
n = 0
while n < 3:
    n += 1
    delay(2 * US)
if n == 3:
    print(now(), MS, PROCESSOR)
for _ in range(100000):  # Many slices of computing take no time.
    n += 1
delay(0)
print(now())
expect([104, 105], "hi")
expect(b"hi", (104, 105), note = "data")`)
	if got, want := o.Log(), "6000 1000000 pc\n6000\n"; got != want {
		t.Errorf("log %q, want %q", got, want)
	}
}

func TestLoadingConstants(t *testing.T) {
	benchtest.Pass(t, onePC, "pc", `
load("cd1283", "PFCR", "DMAen", "RESULT_RLE", status = "PFSR")
load("ecp-port", "ECR", "ecr", "MODE_ECP", "serviceIntr")
load("pc", "IMR1", "PAGE3")
expect([PFCR, DMAen, RESULT_RLE, status], [0x31, 0x40, 0x0E, 0x32])
expect([ECR, ecr, MODE_ECP, serviceIntr], [0x402, 0x402, 0x60, 0x04])
expect([IMR1, PAGE3], [0x21, 0x82])`)
}

func TestFaultsFoundBeforeTheRun(t *testing.T) {
	for _, row := range []struct {
		script       string
		line, column int
		want         string
	}{
		{"x = 1\nif x\n", 3, 1, "syntax error"},
		{"\n  \noutbb(1, 2)", 3, 1, `unknown name "outbb"; did you mean "outb"?`},
		{"def f(count):\n    return cuont", 2, 12, `did you mean "count"?`},
		{"load('cd1283', 'PFCR')\nprint(PFRC)", 2, 7, `did you mean "PFCR"?`},
		{"ack_irq()", 1, 1, `unknown name "ack_irq"`},
		{"load('ieee1284', 'ECP')", 1, 6, `did you mean "ieee1284.star"?`},
		{"load('cd1283', 'PFRC')", 1, 17, `did you mean "PFCR"?`},
		{"load('ieee1284.star', 'negociate')", 1, 24, `did you mean "negotiate"?`},
		{"load('ieee1284.star', 'ECR')", 1, 24, `unknown name "ECR"`}, // The library only loads it.
	} {
		_, err := firmware.Compile(row.script, parts.Builtin.Dialect(pc.Type))
		e, ok := errors.AsType[*firmware.Error](err)
		if !ok || e.Line != row.line || e.Column != row.column || !strings.Contains(e.Message, row.want) {
			t.Errorf("%q: got %#v, want %d:%d and %q", row.script, err, row.line, row.column, row.want)
		}
	}
}

// failure runs a script whose last lines, from line 2 on, must fail at 5 µs.
func failure(t *testing.T, lines string) (line int, text string) {
	t.Helper()
	o := benchtest.Run(t, onePC, "pc", "delay(5 * US)\n"+lines)
	found := o.Sim.Journal.Findings
	if o.Status != run.Failed || len(found) != 1 || found[0].Rule != "script" || found[0].Part != "pc" || !strings.Contains(found[0].Text, "at 5 µs") {
		t.Fatalf("%q ended %s with %+v, want one script error at 5 µs", lines, o.Status, found)
	}
	return found[0].Line, found[0].Text
}

func TestFaultsFoundInTheRun(t *testing.T) {
	for call, want := range map[string]string{
		`fail("no", 7)`:                    "line 2 of pc's script, at 5 µs: fail: no 7",
		`list(range(1 << 60))`:             "list: 1,152,921,504,606,846,976 elements are more than",
		`max(range(1 << 40))`:              "elements are more than",
		`1 // 0`:                           "division by zero",
		`expect(16, 1, "status")`:          "status: got 16 (0x10), want 1",
		`expect([97, 98], "ac")`:           "byte 1 is 0x62, not 0x63",
		`expect([97], "ab")`:               "the length is 1, not 2",
		`expect(None, 0)`:                  "got None, want 0",
		`delay(-1)`:                        "delay: ns: -1 is outside 0 to",
		`delay(1.5)`:                       "got float, want int",
		`inb()`:                            "missing argument for addr",
		`inb(0x10000)`:                     "is outside 0 to 65535",
		`outb(0, 256)`:                     "outb: value: 256 (0x100) is outside 0 to 255",
		`outw(0, 1 << 70)`:                 "is outside 0 to 65535",
		`wait_irq(timout = 1)`:             "did you mean timeout",
		`wait_for(0, 1, 1, "1ms")`:         "timeout: got string, want int",
		`mem_write(0, [1, 300])`:           "element 1: 300",
		`mem_write(0, 7)`:                  "want a string, bytes or a list of integers",
		`mem_write(0, range(1 << 30))`:     "more than 16 MiB",
		`mem_write(0xFFFFFF, "ab")`:        "run past the end",
		`mem_read(0xFFFFFF, 2)`:            "run past the end",
		`dma(1, "ot", 0, 1)`:               `did you mean "out"?`,
		`dma(4, "in", 0, 2)`:               "channel 4 cascades",
		`dma(1, "in", 0, 65537)`:           "at most 65536 bytes",
		`dma(5, "in", 1, 2)`:               "must be even",
		`dma_left(8)`:                      "8 is outside 0 to 7",
		`(lambda f: f(f))(lambda f: f(f))`: "called recursively",
	} {
		if line, text := failure(t, call); line != 2 || !strings.Contains(text, want) {
			t.Errorf("%s: line %d, %q; want line 2 and %q", call, line, text, want)
		}
	}
}

func TestAFaultInALibraryIsPlacedInTheScript(t *testing.T) {
	line, text := failure(t, "load('ieee1284.star', 'open_port')\ndef start():\n    open_port(base = -0x500)\nstart()")
	if line != 4 || !strings.Contains(text, "in lpt.star line") || !strings.Contains(text, "called from line 5") {
		t.Errorf("line %d: %s", line, text)
	}
}

func TestASpinningScriptIsStopped(t *testing.T) {
	// Calls that take no time do not count as time passing, and the bytes that they copy count as steps.
	_, text := failure(t, "while True:\n    delay(0)\n    wait_irq(0)\n    mem_read(0, 65536)")
	if !strings.Contains(text, "50,000,000 steps while no simulated time passed") {
		t.Error(text)
	}
	if _, text := failure(t, "while True: any(range(1, 1000000))"); !strings.Contains(text, "no simulated time passed") {
		t.Error(text)
	}
	if line, text := failure(t, "while True: pass"); line != 2 || !strings.Contains(text, "no simulated time passed") {
		t.Errorf("line %d: %s", line, text)
	}
}

func TestStepsAreCountedAfreshWhenTimePasses(t *testing.T) {
	o := benchtest.Pass(t, onePC, "pc", "for _ in range(52):\n    mem_read(0, 1000000)\n    delay(1)\nprint(now())")
	if o.Log() != "52\n" {
		t.Errorf("log %q", o.Log())
	}
}
