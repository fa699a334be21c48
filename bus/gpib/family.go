package gpib

import (
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/spell"
)

// Family declares the GPIB.
var Family = &bus.Family{
	ID: "gpib", Name: "a GPIB", Title: "GPIB", LinkName: "gpib", MaxEnds: maxDevices, MaxAddress: MaxAddress,
	Wires: Wires, Rules: RuleNames(), Metered: true,
	Protocol: protocol{}, Capture: capture, Presentation: presentation,
}

type protocol struct{}

// Bus is a GPIB in a run.
type Bus struct {
	Net     *engine.Net
	Decoder *Decoder

	spec   bus.Spec
	stub   *engine.Cable // A cable to nowhere, which carries the faults of a bus that is given any.
	paused bool          // A capture's levels are being kept from the decoder.
}

func (protocol) NewPins(sim *engine.Sim, name string) bus.Connector {
	return bus.Connector{Net: newNet(sim, name)}
}

func (protocol) NewLink(sim *engine.Sim, spec bus.Spec) bus.Link {
	b := &Bus{Net: newNet(sim, spec.Name), Decoder: NewDecoder(spec.DecoderScope(sim)), spec: spec}
	b.Decoder.Check(Link{Name: spec.Name, Net: b.Net}, sim.Report)
	b.Net.Watch(b.Decoder.See)
	if spec.Faulty {
		b.stub = sim.Cable(b.Net, sim.Net(spec.Name, "stub", Wires, 0), 0)
	}
	return b
}

// Nets implements [bus.Link].
func (b *Bus) Nets() []*engine.Net { return []*engine.Net{b.Net} }

// Connector implements [bus.Link].
func (b *Bus) Connector(int) bus.Connector { return bus.Connector{Net: b.Net} }

// Fault implements [bus.Link]. A broken wire carries nobody's low, so its terminators hold it high.
func (b *Bus) Fault(f bus.Fault, wires uint64) {
	if f == bus.Break {
		f = bus.StickHigh
	}
	f.Apply(b.stub, wires)
}

// OnTransfer implements [bus.Link].
func (b *Bus) OnTransfer(f func(bus.Transfer)) {
	b.Decoder.onOctet = func(at engine.Time, o Octet) { f(o.transfer(at, b.spec.Name)) }
}

// LastActivity implements [bus.Link].
func (b *Bus) LastActivity() engine.Time { return b.Net.ChangedAt() }

// Flush implements [bus.Link].
func (b *Bus) Flush() { b.Decoder.Flush() }

// Carried implements [bus.Link].
func (b *Bus) Carried(at engine.Time) string {
	bytes, commands := b.Decoder.Totals(at)
	return spell.Plural(commands, "command") + " and " + spell.Plural(bytes-commands, "data byte")
}
