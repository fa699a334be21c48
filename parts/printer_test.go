package parts_test

import "testing"

// Section and table numbers in this file are IEEE 1284's.

func newPrinter(t *testing.T, settings, rest string) *rig {
	r := newRig(t, "{type: printer, "+settings+"}", rest)
	r.step("at rest", hostAtRest, "Busy=0 nAck=1 PError=0 Select=1 nFault=1")
	return r
}

func (r *rig) printed(want string) {
	r.Helper()
	same(r, "printed", string(r.Printed("dut")), want)
}

// peripherals runs a test on each device, on line and ready for any mode that both have.
func peripherals(t *testing.T, test func(*rig)) {
	t.Run("printer", func(t *testing.T) { test(newPrinter(t, "", "")) })
	t.Run("cd1283", func(t *testing.T) { test(newCD1283(t)) })
}

// 7.3 and Table 3.
func TestCompatibilityHandshakeKeepsItsTimes(t *testing.T) {
	peripherals(t, func(r *rig) {
		r.drive("D=0x41 nStrobe=0")
		if busy := r.until("Busy=1"); busy > 500*ns {
			r.Errorf("T_busy is %v, want at most 500 ns", busy)
		}
		r.step("no nAck during the strobe", "", "nAck=1")
		r.drive("nStrobe=1")
		r.until("nAck=0")
		if ack := r.until("nAck=1"); ack < 500*ns || ack > 10*us {
			r.Errorf("T_ack is %v, want 500 ns to 10 µs", ack)
		}
		r.wires("nAck is within Busy", "Busy=1")
		r.step("ready again", "", "Busy=0")
		r.found()
	})
}

// Table 4, 7.4.2 and 7.7.1.
func TestNegotiationAnswersOnXflag(t *testing.T) {
	peripherals(t, func(r *rig) {
		for _, row := range []struct {
			request byte
			xflag   int
		}{{0x00, 0}, {0x01, 1}, {0x10, 1}, {0x30, 1}, {0x40, 0}, {0x80, 0}, {0x11, 0}, {0x20, 0}, {0x08, 0}} {
			r.negotiate(row.request, row.xflag)
			r.terminate(row.xflag)
		}
		r.found()
	})
}

// 7.2 and 7.7.2.
func TestAPeripheralLeavesECPWithNoHandshake(t *testing.T) {
	peripherals(t, func(r *rig) {
		const compatible = "nAck=1 Busy=0 PError=0 Select=1 nFault=1"
		r.enterECP(0x10)
		r.step("nInit and nSelectIn low reset the interface", "nInit=0 nSelectIn=0", compatible)
		r.drive("nInit=1")
		r.enterECP(0x10)
		r.step("35, 36", "nStrobe=0", "Busy=1")
		r.step("nSelectIn low in mid-byte aborts", "nSelectIn=0", compatible)
		r.found()
	})
}

func TestPrinterAcceptsOnlyItsModes(t *testing.T) {
	r := newPrinter(t, "modes: [ecp]", "")
	for _, request := range []byte{0x01, 0x30, 0x00} { // The low accepts nibble mode, which every device has.
		r.negotiate(request, 0)
		r.terminate(0)
	}
	r.negotiate(0x10, 1)

	newPrinter(t, "modes: []", "").step("event 2 never comes", "nSelectIn=1 nAutoFd=0", "nAck=1 PError=0")
}

// 6.9.
func TestPrinterExpandsRunsAndSkipsChannels(t *testing.T) {
	r := newPrinter(t, "", "")
	r.enterECP(0x30)
	r.command(0x02)
	r.send('a', 'b')
	r.command(0x85)
	r.command(0x00)
	r.send('c')
	r.command(0x09) // A count with no byte does not outlive the mode.
	r.terminate(1)
	r.pulse('d')
	r.step("taken", "", "Busy=0")
	r.printed("aaabcd")
	r.found()

	r.enterECP(0x10)
	r.command(0x02)
	r.send('e')
	r.printed("aaabcde")
	r.found("count-without-rle")
}

// Table 3: T_next is 0.
func TestPrinterKeepsUpWithAHostThatGoesByNAck(t *testing.T) {
	r := newPrinter(t, "", "")
	for _, b := range []string{"0x41", "0x42"} {
		r.drive("nStrobe=0 D=" + b)
		r.wait(us)
		r.drive("nStrobe=1")
		r.until("nAck=0")
		r.until("nAck=1")
	}
	r.printed("AB")
	r.found()
}

const paperOutFor100us = "actions: [{at: 100us, part: dut, do: paper-out}, {at: 200us, part: dut, do: paper-in}]"

// 7.3: a fault shows only within Busy, and one byte is still taken.
func TestPrinterOutOfPaperInCompatibilityMode(t *testing.T) {
	r := newPrinter(t, "", paperOutFor100us)
	r.until("Busy=1")
	r.wires("Busy comes first", "PError=0 nFault=1")
	r.step("then the fault", "", "Busy=1 PError=1 nFault=0 Select=1")
	r.pulse('A')
	r.pulse('B')
	r.until("PError=0")
	r.wires("Busy goes last", "Busy=1 nFault=1")
	r.step("on line", "", "Busy=0")
	r.printed("A")
	r.found("strobe-while-busy")
}

func TestPrinterOutOfPaperWithholdsEvent32(t *testing.T) {
	r := newPrinter(t, "", paperOutFor100us)
	r.enterECP(0x10)
	r.wait(100 * us)
	r.step("35, 36", "D=0x41 nStrobe=0", "Busy=1")
	r.step("37, and no 32", "nStrobe=1", "Busy=1")
	r.wait(100 * us)
	r.wires("32", "Busy=0")
	r.printed("A")
}
