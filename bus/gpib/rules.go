package gpib

import (
	"slices"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/explain"
)

const standard = "IEEE 488.1, "

// rule is something that the standard asks of the wires. Several may share a name.
type rule struct {
	name, clause string
	limit        engine.Time
	warning      bool
	timing       bool // A breach may cost bytes, so its finding says whether it has.
	advice       string
}

// The wires do not tell what kind of driver a talker has, so each limit but t1Open is the shortest that any kind is allowed.
var (
	sourceOrder = rule{name: "handshake", clause: "source handshake",
		advice: "Have the source wait for NRFD high before it asserts DAV, and for NDAC high before it releases DAV."}
	acceptorOrder = rule{name: "handshake", clause: "acceptor handshake", warning: true,
		advice: "Have the acceptor assert NRFD before it releases NDAC, and keep NRFD asserted until DAV has risen."}
	dataHold = rule{name: "data-hold", clause: "source handshake",
		advice: "Leave the data lines and EOI alone until NDAC has risen."}
	noListener = rule{name: "no-listener", clause: "source handshake",
		advice: "Check the device's address, power and cable, and address it to listen before sending."}
	twoTalkers = rule{name: "two-talkers", clause: "talker function",
		advice: "Give each device its own address, and have a talker let go of the bus on ATN."}
	strayEOI = rule{name: "stray-eoi", clause: "END message", warning: true,
		advice: "Assert EOI before DAV, together with the last byte."}
	t1First = rule{name: "t1", clause: "T1", limit: 700 * ns, timing: true,
		advice: "Wait 2 µs between putting a byte out and asserting DAV."}
	t1Later = rule{name: "t1", clause: "T1", limit: 350 * ns, timing: true, advice: t1First.advice}
	t1Open  = rule{name: "t1-open-collector", clause: "T1", limit: 2 * us, warning: true, timing: true,
		advice: "Wait 2 µs before asserting DAV, or use three-state drivers."}
	t2 = rule{name: "t2", clause: "t2", limit: 200 * ns, warning: true, timing: true,
		advice: "Answer ATN in hardware, with a gate that asserts NDAC and disables the talker's drivers."}
	t4 = rule{name: "t4", clause: "t4", limit: 100 * us, timing: true,
		advice: "Have the talker watch IFC between bytes, and stop on it."}
	t5 = rule{name: "t5", clause: "t5", limit: 200 * ns, warning: true, timing: true,
		advice: "Answer a parallel poll in hardware, or have the controller poll for longer."}
	t6 = rule{name: "t6", clause: "T6", limit: 2 * us, timing: true,
		advice: "Keep ATN and EOI asserted for 2 µs before reading the answer."}
	t7 = rule{name: "t7", clause: "T7", limit: 500 * ns, timing: true,
		advice: "After asserting ATN, wait 500 ns for the talker to let go."}
	shortIFC = rule{name: "short-ifc", clause: "T8", limit: 100 * us, timing: true,
		advice: "Assert IFC for more than 100 µs."}
	shortREN = rule{name: "short-ren", clause: "T8", limit: 100 * us, timing: true,
		advice: "Release REN for more than 100 µs."}
	t9 = rule{name: "t9", clause: "T9", limit: 600 * ns, timing: true,
		advice: "Release EOI, and wait 1.5 µs, before sending a command."}
	t10 = rule{name: "t10", clause: "T10", warning: true, timing: true,
		advice: "Take control between bytes: hold NRFD low, wait for DAV high, and then assert ATN."}
)

// rules lists the rules that the decoder checks, with those of one name together.
var rules = []rule{
	sourceOrder, acceptorOrder, dataHold, noListener, twoTalkers, strayEOI, t1Later, t1First, t1Open, t2, t4, t5, t6, t7,
	shortIFC, shortREN, t9, t10,
}

const (
	sourceClause   = standard + "source handshake"
	acceptorClause = standard + "acceptor handshake"
	talkerClause   = standard + "talker function"
	endClause      = standard + "END message"
	requestClause  = standard + "service request function"
	hungAdvice     = "Switch on, or unplug, each device in turn."
)

// The faults that no single edge shows, which a review finds.
var (
	lateEOI    = bus.Rule{Name: "late-eoi", Source: endClause, Advice: strayEOI.advice}
	noEOI      = bus.Rule{Name: "no-eoi", Source: endClause, Advice: "End the read on the reply's last byte, or have the talker send EOI with it."}
	rfdHoldoff = bus.Rule{Name: "rfd-holdoff", Source: acceptorClause, Advice: "Have the listener's firmware release the holdoff after each message."}
	byteHeld   = bus.Rule{Name: "bus-held", Source: sourceClause, Advice: hungAdvice}
	davHeld    = bus.Rule{Name: "bus-held", Source: talkerClause, Advice: hungAdvice}
	busHeld    = bus.Rule{Name: "bus-held", Source: acceptorClause, Advice: hungAdvice}

	straySecondary = bus.Rule{Name: "stray-secondary", Source: standard + "extended listener and talker functions",
		Advice: "Send the primary address straight before each secondary address."}
	duplicateAddress = bus.Rule{Name: "duplicate-address", Source: talkerClause, Advice: "Give one of them another address."}

	srqHeld      = bus.Rule{Name: "srq-held", Source: requestClause, Advice: "Poll every device until SRQ rises."}
	srqUnserved  = bus.Rule{Name: "srq-unserved", Source: requestClause, Advice: "Serial-poll the device, or stop it from requesting service."}
	pollLeftOpen = bus.Rule{Name: "poll-left-open", Source: talkerClause, Advice: "End each serial poll with SPD."}
	readEndsOnCR = bus.Rule{Name: "short-read", Advice: "End each read on LF, or on EOI."}
	shortRead    = bus.Rule{Name: "short-read", Advice: "Read each reply to its end."}
	dataLine     = bus.Rule{Name: explain.DataLine, Source: standard + "data bus", Advice: explain.DataLineAdvice}

	unheardCommand = bus.Rule{Name: "unheard-command", Source: standard + "addressed commands",
		Advice: "Send the device's listen address before that command."}
	missingUNL = bus.Rule{Name: "missing-unl", Source: standard + "listener function",
		Advice: "Send UNL before the listen addresses of each message."}

	textAsCommands = bus.Rule{Name: explain.LostBytes, Source: sourceClause, Advice: "Release ATN after the addresses, and before the message."}
	pollUnanswered = bus.Rule{Name: explain.NoAnswer, Source: standard + "parallel poll function",
		Advice: "Address each device to listen, and send it PPC and then PPE."}
)

// The rules behind holds that are no fault by themselves.
var (
	releaseOwed   = bus.Rule{Source: sourceClause, Advice: "Have the source release DAV once NDAC is high."}
	readinessOwed = bus.Rule{Source: sourceClause, Advice: "Have each listener release NRFD when it can take a byte."}
	byteOwed      = bus.Rule{Source: sourceClause, Advice: "Check the talker's address, and send it a query before reading."}
)

// Diagnoses implements [explain.Explainer].
func (protocol) Diagnoses() []bus.Rule {
	return []bus.Rule{
		unheardCommand, missingUNL,
		lateEOI, noEOI, rfdHoldoff, byteHeld, davHeld, busHeld, straySecondary, duplicateAddress, srqHeld, srqUnserved, readEndsOnCR,
		shortRead, pollLeftOpen, dataLine, textAsCommands, pollUnanswered,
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
	return ruleNamesWhere(func(r rule) bool { return r.limit != 0 && r.limit < d.link.Resolution })
}

func timingRules() []string { return ruleNamesWhere(func(r rule) bool { return r.timing }) }
