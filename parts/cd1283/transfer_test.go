package cd1283_test

import (
	"fmt"
	"testing"

	"pgregory.net/rapid"

	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/parts/internal/fixture"
)

func TestMain(m *testing.M) { benchtest.Main(m) }

func TestRandomDataReachesTheCD1283sProcessorWhole(t *testing.T) {
	midStream := 0
	rapid.Check(t, func(t *rapid.T) {
		j := fixture.DrawJob(t)
		// The buffer straddles a 128 KiB page, and the byte after it must stay as it is.
		firmware := fmt.Sprintf(`
load("cd1283.star", "open_chip", "receive")
want, buffer, most = %s, 0x1FF00, %d
chip = open_chip(threshold = %d, stale = 1)
got = 0
while got < len(want):
    got += receive(chip, buffer + got, min(most, len(want) - got))
expect(mem_read(buffer, got + 1), want + [0])
expect(inb(chip["base"] + 0x33), 0, "DER")
`, fixture.List(j.Data), rapid.SampledFrom([]int{4096, 64, 33}).Draw(t, "room"), rapid.IntRange(1, 64).Draw(t, "threshold"))
		o := benchtest.Pass(t, fixture.CD1283Bench(fixture.Processors.Draw(t, "host"), fixture.Processors.Draw(t, "device")), "host", j.Script, "device", firmware)
		if j.PausesAfterOddByte {
			midStream++
			fixture.Equal(t, "OneChar came before the last byte", oneCharBeforeTheEnd(o), true)
		}
	})
	if midStream == 0 {
		t.Error("no case paused in mid-stream after an odd byte")
	}
}

func oneCharBeforeTheEnd(o *benchtest.Outcome) bool {
	status, end := o.Sim.Trace.Column("chip", "register.PFSR"), o.Transfers[len(o.Transfers)-1].At
	for i := range status.Count(end) {
		if status.Entry(i).Value&OneChar != 0 {
			return true
		}
	}
	return false
}
