package diagnose_test

import (
	"fmt"
	"testing"

	"github.com/strobe/strobe/internal/benchtest"
)

// byHand prints a word through the port at 0x278, with a value in its control register.
func byHand(control int) string {
	return fmt.Sprintf(`for c in "Hello".elem_ords():
  wait_for(0x279, 0x80, 0x80)
  outb(0x278, c)
  outb(0x27A, %d | 1)
  outb(0x27A, %[1]d)
`, control)
}

func TestWhatWasNeverSetUpIsNamed(t *testing.T) {
	const (
		selected, notInit, direction = 0x08, 0x04, 0x20
		inMode001                    = "outb(0x67A, 0x20)\n"
		plotter                      = "{type: plotter}"
	)
	withChip := func(chip, links string) string {
		return "version: 1\nparts: {cpu: " + scripted("type: mcu", "expect(inb(0x1F), 0x20)") + ", chip: " + chip + "}\nlinks: {" + links + "}\n"
	}
	for name, row := range map[string]struct {
		source string
		want   diagnosis
	}{
		"a sound host":   {onCable(inMode001+byHand(selected|notInit), printer, ""), diagnosis{}},
		"nInit left low": {onCable("outb(0x27A, 8)\n"+byHand(selected), printer, ""), diagnosis{"lost-bytes", "port", "nInit", `strobes 5 times while nInit is low`}},
		"nInit stuck low": {
			onCable(byHand(selected|notInit), printer, act("0", "lead", "stick-low", "nInit")), diagnosis{"lost-bytes", "", "nInit", `5 times .* nInit is stuck low`},
		},
		"the direction bit left set": {
			onCable(inMode001+byHand(selected|notInit|direction), printer, ""), diagnosis{"data-line", "port", "", `without driving any data line.* direction is set`},
		},
		"the direction bit in mode 000, which ignores it": {onCable(byHand(selected|notInit|direction), printer, ""), diagnosis{}},
		"ECP with no negotiation": {
			onCable(library+`ecp_write(port, "Hello")`, printer, ""), diagnosis{"t-setup", "cpu", "", `mode 011.* device is in compatibility mode`},
		},
		"the end of an ECP that never began": {
			onCable(library+"ecp_write(port, \"Hello\")\nterminate(port)", printer, ""), diagnosis{"stall", "cpu", "", `mode 011.* no negotiation`},
		},
		"EPP with no negotiation": {
			onCable("for dcr in [0x0D, 0x0F, 0x0D, 0x0C]:\n  outb(0x27A, dcr)", printer, ""), diagnosis{"data-hold", "cpu", "", `how EPP writes`},
		},
		"the library's EPP with no negotiation": {
			onCable(`load("ieee1284.star", "epp_write")`+"\n"+library+`epp_write(port, "Hi")`, printer, ""), diagnosis{"data-hold", "cpu", "", `how EPP writes`},
		},
		"a chip on no bus": {withChip("{type: w91284pic}", ""), diagnosis{"no-device", "cpu", "", `nothing linked to its bus.* chip is on no processor's bus`}},
		"a chip at another base": {
			withChip("{type: w91284pic, base: 0x100}", "local: {ends: [cpu.bus, chip.bus]}"), diagnosis{"no-device", "cpu", "", `nothing answers at 0x1F.* chip is at 0x100`},
		},
		"a controller at its meter's address": {
			onGPIB("", scripted("type: gpib-controller, address: 7", "read(7)"), meter), diagnosis{"stall", "a", "", `a and b both have the address 7`},
		},
		"two controllers": {
			onGPIB("", controller(ask), scripted("type: gpib-controller, address: 1", "delay(US)", `write(5, "IN;")`), meter, plotter),
			diagnosis{"two-talkers", "b", "", `b asserts ATN while a is the controller in charge`},
		},
		"a controller that breaks into another's data": {
			onGPIB("", controller(`write(5, "PU;" * 20)`), scripted("type: gpib-controller, address: 1", "delay(50 * US)", `write(5, "IN;")`), plotter),
			diagnosis{"two-talkers", "b", "", `b asserts ATN while a is the controller in charge`},
		},
		"a serial poll with no SPD": {
			onGPIB("", controller("command([0x18])", "read(7, timeout = MS)"), meter), diagnosis{"poll-left-open", "a", "", `b answers a read with its status byte.* no SPD`},
		},
		"a serial poll that ends":       {onGPIB("", controller("command([0x18])", "read(7, timeout = 50 * US, partial = True, eos = 0)", "command([0x19])"), meter), diagnosis{}},
		"a label that swallows a query": {onGPIB("", controller(`write(5, "SP1;LBHi;OI;")`, "read(5)"), plotter), diagnosis{"stall", "b", "", `LB has had no terminator`}},
		"a label that swallows a plot":  {onGPIB("", controller(`write(5, "SP1;LBHi;PD9,9;")`), plotter), diagnosis{"unfinished", "b", "", `LB has had no terminator`}},
		"a label that ends":             {onGPIB("", controller(`write(5, "SP1;LBHi\x03PD9,9;")`), plotter), diagnosis{}},
	} {
		row.want.check(t, name, finish(t, benchtest.Parse(t, row.source)).Sim.Journal.Findings)
	}
}

func TestACaptureSaysWhyStrobesInResetGiveNoBytes(t *testing.T) {
	r := finish(t, benchtest.Parse(t, onCable("outb(0x27A, 8)\n"+byHand(8), printer, "")))
	diagnosis{"lost-bytes", "", "nInit", `the host strobes 5 times while nInit is low`}.check(t, "captured", captured(r))
}
