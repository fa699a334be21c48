package run_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
)

// limit is a timeline that keeps a rule with inside in place of its ?, and breaks it with outside.
type limit struct{ rule, part, wire, timeline, inside, outside string }

const (
	strobed = "D=1, nStrobe=0 +100 Busy=1, nStrobe=1, "
	keys    = "MFG:a;MDL:b;CMD:c;"
	in35ms  = "+35000000"
	past35  = "+35000001"
	in1s    = "+1000000000"
	past1s  = "+1000000001"
)

var table3 = []limit{
	{"t-ready", "host", "Busy", strobed + "nAck=0, nAck=1, ?, nStrobe=1", "Busy=0 +1 nStrobe=0 +100 Busy=1", "nStrobe=0"},
	{"t-setup", "host", "D0", "D=1 ? nStrobe=0 +100 Busy=1, nStrobe=1", "+750", "+749"},
	{"t-setup", "host", "nStrobe", "nAutoFd=0 ? nStrobe=0 +100 Busy=1, nStrobe=1", "+750", "+749"},
	{"t-strobe", "host", "nStrobe", "nStrobe=0 Busy=1 ? nStrobe=1", "+650", "+649"}, // And 100 ns on the cable.
	{"t-strobe", "host", "nStrobe", "nStrobe=0 Busy=1 ? nStrobe=1", "+499900", "+499901"},
	{"t-strobe", "host", "nStrobe", "nStrobe=0 Busy=1, ?", "nStrobe=1", ""},
	{"t-hold", "host", "D1", "D=1, nStrobe=0 Busy=1, nStrobe=1 ? D=3", "+750", "+749"},
	{"t-hold", "host", "nAutoFd", "nStrobe=0 Busy=1, nStrobe=1 ? nAutoFd=0", "+750", "+749"},
	{"t-busy", "dev", "Busy", "nStrobe=0 ? Busy=1, nStrobe=1", "+500", "+501"},
	{"t-busy", "dev", "Busy", "nStrobe=0 ?, nStrobe=1", "Busy=1", ""},
	{"t-reply", "dev", "nAck", "nStrobe=0 ?, nAck=1 nStrobe=1", "Busy=1 +1 nAck=0", "nAck=0 +1 Busy=1"},
	{"t-ack", "dev", "nAck", strobed + "nAck=0 ? nAck=1", "+500", "+499"},
	{"t-ack", "dev", "nAck", strobed + "nAck=0 ? nAck=1", "+10000", "+10001"},
	{"t-nbusy", "dev", "Busy", strobed + "nAck=0, ?", "Busy=0 nAck=1", "Busy=0 +1 nAck=1"},
	{"t-next", "host", "nAck", printed + strobed + "? nStrobe=0 Busy=1, nStrobe=1", "nAck=0, nAck=1 Busy=0,", "Busy=0,"},
}

var table5 = []limit{
	{"t-l", "dev", "nAck", "nSelectIn=1 nAutoFd=0 ? nAck=0 PError=1", in35ms, past35},
	{"t-l", "dev", "nAck", "D=1" + to4 + " ? nAck=1", in35ms, past35},
	{"t-l", "dev", "nAck", inNibble + "nAutoFd=0 ? nAck=0", in35ms, past35},
	{"t-l", "dev", "nAck", inNibble + "nAutoFd=0 ? nAutoFd=1 nSelectIn=0", in35ms, "+35000101"}, // The host gives up.
	{"t-l", "dev", "nAck", inNibble + "nAutoFd=0, ?", "nAck=0", ""},
	{"t-l", "dev", "nAck", inECP + "nSelectIn=0 nAutoFd=1 ? Busy=1 nAck=0", in35ms, past35},
	{"t-l", "dev", "PError", inECP + "nInit=0 ? PError=0", in35ms, past35},
	{"t-l", "dev", "nAck", reversed + "R=1 Busy=1, nAck=0, nAutoFd=1 ? nAck=1", in35ms, past35},
	{"t-h", "host", "nStrobe", to2 + " ? nStrobe=0", in1s, past1s},
	{"t-h", "host", "nStrobe", to2 + " ?", in35ms, past1s + " nAck=1 PError=0"}, // The peripheral gives up.
	{"t-h", "host", "nAutoFd", inNibble + "nAutoFd=0, nAck=0 ? nAutoFd=1, nAck=1", in1s, past1s},
	{"t-h", "host", "nStrobe", inECP + "nAutoFd=1 nStrobe=0 +2000000000 Busy=1 ? nStrobe=1", in1s, past1s},
	{"t-s", "host", "nInit", inECP + "nStrobe=0 ? nInit=0, PError=0", in35ms, "+34999999"},
	{"t-p", "host", "nStrobe", to2 + ", nStrobe=0 ? nStrobe=1 nAutoFd=1, Select=0, nAck=1", "+500", "+499"},
	{"t-p", "dev", "Select", to4 + ", Select=0 ? nAck=1", "+500", "+499"},
	{"t-p", "dev", "nAck", inNibble + "nAutoFd=0, Busy=1 ? nAck=0", "+500", "+499"},
	{"t-p", "dev", "D0", inByte + "nAutoFd=0, R=0 ? nAck=0", "+500", "+499"},
	{"t-p", "host", "nStrobe", inByte + "nAutoFd=0, R=0, nAck=0, nAutoFd=1, nAck=1, nStrobe=0 ? nStrobe=1", "+500", "+499"},
	{"t-p", "dev", "nAck", inIdle + "nFault=0 nAck=0 ? nAck=1", "+500", "+499"},
	{"t-p", "host", "nInit", inECP + "D=Z ? nInit=0, PError=0", "+500", "+499"},
	{"t-p", "dev", "PError", reversed + "R=1, nInit=1, R=Z ? PError=1", "+500", "+499"},
	{"t-p", "host", "nStrobe", inLink + "D=3 ? nStrobe=0, nAck=0", "+500", "+499"},
	{"t-es", "dev", "D0", inEPP + "D=Z, nAutoFd=0, R=0, Busy=1, nAutoFd=1 ? R=Z, Busy=0", "+125", "+126"},
	{"t-el", "dev", "Busy", inEPP + "nStrobe=0 nAutoFd=0 ? Busy=1, nAutoFd=1", "+10000", "+10001"},
	{"t-el", "dev", "Busy", inEPP + "nStrobe=0 nAutoFd=0 ? +10000 nAutoFd=1", "Busy=1", ""},
	{"t-er", "host", "nInit", inEPP + "nInit=0 ? nInit=1", "+50000", "+49999"},
	{"t-er", "host", "nInit", "nInit=0 ? nInit=1", "+50000", "+49999"},
}

var protocol = []limit{
	{"event-order", "host", "nStrobe", "nSelectIn=1 nAutoFd=0, ?", "nAck=0 PError=1, nStrobe=0", "nStrobe=0"},
	{"event-order", "host", "nAutoFd", "D=0x10" + to4 + ", PError=0 ?, nAck=1, nAutoFd=0, PError=1", "Select=1", "Select=0"},
	{"event-order", "dev", "nAck", inNibble + "? nAck=0", "nAutoFd=0,", ""},
	{"event-order", "host", "nStrobe", inECP + "nAutoFd=1 nStrobe=0, ? nStrobe=1", "Busy=1,", ""},
	{"event-order", "host", "nStrobe", inECP + "nAutoFd=1 nStrobe=0, Busy=1, nStrobe=1, ? nStrobe=0", "Busy=0,", ""},
	{"event-order", "dev", "Busy", inECP + "nAutoFd=1 nStrobe=0, Busy=1, ? Busy=0", "nStrobe=1,", ""},
	{"event-order", "dev", "nAck", reversed + "R=1 Busy=1, nAck=0, ? nAck=1", "nAutoFd=1,", ""},
	{"event-order", "host", "nAutoFd", inEPP + "nStrobe=0 nAutoFd=0, Busy=1, nAutoFd=1, ? nAutoFd=0, Busy=1, nAutoFd=1", "Busy=0,", ""},
	{"event-order", "host", "nAutoFd", inECP + "nSelectIn=0 nAutoFd=1, Busy=1, ? nAutoFd=0, nAck=0, nAck=1", "nAck=0 Select=0,", ""},
	{"event-order", "host", "nAutoFd", inECP + "nSelectIn=0 ?, Busy=1, nAck=0 Select=0, nAutoFd=0, nAck=1", "nAutoFd=1", ""},
	{"data-hold", "host", "D0", "nStrobe=0 Busy=1, D=?, nStrobe=1", "0", "1"},
	{"data-hold", "host", "D0", inECP + "nAutoFd=1 D=0, ?, Busy=1, nStrobe=1", "D=1 nStrobe=0", "nStrobe=0 +1 D=1"}, // T_D is 0.
	{"data-hold", "dev", "D0", reversed + "R=0 Busy=1, ?, nAutoFd=1, nAck=1", "R=1 nAck=0", "nAck=0 +1 R=1"},
	{"data-hold", "dev", "Busy", inNibble + "nAutoFd=0, nAck=0, ?, nAck=1", "nAutoFd=1 Busy=1", "Busy=1 +1 nAutoFd=1"},
	{"data-hold", "host", "D0", inEPP + "nStrobe=0 D=0 nAutoFd=0, Busy=1, ?", "nAutoFd=1 +1 D=1", "D=1 +1 nAutoFd=1"},
	{"floating", "host", "D7", "D=?, nStrobe=0 Busy=1, nStrobe=1", "0xFF", "Z"},
	{"floating", "dev", "nFault", "nFault=?", "1", "Z"},
	{"contention", "host", "D0", inByte + "D=? nAutoFd=0, R=1, nAck=0", "Z", "0"},
	{"status", "dev", "PError", "?", "Busy=1 PError=1 nFault=0", "PError=1 nFault=0 +1 Busy=1"},
	{"status", "dev", "Busy", inECP + "nSelectIn=0 nAutoFd=1, ? nAck=0", "Busy=1,", ""},
	{"xflag", "dev", "Select", "D=0" + to4 + ", Select=?, nAck=1", "0", "1"},
	{"xflag", "dev", "Select", "D=0x11" + to4 + ", Select=?, nAck=1", "0", "1"},
	{"bus-release", "dev", "D0", reversed + "R=0, nSelectIn=0 ? R=Z", "+1000", "+1001"},
	{"count-without-data", "host", "nAutoFd", inECP + "D=5," + sent + "?" + leave, "nAutoFd=1," + sent, ""},
	{"count-without-data", "host", "nAutoFd", inECP + "D=5," + sent + "?" + sent + "nAutoFd=1," + sent, "nAutoFd=1,", ""},
	{"count-without-data", "dev", "Busy", reversed + "R=5," + returned + "?", "Busy=1," + returned, ""},
	{"count-without-rle", "host", "nAutoFd", "D=?" + ecpSetup + "D=5," + sent + "nAutoFd=1," + sent, "0x30", "0x10"},
	{"device-id", "dev", "nFault", "?", deviceID("\x00\x14"+keys, false), deviceID("\x14\x00"+keys, false)},
	{"device-id", "dev", "nFault", "?", deviceID("\x00\x14"+keys, true), deviceID("\x00\x04A:", true)},
	{"device-id-keys", "dev", "nFault", "?", deviceID("\x00\x14"+keys, false), deviceID("\x00\x06A:b;", false)},
	{"receipt", "host", "nStrobe", inByte + "nAutoFd=0, R=0, nAck=0, nAutoFd=1, nAck=1, ? nAutoFd=0, nAck=0", "nStrobe=0, nStrobe=1,", ""},
	{"status", "dev", "Busy", inECP + "nStrobe=0 +35000000 nInit=0, PError=0 Busy=?, nInit=1 nStrobe=1, PError=1", "0", "1"},
	{"status", "dev", "nAck", reversed + "R=1 Busy=1, nAck=0, nInit=1, R=Z ?, PError=1", "nAck=1", ""},
	{"device-id", "dev", "nFault", "?", deviceID("\x00\x07A:b;", true), deviceID("\x00\x07A:b;", false)},
	{"device-id", "dev", "nFault", "?", deviceID("\x00\x14"+keys, true), deviceID("\x00\x02", true)},
}

func checkLimits(t *testing.T, limits []limit) {
	for i, l := range limits {
		t.Run(fmt.Sprint(i, " ", l.rule), func(t *testing.T) {
			for _, ends := range []string{hostFirst, deviceFirst} {
				if found := play(t, ends, strings.Replace(l.timeline, "?", l.inside, 1)).Sim.Journal.Findings; len(found) > 0 {
					t.Errorf("just inside, %s: %+v", ends, found)
				}
				o := play(t, ends, strings.Replace(l.timeline, "?", l.outside, 1))
				if found := o.Sim.Journal.Findings; len(byDecoder(o.Rules())) != 1 || found[0].Rule != l.rule || found[0].Part != l.part || !slices.Contains(found[0].Wires, l.wire) {
					t.Errorf("just outside, %s: want one %s of %s on %s, got %+v", ends, l.rule, l.part, l.wire, found)
				}
			}
		})
	}
}

func TestLimitsOfTable3(t *testing.T) { checkLimits(t, table3) }

func TestLimitsOfTable5(t *testing.T) { checkLimits(t, table5) }

func TestRulesOfProtocol(t *testing.T) { checkLimits(t, protocol) }

func TestEveryRuleHasALimitTest(t *testing.T) {
	for _, name := range ieee1284.RuleNames() {
		if !slices.ContainsFunc(slices.Concat(table3, table5, protocol), func(l limit) bool { return l.rule == name }) {
			t.Errorf("no test trips %s", name)
		}
	}
}

func TestAFindingSaysWhenWhoAndByHowMuch(t *testing.T) {
	o := play(t, hostFirst, strings.Repeat("nStrobe=0 +620 Busy=1, nStrobe=1, nAck=0, nAck=1 Busy=0, ", 3))
	want := engine.Finding{
		At: 5650 * engine.Nanosecond, Severity: engine.Error, Rule: "t-busy", Link: "cable", Part: "dev", Wires: []string{"Busy"},
		Text: "Busy high came 620 ns after nStrobe fell; T_busy allows at most 500 ns", Source: "IEEE 1284, Table 3", Count: 3,
		Advice: "Raise Busy in hardware, as with a flip-flop that nStrobe sets. " +
			"The run has no record of what the receiver read, so whether a byte was lost by it is not known.",
	}
	if got := o.Sim.Journal.Findings; fmt.Sprint(got) != fmt.Sprint([]engine.Finding{want}) || o.Passed() {
		t.Errorf("\n got %+v\nwant %+v", got, want)
	}
}

// 5.8 and 8.3.5.
func TestPeripheralsThatAreExcused(t *testing.T) {
	for name, timeline := range map[string]string{
		"powering up": "PeripheralLogicHigh=0, PeripheralLogicHigh=1 Select=0, PError=1, nFault=0, nAck=0 +20000 nAck=1, nStrobe=0, nStrobe=1",
		"off":         "PeripheralLogicHigh=0, nStrobe=0, nStrobe=1",
	} {
		if found := play(t, hostFirst, timeline).Sim.Journal.Findings; len(found) > 0 {
			t.Errorf("%s: %+v", name, found)
		}
	}
}
