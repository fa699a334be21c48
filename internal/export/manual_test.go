package export_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/strobe/strobe/internal/export"
)

func pageWithManual() fstest.MapFS {
	page := builtPage("icon.svg").(fstest.MapFS)
	page["manual/index.html"] = &fstest.MapFile{Data: []byte(`<meta content="strobe manual"><a href="../?example=x"><a href="parts/pc.html">`)}
	page["manual/parts/pc.html"] = &fstest.MapFile{Data: []byte(`<script src="../../embed.js"><a href="../index.html">`)}
	return page
}

func TestTheStaticManualHoldsItsRuntime(t *testing.T) {
	dir := t.TempDir()
	if err := os.Mkdir(filepath.Join(dir, ".git"), 0o777); err != nil {
		t.Fatal(err)
	}
	for range 2 {
		if err := export.Manual(pageWithManual(), dir); err != nil {
			t.Fatal(err)
		}
	}
	names, files := contents(dir)
	if !strings.HasSuffix(files["index.html"], `<a href="strobe/?example=x"><a href="parts/pc.html">`) ||
		files["parts/pc.html"] != `<script src="../strobe/embed.js"><a href="../index.html">` ||
		files["strobe/embed.js"] != "the element" || files["strobe/manual/parts/pc.html"] != "" {
		t.Errorf("the folder holds %v, with %q and %q", names, files["index.html"], files["parts/pc.html"])
	}
}

func TestTheStaticManualOverwritesNothingOfTheUsers(t *testing.T) {
	dir := t.TempDir()
	if err := os.CopyFS(dir, fstest.MapFS{"parts/pc.html": {Data: []byte("mine")}}); err != nil {
		t.Fatal(err)
	}
	err := export.Manual(pageWithManual(), dir)
	if names, files := contents(dir); err == nil || len(names) != 1 || files["parts/pc.html"] != "mine" {
		t.Errorf("%v, leaving %v", err, names)
	}
}
