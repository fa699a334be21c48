package pc_test

import (
	"testing"

	"github.com/strobe/strobe/parts/internal/fixture"
)

// Addresses and bits are the PC/AT's, as its 8259A has them.

const codes8259 = `
# The two chips' ports.
MASTER_COMMAND, MASTER_MASK, SLAVE_COMMAND, SLAVE_MASK = 0x20, 0x21, 0xA0, 0xA1

# OCW2 and OCW3.
EOI, SPECIFIC_EOI, SET_PRIORITY, READ_ISR = 0x20, 0x60, 0xC0, 0x0B
POLL, SPECIAL_MASK = 0x0C, 0x68
`

func Test8259(t *testing.T) {
	tests := []fixture.CardTest{
		{Name: "an edge is kept while masked", Script: `
expect([inb(MASTER_MASK), inb(SLAVE_MASK)], [0xFF, 0xFF])
outw(IRQS, 0x80)
expect(wait_irq(0), None)
expect(inb(MASTER_COMMAND), 0x80, "IRR")
outb(MASTER_MASK, 0x7F)
expect(wait_irq(0), 7)
expect(inb(MASTER_COMMAND), 0, "IRR")
outb(MASTER_COMMAND, READ_ISR)
expect(inb(MASTER_COMMAND), 0x80, "ISR")
outb(MASTER_COMMAND, EOI)
expect(inb(MASTER_COMMAND), 0, "ISR")
expect(wait_irq(0), None, "a level is no new edge")`},
		{Name: "one in service blocks itself and higher numbers", Script: `
outb(MASTER_MASK, 0)
outw(IRQS, 0xA0)
expect([wait_irq(0), wait_irq(0)], [5, None])
outw(IRQS, 0x80)
outw(IRQS, 0xA8)
expect([wait_irq(0), wait_irq(0)], [3, None])
outb(MASTER_COMMAND, READ_ISR)
outb(MASTER_COMMAND, SPECIFIC_EOI | 5)
expect(inb(MASTER_COMMAND), 0x08, "specific EOI")
outb(MASTER_COMMAND, EOI)
expect(wait_irq(0), 5)
outb(MASTER_COMMAND, EOI)
expect(wait_irq(0), 7)`},
		{Name: "the slave", Script: `
outb(SLAVE_MASK, 0)
outw(IRQS, 1 << 10 | 1 << 11 | 1 << 3)
expect(wait_irq(0), None, "line 2 is masked")
outb(MASTER_MASK, 0)
expect(wait_irq(0), 10, "it outranks line 3")
outb(SLAVE_COMMAND, EOI)
expect(wait_irq(0), None, "both chips need an EOI")
outb(MASTER_COMMAND, EOI)
expect(wait_irq(0), 11)`},
		{Name: "poll", Script: `
outb(MASTER_MASK, 0)
outw(IRQS, 0x20)
for want in [0x85, 0]:
    outb(MASTER_COMMAND, POLL)
    expect(inb(MASTER_COMMAND), want)`},
		{Name: "initialisation, with automatic EOI", Script: `
outb(MASTER_COMMAND, 0x11)
for icw in [0x20, 0x04, 0x03]:
    outb(MASTER_MASK, icw)
expect(inb(MASTER_MASK), 0, "ICW1 clears the mask")
outw(IRQS, 0xA0)
expect([wait_irq(0), wait_irq(0), wait_irq(0)], [5, 7, None])`},
		{Name: "level mode, with no ICW3 or ICW4", Script: `
outb(MASTER_COMMAND, 0x1A)
outb(MASTER_MASK, 0x08)
outb(MASTER_MASK, 0xDF)
expect(inb(MASTER_MASK), 0xDF)
outw(IRQS, 0x20)
for _ in range(2):
    expect(wait_irq(0), 5)
    outb(MASTER_COMMAND, EOI)`},
		{Name: "rotation and special mask", Script: `
outb(MASTER_MASK, 0)
outb(MASTER_COMMAND, SET_PRIORITY | 4)
outw(IRQS, 0x28)
expect([wait_irq(0), wait_irq(0)], [5, None], "line 4 is now the lowest")
outb(MASTER_MASK, 0x20)
outb(MASTER_COMMAND, SPECIAL_MASK)
expect(wait_irq(0), 3, "a masked line in service blocks nothing")`},
	}
	for i := range tests {
		tests[i].Script = codes8259 + tests[i].Script
	}
	fixture.RunOnCard(t, "pc", tests)
}
