package parts_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/strobe/strobe/assets"
	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/parts/internal/fixture"
)

// bitBang is a host that makes every edge itself, from IEEE 1284's Annex B. Like the compliance test's
// transmitter, it shows 0xAA until just before event 37. It needs MODE for ecr, and BYTES as (HostAck, byte).
const bitBang = `
DATA, DSR, DCR, ECR = 0x378, 0x379, 0x37A, 0x77A
N_BUSY, N_ACK, P_ERROR, SELECT, N_FAULT = 0x80, 0x40, 0x20, 0x10, 0x08  # dsr
SELECT_IN, N_INIT, AUTOFD, STROBE = 0x08, 0x04, 0x02, 0x01  # dcr
ECP_RLE = 0x30
def event(number, mask, value):
    expect(wait_for(DSR, mask, value, 35 * MS), True, "event %d" % number)
delay(2 * MS)
outb(ECR, MODE)
outb(DATA, ECP_RLE)
outb(DCR, N_INIT | AUTOFD)
event(2, N_ACK | P_ERROR | SELECT | N_FAULT, P_ERROR | SELECT | N_FAULT)
outb(DCR, N_INIT | AUTOFD | STROBE)
outb(DCR, N_INIT)
event(6, N_BUSY | N_ACK | P_ERROR | SELECT, N_BUSY | N_ACK | SELECT)
outb(DCR, N_INIT | AUTOFD)
event(31, P_ERROR, P_ERROR)
for host_ack, byte in BYTES:
    control = N_INIT if host_ack else N_INIT | AUTOFD
    outb(DATA, 0xAA)
    outb(DCR, control)
    outb(DCR, control | STROBE)
    event(36, N_BUSY, 0)
    outb(DATA, byte)
    outb(DCR, control)
    event(32, N_BUSY, N_BUSY)
outb(DCR, SELECT_IN | N_INIT)
event(24, N_BUSY | N_ACK | SELECT | N_FAULT, N_FAULT)
outb(DCR, SELECT_IN | N_INIT | AUTOFD)
event(27, N_BUSY | N_ACK | P_ERROR | SELECT | N_FAULT, N_ACK | SELECT | N_FAULT)
outb(DCR, SELECT_IN | N_INIT)
event(29, N_BUSY, N_BUSY)
`

// sheetFirmware follows the CD1283's data sheet, 6.2.1 and 6.2.2, with no library: it polls SVRR, takes words from
// DMABUF, and takes an odd byte from PFHR2.
const sheetFirmware = `
RCR, LIVR, PCR, PCIER, PCISR, SPR, NER, NSR, OVR = 0x05, 0x18, 0x20, 0x22, 0x23, 0x26, 0x28, 0x29, 0x2B
DMABUF, PFCR, PFSR, PFHR2, PFTR, SDTPR, PACR = 0x30, 0x31, 0x32, 0x36, 0x3B, 0x3C, 0x3F
GFRCR, SVRR, AER = 0x4F, 0x67, 0x68
FULL_RESET, REVISION_E, PIPELINE_SOURCE, ONE_CHAR = 0x81, 0x25, 0x05, 0x02  # RCR, GFRCR, LIVR, PFSR
DMAREQ, SRP = 0x80, 0x08  # SVRR
FIFORES, DMAEN, INTEN, RLEEN = 0x80, 0x40, 0x10, 0x08  # PFCR
CLEAR_TO, ASYNC_DMA = 0x08, 0x02  # PACR
NEG_OK, RESULT_TERMINATED, RESULT_RLE = 0x80, 0x02, 0x0E  # NSR

outb(GFRCR, 0)
outb(AER, 2)
wait_for(RCR, 0xFF, 0)
outb(RCR, FULL_RESET)
wait_for(GFRCR, 0xFF, 0)
wait_for(GFRCR, 0xFF, REVISION_E)
for register, value in [(AER, 0), (SPR, 13), (NER, 0x4F), (OVR, 0x18), (PCIER, 0x37), (PCR, 0x60), (LIVR, 0),
                        (PFCR, FIFORES | DMAEN | INTEN | RLEEN), (PFCR, DMAEN | INTEN | RLEEN), (PFTR, 32), (SDTPR, 2), (PACR, ASYNC_DMA)]:
    outb(register, value)
got, modes = [], []
while len(got) < len(WANT):
    requests = inb(SVRR)
    if requests & DMAREQ:
        word = inw(DMABUF)
        got += [word & 0xFF, word >> 8]
    elif requests & SRP:
        if inb(LIVR) & 7 != PIPELINE_SOURCE:
            outb(PCISR, 0)
            modes.append(inb(NSR))
        if inb(PFSR) & ONE_CHAR:
            got.append(inb(PFHR2))
        outb(PACR, CLEAR_TO | ASYNC_DMA)
        outb(PACR, ASYNC_DMA)
        outb(PFCR, DMAEN | RLEEN)
        outb(PFCR, DMAEN | INTEN | RLEEN)
expect(got, WANT)
expect(modes, [NEG_OK | RESULT_RLE, NEG_OK | RESULT_TERMINATED])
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

func dataAndCounts(o *benchtest.Outcome) (n int) {
	for _, transfer := range o.Transfers {
		if transfer.What == "data" || transfer.What == "count" {
			n++
		}
	}
	return n
}

func TestFirstLightCrossesInUnder130Bytes(t *testing.T) {
	source, _ := assets.Example("first-light")
	o := benchtest.Pass(t, source)
	fixture.Equal(t, "log", o.Log(), "received 1024\n")
	// 301 zeros are three pairs, 99 single bytes follow, and 624 of 0xFF are five pairs.
	fixture.Equal(t, "data and count bytes", dataAndCounts(o), 115)

	// The default port sends the first 16 zeros as a pair of their own.
	o = benchtest.Pass(t, strings.Replace(source, ", compressor: eager", "", 1))
	fixture.Equal(t, "data and count bytes from the default port", dataAndCounts(o), 117)
}
