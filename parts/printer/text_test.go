package printer

import "testing"

func TestTextIsCodePage437OrUTF8(t *testing.T) {
	for bytes, want := range map[string]string{
		"Grüße, 5 €": "Grüße, 5 €", "Gr\x81\xE1e, caf\x82": "Grüße, café", "\xDA\xC4\xBF \xE6\xEA": "┌─┐ µΩ", "a\x01\x7Fb": "a··b",
		"\xC4\xC4": "──", "5 \xE2\x82": "5 ··",
	} {
		got := typeset(text{[]byte(bytes), make([]int, len(bytes))}, 26, '·')[0]
		if string(got.letters) != want || len(got.places) != len(got.letters) {
			t.Errorf("%q prints as %q, want %q", bytes, string(got.letters), want)
		}
	}
}
