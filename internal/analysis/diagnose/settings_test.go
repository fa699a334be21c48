package diagnose_test

import (
	"fmt"
	"testing"

	"github.com/strobe/strobe/internal/benchtest"
)

func TestAForgottenSettingIsNamed(t *testing.T) {
	hello := host("") + sayHello
	without := func(script, line string) string { return edit(t, script, line, "pass") }
	checkCases(t, []faultCase{
		{"CD1283, nothing set up", cableBench(hello, cd1283, "pass"), diagnosis{"stall", "dev", "", `ETxfr is clear in dev's PCR`}},
		{
			"CD1283, no E1284", cableBench(host("")+"negotiate(port, ECP)", cd1283, edit(t, startCD1283, "0x60", "0x20")),
			diagnosis{"abandoned", "dev", "", `pc gives up after 35 ms, as it waits for nAck.* E1284 is clear in dev's PCR`},
		},
		{
			"CD1283, no NER", cableBench(host("")+"negotiate(port, ECP)", cd1283, without(startCD1283, "outb(0x28, 0x5F)")),
			diagnosis{"mode-refused", "dev", "", `dev refuses ECP, the only mode that it is asked for.* dev's NER is 0x00`},
		},
		{
			"CD1283, no RevRq", cableBench(host("ECP")+"wait_for(0x379, 8, 0)", cd1283, startCD1283+"outb(0x31, 0xA0)\ndma(1, 'out', 0, 20)\noutb(0x31, 0x60)"),
			diagnosis{"stall", "dev", "", `dev has data for the host, but in ECP only RevRq`},
		},
		{
			"CD1283, no PCIER", cableBench(host("ECP"), cd1283, startCD1283+"outb(0x31, 0x10)\nwait_irq()"),
			diagnosis{"stall", "dev", "", `dev has had NegCh, but PCIER enables no event`},
		},
		{
			"CD1283, no SPR", cableBench(host("ECP"), cd1283, without(startCD1283, "outb(0x26, 13)")),
			diagnosis{"t-p", "dev", "", `nAck rose 40 ns after the answer was put out.* dev's SPR makes its pulses 40 ns long`},
		},
		{
			"CD1283, polled with no ETxfr", cableBench("delay(600 * US)\noutb(0x378, 65)\noutb(0x37A, 13)\noutb(0x37A, 12)", cd1283, edit(t, startCD1283, "0x60", "0x40")+"wait_for(0x34, 0x20, 0x20)"),
			diagnosis{"stall", "dev", "", `ETxfr is clear in dev's PCR`},
		},
		{"W91284PIC, nothing set up", cableBench(hello, pic, "pass"), diagnosis{"stall", "dev", "", `InterfaceEn is clear in dev's PCCR`}},
		{
			"W91284PIC, no AutoCentronics", cableBench(hello, pic, "outb(0x0B, 0x88)\noutb(2, 0xC1)\nwait_for(8, 1, 0)"),
			diagnosis{"stall", "dev", "", `AutoCentronics is clear in dev's PCCR`},
		},
		{
			"W91284PIC, no DCDisable", cableBench(hello, pic, "outb(0x0B, 0x88)\noutb(2, 0x91)\nwait_for(8, 1, 0)"),
			diagnosis{"stall", "dev", "", `DCDisable being clear in its PCCR`},
		},
		{
			"W91284PIC, the wrong source", cableBench(hello, pic, "outb(6, 0x80)\noutb(0x0B, 0x88)\noutb(2, 0xD3)\nwait_irq()"),
			diagnosis{"stall", "dev", "", `dev has had DataReceive`},
		},
		{"W91284PIC, ISR1 polled with no IER1", cableBench(hello, pic, startPIC+"wait_for(5, 2, 2)"), diagnosis{"stall", "dev", "", `DataReceive is clear in dev's IER1`}},
		{
			"W91284PIC, no DMATC", cableBench(hello, pic, "dma(1, 'in', 0, 6)\noutb(6, 1)\noutb(0x0B, 0x88)\noutb(2, 0xD7)\nwait_irq()"),
			diagnosis{"stall", "dev", "", `dev has had DMATC`},
		},
		{
			"WD9914, left in reset", chipOnGPIB(`write(9, "A")`, "outb(4, 9)"),
			diagnosis{"no-listener", "dev", "", `a command is sent with NRFD and NDAC both high.* swrst holds dev in reset`},
		},
		{
			"WD9914, no address", chipOnGPIB(`write(9, "A")`, without(startWD9914, "outb(4, 9)")),
			diagnosis{"no-listener", "dev", "", `data is sent with NRFD and NDAC both high.* dev's Address register holds 0x00`},
		},
		{
			"WD9914, dai", inForeground(chipOnGPIB(`write(9, "A")`, startWD9914+"outb(0, 0x20)\ndelay(2 * US)\noutb(3, 0x93)\nwait_irq()")),
			diagnosis{"stall", "dev", "", `dai is set in dev's AuxiliaryCmd`},
		},
		{
			"WD9914, hdfa", chipOnGPIB(`write(9, "AB")`, startWD9914+"delay(2 * US)\noutb(3, 0x83)\nwhile True:\n  wait_for(0, 0x20, 0x20)\n  inb(7)"),
			diagnosis{"stall", "dev", "", `hdfa has dev hold off after every byte`},
		},
		{
			"WD9914, END cleared by a poll for BI", inForeground(chipOnGPIB(`write(9, "A")`, startWD9914+"wait_for(0, 0x20, 0x20)\ninb(7)\nwait_for(0, 8, 8)")),
			diagnosis{"stall", "mcu", "", `END was set, but a read of IntStatus0 clears it`},
		},
		{
			"WD9914, BO cleared by an earlier read", inForeground(chipOnGPIB("read(9)", startWD9914+"delay(200 * US)\ninb(0)\nwait_for(0, 0x10, 0x10)")),
			diagnosis{"stall", "mcu", "", `BO was set, but a read of IntStatus0 clears it`},
		},
		{
			"W91284PIC, a source cleared by an earlier read", cableBench(hello, pic, "outb(6, 2)\n"+startPIC+"delay(MS)\ninb(5)\nwait_for(5, 2, 2)"),
			diagnosis{"stall", "mcu", "", `DataReceive was set, but a read of ISR1 clears it`},
		},
		{"the port, a FIFO written in mode 000", cableBench("outb(0x778, 65)", printer, ""), diagnosis{"fifo-misuse", "lpt1", "", `41 is written to the FIFO`}},
		{
			"the port, a data write in mode 010", cableBench("delay(20 * US)\noutb(0x77A, 0x54)\nfor b in b'Hello'.elems():\n  outb(0x378, b)", printer, ""),
			diagnosis{"lost-bytes", "pc", "", `lpt1 puts a text on the data lines, beginning with 0x48.* pc never pulses nStrobe`},
		},
		{
			"the port, data written in mode 011", cableBench(host("ECP")+"outb(0x77A, 0x74)\nfor b in b'Hello'.elems():\n  outb(0x378, b)", printer, ""),
			diagnosis{"count-without-rle", "lpt1", "", `a run-length count crossed, but the request was 10.* in mode 011 a write to lpt1's base goes to ecpAFifo,`},
		},
		{"a meter, no *SRE", onGPIB("", controller(ask, "wait_srq()"), meter), diagnosis{"stall", "b", "", `b's service request enable register is 0`}},
		{
			"a meter, no *ESE", onGPIB("", controller(`write(7, "*SRE 32;*OPC\n")`, "wait_srq()"), meter),
			diagnosis{"stall", "b", "", `b has the events 0x01 in its standard event register, but`},
		},
		{"a plotter, no mask", onGPIB("", controller(`write(5, "IN;")`, "wait_srq()"), "{type: plotter}"), diagnosis{"stall", "b", "", `b's S-mask is 0`}},
		{
			"a plotter, no pen", onGPIB("", controller(`write(5, "IN;PD100,100,200,0;PU;")`), "{type: plotter}"),
			diagnosis{"no-pen", "b", "", `a line is drawn with no pen in the holder`},
		},
	})
}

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
	checkCases(t, []faultCase{
		{"a sound host", onCable(inMode001+byHand(selected|notInit), printer, ""), diagnosis{}},
		{"nInit left low", onCable("outb(0x27A, 8)\n"+byHand(selected), printer, ""), diagnosis{"lost-bytes", "port", "nInit", `strobes 5 times while nInit is low`}},
		{
			"nInit stuck low", onCable(byHand(selected|notInit), printer, act("0", "lead", "stick-low", "nInit")), diagnosis{"lost-bytes", "", "nInit", `5 times .* nInit is stuck low`},
		},
		{
			"the direction bit left set", onCable(inMode001+byHand(selected|notInit|direction), printer, ""), diagnosis{"data-line", "port", "", `without driving any data line.* direction is set`},
		},
		{"the direction bit in mode 000, which ignores it", onCable(byHand(selected|notInit|direction), printer, ""), diagnosis{}},
		{
			"ECP with no negotiation", onCable(library+`ecp_write(port, "Hello")`, printer, ""), diagnosis{"t-setup", "cpu", "", `mode 011.* device is in compatibility mode`},
		},
		{
			"the end of an ECP that never began", onCable(library+"ecp_write(port, \"Hello\")\nterminate(port)", printer, ""), diagnosis{"stall", "cpu", "", `mode 011.* no negotiation`},
		},
		{
			"EPP with no negotiation", onCable("for dcr in [0x0D, 0x0F, 0x0D, 0x0C]:\n  outb(0x27A, dcr)", printer, ""), diagnosis{"data-hold", "cpu", "", `how EPP writes`},
		},
		{
			"the library's EPP with no negotiation", onCable(`load("ieee1284.star", "epp_write")`+"\n"+library+`epp_write(port, "Hi")`, printer, ""), diagnosis{"data-hold", "cpu", "", `how EPP writes`},
		},
		{"a chip on no bus", withChip("{type: w91284pic}", ""), diagnosis{"no-device", "cpu", "", `nothing linked to its bus.* chip is on no processor's bus`}},
		{
			"a chip at another base", withChip("{type: w91284pic, base: 0x100}", "local: {ends: [cpu.bus, chip.bus]}"), diagnosis{"no-device", "cpu", "", `nothing answers at 0x1F.* chip is at 0x100`},
		},
		{
			"a controller at its meter's address", onGPIB("", scripted("type: gpib-controller, address: 7", "read(7)"), meter), diagnosis{"stall", "a", "", `a and b both have the address 7`},
		},
		{
			"two controllers", onGPIB("", controller(ask), scripted("type: gpib-controller, address: 1", "delay(US)", `write(5, "IN;")`), meter, plotter),
			diagnosis{"two-talkers", "b", "", `b asserts ATN while a is the controller in charge`},
		},
		{
			"a controller that breaks into another's data", onGPIB("", controller(`write(5, "PU;" * 20)`), scripted("type: gpib-controller, address: 1", "delay(50 * US)", `write(5, "IN;")`), plotter),
			diagnosis{"two-talkers", "b", "", `b asserts ATN while a is the controller in charge`},
		},
		{
			"a serial poll with no SPD", onGPIB("", controller("command([0x18])", "read(7, timeout = MS)"), meter), diagnosis{"poll-left-open", "a", "", `b answers a read with its status byte.* no SPD`},
		},
		{"a serial poll that ends", onGPIB("", controller("command([0x18])", "read(7, timeout = 50 * US, partial = True, eos = 0)", "command([0x19])"), meter), diagnosis{}},
		{"a label that swallows a query", onGPIB("", controller(`write(5, "SP1;LBHi;OI;")`, "read(5)"), plotter), diagnosis{"stall", "b", "", `LB has had no terminator`}},
		{"a label that swallows a plot", onGPIB("", controller(`write(5, "SP1;LBHi;PD9,9;")`), plotter), diagnosis{"unfinished", "b", "", `LB has had no terminator`}},
		{"a label that ends", onGPIB("", controller(`write(5, "SP1;LBHi\x03PD9,9;")`), plotter), diagnosis{}},
	})
}

func TestACaptureSaysWhyStrobesInResetGiveNoBytes(t *testing.T) {
	r := finish(t, benchtest.Parse(t, onCable("outb(0x27A, 8)\n"+byHand(8), printer, "")))
	diagnosis{"lost-bytes", "", "nInit", `the host strobes 5 times while nInit is low`}.check(t, "captured", captured(r))
}
