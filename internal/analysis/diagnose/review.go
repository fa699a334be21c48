package diagnose

import (
	"slices"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/explain"
)

// This file lists the steps in which the parts are reviewed.

// audit is the review of one part.
type audit struct {
	*explain.Review
	*model
}

func (a *audit) walk(at engine.Time) *walk { return a.bench.walk(a.Search(at)) }

// explained reports whether an earlier explanation passes through a part. One of unfinished work does not count.
func (a *audit) explained(p *explain.Part) bool {
	return slices.ContainsFunc(a.Findings, func(f engine.Finding) bool {
		return f.Rule != unfinished.Name && slices.ContainsFunc(f.Causes, func(c engine.Cause) bool { return c.Part == p.Name })
	})
}

// settled reports whether something has been as it is for long enough to count as left so.
func (a *audit) settled(since engine.Time) bool { return a.End-since >= explain.ShortRest }

func (m *model) Review(r *explain.Review) {
	a := &audit{Review: r, model: m}
	a.nameWrites()
	a.findOverruns()
	if !r.Over || !m.node.Powered(r.End) {
		return
	}
	a.findUnansweredRead()
	a.findUnansweredWrites()
	a.findShortfall()
	a.findUnsentBlock()
	a.findHeldBytes()
	a.findUnfinishedWork()
}

// secondPass adds what the buses and the ledgers have left unsaid. Each step sees the findings of the one before it,
// for every part.
func (b *Bench) secondPass(r *explain.Review) {
	steps := []func(*audit){
		(*audit).findDiscards,
		(*audit).findBytesLostWithPower,
		(*audit).findUnpoweredWrites,
		(*audit).findMistimedSamples,
		(*audit).findIgnoredTimeout,
		(*audit).explainOwnFindings,
	}
	for _, step := range steps {
		for _, p := range r.Parts {
			step(&audit{Review: r, model: b.models[p.Name]})
		}
	}
}

// explainOwnFindings follows the reasons that a part declares for its own findings.
func (a *audit) explainOwnFindings() {
	for i := range a.Findings {
		f := &a.Findings[i]
		isUnexplained := f.Part == a.node.Name && f.Causes == nil && f.At > a.Horizon
		if !isUnexplained || f.Severity == engine.Note {
			continue
		}
		w := a.walk(f.At - 1)
		if !w.reason(a.view, f.Rule) || len(w.Causes) == 0 {
			continue
		}
		w.Conclude()
		if last := w.Causes[len(w.Causes)-1]; w.Final || last.Line > 0 || w.Revisited != "" {
			a.AddCauses(f, w.Search)
			f.Part, f.Causes[0].Part = a.node.Name, a.node.Name
			w.defaultToConnector(&f.Causes[0], a.view)
		}
	}
}
