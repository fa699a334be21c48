// Package spell reads and writes the small things that people type. It matches a name against the valid ones, words the
// error for an unknown name, reads numbers and quantities, and writes counts.
package spell

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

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
	// One edit beats letters in the wrong order, which beat a name contained, which beats two edits.
	const editCost, reorderedCost, containedCost = 4, 5, 7
	typed = fold(typed)
	best, bestCost := "", 0
	for _, name := range names {
		lower := strings.ToLower(name)
		cost := editCost * levenshtein.ComputeDistance(typed, lower)
		if min(len(typed), len(lower)) > 2 && (strings.Contains(lower, typed) || strings.Contains(typed, lower)) {
			cost = min(cost, containedCost)
		}
		if sameLetters(typed, lower) {
			cost = min(cost, reorderedCost)
		}
		if best == "" || cost < bestCost {
			best, bestCost = name, cost
		}
	}
	return best
}

// Suggest returns the nearest of the names that typed could be a slip for, if there is one.
func Suggest(typed string, names []string) (name string, ok bool) {
	folded := fold(typed)
	near := slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !isNear(folded, strings.ToLower(name)) })
	return Nearest(typed, near), len(near) > 0
}

// isNear reports whether typed is a piece of a name, the name with a little added, or the name with few letters wrong.
func isNear(typed, name string) bool {
	const leastPiece, lettersPerEdit, maxEdits = 3, 3, 4
	if owner, _, dotted := strings.Cut(name, "."); dotted && strings.HasPrefix(typed, owner+".") {
		// That "pc.foo" and "pc.dma" have one owner does not make them alike.
		typed, name = typed[len(owner)+1:], name[len(owner)+1:]
	}
	isPiece := len(typed) >= leastPiece && strings.Contains(name, typed)
	isExtended := len(name) >= leastPiece && 2*len(name) >= len(typed) && strings.Contains(typed, name)
	allowed := min(max(len(typed), len(name))/lettersPerEdit, maxEdits)
	if len(typed) > 1 {
		allowed = max(allowed, 1)
	}
	return isPiece || isExtended || sameLetters(typed, name) || levenshtein.ComputeDistance(typed, name) <= allowed
}

// sameLetters reports whether two words differ at most in the order of their letters.
func sameLetters(a, b string) bool {
	sorted := func(word string) []byte { return slices.Sorted(slices.Values([]byte(word))) }
	return len(a) == len(b) && slices.Equal(sorted(a), sorted(b))
}

// fold is typed as it is compared with names.
func fold(typed string) string { return strings.ToLower(strings.Map(toHalfWidth, truncate(typed))) }

// toHalfWidth turns the full-width letters of an East Asian keyboard into ASCII.
func toHalfWidth(r rune) rune {
	if r >= '！' && r <= '～' {
		return r - '！' + '!'
	}
	return r
}

// Find is Match with an error that offers a near name. what says what kind of name was wanted.
func Find(what, typed string, names []string) (int, error) {
	if i, ok := Match(typed, names); ok {
		return i, nil
	}
	return -1, Unknown(what, typed, names)
}

// Unknown returns the error for a name that is not among names. It suggests one that is near, or else lists them if
// they are few.
func Unknown(what, typed string, names []string) error {
	const maxListBytes = 240
	unknown := fmt.Sprintf("unknown %s %s", what, Quote(typed))
	suggestion, near := Suggest(typed, names)
	list := strings.Join(names, ", ")
	switch {
	case len(names) == 0:
		return fmt.Errorf("%s; there is none to choose from", unknown)
	case near:
		return fmt.Errorf("%s; did you mean %q?", unknown, suggestion)
	case len(list) <= maxListBytes:
		return fmt.Errorf("%s; choose from: %s", unknown, list)
	}
	return errors.New(unknown)
}

// Names lists the name of each item.
func Names[T any](items []T, name func(T) string) []string {
	names := make([]string, len(items))
	for i, item := range items {
		names[i] = name(item)
	}
	return names
}

// Capitalise gives some words a capital first letter.
func Capitalise(words string) string {
	_, size := utf8.DecodeRuneInString(words)
	return strings.ToUpper(words[:size]) + words[size:]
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
