package cd1283_test

import (
	"bytes"
	_ "embed"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/parts/internal/fixture"
)

//go:embed testdata/pins-host.star
var pinsHost string

//go:embed testdata/port-host.star
var portHost string

// An EPP cycle cannot wait for more than 10 µs, so there the host gives the firmware time between bursts.
const hostJob = `
start()
got = []
for at in range(0, len(DATA), 30):
    if REQUEST == 0x40 or REVERSE and SLOW:
        delay(600 * US)
    if REVERSE:
        got += read(min(at + 30, len(DATA)) - len(got)) if len(got) < min(at + 30, len(DATA)) else []
    else:
        write(DATA[at:at + 30])
expect(got, DATA if REVERSE else [])
stop()
`

const deviceJob = `
load("cd1283.star", "open_chip", "receive", "send")
chip = open_chip(by = BY, threshold = THRESHOLD, stale = 1)
if REVERSE:
    mem_write(BUFFER, DATA)
    expect(send(chip, BUFFER, len(DATA)), True)
else:
    got = 0
    while got < len(DATA):
        got += receive(chip, BUFFER + got, min(16 if SLOW else 4096, len(DATA) - got))
        delay(200 * US if SLOW else 0)
    expect(mem_read(BUFFER, got + 1), DATA + [0])
expect(inb(chip["base"] + 0x33), 0, "DER")
`

func matrixBench(host, device, settings string) string {
	parts, links := "host: {type: pins, pullups: true}", "cable: {ends: [host.port, chip.port]}"
	if host == "ecp-port" {
		parts, links = "host: {type: pc}, lpt1: {type: ecp-port}", "a: {ends: [host.bus, lpt1.bus]}, cable: {ends: [lpt1.port, chip.port]}"
	}
	return fmt.Sprintf("version: 1\nuntil: 300ms\nparts: {%s, chip: {type: cd1283, %s}, device: {type: %s}}\nlinks: {%s, b: {ends: [device.bus, chip.bus]}}",
		parts, settings, device, links)
}

// dataWithRuns is n random bytes with runs among them, one of which is longer than a count can say.
func dataWithRuns(random *rand.Rand, n int) (data []byte) {
	for long := random.IntN(20); len(data) < n; long-- {
		run := []int{1, 1, 1, 1, 2, 3, 4, 9}[random.IntN(8)]
		if long == 0 {
			run = 126 + random.IntN(8)
		}
		data = append(data, bytes.Repeat([]byte{byte(random.Uint32())}, run)...)
	}
	return data[:n]
}

// route is a mode and a direction. Its request is as a script writes it.
type route struct{ mode, direction, request string }

var routes = []route{
	{"compatibility", "forward", "None"}, {"nibble", "reverse", "0x00"}, {"byte", "reverse", "0x01"},
	{"ecp", "forward", "0x10"}, {"ecp", "reverse", "0x10"}, {"rle", "forward", "0x30"}, {"rle", "reverse", "0x30"},
	{"epp", "forward", "0x40"}, {"epp", "reverse", "0x40"},
}

func TestCD1283Matrix(t *testing.T) {
	random := rand.New(rand.NewPCG(1283, 0))
	for _, host := range []struct{ kind, script string }{{"ecp-port", portHost}, {"pins", pinsHost}} {
		for _, r := range routes {
			for _, by := range []string{"pio", "irq", "dma"} {
				for _, c := range []struct{ odd, slow int }{{0, 0}, {1, 0}, {0, 1}, {1, 1}} {
					data, device := dataWithRuns(random, 260+c.odd), "mcu"
					if by == "dma" && c.slow == c.odd && r.mode != "epp" {
						device = "pc" // Its buffer is at an odd address and straddles a page of the 8237.
					}
					job := fmt.Sprintf("REQUEST, REVERSE, SLOW, BY = %s, %q == 'reverse', %d, %q\nTHRESHOLD, BUFFER, DATA = %d, 0x1FF81, %s\n",
						r.request, r.direction, c.slow, by, 1+random.IntN(32), fixture.List(data))
					t.Run(fmt.Sprintf("%s/%s/%s/%s/odd=%d,slow=%d", host.kind, r.mode, r.direction, by, c.odd, c.slow), func(t *testing.T) {
						o := benchtest.Pass(t, matrixBench(host.kind, device, fmt.Sprint("dmareq_irq: ", by == "irq")),
							"host", job+host.script+hostJob, "device", job+deviceJob)
						compresses := r.mode == "rle" && (r.direction == "forward" || by != "pio")
						fixture.Equal(t, "the cable carried fewer bytes than the data", len(o.Transfers) < len(data), compresses)
					})
				}
			}
		}
	}
}

// The host reads by software, so the FIFO fills, and runs end at every place in it.
func TestCD1283SendsRandomRunsOnChannels(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		var blocks []string
		for range rapid.IntRange(1, 3).Draw(t, "blocks") {
			var block []byte
			for _, n := range rapid.SliceOfN(rapid.SampledFrom([]int{1, 1, 2, 3, 3, 4, 128, 129, 131}), 1, 60).Draw(t, "runs") {
				block = append(block, bytes.Repeat([]byte{rapid.ByteRange(0, 3).Draw(t, "byte")}, n)...)
			}
			blocks = append(blocks, fixture.List(block))
		}
		job := "BLOCKS = [" + strings.Join(blocks, ",") + "]\n"
		benchtest.Pass(t, matrixBench("ecp-port", fixture.Processors.Draw(t, "device"), ""), "host", job+`
load("ieee1284.star", "ecp_read", "negotiate", "open_port", "terminate", "wait_online")
port = open_port()
wait_online(port)
negotiate(port, 0x30)
for i, block in enumerate(BLOCKS):
    expect(ecp_read(port, len(block)), block)
    expect(port["channel"], i + 1)
terminate(port)
`, "device", job+`
load("cd1283.star", "open_chip", "send")
chip = open_chip(threshold = 2)
for i, block in enumerate(BLOCKS):
    mem_write(i, block)
    expect(send(chip, i, len(block), channel = i + 1), True)
`)
	})
}

// 5.6.3. A host may also read only the length, and ask again.
func TestCD1283GivesItsDeviceID(t *testing.T) {
	id := "MFG:Test;CMD:T;MDL:" + strings.Repeat("x", 84) + ";"
	for device, pause := range map[string]int{"mcu": 0, "pc": 300} { // A pc is slow to empty the FIFO of the first answer.
		benchtest.Pass(t, matrixBench("ecp-port", device, ""), "host", fmt.Sprintf(`
load("ieee1284.star", "device_id", "negotiate", "nibble_read", "open_port", "terminate", "wait_online", "compat_write")
port = open_port()
wait_online(port)
compat_write(port, "abc")
negotiate(port, 0x04)
expect(nibble_read(port, 2), [0, 106])
terminate(port)
delay(%d * US)
for mode in [0x00, 0x01, 0x10, 0x30]:
    expect(device_id(port, mode), %q)
delay(MS)
compat_write(port, "d")
`, pause, id), "device", fmt.Sprintf(`
load("cd1283.star", "open_chip", "receive")
chip, got = open_chip(id = %q), 0
while got < 4:
    got += receive(chip, got, 4 - got)
expect(mem_read(0, 4), "abcd", "what came before the FIFO was turned")
`, id))
	}
}

// 5.2.7. Both chips ask, by their one-shot timers.
func TestCD1283AcknowledgeChain(t *testing.T) {
	o := benchtest.Run(t, `version: 1
parts: {mcu: {type: mcu}, first: {type: cd1283}, second: {type: cd1283, base: 0x100, dma: 2}}
links: {local: {ends: [mcu.bus, first.bus, second.bus]}}`, "mcu", `
LIVR, PFCR, SDTCR = 0x18, 0x31, 0x3D
FIFORES, DMADIR, INTEN = 0x80, 0x20, 0x10
delay(MS)
for base, vector in [(0x100, 0x08), (0, 0x00)]:
    for register, value in [(LIVR, vector), (PFCR, FIFORES | DMADIR | INTEN), (PFCR, DMADIR | INTEN), (SDTCR, 1)]:
        outb(base + register, value)
delay(200 * US)
expect([ack_irq(), wait_irq(0), ack_irq(), wait_irq(0)], [0x05, 1, 0x0D, None])
start = now()
expect(ack_irq(), 0xFF)
print((now() - start) // US)
`)
	fixture.Equal(t, "µs until the bus gave up", o.Log(), "100\n")
	fixture.Equal(t, "findings", fmt.Sprint(o.Rules()), "[bus-timeout]")
	for chip, want := range map[string]int{"first": 2, "second": 1} {
		passes, n := o.Sim.Trace.Column(chip, "dpass"), 0
		for i := range passes.Count(o.Sim.Now()) {
			n += int(passes.Entry(i).Value)
		}
		fixture.Equal(t, chip+"'s DPASS* pulses", n, want)
	}
}
