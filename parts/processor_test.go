package parts_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/parts/kit/processor"
	"github.com/strobe/strobe/run"
)

// The card's registers, for scripts.
const cardScript = `
IRQS, DRQS, WIDE, LATCH, TAKEN, HOLD, LATER = range(0x300, 0x31C, 4)
def taken():
    return [v for v in [inl(TAKEN) for _ in range(12)] if v != 0xFFFFFFFF]
`

// card is a test card on a processor's bare wires. Writes to IRQS, DRQS and WIDE set the request lines, and one to
// LATER sets IRQS after 50 µs. A write to HOLD keeps READY low for that many µs. DMA reads give 0xA1B1, 0xA2B2 and so
// on. Each DMA write is queued for TAKEN: its data, its channel at bit 16, and terminal count at bit 20. Terminal
// count lowers the channel's request.
type card struct {
	*rig
	latch, given uint64
	taken        []uint64
}

func (c *card) see(l engine.Levels, changed uint64) {
	channel := uint64(0)
	for channel < 8 && !l.Low(cpu.NDACK(int(channel))) {
		channel++
	}
	dma, address := l.High(cpu.AEN), l.Field(cpu.Address)
	switch {
	case l.Low(cpu.NINTA):
		c.give(0x40 + address)
	case l.Low(cpu.NRD) && dma:
		c.given++
		c.give(0xA0B0 + c.given*0x101)
	case l.Low(cpu.NRD) && address == 0x30C:
		c.give(c.latch)
	case l.Low(cpu.NRD) && address == 0x310 && len(c.taken) > 0:
		c.give(c.taken[0])
		c.taken = c.taken[1:]
	case l.Low(cpu.NWR) && dma:
		c.taken = append(c.taken, written(l)|channel<<16|l.Field(cpu.TC)<<20)
	case l.Low(cpu.NWR):
		c.write(address, written(l))
	case changed&cpu.NWR == 0:
		c.cycle.Release(cpu.Data)
	}
	if dma && l.High(cpu.TC) {
		c.requests.Put(cpu.DRQ(int(channel)), false)
	}
}

func written(l engine.Levels) uint64 {
	switch value := l.Field(cpu.Data); {
	case l.Low(cpu.NLong):
		return value
	case l.Low(cpu.NWord):
		return value & 0xFFFF
	default:
		return value & 0xFF
	}
}

func (c *card) give(value uint64) { c.cycle.Drive(cpu.Data, engine.Spread(cpu.Data, value)) }

func (c *card) write(address, value uint64) {
	switch address {
	case 0x300:
		c.requests.Drive(cpu.IRQs, engine.Spread(cpu.IRQs, value))
	case 0x304:
		c.requests.Drive(cpu.DRQs, value)
	case 0x308:
		c.requests.Put(cpu.NIO16, value == 0)
	case 0x30C:
		c.latch = value
	case 0x314:
		c.cycle.Put(cpu.Ready, false)
		c.scope.Timer(func() { c.cycle.Release(cpu.Ready) }).After(engine.Time(value) * us)
	case 0x318:
		c.scope.Timer(func() { c.write(0x300, value) }).After(50 * us)
	}
}

// onCard runs a script on a processor with the card. It must end done, with findings of just these rules.
func onCard(t *testing.T, processor, script string, rules ...string) {
	t.Helper()
	c := &card{rig: newRig(t, "{type: "+processor+"}", "", "dut", cardScript+script)}
	c.cycle.Listen(cpu.NRD|cpu.NWR|cpu.NINTA, c.see)
	if status := c.Finish().Status; status != run.Done {
		t.Errorf("the run ended %s", status)
	}
	c.found(rules...)
}

// scripted is a script whose expect calls are the test.
type scripted struct{ name, script, rules string }

func runOnCard(t *testing.T, processor string, tests []scripted) {
	for _, test := range tests {
		t.Run(processor+"/"+test.name, func(t *testing.T) { onCard(t, processor, test.script, strings.Fields(test.rules)...) })
	}
}

func TestFunctionsOfBothProcessors(t *testing.T) {
	for processor, access := range map[string]string{"pc": "1000", "mcu": "200"} {
		runOnCard(t, processor, []scripted{
			{name: "each width is one cycle, low byte first", script: `
outl(LATCH, 0x89ABCDEF)
expect([inb(LATCH), inw(LATCH), inl(LATCH)], [0xEF, 0xCDEF, 0x89ABCDEF])
outw(LATCH, 0x1234)
expect(inl(LATCH), 0x1234)
outb(LATCH, 0x56)
expect(inl(LATCH), 0x56)
expect(now(), 8 * ` + access + `)
expect([inb(0x1000), inw(0x1000), inl(0x1000)], [0xFF, 0xFFFF, 0xFFFFFFFF], "unmapped")`},
			{name: "memory", script: `
mem_write(0xFFFE, "ab")
mem_write(0x10000, b"\xff")
mem_write(0x10001, [1, 2])
expect(mem_read(0xFFFD, 7), [0, 97, 98, 255, 1, 2, 0])
mem_write(0xFFFFFF, [9])
expect(mem_read(0xFFFFFF, 1), [9])
expect(type(mem_read(0, 0)), "list")
expect(now(), 0)`},
			{name: "wait_for", script: `
outb(LATCH, 0x5A)
expect(wait_for(LATCH, 0x0F, 0x0A), True)
expect(wait_for(LATCH, 0x0F, 0x0A, 0), True, "it looks at least once")
start = now()
expect(wait_for(LATCH, 0xFF, 0x0A, timeout = 20 * US), False)
expect(now() - start, 20 * US)`},
			{name: "wait_irq", script: `
outb(0x21, 0)
start = now()
expect(wait_irq(10 * US), None)
expect(now() - start, 10 * US)
outw(LATER, 1 << 5)
expect(wait_irq(), 5)
expect((now() - start) // (5 * US), 12, "it wakes at once")`},
			{name: "dma out", script: `
mem_write(0x20000, [1, 2, 3, 4])
dma(1, "out", 0x20000, 3)
expect(dma_left(1), 3)
outb(DRQS, 1 << 1)
delay(20 * US)
expect(dma_left(1), 0)
outb(DRQS, 1 << 1)
expect(taken(), [0x010001, 0x010002, 0x110003], "terminal count, and no more")`},
			{name: "dma in, by words", script: `
outb(WIDE, 1)
dma(5, "in", 0x30002, 4)
outb(DRQS, 1 << 5)
while dma_left(5):
    pass
expect(mem_read(0x30001, 6), [0, 0xB1, 0xA1, 0xB2, 0xA2, 0])`},
			{name: "dma of no bytes stops a channel", script: `
dma(1, "out", 0, 3)
dma(1, "out", 0, 0)
outb(DRQS, 1 << 1)
expect(dma_left(1), 0)
expect(taken(), [])`},
			{name: "READY stretches a cycle", script: `
outb(HOLD, 10)
expect(now() // US, 10)`},
			{name: "but not for ever", rules: "bus-timeout", script: `
outb(HOLD, 200)
expect(now() // US, {"pc": 16, "mcu": 100}[PROCESSOR])`},
		})
	}
}

func TestMemoryAndDMAAreReadBackFromTheTrace(t *testing.T) {
	o := benchtest.Pass(t, toPrinter("mcu"), "host", `
mem_write(0xFF, "abc")
delay(MS)
mem_write(0x101, "XY")
dma(3, "out", 0x100, 20)
outb(0x77A, 0xD8)`)
	w := processor.Window{Address: 0x100, Bytes: make([]byte, 4), Fill: '.'}
	for _, row := range []struct {
		at   engine.Time
		want string
	}{{us, "bc.."}, {2 * ms, "bXY."}, {us, "bc.."}} {
		w.Seek(o.View("host", row.at))
		same(t, "memory at "+row.at.String(), string(w.Bytes), row.want)
	}
	end := o.View("host", 2*ms)
	same(t, "latest writes", fmt.Sprintf("%c", processor.LatestWrites(end, 3)), "[c X Y]")
	same(t, "DMA into a FIFO of 16", processor.ProgressOf(end), processor.Progress{Channel: 3, Out: true, Address: 0x110, Left: 4, Total: 20})
}

func TestMCU(t *testing.T) {
	runOnCard(t, "mcu", []scripted{
		{name: "interrupts are levels, lowest line first", script: `
outw(IRQS, 1 << 12 | 1 << 3)
expect([wait_irq(0), wait_irq(0)], [3, 3])
expect(ack_irq(), 0x43)
outw(IRQS, 1 << 12)
expect(wait_irq(0), 12)
expect(ack_irq(), 0x4C)
outw(IRQS, 0)
expect(wait_irq(0), None)`},
		{name: "DMA crosses pages from any address, and lets the script in", script: `
dma(0, "in", 0xFFFF, 100)
outb(DRQS, 1)
expect([dma_left(0), dma_left(0)], [99, 98])
delay(US)
expect(mem_read(0xFFFF, 3), [0xB1, 0xB2, 0xB3])`},
		{name: "half a word", rules: "dma-width", script: `
outb(WIDE, 1)
dma(0, "in", 0, 3)
outb(DRQS, 1)
delay(US)
expect(mem_read(0, 4), [0xB1, 0xA1, 0xB2, 0])`},
	})
}
