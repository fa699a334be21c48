package peripheral_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/internal/fixture"
	"github.com/strobe/strobe/parts/part"
	"github.com/strobe/strobe/parts/parttest"
)

const ns, us, ms = engine.Nanosecond, engine.Microsecond, engine.Millisecond

// Section and table numbers in this file are IEEE 1284's.

func TestMain(m *testing.M) { fixture.Main(m) }

// 7.4.
func TestPeripheralNegotiation(t *testing.T) {
	fixture.PlayAll(t, []fixture.Scene{
		{Name: "Table 4", Device: "printer, modes: [byte, ecp, rle, epp, link]", Script: `
for request in [NIBBLE, BYTE, NIBBLE | DEVICE_ID, BYTE | DEVICE_ID, ECP, ECP | DEVICE_ID, ECP_RLE, ECP_RLE | DEVICE_ID, LINK]:
    negotiate(request)
    terminate()
negotiate(EPP)
leave_epp()`},
		{Name: "7.4.2: reserved and contradictory requests", Device: "printer, modes: [byte, ecp, rle, epp, link], reply: x", Script: `
for request in [0x02, 0x08, 0x11, 0x20, 0x24, 0x41, 0x44, 0x50, 0x81, 0x84, 0xFF]:
    negotiate(request, 0)
    see("no data is offered", nFault = 1)
    terminate()`},
		{Name: "no Device ID", Device: `printer, id: ""`, Rules: "device-id-refused", Script: "negotiate(NIBBLE | DEVICE_ID, 0)\nterminate()"},
		{Name: "events 50 to 55", Device: "printer, modes: [link]", Printed: "ok", Script: `
negotiate(LINK)
for second in [0x01, 0x02]:
    put(D = second)
    delay(US)
    put(nStrobe = 0)
    event(52, "nAck", 0)
    delay(US)
    put(nStrobe = 1)
    event(55, "nAck", 1)
    see("event 54", Select = 0)
terminate()
write("ok")`},
		{Name: "6.8: a printer in trouble can still be asked why", Device: "printer, reply: jam", Actions: "10us dut fault", Script: `
until(20 * US)
negotiate(NIBBLE)
see("event 5", Busy = 1, nFault = 0, PError = 0)
expect(read_nibbles(), text("j"))
see("event 13", Busy = 1)
terminate()
see("event 29", Busy = 1, nFault = 0)`},
	})
}

// 7.5.1, 7.5.2, 7.7 and 7.8.
func TestNibbleAndByteMode(t *testing.T) {
	const late = "printer, reply: Hi, reply_after: 100us"
	fixture.PlayAll(t, []fixture.Scene{
		{Name: "the low nibble goes first", Device: "printer, reply: K", Script: `
negotiate(NIBBLE)
expect([nibble(), nibble()], [0xB, 0x4])
see("event 13", nFault = 1, PError = 1, Select = 0, Busy = 0)
terminate()`},
		{Name: "reverse idle with nothing to say", Device: "printer", Actions: "100us dut reply", Script: `
negotiate(NIBBLE)
put(nAutoFd = 0)
until(90 * US)
quiet("an empty reply is no data", "nAck")
terminate()`},
		{Name: "reverse idle and its interrupt", Device: late, Actions: "500us dut reply", Script: `
for request, read in [(0x00, read_nibbles), (0x01, read_byte)]:
    negotiate(request)
    see("event 5", nFault = 1, PError = 1)
    put(nAutoFd = 0)
    event(18, "nAck", 0)
    fell = now()
    see("event 18", nFault = 0, PError = 1)
    event(19, "nAck", 1)
    expect([fell > 100 * US, now() - fell >= 500], [True, True])
    quiet("no event 21 before 20", "PError")
    put(nAutoFd = 1)
    event(21, "PError", 0)
    expect(read() + read(), text("Hi"))
    terminate()`},
		{Name: "6.5: no interrupt while the host is busy", Device: late, Script: `
negotiate(NIBBLE)
until(90 * US)
quiet("the reply is ready at 100 us", "nAck")
put(nAutoFd = 0)
event(18, "nAck", 0, US)
event(19, "nAck", 1)
terminate()`},
		{Name: "7.8: termination collides with the interrupt", Device: late, Script: `
negotiate(NIBBLE)
put(nAutoFd = 0)
event(18, "nAck", 0)
put(nSelectIn = 0, nAutoFd = 1)
event(19, "nAck", 1)
event(24, "nAck", 0)
see("events 23 and 24", Busy = 1, nFault = 1, Select = 1)
finish_termination()
expect(fetch(NIBBLE), text("Hi"))`},
		{Name: "7.8: the host takes event 18 for 24", Device: late, Script: `
negotiate(NIBBLE)
put(nAutoFd = 0)
event(18, "nAck", 0)
put(nSelectIn = 0, nAutoFd = 1)
delay(500)
finish_termination()
compatible("after event 29")
expect(fetch(NIBBLE), text("Hi"))`},
		{Name: "7.7.2: a nibble in transit is kept", Device: "printer, reply: AB", Script: `
negotiate(NIBBLE)
expect(read_nibbles() + [nibble()], [0x41, 0x2])
put(nSelectIn = 0)
compatible("no handshake")
quiet("no event 24", "nAck")
expect(fetch(NIBBLE), text("B"))`},
		{Name: "6.7, 7.7.2: a byte in transit is kept", Device: "printer, reply: AB", Script: `
negotiate(BYTE)
put(nAutoFd = 0)
event(9, "nAck", 0)
see("event 15", D = 0x41)
put(nSelectIn = 0, nAutoFd = 1)
compatible("no handshake")
see("the data lines are free within 1 us", D = 0xFF)
expect(fetch(BYTE), text("AB"))`},
		{Name: "event 23 frees the data lines", Device: "printer, reply: AB", Rules: "receipt", Script: `
negotiate(BYTE)
put(nAutoFd = 0)
event(9, "nAck", 0)
put(nAutoFd = 1)
event(11, "nAck", 1)
see("there is no event 17", D = 0x41)
put(nSelectIn = 0)
event(24, "nAck", 0)
see("event 23", D = 0xFF)
finish_termination()`},
	})
}

// 6.9 and 7.5.3.
func TestECPReverseAndRecovery(t *testing.T) {
	fixture.PlayAll(t, []fixture.Scene{
		{Name: "nPeriphRequest", Device: "printer, reply: Hi, reply_after: 100us", Printed: "ab", Script: `
negotiate(ECP)
ecp_send(0x61)
see("nothing yet", nFault = 1)
wait_pin("nFault", 0)
reverse()
expect([ecp_take(), sense("nFault"), ecp_take(), sense("nFault")], [0x48, 0, 0x69, 1])
quiet("event 41", "nAck")
forward()
ecp_send(0x62)
terminate()`},
		{Name: "data comes in reverse idle", Device: "printer, reply: H, reply_after: 100us", Script: `
negotiate(ECP)
reverse()
expect([ecp_take(), now() > 100 * US], [0x48, True])
forward()`},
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
		{Name: "event 73 discards a byte that had event 36", Device: "printer", Printed: "c", Script: `
negotiate(ECP)
put(D = 0x62, nAutoFd = 1, nStrobe = 0)
delay(36 * MS)
see("event 36", Busy = 1)
put(nInit = 0)
event(73, "PError", 0)
see("event 73", Busy = 0)
put(nInit = 1, nStrobe = 1)
event(75, "PError", 1)
delay(US)
ecp_send(0x63)`},
		{Name: "7.2: a reset in reverse", Device: "printer, reply: a", Script: `
negotiate(ECP)
reverse()
event(43, "nAck", 0)
put(nSelectIn = 0, nAutoFd = 1)
compatible("no handshake")
see("the data lines are free within 1 us", D = 0xFF)
delay(50 * US)
put(nInit = 1)
expect(fetch(ECP), text("a"))`},
	})
}

// 7.6. The texts are as long as the standard's two examples.
func TestDeviceID(t *testing.T) {
	const keys = "MFG:Strobe;CMD:TEXT;MDL:Test;COMMENT:"
	for length, header := range map[int]string{119: "[0x00, 0x79]", 123: "[0x00, 0x7D]", 300: "[0x01, 0x2E]"} {
		id := keys + strings.Repeat("-", length-len(keys)-1) + ";"
		fixture.Scene{Device: fmt.Sprintf("printer, reply: later, id: %q", id), Script: fmt.Sprintf(`
for request in [NIBBLE | DEVICE_ID, BYTE | DEVICE_ID, ECP | DEVICE_ID, ECP_RLE | DEVICE_ID]:
    expect(len(fetch(request, 5)), 5)
    expect(fetch(request), %s + text(%q), "the whole ID, from its start")
expect(fetch(NIBBLE), text("later"))`, header, id)}.Play(t)
	}
	sixty := "printer, id: " + strings.Repeat("x", 60)
	fixture.PlayAll(t, []fixture.Scene{
		{Name: "swapped", Device: sixty + ", id_length: swapped", Rules: "device-id", Script: "expect(fetch(NIBBLE | DEVICE_ID)[:3], [0x3E, 0x00, 0x78])"},
		{Name: "short", Device: sixty + ", id_length: short", Rules: "device-id", Script: "expect(fetch(NIBBLE | DEVICE_ID)[:3], [0x00, 0x3C, 0x78])"},
		{Name: "no channel (6.11)", Device: sixty + ", reply_channel: 3", Script: "negotiate(ECP | DEVICE_ID)\nreverse()\nexpect(ecp_take(), 0)\nforward()"},
	})
}

// 5.8, 5.12 and 6.7.
func TestPeripheralOutlastsItsHost(t *testing.T) {
	const midByte = "negotiate(ECP)\nput(D = 0x61, nAutoFd = 1, nStrobe = 0)\n"
	fixture.PlayAll(t, []fixture.Scene{
		{Name: "T_H is 1 s", Device: "printer", Printed: "a", Script: midByte + "delay(999 * MS)\nput(nStrobe = 1)\nevent(32, 'Busy', 0)"},
		{Name: "no limit between bytes, nor at event 44", Device: "printer, reply: ab", Script: `
negotiate(NIBBLE)
delay(2000 * MS)
expect(read_nibbles(), [0x61])
terminate()
negotiate(ECP)
reverse()
delay(2000 * MS)
expect(ecp_take(), 0x62)`},
		{Name: "Peripheral Logic High", Device: "printer", Actions: "10us dut power-off, 20us dut power-on", Script: `
see("on", PeripheralLogicHigh = 1)
until(15 * US)
see("off", PeripheralLogicHigh = 0)
until(25 * US)
see("on again", PeripheralLogicHigh = 1)`},
	})
	o := fixture.Scene{Device: "printer", Actions: "1ms host power-off", Script: midByte + "delay(2 * MS)"}.Play(t)
	fixture.Equal(t, "after the host's power cut, which is no event 37", o.View("dut", o.Sim.Now()).State("link").Name, "compatibility mode")
}

// 6.7 and Table 5.
func TestPeripheralGivesUpOnASilentHost(t *testing.T) {
	r := fixture.NewPrinter(t, "", "actions: [{at: 9s, part: dut, do: paper-out}]") // The run lasts until then.
	r.Step("1, 2", "nSelectIn=1 nAutoFd=0", "nAck=0")
	r.Wait(1000 * ms)
	r.ExpectWires("T_H is not to be cut short", "nAck=0")
	r.Wait(100 * ms)
	r.ExpectWires("it has given up, and does not start again", "nAck=1 PError=0 Busy=0")
	r.Drive(parttest.HostAtRest)
	r.EnterECP(fixture.RequestECP)
	r.Send('a') // The watchdog starts here, and must not cut short a later wait.
	r.Wait(500 * ms)
	r.Step("35, 36", "D=0x62 nStrobe=0", "Busy=1")
	r.Wait(1000 * ms)
	r.ExpectWires("T_H again", "Busy=1 PError=1")
	r.Wait(100 * ms)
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
			fixture.Scene{
				Device: fmt.Sprintf("printer, modes: [byte, ecp, rle, epp], reply: %+q", reply),
				Script: script + "expect(got, " + fixture.List(reply) + ")\nexpect(fetch(NIBBLE), [])",
			}.Play(t)
		})
	}
}
