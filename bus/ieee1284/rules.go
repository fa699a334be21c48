package ieee1284

import (
	"cmp"
	"slices"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/explain"
)

// rule is something that the standard asks of the wires. Several may share a name, and differ in how firmly the
// standard asks it.
type rule struct {
	name        string
	clause      string // If empty, the present phase's clause is cited.
	symbol      string // The standard's symbol for the limit.
	least, most engine.Time
	warning     bool
	timing      bool // A breach may cost bytes, so its finding says whether it has.
	advice      string
}

const standard = "IEEE 1284, "

const (
	ns = engine.Nanosecond
	us = engine.Microsecond
	ms = engine.Millisecond
)

// Table 3.
var (
	tReady = rule{name: "t-ready", clause: "Table 3", timing: true,
		advice: "Wait until Busy is low before each strobe."}
	tSetup = rule{name: "t-setup", clause: "Table 3", symbol: "T_setup", least: 750 * ns, timing: true,
		advice: "Put the byte out at least 750 ns before nStrobe falls."}
	tStrobe = rule{name: "t-strobe", clause: "Table 3", symbol: "T_strobe", least: 750 * ns, most: 500 * us, timing: true,
		advice: "Keep nStrobe low for between 750 ns and 500 µs."}
	tHold = rule{name: "t-hold", clause: "Table 3", symbol: "T_hold", least: 750 * ns, timing: true,
		advice: "Leave the data lines alone for 750 ns after nStrobe rises."}
	tBusy = rule{name: "t-busy", clause: "Table 3", symbol: "T_busy", most: 500 * ns, timing: true,
		advice: "Raise Busy in hardware, as with a flip-flop that nStrobe sets."}
	tReply = rule{name: "t-reply", clause: "Table 3", timing: true,
		advice: "Raise Busy before lowering nAck."}
	tAck = rule{name: "t-ack", clause: "Table 3", symbol: "T_ack", least: 500 * ns, most: 10 * us, timing: true,
		advice: "Keep nAck low for between 500 ns and 10 µs."}
	tNBusy = rule{name: "t-nbusy", clause: "Table 3", warning: true, timing: true,
		advice: "Raise nAck before lowering Busy."}
	tNext = rule{name: "t-next", clause: "Table 3", warning: true, timing: true,
		advice: "Wait for the pulse on nAck before the next strobe."}
)

// Table 5. The warnings are limits that the standard's text gives without tying them to these events.
var (
	tH = rule{name: "t-h", clause: "Table 5", symbol: "T_H", most: engine.Second, timing: true,
		advice: "Have the host finish each handshake that it begins, within a second."}
	tL = rule{name: "t-l", clause: "Table 5", symbol: "T_L", most: 35 * ms, timing: true,
		advice: "Have the peripheral answer within 35 ms: see what its firmware is doing meanwhile."}
	tS = rule{name: "t-s", clause: "Table 5", symbol: "T_S", least: 35 * ms, timing: true,
		advice: "Give the peripheral 35 ms to take the byte before recovering it."}
	tP = rule{name: "t-p", clause: "Table 5", symbol: "T_P", least: 500 * ns, timing: true,
		advice: "Leave 500 ns between those two edges."}
	tPStatus = rule{name: "t-p", clause: "Table 5 and Annex B", symbol: "T_P", least: 500 * ns, warning: true, timing: true,
		advice: "Put the status out 500 ns before nAck rises."}
	tES = rule{name: "t-es", clause: "Table 5", most: 125 * ns, warning: true, timing: true,
		advice: "Enable the data drivers by the strobe, in hardware."}
	tEL = rule{name: "t-el", clause: "Table 5", symbol: "T_EL", most: 10 * us,
		advice: "Have the peripheral raise nWait within 10 µs of the strobe, or have the driver check the timeout bit and try again."}
	tER = rule{name: "t-er", clause: "Table 5", symbol: "T_ER", least: 50 * us, timing: true,
		advice: "Keep nInit low for 50 µs."}
	initWidth = rule{name: "t-er", clause: "Table 5 and 7.2", symbol: "T_ER", least: 50 * us, warning: true, timing: true,
		advice: "Keep nInit low for 50 µs."}
)

// The rules that are in no table.
var (
	eventOrder = rule{name: "event-order",
		advice: "Have that end wait for the other's edge before it makes its own."}
	dataHold = rule{name: "data-hold",
		advice: "Change those wires only between handshakes."}
	floatingData = rule{name: "floating",
		advice: "Enable the sender's drivers before the strobe. On a PC's port, clear the direction bit."}
	floatingLine = rule{name: "floating", clause: "8.3.5", most: 500 * ms, warning: true,
		advice: "Drive that wire at all times, or give it a pull-up resistor."}
	statusWithoutBusy = rule{name: "status", clause: "7.3", warning: true,
		advice: "Raise Busy before signalling trouble, and lower it only once the trouble is over."}
	statusLevels = rule{name: "status", clause: "Annex B", warning: true,
		advice: "Set that status line at the event named, before nAck makes it valid."}
	badAnswer = rule{name: "xflag", clause: "7.4.2",
		advice: "Answer 00 with Select low, any other mode that the device has with Select high, and the rest with Select low."}
	busRelease = rule{name: "bus-release", clause: "6.7", most: us, timing: true,
		advice: "Let go of the data lines as soon as nSelectIn falls."}
	countWithoutData = rule{name: "count-without-data", clause: "6.9.1",
		advice: "Follow each count with its data byte."}
	countWithoutRLE = rule{name: "count-without-rle", clause: "6.9",
		advice: "Negotiate with the request 30, or send no counts."}
	idLength = rule{name: "device-id", clause: "7.6",
		advice: "Send the length high byte first, and count its own two bytes. A host can read until nFault is high instead."}
	idDoubt = rule{name: "device-id", clause: "7.6", warning: true,
		advice: "Send the length high byte first, and count its own two bytes."}
	idChannel = rule{name: "device-id", clause: "6.11", warning: true,
		advice: "Send the Device ID as data bytes alone."}
	idKeys = rule{name: "device-id-keys", clause: "7.6", warning: true,
		advice: "Give the Device ID the keys MFG, CMD and MDL, each ended by a semicolon."}
	paperWithoutFault = rule{name: "status", clause: "5.5", warning: true,
		advice: "Lower nFault whenever PError is high."}
	noReceipt = rule{name: "receipt", clause: "5.1 and 7.5.2", warning: true,
		advice: "Pulse nStrobe after each byte of byte mode."}
	cableDelay = rule{name: "cable-delay", clause: "8.3.1", warning: true,
		advice: "Use a shorter cable."}
	idForward = rule{name: "device-id", clause: "6.11",
		advice: "Terminate, and negotiate ECP without the Device ID bit, before sending."}
)

// rules lists the rules that the decoder checks, with those of one name together. cableDelay is left out, since it is
// listed with the rules on voltages.
var rules = []rule{
	tReady, tSetup, tStrobe, tHold, tBusy, tReply, tAck, tNBusy, tNext, tH, tL, tS, tP, tPStatus, tES, tEL, tER, initWidth,
	eventOrder, dataHold, floatingData, floatingLine, statusLevels, statusWithoutBusy, paperWithoutFault, badAnswer, busRelease,
	countWithoutData, countWithoutRLE, idLength, idDoubt, idChannel, idForward, idKeys, noReceipt,
}

const compatibilityClause = standard + "7.3"

// The faults that no single edge shows, which a review finds.
var (
	busyHeld = bus.Rule{Name: "busy-held", Source: compatibilityClause,
		Advice: "Read PError, Select and nFault to see why the peripheral is busy, and clear that."}
	noPeripheral = bus.Rule{Name: "no-peripheral", Source: compatibilityClause,
		Advice: "Switch the peripheral on, and plug it in."}
	timeoutIgnored = bus.Rule{Name: "timeout-ignored", Source: standard + "Table 5",
		Advice: "Test the port's timeout bit after each cycle; clear it, and run the cycle again."}
	staleWait = bus.Rule{Name: "stale-wait", Source: standard + "event 60",
		Advice: "Set the port to EPP 1.9, or leave time between cycles."}
	idRefused = bus.Rule{Name: "device-id-refused", Source: standard + "7.4.2",
		Advice: "Enable the peripheral's Device ID, or have the host go on without one."}
	modeRefused = bus.Rule{Name: "mode-refused", Source: standard + "7.4.2",
		Advice: "Enable that mode in the peripheral, or have the host fall back to another."}
	dataLine = bus.Rule{Name: explain.DataLine, Source: standard + "5.2", Advice: explain.DataLineAdvice}

	strobedWithoutPower = bus.Rule{Name: explain.LostBytes, Source: compatibilityClause,
		Advice: "Before each byte, wait until Select and nFault are high and PError is low, as well as Busy."}
	strobedUntaken = bus.Rule{Name: explain.LostBytes, Source: compatibilityClause,
		Advice: "Select the peripheral, and have it ready to receive, before sending."}
	neverStrobed = bus.Rule{Name: explain.LostBytes, Source: compatibilityClause,
		Advice: "After each byte, take nStrobe low for a microsecond."}
	strobedInReset = bus.Rule{Name: explain.LostBytes, Source: standard + "7.2",
		Advice: "Keep nInit high while sending. On a PC's port, that is bit 2 of the control register set."}

	eppAsStrobe = bus.Rule{Name: "wrong-mode", Source: standard + "7.4",
		Advice: "Negotiate EPP first, and read Select for the answer; or use compatibility mode with this peripheral."}
	nothingToRead = bus.Rule{Name: explain.NoAnswer, Source: standard + "7.5", Advice: "Wait until the peripheral has data, which it shows with nFault low."}
)

// Diagnoses implements [explain.Explainer].
func (protocol) Diagnoses() []bus.Rule {
	return []bus.Rule{
		busyHeld, noPeripheral, timeoutIgnored, staleWait, idRefused, modeRefused, dataLine,
		strobedWithoutPower, strobedUntaken, neverStrobed, strobedInReset, eppAsStrobe, nothingToRead,
	}
}

// ruleNamesWhere lists the names of the rules that pass a test, each once.
func ruleNamesWhere(test func(rule) bool) (names []string) {
	for _, r := range rules {
		if test(r) {
			names = append(names, r.name)
		}
	}
	return slices.Compact(names)
}

// RuleNames lists the rules that the decoder checks.
func RuleNames() []string { return ruleNamesWhere(func(rule) bool { return true }) }

// RulesBelowResolution lists the rules with a limit that is finer than the link's resolution.
func (d *Decoder) RulesBelowResolution() []string {
	return ruleNamesWhere(func(r rule) bool {
		limit := cmp.Or(r.least, r.most)
		return limit != 0 && limit < d.link.Resolution
	})
}

func timingRules() []string { return ruleNamesWhere(func(r rule) bool { return r.timing }) }

// answer is the edge that must follow an event within a rule's limit.
type answer struct {
	rule *rule
	wire uint64 // This wire's driver owes the answer.
	what string
}

// answers gives the answer that each event must have. It has no entry where the wait may be endless: for data,
// for room, or for a busy host.
var answers = map[Event]answer{
	eventCompatStrobe: {&tBusy, Busy, "Busy high"},
	eventCompatAck:    {&tAck, NAck, "nAck high"},

	1: {&tL, NAck, "nAck low (event 2)"}, 2: {&tH, NStrobe, "nStrobe low (event 3)"},
	3: {&tH, NStrobe | NAutoFd, "nStrobe and nAutoFd high (event 4)"}, 4: {&tL, NAck, "nAck high (event 6)"},
	51: {&tL, NAck, "nAck low (event 52)"}, 52: {&tH, NStrobe, "nStrobe high (event 53)"}, 53: {&tL, NAck, "nAck high (event 55)"},

	7: {&tL, NAck, "nAck low (event 9)"}, 12: {&tL, NAck, "nAck low (event 9)"}, 9: {&tH, NAutoFd, "nAutoFd high (event 10)"},
	10: {&tL, NAck, "nAck high (event 11)"}, 11: {&tH, NAutoFd, "nAutoFd low (event 12)"}, 20: {&tL, PError, "PError low (event 21)"},

	22: {&tL, NAck, "nAck low (event 24)"}, 24: {&tH, NAutoFd, "nAutoFd low (event 25)"},
	25: {&tL, NAck, "nAck high (event 27)"}, 27: {&tH, NAutoFd, "nAutoFd high (event 28)"},

	6: {&tH, NAutoFd, "nAutoFd low (event 30)"}, 30: {&tL, PError, "PError high (event 31)"}, 36: {&tH, NStrobe, "nStrobe high (event 37)"},
	39: {&tL, PError, "PError low (event 40)"}, 44: {&tL, NAck, "nAck high (event 45)"}, 47: {&tL, PError, "PError high (event 49)"},
	72: {&tL, PError, "PError low (event 73)"}, 73: {&tH, NInit | NStrobe, "nInit and nStrobe high (event 74)"}, 74: {&tL, PError, "PError high (event 75)"},

	56: {&tEL, Busy, "Busy high (event 58)"}, 62: {&tEL, Busy, "Busy high (event 58)"},
	64: {&tEL, Busy, "Busy high (event 58)"}, 67: {&tEL, Busy, "Busy high (event 58)"},
	58: {&tH, NAutoFd | NSelectIn, "the strobe's end (event 59 or 63)"},
}
