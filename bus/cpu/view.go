package cpu

import (
	"fmt"
	"slices"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
)

var presentation = bus.Presentation{Title: "Processor bus", Internal: true, Height: 24, DrawUnlinked: drawUnlinked}

// view presents one processor bus.
type view struct {
	bus.Context
	link *Link
}

// View implements [bus.Link].
func (l *Link) View(context bus.Context) bus.View {
	v := &view{context, l}
	return bus.View{
		Events:   l.Decoder.Cycles,
		Narrate:  v.narrate,
		Bytes:    l.Decoder.Cycles,
		Contents: cycleContents,
		Describe: v.describe,
		Rows:     v.rows,
		Draw:     v.draw,
		Totals:   v.totals,
		Overhead: v.overhead,
		Phases:   v.timeByKind,
	}
}

// Addressee returns the name of the part that a cycle is for, or "" if it is for none.
func Addressee(context bus.Context, c Cycle) string {
	for _, end := range context.Ends {
		if addresses(context.Parts, c, end.Part) {
			return end.Part
		}
	}
	return ""
}

func addresses(parts bus.Parts, c Cycle, part string) bool {
	switch {
	case c.IsDMA():
		channel, ok := parts.Channel(part)
		return ok && channel == int(c.Address())
	case c.Kind() == Acknowledge:
		line, ok := parts.Interrupt(part)
		return ok && line == int(c.Address())
	}
	return parts.Answers(part, c.Address())
}

// candidates returns the registers that a read or write may have reached.
func candidates(context bus.Context, c Cycle) []bus.Register {
	chip := Addressee(context, c)
	if chip == "" {
		return nil
	}
	return context.Parts.Registers(chip, c.Address(), c.Kind() == Write)
}

// RegisterReached names what a read or write that ended at a time has reached: a register, or else the address.
// Of several registers at one address, it is the one that has last come to hold the cycle's data.
func RegisterReached(context bus.Context, c Cycle, end engine.Time) string {
	registers := candidates(context, c)
	if len(registers) == 1 {
		return registers[0].Name
	}
	name, latest := fmt.Sprintf("0x%X", c.Address()), engine.Time(-1)
	for _, r := range registers {
		change, _ := r.Values.Before(end)
		if byte(change.Value) == byte(c.Data()) && change.At > latest {
			name, latest = r.Name, change.At
		}
	}
	return name
}

// target names what a read or write is addressed to: a register, if only one fits, and otherwise the address.
func (v *view) target(c Cycle) string {
	if registers := candidates(v.Context, c); len(registers) == 1 {
		return registers[0].Name
	}
	return fmt.Sprintf("0x%X", c.Address())
}

func (v *view) narrate(e engine.Entry) bus.Line {
	line := func(label string, tone bus.Tone, format string, args ...any) bus.Line {
		return bus.Line{Label: label, Text: fmt.Sprintf(format, args...), Tone: tone}
	}
	c, _, _, _ := v.link.Decoder.Around(e.At)
	if v.Leader() < 0 || c.Kind() == Begun {
		return line("Cycle", bus.TonePlain, "A bus cycle begins on %s.", v.Name)
	}
	master, chip := v.Ends[v.Leader()].Part, Addressee(v.Context, c)
	if chip == "" {
		chip = "nothing"
	}
	last := ""
	if c.Last() {
		last = " It is the last: terminal count."
	}
	switch c.Kind() {
	case Read:
		return line("Read", bus.TonePlain, "%s reads %s from %s at %s.", master, c.Hex(), chip, v.target(c))
	case Write:
		return line("Write", bus.TonePlain, "%s writes %s to %s at %s.", master, c.Hex(), chip, v.target(c))
	case DMAIn:
		return line("DMA", bus.ToneDMA, "Channel %d moves %s from %s into %s's memory.%s", c.Address(), c.Hex(), chip, master, last)
	case DMAOut:
		return line("DMA", bus.ToneDMA, "Channel %d moves %s from %s's memory to %s.%s", c.Address(), c.Hex(), master, chip, last)
	}
	return line("Vector", bus.ToneInterrupt, "%s acknowledges line %d, and %s answers with the vector %s.", master, c.Address(), chip, c.Hex())
}

// cycleContents counts only DMA as data.
func cycleContents(value uint64) (data uint32, size, copies int) {
	c := Cycle(value)
	if c.IsDMA() {
		copies = 1
	}
	return c.Data(), c.Size(), copies
}

func (v *view) describe(e engine.Entry) bus.Description {
	c := Cycle(e.Value)
	x := bus.Description{Transfer: bus.Transfer{At: e.At, Link: v.Name, Byte: byte(c.Data())}, Hex: c.Hex()}
	switch c.Kind() {
	case Read:
		x.What, x.Label = "read", "read "+RegisterReached(v.Context, c, e.At)
	case Write:
		x.What, x.Label = "write", "write "+RegisterReached(v.Context, c, e.At)
	case DMAIn:
		x.What, x.Label = "dma", fmt.Sprintf("DMA %d in", c.Address())
	case DMAOut:
		x.What, x.Label = "dma", fmt.Sprintf("DMA %d out", c.Address())
	default:
		x.What, x.Label = "vector", fmt.Sprintf("vector of line %d", c.Address())
	}
	return x
}

func (v *view) labelCycle(value uint64) (long, short string, color draw.Color) {
	c := Cycle(value)
	switch c.Kind() {
	case Read:
		long = v.target(c) + ": "
	case Write:
		long = v.target(c) + " = "
	case Acknowledge:
		long = "vector "
	default:
		long = "DMA "
	}
	return long + c.Hex(), c.Hex(), cycleColor(c)
}

func (v *view) rows() []bus.Row {
	cycle, requests := v.link.Cycle, v.link.Requests
	rows := []bus.Row{
		{Kind: bus.ByteRow, ID: "cycles", Rank: bus.InternalTraffic, Color: draw.DMA, Column: v.link.Decoder.Cycles, Label: v.labelCycle},
	}
	addOnce := func(net *engine.Net, wire uint64, c draw.Color, rank bus.Rank) {
		if !slices.ContainsFunc(rows, func(r bus.Row) bool { return r.Net == net && r.Wires == wire }) {
			rows = append(rows, bus.Row{ID: net.Wires.Of(wire)[0], Rank: rank, Color: c, Net: net, Wires: wire})
		}
	}
	for _, end := range v.Ends {
		if channel, ok := v.Parts.Channel(end.Part); ok && channel != None {
			addOnce(requests, DRQ(channel), draw.DMA, bus.InternalTraffic)
			addOnce(cycle, NDACK(channel), draw.DMA, bus.Detail)
		}
		if line, ok := v.Parts.Interrupt(end.Part); ok && line != None {
			addOnce(requests, IRQ(line), draw.Interrupt, bus.InternalTraffic)
		}
	}
	for _, strobe := range []uint64{TC, NRD, NWR, Ready} {
		id := cycle.Wires.Of(strobe)[0]
		rows = append(rows, bus.Row{ID: id, Name: id + " " + v.Name, Rank: bus.Detail, Color: draw.Muted, Net: cycle, Wires: strobe})
	}
	addOnce(cycle, AEN, draw.Muted, bus.OnRequest)
	addOnce(cycle, NINTA, draw.Interrupt, bus.OnRequest)
	for channel := range 8 { // Software can move a chip to any channel.
		addOnce(requests, DRQ(channel), draw.DMA, bus.OnRequest)
		addOnce(cycle, NDACK(channel), draw.DMA, bus.OnRequest)
	}
	for line := range 16 {
		addOnce(requests, IRQ(line), draw.Interrupt, bus.OnRequest)
	}
	return append(rows,
		bus.Row{ID: "SA", Name: "SA0–SA15", Color: draw.Ink, Net: cycle, Wires: Address},
		bus.Row{ID: "SD", Name: "SD0–SD15", Color: draw.Ink, Net: cycle, Wires: lanes(2)},
	)
}
