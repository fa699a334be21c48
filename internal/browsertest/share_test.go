//go:build !js

package browsertest

import (
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/strobe/strobe/assets"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/internal/servertest"
	"github.com/strobe/strobe/server"
)

// agree waits until every tab has sent all that it has, and shows the same text.
func agree(tabs ...tab) string {
	tabs[0].Helper()
	tabs[0].await("the tabs to agree", func() bool {
		for _, b := range tabs {
			if b.value(`document.getElementById("connection").dataset.pending`) != "0" || b.source() != tabs[0].source() {
				return false
			}
		}
		return true
	})
	return tabs[0].source()
}

func (b tab) share() (edit, view string) {
	b.Helper()
	b.press("#share", "")
	b.awaitText(`input[name="view"]`, "#k=")
	b.shot("share")
	defer b.keys(kb.Escape)
	return b.text(`input[name="edit"]`), b.text(`input[name="view"]`)
}

func (b tab) nudge(name string) {
	b.Helper()
	b.drag(b.at(name), b.at(name).Add(draw.Pt(40, 50)))
}

func TestTwoTabsEditOneBenchAndAViewTabCannot(t *testing.T) {
	first := open(t, serve(t, server.Config{})+"?example=hello-printer")
	edit, view := first.share()
	second, viewer := open(t, edit), open(t, view)
	all := []tab{first, second, viewer}
	for _, b := range all {
		b.runToEnd()
	}

	// A drag shows in the other tab before it is let go.
	was := second.where("printer")
	first.startDrag(first.at("printer"), first.at("printer").Add(draw.Pt(0, 60)))
	second.await("the drag to show", func() bool { return second.where("printer").Y-second.where("pc").Y > 20 })
	second.shot("drag")
	first.mouse(chromedp.MouseReleased, first.at("printer"), false)
	second.drop("mcu", second.where("").Corner().Add(draw.Pt(90, 250)))
	agree(all...)
	if b := viewer.bench(); b.Part("mcu") == nil || b.Part("printer").Pos[1] == 0 || viewer.where("printer") == was {
		t.Fatalf("an edit is missing from\n%s", b.Source())
	}

	// Both type in one script, at its two ends.
	for b, key := range map[tab]string{first: kb.Home, second: kb.End} {
		b.click(b.at("pc"))
		b.edit("#inspector")
		b.keys(key, kb.ModifierCtrl)
	}
	first.keys(kb.Enter + kb.ArrowUp)
	top, bottom := "#top", "#end" // Comments, so that the script compiles however much an undo takes back.
	for i := range top {
		first.keys(top[i : i+1])
		second.keys(bottom[i : i+1])
	}
	agree(all...)
	if script := first.bench().Part("pc").Script(); !strings.HasPrefix(strings.TrimSpace(first.text("#inspector .cm-line")), "#top\nDATA") || !strings.HasSuffix(script, ")\n#end") {
		t.Errorf("the script is\n%s", script)
	}
	first.keys("z", kb.ModifierCtrl)
	agree(all...)
	if strings.Contains(second.bench().Part("pc").Script(), "#top") || !strings.HasSuffix(second.bench().Part("pc").Script(), "#end") {
		t.Errorf("after one tab's undo the script is\n%s", second.bench().Part("pc").Script())
	}

	before := viewer.source()
	viewer.nudge("lpt1")
	viewer.keys(kb.Delete)
	viewer.awaitText("#toast", "view link")
	viewer.drop("printer", viewer.at(""))
	if refusal := viewer.value(`strobe.load("version: 1").then(() => "", e => e.message)`); refusal == "" || agree(all...) != before {
		t.Errorf("the view tab changed the bench to\n%s", viewer.source())
	}
	if a, b, c := first.runToEnd(), second.runToEnd(), viewer.runToEnd(); a != b || b != c || a.Hash == "" {
		t.Errorf("the tabs end %+v, %+v and %+v", a, b, c)
	}

	viewer.press("#share", "")
	viewer.press("#dialog button", "Fork a copy")
	viewer.nudge("lpt1")
	if viewer.source() == before || agree(first, second) != before {
		t.Error("the fork is not a bench of its own")
	}
}

func TestAClassFollowsAndHistoryRestores(t *testing.T) {
	s := serve(t, server.Config{})
	source, _ := assets.Example("hello-printer")
	edit, view := servertest.Share(t, s, source)
	teacher, pupil := open(t, edit.URL()), open(t, view.URL())
	teacher.runToEnd()
	teacher.press("#share", "")
	teacher.press(`input[name="name"]`, "")
	teacher.keys("a", kb.ModifierCtrl)
	teacher.keys("Teacher" + kb.Escape)
	pupil.press(`#people [aria-label="Follow Teacher"]`, "")
	pupil.press("#fold-inspector", "") // The teacher's will open, and the two benches are to have the same area.

	teacher.click(teacher.find("#waves", ""))
	teacher.press("#zoom-out", "")
	teacher.click(teacher.at("printer"))
	pupil.await("the teacher's playhead and view", func() bool {
		return pupil.text("#clock") == teacher.text("#clock") && pupil.at("printer").Distance(teacher.at("printer")) < 2
	})
	teacher.press("#inspector button", "paper-out")
	agree(teacher, pupil)
	if len(pupil.bench().Actions) != 1 || pupil.bench().Actions[0].At.Nanoseconds() < 1000 {
		t.Errorf("the pupil has the actions %+v", pupil.bench().Actions)
	}
	pupil.shot("following")

	teacher.press("#title", "")
	teacher.press("#menu button", "History")
	teacher.awaitText(".preview", "paper-out")
	teacher.press(".history .item:last-child", "")
	teacher.await("the first state", func() bool { return teacher.text(".preview") == source })
	teacher.shot("history")
	teacher.press("#dialog button", "Restore")
	if got := agree(teacher, pupil); got != source {
		t.Errorf("restored:\n%s", got)
	}

	teacher.press("#share", "")
	teacher.press("#dialog button", "Replace the links")
	pupil.awaitText("#banner", "does not work")
	teacher.await("new links", func() bool { return !strings.Contains(teacher.text(`input[name="edit"]`), edit.Key) })
	teacher.awaitText("#connection", "Live")
	teacher.press("#dialog button", "Delete the session")
	teacher.awaitText("#toast", "This copy is yours")
	if answer := servertest.Do(t, http.MethodGet, edit.API("/bench"), edit.Key, ""); answer.Status != http.StatusNotFound || teacher.source() != source {
		t.Errorf("the deleted session answers %d, and the tab keeps\n%s", answer.Status, teacher.source())
	}
}

func TestEditsMadeOfflineOutlastAReloadAndMerge(t *testing.T) {
	s := serve(t, server.Config{})
	proxy := newProxy(t, s)
	source, _ := assets.Example("hello-printer")
	edit, _ := servertest.Share(t, proxy.URL+"/", source)
	b := open(t, edit.URL())
	b.awaitText("#connection", "Live")

	proxy.cut(true)
	b.awaitText("#connection", "Offline")
	b.nudge("printer")
	b.awaitText("#connection", "1 unsent")
	b.shot("offline")
	servertest.Do(t, http.MethodPut, edit.API("/bench"), edit.Key, strings.Replace(source, "title: Hello", "title: Goodbye", 1))
	b.reload()
	if b.bench().Part("printer").Pos == nil {
		t.Errorf("the reload lost the edit:\n%s", b.source())
	}

	proxy.cut(false)
	b.awaitText("#connection", "Live")
	if merged := agree(b); !strings.Contains(merged, "Goodbye") || !strings.Contains(merged, "pos:") || servertest.Source(t, edit) != merged {
		t.Errorf("the tab has\n%s\nand the server\n%s", merged, servertest.Source(t, edit))
	}
}

func TestATabOfAnotherBuildIsAskedToReload(t *testing.T) {
	serve(t, server.Config{}) // It builds the page.
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS(pageDir)); err != nil {
		t.Fatal(err)
	}
	if err := os.WriteFile(filepath.Join(dir, "build.txt"), []byte("newer"), 0o600); err != nil {
		t.Fatal(err)
	}
	edit, _ := servertest.Share(t, serve(t, server.Config{Page: os.DirFS(dir)}), "version: 1\n")
	open(t, edit.URL()).awaitText("#banner", "Reload")
}

func TestDraftsFilesAndPackedLinks(t *testing.T) {
	url := serve(t, server.Config{})
	b := open(t, url+"?example=hello-printer")
	b.nudge("printer")
	mine := b.source()
	b.reload()
	if b.source() != mine {
		t.Errorf("after a reload:\n%s", b.source())
	}

	b.press("#share", "")
	b.awaitText(`input[name="packed"]`, "#b=")
	b.visit(b.text(`input[name="packed"]`))
	if b.source() != mine {
		t.Errorf("the packed link holds\n%s", b.source())
	}
	b.nudge("lpt1")
	b.visit(url + "?example=paper-out")
	b.nudge("lpt1")
	b.press("#title", "")
	b.awaitText("#menu .draft", "Open now")
	if drafts := b.text("#menu .draft"); strings.Count(drafts, "Hello, printer") != 2 || strings.Count(drafts, "Out of paper") != 1 {
		t.Errorf("the drafts are\n%s", drafts)
	}
	b.press("#menu .draft:last-child .item", "")
	b.await("the first draft, untouched", func() bool { return b.source() == mine })

	file := filepath.Join(t.TempDir(), "saved.yaml")
	if err := os.WriteFile(file, []byte("\ufeffversion: 1\r\ntitle: <i>From a file</i>\r\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	b.do(chromedp.SetUploadFiles(chromedp.CSS("#picker"), []string{file}))
	b.awaitText("#title-text", "<i>From a file</i>")

	b.visit(url + "#b=1.AAAA_cut")
	b.awaitText("#banner", "damaged")
}
