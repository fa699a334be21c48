package diagnose_test

import "testing"

func TestWhatIsLeftUnfinishedIsFound(t *testing.T) {
	const pause = "delay(MS)\n"
	hello, scanner := host("")+sayHello, "{type: scanner, width: 8, height: 8}"
	checkCases(t, []faultCase{
		{"CD1283, never read", cableBench(hello, cd1283, startCD1283), diagnosis{"unread-bytes", "mcu", "", `dev has received 6 bytes that mcu has not read`}},
		{
			"CD1283, an odd byte", cableBench(host("")+`compat_write(port, "Hello")`, cd1283, startCD1283+"dma(1, 'in', 0, 64)\noutb(0x31, 0x40)"),
			diagnosis{"unread-bytes", "dev", "", `dev has received 1 byte that mcu has not read.* dev waits for firmware to read a holding register`},
		},
		{
			"CD1283, a short block", cableBench(hello, cd1283, startCD1283+"dma(1, 'in', 0, 4)\noutb(0x31, 0x40)"),
			diagnosis{"unread-bytes", "mcu", "", `dev has received 2 bytes that mcu has not read.* DMA channel 1 has no bytes left to move for dev`},
		},
		{"CD1283, no reader", cableBench("pass", cd1283, cd1283Library+"send(open_chip(), 0, 20)"), diagnosis{"stall", "pc", "", `pc has never negotiated another mode`}},
		{
			"CD1283, a block and no reader", cableBench("pass", cd1283, startCD1283+"outb(0x31, 0xA0)\ndma(1, 'out', 0, 200)\noutb(0x31, 0x60)"),
			diagnosis{"unsent-bytes", "pc", "", `dev has been given 64 bytes to send that never left.* pc has never negotiated another mode`},
		},
		{
			"CD1283, a run that is held back", cableBench(host("ECP_RLE")+"ecp_read(port, 20, timeout = MS)", cd1283, startCD1283+"outb(0x31, 0xA0)\ndma(1, 'out', 0, 20)\noutb(0x31, 0x68)\noutb(0x2A, 1)"),
			diagnosis{"unsent-bytes", "dev", "", `dev has been given 2 bytes to send that never left.* RLEen in dev's PFCR holds the last bytes back, in case`},
		},
		{"W91284PIC, never read", cableBench(hello, pic, startPIC), diagnosis{"unread-bytes", "mcu", "", `dev has received 6 bytes that mcu has not read`}},
		{
			"W91284PIC, no reader", cableBench("pass", pic, picLibrary+`write(open_chip(id = ""), "Hello")`),
			diagnosis{"stall", "pc", "", `pc has never negotiated another mode`},
		},
		{
			"W91284PIC, no reader and a Device ID", cableBench("pass", pic, picLibrary+`write(open_chip(), "Hello")`),
			diagnosis{"stall", "pc", "", `pc has never negotiated another mode`},
		},
		{
			"W91284PIC, no reader by DMA", cableBench("pass", pic, picLibrary+`send(open_chip(id = ""), 0, 100)`),
			diagnosis{"stall", "pc", "", `pc has never negotiated another mode`},
		},
		{
			"W91284PIC, a reader that stops", cableBench(host("NIBBLE")+"read_waiting(port, 2)", pic, picSender),
			diagnosis{"stall", "pc", "", `dev waits for the host to ask for data`},
		},
		{"W91284PIC, a host that never turns", cableBench(host("ECP"), pic, picSender), diagnosis{"stall", "pc", "", `dev has data for the host`}},
		{
			"W91284PIC, polled with no reader", cableBench("pass", pic, startPIC+"outb(0, 65)\nwait_for(8, 4, 4)"),
			diagnosis{"stall", "pc", "", `pc has never negotiated another mode`},
		},
		{
			"W91284PIC, an interrupt never cleared", cableBench(hello, pic, "outb(6, 2)\noutb(0x0B, 0x88)\noutb(2, 0xD3)\nwait_irq()\n"+pause+"[inb(0) for _ in range(6)]"),
			diagnosis{"unfinished", "mcu", "", `dev has held IRQ 1 high.* mcu took that interrupt`},
		},
		{
			"W91284PIC, an EPP address never read", cableBench(host("EPP")+"outb(0x37B, 5)\noutb(0x37B, 6)", pic, startPIC),
			diagnosis{"unfinished", "dev", "", `the host has sent dev the address 0x06`},
		},
		{
			"the port, a FIFO never read", cableBench(host("ECP")+"ecp_read_fifo(port, 3)", "{type: scanner, width: 4, height: 2}", ""),
			diagnosis{"unread-bytes", "pc", "", `lpt1 has received 5 bytes that pc has not read`},
		},
		{
			"a scanner read in part, by nibbles", cableBench(host("NIBBLE")+"read_waiting(port, 10)\nterminate(port)", scanner, ""),
			diagnosis{"unread-reply", "pc", "", `dev still has 54 bytes of a reply that nobody has read`},
		},
		{
			"a scanner read in part, in ECP", cableBench(host("ECP")+"ecp_read(port, 10)\nterminate(port)", scanner, ""),
			diagnosis{"unread-reply", "pc", "", `dev still has 54 bytes of a reply that nobody has read`},
		},
		{
			"a scanner read in part, in EPP", cableBench(host("EPP")+"epp_read(port, 10)\nterminate(port)", scanner, ""),
			diagnosis{"unread-reply", "pc", "", `dev still has 54 bytes of a reply that nobody has read`},
		},
		{
			"a printer's reply never read", cableBench(hello, "{type: printer, reply: READY}", ""),
			diagnosis{"unread-reply", "pc", "", `dev still has 5 bytes of a reply that nobody has read`},
		},
		{"a link never terminated", cableBench(host("ECP")+`ecp_write(port, "Hi")`, printer, ""), diagnosis{}},
		{
			"an EPP write that is given up", cableBench(host("EPP")+`epp_write(port, "x" * 40)`, pic, startPIC),
			diagnosis{"epp-timeout", "lpt1", "", `the peripheral does not finish an EPP cycle in 10 µs.* dev's receive FIFO is full`},
		},
		{
			"a job that is given up", acted(cableBench("delay(20 * US)\nfor b in range(65, 91):\n  if not wait_for(0x379, 0x80, 0x80, MS):\n    break\n  outb(0x378, b)\n  outb(0x37A, 13)\n  outb(0x37A, 12)", printer, ""), "{at: 60us, part: dev, do: paper-out}"),
			diagnosis{"abandoned", "dev", "", `pc gives up after 1 ms, as it waits for Busy.* dev is out of paper`},
		},
		{"WD9914, never read", chipOnGPIB(`write(9, "A")`, startWD9914), diagnosis{"unread-bytes", "mcu", "", `dev has received 1 byte that mcu has not read`}},
		{
			"WD9914, a reply read in part", chipOnGPIB(`read(9, eos = 44)`+"\n"+pause, wd9914Library+"send(open_instrument(9), 'one,two')"),
			diagnosis{"unsent-bytes", "ctl", "", `dev has been given 1 byte to send that never left.* ctl holds it low`},
		},
		{
			"WD9914, stuck with no reader", inForeground(chipOnGPIB("pass", wd9914Library+"send(open_instrument(9), 'one,two')")),
			diagnosis{"stall", "ctl", "", `dev is addressed neither to talk nor to listen`},
		},
		{
			"WD9914, a request never served", chipOnGPIB("delay(20 * MS)", startWD9914+"outb(5, 0x40)"),
			diagnosis{"srq-unserved", "ctl", "", `dev has requested service.* ctl has not serial-polled it since`},
		},
		{
			"WD9914, an interrupt never cleared", chipOnGPIB(`write(9, "A")`+"\n"+pause, startWD9914+"outb(0, 0x08)\nwait_irq()\ninb(7)"),
			diagnosis{"unfinished", "mcu", "", `dev has held IRQ 1 high.* mcu took that interrupt`},
		},
		{
			"WD9914 in control, a short read", controlledBy(`write(chip, 7, "*IDN?\n")`+"\nread(chip, 7, limit = 4)", meter),
			diagnosis{"unread-reply", "mcu", "", `dev still has 20 bytes of a reply that nobody has read`},
		},
		{
			"WD9914 in control, a write given up", controlledBy(`write(chip, 5, "PD1,1;" * 40, timeout = 200 * US)`, "{type: plotter, speed: 100, buffer: 64}"),
			diagnosis{"unsent-bytes", "mcu", "", `chip loses 1 byte that it had been given to send.* dev's buffer is full`},
		},
		{
			"WD9914 in control, a read given up", controlledBy(`write(chip, 7, "*IDN?\n")`+"\nread(chip, 7, timeout = 500 * US)", "{type: multimeter, address: 7, speed: 1000}"),
			diagnosis{"unread-reply", "dev", "", `dev still has 24 bytes of a reply that nobody has.* dev has the wires as it needs them`},
		},
		{
			"WD9914 in control, a request never served", controlledBy(`write(chip, 7, "*SRE 16;*OPC?\n")`, meter),
			diagnosis{"srq-unserved", "chip", "", `dev has requested service.* chip has not serial-polled it since`},
		},
		{
			"a plotter's reply never read", onGPIB("", controller(`write(5, "OI;")`), "{type: plotter}"),
			diagnosis{"unread-reply", "a", "", `b still has 22 bytes of a reply that nobody has read`},
		},
		{
			"a plotter's instruction never ended", onGPIB("", controller(`write(5, "SP1;PD100,100", end = False)`), "{type: plotter}"),
			diagnosis{"unfinished", "b", "", `b's last instruction has had no terminator`},
		},
		{"a meter's trigger that never comes", onGPIB("", controller(`write(7, "TRIG:SOUR BUS;:INIT\n")`), meter), diagnosis{"unfinished", "b", "", `b is left armed`}},
		{
			"a meter's command never ended", onGPIB("", controller(`write(7, "*RST", end = False)`), meter),
			diagnosis{"unfinished", "a", "", `b is left waiting for the end of a command.* a's last byte was no LF`},
		},
	})
}
