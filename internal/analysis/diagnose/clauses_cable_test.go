package diagnose_test

import (
	"regexp"
	"slices"
	"strings"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/kit/peripheral"
	"github.com/strobe/strobe/parts/part"
)

// This file has the forms of words that belong to one bus.

// lastRequest is the value of the last negotiation, and whether the peripheral's Select then accepted it.
func (x evidence) lastRequest() (r ieee1284.Request, accepted, found bool) {
	requests := x.crossed("request")
	if len(requests) == 0 {
		return 0, false, false
	}
	last := requests[len(requests)-1]
	r = ieee1284.Request(last.Byte)
	for _, at := range x.end().changes(x.netOf(""), "nAck") {
		if at > last.At && x.when(at).is("nAck", "high") {
			return r, x.when(at).is("Select", "high") == (r != ieee1284.RequestNibble), true
		}
	}
	return r, false, false
}

func (x evidence) refused(mode string) bool {
	r, accepted, found := x.lastRequest()
	return found && !accepted && r.String() == mode
}

// since is how long ago the host last changed any of some wires, before the cause's moment.
func (x evidence) since(wires ...string) engine.Time {
	var last engine.Time
	for _, wire := range wires {
		last = max(last, slices.Max(append(x.when(x.at-1).changes(x.netOf(""), wire), 0)))
	}
	return x.at - last
}

func (x evidence) justMoved(wire, level string) bool {
	return x.is(wire, level) && !x.when(x.at-1).is(wire, level)
}

// isHost reports whether a part is the leading end of the cause's cable.
func (x evidence) isHost(name string) bool {
	return slices.ContainsFunc(x.link().Ends, func(e bench.End) bool { return e.Part.Name == name && e.Port.End.Leads })
}

func (x evidence) inCompatibilityMode(name string) bool {
	if x.view(name).Column(peripheral.StateColumn).States == nil {
		_, accepted, _ := x.lastRequest()
		return !accepted || x.is("nSelectIn", "low")
	}
	return strings.Contains(strings.ToLower(x.view(name).State(peripheral.StateColumn).Name), "compat")
}

var owedEdge = regexp.MustCompile(`^after event \d+ the (host|peripheral) waits for (\w+)(?: and (\w+))? (high|low) \(event \d+\)$`)

var cableClauses = []clause{
	form(`<name> rests with <name> <level> as it waits for a byte, but that line should rest <level>`, func(x evidence, g []string) bool {
		restsHigh := slices.Contains([]string{"nAck", "Select", "nFault"}, g[2])
		return x.drives(g[1], g[2], g[3]) && x.waitsFor(g[1], "nStrobe to be 0") && (g[4] == "high") == restsHigh && g[3] != g[4]
	}),
	form(`<name> does not drive <name>(?:, so it floats high| or any other status line, as if .*)`, func(x evidence, g []string) bool {
		return x.lets(g[1], g[2]) && x.is(g[2], "high")
	}),
	form(`<name> is in compatibility mode(?:, since no negotiation has taken it into that one)?`, func(x evidence, g []string) bool { return x.inCompatibilityMode(g[1]) }),
	form(`<name> has never negotiated another mode, which begins with nSelectIn high and nAutoFd low together`, func(x evidence, _ []string) bool {
		return len(x.crossed("request")) == 0
	}),
	form(`<name> strobed at <time> with nInit low, which is a reset, so <name> has had no byte to answer`, func(x evidence, g []string) bool {
		then := x.when(x.cause.At)
		return says(g[2], x.cause.At) && then.is("nStrobe", "low") && then.is("nInit", "low")
	}),
	form(`Busy low means that <name> is ready, and <name> has no strobe left for it to answer`, func(x evidence, g []string) bool {
		return x.is("Busy", "low") && x.is("nStrobe", "high") && x.inCompatibilityMode(g[1])
	}),
	form(`<name> enters (?:nibble|byte) mode with nFault high, which says that it has no data, just before a script fails`, func(x evidence, _ []string) bool {
		return x.is("nFault", "high")
	}),
	form(`the next edge is <name>'s to make, since the peripheral is in reset, and waits for nInit high`, func(x evidence, g []string) bool {
		return x.isHost(g[1]) && x.is("nInit", "low")
	}),
	form(`in that mode <name> <level> would mean (?:out of paper|off line|an error), and <name> has never negotiated another mode`, func(x evidence, g []string) bool {
		return len(x.crossed("request")) == 0 && (g[1] == "PError") == (g[2] == "high")
	}),
	form(`<name> puts <byte> on the data lines after its last strobe, so that byte is never sent`, func(x evidence, g []string) bool {
		strobes := x.changes(x.netOf(g[1]), "nStrobe")
		return byteOn(x.netOf(g[1]), x.at) == hex(g[2]) && strobes[len(strobes)-1] < x.cause.At
	}),
	form(`<name> got no answer when it tried to negotiate, at <time>`, func(x evidence, _ []string) bool {
		then := x.when(x.cause.At)
		return then.is("nSelectIn", "high") && then.is("nAutoFd", "low") && len(x.crossed("request")) == len(then.crossed("request"))
	}),
	form(`<name> refused the request <hex> at <time>, and <name> has carried on without terminating`, func(x evidence, g []string) bool {
		return x.refused(ieee1284.Request(hex(g[2])).String()) && says(g[3], x.cause.At) && x.is("nSelectIn", "high")
	}),
	form(`<name> refused (.*) at <time>, so that mode was never entered`, func(x evidence, g []string) bool { return x.refused(g[2]) }),
	form(`<name> refuses (.*), just before a script fails`, func(x evidence, g []string) bool {
		failed := slices.ContainsFunc(x.Bench.Parts, func(p *bench.Part) bool { return p.Scripted() && x.end().script(p.Name).Name == "failed" })
		return x.refused(g[2]) && failed
	}),
	form(`<name> speaks IEEE 1284 and has (.*), and declines only the Device ID: Select \(Xflag\) low means no to the request (\w\w), .*`, func(x evidence, g []string) bool {
		return x.refused("the Device ID in "+g[2]) && x.is("Select", "low")
	}),
	form(`<name> strobes a byte, but the request <hex> has put the link in nibble mode, where the host sends none`, func(x evidence, g []string) bool {
		r, accepted, _ := x.lastRequest()
		return accepted && int(r) == hex(g[2]) && r.Mode() == ieee1284.RequestNibble && x.is("nStrobe", "low")
	}),
	form(`the next edge is <name>'s to make, since (after event .*)`, func(x evidence, g []string) bool {
		m := owedEdge.FindStringSubmatch(g[2])
		return m != nil && x.isHost(g[1]) == (m[1] == "peripheral") && (!x.is(m[2], m[4]) || m[3] != "" && !x.is(m[3], m[4]))
	}),
	form(`the next edge is <name>'s to make, since the host (?:can send no byte until Busy is low|offers \w\w, and waits for Busy (high) \(event 36\))`, func(x evidence, g []string) bool {
		return !x.isHost(g[1]) && x.is("Busy", "high") == (g[2] == "")
	}),
	form(`the next edge is <name>'s to make, since the peripheral is busy with a byte, and waits for nStrobe high`, func(x evidence, g []string) bool {
		return x.isHost(g[1]) && x.is("Busy", "high") && x.is("nStrobe", "low")
	}),
	form(`<name> was <level> for only <time>, at <time>, and <name> has missed that pulse`, func(x evidence, g []string) bool {
		return slices.ContainsFunc(x.nets(), func(net *engine.Net) bool {
			return isAt(net, x.cause.At+100*engine.Nanosecond, g[1], g[2]) && !isAt(net, x.at, g[1], g[2])
		})
	}),
	form(`nStrobe fell <time> after the last change of the data lines or nAutoFd; T_setup asks for at least 750 ns`, func(x evidence, g []string) bool {
		return x.justMoved("nStrobe", "low") && (g[1] == "0 ns" || says(g[1], x.since("nAutoFd", "D0", "D1", "D2", "D3", "D4", "D5", "D6", "D7")))
	}),
	form(`nAck (rose|fell) <time> after the (?:answer|data|status) was put out(?: at event \d+)?; T_P asks for at least 500 ns`, func(x evidence, g []string) bool {
		var carriers []string
		for _, wire := range []string{"Busy", "PError", "Select", "nFault", "D0", "D1", "D2", "D3", "D4", "D5", "D6", "D7"} {
			if says(g[2], x.since(wire)) {
				carriers = append(carriers, wire)
			}
		}
		return x.justMoved("nAck", map[string]string{"rose": "high", "fell": "low"}[g[1]]) && carriers != nil
	}),
	form(`a run-length count crossed, but the request was (\w\w): ECP without RLE`, func(x evidence, g []string) bool {
		r, accepted, _ := x.lastRequest()
		return accepted && int(r) == hex(g[1]) && r.Mode() != ieee1284.RequestRLE && x.crossed("count") != nil
	}),
	form(`the peripheral does not finish an EPP cycle in 10 µs, so the port ends it and sets the timeout bit; the byte is lost`, func(x evidence, _ []string) bool {
		return slices.ContainsFunc(x.Bench.Parts, func(p *bench.Part) bool {
			flag := p.Type.CycleTimeout
			return flag != nil && x.when(x.at+engine.Microsecond).fieldIs(p.Name, flag.Register.Name, flag.Field.Name, true)
		})
	}),
	form(`nStrobe rose <time> after it fell; T_strobe asks for at least 750 ns`, func(x evidence, g []string) bool {
		return x.justMoved("nStrobe", "high") && says(g[1], x.since("nStrobe"))
	}),
	form(`(.*) changed while (?:nStrobe|the strobe) is low, when it must hold`, func(x evidence, _ []string) bool {
		moved := slices.ContainsFunc(x.cause.Wires, func(wire string) bool { return x.justMoved(wire, "high") || x.justMoved(wire, "low") })
		return moved && x.when(x.at-1).is("nStrobe", "low")
	}),
	form(`that is how EPP writes, but no negotiation has taken <name> into EPP`, func(x evidence, _ []string) bool {
		r, accepted, _ := x.lastRequest()
		return !accepted || r != ieee1284.RequestEPP
	}),
	form(`<name> should not be driving, since (?:.*the data lines are the (host|peripheral)'s|the \w+ lines are the (host|peripheral)'s|no EPP read is under way)`,
		func(x evidence, g []string) bool {
			return x.isHost(g[1]) == (g[2]+g[3] == "peripheral") && !x.lets(g[1], x.cause.Wires[0])
		}),
	form(`<name> strobes <bytes> into nothing; the first is <byte>`, func(x evidence, g []string) bool {
		device := x.link().Ends[slices.IndexFunc(x.link().Ends, func(e bench.End) bool { return !e.Port.End.Leads })].Part.Name
		lost := slices.DeleteFunc(x.end().crossed("data"), func(t bus.Transfer) bool { return t.At < x.at || x.when(t.At).view(device).Powered() })
		return len(lost) == number(g[2]) && int(lost[0].Byte) == hex(g[3])
	}),
	form(`<name> puts a text on the data lines, beginning with <byte>, and <name> takes none of it`, func(x evidence, g []string) bool {
		return byteOn(x.netOf(g[1]), x.cause.At) == hex(g[2]) && x.view(g[3]).Column(part.FlowColumn).Len() == 0
	}),
	form(`<name> never pulses nStrobe`, func(x evidence, _ []string) bool { return x.end().changes(x.netOf(""), "nStrobe") == nil }),
	form(`<name> strobes <n> times? while nInit is low, which is a reset, so no byte counts as sent(?:; .*)?`, func(x evidence, g []string) bool {
		falls := slices.DeleteFunc(x.end().changes(x.netOf(""), "nStrobe"), func(at engine.Time) bool {
			return x.when(at).is("nStrobe", "high") || x.when(at).is("nInit", "high") || x.when(at-1).is("nInit", "high")
		})
		return len(falls) == number(g[2])
	}),
	form(`<name> does not raise Busy \(nWait\) within 10 µs, so the write of <byte> is lost`, func(x evidence, g []string) bool {
		return x.when(x.cause.At+9*engine.Microsecond).hasBeenLowSince("Busy", x.cause.At) && int(x.netOf("").At(x.cause.At).Field(ieee1284.Data)) == hex(g[2])
	}),
	form(`in <n> of <n> EPP cycles, <name> gives no answer and the byte is lost, with no timeout; the first is the write of <byte>`, func(x evidence, g []string) bool {
		var strobes, underOldWait int
		for _, at := range slices.Concat(x.end().changes(x.netOf(""), "nAutoFd"), x.end().changes(x.netOf(""), "nSelectIn")) {
			if then := x.when(at); then.justMoved("nAutoFd", "low") || then.justMoved("nSelectIn", "low") {
				strobes++
				if then.is("Busy", "high") {
					underOldWait++
				}
			}
		}
		return number(g[1]) <= underOldWait && number(g[2]) <= strobes && int(x.netOf("").At(x.at).Field(ieee1284.Data)) == hex(g[4])
	}),
	form(`Busy \(nWait\) is still high from the cycle before`, func(x evidence, _ []string) bool { return x.when(x.at-1).is("Busy", "high") }),
	form(`<name> starts a cycle without waiting for nWait to fall, as an EPP 1.7 port does, .*`, func(x evidence, g []string) bool {
		return x.isHost(g[1]) && x.is("Busy", "high") && x.justMoved(x.cause.Wires[len(x.cause.Wires)-1], "low")
	}),
}

func (x evidence) hasBeenLowSince(wire string, from engine.Time) bool {
	return x.is(wire, "low") && x.at-x.since(wire) <= from
}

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
	form(`<name> holds it low and is never serial-polled at its address, <address>, so the line never clears`, func(x evidence, g []string) bool {
		polled := slices.ContainsFunc(x.crossed("status"), func(t bus.Transfer) bool { return t.At > x.cause.At && x.talks(g[1], t) })
		return x.drives(g[1], "SRQ", "low") && x.address(g[1]) == primary(g[2]) && !polled
	}),
	form(`<name> asserted EOI <time> after the last byte was accepted, and not with it`, func(x evidence, g []string) bool {
		return !x.lastData().End && x.when(x.cause.At).drives(g[1], "EOI", "low") && says(g[2], x.cause.At-x.lastData().At)
	}),
	form(`<name>'s last byte was no LF, and came without EOI`, func(x evidence, g []string) bool {
		return !x.lastData().End && x.lastData().Byte != '\n' && x.talks(g[1], x.lastData())
	}),
	form(`the last byte of a message comes without EOI, so .* still waits for its end`, func(x evidence, _ []string) bool { return x.when(x.cause.At).is("EOI", "high") }),
	form(`<name> asserts EOI <time> after DAV, when the byte has already been read`, func(x evidence, g []string) bool { return x.drives(g[1], "EOI", "low") }),
	form(`<name> and <name> (?:talk at once, and low wins on each line|both drive the bus at once), so .* ORed together`, func(x evidence, g []string) bool {
		return x.drives(g[1], "DAV", "low") && x.drives(g[2], "DAV", "low")
	}),
	form(`each of them answers to talk address <address>`, func(x evidence, g []string) bool {
		sharers := slices.DeleteFunc(slices.Clone(x.link().Ends), func(e bench.End) bool { return x.address(e.Part.Name) != primary(g[1]) })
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
	form(`<name> never pulls <name> low: its driver is open, so every byte loses bit \d, which is worth <n>`, func(x evidence, g []string) bool {
		return !slices.ContainsFunc(x.crossed("data"), func(t bus.Transfer) bool { return x.talks(g[1], t) && int(t.Byte)&number(g[3]) != 0 })
	}),
	form(`a reply of the talker at <address> begins with the LF that was left over from its last`, func(x evidence, g []string) bool {
		return x.end().crossed("data")[len(x.crossed("data"))].Byte == '\n' && slices.Contains(x.addressed("talk"), primary(g[1]))
	}),
	form(`<name> ended that read on the CR of CR LF, one byte too soon`, func(x evidence, _ []string) bool {
		last := x.when(x.cause.At).lastData()
		return last.Byte == '\r' && !last.End
	}),
}

func (x evidence) offersToNobody() bool {
	before := x.when(x.at - 1)
	return x.justMoved("DAV", "low") && before.is("NRFD", "high") && before.is("NDAC", "high")
}

func (x evidence) accepts(name string) bool {
	return x.drives(name, "NDAC", "low") || x.drives(name, "NRFD", "low")
}
