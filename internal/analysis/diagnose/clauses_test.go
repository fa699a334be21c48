package diagnose_test

import (
	"bytes"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/firmware"
	"github.com/strobe/strobe/parts/kit/processor"
	"github.com/strobe/strobe/parts/part"
)

// clauses is every form of words that the tests know. The first that fits a text judges it. A new form of words in an
// explanation needs a line here, unless it is one of a part's declared reasons.
var clauses = slices.Concat(wireClauses, cableClauses, gpibClauses, requestClauses, addressClauses, readClauses, chipClauses, scriptClauses)

// harm is what the bench must have done for a wire to be called so.
var harm = map[string][]string{"stuck low": {"stick-low"}, "stuck high": {"stick-high"}, "broken": {"break"}, "broken or stuck high": {"break", "stick-high"}}

const damaged = `<name>(?: \(pin \d+\))? (?:is|was) (stuck low|stuck high|broken or stuck high|broken): (?:at <time> )?(it [^,;]*)` +
	`(?:, so every byte (gains|loses) bit (\d), which is worth (\d+))?`

var wireClauses = []clause{
	form(`<name> has been <level> <since>(?:, at byte <n>)?`, func(x evidence, g []string) bool {
		return x.hasBeen(g[1], g[2], g[3]) && (g[4] == "" || number(g[4]) == len(x.when(x.cause.At).crossed("data", "count")))
	}),
	form(`(?:`+damaged+`(?:, | and )?)+`, func(x evidence, g []string) bool {
		each := regexp.MustCompile(`(\w+)(?: \(pin \d+\))? (?:is|was) (stuck low|stuck high|broken or stuck high|broken):`).FindAllStringSubmatch(g[0], -1)
		rightBit := g[6] == "" || 1<<number(g[6]) == number(g[7])
		return rightBit && !slices.ContainsFunc(each, func(m []string) bool { return !x.end().acted(m[1], harm[m[2]]...) })
	}),
	form(`behind a clean handshake, the wires change <bytes>: the first, <byte>, arrives as <byte>`, func(x evidence, g []string) bool {
		var faulty int
		for _, wire := range x.cause.Wires {
			faulty |= dataBit(wire)
		}
		changed := hex(g[2]) ^ hex(g[3])
		arrives := slices.ContainsFunc(x.nets(), func(net *engine.Net) bool { return byteOn(net, x.at) == hex(g[3]) })
		handshakes := len(x.end().crossed("data", "count", "command", "request", "status", "address", "channel")) + 1 // The last may not be over.
		return changed != 0 && changed&^faulty == 0 && arrives && number(g[1]) <= handshakes
	}),
	form(`<name> sends ("(?:[^"\\]|\\.)*")…?, (?:in which one bit never changes, as in no real text|which would be a number but for one bit)`, func(x evidence, g []string) bool {
		text, err := strconv.Unquote(g[2])
		return err == nil && bytes.Contains(bytesOf(x.end().crossed("data")), []byte(text))
	}),
	form(`<name>(?: \(pin \d+\))? stays <level> in every byte(?: that it sends)?: .* is faulty, so every byte (gains|loses) bit (\d), which is worth (\d+)`, func(x evidence, g []string) bool {
		bit, gains := dataBit(g[1]), g[3] == "gains"
		isWorded := bit == 1<<number(g[4]) && bit == number(g[5]) && gains == (g[2] == "high") != strings.HasPrefix(g[1], "DIO")
		return isWorded && !slices.ContainsFunc(x.end().crossed("data"), func(t bus.Transfer) bool { return (int(t.Byte)&bit != 0) != gains })
	}),
	form(`<name> has the wires as it needs them, and is slow to make its next edge`, func(x evidence, g []string) bool {
		return slices.ContainsFunc(x.waits(g[1]), func(w engine.Wait) bool { return w.Wire != "" && x.view(g[1]).High(w.Port, w.Wire) == w.High })
	}),
	form(`<name> is stuck low: it stays low while no device pulls it; <name> has no power, and may be clamping it`, func(x evidence, g []string) bool {
		return x.acted(g[1], "stick-low") && !x.view(g[2]).Powered() && x.cause.Guess
	}),
	form(`<name> lost power at <time>(?: until <time>)?`, lostPower),
	form(`<name> has no power()(?: until <time>)?`, lostPower),
	form(`<name> (?:lost power at <time>|has no power)(), and nothing drives <name> or any other status line: they float high, which looks like busy and out of paper`,
		func(x evidence, g []string) bool { return lostPower(x, g) && x.lets("", g[4]) && x.is(g[4], "high") }),
	form(`<name> (?:lost power at <time>|has no power)(), and yet holds it low`, func(x evidence, g []string) bool {
		return lostPower(x, g) && x.drives(g[1], x.cause.Wires[0], "low")
	}),
	form(`<name> (?:lost power at <time>|has no power)(), and yet holds <name> low(?:, so no byte (?:is ever seen as accepted|can be offered))?`,
		func(x evidence, g []string) bool { return lostPower(x, g) && x.drives(g[1], g[4], "low") }),
	form(`<name> had no power for <time> from <time>, and has started afresh`, func(x evidence, g []string) bool {
		on, _ := x.view(g[1]).Column(part.PowerColumn).Before(x.at)
		return on.Value != 0 && !x.when(x.cause.At).view(g[1]).Powered() && says(g[2], on.At-x.cause.At) && says(g[3], x.cause.At)
	}),
	form(`<name> was switched off and on at <time>, and has started afresh`, func(x evidence, g []string) bool {
		power := x.view(g[1]).Column(part.PowerColumn)
		return says(g[2], x.cause.At) && power.Count(x.cause.At)-power.Count(x.cause.At-1) == 2 && x.view(g[1]).Powered()
	}),
	form(`<name> holds it <level>(: it has taken no data since the END of the last message, as in an RFD holdoff that is never released)?`, func(x evidence, g []string) bool {
		data := x.crossed("data")
		return x.drives(g[1], x.cause.Wires[0], g[2]) && (g[3] == "" || data[len(data)-1].End)
	}),
	form(`nothing is plugged into <name>\.<name>(?:, so nothing drives .*)?`, func(x evidence, g []string) bool { return x.linkAt(g[1], g[2]) == nil }),
	form(`it is <name>'s turn`, func(x evidence, g []string) bool {
		moved, _ := x.netOf(g[1]).Ones.Before(x.at)
		return x.view(g[1]).Powered() && x.at-moved.At < 4*engine.Microsecond
	}),
	form(`<name> is itself waiting, so each waits for the other`, func(x evidence, g []string) bool {
		return x.waits(g[1]) != nil || x.script(g[1]).Name == "inb()"
	}),
	form(`(?:<name> and <name> drive (.*) to opposite levels|<name> drives (.*) high while <name> drives low)`, func(x evidence, g []string) bool {
		a, b := g[1]+g[4], g[2]+g[6]
		return !slices.ContainsFunc(strings.Split(g[3]+g[5], ", "), func(wire string) bool {
			return !(x.drives(a, wire, "high") && x.drives(b, wire, "low") || x.drives(a, wire, "low") && x.drives(b, wire, "high"))
		})
	}),
	form(`<name> drives them against their other driver`, func(x evidence, g []string) bool { return !x.when(x.cause.At).lets(g[1], x.cause.Wires[0]) }),
}

func bytesOf(transfers []bus.Transfer) (data []byte) {
	for _, t := range transfers {
		data = append(data, t.Byte)
	}
	return data
}

func lostPower(x evidence, g []string) bool {
	power := x.view(g[1]).Column(part.PowerColumn)
	off, _ := power.Before(x.at)
	on, _ := power.After(x.at)
	return off.Value == 0 && (g[2] == "" && off.At == 0 || says(g[2], off.At)) && (g[3] == "" || says(g[3], on.At))
}

var chipClauses = []clause{
	form(`dai is set in <name>'s AuxiliaryCmd, which disables every interrupt`, func(x evidence, g []string) bool { return x.view(g[1]).Value("dai") == 1 }),
	form(`<name> is (set|clear) in <name>'s <name>(?:, (?:so|which) .*)?`, func(x evidence, g []string) bool { return x.fieldIs(g[3], g[4], g[1], g[2] == "set") }),
	form(`<name> in <name>'s <name> (?:holds|has|makes|disables) .*`, func(x evidence, g []string) bool { return x.fieldIs(g[2], g[3], g[1], true) }),
	form(`<name>(?: is|'s ecr is) in mode (\d+), .*`, func(x evidence, g []string) bool {
		_, value := x.register(g[1], "ecr")
		return fmt.Sprintf("%03b", value>>5) == g[2]
	}),
	form(`<name>'s <name> is <hex>, which does not (?:allow|enable) that mode`, func(x evidence, g []string) bool {
		_, value := x.register(g[1], g[2])
		return int(value) == hex(g[3])
	}),
	form(`IRQ (\d) is masked in <name>'s <name>.*`, func(x evidence, g []string) bool {
		_, value := x.register(g[2], g[3])
		return value>>number(g[1])&1 != 0
	}),
	form(`<name> last wrote <hex> to <name>, on line <n>`, func(x evidence, g []string) bool {
		writes := x.cycles(g[1], cpu.Write, x.addressOf(x.cause.Part, g[3]))
		last := writes[len(writes)-1]
		return int(cpu.Cycle(last.Value).Data()) == hex(g[2]) && int(x.when(last.At-1).view(g[1]).Value(firmware.LineColumn)) == number(g[4])
	}),
	form(`(?:as )?<name> writes <hex> to (\w+)(?:, and nothing takes it)?`, func(x evidence, g []string) bool { return x.isWriting(g[1], g[2], g[3]) }),
	form(`<name> has armed DMA to (read from|write to) <name>`, func(x evidence, g []string) bool {
		block := x.view(g[1]).Ledger.DMA[x.view(g[3]).Resource(part.ParamDMA)]
		return block.Total > 0 && block.Out == (g[2] == "write to")
	}),
	form(`<name> loses <bytes> that it had received and not passed on`, func(x evidence, g []string) bool {
		isHeld := x.flow(g[1], part.FlowColumn) == number(g[2]) || int(x.view(g[1]).Value(part.BacklogColumn)) == number(g[2])
		return isHeld && !x.view(g[1]).Powered()
	}),
	form(`<name> loses <bytes> (?:that it had been given to send|that it had received and not passed on|of a reply that nobody has read); the first is <byte>`, func(x evidence, g []string) bool {
		return slices.ContainsFunc([]string{part.FlowColumn, part.OutflowColumn}, func(column string) bool {
			dropped := x.fated(g[1], column, part.Dropped)
			return len(dropped) >= number(g[2]) && slices.Contains(dropped, byte(hex(g[3])))
		})
	}),
	form(`no byte was lost by it`, func(x evidence, _ []string) bool { return x.allArrive() }),
	form(`<name> lost <n> of the <bytes> from then on`, func(x evidence, _ []string) bool { return !x.when(0).allArrive() }),
	form(`<name> takes <time> to answer a strobe`, func(x evidence, g []string) bool { return says(g[2], x.view(g[1]).Settings.Time("answer")) }),
	form(`<name> never writes <name>`, func(x evidence, g []string) bool {
		return x.end().cycles(g[1], cpu.Write, x.addressOf(x.cause.Part, g[2])) == nil
	}),
	form(`<name>'s (?:receive )?FIFO is full`, func(x evidence, g []string) bool { return x.view(g[1]).Value(part.FIFOLevel) >= 16 }),
	form(`<name>'s FIFO is empty`, func(x evidence, g []string) bool { return x.view(g[1]).Value(part.FIFOLevel) == 0 }),
	form(`<name>'s FIFO stays at <n> of 16 bytes`, func(x evidence, g []string) bool { return int(x.view(g[1]).Value(part.FIFOLevel)) == number(g[2]) }),
	form(`terminal count has not come(?:, <bytes> to go)?`, func(x evidence, g []string) bool {
		return processor.ProgressOf(x.view(x.cause.Part)).Left == number(g[1])
	}),
	form(`DMA channel <n> has no bytes left to move for <name>`, func(x evidence, g []string) bool {
		master := x.Bench.Processor(x.Bench.Part(g[2]))
		return x.view(g[2]).Resource(part.ParamDMA) == number(g[1]) && processor.ChannelProgress(x.view(master.Name), number(g[1])).Left == 0
	}),
	form(`<name> has not armed DMA channel <n>, which <name> is on`, func(x evidence, g []string) bool {
		return x.view(g[3]).Resource(part.ParamDMA) == number(g[2]) && processor.ChannelProgress(x.view(g[1]), number(g[2])).Total == 0
	}),
	form(`<name> armed DMA channel <n> to send <bytes>, and (?:none has|only <n> have) left memory`, func(x evidence, g []string) bool {
		progress := processor.ChannelProgress(x.view(g[1]), number(g[2]))
		return progress.Total == number(g[3]) && progress.Total-progress.Left == number(g[4])
	}),
	form(`<name> (?:has been given <bytes> to send that never left it|still has <bytes> of a reply that nobody has read)`, func(x evidence, g []string) bool {
		n := number(g[2] + g[3])
		return slices.Contains([]int{x.flow(g[1], part.OutflowColumn), x.flow(g[1], part.FlowColumn), int(x.view(g[1]).Value(part.WaitingColumn))}, n)
	}),
	form(`<name> has received <bytes> that <name> has not read`, func(x evidence, g []string) bool { return x.flow(g[1], part.FlowColumn) == number(g[2]) }),
	form(`<name> drops <bytes> on the way to the cable; the first is <byte>`, func(x evidence, g []string) bool {
		dropped := slices.Concat(x.fated(g[1], part.FlowColumn, part.Dropped), x.fated(g[1], part.OutflowColumn, part.Dropped))
		return len(dropped) == number(g[2]) && int(dropped[0]) == hex(g[3])
	}),
	form(`its FIFO is full, and <name> is set in <name>`, func(x evidence, g []string) bool { return x.fieldIs(x.cause.Part, g[2], g[1], true) }),
	form(`<name> ends the cycle and sets its timeout bit, <name> in <name>, which stays set`, func(x evidence, g []string) bool { return x.fieldIs(g[1], g[3], g[2], true) }),
	form(`<name> had trouble: (.*)`, func(x evidence, g []string) bool {
		return slices.ContainsFunc(x.Sim.Journal.Findings, func(f engine.Finding) bool { return f.Part == g[1] && f.Text == g[2] && f.At <= x.at })
	}),
	form(`<name> has no register to read at <hex>, so what it gives there never changes`, func(x evidence, g []string) bool {
		return !slices.ContainsFunc(x.view(g[1]).Type.Registers, func(r *part.Register) bool {
			return r.Access != part.WriteOnly && int(x.addressOf(g[1], r.Name)) == hex(g[2])
		})
	}),
	form(`nothing answers at <hex>, so it reads as 0xFF.*`, func(x evidence, g []string) bool { return !x.answers(x.cause.Part, hex(g[1])) }),
}

var scriptClauses = []clause{
	form(`<name>'s script ended at <time>`, func(x evidence, g []string) bool {
		last, _ := x.view(g[1]).Column(firmware.StateColumn).Before(x.at)
		return slices.Contains([]string{"done", "failed"}, x.script(g[1]).Name) && says(g[2], last.At)
	}),
	form(`<name> sleeps in delay\(\) on line <n>`, func(x evidence, g []string) bool {
		return x.script(g[1]).Name == "delay()" && int(x.view(g[1]).Value(firmware.LineColumn)) == number(g[2])
	}),
	form(`<name>'s script is busy on line <n>`, func(x evidence, g []string) bool {
		return x.script(g[1]).Name != "done" && int(x.view(g[1]).Value(firmware.LineColumn)) == number(g[2])
	}),
	form(`<name> keeps reading <name>'s <name>, which stays at <hex>`, func(x evidence, g []string) bool {
		reads := x.cycles(g[1], cpu.Read, x.addressOf(g[2], g[3]))
		return len(reads) > 1 && !slices.ContainsFunc(reads[len(reads)-2:], func(e engine.Entry) bool { return int(cpu.Cycle(e.Value).Data()) != hex(g[4]) })
	}),
	form(`<name> goes round a loop while its handler waits for IRQ <n>`, func(x evidence, g []string) bool {
		return processor.HasHandler(x.view(g[1]), number(g[2])) && slices.Contains([]string{"work()", "delay()"}, x.script(g[1]).Name)
	}),
	form(`<name> keeps reading <hex>`, func(x evidence, g []string) bool { return len(x.cycles(g[1], cpu.Read, uint16(hex(g[2])))) > 1 }),
	form(`<name> keeps asking how much DMA is left`, func(x evidence, g []string) bool {
		states, asks := x.view(g[1]).Column(firmware.StateColumn), 0
		for i := max(states.Count(x.at)-maxStepsBetweenTries, 0); i < states.Count(x.at); i++ {
			if states.States[states.Entry(i).Value].Name == "dma_left()" {
				asks++
			}
		}
		return asks > 1
	}),
	form(`<name> (?:timed out|gives up|gave up|keeps timing out) after <time>, as it (?:waited|waits) for (.*?)(, and its script ends with no error)?`, func(x evidence, g []string) bool {
		if g[4] != "" && x.end().script(g[1]).Name != "done" {
			return false
		}
		states := x.view(g[1]).Column(firmware.StateColumn)
		began, ended := states.Entry(states.Count(x.at)-1), states.Entry(states.Count(x.at))
		return states.States[ended.Value].Name == firmware.TimedOut && says(g[2], ended.At-began.At) && x.waitsFor(g[1], g[3])
	}),
	form(`<name> writes to the FIFO without having read that bit`, func(x evidence, g []string) bool {
		chips := x.linkAt(g[1], part.ProcessorPort).Ends
		chip := chips[slices.IndexFunc(chips, func(e bench.End) bool { return e.Part.Type.FIFOFull != nil })].Part
		reads := x.cycles(g[1], cpu.Read, x.addressOf(chip.Name, chip.Type.FIFOFull.Register.Name))
		return reads == nil || !chip.Type.FIFOFull.Field.In(uint16(cpu.Cycle(reads[len(reads)-1].Value).Data()))
	}),
	form(`<name> carries on without reading or clearing that bit`, func(x evidence, _ []string) bool {
		return x.when(x.at + 20*engine.Microsecond).hasTimeoutFlag()
	}),
	form(`<name> waits for (.*)`, func(x evidence, g []string) bool { return x.view(g[1]).Powered() && x.waitsFor(g[1], g[2]) }),
}

// The ways in which a script's wait is put in other words than its own.
var (
	forField     = regexp.MustCompile(`^(\w+) to be (high|low|\d+) in ([\w-]+)'s (\w+)$`)
	forBits      = regexp.MustCompile(`^(?:([\w-]+)'s (\w+)|inb\(0x(\w+)\)) & 0x(\w+) to be 0x(\w+)$`)
	forInterrupt = regexp.MustCompile(`^IRQ (\d+)$`)
)

func (x evidence) waitsFor(name, what string) bool {
	return slices.ContainsFunc(x.waits(name), func(w engine.Wait) bool {
		if g := forField.FindStringSubmatch(what); g != nil {
			return w.Address == x.addressOf(g[3], g[4]) && x.pollWants(w, g[3], g[4], g[1], g[2])
		}
		if g := forBits.FindStringSubmatch(what); g != nil {
			return (g[1] == "" && int(w.Address) == hex(g[3]) || w.Address == x.addressOf(g[1], g[2])) && int(w.Mask) == hex(g[4]) && int(w.Value) == hex(g[5])
		}
		if g := forInterrupt.FindStringSubmatch(what); g != nil {
			onLine := func(e bench.End) bool {
				return e.Part.Name != name && x.view(e.Part.Name).Resource(part.ParamIRQ) == number(g[1])
			}
			return strings.Contains(w.For, "interrupt") && slices.ContainsFunc(x.linkAt(name, part.ProcessorPort).Ends, onLine)
		}
		return w.For == what
	})
}

// pollWants reports whether a poll wants a field at a value, or the wire that a field shows at a level.
func (x evidence) pollWants(w engine.Wait, chip, register, what, value string) bool {
	for _, sense := range x.view(chip).Type.Senses {
		if sense.Wire == what && (value == "high" || value == "low") && sense.Field.In(uint16(w.Mask)) {
			return (sense.Field.In(uint16(w.Value)) != sense.Inverted) == (value == "high")
		}
	}
	r, _ := x.register(chip, register)
	return slices.ContainsFunc(r.Fields, func(f *part.Field) bool {
		return f.Name == what && f.In(uint16(w.Mask)) && f.Get(uint16(w.Value)) == number(value)
	})
}
