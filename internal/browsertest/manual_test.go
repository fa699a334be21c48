//go:build !js

package browsertest

import (
	"os"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/strobe/strobe/server"
)

func TestTheManualIsSearchedAndReadOnAPhoneInEitherTheme(t *testing.T) {
	top := serve(t, server.Config{}) + "manual/"
	b := launch(t)
	b.do(chromedp.EmulateViewport(390, 844))
	b.read(top + "parts/scanner.html")
	b.press("#_find", "")
	for _, register := range []string{"NER", "SCR"} {
		b.keys(register)
		b.awaitText("search a:first-child", "cd1283")
		b.keys(kb.Escape)
	}
	b.keys("under systemd")
	b.awaitText("search a:first-child", "Hosting › Under systemd")
	b.keys(kb.Enter)
	b.arrive(top + "hosting.html#under-systemd")

	background := func() string { return b.value("getComputedStyle(document.body).backgroundColor") }
	light := background()
	b.press("#_theme", "")
	b.press(".menu", "")
	b.press("nav a", "Tutorial")
	b.arrive(top + "tutorial.html")
	if background() == light {
		t.Errorf("the theme was not kept: the background is %s again", light)
	}
	if over := b.value(`String(document.documentElement.scrollWidth - innerWidth)`); over != "0" && over[0] != '-' {
		t.Errorf("the page is %s pixels too wide", over)
	}

	axe, err := os.ReadFile(npmFile(t, "axe-core/axe.min.js"))
	b.must(err)
	b.eval(nil, "(0, eval)(%s), 0", string(axe))
	for range 2 {
		if found := b.value(`axe.run().then(r => r.violations.map(v => v.id + ": " + v.nodes[0].html).join("\n"))`); found != "" {
			t.Errorf("on %s, axe finds\n%s", background(), found)
		}
		b.press("#_theme", "")
	}
}
