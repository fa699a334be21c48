//go:build !js

package browsertest

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/strobe/strobe/internal/servertest"
	"github.com/strobe/strobe/run"
	"github.com/strobe/strobe/server"
	"github.com/strobe/strobe/server/session"
)

// What users have stored with a release must open whole in every later one. testdata/README.md describes the files.
func TestWhatAReleaseStoredOpensWhole(t *testing.T) {
	folders, err := filepath.Glob("testdata/version-*")
	if err != nil || len(folders) == 0 {
		t.Fatalf("no fixtures were found: %v", err)
	}
	for _, folder := range folders {
		t.Run(filepath.Base(folder), func(t *testing.T) {
			data := t.TempDir()
			err := os.CopyFS(data, os.DirFS(filepath.Join(folder, "data")))
			if err != nil {
				t.Fatal(err)
			}
			proxy := newProxy(t, serve(t, server.Config{Data: data}))
			stored := storedWork{tab: launch(t), folder: folder, proxy: proxy}
			stored.openPackedLink()
			stored.openDraft()
			stored.openFile()
			stored.sendUnsentEdits()
		})
	}
}

// storedWork is a browser and a server that have one release's fixtures.
type storedWork struct {
	tab
	folder string
	proxy  *cuttableProxy
}

func (s storedWork) read(name string) string {
	s.Helper()
	data, err := os.ReadFile(filepath.Join(s.folder, name))
	s.must(err)
	return string(data)
}

func (s storedWork) link(name string) string {
	s.Helper()
	return s.proxy.URL + "/" + strings.TrimSpace(s.read(name))
}

func (s storedWork) fillLocalStorage(name string) {
	s.Helper()
	s.eval(nil, "Object.entries(JSON.parse(%s)).forEach(([key, value]) => localStorage.setItem(key, value))", s.read(name))
}

func (s storedWork) expectBench(what, got, name string) {
	s.Helper()
	if got != s.read(name) {
		s.Errorf("%s differs from %s:\n%s", what, name, got)
	}
}

func (s storedWork) startNewBench() {
	s.Helper()
	s.press("#title", "")
	s.press("#menu .item", "New bench")
	s.await("an empty bench", func() bool { return len(s.bench().Parts) == 0 })
}

func (s storedWork) openPackedLink() {
	s.visit(s.link("packed-link.txt"))
	s.expectBench("the packed link", s.source(), "bench.yaml")
	end := s.runToEnd()
	if end.Status != run.Done {
		s.Errorf("the bench ends %+v", end)
	}
}

func (s storedWork) openDraft() {
	title := s.bench().Title
	s.startNewBench()
	s.fillLocalStorage("draft.json")
	s.press("#title", "")
	s.press("#menu .draft .item", title)
	s.awaitText("#title-text", title)
	s.expectBench("the draft", s.source(), "bench.yaml")
}

func (s storedWork) openFile() {
	title := s.bench().Title
	s.startNewBench()
	path, err := filepath.Abs(filepath.Join(s.folder, "bench.yaml"))
	s.must(err)
	s.do(chromedp.SetUploadFiles(chromedp.CSS("#picker"), []string{path}))
	s.awaitText("#title-text", title)
	s.expectBench("the file", s.source(), "bench.yaml")
}

func (s storedWork) sendUnsentEdits() {
	s.fillLocalStorage("unsent-edits.json")
	s.proxy.cut(true)
	s.visit(s.link("session-link.txt"))
	s.awaitText("#connection", "unsent")
	s.expectBench("the offline tab", s.source(), "unsent-edits.yaml")

	s.proxy.cut(false)
	s.awaitText("#connection", "Live")
	s.expectBench("the live tab", agree(s.tab), "unsent-edits.yaml")
	link, err := session.ParseLink(s.link("session-link.txt"))
	s.must(err)
	s.expectBench("the server's bench", servertest.Source(s.T, link), "unsent-edits.yaml")
}
