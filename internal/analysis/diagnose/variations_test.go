package diagnose_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/benchtest"
)

func TestVariationsOnTheCablesFieldFaults(t *testing.T) {
	off := func(at string) string { return "{at: " + at + ", part: device, do: power-off}" }
	slowEPP := "{type: epp-device, answer: 15us}"
	checkCases(t, []faultCase{
		{
			"DMA, a driver that retries for ever", "until: 20ms\n" + onCable(byDMA+"while wait_irq(MS) == None:\n  outb(0x27A, 0x08)\n  delay(60 * US)\n  outb(0x27A, 0x0C)", printer, off("100us")),
			diagnosis{"no-peripheral", "device", "Busy", `gives up after 1 ms, .* FIFO is full ← Busy has been high .* lost power`},
		},
		{
			"DMA, a driver that gives up on a stuck Busy", onCable(byDMA+"wait_irq(MS)", "{type: centronics-printer}", act("100us", "lead", "stick-high", "Busy")),
			diagnosis{"busy-held", "", "Busy", `FIFO is full ← .* Busy is stuck high`},
		},
		{"DMA, a driver that gives up on a printer with no paper", onCable(byDMA+"wait_irq(MS)", printer, "{at: 100us, part: device, do: paper-out}"), diagnosis{"unsent-bytes", "device", "Busy", `send 256 bytes, and only 55 .* out of paper$`}},
		{
			"nInit stuck long before the stall", edit(t, example(t, "ecp-reverse"), "links:", "patience: 2ms\nuntil: 80ms\nactions: ["+act("0", "cable", "stick-low", "nInit")+"]\nlinks:"),
			diagnosis{"stall", "", "nInit", `nInit is stuck low`},
		},
		{"a printer that is switched off after its job", onCable(library+`compat_write(port, "Hi")`, printer, off("1ms")), diagnosis{}},
		{
			"every status wire broken", onCable(library+`compat_write(port, "Hi")`, printer, act("0", "lead", "break", "Busy", "nAck", "PError", "Select", "nFault")),
			diagnosis{"stall", "", "PError", `the cable is out or broken`},
		},
		{"no printer, and a timeout", onCable(library+"wait_online(port, MS)", printer, off("0")), diagnosis{"no-peripheral", "device", "Busy", `has no power`}},
		{
			"no printer, and a poll by hand", onCable("for _ in range(500):\n  inb(0x279)\nfail('busy')", printer, off("0")), diagnosis{"no-peripheral", "device", "Busy", `has no power`},
		},
		{
			"no cable, and a timeout", strings.Replace(onCable(library+"wait_online(port, MS)", printer, ""), ", lead: {ends: [device.port, port.port]}", "", 1),
			diagnosis{"no-peripheral", "port", "Busy", `nothing is plugged into port\.port`},
		},
		{
			"pins that drive nothing", onCable("wait_for(0x279, 0x80, 0x80)", scripted("type: pins, connector: peripheral", "delay(US)"), ""),
			diagnosis{"stall", "device", "Select", `does not drive Busy or any other status line`},
		},
		{
			"an overrun in mode 010", onCable("outb(0x67A, 0x54)\nfor n in range(40):\n  outb(0x678, n)", "{type: printer, speed: 1000, buffer: 1}", ""),
			diagnosis{"full-ignored", "cpu", "", `port drops 23 bytes .* first is 0x11`},
		},
		{
			"an overrun of the W91284PIC", "version: 1\nparts: {pic: {type: w91284pic}, mcu: " + scripted("type: mcu", "for n in range(20):\n  outb(0, n)") + "}\nlinks: {local: {ends: [mcu.bus, pic.bus]}}",
			diagnosis{"full-ignored", "mcu", "", `pic drops 4 bytes .* XmitFull is set in FDSR`},
		},
		{"an EPP read that times out", onCable(inEPP+"outb(0x27A, 0x24)\ninb(0x27C)", slowEPP, ""), diagnosis{"timeout-ignored", "cpu", "Busy", `a read is lost .* without reading`}},
		{
			"an EPP timeout that is read and not cleared", onCable(inEPP+"for n in range(3):\n  outb(0x27C, n)\n  inb(0x279)", slowEPP, ""), diagnosis{"timeout-ignored", "cpu", "Busy", `without clearing`},
		},
		{
			"an EPP timeout with nWait stuck, and no negotiation", onCable("outb(0x27A, 0x04)\noutb(0x67A, 0x94)\noutb(0x279, 1)\noutb(0x27C, 1)\noutb(0x27C, 2)", "{type: epp-device}", act("0", "lead", "stick-high", "Busy")),
			diagnosis{"timeout-ignored", "cpu", "Busy", `without reading or clearing`},
		},
		{
			"an EPP timeout that is seen, but whose byte is not sent again", onCable(inEPP+"outb(0x27C, 1)\ninb(0x279)\noutb(0x279, 1)", slowEPP, ""), diagnosis{"t-el", "device", "Busy", ``},
		},
		{
			"EPP 1.7, addresses, and no negotiation", strings.Replace(onCable("outb(0x27A, 0x04)\noutb(0x67A, 0x94)\nfor n in range(6):\n  outb(0x27B, n)", "{type: epp-device, release: 2us}", ""), "dma: 1", `dma: 1, epp: "1.7"`, 1),
			diagnosis{"stale-wait", "port", "nSelectIn", `EPP 1\.7`},
		},
		{
			"EPP 1.7 and a quick device", strings.Replace(onCable(inEPP+"for n in range(6):\n  outb(0x27C, n)\nterminate(port)", "{type: epp-device}", ""), "dma: 1", `dma: 1, epp: "1.7"`, 1), diagnosis{},
		},
		{
			"a length that does not count itself, in byte mode", onCable(library+"device_id(port, BYTE)", "{type: scanner, id_length: short}", ""), diagnosis{"device-id", "device", "nFault", `counts its own two`},
		},
		{
			"a swapped length, and a host that fails at once", onCable(library+"negotiate(port, 4)\nfail(len(nibble_read(port)))", "{type: printer, id_length: swapped}", ""), diagnosis{"device-id", "device", "nFault", `swapped`},
		},
		{"a printer with no ID", onCable(library+"device_id(port)", `{type: printer, id: ""}`, ""), diagnosis{"device-id-refused", "device", "Select", `has no Device ID`}},
		{"an ID in a mode that it lacks", onCable(library+"device_id(port, BYTE)", `{type: printer, modes: [nibble]}`, ""), diagnosis{}},
		{
			"D5 stuck high in ECP, from midway", onCable(library+"negotiate(port, ECP)\necp_write(port, range(64))\nterminate(port)", printer, act("40us", "lead", "stick-high", "D5")),
			diagnosis{"data-line", "", "D5", `D5 \(pin 7\) is stuck high.* gains bit 5`},
		},
		{
			"D3 broken", onCable(library+`compat_write(port, "AB")`, printer, act("0", "lead", "break", "D3")),
			diagnosis{"data-line", "", "D3", `change 2 bytes: the first, 0x41 \(A\), arrives as 0x49 \(I\) ← D3 \(pin 5\) is broken`},
		},
		{
			"two lines stuck, in reverse, and mended", onCable(library+"negotiate(port, BYTE)\nbyte_read(port)\nterminate(port)", "{type: printer, reply: zzzzzzzz}", act("22us", "lead", "stick-low", "D1", "D6")+", "+act("60us", "lead", "mend", "D1", "D6")),
			diagnosis{"data-line", "", "D6", `arrives as 0x38.* D1 .* device drives it high.* D6`},
		},
		{"a stuck line that no byte needs", onCable(library+"compat_write(port, "+prose+")", printer, act("0", "lead", "stick-low", "D7")), diagnosis{}},
		{"pins with a dead D2", strobes("[b & ~4 for b in " + prose + ".elem_ords()]"), diagnosis{"data-line", "host", "D2", `D2 \(pin 4\) stays low`}},
		{"pins with D7 high", strobes("[b | 128 for b in " + prose + ".elem_ords()]"), diagnosis{"data-line", "host", "D7", `stays high`}},
		{"pins that print prose", strobes(prose + ".elem_ords()"), diagnosis{}},
		{"pins that print even numbers", strobes("range(64, 122, 2)"), diagnosis{}},
	})
}

func TestVariationsOnTheGPIBsFieldFaults(t *testing.T) {
	checkCases(t, []faultCase{
		{
			"a late EOI, and a read that is given up", onGPIB("", scripted("type: gpib-controller, eoi: after-byte", `write(3, "OI")`, "read(3, MS)"), "{type: plotter, address: 3}"),
			diagnosis{"late-eoi", "a", "EOI", `so b still waits`},
		},
		{
			"an EOI between NDAC and DAV", onGPIB("", pins("commands([0x3F, 0x27])", `say("*IDN", False)`, "put(0x3F, late = True)"), meter), diagnosis{"late-eoi", "a", "EOI", `so b still waits`},
		},
		{"a read that stops one byte short of END", onGPIB("", controller(`write(7, "*OPC?\n")`, "read(7, eos = 0x31)", "delay(MS)", "spoll(7)"), meter), diagnosis{"unread-reply", "a", "", `b still has 1 byte of a reply`}},
		{
			"no EOI from pins, and a driver that goes on", onGPIB("", controller("read(12, MS)"), device("until_talker(12)", `say("42\n", False)`)), diagnosis{"no-eoi", "b", "EOI", `ends in LF, but b sends no EOI`},
		},
		{
			"EOI stuck high, and a driver that goes on", onGPIB(act("0", "bus", "stick-high", "EOI"), controller(ask, "read(7, MS)", ask), meter), diagnosis{"no-eoi", "", "EOI", `EOI is broken or stuck high`},
		},
		{"a command with LF and no EOI", onGPIB("", controller(`write(7, "*CLS\n", end = False)`, "wait_srq(MS)"), meter), diagnosis{}},
		{
			"pins that hold off after END", onGPIB("", controller(`send("A")`, `send("B")`), device("get()")), diagnosis{"stall", "b", "NRFD", `RFD holdoff that is never released`},
		},
		{
			"a holdoff, and a driver that goes on", edit(t, example(t, "rfd-holdoff-not-released"), `"SECOND")`, `"SECOND", timeout = MS)`), diagnosis{"rfd-holdoff", "chip", "NRFD", `only rhdf releases`},
		},
		{
			"a holdoff that is released late", edit(t, example(t, "rfd-holdoff-not-released"), `"SECOND")`, "\"SECOND\", timeout = MS)\n      write(9, \"THIRD\")", "if RELEASE:", "if not delay(1500 * US):"), diagnosis{"abandoned", "chip", "NRFD", `after 0 of its 6 bytes .* only rhdf releases`},
		},
		{
			"a scan by pins, with UNL", onGPIB("", pins("commands([0x31, 0x60])", "commands([0x3F, 0x61])", "commands([0x3F, 0x62])"), "{type: plotter, address: 17, secondary: 2}"),
			diagnosis{"stray-secondary", "a", "", `b, at 17\.2, .* secondary 2 follows UNL rather than listen 17`},
		},
		{
			"a scan of primaries alone", onGPIB("", controller("[listens(n) for n in range(3, 7)]"), "{type: plotter, secondary: 2}"), diagnosis{"stray-secondary", "a", "", `b does not answer to the primary address 5`},
		},
		{
			"HP's identify", onGPIB("", controller("command([0x3F, 0x20, 0x5F, 0x62])", "receive()"), device("[get() for _ in range(4)]", `wait_pin("ATN", 1); drive("NRFD", 1); drive("NDAC", 1)`, `say("ab")`)), diagnosis{},
		},
		{
			"a plotter with two open drivers", onGPIB("", controller(`write(5, "OI;")`, "read(5)"), "{type: plotter, open_drivers: [DIO1, DIO6]}"), diagnosis{"data-line", "b", "DIO6", `b never pulls DIO1 and DIO6`},
		},
		{
			"DIO2 broken as the meter talks", onGPIB(act("40us", "bus", "break", "DIO2"), controller(ask, "read(7)"), meter), diagnosis{"data-line", "", "DIO2", `DIO2 is broken or stuck high: .* b pulls it low.* loses bit 1`},
		},
		{"DIO8 stuck low", onGPIB(act("0", "bus", "stick-low", "DIO8"), controller(ask), meter), diagnosis{"data-line", "", "DIO8", `DIO8 is stuck low.* gains bit 7`}},
		{"pins with a sound reading", onGPIB("", controller("read(12)"), device("until_talker(12)", `say("+1.0000E+00\n")`)), diagnosis{}},
		{
			"a clamp on NRFD, and a driver that goes on", onGPIB("{at: 0, part: c, do: power-off}", controller(`write(7, "x", timeout = MS)`), meter, "{type: multimeter, clamps: [NRFD]}"),
			diagnosis{"bus-held", "c", "NRFD", `c has no power, and yet holds NRFD low`},
		},
		{
			"NDAC stuck beside a plotter that is off", onGPIB("{at: 0, part: c, do: power-off}, "+act("0", "bus", "stick-low", "NDAC"), controller(ask), meter, "{type: plotter}"),
			diagnosis{"stall", "c", "NDAC", `c has no power, and may be clamping it`},
		},
		{"pins that hold NDAC, under pins that give up", onGPIB("", pins("commands([0x3F])"), meter, device(`drive("NDAC", 0)`)), diagnosis{"bus-held", "c", "NDAC", `c holds it low`}},
		{"a sound plotter that is off", onGPIB("{at: 0, part: c, do: power-off}", controller(ask, "read(7)"), meter, "{type: plotter}"), diagnosis{}},
		{
			"a meter and a slower one at one address", onGPIB("", controller(ask, "read(7)"), meter, "{type: multimeter, address: 7}"), diagnosis{"duplicate-address", "c", "", `b and c .* talk address 7`},
		},
		{
			"pins at a meter's address", onGPIB("", controller(ask, "read(7)"), meter, device("until_talker(7)", `say("@@@")`)), diagnosis{"duplicate-address", "c", "", `b and c .* talk address 7`},
		},
		{
			"pins that hold SRQ", onGPIB("", controller("for _ in range(3):", "  wait_srq()", "  spoll(7)", "  spoll(5)"), meter, "{type: plotter}", scripted("type: pins, connector: gpib", `drive("SRQ", 0)`)),
			diagnosis{"srq-held", "d", "SRQ", `polling 7 and 5.* d holds it low and is never serial-polled`},
		},
		{
			"SRQ stuck low, in an endless loop", "until: 5ms\n" + onGPIB(act("0", "bus", "stick-low", "SRQ"), controller("while wait_srq():", "  spoll(7)"), meter), diagnosis{"srq-held", "", "SRQ", `SRQ is stuck low`},
		},
		{
			"a second meter that is served in the end", onGPIB("", controller(`write(22, "*SRE 16;*OPC?\n")`, "spoll(7)", "spoll(7)", "spoll(22)", "read(22)"), meter, "{type: multimeter}"), diagnosis{},
		},
	})
}

func TestACapturedReplyMayPauseBetweenItsLines(t *testing.T) {
	for end, want := range map[string]diagnosis{"True": {}, "False": {"no-eoi", "", "EOI", "ends in LF"}} {
		talker := device("until_talker(12)", `say("1\n", False)`, "delay(20 * MS)", `say("2\n", `+end+")")
		r := finish(t, benchtest.Parse(t, onGPIB("", controller(`write(12, "X?")`, "read(12, 50 * MS)"), talker)))
		findings := captured(r)
		want.check(t, "END is "+end, findings)
		if len(findings) > 0 && findings[0].At < 20*engine.Millisecond {
			t.Errorf("the pause is taken for the end: %+v", findings[0])
		}
	}
}

func TestAReadingShowsWhichOfItsLinesIsDead(t *testing.T) {
	for bit := range 7 {
		source := onGPIB("", controller("read(12)"), device("until_talker(12)", fmt.Sprintf(`say("+1.2345E+00\n", mask = ~%d)`, 1<<bit)))
		r, wire := finish(t, benchtest.Parse(t, source)), fmt.Sprint("DIO", bit+1)
		diagnosis{"data-line", "b", wire, fmt.Sprint("worth ", 1<<bit, "$")}.check(t, wire, r.Sim.Journal.Findings)
		diagnosis{"data-line", "", wire, "the talker at 12"}.check(t, wire+", captured", captured(r))
	}
}
