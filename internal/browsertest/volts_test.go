//go:build !js

package browsertest

import (
	"strings"
	"testing"

	"github.com/strobe/strobe/assets"
	"github.com/strobe/strobe/server"
)

func TestACableShowsItsVoltsAndConnectors(t *testing.T) {
	b := open(t, serve(t, server.Config{})+"?new")
	source, _ := assets.Example("volts-ringing")
	b.eval(nil, "strobe.load(%s)", source)
	b.runToEnd()
	b.keys("t")
	b.awaitText("#inspector h2", "cable")
	b.press("#inspector [role=tab]", "Connectors")
	b.awaitText("#inspector .connectors", "1284-A to 1284-B")
	b.shot("connectors")

	b.press("#inspector [role=tab]", "Settings")
	b.click(b.find("#inspector [name='electrical.impedance']", ""))
	b.keys("75\r")
	b.await("the impedance in the bench", func() bool { return strings.Contains(b.source(), "edge: 3ns, impedance: 75") })
	b.shot("settings")
}
