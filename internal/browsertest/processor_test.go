//go:build !js

package browsertest

import (
	"strings"
	"testing"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/server"
)

func TestTheProcessorTabSumsUpTheRunOrBetweenTheCursors(t *testing.T) {
	b := open(t, serve(t, server.Config{})+"?example=polling-interrupts-dma")
	b.runToEnd()
	b.press(".tab", "Processor")
	b.awaitText("#processor", "the whole run")
	b.awaitText("#processor", "512 interrupts")
	b.press("#processor .served button", "IRQ 7")
	b.await("the interrupt to be the present one", func() bool {
		return b.value(`document.querySelector("#processor .served [aria-current]")?.title ?? ""`) != ""
	})
	b.shot("run")

	b.press(".tab", "Waveforms")
	b.shot("waves")
	middle := b.find("#waves", "")
	b.shifted().drag(middle.Add(draw.Pt(-200, 0)), middle.Add(draw.Pt(100, 0)))
	b.press(".tab", "Processor")
	b.awaitText("#processor", "between the cursors")
	if text := b.text("#processor"); strings.Contains(text, "512 interrupts") || !strings.Contains(text, "in a handler") {
		t.Errorf("between the cursors the panel says %q", text)
	}
	b.shot("cursors")
}
