//go:build !js

package cli

import (
	"bufio"
	"io"
	"net"
	"path/filepath"
	"strings"
	"testing"
)

// eitherBench has a pc with a script and an mcu with none, so a qtest client may be meant for either.
const eitherBench = `version: 1
parts:
  pc: {type: pc, script: 'print("the script ran")'}
  lpt1: {type: ecp-port}
  chip: {type: cd1283}
  mcu: {type: mcu}
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable: {ends: [lpt1.port, chip.port]}
  local: {ends: [mcu.bus, chip.bus]}
`

// converse is a client that sends each text in turn, waits for a reply to each of its lines, and keeps all that comes.
func converse(t *testing.T, replies *string, texts ...string) func(port string) {
	return func(port string) {
		conn, err := net.Dial("tcp", "127.0.0.1:"+port)
		if err != nil {
			t.Fatal(err)
		}
		defer func() { _ = conn.Close() }()
		in := bufio.NewReader(conn)
		for _, text := range texts {
			_, _ = io.WriteString(conn, text+"\n")
			for range strings.Lines(text) {
				line, _ := in.ReadString('\n')
				*replies += line
			}
		}
	}
}

func TestADriverGetsThePCThoughAnMCUHasNoScript(t *testing.T) {
	for _, requests := range [][]string{
		{"inb 0x37A"},
		{"irq_intercept_in ioapic", "writeb 5 7", "clock_step 500", "nonsense", "inb 0x21", "readb 5", "clock_step 1"},
		{"clock_step 500\nread 0 9000\noutb 0x378 0x41\ninb 0x378", "inb 0x4F"},
		{"endianness"},
	} {
		var got, want string
		chosen := bridged(t, eitherBench, converse(t, &got, requests...), "--qtest", "0")
		named := bridged(t, eitherBench, converse(t, &want, requests...), "--qtest", "0", "--part", "pc")
		if got != want || chosen.stdout != named.stdout || !strings.Contains(chosen.stderr, "stands in for pc") {
			t.Errorf("%q got %.200q and %+v\nbut with --part %.200q and %+v", requests, got, chosen, want, named)
		}
	}
}

func TestFirmwareGetsTheMCUThoughThereIsAPC(t *testing.T) {
	const readRevision, revision = "inb 0x4F", "OK 0x0025\n"
	for _, first := range []string{"clock_step 1000000", "sleep 1000000"} {
		var got string
		o, _ := recorded(t, eitherBench, "--qtest", converse(t, &got, "irq_intercept_in ioapic", first, readRevision))
		if !strings.HasSuffix(got, revision) || !strings.Contains(o.stdout, "the script ran") || !strings.Contains(o.stderr, "stands in for mcu") {
			t.Errorf("after %q the client got %q, and the bridge ended %+v", first, got, o)
		}
	}
}

func TestARecordingNotesTheHangThatItEndsIn(t *testing.T) {
	const waitForAck, waitForNotBusy = "wait_for 0x379 0x40 0 2000000", "wait_for 0x379 0x80 0x80 2000000"
	for last, wantNote := range map[string]bool{"endianness": true, waitForNotBusy: false} {
		var replies string
		dir := t.TempDir()
		bridged(t, plainPrinter, converse(t, &replies, "outb 0x37A 0x0C", waitForAck, last), "--qtest", "0", "--out", dir)
		recording := contentOf(t, filepath.Join(dir, recordingFile))
		if strings.Contains(recording, "A hang at") != wantNote {
			t.Errorf("after %q the recording is\n%s", last, recording)
		}
	}
}

func TestBridgeMistakesNameTheWayOut(t *testing.T) {
	if o := strobe(t, eitherBench, "bridge", "-", "--qtest", "0", "--part", "chip"); o.status != ExitBadInput || !strings.Contains(o.stderr, "choose pc or mcu") {
		t.Errorf("got %+v", o)
	}
	var got string
	bridged(t, "version: 1\nparts: {me: {type: pins}}", converse(t, &got, "help", "step 1us"), "--pins", "0")
	if !strings.Contains(got, "the requests are drive, set, step, wait, wires") || !strings.Contains(got, "bare number of nanoseconds") {
		t.Errorf("the client got %q", got)
	}
}
