//go:build !js

package browsertest

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/strobe/strobe/server"
)

const smallBench = `version: 1
title: Small

parts:
  # The host.
  pc:
    type: pc
    script: |
      pass
  # The first printer.
  first: {type: printer} # By the door.
  last: {type: printer}
`

// openTitled opens smallBench as a file, under another title.
func (b tab) openTitled(title string) (source string) {
	b.Helper()
	source = strings.Replace(smallBench, "Small", title, 1)
	b.dropFile("bench.yaml", source)
	b.awaitText("#title-text", title)
	return source
}

func TestOwnWorkIsNeverLost(t *testing.T) {
	b := open(t, serve(t, server.Config{})+"?new")
	for _, c := range []struct {
		name string
		test func(tab)
	}{
		{"a mended file replaces no draft", mendedFileReplacesNoDraft},
		{"unapplied YAML stays with its bench", unappliedYAMLStaysWithItsBench},
		{"a mended typo keeps parts added meanwhile", mendedTypoKeepsParts},
		{"undo takes back the typo, and a reload keeps it", undoTakesBackTheTypo},
		{"undoing a deletion gives back the text", undoingDeletionGivesBackText},
		{"an emoji leaves a script in lines", emojiLeavesScriptInLines},
		{"a picture is not taken for YAML", pictureIsNotYAML},
		{"earlier versions and deleted drafts come back", versionsAndDeletedDraftsComeBack},
	} {
		t.Run(c.name, func(t *testing.T) { c.test(b.as(t)) })
	}
}

func mendedFileReplacesNoDraft(b tab) {
	mine := b.openTitled("Mine")
	b.dropFile("broken.yaml", "version: 1\ntitle: Broken\nparts:\n  pc:\n    type: pc\n    script: |\n      print(1")
	b.awaitText("#title-text", "Broken")
	b.awaitText("#source .error", "pc's script")
	b.editYAML()
	b.keys(", 2")
	b.awaitSource("print(1, 2") // The YAML is applied although its script still does not compile.
	b.keys(")")
	b.await("the error to go", func() bool { return b.text("#source .error") == "" })

	b.menu(".draft .item", "Mine")
	b.await("the first file's draft, whole", func() bool { return b.source() == mine })
}

func unappliedYAMLStaysWithItsBench(b tab) {
	b.openTitled("Left")
	b.editYAML()
	b.keys("untul: 1s")
	b.awaitText("#source .error", `did you mean "until"?`)
	next := b.openTitled("Next")
	b.editYAML()
	b.keys("z", kb.ModifierCtrl)
	if yaml := b.text("#source"); strings.Contains(yaml, "untul") || b.source() != next {
		b.Errorf("the next bench's YAML tab shows\n%s", yaml)
	}
	b.menu(".draft .item", "YAML not applied")
	b.awaitText("#source .error", `did you mean "until"?`)
	b.press("#source button", "Revert")
}

func mendedTypoKeepsParts(b tab) {
	b.openTitled("Typo")
	b.editYAML()
	b.keys("until: 3q")
	b.awaitText("#source .error", "3q")
	b.addPart("mcu")
	b.editYAML()
	b.keys(kb.Backspace + "s")
	b.awaitSource("until: 3s", "type: mcu", "# By the door.")
}

func undoTakesBackTheTypo(b tab) {
	b.openTitled("Undo")
	b.addPart("mcu")
	good := b.source()
	b.editYAML()
	b.keys("untul: 1s")
	b.awaitText("#source .error", "untul")
	b.reload()
	b.awaitText("#source .error", "untul")
	b.press("#source button", "Revert")

	b.addPart("scanner")
	b.editYAML()
	b.keys("untul: 1s")
	b.awaitText("#source .error", "untul")
	b.press("#undo", "")
	if strings.Contains(b.text("#source"), "untul") || b.bench().Part("scanner") == nil {
		b.Errorf("after Undo the YAML tab shows\n%s", b.text("#source"))
	}
	b.press("#undo", "")
	if b.source() != good {
		b.Errorf("after the second Undo the bench is\n%s", b.source())
	}
}

func undoingDeletionGivesBackText(b tab) {
	whole := b.openTitled("Deletion")
	b.click(b.at("first"))
	b.press("#inspector button", "Delete")
	b.await("the part to go", func() bool { return b.bench().Part("first") == nil })
	b.press("#undo", "")
	if b.source() != whole {
		b.Errorf("after Undo the bench is\n%s", b.source())
	}
}

func emojiLeavesScriptInLines(b tab) {
	b.openTitled("Emoji")
	b.editScript("pc")
	b.paste("# Done 🎉 \n")
	b.awaitSource("script: |\n      pass\n      # Done 🎉 \n")
}

func pictureIsNotYAML(b tab) {
	before := b.openTitled("Picture")
	b.editYAML()
	b.dropFile("photo.yaml", "\u0089PNG\r\n\x1a\n\x00\x00\x00\rIHDR")
	b.awaitText("#banner", "photo.yaml was not opened: it is not text")
	if strings.Contains(b.text("#source"), "IHDR") || b.source() != before {
		b.Errorf("the YAML tab shows\n%s", b.text("#source"))
	}
}

func versionsAndDeletedDraftsComeBack(b tab) {
	first := b.openTitled("Versions")
	b.addPart("mcu")
	b.menu(".item", "Earlier versions")
	b.awaitText(".preview", "type: mcu")
	b.press(".history .item:last-child", "")
	b.await("the first version", func() bool { return b.text(".preview") == first })
	b.shot("versions")
	b.press("#dialog button", "Restore")
	if b.source() != first {
		b.Errorf("the restored version is\n%s", b.source())
	}

	b.menu(".item", "New bench")
	b.menu(`[aria-label="Delete Versions"]`, "")
	b.awaitText("#menu .deleted", "Versions")
	b.reload()
	b.menu(`[aria-label="Bring back Versions"]`, "")
	b.press("#menu .draft .item", "Versions")
	b.await("the draft", func() bool { return b.source() == first })
	b.press("#title", "")
	b.awaitText(`#menu .draft [aria-current="true"]`, "Versions")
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
