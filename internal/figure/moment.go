package figure

import (
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/analysis/explain"
)

// Telling is the moment that says most about a run: its first error, or else a byte well into the traffic, halfway
// across the busiest link.
func (s Source) Telling() engine.Time {
	for _, f := range s.Run.Sim.Journal.Findings {
		if f.Severity == engine.Error {
			return min(f.At, s.Run.Sim.Now())
		}
	}
	var busiest *engine.Column
	for _, l := range s.Bench.Links {
		if octets := s.octets(l.Name); octets != nil && (busiest == nil || octets.Len() > busiest.Len()) {
			busiest = octets
		}
	}
	if busiest != nil && busiest.Len() > 0 {
		near := busiest.Entry(max(busiest.Len()*5/8, busiest.First())).At
		if _, start, end, ok := bus.Around(busiest, near); ok {
			return (start + end) / 2
		}
	}
	return s.activity()
}

// octets is the column of a link's bytes, or nil for a processor's bus.
func (s Source) octets(link string) *engine.Column {
	if c := s.Run.Cables[link]; c != nil {
		return c.Decoder.Octets
	}
	if g := s.Run.GPIBs[link]; g != nil {
		return g.Decoder.Octets
	}
	return nil
}

func (s Source) activity() engine.Time { return explain.Story{Bench: s.Bench, Run: s.Run}.Activity() }
