//go:build !js

package browsertest

import (
	"fmt"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/strobe/strobe/assets"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/server"
)

func TestEveryExampleOpensWithHalfTheWindowForTheBench(t *testing.T) {
	b := open(t, serve(t, server.Config{})+"?new")
	least := float32(1)
	for _, name := range assets.Examples() {
		source, _ := assets.Example(name)
		b.eval(nil, "strobe.load(%s)", source)
		area := b.where("")
		share := area.W * area.H / (1440 * 900)
		least = min(least, share)
		if share < 0.5 {
			t.Errorf("the bench of %s has %.0f%% of the window", name, 100*share)
		}
	}
	t.Logf("the least share is %.1f%%", 100*least)
}

func TestPanelsOpenFoldResizeAndAreRemembered(t *testing.T) {
	b := open(t, serve(t, server.Config{})+"?example=ecp-rle-dma#at=200us")
	b.scheme("dark")
	b.shot("opened")
	if b.shows("#side") {
		t.Error("the inspector is open with nothing selected")
	}
	b.selectPart("chip")
	edge := b.find("#side-divider", "")
	b.drag(edge, edge.Add(draw.Pt(-100, 0)))
	b.press("#fold-palette", "")
	b.scheme("light")
	b.shot("unfolded")
	b.press("#find", "")
	b.keys("plot")
	b.press("#fold-palette", "")
	b.find(`[data-part="pc"]`, "") // A filter that is out of sight is dropped.
	b.press("#fold-palette", "")
	b.press("#fold-dock", "")

	b.reload()
	b.selectPart("chip")
	if width := b.box("#side", "").W; width < 415 || width > 425 || b.shows("#dock") || !b.shows("#find") {
		t.Errorf("after a reload the inspector is %v wide; dock %v, palette %v", width, b.shows("#dock"), b.shows("#find"))
	}
	b.click(b.where("").Corner().Add(draw.Pt(4, 4)))
	b.await("the inspector to close", func() bool { return !b.shows("#side") })

	b.keys("p")
	b.shot("presenting")
	for selector, want := range map[string]bool{"#palette": false, "#share": false, "#dock-tabs": false, "#waves": true, "#narration": true} {
		if b.shows(selector) != want {
			t.Errorf("while presenting, %s shows: %v", selector, !want)
		}
	}
	b.keys(kb.Escape)
	b.find("#manual", "Manual")
}

func TestAPhoneHasSheetsAndNothingBelowTheFold(t *testing.T) {
	b := launch(t)
	b.do(chromedp.EmulateViewport(390, 720))
	b.enableTouch()
	b.visit(serve(t, server.Config{}) + "?example=dma-stalls-on-busy")
	b.runToEnd()
	b.shot("upright")

	source, before := b.source(), b.at("lpt1")
	b.touch("touchStart", before)
	b.touch("touchMove", before.Add(draw.Pt(20, 30)))
	b.touch("touchEnd")
	if b.source() != source || b.at("lpt1").Distance(before) < 30 {
		t.Errorf("a swipe from %v leaves lpt1 at %v, in\n%s", before, b.at("lpt1"), b.source())
	}
	before = b.at("lpt1")
	b.touch("touchStart", before)
	b.await("the finger to pick the part up", func() bool { return strings.Contains(b.text("#sheet-tabs"), "lpt1") })
	b.touch("touchMove", before.Add(draw.Pt(0, -30)))
	b.touch("touchEnd")
	if b.source() == source {
		t.Error("a finger that rests and then drags does not move the part")
	}
	b.shot("inspector")

	for _, size := range [][2]int64{{390, 720}, {720, 390}} {
		b.do(chromedp.EmulateViewport(size[0], size[1]))
		b.press("#why", "")
		b.awaitText("#answer", "terminal count")
		b.inWindow("#answer")
		b.shot("why")
		for sheet, panel := range map[string]string{"Parts": "#palette", "Panels": "#dock"} {
			b.press("#sheet-tabs button", sheet)
			b.inWindow(panel)
			b.inWindow("#sheet-tabs")
			if area := b.where(""); area.H < 190 || area.W < 250 {
				t.Errorf("at %v with %s the bench is %v", size, sheet, area)
			}
			b.shot(fmt.Sprint(sheet, "-", size[0]))
		}
	}
}

// With the GPU off, as here, Chromium composites in software. There an opaque panel that scrolls can black out the canvas.
func TestTheCanvasKeepsItsPixelsWithEachPanelOpenAndScrolling(t *testing.T) {
	b := open(t, serve(t, server.Config{})+"?new", withWebGL)
	b.scheme("light")
	example, _ := assets.Example("hello-printer")
	chatty := strings.Replace(example, "script: |\n", "script: |\n      for i in range(60): print(i)\n", 1)
	b.eval(nil, "strobe.load(%s)", chatty)
	b.runToEnd()
	check := func(what string) {
		t.Helper()
		b.eval(nil, `document.querySelectorAll("#dock *, #side *, #palette-list").forEach(e => e.scrollTop += 60)`)
		area := b.where("")
		b.await("a light bench with ink on it, beside "+what, func() bool {
			picture := b.shot("canvas")
			light := countPixels(picture, area, bright)
			ink := countPixels(picture, area, func(grey uint32) bool { return grey < 150 })
			return light > int(area.W*area.H*0.8) && ink > 100
		})
	}
	eachTab := func(bar string) {
		t.Helper()
		for label := range strings.SplitSeq(b.text(bar+" .tab"), "\n") {
			b.press(bar+" .tab", label)
			check(label)
		}
	}
	b.press("#dock-tabs .tab", "Log")
	b.awaitText("#log", "59")
	eachTab("#dock-tabs")
	b.selectPart("pc")
	eachTab("#inspector")
	b.do(chromedp.EmulateViewport(390, 720))
	b.press("#sheet-tabs button", "Panels")
	eachTab("#dock-tabs")
}
