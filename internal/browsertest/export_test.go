//go:build !js

package browsertest

import (
	"bytes"
	"image/png"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"github.com/strobe/strobe/server"
)

func TestExportedFilesComeBackAsCaptures(t *testing.T) {
	b := open(t, serve(t, server.Config{})+"?example=gpib-query")
	b.runToEnd()
	delivered := b.text("#narration-text")
	b.press("#export", "")
	if picture, err := png.Decode(bytes.NewReader(b.saved("#dialog", "PNG"))); err != nil || picture.Bounds().Dx() != 2200 {
		t.Errorf("the PNG: %v", err)
	}
	for label, want := range map[string]string{"SVG": ">NRFD</text>", "WaveDrom": `{"name":"DAV","wave":"1`, "CSV": ",gpib,gpib,,data,42,0x2A,*,"} {
		if got := string(b.saved("#dialog", label)); !strings.Contains(got, want) {
			t.Errorf("the %s lacks %s:\n%.300s", label, want, got)
		}
	}
	b.shot("export")
	vcd, session := string(b.saved("#dialog", "VCD")), b.saved("#dialog", "PulseView")
	b.keys(kb.Escape)

	b.dropFile("meter.vcd", vcd)
	b.awaitText("#title", "meter.vcd")
	b.awaitText("#narration", delivered)
	b.shot("capture")
	b.dragFromPalette("pc", b.at(""))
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
