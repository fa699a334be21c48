//go:build !js

package browsertest

import (
	"testing"

	"github.com/strobe/strobe/server"
)

func TestTheDroppedStartOfALongRunIsCountedAndExported(t *testing.T) {
	b := open(t, serve(t, server.Config{})+"?example=ecp-stream#cursor-a=5.03ms&cursor-b=5.04ms")
	b.runToEnd()
	b.shot("marked")
	b.press(".tab", "Transfers")
	b.awaitText("#transfers .summary", "Between the cursors: 10 µs")
	b.press("#export", "")
	b.await("the figure to show the cursors' stretch", func() bool {
		return b.value(`String(atob(document.querySelector("dialog .figure img")?.src.split(",")[1] ?? "").includes("5.034 ms"))`) == "true"
	})
	b.shot("export")
}
