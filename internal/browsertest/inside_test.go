//go:build !js

package browsertest

import (
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/server"
)

func TestADoubleClickOpensAChipAndItsSpotsLeadToRegisters(t *testing.T) {
	b := open(t, serve(t, server.Config{})+"/?example=ecp-rle-dma#at=15.20256ms")
	b.awaitText("#narration", "Event 37")
	b.clickTwice(b.at("chip"))
	b.awaitText("#inside-bar h2", "Inside chip")
	b.await("the inspector to close", func() bool { return !b.shows("#inspector") })
	area := b.box("#bench-area", "")
	threshold := area.Corner().Add(draw.Pt(area.W*0.45, 70)) // In the FIFO's heading.
	b.mouse(chromedp.MouseMoved, threshold, false)
	b.shot("inside-chip")
	b.click(threshold)
	b.awaitText("#inspector .register.lit", "PFQR")
	b.shot("inside-register")

	b.press("#inside-bar button", "Text")
	b.awaitText("#inside-text", "State 37: latched, the present state")
	b.shot("inside-text")
	b.keys(kb.Home)
	b.awaitText("#inside-text", "Contents: empty")
	b.press("#inside-bar button", "Text")
	b.press("#inside-bar button", "pc")
	b.awaitText("#inside-bar h2", "Inside pc")
	b.keys(kb.Escape)
	b.await("the bench to return", func() bool { return !b.shows("#inside-bar") })
}

func TestTidyPutsADraggedPartBack(t *testing.T) {
	b := open(t, serve(t, server.Config{})+"/?example=daisy-chain#at=2ms")
	b.shot("bench-far")
	b.drag(b.at("pic1"), b.at("mcu2").Add(draw.Pt(190, 0)))
	b.await("the part to move", func() bool { return strings.Contains(b.source(), "pos:") })
	b.shot("bench-routed")
	b.press("#tidy", "")
	b.await("the chain to be in one row", func() bool { return b.at("pic1").Y == b.at("pic0").Y && b.at("pic1").X < b.at("pic2").X })
}
