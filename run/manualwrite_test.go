package run_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/parts/kit/processor"
)

const handBench = `version: 1
parts:
  pc: {type: pc}
  lpt1: {type: ecp-port, pword: 2, dma: 5}
  plain: {type: ecp-port, base: 0x278, irq: 5, dma: 1, epp: none}
  mcu: {type: mcu}
  chip: {type: cd1283}
  loose: {type: w91284pic}
  printer: {type: printer}
links:
  isa: {ends: [pc.bus, lpt1.bus, plain.bus]}
  local: {ends: [mcu.bus, chip.bus]}
actions:
`

func handWrite(at, part, value string) string {
	return fmt.Sprintf("  - {at: %s, part: %s, do: write, value: %q}\n", at, part, value)
}

// cyclesByHand lists the cycles on a bus's wires that its processor marks as by hand.
func cyclesByHand(o *benchtest.Outcome, link, by string) (found []string) {
	cycles := o.Link(link).(*cpu.Link).Decoder.Cycles
	for i := range cycles.Count(o.Sim.Now()) {
		e := cycles.Entry(i)
		if c := cpu.Cycle(e.Value); c.Kind() != cpu.Begun && processor.InManualWrite(o.View(by, e.At)) {
			found = append(found, fmt.Sprintf("%X=%s", c.Address(), c.Hex()))
		}
	}
	return found
}

func TestWriteByHandRunsWhateverTheScriptIsDoing(t *testing.T) {
	for doing, script := range map[string]string{
		"ended":    "",
		"sleeping": "delay(3 * MS)\nexpect(inb(0x378), 0x58)",
		"waiting":  "wait_irq(3 * MS)\nexpect(inb(0x378), 0x58)",
		"polling":  "wait_for(0x378, 0xFF, 0x58)\nexpect(now() < 2 * MS + 4 * US, True)",
		"looping":  "for i in range(1500):\n  outb(0x278, i & 255)\n  expect(inb(0x278), i & 255)\nexpect(now(), 3001 * US)",
	} {
		o := benchtest.Pass(t, handBench+handWrite("2.0004ms", "LPT1", " Data = 58h"), "pc", script)
		if got := cyclesByHand(o, "isa", "pc"); !slices.Equal(got, []string{"378=58"}) {
			t.Errorf("with the script %s, the cycles by hand are %v", doing, got)
		}
	}
}

func TestWriteByHandMakesTheCyclesThatADriverWould(t *testing.T) {
	o := benchtest.Pass(t, handBench+handWrite("0", "pc", "imr1=0x7F")+handWrite("0", "pc", "COUNT5=0x1234")+handWrite("0", "pc", "MODE3=0x4B")+
		handWrite("1ms", "lpt1", "ecr=0xD4")+handWrite("1ms", "lpt1", "tFifo=0xBEEF")+handWrite("900ms", "chip", "PFTR=$20"),
		"pc", "delay(2 * MS)\nexpect([inb(0x21), inb(0xC6), inb(0xC6), inw(0x778)], [0x7F, 0x34, 0x12, 0xBEEF])")
	if got, want := cyclesByHand(o, "isa", "pc"), strings.Fields("21=7F D8=00 C6=34 C6=12 B=4B 77A=D4 778=BEEF"); !slices.Equal(got, want) {
		t.Errorf("the pc ran %v, want %v", got, want)
	}
	if got := cyclesByHand(o, "local", "mcu"); !slices.Equal(got, []string{"3B=20"}) {
		t.Errorf("the mcu ran %v long after its script ended", got)
	}
}

func TestWriteByHandNeedsAProcessorWithPower(t *testing.T) {
	o := benchtest.Run(t, handBench+"  - {at: 1ms, part: pc, do: power-off}\n"+handWrite("2ms", "lpt1", "data=1")+"  - {at: 3ms, part: pc, do: power-on}\n")
	if got := cyclesByHand(o, "isa", "pc"); got != nil || !slices.Equal(o.Rules(), []string{"write-by-hand"}) {
		t.Errorf("cycles %v, findings %v", got, o.Rules())
	}
}

func TestBadWritesByHandAreRefused(t *testing.T) {
	for _, row := range [][3]string{
		{"chip", "PFRC=1", `did you mean "PFCR"`},
		{"chip", "PFCR", "not a register and its value, such as"},
		{"chip", "PFCR=5B", `"5B" is not a number`},
		{"chip", "PFCR=256", "PFCR holds 0 to 0xFF, not 0x100"},
		{"chip", "PFCR=-1", "PFCR holds 0 to 0xFF"},
		{"chip", "DMABUF=0x10000", "0 to 0xFFFF"},
		{"chip", "PFSR=0", "PFSR is read-only"},
		{"loose", "PCCR=0", "loose is on no processor's bus"},
		{"plain", "eppData=0", "has no eppData"},
		{"pc", "IRR1=0", "IRR1 is read-only"},
		{"pc", "MODE3=0x48", "for MODE3 write 0x4B"},
		{"printer", "data=0", `unknown action "write"`},
	} {
		_, err := bench.Parse(handBench + handWrite("1ms", row[0], row[1]))
		if err == nil || !strings.Contains(err.Error(), row[2]) || !strings.HasPrefix(err.Error(), "line 14,") {
			t.Errorf("%s on %s: got %v, want %q", row[1], row[0], err, row[2])
		}
	}
}
