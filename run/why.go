package run

import (
	"maps"
	"slices"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/analysis/diagnose"
	"github.com/strobe/strobe/parts/part"
)

// Why is what a part is waiting for at an instant, from the symptom to the root. It is nil if that is nothing.
func (r *Run) Why(name string, at engine.Time) []engine.Cause {
	if r.instance(name) == nil {
		return nil
	}
	return r.diagnosis().Why(name, min(at, r.Sim.Now()))
}

// Poll is a read that a program keeps making. If it is known which bits the program waits for, those of Mask must
// come to equal Value. Otherwise Mask is 0.
type Poll struct {
	Address     uint16
	Mask, Value uint8
}

// ExplainPoll says what a processor is waiting for now, given that a program outside the bench keeps making one read
// through it. Like the two below, it returns a stall as a warning, which it does not report.
func (r *Run) ExplainPoll(processor string, p Poll) engine.Finding {
	return asWarning(r.diagnosis().Poll(processor, engine.Wait{Address: p.Address, Mask: p.Mask, Value: p.Value}, r.Sim.Now()))
}

// ExplainInterrupt says why a processor has no interrupt now.
func (r *Run) ExplainInterrupt(processor string) engine.Finding {
	return asWarning(r.diagnosis().Interrupt(processor, r.Sim.Now()))
}

// ExplainWait says what a scripted part is waiting for now, or has just timed out on.
func (r *Run) ExplainWait(name string) engine.Finding {
	return asWarning(r.diagnosis().Stall(name, r.Sim.Now()))
}

func asWarning(f engine.Finding) engine.Finding {
	f.Severity, f.Count = engine.Warning, 1
	return f
}

// diagnosis describes the run for an explanation. A capture's parts only stand for its ends, so they are left out.
func (r *Run) diagnosis() *diagnose.Bench {
	var views []*part.View
	if r.Capture == nil {
		views = slices.Collect(maps.Values(r.Views))
	}
	var links []diagnose.Link
	for i, l := range r.bench.Links {
		link := diagnose.Link{Link: r.Link(l.Name), Name: l.Name, Family: l.Family()}
		if r.Capture != nil {
			link.Missing = r.Capture.Links[i].Missing
		} else {
			link.Ends = r.spec(l).Ends
		}
		for _, a := range r.bench.Actions {
			if a.Link == l.Name {
				link.FaultTimes = append(link.FaultTimes, a.At)
			}
		}
		links = append(links, link)
	}
	return diagnose.New(r.Sim.Trace, views, links)
}
