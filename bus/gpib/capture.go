package gpib

import (
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
)

var capture = &bus.Capture{
	Aliases: []string{"ieee488", "488", "hpib"},
	Channels: bus.Channels{
		Strobe: DAV, Data: DIO,
		DataStems: []string{"dio", "di0", "d", "data", "db"}, DataFromOne: true,
		Names: map[uint64]string{
			EOI:  "eoi endoridentify",
			DAV:  "dav datavalid",
			NRFD: "rfd notreadyfordata",
			NDAC: "dac notdataaccepted",
			IFC:  "ifc interfaceclear",
			SRQ:  "srq servicerequest",
			ATN:  "atn attn attention",
			REN:  "ren remoteenable",
		},
		Fillers: []string{"gpib", "hpib", "ieee488"},
	},
	Sides: [2]bus.Side{
		{Name: "source", Title: "Source", Role: "device", Drives: DAV | EOI | ATN | IFC | REN},
		{Name: "acceptors", Title: "Acceptors", Role: "device", Drives: NRFD | NDAC | SRQ},
	},
	ActiveLow: true,
	Losses:    []bus.Loss{{Wires: ATN, Text: "commands read as data"}, {Wires: EOI, Text: "no byte shows END"}},
	Strobes:   DAV, Answers: NRFD | NDAC,
	OrderRules: []string{"data-hold", "stray-eoi"},
	Seldom:     IFC | REN,
	Shape:      bus.Shape{Rising: NDAC, Falling: NRFD, FallsWithinStrobe: true, Marks: []uint64{ATN, EOI}},
	MaxDelay:   50 * engine.Nanosecond, // 10 m of cable.
	NewReplay:  newReplay,
}

func newReplay(sim *engine.Sim, spec bus.Spec) bus.Replay {
	return &Bus{Net: sim.Net(spec.Name, "gpib", Wires, 0), Decoder: NewDecoder(spec.DecoderScope(sim)), spec: spec}
}

// Start implements [bus.Replay].
func (b *Bus) Start(s bus.Survey, report func(engine.Finding)) (guess string) {
	b.Decoder.Check(Link{Name: b.spec.Name, Resolution: s.Resolution, Missing: s.Missing}, report)
	b.Net.Watch(func(at engine.Time, l engine.Levels) {
		if !b.paused {
			b.Decoder.See(at, l)
		}
	})
	return ""
}

// Pause implements [bus.Rejoiner].
func (b *Bus) Pause() { b.paused = true }

// Resume implements [bus.Rejoiner]. If DAV is asserted for another byte than before, it has been released meanwhile.
func (b *Bus) Resume(next []engine.Sample) {
	b.paused = false
	d, first := b.Decoder, next[0]
	if now := Asserted(first.Levels); d.is&now&DAV != 0 && (d.is^now)&(DIO|ATN|EOI) != 0 {
		d.See(first.At, engine.Levels{Ones: All&^d.is | DAV})
	}
}

// RulesBelowResolution implements [bus.Replay].
func (b *Bus) RulesBelowResolution() []string { return b.Decoder.RulesBelowResolution() }
