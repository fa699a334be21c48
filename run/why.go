package run

import (
	"slices"

	"github.com/strobe/strobe/bench"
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

// diagnosis describes the run for a diagnosis.
func (r *Run) diagnosis() *diagnose.Bench {
	b := &diagnose.Bench{Captured: r.Capture != nil}
	views := r.copyViews()
	for _, inst := range r.parts {
		b.Parts = append(b.Parts, views[inst.Name])
	}
	for _, l := range r.bench.Links {
		if link := r.diagnosisLink(l, views); link.Followable() {
			b.Links = append(b.Links, link)
		}
	}
	return b
}

// copyViews returns views that a diagnosis can move in time, by part.
func (r *Run) copyViews() map[string]*part.View {
	views := map[string]*part.View{}
	for name, view := range r.Views {
		copied := *view
		views[name] = &copied
	}
	return views
}

func (r *Run) diagnosisLink(l *bench.Link, views map[string]*part.View) *diagnose.Link {
	var ends []diagnose.End
	leader, _ := l.Leader()
	for _, e := range l.Ends {
		at := len(ends)
		if e == leader {
			at = 0
		}
		ends = slices.Insert(ends, at, diagnose.End{Part: views[e.Part.Name], Port: e.Port.Name})
	}
	link := diagnose.NewLink(l.Name, r.Link(l.Name), ends)
	for _, a := range r.bench.Actions {
		if a.Link == l.Name {
			link.Handled = append(link.Handled, a.At)
		}
	}
	slices.Sort(link.Handled)
	return link
}
