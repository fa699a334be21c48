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

func TestAWaitThatNothingCanEndSaysWhy(t *testing.T) {
	const limits = "version: 1\nuntil: 40ms\npatience: 2ms\n"
	const keepsPolling = "for _ in range(3):\n  wait_srq()\n  spoll(7)"
	checkCases(t, []faultCase{
		{"a value outside its mask", onCable("wait_for(0x279, 0x80, 0x40)", printer, ""), diagnosis{"stall", "cpu", "", `the value has bits outside the mask$`}},
		{"a poll of the wrong base", onCable("wait_for(0x379, 0x80, 0)", printer, ""), diagnosis{"stall", "cpu", "", `nothing answers at 0x379.* port is at 0x278$`}},
		{"an interrupt with no chip", limits + "parts: {cpu: " + scripted("type: mcu", "wait_irq()") + "}", diagnosis{"stall", "cpu", "", `no chip is on cpu's bus`}},
		{
			"wait_irq beside a handler", onCable("on_irq(5, lambda: None)\n"+byDMA+"wait_irq()", printer, ""),
			diagnosis{"stall", "cpu", "", `on_irq\(\) has given IRQ 5 a handler`},
		},
		{
			"a channel that is never armed", onCable(edit(t, byDMA, `dma(1, "out", 0, 256)`, "pass")+"wait_irq()", printer, ""),
			diagnosis{"stall", "cpu", "DRQ1", `cpu has not armed DMA channel 1, which port is on$`},
		},
		{
			"a block for a channel with no chip", onCable(`dma(3, "out", 0, 8)`+"\ndelay(MS)", printer, ""),
			diagnosis{"unsent-bytes", "cpu", "", `no chip is on that channel: port is on channel 1$`},
		},
		{
			"a second interrupt, with the first never cleared",
			onPC(cableBench(host("")+sayHello, "{type: w91284pic, base: 0x300, irq: 5}", "outb(0x21, 0xDF)\noutb(0x306, 2)\noutb(0x30B, 0x88)\noutb(0x302, 0xD3)\nwait_irq()\noutb(0x20, 0x20)\nwait_irq()")),
			diagnosis{"stall", "mcu", "IRQ5", `mcu takes only a rising edge`},
		},
		{
			"a chip with no processor", cableBench(host("")+sayHello, cd1283, ""), diagnosis{"stall", "dev", "", `dev is on no processor's bus$`},
		},
		{
			"pins that leave only Busy undriven", onCable("wait_for(0x279, 0x80, 0x80)", scripted("type: pins, connector: peripheral", `drive("PError", 0)`), ""),
			diagnosis{"stall", "device", "Busy", `device does not drive Busy, so it floats high$`},
		},
		{
			"a power cut in one instant",
			onCable(library+"negotiate(port, BYTE)\ndelay(MS)\noutb(0x27A, 0x04)\nwait_for(0x279, 0x40, 0)", printer, "{at: 500us, part: device, do: power-off}, {at: 500us, part: device, do: power-on}"),
			diagnosis{"stall", "device", "", `device was switched off and on at 500 µs`},
		},
		{"a wait for a wire that the waiter holds", onGPIB("", pins(`drive("NRFD", 0); wait_pin("NRFD", 1)`), meter), diagnosis{"stall", "a", "NRFD", `a holds it low itself$`}},
		{
			"a request from no device", onGPIB("", controller("wait_srq()")), diagnosis{"stall", "a", "", `a is alone on the bus$`},
		},
		{
			"a device that is polled, and keeps SRQ low",
			onGPIB("", controller("spoll(12)", "delay(20 * MS)"), device(`drive("SRQ", 0)`, "until_talker(12)", "put(0x40)", "while True:\n  get()")),
			diagnosis{"srq-unserved", "b", "SRQ", `b keeps it low even though it has been polled$`},
		},
		{
			"a device with no power that clamps SRQ", onGPIB("{at: 0, part: c, do: power-off}", controller(keepsPolling), meter, "{type: multimeter, clamps: [SRQ]}"),
			diagnosis{"srq-held", "c", "SRQ", `c has no power, and yet holds it low$`},
		},
	})
}
