package ecpport_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/strobe/strobe/assets"
	"github.com/strobe/strobe/internal/benchtest"
)

// stallingPeripheral takes the bytes 0, 1, 2 and so on, but leaves one strobe unanswered until the host recovers.
func stallingPeripheral(total, stallAt int) string {
	return peripheralAtRest + fmt.Sprintf(`
got, stalled = [], False
while len(got) < %d:
    wait_pin("nStrobe", 0)
    if len(got) == %d and not stalled:
        stalled = True
        wait_pin("nInit", 0)  # 72
        drive("PError", 0)
        wait_pin("nInit", 1)  # 74
        drive("PError", 1)
        continue
    delay(100)
    drive("Busy", 1)
    wait_pin("nStrobe", 1)
    got.append(sense("D"))
    delay(100)
    drive("Busy", 0)
expect(got, list(range(len(got))))
expect([stalled, wait_pin("nStrobe", 0, MS)], [True, False], "it stalled, and no byte came twice")`, total, stallAt)
}

// Appendix C's steps on bare registers, with the figures of its three examples.
func TestAppendixCRecoveries(t *testing.T) {
	for _, c := range []struct {
		settings                                  string
		pword, total, taken, padding, cnfgA, left int
	}{
		{"fifo: 32, transceiver: true", 1, 36, 5, 2, 0b000, 31},
		{"fifo: 32, pword: 2", 2, 64, 5, 2, 0b101, 59},
		{"fifo: 16, pword: 4, transceiver: true", 4, 56, 8, 4, 0b011, 48},
	} {
		benchtest.Pass(t, onPins(c.settings, "ecp"), "peer", stallingPeripheral(c.total, c.taken), "host", registers+
			fmt.Sprintf("PWORD, TOTAL, PADDING, LOW_BITS, LEFT = %d, %d, %d, %d, %d", c.pword, c.total, c.padding, c.cnfgA, c.left)+`
put = {1: outb, 2: outw, 4: outl}[PWORD]
def send(first, end):
    for at in range(first, end, PWORD):
        put(FIFO, int("".join(["%x%x" % (b >> 4, b & 15) for b in reversed(range(at, at + PWORD))]), 16))
out(DCR, N_INIT)
out(ECR, MODE_PS2 | NO_INTERRUPTS, MODE_ECP | NO_INTERRUPTS)
send(0, TOTAL)
delay(36 * MS)

out(DCR, N_INIT | STROBE)
padding = 0
while not inb(ECR) & FULL:
    put(FIFO, 0)
    padding += 1
out(ECR, MODE_PS2 | NO_INTERRUPTS)
out(DCR, DIRECTION | N_INIT | STROBE, DIRECTION | STROBE)
wait_for(DSR, P_ERROR, 0)
out(DCR, DIRECTION, DIRECTION | N_INIT)
wait_for(DSR, P_ERROR, P_ERROR)
out(ECR, MODE_CONFIG | NO_INTERRUPTS)
cnfga = inb(CNFGA)
expect([padding, cnfga & 7], [PADDING, LOW_BITS])
words = (16 if PWORD == 4 else 32) - padding
left = (words - 1) * PWORD + (cnfga & 3 or PWORD) + (0 if cnfga & 4 else 1)
expect(left, LEFT)

out(ECR, MODE_PS2 | NO_INTERRUPTS)
out(DCR, N_INIT)
first = TOTAL - left
if first % PWORD:  # The odd byte goes by a software handshake.
    out(DATA, first)
    out(DCR, N_INIT | STROBE)
    wait_for(DSR, N_BUSY, 0)
    out(DCR, N_INIT)
    first += 1
out(ECR, MODE_ECP | NO_INTERRUPTS)
send(first, TOTAL)`)

		// The library comes to the same figure.
		benchtest.Pass(t, onPins(c.settings, "ecp"), "peer", stallingPeripheral(c.total, c.taken), "host", fmt.Sprintf(`
load("ieee1284.star", "RECOVERY_TIME", "ecp_flush", "ecp_recover", "ecp_write", "open_port")
load("lpt.star", "NSELECTIN", "drive")
port, data = open_port(), list(range(%d))
drive(port, high = NSELECTIN)
ecp_write(port, data)
expect(ecp_flush(port, RECOVERY_TIME), False)
expect(ecp_recover(port), %d)
ecp_write(port, data[-%[2]d:])
ecp_flush(port)`, c.total, c.left))
	}
}

func TestLibraryRecoversFromAStallAtAnyByte(t *testing.T) {
	for _, design := range []string{"pword: 1", "pword: 2, transceiver: true", "pword: 4", "card: ps2"} {
		for _, speed := range []int{1, 16, 35} { // The buffer fills at this byte, and then empties slowly.
			source := withPeer("pc", design, fmt.Sprintf("type: printer, withholds: event-36, speed: 12, buffer: %d", speed), "")
			text := strings.Repeat("aab", 12)[:speed] + "z"
			o := benchtest.Pass(t, source, "host", library+fmt.Sprintf(`
expect(negotiate(port, ECP_RLE), True)
expect(ecp_write_recovering(port, %q), %d)
terminate(port)
expect(now() > 35 * MS, True, "it stalled")`, text, len(text)))
			if got := string(o.Printed("peer")); got != text {
				t.Errorf("with %s the printer took %q, want %q", design, got, text)
			}
		}
	}
}

func TestRecoveryExample(t *testing.T) {
	source, _ := assets.Example("ecp-recovery")
	o := benchtest.Pass(t, source)
	if got := o.Log() + string(o.Printed("printer")); got != "stalled at event 35: sending 31 bytes again\nBefore.\nNone of these bytes gets lost.\n" {
		t.Errorf("the log and the page are %q", got)
	}
}

// A peripheral that answers each strobe in under T_S is slow, not stalled, however long the FIFO takes to drain.
func TestLibraryDoesNotRecoverFromASlowPeripheral(t *testing.T) {
	o := benchtest.Pass(t, withPeer("pc", "pword: 2", "type: printer, withholds: event-36, speed: 40, buffer: 1", ""), "host", library+`
negotiate(port, ECP)
expect(ecp_write_recovering(port, "1234567", tries = 0), 7)
terminate(port)`)
	printed(t, "1234567")(o)
}
