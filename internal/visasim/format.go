package visasim

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"regexp"
	"strconv"
	"strings"

	"github.com/strobe/strobe/internal/firmware"
	"github.com/strobe/strobe/internal/spell"
)

// MaxReplyBytes is the size of the longest reply.
const MaxReplyBytes = 1 << 20

var errLongReply = errors.New("it is over the limit of 1 MiB")

// piece is a stretch of a format string: literal text, and then perhaps a field, {name!conversion:spec}.
type piece struct {
	literal                string
	hasField               bool
	name, conversion, spec string
}

// splitFormat reads a format string of Python's.
func splitFormat(format string) (pieces []piece, err error) {
	for format != "" {
		at := strings.IndexAny(format, "{}")
		if at < 0 {
			return append(pieces, piece{literal: format}), nil
		}
		brace, rest := format[at:at+1], format[at+1:]
		if strings.HasPrefix(rest, brace) {
			pieces = append(pieces, piece{literal: format[:at+1]})
			format = rest[1:]
			continue
		}
		field, rest, closed := strings.Cut(rest, "}")
		if brace == "}" || !closed {
			return nil, fmt.Errorf("a %s has no partner; write it twice to mean the brace itself", brace)
		}
		p := piece{literal: format[:at], hasField: true}
		field, p.spec, _ = strings.Cut(field, ":")
		p.name, p.conversion, _ = strings.Cut(field, "!")
		pieces = append(pieces, p)
		format = rest
	}
	return pieces, nil
}

// formatFields is Python's str.format with one argument, whose name is "0" if it is positional.
func formatFields(format, name string, value any) (string, error) {
	pieces, err := splitFormat(format)
	if err != nil {
		return "", err
	}
	var out strings.Builder
	unnamed := 0
	for _, p := range pieces {
		out.WriteString(p.literal)
		if !p.hasField {
			continue
		}
		path := strings.Split(p.name, "[")
		if path[0] == "" {
			path[0] = strconv.Itoa(unnamed)
			unnamed++
		}
		if path[0] != name {
			return "", fmt.Errorf("there is no value for the field %s", spell.Quote(path[0]))
		}
		text, err := p.write(value, path[1:])
		if err != nil {
			return "", err
		}
		out.WriteString(text)
		if out.Len() > MaxReplyBytes {
			return "", errLongReply
		}
	}
	return out.String(), nil
}

// write formats a value, or the item of it that some keys lead to. Each key still has its closing bracket.
func (p piece) write(value any, keys []string) (string, error) {
	for _, key := range keys {
		value = item(value, strings.TrimSuffix(key, "]"))
		if value == nil {
			return "", fmt.Errorf("the value has no item [%s", key)
		}
	}
	switch value.(type) {
	case list, dict:
		value = str(value)
	default:
		if p.conversion == "s" {
			value = str(value)
		} else if p.conversion != "" {
			value = repr(value)
		}
	}
	return firmware.Format(value, p.spec)
}

// item returns nil if there is no such item.
func item(container any, key string) any {
	i, err := strconv.Atoi(key)
	isIndex := err == nil && i >= 0
	switch v := container.(type) {
	case dict:
		return v.get(key)
	case list:
		if isIndex && i < len(v) {
			return v[i]
		}
	case string:
		if letters := []rune(v); isIndex && i < len(letters) {
			return string(letters[i])
		}
	}
	return nil
}

var randomDirective = regexp.MustCompile(`RANDOM\(([-+.\deE]+), ([-+.\deE]+), (\d+)\)`)

// randomReply writes a response such as "{RANDOM(0, 10.5, 3):.2f}" that many times, each with a new number.
func randomReply(response string, source *rand.PCG) (string, error) {
	errSyntax := errors.New("RANDOM is written as in {RANDOM(0, 10.5, 3):.2f}")
	m := randomDirective.FindStringSubmatch(response)
	if m == nil {
		return "", errSyntax
	}
	least, errLeast := strconv.ParseFloat(m[1], 64)
	most, errMost := strconv.ParseFloat(m[2], 64)
	count, errCount := strconv.Atoi(m[3])
	if errors.Join(errLeast, errMost, errCount) != nil {
		return "", errSyntax
	}
	format := randomDirective.ReplaceAllString(response, "")
	var out strings.Builder
	for i := range count {
		fraction := float64(source.Uint64()>>11) / (1 << 53)
		// The conversion forbids a fused multiply-add, which would give other digits on other processors.
		text, err := formatFields(format, "0", least+float64((most-least)*fraction))
		if err != nil {
			return "", err
		}
		if i > 0 {
			out.WriteString(", ")
		}
		out.WriteString(text)
		if out.Len() > MaxReplyBytes {
			return "", errLongReply
		}
	}
	return out.String(), nil
}
