package bench

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/spell"
)

// This file reads the mappings, lists and single values that every section is made of.

// fields checks that n is a mapping with only the given keys, and puts each in its proper case.
func fields(n *yaml.Node, what string, keys ...string) error {
	if n.Kind != yaml.MappingNode {
		return errorAt(n, "%s must be a mapping, with keys such as %s", what, strings.Join(keys[:min(3, len(keys))], ", "))
	}
	for i := 0; i < len(n.Content); i += 2 {
		key := n.Content[i]
		k, err := spell.Find("key", key.Value, keys)
		if err != nil {
			return errorAt(key, "%s: %v", what, err)
		}
		key.Value = keys[k]
		if keyIndex(n, key.Value) < i {
			return errorAt(key, "%s: %s is given twice", what, key.Value)
		}
	}
	return nil
}

// scalar reads an optional single value with parse. If the key is absent, into is not changed.
func scalar[T any](mapping *yaml.Node, key, what string, into *T, parse func(string) (T, error)) error {
	n := child(mapping, key)
	if isNull(n) {
		return nil
	}
	if n.Kind != yaml.ScalarNode {
		return errorAt(n, "%s must be a single value", what)
	}
	value, err := parse(n.Value)
	if err != nil {
		return errorAt(n, "%s: %v", what, err)
	}
	*into = value
	return nil
}

// A name also names files and VCD scopes, so it is kept plain.
var validName = regexp.MustCompile(`^[\pL\pN_][\pL\pN\pM_-]*$`)

// forEachNamed calls each for every entry of a section that maps names to things.
func forEachNamed(top *yaml.Node, section, kind string, most int, each func(name string, n *yaml.Node) error) error {
	n := child(top, section)
	switch {
	case isNull(n):
		return nil
	case n.Kind != yaml.MappingNode:
		return errorAt(n, "%s must map each %s's name to its description", section, kind)
	case len(n.Content) > 2*most:
		return errorAt(n.Content[2*most], "the bench is over the limit of %d %s", most, section)
	}
	for i := 0; i < len(n.Content); i += 2 {
		key := n.Content[i]
		switch {
		case !validName.MatchString(key.Value) || utf8.RuneCountInString(key.Value) > maxName:
			return errorAt(key, "%s cannot name a %s; use up to %d letters, digits, - and _", spell.Quote(key.Value), kind, maxName)
		case keyIndex(n, key.Value) < i:
			return errorAt(key, "there is already a %s named %s", kind, key.Value)
		}
		if err := each(key.Value, n.Content[i+1]); err != nil {
			return err
		}
	}
	return nil
}

// listSection is the items of a section that is a list, or none if it is absent. The example and the plural noun go
// into its errors.
func listSection(top *yaml.Node, key, example string, limit int, plural string) ([]*yaml.Node, error) {
	list := child(top, key)
	switch {
	case isNull(list):
		return nil, nil
	case list.Kind != yaml.SequenceNode:
		return nil, errorAt(list, "%s must be a list, %s", key, example)
	case len(list.Content) > limit:
		return nil, errorAt(list.Content[limit], "the bench is over the limit of %d %s", limit, plural)
	}
	return list.Content, nil
}

func positiveTime(text string) (engine.Time, error) {
	t, err := engine.ParseTime(text)
	if err == nil && t == 0 {
		err = errors.New("it must be longer than 0")
	}
	return t, err
}

// oneOf reads a name from a list, in any letter case.
func oneOf(what string, names []string) func(string) (string, error) {
	return func(typed string) (string, error) {
		i, err := spell.Find(what, typed, names)
		if err != nil {
			return "", err
		}
		return names[i], nil
	}
}

func shortText(value string) (string, error) {
	if utf8.RuneCountInString(value) > maxTitle {
		return "", fmt.Errorf("it is over the limit of %d letters", maxTitle)
	}
	return value, nil
}

func verbatim(value string) (string, error) { return value, nil }
