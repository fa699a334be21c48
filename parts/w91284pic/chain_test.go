package w91284pic_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/strobe/strobe/internal/benchtest"
)

const printer = `type: printer, id: "MFG:A;CMD:T;MDL:End;"`

// runChain runs a host against n chips, whose firmware says what it receives.
func runChain(t *testing.T, host string, n int, end, script string) *benchtest.Outcome {
	t.Helper()
	scripts := []string{"host", script}
	for i := range n {
		scripts = append(scripts, fmt.Sprint("mcu", i), fmt.Sprintf(`load("w91284pic.star", "open_chip", "receive", "request_service")
chip = open_chip(chain = True, id = "MFG:A;CMD:T;MDL:Number %[1]d of the chain;")
while True:
    text = str(bytes(mem_read(0, receive(chip, 0, 99))))
    print(%[1]d, text)
    if text == "call":
        request_service(chip)
`, i))
	}
	return benchtest.Pass(t, chainOf(host, n, "", end), scripts...)
}

func TestLinuxStartUpFindsEveryDevice(t *testing.T) {
	for n := 1; n <= 4; n++ {
		ids := fmt.Sprintf("N = %d\nIDS = ['MFG:A;CMD:T;MDL:Number %%d of the chain;' %% i for i in range(N)]\n", n)
		o := runChain(t, pinsHost, n, printer, onPins(t, ids+`
show(0xAA, 0x55, 0xF0, 0x0F, 0x52, 0xAD, 0x51)
expect_compatibility_mode("the multiplexer's probe gets no answer")
packet(DESELECT)
expect(assign(), N)
for i in range(4):
    expect(packet(SELECT + i), i < N, "select")
    if i < N:
        expect(read_id(), IDS[i])
packet(DESELECT)
expect(read_id(), "MFG:A;CMD:T;MDL:End;")
write("end")`))
		if got := string(o.Printed("end")); got != "end" {
			t.Errorf("behind %d chips the printer took %q", n, got)
		}
		var commands []byte
		for _, x := range o.Transfers {
			if x.Mode == "daisy" && x.Link == "cable0" && x.What == "command" {
				commands = append(commands, x.Byte)
			}
		}
		if want := slices.Concat([]byte{0x30}, []byte{0, 1, 2, 3}[:n], []byte{0xE0, 0xE1, 0xE2, 0xE3, 0x30}); !slices.Equal(commands, want) {
			t.Errorf("the decoder saw the commands % X, want % X", commands, want)
		}
		runChain(t, portHost, n, printer, "load('daisy.star', 'start_chain')\n"+library+ids+`expect(start_chain(port), (IDS, "MFG:A;CMD:T;MDL:End;"))`)
	}
	runChain(t, portHost, 0, printer, "load('daisy.star', 'start_chain')\n"+library+`expect(start_chain(port), ([], "MFG:A;CMD:T;MDL:End;"))`)
}

func TestOnlyTheSelectedDeviceHearsData(t *testing.T) {
	for _, end := range []string{printer, "type: centronics-printer"} {
		o := runChain(t, pinsHost, 3, end, onPins(t, `
write("a")
assign()
for i in (2, 0, 1):
    packet(SELECT + i)
    write("to %d" % i)
    negotiate(ECP)
    ecp_send(0xAA, 0x55, 0x00, 0xFF, 0x87, 0x78, 0x30, 0xFF)  # With strobes, this is no packet.
    terminate()
    delay(MS)
packet(DESELECT)
write("b")`))
		const tail = "\uFFFDU\x00\uFFFD\uFFFDx0\uFFFD\n"
		if want := "2 to 2" + tail + "0 to 0" + tail + "1 to 1" + tail; o.Log() != want || string(o.Printed("end")) != "ab" {
			t.Errorf("the chips took %q and the printer %q", o.Log(), o.Printed("end"))
		}
	}
}

func TestReverseDataPassesThroughTheChain(t *testing.T) {
	runChain(t, pinsHost, 2, printer+", reply: abcdef", onPins(t, `expect(fetch(BYTE, 3) + fetch(ECP), text("abcdef"))`))
}

func TestChainResetDeselectsAndKeepsTheAddress(t *testing.T) {
	runWithHost(t, "", `
assign()
packet(SELECT)
for at, width in [(200, 9), (300, 11)]:
    until(at * US)
    put(nInit = 0)
    delay(width * US)
    put(nInit = 1)
until(400 * US)
expect(packet(SELECT), True)`, `
outb(IER2, INIT_ASSERTED)
start(0, ON_CHAIN)
expect(inb(PCSR), DESELECTED)
SELECTED = IN_COMPATIBILITY | ACTIVE
for at, pcsr, isr2 in [(190, SELECTED, 0), (250, SELECTED, INIT_ASSERTED), (350, DESELECTED, INIT_ASSERTED), (450, SELECTED, 0)]:
    delay(at * US - now())
    expect([inb(PCSR), inb(ISR2)], [pcsr, isr2], "at %d" % at)`)
}

func TestChainInterrupts(t *testing.T) {
	runChain(t, pinsHost, 3, printer, onPins(t, `
assign()
packet(SELECT + 1)
write("call")
packet(DESELECT)
expect(wait_pin("nAck", 0, MS), False, "interrupts start disabled")
preamble()
clock(ENABLE_INTERRUPTS)
put(D = 0xFF)
event(0, "nAck", 0, US)
delay(US)
packet(DISABLE_INTERRUPTS)
packet(SET_LATCH + 2)
expect([packet(QUERY_INTERRUPT + i) for i in range(3)], [False, True, True])
packet(CLEAR_LATCH + 1)
packet(CLEAR_LATCH + 2)
expect([packet(QUERY_INTERRUPT + i) for i in range(3)], [False, False, False])`))
	runChain(t, portHost, 2, printer, "load('daisy.star', 'assign_addresses', 'select', 'set_latch', 'wait_service')\n"+library+`
assign_addresses(port)
select(port, 1)
compat_write_fifo(port, "call")
expect(wait_service(port), [1])
expect(wait_service(port, MS), [])
set_latch(port, 0)
expect(wait_service(port), [0])`)
}

func TestPinOrPCCRTurnsTheChainOff(t *testing.T) {
	const host = "show(0xAA, 0x55, 0x00, 0xFF)\nexpect_compatibility_mode('no reply')\nwrite('x')"
	runWithHost(t, "chain: false", host, "start(0, AUTO_CENTRONICS | INTERFACE_EN)\nwait_for(RFCR, 0xFF, 1)")
	runWithHost(t, "", host, "start(0, DC_DISABLE | AUTO_CENTRONICS | INTERFACE_EN)\nwait_for(RFCR, 0xFF, 1)")
	runWithHost(t, "", "assign()\nexpect([packet(0xD0), packet(0x20)], [False, False])", "start(0, AUTO_CENTRONICS | INTERFACE_EN)", "chain-command")
}

func TestAnUnansweredPreambleLeavesTheStrobeAsData(t *testing.T) {
	o := runChain(t, pinsHost, 0, printer, onPins(t, "show(0xAA, 0x55, 0x00, 0xFF, 0x87, 0x78)\nclock(0x30)\nshow(0xFF)"))
	if len(o.Transfers) != 1 || o.Transfers[0].Mode != "compatibility" || string(o.Printed("end")) != "0" {
		t.Errorf("the transfers are %+v, and the printer took %q", o.Transfers, o.Printed("end"))
	}
}

// The port's hardware runs every mode with the farthest chip, at both ends of the clock's range. Nothing follows it.
func TestTheLastOfFourRunsEveryMode(t *testing.T) {
	const data = "DATA, N = [i * 37 % 256 for i in range(41)], 41\n"
	for _, mhz := range []int{16, 33, 40} {
		for _, route := range routes {
			steps, client := route.port, "expect(mem_read(0, receive(chip, 0, N)), DATA)"
			if route.reverse {
				steps[1], client = "got = []\nwhile len(got) < N:\n  got += "+steps[1]+"\nexpect(got, DATA)", "mem_write(0, DATA)\nsend(chip, 0, N)"
			}
			host := "load('daisy.star', 'assign_addresses', 'deselect', 'select')\n" + data +
				strings.Replace(library, "wait_online(port)", "expect([assign_addresses(port), select(port, 3)], [4, True])", 1) +
				strings.Join(steps[:], "\n") + "\ndeselect(port)"
			client = fmt.Sprintf("load('w91284pic.star', 'open_chip', 'receive', 'send')\nchip = open_chip(chain = True, mhz = %d)\n", mhz) + data + client
			t.Run(fmt.Sprint(route.name, "/", mhz), func(t *testing.T) {
				benchtest.Pass(t, chainOf(portHost, 4, fmt.Sprintf("clock: %d MHz", mhz), ""), "host", host, "mcu3", client)
			})
		}
	}
}

// 4.6.1: 10 µs is enough, and firmware hears of it whichever line falls first and whatever the mode.
func TestPICHearsOfEveryChainReset(t *testing.T) {
	const selected, firmware = "assign()\npacket(SELECT)\n", `
outb(IER2, INIT_ASSERTED)
start(0, ON_CHAIN)
wait_irq()
expect(inb(ISR2), INIT_ASSERTED)
delay(20 * US)
expect([inb(PCSR), inb(ISR2)], [DESELECTED, 0], "deselected, and told once")`
	for name, host := range map[string]string{
		"the shortest": selected + "put(nInit = 0)",
		"from a mode":  selected + "negotiate(0)\nput(nInit = 0, nSelectIn = 0)",
		"nInit first":  "put(nSelectIn = 1)\ndelay(US)\nput(nInit = 0)\ndelay(50 * US)\nput(nSelectIn = 0)",
	} {
		t.Run(name, func(t *testing.T) {
			benchtest.Pass(t, chainOf(pinsHost, 1, "", ""), "host", onPins(t, host+"\ndelay(10 * US)\nput(nInit = 1)"), "mcu0", onRegisters(t, firmware))
		})
	}
}
