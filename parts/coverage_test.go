package parts_test

import (
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var (
	testFunction = regexp.MustCompile(`(?m)^func (Test\w+)\(`)
	citedTest    = regexp.MustCompile("`(Test[A-Z0-9]\\w+)(?:/([\\w-]+))?`")
)

// A COVERAGE.md maps the sections of a data sheet or a standard to tests, which may be in any package.
func TestCoverageNamesOnlyTestsThatExist(t *testing.T) {
	tables, sources := map[string]string{}, map[string][]string{}
	repository := os.DirFS("..")
	err := fs.WalkDir(repository, ".", func(name string, _ fs.DirEntry, err error) error {
		isTable := path.Base(name) == "COVERAGE.md"
		if path.Base(name) == "node_modules" {
			return fs.SkipDir
		}
		if err != nil || !isTable && !strings.HasSuffix(name, "_test.go") {
			return err
		}
		data, err := fs.ReadFile(repository, name)
		text := string(data)
		if isTable {
			tables[name] = text
		}
		for _, m := range testFunction.FindAllStringSubmatch(text, -1) {
			sources[m[1]] = append(sources[m[1]], text)
		}
		return err
	})
	if err != nil || len(tables) == 0 {
		t.Fatalf("%d tables were found: %v", len(tables), err)
	}
	for name, table := range tables {
		cited := citedTest.FindAllStringSubmatch(table, -1)
		if len(cited) == 0 {
			t.Errorf("%s names no test", name)
		}
		for _, m := range cited {
			test, subtest := m[1], m[2]
			hasSubtest := func(source string) bool { return subtest == "" || strings.Contains(source, `"`+subtest) }
			if !slices.ContainsFunc(sources[test], hasSubtest) {
				t.Errorf("%s names %s, which does not exist", name, m[0])
			}
		}
	}
}
