package printer

import (
	"image"
	"image/color"
	"slices"
	"unicode"
	"unicode/utf8"
)

// decodeLetter reads the first letter of some bytes as UTF-8, or failing that as a letter of ISO 8859-1.
func decodeLetter(bytes []byte) (letter rune, size int) {
	letter, size = utf8.DecodeRune(bytes)
	switch {
	case letter != utf8.RuneError:
		return letter, size
	case size == 1 && bytes[0] >= 0xC0 && unicode.IsLetter(rune(bytes[0])):
		return rune(bytes[0]), 1
	}
	return 0, size
}

// accent is a mark of two rows of six dots, and the letters that it makes of some plain ones.
type accent struct {
	letters []rune
	plain   string
	rows    [2]byte
	below   bool
}

var accents = []accent{
	{letters: []rune("àèìòùÀÈÌÒÙ"), plain: "aeiouAEIOU", rows: [2]byte{0b010000, 0b001000}},
	{letters: []rune("áéíóúýÁÉÍÓÚÝ"), plain: "aeiouyAEIOUY", rows: [2]byte{0b000100, 0b001000}},
	{letters: []rune("âêîôûÂÊÎÔÛ"), plain: "aeiouAEIOU", rows: [2]byte{0b001100, 0b010010}},
	{letters: []rune("ãñõÃÑÕ"), plain: "anoANO", rows: [2]byte{0b011001, 0b100110}},
	{letters: []rune("äëïöüÿÄËÏÖÜ"), plain: "aeiouyAEIOU", rows: [2]byte{0b000000, 0b010010}},
	{letters: []rune("åÅ"), plain: "aA", rows: [2]byte{0b001100, 0b001100}},
	{letters: []rune("çÇ"), plain: "cC", rows: [2]byte{0b000100, 0b001100}, below: true},
}

// drawAccent draws a letter's accent, which the page's ASCII font lacks, and returns the letter that is left to draw.
// origin is the left end of the letter's baseline.
func drawAccent(page *image.Gray, origin image.Point, letter rune) rune {
	const capitalHeight, smallHeight = 9, 7
	if letter < utf8.RuneSelf {
		return letter
	}
	for _, a := range accents {
		i := slices.Index(a.letters, letter)
		if i < 0 {
			continue
		}
		top := origin.Y - smallHeight - len(a.rows)
		if a.below {
			top = origin.Y
		} else if unicode.IsUpper(letter) {
			top = origin.Y - capitalHeight - len(a.rows)
		}
		for y, row := range a.rows {
			for x := range 6 {
				if row>>(5-x)&1 != 0 {
					page.SetGray(origin.X+x, top+y, color.Gray{})
				}
			}
		}
		return rune(a.plain[i])
	}
	return '.'
}
