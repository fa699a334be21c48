package parts_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/parts/internal/fixture"
	"github.com/strobe/strobe/parts/part"
)

func TestLibrariesOnEveryPairOfProcessors(t *testing.T) {
	for _, pair := range [][2]string{{"pc", "mcu"}, {"pc", "pc"}, {"mcu", "mcu"}, {"mcu", "pc"}} {
		// Both chips are on lines of a pc's second 8259.
		source := strings.NewReplacer("type: ecp-port", "type: ecp-port, irq: 10", "type: cd1283", "type: cd1283, irq: 11").Replace(fixture.CD1283Bench(pair[0], pair[1]))
		o := benchtest.Pass(t, source, "host", strings.Replace(fixture.HostPrelude, "open_port()", "open_port(irq = 10)", 1)+`
compat_write(port, "odd")
expect(negotiate(port, ECP_RLE), True)
mem_write(0, "=" * 40)
ecp_write_dma(port, 0, 40)
ecp_channel(port, 9)
ecp_write_dma(port, 0, 2)
ecp_write(port, "!!")
delay(5 * MS)
terminate(port)`, "device", `
load("cd1283.star", "open_chip", "receive")
chip, got = open_chip(irq = 11), 0
while chip["channel"] != 9:
    got += receive(chip, got, 100)
expect([got, chip["mode"]], [43, "ECP with RLE"])
expect(receive(chip, got, 0), 0)
while got < 47:
    got += receive(chip, got, 1)
expect(mem_read(0, 48), "odd" + "=" * 42 + "!!\0")`)
		fixture.Equal(t, fmt.Sprint(pair), o.Log(), "the host chose ECP with RLE\n")
	}
}

func TestStarterScriptsTalkToEachOther(t *testing.T) {
	for _, processor := range []string{"pc", "mcu"} {
		source := strings.Replace(fixture.CD1283Bench(processor, processor), "device: {", "device: {background: true, ", 1)
		b := benchtest.Parse(t, source)
		starter := func(name, peer string) string {
			return b.Part(name).Type.Starter(part.Wiring{Settings: b.Part(name).Settings, Peer: b.Part(peer).Type}).Script
		}
		log := benchtest.Pass(t, source, "host", starter("lpt1", "chip"), "device", starter("chip", "lpt1")).Log()
		if !strings.Contains(log, `"Hello, printer!\n========================\nAnd this came by ECP.\n"`) {
			t.Errorf("on a %s the log is %q", processor, log)
		}
	}
}

func TestEveryPartStartsAfreshAfterAPowerCut(t *testing.T) {
	source := fixture.CD1283Bench("pc", "mcu") + "\nactions:\n"
	for _, name := range []string{"host", "lpt1", "chip", "device"} {
		source += fmt.Sprintf("  - {at: 1200us, part: %s, do: power-off}\n  - {at: 2ms, part: %[1]s, do: power-on}\n", name)
	}
	o := benchtest.PassWithLeftovers(t, source, "host", "delay(MS)"+fixture.HostPrelude+`
expect(mem_read(0, 1), [0])
mem_write(0, list(range(1, 251)))
expect(negotiate(port, ECP_RLE), True)
ecp_write_dma(port, 0, 250)
terminate(port)`, "device", `
load("cd1283.star", "open_chip", "receive")
chip = open_chip()
expect(receive(chip, 0, 250), 250)
expect(mem_read(0, 250), list(range(1, 251)))`)
	if n := len(o.Transfers); n <= 252 || n >= 502 {
		t.Errorf("%d transfers: the cut did not come in mid-block", n)
	}
}
