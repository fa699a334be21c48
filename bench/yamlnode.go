package bench

import (
	"slices"

	"go.yaml.in/yaml/v3"
)

// This file makes, reads and changes the nodes of a YAML tree. A mapping's Content is its keys and values in turn.

// text makes a scalar that stays a string, whatever it looks like.
func text(value string) *yaml.Node {
	return &yaml.Node{Kind: yaml.ScalarNode, Tag: "!!str", Value: value}
}

// plain makes a scalar that is written bare if it can be.
func plain(value string) *yaml.Node { return &yaml.Node{Kind: yaml.ScalarNode, Value: value} }

func flow(kind yaml.Kind, content ...*yaml.Node) *yaml.Node {
	return &yaml.Node{Kind: kind, Style: yaml.FlowStyle, Content: content}
}

func clone(n *yaml.Node) *yaml.Node {
	c := *n
	c.Content = make([]*yaml.Node, len(n.Content))
	for i := range n.Content {
		c.Content[i] = clone(n.Content[i])
	}
	return &c
}

func isNull(n *yaml.Node) bool {
	return n == nil || n.Kind == yaml.ScalarNode && n.ShortTag() == "!!null"
}

// scalars lists every key and single value in a tree, in order, without the nulls.
func scalars(n *yaml.Node) (values []string) {
	if isNull(n) {
		return nil
	} else if n.Kind == yaml.ScalarNode {
		return []string{n.Value}
	}
	for _, c := range n.Content {
		values = append(values, scalars(c)...)
	}
	return values
}

// child is the value of a mapping's key, or nil.
func child(mapping *yaml.Node, key string) *yaml.Node {
	if i := keyIndex(mapping, key); i >= 0 {
		return mapping.Content[i+1]
	}
	return nil
}

func keyIndex(mapping *yaml.Node, key string) int {
	for i := 0; mapping != nil && i < len(mapping.Content); i += 2 {
		if mapping.Content[i].Value == key {
			return i
		}
	}
	return -1
}

// put sets a mapping's key, keeping the comment on its line. A nil value removes the key.
func put(mapping *yaml.Node, key string, value *yaml.Node) {
	switch i := keyIndex(mapping, key); {
	case i >= 0 && value == nil:
		mapping.Content = slices.Delete(mapping.Content, i, i+2)
	case i >= 0:
		value.LineComment = mapping.Content[i+1].LineComment
		mapping.Content[i+1] = value
	case value != nil:
		mapping.Content = append(mapping.Content, text(key), value)
	}
}

// valueOf is the text under a mapping's key, or "".
func valueOf(mapping *yaml.Node, key string) string {
	if n := child(mapping, key); !isNull(n) {
		return n.Value
	}
	return ""
}

func keys(mapping *yaml.Node) (names []string) {
	for i := 0; i < len(mapping.Content); i += 2 {
		names = append(names, mapping.Content[i].Value)
	}
	return names
}

// values lists the values of a mapping, and nothing for any other node.
func values(mapping *yaml.Node) (all []*yaml.Node) {
	for i := 1; mapping != nil && mapping.Kind == yaml.MappingNode && i < len(mapping.Content); i += 2 {
		all = append(all, mapping.Content[i])
	}
	return all
}
