package pc_test

import (
	"testing"

	"github.com/strobe/strobe/parts/internal/fixture"
)

// Addresses and bits are the PC/AT's, as its 8237A has them.

const program8237 = `
# The first 8237's registers.
COMMAND, STATUS, REQUEST, SINGLE_MASK = 0x08, 0x08, 0x09, 0x0A
MODE, CLEAR_FLIP_FLOP = 0x0B, 0x0C

# The mode register.
VERIFY, WRITE, READ, AUTO_INITIALISE = 0x00, 0x04, 0x08, 0x10
DECREMENT, DEMAND, SINGLE, BLOCK = 0x20, 0x00, 0x40, 0x80

def program(n, mode, page, address, count):
    outb(SINGLE_MASK, 4 | n)
    outb(CLEAR_FLIP_FLOP, 0)
    outb(MODE, mode | n)
    outb([0x87, 0x83, 0x81, 0x82][n], page)
    for port, value in [(2 * n, address), (2 * n + 1, count)]:
        outb(port, value & 0xFF)
        outb(port, value >> 8)
    outb(SINGLE_MASK, n)
def word(port):
    return inb(port) | inb(port) << 8
def request(lines):
    outb(DRQS, lines)
    delay(50 * US)
mem_write(0x50000, [1, 2, 3, 4])
`

func Test8237(t *testing.T) {
	tests := []fixture.CardTest{
		{Name: "every channel starts masked", Script: `
request(0xEF)
expect(taken(), [])
expect([inb(STATUS), inb(0xD0) & 0xEF], [0xF0, 0xE0], "requests, and no terminal count")`},
		{Name: "one flip-flop for each chip", Script: `
outb(0x02, 0x34)
outb(0xC4, 0x78)
outb(0x02, 0x12)
outb(0xC4, 0x56)
expect(inb(0x02), 0x34)
outb(CLEAR_FLIP_FLOP, 0)
expect([word(0x02), word(0xC4)], [0x1234, 0x5678])`},
		{Name: "terminal count", Script: `
program(2, SINGLE | READ, 5, 0, 1)
request(1 << 2)
expect([word(0x04), word(0x05)], [2, 0xFFFF])
expect([inb(STATUS), inb(STATUS)], [0x04, 0], "a read clears it")
request(1 << 2)
expect(taken(), [0x020001, 0x120002], "the channel masks itself")`},
		{Name: "auto-initialise and decrement", Script: `
program(0, SINGLE | DECREMENT | AUTO_INITIALISE | READ, 5, 3, 1)
request(1)
request(1)
expect(taken(), [4, 0x100003, 4, 0x100003])
expect([word(0x00), word(0x01), dma_left(0)], [3, 1, 2])`},
		{Name: "the address never carries into the page", Rules: "dma-wraps", Script: `
mem_write(0x5FFFF, [8, 9])
dma(0, "out", 0x5FFFF, 2)
request(1)
expect(taken(), [8, 0x100001])`},
		{Name: "word channels ignore bit 0 of the page", Script: `
for port, value in [(0xD8, 0), (0xD6, 0x4A), (0x89, 5), (0xC8, 1), (0xC8, 0x80), (0xCA, 0), (0xCA, 0), (0xD4, 2)]:
    outb(port, value)
request(1 << 6)
expect(taken(), [0x160403])
expect(inb(0xD0), 0x04)`},
		{Name: "dma() writes the real registers", Script: `
dma(3, "out", 0x123456, 0x100)
expect([inb(0x82), word(0x06), word(0x07)], [0x12, 0x3456, 0xFF])
dma(7, "in", 0x123456, 0x100)
expect([inb(0x8A), word(0xCC), word(0xCE)], [0x12, 0x1A2B, 0x7F])`},
		{Name: "single mode gives up the bus and demand mode keeps it", Script: `
program(1, SINGLE | READ, 5, 0, 9)
outb(DRQS, 1 << 1)
start = now()
expect(dma_left(1), 9)
expect(now() - start, 2250 + 1000, "nine clocks at 4 MHz, and the access")
outb(DRQS, 0)
program(1, DEMAND | READ, 5, 0, 9)
outb(DRQS, 1 << 1)
start = now()
expect(dma_left(1), 0)
expect(now() - start, 1000 + 10 * 1250 + 1000, "five clocks each")`},
		{Name: "a software request moves a block", Script: `
program(1, BLOCK | WRITE, 5, 0, 2)
outb(REQUEST, 4 | 1)
expect(inb(STATUS), 0x02)
expect(mem_read(0x50000, 4), [0xB1, 0xB2, 0xB3, 4])`},
		{Name: "verify moves nothing", Script: `
program(1, BLOCK | VERIFY, 5, 0, 2)
outb(REQUEST, 4 | 1)
expect([inb(STATUS), word(0x02)], [0x02, 3])
expect(mem_read(0x50000, 3) + taken(), [1, 2, 3])`},
		{Name: "priority", Script: `
for command, order in [(0x00, [1, 1, 3, 3]), (0x10, [1, 3, 1, 3])]:
    outb(COMMAND, command)
    program(1, SINGLE | READ, 5, 0, 1)
    program(3, SINGLE | READ, 5, 0, 1)
    request(1 << 1 | 1 << 3)
    expect([t >> 16 & 7 for t in taken()], order)`},
		{Name: "the cascade rotates like any channel", Script: `
outb(0xD0, 0x10)
program(1, SINGLE | READ, 5, 0, 1)
dma(5, "out", 0, 4)
outb(0xD6, 0x49)
request(1 << 1 | 1 << 5)
expect([t >> 16 & 7 for t in taken()], [1, 5, 1, 5])`},
		{Name: "ways to hold a channel back", Script: `
for stop, go in [((0x08, 4), (0x08, 0)), ((0x0D, 0), (0x0E, 0)), ((0x0F, 2), (0x0F, 0x0D)), ((0xD4, 4), (0xD4, 0))]:
    program(1, SINGLE | READ, 5, 0, 0)
    outb(*stop)
    request(1 << 1)
    expect(taken(), [], stop)
    outb(*go)
    expect(taken(), [0x110001], go)`},
		{Name: "a wide chip on a byte channel", Rules: "dma-width", Script: `
outb(WIDE, 1)
dma(1, "in", 0, 2)
request(1 << 1)
expect(mem_read(0, 2), [0xB1, 0xB2])`},
		{Name: "memory to memory", Rules: "not-modelled", Script: `outb(COMMAND, 1)`},
	}
	for i := range tests {
		tests[i].Script = program8237 + tests[i].Script
	}
	fixture.RunOnCard(t, "pc", tests)
}
