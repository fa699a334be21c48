package explain

import (
	"cmp"
	"slices"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
)

// This file follows the edge that a link's decoder says is owed, in a simulation and in a capture alike.

// Owed is the condition that a link's owed edge comes.
type Owed struct {
	Link *Link
	Hold bus.Hold
	// Waiter and Mover name, in a capture, the stand-in that waits for the edge and the one that should make it.
	Waiter, Mover string
}

// Owed returns the edge that is owed at a time, if there is one and its wires are recorded.
func (l *Link) Owed(at engine.Time) (bus.Hold, bool) {
	if l.Holder == nil {
		return bus.Hold{}, false
	}
	h, held := l.Holder.Hold(at)
	if !held || (h.Wire|h.Shows)&l.Missing != 0 {
		return bus.Hold{}, false
	}
	h.Since = cmp.Or(h.Since, LastChange(l.Net, h.Wire, at))
	return h, true
}

// why goes on to the part that owes the edge. A capture has none, so there the decoder's reason is the root.
func (c Owed) why(s *Search) {
	l, h := c.Link, c.Hold
	high := l.Net.At(s.At).Field(h.Wire) == 1
	s.Owed = h.Rule
	if !l.Captured() {
		waiter, _ := l.Bus.Parties(s, h)
		if i := slices.IndexFunc(l.Ends, func(e End) bool { return e.Part == waiter }); i >= 0 {
			s.Follow(Level{l.Ends[i], l.Net.Wires.Of(h.Wire)[0], !high})
		}
		return
	}
	since := LastChange(l.Net, h.Wire, s.At)
	s.Add(l.By(c.Waiter, LastChange(l.Net, ^uint64(0), s.At), h.Wire), "%s", h.Symptom)
	s.Add(l.On(since, h.Wire), "%s", l.SteadyText(h.Wire, high, since))
	s.Root(l.By(c.Mover, since, h.Wire|h.Shows), "%s", h.Reason)
}

// cite gives the search the decoder's rule, if the edge that one end waits for is the one that is owed.
func (s *Search) cite(l *Link, e End, wire uint64) {
	if l.Side(e) == 1 {
		wire = l.Across(wire, 1)
	}
	if h, held := l.Owed(s.At); held && h.Wire&wire != 0 && s.Owed.Source == "" {
		s.Owed = h.Rule
	}
}

// breakTie says which of two that wait for each other is out of step: the one that owes the next edge.
func (s *Search) breakTie() {
	for _, l := range s.Links {
		h, held := l.Owed(s.At)
		isMidHandshake := held && h.Certain
		if !isMidHandshake || l.Strands != nil || !s.Mentions(l, l.Signals) {
			continue
		}
		_, mover := l.Bus.Parties(s, h)
		if mover == nil {
			continue
		}
		s.Add(l.By(mover.Name, h.Since, h.Wire), "the next edge is %s's to make, since %s", mover.Name, h.Symptom)
		s.Blamed, s.Owed = mover.Name, h.Rule
		s.Advice = "Have " + mover.Name + " move " + l.Net.Wires.Of(h.Wire)[0] + " before it waits: it has left out a step, or has missed one."
		return
	}
}

// wait is a moment at which a link may have been keeping someone waiting in vain.
type wait struct {
	stuckAt, end engine.Time
	// explain starts from the script that gave up. It is nil if only the wires show the wait.
	explain func(*Search)
}

// FindHangs finds the hangs that end in no stall: a driver gives up and goes on, or there is only a capture.
func (r *Review) FindHangs(l *Link) {
	if l.Holder == nil {
		return
	}
	before := len(r.Findings)
	var last bus.Hold
	for _, w := range r.waits(l) {
		h, held := l.Owed(w.stuckAt)
		if !held || h.Rule.Name == "" || !l.Bus.Lasts(r, h, w.stuckAt) {
			continue
		}
		s, at := r.Search(w.end), w.end
		isBrief := w.end-h.Since < LongRest-1
		isRepeat := h.Since == last.Since && h.Rule == last.Rule
		switch {
		case w.explain != nil:
			w.explain(s)
		case h.Unasked:
			continue
		case !l.Captured() && len(r.Findings) > before:
			continue // A timeout's finding has already reported it.
		case l.Captured() && (isBrief || isRepeat):
			continue
		default:
			s.Follow(Owed{Link: l, Hold: h})
		}
		if l.Captured() {
			at, last = h.Since, h
		}
		s.Conclude()
		if s.Mentions(l, h.Wire|h.Shows) && l.Bus.WorthReporting(r, s, h) {
			r.Report(s, at, h.Rule)
		}
	}
}

// waits lists the timeouts of a link's scripts, and the rests of its wires that no script accounts for.
func (r *Review) waits(l *Link) (all []wait) {
	if l.Captured() {
		return append(r.longRests(l), wait{stuckAt: r.End, end: r.End})
	}
	for _, e := range l.Ends {
		if p := e.Part.Controller(); p != nil {
			for _, t := range p.Model.Timeouts(r.End) {
				all = append(all, wait{t.StuckAt, t.End, t.Explain})
			}
		}
	}
	// A script that polls by hand has no wait that says what it wants, so its failure is the only sign.
	if !l.Unplugged() && r.AnyFailed() && r.End-LastChange(l.Net, ^uint64(0), r.End) >= ShortRest {
		all = append(all, wait{stuckAt: r.End, end: r.End})
	}
	return all
}

// longRests lists the last moments of the latest rests of [LongRest] or more that an edge has ended.
func (r *Review) longRests(l *Link) (all []wait) {
	levels := l.Net.Ones
	for at := r.Horizon; ; {
		next, more := levels.After(at)
		if !more || next.At > r.End {
			return all[max(len(all)-MaxHangsChecked, 0):]
		}
		if next.At-at >= LongRest {
			all = append(all, wait{stuckAt: next.At - 1, end: next.At - 1})
		}
		latest, _ := levels.Before(next.At + LongRest - 1) // No long rest lies between the two.
		at = latest.At
	}
}
