package diagnose_test

import "testing"

func TestAPartsOwnTroubleIsReported(t *testing.T) {
	checkCases(t, []faultCase{
		{
			"a plotter's unknown instruction", onGPIB("", controller(`write(5, "IN;XX1;")`), "{type: plotter}"),
			diagnosis{"unknown-instruction", "b", "", `error 1, Instruction not recognized, caused by "XX1"`},
		},
		{
			"a meter's range", onGPIB("", controller(`write(7, "VOLT:DC:RANG 1e9\n")`), meter),
			diagnosis{"device-error", "b", "", `error -222, Data out of range, caused by "VOLT:DC:RANG 1e9"`},
		},
		{
			"bytes into a printer with no paper", acted(cableBench("delay(20 * US)\nfor b in range(65, 70):\n  outb(0x378, b)\n  outb(0x37A, 13)\n  outb(0x37A, 12)\n  delay(20 * US)", printer, ""), "{at: 0, part: dev, do: paper-out}"),
			diagnosis{"t-ready", "lpt1", "", `nStrobe fell while Busy was high`},
		},
		{
			"bytes into an EPP device", cableBench(host("")+sayHello, "{type: epp-device}", ""),
			diagnosis{"lost-bytes", "dev", "", `dev does not take 6 bytes that lpt1 strobes.* dev has only registers behind EPP`},
		},
		{
			"bytes into no cable", "version: 1\nparts: {pc: " + scripted("type: pc", "for b in range(65, 70):\n  outb(0x378, b)\n  outb(0x37A, 13)\n  outb(0x37A, 12)") + ", lpt1: {type: ecp-port}}\nlinks: {isa: {ends: [pc.bus, lpt1.bus]}}",
			diagnosis{"lost-bytes", "lpt1", "", `lpt1 strobes a text into nothing.* nothing is plugged into lpt1\.port`},
		},
		{
			"a FIFO into a printer with no power", acted(cableBench("outb(0x77A, 0x54)\nfor b in range(65, 70):\n  outb(0x778, b)", printer, ""), "{at: 0, part: dev, do: power-off}"),
			diagnosis{"unsent-bytes", "dev", "", `lpt1 has been given 5 bytes to send that never left.* dev has no power`},
		},
		{
			"EPP into a device with no power", acted(cableBench(host("EPP")+"delay(MS)\nepp_write(port, 'Hi')", "{type: epp-device}", ""), "{at: 1ms, part: dev, do: power-off}"),
			diagnosis{"epp-timeout", "lpt1", "", `the peripheral does not finish an EPP cycle in 10 µs.* dev lost power`},
		},
		{
			"writes to a chip with no power", acted(cableBench("pass", pic, startPIC), "{at: 0, part: dev, do: power-off}"),
			diagnosis{"no-device", "dev", "", `mcu writes 0x88 to TCPR.* dev has no power`},
		},
		{
			"writes to a port with no power", acted(cableBench("outb(0x378, 65)\noutb(0x37A, 13)\noutb(0x37A, 12)", printer, ""), "{at: 0, part: lpt1, do: power-off}"),
			diagnosis{"no-device", "lpt1", "", `pc writes 0x41 to 0x378.* lpt1 has no power`},
		},
		{"a write to a CD1283's gap", cableBench("pass", cd1283, startCD1283+"outb(0x27, 1)"), diagnosis{"no-register", "dev", "", `offset 0x27 has no register`}},
		{"a write to a CD1283's status", cableBench("pass", cd1283, startCD1283+"outb(0x32, 0x40)"), diagnosis{"no-register", "dev", "", `PFSR is read-only`}},
		{"a write to a W91284PIC's status", cableBench("pass", pic, startPIC+"outb(3, 0x40)"), diagnosis{"no-register", "dev", "", `PCSR is read-only`}},
		{"a write to a WD9914's gap", chipOnGPIB("delay(MS)", startWD9914+"outb(2, 9)"), diagnosis{"no-register", "dev", "", `AddressStatus is read-only`}},
		{
			"a write and a read at the wrong base", onCable("for b in range(65, 70):\n  inb(0x379)\n  outb(0x378, b)\n  outb(0x37A, inb(0x37A) | 1)\n  outb(0x37A, inb(0x37A) & 0xFE)", printer, ""),
			diagnosis{"no-device", "cpu", "", `what cpu writes to 0x378 and 0x37A is lost.* nothing answers there`},
		},
		{
			"WD9914 in control, no listener", controlledBy(`write(chip, 8, "x")`, meter),
			diagnosis{"unsent-bytes", "mcu", "", `chip loses 1 byte that it had been given to send.* 8 is addressed to listen, but no device has that address`},
		},
		{
			"WD9914 in control, no talker", controlledBy(`read(chip, 8, timeout = MS)`, meter),
			diagnosis{"abandoned", "chip", "", `mcu gives up after 999\.8 µs, as it waits for IRQ.* 8 is addressed to talk, but no device has that address`},
		},
		{
			"a read of nobody that times out", onGPIB("", controller("read(8, MS)"), meter),
			diagnosis{"abandoned", "a", "", `a gives up after 1\.011 ms, as it waits for a.* 8 is addressed to talk, but no device has that address`},
		},
		{
			"a poll of nobody that times out", onGPIB("", controller("spoll(8, MS)"), meter),
			diagnosis{"abandoned", "a", "", `a gives up after 1\.021 ms, as it waits for the.* 8 is addressed to talk, but no device has that address`},
		},
		{
			"a read of a meter that is still measuring", onGPIB("", controller(ask, "read(7, MS)"), "{type: multimeter, address: 7, aperture: 5ms}"),
			diagnosis{"unread-reply", "b", "", `b still has 16 bytes of a reply that nobody has.* b is still measuring`},
		},
		{
			"a chip that is set up late", cableBench("outb(0x378, 65)\noutb(0x37A, 13)\noutb(0x37A, 12)", pic, "delay(MS)\n"+startPIC),
			diagnosis{"lost-bytes", "dev", "", `dev does not take 1 byte that lpt1 strobes.* InterfaceEn is clear in dev's PCCR`},
		},
		{
			"a WD9914 that is set up late", chipOnGPIB(`write(9, "A")`+"\ndelay(MS)", "delay(500 * US)\n"+startWD9914),
			diagnosis{"no-listener", "dev", "", `a command is sent with NRFD and NDAC both high.* swrst holds dev in reset`},
		},
	})
}
