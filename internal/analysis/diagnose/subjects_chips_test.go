package diagnose_test

// This file has the working benches of the peripheral chips that are mutated.

var chipSubjects = []subject{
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
}
