package manual_test

import (
	"os"
	"strings"
	"testing"
)

// Others link to a release's pages and sections. Each line of the file is a page and its anchors.
func TestManualKeepsTheRoutesOfReleases(t *testing.T) {
	routes, err := os.ReadFile("testdata/released-routes.txt")
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(routes)) {
		fields := strings.Fields(line)
		name, anchors := fields[0], fields[1:]
		page, ok := site(t)[name]
		if !ok {
			t.Errorf("%s is gone", name)
			continue
		}
		for _, anchor := range anchors {
			if !strings.Contains(string(page), ` id="`+anchor+`"`) {
				t.Errorf(`%s has lost #%s. Put <div id="%[2]s"></div> where its subject is now`, name, anchor)
			}
		}
	}
}
