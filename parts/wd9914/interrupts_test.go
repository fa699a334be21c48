package wd9914_test

import (
	"fmt"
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
		{"BO", "SGNS·TACS·¬SHFS", "D", 0, 0x10, false, "cmd(0x49)", "aux(C, 0x0B)"},
		{"BO-commands", "SGNS·CACS", "C", 0, 0x10, false, "", "cmd(0x3F)"},
		{"END", "ACDS1·LACS·EOI", "D", 0, 0x08, false, "c_talks()\nput(C, 1)\ninb(D + 7)\naux(C, 0x08)", "put(C, 2)"},
		{"SPAS", "STRS·SPAS·APRS", "D", 0, 0x04, false, "spoll()\noutb(D + 5, 0x40)", "spoll()"},
		{"RLC", "LOCS to REMS", "D", 0, 0x02, false, "cmd(0x29)\naux(C, 0x90)", "cmd(0x29)"},
		{"MAC", "ACDS1·MLA·¬LADS", "D", 0, 0x01, false, "cmd(0x28, 0x3F, 0x48)", "cmd(0x29)"},
		{"GET", "GET·LADS·ACDS1", "D", 1, 0x80, true, "cmd(0x08, 0x29)", "cmd(0x08)"},
		{"ERR", "SERS", "C", 1, 0x40, false, "aux(C, 0x8A, 0x0B)", "put(C, 1)\nlines(DAV, 0)"},
		{"UNC", "ACDS1·UCG", "D", 1, 0x20, true, "cmd(0x05, 0x09, 0x11, 0x18, 0x19, 0x60, 0x29, 0x01, 0x09)", "cmd(0x15)"},
		{"UNC-addressed", "ACDS1·ACG·LADS", "D", 1, 0x20, true, "cmd(0x49, 0x05, 0x29)", "cmd(0x05)"},
		{"UNC-TCT", "ACDS1·TCT·TADS", "D", 1, 0x20, true, "cmd(0x49)", "cmd(0x09)"},
		{"APT", "ACDS1·SCG·LPAS", "D", 1, 0x10, true, "cmd(0x29, 0x01, 0x63, 0x29)", "cmd(0x63)"},
		{"DCAS", "ACDS1·SDC·LADS", "D", 1, 0x08, true, "cmd(0x04, 0x29)", "cmd(0x84)"},
		{"MA", "MTA·¬SPMS·¬aptmk", "D", 1, 0x04, true, "cmd(0x18, 0x49, 0x19, 0x48)", "cmd(0x49)"},
		{"SRQ", "SRQ·¬(CIDS + CADS)", "C", 1, 0x02, false, "", "aux(D, 0x98)\nreg(D, 1, 0x02, 0)"},
		{"IFC", "IFCIN", "D", 1, 0x01, false, "", "aux(C, 0x8F)\ndelay(100 * US)\naux(C, 0x0F)\nreg(C, 1, 0x01, 0)"},
	} {
		for _, mask := range []int{0, c.bit} {
			runPassages(t, []passage{{name: c.name, cites: "set on " + c.setOn, script: fmt.Sprintf(`
chip, r, bit, mask, holds = %s, %d, %d, %d, %s
outb(chip + r, mask)
%s
expect(wait_irq(0), None, "too soon")
reg(chip, r, bit, 0, "too soon")
%s
expect(wait_irq(0) != None, mask != 0, "INT*")
lines(DAV, DAV if holds and mask else 0, "the DAC holdoff")
status = [inb(chip), inb(chip + 1)]
expect(status[r] & bit, bit)
expect(status[0] & 0xC0, 0x80 >> r if mask else 0, "INT0 and INT1")
expect([inb(chip), inb(chip + 1), wait_irq(0)], [0, 0, None], "reading clears it")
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
		{name: "registers", cites: "Tables 1 and 2", script: `
outb(D + 2, 0xFF)
expect([inb(D + n) for n in range(8)], [0, 0, 0x20, ATN | NDAC, 0xFF, 0xFF, 0, 0])
c_talks()
put(C, 0x69)
expect([inb(D + 7), inb(D) & 0x20], [0x69, 0], "Data In clears BI")
outb(C + 7, 1)
reg(C, 0, 0x10, 0, "Data Out clears BO")`},
		{name: "addressing", cites: "Address Status Register, and MAC", script: `
for code, status, mac in [(0x29, 0x35, 1), (0x29, 0x35, 0), (0x49, 0x2B, 1), (0x3F, 0x23, 0), (0x48, 0x21, 1),
                          (0xC9, 0x2B, 1), (0x5F, 0x21, 1), (0x29, 0x35, 1), (0x28, 0x25, 0), (0x3F, 0x21, 1)]:
    cmd(code)
    expect([inb(D + 2), inb(D) & 1], [status, mac], "after 0x%x" % code)`},
		{name: "dual", cites: "Address Register", script: `
for address, code, status in [(0x89, 0x28, 0x04), (0x89, 0x49, 0x03), (0x89, 0x2A, 0x01), (0x9E, 0x3F, 0x01),
                              (0x49, 0x29, 0x01), (0x49, 0x49, 0x03), (0x29, 0x49, 0x01), (0x29, 0x29, 0x05)]:
    outb(D + 4, address)
    cmd(0x3F, 0x5F, code)
    reg(D, 2, 0x07, status, "0x%x at 0x%x" % (code, address))`},
		{name: "secondary", cites: "Talker and Listener Functions", script: `
outb(D + 1, 0x14)
for primary, verdict, status in [(0x29, 0x01, 0), (0x29, 0x81, 4), (0x29, 0x01, 4), (0x49, 0x81, 2), (0x49, 0x01, 0)]:
    cmd(primary, 0x63)
    expect([inb(D + 6), inb(D + 1), inb(D) & 1], [0x63, 0x10, 0], "APT, with no MA or MAC")
    aux(D, verdict)
    reg(D, 2, 0x06, status)`},
		{name: "rsv1", cites: "Serial Poll Register, and Service Request Function", script: `
outb(D + 5, 0x41)
expect([spoll(), spoll()], [0x41, 0x41], "RQS lasts as long as rsv1")
lines(SRQ, 0)
cmd(0x18, 0x49)
aux(C, 0x89, 0x0B)
outb(D + 5, 0x02)
outb(D + 5, 0x42)
delay(US)
reg(E, 6, 0xFF, 0x41, "the second buffer")
lines(SRQ, 0)
take()
lines(SRQ, SRQ, "APRS2 has remembered")
expect(spoll(), 0x42)`},
		{name: "remote", cites: "Remote/Local Function", script: `
cmd(0x11)
reg(D, 2, 0xC0, 0, "no lockout without REN")
aux(C, 0x90)
for code, state, rlc in [(0x29, 0x80, 2), (0x01, 0, 2), (0x11, 0x40, 0), (0x29, 0xC0, 2), (0x01, 0x40, 2), (0x29, 0xC0, 2)]:
    cmd(code)
    expect([inb(D + 2) & 0xC0, inb(D) & 2], [state, rlc])
aux(C, 0x10)
reg(D, 2, 0xC0, 0xC0, "REN is debounced")
delay(101 * US)
expect([inb(D + 2) & 0xC0, inb(D) & 2], [0, 2])
aux(C, 0x90)
aux(D, 0x89)
reg(D, 2, 0xC0, 0x80, "lon counts as an address")`},
		{name: "debounce", cites: "Controller Function, on IFCIN", rules: []string{"short-ifc"}, script: `
cmd(0x29)
aux(C, 0x8F, 0x0F)
delay(10 * US)
expect([inb(D + 2) & 4, inb(D + 1) & 1], [4, 0])`},
		{name: "late-listener", cites: "Table 9", script: `
aux(C, 0x8A, 0x0B)
put(C, 0x42)
aux(D, 0x89)
expect(inb(D + 7), 0x42, "the byte has waited in SERS")`},
		{name: "dma", cites: "Direct Memory Access", script: `
mem_write(0, "abc")
dma(1, "out", 0, 3)
cmd(0x3F)
expect(dma_left(1), 3, "no request in CACS")
c_talks()
delay(20 * US)
inb(D)  # Reading the status leaves ACCRQ*.
dma(2, "in", 100, 3)
delay(20 * US)
expect(mem_read(100, 3), "abc")
dma(1, "out", 0, 1)
delay(US)
expect(dma_left(1), 0, "ACCRQ* was left low")`},
	})
}
