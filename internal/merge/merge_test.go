package merge

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestAChangeOnOneSideOnlyIsTakenExactly(t *testing.T) {
	text := rapid.StringOf(rapid.RuneFrom([]rune("ab é🎉\n\n")))
	rapid.Check(t, func(t *rapid.T) {
		base, edited := text.Draw(t, "base"), text.Draw(t, "edited")
		for _, sides := range [][2]string{{edited, base}, {base, edited}, {edited, edited}} {
			if got, clash := Text(base, sides[0], sides[1]); got != edited || clash {
				t.Fatalf("%q gives %q, with clash %v", sides, got, clash)
			}
		}
	})
}

func TestListsKeepInsertionsAndRemovalsOfBothSides(t *testing.T) {
	got := Lists(strings.Fields("a b c d"), strings.Fields("a mine c d both"), strings.Fields("both a b c theirs"))
	if want := strings.Fields("both a mine c theirs"); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
