package bench

import (
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/parts/kit/processor"
)

// Unit is what a measure counts.
type Unit string

// Units of measures.
const (
	UnitNanoseconds    Unit = "ns"
	UnitCount          Unit = ""
	UnitBytes          Unit = "bytes"
	UnitBytesPerSecond Unit = "bytes/s"
)

// Measure is a number that a run gives for one part or link, such as pc.polling.
type Measure struct {
	Of       string // The name of the part or link.
	Quantity string
	Unit     Unit
	OfLink   bool
}

// String is the measure's name.
func (m Measure) String() string { return m.Of + "." + m.Quantity }

var (
	processorMeasures = []Measure{
		{Quantity: "polling", Unit: UnitNanoseconds}, {Quantity: "io", Unit: UnitNanoseconds},
		{Quantity: "handler", Unit: UnitNanoseconds}, {Quantity: "dma", Unit: UnitNanoseconds},
		{Quantity: "work", Unit: UnitNanoseconds}, {Quantity: "idle", Unit: UnitNanoseconds},
		{Quantity: "cycles", Unit: UnitCount}, {Quantity: "interrupts", Unit: UnitCount},
		{Quantity: "mean_latency", Unit: UnitNanoseconds}, {Quantity: "max_latency", Unit: UnitNanoseconds},
	}
	linkMeasures = []Measure{
		{Quantity: "payload_bytes", Unit: UnitBytes}, {Quantity: "wire_bytes", Unit: UnitBytes},
		{Quantity: "bytes_per_second", Unit: UnitBytesPerSecond},
	}
)

// Measures lists what a run of the bench measures: its parts first, and then its links.
func (b *Bench) Measures() (all []Measure) {
	for _, p := range b.Parts {
		if p.Type.SidePins.Pulses != "" {
			all = append(all, Measure{Of: p.Name, Quantity: "pulses", Unit: UnitCount})
		}
		if !processor.Is(p.Type) {
			continue
		}
		for _, m := range processorMeasures {
			m.Of = p.Name
			all = append(all, m)
		}
	}
	for _, l := range b.Links {
		if !l.Family().Metered {
			continue
		}
		for _, m := range linkMeasures {
			m.Of, m.OfLink = l.Name, true
			all = append(all, m)
		}
	}
	return all
}

// FindMeasure looks up a name such as "cable.wire_bytes". The error offers the nearest valid name.
func (b *Bench) FindMeasure(name string) (Measure, error) {
	all := b.Measures()
	i, err := spell.Find("measure", name, spell.Names(all, Measure.String))
	if err != nil {
		return Measure{}, err
	}
	return all[i], nil
}
