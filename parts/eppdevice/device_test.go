package eppdevice_test

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/parts/internal/fixture"
	"github.com/strobe/strobe/parts/parttest"
)

// Section and table numbers in this file are IEEE 1284's.

// 6.10 and 7.5.4.
func TestEPP(t *testing.T) {
	const everyRegister = `
for n in range(256):
    address(n)
    data(n ^ 0xA5)
for n in range(256):
    address(n)
    expect([data(), data(), address()], [n ^ 0xA5, n ^ 0xA5, n])
`
	fixture.RunOnPins(t, []fixture.PinsTest{
		{Name: "256 registers", Device: "epp-device", Script: "negotiate(EPP)" + everyRegister + `
leave_epp()
expect(fetch(NIBBLE | DEVICE_ID)[2:6], text("MFG:"))
negotiate(EPP)
expect([address(), data()], [0xFF, 0x5A], "termination keeps them")`},
		{Name: "events 57, 70 and 71", Device: "epp-device", Actions: "10us dut interrupt, 200us dut interrupt", Script: `
negotiate(EPP)
expect_steady("Intr is held until the first cycle", "nAck")
address(0)
expect_levels("then the interrupt that was waiting", nAck = 1)
event(71, "nAck", 0)
event(70, "nAck", 1)
expect(now() // US, 200)
data(1)
event(71, "nAck", 0)
leave_epp()`},
		{Name: "a power cut clears them", Device: "epp-device", Actions: "100us dut power-off, 110us dut power-on", Script: `
negotiate(EPP)
data(7)
leave_epp()
until(200 * US)
negotiate(EPP)
expect(data(), 0)`},
		{Name: "a printer prints and replies", Device: "printer, modes: [epp], reply: k, reply_after: 100us", Printed: "ok", Script: `
negotiate(EPP)
address(3)
data(0x6F)
expect([data(), sense("nFault")], [0, 1], "nothing to read")
event(70, "nAck", 1)
expect_levels("there is data", nFault = 0)
data(data())
leave_epp()`},
	})
}

// A rig has no cable, and so no rules to break: these hosts and devices are outside the standard.
func TestEPPDeviceOutsideTheStandard(t *testing.T) {
	start := func(settings string) *parttest.Rig {
		r := parttest.New(t, "{type: epp-device, "+settings+"}", "")
		r.Step("at rest", parttest.HostAtRest, "Busy=0")
		r.Step("control 0x04", "nSelectIn=1", "Busy=0")
		return r
	}
	write := func(r *parttest.Rig, strobe, value string) {
		r.Helper()
		r.Step("56 or 62, 58", "nStrobe=0 D="+value+" "+strobe+"=0", "Busy=1")
		r.Step("59 or 63, 60", strobe+"=1", "Busy=0")
		r.Drive("nStrobe=1")
	}
	read := func(r *parttest.Rig, strobe, want string) {
		r.Helper()
		r.Step("64 or 67, 65, 58", "D=Z "+strobe+"=0", "Busy=1 D="+want)
		r.Step("66, 60", strobe+"=1", "Busy=0 D=0xFF")
	}
	for _, first := range []func(*parttest.Rig){
		func(r *parttest.Rig) { write(r, "nSelectIn", "0") }, func(r *parttest.Rig) { write(r, "nAutoFd", "1") },
		func(r *parttest.Rig) { read(r, "nSelectIn", "0") }, func(r *parttest.Rig) { read(r, "nAutoFd", "0") },
	} {
		r := start("")
		first(r) // Any cycle can be the first of a host that does not negotiate.
		write(r, "nSelectIn", "9")
		write(r, "nAutoFd", "0x5A")
		read(r, "nAutoFd", "0x5A")
		r.Step("control 0x0C is no address read", parttest.HostAtRest, "Busy=0 nAck=1 D=0")
		r.Negotiate(fixture.RequestEPP, 1)
		r.ExpectFindings()
	}

	r := parttest.New(t, "{type: epp-device}", "")
	r.Wait(engine.Microsecond)
	r.Step("a host that starts late, with its data lines loose, is not reading", "nSelectIn=0", "Busy=0 D=0xFF")

	r = start("answer: 15us")
	r.Drive("nStrobe=0 D=0x77 nAutoFd=0")
	r.Wait(10 * engine.Microsecond)
	r.Step("the host times out", "nAutoFd=1 nStrobe=1", "Busy=0")
	r.Drive("D=Z nAutoFd=0")
	fixture.Equal(t, "a slow answer, to the microsecond", r.Until("Busy=1")/engine.Microsecond, 15)
	r.ExpectWires("the write was lost", "D=0")

	r = start("release: 8us")
	r.Step("62, 58", "nStrobe=0 D=1 nAutoFd=0", "Busy=1")
	r.Step("nWait is stale", "nAutoFd=1", "Busy=1")
	r.Step("EPP 1.7 starts a cycle", "D=2 nAutoFd=0", "Busy=1")
	r.Step("and ends it", "nAutoFd=1 nStrobe=1", "Busy=0")
	r.Step("the second byte was lost", "D=Z nAutoFd=0", "D=1")
}

// The port's own cycles, with no negotiation: mode 100, and control 0x04 to write or 0x24 to read.
func TestEPPDeviceOnThePortsRegisters(t *testing.T) {
	for _, row := range []struct {
		version, release string
		whole            bool
	}{{"1.9", "20ns", true}, {"1.7", "20ns", true}, {"1.9", "3us", true}, {"1.7", "3us", false}} {
		source := strings.NewReplacer("type: printer", "type: epp-device, release: "+row.release,
			"type: ecp-port", `type: ecp-port, epp: "`+row.version+`"`).Replace(fixture.PrinterBench("pc"))
		o := benchtest.Run(t, source, "host", `
outb(0x77A, 0x94)
outb(0x37A, 0x04)
for n in range(8):
    outb(0x37B, n)
    outb(0x37C, n + 1)
outb(0x37A, 0x24)
delay(5 * US)
print(inb(0x37C), inb(0x379) & 1)`)
		note := fmt.Sprintf("%+v, with %+v", row, o.Sim.Journal.Findings)
		fixture.Equal(t, note, bytes.HasPrefix(o.Printed("printer"), fixture.Ramp(8)) && o.Log() == "8 0\n", row.whole)
		if row.release == "20ns" {
			fixture.Equal(t, note, len(o.Rules()), 0)
		}
	}
}

func TestATimeoutIsPutDownToASlowAnswer(t *testing.T) {
	source := strings.Replace(fixture.PrinterBench("pc"), "type: printer", "type: epp-device, answer: 15us", 1)
	o := benchtest.Run(t, source, "host", "outb(0x77A, 0x94)\noutb(0x37A, 0x04)\noutb(0x37C, 1)")
	findings := fmt.Sprintf("%+v", o.Sim.Journal.Findings)
	if !strings.Contains(findings, "printer takes 15 µs to answer a strobe") || strings.Contains(findings, "each waits for the other") {
		t.Error(findings)
	}
}
