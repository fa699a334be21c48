//go:build !js

package browsertest

import (
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/strobe/strobe/assets"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/run"
	"github.com/strobe/strobe/server"
)

func TestANewcomerSeesThePageArriveWithNoClick(t *testing.T) {
	b := open(t, serve(t, server.Config{}), withMotion, withWebGL)
	b.scheme("dark")
	b.eval(nil, `window.told = []; new MutationObserver(() => told.push(document.getElementById("narration-label").innerText))
		.observe(document.getElementById("narration-label"), {childList: true})`)
	b.awaitText("#narration", "Done")
	if told := b.value("told.join()"); !strings.Contains(told, "Event 3") || !strings.Contains(told, "a second") {
		t.Errorf("the narration went: %s", told)
	}
	face := b.where("mcu")
	screen := draw.Rc(face.X, face.Y+0.15*face.H, face.W, 0.55*face.H) // Between the title and the lines of text.
	b.await("the picture", func() bool { return countPixels(b.shot("done"), screen, bright) > 5000 })

	b.keys(kb.Home)
	b.await("the picture to rewind", func() bool { return countPixels(b.shot("rewound"), screen, bright) < 500 })
	for _, step := range [][2]string{{kb.ArrowRight, "Status"}, {kb.ArrowRight, "Event 0"}, {kb.ArrowRight, "Event 1"}, {kb.ArrowLeft, "Event 0"}} {
		b.keys(step[0])
		if b.text("#narration-label") != step[1] {
			t.Errorf("a step leads to %q, want %q", b.text("#narration"), step[1])
		}
	}
}

func TestEveryExampleHasTheNativeHash(t *testing.T) {
	mostlyComputes(t)
	b := open(t, serve(t, server.Config{})+"?new")
	for _, name := range assets.Examples() {
		if name == "ecp-stream" { // The test of dropped trace runs this long one, and compares its hash.
			continue
		}
		source, _ := assets.Example(name)
		native, err := run.Start(benchtest.Parse(t, source), run.Options{})
		if err != nil {
			t.Fatal(err)
		}
		b.eval(nil, "strobe.load(%s)", source)
		if got, want := b.runToEnd(), native.Finish(); got != want {
			t.Errorf("%s ends %+v in Chromium and %+v natively", name, got, want)
		}
		native.Close()
	}
}

func TestAPrinterIsBuiltAndPrintsByMouseAlone(t *testing.T) {
	b := open(t, serve(t, server.Config{}), withWebGL)
	b.menu("button", "New bench")
	middle := b.at("")
	b.dragFromPalette("pc", middle.Add(draw.Pt(-340, -30)))
	b.dragFromPalette("ecp-port", b.at("pc.bus").Add(draw.Pt(60, 45))) // On the bus, under the port.
	b.dragFromPalette("printer", middle.Add(draw.Pt(330, -30)))

	b.drag(b.at("printer.port"), b.at("lpt1.bus"))
	b.awaitText("#toast", "lpt1.bus takes a processor bus")
	sheet := func() draw.Rect { r := b.where("printer"); return draw.Rc(r.X+20, r.Y+r.H*0.27, r.W-40, r.H*0.3) }
	inked := func() int {
		return countPixels(b.shot("printer"), sheet(), func(grey uint32) bool { return grey < 150 })
	}
	b.await("a blank sheet", func() bool { return inked() == 0 })

	b.drag(b.at("lpt1.port"), b.at("printer.port"))
	b.awaitText("#narration", "Done")
	b.await("ink on the sheet", func() bool { return inked() > 200 })
	native := benchtest.Pass(t, b.source())
	if got := string(native.Printed("printer")); !strings.HasPrefix(got, "Hello, printer!\n") || b.runToEnd() != native.Result() {
		t.Errorf("it prints %q, and ends %+v in Chromium and %+v natively", got, b.runToEnd(), native.Result())
	}

	b.click(b.at("cable"))
	b.press("#inspector button", "Delete")
	if b.bench().Link("cable") != nil {
		t.Error("the cable is still there")
	}
	b.press("#undo", "")
	if b.bench().Link("cable") == nil {
		t.Error("undo did not bring the cable back")
	}
}

func TestBadInputShowsInPlaceAndTheTabLives(t *testing.T) {
	b := open(t, serve(t, server.Config{})+"?example=hello-printer")
	good := b.source()
	refusal := b.value("strobe.load(%s).then(() => '', e => e.message)", strings.Replace(good, "ecp-port", "ecp-prot", 1))
	if !strings.Contains(refusal, `line 15, column 16: lpt1: unknown type "ecp-prot"; did you mean "ecp-port"?`) || b.source() != good {
		t.Errorf("load said %q, and left\n%s", refusal, b.source())
	}

	b.press(".tab", "YAML")
	b.edit("#source")
	b.keys("unitl: 1s")
	b.press("#source button", "Apply")
	b.awaitText("#source .error", `did you mean "until"?`)
	b.shot("yaml")
	b.press("#source button", "Revert")

	b.click(b.at("lpt1"))
	b.press(".tab", "Settings")
	b.press(`input[name="irq"]`, "")
	b.keys("7" + kb.Enter)
	b.awaitText("#inspector .error", "77 is outside 0 to 15")

	b.click(b.at("pc"))
	b.press("#inspector .tab", "Script")
	for _, row := range [][2]string{
		{"outp(1, 2)", `did you mean "outb"?`},
		{"delay(2 * US); 1 // 0", "line 1 of pc's script, at 2 µs"},
		{"while 1: pass", "no simulated time passed"},
		{"print('<b>ok</b>')", ""},
	} {
		b.edit("#inspector")
		b.keys("a", kb.ModifierCtrl)
		b.keys(row[0])
		b.awaitText("#inspector .error", row[1])
	}
	b.press(".tab", "Log")
	b.awaitText("#log", "<b>ok</b>")
	if end := b.runToEnd(); end.Status != run.Done || b.text("#inspector .error") != "" {
		t.Errorf("once mended it ends %+v, and shows %q", end, b.text("#inspector .error"))
	}
}

func TestAButtonActsAtThePlayhead(t *testing.T) {
	b := open(t, serve(t, server.Config{})+"?example=hello-printer")
	b.runToEnd()
	b.click(b.find("#waves", "")) // The middle of the job.
	b.click(b.at("printer"))
	b.press("#inspector button", "paper-out")
	if end, actions := b.runToEnd(), b.bench().Actions; end.Status != run.Stalled || len(actions) != 1 || actions[0].At == 0 {
		t.Errorf("it ends %+v with the actions %+v", end, actions)
	}
	b.press(".tab", "Findings")
	b.awaitText("#findings", "printer is out of paper")
	b.shot("stalled")
}

func TestAMeterDroppedOnTheGPIBAnswersTheConsole(t *testing.T) {
	b := open(t, serve(t, server.Config{})+"?new")
	b.dragFromPalette("gpib-controller", b.at("").Add(draw.Pt(-200, 40)))
	controller := b.bench().Parts[0].Name
	b.dragFromPalette("multimeter", b.at(controller))
	if links := b.bench().Links; len(links) != 1 || len(links[0].Ends) != 2 {
		t.Fatalf("the bench is\n%s", b.source())
	}
	b.runToEnd()
	b.click(b.at(controller))
	b.press(".tab", "Settings")
	b.press(`input[name="send"]`, "")
	b.keys("22 *OPC?;*ESE 60;*ESE?" + kb.Enter)
	if end := b.runToEnd(); end.Status != run.Done {
		t.Errorf("it ends %+v", end)
	}
	b.press(".tab", "Log")
	b.awaitText("#log", "1;60")
	b.shot("console")
}

func TestTheCanvasHasThePixelsOfADenseScreen(t *testing.T) {
	b := open(t, serve(t, server.Config{}), chromedp.Flag("force-device-scale-factor", "2"), withWebGL)
	b.do(chromedp.EmulateViewport(1440, 900, chromedp.EmulateScale(2)))
	b.reload()
	b.runToEnd()
	b.await("two device pixels to each CSS pixel", func() bool {
		return b.value(`(c => c ? String(c.width / c.clientWidth) : "")(frames[0].document.querySelector("canvas"))`) == "2"
	})
	b.shot("dense")
}

func TestAPausedPageAsksForNoFramesAndAFrameForcesNoLayout(t *testing.T) {
	b := open(t, serve(t, server.Config{}), withWebGL)
	b.runToEnd()
	b.eval(nil, `window.updates = 0; { const update = strobePage.update; strobePage.update = s => { updates++; update(s) } }`)
	b.await("the frames to stop", func() bool {
		return b.value("new Promise(r => { updates = 0; setTimeout(() => r(String(updates)), 1000) })") == "0"
	})
	b.eval(nil, `window.measured = 0; void Object.defineProperty(frames[0].Element.prototype, "clientWidth", {get: () => ++measured})`)
	b.keys(kb.Home)
	b.await("a frame", func() bool { return b.value("String(updates)") != "0" })
	if b.value("String(measured)") != "0" {
		t.Error("a frame measures its body, which makes the browser lay out the whole page")
	}
}
