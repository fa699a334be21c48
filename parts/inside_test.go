package parts_test

import (
	"regexp"
	"slices"
	"testing"

	"github.com/strobe/strobe/parts"
)

// A search and replace in the code can reach the sentences that users read.
func TestInsideViewsShowNoGoName(t *testing.T) {
	qualifiedName := regexp.MustCompile(`\b[a-z]+\.[A-Z]\w+`)
	for _, kind := range parts.Builtin {
		if kind.Inside == nil {
			continue
		}
		for _, block := range append(slices.Concat(kind.Inside.Path...), kind.Inside.Blocks...) {
			if name := qualifiedName.FindString(block.Doc); name != "" {
				t.Errorf("the %s's block %q speaks of %s", kind.Name, block.Title, name)
			}
		}
	}
}
