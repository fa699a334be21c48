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

// This file has the forms of words that belong to the parallel cable.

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
	return x.at - x.when(x.at-1).lastChange(x.netOf(""), wires...)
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
		return x.refused(g[2]) && x.anyScriptFails()
	}),
	form(`<name> refuses (.*), the only mode that it is asked for, and no data crosses`, func(x evidence, g []string) bool {
		return x.refused(g[2]) && len(x.end().crossed("request", "data")) == 1
	}),
	form(`the link left (.*) at <time>, and <name> has negotiated no mode since`, func(x evidence, g []string) bool {
		r, accepted, _ := x.lastRequest()
		requests := x.crossed("request")
		wasInMode := accepted && r.String() == g[1]
		return wasInMode && says(g[2], x.cause.At) && requests[len(requests)-1].At < x.cause.At
	}),
	form(`nothing from <name> reaches <name> or any other status line at <name>: the cable is out or broken, .*`, func(x evidence, g []string) bool {
		return x.acted(g[2], "break") && !slices.ContainsFunc(x.cause.Wires, func(wire string) bool { return x.is(wire, "low") })
	}),
	form(`<name> does not take <bytes> that <name> strobes; the first is <byte>`, func(x evidence, g []string) bool {
		taken := len(x.fated(g[1], part.FlowColumn, part.In)) - len(x.fated(g[1], part.FlowColumn, part.Dropped))
		return len(x.end().crossed("data"))-taken >= number(g[2]) && x.nextData().Byte == byte(hex(g[4]))
	}),
	form(`<name> strobes a text into nothing; it begins with <byte>`, func(x evidence, g []string) bool {
		pins := x.view(g[1]).Cables["port"]
		return isAt(pins, x.at, "nStrobe", "low") && byteOn(pins, x.at) == hex(g[2])
	}),
	form(`<name> strobes <bytes> without driving .*, so the pull-ups give 1s: the first arrives as <byte>`, func(x evidence, g []string) bool {
		drivesAny := slices.ContainsFunc(x.cause.Wires, func(wire string) bool { return !x.lets(g[1], wire) })
		return !drivesAny && len(x.end().crossed("data")) == number(g[2]) && x.nextData().Byte == byte(hex(g[3]))
	}),
	form(`<name> takes the write of <byte>, an EPP cycle, for a plain strobe, and its Busy passes for nWait`, func(x evidence, g []string) bool {
		return x.drives(g[1], "Busy", "high") && x.inCompatibilityMode(g[1]) && byteOn(x.netOf(""), x.cause.At) == hex(g[2])
	}),
	form(`<name> makes EPP cycles all the same`, func(x evidence, _ []string) bool {
		then := x.when(x.cause.At)
		return then.is("nStrobe", "low") && then.justMoved(x.cause.Wires[0], "low")
	}),
	form(`nStrobe fell in nibble mode, where it stays high`, func(x evidence, _ []string) bool {
		r, accepted, _ := x.lastRequest()
		return accepted && r.Mode() == ieee1284.RequestNibble && x.justMoved("nStrobe", "low")
	}),
	form(`nAck rose <time> after it fell; T_ack asks for at least 500 ns`, func(x evidence, g []string) bool {
		return x.justMoved("nAck", "high") && says(g[1], x.since("nAck"))
	}),
	form(`<name> does not raise Busy \(nWait\) within 10 µs, so a read is lost`, func(x evidence, _ []string) bool {
		return x.when(x.cause.At+9*engine.Microsecond).hasBeenLowSince("Busy", x.cause.At) && x.when(x.cause.At).is("nStrobe", "high")
	}),
	form(`Busy \(nWait\) does not answer within 10 µs, so the byte of an EPP cycle is lost`, func(x evidence, _ []string) bool {
		return x.since("Busy") >= 9*engine.Microsecond && x.hasTimeoutFlag()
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
		return x.when(x.at + engine.Microsecond).hasTimeoutFlag()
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

// nextData returns the first data byte to cross from the cause's moment on.
func (x evidence) nextData() bus.Transfer {
	return x.end().crossed("data")[len(x.when(x.at-1).crossed("data"))]
}
