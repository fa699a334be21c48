package bench

import (
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"
)

// The YAML library writes a text as one escaped line if it holds a letter beyond U+FFFF, such as an emoji, or a space
// at the end of a line. YAML itself allows both in a block, so private-use letters stand in for them while it writes.
const (
	firstStandIn = '\ue000'
	lastStandIn  = '\uf8ff'
)

// standIns maps each letter that the library would escape to the letter written in its place.
type standIns map[rune]rune

// withStandIns is a tree for the library to write, and what puts the true letters back in its output.
func withStandIns(n *yaml.Node) (*yaml.Node, *strings.Replacer) {
	if !anyText(n, needsStandIns) || anyText(n, defeatsStandIns) {
		return n, strings.NewReplacer()
	}
	n = clone(n)
	chosen := standIns{}
	chosen.substitute(n)
	var pairs []string
	for letter, standIn := range chosen {
		pairs = append(pairs, string(standIn), string(letter))
	}
	return n, strings.NewReplacer(pairs...)
}

func needsStandIns(text string) bool {
	return strings.Contains(text, " \n") || strings.ContainsFunc(text, beyondFFFF)
}

func beyondFFFF(letter rune) bool { return letter > 0xffff }

// defeatsStandIns reports whether a text holds a stand-in itself, or a byte order mark, after which the library escapes
// every letter.
func defeatsStandIns(text string) bool {
	return strings.ContainsFunc(text, func(letter rune) bool {
		return firstStandIn <= letter && letter <= lastStandIn || letter == '\ufeff'
	})
}

// anyText reports whether a value or a comment in a tree passes a test.
func anyText(n *yaml.Node, test func(string) bool) bool {
	if slices.ContainsFunc([]string{n.Value, n.HeadComment, n.LineComment, n.FootComment}, test) {
		return true
	}
	for _, c := range n.Content {
		if anyText(c, test) {
			return true
		}
	}
	return false
}

func (s standIns) substitute(n *yaml.Node) {
	for _, c := range n.Content {
		s.substitute(c)
	}
	if !needsStandIns(n.Value) {
		return
	}
	letters := []rune(n.Value)
	textHasBegun := false // Before it has, a space would be read as the block's indentation.
	for i, letter := range letters {
		endsLine := i+1 < len(letters) && letters[i+1] == '\n'
		isTrailingSpace := letter == ' ' && endsLine && textHasBegun
		if beyondFFFF(letter) || isTrailingSpace {
			letters[i] = s.of(letter)
		}
		textHasBegun = textHasBegun || letter != ' ' && letter != '\n'
	}
	n.Value = string(letters)
}

// of is a letter's stand-in, or the letter itself once there are none left.
func (s standIns) of(letter rune) rune {
	if standIn, ok := s[letter]; ok {
		return standIn
	}
	next := firstStandIn + rune(len(s))
	if next > lastStandIn {
		return letter
	}
	s[letter] = next
	return next
}
