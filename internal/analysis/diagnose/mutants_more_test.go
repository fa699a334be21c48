package diagnose_test

import "fmt"

// moreSubjects has the modes and directions that [subjects] leaves out. Its scripts are marked in the same way.
var moreSubjects = []subject{
	{"ecp-port, reading nibbles", cableBench(`
delay(600 * US)
outb(0x378, 0x00) # data
outb(0x37A, 0x06) # dcr
wait_for(0x379, 0x78, 0x38)
outb(0x37A, 0x07) # dcr
outb(0x37A, 0x04) # dcr
wait_for(0x379, 0x40, 0x40)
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
outb(0x378, 0x40) # data
outb(0x37A, 0x06) # dcr
wait_for(0x379, 0x78, 0x38)
outb(0x37A, 0x07) # dcr
outb(0x37A, 0x04) # dcr
wait_for(0x379, 0x40, 0x40)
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

	{"cd1283, polled in compatibility mode", cableBench(host("")+`compat_write(port, "Hello")`, "{type: cd1283}", `
delay(500 * US)
outb(0x26, 13) # SPR
outb(0x31, 0x80) # PFCR
outb(0x31, 0x00) # PFCR
outb(0x3C, 1) # SDTPR
outb(0x20, 0x20) # PCR
outb(0x2B, 0x18) # OVR
for _ in range(5):
    wait_for(0x34, 0x20, 0x20)
    print(chr(inb(0x36)))
`), "Hello"},

	{"cd1283, in EPP on an interrupt", cableBench(host("EPP")+`epp_write(port, "Hello!")`, "{type: cd1283}", `
delay(500 * US)
dma(1, "in", 0, 64)
outb(0x26, 13) # SPR
outb(0x28, 0x10) # NER
outb(0x3B, 8) # PFTR
outb(0x3C, 2) # SDTPR
outb(0x31, 0xD0) # PFCR
outb(0x31, 0x50) # PFCR
outb(0x20, 0x60) # PCR
outb(0x2B, 0x18) # OVR
wait_irq()
ack_irq()
outb(0x3F, 0x08) # PACR
outb(0x60, 0) # EOSRR
print(str(bytes(mem_read(0, 64 - dma_left(1)))))
`), "Hello!"},

	{"cd1283, sending ECP", cableBench(host("ECP")+`print(str(bytes(ecp_read(port, 70))))`, "{type: cd1283}", `
delay(500 * US)
mem_write(0, "`+payload+`")
outb(0x26, 13) # SPR
outb(0x28, 0x04) # NER
outb(0x22, 0x04) # PCIER
outb(0x31, 0x10) # PFCR
outb(0x20, 0x60) # PCR
outb(0x2B, 0x18) # OVR
outb(0x2A, 0x01) # SCR
wait_irq()
ack_irq()
outb(0x23, 0) # PCISR
outb(0x60, 0) # EOSRR
outb(0x31, 0xA0) # PFCR
outb(0x3B, 16) # PFTR
dma(1, "out", 0, 70)
outb(0x31, 0x60) # PFCR
`), payload},

	{"w91284pic, on interrupts in compatibility mode", cableBench(host("")+`compat_write(port, "Hello")`, "{type: w91284pic}", `
outb(0x0B, 0x88) # TCPR
outb(0x06, 0x02) # IER1
outb(0x09, 0x1B) # SSCR
outb(0x02, 0xD3) # PCCR
got = []
while len(got) < 5:
    wait_irq()
    inb(0x05)
    got += [inb(0) for _ in range(inb(0x0D))]
print(str(bytes(got)))
`), "Hello"},

	{"w91284pic, polled in EPP", cableBench(host("EPP")+`print(str(bytes(epp_read(port, 5))))`, "{type: w91284pic}", `
outb(0x0B, 0x88) # TCPR
outb(0x04, 0x40) # NEMR
outb(0x07, 0x0E) # FDCR
outb(0x07, 0x0C) # FDCR
outb(0x02, 0x51) # PCCR
for byte in b"Hello".elems():
    wait_for(0x08, 0x08, 0)
    outb(0, byte)
wait_for(0x08, 0x04, 0x04)
`), "Hello"},

	{"w91284pic, sending bytes until terminal count", cableBench(host("BYTE")+`print(str(bytes(read_waiting(port, 70, None))))`, "{type: w91284pic}", `
mem_write(0, "`+payload+`")
outb(0x04, 0x01) # NEMR
outb(0x06, 0x10) # IER1
dma(1, "out", 0, 70)
outb(0x02, 0xDB) # PCCR
outb(0x02, 0xDF) # PCCR
wait_irq()
inb(0x05)
`), payload},

	{"wd9914, in control", `version: 1
` + shortly + `patience: 2ms
parts: {dmm: {type: multimeter, address: 7}, dev: {type: wd9914}, mcu: ` + scripted("type: mcu", `
def put(text):
    for byte in text.elems():
        wait_for(0, 0x10, 0x10)
        outb(7, byte)
    wait_for(0, 0x10, 0x10)
outb(0, 0) # IntMask0
outb(1, 0) # IntMask1
outb(3, 0x00) # AuxiliaryCmd
delay(2 * US)
outb(3, 0x8F) # AuxiliaryCmd
delay(110 * US)
outb(3, 0x0F) # AuxiliaryCmd
put(b"?'@")
outb(3, 0x8A) # AuxiliaryCmd
delay(2 * US)
outb(3, 0x0B) # AuxiliaryCmd
put(b"*OPC?\n")
outb(3, 0x0C) # AuxiliaryCmd
put(b"? G")
outb(3, 0x89) # AuxiliaryCmd
delay(2 * US)
outb(3, 0x0B) # AuxiliaryCmd
for _ in range(2):
    wait_for(0, 0x20, 0x20)
    print(chr(inb(7)))
`) + `}
links: {gpib: {ends: [dev.port, dmm.port]}, local: {ends: [mcu.bus, dev.bus]}}
`, "1"},

	{"wd9914, requesting service", chipOnGPIB("wait_srq()\nprint(spoll(9) & 0x40)", `
outb(4, 9) # Address
outb(0, 0x04) # IntMask0
outb(1, 0) # IntMask1
outb(3, 0x00) # AuxiliaryCmd
delay(10 * US)
outb(5, 0x40) # SerialPoll
wait_irq()
inb(0)
outb(5, 0x00) # SerialPoll
`), "64"},

	{"wd9914, listening by DMA", chipOnGPIB("write(9, \"Hel\")\nwrite(9, \"lo\")\ndelay(50 * US)", `
outb(4, 9) # Address
outb(0, 0x08) # IntMask0
outb(1, 0) # IntMask1
outb(3, 0x84) # AuxiliaryCmd
delay(2 * US)
outb(3, 0x00) # AuxiliaryCmd
dma(1, "in", 0, 64)
for _ in range(2):
    wait_irq()
    inb(0)
    delay(5 * US)
    outb(3, 0x02) # AuxiliaryCmd
print(str(bytes(mem_read(0, 64 - dma_left(1)))))
`), "Hello"},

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

const picSender = `load("w91284pic.star", "open_chip", "write")
write(open_chip(id = ""), "Hello")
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
