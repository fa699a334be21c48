package diagnose_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/strobe/strobe/internal/benchtest"
)

// The receivers print what they have read, so each verdict is checked against the script's own account.
func TestATimingFindingSaysWhatSoftwareLost(t *testing.T) {
	const (
		shortHold = `for c in b"abcd".elems():
  wait_pin("Busy", 0)
  drive("D", c); delay(US); drive("nStrobe", 0); delay(US); drive("nStrobe", 1); delay(100); drive("D", 0); delay(5 * US)`
		acknowledge = `  wait_pin("nStrobe", 1); delay(US); drive("Busy", 0)`
		wholeByte   = `sense("D")`
		bitByBit    = `int("".join([str(sense("D%d" % (7 - n))) for n in range(8)]), 2)`
		shortT1     = `for c in b"abcd".elems():
  wait_pin("NRFD", 1); drive("DIO", c ^ 0xFF); delay(100); drive("DAV", 0); wait_pin("NDAC", 1); drive("DAV", 1); drive("DIO", 0xFF); delay(5 * US)`
	)
	printer := func(pause, read string) string {
		return pinsOnCable(shortHold, pinsPeripheral("while True:", `  wait_pin("nStrobe", 0); drive("Busy", 1); delay(`+pause+`); print(chr(`+read+`))`, acknowledge))
	}
	listener := func(steps string) string {
		return onGPIB("", pins("delay(US)", shortT1), device(`drive("NDAC", 0)`, "while True:", `  wait_pin("DAV", 0); drive("NRFD", 0); delay(100); `+steps,
			`  wait_pin("DAV", 1); drive("NDAC", 0); drive("NRFD", 1)`))
	}
	// This peripheral puts each nibble or byte out only 100 ns before nAck, and takes it away as the host answers.
	reverse := func(request, put, driver string) string {
		return onCable(library+"delay(10 * US)\nnegotiate(port, "+request+")\n"+driver, pinsPeripheral(
			`def offer(put):
  wait_pin("nAutoFd", 0); put(); delay(100); drive("nAck", 0); wait_pin("nAutoFd", 1)
  for wire in ["nFault", "Select", "PError", "Busy"]:
    drive(wire, 0)
  drive("D", None); delay(US); drive("nAck", 1)
def nibble(n):
  for bit, wire in enumerate(["nFault", "Select", "PError", "Busy"]):
    drive(wire, n >> bit & 1)
wait_pin("nAutoFd", 0); drive("PError", 1); drive("nAck", 0); wait_pin("nStrobe", 0); request = sense("D"); wait_pin("nAutoFd", 1)
drive("PError", 0); drive("nFault", 0); drive("Select", request); delay(US); drive("nAck", 1)
for c in b"abcd".elems():`, put), "")
	}
	const (
		inNibbles, inBytes = `  offer(lambda: nibble(c & 15)); offer(lambda: nibble(c >> 4))`, `  offer(lambda: drive("D", c))`
		byteReader         = "outb(0x67A, 0x34)\nfor _ in range(4):\n  outb(0x27A, 0x26); wait_for(0x279, 0x40, 0); %s; wait_for(0x279, 0x40, 0x40); outb(0x27A, 0x25); outb(0x27A, 0x24)"
	)
	for name, row := range map[string]struct{ source, rule, got, verdict string }{
		"pins that read at once":         {printer("0", wholeByte), "t-hold", "abcd", "no byte was lost by it"},
		"pins that read bit by bit":      {printer("0", bitByBit), "t-hold", "abcd", "no byte was lost by it"},
		"pins that read within the hold": {printer("1500", wholeByte), "t-hold", "", "b lost 4 of the 4 bytes"},
		"pins that never read":           {printer("0", "63"), "t-hold", "????", "no record of what the receiver read"},
		"a listener that reads in time":  {listener(`print(chr(sense("DIO") ^ 0xFF)); drive("NDAC", 1)`), "t1", "abcd", "no byte was lost by it"},
		"a listener that reads too late": {listener(`drive("NDAC", 1); delay(US); print(chr(sense("DIO") ^ 0xFF))`), "t1", "", "b lost 4 of the 4 bytes"},
		"a driver that reads nibbles":    {reverse("NIBBLE", inNibbles, "print(str(bytes(nibble_read(port, 4))))"), "t-p", "abcd", "no byte was lost by it"},
		"a driver that reads bytes":      {reverse("BYTE", inBytes, fmt.Sprintf(byteReader, "print(chr(inb(0x278))); outb(0x27A, 0x24)")), "t-p", "abcd", "no byte was lost by it"},
		"a driver that answers first":    {reverse("BYTE", inBytes, fmt.Sprintf(byteReader, "outb(0x27A, 0x24); print(chr(inb(0x278)))")), "t-p", "ÿÿÿÿ", "port lost 4 of the 4 bytes"},
	} {
		o := benchtest.Run(t, row.source)
		f, _ := findingOf(o.Run, row.rule)
		got := regexp.MustCompile("[\x00\n]").ReplaceAllString(o.Log(), "")
		if got != row.got || !strings.Contains(f.Text+f.Advice, row.verdict) {
			t.Errorf("%s: got %q, with %+v", name, got, o.Sim.Journal.Findings)
		}
	}
}
