package ecpport_test

import (
	"fmt"
	"testing"

	"github.com/strobe/strobe/internal/benchtest"
)

// eppPeripheral is written from IEEE 1284's 7.5.4. It logs each cycle, and answers reads with 0xA0, 0xA1 and so on.
const eppPeripheral = peripheralAtRest + `
def serve(strobe, answer = 200, release = 50):
    wait_pin(strobe, 0)
    writing = sense("nStrobe") == 0
    delay(answer)
    if not writing:
        drive("D", 0xA0 + len(seen))
    drive("Busy", 1)
    wait_pin(strobe, 1)
    seen.append(sense("D") if writing else "read")
    drive("D", None)
    delay(release)
    expect(release > 125 or sense("nStrobe") == (0 if writing else 1), True, "nWrite holds until event 60")
    drive("Busy", 0)
seen = []
delay(100)
wait_pin("nSelectIn", 1)  # It is low from power-on.
`

const enterEPP = registers + "out(DCR, N_INIT)\nout(ECR, MODE_PS2 | NO_INTERRUPTS, MODE_EPP | NO_INTERRUPTS)\n"

func TestEPPCyclesOfEveryKindAndWidth(t *testing.T) {
	for _, version := range []string{"1.9", "1.7"} {
		benchtest.Pass(t, onPins(fmt.Sprintf("epp: %q", version), "epp"), "host", enterEPP+`
out(EPP_ADDRESS, 0x42)
out(EPP_DATA + 3, 1)
outw(EPP_DATA, 0x0302)
start = now()
outl(EPP_DATA, 0x07060504)
expect(now() - start > 36 * US, True, "the processor waits")
out(DCR, DIRECTION | N_INIT)
expect([inb(EPP_ADDRESS), inb(EPP_DATA), inw(EPP_DATA), inl(EPP_DATA)], [0xA8, 0xA9, 0xABAA, 0xAFAEADAC])
expect(inb(DSR) & EPP_TIMEOUT, 0)`, "peer", eppPeripheral+`
for answer in 9900, 200:
    serve("nSelectIn")
    for i in range(7):
        serve("nAutoFd", answer if i >= 3 else 200)
expect(seen, [0x42, 1, 2, 3, 4, 5, 6, 7] + ["read"] * 8)`)
	}
}

func TestEPPTimeoutBitStaysUntilCleared(t *testing.T) {
	expectPortFindings(t, []string{"epp-timeout"}, onPins("", "epp"), "host", enterEPP+`
start = now()
outl(EPP_DATA, 0x04030201)
expect((now() - start) // US, 10, "one cycle times out, and the access ends")
out(EPP_DATA, 5)
expect([inb(DSR) & EPP_TIMEOUT, inb(DSR) & EPP_TIMEOUT], [1, 1], "after a good cycle")
out(DSR, EPP_TIMEOUT)
expect(inb(DSR) & EPP_TIMEOUT, 0)
out(ECR, MODE_PS2 | NO_INTERRUPTS)
expect(inb(DSR) & EPP_TIMEOUT, 1, "outside mode 100")`, "peer", eppPeripheral+`
wait_pin("nAutoFd", 0)
wait_pin("nAutoFd", 1)
serve("nAutoFd")
expect(seen, [5])`)
}

// A peripheral that keeps nWait high for 3 µs after each cycle.
func TestEPP17TakesAStaleWaitForAnAnswer(t *testing.T) {
	for version, second := range map[string]string{"1.9": "2", "1.7": "5"} {
		expectPortFindings(t, nil, onPins(fmt.Sprintf("epp: %q", version), "epp"), "host", enterEPP+`
out(EPP_DATA, 1, 2, 3, 4, 5, 6)
expect(inb(DSR) & EPP_TIMEOUT, 0, "no timeout")`, "peer", eppPeripheral+`
for _ in range(2):
    serve("nAutoFd", release = 3 * US)
expect(seen, [1, `+second+`])
while wait_pin("nAutoFd", 0, 20 * US):
    serve("nAutoFd")`)
	}
}
