//go:build !js

package browsertest

import (
	"os"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/server"
)

func TestAPrinterIsBuiltAndPrintsByKeyboardAlone(t *testing.T) {
	b := open(t, serve(t, server.Config{})+"?new")
	for _, partType := range []string{"pc", "ecp-port", "printer"} {
		b.tabTo(`[data-part="` + partType + `"]`)
		b.keys(kb.Enter)
	}
	b.keys("o" + kb.ArrowUp + kb.Enter)
	b.awaitText("#inspector h2", "lpt1")
	b.tabTo("#inspector .tab")
	b.keys(kb.ArrowRight + kb.ArrowRight)
	b.tabTo(`[aria-label="Link lpt1.port"]`)
	b.keys(kb.Enter)
	b.awaitText("#spoken", "Done")
	if got := benchtest.Pass(t, b.source()).Printed("printer"); !strings.HasPrefix(string(got), "Hello, printer!\n") {
		t.Errorf("it prints %q", got)
	}

	b.keys("o")
	b.awaitText("#outline", "IEEE 1284 cable: lpt1, printer")
	b.keys("a", kb.ModifierCtrl)
	b.keys("d", kb.ModifierCtrl)
	was := b.bench().Part("pc2").Pos[0]
	b.keys(kb.ArrowRight, kb.ModifierCtrl)
	if o := benchtest.Pass(t, b.source()); len(o.Printed("printer2")) == 0 || o.Bench.Part("pc2").Pos[0] <= was {
		t.Errorf("after a copy and a move the bench is\n%s", b.source())
	}
	b.keys(kb.Delete)
	b.keys("z", kb.ModifierCtrl)
	if len(b.bench().Parts) != 6 {
		t.Errorf("after a deletion is undone the bench is\n%s", b.source())
	}
}

func TestAxeFindsNothingSerious(t *testing.T) {
	mostlyComputes(t)
	b := open(t, serve(t, server.Config{})+"?example=dma-stalls-on-busy#select=lpt1")
	axe, err := os.ReadFile(npmFile(t, "axe-core/axe.min.js"))
	b.must(err)
	_, err = chromedp.Run(b.ctx, chromedp.Evaluate[[]byte](string(axe)+";0"))
	b.must(err)
	check := func(what string) {
		t.Helper()
		for _, scheme := range []string{"dark", "light"} {
			b.scheme(scheme)
			if found := b.value(`axe.run({iframes: false, resultTypes: ["violations"]}).then(({violations}) => violations
				.filter(v => ["serious", "critical"].includes(v.impact))
				.map(v => v.id + ": " + v.nodes.slice(0, 3).map(n => n.html + " " + n.any[0]?.message).join("\n")).join("\n"))`); found != "" {
				t.Errorf("%s, %s: %s", what, scheme, found)
			}
		}
	}
	b.runToEnd()
	b.press("#why", "")
	check("the waveforms and registers")
	b.click(b.where("pc").Corner().Add(draw.Pt(30, 15)))
	for _, tabs := range [][2]string{{"Transfers", "Memory"}, {"Scripts", "Settings"}, {"Breakpoints", "Faults"}, {"Findings", "Pins"}, {"YAML", "Script"}} {
		b.press("#dock-tabs .tab", tabs[0])
		b.press("#inspector .tab", tabs[1])
		check(tabs[0] + " and " + tabs[1])
	}
	b.press("#dock-tabs .tab", "Waveforms")
	b.press("#start-tour", "")
	check("the tour")
	for _, opener := range []string{"#title", "#examples", "#help", "#signals", "#export", "#embed", "#share"} {
		b.press(opener, "")
		b.find("#dialog, #menu", "")
		check(opener)
		b.keys(kb.Escape)
	}
}

func TestATabletWithoutWebGLShowsSVGAndTakesFingers(t *testing.T) {
	b := launch(t)
	b.do(chromedp.EmulateViewport(1024, 768))
	b.enableTouch()
	b.visit(serve(t, server.Config{}) + "?example=hello-printer")
	b.awaitText("#no-webgl", "WebGL is not available")
	b.runToEnd()
	b.await("the print as SVG", func() bool {
		return strings.Contains(b.value(`frames[0].document.querySelector("svg")?.textContent ?? ""`), "Hello, printer")
	})
	b.shot("svg")

	was, middle := b.where("lpt1"), b.at("")
	b.touch("touchStart", middle.Add(draw.Pt(-100, 0)), middle.Add(draw.Pt(100, 0)))
	b.touch("touchMove", middle.Add(draw.Pt(-50, 0)), middle.Add(draw.Pt(50, 0)))
	b.touch("touchEnd")
	if now := b.where("lpt1"); now.W < was.W*0.45 || now.W > was.W*0.55 {
		t.Errorf("a pinch to half takes a width of %v to %v", was.W, now.W)
	}
	from := b.find(`[data-part="mcu"]`, "")
	b.touch("touchStart", from)
	b.touch("touchMove", from.Add(draw.Pt(0, 40)))
	b.touch("touchMove", b.where("").Corner().Add(draw.Pt(80, 100)))
	b.touch("touchEnd")
	if b.bench().Part("mcu") == nil {
		t.Errorf("a finger's drag from the palette leaves\n%s", b.source())
	}
}
