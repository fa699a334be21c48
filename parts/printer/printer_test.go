package printer_test

import (
	"testing"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/internal/fixture"
)

const us = engine.Microsecond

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
		fixture.PinsTest{Device: row.device, Actions: "10us dut " + row.press + ", 50us dut " + row.undo, Printed: "a", Script: `
wait_pin("Busy", 1)
expect_levels("Busy comes first", PError = 0, Select = 1, nFault = 1)
delay(US)
expect_levels("the trouble", Busy = 1, ` + row.lines + `)
until(50100)
expect_levels("Busy goes last", Busy = 1, PError = 0, Select = 1, nFault = 1)
write("a")`}.Run(t)
	}
	fixture.PinsTest{Device: "printer", Actions: "10us dut fault, 11us dut offline, 20us dut clear-fault, 30us dut power-off, 40us dut power-on", Script: `
for at in [25, 45]:
    until(at * US)
    expect_levels("still off line", Busy = 1, Select = 0, nFault = 1)`}.Run(t)
}

func TestPrinterBufferAndSpeed(t *testing.T) {
	const slow = "printer, speed: 1000, buffer: 4"
	fixture.RunOnPins(t, []fixture.PinsTest{
		{Name: "compatibility mode", Device: slow, Printed: "abcdef", Script: `
write("abc")
expect(now() < 20 * US, True, "three fit")
write("def")
expect(now() // MS, 3, "each of the rest waits for one to be printed")`},
		{Name: "a run counts as its copies", Device: slow, Printed: "aaaaaaaaaa", Script: `
negotiate(ECP_RLE)
ecp_send(COMMAND | 9, 0x61)
expect(now() // MS, 7)`},
		{Name: "nothing is printed without paper", Device: slow, Actions: "100us dut paper-out, 10ms dut paper-in", Printed: "abcde", Script: `
write("abcde")
expect(now() // MS, 11)`},
	})
}

func TestPrinterAcceptsOnlyItsModes(t *testing.T) {
	r := fixture.NewPrinter(t, "modes: [ecp]", "")
	for _, request := range []byte{0x01, 0x30, 0x00} { // The low accepts nibble mode, which every device has.
		r.Negotiate(request, 0)
		r.Terminate(0)
	}
	r.Negotiate(fixture.RequestECP, 1)

	fixture.NewPrinter(t, "modes: []", "").Step("event 2 never comes", "nSelectIn=1 nAutoFd=0", "nAck=1 PError=0")
}

// 6.9.
func TestPrinterExpandsRunsAndSkipsChannels(t *testing.T) {
	r := fixture.NewPrinter(t, "", "")
	r.EnterECP(fixture.RequestECPWithRLE)
	r.Command(0x02)
	r.Send('a', 'b')
	r.Command(0x85)
	r.Command(0x00)
	r.Send('c')
	r.Command(0x09) // A count with no byte does not outlive the mode.
	r.Terminate(1)
	r.StrobeByte('d')
	r.Step("taken", "", "Busy=0")
	r.ExpectPrinted("aaabcd")
	r.ExpectFindings()

	r.EnterECP(fixture.RequestECP)
	r.Command(0x02)
	r.Send('e')
	r.ExpectPrinted("aaabcde")
	r.ExpectFindings("count-without-rle")
}

// Table 3: T_next is 0.
func TestPrinterKeepsUpWithAHostThatGoesByNAck(t *testing.T) {
	r := fixture.NewPrinter(t, "", "")
	for _, b := range []string{"0x41", "0x42"} {
		r.Drive("nStrobe=0 D=" + b)
		r.Wait(us)
		r.Drive("nStrobe=1")
		r.Until("nAck=0")
		r.Until("nAck=1")
	}
	r.ExpectPrinted("AB")
	r.ExpectFindings()
}

const paperOutFor100us = "actions: [{at: 100us, part: dut, do: paper-out}, {at: 200us, part: dut, do: paper-in}]"

// 7.3: a fault shows only within Busy, and one byte is still taken.
func TestPrinterOutOfPaperInCompatibilityMode(t *testing.T) {
	r := fixture.NewPrinter(t, "", paperOutFor100us)
	r.Until("Busy=1")
	r.ExpectWires("Busy comes first", "PError=0 nFault=1")
	r.Step("then the fault", "", "Busy=1 PError=1 nFault=0 Select=1")
	r.StrobeByte('A')
	r.StrobeByte('B')
	r.Until("PError=0")
	r.ExpectWires("Busy goes last", "Busy=1 nFault=1")
	r.Step("on line", "", "Busy=0")
	r.ExpectPrinted("A")
	r.ExpectFindings("strobe-while-busy")
}

func TestPrinterOutOfPaperWithholdsEvent32(t *testing.T) {
	r := fixture.NewPrinter(t, "", paperOutFor100us)
	r.EnterECP(fixture.RequestECP)
	r.Wait(100 * us)
	r.Step("35, 36", "D=0x41 nStrobe=0", "Busy=1")
	r.Step("37, and no 32", "nStrobe=1", "Busy=1")
	r.Wait(100 * us)
	r.ExpectWires("32", "Busy=0")
	r.ExpectPrinted("A")
}
