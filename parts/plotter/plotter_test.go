package plotter_test

import (
	"fmt"
	"image"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/parts/internal/fixture"
	"github.com/strobe/strobe/run"
)

func TestMain(m *testing.M) { benchtest.Main(m) }

// runScript runs a controller's script, which must end with its expectations met.
func runScript(t benchtest.T, settings, script string) *benchtest.Outcome {
	t.Helper()
	o := benchtest.Run(t, "version: 1\nparts: {c: {type: gpib-controller}, p: {type: plotter, "+settings+"}}\nlinks: {gpib: {ends: [c.port, p.port]}}",
		"c", fixture.GPIBCodes+"def ask(text):\n    write(5, text)\n    return str(bytes(read(5))).strip()\n"+script)
	if o.Status != run.Done {
		t.Fatalf("the run ended %s with %+v", o.Status, o.Sim.Journal.Findings)
	}
	return o
}

func picture(o *benchtest.Outcome) *image.Gray {
	v := o.View("p", o.Sim.Now())
	return v.Type.Products(v)[0].Picture
}

func TestInstructionsMoveThePen(t *testing.T) {
	runScript(t, "id: X", `
for text, want in [
    ("PA100,200;OA;", "100,200,0"), ("pd pr10-20 5+5oa", "115,185,1"), ("IN;PU1,2;OA", "1,2,0"),
    ("IP0,0,1000,2000;SC-10,10,0,4;PA0,1;OA", "500,500,0"), ("PR1,0.5;CI3;ER1,1;OA", "550,750,0"), ("OP", "0,0,1000,2000"),
    ("IN;PA2000,1000;AA1000,1000,90;OA", "1000,2000,0"), ("AR0,-1000,-180;OA", "1000,0,0"),
    ("PA0,0;SI1,1;LBA;\x03OA", "1200,0,0"), ("DI0,1;DT#;PA900,0;LBAB\r\nC#OA", "1700,600,0"),
    ("OF", "40,40"), ("OI", "X"), ("*IDN?\n", "X"), ("OE", "0"),
]:
    expect(ask(text), want, text)`)
}

func TestAnAnswerBeingReadIsNotOverwritten(t *testing.T) {
	runScript(t, "id: "+strings.Repeat("X", 200), `expect([ask("OI;OF;"), read(5)], ["X" * 200, list("40,40\r\n".elem_ords())])`)
}

func TestErrorsAndStatus(t *testing.T) {
	runScript(t, "", `
expect([ask("OS"), ask("OS"), ask("PD;ZZ;OS"), ask("OE"), ask("OE")], ["24", "16", "49", "1", "0"])
expect([ask(text + ";OE") for text in ["PA1", "CI", "SP9", "SC0,0,0,1", "PA1.2.3,4"]], ["2", "2", "3", "3", "3"])
write(5, "PU;IM223,32;ZZ;")
expect([wait_srq(5 * MS), spoll(5) & 0x60, wait_srq(0)], [True, 0x60, False])`)
	runScript(t, "srq_mask: 8", "expect([wait_srq(MS), spoll(5)], [True, 0x58])")
}

func TestThePlotHasInkOnlyWhereThePenWasDown(t *testing.T) {
	page := picture(runScript(t, "", `write(5, "PA800,6000;PD1600,6000;PU;SP1;PA800,800;PD1600,800;PU4000,4000;CI800;PA9000,0;PD13000,4000;PU800,2000;SI2,2;LBL\x03")`))
	for _, row := range []struct {
		what string
		x, y int
		ink  bool
	}{
		{"no pen", 1200, 6000, false}, {"a line", 1200, 800, true}, {"pen up", 2800, 2400, false},
		{"a circle", 4000, 4800, true}, {"its centre", 4000, 4000, false},
		{"a line that leaves the paper", 10000, 1000, true}, {"the edge", 10360, 3000, false},
		{"the stem of L", 800, 2600, true}, {"its foot", 1400, 2000, true}, {"its hollow", 1400, 2600, false},
	} {
		x, y := row.x/8, (7962-row.y)/8
		if ink := min(page.GrayAt(x, y).Y, page.GrayAt(x+1, y).Y, page.GrayAt(x, y+1).Y) < 0xFF; ink != row.ink {
			t.Errorf("%s: ink is %v", row.what, ink)
		}
	}
}

func TestAFullBufferHoldsOffTheBus(t *testing.T) {
	runScript(t, "buffer: 10, speed: 1000", `
write(5, ";" * 10)
expect(now() // MS, 0)
write(5, ";" * 20)
expect(now() // MS, 20)
command([SDC])
expect(spoll(5) & 0x10, 0x10, "device clear empties it")`)
}

func TestThePlotterSurvivesAnyInstructions(t *testing.T) {
	words := strings.Fields("IN DF SP SP1 PU PD PA PR IP SC CI AA AR EA ER EW RA WG FT3, FT4, LT2, LT IW RO90 RO PS0 PS4 CP UC SM XT DR SL CS7 OC SI SR DI IM LB DT OA ; ; , , , 0 0, 1, 0.0000001, -32768, 32768, 9999999 * \x03")
	rapid.Check(t, func(t *rapid.T) {
		text := strings.Join(rapid.SliceOfN(rapid.SampledFrom(words), 1, 60).Draw(t, "words"), "")
		picture(runScript(t, "speed: 0", fmt.Sprintf("write(5, %q)\ncommand([SDC])\nexpect(ask('IN;PU7,8;OA'), '7,8,0')", text)))
	})
}

func TestOutputInstructions(t *testing.T) {
	runScript(t, "", `
for text, want in [
    ("OH", "0,0,10365,7962"), ("OW", "0,0,10365,7962"), ("OO", "0,1,0,0,1,0,0,0"), ("OD", "0,0,0"), ("OS", "24"),
    ("IP1000,1000,2000,3000;OS", "18"), ("OP", "1000,1000,2000,3000"), ("OS", "16"),
    ("SC0,3,0,10;PA1,2.5;OC", "1,2.5,0"), ("OA", "1333,1500,0"),
    ("IN;IW2000,3000,100,-5;OW", "100,0,2000,3000"), ("PA5000,200;OA", "2000,200,0"), ("OC", "5000,200,0"),
    ("IN;PA365,100;RO90;OA", "100,10000,0"), ("OH", "0,0,7962,10365"), ("IP;OP", "154,244,7354,10244"),
    ("IN;PS0;OH", "0,0,16640,10365"), ("OP", "522,259,15722,10259"), ("PS4;OP", "250,596,10250,7796"),
    ("CS5;OE", "5"), ("RO45;OE", "3"), ("PA7,8;SP1,2;OE", "2"), ("\x1b.(;\x1b.I81;;17:\x1b%0BPA9,9;OE", "0"),
]:
    expect(ask(text), want, text)`)
}

// A cell is 1.5 letters wide and 2 letters high.
func TestLabelsMoveThePen(t *testing.T) {
	runScript(t, "", `
for text, want in [
    ("LBAB\x03", "1225,1000"),                              # 0.75% of 10000.
    ("SR1,2;IP0,0,2000,1000;LBAB\n\x03", "1060,960"),       # Relative size follows a later IP,
    ("SI0.1,0.1;IP0,0,2000,1000;LBAB\n\x03", "1120,920"),   # and absolute size does not.
    ("SI1,1;DR1,1;IP0,0,3000,4000;LBA\x03", "1360,1480"),
    ("SI1,1;CP2,1", "2200,1800"), ("SI1,1;LBABC\x03CP", "1000,200"), ("SI1,1;CP2,1;LB\r\x03", "1000,1800"),
    ("SI1,1;LBA\b\v\x03", "1000,1800"), ("SI-1,1;LBA\x03", "400,1000"), ("SI1,1;UC99,4,8", "1600,1000"),
    ("SI1,1;CA2;LBe\x0e'\x0f\x03", "1600,1000"),           # An accent takes no cell.
    ("SM*;PR5,5;XT;YT;EW100,0,90;WG100,0,90;RR9,9", "1005,1005"),
]:
    expect(ask("IN;PA1000,1000;" + text + ";OA"), want + ",0", text)
    expect(ask("OE"), "0", text)`)
}

func TestEnterDigitizesThePen(t *testing.T) {
	benchtest.Pass(t, `version: 1
parts: {c: {type: gpib-controller}, p: {type: plotter}}
links: {gpib: {ends: [c.port, p.port]}}
actions: [{at: 5ms, part: p, do: enter}]`, "c", `
write(5, "PA30,40;DP;")
delay(3 * MS)
expect(spoll(5) & 4, 0)
delay(3 * MS)
expect(spoll(5) & 4, 4)
write(5, "OD;")
expect([read(5) == list("30,40,0\r\n".elem_ords()), spoll(5) & 4], [True, 0])`)
}

func TestErrorsAreFindings(t *testing.T) {
	findings := runScript(t, "", `write(5, "SP1;PM0;PA1;")`).Sim.Journal.Findings
	want := []string{`error 1, Instruction not recognized, caused by "PM0"`, `error 2, Wrong number of parameters, caused by "PA1"`}
	if len(findings) != 2 || findings[0].Text != want[0] || findings[1].Text != want[1] {
		t.Errorf("found %+v, want %q", findings, want)
	}
}

func TestEveryCharacterOfTheLatinSetsIsDrawn(t *testing.T) {
	o := runScript(t, "speed: 0", `
for number in [0, 1, 2, 3, 4, 6, 9] + list(range(30, 40)):
    write(5, "SP1;PA0,100;CS%d;LB%s\x03" % (number, "".join([chr(b) for b in range(32, 127)])))`)
	if findings := o.Sim.Journal.Findings; len(findings) > 0 {
		t.Errorf("found %+v", findings)
	}
}
