package parts_test

import (
	"flag"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/internal/manual"
	"github.com/strobe/strobe/parts"
	"github.com/strobe/strobe/parts/internal/fixture"
	"github.com/strobe/strobe/parts/part"
)

var update = flag.Bool("update", false, "rewrite the generated tables of the manual")

const docs = "../docs/"

var generated = regexp.MustCompile(`(?s)(<!-- generated from the declarations -->\n).*?(<!-- end generated -->)`)

// checkPage compares a page's generated tables with what they should be.
func checkPage(t *testing.T, name, want string) {
	page := []byte(readPage(t, name))
	at := generated.FindSubmatchIndex(page)
	switch {
	case at == nil:
		t.Errorf("docs/%s has no markers for its tables", name)
	case string(page[at[3]:at[4]]) == want:
	case *update:
		if err := os.WriteFile(docs+name, slices.Concat(page[:at[3]], []byte(want), page[at[4]:]), 0o644); err != nil {
			t.Fatal(err)
		}
	default:
		t.Errorf("docs/%s is stale; run: go test ./parts -run Manual -update", name)
	}
}

// writtenAbout is the parts that have a page. The manual makes up the others' from their declarations.
func writtenAbout() []parts.Description {
	return slices.DeleteFunc(parts.DescribeAll(), func(d parts.Description) bool {
		_, err := os.Stat(docs + "parts/" + d.Type + ".md")
		return err != nil
	})
}

func TestManualHasEachPartsTables(t *testing.T) {
	for _, d := range writtenAbout() {
		checkPage(t, "parts/"+d.Type+".md", manual.PartTables(d))
	}
}

func TestManualHasEveryFunction(t *testing.T) {
	checkPage(t, "scripts.md", manual.FunctionTable(writtenAbout()...))
}

func readPage(t *testing.T, name string) string { return benchtest.ReadFiles(t, docs+name) }

func firstBench(t *testing.T, page string) string {
	_, rest, _ := strings.Cut(readPage(t, page), "```yaml\n")
	source, _, _ := strings.Cut(rest, "```")
	return source
}

func TestManualExampleRuns(t *testing.T) {
	fixture.Equal(t, "printed", string(benchtest.Pass(t, firstBench(t, "scripts.md")).Printed("printer")), "Hello\n")
	benchtest.Pass(t, firstBench(t, "gpib.md"))
	if o := benchtest.Run(t, firstBench(t, "parts/pins.md")); !o.Passed() || !slices.Equal(o.Rules(), []string{"t-setup"}) {
		t.Errorf("the example of pins ends %s with %+v", o.Status, o.Sim.Journal.Findings)
	}
}

func TestManualHasEveryRule(t *testing.T) {
	for page, rules := range map[string][]string{"ieee1284.md": ieee1284.RuleNames(), "gpib.md": gpib.RuleNames()} {
		for _, name := range rules {
			if !strings.Contains(readPage(t, page), "| `"+name+"` |") {
				t.Errorf("docs/%s does not explain %s", page, name)
			}
		}
	}
}

func TestManualHasEachPartsFindings(t *testing.T) {
	for _, d := range writtenAbout() {
		page := readPage(t, "parts/"+d.Type+".md")
		i := slices.IndexFunc(parts.Builtin, func(declared *part.Type) bool { return declared.Name == d.Type })
		for _, rule := range parts.Builtin[i].Rules {
			if !strings.Contains(page, "`"+rule+"`") {
				t.Errorf("docs/parts/%s.md does not explain %s", d.Type, rule)
			}
		}
	}
}
