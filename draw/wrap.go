package draw

import "strings"

// Wrap breaks text into lines at its spaces. A word that is wider than the width has a line to itself.
func (l *List) Wrap(text string, f Font, width float32) (lines []string) {
	for word := range strings.FieldsSeq(text) {
		last := len(lines) - 1
		if last >= 0 && l.Measure(lines[last]+" "+word, f) <= width {
			lines[last] += " " + word
		} else {
			lines = append(lines, word)
		}
	}
	return lines
}
