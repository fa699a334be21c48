package parts_test

import (
	"bytes"
	"fmt"
	"strings"
	"testing"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/parts/part"
)

// Section and table numbers in this file are IEEE 1284's.

// 7.3: Busy rises before any line shows a trouble, and falls after the last has stopped.
func TestPrinterButtons(t *testing.T) {
	for _, row := range []struct{ device, press, undo, lines string }{
		{"printer", "paper-out", "paper-in", "PError = 1, Select = 1, nFault = 0"},
		{"printer", "offline", "online", "PError = 0, Select = 0, nFault = 1"},
		{"printer", "fault", "clear-fault", "PError = 0, Select = 1, nFault = 0"},
		{"centronics-printer", "paper-out", "paper-in", "PError = 1, Select = 1, nFault = 0"},
		{"centronics-printer", "offline", "online", "PError = 0, Select = 0, nFault = 0"},
	} {
		scene{device: row.device, actions: "10us dut " + row.press + ", 50us dut " + row.undo, printed: "a", script: `
wait_pin("Busy", 1)
see("Busy comes first", PError = 0, Select = 1, nFault = 1)
delay(US)
see("the trouble", Busy = 1, ` + row.lines + `)
until(50100)
see("Busy goes last", Busy = 1, PError = 0, Select = 1, nFault = 1)
write("a")`}.play(t)
	}
	scene{device: "printer", actions: "10us dut fault, 11us dut offline, 20us dut clear-fault, 30us dut power-off, 40us dut power-on", script: `
for at in [25, 45]:
    until(at * US)
    see("still off line", Busy = 1, Select = 0, nFault = 1)`}.play(t)
}

func TestPrinterBufferAndSpeed(t *testing.T) {
	const slow = "printer, speed: 1000, buffer: 4"
	playAll(t, []scene{
		{name: "compatibility mode", device: slow, printed: "abcdef", script: `
write("abc")
expect(now() < 20 * US, True, "three fit")
write("def")
expect(now() // MS, 3, "each of the rest waits for one to be printed")`},
		{name: "a run counts as its copies", device: slow, printed: "aaaaaaaaaa", script: `
negotiate(0x30)
ecp_send(COMMAND | 9, 0x61)
expect(now() // MS, 7)`},
		{name: "nothing is printed without paper", device: slow, actions: "100us dut paper-out, 10ms dut paper-in", printed: "abcde", script: `
write("abcde")
expect(now() // MS, 11)`},
	})
}

// Annex C: Tables C5 and C6.
func TestCentronicsVariants(t *testing.T) {
	for busy, duringStrobe := range map[string]int{"while-strobe": 1, "after-strobe": 0} {
		for ack, atEdges := range map[string]string{"in-busy": "[1, 1]", "while-busy": "[1, 0]", "after-busy": "[0, 0]"} {
			scene{device: "centronics-printer, busy: " + busy + ", ack: " + ack, printed: "A" + "by Busy" + "by nAck", script: fmt.Sprintf(`
put(D = 0x41)
delay(US)
put(nStrobe = 0)
delay(US)
see("during the strobe", Busy = %d)
put(nStrobe = 1)
delay(1500)
see("after it", Busy = 1, nAck = 1)
wait_pin("nAck", 0)
fell, busy = now(), sense("Busy")
wait_pin("nAck", 1)
expect([busy, sense("Busy")], %s, "Busy at the edges of nAck")
expect(now() - fell >= US and now() - fell <= 10 * US, True, "T_ack")
write("by Busy")
delay(10 * US)
for byte in text("by nAck"):
    strobe(byte)
    wait_pin("nAck", 0)
    wait_pin("nAck", 1)
    wait_pin("Busy", 0)`, duringStrobe, atEdges)}.play(t)
		}
	}
	playAll(t, []scene{
		{name: "it does not negotiate", device: "centronics-printer", script: `
put(nSelectIn = 1, nAutoFd = 0)
expect(wait_pin("nAck", 0, 36 * MS), False)
put(nSelectIn = 0, nAutoFd = 1)`},
		{name: "Input Prime", device: "centronics-printer", script: `
put(nInit = 0)
delay(50 * US)
see("primed", Busy = 1)
put(nInit = 1)
compatible("after it")`},
		{name: "a strobe too soon", device: "centronics-printer", printed: "a", rules: "t-ready strobe-while-busy", script: "strobe(0x61)\nstrobe(0x62)"},
	})
}

func TestCentronicsLatchesOnItsActiveEdge(t *testing.T) {
	for busy, want := range map[string]string{"while-strobe": "a", "after-strobe": "b"} {
		r := newRig(t, "{type: centronics-printer, busy: "+busy+"}", "")
		for _, wires := range []string{hostAtRest, "D=0x61", "nStrobe=0", "D=0x62", "nStrobe=1"} {
			r.step("", wires, "nAck=1")
		}
		r.printed(want)
	}
}

func TestScannerSendsItsPictureInEveryMode(t *testing.T) {
	const small = "scanner, width: 32, height: 20"
	for _, request := range []byte{0x00, 0x01, 0x10, 0x30, 0x40} {
		o := scene{device: small, script: fmt.Sprintf("print(fetch(%d))", request)}.play(t)
		pixels := o.Printed("dut")
		same(t, "pixels", len(pixels), 640)
		same(t, fmt.Sprint("request ", request), strings.ReplaceAll(o.Log(), " ", ""), list(pixels)+"\n")
		same(t, fmt.Sprint("compressed, for ", request), len(o.Transfers) < 320, request == 0x30)
	}
	scene{device: small + ", scan_after: 1ms", actions: "20ms dut scan", script: `
expect(fetch(0x30), [])
until(MS)
first = fetch(0x30)
expect([len(first), fetch(0x30)], [640, []])
until(21 * MS)
expect(fetch(0x30), first)`}.play(t)
}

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
	playAll(t, []scene{
		{name: "256 registers", device: "epp-device", script: "negotiate(0x40)" + everyRegister + `
leave_epp()
expect(fetch(0x04)[2:6], text("MFG:"))
negotiate(0x40)
expect([address(), data()], [0xFF, 0x5A], "termination keeps them")`},
		{name: "events 57, 70 and 71", device: "epp-device", actions: "10us dut interrupt, 200us dut interrupt", script: `
negotiate(0x40)
quiet("Intr is held until the first cycle", "nAck")
address(0)
see("then the interrupt that was waiting", nAck = 1)
event(71, "nAck", 0)
event(70, "nAck", 1)
expect(now() // US, 200)
data(1)
event(71, "nAck", 0)
leave_epp()`},
		{name: "a power cut clears them", device: "epp-device", actions: "100us dut power-off, 110us dut power-on", script: `
negotiate(0x40)
data(7)
leave_epp()
until(200 * US)
negotiate(0x40)
expect(data(), 0)`},
		{name: "a printer prints and replies", device: "printer, modes: [epp], reply: k, reply_after: 100us", printed: "ok", script: `
negotiate(0x40)
address(3)
data(0x6F)
expect([data(), sense("nFault")], [0, 1], "nothing to read")
event(70, "nAck", 1)
see("there is data", nFault = 0)
data(data())
leave_epp()`},
	})
}

// A rig has no cable, and so no rules to break: these hosts and devices are outside the standard.
func TestEPPDeviceOutsideTheStandard(t *testing.T) {
	start := func(settings string) *rig {
		r := newRig(t, "{type: epp-device, "+settings+"}", "")
		r.step("at rest", hostAtRest, "Busy=0")
		r.step("control 0x04", "nSelectIn=1", "Busy=0")
		return r
	}
	write := func(r *rig, strobe, value string) {
		r.Helper()
		r.step("56 or 62, 58", "nStrobe=0 D="+value+" "+strobe+"=0", "Busy=1")
		r.step("59 or 63, 60", strobe+"=1", "Busy=0")
		r.drive("nStrobe=1")
	}
	read := func(r *rig, strobe, want string) {
		r.Helper()
		r.step("64 or 67, 65, 58", "D=Z "+strobe+"=0", "Busy=1 D="+want)
		r.step("66, 60", strobe+"=1", "Busy=0 D=0xFF")
	}
	for _, first := range []func(*rig){
		func(r *rig) { write(r, "nSelectIn", "0") }, func(r *rig) { write(r, "nAutoFd", "1") },
		func(r *rig) { read(r, "nSelectIn", "0") }, func(r *rig) { read(r, "nAutoFd", "0") },
	} {
		r := start("")
		first(r) // Any cycle can be the first of a host that does not negotiate.
		write(r, "nSelectIn", "9")
		write(r, "nAutoFd", "0x5A")
		read(r, "nAutoFd", "0x5A")
		r.step("control 0x0C is no address read", hostAtRest, "Busy=0 nAck=1 D=0")
		r.negotiate(0x40, 1)
		r.found()
	}

	r := newRig(t, "{type: epp-device}", "")
	r.wait(us)
	r.step("a host that starts late, with its data lines loose, is not reading", "nSelectIn=0", "Busy=0 D=0xFF")

	r = start("answer: 15us")
	r.drive("nStrobe=0 D=0x77 nAutoFd=0")
	r.wait(10 * us)
	r.step("the host times out", "nAutoFd=1 nStrobe=1", "Busy=0")
	r.drive("D=Z nAutoFd=0")
	same(t, "a slow answer, to the microsecond", r.until("Busy=1")/us, 15)
	r.wires("the write was lost", "D=0")

	r = start("release: 8us")
	r.step("62, 58", "nStrobe=0 D=1 nAutoFd=0", "Busy=1")
	r.step("nWait is stale", "nAutoFd=1", "Busy=1")
	r.step("EPP 1.7 starts a cycle", "D=2 nAutoFd=0", "Busy=1")
	r.step("and ends it", "nAutoFd=1 nStrobe=1", "Busy=0")
	r.step("the second byte was lost", "D=Z nAutoFd=0", "D=1")
}

// The port's own cycles, with no negotiation: mode 100, and control 0x04 to write or 0x24 to read.
func TestEPPDeviceOnThePortsRegisters(t *testing.T) {
	for _, row := range []struct {
		version, release string
		whole            bool
	}{{"1.9", "20ns", true}, {"1.7", "20ns", true}, {"1.9", "3us", true}, {"1.7", "3us", false}} {
		source := strings.NewReplacer("type: printer", "type: epp-device, release: "+row.release,
			"type: ecp-port", `type: ecp-port, epp: "`+row.version+`"`).Replace(toPrinter("pc"))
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
		same(t, note, bytes.HasPrefix(o.Printed("printer"), ramp(8)) && o.Log() == "8 0\n", row.whole)
		if row.release == "20ns" {
			same(t, note, len(o.Rules()), 0)
		}
	}
}

// Each device's starter script runs clean, and its face keeps within its box all the while.
func TestDevicesWorkAsDropped(t *testing.T) {
	for device, says := range map[string]string{
		"printer": "MDL:Printer;", "centronics-printer": "", "scanner": "4096 pixels came", "epp-device": "holds [79]",
	} {
		source := strings.Replace(toPrinter("pc"), "type: printer", "type: "+device, 1)
		b := benchtest.Parse(t, source)
		kind := b.Part("printer").Type
		o := benchtest.Pass(t, source, "host", kind.Starter(part.Wiring{Settings: b.Part("lpt1").Settings, Peer: kind}).Script)
		if !strings.Contains(o.Log(), says) || strings.Contains(device, "printer") && !strings.HasPrefix(string(o.Printed("printer")), "Hello") {
			t.Errorf("%s: the log is %q, and the product %q", device, o.Log(), o.Printed("printer"))
		}
		box := draw.Rc(0, 30, kind.Size.X, kind.Size.Y-30)
		for at := us; at < o.Sim.Now(); at += at / 4 {
			face := part.Face{View: o.View("printer", at), List: &draw.List{Transform: draw.Identity}}
			kind.Draw(&face)
			for _, s := range face.Shapes {
				r := s.Rect
				if s.Kind == draw.KindText {
					r = draw.Rc(s.Points[0].X, s.Points[0].Y-s.Font.Size/2, s.Width, s.Font.Size)
				}
				if s.Kind != draw.KindLine && (!box.Contains(r.Corner()) || !box.Contains(draw.Pt(r.Right(), r.Bottom()))) {
					t.Fatalf("%s at %v: %+v leaves the face", device, at, s)
				}
			}
		}
	}
}
