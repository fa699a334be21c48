package ieee1284

import (
	"slices"
	"strings"
	"testing"

	"github.com/strobe/strobe/bus"
)

func TestEachRuleSaysWhatToTry(t *testing.T) {
	all := (protocol{}).Diagnoses()
	for _, r := range slices.Concat(rules, voltRules[:], []rule{cableDelay}) {
		all = append(all, bus.Rule{Name: r.name, Advice: r.advice})
	}
	for _, r := range all {
		if !strings.HasSuffix(r.Advice, ".") {
			t.Errorf("the advice of %s is %q, which is no sentence", r.Name, r.Advice)
		}
	}
	if names := RuleNames(); len(slices.Compact(slices.Sorted(slices.Values(names)))) != len(names) {
		t.Errorf("rules that share a name must stand together: %v", names)
	}
}
