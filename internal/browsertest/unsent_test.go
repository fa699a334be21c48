//go:build !js

package browsertest

import (
	"encoding/json"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/internal/servertest"
	"github.com/strobe/strobe/server"
	"github.com/strobe/strobe/server/session"
)

// duplicate opens the same address in another tab of this browser, with a copy of sessionStorage.
func (b tab) duplicate() (other tab, closeTab func()) {
	b.Helper()
	ctx, closeTab := chromedp.NewContext(b.ctx)
	b.Cleanup(closeTab)
	other = tab{T: b.T, ctx: ctx}
	other.do(chromedp.EmulateViewport(1440, 900), chromedp.Navigate(b.value(`new URL("build.txt", location).href`)))
	other.eval(nil, "Object.assign(sessionStorage, JSON.parse(%s)), 0", b.value("JSON.stringify(sessionStorage)"))
	other.visit(b.value("location.href"))
	return other, closeTab
}

// sharedBench is a tab in a new session, behind a proxy, and a colleague who reaches the server directly.
type sharedBench struct {
	tab
	proxy      *cuttableProxy
	edit, view session.Link
	colleague  *session.Client
}

func (s sharedBench) colleagueEdits(ops ...bench.Op) {
	s.Helper()
	servertest.Settle(s.T, s.colleague)
	s.must(s.colleague.Edit(ops))
	servertest.Settle(s.T, s.colleague)
}

func (s sharedBench) goOffline() {
	s.Helper()
	s.proxy.cut(true)
	s.awaitText("#connection", "Offline")
}

func (s sharedBench) awaitOnServer(all ...string) {
	s.Helper()
	for _, want := range all {
		s.await(want+" on the server", func() bool { return strings.Contains(s.colleague.Bench().Source(), want) })
	}
}

func (b tab) typeUnsent(comment string) {
	b.Helper()
	b.editScript("pc")
	b.paste(comment + "\n")
	b.awaitText("#connection", "unsent")
}

func TestSharedWorkIsNeverLost(t *testing.T) {
	direct := serve(t, server.Config{})
	proxy, b := newProxy(t, direct), launch(t)
	for _, c := range []struct {
		name string
		test func(sharedBench)
	}{
		{"Apply keeps what others did", applyKeepsOthersEdits},
		{"duplicated tabs keep their own edits", duplicatedTabsKeepTheirEdits},
		{"closed tabs' edits outlast a view link", closedTabsOutlastViewLink},
		{"others' edits and a reload leave half-typed fields be", halfTypedFieldsStay},
		{"two who add one kind of part keep their own", sameKindOfPart},
		{"an edit that no longer fits becomes a draft", droppedEditBecomesDraft},
		{"History tells what happened", historyTellsWhatHappened},
		{"Share offers no dead link", shareOffersNoDeadLink},
	} {
		t.Run(c.name, func(t *testing.T) {
			proxy.cut(false)
			s := sharedBench{tab: b.as(t), proxy: proxy}
			s.edit, s.view = servertest.Share(t, proxy.URL+"/", smallBench)
			s.colleague = servertest.Join(t, session.Config{Link: session.Link{Base: direct, ID: s.edit.ID, Key: s.edit.Key}, Name: "Colleague"})
			s.enter(s.edit.URL())
			c.test(s)
		})
	}
}

// enter joins a session, without loading the page again if it is loaded.
func (b tab) enter(link string) {
	b.Helper()
	if b.value(`typeof strobe`) == "undefined" {
		b.visit(link)
	} else {
		b.eval(nil, `document.getElementById("dialog").close(), document.getElementById("menu").hidePopover()`)
		b.eval(nil, `history.pushState(null, "", "?new"), onpopstate(), history.pushState(null, "", %s), onpopstate()`, link)
	}
	b.awaitText("#connection", "Live")
}

func applyKeepsOthersEdits(s sharedBench) {
	s.editYAML()
	s.keys("until: 3s")
	s.colleagueEdits(bench.Op{Kind: bench.OpAdd, Part: "early", Text: "{type: mcu}"}, bench.Splice("pc", "pass\n", "pass # Theirs.\n"))
	s.awaitSource("early")
	s.goOffline()
	s.colleagueEdits(bench.Op{Kind: bench.OpAdd, Part: "unseen", Text: "{type: mcu}"})
	s.press("#source button", "Apply")
	s.proxy.cut(false)
	s.awaitOnServer("until: 3s", "early", "unseen", "# Theirs.")
}

func duplicatedTabsKeepTheirEdits(s sharedBench) {
	twin, _ := s.duplicate()
	s.goOffline()
	twin.typeUnsent("# In the twin.")
	s.typeUnsent("# In the first.")
	s.reload()
	twin.reload()
	if !strings.Contains(s.source(), "# In the first.") || !strings.Contains(twin.source(), "# In the twin.") {
		s.Errorf("after the reloads the tabs have\n%s\nand\n%s", s.source(), twin.source())
	}
	s.proxy.cut(false)
	s.awaitOnServer("# In the first.", "# In the twin.")
	if got := agree(s.tab, twin); strings.Count(got, "# In the") != 2 {
		s.Errorf("an edit was made twice:\n%s", got)
	}
}

func closedTabsOutlastViewLink(s sharedBench) {
	twin, closeTwin := s.duplicate()
	s.goOffline()
	twin.typeUnsent("# In the twin.")
	closeTwin()
	s.typeUnsent("# In the first.")
	s.eval(nil, "sessionStorage.clear()") // As when the tab is closed.
	s.do(chromedp.Navigate("about:blank"))

	s.proxy.cut(false)
	s.visit(s.view.URL())
	s.awaitText("#connection", "View only")
	s.press("#title", "")
	s.awaitText(`#menu .joined [aria-current="true"]`, "edit link · unsent edits")
	s.shot("menu")
	s.press(`#menu .joined [aria-current="true"]`, "")
	s.awaitOnServer("# In the first.", "# In the twin.")
}

func halfTypedFieldsStay(s sharedBench) {
	s.openSettings("first")
	s.press(`#inspector input[name="note"]`, "")
	s.keys("Half a")
	s.colleagueEdits(bench.Op{Kind: bench.OpNote, Note: &bench.Note{Text: "Their note", Part: "first"}})
	s.awaitText("#inspector", "Their note")
	s.keys(" note" + kb.Enter)
	s.awaitOnServer("Half a note")

	s.colleagueEdits(bench.Op{Kind: bench.OpAdd, Part: "dmm", Text: "{type: multimeter}"})
	s.awaitSource("dmm")
	s.press("#fit", "")
	s.openSettings("dmm")
	s.press(`#inspector input[name="address"]`, "")
	s.keys("a", kb.ModifierCtrl)
	s.keys("1")
	s.colleagueEdits(bench.Op{Kind: bench.OpSet, Part: "dmm", Key: "volts", Text: "4.5"})
	s.awaitText(`#inspector input[name="volts"]`, "4.5")
	if strings.Contains(s.source(), "address") {
		s.Errorf("the half-typed address was stored:\n%s", s.source())
	}
	s.reload()
	s.awaitText(`#inspector input[name="address"]:focus`, "1")
	s.keys("7" + kb.Enter)
	s.awaitOnServer("address: 17")
}

func sameKindOfPart(s sharedBench) {
	s.goOffline()
	s.addPart("mcu")
	spot := *s.bench().Part("mcu").Pos
	s.colleagueEdits(bench.Op{Kind: bench.OpAdd, Part: "mcu", Text: "{type: mcu}"}, bench.Op{Kind: bench.OpMove, Part: "mcu", Pos: &spot})
	s.editScript("mcu")
	s.keys("# Mine")
	s.proxy.cut(false)
	s.awaitText("#inspector h2", "mcu2")
	s.keys(" still")
	s.awaitOnServer("still")
	b := s.colleague.Bench()
	if !strings.Contains(b.Part("mcu2").Script(), "# Mine still") || b.Part("mcu").Script() != "" || s.where("mcu").Overlaps(s.where("mcu2")) {
		s.Errorf("the bench is\n%s", b.Source())
	}
}

func droppedEditBecomesDraft(s sharedBench) {
	s.goOffline()
	s.typeUnsent("# An hour's work.")
	s.colleagueEdits(bench.Op{Kind: bench.OpRemove, Part: "pc"})
	s.proxy.cut(false)
	s.awaitText("#banner", "as a draft")
	s.menu(".draft .item", "with a dropped edit")
	s.awaitSource("# An hour's work.")
}

func historyTellsWhatHappened(s sharedBench) {
	restore := func(row string) {
		s.menu(".item", "History")
		s.press(".history .item"+row, "")
		s.find("#dialog button", "Restore")
	}
	restore(":first-child")
	s.press("#dialog button", "Restore")
	s.awaitText("#toast", "already in that state")

	s.addPart("mcu")
	s.openSettings("first")
	s.press(`#inspector input[name="note"]`, "")
	s.keys("Look" + kb.Enter)
	s.press("#inspector button", "Delete")
	s.press("#undo", "")
	if got := agree(s.tab); !strings.Contains(got, "# The first printer.\n  first: ") || s.bench().Parts[1].Name != "first" {
		s.Errorf("after undoing the deletion the bench is\n%s", got)
	}
	var states []struct{ Summary string }
	s.must(json.Unmarshal([]byte(servertest.Do(s.T, http.MethodGet, s.edit.API("/history"), s.edit.Key, "").Body), &states))
	want := []struct{ Summary string }{{"added first"}, {"removed first"}, {"added a note"}, {"added mcu"}, {"shared the bench"}}
	if !slices.Equal(states, want) {
		s.Errorf("History is %v", states)
	}

	restore(":last-child")
	s.goOffline()
	s.press("#dialog button", "Restore")
	s.awaitText("#toast", "Restored in this tab only")
}

func shareOffersNoDeadLink(s sharedBench) {
	servertest.Do(s.T, http.MethodPost, s.edit.API("/keys"), s.edit.Key, "")
	s.awaitText("#connection", "Link ended")
	s.press("#share", "")
	s.awaitText("#dialog .error", "There is no live link")
	if links := s.text("#dialog input"); strings.Contains(links, "#k=") {
		s.Errorf("Share offers %s", links)
	}
}
