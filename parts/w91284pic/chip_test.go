package w91284pic_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/benchtest"
)

// pulses is the times at which one of the chip's own pins changed.
func pulses(o *benchtest.Outcome, column string) (times []engine.Time) {
	c := o.View("pic0", 0).Column(column)
	for i := c.First(); i < c.Len(); i++ {
		if e := c.Entry(i); e.Value != 0 || len(times)%2 == 1 {
			times = append(times, e.At)
		}
	}
	return times
}

func TestPICResetValuesAndWritableBits(t *testing.T) {
	duet(t, "", "", `
TABLE_3 = {2: 0, 3: 0, 4: 0x51, 5: 0, 6: 0, 7: 0x0C, 8: 0x05, 9: 0x1A, 10: 0x07, 11: 0x08, 12: 0, 13: 0, 14: 0, 15: 0, 31: 0x20}
expect({r: inb(r) for r in TABLE_3}, TABLE_3)
for r, bits in {3: 0, 4: 0x5D, 6: 0xFF, 8: 5, 9: 0xFF, 10: 7, 11: 0xDF, 12: 0, 13: 0, 15: 0x8F, 31: 0x20, 7: 0x1F}.items():
    outb(r, 0xFF)
    expect(inb(r), bits, "register %d" % r)`, "no-register")
}

func TestPICFIFOsCountAndReset(t *testing.T) {
	duet(t, "", `negotiate(ECP)
ecp_send(*range(15))
put(D = 15, nStrobe = 0)
event(36, "Busy", 1)
put(nStrobe = 1)
quiet("full", "Busy")`, `
start(RECV_FILLED)
expect(interrupt(), RECV_FILLED)
expect([inb(RFCR), inb(FDSR)], [16, 0x06])
for i in range(16):
    outb(DATA_REGISTER, i)
expect([inb(TFCR), inb(FDSR)], [16, 0x0A])
delay(MS)
expect([inb(DATA_REGISTER), inb(RFCR)], [0, 15])
outb(FDCR, XMIT_ENABLE | RECV_ENABLE | RECV_RESET)
expect([inb(TFCR), inb(RFCR)], [16, 0])
outb(FDCR, XMIT_ENABLE | RECV_ENABLE | XMIT_RESET)
expect([inb(TFCR), inb(FDSR)], [0, 0x05])`)
	duet(t, "", "write('ab')", "outb(FDCR, 0)\nstart()\nfor b in (97, 98):\n  delay(50 * US)\n  expect([inb(FDSR), inb(DATA_REGISTER)], [0x06, b])")
}

func TestPICNegotiatesAsNEMRAllows(t *testing.T) {
	for nemr, accepted := range map[int][]int{0x00: {}, 0x51: {0x01, 0x10, 0x40}, 0x04: {0x04}, 0x10: {0x10}} {
		var rules []string
		if nemr&4 == 0 {
			rules = []string{"device-id-refused"}
		}
		host := "negotiate(0)\nterminate()\n"
		for _, request := range []int{0x01, 0x04, 0x05, 0x10, 0x14, 0x30, 0x40, 0x80} {
			switch {
			case !slices.Contains(accepted, request):
				host += fmt.Sprintf("negotiate(%d, 0)\nterminate()\n", request)
			case request == 0x40:
				host += "negotiate(EPP)\nleave_epp()\n"
			default:
				host += fmt.Sprintf("negotiate(%d)\nterminate()\n", request)
			}
		}
		duet(t, "", host, fmt.Sprintf("outb(NEMR, %d)\nstart()", nemr), rules...)
	}
}

func TestPICReportsEachMode(t *testing.T) {
	o := duet(t, "", `
for step in [lambda: negotiate(0), terminate, lambda: negotiate(1), terminate, lambda: negotiate(4), terminate,
        lambda: negotiate(ECP), reverse, forward, terminate, lambda: negotiate(EPP), leave_epp]:
    step()
    delay(20 * US)
put(nSelectIn = 1, nAutoFd = 0)
delay(20 * US)
put(nSelectIn = 0, nAutoFd = 1)`, `
outb(NEMR, 0x55)
outb(IER2, 1)
start(MODE_CHANGE)
for pcsr in [0x59, 0x21, 0x69, 0x21, 0xC9, 0x21, 0x71, 0x89, 0x71, 0x21, 0xB1, 0x21, 0x21]:
    expect([interrupt(), inb(ISR2), inb(PCSR), inb(ISR1)], [1, int(pcsr == 0xC9), pcsr, 0])`)
	change, immediate := pulses(o, "mode.change"), pulses(o, "imd.term")
	if len(change) != 26 || change[1]-change[0] != 500*engine.Nanosecond || !slices.Equal(immediate, change[24:]) {
		t.Errorf("Mode_Change moved at %v and IMD_Term at %v", change, immediate)
	}
	duet(t, "", "put(nSelectIn = 1, nAutoFd = 0)\ndelay(9 * US)\nput(nStrobe = 0)\ndelay(US)\nput(nStrobe = 1, nAutoFd = 1)\ndelay(9 * US)\nterminate()",
		"start()\nwait_for(PCSR, 0xFF, 0x31)\nwait_for(PCSR, 0xF0, 0x40)")
}

func TestPICInterruptPin(t *testing.T) {
	for wiring, lines := range map[string]string{"matched": "None, None, 1, 1, None", "direct": "1, 1, None, 1, None", "inverted": "None, None, 1, None, 1"} {
		duet(t, "int_wiring: "+wiring, "write('x')", `
start(DATA_RECEIVE, 0x51)
seen = [wait_irq(0)]
wait_for(RFCR, 0xFF, 1)
for pccr in (0x51, 0x53, 0xD3):
    outb(PCCR, pccr)
    seen.append(wait_irq(0))
inb(ISR1)
expect(seen + [wait_irq(0)], [`+lines+"])")
	}
}

func TestPICChannelsAndCounts(t *testing.T) {
	duet(t, "", "negotiate(ECP)\necp_send(1, 2, COMMAND | 0x85)\nuntil(500 * US)\necp_send(COMMAND | 3, 7)", `
start(RLE_ERROR | ADDRESS_RECV, 0xD7)
wait_for(PCSR, 4, 4)
expect(wait_irq(50 * US), None, "DMA is not idle")
dma(1, "in", 0, 2)
expect([interrupt(), mem_read(0, 2), inb(CADR), inb(PCSR) & 4], [0x04, [1, 2], 0x85, 0])
expect(interrupt(), RLE_ERROR)
delay(9 * US)
expect([inb(RFCR), inb(DATA_REGISTER)], [1, 7])`, "count-without-rle")
}

func TestPICFourDMACases(t *testing.T) {
	// Cases 1 and 4: forward DMA drains the FIFO after the turn, and Mode_Change waits for that (Table 10).
	o := duet(t, "", "negotiate(ECP)\necp_send(1, 2, 3)\nreverse()\nexpect(ecp_take(), 9)", `
start(0, 0xD7)
delay(200 * US)
dma(1, "in", 0, 8)
outb(DATA_REGISTER, 9)
delay(20 * US)
expect([mem_read(0, 3), dma_left(1), inb(PCSR)], [[1, 2, 3], 5, 0x89])`)
	if at := pulses(o, "mode.change"); len(at) != 4 || at[2] < 200*engine.Microsecond {
		t.Errorf("Mode_Change moved at %v", at)
	}
	// Cases 2 and 3: reverse DMA keeps the transmit FIFO full, whichever way the link faces.
	duet(t, "", "negotiate(ECP)\necp_send(7)\nuntil(200 * US)\nreverse()\nexpect([ecp_take(), ecp_take()], [0, 1])\nforward()", `
mem_write(0, list(range(40)))
dma(1, "out", 0, 40)
start(REV_2_FWD, 0xDF)
delay(100 * US)
expect([dma_left(1), inb(RFCR), inb(DATA_REGISTER)], [24, 1, 7])
expect(interrupt(), REV_2_FWD)
delay(20 * US)
expect([dma_left(1), inb(TFCR)], [22, 16])`)
}

func TestPICAckPositionsScaleWithTheClock(t *testing.T) {
	for _, clock := range []struct{ mhz, clkw, width int }{{16, 8, 500}, {20, 10, 500}, {24, 12, 500}, {40, 20, 500}, {16, 16, 1000}} {
		for position, check := range []string{
			`event(0, "Busy", 0)` + "\nquiet('no pulse', 'nAck')",
			"expect(pulse(), [1, 1])\nevent(0, 'Busy', 0)", "expect(pulse(), [1, 0])", "expect(pulse(), [0, 0])",
		} {
			duet(t, fmt.Sprintf("clock: %d MHz", clock.mhz), fmt.Sprintf(`
def pulse():
    event(0, "nAck", 0)
    fell, busy = now(), sense("Busy")
    event(0, "nAck", 1)
    expect(now() - fell, %d)
    return [busy, sense("Busy")]
put(nStrobe = 0)
event(0, "Busy", 1, 500)
delay(US)
put(nStrobe = 1)
`, clock.width)+check, fmt.Sprintf("outb(TCPR, %d)\noutb(PCCR, DC_DISABLE | AUTO_CENTRONICS | INTERFACE_EN)", position<<6|clock.clkw))
		}
	}
}

func TestPICStatusLinesAndManualMode(t *testing.T) {
	duet(t, "", `
for at, busy, pe, fault in [(150, 1, 0, 1), (250, 1, 1, 0), (350, 1, 0, 0), (450, 0, 0, 1)]:
    until(at * US)
    see(str(at), Busy = busy, PError = pe, nFault = fault, Select = 1)`,
		"start()\nfor sscr in (0x20, 0x40, 0x80, 0):\n  delay(100 * US)\n  outb(SSCR, sscr)")
	duet(t, "", `
see("SSCR at reset", nAck = 1, Busy = 1, PError = 0, nFault = 1, Select = 0)
put(D = 0x5A, nAutoFd = 0)
event(0, "Select", 1)
see("by hand", nAck = 0, Busy = 0, PError = 1, nFault = 0)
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
	duet(t, "", "write('A')", `
outb(FDCR, 0)
outb(SSCR, 0x10)
start(0, 0x41)
wait_for(CSSR, 1, 0)
outb(SSCR, 0x18)
expect([inb(RFCR), inb(DATA_REGISTER)], [0, 0x41], "without AutoCentronics")
outb(SSCR, 0x10)`)
}

func TestPICEPPExtensions(t *testing.T) {
	duet(t, "", `
negotiate(EPP)
address(0xF3)
see("empty", nFault = 1, PError = 0, Select = 0)
event(0, "PError", 1)
see("full", nFault = 0, Select = 1)
expect([address()] + [data() for _ in range(16)], [0x77] + list(range(16)))
see("drained", nFault = 1, PError = 0)
event(0, "nFault", 0)`, `
start(XMIT_EMPTIED | ADDRESS_RECV)
expect([interrupt(), inb(PCSR), inb(CADR)], [0x04, 0xB5, 0xF3])
outb(CADR, 0x77)
expect([inb(CADR), inb(PCSR)], [0xF3, 0xB3])
outb(SSCR, 0x01)
for i in range(16):
    outb(DATA_REGISTER, i)
expect([interrupt(), inb(PCSR)], [0x80, 0xB9])
delay(9 * US)
outb(PCCR, IRQ_LEVEL | DC_DISABLE | REVERSE_REQUEST | AUTO_CENTRONICS | GLOBAL_INT_EN | INTERFACE_EN)`)
	duet(t, "", `
negotiate(EPP)
[data(i) for i in range(16)]
for write in (1, 0):
    put(D = 0 if write else None, nStrobe = 1 - write, nAutoFd = 0)
    expect(wait_pin("Busy", 1, 10 * US), False)
    put(nAutoFd = 1)
    delay(9 * US)`, "outb(IER2, 0x0C)\nstart()\nfor cause in (8, 4):\n  wait_irq()\n  expect(inb(ISR2), cause)", "epp-timeout", "t-el")
}

func TestPICReverseIdleAndByteModeWithNoReceipt(t *testing.T) {
	duet(t, "", `
negotiate(1)
put(nAutoFd = 0)
event(18, "nAck", 0)
see("event 18", nFault = 0)
event(19, "nAck", 1)
put(nAutoFd = 1)
event(21, "PError", 0)
for want in (0x12, 0x34):
    put(nAutoFd = 0)
    event(9, "nAck", 0)
    expect(sense("D"), want)
    put(nAutoFd = 1)
    event(11, "nAck", 1)
see("ReverseRequest bounds the block", nFault = 0)
event(13, "nFault", 1)`, `
start()
delay(100 * US)
outb(PCCR, IRQ_LEVEL | DC_DISABLE | REVERSE_REQUEST | AUTO_CENTRONICS | GLOBAL_INT_EN | INTERFACE_EN)
for byte in (0x12, 0x34):
    delay(50 * US)
    outb(DATA_REGISTER, byte)
delay(50 * US)
outb(PCCR, IRQ_LEVEL | DC_DISABLE | AUTO_CENTRONICS | GLOBAL_INT_EN | INTERFACE_EN)`, "receipt")
}

func TestPICErratumOne(t *testing.T) {
	const (
		host     = "expect(fetch(0), [0x41])\nuntil(200 * US)\nnegotiate(0)\ngot = []\nwhile got[-1:] != [0x42]:\n  wait_pin('nFault', 0)\n  got += read_nibbles()\n"
		firmware = "start()\noutb(DATA_REGISTER, 0x41)\ndelay(150 * US)\noutb(PCCR, %d)\ndelay(100 * US)\noutb(DATA_REGISTER, 0x42)"
	)
	duet(t, "", host+"expect(got[:5], [0x41] * 5)", fmt.Sprintf(firmware, 0xF3), "erratum-1")
	duet(t, "", host+"expect(got, [0x42])", fmt.Sprintf(firmware, 0xD3))
	duet(t, "errata: false", host+"expect(got, [0x42])", fmt.Sprintf(firmware, 0xF3))
}

func TestPICErratumTwo(t *testing.T) {
	duet(t, "", "negotiate(0x18, 0)\nterminate()", "outb(NEMR, 0x59)\nstart()", "erratum-2")
	duet(t, "errata: false", "negotiate(0x18)\necp_send(5)\nterminate()", "outb(NEMR, 0x59)\nexpect(take('pio', 1, 0), [5])")
}

func TestPICRecoveryAndAbortLoseNothing(t *testing.T) {
	duet(t, "", `
negotiate(ECP)
put(D = 9, nStrobe = 0)
delay(36 * MS)
put(nInit = 0)
event(73, "PError", 0)
put(nInit = 1, nStrobe = 1)
event(75, "PError", 1)
reverse()
event(43, "nAck", 0)
put(nSelectIn = 0, nInit = 1, nAutoFd = 1)
compatible("aborted")
expect(fetch(1), [0x55])`, "start()\noutb(DATA_REGISTER, 0x55)\nwait_for(PCSR, 0xF0, 0x70)\ndelay(300)\noutb(FDCR, XMIT_ENABLE | RECV_ENABLE | RECV_RESET)\nwait_for(PCSR, 0xF0, 0x80)\noutb(FDCR, XMIT_ENABLE | RECV_ENABLE)\nexpect(inb(RFCR), 0)")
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
		duet(t, "", "", firmware, rule)
	}
	duet(t, "", "", "[outb(DATA_REGISTER, i) for i in range(17)]", "fifo-overrun", "full-ignored")
	duet(t, "", "negotiate(0)", "start(MODE_CHANGE)\ninterrupt()\noutb(PCCR, DC_DISABLE)", "disabled-in-mode")
	duet(t, "", "negotiate(0)", "start(MODE_CHANGE)\ninterrupt()\noutb(PCCR, INTERFACE_EN)", "deselected-in-mode")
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
	duet(t, "", "write('x')\nput(D = 0x5A)\nuntil(150 * US)\nput(D = None)", `
start()
delay(100 * US)
outb(PCCR, DC_DISABLE)
outb(FDCR, 0)
expect(inb(DATA_REGISTER), 0x5A, "the lines, not the byte left in the FIFO")
delay(100 * US)
outb(DATA_REGISTER, 0xC3)
outb(FDCR, MANUAL_DATA_DIR)
expect(inb(DATA_REGISTER), 0xFF, "the data out register cannot be read back")`)
	duet(t, "", "", "outb(FDCR, MANUAL_DATA_DIR)\noutb(PCCR, INTERFACE_EN)", "manual-direction")
}

// 4.6.1: 10 µs is enough, and firmware hears of it whichever line falls first and whatever the mode.
func TestPICHearsOfEveryChainReset(t *testing.T) {
	const selected, firmware = "assign()\npacket(0xE0)\n", `
outb(IER2, 2)
start(0, 0x93)
wait_irq()
expect(inb(ISR2), 2)
delay(20 * US)
expect([inb(PCSR), inb(ISR2)], [0x10, 0], "deselected, and told once")`
	for name, host := range map[string]string{
		"the shortest": selected + "put(nInit = 0)",
		"from a mode":  selected + "negotiate(0)\nput(nInit = 0, nSelectIn = 0)",
		"nInit first":  "put(nSelectIn = 1)\ndelay(US)\nput(nInit = 0)\ndelay(50 * US)\nput(nSelectIn = 0)",
	} {
		t.Run(name, func(t *testing.T) {
			benchtest.Pass(t, chainOf(pinsHost, 1, "", ""), "host", onPins(t, host+"\ndelay(10 * US)\nput(nInit = 1)"), "mcu0", bare(t, firmware))
		})
	}
}
