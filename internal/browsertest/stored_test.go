//go:build !js

package browsertest

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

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
			if filepath.Base(folder) == "version-1" {
				stored.openStorageVersion2()
			}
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
	s.menu(".item", "New bench")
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
	s.menu(".draft .item", title)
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

// fillBrowser replaces all that the browser stores with a fixture. Times are moved so that the deleted draft has not
// expired, and every file's content is due to be erased unless something names it.
const fillBrowser = `(async ({version, stores, localStorage: items}) => {
	const done = request => new Promise((resolve, reject) => Object.assign(request, {onsuccess: resolve, onerror: reject}));
	await done(indexedDB.deleteDatabase("strobe"));
	for (const row of stores.drafts) row.deleted &&= Date.now();
	for (const row of stores.blobUses) row.updated = 1;
	for (const row of stores.blobs) row.bytes = Uint8Array.from(atob(row.bytes), letter => letter.charCodeAt(0));
	for (const row of stores.sessions) row.link = location.origin + "/" + row.link;
	const opening = indexedDB.open("strobe", version);
	opening.onupgradeneeded = () => Object.entries(stores).forEach(([name, rows]) => {
		const store = opening.result.createObjectStore(name, {keyPath: "id"});
		rows.forEach(row => store.put(row));
	});
	await done(opening);
	opening.result.close();
	localStorage.clear();
	Object.entries(items).forEach(([key, value]) => localStorage.setItem(key, value));
})(JSON.parse(%s))`

func (s storedWork) openStorageVersion2() {
	link, err := session.ParseLink(s.link("session-link.txt"))
	s.must(err)
	s.folder = "testdata/storage-2"
	s.startNewBench()
	s.eval(nil, fillBrowser, s.read("browser.json")) // The open page lets go of its database when that is deleted.
	s.reload()

	s.menu(".draft .item", "With a file")
	s.await("the draft with its file", func() bool { return s.source() == s.read("draft.yaml") })
	s.menu(".item", "Earlier versions")
	s.awaitText("#dialog", "First title")
	s.keys(kb.Escape)

	s.menu(".deleted button", "Bring back")
	s.press("#menu .draft .item", "Deleted, with a typo")
	s.awaitText("#source", "unitl: 1s")

	s.press("#learn", "")
	s.awaitText("#course .passing", "passed")
	s.keys(kb.Escape)

	s.menu(".joined .item", "unsent edits")
	// The unsent edits of version 1 have added a plotter already.
	s.await("a second plotter on the server", func() bool { return strings.Count(servertest.Source(s.T, link), "type: plotter") == 2 })
}
