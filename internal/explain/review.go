package explain

import (
	"cmp"
	"slices"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
)

// Rules that belong to no one bus.
const (
	DataLine   = "data-line"
	Contention = "contention"
	LostBytes  = "lost-bytes"
)

const (
	// LongRest is how long a capture's wires must rest in mid-handshake. Real instruments take milliseconds a byte.
	LongRest = 10 * engine.Millisecond
	// ShortRest is enough where a script is known to be waiting.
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
}

// Run has each bus and then each part look for faults.
func (r *Review) Run() {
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

// Report makes a warning of a search, unless the run's stall has come to the same root.
func (r *Review) Report(s *Search, at engine.Time, rule, source string) {
	f := s.Finding(at)
	f.Severity, f.Rule, f.Source, f.Advice = engine.Warning, rule, source, cmp.Or(f.Advice, advice[rule])
	sameRoot := func(o engine.Finding) bool {
		return o.Rule == Stall && o.Link == f.Link && o.Part == f.Part && slices.ContainsFunc(f.Wires, func(wire string) bool { return slices.Contains(o.Wires, wire) })
	}
	if !slices.ContainsFunc(r.Findings, sameRoot) {
		r.Findings = append(r.Findings, f)
	}
}

var advice = map[string]string{DataLine: "Repair the line or its driver, or try another cable."}

// Found reports whether a link has drawn a rule.
func (r *Review) Found(rule string, l *Link) bool {
	return slices.ContainsFunc(r.Findings, func(f engine.Finding) bool { return f.Rule == rule && f.Link == l.Name })
}

// Explained reports whether an earlier explanation passes through a part.
func (r *Review) Explained(p *Part) bool {
	return slices.ContainsFunc(r.Findings, func(f engine.Finding) bool {
		return slices.ContainsFunc(f.Causes, func(c engine.Cause) bool { return c.Part == p.Name })
	})
}

// Deepen puts the causes of a search behind a finding that a decoder has made.
func (r *Review) Deepen(f *engine.Finding, s *Search) {
	if len(s.Causes) == 0 {
		return
	}
	f.Causes = slices.Concat([]engine.Cause{{At: f.At, Text: f.Text, Link: f.Link, Wires: f.Wires}}, s.Causes)
	f.Text, f.Part, f.Advice = engine.Chain(f.Causes), s.Blamed, s.Advice
}

// AnyRunning reports whether a script that the run waits for is still running at the end.
func (r *Review) AnyRunning() bool { return r.anyScript(func(s Script) bool { return s.Running }) }

// AnyFailed reports whether such a script has failed.
func (r *Review) AnyFailed() bool { return r.anyScript(func(s Script) bool { return s.Failed }) }

func (r *Review) anyScript(test func(Script) bool) bool {
	return slices.ContainsFunc(r.Parts, func(p *Part) bool {
		return p.Scripted && !p.Model.Script(r.End).Background && test(p.Model.Script(r.End))
	})
}

// Holds is a bus's account of the edges that are owed on a link.
type Holds interface {
	// LastingHold is the hold that the wires are in at a time, if it has a rule and they never come out of it.
	LastingHold(r *Review, at engine.Time) (bus.Hold, bool)
	// Rests is the last moment of each of a capture's latest long rests.
	Rests(r *Review) []engine.Time
	// Waiter is the end that a hold keeps waiting, if there is one.
	Waiter(s *Search, h bus.Hold) (End, bool)
	// WorthReporting reports whether the explanation of a hold is news.
	WorthReporting(r *Review, s *Search, h bus.Hold) bool
}

// Hangs finds the hangs that end in no stall: a driver gives up and goes on, or there is only a capture.
func (r *Review) Hangs(l *Link, b Holds) {
	holdAt := func(at engine.Time) (bus.Hold, bool) {
		h, ok := b.LastingHold(r, at)
		return h, ok && (h.Wire|h.Shows)&l.Missing == 0
	}
	if l.Captured() {
		for _, at := range b.Rests(r) {
			if h, ok := holdAt(at); ok && !h.Unasked {
				s := r.Search(at)
				s.FollowHold(l, h, "", "")
				s.Advice = h.Advice
				r.Report(s, h.Since, h.Rule, h.Source)
			}
		}
		return
	}
	found := false
	for _, e := range l.Ends {
		p := e.Part.Controller()
		if p == nil {
			continue
		}
		for _, t := range p.Model.Timeouts(r.End) {
			h, ok := holdAt(t.StuckAt)
			if !ok {
				continue
			}
			s := r.Search(t.End)
			t.Explain(s)
			s.Conclude()
			if s.Passes(l, h.Wire|h.Shows) && b.WorthReporting(r, s, h) {
				s.Advice = cmp.Or(s.Advice, h.Advice)
				r.Report(s, t.End, h.Rule, h.Source)
				found = true
			}
		}
	}
	// A script that polls by hand has no wait that says what it wants, so its failure is the only sign.
	if found || l.Unplugged() || !r.AnyFailed() || r.End-LastChange(l.Net, ^uint64(0), r.End) < ShortRest {
		return
	}
	if h, ok := holdAt(r.End); ok && !h.Unasked {
		r.explainLastRest(l, b, h)
	}
}

func (r *Review) explainLastRest(l *Link, b Holds, h bus.Hold) {
	s := r.Search(r.End)
	waiter, ok := b.Waiter(s, h)
	if !ok {
		return
	}
	s.Follow(Level{waiter, l.Net.Wires.Of(h.Wire)[0], !l.Net.At(r.End).High(h.Wire)})
	s.Conclude()
	if len(s.Causes) > 0 && (h.Shows == 0 || s.Passes(l, h.Shows)) && b.WorthReporting(r, s, h) {
		s.Advice = cmp.Or(s.Advice, h.Advice)
		r.Report(s, r.End, h.Rule, h.Source)
	}
}
