package plotter

import "strings"

// nationalBytes are the bytes at which most character sets differ from ASCII.
const nationalBytes = "#$'@[\\]^_`{|}~"

// The two sets that share no letters with ASCII.
const (
	romanExtensions = 7
	katakana        = 8
)

// characterSets holds what each set of CS and CA has at nationalBytes. Sets 30 to 39 are variants of ISO 646.
var characterSets = map[int]string{
	0:  nationalBytes,
	1:  "#$'@[√]↑\u0332\u0300π⊢→\u0303",                     // HP 9825.
	2:  "£$\u0301@[ç]\u0302\u0332\u0300\u0308\u030A\u0308'", // French and German.
	3:  "£$'@ØÆøæ\u0332`\u0308\u030A\u0308\u030A",           // Scandinavian.
	4:  "¿$\u0301@[¡]\u0302\u0332`\u0303\u0303\u0303\u0303", // Spanish and Latin American.
	6:  "#$'@[¥]^_`{|}¯",                                    // JIS ASCII.
	9:  "#¤'@[\\]^_`{|}¯",                                   // The International Reference Version.
	30: "#¤'@ÄÖÅ^_`äöå¯",                                    // Swedish.
	31: "#¤'ÉÄÖÅÜ_éäöåü",                                    // Swedish, for names.
	32: "#$'@ÆØÅ^_`æøå¯",                                    // Norwegian, version 1.
	33: "#$'§ÄÖÜ^_`äöüß",                                    // German.
	34: "£$'à°ç§^_`éùè¨",                                    // French.
	35: "£$'@[\\]^_`{|}¯",                                   // British.
	36: "£$'§°çé^_ùàòèì",                                    // Italian.
	37: "£$'§¡Ñ¿^_`°ñç~",                                    // Spanish.
	38: "#$'§ÃÇÕ^_`ãçõ°",                                    // Portuguese.
	39: "§$'@ÆØÅ^_`æøå|",                                    // Norwegian, version 2.

	romanExtensions: "",
	katakana:        "",
}

// roman8 is the upper half of HP's Roman-8, which set 7 has from '!' to '~'.
var roman8 = []rune("ÀÂÈÊËÎÏ´`^¨~ÙÛ£¯Ýý°ÇçÑñ¡¿¤£¥§ƒ¢âêôûáéóúàèòùäëöüÅîØÆåíøæÄìÖÜÉïßÔÁÃãÐðÍÌÓÒÕõŠšÚŸÿÞþ·µ¶¾-¼½ªº«■»±")

// lookUp returns the character that a set has at a byte from ' ' to '~'.
func lookUp(set int, b byte) rune {
	national := strings.IndexByte(nationalBytes, b)
	switch {
	case b == ' ':
		return ' '
	case set == romanExtensions:
		return roman8[b-'!']
	case set == katakana:
		return '｡' + rune(b-'!')
	case national >= 0:
		return []rune(characterSets[set])[national]
	}
	return rune(b)
}

// isAccent reports whether a character is one of Unicode's combining marks.
func isAccent(character rune) bool { return character >= '\u0300' && character <= '\u036F' }
