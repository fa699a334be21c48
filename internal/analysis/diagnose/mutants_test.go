package diagnose_test

import (
	"fmt"
	"strings"
)

// subject is a working bench whose scripts are mutated, a step at a time.
type subject struct {
	name, source string
	// want is the data that must arrive. The scripts print it, unless a printer takes it.
	want string
}

// The scripts mark the steps that are mutated. A register write ends in "# REGISTER", and a step of a pins device in
// "# step". Steps that only put out or print the payload are not marked, since no finding could know what was meant.
var subjects = []subject{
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
outb(0x378, 0x10) # data
outb(0x37A, 0x06) # dcr
wait_for(0x379, 0x78, 0x38)
outb(0x37A, 0x07) # dcr
outb(0x37A, 0x04) # dcr
wait_for(0x379, 0x40, 0x40)
outb(0x37A, 0x06) # dcr
wait_for(0x379, 0x20, 0x20)
outb(0x37A, 0x04) # dcr
outb(0x77A, 0x74) # ecr
for byte in b"Hello".elems():
    outb(0x778, byte)
wait_for(0x77A, 1, 1)
`, "{type: printer}", ""), "Hello"},

	{"cd1283, receiving", cableBench(ecpSender, "{type: cd1283}", `
delay(500 * US)
dma(1, "in", 0, 4096)
outb(0x26, 13) # SPR
outb(0x28, 0x4F) # NER
outb(0x2B, 0x18) # OVR
outb(0x31, 0xC8) # PFCR
outb(0x31, 0x48) # PFCR
outb(0x3B, 32) # PFTR
outb(0x3C, 1) # SDTPR
outb(0x20, 0x60) # PCR
`+printMemory), payload},

	{"cd1283, sending", cableBench(nibbleReader, "{type: cd1283}", `
delay(500 * US)
mem_write(0, "`+payload+`")
outb(0x26, 13) # SPR
outb(0x28, 0x4F) # NER
outb(0x2B, 0x18) # OVR
outb(0x31, 0xA0) # PFCR
outb(0x3B, 16) # PFTR
dma(1, "out", 0, 70)
outb(0x31, 0x60) # PFCR
outb(0x2A, 0x01) # SCR
outb(0x20, 0x60) # PCR
`), payload},

	{"w91284pic, receiving", cableBench(ecpSender, "{type: w91284pic}", `
dma(1, "in", 0, 4096)
outb(0x0B, 0x88) # TCPR
outb(0x04, 0x51) # NEMR
outb(0x07, 0x0F) # FDCR
outb(0x07, 0x0C) # FDCR
outb(0x02, 0x55) # PCCR
`+printMemory), payload},

	{"w91284pic, sending", cableBench(nibbleReader, "{type: w91284pic}", `
mem_write(0, "`+payload+`")
outb(0x0B, 0x88) # TCPR
outb(0x07, 0x0F) # FDCR
outb(0x07, 0x0C) # FDCR
dma(1, "out", 0, 70)
outb(0x02, 0x59) # PCCR
outb(0x02, 0x5D) # PCCR
`), payload},

	{"wd9914, listening", chipOnGPIB(`write(9, "Hello")`, `
outb(4, 9) # Address
outb(0, 0x20) # IntMask0
outb(1, 0) # IntMask1
outb(3, 0x00) # AuxiliaryCmd
got = []
for _ in range(5):
    wait_irq()
    inb(0)
    got.append(inb(7))
print(str(bytes(got)))
`), "Hello"},

	{"wd9914, talking", chipOnGPIB(`print(str(bytes(read(9))))`, `
outb(4, 9) # Address
outb(0, 0) # IntMask0
outb(1, 0) # IntMask1
outb(3, 0x00) # AuxiliaryCmd
for byte in b"Hell".elems():
    wait_for(0, 0x10, 0x10)
    outb(7, byte)
wait_for(0, 0x10, 0x10)
outb(3, 0x08) # AuxiliaryCmd
outb(7, ord("o"))
`), "Hello"},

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
}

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

// cableBench is a PC and a peripheral, which has a microcontroller if it is given firmware.
func cableBench(driver, peripheral, firmware string) string {
	parts := fmt.Sprintf("pc: %s, lpt1: {type: ecp-port}, dev: %s", scripted("type: pc", driver), peripheral)
	links := "isa: {ends: [pc.bus, lpt1.bus]}, cable: {ends: [lpt1.port, dev.port]}"
	if firmware != "" {
		parts, links = parts+", mcu: "+scripted("type: mcu", firmware), links+", local: {ends: [mcu.bus, dev.bus]}"
	}
	return fmt.Sprintf("version: 1\n%spatience: 2ms\nparts: {%s}\nlinks: {%s}\n", shortly, parts, links)
}

func chipOnGPIB(program, firmware string) string {
	return fmt.Sprintf(`version: 1
%spatience: 2ms
parts: {ctl: %s, dev: {type: wd9914}, mcu: %s}
links: {gpib: {ends: [ctl.port, dev.port]}, local: {ends: [mcu.bus, dev.bus]}}
`, shortly, controller("delay(50 * US)", program), scripted("type: mcu, background: true", firmware))
}
