package mcu_test

import (
	"testing"

	"github.com/strobe/strobe/parts/internal/fixture"
)

func TestMCU(t *testing.T) {
	fixture.RunOnCard(t, "mcu", []fixture.CardTest{
		{Name: "interrupts are levels, lowest line first", Script: `
outw(IRQS, 1 << 12 | 1 << 3)
expect([wait_irq(0), wait_irq(0)], [3, 3])
expect(ack_irq(), 0x43)
outw(IRQS, 1 << 12)
expect(wait_irq(0), 12)
expect(ack_irq(), 0x4C)
outw(IRQS, 0)
expect(wait_irq(0), None)`},
		{Name: "DMA crosses pages from any address, and lets the script in", Script: `
dma(0, "in", 0xFFFF, 100)
outb(DRQS, 1)
expect([dma_left(0), dma_left(0)], [99, 98])
delay(US)
expect(mem_read(0xFFFF, 3), [0xB1, 0xB2, 0xB3])`},
		{Name: "half a word", Rules: "dma-width", Script: `
outb(WIDE, 1)
dma(0, "in", 0, 3)
outb(DRQS, 1)
delay(US)
expect(mem_read(0, 4), [0xB1, 0xA1, 0xB2, 0])`},
	})
}
