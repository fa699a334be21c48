package diagnose_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/analysis/diagnose"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/run"
)

// This file runs a bench, and compares its findings with a diagnosis.

// diagnosis is a warning or an error that a run must draw. The zero value is that it draws none at all.
type diagnosis struct{ rule, part, wire, text string }

func alarming(findings []engine.Finding) []engine.Finding {
	return slices.DeleteFunc(slices.Clone(findings), func(f engine.Finding) bool { return f.Severity == engine.Note })
}

func (d diagnosis) fits(f engine.Finding) bool {
	hasWire := d.wire == "" || slices.Contains(f.Wires, d.wire)
	samePlace := f.Part == d.part && hasWire
	return f.Rule == d.rule && samePlace && regexp.MustCompile(d.text).MatchString(f.Text)
}

func (d diagnosis) check(t *testing.T, name string, findings []engine.Finding) {
	t.Helper()
	findings = alarming(findings)
	if d.rule == "" && len(findings) == 0 || slices.ContainsFunc(findings, d.fits) {
		for _, f := range findings {
			checkCauses(t, name, f)
		}
		return
	}
	t.Errorf("%s: want %+v, and got %d:", name, d, len(findings))
	for _, f := range findings {
		t.Logf("%s, %q, %v: %s", f.Rule, f.Part, f.Wires, f.Text)
	}
}

// checkCauses checks that each cause of a finding gives the page something to light.
func checkCauses(t *testing.T, name string, f engine.Finding) {
	t.Helper()
	for _, c := range f.Causes {
		hasPlace := c.Wires != nil || c.Register != "" || c.Line != 0
		lightsSomething := hasPlace || strings.Contains(c.Text, "power")
		if !lightsSomething || c.At < 0 || strings.Contains(c.Text, "%!") {
			t.Errorf("%s: %+v points at nothing", name, c)
		}
	}
}

// faultCase is a bench, and the diagnosis that it must draw.
type faultCase struct {
	name, source string
	want         diagnosis
}

// checkCases also holds every clause of each case's explanations against its trace.
func checkCases(t *testing.T, cases []faultCase) {
	for _, c := range cases {
		if c.want.rule == "stall" { // Firmware that loops need not run for long.
			c.source = strings.Replace(c.source, shortly, "until: 40ms\n", 1)
		}
		t.Run(c.name, func(t *testing.T) { c.want.check(t, c.name, checkedFindings(t, c.source)) })
	}
}

// checkedFindings runs a bench, checks the clauses of its explanations, and returns its findings.
func checkedFindings(t *testing.T, source string) []engine.Finding {
	t.Helper()
	o := finishOpen(t, benchtest.Parse(t, source))
	for _, f := range o.Sim.Journal.Findings {
		new(clauseTally).checkChain(t, o, f.Causes)
	}
	return o.Sim.Journal.Findings
}

// finishOpen runs a bench, and closes it only when the test ends. Closing stops the scripts, and so changes the
// trace's last instant.
func finishOpen(t *testing.T, b *bench.Bench) *benchtest.Outcome {
	t.Helper()
	r, err := run.Start(b, run.Options{})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { r.Close() })
	o := &benchtest.Outcome{Run: r, Bench: b}
	for _, l := range b.Links {
		r.OnTransfer(l.Name, func(x bus.Transfer) { o.Transfers = append(o.Transfers, x) })
	}
	r.Finish()
	return o
}

func finish(t *testing.T, b *bench.Bench) *run.Run {
	t.Helper()
	r, err := run.Start(b, run.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer r.Close()
	r.Finish()
	return r
}

func findingOf(r *run.Run, rule string) (engine.Finding, bool) {
	i := slices.IndexFunc(r.Sim.Journal.Findings, func(f engine.Finding) bool { return f.Rule == rule })
	if i < 0 {
		return engine.Finding{}, false
	}
	return r.Sim.Journal.Findings[i], true
}

// captured is what a review finds in a run's levels alone, as an analyser would have them.
func captured(r *run.Run) []engine.Finding {
	var found []engine.Finding
	for _, link := range r.Links() {
		from, family := link.Nets()[0], gpib.Family
		switch link.(type) {
		case *ieee1284.Cable:
			family = ieee1284.Family
		case *cpu.Link:
			continue
		}
		sim := engine.New(run.TraceBudget)
		replay := family.Capture.NewReplay(sim, bus.Spec{Name: from.Link})
		sim.Run(0, 1)
		replay.Start(bus.Survey{First: []engine.Sample{{Levels: from.At(0)}}}, func(f engine.Finding) {
			if f.Rule == "device-id" {
				sim.Report(f)
			}
		})
		for e, more := (engine.Entry{}), true; more; e, more = from.Ones.After(e.At) {
			sim.Run(e.At, 1)
			levels := from.At(e.At)
			replay.Nets()[0].Show(engine.Levels{Ones: levels.Ones | levels.Unknown})
		}
		end := r.Sim.Now() + 50*engine.Millisecond // The analyser runs on.
		sim.Run(end, 1)
		replay.Flush()
		more := diagnose.New(sim.Trace, nil, []diagnose.Link{{Link: replay, Name: from.Link, Family: family}}).Review(sim.Journal.Findings, end, true)
		found = slices.Concat(found, sim.Journal.Findings, more)
	}
	return found
}
