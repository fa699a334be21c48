//go:build !js

package browsertest

import (
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"github.com/strobe/strobe/server"
)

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

	for _, custom := range []string{"3us", "7us"} {
		b.eval(nil, "location.hash = %s", "at=20us&speed="+custom)
		b.await("the speed "+custom, func() bool { return b.value(`document.getElementById("speed").value`) == custom[:1]+"000000" })
	}
	if count := strings.Count(b.value(`document.getElementById("speed").textContent`), "Custom"); count != 1 {
		t.Errorf("the menu has %d custom speeds", count)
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
