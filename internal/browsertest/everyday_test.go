//go:build !js

package browsertest

import (
	"strings"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/server"
)

func (b tab) clickTwice(p draw.Point) {
	b.Helper()
	for count := range int64(2) {
		for _, kind := range []input.DispatchMouseEventType{chromedp.MousePressed, chromedp.MouseReleased} {
			event := input.DispatchMouseEventParams{Type: kind, X: float64(p.X), Y: float64(p.Y), Button: input.MouseButtonLeft, ClickCount: count + 1}
			_, err := chromedp.Call(b.ctx, input.DispatchMouseEvent, event)
			b.must(err)
		}
	}
}

func TestTheControllersScreenTakesTyping(t *testing.T) {
	b := open(t, serve(t, server.Config{})+"?example=gpib-query")
	b.runToEnd()
	b.click(b.at("ctl"))
	b.keys("22 *opcx" + kb.Backspace + "?")
	b.awaitText("#inspector h2", "ctl")
	b.shot("typing")
	b.keys(kb.Enter)
	if actions := b.bench().Actions; b.bench().Part("ctl") == nil || actions[len(actions)-1].Value != "22 *opc?" {
		t.Errorf("the bench is\n%s", b.source())
	}
	if _, rest, found := strings.Cut(b.value(`document.getElementById("side").innerHTML`), "`"); found {
		t.Errorf("the inspector's help shows a backtick: %.80s", rest)
	}
}

func TestKeysAndClicksDoWhatIsMeant(t *testing.T) {
	b := open(t, serve(t, server.Config{})+"?example=hello-printer#at=20us&select=pc")
	b.press("#inspector .tab", "Settings")
	source := b.source()
	b.press(`input[name="background"]`, "")
	b.await("the setting", func() bool { return b.source() != source })
	b.keys("z", kb.ModifierCtrl)
	if b.source() != source {
		t.Error("Ctrl+Z does nothing after a checkbox")
	}

	b.tabTo("#speed", kb.ModifierShift)
	b.keys(kb.ArrowDown)
	speed, clock := b.value(`document.getElementById("speed").value`), b.text("#clock")
	b.keys(kb.ArrowRight)
	if b.value(`document.getElementById("speed").value`) != speed || speed == "0" || b.text("#clock") == clock {
		t.Errorf("after a speed is chosen, → leaves the clock at %s", b.text("#clock"))
	}

	b.press("#dock-tabs .tab", "Breakpoints")
	b.press(`input[name="breakpoint"]`, "")
	b.keys("Busy rises" + kb.Enter)
	b.selectPart("printer")
	b.clickTwice(b.find("#inspector button", "paper-out"))
	if actions := b.bench().Actions; len(actions) != 1 {
		t.Errorf("a double click adds %+v", actions)
	}

	b.await("the draft's address", func() bool { return strings.Contains(b.value("location.search"), "draft") })
	b.reload()
	b.press("#dock-tabs .tab", "Breakpoints")
	b.awaitText("#breakpoints .breakpoint", "Busy rises")
}

func TestAStallsMendIsInSightAndAFollowedByteIsLit(t *testing.T) {
	b := open(t, serve(t, server.Config{})+"?example=dma-stalls-on-busy")
	b.do(chromedp.EmulateViewport(1280, 800))
	b.runToEnd()
	b.press("#why", "")
	b.press("#answer li:last-child .step", "power")
	b.find("#inspector .footer", "power-off")
	b.shot("stall")
	b.inWindow("#answer .mend")
	b.press("#answer .mend", "power-off")
	b.awaitText("#narration", "256 bytes delivered")

	b.press("#dock-tabs .tab", "Transfers")
	b.awaitText("#transfers .extent", "of 256")
	b.press("#transfers tbody tr", "")
	b.press("#answer .step", "memory")
	b.find("#inspector .dump .highlighted", "")
	b.shot("memory")
	b.press("#inspector .tab", "Script")
	b.find("#inspector .cm-line.line-lit", "mem_write")
	b.shot("script")
	b.press("#export", "")
	b.shot("export")
}
