//go:build !js

package browsertest

import (
	"strings"
	"testing"

	"github.com/strobe/strobe/assets"
	"github.com/strobe/strobe/server"
)

const crossoverWithVolts = `version: 1
parts:
  first: {type: pins, script: 'drive("nStrobe", 1); delay(1000); drive("nStrobe", 0)'}
  second: {type: pins, pullups: true}
links:
  cable: {ends: [first.port, second.port], crossover: true, length: 10m, electrical: {}}
notes: [{at: 1035ns, link: cable, span: 400ns, text: The half step is on its way.}]
`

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
	picture := func() string { return b.value(`document.querySelector("#inspector .connectors").innerHTML`) }
	light := picture()
	b.scheme("dark")
	b.await("the connectors to follow the system's theme", func() bool { return picture() != light })

	b.press("#inspector [role=tab]", "Settings")
	b.click(b.find("#inspector [name='electrical.impedance']", ""))
	b.keys("75\r")
	b.await("the impedance in the bench", func() bool { return strings.Contains(b.source(), "edge: 3ns, impedance: 75") })
	b.shot("settings")

	b.eval(nil, "strobe.load(%s)", crossoverWithVolts)
	b.runToEnd()
	b.keys("t")
	b.press("#inspector [role=tab]", "Connectors")
	b.awaitText("#inspector .connectors", "nStrobe to nAck")
	b.shot("crossover")
}
