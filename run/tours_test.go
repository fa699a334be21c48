package run_test

import (
	"regexp"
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

// What a note can say of a wire. A level must hold at the note's own moment, and an edge must be among the waveforms
// that the note shows.
var (
	levelClaim = regexp.MustCompile(`(?:holds|leaves|pulls|with) (\w+) (high|low)|(\w+)(?: \(\w+\))? (?:is|stays|has stayed) (high|low)`)
	edgeClaim  = regexp.MustCompile(`(raises|lowers) (\w+)|(\w+) (rises|falls)`)
)

// falseClaims lists what a note says of a wire that is true on none of the links that have the wire.
func falseClaims(b *bench.Bench, r *run.Run, n bench.Note) (claims []string) {
	check := func(claim, wire string, holds func(level func(engine.Time) byte, net *engine.Net) bool) {
		known := false
		for _, l := range b.Links {
			for _, net := range r.Nets(l.Name) {
				if !slices.Contains(net.Wires, wire) {
					continue
				}
				known = true
				if holds(func(at engine.Time) byte { return net.At(at).Symbol(net.Wires.Mask(wire)) }, net) {
					return
				}
			}
		}
		if known {
			claims = append(claims, claim)
		}
	}
	symbols := map[string]byte{"high": '1', "raises": '1', "rises": '1', "low": '0', "lowers": '0', "falls": '0'}
	text, _, _ := strings.Cut(n.Text, "The fix: ")
	for _, m := range levelClaim.FindAllStringSubmatch(text, -1) {
		check(m[0], m[1]+m[3], func(level func(engine.Time) byte, _ *engine.Net) bool { return level(n.At) == symbols[m[2]+m[4]] })
	}
	for _, m := range edgeClaim.FindAllStringSubmatch(text, -1) {
		check(m[0], m[2]+m[3], func(level func(engine.Time) byte, net *engine.Net) bool {
			want := symbols[m[1]+m[4]]
			for i := net.Ones.Count(n.At - n.Span*62/100); i < net.Ones.Count(n.At+n.Span*38/100); i++ {
				if at := net.Ones.Entry(i).At; level(at) == want && level(at-1) != want {
					return true
				}
			}
			return false
		})
	}
	return claims
}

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
		for _, claim := range falseClaims(b, r, n) {
			t.Errorf("%s: the note at %v says %q, and the trace does not", name, n.At, claim)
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
