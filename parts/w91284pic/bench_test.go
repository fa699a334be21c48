package w91284pic_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/parts/internal/fixture"
	"github.com/strobe/strobe/run"
)

// onPins is a host's script, with functions for Annex B's handshakes and the chain's packets.
func onPins(t *testing.T, body string) string {
	t.Helper()
	return fixture.HostOnPins + benchtest.ReadFiles(t, "testdata/chain.star") + "delay(20 * US)\n" + body + "\n"
}

// onRegisters is firmware on the chip's bare registers, with the names and functions of testdata/client.star.
func onRegisters(t *testing.T, body string) string {
	t.Helper()
	return benchtest.ReadFiles(t, "testdata/client.star") + body + "\n"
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

// runWithHost runs one chip between a host on pins and bare firmware. Both must finish, with findings of just these rules.
func runWithHost(t *testing.T, settings, host, firmware string, rules ...string) *benchtest.Outcome {
	t.Helper()
	o := benchtest.Run(t, chainOf(pinsHost, 1, settings, ""), "host", onPins(t, host), "mcu0", onRegisters(t, firmware))
	if o.Status != run.Done || !slices.Equal(slices.Compact(slices.Sorted(slices.Values(o.Rules()))), rules) {
		t.Fatalf("the run ended %s with %+v, want the rules %v", o.Status, o.Sim.Journal.Findings, rules)
	}
	return o
}

// pulses is the times at which one of the chip's own pins rose and fell, in turn.
func pulses(o *benchtest.Outcome, column string) (times []engine.Time) {
	c := o.View("pic0", 0).Column(column)
	for i := c.First(); i < c.Len(); i++ {
		if e := c.Entry(i); e.Value != 0 || len(times)%2 == 1 {
			times = append(times, e.At)
		}
	}
	return times
}
