package ieee1284_test

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
)

// Samples are separated by commas. Expected events are those of Annex B.
const (
	atRest   = "nStrobe=1 nAutoFd=1 nInit=1 nSelectIn=0 nAck=1 Busy=0 PError=0 Select=1 nFault=1 D=0xFF,"
	asking   = "nSelectIn=1 nAutoFd=0, nAck=0 PError=1, nStrobe=0, nStrobe=1 nAutoFd=1,"
	intoECP  = "D=0x30," + asking + "PError=0, nAck=1, nAutoFd=0, PError=1,"
	strobe   = "nStrobe=0, Busy=1, nStrobe=1, Busy=0,"
	leaving  = "nSelectIn=0 nAutoFd=1, Busy=1, nAck=0 Select=0, nAutoFd=0, PError=0 Select=1, nAck=1, nAutoFd=1, Busy=0,"
	ecpSetup = "0 1 2 3 4 5 6 30 31 "
)

// decode feeds a decoder one sample a microsecond, and returns it with the transfers that it reported.
func decode(t *testing.T, samples string) (d *ieee1284.Decoder, transfers []string) {
	d = ieee1284.NewDecoder(engine.New(1 << 20).Scope("cable"))
	d.OnOctet = func(at engine.Time, o ieee1284.Octet) {
		tr := o.Transfer(at, "cable")
		transfers = append(transfers, fmt.Sprintf("%s %s %s %02X", tr.Mode, tr.Dir, tr.What, tr.Byte))
	}
	feed(t, d, atRest+samples)
	d.Flush()
	return d, transfers
}

// feed returns the last sample and its time.
func feed(t *testing.T, d *ieee1284.Decoder, samples string) (l engine.Levels, at engine.Time) {
	for i, sample := range strings.Split(samples, ",") {
		for item := range strings.FieldsSeq(sample) {
			name, text, _ := strings.Cut(item, "=")
			mask := ieee1284.Wires.Mask(name)
			if name == "D" {
				mask = ieee1284.Data
			}
			value, err := strconv.ParseUint(text, 0, 8)
			if err != nil || mask == 0 {
				t.Fatalf("%s is not a wire and its level", item)
			}
			l.Ones = l.Ones&^mask | engine.Spread(mask, value)
		}
		at = engine.Time(i) * engine.Microsecond
		d.See(at, l)
	}
	return l, at
}

func edges(d *ieee1284.Decoder) (all []ieee1284.Edge) {
	for i := range d.Edges.Len() {
		all = append(all, ieee1284.Edge(d.Edges.Entry(i).Value))
	}
	return all
}

func TestEventsAndTransfers(t *testing.T) {
	const request30 = "negotiation forward request 30"
	for _, row := range []struct{ name, samples, events, transfers, phase string }{
		{
			"a compatibility-mode byte is latched as nStrobe falls (7.3)",
			"D=0x41, nStrobe=0, Busy=1, nStrobe=1, D=0, nAck=0, nAck=1, Busy=0, PError=1, nInit=0",
			"Data Strobe Busy Hold Data Ack Acked Ready Status Init", "compatibility forward data 41", "Compatibility mode",
		},
		{
			"a device from before 1284 does not answer (7.4)", "D=0x10, nSelectIn=1 nAutoFd=0, nSelectIn=0 nAutoFd=1",
			"0 1 Give up", "", "Compatibility mode",
		},
		{
			"a refusal (7.4.2)", "D=0x10," + asking + "PError=0 Select=0, nAck=1, nAutoFd=0",
			"0 1 2 3 4 5 6", "negotiation forward request 10", "Negotiation",
		},
		{
			"a low Xflag accepts nibble mode (Table 4)", "D=0," + asking + "Select=0, nAck=1, nAutoFd=0",
			"0 1 2 3 4 5 6 7", "negotiation forward request 00", "Nibble mode",
		},
		{
			"data, count and channel (6.9)", intoECP + "D=0x85," + strobe + "D=0x7F," + strobe + "D=0x85 nAutoFd=1," + strobe,
			ecpSetup + "34 35 36 37 32 34 35 36 37 32 34 35 36 37 32",
			request30 + "; ecp forward channel 85; ecp forward count 7F; ecp forward data 85", "ECP forward",
		},
		{
			"an ECP byte is latched at event 37", intoECP + "nAutoFd=1, D=0xAA, nStrobe=0, Busy=1, D=0x41, nStrobe=1, Busy=0",
			ecpSetup + "33 34 35 36 37 32", request30 + "; ecp forward data 41", "ECP forward",
		},
		{
			"events that share a sample", intoECP + "nAutoFd=1 D=1 nStrobe=0, Busy=1 nStrobe=1, Busy=0 D=2 nStrobe=0, Busy=1, nStrobe=1 Busy=0",
			ecpSetup + "34 35 36 37 32 34 35 36 37 32", request30 + "; ecp forward data 01; ecp forward data 02", "ECP forward",
		},
		{
			"a strobe with no event 36 moves no byte", intoECP + "nAutoFd=1 D=1, nStrobe=0, nStrobe=1, D=2," + strobe,
			ecpSetup + "34 35 Withdraw 34 35 36 37 32", request30 + "; ecp forward data 02", "ECP forward",
		},
		{"termination (7.7.1)", intoECP + leaving, ecpSetup + "22 23 24 25 26 27 28 29", request30, "Compatibility mode"},
		{"immediate termination (7.7.2)", intoECP + "nStrobe=0, nSelectIn=0", ecpSetup + "35 Abort", request30, "Compatibility mode"},
		{"initialisation (7.2)", intoECP + "nInit=0 nSelectIn=0", ecpSetup + "Init", request30, "Compatibility mode"},
	} {
		t.Run(row.name, func(t *testing.T) {
			d, transfers := decode(t, row.samples)
			var labels []string
			for _, e := range edges(d) {
				labels = append(labels, e.Event().Label())
				if text := e.Narrate("lpt1", "printer"); text == "" || strings.Contains(text, "{") {
					t.Errorf("%s is narrated as %q", e.Event().Title(), text)
				}
			}
			got := [3]string{strings.Join(labels, " "), strings.Join(transfers, "; "), ieee1284.Phase(d.Phases.At(engine.Second)).String()}
			if want := [3]string{row.events, row.transfers, row.phase}; got != want {
				t.Errorf("\n got %q\nwant %q", got, want)
			}
		})
	}
}

// 6.9.1: a count of 127 stands for 128 bytes.
func TestARunIsTotalledAndExplained(t *testing.T) {
	d, _ := decode(t, intoECP+"D=0x7F,"+strobe+"D=0x41 nAutoFd=1,"+strobe+"D=0x42,"+strobe)
	if crossed, meant := d.Totals(engine.Second); crossed != 3 || meant != 129 {
		t.Errorf("%d bytes stand for %d, want 3 for 129", crossed, meant)
	}
	// The second byte is put out at 15 µs and latched at 18 µs.
	o, start, end, ok := d.Around(16 * engine.Microsecond)
	if long, _ := o.Labels(); !ok || long != "128 × 41" || start != 15*engine.Microsecond || end != 18*engine.Microsecond {
		t.Errorf("%q from %v to %v (%t)", long, start, end, ok)
	}
	for i, want := range map[int]string{6: "it accepts ECP with RLE", 10: "7F is a count: the next byte stands for 128 bytes", 15: "41 is data"} {
		if text := edges(d)[i].Narrate("lpt1", "printer"); !strings.Contains(text, want) {
			t.Errorf("edge %d is narrated as %q, want %q in it", i, text, want)
		}
	}
}

// Annex B.
func TestWhoMakesEachEvent(t *testing.T) {
	d, _ := decode(t, intoECP+"D=1,"+strobe+leaving)
	var byHost []string
	for _, e := range edges(d) {
		if e.Event().ByHost() {
			byHost = append(byHost, e.Event().Label())
		}
	}
	if got, want := strings.Join(byHost, " "), "0 1 3 4 30 34 35 37 22 25 28"; got != want {
		t.Errorf("the host makes %s, want %s", got, want)
	}
}

// Tables 6 to 8.
func TestWireNamesAndPins(t *testing.T) {
	var names []string
	for _, p := range []ieee1284.Phase{ieee1284.Compatibility, ieee1284.NibbleMode, ieee1284.ECPReverse, ieee1284.EPP} {
		names = append(names, p.WireName(ieee1284.Busy), p.WireName(ieee1284.NInit), p.WireName(ieee1284.Byte(0x80)))
	}
	if got, want := strings.Join(names, " "), "Busy nInit D7 PtrBusy nInit D7 PeriphAck nReverseRequest D7 nWait nInit AD8"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	for name, want := range map[string][3]int{"Busy": {11, 11, 1}, "nFault": {15, 32, 4}, "D7": {9, 9, 13}, "PeripheralLogicHigh": {0, 18, 36}} {
		if got := ieee1284.ConnectorPins(ieee1284.Wires.Mask(name)); got != want {
			t.Errorf("%s is on pins %v, want %v", name, got, want)
		}
	}
}

// Annex C's Busy-after-Strobe and Ack-after-Busy, from a printer with no Logic High: 4.3 allows it both.
func TestAnOlderPrinterIsHeldOnlyToTheCompatibleLimits(t *testing.T) {
	for logicHigh, want := range map[uint64]string{0: "", ieee1284.PeripheralLogicHigh: "t-busy t-nbusy"} {
		d := ieee1284.NewDecoder(engine.New(1 << 20).Scope("cable"))
		var rules []string
		d.Check(ieee1284.Link{}, func(f engine.Finding) { rules = append(rules, f.Rule) })
		l := engine.Levels{Ones: logicHigh | ieee1284.All&^(ieee1284.NSelectIn|ieee1284.Busy|ieee1284.PError)}
		for i, wire := range []uint64{0, ieee1284.NStrobe, ieee1284.NStrobe, ieee1284.Busy, ieee1284.Busy, ieee1284.NAck, ieee1284.NAck} {
			l.Ones ^= wire
			d.See(engine.Time(i)*engine.Microsecond, l)
		}
		if got := strings.Join(rules, " "); got != want {
			t.Errorf("found %q, want %q", got, want)
		}
	}
}
