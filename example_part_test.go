package strobe_test

import (
	"fmt"
	"log"

	"github.com/strobe/strobe"
	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/parts/part"
)

var (
	latchWindows = []cpu.Window{{First: 0x300, Last: 0x300}}
	latchValue   = &part.Register{Name: "VALUE", Access: part.ReadWrite, Doc: "The last byte written"}
	latchType    = &part.Type{
		Name: "latch", Title: "Latch", Group: part.Chips, Prefix: "latch", Summary: "Holds one byte.",
		Ports:     []part.Port{{Name: "bus", End: cpu.Chip}},
		Registers: []*part.Register{latchValue},
		Windows:   func(part.Settings) []cpu.Window { return latchWindows },
		New:       newLatch,
		Size:      draw.Pt(120, part.Height),
	}
)

// latch is a chip with one register.
type latch struct {
	bus   *cpu.Target
	value part.Cell
}

func newLatch(env *part.Env) part.Model {
	l := &latch{value: env.Cell(latchValue)}
	l.bus = cpu.NewTarget(env.Scope, env.Bus, cpu.Socket{
		Windows: latchWindows, IRQ: cpu.None, DMA: cpu.None,
		Read:  func(uint16, int) uint32 { return uint32(l.value.Value) },
		Write: func(_ uint16, _ int, data uint32) { l.value.Set(uint16(data & 0xFF)) },
	})
	return l
}

func (l *latch) PowerOn() {
	l.value.Set(0)
	l.bus.PowerOn()
}

const latchBench = `
version: 1
parts:
  pc:
    type: pc
    script: |
      load("latch", "VALUE")
      outb(0x300 + VALUE, 42)
      print(inb(0x300 + VALUE))
  mine: {type: latch}
links:
  isa: {ends: [pc.bus, mine.bus]}
`

func ExampleWithParts() {
	b, err := strobe.Load(latchBench, strobe.WithParts(latchType))
	if err != nil {
		log.Fatal(err)
	}
	r, err := strobe.Start(b)
	if err != nil {
		log.Fatal(err)
	}
	defer r.Close()

	fmt.Println(r.Finish().Status, r.Log()[0].Text)
	// Output: done 42
}
