//go:build !js

package browsertest

import (
	"os"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/server"
)

func TestADroppedHexAnswersAQueryInTheSerialMonitor(t *testing.T) {
	hex, err := os.ReadFile("../../assets/examples/firmware/gpib-controller.hex")
	if err != nil {
		t.Fatal(err)
	}
	b := open(t, serve(t, server.Config{})+"?new")
	b.eval(nil, `strobe.load(%s)`, "version: 1\nparts:\n  dmm: {type: multimeter, volts: 2.5}\n")

	b.dropFile("damaged.hex", strings.Replace(string(hex), "0C94", "0C95", 1))
	b.awaitText("body", "damaged.hex was not opened: line 1: the checksum is")
	b.dropFile("controller.hex", string(hex))
	b.awaitText("#toast", "uno now runs controller.hex")
	b.drag(b.at("uno.port"), b.at("dmm.port"))
	b.click(b.at("uno"))

	b.press("#inspector [role=tab]", "Wiring")
	b.eval(nil, `document.querySelector("#wiring [name=preset]").focus()`)
	b.keys("a")
	b.await("the preset", func() bool { return strings.Contains(b.source(), "wiring: ar488") })
	b.shot("uno-wiring")

	b.runToEnd()
	b.press("#inspector [role=tab]", "Serial")
	b.press("#serial input[name=serial]", "")
	b.keys("MEAS:VOLT:DC?" + kb.Enter)
	inTab := b.runToEnd()
	b.awaitText("#serial .sent", "+2.50000000E+00")
	b.shot("uno-serial")
	if native := benchtest.Pass(t, b.source()).Result(); native != inTab {
		t.Errorf("the run ends %+v in the tab, and %+v natively", inTab, native)
	}

	b.keys(kb.Tab + kb.Home)
	b.awaitText("#serial .lines", "Nothing has crossed")
}
