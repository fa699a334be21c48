package w91284pic_test

import (
	"testing"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/benchtest"
)

func TestPICResetValuesAndWritableBits(t *testing.T) {
	runWithHost(t, "", "", `
TABLE_3 = {2: 0, 3: 0, 4: 0x51, 5: 0, 6: 0, 7: 0x0C, 8: 0x05, 9: 0x1A, 10: 0x07, 11: 0x08, 12: 0, 13: 0, 14: 0, 15: 0, 31: 0x20}
expect({r: inb(r) for r in TABLE_3}, TABLE_3)
for r, bits in {3: 0, 4: 0x5D, 6: 0xFF, 8: 5, 9: 0xFF, 10: 7, 11: 0xDF, 12: 0, 13: 0, 15: 0x8F, 31: 0x20, 7: 0x1F}.items():
    outb(r, 0xFF)
    expect(inb(r), bits, "register %d" % r)`, "no-register")
}

func TestPICFIFOsCountAndReset(t *testing.T) {
	runWithHost(t, "", `negotiate(ECP)
ecp_send(*range(15))
put(D = 15, nStrobe = 0)
event(36, "Busy", 1)
put(nStrobe = 1)
expect_steady("full", "Busy")`, `
start(RECV_FILLED)
expect(interrupt(), RECV_FILLED)
expect([inb(RFCR), inb(FDSR)], [16, XMIT_EMPTY | RECV_FULL])
for i in range(16):
    outb(DATA_REGISTER, i)
expect([inb(TFCR), inb(FDSR)], [16, XMIT_FULL | RECV_FULL])
delay(MS)
expect([inb(DATA_REGISTER), inb(RFCR)], [0, 15])
outb(FDCR, XMIT_ENABLE | RECV_ENABLE | RECV_RESET)
expect([inb(TFCR), inb(RFCR)], [16, 0])
outb(FDCR, XMIT_ENABLE | RECV_ENABLE | XMIT_RESET)
expect([inb(TFCR), inb(FDSR)], [0, XMIT_EMPTY | RECV_EMPTY])`)
	runWithHost(t, "", "write('ab')", "outb(FDCR, 0)\nstart()\nfor b in (97, 98):\n  delay(50 * US)\n  expect([inb(FDSR), inb(DATA_REGISTER)], [XMIT_EMPTY | RECV_FULL, b])")
}

func TestPICInterruptPin(t *testing.T) {
	for wiring, lines := range map[string]string{"matched": "None, None, 1, 1, None", "direct": "1, 1, None, 1, None", "inverted": "None, None, 1, None, 1"} {
		runWithHost(t, "int_wiring: "+wiring, "write('x')", `
start(DATA_RECEIVE, DC_DISABLE | AUTO_CENTRONICS | INTERFACE_EN)
seen = [wait_irq(0)]
wait_for(RFCR, 0xFF, 1)
for pccr in (USUAL & ~IRQ_LEVEL & ~GLOBAL_INT_EN, USUAL & ~IRQ_LEVEL, USUAL):
    outb(PCCR, pccr)
    seen.append(wait_irq(0))
inb(ISR1)
expect(seen + [wait_irq(0)], [`+lines+"])")
	}
}

func TestPICFourDMACases(t *testing.T) {
	// Cases 1 and 4: forward DMA drains the FIFO after the turn, and Mode_Change waits for that (Table 10).
	o := runWithHost(t, "", "negotiate(ECP)\necp_send(1, 2, 3)\nreverse()\nexpect(ecp_take(), 9)", `
start(0, USUAL | DMA_EN)
delay(200 * US)
dma(1, "in", 0, 8)
outb(DATA_REGISTER, 9)
delay(20 * US)
expect([mem_read(0, 3), dma_left(1), inb(PCSR)], [[1, 2, 3], 5, IN_ECP_REVERSE | REVERSE | ACTIVE])`)
	if at := pulses(o, "mode.change"); len(at) != 4 || at[2] < 200*engine.Microsecond {
		t.Errorf("Mode_Change moved at %v", at)
	}
	// Cases 2 and 3: reverse DMA keeps the transmit FIFO full, whichever way the link faces.
	runWithHost(t, "", "negotiate(ECP)\necp_send(7)\nuntil(200 * US)\nreverse()\nexpect([ecp_take(), ecp_take()], [0, 1])\nforward()", `
mem_write(0, list(range(40)))
dma(1, "out", 0, 40)
start(REV_2_FWD, USUAL | DMA_DIR | DMA_EN)
delay(100 * US)
expect([dma_left(1), inb(RFCR), inb(DATA_REGISTER)], [24, 1, 7])
expect(interrupt(), REV_2_FWD)
delay(20 * US)
expect([dma_left(1), inb(TFCR)], [22, 16])`)
}

func TestPICStatusLinesAndManualMode(t *testing.T) {
	runWithHost(t, "", `
for at, busy, pe, fault in [(150, 1, 0, 1), (250, 1, 1, 0), (350, 1, 0, 0), (450, 0, 0, 1)]:
    until(at * US)
    expect_levels(str(at), Busy = busy, PError = pe, nFault = fault, Select = 1)`,
		"start()\nfor sscr in (0x20, 0x40, 0x80, 0):\n  delay(100 * US)\n  outb(SSCR, sscr)")
	runWithHost(t, "", `
expect_levels("SSCR at reset", nAck = 1, Busy = 1, PError = 0, nFault = 1, Select = 0)
put(D = 0x5A, nAutoFd = 0)
event(0, "Select", 1)
expect_levels("manual mode", nAck = 0, Busy = 0, PError = 1, nFault = 0)
put(D = None)
delay(50 * US)
expect(sense("D"), 0xC3)`, `
outb(FDCR, 0)
outb(PCCR, DC_DISABLE)
wait_for(CSSR, 0xFF, 0x03)
expect(inb(DATA_REGISTER), 0x5A)
outb(SSCR, 0x05)
outb(DATA_REGISTER, 0xC3)
delay(9 * US)
outb(FDCR, MANUAL_DATA_DIR)`)
	runWithHost(t, "", "write('A')", `
outb(FDCR, 0)
outb(SSCR, 0x10)
start(0, DC_DISABLE | INTERFACE_EN)
wait_for(CSSR, 1, 0)
outb(SSCR, 0x18)
expect([inb(RFCR), inb(DATA_REGISTER)], [0, 0x41], "without AutoCentronics")
outb(SSCR, 0x10)`)
}

func TestPICWarnsOfWhatWouldFailOnTheRealChip(t *testing.T) {
	for rule, firmware := range map[string]string{
		"no-register":      "inb(0x10)",
		"fifo-underrun":    "inb(DATA_REGISTER)",
		"fifo-enables":     "outb(FDCR, RECV_ENABLE)",
		"dma-direction":    "outb(PCCR, DMA_EN)\noutb(PCCR, DMA_DIR | DMA_EN)",
		"clock-scaling":    "outb(TCPR, 7)\noutb(PCCR, INTERFACE_EN)",
		"manual-direction": "outb(PCCR, INTERFACE_EN)\noutb(FDCR, MANUAL_DATA_DIR)",
	} {
		runWithHost(t, "", "", firmware, rule)
	}
	runWithHost(t, "", "", "[outb(DATA_REGISTER, i) for i in range(17)]", "fifo-overrun", "full-ignored")
	runWithHost(t, "", "negotiate(0)", "start(MODE_CHANGE)\ninterrupt()\noutb(PCCR, DC_DISABLE)", "disabled-in-mode")
	runWithHost(t, "", "negotiate(0)", "start(MODE_CHANGE)\ninterrupt()\noutb(PCCR, INTERFACE_EN)", "deselected-in-mode")
}

func TestPICLibraryKeepsTheIDApartFromAReply(t *testing.T) {
	benchtest.Pass(t, chainOf(pinsHost, 1, "", ""), "host", onPins(t, `
negotiate(0)
wait_pin("nFault", 0)
expect(read_nibbles(), [0])
terminate()
delay(20 * US)
expect(read_id(), "MFG:A;CMD:T;MDL:B;")
negotiate(ECP)
reverse()
expect([ecp_take() for _ in range(39)], list(range(1, 40)))`), "mcu0", `load("w91284pic.star", "open_chip", "send")
mem_write(0, list(range(40)))
send(open_chip(id = "MFG:A;CMD:T;MDL:B;"), 0, 40)`)
}

// 3.1 and 3.8: manual mode has a register each way, and neither is the FIFO.
func TestPICManualDataIsApartFromTheFIFOAndItsOwnOutput(t *testing.T) {
	runWithHost(t, "", "write('x')\nput(D = 0x5A)\nuntil(150 * US)\nput(D = None)", `
start()
delay(100 * US)
outb(PCCR, DC_DISABLE)
outb(FDCR, 0)
expect(inb(DATA_REGISTER), 0x5A, "the lines, not the byte left in the FIFO")
delay(100 * US)
outb(DATA_REGISTER, 0xC3)
outb(FDCR, MANUAL_DATA_DIR)
expect(inb(DATA_REGISTER), 0xFF, "the data out register cannot be read back")`)
	runWithHost(t, "", "", "outb(FDCR, MANUAL_DATA_DIR)\noutb(PCCR, INTERFACE_EN)", "manual-direction")
}
