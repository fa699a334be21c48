package bench

import (
	"encoding/json"
	"errors"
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

// toPlainUTF8 turns a file as people save it into UTF-8 with LF line ends: the file may have a byte order mark, be UTF-16 or
// Windows-1252, and end its lines with CRLF or CR.
func toPlainUTF8(text string) string {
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

// decodeValue reads the YAML in an op's text. An empty text gives nil.
func decodeValue(text string) (*yaml.Node, error) {
	if text == "" {
		return nil, nil
	}
	document, err := decode(text)
	if err != nil {
		return nil, err
	}
	return document.Content[0], nil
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
				given[key] = true
				taken = append(taken, pair...)
			}
		}
	}
	return slices.Concat(pairs[:at], taken, pairs[at+2:])
}
