package wd9914_test

import (
	"fmt"
	"slices"
	"testing"
)

// Each source is run masked and unmasked (Interrupt Mask and Status Registers 0 and 1). Its bit is set either way;
// only unmasked does it interrupt, show in INT0 or INT1, and hold a command on the bus.
func TestInterrupts(t *testing.T) {
	for _, c := range []struct {
		name, setOn, chip string
		register, bit     int
		holds             bool
		before, cause     string
	}{
		{"BI", "ACDS1·LACS", "D", 0, 0x20, false, "c_talks()", "put(C, 1)"},
		{"BO", "SGNS·TACS·¬SHFS", "D", 0, 0x10, false, "cmd(TALK + 9)", "aux(C, GTS)"},
		{"BO-commands", "SGNS·CACS", "C", 0, 0x10, false, "", "cmd(UNL)"},
		{"END", "ACDS1·LACS·EOI", "D", 0, 0x08, false, "c_talks()\nput(C, 1)\ninb(D + DATA_IN)\naux(C, FEOI)", "put(C, 2)"},
		{"SPAS", "STRS·SPAS·APRS", "D", 0, 0x04, false, "spoll()\noutb(D + SERIAL_POLL, 0x40)", "spoll()"},
		{"RLC", "LOCS to REMS", "D", 0, 0x02, false, "cmd(LISTEN + 9)\naux(C, SET | SRE)", "cmd(LISTEN + 9)"},
		{"MAC", "ACDS1·MLA·¬LADS", "D", 0, 0x01, false, "cmd(LISTEN + 8, UNL, TALK + 8)", "cmd(LISTEN + 9)"},
		{"GET", "GET·LADS·ACDS1", "D", 1, 0x80, true, "cmd(GET, LISTEN + 9)", "cmd(GET)"},
		{"ERR", "SERS", "C", 1, 0x40, false, "aux(C, SET | TON, GTS)", "put(C, 1)\nexpect_lines(DAV, 0)"},
		{"UNC", "ACDS1·UCG", "D", 1, 0x20, true, "cmd(PPC, TCT, LLO, SPE, SPD, SECONDARY + 0, LISTEN + 9, GTL, TCT)", "cmd(PPU)"},
		{"UNC-addressed", "ACDS1·ACG·LADS", "D", 1, 0x20, true, "cmd(TALK + 9, PPC, LISTEN + 9)", "cmd(PPC)"},
		{"UNC-TCT", "ACDS1·TCT·TADS", "D", 1, 0x20, true, "cmd(TALK + 9)", "cmd(TCT)"},
		{"APT", "ACDS1·SCG·LPAS", "D", 1, 0x10, true, "cmd(LISTEN + 9, GTL, SECONDARY + 3, LISTEN + 9)", "cmd(SECONDARY + 3)"},
		{"DCAS", "ACDS1·SDC·LADS", "D", 1, 0x08, true, "cmd(SDC, LISTEN + 9)", "cmd(0x80 | SDC)"},
		{"MA", "MTA·¬SPMS·¬aptmk", "D", 1, 0x04, true, "cmd(SPE, TALK + 9, SPD, TALK + 8)", "cmd(TALK + 9)"},
		{"SRQ", "SRQ·¬(CIDS + CADS)", "C", 1, 0x02, false, "", "aux(D, SET | RSV2)\nexpect_bits(D, INT_STATUS_1, INT_SRQ, 0)"},
		{"IFC", "IFCIN", "D", 1, 0x01, false, "", "aux(C, SET | SIC)\ndelay(100 * US)\naux(C, CLEAR | SIC)\nexpect_bits(C, INT_STATUS_1, INT_IFC, 0)"},
	} {
		var rules []string
		if slices.Contains([]string{"GET", "UNC", "UNC-addressed", "DCAS"}, c.name) { // These first send their command to no listener.
			rules = []string{"unheard-command"}
		}
		for _, mask := range []int{0, c.bit} {
			runPassages(t, []passage{{name: c.name, rules: rules, cites: "set on " + c.setOn, script: fmt.Sprintf(`
chip, r, bit, mask, holds = %s, %d, %d, %d, %s
outb(chip + r, mask)
%s
expect(wait_irq(0), None, "too soon")
expect_bits(chip, r, bit, 0, "too soon")
%s
expect(wait_irq(0) != None, mask != 0, "INT*")
expect_lines(DAV, DAV if holds and mask else 0, "the DAC holdoff")
status = [inb(chip + INT_STATUS_0), inb(chip + INT_STATUS_1)]
expect(status[r] & bit, bit)
expect(status[0] & (INT0 | INT1), [INT0, INT1][r] if mask else 0, "INT0 and INT1")
expect([inb(chip + INT_STATUS_0), inb(chip + INT_STATUS_1), wait_irq(0)], [0, 0, None], "reading clears it")
`, c.chip, c.register, c.bit, mask, starBool(c.holds), c.before, c.cause)}})
		}
	}
}

func starBool(b bool) string {
	if b {
		return "True"
	}
	return "False"
}

func TestFunctions(t *testing.T) {
	runPassages(t, []passage{
		{name: "registers", cites: "Tables 1 and 2", rules: []string{"no-register"}, script: `
outb(D + 2, 0xFF)
expect([inb(D + n) for n in range(8)], [0, 0, 0x20, ATN | NDAC, 0xFF, 0xFF, 0, 0])
c_talks()
put(C, 0x69)
expect([inb(D + DATA_IN), inb(D + INT_STATUS_0) & INT_BI], [0x69, 0], "Data In clears BI")
outb(C + DATA_OUT, 1)
expect_bits(C, INT_STATUS_0, INT_BO, 0, "Data Out clears BO")`},
		{name: "addressing", cites: "Address Status Register, and MAC", script: `
for code, status, mac in [(LISTEN + 9, 0x35, 1), (LISTEN + 9, 0x35, 0), (TALK + 9, 0x2B, 1), (UNL, 0x23, 0), (TALK + 8, 0x21, 1),
                          (0xC9, 0x2B, 1), (UNT, 0x21, 1), (LISTEN + 9, 0x35, 1), (LISTEN + 8, 0x25, 0), (UNL, 0x21, 1)]:
    cmd(code)
    expect([inb(D + ADDRESS_STATUS), inb(D + INT_STATUS_0) & INT_MAC], [status, mac], "after 0x%x" % code)`},
		{name: "dual", cites: "Address Register", script: `
for address, code, status in [(0x89, 0x28, 0x04), (0x89, 0x49, 0x03), (0x89, 0x2A, 0x01), (0x9E, 0x3F, 0x01),
                              (0x49, 0x29, 0x01), (0x49, 0x49, 0x03), (0x29, 0x49, 0x01), (0x29, 0x29, 0x05)]:
    outb(D + ADDRESS, address)
    cmd(UNL, UNT, code)
    expect_bits(D, ADDRESS_STATUS, IS_LADS | IS_TADS | IS_ULPA, status, "0x%x at 0x%x" % (code, address))`},
		{name: "secondary", cites: "Talker and Listener Functions", script: `
outb(D + INT_MASK_1, INT_APT | INT_MA)
for primary, verdict, status in [(LISTEN + 9, CLEAR | DACR, 0), (LISTEN + 9, SET | DACR, IS_LADS), (LISTEN + 9, CLEAR | DACR, IS_LADS),
                                 (TALK + 9, SET | DACR, IS_TADS), (TALK + 9, CLEAR | DACR, 0)]:
    cmd(primary, SECONDARY + 3)
    expect([inb(D + CMD_PASS_THRU), inb(D + INT_STATUS_1), inb(D + INT_STATUS_0) & INT_MAC], [SECONDARY + 3, INT_APT, 0], "APT, with no MA or MAC")
    aux(D, verdict)
    expect_bits(D, ADDRESS_STATUS, IS_LADS | IS_TADS, status)`},
		{name: "rsv1", cites: "Serial Poll Register, and Service Request Function", script: `
outb(D + SERIAL_POLL, 0x41)
expect([spoll(), spoll()], [0x41, 0x41], "RQS lasts as long as rsv1")
expect_lines(SRQ, 0)
cmd(SPE, TALK + 9)
aux(C, SET | LON, GTS)
outb(D + SERIAL_POLL, 0x02)
outb(D + SERIAL_POLL, 0x42)
delay(US)
expect_bits(E, CMD_PASS_THRU, 0xFF, 0x41, "the second buffer")
expect_lines(SRQ, 0)
take_control()
expect_lines(SRQ, SRQ, "APRS2 has remembered")
expect(spoll(), 0x42)`},
		{name: "remote", cites: "Remote/Local Function", script: `
cmd(LLO)
expect_bits(D, ADDRESS_STATUS, IS_REM | IS_LLO, 0, "no lockout without REN")
aux(C, SET | SRE)
for code, state, rlc in [(LISTEN + 9, IS_REM, INT_RLC), (GTL, 0, INT_RLC), (LLO, IS_LLO, 0), (LISTEN + 9, IS_REM | IS_LLO, INT_RLC),
                         (GTL, IS_LLO, INT_RLC), (LISTEN + 9, IS_REM | IS_LLO, INT_RLC)]:
    cmd(code)
    expect([inb(D + ADDRESS_STATUS) & (IS_REM | IS_LLO), inb(D + INT_STATUS_0) & INT_RLC], [state, rlc])
aux(C, CLEAR | SRE)
expect_bits(D, ADDRESS_STATUS, IS_REM | IS_LLO, IS_REM | IS_LLO, "REN is debounced")
delay(101 * US)
expect([inb(D + ADDRESS_STATUS) & (IS_REM | IS_LLO), inb(D + INT_STATUS_0) & INT_RLC], [0, INT_RLC])
aux(C, SET | SRE)
aux(D, SET | LON)
expect_bits(D, ADDRESS_STATUS, IS_REM | IS_LLO, IS_REM, "lon counts as an address")`},
		{name: "debounce", cites: "Controller Function, on IFCIN", rules: []string{"short-ifc"}, script: `
cmd(LISTEN + 9)
aux(C, SET | SIC, CLEAR | SIC)
delay(10 * US)
expect([inb(D + ADDRESS_STATUS) & IS_LADS, inb(D + INT_STATUS_1) & INT_IFC], [IS_LADS, 0])`},
		{name: "late-listener", cites: "Table 9", script: `
aux(C, SET | TON, GTS)
put(C, 0x42)
aux(D, SET | LON)
expect(inb(D + DATA_IN), 0x42, "the byte has waited in SERS")`},
		{name: "dma", cites: "Direct Memory Access", script: `
mem_write(0, "abc")
dma(1, "out", 0, 3)
cmd(UNL)
expect(dma_left(1), 3, "no request in CACS")
c_talks()
delay(20 * US)
inb(D + INT_STATUS_0)  # Reading the status leaves ACCRQ*.
dma(2, "in", 100, 3)
delay(20 * US)
expect(mem_read(100, 3), "abc")
dma(1, "out", 0, 1)
delay(US)
expect(dma_left(1), 0, "ACCRQ* was left low")`},
	})
}
