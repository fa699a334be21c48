//go:build !js

package browsertest

import (
	"testing"

	"github.com/chromedp/chromedp/kb"

	"github.com/strobe/strobe/server"
)

const pollingBench = `version: 1
patience: 20ms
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
