package diagnose_test

import (
	"strings"
	"testing"
)

func TestBytesThatAreThrownAwayAreCounted(t *testing.T) {
	const pause = "delay(MS)\n"
	hello, slowPlotter := host("")+sayHello, "{type: plotter, speed: 1000}"
	checkCases(t, []faultCase{
		{
			"CD1283, FIFOres", cableBench(hello, cd1283, startCD1283+pause+"outb(0x31, 0x80)\noutb(0x31, 0)"),
			diagnosis{"unread-bytes", "mcu", "", `dev loses 6 bytes that it had received and not passed on.* FIFOres empties dev's FIFO and pipeline`},
		},
		{
			"CD1283, PChReset", cableBench(hello, cd1283, startCD1283+pause+"outb(0x6C, 1)\noutb(0x6C, 0)"),
			diagnosis{"unread-bytes", "mcu", "", `dev loses 6 bytes that it had received and not passed on.* PChReset resets dev's channel`},
		},
		{
			"CD1283, the reset command", cableBench(hello, cd1283, startCD1283+pause+"outb(0x68, 2)\noutb(0x05, 0x81)"),
			diagnosis{"unread-bytes", "mcu", "", `dev loses 6 bytes that it had received and not passed on.* the reset command resets dev`},
		},
		{
			"CD1283, unsent", cableBench("pass", cd1283, startCD1283+"outb(0x31, 0xA0)\noutb(0x31, 0x20)\noutb(0x35, 65)\noutb(0x35, 66)\n"+pause+"outb(0x31, 0x80)"),
			diagnosis{"unsent-bytes", "mcu", "", `dev loses 2 bytes that it had been given to send.* pc has never negotiated another mode`},
		},
		{
			"CD1283, a host that stops reading", cableBench(host("NIBBLE")+"read_waiting(port, 2)\nterminate(port)", cd1283, cd1283Library+"send(open_chip(), 0, 20)"),
			diagnosis{"unsent-bytes", "mcu", "", `dev loses 18 bytes that it had been given to send.* the link left nibble mode`},
		},
		{
			"CD1283, half a Device ID", cableBench(host("NIBBLE | 4")+"read_waiting(port, 2)\nterminate(port)\n"+pause+sayHello, cd1283, cd1283Library+"chip = open_chip()\nwhile not receive(chip, 0, 6):\n  pass"),
			diagnosis{},
		},
		{
			"W91284PIC, RecvReset", cableBench(hello, pic, startPIC+pause+"outb(7, 0x0D)\noutb(7, 0x0C)"),
			diagnosis{"unread-bytes", "mcu", "", `dev loses 6 bytes that it had received and not passed on.* RecvReset empties dev's receive FIFO`},
		},
		{
			"W91284PIC, XmitReset", cableBench("pass", pic, startPIC+"outb(0, 65)\noutb(0, 66)\n"+pause+"outb(7, 0x0E)\noutb(7, 0x0C)"),
			diagnosis{"unsent-bytes", "mcu", "", `dev loses 2 bytes that it had been given to send.* pc has never negotiated another mode`},
		},
		{
			"W91284PIC, sent again", cableBench(host("NIBBLE")+strings.Repeat("read_waiting(port, 2)\nterminate(port)\n"+pause+"negotiate(port, NIBBLE)\n", 2), pic, picLibrary+`write(open_chip(), "abcd")`),
			diagnosis{},
		},
		{
			"W91284PIC, a power cut", acted(cableBench(hello, pic, startPIC+pause), "{at: 900us, part: dev, do: power-off}"),
			diagnosis{"unread-bytes", "dev", "", `dev loses 6 bytes that it had received and not passed on.* dev lost power`},
		},
		{
			"W91284PIC, a power cycle", acted(cableBench(hello, pic, startPIC+pause), "{at: 900us, part: dev, do: power-off}", "{at: 950us, part: dev, do: power-on}"),
			diagnosis{"unread-bytes", "dev", "", `dev loses 6 bytes that it had received and not passed on.* dev lost power`},
		},
		{
			"the port, a mode change", acted(cableBench("delay(20 * US)\noutb(0x77A, 0x54)\nfor b in range(9):\n  outb(0x778, 65)\noutb(0x77A, 0x34)", printer, ""), "{at: 0, part: dev, do: paper-out}"),
			diagnosis{"fifo-lost", "lpt1", "", `the port leaves mode 010 before it is empty`},
		},
		{
			"the port, a mode change in reverse", cableBench(host("ECP")+"ecp_read_fifo(port, 3)\n"+pause+"outb(0x77A, 0x34)", "{type: scanner, width: 4, height: 2}", ""),
			diagnosis{"fifo-lost", "lpt1", "", `the port leaves mode 011 before its FIFO is read`},
		},
		{
			"WD9914, swrst", chipOnGPIB(`write(9, "A")`+"\n"+pause, startWD9914+"delay(500 * US)\noutb(3, 0x80)"),
			diagnosis{"unread-bytes", "mcu", "", `dev loses 1 byte that it had received and not passed on.* swrst resets dev`},
		},
		{
			"WD9914, rhdf with Data In unread", chipOnGPIB(`write(9, "Hello")`+"\n"+pause, startWD9914+"for _ in range(4):\n  wait_for(0, 0x20, 0x20)\n  outb(3, 2)\nwait_for(0, 0x20, 0x20)\ninb(7)"),
			diagnosis{"unread-bytes", "dev", "", `dev loses 4 bytes that it had received and not passed on.* rhdf has let the next byte come before DataIn was read`},
		},
		{
			"WD9914, nbaf", chipOnGPIB(pause, startWD9914+"outb(7, 65)\ndelay(500 * US)\noutb(3, 5)"),
			diagnosis{"unsent-bytes", "mcu", "", `dev loses 1 byte that it had been given to send.* nbaf empties dev's DataOut`},
		},
		{
			"WD9914, Data Out written twice before it talks", chipOnGPIB("read(9, eos = 66)", startWD9914+"outb(7, 65)\noutb(7, 66)"),
			diagnosis{"unsent-bytes", "mcu", "", `dev loses 1 byte that it had been given to send.* dev holds only one byte`},
		},
		{
			"a plotter that is cleared", onGPIB("", controller(`write(5, "SP1;PD100,100,200,0;PU;")`, "command([0x14])"), slowPlotter),
			diagnosis{"unread-bytes", "b", "", `b loses 22 bytes that it had received and not passed on.* a device clear`},
		},
		{
			"a plotter that is switched off", onGPIB("{at: 2ms, part: b, do: power-off}", controller(`write(5, "SP1;PD100,100,200,0;PU;")`), slowPlotter),
			diagnosis{"unread-bytes", "b", "", `b loses 22 bytes that it had received and not passed on.* b lost power`},
		},
		{
			"a plotter that is asked twice", onGPIB("", controller(`write(5, "OI;")`, pause, `write(5, "OA;")`, pause, "read(5)"), "{type: plotter}"),
			diagnosis{"unread-reply", "b", "", `b loses 22 bytes of a reply that nobody has read.* the answer to a later output instruction takes its place`},
		},
		{
			"a meter that is cleared", onGPIB("", controller(ask, pause, "command([0x14])"), meter),
			diagnosis{"unread-reply", "b", "", `b loses 16 bytes of a reply that nobody has read.* a device clear`},
		},
		{
			"a printer that is switched off", acted(cableBench(hello, "{type: printer, speed: 100}", ""), "{at: 2ms, part: dev, do: power-off}"),
			diagnosis{"unread-bytes", "dev", "", `dev loses 6 bytes that it had received and not passed on.* dev lost power`},
		},
		{
			"a printer that runs out of paper", acted(cableBench(hello, "{type: printer, speed: 100}", ""), "{at: 2ms, part: dev, do: paper-out}"),
			diagnosis{"unfinished", "dev", "", `dev is out of paper, with 5 bytes in its buffer`},
		},
	})
}
