package visasim

import (
	"fmt"
	"math/big"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/strobe/strobe/internal/spell"
)

// pattern matches a setter's command against a format string. Widths and precisions do not count.
type pattern struct {
	head       string // The text before the first field.
	expression string
	compiled   *regexp.Regexp // Made when a command first begins with the head: most never do.
	fields     []field
}

type field struct {
	name string
	kind string // The type letter of its specification.
}

// decimal needs two digits, as in the library: "{:f}" takes 5.0 and 50, but not 5.
const decimal = `[0-9]+\.?[0-9]+`

var (
	fieldSpec   = regexp.MustCompile(`^(?:[^{}]?[<>=^])?([-+ ])?(#)?[0-9]*,?(?:\.[0-9]+)?([bcdeEfFgGnosxX%]*)`)
	fieldSyntax = map[string]string{
		"": `.*?`, "s": `.*?`, "d": `[0-9]+?`, "b": `[01]+?`, "o": `[0-7]+?`, "x": `[0-9a-f]+?`, "X": `[0-9A-F]+?`,
		"f": decimal, "F": decimal, "%": decimal + "%",
		"e": decimal + `(?:e[-+]?[0-9]+)?`, "E": decimal + `(?:E[-+]?[0-9]+)?`,
		"g": decimal + `(?:[eE][-+]?[0-9]+)?`, "G": decimal + `(?:[eE][-+]?[0-9]+)?`,
	}
	signSyntax = map[string]string{"": `-?`, "-": `-?`, "+": `[-+]`, " ": `[- ]`}
	bases      = map[string]int{"d": 10, "b": 2, "o": 8, "x": 16, "X": 16}
)

func newPattern(format string) (*pattern, error) {
	const maxPieces = 256
	pieces, err := splitFormat(format)
	if err != nil {
		return nil, err
	}
	if len(pieces) > maxPieces {
		return nil, fmt.Errorf("it has more than %d fields", maxPieces)
	}
	p, unnamed := &pattern{}, 0
	for i, piece := range pieces {
		if i == 0 {
			p.head = piece.literal
		}
		p.expression += regexp.QuoteMeta(piece.literal)
		if !piece.hasField {
			continue
		}
		syntax, kind, err := syntaxOf(piece.spec)
		if err != nil {
			return nil, err
		}
		switch piece.name {
		case "_":
			p.expression += "(?:" + syntax + ")"
			continue
		case "":
			piece.name = strconv.Itoa(unnamed)
			unnamed++
		}
		p.expression += "(" + syntax + ")"
		p.fields = append(p.fields, field{piece.name, kind})
	}
	return p, nil
}

func syntaxOf(spec string) (syntax, kind string, err error) {
	if spec == "" {
		return fieldSyntax[""], "", nil
	}
	m := fieldSpec.FindStringSubmatch(spec)
	sign, prefixed, kind := m[1], m[2] != "", m[3]
	syntax, known := fieldSyntax[kind]
	takesPrefix := bases[kind] != 0 && kind != "d"
	if !known || prefixed && !takesPrefix {
		return "", "", fmt.Errorf("a field cannot be matched as %s", spell.Quote(spec))
	}
	if prefixed {
		syntax = "0" + kind + syntax
	}
	return signSyntax[sign] + syntax, kind, nil
}

// match returns the value of a lone numbered field, a list of several, or a dict if any has a name or there are none.
func (p *pattern) match(command string) (value any, matched bool) {
	if !strings.HasPrefix(command, p.head) || !utf8.ValidString(command) {
		return nil, false
	}
	if p.compiled == nil {
		var err error
		if p.compiled, err = regexp.Compile("^" + p.expression + `\n?$`); err != nil {
			return nil, false
		}
	}
	m := p.compiled.FindStringSubmatch(command)
	if m == nil {
		return nil, false
	}
	named := dict{}
	for i, f := range p.fields {
		if named.get(f.name) == nil {
			named = append(named, dictItem{f.name, f.read(m[i+1])})
		}
	}
	var numbered list
	for i := range named {
		item := named.get(strconv.Itoa(i))
		if item == nil {
			return named, true
		}
		numbered = append(numbered, item)
	}
	switch len(numbered) {
	case 0:
		return named, true
	case 1:
		return numbered[0], true
	}
	return numbered, true
}

// read converts text that has matched the field's syntax.
func (f field) read(text string) any {
	if f.kind == "" || f.kind == "s" || len(text) > maxDigits {
		return text
	}
	text = strings.TrimSpace(text)
	if base := bases[f.kind]; base != 0 {
		whole, _ := new(big.Int).SetString(strings.Replace(text, "0"+f.kind, "", 1), base)
		return whole
	}
	number, isPercentage := strings.CutSuffix(text, "%")
	x, _ := strconv.ParseFloat(number, 64)
	if isPercentage {
		return x / 100
	}
	return x
}
