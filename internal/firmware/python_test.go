package firmware_test

import (
	"strings"
	"testing"

	"github.com/strobe/strobe/internal/benchtest"
)

// Each expression and its value are the same in Python 3.
const asInPython = `
expect([format(10, "02X"), format(255, "#06x"), format(-5, "08b"), format(1234567, ","), format(1234, "09,"), format(65535, "_x")],
       ["0A", "0x00ff", "-0000101", "1,234,567", "0,001,234", "ffff"])
expect([format(2.675, ".2f"), format(3, ".1f"), format(0.256, ".1%"), format(1e6, "g"), format(12345.678, "10.3e"), format(1e6)],
       ["2.67", "3.0", "25.6%", "1e+06", " 1.235e+04", "1000000.0"])
expect([format("ab", ">4"), format("ab", "*^5"), format("abc", ".2"), format(7, "+"), format(True), format(True, "d"), format(65, "c")],
       ["  ab", "*ab**", "ab", "+7", "True", "1", "A"])
expect([hex(255), hex(-31), hex(0), hex(1 << 70)], ["0xff", "-0x1f", "0x0", "0x400000000000000000"])
expect([sum([]), sum([1, 2], 10), sum([0.5, 1]), sum(b"\x01\xff"), sum(range(101)), sum([True, True])], [0, 13, 1.5, 256, 5050, 2])
expect([round(0.5), round(1.5), round(-2.5), round(2.675, 2), round(1250, -2), round(-1350, -2), round(7), round(149.9, -2)],
       [0, 2, -2, 2.67, 1200, -1400, 7, 100.0])
expect([type(round(1.5)), type(round(1.5, 0))], ["int", "float"])
`

func TestPythonsFunctions(t *testing.T) { benchtest.Pass(t, onePC, "pc", asInPython) }

func TestAScriptMayUseTheFunctionsNamesForItself(t *testing.T) {
	benchtest.Pass(t, onePC, "pc", "sum = 0\nsum += 2\ndef hex(n):\n    return n + sum\nfor round in [1]:\n    expect(hex(round), 3)")
}

func TestPythonsFormatsSayWhatToWrite(t *testing.T) {
	for script, want := range map[string]string{
		`print("%02X" % 10)`:         `for %02X write format(value, "02X")`,
		`print("%d: %.2f" % (1, 2))`: `for %.2f write format(value, ".2f")`,
		`print("%-8s" % "a")`:        `format(value, "<8s")`,
		`print("{:04x}".format(1))`:  `format(value, "04x")`,
		"n = 1\nprint(f\"{n}\")":     "no f-strings",
		"n = 1\ntext = f'{n}'":       "no f-strings",
		`[b for b in b"ab"]`:         "data.elems()",
		`format(1.5, "02X")`:         "does not suit",
	} {
		var got string
		if err := benchtest.Parse(t, onePC, "pc", script).Compile(); err != nil {
			got = err.Error()
		} else {
			got = benchtest.Run(t, onePC, "pc", script).Sim.Journal.Findings[0].Text
		}
		if !strings.Contains(got, want) {
			t.Errorf("%s gives %s, want %s", script, got, want)
		}
	}
}

func TestTheManualsStandInsForPythonWork(t *testing.T) {
	benchtest.Pass(t, onePC, "pc", `expect([ord(b"\xfe"[0]), list(b"ab".elems()), str(bytes("é")), format(5, "#b")], [254, [97, 98], "é", "0b101"])`)
}
