package pc

import (
	"fmt"
	"slices"

	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/parts/kit/processor"
	"github.com/strobe/strobe/parts/part"
)

var inside = &part.Inside{
	Document: "PC/AT",
	Onward:   onward,
	Path: [][]part.Block{
		{{
			Title: "Memory", Section: "8237", Width: 440, Leftward: writesMemory, Memory: memoryUnderDMA,
			Doc: "The bytes around the address of the DMA channel that was last armed or served.",
		}},
		{{
			Title: "8237", Section: "8237", Register: controllerRegs[0].status, Tone: draw.DMA, Width: 300,
			Doc:    "Each transfer moves the address on and the count down. The page never changes by itself.",
			Status: channelStatus, Latches: channelLatches, Bar: blockProgress,
			RightLeads: []part.Lead{
				{Pin: part.Pin{Name: "SD0-SD15", Port: "bus"}, Wires: engine.Spread(cpu.Data, 0xFFFF), Tone: draw.DMA, Doc: "The ISA bus's data lines."},
				busLead("IOR*", "nRD", draw.Host, "Low while a chip is read."), busLead("IOW*", "nWR", draw.Host, "Low while a chip is written."),
				busLead("AEN", "AEN", draw.DMA, "High while DMA has the bus."), busLead("TC", "TC", draw.DMA, "High during a block's last transfer."),
			},
		}},
	},
	Blocks: []part.Block{
		{
			Title: "8259", Section: "8259", Register: picRegs[0].irr,
			Doc: "Notes each line that rises, and interrupts for the first that is not masked. The slave asks through IRQ 2. A tinted line is in service.",
			Requests: &part.Requests{
				Groups: []part.SourceGroup{interruptLines("Master: IRR1, IMR1", 0), interruptLines("Slave: IRR2, IMR2", 1)},
				Output: "INTR", Active: interruptDue,
			},
		},
		{
			Title: "Processor", Section: "8259", Tone: draw.Host, Width: 130, Status: processor.ScriptState, Note: interruptsTaken,
			Doc: "Runs the script, and takes the interrupts that the 8259 offers.",
		},
		{
			Title: "DMA channel", Section: "8237", Register: controllerRegs[0].mask, Doc: "The channel that was last armed or served.",
			Machine: &part.Machine{
				Now: channelState, Reads: []string{controllerRegs[0].mask.Column(), controllerRegs[1].mask.Column()},
				Diagrams: []part.Diagram{{
					States: []part.Node{
						part.NodeOf("off", "masked", channelMasked), part.NodeOf("wait", "armed", channelArmed),
						part.NodeOf("DRQ", "asked", channelAsked), part.NodeOf("DACK", "has the bus", channelServing),
					},
					Moves: []part.Move{
						{From: "off", To: "wait", On: "unmasked"}, {From: "wait", To: "DRQ", On: "DRQ ↑"}, {From: "DRQ", To: "DACK", On: "bus granted"},
						{From: "DACK", To: "wait", On: "the burst's end"}, {From: "DACK", To: "off", On: "terminal count"},
					},
				}},
			},
		},
		{
			Title: "DMA requests", Section: "8237", Register: controllerRegs[0].mask, Tone: draw.DMA,
			Doc: "A request on a channel that is not masked asks for the bus. A tinted channel has it.",
			Requests: &part.Requests{
				Groups: []part.SourceGroup{dmaLines("Bytes: MASK1", 0, 1, 2, 3), dmaLines("Words: MASK2", 5, 6, 7)},
				Output: "HRQ", Active: busWanted,
			},
		},
	},
}

func busLead(name, wire string, tone draw.Color, doc string) part.Lead {
	return part.Lead{Pin: part.Pin{Name: name, Port: "bus", Wire: wire}, Tone: tone, Doc: doc}
}

func bitSet(r *part.Register, bit int) func(*part.View) bool {
	return part.Has(r, &part.Field{Mask: 1 << bit})
}

func bitClear(r *part.Register, bit int) func(*part.View) bool {
	return part.Lacks(r, &part.Field{Mask: 1 << bit})
}

func interruptLines(title string, chip int) part.SourceGroup {
	group, r := part.SourceGroup{Title: title}, picRegs[chip]
	for bit := range 8 {
		group.Sources = append(group.Sources, part.Source{
			Name: fmt.Sprint("IRQ ", 8*chip+bit), Doc: "Raised from the line's rise until the processor takes it.", Register: r.irr, Mask: r.imr,
			Raised: bitSet(r.irr, bit), Enabled: bitClear(r.imr, bit), Served: bitSet(r.isr, bit),
		})
	}
	return group
}

// interruptDue reports whether an unmasked request outranks every line in service, in the usual order of priority.
func interruptDue(v *part.View) bool {
	r := picRegs[0]
	serving := v.Register(r.isr)
	return v.Register(r.irr)&^v.Register(r.imr)&(serving&-serving-1) != 0
}

func onward(v *part.View, line int) []part.Hop {
	r, bit := picRegs[line/8%2], line%8
	unmasked := bitClear(r.imr, bit)(v) && (line < 8 || bitClear(picRegs[0].imr, cascadeIRQ)(v))
	justTaken := v.Lately(processor.InterruptColumn) && v.Value(processor.InterruptColumn) == uint64(line)
	return []part.Hop{
		{Name: "8259's IRR", Doc: "The 8259 has seen the line rise.", Register: r.irr, On: bitSet(r.irr, bit)(v)},
		{Name: "IMR", Doc: "The 8259's mask. A line of the slave also needs the master's IRQ 2.", Register: r.imr, On: unmasked, Switch: true},
		{Name: "in service", Doc: "The processor has taken the interrupt, and has yet to send EOI.", Register: r.isr, On: bitSet(r.isr, bit)(v) || justTaken},
	}
}

func interruptsTaken(v *part.View) string {
	taken := v.Column(processor.InterruptColumn)
	last, ok := taken.Before(v.At)
	if !ok {
		return "It has taken no interrupt."
	}
	return fmt.Sprintf("It has taken %s. The last was IRQ %d, at %v.", spell.Plural(taken.Count(v.At), "interrupt"), last.Value, last.At.Rounded())
}

func asks(channel int) func(*part.View) bool {
	return func(v *part.View) bool { return v.High("bus", fmt.Sprint("DRQ", channel)) }
}

func hasBus(channel int) func(*part.View) bool {
	return func(v *part.View) bool { return !v.High("bus", fmt.Sprint("nDACK", channel)) }
}

func unmasked(channel int) func(*part.View) bool {
	return bitClear(controllerRegs[channel/4].mask, channel%4)
}

func dmaLines(title string, channels ...int) part.SourceGroup {
	group := part.SourceGroup{Title: title}
	for _, n := range channels {
		group.Sources = append(group.Sources, part.Source{
			Name: fmt.Sprint("DRQ ", n), Doc: "High while a chip asks for DMA on this channel.", Register: channelRegs[n].mode,
			Mask: controllerRegs[n/4].mask, Raised: asks(n), Enabled: unmasked(n), Served: hasBus(n),
		})
	}
	return group
}

func busWanted(v *part.View) bool {
	return slices.ContainsFunc([]int{0, 1, 2, 3, 5, 6, 7}, func(n int) bool { return hasBus(n)(v) || asks(n)(v) && unmasked(n)(v) })
}

// The states of the channel's diagram.
const (
	channelMasked = iota
	channelArmed
	channelAsked
	channelServing
)

func channelState(v *part.View) uint64 {
	switch n := processor.ProgressOf(v).Channel; {
	case hasBus(n)(v):
		return channelServing
	case !unmasked(n)(v):
		return channelMasked
	case asks(n)(v):
		return channelAsked
	}
	return channelArmed
}

func writesMemory(v *part.View) bool {
	p := processor.ProgressOf(v)
	return p.Total != 0 && !p.Out
}

func channelStatus(v *part.View) string {
	switch p := processor.ProgressOf(v); {
	case p.Total == 0:
		return "no channel armed"
	case p.Out:
		return fmt.Sprintf("channel %d reads memory", p.Channel)
	default:
		return fmt.Sprintf("channel %d writes memory", p.Channel)
	}
}

func channelLatches(v *part.View) []part.Latch {
	p := processor.ProgressOf(v)
	r := channelRegs[p.Channel]
	latches := []part.Latch{{Register: r.page}, {Register: r.address, Tone: draw.DMA}, {Register: r.count, Tone: draw.DMA}}
	for i, format := range []string{"%02X", "%04X", "%04X"} {
		if p.Total != 0 {
			latches[i].Text = fmt.Sprintf(format, v.Register(latches[i].Register))
		}
	}
	return latches
}

func blockProgress(v *part.View) part.Amount {
	p := processor.ProgressOf(v)
	if p.Total == 0 {
		return part.Amount{Text: "nothing to move"}
	}
	moved := p.Total - p.Left
	return part.Amount{Text: spell.Count(moved) + " of " + spell.Plural(p.Total, "byte") + " moved", Share: float32(moved) / float32(p.Total)}
}

// memoryUnderDMA is the 64 bytes that hold the next transfer's address.
func memoryUnderDMA(v *part.View) part.Excerpt {
	// A whole page is kept from frame to frame, since to move a window is to replay every write.
	const shown, pageSize = 64, 1 << 16
	p := processor.ProgressOf(v)
	e := part.Excerpt{Address: p.Address &^ (shown - 1), Next: p.Address, From: p.Address - (p.Total - p.Left), To: p.Address + p.Left}
	descends := modeDecrement.In(v.Register(channelRegs[p.Channel].mode))
	if descends {
		e.From, e.To = p.Address+1-p.Left, p.Address+1+p.Total-p.Left
	}
	if p.Total != 0 && p.Left == 0 && !descends {
		e.Address = max(p.Address-1, 0) &^ (shown - 1)
	}
	page, ok := v.Memo.(*processor.Window)
	if !ok || page.Address != e.Address&^(pageSize-1) {
		page = &processor.Window{Address: e.Address &^ (pageSize - 1), Bytes: make([]byte, pageSize)}
		v.Memo = page
	}
	page.Seek(v)
	e.Bytes = page.Bytes[e.Address-page.Address:][:shown]
	return e
}
