// Package spell matches what a person typed against the names that are valid, and writes the error for an unknown name.
package spell

import (
	"fmt"
	"strings"

	"github.com/agnivade/levenshtein"
)

// maxTextBytes bounds the text compared and quoted, so that a huge name costs no more than a long one.
const maxTextBytes = 64

// Match finds typed among names: exactly if it can, otherwise in any letter case and with blanks around it.
func Match(typed string, names []string) (index int, ok bool) {
	index = -1
	for i, name := range names {
		if name == typed {
			return i, true
		}
		if index < 0 && strings.EqualFold(name, strings.TrimSpace(typed)) {
			index = i
		}
	}
	return index, index >= 0
}

// Nearest returns the name that the fewest edits turn typed into. A name that contains typed, or is contained in it,
// counts as close: "ecp" leads to "ecp-port".
func Nearest(typed string, names []string) string {
	typed = strings.ToLower(strings.Map(toHalfWidth, truncate(typed)))
	best, bestCost := "", 0
	for _, name := range names {
		lower := strings.ToLower(name)
		cost := 4 * levenshtein.ComputeDistance(typed, lower)
		if min(len(typed), len(lower)) > 2 && (strings.Contains(lower, typed) || strings.Contains(typed, lower)) {
			cost = min(cost, 7)
		}
		if len(typed) == len(lower) && strings.Trim(typed, lower) == "" {
			cost = min(cost, 5) // The same letters in another order.
		}
		if best == "" || cost < bestCost {
			best, bestCost = name, cost
		}
	}
	return best
}

// IsNear reports whether a slip of a few letters would turn one of the names into typed.
func IsNear(typed string, names []string) bool {
	const maxEdits = 3
	typed = strings.ToLower(truncate(typed))
	nearest := strings.ToLower(Nearest(typed, names))
	return levenshtein.ComputeDistance(typed, nearest) <= min(maxEdits, len(typed)/2)
}

// toHalfWidth turns the full-width letters of an East Asian keyboard into ASCII.
func toHalfWidth(r rune) rune {
	if r >= '！' && r <= '～' {
		return r - '！' + '!'
	}
	return r
}

// Find is Match with an error that offers the nearest name. what says what kind of name was wanted.
func Find(what, typed string, names []string) (int, error) {
	if i, ok := Match(typed, names); ok {
		return i, nil
	}
	return -1, Unknown(what, typed, names)
}

// Unknown returns the error for a name that is not among names, with the nearest one as a suggestion.
func Unknown(what, typed string, names []string) error {
	if len(names) == 0 {
		return fmt.Errorf("unknown %s %s; there is none to choose from", what, Quote(typed))
	}
	return fmt.Errorf("unknown %s %s; did you mean %q?", what, Quote(typed), Nearest(typed, names))
}

// Names lists the name of each item.
func Names[T any](items []T, name func(T) string) []string {
	names := make([]string, len(items))
	for i, item := range items {
		names[i] = name(item)
	}
	return names
}

// Quote quotes a person's text for a message, cut short if it is long.
func Quote(typed string) string {
	if short := truncate(typed); short != typed {
		return fmt.Sprintf("%q…", short)
	}
	return fmt.Sprintf("%q", typed)
}

func truncate(s string) string {
	if len(s) <= maxTextBytes {
		return s
	}
	return strings.ToValidUTF8(s[:maxTextBytes], "")
}
