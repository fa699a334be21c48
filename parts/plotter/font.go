package plotter

import (
	"strings"
	"sync"
	"unicode"
)

// glyph is a character's strokes, in widths and heights of a capital.
type glyph [][2]point

func (g glyph) centre() point {
	if len(g) == 0 {
		return point{}
	}
	low, high := g[0][0], g[0][0]
	for _, stroke := range g {
		for _, end := range stroke {
			low, high = point{min(low.x, end.x), min(low.y, end.y)}, point{max(high.x, end.x), max(high.y, end.y)}
		}
	}
	return low.plus(high).scaled(0.5)
}

// outlines draws each character on a grid. A point is two hex digits: x from 0 to 4, then y, with the baseline at 2 and
// the top of a capital at A. A space lifts the pen.
var outlines = map[rune]string{
	' ': "", '!': "2A25 2222", '"': "1A18 3A38", '#': "121A 323A 0444 0848", '$': "49190807163645443303 212A",
	'%': "024A 0A1A19090A 3343423233", '&': "4218192A39380503122244", '\'': "2A28", '(': "3A28262432", ')': "1A28262412",
	'*': "2428 0547 0745", '+': "2428 0646", ',': "232211", '-': "0646", '.': "2222", '/': "024A",
	'0': "1203091A3A49433212", '1': "182A22 1232", '2': "091A3A4947030242", '3': "091A3A49473626 364543321203",
	'4': "323A0444", '5': "4A0A07374643321203", '6': "3A2A0803123243453606", '7': "0A4A12",
	'8': "1607091A3A4947361605031232434536", '9': "122244493A1A09071646", ':': "2626 2222", ';': "2626 232211",
	'<': "490643", '=': "0747 0545", '>': "094603", '?': "091A3A49482625 2222", '@': "3537271615243544493A1A09031242",
	'A': "022A42 1535", 'B': "020A3A49473606 3645433202", 'C': "493A1A0903123243", 'D': "020A2A48442202", 'E': "4A0A0242 0636",
	'F': "4A0A02 0636", 'G': "493A1A09031232434626", 'H': "020A 424A 0646", 'I': "1A3A 2A22 1232", 'J': "4A4332120304",
	'K': "020A 4A05 1642", 'L': "0A0242", 'M': "020A254A42", 'N': "020A424A", 'O': "1203091A3A49433212",
	'P': "020A3A49473606", 'Q': "1203091A3A49433212 2441", 'R': "020A3A49473606 2642", 'S': "493A1A090716364543321203",
	'T': "0A4A 2A22", 'U': "0A031232434A", 'V': "0A224A", 'W': "0A1226324A", 'X': "024A 0A42", 'Y': "0A264A 2622",
	'Z': "0A4A0242", '[': "3A1A1232", '\\': "0A42", ']': "1A3A3212", '^': "072A47", '_': "0141", '`': "1A38",
	'a': "18384742 461605031232 3243", 'b': "0A02 0718384743321203", 'c': "4738180703123243", 'd': "4A42 4738180703123243",
	'e': "054547381807031242", 'f': "4A3A2922 1848", 'g': "48413010 4738180704133344", 'h': "0A02 0718384742", 'i': "182822 1232 2A2A",
	'j': "2838312010 3A3A", 'k': "0A02 4804 1542", 'l': "1A2A22 1232", 'm': "0802 07182722 27384742", 'n': "0802 0718384742",
	'o': "120307183847433212", 'p': "0800 0718384743321203", 'q': "4840 4738180703123243", 'r': "0802 06283847",
	's': "47381807063544433212 1203", 't': "1A13223243 0838", 'u': "0803123243 4842", 'v': "082248", 'w': "0812263248",
	'x': "0248 0842", 'y': "0822 481000", 'z': "08480242", '{': "3A2927162523 2332", '|': "212A", '}': "1A2927362523 2312",
	'~': "06173546",

	'£': "493A2A1913 130242 0636", '¥': "0A264A 2622 0646 0444", '¤': "1517373515 0415 0817 4837 4435", '°': "2A1928392A",
	'§': "3A1A183735 1715343212", '¿': "2A2A 27260403123243", '¡': "2A2A 2722", 'ß': "02091A2A39382746433222", '¯': "0B4B",
	'Æ': "022A4A 2A2242 1525 2646", 'æ': "08182723120305454738272332 3242", 'Ø': "1203091A3A49433212 024A",
	'ø': "120307183847433212 0248", '√': "0616224A", '↑': "222A 082A48", '→': "0646 284624", 'π': "0848 1812 3832",
	'⊢': "0309 0646", 'µ': "0800 03123243 4842", '±': "2529 0747 0343", '·': "2626", '¢': "4738180703123243 2129",
	'«': "280624 482644", '»': "082604 284624", '´': "3A18", '¨': "1A1A 3A3A", 'ı': "182822 1232",

	// Accents are drawn at the height for a capital.
	'\u0300': "1D3B", '\u0301': "3D1B", '\u0302': "1B2D3B", '\u0303': "0B1C3B4C", '\u0308': "1C1C 3C3C",
	'\u030A': "2B1C2D3C2B", '\u030C': "1D2B3D", '\u0327': "223110", '\u0332': "0141",
}

// accented lists the letters that carry each accent, each followed by its bare letter.
var accented = map[rune]string{
	'\u0300': "ÀAÈEÌIÒOÙUàaèeìıòoùu", '\u0301': "ÁAÉEÍIÓOÚUÝYáaéeíıóoúuýy", '\u0302': "ÂAÊEÎIÔOÛUâaêeîıôoûu",
	'\u0303': "ÃAÑNÕOãañnõo", '\u0308': "ÄAËEÏIÖOÜUŸYäaëeïıöoüuÿy", '\u030A': "ÅAåa", '\u030C': "ŠSšs", '\u0327': "ÇCçc",
}

var glyphs = sync.OnceValue(func() map[rune]glyph {
	all := map[rune]glyph{}
	for character, outline := range outlines {
		all[character] = parseOutline(outline, 0)
	}
	for accent, pairs := range accented {
		letters := []rune(pairs)
		for i := 0; i < len(letters); i += 2 {
			bare, drop := letters[i+1], 0.0
			if unicode.IsLower(bare) && accent != '\u0327' {
				drop = 2
			}
			all[letters[i]] = append(parseOutline(outlines[bare], 0), parseOutline(outlines[accent], drop)...)
		}
	}
	return all
})

// parseOutline reads one of outlines, lowered by some steps of the grid.
func parseOutline(outline string, drop float64) (strokes glyph) {
	const digits, baseline = "0123456789ABCD", 2
	at := func(xy string) point {
		x, y := float64(strings.IndexByte(digits, xy[0])), float64(strings.IndexByte(digits, xy[1]))
		return point{x / 4, (y - baseline - drop) / 8}
	}
	for path := range strings.FieldsSeq(outline) {
		for ; len(path) >= 4; path = path[2:] {
			strokes = append(strokes, [2]point{at(path), at(path[2:])})
		}
	}
	return strokes
}
