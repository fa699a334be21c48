package diagnose_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/strobe/strobe/engine"
)

// sendsBytes defines put for a controller on bare pins.
const sendsBytes = `def put(data, invert = 0xFF):
    for b in data:
        drive("DIO", b ^ invert); delay(3 * US); wait_pin("NRFD", 1)
        drive("DAV", 0); wait_pin("NDAC", 1); delay(US); drive("DAV", 1); delay(US); drive("DIO", 0xFF)
def atn(level):
    drive("ATN", level); delay(2 * US)
query, listen7, talk7 = list("READ?\n".elem_ords()), [0x3F, 0x40, 0x27], [0x3F, 0x20, 0x47]
delay(10 * US)`

func TestABeginnersMistakeIsNamed(t *testing.T) {
	byPins := func(script string) string {
		return onGPIB("", scripted("type: pins, connector: gpib", sendsBytes, script), meter)
	}
	echo := scripted("type: instrument", "def on_message(text):", `  return "1" if text == "A?" else None`)
	onCard := func(card, script string) string {
		return strings.Replace(onCable(script, printer, ""), "type: ecp-port", "type: ecp-port, card: "+card, 1)
	}
	const ready = `drive("Busy", 0); drive("nAck", 1); drive("Select", 1); drive("nFault", 1); drive("PError", 0)`
	silentInstrument := func(host string) string {
		firmware := scripted("type: mcu, background: true", wd9914Library+"chip = open_instrument(9)", "while True: receive(chip)")
		return "version: 1\nparts: {ctl: " + controller("delay(MS)", host, "read(9, MS)") + ", chip: {type: wd9914}, mcu: " + firmware +
			"}\nlinks: {gpib: {ends: [ctl.port, chip.port]}, local: {ends: [mcu.bus, chip.bus]}}\n"
	}
	plots := func(hpgl string) string {
		return onGPIB("", controller(`write(5, "`+hpgl+`")`), "{type: plotter}")
	}
	const warning, note = engine.Warning, engine.Note
	for _, row := range []struct {
		name, source string
		severity     engine.Severity
		rule, text   string // The pattern is matched with the text and the advice. No rule means no finding at all.
	}{
		{"Busy read upside down", onCable("wait_for(0x279, 0x80, 0)", printer, ""), engine.Error, "stall", `device is ready.* inverts that line`},
		{
			"a strobe as nInit falls", onCable("outb(0x278, 65); outb(0x27A, 9); outb(0x27A, 8); wait_for(0x279, 0x40, 0)", printer, ""),
			engine.Error, "stall", `cpu strobed at .* with nInit low`,
		},
		{
			"a peripheral that is busy in reset",
			onCable("outb(0x27A, 8); delay(5 * US); wait_for(0x279, 0x80, 0x80)",
				scripted("type: pins, connector: peripheral, background: true", ready, `wait_pin("nInit", 0); drive("Busy", 1); wait_pin("nInit", 1)`), ""),
			engine.Error, "stall", `the next edge is port's to make, since the peripheral is in reset`,
		},
		{"one character in reset", onCable("outb(0x27A, 8); outb(0x278, 65); outb(0x27A, 9); outb(0x27A, 8)", printer, ""), warning, "lost-bytes", `1 time while nInit`},
		{"a bare strobe in reset", onCable("outb(0x27A, 8); outb(0x27A, 9); outb(0x27A, 8)", printer, ""), note, "", ""},
		{
			"printing in nibble mode", onCable(library+"negotiate(port, NIBBLE)\n"+sayHello, printer, ""),
			engine.Error, "event-order", `put the link in nibble mode.* Terminate`,
		},
		{
			"a refusal that is not read", onCable(library+"negotiate(port, ECP)\necp_write(port, 'Hi')", "{type: printer, modes: [nibble]}", ""),
			engine.Error, "t-setup", `device refused ECP`,
		},
		{
			"input with direction clear", onCable("outb(0x67A, 0x34); delay(MS); inb(0x278)", scripted("type: pins, connector: peripheral", ready, `delay(9 * US); drive("D", 1)`), ""),
			engine.Error, "contention", `port should not be driving.* direction is clear in port's dcr Set`,
		},
		{
			"direction set too late", onCable("outb(0x67A, 0x34); delay(MS); outb(0x27A, 0x2C); inb(0x278)", scripted("type: pins, connector: peripheral", ready, `delay(9 * US); drive("D", 1)`), ""),
			engine.Error, "contention", `port should not be driving.* direction is clear`,
		},
		{
			"nSelectIn that falls within a strobe",
			onCable("for c in b'Hi'.elems():\n  wait_for(0x279, 0x80, 0x80); outb(0x278, c); outb(0x27A, 13); outb(0x27A, 4)", printer, ""), note, "", "",
		},
		{
			"a peripheral that drives while ecr is read", onCable("outb(0x67A, 0x34); delay(MS); inb(0x67A)", scripted("type: pins, connector: peripheral", ready, `delay(9 * US); drive("D", 1)`), ""),
			engine.Error, "contention", `device should not be driving.* If port is meant to read them, the fault is that direction is clear`,
		},
		{
			"an EPP write to a printer", onCable("outb(0x67A, 0x94); outb(0x27A, 4); delay(MS); outb(0x27C, 0x55)", printer, ""),
			warning, "wrong-mode", `for a plain strobe.* device is in compatibility mode`,
		},
		{
			"a chip that is not selected",
			cableBench(strings.Replace(library, "0x278", "0x378", 1)+"delay(MS)\n"+sayHello, "{type: w91284pic, chain: true}", picLibrary+"receive(open_chip(chain = True), 0, 6)"),
			engine.Error, "stall", `is not selected.* Set DCDisable in PCCR`,
		},
		{
			"nSelectIn rises with the first strobe",
			cableBench("delay(MS)\nfor c in b'Hi!'.elems():\n  outb(0x378, c); outb(0x37A, 5); outb(0x37A, 4); delay(9 * US)", cd1283, cd1283Library+"receive(open_chip(), 0, 3)"),
			warning, "lost-bytes", `does not take 3 bytes.* nSelectIn is high`,
		},
		{
			"a read before the scan", onCable(library+"negotiate(port, BYTE)\nexpect(len(byte_read(port)), 4096)", "{type: scanner, scan_after: 1s}", ""),
			warning, "no-answer", `device enters byte mode with nFault high`,
		},
		{"PError read upside down", onCable("wait_for(0x279, 0x20, 0x20)", printer, ""), engine.Error, "stall", `PError high would mean out of paper`},
		{"status read from dcr", onCable("wait_for(0x27A, 0x80, 0x80)", printer, ""), engine.Error, "stall", `dcr has no field in the bits 0x80`},
		{
			"data after its strobe", onCable("for c in b'Hi!'.elems():\n  wait_for(0x279, 0x80, 0x80); outb(0x27A, 13); outb(0x27A, 12); outb(0x278, c)", printer, ""),
			warning, "lost-bytes", `puts 0x21 .* after its last strobe`,
		},
		{
			"giving up on a slow printer", onCable(library+"compat_write(port, 'Hi!')\nwait_for(0x279, 0x80, 0x80, MS)", "{type: printer, speed: 100, buffer: 3}", ""),
			note, "abandoned", `buffer is full`,
		},
		{"EPP on a plain card", onCard("spp", "outb(0x27C, 1)"), warning, "no-device", `port's settings leave out its eppData`},
		{"a text for a scanner", onCable(library+sayHello, "{type: scanner}", ""), note, "not-modelled", `throws them away; the first is 0x48`},
		{"ecr on an spp card", onCard("spp", "outb(0x67A, 0x0C)"), warning, "no-register", `meant for ecr goes to dcr`},
		{"a probe for ecr", onCard("ps2", "inb(0x67A); outb(0x67A, 0x0C)"), note, "no-register", `meant for ecr goes to dcr`},
		{"the library on an spp card", onCard("spp", library+sayHello), note, "", ""},

		{"a sound controller", byPins(`atn(0); put(listen7); atn(1); put(list("*RST\n".elem_ords()))`), note, "", ""},
		{"no ATN at all", byPins("put(listen7 + query)"), engine.Error, "no-listener", `0x27, b's listen address, with ATN high`},
		{
			"no ATN for the read", byPins(`atn(0); put(listen7); atn(1); put(query + talk7); drive("NDAC", 0); wait_pin("DAV", 0)`),
			engine.Error, "stall", `0x47, b's talk address, with ATN high`,
		},
		{
			"no ATN, and a DAV of no width", strings.Replace(byPins("put(listen7 + query)"), `1); delay(US); drive(\"DAV`, `1); drive(\"DAV`, 1),
			engine.Error, "no-listener", `0x27, b's listen address, with ATN high`,
		},
		{"ATN never released", byPins("atn(0); put(listen7 + query)"), warning, "lost-bytes", `ends in 0x0A goes out as commands`},
		{"positive logic", byPins("atn(0); put(listen7, 0); atn(1); put(query)"), engine.Error, "no-listener", `every bit is inverted`},
		{"a bare address", onGPIB("", controller("command([0x3F, 0x40, 7])", `send("*RST\n")`), meter), engine.Error, "no-listener", `its bare address`},
		{"talk for listen", onGPIB("", controller("command([0x3F, 0x20, 0x47])", `send("*RST\n")`), meter), engine.Error, "no-listener", `are swapped`},
		{"IFC after the address", onGPIB("", controller("command([0x3F, 0x40, 0x27]); ifc()", `send("*RST\n")`), meter), engine.Error, "no-listener", `a has sent IFC since`},
		{"a read of the other device", onGPIB("", controller(ask, "read(5)"), meter, "{type: plotter}"), engine.Error, "stall", `c was no listener for a's last message`},
		{"a status that is not enabled", onGPIB("", controller(`write(8, "A?\n")`, "wait_srq()"), echo), engine.Error, "stall", `status byte is 0x10, but it requests no service`},
		{"GET with no listener", onGPIB("", controller("command([0x3F, 8])"), meter), warning, "unheard-command", `a sends GET`},
		{"SDC with no listener", onGPIB("", controller("command([0x3F, 0x47, 4])"), meter), warning, "unheard-command", `a sends SDC`},
		{"SDC to a listener", onGPIB("", controller("command([0x3F, 0x27, 4])"), meter), note, "", ""},
		{"no UNL", onGPIB("", controller(`write(5, "IN;"); command([0x27]); send("*RST\n")`), meter, "{type: plotter}"), warning, "missing-unl", `c also gets .* at 7`},
		{"two listeners on purpose", onGPIB("", controller(`write(7, "*RST\n"); command([0x27, 0x28]); send("*RST\n")`), meter, "{type: multimeter, address: 8}"), note, "", ""},
		{
			"a binary read that ends on LF", onGPIB("", controller(`write(8, "A?\n"); read(8, MS, eos = 10)`), scripted("type: instrument", "def on_message(text):", "  return bytes([1, 10, 2])")),
			warning, "unread-reply", `a ended its read on an LF`,
		},
		{"a pen that is never lowered", plots("SP1;PA100,100,900,900;"), warning, "unfinished", `without ever lowering it`},
		{"a plot off the sheet", plots("SP1;PU-900,-900;PD-100,-100;"), warning, "unfinished", `outside its window`},
		{"a plot with raised moves", plots("SP1;PA100,100,900,900;PD500,500;PU;PA0,0;"), note, "", ""},
		{"a poll with no PPC", onGPIB("", controller("expect(ppoll(), 1)"), meter), warning, "no-answer", `a has never sent PPC`},
		{"a poll of nobody", onGPIB("", controller("spoll(8, MS)", ask, "read(7)"), meter), note, "abandoned", `no device has that address: b is at 7`},
		{
			"a meter that starts late", onGPIB("{at: 0, part: b, do: power-off}, {at: 1ms, part: b, do: power-on}", controller(ask), meter),
			engine.Error, "no-listener", `b has no power until 1 ms`,
		},
		{"a slow measurement", onGPIB("", controller(ask, "expect(read(7, MS), 1)"), "{type: multimeter, address: 7, aperture: 5ms}"), engine.Error, "stall", `still measuring Wait longer`},
		{"a query in the wrong case", onGPIB("", controller(`write(8, "a?\n")`, "read(8)"), echo), engine.Error, "stall", `returns no reply to a query, caused by "a\?"`},
		{"no query, beside a stuck REN", onGPIB(act("1us", "bus", "stick-low", "REN"), controller("read(7)"), meter), engine.Error, "stall", `a has never sent it a query Write`},
		{"a read with no query", onGPIB("", controller("read(8)"), echo), engine.Error, "stall", `a has never sent it a query`},
		{"replies out of turn", onGPIB("", controller(`write(8, "A?\nA?\n")`, "read(8); read(8)"), echo), note, "device-error", `queued behind`},
		{"firmware that answers no query", silentInstrument(`write(9, "ID?\n")`), warning, "abandoned", `no byte in Data Out.* recognised the request`},
		{"firmware that answers no command", silentInstrument(`write(9, "ID\n")`), note, "abandoned", `no byte in Data Out`},
	} {
		findings := checkedFindings(t, row.source)
		found := slices.ContainsFunc(findings, func(f engine.Finding) bool {
			return f.Severity == row.severity && f.Rule == row.rule && regexp.MustCompile(row.text).MatchString(f.Text+" "+f.Advice)
		})
		if !found && (row.rule != "" || len(findings) > 0) {
			t.Errorf("%s: want %s %q, and got:", row.name, row.rule, row.text)
			for _, f := range findings {
				t.Logf("%v %s: %s %s", f.Severity, f.Rule, f.Text, f.Advice)
			}
		}
	}
}
