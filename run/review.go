package run

import (
	"slices"

	"github.com/strobe/strobe/engine"
)

// This file reviews a run for faults: at its end, and before its trace drops anything.

// reviews is what a long run keeps of the stretches that its trace is about to drop.
type reviews struct {
	early     []engine.Finding
	explained map[int]engine.Finding // The journal's findings that a review has explained further, by index.
	horizon   engine.Time            // The trace's, at which the next review is due. It is 0 before the first.
}

// reviewBeforeDropping reviews the trace as it fills, and again whenever half of what was reviewed has gone.
func (r *Run) reviewBeforeDropping() {
	trace := r.Sim.Trace
	if !trace.NearlyFull() || trace.Horizon() < r.reviews.horizon {
		return
	}
	r.reviews.horizon = (trace.Horizon()+r.Sim.Now())/2 + 1
	findings := slices.Clone(r.Sim.Journal.Findings)
	for _, f := range r.diagnosis().Review(findings, r.Sim.Now(), false) {
		if !slices.ContainsFunc(r.reviews.early, sameFault(f)) {
			r.reviews.early = append(r.reviews.early, f)
		}
	}
	if r.reviews.explained == nil {
		r.reviews.explained = map[int]engine.Finding{}
	}
	for i, f := range findings {
		if _, done := r.reviews.explained[i]; !done && f.Text != r.Sim.Journal.Findings[i].Text {
			r.reviews.explained[i] = f
		}
	}
}

func sameFault(f engine.Finding) func(engine.Finding) bool {
	return func(o engine.Finding) bool { return o.Rule == f.Rule && o.Link == f.Link && o.Part == f.Part }
}

// review reports what the finished run shows. Where an early review has seen a fault's start, that one stands.
func (r *Run) review() {
	found := r.diagnosis().Review(r.Sim.Journal.Findings, r.Sim.Now(), true)
	for i, early := range r.reviews.explained {
		if f := &r.Sim.Journal.Findings[i]; f.At < r.Sim.Trace.Horizon() {
			early.Count = f.Count
			*f = early
		}
	}
	for _, early := range r.reviews.early {
		if i := slices.IndexFunc(found, sameFault(early)); i < 0 {
			found = append(found, early)
		} else if early.At < found[i].At {
			found[i] = early
		}
	}
	for _, f := range found {
		r.Sim.Report(f)
	}
}
