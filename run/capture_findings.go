package run

import (
	"fmt"
	"slices"
	"strings"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/capture"
)

// This file reports on a capture itself: what it lacks, what was guessed, and how it ends.

// report adds a finding that is never counted as a repeat, since another of its rule may say something else.
func (c *Capture) report(f engine.Finding) {
	journal := &c.run.Sim.Journal
	f.At, f.Count = c.run.Sim.Now(), 1
	journal.Findings = append(journal.Findings, f)
}

func (c *Capture) noteWiring(l *capture.Link) {
	names, data := l.Family.Wires, l.Family.Capture.Channels.Data
	missing := func(severity engine.Severity, wires uint64, so string) {
		wires &= l.Missing
		if wires != 0 {
			text := fmt.Sprintf("there is no channel for %s, so %s", strings.Join(names.Of(wires), ", "), so)
			c.report(engine.Finding{Severity: severity, Rule: "missing-line", Link: l.Name, Wires: names.Of(wires), Text: text})
		}
	}
	missing(engine.Warning, data, "those bits of every byte read as 0")
	explained := data
	for _, loss := range l.Family.Capture.Losses {
		missing(engine.Warning, loss.Wires, loss.Text)
		explained |= loss.Wires
	}
	missing(engine.Note, ^explained, "what they carry is not decoded, and their rules are not judged")
	if l.Guess != "" {
		c.report(engine.Finding{Severity: engine.Note, Rule: "capture", Link: l.Name, Text: l.Guess})
	}
}

func (c *Capture) noteRulesBelowResolution(l *capture.Link, rules []string) {
	if len(rules) == 0 || c.Timing.Period == 0 {
		return
	}
	how := "is sampled"
	if c.Timing.Inferred {
		how = "seems, from where its edges lie, to be sampled"
	}
	c.report(engine.Finding{Severity: engine.Note, Rule: "cannot-tell", Link: l.Name, Text: fmt.Sprintf(
		"the capture %s every %v, so it cannot tell whether finer limits are kept: %s", how, c.Timing.Period.Rounded(), strings.Join(rules, ", "))})
}

// reporterFor returns the function that takes a link's findings. If the first samples are too slow for the handshake,
// so that the two sides move together and pulses shrink to one sample, findings on the order of edges become notes.
func (c *Capture) reporterFor(l *capture.Link, first []engine.Sample) func(engine.Finding) {
	leading, answering := l.Family.Capture.Strobes, l.Family.Capture.Answers
	var merged, brief bool
	var before uint64
	for i := 1; i < len(first); i++ {
		changed := first[i].Levels.Changed(first[i-1].Levels) & (leading | answering)
		merged = merged || changed&leading != 0 && changed&answering != 0
		brief = brief || changed&before != 0 && first[i].At-first[i-1].At < c.Timing.Period*3/2
		before = changed
	}
	if !merged || !brief {
		return c.run.Sim.Report
	}
	c.report(engine.Finding{Severity: engine.Note, Rule: "undersampled", Link: l.Name, Text: "some pulses of the handshake last only one sample, so others may fall between two, and their bytes be lost"})
	return func(f engine.Finding) {
		if slices.Contains(l.Family.Capture.OrderRules, f.Rule) {
			f.Severity, f.Text = engine.Note, "the samples are too far apart to tell, but it seems that "+f.Text
		}
		c.run.Sim.Report(f)
	}
}

// noteUnknown reports wires that have just become X.
func (c *Capture) noteUnknown(net *engine.Net, wires uint64) {
	if wires == 0 {
		return
	}
	names := net.Wires.Of(wires)
	f := engine.Finding{Severity: engine.Error, Rule: "contention", Link: net.Link, Wires: names, Text: strings.Join(names, ", ") + " is driven both high and low"}
	f.Advice = "See which end drives those wires out of its turn, or leaves them unset."
	if !c.XMeansContention() {
		f.Severity, f.Text = engine.Warning, strings.Join(names, ", ")+" is x: driven both ways, or by something unknown; it reads as 1"
	}
	c.run.Sim.Report(f)
}

// explainStalls judges a capture that ends long after its last edge, and reports whether it has stalled. That takes a
// handshake left open for the bench's patience. A lesser pause, or one between handshakes, is a warning.
func (c *Capture) explainStalls() (stalled bool) {
	const pause = Quiet + engine.Millisecond // Our own VCDs end with Quiet.
	r := c.run
	quiet := r.Sim.Now() - r.lastActivity()
	if quiet < pause || c.Timing.Resolution >= pause {
		return false
	}
	for i, l := range r.bench.Links {
		var names [2]string
		if l.Family().Cable { // On a bus, levels do not say who pulls a wire.
			names = [2]string{l.Ends[0].Part.Name, l.Ends[1].Part.Name}
		}
		f, midHandshake, held := r.diagnosis().Held(l.Name, names, r.Sim.Now())
		if !held || c.blanks[i].muted {
			continue
		}
		// The cable's far end, which is not in the file, may have been the last to change.
		longestQuiet := quiet + c.Links[i].Family.Capture.MaxDelay + c.Timing.Resolution
		if midHandshake && longestQuiet >= r.bench.Patience {
			r.reportStall(engine.Error, f)
			stalled = true
		} else {
			r.reportStall(engine.Warning, f)
		}
	}
	return stalled
}
