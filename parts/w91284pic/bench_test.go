package w91284pic_test

import (
	"fmt"
	"os"
	"slices"
	"testing"

	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/parts/internal/fixture"
	"github.com/strobe/strobe/run"
)

func script(t *testing.T, paths ...string) (text string) {
	t.Helper()
	for _, path := range paths {
		source, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		text += string(source)
	}
	return text
}

// onPins is a host's script, with Annex B's handshakes and the chain's packets to hand.
func onPins(t *testing.T, body string) string {
	t.Helper()
	return fixture.HostOnPins + script(t, "testdata/chain.star") + "delay(20 * US)\n" + body + "\n"
}

func bare(t *testing.T, body string) string {
	t.Helper()
	return script(t, "testdata/client.star") + body + "\n"
}

const (
	pinsHost = "  host: {type: pins, connector: host}\n"
	portHost = "  host: {type: pc}\n  lpt: {type: ecp-port}\n"
)

// chainOf is a bench of n chips, each with an mcu, between a host and a device at the end, if there is one.
func chainOf(host string, n int, settings, end string) string {
	parts, links, from := "version: 1\nuntil: 2s\nparts:\n"+host, "links:\n", "host.port"
	if host == portHost {
		links, from = links+"  isa: {ends: [host.bus, lpt.bus]}\n", "lpt.port"
	}
	for i := range n {
		parts += fmt.Sprintf("  mcu%d: {type: mcu, background: %t}\n  pic%d: {type: w91284pic, %s}\n", i, end != "", i, settings)
		links += fmt.Sprintf("  bus%d: {ends: [mcu%d.bus, pic%d.bus]}\n  cable%d: {ends: [%s, pic%d.port]}\n", i, i, i, i, from, i)
		from = fmt.Sprintf("pic%d.thru", i)
	}
	if end != "" {
		parts, links = parts+"  end: {"+end+"}\n", links+"  last: {ends: ["+from+", end.port]}\n"
	}
	return parts + links
}

// duet runs one chip between a host on pins and bare firmware. Both must finish, with findings of just these rules.
func duet(t *testing.T, settings, host, firmware string, rules ...string) *benchtest.Outcome {
	t.Helper()
	o := benchtest.Run(t, chainOf(pinsHost, 1, settings, ""), "host", onPins(t, host), "mcu0", bare(t, firmware))
	if o.Status != run.Done || !slices.Equal(slices.Compact(slices.Sorted(slices.Values(o.Rules()))), rules) {
		t.Fatalf("the run ended %s with %+v, want the rules %v", o.Status, o.Sim.Journal.Findings, rules)
	}
	return o
}
