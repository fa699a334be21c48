package diagnose_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/strobe/strobe/internal/benchtest"
)

// This file tries each kind of fault on each part and mode in which it can happen.

type cell struct {
	name, source string
	want         diagnosis
}

func checkCells(t *testing.T, cells []cell) {
	for _, c := range cells {
		if c.want.rule == "stall" { // Firmware that loops need not run for long.
			c.source = strings.Replace(c.source, shortly, "until: 40ms\n", 1)
		}

		c.want.check(t, c.name, finish(t, benchtest.Parse(t, c.source)).Sim.Journal.Findings)
	}
}

const (
	cd1283, pic = "{type: cd1283}", "{type: w91284pic}"

	// These start each chip in every mode, with neither DMA nor interrupts.
	startCD1283 = "delay(500 * US)\noutb(0x26, 13)\noutb(0x28, 0x5F)\noutb(0x2B, 0x18)\noutb(0x3B, 32)\noutb(0x3C, 1)\noutb(0x20, 0x60)\n"
	startPIC    = "outb(0x0B, 0x88)\noutb(0x02, 0xD1)\n"
	startWD9914 = "outb(4, 9)\noutb(0, 0)\noutb(1, 0)\noutb(3, 0)\n"

	cd1283Library = `load("cd1283.star", "open_chip", "receive", "send")` + "\n"
	picLibrary    = `load("w91284pic.star", "open_chip", "read", "receive", "send", "write")` + "\n"
	wd9914Library = `load("wd9914.star", "open_controller", "open_instrument", "read", "receive", "receive_dma", "send", "send_dma", "spoll", "write")` + "\n"

	sayHello = `compat_write(port, "Hello!")` + "\n"
)

func acted(source string, actions ...string) string {
	return source + "actions: [" + strings.Join(actions, ", ") + "]\n"
}

// onPC moves a bench's firmware from its microcontroller to a second PC.
func onPC(source string) string { return strings.Replace(source, "type: mcu", "type: pc", 1) }

// inForeground makes a bench wait for its firmware.
func inForeground(source string) string { return strings.Replace(source, ", background: true", "", 1) }

// controlledBy is a WD9914 in control of one instrument.
func controlledBy(firmware, instrument string) string {
	return fmt.Sprintf(`version: 1
%spatience: 2ms
parts: {chip: {type: wd9914}, dev: %s, mcu: %s}
links: {gpib: {ends: [chip.port, dev.port]}, local: {ends: [mcu.bus, chip.bus]}}
`, shortly, instrument, scripted("type: mcu", wd9914Library+"chip = open_controller()", firmware))
}

// hostOnPins is a host on bare pins, in compatibility mode.
func hostOnPins(script, peripheral string) string {
	start := `drive("nStrobe", 1); drive("nAutoFd", 1); drive("nInit", 1); drive("nSelectIn", 0); delay(10 * US)`
	return fmt.Sprintf("version: 1\npatience: 2ms\nparts: {host: %s, dev: %s}\nlinks: {cable: {ends: [host.port, dev.port]}}\n", scripted("type: pins", start, script), peripheral)
}

func TestBytesThatAreThrownAwayAreCounted(t *testing.T) {
	const pause = "delay(MS)\n"
	hello, slowPlotter := host("")+sayHello, "{type: plotter, speed: 1000}"
	checkCells(t, []cell{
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

func TestWhatIsLeftUnfinishedIsFound(t *testing.T) {
	const pause = "delay(MS)\n"
	hello, scanner := host("")+sayHello, "{type: scanner, width: 8, height: 8}"
	checkCells(t, []cell{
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

func TestTheWrongLineOrChannelIsNamed(t *testing.T) {
	hello := host("") + sayHello
	toChip := `write(9, "Hello")`
	checkCells(t, []cell{
		{"CD1283, IRQ", cableBench(hello, cd1283, cd1283Library+"receive(open_chip(irq = 3), 0, 64)"), diagnosis{"stall", "mcu", "", `keeps taking IRQ 1, .* as if it expected the chip on another line`}},
		{
			"CD1283, IRQ on a PC", onPC(cableBench(hello, "{type: cd1283, base: 0x300, irq: 5, dma: 5}", cd1283Library+"receive(open_chip(irq = 3), 0, 64)")),
			diagnosis{"stall", "mcu", "", `IRQ 5 is masked in mcu's IMR1, where only IRQ 3`},
		},
		{
			"CD1283, DMA", cableBench(hello, cd1283, cd1283Library+"receive(open_chip(dma = 2), 0, 64)"),
			diagnosis{"stall", "mcu", "", `dev is on DMA channel 1, but mcu has armed channel 2`},
		},
		{
			"CD1283, DMA out", cableBench(nibbleReader, cd1283, cd1283Library+"send(open_chip(dma = 2), 0, 70)"),
			diagnosis{"stall", "mcu", "", `dev is on DMA channel 1, but mcu has armed channel 2`},
		},
		{
			"CD1283, DMA the wrong way", cableBench(hello, cd1283, startCD1283+"dma(1, 'out', 0, 64)\noutb(0x31, 0x40)"),
			diagnosis{"unread-bytes", "dev", "", `dev has received 6 bytes that mcu has not read.* DMAdir is clear in dev's PFCR`},
		},
		{
			"W91284PIC, a handler", cableBench(hello, pic, "on_irq(3, lambda: inb(5))\noutb(6, 2)\noutb(0x0B, 0x88)\noutb(2, 0xD3)\nwait_handler()"),
			diagnosis{"stall", "mcu", "", `dev has interrupted on IRQ 1, but mcu's handler is on IRQ [37]`},
		},
		{
			"W91284PIC, a handler and a loop", cableBench(hello, pic, "on_irq(3, lambda: inb(5))\noutb(6, 2)\noutb(0x0B, 0x88)\noutb(2, 0xD3)\nwhile True:\n  delay(MS)"),
			diagnosis{"stall", "mcu", "", `dev has interrupted on IRQ 1, but mcu's handler is on IRQ [37]`},
		},
		{
			"W91284PIC, a handler alone", cableBench(hello, pic, "on_irq(3, lambda: inb(5))\noutb(6, 2)\noutb(0x0B, 0x88)\noutb(2, 0xD3)"),
			diagnosis{"unread-bytes", "mcu", "", `dev has received 6 bytes that mcu has not read.* dev has interrupted on IRQ 1, but mcu's handler is on IRQ [37]`},
		},
		{
			"W91284PIC, Int upside down", cableBench(hello, "{type: w91284pic, int_wiring: direct}", "outb(6, 2)\noutb(0x0B, 0x88)\noutb(2, 0x53)\nwait_irq()\ninb(5)\ninb(0)"),
			diagnosis{"fifo-underrun", "dev", "", `the receive FIFO is read while it is empty.* IRQLevel in dev's PCCR disagrees with the board's wiring of Int`},
		},
		{
			"W91284PIC, DMA", cableBench(hello, pic, picLibrary+"receive(open_chip(dma = 2), 0, 64)"),
			diagnosis{"unread-bytes", "mcu", "", `dev has received 6 bytes that mcu has not read.* dev is on DMA channel 1, but mcu has armed channel 2`},
		},
		{
			"W91284PIC, DMA out", cableBench(nibbleReader, pic, picLibrary+"send(open_chip(dma = 2), 0, 70)"),
			diagnosis{"stall", "mcu", "", `dev is on DMA channel 1, but mcu has armed channel 2`},
		},
		{
			"WD9914, IRQ on a PC", onPC(strings.Replace(chipOnGPIB("delay(100 * US)\n"+toChip, wd9914Library+"receive(open_instrument(9, base = 0x300, irq = 3))"), "wd9914}", "wd9914, base: 0x300, irq: 5}", 1)),
			diagnosis{"stall", "mcu", "", `IRQ 5 is masked in mcu's IMR1, where only IRQ 3`},
		},
		{
			"WD9914, DMA", chipOnGPIB(toChip, wd9914Library+"receive_dma(open_instrument(9, dma = 2), 0, 64)"),
			diagnosis{"stall", "mcu", "", `dev is on DMA channel 1, but mcu has armed channel 2`},
		},
		{
			"WD9914, DMA out", chipOnGPIB("read(9)", wd9914Library+"send_dma(open_instrument(9, dma = 2), 0, 64)"),
			diagnosis{"stall", "mcu", "", `dev is on DMA channel 1, but mcu has armed channel 2`},
		},
		{"WD9914, DMA the wrong way", chipOnGPIB("read(9)", startWD9914+"dma(1, 'in', 0, 64)"), diagnosis{"stall", "dev", "", `armed DMA to read from dev ← dev is the talker`}},
		{
			"the port, IRQ", onCable(strings.Replace(byDMA, "0xDF", "0x7F", 1)+"wait_irq()", printer, ""),
			diagnosis{"stall", "cpu", "", `IRQ 5 is masked in cpu's IMR1, where only IRQ 7`},
		},
		{
			"the port, a handler", onCable("on_irq(7, lambda: None)\n"+byDMA+"wait_handler()", printer, ""),
			diagnosis{"stall", "cpu", "", `port has interrupted on IRQ 5, but cpu's handler is on IRQ [37]`},
		},
		{
			"the port, DMA", onCable(strings.Replace(byDMA, "dma(1", "dma(3", 1)+"wait_irq()", printer, ""),
			diagnosis{"stall", "cpu", "", `port is on DMA channel 1, but cpu has armed channel`},
		},
		{
			"the port, DMA in", cableBench(strings.Replace(host("ECP"), "open_port()", "open_port(0x378, 7, 1)", 1)+"ecp_read_dma(port, 0x10000, 64, timeout = MS)", "{type: scanner}", ""),
			diagnosis{"unread-reply", "pc", "", `dev still has 4,080 bytes of a reply that nobody has.* lpt1 is on DMA channel 3, but pc has armed channel`},
		},
		{
			"interrupts held off", cableBench(hello, pic, "on_irq(1, lambda: inb(5))\nallow_irqs(False)\noutb(6, 2)\noutb(0x0B, 0x88)\noutb(2, 0xD3)\nwait_handler()"),
			diagnosis{"stall", "mcu", "", `allow_irqs\(False\) keeps`},
		},
	})
}

func TestAForgottenSettingIsNamed(t *testing.T) {
	hello := host("") + sayHello
	without := func(script, line string) string { return edit(t, script, line, "pass") }
	checkCells(t, []cell{
		{"CD1283, nothing set up", cableBench(hello, cd1283, "pass"), diagnosis{"stall", "dev", "", `ETxfr is clear in dev's PCR`}},
		{
			"CD1283, no E1284", cableBench(host("")+"negotiate(port, ECP)", cd1283, edit(t, startCD1283, "0x60", "0x20")),
			diagnosis{"abandoned", "dev", "", `pc gives up after 35 ms, as it waits for nAck.* E1284 is clear in dev's PCR`},
		},
		{
			"CD1283, no NER", cableBench(host("")+"negotiate(port, ECP)", cd1283, without(startCD1283, "outb(0x28, 0x5F)")),
			diagnosis{"mode-refused", "dev", "", `dev refuses ECP, the only mode that it is asked for.* dev's NER is 0x00`},
		},
		{
			"CD1283, no RevRq", cableBench(host("ECP")+"wait_for(0x379, 8, 0)", cd1283, startCD1283+"outb(0x31, 0xA0)\ndma(1, 'out', 0, 20)\noutb(0x31, 0x60)"),
			diagnosis{"stall", "dev", "", `dev has data for the host, but in ECP only RevRq`},
		},
		{
			"CD1283, no PCIER", cableBench(host("ECP"), cd1283, startCD1283+"outb(0x31, 0x10)\nwait_irq()"),
			diagnosis{"stall", "dev", "", `dev has had NegCh, but PCIER enables no event`},
		},
		{
			"CD1283, no SPR", cableBench(host("ECP"), cd1283, without(startCD1283, "outb(0x26, 13)")),
			diagnosis{"t-p", "dev", "", `nAck rose 40 ns after the answer was put out.* dev's SPR makes its pulses 40 ns long`},
		},
		{
			"CD1283, polled with no ETxfr", cableBench("delay(600 * US)\noutb(0x378, 65)\noutb(0x37A, 13)\noutb(0x37A, 12)", cd1283, edit(t, startCD1283, "0x60", "0x40")+"wait_for(0x34, 0x20, 0x20)"),
			diagnosis{"stall", "dev", "", `ETxfr is clear in dev's PCR`},
		},
		{"W91284PIC, nothing set up", cableBench(hello, pic, "pass"), diagnosis{"stall", "dev", "", `InterfaceEn is clear in dev's PCCR`}},
		{
			"W91284PIC, no AutoCentronics", cableBench(hello, pic, "outb(0x0B, 0x88)\noutb(2, 0xC1)\nwait_for(8, 1, 0)"),
			diagnosis{"stall", "dev", "", `AutoCentronics is clear in dev's PCCR`},
		},
		{
			"W91284PIC, no DCDisable", cableBench(hello, pic, "outb(0x0B, 0x88)\noutb(2, 0x91)\nwait_for(8, 1, 0)"),
			diagnosis{"stall", "dev", "", `DCDisable being clear in its PCCR`},
		},
		{
			"W91284PIC, the wrong source", cableBench(hello, pic, "outb(6, 0x80)\noutb(0x0B, 0x88)\noutb(2, 0xD3)\nwait_irq()"),
			diagnosis{"stall", "dev", "", `dev has had DataReceive`},
		},
		{"W91284PIC, ISR1 polled with no IER1", cableBench(hello, pic, startPIC+"wait_for(5, 2, 2)"), diagnosis{"stall", "dev", "", `DataReceive is clear in dev's IER1`}},
		{
			"W91284PIC, no DMATC", cableBench(hello, pic, "dma(1, 'in', 0, 6)\noutb(6, 1)\noutb(0x0B, 0x88)\noutb(2, 0xD7)\nwait_irq()"),
			diagnosis{"stall", "dev", "", `dev has had DMATC`},
		},
		{
			"WD9914, left in reset", chipOnGPIB(`write(9, "A")`, "outb(4, 9)"),
			diagnosis{"no-listener", "dev", "", `a command is sent with NRFD and NDAC both high.* swrst holds dev in reset`},
		},
		{
			"WD9914, no address", chipOnGPIB(`write(9, "A")`, without(startWD9914, "outb(4, 9)")),
			diagnosis{"no-listener", "dev", "", `data is sent with NRFD and NDAC both high.* dev's Address register holds 0x00`},
		},
		{
			"WD9914, dai", inForeground(chipOnGPIB(`write(9, "A")`, startWD9914+"outb(0, 0x20)\ndelay(2 * US)\noutb(3, 0x93)\nwait_irq()")),
			diagnosis{"stall", "dev", "", `dai is set in dev's AuxiliaryCmd`},
		},
		{
			"WD9914, hdfa", chipOnGPIB(`write(9, "AB")`, startWD9914+"delay(2 * US)\noutb(3, 0x83)\nwhile True:\n  wait_for(0, 0x20, 0x20)\n  inb(7)"),
			diagnosis{"stall", "dev", "", `hdfa has dev hold off after every byte`},
		},
		{
			"WD9914, END cleared by a poll for BI", inForeground(chipOnGPIB(`write(9, "A")`, startWD9914+"wait_for(0, 0x20, 0x20)\ninb(7)\nwait_for(0, 8, 8)")),
			diagnosis{"stall", "mcu", "", `END was set, but a read of IntStatus0 clears it`},
		},
		{
			"WD9914, BO cleared by an earlier read", inForeground(chipOnGPIB("read(9)", startWD9914+"delay(200 * US)\ninb(0)\nwait_for(0, 0x10, 0x10)")),
			diagnosis{"stall", "mcu", "", `BO was set, but a read of IntStatus0 clears it`},
		},
		{
			"W91284PIC, a source cleared by an earlier read", cableBench(hello, pic, "outb(6, 2)\n"+startPIC+"delay(MS)\ninb(5)\nwait_for(5, 2, 2)"),
			diagnosis{"stall", "mcu", "", `DataReceive was set, but a read of ISR1 clears it`},
		},
		{"the port, a FIFO written in mode 000", cableBench("outb(0x778, 65)", printer, ""), diagnosis{"fifo-misuse", "lpt1", "", `41 is written to the FIFO`}},
		{
			"the port, a data write in mode 010", cableBench("delay(20 * US)\noutb(0x77A, 0x54)\nfor b in b'Hello'.elems():\n  outb(0x378, b)", printer, ""),
			diagnosis{"lost-bytes", "pc", "", `lpt1 puts a text on the data lines, beginning with 0x48.* pc never pulses nStrobe`},
		},
		{
			"the port, data written in mode 011", cableBench(host("ECP")+"outb(0x77A, 0x74)\nfor b in b'Hello'.elems():\n  outb(0x378, b)", printer, ""),
			diagnosis{"count-without-rle", "lpt1", "", `a run-length count crossed, but the request was 10.* in mode 011 a write to lpt1's base goes to ecpAFifo,`},
		},
		{"a meter, no *SRE", onGPIB("", controller(ask, "wait_srq()"), meter), diagnosis{"stall", "b", "", `b's service request enable register is 0`}},
		{
			"a meter, no *ESE", onGPIB("", controller(`write(7, "*SRE 32;*OPC\n")`, "wait_srq()"), meter),
			diagnosis{"stall", "b", "", `b has the events 0x01 in its standard event register, but`},
		},
		{"a plotter, no mask", onGPIB("", controller(`write(5, "IN;")`, "wait_srq()"), "{type: plotter}"), diagnosis{"stall", "b", "", `b's S-mask is 0`}},
		{
			"a plotter, no pen", onGPIB("", controller(`write(5, "IN;PD100,100,200,0;PU;")`), "{type: plotter}"),
			diagnosis{"no-pen", "b", "", `a line is drawn with no pen in the holder`},
		},
	})
}

func TestAPartsOwnTroubleIsReported(t *testing.T) {
	checkCells(t, []cell{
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
