package diagnose

import (
	"iter"
	"slices"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/firmware"
	"github.com/strobe/strobe/parts/part"
)

// The rules of a review.
const (
	busyHeld         = "busy-held"
	noPeripheral     = "no-peripheral"
	fullIgnored      = "full-ignored"
	timeoutIgnored   = "timeout-ignored"
	staleWait        = "stale-wait"
	idRefused        = "device-id-refused"
	dataLine         = "data-line"
	lateEOI          = "late-eoi"
	noEOI            = "no-eoi"
	rfdHoldoff       = "rfd-holdoff"
	busHeld          = "bus-held"
	straySecondary   = "stray-secondary"
	duplicateAddress = "duplicate-address"
	srqHeld          = "srq-held"
)

// RuleNames lists the rules that this package reports under.
func RuleNames() []string {
	return []string{
		stall, busyHeld, noPeripheral, fullIgnored, timeoutIgnored, staleWait, idRefused, dataLine,
		lateEOI, noEOI, rfdHoldoff, busHeld, straySecondary, duplicateAddress, srqHeld,
	}
}

// review is one pass over a finished trace.
type review struct {
	*Bench
	sim *engine.Sim
	end engine.Time
}

// Review looks over a trace that ends at end, once its decoders have been flushed, and reports to sim the faults
// that no single edge shows. Of a capture's links it needs only Name, the decoder, Net and Missing.
func (b *Bench) Review(sim *engine.Sim, end engine.Time) {
	if b.Captured {
		b = b.wiresOnly()
	}
	r := &review{Bench: b, sim: sim, end: end}
	for _, l := range b.Links {
		switch {
		case l.Cable != nil:
			r.deviceID(l)
			r.epp(l)
			r.alteredBytes(l)
			r.cableText(l)
			r.hangs(l)
		case l.GPIB != nil:
			r.secondaries(l)
			r.lateEnds(l)
			r.alteredBytes(l)
			r.talkers(l)
			r.polls(l)
			r.hangs(l)
		}
	}
	for _, p := range b.Parts {
		r.overruns(p)
		r.unplugged(p)
	}
}

func (b *Bench) wiresOnly() *Bench {
	bare := &Bench{}
	for _, l := range b.Links {
		link := *l
		link.Ends, bare.Links = nil, append(bare.Links, &link)
	}
	return bare
}

// report makes a warning of a walk, unless the run's stall has come to the same root.
func (r *review) report(w *walk, at engine.Time, rule, source string) {
	f := w.finding(at)
	f.Severity, f.Rule, f.Source = engine.Warning, rule, source
	if !slices.ContainsFunc(r.sim.Journal.Findings, func(s engine.Finding) bool {
		return s.Rule == stall && s.Link == f.Link && s.Part == f.Part && slices.ContainsFunc(f.Wires, func(wire string) bool { return slices.Contains(s.Wires, wire) })
	}) {
		r.sim.Report(f)
	}
}

// anyScript reports whether a script that the run waits for is, at its end, in a state that passes a test.
func (r *review) anyScript(test func(state string) bool) bool {
	return slices.ContainsFunc(r.Parts, func(p *part.View) bool {
		return scripted(p) && !p.Settings.Bool(part.ParamBackground) && test(p.Column(firmware.StateColumn).StateAt(r.end).Name)
	})
}

func failed(state string) bool  { return state == "failed" }
func running(state string) bool { return state != "failed" && state != "done" && state != "off" }

// between is a column's entries after from, up to to, with their numbers.
func between(c *engine.Column, from, to engine.Time) iter.Seq2[int, engine.Entry] {
	return func(yield func(int, engine.Entry) bool) {
		for i, end := c.Count(from), c.Count(to); i < end && yield(i, c.Entry(i)); i++ {
			continue
		}
	}
}

// origin is a time ahead of every entry.
const origin engine.Time = -1

// tail is a time after which a column has about n entries.
func tail(c *engine.Column, n int) engine.Time {
	if i := c.Len() - n; i > c.First() {
		return c.Entry(i).At
	}
	return origin
}

// captured reports whether there are only the link's wires to go by.
func (l *Link) captured() bool { return l.Ends == nil }

// name is the part at one end of a cable, and what to call it. A capture has only the latter.
func (l *Link) name(side int) (part, words string) {
	if l.captured() {
		return "", [2]string{"the host", "the peripheral"}[side]
	}
	return l.Ends[side].Part.Name, l.Ends[side].Part.Name
}

// on is a cause about some of a link's wires.
func (l *Link) on(at engine.Time, wires uint64) engine.Cause {
	return engine.Cause{At: at, Link: l.Name, Wires: l.Net.Wires.Of(wires)}
}

// by is a cause about what a part does with them.
func (l *Link) by(part string, at engine.Time, wires uint64) engine.Cause {
	c := l.on(at, wires)
	c.Part = part
	return c
}
