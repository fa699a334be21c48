package run_test

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/benchtest"
)

// A timeline is edges and pauses, which two pins play at the ends of a cable. "nAck=0" is made by the end that owns
// the wire, "D=" by the host and "R=" (the data lines in reverse) by the peripheral; the level Z lets go. "+750" is
// a pause in nanoseconds, and a comma one of 1 µs. A pause starts when the last edge reaches the end that acts next,
// so it is the time at the driver. The steps below are those of IEEE 1284, Annex B.
const (
	rest     = "nStrobe=1 nAutoFd=1 nInit=1 nSelectIn=0 D=0 nAck=1 Busy=0 PError=0 Select=1 nFault=1 +5000 "
	printed  = " D=0x41, nStrobe=0 +100 Busy=1, nStrobe=1, nAck=0, nAck=1, Busy=0, "
	to2      = ", nSelectIn=1 nAutoFd=0, nAck=0 PError=1"
	to4      = to2 + ", nStrobe=0, nStrobe=1 nAutoFd=1"
	inNibble = "D=0" + to4 + ", Select=0 PError=0 nFault=0, nAck=1, "
	inIdle   = "D=0" + to4 + ", Select=0, nAck=1, nAutoFd=0, "
	inByte   = "D=1" + to4 + ", PError=0 nFault=0, nAck=1, D=Z, "
	inLink   = "D=0x80" + to4 + ", PError=0, nAck=1, "
	inEPP    = "D=0x40" + to4 + ", PError=0, nAck=1, "
	ecpSetup = to4 + ", PError=0, nAck=1, nAutoFd=0, PError=1, "
	inECP    = "D=0x30" + ecpSetup
	reversed = inECP + "D=Z, nInit=0, PError=0, "
	sent     = " nStrobe=0, Busy=1, nStrobe=1, Busy=0, "
	returned = " nAck=0, nAutoFd=1, nAck=1, nAutoFd=0, "
	from22   = " Busy=1 nFault=1, nAck=0 Select=0, nAutoFd=0, PError=0 Select=1, nAck=1, nAutoFd=1, Busy=0"
	leave    = " nSelectIn=0 nAutoFd=1," + from22
)

// play runs a timeline on 10 m of cable, which an edge takes 50 ns to cross.
func play(t *testing.T, link, timeline string) *benchtest.Outcome {
	t.Helper()
	scripts, now, last := map[bool]string{}, 0, true
	for item := range strings.FieldsSeq(strings.ReplaceAll(rest+timeline, ",", " +1000 ")) {
		wire, level, isEdge := strings.Cut(item, "=")
		if !isEdge {
			pause, err := strconv.Atoi(item)
			if err != nil {
				t.Fatal(err)
			}
			now += pause
			continue
		}
		byHost := wire == "D" || ieee1284.Wires.Mask(wire)&ieee1284.Control != 0
		if byHost != last && now > 0 {
			now += 50
		}
		last = byHost
		wire = strings.Replace(wire, "R", "D", 1)
		scripts[byHost] += fmt.Sprintf("delay(%d - now())\ndrive(%q, %s)\n", now, wire, strings.Replace(level, "Z", "None", 1))
	}
	return benchtest.Run(t, "version: 1\nparts: {host: {type: pins}, dev: {type: pins, connector: peripheral}}\nlinks: {cable: {length: 10m, "+link+"}}",
		"host", scripts[true]+fmt.Sprintf("delay(%d - now())", now), "dev", scripts[false])
}

const hostFirst, deviceFirst = "ends: [host.port, dev.port]", "ends: [dev.port, host.port]"

// nibbles is a byte in nibble mode, and whether more follow.
func nibbles(b byte, more bool) (timeline string) {
	for i, n := range []byte{b & 15, b >> 4} {
		timeline += fmt.Sprintf(" nAutoFd=0, nFault=%d Select=%d PError=%d Busy=%d, nAck=0, nAutoFd=1,", n&1, n>>1&1, n>>2&1, n>>3)
		if i == 1 {
			timeline += fmt.Sprintf(" Busy=0 Select=0 nFault=%d PError=%[1]d,", map[bool]int{false: 1}[more])
		}
		timeline += " nAck=1,"
	}
	return timeline
}

// deviceID is the reading of some bytes as a Device ID.
func deviceID(id string, more bool) string {
	timeline := "D=4" + to4 + ", PError=0 nFault=0, nAck=1,"
	for i := range len(id) {
		timeline += nibbles(id[i], more || i < len(id)-1)
	}
	return timeline + leave
}

func decoded(t *testing.T, o *benchtest.Outcome) (events []string, transfers string) {
	edges := o.Link("cable").(*ieee1284.Cable).Decoder.Edges
	for i := range edges.Len() {
		e := ieee1284.Edge(edges.Entry(i).Value)
		events = append(events, e.Event().Label())
		if text := e.Narrate("host", "dev"); text == "" || strings.ContainsAny(text, "{|") {
			t.Errorf("%s is narrated as %q", e.Event().Title(), text)
		}
	}
	for _, x := range o.Transfers {
		if x.Mode != "negotiation" {
			transfers += fmt.Sprintf("%s %s %s %02X; ", x.Mode, x.Dir, x.What, x.Byte)
		}
	}
	return events, strings.TrimSuffix(transfers, "; ")
}

const (
	eppWrite = " nStrobe=0 D=0x5A +100 nAutoFd=0, Busy=1, nAutoFd=1, Busy=0, nStrobe=1 D=Z, "
	eppRead  = " nAutoFd=0, R=0xC3, Busy=1, nAutoFd=1 +100 R=Z, Busy=0, "
)

// Each row is what the standard allows, so it must draw no finding. Its events are the last of the run.
var lawful = []struct{ name, mode, timeline, events, transfers string }{
	{"compatibility", "", printed, "Data Strobe Busy Hold Ack Acked Ready", "compatibility forward data 41"},
	{"a strobe that races Busy", "", "Busy=1, D=7, nStrobe=0, nStrobe=1", "Busy Data Strobe Hold", "compatibility forward data 07"},
	{"nibble", "", "D=9, " + inNibble + nibbles(0xA5, false) + strings.Replace(leave, "Select=0", "Select=1", 1), "0 1 2 3 4 5 6 7 8 9 10 11 12 8 9 10 13 11 22 23 24 25 26 27 28 29", "nibble reverse data A5"},
	{"reverse idle", "", inIdle + "+2000000000 nFault=0 nAck=0, nAck=1, nAutoFd=1, PError=0," + nibbles(0x1E, true), "6 7 18 19 20 21 7 8 9 10 11 12 8 9 10 13 11", "nibble reverse data 1E"},
	{"collision", "", inIdle + "nFault=0 nAck=0 +100 nSelectIn=0 nAutoFd=1, nAck=1," + from22, "7 18 22 19 23 24 25 26 27 28 29", ""},
	{"byte", "", inByte + "nAutoFd=0, R=0x96, nAck=0, nAutoFd=1 nStrobe=0, nFault=1 PError=1, nAck=1, nStrobe=1", "6 14 7 15 9 10 16 13 11 17", "byte reverse data 96"},
	{"extensibility link", "", inLink + "D=3, nStrobe=0, nAck=0, nStrobe=1, Select=0, nAck=1," + leave, "6 50 51 52 53 54 55 22 23 24 25 26 27 28 29", ""},
	{"ECP forward", "", inECP + "D=2," + sent + "nAutoFd=1, D=0x41," + sent, "30 31 34 35 36 37 32 33 34 35 36 37 32", "ecp forward count 02; ecp forward data 41"},
	{
		"ECP reverse", "", reversed + "R=0x85," + returned + "R=0x42 Busy=1," + returned + "Busy=0, nInit=1, R=Z, PError=1",
		"38 39 40 42 43 44 45 46 42 43 44 45 46 41 47 48 49", "ecp reverse channel 85; ecp reverse data 42",
	},
	{"a reversal in mid-byte", "", reversed + "R=1 Busy=1, nAck=0, nInit=1, R=Z nAck=1 Busy=0, PError=1", "42 43 47 48 49", ""},
	{"recovery", "", inECP + "nAutoFd=1 D=5, nStrobe=0 +35000000 nInit=0, PError=0, nInit=1 nStrobe=1, PError=1," + sent, "34 35 72 73 74 75 35 36 37 32", "ecp forward data 05"},
	{"immediate termination", "", inNibble + "nAutoFd=0, nAck=0, nSelectIn=0 nAutoFd=1, nAck=1 Select=1 nFault=1," + printed, "Hold Ack Acked Ready", "compatibility forward data 41"},
	{"no answer", "", "D=0x10, nSelectIn=1 nAutoFd=0 +50000000 nSelectIn=0 nAutoFd=1", "0 1 Give up", ""},
	{
		"EPP address", "", inEPP + "nStrobe=0 D=7 nSelectIn=0, Busy=1, nSelectIn=1, Busy=0, nStrobe=1 D=Z, nSelectIn=0, R=7, Busy=1, nSelectIn=1 +100 R=Z, Busy=0",
		"56 58 59 60 61 64 65 58 59 66 60", "epp forward address 07; epp reverse address 07",
	},
	{
		"EPP data", "", inEPP + eppWrite + eppRead + "nFault=0, nAck=0, nAck=1, nInit=0 +50000 nInit=1",
		"62 58 63 60 61 67 65 58 63 66 60 57 71 70 68 69", "epp forward data 5A; epp reverse data C3",
	},
	{"power", "", inECP + "nStrobe=0, PeripheralLogicHigh=0 Busy=Z nAck=Z PError=Z, nStrobe=1", "35 Power", ""},

	{"told ECP", "ecp", "D=1" + sent + "D=Z nAutoFd=0, R=2 Busy=1," + returned, "42 43 44 45 46", "ecp forward data 01; ecp reverse data 02"},
	{"told EPP", "epp", "nSelectIn=1 D=Z," + eppRead, "67 65 58 63 66 60", "epp reverse data C3"},
	{"told nibble", "nibble", nibbles(0x7B, false), "10 13 11", "nibble reverse data 7B"},
	{"told byte", "byte", "D=Z, nAutoFd=0, R=9, nAck=0, nAutoFd=1, nAck=1", "7 15 9 10 11", "byte reverse data 09"},
	{"a plain EPP write", "", "nSelectIn=1," + eppWrite + eppRead, "62 58 63 60 61 67 65 58 63 66 60", "epp forward data 5A; epp reverse data C3"},
	{"a plain EPP read", "", "nSelectIn=1 D=Z," + eppRead, "63 66 60", "epp reverse data C3"},
	{"a plain EPP address read", "", "nSelectIn=1 D=Z, nSelectIn=0, R=3, Busy=1, nSelectIn=1 +100 R=Z, Busy=0", "59 66 60", "epp reverse address 03"},
	{"plain ECP", "", "D=1 +60 nStrobe=0, Busy=1 +80 nStrobe=1, Busy=0, D=2" + sent, "32 34 35 36 37 32", "ecp forward data 01; ecp forward data 02"},
}

func TestLawfulHandshakesAreDecodedAndDrawNoFinding(t *testing.T) {
	seen := map[string]bool{}
	for _, row := range lawful {
		for _, ends := range []string{hostFirst, deviceFirst} {
			if row.mode != "" {
				ends += ", mode: " + row.mode
			}
			o := play(t, ends, row.timeline)
			events, transfers := decoded(t, o)
			if got := strings.Join(events, " "); !strings.HasSuffix(got, row.events) || transfers != row.transfers || len(o.Rules()) > 0 {
				t.Errorf("%s, %s:\n got %s (%s)\nwant %s (%s)\n%+v", row.name, ends, got, transfers, row.events, row.transfers, o.Sim.Journal.Findings)
			}
			for _, e := range events {
				seen[e] = true
			}
		}
	}
	for e := range 76 {
		if !seen[strconv.Itoa(e)] {
			t.Errorf("no row has event %d", e)
		}
	}
}

func TestReverseBytesAreTotalled(t *testing.T) {
	o := play(t, hostFirst, reversed+"R=9,"+returned+"R=0x41 Busy=1,"+returned)
	if crossed, meant := o.Link("cable").(*ieee1284.Cable).Decoder.Totals(engine.Second); crossed != 2 || meant != 10 {
		t.Errorf("%d bytes stand for %d, want 2 for 10", crossed, meant)
	}
}
