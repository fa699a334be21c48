package ieee1284

import (
	"fmt"
	"iter"
	"slices"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/explain"
	"github.com/strobe/strobe/internal/spell"
)

// This file finds the EPP cycles whose bytes are lost while the host believes that they have crossed.

// eppCycle is one strobe, as the decoder has named it.
type eppCycle struct {
	start, end engine.Time
	strobe     Edge // Event 56, 62, 64 or 67.
	stale      bool // nWait was still high from the last cycle as it began.
	answered   bool // nWait rose in it.
}

func (c eppCycle) writes() bool { return c.strobe.Event() == 56 || c.strobe.Event() == 62 }

func (c eppCycle) wire() uint64 {
	if c.strobe.Event() == 56 || c.strobe.Event() == 64 {
		return NSelectIn
	}
	return NAutoFd
}

func (c eppCycle) String() string {
	if c.writes() {
		return "the write of " + explain.ByteText(c.strobe.Byte())
	}
	return "a read"
}

// timedOut reports whether the host gave the peripheral about its 10 µs, in vain.
func (c eppCycle) timedOut() bool { return !c.answered && c.end-c.start >= minHostTimeout }

// repeats reports whether the cycle is another try at one.
func (c eppCycle) repeats(o eppCycle) bool {
	return c.strobe.Event() == o.strobe.Event() && (!c.writes() || c.strobe.Byte() == o.strobe.Byte())
}

func (l reasoner) eppCycles(end engine.Time) iter.Seq[eppCycle] {
	return func(yield func(eppCycle) bool) {
		for _, phase := range explain.Between(l.d.Phases, explain.Origin, end) {
			if Phase(phase.Value) != EPP {
				continue
			}
			over := end
			if next, ok := l.d.Phases.After(phase.At); ok {
				over = next.At
			}
			var c eppCycle
			waiting := false
			// A link that never negotiates is seen to be in EPP only some way into its first cycle.
			for _, e := range explain.Between(l.d.Edges, phase.At-1, over) {
				switch edge := Edge(e.Value); edge.Event() {
				case 56, 62, 64, 67:
					c = eppCycle{start: e.At, strobe: edge, stale: waiting}
				case 58:
					c.answered, waiting = true, true
				case 60:
					waiting = false
				case 59, 63, eventTimeout:
					// A port that goes back to rest lowers nSelectIn, which looks like an address read.
					c.end = e.At
					isCycle := c.start != 0 && (c.answered || c.strobe.Event() != 64)
					if isCycle && !yield(c) {
						return
					}
				}
			}
		}
	}
}

// eppTally sums up the EPP cycles of a run.
type eppTally struct {
	cycles   int
	last     eppCycle
	timeouts []eppCycle
	// dropped is the first cycle that timed out and was not tried again, and next is the cycle that came instead.
	dropped, next eppCycle
	// stale counts the cycles that the last one's nWait seemed to answer.
	stale      int
	firstStale eppCycle
}

func (t *eppTally) add(c eppCycle) {
	t.cycles++
	if t.last.timedOut() && !c.repeats(t.last) && !t.dropped.timedOut() {
		t.dropped, t.next = t.last, c
	}
	t.last = c
	switch {
	case c.timedOut() && len(t.timeouts) < explain.MaxScanEntries:
		t.timeouts = append(t.timeouts, c)
	case c.stale && !c.answered:
		t.stale++
		if t.stale == 1 {
			t.firstStale = c
		}
	}
}

// findLostEPPCycles finds cycles that a stale nWait has ended, and timeouts that the host has ignored.
func (l reasoner) findLostEPPCycles(r *explain.Review) {
	if l.Missing&Busy != 0 {
		return
	}
	var t eppTally
	for c := range l.eppCycles(r.End) {
		t.add(c)
	}
	if t.stale > 0 {
		l.reportStaleWait(r, t.firstStale, fmt.Sprintf("in %s of %s", spell.Count(t.stale), spell.Plural(t.cycles, "EPP cycle")))
	}
	var hasFlag, heeded bool
	if !l.Captured() {
		hasFlag, heeded = l.Ends[0].Part.Model.CheckTimeoutFlag(r, eppTimeouts{l, t.timeouts})
	}
	allGotThrough := !t.dropped.timedOut() && !t.last.timedOut()
	writesOn := t.dropped.writes() && t.next.strobe.Event() == t.dropped.strobe.Event()
	switch {
	case heeded && t.timeouts != nil && allGotThrough:
		l.excuseTimeouts(r)
	case !hasFlag && writesOn:
		s := r.Search(t.dropped.end)
		l.missedCycle(s, t.dropped)
		name, words := l.name(0)
		s.Root(l.By(name, t.next.start, t.next.wire()|Busy), "%s carries on with the next byte, and does not send that one again", words)
		r.Report(s, t.dropped.end, timeoutIgnored)
	}
}

// findEPPTakenAsStrobe finds an EPP write that seems to succeed, because a peripheral in compatibility mode raises Busy for it.
func (l reasoner) findEPPTakenAsStrobe(r *explain.Review) {
	host, p := l.Ends[0].Part, l.Ends[1].Part
	if l.MayBeDamaged() || p.PassesOn || r.Explained(p) {
		return
	}
	for c := range l.eppCycles(r.End) {
		if !c.writes() || !c.answered {
			continue
		}
		s := r.Search(c.end)
		s.Add(l.By(p.Name, c.start, NStrobe|Busy), "%s takes %v, an EPP cycle, for a plain strobe, and its Busy passes for nWait", p.Name, c)
		// A host that only lets nSelectIn move during a strobe leaves the wires as an address write does.
		meansEPP := host.Model.Reason(r.Search(c.start), explain.Handshake)
		if !meansEPP && c.wire() == NSelectIn || !p.Model.Reason(s, explain.Handshake) {
			return
		}
		s.Root(l.By(l.hostSoftware().Name, c.start, c.wire()), "%s makes EPP cycles all the same", host.Name)
		if !meansEPP {
			s.MarkAsGuess()
		}
		r.Report(s, c.start, eppAsStrobe)
		return
	}
}

func (l reasoner) missedCycle(s *explain.Search, c eppCycle) {
	name, words := l.name(1)
	s.Add(l.By(name, c.start, Busy|c.wire()), "%s does not raise Busy (nWait) within 10 µs, so %v is lost", words, c)
}

func (l reasoner) reportStaleWait(r *explain.Review, c eppCycle, share string) {
	s := r.Search(c.start)
	host, hostWords := l.name(0)
	_, words := l.name(1)
	rose := explain.LastChange(l.Net, Busy, c.start)
	s.Add(l.On(c.start, c.wire()), "%s, %s gives no answer and the byte is lost, with no timeout; the first is %v", share, words, c)
	s.Add(l.On(rose, Busy), "Busy (nWait) is still high from the cycle before")
	if !s.BlameWireIfDamaged(l.Link, Busy) {
		s.Root(l.By(host, c.start, Busy|c.wire()),
			"%s starts a cycle without waiting for nWait to fall, as an EPP 1.7 port does, and mistakes the last byte's acknowledge for this one's", hostWords)
	}
	r.Report(s, c.start, staleWait)
}

// excuseTimeouts turns the findings on timeouts into notes, since the driver has seen each and run the cycle again.
func (l reasoner) excuseTimeouts(r *explain.Review) {
	for i := range r.Findings {
		f := &r.Findings[i]
		onLink := f.Rule == tEL.name && f.Link == l.Name
		atPort := f.Rule == "epp-timeout" && slices.ContainsFunc(l.Ends, func(e explain.End) bool { return e.Part.Name == f.Part })
		if onLink || atPort {
			f.Severity, f.Text = engine.Note, f.Text+"; the driver tries again, and each byte gets through"
		}
	}
}

// eppTimeouts implements [explain.Cycles].
type eppTimeouts struct {
	reasoner
	cycles []eppCycle
}

func (eppTimeouts) Rule() bus.Rule { return timeoutIgnored }

func (l eppTimeouts) Missed(s *explain.Search, at engine.Time) engine.Cause {
	if i := slices.IndexFunc(l.cycles, func(c eppCycle) bool { return max(c.end-at, at-c.end) <= explain.MaxResponseTime }); i >= 0 {
		l.missedCycle(s, l.cycles[i])
	} else {
		s.Add(l.On(at, Busy), "Busy (nWait) does not answer within 10 µs, so the byte of an EPP cycle is lost")
	}
	return l.On(at, Busy)
}

func (l eppTimeouts) Next(after engine.Time) (engine.Time, bool) {
	for _, e := range explain.Between(l.d.Edges, after, engine.Never) {
		if event := Edge(e.Value).Event(); event == 56 || event == 62 || event == 67 {
			return e.At, true
		}
	}
	return 0, false
}
