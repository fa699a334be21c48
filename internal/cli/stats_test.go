//go:build !js

package cli

import (
	"strings"
	"testing"
)

func TestStatsHasARecordForEachProcessorAndCable(t *testing.T) {
	// Two bytes are strobed 10 µs apart: three writes of 1 µs, and 7 µs of work.
	const source = `version: 1
parts:
  pc:
    type: pc
    script: |
      for byte in [65, 66]:
          outb(0x378, byte)
          outb(0x37A, 0x0D)
          outb(0x37A, 0x0C)
          work(7 * US)
  lpt1: {type: ecp-port}
  printer: {type: printer}
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable: {ends: [lpt1.port, printer.port]}
`
	const records = `{"kind":"stats","part":"pc","polling_ns":0,"io_ns":6000,"handler_ns":0,"dma_ns":0,"work_ns":14000,"idle_ns":0,"cycles":6,"interrupts":0}
{"kind":"stats","link":"cable","payload_bytes":2,"wire_bytes":2,"bytes_per_second":200000}
{"kind":"end",`
	if got := strobe(t, source, "run", "-", "--stats", "--json").stdout; !strings.HasPrefix(got, records) {
		t.Errorf("got\n%s", got)
	}
	if got := strobe(t, source, "run", "-", "--stats").stdout; !strings.Contains(got, "pc: 6 bus cycles and 0 interrupts in 20 µs") {
		t.Errorf("got\n%s", got)
	}
}
