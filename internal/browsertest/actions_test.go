//go:build !js

package browsertest

import (
	"encoding/base64"

	"github.com/chromedp/chromedp/kb"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/run"
)

// This file does the things that a user does in several steps.

func (b tab) runToEnd() (r run.Result) {
	b.Helper()
	b.eval(&r, "strobe.runToEnd()")
	return r
}

// dragFromPalette drags a new part onto the bench.
func (b tab) dragFromPalette(partType string, at draw.Point) {
	b.Helper()
	b.drag(b.find(`[data-part="`+partType+`"]`, ""), at)
}

// edit puts the caret at the end of the editor that is within an element.
func (b tab) edit(within string) {
	b.Helper()
	b.find(within+" .cm-content", "")
	b.press(within+" .cm-scroller", "")
	b.keys(kb.End, kb.ModifierCtrl)
}

// editYAML puts the caret at the end of the YAML tab.
func (b tab) editYAML() {
	b.Helper()
	if b.text("#source") == "" {
		b.press(`#dock-tabs [data-tab="source"]`, "")
	}
	b.edit("#source")
}

// editScript selects a part, and puts the caret at the end of its script.
func (b tab) editScript(part string) {
	b.Helper()
	b.click(b.at(part))
	b.press(`#inspector [data-tab="script"]`, "")
	b.edit("#inspector")
}

func (b tab) openSettings(part string) {
	b.Helper()
	b.click(b.at(part))
	b.press(`#inspector [data-tab="settings"]`, "")
	// The form is filled by a timer. Until that has fired, its fields are those of the last part, in other places.
	b.value(`(window.timersFired = false, setTimeout(() => { window.timersFired = true }), "")`)
	b.await("the form", func() bool { return b.value(`String(window.timersFired)`) == "true" })
}

func (b tab) addPart(partType string) {
	b.Helper()
	before := len(b.bench().Parts)
	b.press(`[data-part="`+partType+`"]`, "")
	b.await("the new part", func() bool { return len(b.bench().Parts) > before })
}

// menu presses something in the title's menu.
func (b tab) menu(selector, text string) {
	b.Helper()
	b.press("#title", "")
	b.press("#menu "+selector, text)
}

// selectPart clicks a part's title, where there is no byte to follow.
func (b tab) selectPart(name string) {
	b.Helper()
	r := b.where(name)
	b.click(draw.Pt(r.Centre().X, r.Y+6))
	b.awaitText("#inspector h2", name)
}

// nudge makes an edit by dragging a part a little way.
func (b tab) nudge(name string) {
	b.Helper()
	b.drag(b.at(name), b.at(name).Add(draw.Pt(40, 50)))
}

func (b tab) share() (edit, view string) {
	b.Helper()
	b.press("#share", "")
	b.awaitText(`input[name="view"]`, "#k=")
	b.shot("share")
	defer b.keys(kb.Escape)
	return b.text(`input[name="edit"]`), b.text(`input[name="view"]`)
}

// saved presses a button within an element, and returns the file that the page then saves.
func (b tab) saved(within, label string) []byte {
	b.Helper()
	b.eval(nil, `window.file = new Promise(resolve => { HTMLAnchorElement.prototype.click = () => {};
		URL.createObjectURL = blob => { const r = new FileReader(); r.onload = () => resolve(r.result.split(",")[1]); r.readAsDataURL(blob) } }), 0`)
	b.press(within+" button", label)
	data, err := base64.StdEncoding.DecodeString(b.value("file"))
	b.must(err)
	return data
}
