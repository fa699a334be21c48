package parts_test

import "testing"

// Addresses and bits are the PC/AT's, as its 8237A and 8259A have them.

const program8237 = `
def program(n, mode, page, address, count):
    outb(0x0A, 4 | n)
    outb(0x0C, 0)
    outb(0x0B, mode | n)
    outb([0x87, 0x83, 0x81, 0x82][n], page)
    for port, value in [(2 * n, address), (2 * n + 1, count)]:
        outb(port, value & 0xFF)
        outb(port, value >> 8)
    outb(0x0A, n)
def word(port):
    return inb(port) | inb(port) << 8
def request(lines):
    outb(DRQS, lines)
    delay(50 * US)
mem_write(0x50000, [1, 2, 3, 4])
`

func Test8237(t *testing.T) {
	tests := []scripted{
		{name: "every channel starts masked", script: `
request(0xEF)
expect(taken(), [])
expect([inb(0x08), inb(0xD0) & 0xEF], [0xF0, 0xE0], "requests, and no terminal count")`},
		{name: "one flip-flop for each chip", script: `
outb(0x02, 0x34)
outb(0xC4, 0x78)
outb(0x02, 0x12)
outb(0xC4, 0x56)
expect(inb(0x02), 0x34)
outb(0x0C, 0)
expect([word(0x02), word(0xC4)], [0x1234, 0x5678])`},
		{name: "terminal count", script: `
program(2, 0x48, 5, 0, 1)
request(1 << 2)
expect([word(0x04), word(0x05)], [2, 0xFFFF])
expect([inb(0x08), inb(0x08)], [0x04, 0], "a read clears it")
request(1 << 2)
expect(taken(), [0x020001, 0x120002], "the channel masks itself")`},
		{name: "auto-initialise and decrement", script: `
program(0, 0x78, 5, 3, 1)
request(1)
request(1)
expect(taken(), [4, 0x100003, 4, 0x100003])
expect([word(0x00), word(0x01), dma_left(0)], [3, 1, 2])`},
		{name: "the address never carries into the page", rules: "dma-wraps", script: `
mem_write(0x5FFFF, [8, 9])
dma(0, "out", 0x5FFFF, 2)
request(1)
expect(taken(), [8, 0x100001])`},
		{name: "word channels ignore bit 0 of the page", script: `
for port, value in [(0xD8, 0), (0xD6, 0x4A), (0x89, 5), (0xC8, 1), (0xC8, 0x80), (0xCA, 0), (0xCA, 0), (0xD4, 2)]:
    outb(port, value)
request(1 << 6)
expect(taken(), [0x160403])
expect(inb(0xD0), 0x04)`},
		{name: "dma() writes the real registers", script: `
dma(3, "out", 0x123456, 0x100)
expect([inb(0x82), word(0x06), word(0x07)], [0x12, 0x3456, 0xFF])
dma(7, "in", 0x123456, 0x100)
expect([inb(0x8A), word(0xCC), word(0xCE)], [0x12, 0x1A2B, 0x7F])`},
		{name: "single mode gives up the bus and demand mode keeps it", script: `
program(1, 0x48, 5, 0, 9)
outb(DRQS, 1 << 1)
start = now()
expect(dma_left(1), 9)
expect(now() - start, 2250 + 1000, "nine clocks at 4 MHz, and the access")
outb(DRQS, 0)
program(1, 0x08, 5, 0, 9)
outb(DRQS, 1 << 1)
start = now()
expect(dma_left(1), 0)
expect(now() - start, 1000 + 10 * 1250 + 1000, "five clocks each")`},
		{name: "a software request moves a block", script: `
program(1, 0x84, 5, 0, 2)
outb(0x09, 4 | 1)
expect(inb(0x08), 0x02)
expect(mem_read(0x50000, 4), [0xB1, 0xB2, 0xB3, 4])`},
		{name: "verify moves nothing", script: `
program(1, 0x80, 5, 0, 2)
outb(0x09, 4 | 1)
expect([inb(0x08), word(0x02)], [0x02, 3])
expect(mem_read(0x50000, 3) + taken(), [1, 2, 3])`},
		{name: "priority", script: `
for command, order in [(0x00, [1, 1, 3, 3]), (0x10, [1, 3, 1, 3])]:
    outb(0x08, command)
    program(1, 0x48, 5, 0, 1)
    program(3, 0x48, 5, 0, 1)
    request(1 << 1 | 1 << 3)
    expect([t >> 16 & 7 for t in taken()], order)`},
		{name: "the cascade rotates like any channel", script: `
outb(0xD0, 0x10)
program(1, 0x48, 5, 0, 1)
dma(5, "out", 0, 4)
outb(0xD6, 0x49)
request(1 << 1 | 1 << 5)
expect([t >> 16 & 7 for t in taken()], [1, 5, 1, 5])`},
		{name: "ways to hold a channel back", script: `
for stop, go in [((0x08, 4), (0x08, 0)), ((0x0D, 0), (0x0E, 0)), ((0x0F, 2), (0x0F, 0x0D)), ((0xD4, 4), (0xD4, 0))]:
    program(1, 0x48, 5, 0, 0)
    outb(*stop)
    request(1 << 1)
    expect(taken(), [], stop)
    outb(*go)
    expect(taken(), [0x110001], go)`},
		{name: "a wide chip on a byte channel", rules: "dma-width", script: `
outb(WIDE, 1)
dma(1, "in", 0, 2)
request(1 << 1)
expect(mem_read(0, 2), [0xB1, 0xB2])`},
		{name: "memory to memory", rules: "not-modelled", script: `outb(0x08, 1)`},
	}
	for i := range tests {
		tests[i].script = program8237 + tests[i].script
	}
	runOnCard(t, "pc", tests)
}

func Test8259(t *testing.T) {
	runOnCard(t, "pc", []scripted{
		{name: "an edge is kept while masked", script: `
expect([inb(0x21), inb(0xA1)], [0xFF, 0xFF])
outw(IRQS, 0x80)
expect(wait_irq(0), None)
expect(inb(0x20), 0x80, "IRR")
outb(0x21, 0x7F)
expect(wait_irq(0), 7)
expect(inb(0x20), 0, "IRR")
outb(0x20, 0x0B)
expect(inb(0x20), 0x80, "ISR")
outb(0x20, 0x20)
expect(inb(0x20), 0, "ISR")
expect(wait_irq(0), None, "a level is no new edge")`},
		{name: "one in service blocks itself and higher numbers", script: `
outb(0x21, 0)
outw(IRQS, 0xA0)
expect([wait_irq(0), wait_irq(0)], [5, None])
outw(IRQS, 0x80)
outw(IRQS, 0xA8)
expect([wait_irq(0), wait_irq(0)], [3, None])
outb(0x20, 0x0B)
outb(0x20, 0x65)
expect(inb(0x20), 0x08, "specific EOI")
outb(0x20, 0x20)
expect(wait_irq(0), 5)
outb(0x20, 0x20)
expect(wait_irq(0), 7)`},
		{name: "the slave", script: `
outb(0xA1, 0)
outw(IRQS, 1 << 10 | 1 << 11 | 1 << 3)
expect(wait_irq(0), None, "line 2 is masked")
outb(0x21, 0)
expect(wait_irq(0), 10, "it outranks line 3")
outb(0xA0, 0x20)
expect(wait_irq(0), None, "both chips need an EOI")
outb(0x20, 0x20)
expect(wait_irq(0), 11)`},
		{name: "poll", script: `
outb(0x21, 0)
outw(IRQS, 0x20)
for want in [0x85, 0]:
    outb(0x20, 0x0C)
    expect(inb(0x20), want)`},
		{name: "initialisation, with automatic EOI", script: `
outb(0x20, 0x11)
for icw in [0x20, 0x04, 0x03]:
    outb(0x21, icw)
expect(inb(0x21), 0, "ICW1 clears the mask")
outw(IRQS, 0xA0)
expect([wait_irq(0), wait_irq(0), wait_irq(0)], [5, 7, None])`},
		{name: "level mode, with no ICW3 or ICW4", script: `
outb(0x20, 0x1A)
outb(0x21, 0x08)
outb(0x21, 0xDF)
expect(inb(0x21), 0xDF)
outw(IRQS, 0x20)
for _ in range(2):
    expect(wait_irq(0), 5)
    outb(0x20, 0x20)`},
		{name: "rotation and special mask", script: `
outb(0x21, 0)
outb(0x20, 0xC4)
outw(IRQS, 0x28)
expect([wait_irq(0), wait_irq(0)], [5, None], "line 4 is now the lowest")
outb(0x21, 0x20)
outb(0x20, 0x68)
expect(wait_irq(0), 3, "a masked line in service blocks nothing")`},
	})
}
