package explain

import (
	"cmp"
	"iter"
	"slices"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
)

// Contention is the rule of a fight on the wires, which the engine reports.
const Contention = "contention"

// The rules that belong to no one bus. Each bus cites its own clause for them.
const (
	DataLine  = "data-line"
	LostBytes = "lost-bytes"
	NoAnswer  = "no-answer"
)

// DataLineAdvice says what to try for a data line that changes bytes.
const DataLineAdvice = "Repair the line or its driver, or try another cable."

const (
	// LongRest is how long a capture's wires must rest in mid-handshake to count as hung. Real instruments take
	// milliseconds a byte.
	LongRest = 10 * engine.Millisecond
	// ShortRest is how long they must rest where a script is known to be waiting.
	ShortRest = 100 * engine.Microsecond
	// MaxHangsChecked is how many rests or timeouts are looked into.
	MaxHangsChecked = 32
)

// Review is one pass over a trace, for the faults that end in no stall.
type Review struct {
	*Bench
	End engine.Time
	// Over is false if the run goes on after End, or has been cut short in full flow. Nothing is then unfinished.
	Over bool
	// Findings is the run's findings so far. The review adds to them, and may explain them further.
	Findings []engine.Finding

	anyRunning, anyFailed bool
}

// Run has each bus and then each part look for faults.
func (r *Review) Run() {
	r.surveyScripts()
	for _, l := range r.Links {
		if !l.Internal {
			r.explainContention(l)
			l.Bus.Review(r)
		}
	}
	for _, p := range r.Parts {
		p.Model.Review(r)
	}
}

// Report makes a warning of a search, unless the run's stall has come to the same root. The rule's advice
// stands where the search has found none more exact.
func (r *Review) Report(s *Search, at engine.Time, rule bus.Rule) {
	f := s.Finding(at)
	f.Severity, f.Rule, f.Source, f.Advice = engine.Warning, rule.Name, rule.Source, cmp.Or(s.Advice, rule.Advice)
	sameRoot := func(o engine.Finding) bool {
		// A capture's review names no part, though its stall may name a stand-in.
		samePart := o.Part == f.Part || f.Part == "" && rootText(o) == rootText(f)
		sharesWire := slices.ContainsFunc(f.Wires, func(wire string) bool { return slices.Contains(o.Wires, wire) })
		samePlace := o.Link == f.Link && samePart && sharesWire
		return o.Rule == Stall && samePlace
	}
	if !slices.ContainsFunc(r.Findings, sameRoot) {
		r.Findings = append(r.Findings, f)
	}
}

// rootText returns a finding's last cause, with its time.
func rootText(f engine.Finding) string {
	if len(f.Causes) == 0 {
		return f.Text
	}
	root := f.Causes[len(f.Causes)-1]
	return root.At.String() + root.Text
}

// Unexplained yields the findings on a link that have no causes yet, and whose moment the trace still holds.
func (r *Review) Unexplained(l *Link) iter.Seq[*engine.Finding] {
	return func(yield func(*engine.Finding) bool) {
		for i := range r.Findings {
			f := &r.Findings[i]
			isUnexplained := f.Link == l.Name && f.Causes == nil && f.At >= r.Horizon
			if isUnexplained && !yield(f) {
				return
			}
		}
	}
}

// Recent yields about the last n entries of a column, oldest first, as far back as the trace is complete.
func (r *Review) Recent(c *engine.Column, n int) iter.Seq2[int, engine.Entry] {
	return Between(c, max(Tail(c, n), r.Horizon), r.End)
}

// Found reports whether a link has a finding under a rule.
func (r *Review) Found(rule string, l *Link) bool {
	return slices.ContainsFunc(r.Findings, func(f engine.Finding) bool { return f.Rule == rule && f.Link == l.Name })
}

// Explained reports whether an earlier explanation passes through a part.
func (r *Review) Explained(p *Part) bool {
	return slices.ContainsFunc(r.Findings, func(f engine.Finding) bool {
		return slices.ContainsFunc(f.Causes, func(c engine.Cause) bool { return c.Part == p.Name })
	})
}

// AddCauses puts the causes of a search behind a finding that a decoder has made.
func (r *Review) AddCauses(f *engine.Finding, s *Search) {
	if len(s.Causes) == 0 {
		return
	}
	f.Causes = slices.Concat([]engine.Cause{{At: f.At, Seen: f.At, Text: f.Text, Link: f.Link, Wires: f.Wires}}, s.Causes)
	f.Text, f.Part, f.Advice = engine.Chain(f.Causes), s.Blamed, cmp.Or(s.Advice, f.Advice)
}

// AnyRunning reports whether a script that the run waits for is still running at the end.
func (r *Review) AnyRunning() bool { return r.anyRunning }

// AnyFailed reports whether a script that the run waits for has failed.
func (r *Review) AnyFailed() bool { return r.anyFailed }

// surveyScripts finds how the scripts stand at the end. Every link and part asks, so it is done once.
func (r *Review) surveyScripts() {
	for _, p := range r.Parts {
		if !p.Scripted {
			continue
		}
		if s := p.Model.Script(r.End); !s.Background {
			r.anyRunning = r.anyRunning || s.Running
			r.anyFailed = r.anyFailed || s.Failed
		}
	}
}
