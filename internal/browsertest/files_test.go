//go:build !js

package browsertest

import (
	"bytes"
	"encoding/base64"
	"image/png"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"github.com/strobe/strobe/run"
	"github.com/strobe/strobe/server"
)

// saved presses a button of the Export dialog, and returns the file that it hands to the browser.
func (b tab) saved(label string) []byte {
	b.Helper()
	b.eval(nil, `window.file = new Promise(resolve => { HTMLAnchorElement.prototype.click = () => {};
		URL.createObjectURL = blob => { const r = new FileReader(); r.onload = () => resolve(r.result.split(",")[1]); r.readAsDataURL(blob) } }), 0`)
	b.press("#dialog button", label)
	data, err := base64.StdEncoding.DecodeString(b.value("file"))
	b.must(err)
	return data
}

func (b tab) dropFile(name, text string) {
	b.Helper()
	b.eval(nil, `{ const dataTransfer = new DataTransfer(); dataTransfer.items.add(new File([%s], %s));
		dispatchEvent(new DragEvent("drop", {dataTransfer, cancelable: true})) }`, text, name)
}

func TestExportedFilesComeBackAsCaptures(t *testing.T) {
	b := open(t, serve(t, server.Config{})+"?example=gpib-query")
	b.runToEnd()
	delivered := b.text("#narration-text")
	b.press("#export", "")
	if picture, err := png.Decode(bytes.NewReader(b.saved("PNG"))); err != nil || picture.Bounds().Dx() != 2200 {
		t.Errorf("the PNG: %v", err)
	}
	for label, want := range map[string]string{"SVG": ">NRFD</text>", "WaveDrom": `{"name":"DAV","wave":"1`, "CSV": ",gpib,gpib,,data,42,0x2A,*,"} {
		if got := string(b.saved(label)); !strings.Contains(got, want) {
			t.Errorf("the %s lacks %s:\n%.300s", label, want, got)
		}
	}
	b.shot("export")
	vcd, session := string(b.saved("VCD")), b.saved("PulseView")
	b.keys(kb.Escape)

	b.dropFile("meter.vcd", vcd)
	b.awaitText("#title", "meter.vcd")
	b.awaitText("#narration", delivered)
	b.shot("capture")
	b.drop("pc", b.at(""))
	b.awaitText("#toast", "can only be looked at")

	b.dropFile("odd.vcd", strings.Replace(vcd, " DAV ", " yellow ", 1))
	b.awaitText("#dialog .error", "the shape of the handshake")
	b.shot("mapping")
	b.press("#dialog button", "Decode")
	b.awaitText("#title", "odd.vcd")
	b.awaitText("#narration", delivered)

	b.dropBytes("meter.sr", session, b.at(""))
	b.awaitText("#title", "meter.sr")
	b.menu(".item", "Change the capture")
	b.tabTo(`select[name="ATN"]`, kb.ModifierShift)
	b.keys("not captured")
	b.press("#dialog button", "Decode")
	b.press("[role=tab]", "Findings")
	b.awaitText("body", "no channel for ATN")

	b.dropFile("photo.vcd", "\x00\x01 not a capture")
	b.awaitText("#banner", "photo.vcd was not opened")
}

func TestWorkSurvivesHostileScriptsAndTheModulesEnd(t *testing.T) {
	b := open(t, serve(t, server.Config{})+"?new", withWebGL)
	for script, want := range map[string]string{
		"x = [0] * 1000000000":                         "is the most allowed",
		"x = []\nwhile True: x.append('a' * 10000000)": "MiB",
	} {
		source := "version: 1\nparts: {pc: {type: pc, script: " + strconv.Quote(script) + "}}\n"
		b.eval(nil, "strobe.load(%s)", source)
		if end := b.runToEnd(); end.Status != run.Failed || !strings.Contains(b.text("#narration"), want) || b.source() != source {
			t.Errorf("%q ends %+v, saying %s", script, end, b.text("#narration"))
		}
	}

	b.eval(nil, "strobe.load(%s)", example(t, "hello-printer").Bench.Source())
	b.nudge("printer")
	work := b.source()
	b.eval(nil, `strobePage.stopped("it ran out of memory")`) // As the frame does when the module exits.
	b.awaitText("#narration", "Your bench is whole")
	if b.source() != work {
		t.Errorf("after the module's end the bench is\n%s", b.source())
	}
	b.eval(nil, `frames[0].document.querySelector("canvas").getContext("webgl2").getExtension("WEBGL_lose_context").loseContext()`)
	b.awaitText("#narration", "Power on")
	if end := b.runToEnd(); end.Status != run.Done || b.source() != work {
		t.Errorf("after a lost context it ends %+v, and the bench is\n%s", end, b.source())
	}
	b.reload()
	if b.source() != work {
		t.Errorf("the draft has become\n%s", b.source())
	}
}
