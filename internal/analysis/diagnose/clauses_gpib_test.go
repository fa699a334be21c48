package diagnose_test

import (
	"regexp"
	"slices"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/engine"
)

// This file has the forms of words that belong to the GPIB.

// The commands (IEEE 488.1).
const parallelPollConfigure, unlisten = 0x05, 0x3F

func (x evidence) lastData() bus.Transfer {
	data := x.crossed("data")
	return data[len(data)-1]
}

// talks reports whether a part has pulled DAV low for a byte.
func (x evidence) talks(name string, t bus.Transfer) bool {
	return x.when(t.At-1).drives(name, "DAV", "low")
}

var whereDevicesAre = regexp.MustCompile(`([\w-]+) is at (\d+)`)

var gpibClauses = []clause{
	form(`<name> holds it low while it waits for DAV to be <level>, which cannot come until it lets go`, func(x evidence, g []string) bool {
		return x.drives(g[1], x.cause.Wires[0], "low") && x.waitsFor(g[1], map[string]string{"low": "DAV to be 0", "high": "DAV to be 1"}[g[2]])
	}),
	form(`<name> holds it low itself`, func(x evidence, g []string) bool { return x.drives(g[1], x.cause.Wires[0], "low") }),
	form(`<name> asserts ATN, so no talker may send`, func(x evidence, g []string) bool { return x.drives(g[1], "ATN", "low") }),
	form(`the message stops after <bytes>, with no END`, func(x evidence, g []string) bool { return len(x.message()) == number(g[1]) && !x.lastData().End }),
	form(`the reply has arrived and ends in (\S+), but <name> sends no EOI with it, and after <bytes> <name> reads on for one`, func(x evidence, g []string) bool {
		last := x.lastData()
		named := g[1] == string(rune(last.Byte)) || g[1] == map[byte]string{'\n': "LF", '\r': "CR"}[last.Byte] || hex(g[1]) == int(last.Byte)
		return named && !last.End && x.talks(g[2], last) && len(x.message()) == number(g[3]) && x.drives(g[4], "NDAC", "low")
	}),
	form(`<address> is addressed to (talk|listen), but no device(?: but <name> itself)? has that address: (.*)`, func(x evidence, g []string) bool {
		nobody := !slices.ContainsFunc(x.link().Ends, func(e bench.End) bool { return e.Part.Name != g[3] && x.address(e.Part.Name) == primary(g[1]) })
		placed := !slices.ContainsFunc(whereDevicesAre.FindAllStringSubmatch(g[4], -1), func(m []string) bool { return x.address(m[1]) != number(m[2]) })
		return slices.Contains(x.addressed(g[2]), primary(g[1])) && nobody && placed
	}),
	form(`no other device has been addressed to (talk|listen)`, func(x evidence, g []string) bool {
		return !slices.ContainsFunc(x.addressed(g[1]), func(a int) bool { return a != x.address(x.cause.Part) })
	}),
	form(`<name> sends <hex>, <name>'s (talk|listen) address, with ATN high, so it counts as data`, func(x evidence, g []string) bool {
		sent := slices.ContainsFunc(x.end().crossed("data"), func(t bus.Transfer) bool { return int(t.Byte) == hex(g[2]) })
		return sent && x.when(x.cause.At).is("ATN", "high") && hex(g[2])&0x1F == x.address(g[3])
	}),
	form(`<name> sends the command <hex>, where <name>'s (?:talk|listen) address is <hex>: (?:every bit is (inverted)|that is its bare address|talk and listen are (swapped))`, func(x evidence, g []string) bool {
		differs := map[string]int{"inverted": 0xFF, "swapped": 0x60, "": hex(g[4]) & 0x60}[g[5]+g[6]]
		return x.when(x.cause.At).is("ATN", "low") && hex(g[4])&0x1F == x.address(g[3]) && hex(g[2])^hex(g[4]) == differs
	}),
	form(`a text that ends in <byte> goes out as commands, so no listener gets it`, func(x evidence, g []string) bool {
		return slices.ContainsFunc(x.end().crossed("command"), func(t bus.Transfer) bool { return int(t.Byte) == hex(g[1]) })
	}),
	form(`<name> has not released ATN for it`, func(x evidence, g []string) bool { return x.drives(g[1], "ATN", "low") }),
	form(`<name> has sent IFC since the last command, which unaddresses every device`, func(x evidence, g []string) bool {
		commands := x.crossed("command")
		return x.when(x.cause.At-2*engine.Nanosecond).drives(g[1], "IFC", "low") && commands[len(commands)-1].At < x.cause.At
	}),
	form(`<name> was no listener for <name>'s last message`, func(x evidence, g []string) bool {
		return !slices.Contains(x.when(x.cause.At).addressed("listen"), x.address(g[1]))
	}),
	form(`<name> asserts ATN while <name> is the controller in charge`, func(x evidence, g []string) bool {
		assertedBefore := slices.ContainsFunc(x.changes(x.netOf(""), "ATN"), func(at engine.Time) bool { return x.when(at).drives(g[2], "ATN", "low") })
		return x.drives(g[1], "ATN", "low") && assertedBefore
	}),
	form(`<name> sends (GET|SDC|GTL|PPC) \(.*\), which only listeners obey, while no device is addressed to listen`, func(x evidence, g []string) bool {
		code := map[string]int{"GTL": 0x01, "SDC": 0x04, "PPC": parallelPollConfigure, "GET": 0x08}[g[2]]
		return x.drives(g[1], "ATN", "low") && byteOn(x.netOf(""), x.at) == code && x.addressed("listen") == nil
	}),
	form(`<name> also gets a message for the listener at <n>, as it is still addressed from an earlier one`, func(x evidence, g []string) bool {
		listeners := x.addressed("listen")
		return slices.Contains(listeners, x.address(g[1])) && slices.Contains(listeners, number(g[2]))
	}),
	form(`<name> has sent no UNL in between`, func(x evidence, _ []string) bool {
		earlier := x.when(x.at - 1).lastData()
		return !slices.ContainsFunc(x.crossed("command"), func(t bus.Transfer) bool { return t.At > earlier.At && t.Byte == unlisten })
	}),
	form(`no device answers a parallel poll, just before a script fails`, func(x evidence, _ []string) bool {
		poll := x.when(x.at - 1)
		isPoll := poll.is("ATN", "low") && poll.is("EOI", "low")
		return isPoll && byteOn(x.netOf(""), poll.at) == 0 && x.anyScriptFails()
	}),
	form(`<name> has never sent PPC, so no device has a line to answer on`, func(x evidence, _ []string) bool {
		return !slices.Contains(bytesOf(x.crossed("command")), parallelPollConfigure)
	}),
	form(`<name> ended its read on an LF \(0x0A\) that came without END, in the middle of the reply`, func(x evidence, _ []string) bool {
		return x.lastData().Byte == '\n' && !x.lastData().End
	}),
	form(`<name> still has <byte> on offer at the end`, func(x evidence, g []string) bool {
		return byteOn(x.netOf(""), x.Sim.Now()) == hex(g[2]) && x.end().sends(g[1])
	}),
	form(`<name> stopped reading after <bytes>, before END`, func(x evidence, g []string) bool {
		return len(x.message()) == number(g[2]) && !x.lastData().End && x.drives(g[1], "NRFD", "low")
	}),
	form(`<name> is alone on the bus`, func(x evidence, g []string) bool { return len(x.linkAt(g[1], "port").Ends) == 1 }),
	form(`<name> (?:keeps it low even though it has been|holds it low even though it is) polled`, func(x evidence, g []string) bool {
		return x.drives(g[1], "SRQ", "low") && slices.ContainsFunc(x.crossed("status"), func(t bus.Transfer) bool { return x.talks(g[1], t) })
	}),
	form(`<name> has never sent it a query`, func(x evidence, _ []string) bool { return len(x.crossed("data")) == 0 }),
	form(`<name> has read its last reply, and has sent it no query since`, func(x evidence, g []string) bool { return x.lastData().End && !x.talks(g[1], x.lastData()) }),
	form(`a command is sent with NRFD and NDAC both high: no device takes it`, func(x evidence, _ []string) bool { return x.offersToNobody() && x.is("ATN", "low") }),
	form(`data is sent with NRFD and NDAC both high, so there is no listener; by the commands, (?:nobody is addressed|(?:<address> talks)?(?:, )?(?:(.*) listens?)?)`,
		func(x evidence, g []string) bool {
			x.at-- // The byte's own handshake takes no time.
			talker := g[1] == "" || slices.Contains(x.addressed("talk"), primary(g[1]))
			listeners := !slices.ContainsFunc(regexp.MustCompile(`[\d.]+`).FindAllString(g[2], -1), func(a string) bool { return !slices.Contains(x.addressed("listen"), primary(a)) })
			return talker && listeners && x.when(x.at+1).offersToNobody() && x.is("ATN", "high")
		}),
	form(`<name> is there, but late: it joins the handshake <time> after the byte is offered`, func(x evidence, g []string) bool {
		return !x.accepts(g[1]) && x.when(x.cause.At).accepts(g[1]) && says(g[2], x.cause.At-x.at)
	}),
	form(`<name> is there, but out of step: between bytes it releases <name>(?: and NDAC)? <time> before it asserts <name>(?: and NDAC)? again`, func(x evidence, g []string) bool {
		changes := x.end().changes(x.netOf(""), g[4])
		joined := changes[slices.IndexFunc(changes, func(at engine.Time) bool { return at > x.at })]
		return x.when(x.cause.At-engine.Nanosecond).drives(g[1], g[2], "low") && !x.accepts(g[1]) && x.when(joined).drives(g[1], g[4], "low") && says(g[3], joined-x.cause.At)
	}),
	form(`the next edge is <name>'s to make, since the source offers .*, and waits for NDAC high`, func(x evidence, g []string) bool {
		return x.is("DAV", "low") && x.drives(g[1], "NDAC", "low")
	}),
	form(`the next edge is <name>'s to make, since .*the acceptors .*wait for DAV high.*`, func(x evidence, g []string) bool { return x.drives(g[1], "DAV", "low") }),
	form(`<name> has requested service <since>, and SRQ is still low at the end`, func(x evidence, g []string) bool {
		return x.end().drives(g[1], "SRQ", "low") && x.end().hasBeen("SRQ", "low", g[2])
	}),
	form(`<name> has not serial-polled it since`, func(x evidence, _ []string) bool {
		return len(x.crossed("status")) == len(x.when(x.cause.At).crossed("status"))
	}),
	form(`the controller keeps polling (.*), and each status byte has RQS clear`, func(x evidence, _ []string) bool {
		polls := x.crossed("status")
		return len(polls) > 1 && !slices.ContainsFunc(polls[len(polls)-2:], func(t bus.Transfer) bool { return t.Byte&0x40 != 0 })
	}),
	form(`<name> holds it low and is never serial-polled(?: at its address, <address>)?, so the line never clears`, func(x evidence, g []string) bool {
		polled := slices.ContainsFunc(x.crossed("status"), func(t bus.Transfer) bool { return t.At > x.cause.At && x.talks(g[1], t) })
		return x.drives(g[1], "SRQ", "low") && (g[2] == "" || x.address(g[1]) == primary(g[2])) && !polled
	}),
	form(`<name> asserted EOI <time> after the last byte was accepted, and not with it`, func(x evidence, g []string) bool {
		return !x.lastData().End && x.when(x.cause.At).drives(g[1], "EOI", "low") && says(g[2], x.cause.At-x.lastData().At)
	}),
	form(`<name>'s last byte was no LF, and came without EOI`, func(x evidence, g []string) bool {
		return !x.lastData().End && x.lastData().Byte != '\n' && x.talks(g[1], x.lastData())
	}),
	form(`the last byte of a message comes without EOI, so .* still waits for its end`, func(x evidence, _ []string) bool { return x.when(x.cause.At).is("EOI", "high") }),
	form(`<name> asserts EOI <time> after DAV, when the byte has already been read`, func(x evidence, g []string) bool { return x.drives(g[1], "EOI", "low") }),
	form(`<name> and <name> both drive the bus at once, so their bytes arrive ORed together`, func(x evidence, g []string) bool {
		return x.sends(g[1]) && x.sends(g[2])
	}),
	form(`<name> and <name> talk at once, and low wins on each line, so bytes that overlap arrive ORed together`, func(x evidence, g []string) bool {
		return x.isTalker(g[1]) && x.isTalker(g[2])
	}),
	form(`each of them answers to talk address <address>`, func(x evidence, g []string) bool {
		sharers := slices.DeleteFunc(slices.Clone(x.link().Ends), func(e bench.End) bool { return !x.isTalker(e.Part.Name) })
		return len(sharers) > 1 && slices.Contains(x.addressed("talk"), primary(g[1]))
	}),
	form(`<name> and <name> both have the address <address>`, func(x evidence, g []string) bool {
		return x.address(g[1]) == primary(g[3]) && x.address(g[2]) == primary(g[3])
	}),
	form(`<name>, at <address>, no longer expects a secondary address, and ignores it`, func(x evidence, g []string) bool { return x.address(g[1]) == primary(g[2]) }),
	form(`<name> does not answer to the primary address <n>`, func(x evidence, g []string) bool {
		return x.address(g[1]) == number(g[2]) && int(x.crossed("command")[len(x.crossed("command"))-1].Byte&0x1F) == number(g[2])
	}),
	form(`its secondary address, <n>, never follows that`, func(x evidence, g []string) bool {
		commands := x.end().crossed("command")
		for i, sent := range commands[1:] {
			if commands[i].Byte == commands[len(x.crossed("command"))-1].Byte && int(sent.Byte) == 0x60+number(g[1]) {
				return false
			}
		}
		return true
	}),
	form(`<name> answers a read with its status byte, <hex>, at least <n> times`, func(x evidence, g []string) bool {
		later := x.end().crossed("status")[len(x.crossed("status")):]
		return len(later) >= number(g[3]) && int(later[0].Byte) == hex(g[2]) && x.talks(g[1], later[0])
	}),
	form(`the bus is in a serial poll: SPE has been sent, and no SPD since`, func(x evidence, _ []string) bool {
		return len(x.end().crossed("data")) == len(x.crossed("data")) && len(x.end().crossed("status")) > len(x.crossed("status"))
	}),
	form(`secondary <n> follows (UNT|UNL) rather than (?:listen|talk) \d+`, func(x evidence, g []string) bool {
		commands := x.crossed("command")
		last := commands[len(commands)-2:]
		return last[0].Byte == map[string]byte{"UNT": 0x5F, "UNL": 0x3F}[g[2]] && int(last[1].Byte) == 0x60+number(g[1])
	}),
	form(`<name> sends <byte>, and it arrives as <byte>`, func(x evidence, g []string) bool {
		arrives := slices.ContainsFunc(x.crossed("data"), func(t bus.Transfer) bool { return int(t.Byte) == hex(g[3]) && x.talks(g[1], t) })
		return arrives && hex(g[2]) != hex(g[3])
	}),
	form(`<name> never pulls .* low: its driver is open, so every byte loses (?:bit \d, which is worth <n>|the bits <hex>)`, func(x evidence, g []string) bool {
		lost := number(g[2]) | hex(g[3])
		return !slices.ContainsFunc(x.crossed("data"), func(t bus.Transfer) bool { return x.talks(g[1], t) && int(t.Byte)&lost != 0 })
	}),
	form(`a reply of the talker at <address> begins with the LF that was left over from its last`, func(x evidence, g []string) bool {
		return x.end().crossed("data")[len(x.crossed("data"))].Byte == '\n' && slices.Contains(x.addressed("talk"), primary(g[1]))
	}),
	form(`<name> ended that read on the CR of CR LF, one byte too soon`, func(x evidence, _ []string) bool {
		last := x.when(x.cause.At).lastData()
		return last.Byte == '\r' && !last.End
	}),
}

// sends reports whether a part pulls DAV or any data line low.
func (x evidence) sends(name string) bool {
	return slices.ContainsFunc(gpib.Wires.Of(gpib.DAV|gpib.DIO), func(wire string) bool { return x.drives(name, wire, "low") })
}

// isTalker reports whether a part sends, or has the address that is told to talk.
func (x evidence) isTalker(name string) bool {
	return x.sends(name) || slices.Contains(x.addressed("talk"), x.address(name))
}

// offersToNobody reports whether DAV falls with NRFD and NDAC high. A script's DAV may rise again in the same instant, and
// a wire may break in it.
func (x evidence) offersToNobody() bool {
	isIdle := func(x evidence) bool { return x.is("NRFD", "high") && x.is("NDAC", "high") }
	offers := slices.Contains(x.changes(x.netOf(""), "DAV"), x.at) && x.when(x.at-1).is("DAV", "high")
	return offers && (isIdle(x.when(x.at-1)) || isIdle(x))
}

func (x evidence) accepts(name string) bool {
	return x.drives(name, "NDAC", "low") || x.drives(name, "NRFD", "low")
}
