package processor_test

import (
	"fmt"
	"testing"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/parts/internal/fixture"
	"github.com/strobe/strobe/parts/kit/processor"
)

func TestFunctionsOfBothProcessors(t *testing.T) {
	for processor, access := range map[string]string{"pc": "1000", "mcu": "200"} {
		fixture.RunOnCard(t, processor, []fixture.CardTest{
			{Name: "each width is one cycle, low byte first", Script: `
outl(LATCH, 0x89ABCDEF)
expect([inb(LATCH), inw(LATCH), inl(LATCH)], [0xEF, 0xCDEF, 0x89ABCDEF])
outw(LATCH, 0x1234)
expect(inl(LATCH), 0x1234)
outb(LATCH, 0x56)
expect(inl(LATCH), 0x56)
expect(now(), 8 * ` + access + `)
expect([inb(0x1000), inw(0x1000), inl(0x1000)], [0xFF, 0xFFFF, 0xFFFFFFFF], "unmapped")`},
			{Name: "memory", Script: `
mem_write(0xFFFE, "ab")
mem_write(0x10000, b"\xff")
mem_write(0x10001, [1, 2])
expect(mem_read(0xFFFD, 7), [0, 97, 98, 255, 1, 2, 0])
mem_write(0xFFFFFF, [9])
expect(mem_read(0xFFFFFF, 1), [9])
expect(type(mem_read(0, 0)), "list")
expect(now(), 0)`},
			{Name: "wait_for", Script: `
outb(LATCH, 0x5A)
expect(wait_for(LATCH, 0x0F, 0x0A), True)
expect(wait_for(LATCH, 0x0F, 0x0A, 0), True, "it looks at least once")
start = now()
expect(wait_for(LATCH, 0xFF, 0x0A, timeout = 20 * US), False)
expect(now() - start, 20 * US)`},
			{Name: "wait_irq", Script: `
outb(0x21, 0)
start = now()
expect(wait_irq(10 * US), None)
expect(now() - start, 10 * US)
outw(LATER, 1 << 5)
expect(wait_irq(), 5)
expect((now() - start) // (5 * US), 12, "it wakes at once")`},
			{Name: "dma out", Script: `
mem_write(0x20000, [1, 2, 3, 4])
dma(1, "out", 0x20000, 3)
expect(dma_left(1), 3)
outb(DRQS, 1 << 1)
delay(20 * US)
expect(dma_left(1), 0)
outb(DRQS, 1 << 1)
expect(taken(), [0x010001, 0x010002, 0x110003], "terminal count, and no more")`},
			{Name: "dma in, by words", Script: `
outb(WIDE, 1)
dma(5, "in", 0x30002, 4)
outb(DRQS, 1 << 5)
while dma_left(5):
    pass
expect(mem_read(0x30001, 6), [0, 0xB1, 0xA1, 0xB2, 0xA2, 0])`},
			{Name: "dma of no bytes stops a channel", Script: `
dma(1, "out", 0, 3)
dma(1, "out", 0, 0)
outb(DRQS, 1 << 1)
expect(dma_left(1), 0)
expect(taken(), [])`},
			{Name: "READY stretches a cycle", Script: `
outb(HOLD, 10)
expect(now() // US, 10)`},
			{Name: "but not for ever", Rules: "bus-timeout", Script: `
outb(HOLD, 200)
expect(now() // US, {"pc": 16, "mcu": 100}[PROCESSOR])`},
		})
	}
}

func TestMemoryAndDMAAreReadBackFromTheTrace(t *testing.T) {
	o := benchtest.PassWithLeftovers(t, fixture.PrinterBench("mcu"), "host", `
mem_write(0xFF, "abc")
delay(MS)
mem_write(0x101, "XY")
dma(3, "out", 0x100, 20)
outb(0x77A, 0xD8)`)
	w := processor.Window{Address: 0x100, Bytes: make([]byte, 4), Fill: '.'}
	for _, row := range []struct {
		at   engine.Time
		want string
	}{{engine.Microsecond, "bc.."}, {2 * engine.Millisecond, "bXY."}, {engine.Microsecond, "bc.."}} {
		w.Seek(o.View("host", row.at))
		fixture.Equal(t, "memory at "+row.at.String(), string(w.Bytes), row.want)
	}
	end := o.View("host", 2*engine.Millisecond)
	fixture.Equal(t, "latest writes", fmt.Sprintf("%c", processor.LatestWrites(end, 3)), "[c X Y]")
	fixture.Equal(t, "DMA into a FIFO of 16", processor.ProgressOf(end), processor.Progress{Channel: 3, Out: true, Address: 0x110, Left: 4, Total: 20})
}
