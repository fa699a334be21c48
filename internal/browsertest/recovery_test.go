//go:build !js

package browsertest

import (
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"

	"github.com/strobe/strobe/run"
	"github.com/strobe/strobe/server"
)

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

func TestATooOldBrowserIsTold(t *testing.T) {
	b := launch(t)
	b.beforeEachPage(`CSS.supports = () => false`)
	b.do(chromedp.Navigate(serve(t, server.Config{}) + "?new"))
	b.awaitText("#too-old", "Firefox 125")
	b.awaitText("#too-old", "It lacks light-dark() colours.")
	b.shot("too-old")
}
