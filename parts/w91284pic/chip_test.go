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
    expect(inb(r), bits, "register %d" % r)`)
}

func TestPICFIFOsCountAndReset(t *testing.T) {
	duet(t, "", `negotiate(0x10)
ecp_send(*range(15))
put(D = 15, nStrobe = 0)
event(36, "Busy", 1)
put(nStrobe = 1)
quiet("full", "Busy")`, `
start(0x40)
expect(interrupt(), 0x40)
expect([inb(13), inb(8)], [16, 0x06])
for i in range(16):
    outb(0, i)
expect([inb(12), inb(8)], [16, 0x0A])
delay(MS)
expect([inb(0), inb(13)], [0, 15])
outb(7, 0x0D)
expect([inb(12), inb(13)], [16, 0])
outb(7, 0x0E)
expect([inb(12), inb(8)], [0, 0x05])`)
	duet(t, "", "write('ab')", "outb(7, 0)\nstart()\nfor b in (97, 98):\n  delay(50 * US)\n  expect([inb(8), inb(0)], [0x06, b])")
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
				host += "negotiate(0x40)\nleave_epp()\n"
			default:
				host += fmt.Sprintf("negotiate(%d)\nterminate()\n", request)
			}
		}
		duet(t, "", host, fmt.Sprintf("outb(4, %d)\nstart()", nemr), rules...)
	}
}

func TestPICReportsEachMode(t *testing.T) {
	o := duet(t, "", `
for step in [lambda: negotiate(0), terminate, lambda: negotiate(1), terminate, lambda: negotiate(4), terminate,
        lambda: negotiate(0x10), reverse, forward, terminate, lambda: negotiate(0x40), leave_epp]:
    step()
    delay(20 * US)
put(nSelectIn = 1, nAutoFd = 0)
delay(20 * US)
put(nSelectIn = 0, nAutoFd = 1)`, `
outb(4, 0x55)
outb(15, 1)
start(0x01)
for pcsr in [0x59, 0x21, 0x69, 0x21, 0xC9, 0x21, 0x71, 0x89, 0x71, 0x21, 0xB1, 0x21, 0x21]:
    expect([interrupt(), inb(14), inb(3), inb(5)], [1, int(pcsr == 0xC9), pcsr, 0])`)
	change, immediate := pulses(o, "mode.change"), pulses(o, "imd.term")
	if len(change) != 26 || change[1]-change[0] != 500*engine.Nanosecond || !slices.Equal(immediate, change[24:]) {
		t.Errorf("Mode_Change moved at %v and IMD_Term at %v", change, immediate)
	}
	duet(t, "", "put(nSelectIn = 1, nAutoFd = 0)\ndelay(9 * US)\nput(nStrobe = 0)\ndelay(US)\nput(nStrobe = 1, nAutoFd = 1)\ndelay(9 * US)\nterminate()",
		"start()\nwait_for(3, 0xFF, 0x31)\nwait_for(3, 0xF0, 0x40)")
}

func TestPICInterruptPin(t *testing.T) {
	for wiring, lines := range map[string]string{"matched": "None, None, 1, 1, None", "direct": "1, 1, None, 1, None", "inverted": "None, None, 1, None, 1"} {
		duet(t, "int_wiring: "+wiring, "write('x')", `
start(0x02, 0x51)
seen = [wait_irq(0)]
wait_for(13, 0xFF, 1)
for pccr in (0x51, 0x53, 0xD3):
    outb(2, pccr)
    seen.append(wait_irq(0))
inb(5)
expect(seen + [wait_irq(0)], [`+lines+"])")
	}
}

func TestPICChannelsAndCounts(t *testing.T) {
	duet(t, "", "negotiate(0x10)\necp_send(1, 2, COMMAND | 0x85)\nuntil(500 * US)\necp_send(COMMAND | 3, 7)", `
start(0x0C, 0xD7)
wait_for(3, 4, 4)
expect(wait_irq(50 * US), None, "DMA is not idle")
dma(1, "in", 0, 2)
expect([interrupt(), mem_read(0, 2), inb(1), inb(3) & 4], [0x04, [1, 2], 0x85, 0])
expect(interrupt(), 0x08)
delay(9 * US)
expect([inb(13), inb(0)], [1, 7])`, "count-without-rle")
}

func TestPICFourDMACases(t *testing.T) {
	// Cases 1 and 4: forward DMA drains the FIFO after the turn, and Mode_Change waits for that (Table 10).
	o := duet(t, "", "negotiate(0x10)\necp_send(1, 2, 3)\nreverse()\nexpect(ecp_take(), 9)", `
start(0, 0xD7)
delay(200 * US)
dma(1, "in", 0, 8)
outb(0, 9)
delay(20 * US)
expect([mem_read(0, 3), dma_left(1), inb(3)], [[1, 2, 3], 5, 0x89])`)
	if at := pulses(o, "mode.change"); len(at) != 4 || at[2] < 200*engine.Microsecond {
		t.Errorf("Mode_Change moved at %v", at)
	}
	// Cases 2 and 3: reverse DMA keeps the transmit FIFO full, whichever way the link faces.
	duet(t, "", "negotiate(0x10)\necp_send(7)\nuntil(200 * US)\nreverse()\nexpect([ecp_take(), ecp_take()], [0, 1])\nforward()", `
mem_write(0, list(range(40)))
dma(1, "out", 0, 40)
start(0x20, 0xDF)
delay(100 * US)
expect([dma_left(1), inb(13), inb(0)], [24, 1, 7])
expect(interrupt(), 0x20)
delay(20 * US)
expect([dma_left(1), inb(12)], [22, 16])`)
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
`, clock.width)+check, fmt.Sprintf("outb(11, %d)\noutb(2, 0x51)", position<<6|clock.clkw))
		}
	}
}

func TestPICStatusLinesAndManualMode(t *testing.T) {
	duet(t, "", `
for at, busy, pe, fault in [(150, 1, 0, 1), (250, 1, 1, 0), (350, 1, 0, 0), (450, 0, 0, 1)]:
    until(at * US)
    see(str(at), Busy = busy, PError = pe, nFault = fault, Select = 1)`,
		"start()\nfor sscr in (0x20, 0x40, 0x80, 0):\n  delay(100 * US)\n  outb(9, sscr)")
	duet(t, "", `
see("SSCR at reset", nAck = 1, Busy = 1, PError = 0, nFault = 1, Select = 0)
put(D = 0x5A, nAutoFd = 0)
event(0, "Select", 1)
see("by hand", nAck = 0, Busy = 0, PError = 1, nFault = 0)
put(D = None)
delay(50 * US)
expect(sense("D"), 0xC3)`, `
outb(7, 0)
outb(2, 0x40)
wait_for(10, 0xFF, 0x03)
expect(inb(0), 0x5A)
outb(9, 0x05)
outb(0, 0xC3)
delay(9 * US)
outb(7, 0x10)`)
	duet(t, "", "write('A')", `
outb(7, 0)
outb(9, 0x10)
start(0, 0x41)
wait_for(10, 1, 0)
outb(9, 0x18)
expect([inb(13), inb(0)], [0, 0x41], "without AutoCentronics")
outb(9, 0x10)`)
}

func TestPICEPPExtensions(t *testing.T) {
	duet(t, "", `
negotiate(0x40)
address(0xF3)
see("empty", nFault = 1, PError = 0, Select = 0)
event(0, "PError", 1)
see("full", nFault = 0, Select = 1)
expect([address()] + [data() for _ in range(16)], [0x77] + list(range(16)))
see("drained", nFault = 1, PError = 0)
event(0, "nFault", 0)`, `
start(0x84)
expect([interrupt(), inb(3), inb(1)], [0x04, 0xB5, 0xF3])
outb(1, 0x77)
expect([inb(1), inb(3)], [0xF3, 0xB3])
outb(9, 0x01)
for i in range(16):
    outb(0, i)
expect([interrupt(), inb(3)], [0x80, 0xB9])
delay(9 * US)
outb(2, 0xF3)`)
	duet(t, "", `
negotiate(0x40)
[data(i) for i in range(16)]
for write in (1, 0):
    put(D = 0 if write else None, nStrobe = 1 - write, nAutoFd = 0)
    expect(wait_pin("Busy", 1, 10 * US), False)
    put(nAutoFd = 1)
    delay(9 * US)`, "outb(15, 0x0C)\nstart()\nfor cause in (8, 4):\n  wait_irq()\n  expect(inb(14), cause)", "epp-timeout", "t-el")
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
outb(2, 0xF3)
for byte in (0x12, 0x34):
    delay(50 * US)
    outb(0, byte)
delay(50 * US)
outb(2, 0xD3)`)
}

func TestPICErratumOne(t *testing.T) {
	const (
		host     = "expect(fetch(0), [0x41])\nuntil(200 * US)\nnegotiate(0)\ngot = []\nwhile got[-1:] != [0x42]:\n  wait_pin('nFault', 0)\n  got += read_nibbles()\n"
		firmware = "start()\noutb(0, 0x41)\ndelay(150 * US)\noutb(2, %d)\ndelay(100 * US)\noutb(0, 0x42)"
	)
	duet(t, "", host+"expect(got[:5], [0x41] * 5)", fmt.Sprintf(firmware, 0xF3), "erratum-1")
	duet(t, "", host+"expect(got, [0x42])", fmt.Sprintf(firmware, 0xD3))
	duet(t, "errata: false", host+"expect(got, [0x42])", fmt.Sprintf(firmware, 0xF3))
}

func TestPICErratumTwo(t *testing.T) {
	duet(t, "", "negotiate(0x18, 0)\nterminate()", "outb(4, 0x59)\nstart()", "erratum-2")
	duet(t, "errata: false", "negotiate(0x18)\necp_send(5)\nterminate()", "outb(4, 0x59)\nexpect(take('pio', 1, 0), [5])")
}

func TestPICRecoveryAndAbortLoseNothing(t *testing.T) {
	duet(t, "", `
negotiate(0x10)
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
expect(fetch(1), [0x55])`, "start()\noutb(0, 0x55)\nwait_for(3, 0xF0, 0x70)\ndelay(300)\noutb(7, 0x0D)\nwait_for(3, 0xF0, 0x80)\noutb(7, 0x0C)\nexpect(inb(13), 0)")
}

func TestPICWarnsOfWhatWouldFailOnTheRealChip(t *testing.T) {
	for rule, firmware := range map[string]string{
		"no-register":      "inb(0x10)",
		"fifo-underrun":    "inb(0)",
		"fifo-enables":     "outb(7, 4)",
		"dma-direction":    "outb(2, 0x04)\noutb(2, 0x0C)",
		"clock-scaling":    "outb(11, 7)\noutb(2, 1)",
		"manual-direction": "outb(2, 1)\noutb(7, 0x10)",
	} {
		duet(t, "", "", firmware, rule)
	}
	duet(t, "", "", "[outb(0, i) for i in range(17)]", "fifo-overrun", "full-ignored")
	duet(t, "", "negotiate(0)", "start(1)\ninterrupt()\noutb(2, 0x40)", "disabled-in-mode")
	duet(t, "", "negotiate(0)", "start(1)\ninterrupt()\noutb(2, 0x01)", "deselected-in-mode")
}

func TestPICLibraryKeepsTheIDApartFromAReply(t *testing.T) {
	benchtest.Pass(t, chainOf(pinsHost, 1, "", ""), "host", onPins(t, `
negotiate(0)
wait_pin("nFault", 0)
expect(read_nibbles(), [0])
terminate()
delay(20 * US)
expect(read_id(), "MFG:A;MDL:B;")
negotiate(0x10)
reverse()
expect([ecp_take() for _ in range(39)], list(range(1, 40)))`), "mcu0", `load("w91284pic.star", "open_chip", "send")
mem_write(0, list(range(40)))
send(open_chip(id = "MFG:A;MDL:B;"), 0, 40)`)
}

// 3.1 and 3.8: manual mode has a register each way, and neither is the FIFO.
func TestPICManualDataIsApartFromTheFIFOAndItsOwnOutput(t *testing.T) {
	duet(t, "", "write('x')\nput(D = 0x5A)\nuntil(150 * US)\nput(D = None)", `
start()
delay(100 * US)
outb(2, 0x40)
outb(7, 0)
expect(inb(0), 0x5A, "the lines, not the byte left in the FIFO")
delay(100 * US)
outb(0, 0xC3)
outb(7, 0x10)
expect(inb(0), 0xFF, "the data out register cannot be read back")`)
	duet(t, "", "", "outb(7, 0x10)\noutb(2, 1)", "manual-direction")
}

// 4.6.1: 10 µs is enough, and firmware hears of it whichever line falls first and whatever the mode.
func TestPICHearsOfEveryChainReset(t *testing.T) {
	const selected, firmware = "assign()\npacket(0xE0)\n", `
outb(15, 2)
start(0, 0x93)
wait_irq()
expect(inb(14), 2)
delay(20 * US)
expect([inb(3), inb(14)], [0x10, 0], "deselected, and told once")`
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
