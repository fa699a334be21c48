package traffic

import (
	"encoding/hex"
	"errors"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/strobe/strobe/internal/spell"
)

// longestPattern is the most bytes that can be searched for.
const longestPattern = 64

var hexBytes = regexp.MustCompile(`^(?i)(?:0x(?:[0-9a-f]{2})+|(?:0x)?[0-9a-f]{2}(?:[ ,]+(?:0x)?[0-9a-f]{2})+)$`)

// parsePattern reads what is to be searched for: bytes in hex ("1B 40", "0x1B"), or else text, in which \n, \r and
// \x1B stand for their bytes. Quotes make it text.
func parsePattern(typed string) (pattern []byte, err error) {
	if text := strings.TrimSpace(typed); hexBytes.MatchString(text) {
		pattern, err = hex.DecodeString(strings.NewReplacer("0x", "", " ", "", ",", "").Replace(strings.ToLower(text)))
	} else {
		if len(text) > 1 && text[0] == '"' && text[len(text)-1] == '"' {
			typed = text[1 : len(text)-1]
		}
		if unescaped, err := strconv.Unquote(`"` + strings.ReplaceAll(typed, `"`, `\"`) + `"`); err == nil {
			typed = unescaped
		}
		pattern = []byte(typed)
	}
	switch {
	case len(pattern) == 0:
		return nil, errors.New("type text, or bytes in hex such as 1B 40")
	case len(pattern) > longestPattern:
		return nil, errors.New("a search is for at most " + spell.Plural(longestPattern, "byte"))
	}
	return pattern, err
}

// Patterns returns every reading of what is typed. Digits such as "F2" may be text or hex, and on a processor's bus
// they may be a word as the table shows it, high byte first.
func (t Table) Patterns(typed string) ([][]byte, error) {
	pattern, err := parsePattern(typed)
	if err != nil {
		return nil, err
	}
	patterns := [][]byte{pattern}
	asHex, err := hex.DecodeString(strings.TrimSpace(typed))
	if err == nil {
		patterns = append(patterns, asHex)
	}
	if err == nil && t.internal {
		word := slices.Clone(asHex)
		slices.Reverse(word)
		patterns = append(patterns, word)
	}
	return patterns, nil
}

// FindAny returns the first transfer after an index, or the last before it, at which any of some patterns starts.
func (t Table) FindAny(patterns [][]byte, index int, backward bool) (nearest int, found bool) {
	for _, pattern := range patterns {
		at, ok := t.find(pattern, index, backward)
		if ok && (!found || (at > nearest) == backward) {
			nearest, found = at, true
		}
	}
	return nearest, found
}
