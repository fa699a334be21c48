package bench

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// clean turns a file as people save it into UTF-8 with LF line ends: the file may have a byte order mark, be UTF-16 or
// Windows-1252, and end its lines with CRLF or CR.
func clean(text string) string {
	if decoded, _, err := transform.String(unicode.BOMOverride(transform.Nop), text); err == nil {
		text = decoded
	}
	if !utf8.ValidString(text) {
		text, _ = charmap.Windows1252.NewDecoder().String(text) // Every byte has a meaning, so it cannot fail.
	}
	if strings.Contains(text, "\r") {
		text = lineEnds.Replace(text)
	}
	// A file may start with several byte order marks, and DOS ends a file with Ctrl-Z.
	return strings.TrimRight(strings.TrimLeft(text, "\ufeff"), "\x1a")
}

var (
	lineEnds   = strings.NewReplacer("\r\r\n", "\n", "\r\n", "\n", "\r", "\n")
	jsonEscape = regexp.MustCompile(`\\u[dD][89abAB]\w\w\\u[dD][c-fC-F]\w\w|\\.`)
	yamlError  = regexp.MustCompile(`^yaml: (?:line (\d+): )?(.*)`)
)

func errorAt(n *yaml.Node, format string, args ...any) error {
	return &Error{Line: max(n.Line, 1), Column: max(n.Column, 1), Message: fmt.Sprintf(format, args...)}
}

// decode reads one YAML document, and expands its aliases.
func decode(text string) (*yaml.Node, error) {
	decoder := yaml.NewDecoder(strings.NewReader(unescapeJSON(text)))
	var document, next yaml.Node
	if err := decoder.Decode(&document); errors.Is(err, io.EOF) {
		return nil, errorAt(&document, "the bench is empty; it starts with %q", strings.TrimSpace(Empty))
	} else if err != nil {
		return nil, syntaxError(text, err)
	}
	if err := decoder.Decode(&next); err == nil && !isNull(next.Content[0]) {
		return nil, errorAt(&next, "a second YAML document starts here; a file holds one bench")
	} else if err != nil && !errors.Is(err, io.EOF) {
		return nil, syntaxError(text, err)
	}
	return expand(&document, 0, &expandBudget{nodes: maxNodes, bytes: 3*MaxBytes + max(len(text), MaxBytes)})
}

// unescapeJSON replaces the JSON escapes that the YAML library rejects: \/ and surrogate pairs.
func unescapeJSON(text string) string {
	if !json.Valid([]byte(text)) {
		return text
	}
	return jsonEscape.ReplaceAllStringFunc(text, func(escape string) (letter string) {
		knownToYAML := len(escape) == len(`\/`) && escape != `\/`
		if knownToYAML || json.Unmarshal([]byte(`"`+escape+`"`), &letter) != nil {
			return escape
		}
		return letter
	})
}

func syntaxError(text string, err error) error {
	e := &Error{Line: 1, Column: 1, Message: err.Error()}
	if m := yamlError.FindStringSubmatch(err.Error()); m != nil {
		line, _ := strconv.Atoi(m[1]) // No line means the first.
		e.Line, e.Message = max(line, 1), "this is not valid YAML: "+m[2]
	}
	// The parser often blames a neighbouring line for a blank that only looks like a space.
	for _, line := range []int{e.Line, e.Line + 1, max(e.Line-1, 1)} {
		switch indented := strings.TrimLeft(nthLine(text, line), " "); {
		case strings.HasPrefix(indented, "\t") && line >= e.Line:
			e.Line, e.Message = line, "this line is indented with a tab; YAML takes only spaces"
			return e
		case strings.HasPrefix(indented, "```"):
			e.Line, e.Message = line, "this line is the fence of a Markdown block; take it away, and the one at the other end"
			return e
		case strings.HasPrefix(indented, "//"):
			e.Line, e.Message = line, "a comment starts with #, and not with //"
			return e
		case strings.HasPrefix(indented, "\u00a0") || strings.Contains(indented, ":\u00a0"):
			e.Line, e.Message = line, "this line has a no-break space (U+00A0) where YAML takes only a plain one"
			return e
		}
	}
	return e
}

// expandBudget is how much more a document may grow as its aliases are expanded.
type expandBudget struct{ nodes, bytes int }

// expand copies a tree with its aliases replaced by what they stand for, within a budget of nodes and of bytes.
func expand(n *yaml.Node, depth int, budget *expandBudget) (*yaml.Node, error) {
	at := n
	if n.Kind == yaml.AliasNode {
		n = n.Alias
	}
	budget.nodes--
	budget.bytes -= len(n.Value)
	switch {
	case budget.nodes < 0 || budget.bytes < 0:
		return nil, errorAt(at, "the bench holds more than %d values or %d MiB once its aliases are expanded", maxNodes, 4*MaxBytes>>20)
	case depth > maxDepth:
		return nil, errorAt(at, "the bench is nested more than %d deep", maxDepth)
	}
	c := *n
	c.Anchor, c.Content = "", make([]*yaml.Node, len(n.Content))
	for i := range n.Content {
		var err error
		if c.Content[i], err = expand(n.Content[i], depth+1, budget); err != nil {
			return nil, err
		}
	}
	if c.Kind == yaml.MappingNode {
		c.Content = applyMergeKey(c.Content)
	}
	return &c, nil
}

// applyMergeKey replaces a mapping's << key with the keys of the mappings under it, except those that are already given.
func applyMergeKey(pairs []*yaml.Node) []*yaml.Node {
	at := slices.IndexFunc(pairs, func(n *yaml.Node) bool { return n.Tag == "!!merge" })
	if at%2 != 0 { // There is no merge key, or the << is a value.
		return pairs
	}
	sources := pairs[at+1 : at+2]
	if sources[0].Kind == yaml.SequenceNode {
		sources = sources[0].Content
	}
	given := map[string]bool{}
	for pair := range slices.Chunk(pairs, 2) {
		given[strings.ToLower(pair[0].Value)] = true
	}
	var taken []*yaml.Node
	for _, source := range sources {
		if source.Kind != yaml.MappingNode {
			return pairs // To be refused as an unknown key.
		}
		for pair := range slices.Chunk(source.Content, 2) {
			if key := strings.ToLower(pair[0].Value); !given[key] {
				given[key], taken = true, append(taken, pair...)
			}
		}
	}
	return slices.Concat(pairs[:at], taken, pairs[at+2:])
}

func clone(n *yaml.Node) *yaml.Node {
	c := *n
	c.Content = make([]*yaml.Node, len(n.Content))
	for i := range n.Content {
		c.Content[i] = clone(n.Content[i])
	}
	return &c
}

// encode writes a tree so that it reads back the same. Text of several lines goes as a block where the library
// can keep it whole that way, and otherwise in quotes.
func encode(n *yaml.Node) string {
	var text string
	for _, style := range []yaml.Style{yaml.LiteralStyle, yaml.DoubleQuotedStyle} {
		var err error
		text, err = write(n, style)
		var back yaml.Node
		if err == nil && yaml.Unmarshal([]byte(clean(text)), &back) == nil && slices.Equal(scalars(n), scalars(&back)) {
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

func isNull(n *yaml.Node) bool {
	return n == nil || n.Kind == yaml.ScalarNode && n.ShortTag() == "!!null"
}

// text makes a scalar that stays a string, whatever it looks like.
func text(value string) *yaml.Node {
	return &yaml.Node{Kind: yaml.ScalarNode, Tag: "!!str", Value: value}
}

// plain makes a scalar that is written bare if it can be.
func plain(value string) *yaml.Node { return &yaml.Node{Kind: yaml.ScalarNode, Value: value} }

func flow(kind yaml.Kind, content ...*yaml.Node) *yaml.Node {
	return &yaml.Node{Kind: kind, Style: yaml.FlowStyle, Content: content}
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
