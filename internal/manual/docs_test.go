package manual_test

import (
	"encoding/json"
	"errors"
	"html"
	"io/fs"
	"net/url"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/ast"
	"github.com/yuin/goldmark/text"

	"github.com/strobe/strobe/assets"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/internal/manual"
	"github.com/strobe/strobe/parts"
)

// These tests are of the real manual. Its commands are tested in internal/cli.

const root = "../.."

var built = sync.OnceValues(func() (map[string][]byte, error) {
	return manual.Build(os.DirFS(root+"/docs"), parts.DescribeAll()...)
})

func site(t *testing.T) map[string][]byte {
	t.Helper()
	files, err := built()
	if err != nil {
		t.Fatal(err)
	}
	return files
}

func TestManualLinksLeadToFilesOfTheRepository(t *testing.T) {
	readme, err := os.ReadFile(root + "/README.md")
	if err != nil {
		t.Fatal(err)
	}
	sources := map[string][]byte{"README.md": readme}
	for name, data := range site(t) {
		if path.Ext(name) == ".md" {
			sources["docs/"+name] = data
		}
	}
	for name, source := range sources {
		_ = ast.Walk(goldmark.DefaultParser().Parse(text.NewReader(source)), func(n ast.Node, entering bool) (ast.WalkStatus, error) {
			if link, ok := n.(*ast.Link); ok && entering {
				to, err := url.Parse(string(link.Destination))
				if err == nil && to.Scheme == "" {
					_, err = fs.Stat(os.DirFS(root), path.Join(path.Dir(name), to.Path))
				}
				if err != nil {
					t.Errorf("%s: %v", name, err)
				}
			}
			return ast.WalkContinue, nil
		})
	}
}

var (
	reference = regexp.MustCompile(`<([\w-]+)[^<>]*? (?:href|src)="([^"]*)"`)
	inline    = regexp.MustCompile(`<style|<script>|<[^<>]* (style|on\w+)="`)
	example   = regexp.MustCompile(`example(?:="|=)([\w-]+)"`)
)

func TestManualSiteIsWholeAndWithinTheContentPolicy(t *testing.T) {
	files := site(t)
	// What the page's build adds, and the page itself.
	beside := strings.Fields("manual.css manual.js .. ../icon.svg ../fonts.css ../embed.js ../bench.schema.json")
	for name, data := range files {
		if path.Ext(name) != ".html" {
			continue
		}
		if found := inline.Find(data); found != nil {
			t.Errorf("%s has %s, which the policy forbids", name, found)
		}
		for _, m := range example.FindAllSubmatch(data, -1) {
			if _, ok := assets.Example(string(m[1])); !ok {
				t.Errorf("%s names the example %s", name, m[1])
			}
		}
		for _, m := range reference.FindAllStringSubmatch(string(data), -1) {
			to, err := url.Parse(html.UnescapeString(m[2]))
			if err != nil || strings.HasPrefix(m[2], "/") || to.Host != "" && m[1] != "a" {
				t.Errorf("%s: %s is not relative (%v)", name, m[2], err)
				continue
			}
			target := name
			if to.Path != "" {
				target = path.Join(path.Dir(name), to.Path)
			}
			inManual := to.Scheme == "" && !slices.Contains(beside, target)
			hasAnchor := to.Fragment == "" || strings.Contains(string(files[target]), ` id="`+to.Fragment+`"`)
			if inManual && (files[target] == nil || !hasAnchor) {
				t.Errorf("%s: %s leads nowhere", name, m[2])
			}
		}
	}
}

func TestManualBenchesRun(t *testing.T) {
	ran := 0
	for name, source := range site(t) {
		if path.Ext(name) != ".md" {
			continue
		}
		for _, l := range manual.Listings(source) {
			if !l.IsBench() {
				continue
			}
			ran++
			t.Run(name, func(t *testing.T) {
				if o := benchtest.Run(t, l.Text); o.Passed() == l.Fails() {
					t.Errorf("the bench at line %d ends %s, with %+v", l.Line, o.Status, o.Sim.Journal.Findings)
				}
			})
		}
	}
	if ran < 5 {
		t.Errorf("only %d benches were found", ran)
	}
}

// This test follows docs/adding-a-part.md in an overlay, which leaves the repository as it is.
func TestManualAddsAPart(t *testing.T) {
	const catalogue, folder = "parts/parts.go", "parts/countdown"
	scratch, replace := t.TempDir(), map[string]string{}
	save := func(name, text string) string {
		file := filepath.Join(scratch, path.Base(name))
		if err := os.WriteFile(file, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
		return file
	}
	if _, err := os.Stat(filepath.Join(root, folder)); !errors.Is(err, fs.ErrNotExist) {
		t.Skip("the page has been followed here already")
	}
	list, err := os.ReadFile(filepath.Join(root, catalogue))
	if err != nil {
		t.Fatal(err)
	}
	for _, l := range manual.Listings(site(t)["adding-a-part.md"]) {
		if l.Sketch() {
			continue
		}
		switch l.Language {
		case "go":
			replace[l.Title()] = save(l.Title(), l.Text)
		case "diff":
			before, added, _ := strings.Cut(l.Text[1:], "+")
			imports := "import (\n\t\"github.com/strobe/strobe/" + folder + "\"\n"
			replace[catalogue] = save(catalogue, strings.NewReplacer(before, before+added, "import (\n", imports).Replace(string(list)))
		}
	}
	overlay, _ := json.Marshal(map[string]any{"Replace": replace})
	binary := filepath.Join(scratch, "countdown.test")
	compile := exec.Command("go", "test", "-c", "-vet=off", "-ldflags=-s -w", "-overlay", save("overlay.json", string(overlay)), "-o", binary, "./"+folder)
	compile.Dir = root
	if out, err := compile.CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	if out, err := exec.Command(binary, "-test.v").CombinedOutput(); err != nil || !strings.Contains(string(out), "--- PASS") {
		t.Errorf("%v\n%s", err, out)
	}
}
