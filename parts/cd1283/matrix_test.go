package cd1283_test

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/parts/internal/fixture"
)

// pinsHost makes every edge of Annex B on bare wires. It defines start, write, read and stop.
const pinsHost = `
def put(**levels):
    for wire, level in levels.items():
        drive(wire, level)
    delay(800)
def event(number, wire, level):
    expect(wait_pin(wire, level, 35 * MS), True, "event %d" % number)
    delay(100)
put(nStrobe = 1, nAutoFd = 1, nInit = 1, nSelectIn = 0, D = 0)
delay(MS)
wait_pin("Select", 1)
def start():
    if REQUEST == None:
        return
    put(D = REQUEST)
    put(nSelectIn = 1, nAutoFd = 0)
    event(2, "nAck", 0)
    put(nStrobe = 0)
    put(nStrobe = 1, nAutoFd = 1)
    event(6, "nAck", 1)
    expect(sense("Select"), 1 if REQUEST else 0, "Xflag")
    if REQUEST & 0x10:
        put(nAutoFd = 0)
        event(31, "PError", 1)
    if REVERSE and REQUEST:
        put(D = None)
    if REVERSE and REQUEST & 0x10:
        event(38, "nFault", 0)
        put(nInit = 0)
        event(40, "PError", 0)
def ecp(host_ack, byte):
    put(D = byte, nAutoFd = host_ack)
    drive("nStrobe", 0)
    event(36, "Busy", 1)
    drive("nStrobe", 1)
    event(32, "Busy", 0)
def epp():
    drive("nAutoFd", 0)
    event(58, "Busy", 1)
    byte = sense("D")
    drive("nAutoFd", 1)
    event(60, "Busy", 0)
    return byte
def write(data):
    while data:
        n = 1
        if REQUEST == None:
            wait_pin("Busy", 0)
            put(D = data[0])
            put(nStrobe = 0)
            put(nStrobe = 1)
        elif REQUEST == 0x40:
            put(nStrobe = 0, D = data[0])
            epp()
            put(nStrobe = 1)
        else:
            while REQUEST == 0x30 and n < min(len(data), 128) and data[n] == data[0]:
                n += 1
            if n > 1:
                ecp(0, n - 1)
            ecp(1, data[0])
        data = data[n:]
def clocked(sample):
    drive("nAutoFd", 0)
    event(9, "nAck", 0)
    value = sample()
    drive("nAutoFd", 1)
    event(11, "nAck", 1)
    return value
def nibble():
    return sense("nFault") | sense("Select") << 1 | sense("PError") << 2 | sense("Busy") << 3
def read(n):
    got, copies = [], 1
    while len(got) < n:
        if REQUEST == 0x40:
            got.append(epp())
        elif REQUEST & 0x10:
            is_data, byte = clocked(lambda: (sense("Busy"), sense("D")))
            got += [byte] * copies if is_data else []
            copies = 1 if is_data else byte + 1
        else:
            expect(sense("nFault"), 0, "nDataAvail")
            got.append(clocked(lambda: sense("D")) if REQUEST else clocked(nibble) | clocked(nibble) << 4)
            if REQUEST:
                put(nStrobe = 0)
                put(nStrobe = 1)
    return got
def stop():
    if REQUEST == 0x40:
        put(nInit = 0)
        delay(60 * US)
        put(nInit = 1, nSelectIn = 0)
    elif REQUEST != None:
        if REVERSE:
            expect(sense("nFault"), 1, "no more data")
        if REVERSE and REQUEST & 0x10:
            put(nInit = 1)
            event(49, "PError", 1)
        put(nSelectIn = 0, nAutoFd = 1)
        event(24, "nAck", 0)
        put(nAutoFd = 0)
        event(27, "nAck", 1)
        put(nAutoFd = 1)
`

// portHost is the same four functions on an ecp-port.
const portHost = `
load("ieee1284.star", "byte_read", "compat_write_fifo", "ecp_read_fifo", "ecp_write", "ecp_write_dma", "epp_read", "epp_write", "negotiate",
     "nibble_read", "open_port", "terminate", "wait_online")
port = open_port()
wait_online(port)
delay(100 * US)
def start():
    expect(REQUEST == None or negotiate(port, REQUEST), True)
def write(data):
    if REQUEST == 0x30:  # Only DMA is fast enough to give the port's compressor a run.
        mem_write(0, data)
        ecp_write_dma(port, 0, len(data))
        return
    {None: compat_write_fifo, 0x40: epp_write}.get(REQUEST, ecp_write)(port, data)
def read(n):
    return {0x00: nibble_read, 0x01: byte_read, 0x40: epp_read}.get(REQUEST, ecp_read_fifo)(port, n)
def stop():
    if REQUEST != None:
        terminate(port)
`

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

func TestCD1283Matrix(t *testing.T) {
	random := rand.New(rand.NewPCG(1283, 0))
	for _, host := range [][2]string{{"ecp-port", portHost}, {"pins", pinsHost}} {
		for _, way := range []string{
			"compatibility forward None", "nibble reverse 0x00", "byte reverse 0x01", "ecp forward 0x10", "ecp reverse 0x10",
			"rle forward 0x30", "rle reverse 0x30", "epp forward 0x40", "epp reverse 0x40",
		} {
			for i := range 12 {
				words, by, odd, slow := strings.Fields(way), []string{"pio", "irq", "dma"}[i/4], i&1, i>>1&1
				data, device := dataWithRuns(random, 260+odd), "mcu"
				if by == "dma" && slow == odd && words[0] != "epp" {
					device = "pc" // Its buffer is at an odd address and straddles a page of the 8237.
				}
				job := fmt.Sprintf("REQUEST, REVERSE, SLOW, BY = %s, %d, %d, %q\nTHRESHOLD, BUFFER, DATA = %d, 0x1FF81, %s\n",
					words[2], strings.Count(way, "reverse"), slow, by, 1+random.IntN(32), fixture.List(data))
				t.Run(fmt.Sprintf("%s/%s/%s/%s/odd=%d,slow=%d", host[0], words[0], words[1], by, odd, slow), func(t *testing.T) {
					o := benchtest.Pass(t, matrixBench(host[0], device, fmt.Sprint("dmareq_irq: ", by == "irq")),
						"host", job+host[1]+hostJob, "device", job+deviceJob)
					compresses := words[0] == "rle" && (words[1] == "forward" || by != "pio")
					fixture.Equal(t, "the cable carried fewer bytes than the data", len(o.Transfers) < len(data), compresses)
				})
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
delay(MS)
for base, vector in [(0x100, 0x08), (0, 0x00)]:
    for register, value in [(0x18, vector), (0x31, 0xB0), (0x31, 0x30), (0x3D, 1)]:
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
