package pc_test

import (
	"testing"

	"github.com/strobe/strobe/parts/internal/fixture"
)

// Addresses and bits are the PC/AT's, as its 8259A has them.

func Test8259(t *testing.T) {
	fixture.RunOnCard(t, "pc", []fixture.CardTest{
		{Name: "an edge is kept while masked", Script: `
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
		{Name: "one in service blocks itself and higher numbers", Script: `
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
		{Name: "the slave", Script: `
outb(0xA1, 0)
outw(IRQS, 1 << 10 | 1 << 11 | 1 << 3)
expect(wait_irq(0), None, "line 2 is masked")
outb(0x21, 0)
expect(wait_irq(0), 10, "it outranks line 3")
outb(0xA0, 0x20)
expect(wait_irq(0), None, "both chips need an EOI")
outb(0x20, 0x20)
expect(wait_irq(0), 11)`},
		{Name: "poll", Script: `
outb(0x21, 0)
outw(IRQS, 0x20)
for want in [0x85, 0]:
    outb(0x20, 0x0C)
    expect(inb(0x20), want)`},
		{Name: "initialisation, with automatic EOI", Script: `
outb(0x20, 0x11)
for icw in [0x20, 0x04, 0x03]:
    outb(0x21, icw)
expect(inb(0x21), 0, "ICW1 clears the mask")
outw(IRQS, 0xA0)
expect([wait_irq(0), wait_irq(0), wait_irq(0)], [5, 7, None])`},
		{Name: "level mode, with no ICW3 or ICW4", Script: `
outb(0x20, 0x1A)
outb(0x21, 0x08)
outb(0x21, 0xDF)
expect(inb(0x21), 0xDF)
outw(IRQS, 0x20)
for _ in range(2):
    expect(wait_irq(0), 5)
    outb(0x20, 0x20)`},
		{Name: "rotation and special mask", Script: `
outb(0x21, 0)
outb(0x20, 0xC4)
outw(IRQS, 0x28)
expect([wait_irq(0), wait_irq(0)], [5, None], "line 4 is now the lowest")
outb(0x21, 0x20)
outb(0x20, 0x68)
expect(wait_irq(0), 3, "a masked line in service blocks nothing")`},
	})
}
