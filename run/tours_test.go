package run_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/strobe/strobe/assets"
	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/analysis/narration"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/run"
)

// checkTour holds an example's notes to its finished run. The working examples are run once, in ending_test.go.
func checkTour(t *testing.T, name, source string, r *run.Run) {
	t.Helper()
	b := benchtest.Parse(t, source)
	if len(b.Notes) < 3 || len(b.Notes) > 7 {
		t.Errorf("%s has %d notes", name, len(b.Notes))
	}
	activity := narration.Narrator{Bench: b, Run: r}.Activity()
	if r.Status == run.Stalled { // A tour may end where the stall is declared.
		activity = r.Sim.Now()
	}
	for _, n := range b.Notes {
		within := func(c *engine.Column) bool { return c.Count(n.At+n.Span/2) > c.Count(n.At-n.Span/2) }
		moves := func(l *bench.Link) bool {
			return slices.ContainsFunc(r.Nets(l.Name), func(net *engine.Net) bool { return within(net.Ones) })
		}
		switch {
		case n.At > activity:
			t.Errorf("%s: the note at %v comes after the last activity, at %v", name, n.At, activity)
		case n.Part == "" && n.Link == "" || n.Span == 0:
			t.Errorf("%s: the note at %v selects nothing, or has no span", name, n.At)
		case !slices.ContainsFunc(b.Links, moves):
			t.Errorf("%s: no wire changes in the %v around the note at %v", name, n.Span, n.At)
		}
	}
}

func TestEveryFieldFaultHasATourThatEndsWithItsFix(t *testing.T) {
	for _, name := range assets.Examples() {
		if !assets.IsFault(name) {
			continue
		}
		source, _ := assets.Example(name)
		r := start(t, source, run.Options{})
		r.Finish()
		checkTour(t, name, source, r)
		heading, _, _ := strings.Cut(source, "version: 1")
		if notes := benchtest.Parse(t, source).Notes; !strings.Contains(heading, "The fix: ") || !strings.Contains(notes[len(notes)-1].Text, "The fix: ") {
			t.Errorf("%s does not name its fix in its heading and its last note", name)
		}
	}
}
