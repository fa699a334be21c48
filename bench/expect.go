package bench

import (
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/strobe/strobe/engine"
)

const (
	expectKey   = "expect"
	maxExpected = 256
)

// Expectation describes findings that a bench is meant to cause. Link and Part, if given, narrow it.
type Expectation struct{ Rule, Link, Part string }

// Covers reports whether the finding is the expected one.
func (x Expectation) Covers(f engine.Finding) bool {
	return strings.EqualFold(x.Rule, f.Rule) && (x.Link == "" || x.Link == f.Link) && (x.Part == "" || x.Part == f.Part)
}

func (p *parser) expectations(top *yaml.Node) error {
	items, err := listSection(top, expectKey, "such as [t-setup, {rule: event-order, part: lpt1}]", maxExpected, "expected findings")
	if err != nil {
		return err
	}
	for _, n := range items {
		x, err := p.expectation(n)
		switch {
		case err != nil:
			return err
		case x.Rule == "":
			return errorAt(n, "an expected finding needs a rule")
		case strings.EqualFold(x.Rule, "script"):
			return errorAt(n, "a script's failure cannot be expected: it ends the run as failed")
		}
		p.b.Expect = append(p.b.Expect, x)
	}
	return nil
}

func (p *parser) expectation(n *yaml.Node) (x Expectation, err error) {
	if n.Kind == yaml.ScalarNode {
		return Expectation{Rule: n.Value}, nil
	}
	if err := fields(n, "an expected finding", "rule", "link", "part"); err != nil {
		return x, err
	}
	err = firstError(
		scalar(n, "rule", "rule", &x.Rule, verbatim),
		scalar(n, "link", "link", &x.Link, oneOf("link", p.b.linkNames())),
		scalar(n, "part", "part", &x.Part, oneOf("part", p.b.partNames())),
	)
	for key, value := range map[string]string{"link": x.Link, "part": x.Part} {
		if value != "" {
			child(n, key).Value = value
		}
	}
	return x, err
}

// dropExpected removes the entries that name a part or link that is being removed. Its inverse sets the whole list, so
// it must be undone with the rest of its edit.
func (e editor) dropExpected(key, name string) (inverse []Op) {
	names := func(n *yaml.Node) bool {
		isMapping := n.Kind == yaml.MappingNode && len(n.Content)%2 == 0
		return isMapping && child(n, key) != nil && child(n, key).Value == name
	}
	list := child(e.top, expectKey)
	if list == nil || list.Kind != yaml.SequenceNode || !slices.ContainsFunc(list.Content, names) {
		return nil
	}
	inverse = []Op{{Kind: OpSet, Key: expectKey, Text: encode(clone(list))}}
	list.Content = slices.DeleteFunc(list.Content, names)
	e.prune(expectKey)
	return inverse
}

// Expects reports whether the bench lists the finding as expected.
func (b *Bench) Expects(f engine.Finding) bool {
	return slices.ContainsFunc(b.Expect, func(x Expectation) bool { return x.Covers(f) })
}
