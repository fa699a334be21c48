package diagnose_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/benchtest"
)

func TestAStallEndsAtItsRootAndItsMoment(t *testing.T) {
	const us = engine.Microsecond
	dma := func(old, with, wait string) string { return strings.Replace(byDMA, old, with, 1) + wait }
	paperOut := "{at: 100us, part: device, do: paper-out}"
	for name, row := range map[string]struct {
		source, text string
		part, link   string
		wires        []string
		root         engine.Cause // Its moment is to the microsecond.
	}{
		"a masked line": {
			onCable(dma("0xDF", "0x7F", "wait_irq()"), printer, ""), `^cpu waits for IRQ 5 ← IRQ 5 is masked in cpu's IMR1, where only IRQ 7 is open$`,
			"cpu", "local", []string{"IRQ5"}, engine.Cause{Register: "IMR1"},
		},
		"a line that is masked before another bit changes": {
			onCable(byDMA+"outb(0x21, 0xFF)\ndelay(50 * US)\noutb(0x21, 0xF7)\nwait_irq()", printer, ""), `IRQ 5 is masked`,
			"cpu", "local", []string{"IRQ5"}, engine.Cause{At: 53 * us, Register: "IMR1"},
		},
		"a wrong DMA channel": {
			onCable(dma("dma(1", "dma(3", "wait_irq()"), printer, ""), `256 bytes to go ← port is on DMA channel 1, but cpu has armed channel 3$`,
			"cpu", "local", []string{"DRQ1"}, engine.Cause{At: 11 * us, Line: 4},
		},
		"a mode of the port's never entered": {
			onCable(dma("0x58", "0x18", "wait_irq()"), printer, ""), `port is in mode 000, which has no FIFO`,
			"port", "local", []string{"DRQ1", "TC"}, engine.Cause{At: 11 * us, Register: "ecr"},
		},
		"a mode of the cable's never entered": {
			onCable(library+"negotiate(port, BYTE)\noutb(0x27A, 0x0E)\nwait_for(0x279, 0x40, 0)", "{type: printer, modes: [nibble]}", ""),
			`device is in compatibility mode ← device refused byte mode at .*, so that mode was never entered$`,
			"device", "lead", []string{"nAck", "Select"}, engine.Cause{At: 10 * us},
		},
		"paper out, and a timeout that ends the run": {
			onCable(byDMA+"expect(wait_irq(MS), 5)", printer, paperOut), `^cpu timed out after 1 ms, as it waited for IRQ 5 ← .* ← device is out of paper$`,
			"device", "lead", []string{"Busy"}, engine.Cause{At: 100 * us},
		},
		"a holdoff, dated from the END and not from hdfe": {
			example(t, "rfd-holdoff-not-released"), `only rhdf releases ← mcu waits for IRQ 1$`,
			"chip", "gpib", []string{"NRFD"}, engine.Cause{At: 48 * us, Register: "AuxiliaryCmd"},
		},
	} {
		f, _ := findingOf(finish(t, benchtest.Parse(t, row.source)), "stall")
		checkCauses(t, name, f)
		isRoot := func(c engine.Cause) bool {
			return c.Part == row.part && c.At/us == row.root.At/us && c.Register == row.root.Register && c.Line == row.root.Line
		}
		if !regexp.MustCompile(row.text).MatchString(f.Text) || f.Part != row.part || f.Link != row.link || !slices.Equal(f.Wires, row.wires) ||
			!slices.ContainsFunc(f.Causes[max(len(f.Causes)-2, 0):], isRoot) {
			t.Errorf("%s: %+v", name, f)
		}
	}
}

func TestADriversPollIsNotTakenForTheTimeoutThatFailsARun(t *testing.T) {
	r := finish(t, benchtest.Parse(t, onCable(byDMA+"wait_irq(50 * US)\nfail('for some other reason')", printer, "")))
	if f, explained := findingOf(r, "stall"); explained {
		t.Error(f.Text)
	}
}
