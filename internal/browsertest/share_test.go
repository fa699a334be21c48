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
	"github.com/strobe/strobe/server/session"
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
	second.dragFromPalette("mcu", second.where("").Corner().Add(draw.Pt(90, 250)))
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
	viewer.dragFromPalette("printer", viewer.at(""))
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

	teacher.menu("button", "History")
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

func TestALinkKeepsAMomentAndATourPlays(t *testing.T) {
	url := serve(t, server.Config{})
	b := open(t, url+"?example=gpib-query")
	b.runToEnd()
	b.press("#start-tour", "")
	b.press(`#tour [aria-label="Next note"]`, "")
	note := b.bench().Notes[1]
	b.awaitText("#tour", note.Text)
	b.keys("a")
	b.press(".tab", "Transfers")
	clock, selected := b.text("#clock"), b.text("#inspector h2")
	b.press("#share", "")
	b.press(`input[name="moment"]`, "")
	b.visit(b.text(`input[name="packed"]`))
	b.awaitText("#clock", clock)
	if b.text("#inspector h2") != selected || b.text("#transfers") == "" || b.value(`document.getElementById("mark-a").ariaPressed`) != "true" {
		t.Errorf("the link shows %q, and not %q with the transfers and a cursor", b.text("#inspector h2"), selected)
	}

	b.press("#examples", "")
	b.press(`input[name="example"]`, "")
	b.keys("paper")
	b.await("its picture", func() bool {
		return b.value(`String(document.querySelector(".gallery img").naturalWidth > 0)`) == "true"
	})
	b.press(".gallery a", "Out of paper")
	b.awaitText("#title", "Out of paper")
}

func TestASlowShareAtAnotherAddressKeepsTheTyping(t *testing.T) {
	const public = "https://strobe.example/"
	url := serve(t, server.Config{PublicURL: public})
	b := launch(t)
	b.beforeEachPage(`{ const now = fetch; window.fetch = (path, options) => options?.method !== "POST" ? now(path, options)
		: new Promise(resolve => window.answer = () => resolve(now(path, options))) }`)
	b.visit(url + "?new")
	b.openTitled("Slow")
	b.press("#share", "")
	b.editScript("pc")
	b.keys("# Meanwhile")
	b.eval(nil, "answer()")
	b.awaitText(`input[name="edit"]`, public+"?s=")
	b.awaitText("#connection", "Live")
	agree(b)
	link, err := session.ParseLink(b.value("location.href"))
	b.must(err)
	if got := servertest.Source(t, link); link.Base != url || !strings.Contains(got, "# Meanwhile") {
		t.Errorf("the tab is at %s, and the session has\n%s", link.Base, got)
	}
}

func TestAFollowerSeesTheTourAndOutlastsAReload(t *testing.T) {
	edit, view := servertest.Share(t, serve(t, server.Config{}), smallBench+"notes: [{at: 0ns, text: Look here}]\n")
	teacher, pupil := open(t, edit.URL()), open(t, view.URL())
	pupil.press("#people .avatar", "")
	teacher.press("#start-tour", "")
	pupil.awaitText("#tour", "Look here")

	// A toast may pass before the reload is over.
	pupil.eval(nil, `window.toasts = "", new MutationObserver(changes => changes.forEach(c => toasts += c.addedNodes[0]?.data))
		.observe(document.getElementById("toast"), {childList: true}), 0`)
	teacher.reload()
	pupil.await("word of the leader's return", func() bool { return strings.HasSuffix(pupil.value("toasts"), "again.") })
	pupil.find(`#people [aria-pressed="true"]`, "")
	if toasts := pupil.value("toasts"); !strings.Contains(toasts, "is no longer connected") {
		t.Errorf("the follower was told %q", toasts)
	}
}
