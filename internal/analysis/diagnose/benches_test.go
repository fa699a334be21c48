package diagnose_test

import (
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/strobe/strobe/assets"
)

// This file builds the benches of the other tests, and has the pieces of script that they share.

// scripted is a part with a script, in one line.
func scripted(settings string, lines ...string) string {
	return fmt.Sprintf("{%s, script: %s}", settings, strconv.Quote(strings.Join(lines, "\n")))
}

func onCable(script, peripheral, actions string) string {
	return fmt.Sprintf(`version: 1
patience: 2ms
parts: {cpu: %s, port: {type: ecp-port, base: 0x278, irq: 5, dma: 1}, device: %s}
links: {local: {ends: [cpu.bus, port.bus]}, lead: {ends: [device.port, port.port]}}
actions: [%s]
`, scripted("type: pc", script), peripheral, actions)
}

// cableBench is a PC and a peripheral, which has a microcontroller if it is given firmware.
func cableBench(driver, peripheral, firmware string) string {
	parts := fmt.Sprintf("pc: %s, lpt1: {type: ecp-port}, dev: %s", scripted("type: pc", driver), peripheral)
	links := "isa: {ends: [pc.bus, lpt1.bus]}, cable: {ends: [lpt1.port, dev.port]}"
	if firmware != "" {
		parts, links = parts+", mcu: "+scripted("type: mcu", firmware), links+", local: {ends: [mcu.bus, dev.bus]}"
	}
	return fmt.Sprintf("version: 1\n%spatience: 2ms\nparts: {%s}\nlinks: {%s}\n", shortly, parts, links)
}

// hostOnPins is a host on bare pins, in compatibility mode.
func hostOnPins(script, peripheral string) string {
	start := `drive("nStrobe", 1); drive("nAutoFd", 1); drive("nInit", 1); drive("nSelectIn", 0); delay(10 * US)`
	return fmt.Sprintf("version: 1\npatience: 2ms\nparts: {host: %s, dev: %s}\nlinks: {cable: {ends: [host.port, dev.port]}}\n", scripted("type: pins", start, script), peripheral)
}

func pinsOnCable(host, peripheral string) string {
	return fmt.Sprintf("version: 1\npatience: 2ms\nparts: {a: %s, b: %s}\nlinks: {lead: {ends: [a.port, b.port]}}\n",
		scripted("type: pins", `for wire, level in [("nStrobe", 1), ("nAutoFd", 1), ("nInit", 1), ("nSelectIn", 0), ("D", 0)]:`, "  drive(wire, level)", "delay(10 * US)", host),
		peripheral)
}

// strobes is a host on bare pins that prints some bytes.
func strobes(data string) string {
	return "version: 1\nparts: {host: " + scripted("type: pins",
		`drive("nStrobe", 1); drive("nAutoFd", 1); drive("nInit", 1); drive("nSelectIn", 0)`, "for byte in "+data+":",
		`    delay(US); wait_pin("Busy", 0); drive("D", byte); delay(US); drive("nStrobe", 0); delay(US); drive("nStrobe", 1); delay(US)`,
	) + ", printer: {type: printer}}\nlinks: {lead: {ends: [host.port, printer.port]}}\n"
}

func pinsPeripheral(lines ...string) string {
	rest := `for wire, level in [("Busy", 0), ("nAck", 1), ("PError", 0), ("Select", 1), ("nFault", 1)]:` + "\n  drive(wire, level)"
	return scripted("type: pins, connector: peripheral, background: true", append([]string{rest}, lines...)...)
}

// onGPIB is a bus of the parts a, b and so on.
func onGPIB(actions string, parts ...string) string {
	var named, ends []string
	for i, p := range parts {
		name := string(rune('a' + i))
		named, ends = append(named, name+": "+p), append(ends, name+".port")
	}
	return fmt.Sprintf("version: 1\npatience: 2ms\nparts: {%s}\nlinks: {bus: {ends: [%s]}}\nactions: [%s]\n", strings.Join(named, ", "), strings.Join(ends, ", "), actions)
}

func chipOnGPIB(program, firmware string) string {
	return fmt.Sprintf(`version: 1
%spatience: 2ms
parts: {ctl: %s, dev: {type: wd9914}, mcu: %s}
links: {gpib: {ends: [ctl.port, dev.port]}, local: {ends: [mcu.bus, dev.bus]}}
`, shortly, controller("delay(50 * US)", program), scripted("type: mcu, background: true", firmware))
}

// controlledBy is a WD9914 in control of one instrument.
func controlledBy(firmware, instrument string) string {
	return fmt.Sprintf(`version: 1
%spatience: 2ms
parts: {chip: {type: wd9914}, dev: %s, mcu: %s}
links: {gpib: {ends: [chip.port, dev.port]}, local: {ends: [mcu.bus, chip.bus]}}
`, shortly, instrument, scripted("type: mcu", wd9914Library+"chip = open_controller()", firmware))
}

func controller(lines ...string) string { return scripted("type: gpib-controller", lines...) }

func pins(lines ...string) string {
	return scripted("type: pins, connector: gpib", append([]string{handshakes}, lines...)...)
}

func device(lines ...string) string {
	return scripted("type: pins, connector: gpib, background: true", append([]string{handshakes}, lines...)...)
}

// handshakes is IEEE 488.1 on bare pins.
const handshakes = `
def put(byte, end = False, late = False):
    drive("DIO", byte ^ 0xFF)
    drive("EOI", 0 if end else 1)
    delay(2 * US)
    if not wait_pin("NRFD", 1, MS):
        return False
    drive("DAV", 0)
    delay(US)
    taken = wait_pin("NDAC", 1, MS)
    if late:
        drive("EOI", 0)
    delay(100)
    drive("DAV", 1)
    delay(100)
    drive("DIO", 0xFF)
    drive("EOI", 1)
    return taken
def get():
    drive("NDAC", 0)
    drive("NRFD", 1)
    wait_pin("DAV", 0)
    byte, end = sense("DIO") ^ 0xFF, not sense("EOI")
    drive("NRFD", 0)
    delay(100)
    drive("NDAC", 1)
    wait_pin("DAV", 1)
    drive("NDAC", 0)
    return byte, end
def until_talker(address):
    while get()[0] != 0x40 + address or sense("ATN"):
        pass
    wait_pin("ATN", 1)
    drive("NRFD", 1)
    drive("NDAC", 1)
def say(text, end = True, mask = 0xFF):
    for i, byte in enumerate(text.elem_ords()):
        put(byte & mask, end and i == len(text) - 1)
def commands(codes):
    drive("ATN", 0)
    delay(US)
    for code in codes:
        put(code)
    drive("ATN", 1)
    delay(2 * US)
`

// host is a driver that waits for its peripheral, and negotiates a mode if it is given one.
func host(mode string) string {
	script := `load("ieee1284.star", "BYTE", "ECP", "ECP_RLE", "EPP", "NIBBLE", "compat_write", "ecp_read", "ecp_read_dma", "ecp_read_fifo", "ecp_write", "epp_read", "epp_write", "negotiate", "nibble_read", "open_port", "read_waiting", "terminate", "wait_online")
port = open_port()
delay(600 * US)
wait_online(port)
`
	if mode != "" {
		script += fmt.Sprintf("expect(negotiate(port, %s), True)\ndelay(20 * US)\n", mode)
	}
	return script
}

const (
	library = `load("ieee1284.star", "BYTE", "ECP", "EPP", "NIBBLE", "byte_read", "compat_write", "device_id", "ecp_write", "epp_read", "negotiate", "nibble_read", "open_port", "terminate", "wait_online")
port = open_port(0x278, 5, 1)
`
	byDMA = `mem_write(0, "x" * 256)
outb(0x21, 0xDF)
outb(0x67A, 0x54)
dma(1, "out", 0, 256)
outb(0x67A, 0x58)
`
	inEPP   = library + "negotiate(port, EPP)\n"
	prose   = `"The quick brown fox\r\njumps over the lazy dog.\r\n"`
	printer = "{type: printer}"
	meter   = "{type: multimeter, address: 7, aperture: 10us}"
	ask     = `write(7, "READ?\n")`
)

const (
	shortly = "until: 150ms\n"
	payload = "The quick brown fox jumps over the lazy dog, and it runs off. 12345678"

	ecpSender = `load("ieee1284.star", "ECP", "ecp_write", "negotiate", "open_port", "terminate", "wait_online")
port = open_port()
delay(600 * US)
wait_online(port)
expect(negotiate(port, ECP), True)
ecp_write(port, "` + payload + `")
terminate(port)
`
	nibbleReader = `load("ieee1284.star", "NIBBLE", "negotiate", "open_port", "read_waiting", "terminate", "wait_online")
port = open_port()
delay(600 * US)
wait_online(port)
expect(negotiate(port, NIBBLE), True)
print(str(bytes(read_waiting(port, 70, None))))
terminate(port)
`
	printMemory = "delay(4 * MS)\nprint(str(bytes(mem_read(0, 4096 - dma_left(1)))))\n"
)

const picSender = `load("w91284pic.star", "open_chip", "write")
write(open_chip(id = ""), "Hello")
`

const (
	cd1283, pic = "{type: cd1283}", "{type: w91284pic}"

	// These start each chip in every mode, with neither DMA nor interrupts.
	startCD1283 = "delay(500 * US)\noutb(0x26, 13)\noutb(0x28, 0x5F)\noutb(0x2B, 0x18)\noutb(0x3B, 32)\noutb(0x3C, 1)\noutb(0x20, 0x60)\n"
	startPIC    = "outb(0x0B, 0x88)\noutb(0x02, 0xD1)\n"
	startWD9914 = "outb(4, 9)\noutb(0, 0)\noutb(1, 0)\noutb(3, 0)\n"

	cd1283Library = `load("cd1283.star", "open_chip", "receive", "send")` + "\n"
	picLibrary    = `load("w91284pic.star", "open_chip", "read", "receive", "send", "write")` + "\n"
	wd9914Library = `load("wd9914.star", "open_controller", "open_instrument", "read", "receive", "receive_dma", "send", "send_dma", "spoll", "write")` + "\n"

	sayHello = `compat_write(port, "Hello!")` + "\n"
)

func act(at, link, do string, wires ...string) string {
	var all []string
	for _, wire := range wires {
		all = append(all, fmt.Sprintf("{at: %s, link: %s, do: %s, wire: %s}", at, link, do, wire))
	}
	return strings.Join(all, ", ")
}

func acted(source string, actions ...string) string {
	return source + "actions: [" + strings.Join(actions, ", ") + "]\n"
}

// onPC moves a bench's firmware from its microcontroller to a second PC.
func onPC(source string) string { return strings.Replace(source, "type: mcu", "type: pc", 1) }

// inForeground makes a bench wait for its firmware.
func inForeground(source string) string { return strings.Replace(source, ", background: true", "", 1) }

func example(t *testing.T, name string) string {
	t.Helper()
	source, ok := assets.Example(name)
	if !ok {
		t.Fatalf("there is no example %s", name)
	}
	return source
}

// edit replaces pairs of texts in a bench, outside its comments and notes.
func edit(t *testing.T, source string, pairs ...string) string {
	t.Helper()
	source, _, _ = strings.Cut(regexp.MustCompile(`(?m)^#.*\n`).ReplaceAllString(source, ""), "\nnotes:")
	for pair := range slices.Chunk(pairs, 2) {
		if !strings.Contains(source, pair[0]) {
			t.Fatalf("the bench has no %q", pair[0])
		}
		source = strings.ReplaceAll(source, pair[0], pair[1])
	}
	return source + "\n"
}
