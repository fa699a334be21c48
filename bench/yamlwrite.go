package bench

import (
	"bytes"
	"errors"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
)

// encode writes a tree so that it reads back the same. Text of several lines goes as a block where the library
// can keep it whole that way, and otherwise in quotes.
func encode(n *yaml.Node) string {
	var text string
	for _, style := range []yaml.Style{yaml.LiteralStyle, yaml.DoubleQuotedStyle} {
		var err error
		text, err = write(n, style)
		var back yaml.Node
		if err == nil && yaml.Unmarshal([]byte(toPlainUTF8(text)), &back) == nil && slices.Equal(scalars(n), scalars(&back)) {
			break
		}
	}
	return text
}

func write(n *yaml.Node, multiline yaml.Style) (string, error) {
	restyle(n, multiline)
	n, trueLetters := withStandIns(n)
	var out bytes.Buffer
	encoder := yaml.NewEncoder(&out)
	encoder.SetIndent(2)
	err := errors.Join(encoder.Encode(n), encoder.Close())
	return trueLetters.Replace(out.String()), err
}

// reparse is Parse(encode(document)). Nearly always the parse itself shows that the text reads back the same.
func (b *Bench) reparse(document *yaml.Node) (*Bench, error) {
	if text, err := b.knownActions().write(document); err == nil {
		next, err := b.parseText(text)
		if err == nil && (sameNodes(document, next.root, false) || slices.Equal(scalars(document), scalars(next.root))) {
			return next, nil
		}
	}
	return b.parseText(encode(document))
}

// restyle gives text of several lines a style, and reports whether n holds any.
func restyle(n *yaml.Node, style yaml.Style) (multiline bool) {
	if n.Kind == yaml.ScalarNode && (strings.Contains(n.Value, "\n") || n.Style&(yaml.LiteralStyle|yaml.FoldedStyle) != 0) {
		n.Style = style
		return true
	}
	for _, c := range n.Content {
		multiline = restyle(c, style) || multiline
	}
	if multiline {
		n.Style &^= yaml.FlowStyle
	}
	if n.Style&yaml.FlowStyle != 0 {
		writeNullsAsWords(n)
	}
	return multiline
}

// writeNullsAsWords makes nulls explicit. Between brackets, the library would write an empty null as an empty string.
func writeNullsAsWords(n *yaml.Node) {
	if isNull(n) && n.Value == "" {
		n.Value = "null"
	}
	for _, c := range n.Content {
		writeNullsAsWords(c)
	}
}
