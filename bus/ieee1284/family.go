package ieee1284

import (
	"fmt"
	"slices"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/spell"
)

// Family declares the parallel cable.
var Family = &bus.Family{
	ID: "ieee1284", Name: "an IEEE 1284 cable", LinkName: "cable", Cable: true,
	Wires: Wires, Modes: Modes, Rules: append(RuleNames(), voltRuleNames()...), Metered: true,
	Connectors: connectorPairs, Electrical: electricalSettings,
	Protocol: protocol{}, Capture: capture, Presentation: presentation,
}

type protocol struct{}

// Cable is a cable in a run.
type Cable struct {
	Net     *engine.Net // As the first end sees it.
	Decoder *Decoder    // Of Net.
	// Checker judges the rules, at the host's end. It is Decoder if the host is the first end.
	Checker *Decoder

	spec  bus.Spec
	ends  [2]*engine.Net // In the order of spec.Ends.
	wires *engine.Cable
	// missing marks the wires that the connectors have no pins for.
	missing     uint64
	volts       *voltSource  // Nil in a capture.
	voltChecker *voltChecker // Nil unless the bench gives electrical settings.
	paused      bool         // A capture's levels are being kept from the decoder.
}

func (protocol) NewPins(sim *engine.Sim, name string) bus.Connector {
	return bus.Connector{Net: sim.Net(name, "pins", Wires, logicHighs)}
}

func (protocol) NewLink(sim *engine.Sim, spec bus.Spec) bus.Link {
	host := slices.IndexFunc(spec.Ends, func(a bus.Attachment) bool { return a.End.Leads })
	peripheral := 1 - host
	c := &Cable{spec: spec}
	c.ends[host] = newNet(sim, spec.Name, "host")
	c.ends[peripheral] = newNet(sim, spec.Name, "peripheral")
	c.Net = c.ends[0]
	c.Decoder = NewDecoder(spec.DecoderScope(sim))
	c.wires = sim.Cable(c.ends[host], c.ends[peripheral], c.Delay())
	if spec.Crossover {
		c.wires.Cross(crossoverWiring)
	}
	c.fitHardware(sim, host)
	c.Decoder.Assume(spec.Mode)
	c.Net.Watch(c.Decoder.See)
	c.Checker = c.Decoder
	if host != 0 {
		c.Checker = NewDecoder(sim.Scope(spec.Name + "/checker"))
		c.Checker.Assume(spec.Mode)
		c.ends[host].Watch(c.Checker.See)
	}
	c.Checker.Check(Link{Name: spec.Name, Host: spec.Ends[host].Part, Peripheral: spec.Ends[peripheral].Part, Delay: c.Delay()}, sim.Report)
	return c
}

// fitHardware gives the cable its connectors and its electrical model. host is an index into the spec's ends.
func (c *Cable) fitHardware(sim *engine.Sim, host int) {
	c.volts = &voltSource{
		electrical: electricalOf(c.spec), sim: sim, crossover: c.spec.Crossover,
		nets:   [2]*engine.Net{c.ends[host], c.ends[1-host]},
		parts:  [2]string{c.spec.Ends[host].Part, c.spec.Ends[1-host].Part},
		faults: sim.Trace.NewColumn(c.spec.Name+"/wires", "faults").Keep(), damages: []damage{{}},
	}
	if missing := missingWires(connectorsOf(c.spec.Connectors)); missing != 0 {
		c.Fault(bus.Break, missing)
		c.missing = missing
	}
	if c.spec.Electrical != nil {
		c.voltChecker = newVoltChecker(c.volts, c.spec.Name)
	}
}

func newNet(sim *engine.Sim, link, end string) *engine.Net {
	net := sim.Net(link, end, Wires, logicHighs)
	net.FightSource = "IEEE 1284, clause 5"
	return net
}

// Delay returns how long an edge takes from one end to the other.
func (c *Cable) Delay() engine.Time { return engine.Time(c.spec.Length) * delayPerMetre / 1000 }

// Strands returns the wiring of a crossover cable, or nil for a straight one.
func (c *Cable) Strands() []engine.Strand {
	if c.spec.Crossover {
		return crossoverWiring
	}
	return nil
}

// Nets implements [bus.Link].
func (c *Cable) Nets() []*engine.Net { return []*engine.Net{c.Net} }

// Connector implements [bus.Link].
func (c *Cable) Connector(end int) bus.Connector { return bus.Connector{Net: c.ends[end]} }

// Fault implements [bus.Link].
func (c *Cable) Fault(f bus.Fault, wires uint64) {
	f.Apply(c.wires, wires&^c.missing)
	c.volts.fault(f, wires&^c.missing)
}

// OnTransfer implements [bus.Link].
func (c *Cable) OnTransfer(f func(bus.Transfer)) {
	c.Decoder.OnOctet = func(at engine.Time, o Octet) { f(o.Transfer(at, c.spec.Name)) }
}

// LastActivity implements [bus.Link].
func (c *Cable) LastActivity() engine.Time { return max(c.ends[0].ChangedAt(), c.ends[1].ChangedAt()) }

// Flush implements [bus.Link].
func (c *Cable) Flush() {
	c.Decoder.Flush()
	if c.Checker != c.Decoder {
		c.Checker.Flush()
	}
	if c.voltChecker != nil {
		c.voltChecker.flush() // It judges the delay too.
	} else {
		c.Checker.checkDelay()
	}
}

// Carried implements [bus.Link].
func (c *Cable) Carried(at engine.Time) string {
	crossed, meant := c.Decoder.Totals(at)
	text := spell.Plural(crossed, "byte")
	if meant > crossed {
		text += fmt.Sprintf(", which stand for %s (%.1f : 1)", spell.Count(meant), float64(meant)/float64(crossed))
	}
	return text
}
