package wd9914_test

import "testing"

func TestAuxiliaryCommands(t *testing.T) {
	runPassages(t, []passage{
		{name: "swrst", cites: "Software Reset, and Table 4", script: `
outb(D + 5, 0x41)
aux(C, 0x90)
cmd(0x11, 0x29)
reg(D, 2, 0xD4, 0xD4, "remote, locked out and listening")
lines(NDAC | SRQ, NDAC | SRQ)
aux(D, 0x80, 0x89)
reg(D, 2, 0xDE, 0, "every function is idle")
expect([inb(D), inb(D + 1)], [0, 0])
lines(NDAC | NRFD | SRQ, 0)
aux(D, 0x00)
expect(spoll(), 0x41, "the address and the status byte outlive swrst")
aux(C, 0x80)
lines(ATN, 0)`},
		{name: "dacr", cites: "Release DAC Holdoff", script: `
outb(D + 1, 0x08)
cmd(0x14)
delay(MS)
lines(DAV | NDAC, DAV | NDAC)
aux(D, 0x01)
lines(DAV, 0)
reg(C, 0, 0x10, 0x10)`},
		{name: "rhdf", cites: "Release RFD Holdoff", script: `
aux(D, 0x83, 0x84)
c_talks()
aux(C, 0x08)
put(C, 1)
lines(NRFD, NRFD)
aux(D, 0x02)
lines(NRFD, 0, "both holdoffs end, though Data In is unread")`},
		{name: "hdfa", cites: "Holdoff on All Data, and Data In Register", script: `
aux(D, 0x83)
c_talks()
put(C, 1, 2)
expect(inb(D + 7), 1)
delay(20 * US)
lines(NRFD | DAV, NRFD)
aux(D, 0x03, 0x02)
expect(inb(D + 7), 2)
delay(US)
lines(NRFD, 0, "without hdfa, the read is enough")`},
		{name: "hdfe", cites: "Holdoff on End", script: `
aux(D, 0x84)
c_talks()
put(C, 1)
inb(D + 7)
aux(C, 0x08)
lines(NRFD, 0)
put(C, 2)
expect(inb(D + 7), 2)
delay(US)
lines(NRFD, NRFD)
take()
cmd(0x14)
reg(D, 1, 0x08, 0x08, "commands still get through")
aux(C, 0x0B)
lines(NRFD, NRFD)
aux(D, 0x02)
lines(NRFD, 0)`},
		{name: "nbaf", cites: "Set New Byte Available False, and Data Out Register", script: `
put(D, 0x55)
d_talks()
delay(5 * US)
expect(inb(C + 7), 0x55, "an unsent byte goes when ATN does")
take()
put(D, 0x66)
aux(D, 0x05)
forget()
aux(C, 0x0B)
delay(10 * US)
reg(C, 0, 0x20, 0, "no byte")
reg(D, 0, 0x10, 0x10, "BO instead")`},
		{name: "rtl", cites: "Return to Local", script: `
aux(C, 0x90)
cmd(0x29)
aux(D, 0x07)
reg(D, 2, 0x80, 0)
cmd(0x29)
reg(D, 2, 0x80, 0x80, "a pulse lets it go remote again")
aux(D, 0x87)
cmd(0x29)
reg(D, 2, 0x80, 0, "set, it stays local")
aux(D, 0x07)
cmd(0x29, 0x11)
aux(D, 0x07)
reg(D, 2, 0xC0, 0xC0, "lockout wins")`},
		{name: "feoi", cites: "Force End or Identify, and Figure 8", script: `
c_talks()
aux(C, 0x08)
lines(EOI, 0)
for byte, again, end in [(1, True, EOI), (2, False, EOI), (3, False, 0)]:
    put(C, byte)
    lines(EOI | DAV, end, "EOI stays until the next byte")
    reg(D, 0, 0x28, 0x20 | end)
    expect(inb(D + 7), byte)
    if again:
        aux(C, 0x08)`},
		{name: "lon", cites: "Listen Only", script: `
aux(C, 0x0B)
aux(D, 0x89)
lines(NDAC, NDAC)
aux(D, 0x09)
lines(NDAC, 0)
aux(D, 0x89)
take()
cmd(0x3F)
reg(D, 2, 0x04, 0, "UNL ends it too")`},
		{name: "ton", cites: "Talk Only", script: `
aux(C, 0x12, 0x89)  # No controller is left.
aux(D, 0x8A)
put(D, 0x69)
expect(inb(C + 7), 0x69)
reg(E, 6, 0xFF, 0x69)
aux(D, 0x0A)
reg(E, 6, 0xFF, 0, "the data lines are let go")`},
		{name: "gts", cites: "Go to Standby, and td27", script: `
outb(D + 1, 0x08)
cmd(0x14)
aux(C, 0x0B)
lines(ATN, ATN, "not while a command is in STRS")
aux(D, 0x01)
lines(ATN, 0)`},
		{name: "tca", cites: "Take Control Asynchronously", script: `
d_talks()
aux(C, 0x0D)
delay(100 * US)
lines(ATN, 0)
take()
lines(ATN, ATN, "it does not wait for a byte")`},
		{name: "tcs", cites: "Take Control Synchronously, and CWAS", script: `
d_talks()
aux(C, 0x0D)
delay(100 * US)
lines(ATN, 0, "the acceptor is in ACRS")
put(D, 7)
delay(US)
lines(ATN, ATN)
expect(inb(C + 7), 7)`},
		{name: "rpp", cites: "Request Parallel Poll, and Parallel Poll Register", script: `
start(E, 3)
outb(D + 6, 0x04)
outb(E + 6, 0x80)
cmd(0x3F)
for want in [0x84, 0x81]:
    aux(C, 0x8E)
    outb(D + 6, 0x01)  # It waits in the second buffer.
    delay(2 * US)
    lines(ATN | EOI, ATN | EOI)
    expect(inb(C + 6), want)
    aux(C, 0x0E)
    lines(ATN | EOI, ATN)
    delay(2 * US)`},
		{name: "sic", cites: "Send Interface Clear, and Bus Status Register", script: `
cmd(0x18, 0x29)
aux(C, 0x8A, 0x0B, 0x8F)
delay(100 * US)
lines(IFC | ATN, IFC | ATN)
reg(C, 3, IFC, 0)
reg(C, 2, 0x06, 0)
reg(D, 2, 0x1E, 0)
aux(C, 0x0F)
lines(IFC | ATN, ATN)
cmd(0x29)
reg(D, 1, 0x04, 0x04, "MA shows that serial poll mode has ended")`},
		{name: "sre", cites: "Send Remote Enable", script: `
lines(REN, 0)
aux(C, 0x90)
lines(REN, REN)
aux(C, 0x10)
lines(REN, 0)`},
		{name: "rqc", cites: "Request Control, and Figure 13", script: `
outb(D + 1, 0x20)
cmd(0x49, 0x09)
expect(inb(D + 6), 0x09)
aux(D, 0x11, 0x01)
reg(D, 0, 0x10, 0, "it waits in CADS")
aux(C, 0x12)
reg(D, 0, 0x10, 0x10)
put(D, 0x20)
reg(C, 2, 0x24, 0x24, "the old controller is addressed by the new")`},
		{name: "rlc", cites: "Release Control", script: `
aux(C, 0x12)
lines(ATN, 0)
take()
lines(ATN, 0, "tca is no use in CIDS")`},
		{name: "dai", cites: "Disable All Interrupts", script: `
outb(D + 1, 0x08)
aux(D, 0x93)
cmd(0x14)
expect(wait_irq(0), None)
reg(D, 0, 0x40, 0x40)
lines(DAV, DAV, "the holdoff stays")
aux(D, 0x13)
expect(wait_irq(0), 2)`},
		{name: "pts", cites: "Pass Through Next Secondary, and Remotely Configured Parallel Poll", script: `
cmd(0x29, 0x05)
reg(D, 1, 0x20, 0x20)
aux(D, 0x14)
cmd(0x6A)
reg(D, 1, 0x30, 0x20, "UNC, not APT")
cmd(0x6A)
reg(D, 1, 0x30, 0, "only the next")`},
		{name: "shdw", cites: "Shadow Handshake", script: `
start(E, 3)
cmd(0x49, 0x23)
aux(C, 0x96, 0x89, 0x0B)
forget()
for byte in [1, 2]:
    put(D, byte)
    expect(inb(E + 7), byte)
reg(C, 0, 0x28, 0, "no BI, and no holdoff")
aux(D, 0x08)
put(D, 3)
expect(inb(E + 7), 3)
reg(C, 0, 0x28, 0x08)
lines(NRFD, NRFD)
aux(C, 0x0D)
delay(2 * US)
lines(ATN, ATN)`},
		{name: "shdw-alone", cites: "Take Control Synchronously", script: `
start(E, 3)
cmd(0x49, 0x23)
aux(C, 0x96, 0x0B, 0x0D)
lines(ATN, 0)
put(D, 1)
lines(ATN, ATN)
expect(inb(E + 7), 1)`},
		{name: "rsv2", cites: "Request Service Bit 2", script: `
aux(D, 0x98)
outb(D + 5, 0x83)
lines(SRQ, SRQ)
expect([spoll(), spoll()], [0xC3, 0x83])
lines(SRQ, 0)
aux(D, 0x98, 0x18)
lines(SRQ, 0, "withdrawn")`},
		{name: "spacing", cites: "Auxiliary Commands", rules: []string{"aux-spacing"}, script: `
outb(C + 3, 0x90)
delay(799)
outb(C + 3, 0x90)`},
		{name: "five-clocks", cites: "Auxiliary Commands", script: `
outb(C + 3, 0x90)
delay(800)
outb(C + 3, 0x90)`},
		{name: "unknown", cites: "Table 3", rules: []string{"aux-unknown"}, script: "aux(C, 0x19)"},
	})
}
