//go:build !js

package cli

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func transferLines(stdout string) (lines string) {
	for line := range strings.Lines(stdout) {
		if strings.Contains(line, `"kind":"transfer"`) {
			lines += line
		}
	}
	return lines
}

func TestDecodeGivesARunsTransfersAndItsOwnExitStatus(t *testing.T) {
	name := filepath.Join(t.TempDir(), "run.vcd")
	want := transferLines(strobe(t, "", "run", "gpib-query", "--json", "--transfers", "--vcd", name).stdout)
	data, err := os.ReadFile(name)
	if err != nil || want == "" {
		t.Fatal(err)
	}
	vcd := string(data)
	renamed := strings.Replace(vcd, " DAV ", " D9 ", 1)
	for _, o := range []outcome{
		strobe(t, "", "decode", name, "--json"),
		strobe(t, renamed, "decode", "-", "--json", "--bus", "GPIB", "--map", "dav=D9, ATN=ATN"),
	} {
		if records := o.records(t); o.status != 0 || transferLines(o.stdout) != want || records[len(records)-1]["status"] != "done" {
			t.Errorf("%+v", o)
		}
	}
	for _, row := range []struct {
		stdin, flag, want string
		status            int
	}{
		{strings.Replace(vcd, "1 ns", "10 ps", 1), "", "[t1; ", 1},
		{renamed, "", "DAV=D9", 2},
		{vcd, "--bus=ieee1284", "ieee1284: needs nStrobe", 2},
		{vcd, "--bus=usb", `unknown bus "usb"`, 2},
		{vcd, "--map=DAV", "is not WIRE=CHANNEL", 2},
		{vcd + "oops\n", "", `"oops" is neither`, 2},
		{"\x1B[2J,b\n0,1\n", "", `"\x1b[2J", b`, 2},
	} {
		o := strobe(t, row.stdin, append([]string{"decode", "-"}, strings.Fields(row.flag)...)...)
		if o.status != row.status || !strings.Contains(o.stdout+o.stderr, row.want) {
			t.Errorf("status %d, want %d and %s: %s", o.status, row.status, row.want, o.stderr)
		}
	}
}

func TestDecodeTellsOfAHeldBusyOnce(t *testing.T) {
	const source = `version: 1
patience: 2s
parts: {pc: {type: pc, script: "delay(MS); wait_for(0x279, 0x80, 0x80)"}, lpt1: {type: ecp-port, base: 0x278}, printer: {type: printer}}
links: {isa: {ends: [pc.bus, lpt1.bus]}, cable: {ends: [lpt1.port, printer.port]}}
actions: [{at: 10us, part: printer, do: paper-out}]
`
	name := filepath.Join(t.TempDir(), "run.vcd")
	strobe(t, source, "run", "-", "--vcd", name)
	if o := strobe(t, "", "decode", name); strings.Count(o.stdout, "Busy has been high") != 1 {
		t.Errorf("%+v", o)
	}
}

func TestDecodeOffersNoInside(t *testing.T) {
	if o := strobe(t, "", "decode", "--help"); strings.Contains(o.stdout, "--inside") || !strings.Contains(o.stdout, "--svg") {
		t.Errorf("%+v", o)
	}
}
