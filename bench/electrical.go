package bench

import (
	"fmt"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/parts"
	"github.com/strobe/strobe/parts/part"
)

// This file reads and edits what a cable is made of: its connectors and its electrical settings.

const (
	connectorsKey = "connectors"
	electricalKey = "electrical"
)

func connectorsSetting(l *Link, link *yaml.Node) error {
	n, pairs := child(link, connectorsKey), l.Family().Connectors
	switch {
	case isNull(n):
		return nil
	case len(pairs) == 0:
		return errorAt(n, "%s: %s has no choice of connectors", l.Name, l.Family().Name)
	}
	// A pair may also be a list, and a connector may have its standard's number before its letter.
	var letters []string
	for word := range strings.FieldsFuncSeq(strings.Join(scalars(n), " "), func(r rune) bool { return r == '-' || r == ' ' }) {
		if _, isNumber := spell.Integer(word); !isNumber {
			letters = append(letters, word)
		}
	}
	typed := strings.Join(letters, "-")
	i, ok := spell.Match(typed, pairs)
	if !ok || n.Kind == yaml.MappingNode {
		return errorAt(n, "%s.%s: %s is not one of %s; the host's comes first", l.Name, connectorsKey, spell.Quote(typed), strings.Join(pairs, ", "))
	}
	l.Connectors = pairs[i]
	return nil
}

func electricalSetting(l *Link, link *yaml.Node) error {
	n, settings, what := child(link, electricalKey), l.Family().Electrical, l.Name+"."+electricalKey
	switch {
	case isNull(n):
		return nil
	case len(settings) == 0:
		return errorAt(n, "%s: the voltages of %s are not modelled", l.Name, l.Family().Name)
	}
	err := fields(n, what, spell.Names(settings, func(s bus.Setting) string { return s.Name })...)
	if err != nil {
		return err
	}
	l.Electrical = map[string]int64{}
	for _, s := range settings {
		if isNull(child(n, s.Name)) {
			continue
		}
		var value int64
		err := scalar(n, s.Name, what+"."+s.Name, &value, s.Parse)
		if err != nil {
			return err
		}
		l.Electrical[s.Name] = value
	}
	return nil
}

// ElectricalText returns one of a link's electrical settings as the bench writes it, or "" if the bench has none.
func (b *Bench) ElectricalText(l *Link, key string) string {
	return settingText(child(child(b.linkNode(l), electricalKey), key))
}

// electricalKeys lists the keys by which an op sets one of a link's electrical settings.
func electricalKeys(l *Link) []string {
	return spell.Names(l.Family().Electrical, func(s bus.Setting) string { return electricalKey + "." + s.Name })
}

func isElectricalKey(key string) bool {
	return key == electricalKey || strings.HasPrefix(key, electricalKey+".")
}

// setElectrical sets all of a link's electrical settings from a YAML mapping, or one of them if the op's key is such as
// "electrical.impedance".
func (e editor) setElectrical(link *yaml.Node, op Op) (inverse []Op, err error) {
	was := child(link, electricalKey)
	undo := Op{Kind: OpSet, Link: op.Link, Key: electricalKey, Text: settingText(was)}
	_, key, isOne := strings.Cut(op.Key, ".")
	switch {
	case isOne && !settingKey.MatchString(key):
		return nil, fmt.Errorf("%s is not a setting", spell.Quote(op.Key))
	case isOne:
		if was == nil || was.Kind != yaml.MappingNode {
			put(link, electricalKey, flow(yaml.MappingNode))
		}
		put(child(link, electricalKey), key, settingNode(key, op.Text))
	default:
		now, err := decodeValue(op.Text)
		if err != nil {
			return nil, err
		}
		put(link, electricalKey, now)
	}
	return []Op{undo}, nil
}

// addCableSchemas adds the connectors and electrical settings of a catalogue's buses to the schema of a link.
func addCableSchemas(link schema, catalogue parts.Catalogue) schema {
	var pairs []string
	keys := schema{}
	for _, f := range part.Families(catalogue) {
		pairs = append(pairs, f.Connectors...)
		for _, s := range f.Electrical {
			if s.Choices != nil {
				keys[s.Name] = orParam(schema{"enum": s.Choices}.describe(s.Doc))
			} else {
				keys[s.Name] = orParam(schema{"type": []string{"string", "number"}}.describe(s.Doc + " It takes " + s.Range + "."))
			}
		}
	}
	if properties, ok := link["properties"].(schema); ok && len(pairs)+len(keys) > 0 {
		asList := schema{"type": "array", "minItems": 2, "maxItems": 2, "items": schema{"type": "string"}}
		properties[connectorsKey] = orParam(schema{"anyOf": []schema{{"enum": pairs}, asList}}.describe("A cable's connectors, the host's first."))
		properties[electricalKey] = record([]string{}, keys).describe("The drivers and the cable, whose voltages are then judged.")
	}
	return link
}
