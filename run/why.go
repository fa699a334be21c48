package run

import (
	"slices"

	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/analysis/diagnose"
	"github.com/strobe/strobe/parts/part"
)

// Why is what a part is waiting for at an instant, from the symptom to the root. It is nil if that is nothing.
func (r *Run) Why(name string, at engine.Time) []engine.Cause {
	if r.instance(name) == nil {
		return nil
	}
	return r.subject().Why(name, min(at, r.Sim.Now()))
}

// subject is the run as a diagnosis reads it.
func (r *Run) subject() *diagnose.Bench {
	b, views := &diagnose.Bench{Captured: r.Capture != nil}, map[string]*part.View{}
	for _, it := range r.parts {
		v := *r.Views[it.Name]
		views[it.Name], b.Parts = &v, append(b.Parts, &v)
	}
	for _, l := range r.bench.Links {
		link := &diagnose.Link{Name: l.Name, Delay: engine.Time(l.Length) * ieee1284.DelayPerMetre / 1000}
		leader, _ := l.Leader()
		for _, e := range l.Ends {
			at := len(link.Ends)
			if e == leader {
				at = 0
			}
			link.Ends = slices.Insert(link.Ends, at, diagnose.End{Part: views[e.Part.Name], Port: e.Port.Name})
		}
		switch {
		case r.Cables[l.Name] != nil:
			link.Cable, link.Net = r.Cables[l.Name].Checker, link.Ends[0].Part.Cables[link.Ends[0].Port]
		case r.GPIBs[l.Name] != nil:
			link.GPIB, link.Net = r.GPIBs[l.Name].Decoder, r.GPIBs[l.Name].Net
		default:
			link.Cycles = r.Buses[l.Name].Decoder
		}
		if l.Crossover {
			link.Strands = ieee1284.Crossover
		}
		for _, a := range r.bench.Actions {
			if a.Link == l.Name {
				link.Handled = append(link.Handled, a.At)
			}
		}
		slices.Sort(link.Handled)
		b.Links = append(b.Links, link)
	}
	return b
}
