package diagnose_test

import (
	"strings"
	"testing"
)

func TestTheWrongLineOrChannelIsNamed(t *testing.T) {
	hello := host("") + sayHello
	toChip := `write(9, "Hello")`
	checkCases(t, []faultCase{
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
