// Package mcu is a fast, generic microcontroller: a script, memory, a plain DMA engine and level interrupts. It
// stands for whatever processor a peripheral has, so it copies no real one.
package mcu

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/firmware"
	"github.com/strobe/strobe/parts/kit/processor"
	"github.com/strobe/strobe/parts/part"
)

// Type declares the mcu.
var Type = &part.Type{
	Name: "mcu", Title: "Microcontroller", Group: part.Processors, Prefix: "mcu",
	Icon:    part.Icon{Label: "MCU", Path: "M6 6h12v12H6zM10 10h4v4h-4zM9 6V3M15 6V3M9 18v3M15 18v3M6 9H3M6 15H3M18 9h3M18 15h3"},
	Summary: "A fast generic processor: a script, 16 MiB of memory, a DMA engine and a screen.",
	Ports:   []part.Port{{Name: "bus", End: cpu.Processor, Doc: "The local bus."}},
	Params:  slices.Concat(part.ScriptParams, processor.ScreenParams("0"), []part.Param{part.WiresParam("IRQ3=changed")}),
	Pins: []part.Pin{
		{Name: "RD*", Port: "bus", Wire: "nRD"}, {Name: "WR*", Port: "bus", Wire: "nWR"}, {Name: "INTA*", Port: "bus", Wire: "nINTA"},
		{Name: "READY", Port: "bus", Wire: "READY"}, {Name: "TC", Port: "bus", Wire: "TC"},
	},
	Functions: append(slices.Clone(processor.Functions),
		processor.Function("ack_irq", "Runs an acknowledge cycle for the lowest line that is high. The vector, or 0xFF if no chip answers.", ackIRQ)),
	Slots: &part.Slots{
		Title: "Local bus", Link: "local",
		IRQs: []int64{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15}, DMAs: []int64{0, 1, 2, 3, 4, 5, 6, 7},
	},
	Libraries: processor.Libraries,
	New:       newMCU,
	Size:      draw.Pt(156, part.Height),
	Body:      part.BoardBody,
	Draw:      drawFace,
	Products:  processor.ScreenProducts,
}

// local is the pace of the bus: 200 ns for an access that no chip stretches, and as much for a DMA transfer.
var local = cpu.Timing{
	Setup: 20 * engine.Nanosecond, Strobe: 140 * engine.Nanosecond, Recover: 40 * engine.Nanosecond,
	DMASetup: 40 * engine.Nanosecond, DMAStrobe: cpu.ShortestDMAStrobe, DMARecover: 60 * engine.Nanosecond,
	Timeout: 100 * engine.Microsecond,
}

type mcu struct {
	env      *part.Env
	core     *processor.Core
	channels [8]processor.Progress
}

func newMCU(env *part.Env) part.Model {
	m := &mcu{env: env}
	m.core = processor.NewCore(env, local, m)
	return m
}

func (m *mcu) PowerOn() {
	clear(m.channels[:])
	m.core.PowerOn()
}

func lowestLine(c *processor.Core) int { return bits.TrailingZeros16(c.Master.IRQs()) }

func ackIRQ(c *processor.Core, _ firmware.Args) (any, error) {
	return int64(c.Access(cpu.Access{Strobe: cpu.NINTA, Address: uint16(lowestLine(c)), Size: 1})), nil
}

// Lines has nothing to do: interrupts are levels, read when they are wanted.
func (m *mcu) Lines(uint16) {}

func (m *mcu) Interrupting(among uint16) bool { return m.core.Master.IRQs()&among != 0 }

func (m *mcu) TakeInterrupt(among uint16) int {
	return bits.TrailingZeros16(m.core.Master.IRQs() & among)
}

// Nests is false: a handler runs with interrupts off, since its own line is still high.
func (m *mcu) Nests() bool { return false }

func (m *mcu) InService(int) bool { return false }

func (m *mcu) CheckLine(int) error { return nil }

func (m *mcu) Arm(n int, out bool, address, bytes int) error {
	m.core.Idle()
	m.channels[n] = processor.Progress{Channel: n, Out: out, Address: address, Left: bytes, Total: bytes}
	m.core.Publish(m.channels[n])
	return nil
}

func (m *mcu) Left(n int) int { return m.channels[n].Left }

func (m *mcu) Grant(requests uint8) (int, bool) {
	for n := range m.channels {
		if requests>>n&1 != 0 && m.channels[n].Left > 0 {
			return n, true
		}
	}
	return 0, false
}

func (m *mcu) Begin(n int, wide bool) cpu.Transfer {
	ch := &m.channels[n]
	t := cpu.Transfer{Strobe: cpu.NRD, Size: 1}
	if wide {
		t.Size = 2
	}
	t.Last = ch.Left <= t.Size
	if ch.Out {
		t.Strobe, t.Data = cpu.NWR, m.core.Fetch(ch.Address, min(t.Size, ch.Left))
	}
	if ch.Left == 1 && wide {
		m.env.Report(engine.Finding{
			Severity: engine.Warning, Rule: "dma-width",
			Text:   fmt.Sprintf("channel %d has one byte left and its chip moves words, so half of the last word has no place in memory", n),
			Advice: "Arm the channel for an even number of bytes.",
		})
	}
	return t
}

func (m *mcu) End(n int, t cpu.Transfer) {
	ch := &m.channels[n]
	size := min(t.Size, ch.Left)
	if t.Strobe == cpu.NRD {
		m.core.Store(ch.Address, size, t.Data)
	}
	ch.Address += size
	ch.Left -= size
	m.core.Publish(*ch)
}

func (m *mcu) Holds(n int, requested, wanted bool) bool {
	return requested && !wanted && m.channels[n].Left > 0
}
