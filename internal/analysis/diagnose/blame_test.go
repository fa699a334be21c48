package diagnose_test

import "testing"

func TestSoftwareIsNotBlamedForWhatAWireOrAPowerCutHasDone(t *testing.T) {
	const powerCut = "{at: 100us, part: device, do: power-off}, {at: 110us, part: device, do: power-on}"
	checkCases(t, []faultCase{
		{
			"a mode that a power cut has ended", onCable(library+"negotiate(port, ECP)\ndelay(200 * US)\necp_write(port, 'Hello')\nterminate(port)", printer, powerCut),
			diagnosis{"stall", "device", "", `device had no power for 10 µs`},
		},
		{
			"an SPD that arrives as SPE", onGPIB(act("0", "bus", "break", "DIO1"), controller("command([0x18])", "command([0x19])", "read(6, timeout = MS)"), "{type: multimeter, address: 6}"),
			diagnosis{"poll-left-open", "", "DIO1", `no SPD since ← DIO1 is broken`},
		},
		{
			"a stuck SRQ", onGPIB(act("0", "bus", "stick-low", "SRQ"), controller("delay(MS)"), meter), diagnosis{"srq-unserved", "", "SRQ", `^SRQ has been low from the start ← SRQ is stuck low`},
		},
	})
}

func TestADeadlockBlamesTheEndThatOwesTheNextEdge(t *testing.T) {
	const asks = "outb(0x278, 0x10); outb(0x27A, 0x06); wait_for(0x279, 0x40, 0)\n"
	checkCases(t, []faultCase{
		{
			"a host that never strobes its request", onCable(asks+"wait_for(0x279, 0x40, 0x40)", printer, ""), diagnosis{"stall", "port", "nStrobe", `the next edge is port's to make, since after event 2 .* nStrobe low`},
		},
		{
			"a peripheral that waits twice", onCable(asks+"outb(0x27A, 7); outb(0x27A, 4); wait_for(0x279, 0x40, 0x40)",
				pinsPeripheral(`wait_pin("nAutoFd", 0); drive("PError", 1); drive("nAck", 0); wait_pin("nAutoFd", 1); wait_pin("nAutoFd", 0)`), ""),
			diagnosis{"stall", "device", "nAck", `the next edge is device's to make, since after event 4 .* nAck high`},
		},
	})
}
