package run

import (
	"fmt"
	"slices"
	"strings"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/analysis/diagnose"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/parts/part"
)

// reportUnmetExpectations reports the expected findings that never came. Parts name their own rules as they report them, so a
// misspelt name shows only now.
func (r *Run) reportUnmetExpectations() {
	findings := r.Sim.Journal.Findings
	known := slices.Concat(r.declaredRules(), r.bench.BusRules(), spell.Names(findings, func(f engine.Finding) string { return f.Rule }))
	var unmet []string
	for _, x := range r.bench.Expect {
		if slices.ContainsFunc(findings, x.Covers) {
			continue
		}
		text := spell.Quote(x.Rule)
		if x.Link != "" {
			text += " on " + x.Link
		}
		if x.Part != "" {
			text += " of " + x.Part
		}
		_, isKnown := spell.Match(x.Rule, known)
		if nearest, ok := spell.Suggest(x.Rule, known); ok && !isKnown {
			text += fmt.Sprintf(" (if that is misspelt, the nearest is %q)", nearest)
		}
		unmet = append(unmet, text)
	}
	if unmet != nil {
		r.Sim.Report(engine.Finding{Severity: engine.Note, Rule: "expect", Text: "expected, but never found: " + strings.Join(unmet, ", ")})
	}
}

// declaredRules lists the rules of the bench's parts, and of the explanations on its links.
func (r *Run) declaredRules() (rules []string) {
	var types []*part.Type
	for _, p := range r.bench.Parts {
		types, rules = append(types, p.Type), append(rules, p.Type.Rules...)
	}
	return append(rules, diagnose.RuleNames(part.Families(types))...)
}
