package bench_test

import (
	"strings"
	"testing"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/parts"
	"github.com/strobe/strobe/parts/part"
)

func TestADroppedChipGetsFreeResources(t *testing.T) {
	b := benchtest.Assemble(t, []string{"pc", "ecp-port", "ecp-port", "cd1283"}, "pc.bus", "lpt1.bus", "lpt2.bus", "pc.bus", "lpt1.bus", "chip.bus")
	for name, want := range map[string][3]int{"lpt1": {0x378, 7, 3}, "lpt2": {0x278, 5, 1}, "chip": {0x100, 3, 5}} {
		if s := b.Part(name).Settings; [3]int{s.Int("base"), s.Int("irq"), s.Int("dma")} != want {
			t.Errorf("%s has base 0x%X, IRQ %d and DMA %d; want %v", name, s.Int("base"), s.Int("irq"), s.Int("dma"), want)
		}
	}
}

func TestStarterScriptsCarryTextOnEitherProcessor(t *testing.T) {
	for _, pair := range [][2]string{{"pc", "mcu"}, {"mcu", "pc"}} {
		b := benchtest.Assemble(t, []string{pair[0], "ecp-port", "cd1283", pair[1]}, pair[0]+".bus", "lpt1.bus", "chip.bus", pair[1]+".bus", "lpt1.port", "chip.port")
		if log := benchtest.Pass(t, b.Source()).Log(); !strings.Contains(log, "Hello, printer!") || !strings.Contains(log, "came by ECP") {
			t.Errorf("%s to %s: the log is\n%s", pair[0], pair[1], log)
		}
	}
}

func TestEveryPeripheralWorksAsDropped(t *testing.T) {
	for _, kind := range parts.Builtin {
		if kind.Group != part.Devices {
			continue
		}
		b := benchtest.Assemble(t, []string{"pc", "ecp-port", kind.Name}, "pc.bus", "lpt1.bus", "lpt1.port", kind.Prefix+".port")
		if o := benchtest.Pass(t, b.Source()); len(o.Transfers) < 8 {
			t.Errorf("%s: only %d bytes crossed", kind.Name, len(o.Transfers))
		}
	}
}

func TestAnEditedScriptIsNeverReplaced(t *testing.T) {
	b := benchtest.Parse(t, benchtest.Assemble(t, []string{"pc", "ecp-port"}).Source(), "pc", "print('mine')\n")
	ops, err := b.WithStarters([]bench.Op{{Kind: bench.OpLink, Link: "isa", Ends: []string{"pc.bus", "lpt1.bus"}}})
	if err != nil || len(ops) != 1 {
		t.Errorf("ops = %+v (%v)", ops, err)
	}
}
