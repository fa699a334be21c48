package printer

import (
	"image"
	"slices"
	"testing"
)

func TestAccentedLettersArePrinted(t *testing.T) {
	for bytes, want := range map[string]string{
		"Grüße, café": "Grüße, café", "caf\xE9!": "café!", "a\x01\x80\xF7b": "a···b", "5 €": "5 €",
	} {
		if got := typeset([]byte(bytes), 26, '·')[0]; string(got.letters) != want || len(got.bytes) != len(got.letters) {
			t.Errorf("%q prints as %q, want %q", bytes, string(got.letters), want)
		}
	}
	page := image.NewGray(image.Rect(0, 0, 7, 13))
	for i := range page.Pix {
		page.Pix[i] = 0xFF
	}
	if plain := drawAccent(page, image.Pt(0, 11), 'É'); plain != 'E' || !slices.Contains(page.Pix, 0) {
		t.Errorf("É leaves %q to draw, and the page %v", plain, page.Pix)
	}
}
