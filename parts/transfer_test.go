package parts_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/strobe/strobe/assets"
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/parts/internal/fixture"
)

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
		fixture.Equal(t, "its one fault is the byte that is true only at event 37", fmt.Sprint(o.Status, " ", o.Rules()), "done [data-hold]")
		return o
	}
	want := "a" + strings.Repeat("b", 128) + "ccd\x00"
	for _, mode := range []string{"0x14", "0x34"} {
		host := "MODE = " + mode + "\nBYTES = [(1, 97), (0, 127), (1, 98), (0, 1), (1, 99), (0, 0), (1, 100), (1, 0)]" + bitBang
		fixture.Equal(t, "printed", string(run(fixture.PrinterBench("pc"), "host", host).Printed("printer")), want)

		o := run(fixture.CD1283Bench("pc", "mcu"), "host", host, "device", "WANT = "+fixture.List([]byte(want))+sheetFirmware)
		var crossed []string
		for _, transfer := range o.Transfers {
			crossed = append(crossed, fmt.Sprint(transfer.What, " ", transfer.Byte))
		}
		fixture.Equal(t, "decoded", strings.Join(crossed, ", "), "request 48, data 97, count 127, data 98, count 1, data 99, count 0, data 100, data 0")
	}
}

func TestFirstLightCrossesInUnder130Bytes(t *testing.T) {
	source, _ := assets.Example("first-light")
	o := benchtest.Pass(t, source)
	fixture.Equal(t, "log", o.Log(), "received 1024\n")
	crossed := slices.DeleteFunc(o.Transfers, func(tr bus.Transfer) bool { return tr.What != "data" && tr.What != "count" })
	// 301 zeros are three pairs, 99 single bytes follow, and 624 of 0xFF are five pairs.
	fixture.Equal(t, "data and count bytes", len(crossed), 115)

	// The default port sends the first 16 zeros as a pair of their own.
	o = benchtest.Pass(t, strings.Replace(source, ", compressor: eager", "", 1))
	crossed = slices.DeleteFunc(o.Transfers, func(tr bus.Transfer) bool { return tr.What != "data" && tr.What != "count" })
	fixture.Equal(t, "data and count bytes from the default port", len(crossed), 117)
}
