package bench

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/spell"
)

const (
	checksKey = "checks"
	maxChecks = 256
)

// The measures that only a check can use.
const (
	Received = "received" // The bytes that a part has taken.
	Log      = "log"      // The lines that a part's script has printed.
	Findings = "findings" // The number of warnings and errors on a link.
)

// Relation is how a check compares what came out with what is wanted.
type Relation string

// Relations, as the keys of a check.
const (
	Equals     Relation = "equals"
	EqualsFile Relation = "equals_file"
	Contains   Relation = "contains"
	AtLeast    Relation = "at_least"
	AtMost     Relation = "at_most"
)

var relations = []Relation{Equals, EqualsFile, Contains, AtLeast, AtMost}

// Check states what must come out of a run.
type Check struct {
	Measure    Measure
	Text, Hint string // What the check asks, and what to try while it fails. Each may be empty.
	Conditions []Condition
}

// findCheckedMeasure looks up a measure, of those that a check can use. The size of [Received] is in bytes, and that of [Log]
// in lines.
func (b *Bench) findCheckedMeasure(name string) (Measure, error) {
	all := b.Measures()
	for _, p := range b.Parts {
		if p.Type.Products != nil {
			all = append(all, Measure{Of: p.Name, Quantity: Received, Unit: UnitBytes})
		}
		all = append(all, Measure{Of: p.Name, Quantity: Log})
	}
	for _, l := range b.Links {
		all = append(all, Measure{Of: l.Name, Quantity: Findings, OfLink: true})
	}
	if len(b.Parts) == 0 { // A file of checks alone judges other benches, so it may name any part or link.
		of, _, _ := strings.Cut(name, ".")
		others := []Measure{{Quantity: Received, Unit: UnitBytes}, {Quantity: Log}, {Quantity: Findings}, {Quantity: "pulses"}}
		all = slices.Concat(processorMeasures, linkMeasures, others)
		for i := range all {
			all[i].Of = of
		}
	}
	i, err := spell.Find("measure", name, spell.Names(all, Measure.String))
	if err != nil {
		return Measure{}, err
	}
	return all[i], nil
}

// CanJudge reports whether the bench has what a check, perhaps another bench's, is about.
func (b *Bench) CanJudge(c Check) (Measure, bool) {
	m, err := b.findCheckedMeasure(c.Measure.String())
	return m, err == nil && len(b.Parts) > 0
}

// Condition is one comparison of a check.
type Condition struct {
	Relation Relation
	Written  string // As in the bench.
	// Data is what [Received] or [Log] must equal or contain. Number is the bound in any other case; a time is in
	// nanoseconds.
	Data   []byte
	Number int64
}

// ComparesData reports whether the condition is on the content of a measure, and not on a number.
func (c Check) ComparesData(on Condition) bool {
	hasContent := c.Measure.Quantity == Received || c.Measure.Quantity == Log
	return hasContent && on.Relation != AtLeast && on.Relation != AtMost
}

func (p *parser) checks(top *yaml.Node) error {
	items, err := listSection(top, checksKey, "such as [{that: pc.interrupts, at_most: 300}]", maxChecks, "checks")
	if err != nil {
		return err
	}
	for _, n := range items {
		c, err := p.check(n)
		if err != nil {
			return err
		}
		p.b.Checks = append(p.b.Checks, c)
	}
	return nil
}

func (p *parser) check(n *yaml.Node) (c Check, err error) {
	relationKeys := spell.Names(relations, func(r Relation) string { return string(r) })
	if err := fields(n, "a check", slices.Concat([]string{"that"}, relationKeys, []string{"text", "hint"})...); err != nil {
		return c, err
	}
	that := child(n, "that")
	if isNull(that) {
		return c, errorAt(n, "a check needs a subject, such as that: printer.received")
	}
	subject, err := p.b.findCheckedMeasure(that.Value)
	if err != nil {
		return c, errorAt(that, "a check: %v", err)
	}
	c.Measure = subject
	if err := firstError(scalar(n, "text", "text", &c.Text, verbatim), scalar(n, "hint", "hint", &c.Hint, verbatim)); err != nil {
		return c, err
	}
	for _, relation := range relations {
		wanted := child(n, string(relation))
		if wanted == nil {
			continue
		}
		condition := Condition{Relation: relation, Written: strings.Join(scalars(wanted), ", ")}
		if c.ComparesData(condition) {
			condition.Data, err = p.wantedData(c, relation, wanted)
		} else {
			condition.Number, err = wantedNumber(subject, relation, wanted)
		}
		if err != nil {
			return c, errorAt(wanted, "%s, %s: %v", c.Measure, relation, err)
		}
		c.Conditions = append(c.Conditions, condition)
	}
	if c.Conditions == nil {
		return c, errorAt(n, "the check of %s needs one of %s", c.Measure, strings.Join(relationKeys, ", "))
	}
	return c, nil
}

func (p *parser) wantedData(c Check, relation Relation, wanted *yaml.Node) ([]byte, error) {
	switch {
	case relation == EqualsFile:
		f, err := p.b.findFile(wanted.Value)
		if err != nil {
			return nil, err
		}
		return f.Data, nil
	case wanted.Kind == yaml.ScalarNode && wanted.Tag == "!!binary":
		return decodeBase64(wanted.Value)
	case wanted.Kind == yaml.ScalarNode:
		return []byte(wanted.Value), nil
	case wanted.Kind != yaml.SequenceNode:
		return nil, errors.New("it must be a text or a list")
	case c.Measure.Quantity == Log:
		return []byte(strings.Join(scalars(wanted), "\n")), nil
	}
	data := []byte{}
	for _, item := range wanted.Content {
		n, ok := spell.Integer(item.Value)
		if !ok || n < 0 || n > math.MaxUint8 {
			return nil, fmt.Errorf("%s is not a byte, from 0 to 255", spell.Quote(item.Value))
		}
		data = append(data, byte(n))
	}
	return data, nil
}

var countUnits = map[string]int64{"": 1, "k": 1e3, "kb": 1e3, "kb/s": 1e3, "mb": 1e6, "mb/s": 1e6}

func wantedNumber(subject Measure, relation Relation, wanted *yaml.Node) (int64, error) {
	if relation == Contains || relation == EqualsFile {
		return 0, errors.New("it is a number, which takes equals, at_least or at_most")
	}
	if subject.Unit == UnitNanoseconds {
		t, err := engine.ParseTime(wanted.Value)
		return t.Nanoseconds(), err
	}
	if n, ok := spell.Integer(wanted.Value); ok {
		return n, nil
	}
	if n, ok := spell.Quantity(wanted.Value, countUnits); ok {
		return n, nil
	}
	return 0, fmt.Errorf("%s is not a number such as 300", spell.Quote(wanted.Value))
}

// ChecksLike reports whether two benches check the same things, in whatever words.
func (b *Bench) ChecksLike(o *Bench) bool {
	sameCondition := func(c, d Condition) bool { return c.Relation == d.Relation && c.Written == d.Written }
	return slices.EqualFunc(b.Checks, o.Checks, func(c, d Check) bool {
		return c.Measure == d.Measure && slices.EqualFunc(c.Conditions, d.Conditions, sameCondition)
	})
}
