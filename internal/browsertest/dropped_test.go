//go:build !js

package browsertest

import (
	"os"
	"strings"
	"testing"

	"github.com/strobe/strobe/server"
)

func TestTheDroppedStartOfALongRunIsCountedAndExported(t *testing.T) {
	mostlyComputes(t)
	b := launch(t)
	b.beforeEachPage(`Object.defineProperty(navigator, "deviceMemory", {value: 1/32})`) // The trace then holds 1.5 MiB, under a byte for each that is sent.
	b.visit(serve(t, server.Config{}) + "?example=ecp-stream#cursor-a=5.03ms&cursor-b=5.04ms")
	golden, err := os.ReadFile("../../run/testdata/golden/ecp-stream.txt")
	b.must(err)
	if end := b.runToEnd(); end.Hash == "" || !strings.Contains(string(golden), end.Hash) {
		t.Errorf("it ends %+v, and natively with\n%.200s", end, golden)
	}
	b.shot("marked")
	b.eval(nil, `window.summaries = "";
		new MutationObserver(changes => summaries += changes[0].target.textContent).observe(document.querySelector("#transfers .summary"), {childList: true})`)
	b.press(".tab", "Transfers")
	b.awaitText("#transfers .summary", "Between the cursors: 10 µs")
	if summaries := b.value("summaries"); !strings.Contains(summaries, "replaying the run") {
		t.Errorf("the cursors' stretch was counted with no replay, so the trace has not dropped it: %.200s", summaries)
	}
	b.press("#export", "")
	b.await("the figure to show the cursors' stretch", func() bool {
		return b.value(`String(atob(document.querySelector("dialog .figure img")?.src.split(",")[1] ?? "").includes("5.034 ms"))`) == "true"
	})
	b.shot("export")
}
