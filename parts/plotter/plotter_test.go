package plotter_test

import (
	"fmt"
	"image"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/strobe/strobe/internal/benchtest"
)

func TestMain(m *testing.M) { benchtest.Main(m) }

func run(t benchtest.T, settings, script string) *benchtest.Outcome {
	t.Helper()
	return benchtest.Pass(t, "version: 1\nparts: {c: {type: gpib-controller}, p: {type: plotter, "+settings+"}}\nlinks: {gpib: {ends: [c.port, p.port]}}",
		"c", "def ask(text):\n    write(5, text)\n    return str(bytes(read(5))).strip()\n"+script)
}

func picture(o *benchtest.Outcome) *image.Gray {
	v := o.View("p", o.Sim.Now())
	return v.Type.Products(v)[0].Picture
}

func TestInstructionsMoveThePen(t *testing.T) {
	run(t, "id: X", `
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
	run(t, "id: "+strings.Repeat("X", 200), `expect([ask("OI;OF;"), read(5)], ["X" * 200, list("40,40\r\n".elem_ords())])`)
}

func TestErrorsAndStatus(t *testing.T) {
	run(t, "", `
expect([ask("OS"), ask("OS"), ask("PD;ZZ;OS"), ask("OE"), ask("OE")], ["24", "16", "49", "1", "0"])
expect([ask(text + ";OE") for text in ["PA1", "CI", "SP9", "SC0,0,0,1", "PA1.2.3,4"]], ["2", "2", "3", "3", "3"])
write(5, "PU;IM223,32;ZZ;")
expect([wait_srq(5 * MS), spoll(5) & 0x60, wait_srq(0)], [True, 0x60, False])`)
	run(t, "srq_mask: 8", "expect([wait_srq(MS), spoll(5)], [True, 0x58])")
}

func TestThePlotHasInkOnlyWhereThePenWasDown(t *testing.T) {
	page := picture(run(t, "", `write(5, "PA800,6000;PD1600,6000;PU;SP1;PA800,800;PD1600,800;PU4000,4000;CI800;PA9000,0;PD13000,4000;PU800,2000;SI2,2;LBL\x03")`))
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
	run(t, "buffer: 10, speed: 1000", `
write(5, ";" * 10)
expect(now() // MS, 0)
write(5, ";" * 20)
expect(now() // MS, 20)
command([0x04])
expect(spoll(5) & 0x10, 0x10, "device clear empties it")`)
}

func TestThePlotterSurvivesAnyInstructions(t *testing.T) {
	words := strings.Fields("IN DF SP SP1 PU PD PA PR IP SC CI AA AR EA ER SI SR DI IM LB DT OA ; ; , , , 0 0, 1, 0.0000001, -32768, 32768, 9999999 * \x03")
	rapid.Check(t, func(t *rapid.T) {
		text := strings.Join(rapid.SliceOfN(rapid.SampledFrom(words), 1, 60).Draw(t, "words"), "")
		picture(run(t, "speed: 0", fmt.Sprintf("write(5, %q)\ncommand([0x04])\nexpect(ask('IN;PU7,8;OA'), '7,8,0')", text)))
	})
}
