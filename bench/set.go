package bench

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/parts/part"
)

// This file is the op [OpSet], and the one-line text in which it carries a setting.

// settingKey matches a key in the lower-case form that the parser gives it, so that an undo can find the key again.
var settingKey = regexp.MustCompile(`^[a-z0-9_-]+$`)

func (e editor) set(op Op) (inverse []Op, err error) {
	n := e.top
	if op.Part != "" {
		n, err = e.entry("parts", op.Part)
	} else if op.Link != "" {
		n, err = e.entry("links", op.Link)
	}
	if err != nil {
		return nil, err
	}
	if op.Link != "" && op.Part == "" && isElectricalKey(op.Key) {
		return e.setElectrical(n, op)
	}
	// A script changes only by splices, so that two people's edits of it can be merged.
	reserved := []string{"version", "parts", "links", "actions", notesKey, filesKey, "type", "pos", "ends", part.ParamScript, scriptFileKey}
	if _, ok := spell.Match(op.Key, reserved); ok || !settingKey.MatchString(op.Key) {
		return nil, fmt.Errorf("%s is not a setting", spell.Quote(op.Key))
	}
	if n == e.top && slices.Contains(wholeSections, op.Key) {
		return e.setSection(op.Key, op.Text)
	}
	undo := op
	was := child(n, op.Key)
	undo.Text = settingText(was)
	undo.Literal = !isNull(was) && was.Kind == yaml.ScalarNode && (was.Value == "" || looksLikeList(was.Value))
	if len(op.Text) > MaxBytes {
		return nil, fmt.Errorf("the bench is over the limit of %d MiB", MaxBytes>>20)
	}
	value := settingNode(op.Key, op.Text)
	if op.Literal {
		value = text(op.Text)
	}
	put(n, op.Key, value)
	return []Op{undo}, nil
}

// wholeSections lists the sections that a set replaces as a whole, with a text in YAML.
var wholeSections = []string{expectKey, paramsKey, checksKey, editableKey}

// setSection replaces one of the [wholeSections] with one written as YAML.
func (e editor) setSection(key, source string) (inverse []Op, err error) {
	undo := Op{Kind: OpSet, Key: key}
	if was := child(e.top, key); !isNull(was) {
		undo.Text = encode(clone(was))
	}
	now, err := decodeValue(source)
	if err != nil {
		return nil, err
	}
	put(e.top, key, now)
	return []Op{undo}, nil
}

var paramReference = regexp.MustCompile(`^\{\s*param:\s*([^\s{}]+)\s*\}$`)

// settingText is the text from which [settingNode] makes a node again.
func settingText(n *yaml.Node) string {
	if name, ok := paramName(n); ok {
		return "{param: " + name + "}"
	}
	switch {
	case isNull(n):
		return ""
	case n.Kind == yaml.MappingNode:
		return mappingText(n)
	case n.Kind == yaml.SequenceNode:
		return "[" + strings.Join(scalars(n), ", ") + "]"
	}
	return n.Value
}

func looksLikeList(value string) bool {
	return strings.HasPrefix(value, "[") && strings.HasSuffix(value, "]")
}

func settingNode(key, value string) *yaml.Node {
	switch {
	case value == "":
		return nil
	case key == "title":
		return text(value)
	case paramReference.MatchString(value):
		return flow(yaml.MappingNode, text(paramKey), text(paramReference.FindStringSubmatch(value)[1]))
	case strings.HasPrefix(value, "{") && strings.HasSuffix(value, "}") && key == part.ParamWiring:
		return mappingNode(value)
	case looksLikeList(value):
		list := flow(yaml.SequenceNode)
		for word := range strings.FieldsFuncSeq(value, func(r rune) bool { return strings.ContainsRune(", []", r) }) {
			list.Content = append(list.Content, text(word))
		}
		return list
	case isNull(plain(value)):
		return text(value)
	}
	return plain(value)
}

// mappingText writes a setting that is a mapping in one line, as a [part.Mapping] is read.
func mappingText(n *yaml.Node) string {
	var entries []string
	for i := 0; i+1 < len(n.Content); i += 2 {
		value := n.Content[i+1]
		if value.Kind == yaml.SequenceNode { // Several values are refused as a key that is given twice.
			for _, each := range scalars(value) {
				entries = append(entries, n.Content[i].Value+": "+each)
			}
			continue
		}
		entries = append(entries, n.Content[i].Value+": "+value.Value)
	}
	return "{" + strings.Join(entries, ", ") + "}"
}

// mappingNode is the inverse of mappingText.
func mappingNode(line string) *yaml.Node {
	n := flow(yaml.MappingNode)
	for entry := range strings.SplitSeq(strings.Trim(line, "{}"), ",") {
		if strings.TrimSpace(entry) != "" {
			key, value, _ := strings.Cut(entry, ":")
			n.Content = append(n.Content, text(strings.TrimSpace(key)), text(strings.TrimSpace(value)))
		}
	}
	return n
}
