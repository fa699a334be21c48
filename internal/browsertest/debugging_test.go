//go:build !js

package browsertest

import (
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/strobe/strobe/assets"
	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/render"
	"github.com/strobe/strobe/run"
	"github.com/strobe/strobe/server"
)

func TestAStalledDMAPrintIsFoundAndFixed(t *testing.T) {
	b := open(t, serve(t, server.Config{})+"?example=dma-stalls-on-busy", withWebGL)
	b.keys(kb.End)
	b.awaitText("#narration", "Stalled")
	b.press("#why", "")
	b.awaitText("#answer", "terminal count has not come")

	b.press("#answer .step", "FIFO is full")
	b.awaitText("#inspector .register.lit", "full")
	b.press("#answer .step", "Busy")
	b.awaitText("#spoken", "cable.Busy is 1")
	b.shot("busy")
	b.press("#answer li:last-child .step", "power")
	b.awaitText("#inspector h2", "printer")

	b.press(`#inspector button[aria-label="Remove power-off on printer"]`, "")
	b.keys(kb.End)
	b.awaitText("#narration", "256 bytes delivered")
	if got := benchtest.Pass(t, b.source()).Printed("printer"); len(got) != 256 {
		t.Errorf("the mended bench prints %d bytes", len(got))
	}

	printer := b.where("printer")
	b.click(draw.Pt(printer.Centre().X, printer.Y+printer.H*0.35)) // On the second line of the paper.
	b.awaitText("#answer", "pc memory")
	b.awaitText("#answer", "printer takes it")
}

func TestADaisyChainIsBuiltFromNothingAndItsIDsAreRead(t *testing.T) {
	b := open(t, serve(t, server.Config{})+"?new")
	b.dragFromPalette("pc", b.at("").Add(draw.Pt(-340, -30)))
	b.dragFromPalette("ecp-port", b.at("pc"))
	upstream := "lpt1.port"
	for _, partType := range []string{"w91284pic", "w91284pic", "printer"} {
		b.click(b.where("").Corner().Add(draw.Pt(4, 4))) // With nothing selected, a new part joins no bus.
		b.press(`[data-part="`+partType+`"]`, "")
		added := b.text("#inspector h2")
		b.drag(b.at(upstream), b.at(added+".port"))
		upstream = added + ".thru"
		if partType != "printer" {
			b.dragFromPalette("mcu", b.at(added))
			b.drag(b.at(b.text("#inspector h2")+".bus"), b.at(added+".bus"))
		}
	}
	b.press(".tab", "Log")
	b.awaitText("#log", "device 1 is MFG:Strobe;MDL:Chain device;")
	b.awaitText("#log", "at the end is MFG:Strobe")
	b.shot("chain")
	benchtest.Pass(t, b.source())
}

// settling is when a data byte, well into a bench's run, goes on the lines and when DAV follows it.
func settling(t *testing.T, source string) (data, dav engine.Time) {
	t.Helper()
	o := benchtest.Pass(t, source)
	rows, _ := render.SignalsOf(o.Bench, o.Run).Choose("DIO, DAV")
	for dav = o.Transfers[8].At; ; {
		dav, _ = rows[1].Edge(dav, true)
		if rows[1].Net.At(dav).Low(gpib.DAV) {
			data, _ = rows[0].Edge(dav, false)
			return data, dav
		}
	}
}

func TestT1IsMeasuredAndShortened(t *testing.T) {
	b := open(t, serve(t, server.Config{})+"?new", withWebGL)
	example, _ := assets.Example("wd9914-plot-dma")
	b.eval(nil, "strobe.load(%s)", strings.Replace(example, "fast = True", "fast = False", 1))

	b.press("#signals", "")
	b.press("#dialog button", "Keep only the first")
	for _, id := range []string{"gpib.DIO", "gpib.DAV"} {
		b.press(`#dialog input[name="`+id+`"]`, "")
	}
	b.press(`#dialog button[aria-label="Remove gpib.message"]`, "")
	b.keys(kb.Escape)

	// The drag ends a few pixels off each edge, and snaps to it.
	measure := func(want string) {
		t.Helper()
		const span = 8 * engine.Microsecond
		data, dav := settling(t, b.source())
		b.show("from=" + (data - span/4).String() + "&to=" + (data + span*3/4).String())
		waves := render.Waves{Area: b.box("#waves", ""), Span: span}
		at := func(t engine.Time, row float32) draw.Point {
			return draw.Pt(waves.Plot().X+float32((t-data+span/4)/waves.PerPixel())+4, waves.Area.Y+render.RulerHeight+10+21*row)
		}
		b.shifted().drag(at(data, 0), at(dav, 1))
		b.awaitText("#measured", "Δ "+want+" ")
	}
	measure("2.4 µs")
	b.shot("long")

	b.press(".tab", "Scripts")
	b.edit("#scripts")
	b.keys("f", kb.ModifierCtrl)
	b.keys("False" + kb.Enter + kb.Escape + "True")
	if script := b.bench().Part("pc").Script(); !strings.Contains(script, "fast = True") {
		t.Fatalf("the script is\n%s", script)
	}
	b.press(".tab", "Waveforms")
	measure("800 ns")
	if end := b.runToEnd(); end.Status != run.Done {
		t.Errorf("it ends %+v", end)
	}
}

// show follows a link to another view of the bench that is open.
func (b tab) show(view string) {
	b.Helper()
	b.runToEnd()
	was := b.text("#clock")
	b.eval(nil, "location.hash = %s", view)
	b.await("the view", func() bool { return b.text("#clock") != was })
}

func TestBreakpointsSearchAndWritesByHand(t *testing.T) {
	b := open(t, serve(t, server.Config{})+"?example=hello-printer#at=0&select=pc")
	b.press(".tab", "Breakpoints")
	b.press(`input[name="breakpoint"]`, "")
	b.keys("Bsuy rises" + kb.Enter)
	b.awaitText("#breakpoints .error", `did you mean "Busy"?`)
	b.keys("a", kb.ModifierCtrl)
	b.keys("byte 'p'" + kb.Enter)
	b.press("#play", "")
	b.awaitText("#toast", "Stopped: byte 0x70")
	stopped := b.text("#clock")

	b.keys(kb.End)
	b.press(".tab", "Transfers")
	b.awaitText("#transfers .summary", "Throughput")
	b.press(`input[name="search"]`, "")
	b.keys("print" + kb.Enter)
	b.awaitText("#transfers tr[aria-current]", "70")
	if b.text("#clock") != stopped {
		t.Errorf("the search leads to %s, and the breakpoint to %s", b.text("#clock"), stopped)
	}

	b.click(b.where("lpt1").Corner().Add(draw.Pt(30, 15)))
	b.press(".tab", "Registers")
	b.press(`[data-register="dcr"] summary`, "")
	b.awaitText(`[data-register="dcr"] .writer`, "Written by pc, line")
	b.press(`[data-register="ecr"] summary`, "")
	b.press(`input[name="ecr"]`, "")
	b.keys("34" + kb.Enter)
	b.awaitText(`[data-register="ecr"] .writer`, "Written by hand")
	if actions := b.bench().Actions; len(actions) != 1 || actions[0].Value != "ecr=0x34" || actions[0].At == 0 {
		t.Errorf("the actions are %+v", actions)
	}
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

const pollingBench = `version: 1
patience: 20ms
until: 600s # Skipped polls pass the usual 10 s before a click can stop them.
parts:
  pc: {type: pc, script: "delay(20 * US)\nwhile not inb(0x379) & 0x80:\n    pass\n"}
  lpt1: {type: ecp-port}
  printer: {type: printer}
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable: {ends: [lpt1.port, printer.port]}
actions: [{at: 10us, part: printer, do: power-off}]
`

func TestAPollingLoopIsExplainedWhileItRunsAndCanBeStopped(t *testing.T) {
	b := open(t, serve(t, server.Config{}))
	b.eval(nil, "strobe.load(%s)", pollingBench)
	b.keys(kb.End)
	b.awaitText("#narration", "Still polling")
	b.shot("polling")
	b.press("#stop-here", "")
	b.awaitText("#narration", "Stalled")
	b.awaitText("#answer", "printer lost power")
	b.press("[role=tab]", "Findings")
	b.awaitText("#findings", "Switch printer on.")
	b.shot("stopped")
}
