package main

import (
	"fmt"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
)

// The wires of the clocked bus. A byte is on the data lines when Clock rises, and stays there until Clock falls.
const (
	dataLines uint64 = 0xFF
	clock     uint64 = 0x100
	allWires         = dataLines | clock
)

var wires = engine.WireNames{"D0", "D1", "D2", "D3", "D4", "D5", "D6", "D7", "Clock"}

const holdRule = "clocked-hold"

var family = &bus.Family{
	ID: "clocked", Name: "a clocked bus", LinkName: "clocked",
	Wires: wires, Rules: []string{holdRule},
	Presentation: bus.Presentation{DataWires: dataLines},
	Protocol:     protocol{},
	Capture:      capture,
}

// station is the role of every port on the bus.
var station = bus.End{Family: family, Role: "station"}

type protocol struct{}

func (protocol) NewPins(sim *engine.Sim, name string) bus.Connector {
	return bus.Connector{Net: sim.Net(name, "pins", wires, allWires)}
}

func (protocol) NewLink(sim *engine.Sim, spec bus.Spec) bus.Link {
	l := newLink(sim, spec)
	l.report = sim.Report
	l.net.Watch(l.decode)
	if spec.Faulty {
		l.stub = sim.Cable(l.net, sim.Net(spec.Name, "stub", wires, allWires), 0)
	}
	return l
}

// link is a clocked bus in a run, and its decoder.
type link struct {
	name       string
	net        *engine.Net
	stub       *engine.Cable // A cable to nowhere, which carries the faults.
	bytes      *engine.Column
	onTransfer func(bus.Transfer)
	report     func(engine.Finding)

	clockHigh bool
	rose      engine.Time
	offered   byte
}

func newLink(sim *engine.Sim, spec bus.Spec) *link {
	return &link{
		name:       spec.Name,
		net:        sim.Net(spec.Name, "wires", wires, allWires),
		bytes:      spec.DecoderScope(sim).Column("bytes"),
		onTransfer: func(bus.Transfer) {},
	}
}

func (l *link) decode(at engine.Time, levels engine.Levels) {
	high, data := levels.High(clock), byte(levels.Field(dataLines))
	switch {
	case high && !l.clockHigh:
		l.rose, l.offered = at, data
	case high && data != l.offered:
		l.report(engine.Finding{Severity: engine.Error, Rule: holdRule, Link: l.name, Text: "the data changed while Clock was high"})
	case !high && l.clockHigh:
		bus.RecordByte(l.bytes, l.rose, at, l.offered)
		l.onTransfer(bus.Transfer{At: at, Link: l.name, Mode: "clocked", What: "data", Byte: l.offered})
	}
	l.clockHigh = high
}

func (l *link) Nets() []*engine.Net             { return []*engine.Net{l.net} }
func (l *link) Connector(int) bus.Connector     { return bus.Connector{Net: l.net} }
func (l *link) Fault(f bus.Fault, mask uint64)  { f.Apply(l.stub, mask) }
func (l *link) OnTransfer(f func(bus.Transfer)) { l.onTransfer = f }
func (l *link) LastActivity() engine.Time       { return l.net.ChangedAt() }
func (l *link) Flush()                          {}

func (l *link) Carried(at engine.Time) string {
	return fmt.Sprintf("%d clocked bytes", l.bytes.Count(at)/2) // A span is two entries.
}

func (l *link) View(bus.Context) bus.View {
	return bus.View{Bytes: l.bytes, Narrate: narrate}
}

// narrate words one change of the wires.
func narrate(e engine.Entry) bus.Line {
	if e.Value&clock != 0 {
		return bus.Line{Label: "Clock", Text: fmt.Sprintf("Clock is high, so %02X is valid.", byte(e.Value)), Tone: bus.ToneHost}
	}
	return bus.Line{Label: "Rest", Text: "Clock is low, so the data lines may change.", Tone: bus.TonePlain}
}
