package diagnose

import (
	"fmt"
	"iter"
	"slices"

	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/spell"
)

// This file finds the EPP cycles whose bytes are lost while the host believes that they have crossed.

// eppCycle is one strobe, as the decoder has named it.
type eppCycle struct {
	start, end engine.Time
	strobe     ieee1284.Edge // Event 56, 62, 64 or 67.
	stale      bool          // nWait was still high from the last cycle as it began.
	answered   bool          // nWait rose in it.
}

func (c eppCycle) writes() bool { return c.strobe.Event() == 56 || c.strobe.Event() == 62 }

func (c eppCycle) wire() uint64 {
	if c.strobe.Event() == 56 || c.strobe.Event() == 64 {
		return ieee1284.NSelectIn
	}
	return ieee1284.NAutoFd
}

func (c eppCycle) String() string {
	if c.writes() {
		return "the write of " + byteText(c.strobe.Byte())
	}
	return "a read"
}

// timedOut reports whether the host gave the peripheral about its 10 µs, in vain.
func (c eppCycle) timedOut() bool { return !c.answered && c.end-c.start >= 9*engine.Microsecond }

// repeats reports whether the cycle is another try at one.
func (c eppCycle) repeats(o eppCycle) bool {
	return c.strobe.Event() == o.strobe.Event() && (!c.writes() || c.strobe.Byte() == o.strobe.Byte())
}

func (l *Link) eppCycles(end engine.Time) iter.Seq[eppCycle] {
	return func(yield func(eppCycle) bool) {
		for _, phase := range between(l.Cable.Phases, origin, end) {
			if ieee1284.Phase(phase.Value) != ieee1284.EPP {
				continue
			}
			over := end
			if next, ok := l.Cable.Phases.After(phase.At); ok {
				over = next.At
			}
			var c eppCycle
			waiting := false
			// A link that never negotiates is seen to be in EPP only some way into its first cycle.
			for _, e := range between(l.Cable.Edges, phase.At-1, over) {
				switch edge := ieee1284.Edge(e.Value); edge.Event() {
				case 56, 62, 64, 67:
					c = eppCycle{start: e.At, strobe: edge, stale: waiting}
				case 58:
					c.answered, waiting = true, true
				case 60:
					waiting = false
				case 59, 63, ieee1284.Timeout:
					// A port that goes back to rest lowers nSelectIn, which looks like an address read.
					c.end = e.At
					if c.start != 0 && (c.answered || c.strobe.Event() != 64) && !yield(c) {
						return
					}
				}
			}
		}
	}
}

func (r *review) epp(l *Link) {
	var stale, timeouts, dropped []eppCycle
	var cycles, lost int
	var last eppCycle
	for c := range l.eppCycles(r.end) {
		cycles++
		if last.timedOut() && !c.repeats(last) && dropped == nil {
			dropped = []eppCycle{last, c}
		}
		last = c
		switch {
		case c.timedOut() && len(timeouts) < reach:
			timeouts = append(timeouts, c)
		case c.stale && !c.answered:
			lost++
			if lost == 1 {
				stale = append(stale, c)
			}
		}
	}
	if l.Missing&ieee1284.Busy != 0 {
		return
	}
	if lost > 0 {
		r.staleWait(l, stale[0], fmt.Sprintf("in %s of %s", spell.Count(lost), spell.Plural(cycles, "EPP cycle")))
	}
	if !l.captured() && l.Ends[0].Part.Type.CycleTimeout != nil {
		if r.timeoutFlag(l, timeouts) && timeouts != nil && dropped == nil && !last.timedOut() {
			r.excuseTimeouts(l)
		}
	} else if dropped != nil && dropped[0].writes() && dropped[1].strobe.Event() == dropped[0].strobe.Event() {
		w := r.walk(dropped[0].end)
		w.missedCycle(l, dropped[0])
		name, words := l.name(0)
		w.root(l.by(name, dropped[1].start, dropped[1].wire()|ieee1284.Busy), "%s carries on with the next byte, and does not send that one again", words)
		r.report(w, dropped[0].end, timeoutIgnored, "IEEE 1284, Table 5")
	}
}

func (w *walk) missedCycle(l *Link, c eppCycle) {
	name, words := l.name(1)
	w.add(l.by(name, c.start, ieee1284.Busy|c.wire()), "%s does not raise Busy (nWait) within 10 µs, so %v is lost", words, c)
}

func (r *review) staleWait(l *Link, c eppCycle, share string) {
	w := r.walk(c.start)
	host, hostWords := l.name(0)
	_, words := l.name(1)
	rose := lastChange(l.Net, ieee1284.Busy, c.start)
	w.add(l.on(c.start, c.wire()), "%s, %s gives no answer and the byte is lost, with no timeout; the first is %v", share, words, c)
	w.add(l.on(rose, ieee1284.Busy), "Busy (nWait) is still high from the cycle before")
	if !w.blameWireIfDamaged(l, ieee1284.Busy) {
		w.root(l.by(host, c.start, ieee1284.Busy|c.wire()),
			"%s starts a cycle without waiting for nWait to fall, as an EPP 1.7 port does, and mistakes the last byte's acknowledge for this one's", hostWords)
	}
	r.report(w, c.start, staleWait, "IEEE 1284, event 60")
}

// excuseTimeouts is for a driver that has seen each timeout and run the cycle again. That is what the flag is for.
func (r *review) excuseTimeouts(l *Link) {
	for i := range r.sim.Journal.Findings {
		f := &r.sim.Journal.Findings[i]
		if f.Rule == "t-el" && f.Link == l.Name || f.Rule == "epp-timeout" && slices.ContainsFunc(l.Ends, func(e End) bool { return e.Part.Name == f.Part }) {
			f.Severity, f.Text = engine.Note, f.Text+"; the driver tries again, and each byte gets through"
		}
	}
}
