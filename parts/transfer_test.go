package parts_test

import (
	"bytes"
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/strobe/strobe/assets"
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/internal/benchtest"
)

// TestMain fixes rapid's seed, so that a failure repeats. -rapid.seed and -rapid.checks still override it.
func TestMain(m *testing.M) {
	for name, value := range map[string]string{"rapid.seed": "1284", "rapid.checks": "60", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

// toPrinter is a bench of a processor "host", with a port, and a printer.
func toPrinter(host string) string {
	return fmt.Sprintf(`version: 1
parts: {host: {type: %s}, lpt1: {type: ecp-port}, printer: {type: printer}}
links: {a: {ends: [host.bus, lpt1.bus]}, cable: {ends: [lpt1.port, printer.port]}}`, host)
}

// toChip is a bench of a processor "host", with a port, and a processor "device", with a cd1283.
func toChip(host, device string) string {
	return fmt.Sprintf(`version: 1
until: 500ms
parts: {host: {type: %s}, lpt1: {type: ecp-port}, chip: {type: cd1283}, device: {type: %s}}
links: {a: {ends: [host.bus, lpt1.bus]}, cable: {ends: [lpt1.port, chip.port]}, b: {ends: [device.bus, chip.bus]}}`, host, device)
}

// list writes data as Starlark does.
func list(data []byte) string { return strings.ReplaceAll(fmt.Sprintf("%d", data), " ", ",") }

const hostPrelude = `
load("ieee1284.star", "BYTE", "ECP", "ECP_RLE", "NIBBLE", "compat_write", "ecp_channel", "ecp_flush", "ecp_write", "ecp_write_dma",
     "negotiate", "open_port", "terminate", "wait_online")
port = open_port()
wait_online(port)
`

// job is random data and a host's script that sends it.
type job struct {
	data    []byte
	script  string
	oddRest bool // The host pauses in mid-stream, after an odd number of bytes and no channel address.
}

var (
	runLengths = rapid.OneOf(rapid.IntRange(1, 3), rapid.SampledFrom([]int{1, 2, 3, 127, 128, 129, 130, 256, 257}), rapid.IntRange(4, 400))
	processors = rapid.SampledFrom([]string{"pc", "mcu"})
)

// drawJob sends blocks by DMA or programmed I/O. Between them come pauses long enough to go stale, or channels.
func drawJob(t *rapid.T) (j job) {
	j.script = hostPrelude + fmt.Sprintf("expect(negotiate(port, %s), True)\n", rapid.SampledFrom([]string{"ECP_RLE", "ECP"}).Draw(t, "mode"))
	plain := true
	for blocks := rapid.IntRange(1, 5).Draw(t, "blocks"); blocks > 0; blocks-- {
		var block []byte
		for _, n := range rapid.SliceOfN(runLengths, 1, 6).Draw(t, "runs") {
			block = append(block, bytes.Repeat([]byte{rapid.Byte().Draw(t, "byte")}, n)...)
		}
		j.data = append(j.data, block...)
		if rapid.Bool().Draw(t, "by DMA") {
			j.script += fmt.Sprintf("mem_write(0xFF80, %s)\necp_write_dma(port, 0xFF80, %d)\n", list(block), len(block))
		} else {
			j.script += fmt.Sprintf("ecp_write(port, %s)\n", list(block))
		}
		switch rapid.SampledFrom([]string{"pause", "nothing", "channel", "brief"}).Draw(t, "then") {
		case "pause":
			j.script += "ecp_flush(port)\ndelay(8 * MS)\n"
			j.oddRest = j.oddRest || plain && blocks > 1 && len(j.data)%2 == 1
		case "channel":
			j.script, plain = j.script+fmt.Sprintf("ecp_channel(port, %d)\n", blocks), false
		case "brief": // About the stale time, so that data and the service routine race.
			j.script, plain = j.script+fmt.Sprintf("delay(%d * US)\n", rapid.IntRange(80, 260).Draw(t, "µs")), false
		}
	}
	j.script += "terminate(port)\n"
	return j
}

func TestRandomDataReachesThePrinterWhole(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		j := drawJob(t)
		o := benchtest.Pass(t, toPrinter(processors.Draw(t, "host")), "host", j.script)
		same(t, "printed", list(o.Printed("printer")), list(j.data))
	})
}

func TestRandomDataReachesTheCD1283sProcessorWhole(t *testing.T) {
	midStream := 0
	rapid.Check(t, func(t *rapid.T) {
		j := drawJob(t)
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
`, list(j.data), rapid.SampledFrom([]int{4096, 64, 33}).Draw(t, "room"), rapid.IntRange(1, 64).Draw(t, "threshold"))
		o := benchtest.Pass(t, toChip(processors.Draw(t, "host"), processors.Draw(t, "device")), "host", j.script, "device", firmware)
		if j.oddRest {
			midStream++
			same(t, "OneChar came before the last byte", oneCharBeforeTheEnd(o), true)
		}
	})
	if midStream == 0 {
		t.Error("no case paused in mid-stream after an odd byte")
	}
}

func oneCharBeforeTheEnd(o *benchtest.Outcome) bool {
	status, end := o.Sim.Trace.Column("chip", "register.PFSR"), o.Transfers[len(o.Transfers)-1].At
	for i := range status.Count(end) {
		if status.Entry(i).Value&0x02 != 0 {
			return true
		}
	}
	return false
}

// bitBang is a host that makes every edge itself, from IEEE 1284's Annex B. Like the compliance test's
// transmitter, it shows 0xAA until just before event 37. It needs MODE for ecr, and BYTES as (HostAck, byte).
const bitBang = `
def event(number, mask, value):
    expect(wait_for(0x379, mask, value, 35 * MS), True, "event %d" % number)
delay(2 * MS)
outb(0x77A, MODE)
outb(0x378, 0x30)
outb(0x37A, 0x06)
event(2, 0x78, 0x38)
outb(0x37A, 0x07)
outb(0x37A, 0x04)
event(6, 0xF0, 0xD0)
outb(0x37A, 0x06)
event(31, 0x20, 0x20)
for host_ack, byte in BYTES:
    control = 0x04 if host_ack else 0x06
    outb(0x378, 0xAA)
    outb(0x37A, control)
    outb(0x37A, control | 1)
    event(36, 0x80, 0x00)
    outb(0x378, byte)
    outb(0x37A, control)
    event(32, 0x80, 0x80)
outb(0x37A, 0x0C)
event(24, 0xD8, 0x08)
outb(0x37A, 0x0E)
event(27, 0xF8, 0x58)
outb(0x37A, 0x0C)
event(29, 0x80, 0x80)
`

// sheetFirmware follows the CD1283's data sheet, 6.2.1 and 6.2.2, with no library: it polls SVRR, takes words from
// DMABUF, and takes an odd byte from PFHR2.
const sheetFirmware = `
outb(0x4F, 0)
outb(0x68, 2)
wait_for(0x05, 0xFF, 0)
outb(0x05, 0x81)
wait_for(0x4F, 0xFF, 0)
wait_for(0x4F, 0xFF, 0x25)
for register, value in [(0x68, 0), (0x26, 13), (0x28, 0x4F), (0x2B, 0x18), (0x22, 0x37), (0x20, 0x60), (0x18, 0),
                        (0x31, 0xD8), (0x31, 0x58), (0x3B, 0x20), (0x3C, 2), (0x3F, 2)]:
    outb(register, value)
got, modes = [], []
while len(got) < len(WANT):
    requests = inb(0x67)
    if requests & 0x80:
        word = inw(0x30)
        got += [word & 0xFF, word >> 8]
    elif requests & 0x08:
        if inb(0x18) & 7 != 5:
            outb(0x23, 0)
            modes.append(inb(0x29))
        if inb(0x32) & 0x02:
            got.append(inb(0x36))
        outb(0x3F, 0x0A)
        outb(0x3F, 0x02)
        outb(0x31, 0x48)
        outb(0x31, 0x58)
expect(got, WANT)
expect(modes, [0x8E, 0x82])
`

func TestABitBangingHost(t *testing.T) {
	run := func(source string, scripts ...string) *benchtest.Outcome {
		o := benchtest.Run(t, source, scripts...)
		same(t, "its one fault is the byte that is true only at event 37", fmt.Sprint(o.Status, " ", o.Rules()), "done [data-hold]")
		return o
	}
	want := "a" + strings.Repeat("b", 128) + "ccd\x00"
	for _, mode := range []string{"0x14", "0x34"} {
		host := "MODE = " + mode + "\nBYTES = [(1, 97), (0, 127), (1, 98), (0, 1), (1, 99), (0, 0), (1, 100), (1, 0)]" + bitBang
		same(t, "printed", string(run(toPrinter("pc"), "host", host).Printed("printer")), want)

		o := run(toChip("pc", "mcu"), "host", host, "device", "WANT = "+list([]byte(want))+sheetFirmware)
		var crossed []string
		for _, transfer := range o.Transfers {
			crossed = append(crossed, fmt.Sprint(transfer.What, " ", transfer.Byte))
		}
		same(t, "decoded", strings.Join(crossed, ", "), "request 48, data 97, count 127, data 98, count 1, data 99, count 0, data 100, data 0")
	}
}

func TestFirstLightCrossesInUnder130Bytes(t *testing.T) {
	source, _ := assets.Example("first-light")
	o := benchtest.Pass(t, source)
	same(t, "log", o.Log(), "received 1024\n")
	crossed := slices.DeleteFunc(o.Transfers, func(tr bus.Transfer) bool { return tr.What != "data" && tr.What != "count" })
	// 301 zeros are three pairs, 99 single bytes follow, and 624 of 0xFF are five pairs.
	same(t, "data and count bytes", len(crossed), 115)
}
