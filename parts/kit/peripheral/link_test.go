package peripheral_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/parts/internal/fixture"
	"github.com/strobe/strobe/parts/part"
	"github.com/strobe/strobe/parts/parttest"
)

const ns, us, ms = engine.Nanosecond, engine.Microsecond, engine.Millisecond

// Section and table numbers in this file are IEEE 1284's. It tests what a station adds to the conformance suite.

func TestMain(m *testing.M) { benchtest.Main(m) }

// 7.4 and 7.5.1.
func TestAStationOffersOnlyWhatItHas(t *testing.T) {
	fixture.RunOnPins(t, []fixture.PinsTest{
		{Name: "no Device ID", Device: `printer, id: ""`, Rules: "device-id-refused", Script: "negotiate(NIBBLE | DEVICE_ID, 0)\nterminate()"},
		{Name: "reverse idle with nothing to say", Device: "printer", Actions: "100us dut reply", Script: `
negotiate(NIBBLE)
put(nAutoFd = 0)
until(90 * US)
expect_steady("an empty reply is no data", "nAck")
terminate()`},
		{Name: "6.8: a printer in trouble can still be asked why", Device: "printer, reply: jam", Actions: "10us dut fault", Script: `
until(20 * US)
negotiate(NIBBLE)
expect_levels("event 5", Busy = 1, nFault = 0, PError = 0)
expect(read_nibbles(), text("j"))
expect_levels("event 13", Busy = 1)
terminate()
expect_levels("event 29", Busy = 1, nFault = 0)`},
	})
}

// 6.9 and 7.5.3.
func TestECPReverseAndRecovery(t *testing.T) {
	fixture.RunOnPins(t, []fixture.PinsTest{
		{Name: "counts only with RLE", Device: "printer, reply: aabbb" + strings.Repeat("c", 130), Actions: "1ms dut reply", Script: `
negotiate(ECP_RLE)
reverse()
expect([ecp_take() for _ in range(8)], [0x61, 0x61, COMMAND | 2, 0x62, COMMAND | 127, 0x63, 0x63, 0x63])
forward()
terminate()
negotiate(ECP)
reverse()
expect([ecp_take() for _ in range(8)], text("aabbbccc"))
forward()`},
		{Name: "event 47 in mid-byte and in mid-run", Device: "printer, reply: abbbb", Script: `
negotiate(ECP_RLE)
reverse()
event(43, "nAck", 0)
forward()
reverse()
expect([ecp_take(), ecp_take()], [0x61, COMMAND | 3])
forward()
reverse()
expect(read_ecp(), text("bbbb"))
forward()`},
		{Name: "6.9.2: channels", Device: "printer, reply: abcd, reply_channel: 5", Script: `
def turn(n):
    reverse()
    got = [ecp_take() for _ in range(n)]
    forward()
    return got
negotiate(ECP)
expect(turn(2), [COMMAND | 0x85, 0x61])
expect(turn(1), [0x62], "the address holds")
ecp_send(COMMAND | 0x81)
expect(turn(2), [COMMAND | 0x85, 0x63], "the host's address holds for both ways")
terminate()
negotiate(ECP)
ecp_send(COMMAND | 0x85)
expect(turn(1), [0x64])`},
		{Name: "events 72 to 75", Device: "printer, withholds: event-36", Actions: "20us dut paper-out, 40ms dut paper-in", Printed: "ac", Script: `
negotiate(ECP)
ecp_send(0x61)
until(30 * US)
put(D = 0x62, nStrobe = 0)
expect(wait_pin("Busy", 1, 36 * MS), False, "no event 36")
put(nInit = 0)
event(73, "PError", 0)
put(nInit = 1, nStrobe = 1)
event(75, "PError", 1)
delay(US)
ecp_send(0x63)
terminate()`},
	})
}

// 7.6. The texts are as long as the standard's two examples.
func TestDeviceID(t *testing.T) {
	const keys = "MFG:Strobe;CMD:TEXT;MDL:Test;COMMENT:"
	for length, header := range map[int]string{119: "[0x00, 0x79]", 123: "[0x00, 0x7D]", 300: "[0x01, 0x2E]"} {
		id := keys + strings.Repeat("-", length-len(keys)-1) + ";"
		fixture.PinsTest{Device: fmt.Sprintf("printer, reply: later, id: %q", id), Script: fmt.Sprintf(`
for request in [NIBBLE | DEVICE_ID, BYTE | DEVICE_ID, ECP | DEVICE_ID, ECP_RLE | DEVICE_ID]:
    expect(len(fetch(request, 5)), 5)
    expect(fetch(request), %s + text(%q), "the whole ID, from its start")
expect(fetch(NIBBLE), text("later"))`, header, id)}.Run(t)
	}
	sixty := "printer, id: " + strings.Repeat("x", 60)
	fixture.RunOnPins(t, []fixture.PinsTest{
		{Name: "swapped", Device: sixty + ", id_length: swapped", Rules: "device-id", Script: "expect(fetch(NIBBLE | DEVICE_ID)[:3], [0x3E, 0x00, 0x78])"},
		{Name: "short", Device: sixty + ", id_length: short", Rules: "device-id", Script: "expect(fetch(NIBBLE | DEVICE_ID)[:3], [0x00, 0x3C, 0x78])"},
		{Name: "no channel (6.11)", Device: sixty + ", reply_channel: 3", Script: "negotiate(ECP | DEVICE_ID)\nreverse()\nexpect(ecp_take(), 0)\nforward()"},
	})
}

// 5.8 and 5.12.
func TestPeripheralOutlastsItsHost(t *testing.T) {
	const midByte = "negotiate(ECP)\nput(D = 0x61, nAutoFd = 1, nStrobe = 0)\n"
	fixture.RunOnPins(t, []fixture.PinsTest{
		{Name: "Peripheral Logic High", Device: "printer", Actions: "10us dut power-off, 20us dut power-on", Script: `
expect_levels("on", PeripheralLogicHigh = 1)
until(15 * US)
expect_levels("off", PeripheralLogicHigh = 0)
until(25 * US)
expect_levels("on again", PeripheralLogicHigh = 1)`},
	})
	o := fixture.PinsTest{Device: "printer", Actions: "1ms host power-off", Script: midByte + "delay(2 * MS)"}.Run(t)
	fixture.Equal(t, "after the host's power cut, which is no event 37", o.View("dut", o.Sim.Now()).State("link").Name, "compatibility mode")
}

// 6.7 and Table 5.
func TestPeripheralGivesUpOnASilentHost(t *testing.T) {
	r := fixture.NewPrinter(t, "", keepAlive)
	r.EnterECP(fixture.RequestECP)
	r.Send('a')
	r.Step("35, 36", "D=0x62 nStrobe=0", "Busy=1")
	r.Wait(tH + tH/10)
	r.Step("too late", "nStrobe=1", "Busy=0 PError=0")
	r.ExpectPrinted("a")
}

// 7.2: whatever a host has done, a reset brings the device back.
func TestPeripheralSurvivesNoise(t *testing.T) {
	random := rand.New(rand.NewPCG(1284, 1994))
	wires := []string{"nStrobe", "nStrobe", "nAutoFd", "nAutoFd", "nAutoFd", "nInit", "nSelectIn"}
	requests := []byte{0x00, 0x01, 0x05, 0x10, 0x30, 0x34, 0x40, 0x80}
	for _, device := range []string{"printer, reply: aaaab, reply_channel: 2, withholds: event-36", "scanner", "epp-device"} {
		r := parttest.New(t, "{type: "+device+", modes: [byte, ecp, rle, epp, link]}", "")
		for range 300 {
			r.Step("a reset", "nStrobe=1 nAutoFd=1 nSelectIn=0 nInit=0 D=Z", "D=0xFF")
			r.Step("after it", parttest.HostAtRest, "nAck=1 Busy=0 PError=0 Select=1 nFault=1")
			for _, wires := range []string{fmt.Sprint("nSelectIn=1 nAutoFd=0 D=", requests[random.IntN(len(requests))]), "nStrobe=0", "nStrobe=1 nAutoFd=1 D=Z"} {
				r.Step("", wires, "")
			}
			for range 40 {
				wire := wires[random.IntN(len(wires))]
				r.Drive(fmt.Sprint(wire, "=", part.Flag(random.IntN(2) == 0 || wire == "nSelectIn" && random.IntN(4) > 0)))
				r.Wait(engine.Time(random.IntN(2000)) * ns)
			}
		}
	}
}

// Any data arrives whole, however the host cuts it up among the reverse modes.
func TestRandomRepliesArriveWhole(t *testing.T) {
	all := []byte{0x00, 0x01, 0x10, 0x30, 0x40}
	for _, requests := range [][]byte{{0x00}, {0x01}, {0x10}, {0x30}, {0x40}, all} {
		rapid.Check(t, func(t *rapid.T) {
			var reply []byte
			for range rapid.IntRange(1, 5).Draw(t, "runs") {
				letter := string(rune(rapid.IntRange(0, 0xFF).Draw(t, "letter"))) // From 0x80 up it is two bytes.
				reply = append(reply, bytes.Repeat([]byte(letter), rapid.SampledFrom([]int{1, 1, 1, 2, 3, 4, 127, 128, 129, 131}).Draw(t, "run"))...)
			}
			script := "got = []\n"
			for _, most := range append(rapid.SliceOfN(rapid.IntRange(0, 9), 0, 3).Draw(t, "pieces"), len(reply)) {
				script += fmt.Sprintf("got += fetch(%d, %d)\n", rapid.SampledFrom(requests).Draw(t, "request"), most)
			}
			fixture.PinsTest{
				Device: fmt.Sprintf("printer, modes: [byte, ecp, rle, epp], reply: %+q", reply),
				Script: script + "expect(got, " + fixture.List(reply) + ")\nexpect(fetch(NIBBLE), [])",
			}.Run(t)
		})
	}
}
