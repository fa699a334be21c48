package bridge

import (
	"regexp"
	"strings"
	"testing"

	"github.com/strobe/strobe/internal/fuzztest"
	"github.com/strobe/strobe/run"
)

const (
	hostPinsBench = `version: 1 # For --pins.
parts:
  host: {type: pins}
  printer: {type: printer}
links:
  cable: {ends: [host.port, printer.port]}
`
	devicePinsBench = `version: 1 # For --pins.
patience: 5ms
parts:
  pc: {type: pc, script: "delay(US); outb(0x378, 0x41); outb(0x37A, 13); outb(0x37A, 12); wait_for(0x379, 0x40, 0)"}
  lpt1: {type: ecp-port}
  fpga: {type: pins, connector: peripheral}
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable: {ends: [lpt1.port, fpga.port]}
`
	// With nSelectIn low and "A" on the data lines, a strobe of 1 µs.
	printA = "drive 0x1ff85 0x8285\nstep 1000000\nset nStrobe 0\nstep 1000\nset nStrobe 1\nstep 1\nwait 1000000\n"
)

func TestASimulatorPrintsThroughPins(t *testing.T) {
	br, replies := serveBatch(t, hostPinsBench, "wires\n"+printA)
	if !strings.HasPrefix(replies, "OK nStrobe Busy nAutoFd nAck PError Select nFault nInit nSelectIn D0 ") || printed(br.Run) != "A" {
		t.Errorf("the printer took %q after\n%s", printed(br.Run), replies)
	}
	// The printer has answered the strobe with Busy, which is bit 1.
	if !strings.Contains(replies, "OK 1000000 0x682ed 0x0\nOK\nOK 1001000 0x682ee 0x0\n") {
		t.Errorf("the replies are\n%s", replies)
	}
	replay(t, br)
}

func TestABenchsOwnScriptEndsALockStep(t *testing.T) {
	const idle = "drive 0x7a 0x68\n"
	br, replies := serveBatch(t, devicePinsBench, idle+"step 10000\nset nAck 0\nstep 2000\nset nAck 1\nstep 1000000000\n")
	if !strings.HasSuffix(replies, "END done\n") {
		t.Errorf("the replies are\n%s", replies)
	}
	replay(t, br)

	br, replies = serveBatch(t, devicePinsBench, idle+strings.Repeat("wait 1000000000\n", 20))
	f, _ := stallOf(br.Run)
	if !strings.HasSuffix(replies, "END stalled\n") || br.Run.Status != run.Stalled || f.Part != "fpga" || strings.Contains(f.Text, "line 0") {
		t.Errorf("the replies are\n%sand the stall %+v", replies, f)
	}
}

func FuzzPins(f *testing.F) {
	f.Add(printA)
	f.Add("wait 1\nwait 5\nset Busy 0\nwait 100\nset busy Z\nstep 3\ndrive 0x7ffff 0\nstep 10\ndrive 0 0\n")
	f.Add("step 0\nstep -1\nstep 99999999999999999999\nset D9 1\nset nAck 2\ndrive 0x80000 0\ndrive\n\n\xff\r\nwires now\n")
	reply := regexp.MustCompile(`^(OK|FAIL |END )[^\n]*\n$`)
	fuzztest.LimitMinimizing(f)
	f.Fuzz(func(t *testing.T, requests string) {
		br, replies := serveBatch(t, hostPinsBench, requests)
		fuzztest.Allocates(t, 64*fuzztest.MiB, func() {
			_, inPieces := serveStream(t, hostPinsBench, fuzztest.InPieces(requests, uint64(len(requests))))
			if inPieces != replies {
				t.Errorf("the replies are\n%sand to the same requests in pieces\n%s", replies, inPieces)
			}
		})
		if strings.Count(replies, "\n") != strings.Count(requests, "\n") {
			t.Errorf("not one reply to each line:\n%s", replies)
		}
		for line := range strings.Lines(replies) {
			if !reply.MatchString(line) {
				t.Errorf("the reply %q", line)
			}
		}
		replay(t, br)
	})
}
