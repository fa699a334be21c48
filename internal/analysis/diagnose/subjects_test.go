package diagnose_test

import (
	"fmt"
	"slices"
	"strings"

	"github.com/strobe/strobe/bus/ieee1284"
)

// This file has the working benches that are mutated: those of the PC's port, and of devices on bare pins.

// subject is a working bench whose scripts are mutated, a step at a time.
type subject struct {
	name, source string
	// want is the data that must arrive. The scripts print it, unless a printer takes it.
	want string
}

// The scripts mark the steps that are mutated. A register write ends in "# REGISTER", and a step of a pins device in
// "# step". Steps that only put out or print the payload are not marked, since no finding could know what was meant.
var subjects = slices.Concat(portSubjects, chipSubjects, pinSubjects)

// negotiateByHand makes events 0 to 6 through the port's registers.
func negotiateByHand(request ieee1284.Request) string {
	return fmt.Sprintf(`outb(0x378, 0x%02X) # data
outb(0x37A, 0x06) # dcr
wait_for(0x379, 0x78, 0x38)
outb(0x37A, 0x07) # dcr
outb(0x37A, 0x04) # dcr
wait_for(0x379, 0x40, 0x40)`, byte(request))
}

var portSubjects = []subject{
	{"ecp-port, by hand", cableBench(`
for byte in b"Hello".elems():
    wait_for(0x379, 0x80, 0x80)
    outb(0x378, byte)
    outb(0x37A, 0x0D) # dcr
    outb(0x37A, 0x0C) # dcr
`, "{type: printer}", ""), "Hello"},

	{"ecp-port, by DMA", cableBench(`
mem_write(0x10000, "0123456789" * 4)
outb(0x21, 0x7F) # IMR1
outb(0x77A, 0x54) # ecr
dma(3, "out", 0x10000, 40)
outb(0x77A, 0x58) # ecr
wait_irq()
outb(0x77A, 0x54) # ecr
outb(0x20, 0x20) # ISR1
wait_for(0x77A, 1, 1)
`, "{type: printer}", ""), strings.Repeat("0123456789", 4)},

	{"ecp-port, negotiating ECP", cableBench(`
outb(0x77A, 0x34) # ecr
`+negotiateByHand(ieee1284.RequestECP)+`
outb(0x37A, 0x06) # dcr
wait_for(0x379, 0x20, 0x20)
outb(0x37A, 0x04) # dcr
outb(0x77A, 0x74) # ecr
for byte in b"Hello".elems():
    outb(0x778, byte)
wait_for(0x77A, 1, 1)
`, "{type: printer}", ""), "Hello"},

	{"ecp-port, reading nibbles", cableBench(`
delay(600 * US)
`+negotiateByHand(ieee1284.RequestNibble)+`
def nibble():
    outb(0x37A, 0x06) # dcr
    wait_for(0x379, 0x40, 0)
    status = inb(0x379) ^ 0x80
    outb(0x37A, 0x04) # dcr
    wait_for(0x379, 0x40, 0x40)
    return status >> 3 & 7 | status >> 4 & 8
print(str(bytes([nibble() | nibble() << 4 for _ in range(5)])))
`, "{type: w91284pic}", picSender), "Hello"},

	{"ecp-port, reading bytes", cableBench(host("BYTE")+`
outb(0x77A, 0x34) # ecr
outb(0x37A, 0x24) # dcr
for _ in range(5):
    outb(0x37A, 0x26) # dcr
    wait_for(0x379, 0x40, 0)
    print(chr(inb(0x378)))
    outb(0x37A, 0x25) # dcr
    wait_for(0x379, 0x40, 0x40)
    outb(0x37A, 0x24) # dcr
`, "{type: w91284pic}", picSender), "Hello"},

	{"ecp-port, in EPP", cableBench(`
delay(20 * US)
`+negotiateByHand(ieee1284.RequestEPP)+`
outb(0x77A, 0x94) # ecr
for byte in b"Hello".elems():
    outb(0x37A, 0x04) # dcr
    outb(0x37C, byte)
    outb(0x37A, 0x24) # dcr
    print(chr(inb(0x37C)))
`, "{type: epp-device}", ""), "Hello"},

	{"ecp-port, receiving ECP by DMA", cableBench(host("ECP")+`
outb(0x21, 0x7F) # IMR1
outb(0x77A, 0x34) # ecr
outb(0x37A, 0x26) # dcr
outb(0x37A, 0x22) # dcr
wait_for(0x379, 0x20, 0)
outb(0x77A, 0x74) # ecr
outb(0x37A, 0x20) # dcr
dma(3, "in", 0x10000, 5)
outb(0x77A, 0x78) # ecr
wait_irq()
outb(0x20, 0x20) # ISR1
print(str(bytes(mem_read(0x10000, 5))))
`, "{type: w91284pic}", picSender), "Hello"},

	{"ecp-port, on nAck's interrupt", cableBench(`
delay(20 * US)
outb(0x21, 0x7F) # IMR1
outb(0x37A, 0x1C) # dcr
for byte in b"Hello".elems():
    wait_for(0x379, 0x80, 0x80)
    outb(0x378, byte)
    outb(0x37A, 0x1D) # dcr
    outb(0x37A, 0x1C) # dcr
    wait_irq()
    outb(0x20, 0x20) # ISR1
`, "{type: printer}", ""), "Hello"},
}

var pinSubjects = []subject{
	{"pins, a printer", cableBench(`
delay(10 * US)
for byte in b"Hello".elems():
    wait_for(0x379, 0xF8, 0xD8)
    outb(0x378, byte)
    outb(0x37A, 0x0D)
    outb(0x37A, 0x0C)
`, scripted("type: pins, connector: peripheral, background: true", `
drive("Busy", 0) # step
drive("nAck", 1) # step
drive("PError", 0) # step
drive("Select", 1) # step
drive("nFault", 1) # step
while True:
    wait_pin("nStrobe", 0) # step
    drive("Busy", 1) # step
    print(chr(sense("D")))
    wait_pin("nStrobe", 1) # step
    delay(US)
    drive("nAck", 0) # step
    delay(US)
    drive("nAck", 1) # step
    drive("Busy", 0) # step
`), ""), "Hello"},

	{"pins, a GPIB listener", shortly + onGPIB("", controller("delay(20 * US)", `write(8, "Hello")`), scripted("type: pins, connector: gpib, background: true", `
while True:
    drive("NDAC", 0) # step
    delay(US)
    drive("NRFD", 1) # step
    wait_pin("DAV", 0) # step
    drive("NRFD", 0) # step
    print(chr(0xFF ^ sense("DIO")) if sense("ATN") else "")
    delay(US)
    drive("NDAC", 1) # step
    wait_pin("DAV", 1) # step
`)), "Hello"},

	{"pins, a GPIB talker", shortly + onGPIB("", controller(`print(str(bytes(receive())))`), scripted("type: pins, connector: gpib, background: true", `
delay(20 * US)
for byte in b"Hello".elems():
    drive("DIO", byte ^ 0xFF)
    drive("EOI", int(byte != ord("o"))) # step
    delay(2 * US)
    wait_pin("NRFD", 1) # step
    drive("DAV", 0) # step
    wait_pin("NDAC", 1) # step
    drive("DAV", 1) # step
    delay(US)
`)), "Hello"},

	{"pins, a host", "version: 1\n" + shortly + "patience: 2ms\nparts: {dev: {type: printer}, host: " + scripted("type: pins", `
drive("nStrobe", 1) # step
drive("nAutoFd", 1) # step
drive("nInit", 1) # step
drive("nSelectIn", 0) # step
delay(10 * US)
for byte in b"Hello".elems():
    wait_pin("Busy", 0) # step
    drive("D", byte)
    delay(US)
    drive("nStrobe", 0) # step
    delay(US)
    drive("nStrobe", 1) # step
    delay(US)
`) + "}\nlinks: {cable: {ends: [host.port, dev.port]}}\n", "Hello"},

	{"pins, a nibble-mode peripheral", cableBench(host("NIBBLE")+"print(str(bytes(nibble_read(port, 2))))", negotiator(`
drive("PError", 0)
drive("Select", 0)
delay(US)
drive("nAck", 1) # step
for nibble in [8, 4, 9, 6]:
    wait_pin("nAutoFd", 0) # step
    for bit, wire in enumerate(["nFault", "Select", "PError", "Busy"]):
        drive(wire, nibble >> bit & 1)
    delay(US)
    drive("nAck", 0) # step
    wait_pin("nAutoFd", 1) # step
    for wire in ["nFault", "Select", "PError", "Busy"]:
        drive(wire, 0)
    delay(US)
    drive("nAck", 1) # step
`), ""), "Hi"},

	{"pins, an EPP peripheral", cableBench(host("EPP")+`print(str(bytes(epp_read(port, 5))))`, negotiator(`
drive("PError", 0)
delay(US)
drive("nAck", 1) # step
for byte in b"Hello".elems():
    wait_pin("nAutoFd", 0) # step
    drive("D", byte)
    delay(100)
    drive("Busy", 1) # step
    wait_pin("nAutoFd", 1) # step
    drive("D", None) # step
    delay(50)
    drive("Busy", 0) # step
`), ""), "Hello"},

	{"pins, a GPIB controller", shortly + onGPIB("", scripted("type: pins, connector: gpib", `
def put(text):
    for byte in text.elems():
        drive("DIO", byte ^ 0xFF)
        delay(3 * US)
        wait_pin("NRFD", 1) # step
        drive("DAV", 0) # step
        wait_pin("NDAC", 1) # step
        drive("DAV", 1) # step
        delay(US)
    drive("DIO", 0xFF)
def get():
    drive("NRFD", 1) # step
    wait_pin("DAV", 0) # step
    drive("NRFD", 0) # step
    print(chr(0xFF ^ sense("DIO")))
    drive("NDAC", 1) # step
    wait_pin("DAV", 1) # step
    drive("NDAC", 0) # step
    delay(US)
delay(10 * US)
drive("ATN", 0) # step
put(b"?'@")
drive("ATN", 1) # step
put(b"*OPC?\n")
drive("ATN", 0) # step
put(b"? G")
drive("NRFD", 0) # step
drive("NDAC", 0) # step
delay(US)
drive("ATN", 1) # step
delay(US)
get()
get()
`), meter), "1"},
}

// negotiator answers a negotiation as far as event 4, and goes on with a script.
func negotiator(script string) string {
	return scripted("type: pins, connector: peripheral, background: true", `
for wire, level in [("Busy", 0), ("nAck", 1), ("PError", 0), ("Select", 1), ("nFault", 1)]:
    drive(wire, level)
delay(US)
wait_pin("nSelectIn", 1) # step
wait_pin("nAutoFd", 0) # step
drive("PError", 1) # step
drive("nAck", 0) # step
wait_pin("nStrobe", 0) # step
wait_pin("nStrobe", 1) # step
wait_pin("nAutoFd", 1) # step
drive("nFault", 0) # step`+script)
}
