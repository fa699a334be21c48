package w91284pic_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/strobe/strobe/engine"
)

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
		runWithHost(t, "", host, fmt.Sprintf("outb(NEMR, %d)\nstart()", nemr), rules...)
	}
}

func TestPICReportsEachMode(t *testing.T) {
	o := runWithHost(t, "", `
for step in [lambda: negotiate(0), terminate, lambda: negotiate(1), terminate, lambda: negotiate(4), terminate,
        lambda: negotiate(ECP), reverse, forward, terminate, lambda: negotiate(EPP), leave_epp]:
    step()
    delay(20 * US)
put(nSelectIn = 1, nAutoFd = 0)
delay(20 * US)
put(nSelectIn = 0, nAutoFd = 1)`, `
outb(NEMR, 0x55)
outb(IER2, ID_REQUESTED)
start(MODE_CHANGE)
for mode in [IN_NIBBLE | REVERSE, IN_COMPATIBILITY, IN_BYTE | REVERSE, IN_COMPATIBILITY, IN_DEVICE_ID | REVERSE, IN_COMPATIBILITY,
        IN_ECP_FORWARD, IN_ECP_REVERSE | REVERSE, IN_ECP_FORWARD, IN_COMPATIBILITY, IN_EPP, IN_COMPATIBILITY, IN_COMPATIBILITY]:
    isr2 = ID_REQUESTED if mode & MODE == IN_DEVICE_ID else 0
    expect([interrupt(), inb(ISR2), inb(PCSR), inb(ISR1)], [MODE_CHANGE, isr2, mode | ACTIVE, 0])`)
	change, immediate := pulses(o, "mode.change"), pulses(o, "imd.term")
	if len(change) != 26 || change[1]-change[0] != 500*engine.Nanosecond || !slices.Equal(immediate, change[24:]) {
		t.Errorf("Mode_Change moved at %v and IMD_Term at %v", change, immediate)
	}
	runWithHost(t, "", "put(nSelectIn = 1, nAutoFd = 0)\ndelay(9 * US)\nput(nStrobe = 0)\ndelay(US)\nput(nStrobe = 1, nAutoFd = 1)\ndelay(9 * US)\nterminate()",
		"start()\nwait_for(PCSR, 0xFF, NEGOTIATING | ACTIVE)\nwait_for(PCSR, MODE, TERMINATING)")
}

func TestPICChannelsAndCounts(t *testing.T) {
	runWithHost(t, "", "negotiate(ECP)\necp_send(1, 2, COMMAND | 0x85)\nuntil(500 * US)\necp_send(COMMAND | 3, 7)", `
start(RLE_ERROR | ADDRESS_RECV, USUAL | DMA_EN)
wait_for(PCSR, ADDR_IN, ADDR_IN)
expect(wait_irq(50 * US), None, "DMA is not idle")
dma(1, "in", 0, 2)
expect([interrupt(), mem_read(0, 2), inb(CADR), inb(PCSR) & ADDR_IN], [ADDRESS_RECV, [1, 2], 0x85, 0])
expect(interrupt(), RLE_ERROR)
delay(9 * US)
expect([inb(RFCR), inb(DATA_REGISTER)], [1, 7])`, "count-without-rle")
}

func TestPICAckPositionsScaleWithTheClock(t *testing.T) {
	for _, clock := range []struct{ mhz, clkw, width int }{{16, 8, 500}, {20, 10, 500}, {24, 12, 500}, {40, 20, 500}, {16, 16, 1000}} {
		for position, check := range []string{
			`event(0, "Busy", 0)` + "\nexpect_steady('no pulse', 'nAck')",
			"expect(pulse(), [1, 1])\nevent(0, 'Busy', 0)", "expect(pulse(), [1, 0])", "expect(pulse(), [0, 0])",
		} {
			runWithHost(t, fmt.Sprintf("clock: %d MHz", clock.mhz), fmt.Sprintf(`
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

func TestPICEPPExtensions(t *testing.T) {
	runWithHost(t, "", `
negotiate(EPP)
address(0xF3)
expect_levels("empty", nFault = 1, PError = 0, Select = 0)
event(0, "PError", 1)
expect_levels("full", nFault = 0, Select = 1)
expect([address()] + [data() for _ in range(16)], [0x77] + list(range(16)))
expect_levels("drained", nFault = 1, PError = 0)
event(0, "nFault", 0)`, `
start(XMIT_EMPTIED | ADDRESS_RECV)
expect([interrupt(), inb(PCSR), inb(CADR)], [ADDRESS_RECV, IN_EPP | ADDR_IN | ACTIVE, 0xF3])
outb(CADR, 0x77)
expect([inb(CADR), inb(PCSR)], [0xF3, IN_EPP | ADDR_OUT | ACTIVE])
outb(SSCR, 0x01)
for i in range(16):
    outb(DATA_REGISTER, i)
expect([interrupt(), inb(PCSR)], [XMIT_EMPTIED, IN_EPP | REVERSE | ACTIVE])
delay(9 * US)
outb(PCCR, USUAL | REVERSE_REQUEST)`)
	runWithHost(t, "", `
negotiate(EPP)
[data(i) for i in range(16)]
for write in (1, 0):
    put(D = 0 if write else None, nStrobe = 1 - write, nAutoFd = 0)
    expect(wait_pin("Busy", 1, 10 * US), False)
    put(nAutoFd = 1)
    delay(9 * US)`, "outb(IER2, EPP_WRITE_TIMEOUT | EPP_READ_TIMEOUT)\nstart()\nfor cause in (EPP_WRITE_TIMEOUT, EPP_READ_TIMEOUT):\n  wait_irq()\n  expect(inb(ISR2), cause)", "epp-timeout", "t-el")
}

func TestPICReverseIdleAndByteModeWithNoReceipt(t *testing.T) {
	runWithHost(t, "", `
negotiate(1)
put(nAutoFd = 0)
event(18, "nAck", 0)
expect_levels("event 18", nFault = 0)
event(19, "nAck", 1)
put(nAutoFd = 1)
event(21, "PError", 0)
for want in (0x12, 0x34):
    put(nAutoFd = 0)
    event(9, "nAck", 0)
    expect(sense("D"), want)
    put(nAutoFd = 1)
    event(11, "nAck", 1)
expect_levels("ReverseRequest bounds the block", nFault = 0)
event(13, "nFault", 1)`, `
start()
delay(100 * US)
outb(PCCR, USUAL | REVERSE_REQUEST)
for byte in (0x12, 0x34):
    delay(50 * US)
    outb(DATA_REGISTER, byte)
delay(50 * US)
outb(PCCR, USUAL)`, "receipt")
}

func TestPICErratumOne(t *testing.T) {
	const (
		host     = "expect(fetch(0), [0x41])\nuntil(200 * US)\nnegotiate(0)\ngot = []\nwhile got[-1:] != [0x42]:\n  wait_pin('nFault', 0)\n  got += read_nibbles()\n"
		firmware = "start()\noutb(DATA_REGISTER, 0x41)\ndelay(150 * US)\noutb(PCCR, %s)\ndelay(100 * US)\noutb(DATA_REGISTER, 0x42)"
	)
	runWithHost(t, "", host+"expect(got[:5], [0x41] * 5)", fmt.Sprintf(firmware, "USUAL | REVERSE_REQUEST"), "erratum-1")
	runWithHost(t, "", host+"expect(got, [0x42])", fmt.Sprintf(firmware, "USUAL"))
	runWithHost(t, "errata: false", host+"expect(got, [0x42])", fmt.Sprintf(firmware, "USUAL | REVERSE_REQUEST"))
}

func TestPICErratumTwo(t *testing.T) {
	runWithHost(t, "", "negotiate(0x18, 0)\nterminate()", "outb(NEMR, 0x59)\nstart()", "erratum-2")
	runWithHost(t, "errata: false", "negotiate(0x18)\necp_send(5)\nterminate()", "outb(NEMR, 0x59)\nexpect(take('pio', 1, 0), [5])")
}

func TestPICRecoveryAndAbortLoseNothing(t *testing.T) {
	runWithHost(t, "", `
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
expect_compatibility_mode("aborted")
expect(fetch(1), [0x55])`, "start()\noutb(DATA_REGISTER, 0x55)\nwait_for(PCSR, MODE, IN_ECP_FORWARD)\ndelay(300)\noutb(FDCR, XMIT_ENABLE | RECV_ENABLE | RECV_RESET)\nwait_for(PCSR, MODE, IN_ECP_REVERSE)\noutb(FDCR, XMIT_ENABLE | RECV_ENABLE)\nexpect(inb(RFCR), 0)")
}
