package bridge

import (
	"fmt"
	"strings"

	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/controller"
	"github.com/strobe/strobe/parts/kit/instrument"
	"github.com/strobe/strobe/parts/part"
)

// This file holds what the Prologix adapter does on its GPIB.

const (
	// listenerTimeout is how long a listener has to take a byte: the longest that the adapter waits for a talker.
	listenerTimeout = "3000 * MS"
	maxListenerTime = 3 * engine.Second
	maxTriggers     = 15
	noEOS           = -1
)

// terminators holds what ++eos appends to each message, by its number.
var terminators = [...]string{0: "\r\n", 1: "\r", 2: "\n", 3: ""}

// busCommands are the ++ commands that act on the bus. Each reports whether its arguments are valid.
var busCommands = map[string]func(p *adapter, args []string) bool{
	"read": (*adapter).readCommand, "spoll": (*adapter).serialPoll, "trg": (*adapter).trigger,
	"clr": withoutArguments(func(p *adapter) { p.command(gpib.SDC, p.address) }),
	"loc": withoutArguments(func(p *adapter) { p.command(gpib.GTL, p.address) }),
	"llo": withoutArguments(func(p *adapter) { p.command(gpib.LLO, p.address) }),
	"ifc": withoutArguments(func(p *adapter) { p.call("ifc()") }),
	"srq": withoutArguments(func(p *adapter) { p.addReply(part.Flag(p.srq())) }),
}

func withoutArguments(run func(*adapter)) func(*adapter, []string) bool {
	return func(p *adapter, args []string) bool {
		if len(args) > 0 {
			return false
		}
		p.networkDelay()
		run(p)
		return true
	}
}

// networkDelay lets pass the time that a line spends on the network. Without this, time would stand still for a client
// that polls SRQ.
func (p *adapter) networkDelay() { p.call("delay(MS)") }

func (p *adapter) takeCharge() {
	p.call("ifc()")
	p.call("ren(True)")
}

func (p *adapter) readTimeout() string { return fmt.Sprint(p.values["read_tmo_ms"], " * MS") }

// srq reads the SRQ line, which a client may poll.
func (p *adapter) srq() bool {
	const text = "wait_srq(0)"
	explain := func() engine.Finding { return p.bridge.Run.ExplainLevel(p.part.Name, "SRQ") }
	asserted := p.hangs.watch(text, explain, func() any { return p.call(text) }).(bool)
	if asserted {
		p.hangs.recovered()
	}
	return asserted
}

// noteAnswer tells the hang detector how a read or a serial poll ended. The call began at from.
func (p *adapter) noteAnswer(answered bool, from engine.Time) {
	if answered {
		p.hangs.recovered()
	} else {
		p.hangs.timedOut(from)
	}
}

// logIfDropped logs a write that timed out, which the adapter has no way to tell its client.
func (p *adapter) logIfDropped(result any) {
	if result == false {
		p.hangs.timedOut(p.bridge.now() - maxListenerTime)
		p.call(`print("a listener took no byte for 3 s, so the rest was dropped")`)
	}
}

func (p *adapter) send(data []byte) {
	if len(data) == 0 || !p.inCharge() {
		return
	}
	data = append(data, terminators[p.values["eos"]]...)
	p.networkDelay()
	end := "False"
	if p.values["eoi"] == 1 {
		end = "True"
	}
	result := p.call("write(%s, %s, end = %s, timeout = %s)", instrument.ScriptAddress(p.address), literal(data), end, listenerTimeout)
	p.logIfDropped(result)
	if p.values["auto"] == 1 {
		p.read(true, noEOS)
	}
}

func (p *adapter) readCommand(args []string) bool {
	toEOI, eos, ok := false, noEOS, len(args) <= 1
	if len(args) == 1 {
		toEOI = args[0] == "eoi"
		if !toEOI {
			eos, ok = decimal(args[0], 0, 0xFF)
		}
	}
	if ok {
		p.networkDelay()
		p.read(toEOI, eos)
	}
	return ok
}

// read passes bytes on until the timeout, EOI if it is to stop there, or the byte eos. A script's read always
// stops at EOI, so it may take several.
func (p *adapter) read(toEOI bool, eos int) {
	options := p.readTimeout() + ", partial = True"
	if eos != noEOS {
		options += fmt.Sprint(", eos = ", eos)
	}
	from := p.bridge.now()
	data := p.call("read(%s, %s)", instrument.ScriptAddress(p.address), options).([]byte)
	if len(data) == 0 {
		p.script.MarkTimedOut()
	}
	p.noteAnswer(len(data) > 0, from)
	for len(data) > 0 {
		p.reply = append(p.reply, data...)
		if p.sawEOI && p.values["eot_enable"] == 1 {
			p.reply = append(p.reply, byte(p.values["eot_char"]))
		}
		passesEOI := p.sawEOI && !toEOI
		atEOS := int(data[len(data)-1]) == eos
		if !passesEOI || atEOS || len(p.reply) >= controller.MaxPartial {
			return
		}
		data = p.call("receive(%s)", options).([]byte)
	}
}

func (p *adapter) serialPoll(args []string) bool {
	from, ok := p.oneAddress(args)
	if !ok {
		return false
	}
	p.networkDelay()
	began := p.bridge.now()
	status := p.call("spoll(%s, %s)", instrument.ScriptAddress(from), p.readTimeout())
	p.noteAnswer(status != nil, began)
	if status != nil {
		p.addReply(status)
	}
	return true
}

func (p *adapter) trigger(args []string) bool {
	var to []gpib.Address
	for _, word := range args {
		if n, ok := decimal(word, 0, gpib.MaxAddress); ok && len(to) < maxTriggers {
			to = append(to, gpib.Address{Primary: n, Secondary: gpib.NoSecondary})
		} else if n, ok := secondary(word); ok && len(to) > 0 && to[len(to)-1].Secondary == gpib.NoSecondary {
			to[len(to)-1].Secondary = n
		} else {
			return false
		}
	}
	if len(to) == 0 {
		to = append(to, p.address)
	}
	p.networkDelay()
	p.command(gpib.GET, to...)
	return true
}

// command makes some devices the listeners, and sends them a command.
func (p *adapter) command(command byte, to ...gpib.Address) {
	bytes := []byte{gpib.UNL, gpib.TAD + byte(p.part.Settings.Int(part.ParamAddress))}
	for _, a := range to {
		bytes = append(bytes, gpib.LAD+byte(a.Primary))
		if a.Secondary != gpib.NoSecondary {
			bytes = append(bytes, gpib.SAD+byte(a.Secondary))
		}
	}
	list := strings.ReplaceAll(fmt.Sprintf("% #x", append(bytes, command)), " ", ", ")
	p.logIfDropped(p.call("command([%s], %s)", list, listenerTimeout))
}
