package ecpport_test

import (
	"strings"
	"testing"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/run"
)

// linuxProbe makes the accesses of Linux's parport_pc, in its order, and prints what it would conclude.
const linuxProbe = registers + `
load("interrupts.star", "end_interrupt", "unmask")

def has_ecr():
    out(DCR, SELECT_IN | N_INIT)
    if inb(ECR) & (FULL | EMPTY) == 0:
        out(DCR, SELECT_IN | N_INIT | AUTOFD)
        alias = inb(ECR) & FULL
        out(DCR, SELECT_IN | N_INIT)
        if alias:
            return False
    if inb(ECR) & (FULL | EMPTY) != EMPTY:
        return False
    out(ECR, MODE_PS2 | NO_INTERRUPTS)
    found = inb(ECR) == MODE_PS2 | NO_INTERRUPTS | EMPTY
    out(ECR, MODE_SPP | NO_INTERRUPTS)
    return found

def timeout_clears():
    if inb(DSR) & EPP_TIMEOUT:
        status = [inb(DSR), inb(DSR)][1]
        out(DSR, status | 1, status & 0xFE)
    return not inb(DSR) & EPP_TIMEOUT

def has_epp(ecr):
    if not timeout_clears():
        if not ecr:
            return False
        out(ECR, MODE_EPP)
        out(DCR, N_INIT)
        if not timeout_clears():
            return False
    phony = False
    for mode in [MODE_SPP, MODE_PS2, MODE_FIFO, MODE_ECP] if ecr else []:
        out(ECR, mode)
        phony = timeout_clears() or phony
    return not phony

def reads_back(register, values, mask):
    same = True
    for value in values:
        out(register, value)
        same = same and inb(register) & mask == value
    return same

def count_until(bit, step):
    for n in range(1024):
        if inb(ECR) & bit:
            return n
        step()
    return 0

def find_irq():
    out(ECR, MODE_CONFIG)
    code = inb(CNFGB) >> 3 & 7
    if code:
        return [7, 9, 10, 11, 14, 15, 5][code - 1]
    for irq in range(3, 16):
        unmask(irq)
    line = wait_irq(US)
    while line != None:
        end_interrupt(line)
        line = wait_irq(US)
    out(ECR, MODE_SPP, MODE_TEST | SERVICE_INTR, MODE_TEST)
    count_until(FULL, lambda: outb(FIFO, 0xAA))
    return wait_irq(10 * US)

ecr, found = has_ecr(), []
epp = has_epp(ecr)
if ecr:
    out(ECR, MODE_SPP | NO_INTERRUPTS)
if reads_back(DCR, [0x0C, 0x0E, 0x0C], 0x0F):
    found.append("SPP")
if ecr:
    out(ECR, MODE_PS2)
out(DCR, DIRECTION | SELECT_IN | N_INIT)
if not reads_back(DATA, [0x55, 0xAA], 0xFF):
    found.append("PS/2")
out(DCR, SELECT_IN | N_INIT)
if epp:
    found.append("EPP")
if ecr:
    found.append("irq %s" % find_irq())
    out(ECR, MODE_SPP, MODE_CONFIG)
    found.append("dma %d" % (inb(CNFGB) & 7))
    out(ECR, MODE_SPP, MODE_TEST)
    found.append("fifo %d" % count_until(FULL, lambda: outb(FIFO, 0xAA)))
    out(ECR, MODE_TEST | SERVICE_INTR, MODE_TEST)
    found.append("write %d" % count_until(SERVICE_INTR, lambda: (inb(FIFO), delay(50 * US))))
    out(ECR, MODE_PS2)
    out(DCR, DIRECTION | SELECT_IN | N_INIT)
    out(ECR, MODE_TEST | SERVICE_INTR, MODE_TEST)
    found.append("read %d" % count_until(SERVICE_INTR, lambda: outb(FIFO, 0xAA)))
    out(ECR, MODE_SPP, MODE_CONFIG | NO_INTERRUPTS)
    found.append("pword %d %s" % ([2, 1, 4][inb(CNFGA) >> 4 & 7], "level" if inb(CNFGA) & 0x80 else "pulse"))
    out(ECR, MODE_SPP | NO_INTERRUPTS)
    out(DCR, SELECT_IN | N_INIT)
print(", ".join(found))
`

func TestLinuxFindsThePortAsConfigured(t *testing.T) {
	for settings, want := range map[string]string{
		"": "SPP, PS/2, EPP, irq 7, dma 3, fifo 16, write 8, read 8, pword 1 pulse",
		"irq: 5, dma: 1, fifo: 32, write_threshold: 12, read_threshold: 5, transceiver: true": "SPP, PS/2, EPP, irq 5, dma 1, fifo 32, write 12, read 5, pword 1 pulse",
		"pword: 2, dma: 5, irq: 11, interrupts: level, fifo_error: true":                      "SPP, PS/2, EPP, irq 11, dma 5, fifo 16, write 8, read 8, pword 2 level",
		"pword: 4, epp: none, jumpers: true, irq: 10":                                         "SPP, PS/2, irq 10, dma 0, fifo 16, write 8, read 8, pword 4 pulse",
		`irq: 3, epp: "1.7"`: "SPP, PS/2, EPP, irq 3, dma 3, fifo 16, write 8, read 8, pword 1 pulse",
		"card: ps2":          "SPP, PS/2",
		"card: spp":          "SPP",
	} {
		for _, source := range []string{withNoCable(settings), withPeer("pc", settings, "type: printer", "")} {
			o := benchtest.Run(t, source, "host", linuxProbe)
			if got := strings.TrimSpace(o.Log()); got != want || o.Status != run.Done {
				t.Errorf("with {%s} the probe ends %s and finds %q, want %q", settings, o.Status, got, want)
			}
			for _, f := range o.Sim.Journal.Findings {
				if f.Severity == engine.Error {
					t.Errorf("with {%s} the probe draws %+v", settings, f)
				}
			}
		}
	}
}

// Linux goes straight from mode 010 or 011 to 110, and pads the FIFO there.
func TestLinuxCountsAStuckFIFO(t *testing.T) {
	for _, mode := range []string{"MODE_FIFO | NO_INTERRUPTS", "MODE_ECP | NO_INTERRUPTS"} {
		expectPortFindings(t, []string{"mode-switch"}, withNoCable(""), "host", registers+`
out(ECR, MODE_PS2 | NO_INTERRUPTS, `+mode+`)
out(FIFO, *range(5))
out(ECR, MODE_TEST | NO_INTERRUPTS)
out(FIFO, *range(10))
expect(inb(ECR), MODE_TEST | NO_INTERRUPTS)
out(FIFO, 0)
expect(inb(ECR), MODE_TEST | NO_INTERRUPTS | FULL)`)
	}
}
