package run_test

import (
	"slices"
	"testing"

	"github.com/strobe/strobe/assets"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/run"
)

// A trace that drops by tiers holds bytes whose parts' records have gone. A review must not take those for lost.
func TestDroppingByTierMakesNoFalseFinding(t *testing.T) {
	for _, name := range assets.Examples() {
		if name == "ecp-stream" {
			continue // It is too long to run thrice.
		}
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			source, _ := assets.Example(name)
			whole := start(t, source, run.Options{})
			whole.Finish()
			for _, share := range []int{2, 8} {
				cut := start(t, source, run.Options{TraceBudget: max(whole.Sim.Trace.Bytes()/share, 1)})
				cut.Sim.Trace.DropByTier()
				cut.Finish()
				for _, f := range cut.Sim.Journal.Findings {
					sameRule := func(other engine.Finding) bool { return other.Rule == f.Rule }
					if !slices.ContainsFunc(whole.Sim.Journal.Findings, sameRule) {
						t.Errorf("with 1/%d of its trace it draws %s: %s", share, f.Rule, f.Text)
					}
				}
			}
		})
	}
}
