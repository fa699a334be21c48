package ecpport_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/strobe/strobe/internal/benchtest"
)

// "Standard Parallel Port", and IEEE 1284's Table 3.
func TestCentronicsFIFOMeetsTable3(t *testing.T) {
	expectPortFindings(t, nil, onPins("pword: 2", "compatibility"), "host", registers+`
out(ECR, MODE_PS2 | NO_INTERRUPTS)
out(DCR, DIRECTION | SELECT_IN | N_INIT)
out(ECR, MODE_FIFO | NO_INTERRUPTS)  # The direction bit has no effect here.
outw(FIFO, 0x0201)
outw(FIFO, 0x0403)
wait_for(ECR, EMPTY, EMPTY)`, "peer", peripheralAtRest+`
drive("PError", 0)
rose = None
for byte in 1, 2, 3, 4:
    wait_pin("D", byte)
    valid = now()
    expect(rose == None or valid - rose >= 750, True, "T_hold")
    if byte == 3:
        expect(wait_pin("nStrobe", 0, 20 * US), False, "it waits for Busy")
    drive("Busy", 0)
    wait_pin("nStrobe", 0)
    fell = now()
    expect(fell - valid >= 750, True, "T_setup")
    drive("Busy", 1)
    wait_pin("nStrobe", 1)
    expect([now() - fell >= 750, sense("D")], [True, byte], "T_strobe")
    expect(byte != 2 or now() - rose <= 2500, True, "near 500 kB/s, with no nAck")
    rose = now()`)
}

// reversePeripheral sends bytes, with 0x100 added to a command, and counts those that the host has taken.
const reversePeripheral = peripheralAtRest + `
def offer(item, patience = None):
    wait_pin("nAutoFd", 0)
    drive("D", item & 0xFF)
    drive("Busy", 0 if item > 0xFF else 1)
    delay(100)
    drive("nAck", 0)
    asked = now()
    if not wait_pin("nAutoFd", 1, patience):
        return False
    expect(now() - asked >= 75, True, "Table 15")
    delay(100)
    drive("nAck", 1)
    return True
wait_pin("nInit", 0)
drive("PError", 0)
`

// turnAround is "Negotiating from Forward to Reverse".
const turnAround = registers + `
out(ECR, MODE_PS2 | NO_INTERRUPTS)
out(DCR, N_INIT, DIRECTION | N_INIT)
out(ECR, MODE_ECP | NO_INTERRUPTS)
out(DCR, DIRECTION)
wait_for(DSR, P_ERROR, 0)
`

// Tables 4 and 14, and "Data Compression".
func TestReverseExpandsAndPacks(t *testing.T) {
	expectPortFindings(t, nil, onPins("pword: 2", "ecp"), "host", turnAround+`
delay(100 * US)
expect(inb(ECR), MODE_ECP | NO_INTERRUPTS | EMPTY, "one byte is less than a PWord")
delay(200 * US)
expect(inb(ECR), MODE_ECP | NO_INTERRUPTS | FULL, "full")
words = []
while not inb(ECR) & EMPTY:
    words.append(inw(FIFO))
expect(words, [0x2211] + [0x3333] * 64 + [0x5544])`, "peer", reversePeripheral+`
offer(0x11)
delay(200 * US)
for item in 0x185, 0x100, 0x22, 0x17F, 0x33:
    offer(item)
expect(offer(0x44, 50 * US), False, "no event 44 while the FIFO is full")
offer(0x44)
offer(0x55)`)
}

// Appendix B, "Detection of FIFO State Errors".
func TestFIFOError(t *testing.T) {
	for detects, want := range map[bool][2]string{true: {"0x7F, 7", "0x7F, 7"}, false: {"0x7A, None", "0x79, None"}} {
		settings := fmt.Sprint("fifo_error: ", detects)
		for i, c := range []struct{ rules, dcr, misuse string }{
			{"fifo-overrun fifo-lost full-ignored", "SELECT_IN | N_INIT", "out(FIFO, *range(17))"},
			{"fifo-underrun", "DIRECTION | SELECT_IN | N_INIT", "inb(FIFO)"},
		} {
			expectPortFindings(t, strings.Fields(c.rules), withNoCable(settings), "host", registers+`
out(0x21, 0x7F)
out(ECR, MODE_PS2 | NO_INTERRUPTS)
out(DCR, `+c.dcr+`)
out(ECR, MODE_ECP | N_ERR_INTR_EN | DMA_EN)
`+c.misuse+`
expect([inb(ECR), wait_irq(US)], [`+want[i]+`])
out(ECR, MODE_PS2 | NO_INTERRUPTS)
expect(inb(ECR), MODE_PS2 | NO_INTERRUPTS | EMPTY)`)
		}
	}
}

func TestMisuseDrawsAWarning(t *testing.T) {
	for _, c := range []struct{ rule, settings, script string }{
		{"fifo-lost", "", "out(ECR, MODE_FIFO | NO_INTERRUPTS)\nout(FIFO, 1)\nout(ECR, MODE_PS2 | NO_INTERRUPTS)\nexpect(inb(ECR), MODE_PS2 | NO_INTERRUPTS | EMPTY)"},
		{"fifo-misuse", "", "out(FIFO, 1)\nexpect(inb(ECR), MODE_SPP | NO_INTERRUPTS | EMPTY)"},
		{"fifo-misuse", "", "out(DCR, DIRECTION | SELECT_IN | N_INIT)\nout(ECR, MODE_ECP | NO_INTERRUPTS)\nout(DATA, 0x81)\nexpect(inb(ECR), MODE_ECP | NO_INTERRUPTS | EMPTY)"},
		{"fifo-misuse", "", "out(ECR, MODE_ECP | NO_INTERRUPTS)\nout(FIFO, 1)\nexpect([inb(FIFO), inb(ECR)], [0xFF, 0x74])"},
		{"fifo-width", "pword: 2", "out(ECR, MODE_ECP | NO_INTERRUPTS)\nout(FIFO, *range(16))\nexpect(inb(ECR), MODE_ECP | NO_INTERRUPTS | FULL)"},
		{"mode-switch", "", "out(ECR, MODE_ECP | NO_INTERRUPTS, MODE_FIFO | NO_INTERRUPTS)\nexpect(inb(ECR), MODE_FIFO | NO_INTERRUPTS | EMPTY)"},
		{"mode-switch", "", "out(ECR, MODE_ECP | NO_INTERRUPTS)\nout(DCR, DIRECTION | SELECT_IN | N_INIT)\nexpect(inb(DCR), 0x0C)"},
		{"mode-switch", "", "out(ECR, 0xB4)"},
		{"dma-width", "pword: 4, dma: 5", "dma(5, 'out', 0, 6)\nout(ECR, MODE_TEST | N_ERR_INTR_EN | DMA_EN)\nwait_for(ECR, SERVICE_INTR, SERVICE_INTR)\ninl(FIFO)\nexpect(inb(ECR), MODE_TEST | NO_INTERRUPTS | DMA_EN | EMPTY)"},
		{"dma-width", "dma: 5", "dma(5, 'out', 0, 2)\nout(ECR, MODE_TEST | N_ERR_INTR_EN | DMA_EN)\nwait_for(ECR, SERVICE_INTR, SERVICE_INTR)"},
		{"epp-control", "", "out(ECR, MODE_EPP | NO_INTERRUPTS)\nexpect([inb(EPP_DATA), inb(DSR) & EPP_TIMEOUT], [0xFF, 0])"},
	} {
		expectPortFindings(t, []string{c.rule}, withNoCable(c.settings), "host", registers+c.script)
	}
	expectPortFindings(t, []string{"fifo-lost"}, onPins("", "ecp"), "host", turnAround+"delay(10 * US)\nout(ECR, MODE_PS2 | NO_INTERRUPTS)", "peer", reversePeripheral+"offer(1)")
}

// Table 13, and "tFifo" by DMA both ways at each width.
func TestCnfgBChoosesTheLinesAndDMAMovesPWords(t *testing.T) {
	for pword, channel := range map[string]string{"1": "1", "2": "6", "4": "7"} {
		benchtest.PassWithLeftovers(t, withNoCable("pword: "+pword), "host", registers+`
load("interrupts.star", "end_interrupt", "unmask")
out(ECR, MODE_PS2 | NO_INTERRUPTS, MODE_CONFIG | NO_INTERRUPTS)
out(CNFGB, 3 << 3 | `+channel+`)
expect(inb(CNFGB), 0x58 | `+channel+`)
unmask(7)
unmask(10)
end_interrupt(wait_irq(US))  # The new line's pull-up makes an edge.
out(ECR, MODE_PS2 | NO_INTERRUPTS)
mem_write(0, "sixteen bytes...")
dma(3, "out", 0, 16)
for direction, address, control in ("out", 0, 0x0C), ("in", 0x100, 0x2C):
    out(ECR, MODE_PS2 | NO_INTERRUPTS)
    out(DCR, control)
    out(ECR, MODE_TEST | NO_INTERRUPTS)
    put, get, size = {1: (outb, inb, 1), 2: (outw, inw, 2), 4: (outl, inl, 4)}[`+pword+`]
    words = [0x65787473 & (1 << 8 * size) - 1] * (16 // size)
    for word in words if direction == "in" else []:
        put(FIFO, word)
    dma(`+channel+`, direction, address, 16)
    out(ECR, MODE_TEST | NO_INTERRUPTS | DMA_EN, MODE_TEST | N_ERR_INTR_EN | DMA_EN)
    expect(wait_irq(MS), 10)
    end_interrupt(10)
    if direction == "out":
        expect(get(FIFO), 0x74786973 & (1 << 8 * size) - 1, "low byte first")
expect(mem_read(0x100, 16), "stxe"[:size] * (16 // size))
expect(dma_left(3), 16)`)
	}
}

// Appendix B, "Use of Nonpulsed Interrupts": cnfgB cannot be read then, so the 8259's request register is.
func TestLevelInterruptsOnISA(t *testing.T) {
	benchtest.PassWithLeftovers(t, withNoCable("interrupts: level"), "host", registers+`
out(0x21, 0x7F)
out(ECR, MODE_CONFIG | NO_INTERRUPTS)
expect([inb(CNFGA), inb(CNFGB) & 0x40], [0x94, 0x40], "in mode 111 the port lets go of the line")
out(ECR, MODE_PS2 | NO_INTERRUPTS, MODE_TEST | N_ERR_INTR_EN)
expect([wait_irq(US), inb(ECR)], [7, 0xD5])
out(0x20, 0x20)
out(ECR, MODE_TEST | N_ERR_INTR_EN)
expect(wait_irq(US), None, "the line has stayed high, so there is no new edge")
out(ECR, MODE_TEST | NO_INTERRUPTS, MODE_TEST | N_ERR_INTR_EN)
expect(wait_irq(US), 7)`)
}

func TestPortDrivesHostLogicHighWhilePowered(t *testing.T) {
	source := onPins("", "compatibility") + "actions: [{at: 1ms, part: lpt1, do: power-off}, {at: 2ms, part: lpt1, do: power-on}]"
	expectPortFindings(t, nil, source, "peer", `
for level in 1, 0, 1:
    delay(500 * US)
    expect(sense("HostLogicHigh"), level)
    delay(500 * US)`)
}
