package wd9914_test

import "testing"

func TestAuxiliaryCommands(t *testing.T) {
	runPassages(t, []passage{
		{name: "swrst", cites: "Software Reset, and Table 4", script: `
outb(D + SERIAL_POLL, 0x41)
aux(C, SET | SRE)
cmd(LLO, LISTEN + 9)
expect_bits(D, ADDRESS_STATUS, IS_REM | IS_LLO | IS_LPAS | IS_LADS, IS_REM | IS_LLO | IS_LPAS | IS_LADS, "remote, locked out and listening")
expect_lines(NDAC | SRQ, NDAC | SRQ)
aux(D, SET | SWRST, SET | LON)
expect_bits(D, ADDRESS_STATUS, IS_REM | IS_LLO | IS_LPAS | IS_TPAS | IS_LADS | IS_TADS, 0, "every function is idle")
expect([inb(D + INT_STATUS_0), inb(D + INT_STATUS_1)], [0, 0])
expect_lines(NDAC | NRFD | SRQ, 0)
aux(D, CLEAR | SWRST)
expect(spoll(), 0x41, "the address and the status byte outlive swrst")
aux(C, SET | SWRST)
expect_lines(ATN, 0)`},
		{name: "dacr", cites: "Release DAC Holdoff", script: `
outb(D + INT_MASK_1, INT_DCAS)
cmd(DCL)
delay(MS)
expect_lines(DAV | NDAC, DAV | NDAC)
aux(D, DACR)
expect_lines(DAV, 0)
expect_bits(C, INT_STATUS_0, INT_BO, INT_BO)`},
		{name: "rhdf", cites: "Release RFD Holdoff", script: `
aux(D, SET | HDFA, SET | HDFE)
c_talks()
aux(C, FEOI)
put(C, 1)
expect_lines(NRFD, NRFD)
aux(D, RHDF)
expect_lines(NRFD, 0, "both holdoffs end, though Data In is unread")`},
		{name: "hdfa", cites: "Holdoff on All Data, and Data In Register", script: `
aux(D, SET | HDFA)
c_talks()
put(C, 1, 2)
expect(inb(D + DATA_IN), 1)
delay(20 * US)
expect_lines(NRFD | DAV, NRFD)
aux(D, CLEAR | HDFA, RHDF)
expect(inb(D + DATA_IN), 2)
delay(US)
expect_lines(NRFD, 0, "without hdfa, the read is enough")`},
		{name: "hdfe", cites: "Holdoff on End", script: `
aux(D, SET | HDFE)
c_talks()
put(C, 1)
inb(D + DATA_IN)
aux(C, FEOI)
expect_lines(NRFD, 0)
put(C, 2)
expect(inb(D + DATA_IN), 2)
delay(US)
expect_lines(NRFD, NRFD)
take_control()
cmd(DCL)
expect_bits(D, INT_STATUS_1, INT_DCAS, INT_DCAS, "commands still get through")
aux(C, GTS)
expect_lines(NRFD, NRFD)
aux(D, RHDF)
expect_lines(NRFD, 0)`},
		{name: "nbaf", cites: "Set New Byte Available False, and Data Out Register", script: `
put(D, 0x55)
d_talks()
delay(5 * US)
expect(inb(C + DATA_IN), 0x55, "an unsent byte goes when ATN does")
take_control()
put(D, 0x66)
aux(D, NBAF)
clear_interrupts()
aux(C, GTS)
delay(10 * US)
expect_bits(C, INT_STATUS_0, INT_BI, 0, "no byte")
expect_bits(D, INT_STATUS_0, INT_BO, INT_BO, "BO instead")`},
		{name: "rtl", cites: "Return to Local", script: `
aux(C, SET | SRE)
cmd(LISTEN + 9)
aux(D, CLEAR | RTL)
expect_bits(D, ADDRESS_STATUS, IS_REM, 0)
cmd(LISTEN + 9)
expect_bits(D, ADDRESS_STATUS, IS_REM, IS_REM, "a pulse lets it go remote again")
aux(D, SET | RTL)
cmd(LISTEN + 9)
expect_bits(D, ADDRESS_STATUS, IS_REM, 0, "set, it stays local")
aux(D, CLEAR | RTL)
cmd(LISTEN + 9, LLO)
aux(D, CLEAR | RTL)
expect_bits(D, ADDRESS_STATUS, IS_REM | IS_LLO, IS_REM | IS_LLO, "lockout wins")`},
		{name: "feoi", cites: "Force End or Identify, and Figure 8", script: `
c_talks()
aux(C, FEOI)
expect_lines(EOI, 0)
for byte, again, end in [(1, True, EOI), (2, False, EOI), (3, False, 0)]:
    put(C, byte)
    expect_lines(EOI | DAV, end, "EOI stays until the next byte")
    expect_bits(D, INT_STATUS_0, INT_BI | INT_END, INT_BI | end)
    expect(inb(D + DATA_IN), byte)
    if again:
        aux(C, FEOI)`},
		{name: "lon", cites: "Listen Only", script: `
aux(C, GTS)
aux(D, SET | LON)
expect_lines(NDAC, NDAC)
aux(D, CLEAR | LON)
expect_lines(NDAC, 0)
aux(D, SET | LON)
take_control()
cmd(UNL)
expect_bits(D, ADDRESS_STATUS, IS_LADS, 0, "UNL ends it too")`},
		{name: "ton", cites: "Talk Only", script: `
aux(C, RLC, SET | LON)  # No controller is left.
aux(D, SET | TON)
put(D, 0x69)
expect(inb(C + DATA_IN), 0x69)
expect_bits(E, CMD_PASS_THRU, 0xFF, 0x69)
aux(D, CLEAR | TON)
expect_bits(E, CMD_PASS_THRU, 0xFF, 0, "the data lines are let go")`},
		{name: "gts", cites: "Go to Standby, and td27", script: `
outb(D + INT_MASK_1, INT_DCAS)
cmd(DCL)
aux(C, GTS)
expect_lines(ATN, ATN, "not while a command is in STRS")
aux(D, DACR)
expect_lines(ATN, 0)`},
		{name: "tca", cites: "Take Control Asynchronously", script: `
d_talks()
aux(C, TCS)
delay(100 * US)
expect_lines(ATN, 0)
take_control()
expect_lines(ATN, ATN, "it does not wait for a byte")`},
		{name: "tcs", cites: "Take Control Synchronously, and CWAS", script: `
d_talks()
aux(C, TCS)
delay(100 * US)
expect_lines(ATN, 0, "the acceptor is in ACRS")
put(D, 7)
delay(US)
expect_lines(ATN, ATN)
expect(inb(C + DATA_IN), 7)`},
		{name: "rpp", cites: "Request Parallel Poll, and Parallel Poll Register", script: `
start(E, 3)
outb(D + PARALLEL_POLL, 0x04)
outb(E + PARALLEL_POLL, 0x80)
cmd(UNL)
for want in [0x84, 0x81]:
    aux(C, SET | RPP)
    outb(D + PARALLEL_POLL, 0x01)  # It waits in the second buffer.
    delay(2 * US)
    expect_lines(ATN | EOI, ATN | EOI)
    expect(inb(C + CMD_PASS_THRU), want)
    aux(C, CLEAR | RPP)
    expect_lines(ATN | EOI, ATN)
    delay(2 * US)`},
		{name: "sic", cites: "Send Interface Clear, and Bus Status Register", script: `
cmd(SPE, LISTEN + 9)
aux(C, SET | TON, GTS, SET | SIC)
delay(100 * US)
expect_lines(IFC | ATN, IFC | ATN)
expect_bits(C, BUS_STATUS, IFC, 0)
expect_bits(C, ADDRESS_STATUS, IS_LADS | IS_TADS, 0)
expect_bits(D, ADDRESS_STATUS, IS_LPAS | IS_TPAS | IS_LADS | IS_TADS, 0)
aux(C, CLEAR | SIC)
expect_lines(IFC | ATN, ATN)
cmd(LISTEN + 9)
expect_bits(D, INT_STATUS_1, INT_MA, INT_MA, "MA shows that serial poll mode has ended")`},
		{name: "sre", cites: "Send Remote Enable", script: `
expect_lines(REN, 0)
aux(C, SET | SRE)
expect_lines(REN, REN)
aux(C, CLEAR | SRE)
expect_lines(REN, 0)`},
		{name: "rqc", cites: "Request Control, and Figure 13", script: `
outb(D + INT_MASK_1, INT_UNC)
cmd(TALK + 9, TCT)
expect(inb(D + CMD_PASS_THRU), 0x09)
aux(D, RQC, DACR)
expect_bits(D, INT_STATUS_0, INT_BO, 0, "it waits in CADS")
aux(C, RLC)
expect_bits(D, INT_STATUS_0, INT_BO, INT_BO)
put(D, 0x20)
expect_bits(C, ADDRESS_STATUS, IS_ATN | IS_LADS, IS_ATN | IS_LADS, "the old controller is addressed by the new")`},
		{name: "rlc", cites: "Release Control", script: `
aux(C, RLC)
expect_lines(ATN, 0)
take_control()
expect_lines(ATN, 0, "tca is no use in CIDS")`},
		{name: "dai", cites: "Disable All Interrupts", script: `
outb(D + INT_MASK_1, INT_DCAS)
aux(D, SET | DAI)
cmd(DCL)
expect(wait_irq(0), None)
expect_bits(D, INT_STATUS_0, INT1, INT1)
expect_lines(DAV, DAV, "the holdoff stays")
aux(D, CLEAR | DAI)
expect(wait_irq(0), 2)`},
		{name: "pts", cites: "Pass Through Next Secondary, and Remotely Configured Parallel Poll", script: `
cmd(LISTEN + 9, PPC)
expect_bits(D, INT_STATUS_1, INT_UNC, INT_UNC)
aux(D, PTS)
cmd(SECONDARY + 10)
expect_bits(D, INT_STATUS_1, INT_UNC | INT_APT, INT_UNC, "UNC, not APT")
cmd(SECONDARY + 10)
expect_bits(D, INT_STATUS_1, INT_UNC | INT_APT, 0, "only the next")`},
		{name: "shdw", cites: "Shadow Handshake", script: `
start(E, 3)
cmd(TALK + 9, LISTEN + 3)
aux(C, SET | SHDW, SET | LON, GTS)
clear_interrupts()
for byte in [1, 2]:
    put(D, byte)
    expect(inb(E + DATA_IN), byte)
expect_bits(C, INT_STATUS_0, INT_BI | INT_END, 0, "no BI, and no holdoff")
aux(D, FEOI)
put(D, 3)
expect(inb(E + DATA_IN), 3)
expect_bits(C, INT_STATUS_0, INT_BI | INT_END, INT_END)
expect_lines(NRFD, NRFD)
aux(C, TCS)
delay(2 * US)
expect_lines(ATN, ATN)`},
		{name: "shdw-alone", cites: "Take Control Synchronously", script: `
start(E, 3)
cmd(TALK + 9, LISTEN + 3)
aux(C, SET | SHDW, GTS, TCS)
expect_lines(ATN, 0)
put(D, 1)
expect_lines(ATN, ATN)
expect(inb(E + DATA_IN), 1)`},
		{name: "rsv2", cites: "Request Service Bit 2", script: `
aux(D, SET | RSV2)
outb(D + SERIAL_POLL, 0x83)
expect_lines(SRQ, SRQ)
expect([spoll(), spoll()], [0xC3, 0x83])
expect_lines(SRQ, 0)
aux(D, SET | RSV2, CLEAR | RSV2)
expect_lines(SRQ, 0, "withdrawn")`},
		{name: "spacing", cites: "Auxiliary Commands", rules: []string{"aux-spacing"}, script: `
outb(C + AUXILIARY_CMD, SET | SRE)
delay(799)
outb(C + AUXILIARY_CMD, SET | SRE)`},
		{name: "five-clocks", cites: "Auxiliary Commands", script: `
outb(C + AUXILIARY_CMD, SET | SRE)
delay(800)
outb(C + AUXILIARY_CMD, SET | SRE)`},
		{name: "unknown", cites: "Table 3", rules: []string{"aux-unknown"}, script: "aux(C, 0x19)"},
	})
}
