package printer

import (
	"bytes"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"

	"github.com/strobe/strobe/parts/part"
	"github.com/strobe/strobe/parts/printer/internal/job"
)

// text is the bytes of a job that print as letters, and each one's place in the job.
type text struct {
	bytes  []byte
	places []int
}

// textOf gathers at most a number of bytes from some spans of a job.
func textOf(v *part.View, spans []job.Span, most int) (t text) {
	for _, span := range spans {
		span.To = min(span.To, span.From+most-len(t.bytes))
		t.bytes = append(t.bytes, takenBytes(v, uint64(span.From), uint64(span.To))...)
		for place := span.From; place < span.To; place++ {
			t.places = append(t.places, place)
		}
	}
	return t
}

// line is a line of print, and for each letter the place in the job of the byte that made it.
type line struct {
	letters []rune
	places  []int
}

// startsUTF8 reports whether the first line of some bytes is UTF-8, which text in code page 437 hardly ever is. The
// line's last letter may not be whole yet.
func startsUTF8(b []byte) bool {
	b, _, ended := bytes.Cut(b, []byte("\n"))
	for len(b) > 0 {
		letter, size := utf8.DecodeRune(b)
		if letter == utf8.RuneError && size == 1 {
			return !ended && len(b) > 1 && !utf8.FullRune(b)
		}
		b = b[size:]
	}
	return true
}

// typeset breaks text into lines. What has no letter is shown as unknown.
func typeset(t text, columns int, unknown rune) (lines []line) {
	var l line
	isUTF8 := false
	for i, size := 0, 0; i < len(t.bytes); i += size {
		if i == 0 || t.bytes[i-1] == '\n' {
			isUTF8 = startsUTF8(t.bytes[i:])
		}
		b := t.bytes[i]
		letter := charmap.CodePage437.DecodeByte(b)
		size = 1
		if isUTF8 {
			letter, size = utf8.DecodeRune(t.bytes[i:])
		}
		wraps := len(l.letters) >= columns && b != '\r'
		if b == '\n' || b == '\f' || wraps {
			lines, l = append(lines, l), line{}
		}
		width := 1
		switch {
		case strings.ContainsRune("\n\f\r\v", rune(b)):
			width = 0
		case b == '\t':
			letter, width = ' ', min(8-len(l.letters)%8, columns-len(l.letters))
		case !unicode.IsGraphic(letter) || letter == utf8.RuneError:
			letter = unknown
		}
		for range width {
			l.letters, l.places = append(l.letters, letter), append(l.places, t.places[i])
		}
	}
	return append(lines, l)
}
