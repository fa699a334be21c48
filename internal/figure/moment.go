package figure

import (
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/analysis/linkview"
	"github.com/strobe/strobe/internal/analysis/narration"
)

// KeyMoment returns the moment that says most about a run: its first error, or else a byte well into the traffic, halfway
// across the busiest link.
func (s Source) KeyMoment() engine.Time {
	for _, f := range s.Run.Sim.Journal.Findings {
		if f.Severity == engine.Error {
			return min(f.At, s.Run.Sim.Now())
		}
	}
	var busiest *engine.Column
	for _, l := range (linkview.Source{Bench: s.Bench, Run: s.Run}).External() {
		if busiest == nil || l.Bytes.Len() > busiest.Len() {
			busiest = l.Bytes
		}
	}
	if busiest != nil && busiest.Len() > 0 {
		near := busiest.Entry(max(busiest.Len()*5/8, busiest.First())).At
		if _, start, end, ok := bus.Around(busiest, near); ok {
			return (start + end) / 2
		}
	}
	return narration.Narrator{Bench: s.Bench, Run: s.Run}.Activity()
}
