package export_test

import (
	"bytes"
	"compress/gzip"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/internal/export"
)

// builtPage stands for the page as the build stores it, with one more file of the given name.
func builtPage(extra string) fs.FS {
	page := fstest.MapFS{".gitignore": {}, "embed.js.br": {}, extra: {Data: []byte("extra")}}
	for name, text := range map[string]string{"index.html": "<title>Strobe</title>", "embed.js": "the element", "strobe.wasm": "\x00asm"} {
		var packed bytes.Buffer
		w := gzip.NewWriter(&packed)
		_, _ = w.Write([]byte(text))
		_ = w.Close()
		page[name+".gz"] = &fstest.MapFile{Data: packed.Bytes()}
	}
	return page
}

func entry(t *testing.T, file, title string) export.Entry {
	t.Helper()
	b, err := bench.Parse("version: 1\ntitle: '" + title + "'\nparts: {printer: {type: printer}}\n")
	if err != nil {
		t.Fatal(err)
	}
	return export.Entry{Name: export.NameOf(file), Bench: b}
}

func contents(dir string) (names []string, files map[string]string) {
	files = map[string]string{}
	_ = fs.WalkDir(os.DirFS(dir), ".", func(name string, _ fs.DirEntry, _ error) error {
		if data, err := os.ReadFile(filepath.Join(dir, name)); err == nil {
			names, files[name] = append(names, name), string(data)
		}
		return nil
	})
	return names, files
}

func TestRepeatedExportsShareOneRuntime(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "new")
	if err := export.Folder(builtPage("old.js"), dir, []export.Entry{entry(t, "a/First #1.YAML", "<script>alert(1)</script>")}); err != nil {
		t.Fatal(err)
	}
	if err := export.Folder(builtPage("new.js"), dir, []export.Entry{entry(t, "-", "Second")}); err != nil {
		t.Fatal(err)
	}
	names, files := contents(dir)
	want := strings.Fields(`benches/bench-light.svg benches/bench.svg benches/bench.yaml benches/first-1-light.svg benches/first-1.svg
		benches/first-1.yaml embed.js index.html strobe/embed.js strobe/files.txt strobe/index.html strobe/new.js strobe/sources.json strobe/strobe.wasm.gz`)
	if !slices.Equal(names, want) || files["strobe/embed.js"] != "the element" || !strings.Contains(files["strobe/index.html"], "strobe-static") {
		t.Errorf("the folder holds %v, and its runtime is %q and %q", names, files["strobe/embed.js"], files["strobe/index.html"])
	}
	_, after, _ := strings.Cut(files["index.html"], "<h1>Second</h1>")
	if !strings.Contains(after, "<h2>&lt;script&gt;alert(1)&lt;/script&gt;</h2>") {
		t.Errorf("the index does not list the first bench after the second, as text:\n%s", files["index.html"])
	}
}

func TestAnExportOverwritesNothingOfTheUsers(t *testing.T) {
	for _, name := range []string{"index.html", "embed.js", "benches/mine.yaml", "benches/mine.svg", "strobe/index.html"} {
		dir := t.TempDir()
		if err := os.CopyFS(dir, fstest.MapFS{name: {Data: []byte("mine")}}); err != nil {
			t.Fatal(err)
		}
		err := export.Folder(builtPage("x"), dir, []export.Entry{entry(t, "mine.yaml", "Mine")})
		if names, files := contents(dir); err == nil || len(names) != 1 || files[name] != "mine" {
			t.Errorf("over %s: %v, leaving %v", name, err, names)
		}
	}
	err := export.Folder(builtPage("x"), t.TempDir(), []export.Entry{entry(t, "a/x.yaml", "A"), entry(t, "b/X.json", "B")})
	if err == nil || !strings.Contains(err.Error(), "two of the benches") {
		t.Errorf("two benches of one name: %v", err)
	}
}

func TestABenchReplacesOnlyItsOwnEarlierExport(t *testing.T) {
	dir := t.TempDir()
	for _, step := range []struct{ from, title, name string }{
		{"a", "First", "bench"}, {"b", "Second", "bench-2"}, {"a", "First again", "bench"}, {"b", "Second again", "bench-2"},
	} {
		entries := []export.Entry{entry(t, "bench.yaml", step.title)}
		entries[0].From = step.from
		err := export.Folder(builtPage("x"), dir, entries)
		if _, files := contents(dir); err != nil || !strings.Contains(files["benches/"+step.name+".yaml"], step.title) {
			t.Errorf("%s was exported as %s: %v", step.title, entries[0].Name, err)
		}
	}
}
