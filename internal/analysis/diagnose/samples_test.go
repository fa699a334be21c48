package diagnose_test

import (
	"strings"
	"testing"
)

func TestAnAnswerSampledAtTheWrongTimeIsFound(t *testing.T) {
	const (
		ask4, end4 = "outb(0x37A, 6)\n", "outb(0x37A, 4)\n"
		ackLow     = "wait_for(0x379, 0x40, 0)\n"
		ackHigh    = "wait_for(0x379, 0x40, 0x40)\n"
		status     = "inb(0x379)\n"
		scanner    = "{type: scanner, width: 1, height: 1, modes: [nibble, byte, ecp, epp]}"
		request    = "delay(20 * US)\noutb(0x378, 0x30)\n" + ask4 + "wait_for(0x379, 0x78, 0x38)\noutb(0x37A, 7)\n" + end4
		leave      = "outb(0x37A, 12)\n" + ackLow + "outb(0x37A, 14)\n" + ackHigh + "outb(0x37A, 12)\n"
		pollOf7    = "commands([0x3F, 0x27, 0x05, 0x60, 0x3F])\ndrive('ATN', 0)\ndrive('EOI', 0)\n"
		endPoll    = "drive('EOI', 1)\ndrive('ATN', 1)\ndelay(2 * US)\n"
	)
	fromPIC := func(script string) string {
		return cableBench(script, pic, picLibrary+`write(open_chip(id = ""), "Hi")`)
	}
	repeat := strings.Repeat
	byEPP := func(steps string) string {
		return fromPIC(host("EPP") + "outb(0x77A, 0x34)\noutb(0x37A, 0x24)\n" + repeat(steps+"wait_for(0x379, 0x80, 0x80)\n", 2))
	}
	byECP := func(steps string) string {
		return fromPIC(host("ECP") + "outb(0x77A, 0x34)\noutb(0x37A, 0x26)\noutb(0x37A, 0x22)\n" + repeat(ackLow+steps, 2))
	}
	acceptor := func(steps string) string {
		return device("while True:", "  drive('NDAC', 0); drive('NRFD', 1); wait_pin('DAV', 0); drive('NRFD', 0); delay(100)", "  "+steps)
	}
	printerOnPins := func(steps string) string {
		return cableBench(host("")+sayHello, scripted("type: pins, connector: peripheral, background: true",
			"[drive(w, l) for w, l in [('Busy', 0), ('nAck', 1), ('PError', 0), ('Select', 1), ('nFault', 1)]]", "while True:",
			"  wait_pin('nStrobe', 0); drive('Busy', 1); "+steps), "")
	}
	const acknowledge = "wait_pin('nStrobe', 1); drive('nAck', 0); delay(US); drive('nAck', 1); drive('Busy', 0); "
	checkCases(t, []faultCase{
		{"nibbles in time", fromPIC(host("NIBBLE") + repeat(ask4+ackLow+status+end4+ackHigh, 4)), diagnosis{}},
		{
			"nibbles after event 11", fromPIC(host("NIBBLE") + repeat(ask4+ackLow+end4+ackHigh+status, 4)),
			diagnosis{"late-sample", "pc", "", `pc reads lpt1's dsr and gets 0x0, where the nibble is.* it reads too late`},
		},
		{
			"bytes after the receipt", fromPIC(host("BYTE") + "outb(0x37A, 0x24)\n" + repeat("outb(0x37A, 0x26)\n"+ackLow+"outb(0x37A, 0x25)\n"+ackHigh+"outb(0x37A, 0x24)\ninb(0x378)\n", 2)),
			diagnosis{"late-sample", "pc", "", `pc reads lpt1's data and gets 0xFF, where the byte is.* it reads too late`},
		},
		{"EPP in time", byEPP("outb(0x37A, 0x26)\nwait_for(0x379, 0x80, 0)\ninb(0x378)\noutb(0x37A, 0x24)\n"), diagnosis{}},
		{
			"EPP after the strobe", byEPP("outb(0x37A, 0x26)\nwait_for(0x379, 0x80, 0)\noutb(0x37A, 0x24)\ninb(0x378)\n"),
			diagnosis{"late-sample", "pc", "", `pc reads lpt1's data and gets 0xFF, where the byte is.* it reads too late`},
		},
		{"ECP in time", byECP("inb(0x378)\noutb(0x37A, 0x20)\n" + ackHigh + "outb(0x37A, 0x22)\n"), diagnosis{}},
		{
			"ECP after event 46", byECP("outb(0x37A, 0x20)\n" + ackHigh + "outb(0x37A, 0x22)\ninb(0x378)\n"),
			diagnosis{"late-sample", "pc", "", `pc reads lpt1's data and gets 0x69.* it reads too late`},
		},
		{"XFlag in time", cableBench(request+ackHigh+status+leave, scanner, ""), diagnosis{}},
		{
			"XFlag after the termination", cableBench(request+ackHigh+leave+status, scanner, ""),
			diagnosis{"late-sample", "pc", "", `gets high, where .*XFlag.* is low.* it reads too late`},
		},
		{
			"XFlag before event 6", hostOnPins("drive('D', 0x30); delay(US); drive('nSelectIn', 1); drive('nAutoFd', 0); wait_pin('nAck', 0); drive('nStrobe', 0); delay(US)\ndrive('nStrobe', 1); drive('nAutoFd', 1); sense('Select'); wait_pin('nAck', 1)", scanner),
			diagnosis{"late-sample", "host", "", `host reads Select and gets high, where the answer to the.* it reads too soon, before the answer has come`},
		},
		{"a parallel poll in time", onGPIB("", pins(pollOf7+"delay(2 * US)\nsense('DIO')\n"+endPoll), meter), diagnosis{}},
		{
			"a parallel poll that has ended", onGPIB("", pins(pollOf7+"delay(2 * US)\n"+endPoll+"sense('DIO')"), meter),
			diagnosis{"late-sample", "a", "", `a reads the data lines and gets 0x00, where the answer.* it reads too late`},
		},
		{
			"a parallel poll that has just begun", onGPIB("", pins(pollOf7+"sense('DIO')\ndelay(2 * US)\n"+endPoll), meter),
			diagnosis{"late-sample", "a", "", `a reads the data lines and gets 0x00, where the answer.* it reads too soon, before the answer has come`},
		},
		{
			"a status byte after its handshake", onGPIB("", pins("drive('NDAC', 1); commands([0x18, 0x20, 0x4C]); drive('NDAC', 0); wait_pin('DAV', 0); drive('NRFD', 0); delay(100); drive('NDAC', 1); wait_pin('DAV', 1); delay(US); sense('DIO'); drive('NRFD', 1)"), device("until_talker(12)", "put(0x41)")),
			diagnosis{"late-sample", "a", "", `a reads the data lines and gets 0x00, where the byte.* it reads too late`},
		},
		{"an acceptor in time", onGPIB("", controller("delay(US)", `write(8, "Hello")`), acceptor("sense('DIO'); drive('NDAC', 1); wait_pin('DAV', 1)")), diagnosis{}},
		{
			"an acceptor that reads after NDAC", onGPIB("", controller("delay(US)", `write(8, "Hello")`), acceptor("drive('NDAC', 1); wait_pin('DAV', 1); drive('NDAC', 0); delay(US); sense('DIO')")),
			diagnosis{"late-sample", "b", "", `b reads the data lines and gets 0x40.* it reads too late`},
		},
		{"a printer in time", printerOnPins("sense('D'); " + acknowledge), diagnosis{}},
		{
			"a printer that reads after Busy", printerOnPins(acknowledge + "delay(2500); sense('D')"),
			diagnosis{"late-sample", "dev", "", `dev reads the data lines and gets 0x65.* it reads too late`},
		},
		{
			"a command that is read after dacr", chipOnGPIB("command([0x15, 0x3F])\ndelay(MS)", startWD9914+"outb(1, 0x20)\nwait_for(1, 0x20, 0x20)\noutb(3, 1)\ndelay(2 * US)\ninb(6)"),
			diagnosis{"late-sample", "mcu", "", `mcu reads dev's CmdPassThru and gets 0x3F.* it reads too late`},
		},
	})
}
