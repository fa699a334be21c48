package diagnose_test

import (
	"fmt"
	"regexp"
	"slices"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/firmware"
	"github.com/strobe/strobe/parts/kit/processor"
	"github.com/strobe/strobe/parts/part"
)

// This file has the forms of words for what software has done wrong: with its requests, its addresses and its reads.

// requestClauses is about interrupt lines and DMA channels.
var requestClauses = []clause{
	form(`<name> is on DMA channel <n>, but <name> has armed channel <n>`, func(x evidence, g []string) bool {
		isOnChannel := x.view(g[1]).Resource(part.ParamDMA) == number(g[2])
		return isOnChannel && g[2] != g[4] && x.view(g[3]).Ledger.DMA[number(g[4])].Total > 0
	}),
	form(`<name> has interrupted on IRQ <n>, but <name>'s handler is on IRQ <n>`, func(x evidence, g []string) bool {
		handlesOnlyOther := processor.HasHandler(x.view(g[3]), number(g[4])) && !processor.HasHandler(x.view(g[3]), number(g[2]))
		return x.view(g[1]).Resource(part.ParamIRQ) == number(g[2]) && x.changes(x.requestNet(g[1]), "IRQ"+g[2]) != nil && handlesOnlyOther
	}),
	form(`<name> has held IRQ <n> high <since>`, holdsInterrupt),
	form(`<name> has held IRQ <n> high <since>, but allow_irqs\(False\) keeps <name>'s handler from running`, func(x evidence, g []string) bool {
		return holdsInterrupt(x, g) && processor.HasHandler(x.view(g[4]), number(g[2])) && x.interruptsTaken(g[4], number(g[2])) == 0
	}),
	form(`<name> has held IRQ <n> high <since>, and <name> takes only a rising edge: the cause has not been cleared`, func(x evidence, g []string) bool {
		return holdsInterrupt(x, g) && x.view(g[4]).Type.Slots.Edges && x.interruptsTaken(g[4], number(g[2])) > 0
	}),
	form(`on_irq\(\) has given IRQ <n> a handler, so wait_irq\(\) never gets it; .*`, func(x evidence, g []string) bool {
		return processor.HasHandler(x.view(x.cause.Part), number(g[1])) && x.script(x.cause.Part).Name == "wait_irq()"
	}),
	form(`no chip is on <name>'s bus to give one`, func(x evidence, g []string) bool { return x.linkAt(g[1], part.ProcessorPort) == nil }),
	form(`<name> is on no processor's bus`, func(x evidence, g []string) bool { return x.linkAt(g[1], part.ProcessorPort) == nil }),
	form(`no chip is on that channel: <name> is on channel <n>`, func(x evidence, g []string) bool {
		return x.view(g[1]).Resource(part.ParamDMA) == number(g[2]) && x.view(x.cause.Part).Ledger.DMA[number(g[2])].Total == 0
	}),
	form(`<name> keeps taking IRQ <n>, which <name> is on, and does not touch <name> for it, as if .*`, func(x evidence, g []string) bool {
		return x.view(g[3]).Resource(part.ParamIRQ) == number(g[2]) && x.interruptsTaken(g[1], number(g[2])) > 2
	}),
	form(`<name> took that interrupt, and never cleared its cause in <name>`, func(x evidence, g []string) bool {
		line := x.view(g[2]).Resource(part.ParamIRQ)
		return x.interruptsTaken(g[1], line) > 0 && isAt(x.requestNet(g[2]), x.Sim.Now(), fmt.Sprint("IRQ", line), "high")
	}),
}

// requestNet returns the wires of a processor's bus that carry a chip's interrupt.
func (x evidence) requestNet(chip string) *engine.Net {
	net, _ := x.view(chip).Wire(part.ProcessorPort, part.Interrupt)
	return net
}

func holdsInterrupt(x evidence, g []string) bool {
	net, wire := x.requestNet(g[1]), "IRQ"+g[2]
	return x.view(g[1]).Resource(part.ParamIRQ) == number(g[2]) && isAt(net, x.at, wire, "high") && says(g[3], x.lastChange(net, wire))
}

func (x evidence) interruptsTaken(name string, line int) (n int) {
	taken := x.view(name).Column(processor.InterruptColumn)
	for i := range taken.Count(x.at) {
		if int(taken.Entry(i).Value) == line {
			n++
		}
	}
	return n
}

var hexNumber = regexp.MustCompile(`0x([0-9A-F]+)`)

// addressClauses is about the addresses and the bits that a script has chosen.
var addressClauses = []clause{
	form(`what <name> writes to (.*) is lost`, func(x evidence, g []string) bool {
		return !slices.ContainsFunc(hexNumber.FindAllStringSubmatch(g[2], -1), func(m []string) bool {
			return x.answers(g[1], hex(m[1])) || x.cycles(g[1], cpu.Write, uint16(hex(m[1]))) == nil
		})
	}),
	form(`nothing answers there; <name> is at <hex>`, func(x evidence, g []string) bool {
		return x.view(g[1]).Settings.Int(part.ParamBase) == hex(g[2])
	}),
	form(`nothing answers there; <name>'s settings leave out its <name>`, func(x evidence, g []string) bool {
		return !x.answers(x.cause.Part, int(x.addressOf(g[1], g[2])))
	}),
	form(`<name>'s script fails just after it has read <hex>`, func(x evidence, g []string) bool {
		return x.script(g[1]).Name == "failed" && x.cycles(g[1], cpu.Read, uint16(hex(g[2]))) != nil
	}),
	form(`<name>'s script fails with nothing linked to its bus, where every address reads as 0xFF; <name> is on no processor's bus`, func(x evidence, g []string) bool {
		return x.script(g[1]).Name == "failed" && x.linkAt(g[1], part.ProcessorPort) == nil && x.linkAt(g[2], part.ProcessorPort) == nil
	}),
	form(`that can never be, as the value has bits outside the mask`, func(x evidence, _ []string) bool {
		wait := x.script(x.cause.Part).Wait
		return wait.Value&^wait.Mask != 0
	}),
	form(`<name>'s <name> has no field in the bits <hex>`, func(x evidence, g []string) bool {
		r, _ := x.register(g[1], g[2])
		return !slices.ContainsFunc(r.Fields, func(f *part.Field) bool { return f.In(uint16(hex(g[3]))) })
	}),
	form(`<name> is late: it first writes <name> at <time>`, func(x evidence, g []string) bool {
		first := x.end().cycles(g[1], cpu.Write, x.addressOf(x.cause.Part, g[2]))[0]
		return first.At > x.at && says(g[3], first.At)
	}),
	form(`<name> was set, but a read of <name> clears it, and <name> has made one on line <n>`, func(x evidence, g []string) bool {
		chip := x.chipWith(g[3], g[2])
		r, _ := x.register(chip, g[2])
		flag := r.Fields[slices.IndexFunc(r.Fields, func(f *part.Field) bool { return f.Name == g[1] })]
		values, wasSet := x.view(chip).Column(r.Column()), false
		for i := max(values.Count(x.cause.At-1)-1, 0); i < values.Count(x.cause.At+engine.Microsecond); i++ {
			wasSet = wasSet || flag.In(uint16(values.Entry(i).Value))
		}
		isOnLine := int(x.when(x.cause.At).view(g[3]).Value(firmware.LineColumn)) == number(g[4])
		return isOnLine && wasSet && x.fieldIs(chip, g[2], g[1], false)
	}),
	form(`<name> carries on without clearing that bit`, func(x evidence, _ []string) bool { return x.end().hasTimeoutFlag() }),
}

// chipWith names the part on a processor's bus that has a register.
func (x evidence) chipWith(processorName, register string) string {
	ends := x.linkAt(processorName, part.ProcessorPort).Ends
	return ends[slices.IndexFunc(ends, func(e bench.End) bool {
		return slices.ContainsFunc(e.Part.Type.Registers, func(r *part.Register) bool { return r.Name == register })
	})].Part.Name
}

// hasTimeoutFlag reports whether any port has its flag set for a cycle that timed out.
func (x evidence) hasTimeoutFlag() bool {
	return slices.ContainsFunc(x.Bench.Parts, func(p *bench.Part) bool {
		flag := p.Type.CycleTimeout
		return flag != nil && x.fieldIs(p.Name, flag.Register.Name, flag.Field.Name, true)
	})
}

// readClauses is about reads that come at the wrong time, and messages that are given up.
var readClauses = []clause{
	form(`<name> reads .* and gets <byte>, where the (?:byte|answer to the parallel poll) is <byte>`, func(x evidence, g []string) bool {
		gets := slices.ContainsFunc(x.nets(), func(net *engine.Net) bool { return byteOn(net, x.at) == hex(g[2]) })
		return gets && g[2] != g[3] && x.dataLinesEverShow(hex(g[3]))
	}),
	form(`<name> reads .* and gets <hex>, where the nibble is <hex>`, func(x evidence, g []string) bool {
		nibble := 0
		for bit, wire := range []string{"nFault", "Select", "PError", "Busy"} {
			if x.is(wire, "high") {
				nibble |= 1 << bit
			}
		}
		return nibble == hex(g[2]) && g[2] != g[3]
	}),
	form(`<name> reads .* and gets <level>, where the answer to the negotiation \(XFlag\) is <level>`, func(x evidence, g []string) bool {
		r, accepted, found := x.end().lastRequest()
		return found && x.is("Select", g[2]) && r.Xflag(accepted) == (g[3] == "high")
	}),
	form(`it reads too late: the answer left the wires <time> earlier`, func(x evidence, g []string) bool {
		return slices.ContainsFunc(x.nets(), func(net *engine.Net) bool {
			return slices.ContainsFunc(x.changes(net, x.cause.Wires...), func(at engine.Time) bool { return says(g[1], x.at-at) })
		})
	}),
	form(`it reads too soon, before the answer has come`, func(x evidence, _ []string) bool {
		return len(x.end().changes(x.netOf(""), x.cause.Wires...)) > len(x.changes(x.netOf(""), x.cause.Wires...))
	}),
	form(`<name> acknowledges the byte <byte>, and nothing reads it`, func(x evidence, g []string) bool {
		return byteOn(x.netOf(g[1]), x.at) == hex(g[2]) && x.view(g[1]).Column(part.FlowColumn).Count(x.at) == 0
	}),
	form(`<name> should not be driving, since it sends no byte, and is read for input at <time>`, func(x evidence, g []string) bool {
		return !x.lets(g[1], x.cause.Wires[0]) && x.end().crossed("data") == nil
	}),
	form(`the receive FIFO is read while it is empty`, func(x evidence, _ []string) bool { return x.view(x.cause.Part).Value(part.FIFOLevel) == 0 }),
	form(`<name> abandons a write after <n> of its <bytes>`, func(x evidence, g []string) bool {
		return len(x.messageOf(g[1])) == number(g[2]) && number(g[2]) < number(g[3])
	}),
	form(`<name> abandons a read, and loses the <bytes> that had come`, func(x evidence, g []string) bool {
		return len(x.messageOf(g[1])) == number(g[2])
	}),
	form(`its timeout runs out while bytes are still moving`, func(x evidence, _ []string) bool {
		return x.at-x.lastChange(x.netOf(x.cause.Part), "DAV", "NRFD", "NDAC") < 4*engine.Microsecond
	}),
}

// messageOf lists the data since the last command, on a part's GPIB.
func (x evidence) messageOf(name string) []bus.Transfer {
	x.cause.Link, x.cause.Part = "", name
	return x.message()
}

func (x evidence) dataLinesEverShow(b int) bool {
	net := x.netOf("")
	for i := range net.Ones.Len() {
		if byteOn(net, net.Ones.Entry(i).At) == b {
			return true
		}
	}
	return false
}
