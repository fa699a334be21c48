package ieee1284

import (
	"cmp"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/spell"
)

// rule is something that the standard asks of the wires. Several may share a name, and differ in how firmly the
// standard asks it.
type rule struct {
	name        string
	clause      string // If empty, the present phase's clause is cited.
	symbol      string // The standard's symbol for the limit.
	least, most engine.Time
	warning     bool
}

const (
	ns = engine.Nanosecond
	us = engine.Microsecond
	ms = engine.Millisecond
)

// Table 3.
var (
	tReady  = rule{name: "t-ready", clause: "Table 3"}
	tSetup  = rule{name: "t-setup", clause: "Table 3", symbol: "T_setup", least: 750 * ns}
	tStrobe = rule{name: "t-strobe", clause: "Table 3", symbol: "T_strobe", least: 750 * ns, most: 500 * us}
	tHold   = rule{name: "t-hold", clause: "Table 3", symbol: "T_hold", least: 750 * ns}
	tBusy   = rule{name: "t-busy", clause: "Table 3", symbol: "T_busy", most: 500 * ns}
	tReply  = rule{name: "t-reply", clause: "Table 3"}
	tAck    = rule{name: "t-ack", clause: "Table 3", symbol: "T_ack", least: 500 * ns, most: 10 * us}
	tNBusy  = rule{name: "t-nbusy", clause: "Table 3", warning: true}
	tNext   = rule{name: "t-next", clause: "Table 3", warning: true}
)

// Table 5. The warnings are limits that the standard's text gives without tying them to these events.
var (
	tH        = rule{name: "t-h", clause: "Table 5", symbol: "T_H", most: engine.Second}
	tL        = rule{name: "t-l", clause: "Table 5", symbol: "T_L", most: 35 * ms}
	tS        = rule{name: "t-s", clause: "Table 5", symbol: "T_S", least: 35 * ms}
	tP        = rule{name: "t-p", clause: "Table 5", symbol: "T_P", least: 500 * ns}
	tPStatus  = rule{name: "t-p", clause: "Table 5 and Annex B", symbol: "T_P", least: 500 * ns, warning: true}
	tES       = rule{name: "t-es", clause: "Table 5", most: 125 * ns, warning: true}
	tEL       = rule{name: "t-el", clause: "Table 5", symbol: "T_EL", most: 10 * us}
	tER       = rule{name: "t-er", clause: "Table 5", symbol: "T_ER", least: 50 * us}
	initWidth = rule{name: "t-er", clause: "Table 5 and 7.2", symbol: "T_ER", least: 50 * us, warning: true}
)

// The rules that are in no table.
var (
	eventOrder        = rule{name: "event-order"}
	dataHold          = rule{name: "data-hold"}
	floatingData      = rule{name: "floating"}
	floatingLine      = rule{name: "floating", clause: "8.3.5", most: 500 * ms, warning: true}
	statusWithoutBusy = rule{name: "status", clause: "7.3", warning: true}
	statusLevels      = rule{name: "status", clause: "Annex B", warning: true}
	badAnswer         = rule{name: "xflag", clause: "7.4.2"}
	busRelease        = rule{name: "bus-release", clause: "6.7", most: us}
	countWithoutData  = rule{name: "count-without-data", clause: "6.9.1"}
	countWithoutRLE   = rule{name: "count-without-rle", clause: "6.9"}
	idLength          = rule{name: "device-id", clause: "7.6"}
	idDoubt           = rule{name: "device-id", clause: "7.6", warning: true}
	idChannel         = rule{name: "device-id", clause: "6.11", warning: true}
	idKeys            = rule{name: "device-id-keys", clause: "7.6", warning: true}
	paperWithoutFault = rule{name: "status", clause: "5.5", warning: true}
	noReceipt         = rule{name: "receipt", clause: "5.1 and 7.5.2", warning: true}
	cableDelay        = rule{name: "cable-delay", clause: "8.3.1", warning: true}
	idForward         = rule{name: "device-id", clause: "6.11"}
)

// rules holds one rule of each name.
var rules = []rule{
	tReady, tSetup, tStrobe, tHold, tBusy, tReply, tAck, tNBusy, tNext, tH, tL, tS, tP, tES, tEL, tER,
	eventOrder, dataHold, floatingData, statusLevels, badAnswer, busRelease, countWithoutData, countWithoutRLE, idLength,
	idKeys, noReceipt,
}

// RuleNames lists the rules that the decoder checks.
func RuleNames() []string { return spell.Names(rules, func(r rule) string { return r.name }) }

// RulesBelowResolution lists the rules with a limit that is finer than the link's resolution.
func (d *Decoder) RulesBelowResolution() (names []string) {
	for _, r := range rules {
		if limit := cmp.Or(r.least, r.most); limit != 0 && limit < d.link.Resolution {
			names = append(names, r.name)
		}
	}
	return names
}

// answer is the edge that must follow an event within a rule's limit.
type answer struct {
	rule *rule
	wire uint64 // This wire's driver owes the answer.
	what string
}

// answers has no entry where the wait may be endless: for data, for room, or for a busy host.
var answers = map[Event]answer{
	CompatStrobe: {&tBusy, Busy, "Busy high"},
	CompatAck:    {&tAck, NAck, "nAck high"},

	1: {&tL, NAck, "nAck low (event 2)"}, 2: {&tH, NStrobe, "nStrobe low (event 3)"},
	3: {&tH, NStrobe, "nStrobe and nAutoFd high (event 4)"}, 4: {&tL, NAck, "nAck high (event 6)"},
	51: {&tL, NAck, "nAck low (event 52)"}, 52: {&tH, NStrobe, "nStrobe high (event 53)"}, 53: {&tL, NAck, "nAck high (event 55)"},

	7: {&tL, NAck, "nAck low (event 9)"}, 12: {&tL, NAck, "nAck low (event 9)"}, 9: {&tH, NAutoFd, "nAutoFd high (event 10)"},
	10: {&tL, NAck, "nAck high (event 11)"}, 11: {&tH, NAutoFd, "nAutoFd low (event 12)"}, 20: {&tL, PError, "PError low (event 21)"},

	22: {&tL, NAck, "nAck low (event 24)"}, 24: {&tH, NAutoFd, "nAutoFd low (event 25)"},
	25: {&tL, NAck, "nAck high (event 27)"}, 27: {&tH, NAutoFd, "nAutoFd high (event 28)"},

	6: {&tH, NAutoFd, "nAutoFd low (event 30)"}, 30: {&tL, PError, "PError high (event 31)"}, 36: {&tH, NStrobe, "nStrobe high (event 37)"},
	39: {&tL, PError, "PError low (event 40)"}, 44: {&tL, NAck, "nAck high (event 45)"}, 47: {&tL, PError, "PError high (event 49)"},
	72: {&tL, PError, "PError low (event 73)"}, 73: {&tH, NInit, "nInit and nStrobe high (event 74)"}, 74: {&tL, PError, "PError high (event 75)"},

	56: {&tEL, Busy, "Busy high (event 58)"}, 62: {&tEL, Busy, "Busy high (event 58)"},
	64: {&tEL, Busy, "Busy high (event 58)"}, 67: {&tEL, Busy, "Busy high (event 58)"},
	58: {&tH, NAutoFd | NSelectIn, "the strobe's end (event 59 or 63)"},
}
