package ecpport_test

import (
	"fmt"
	"slices"
	"testing"

	"github.com/strobe/strobe/internal/benchtest"
	"github.com/strobe/strobe/run"
)

// Tables and headings in these tests are those of the ECP ISA Interface Standard. This is Table 8, at 0x378.
const registers = `
DATA, DSR, DCR, EPP_ADDRESS, EPP_DATA, FIFO, CNFGA, CNFGB, ECR = 0x378, 0x379, 0x37A, 0x37B, 0x37C, 0x778, 0x778, 0x779, 0x77A

# Table 14: ecr's modes.
MODE_SPP, MODE_PS2, MODE_FIFO, MODE_ECP = 0x00, 0x20, 0x40, 0x60
MODE_EPP, MODE_TEST, MODE_CONFIG = 0x80, 0xC0, 0xE0

# Table 14: ecr's bits.
N_ERR_INTR_EN, DMA_EN, SERVICE_INTR, FULL, EMPTY = 0x10, 0x08, 0x04, 0x02, 0x01
NO_INTERRUPTS = N_ERR_INTR_EN | SERVICE_INTR

# Table 10: dsr. The timeout bit is EPP's.
N_BUSY, P_ERROR, EPP_TIMEOUT = 0x80, 0x20, 0x01

# Table 11: dcr.
DIRECTION, ACK_INT_EN, SELECT_IN, N_INIT = 0x20, 0x10, 0x08, 0x04
AUTOFD, STROBE = 0x02, 0x01

def out(address, *values):
    for value in values:
        outb(address, value)
`

// withNoCable is a pc and a port with nothing on its cable.
func withNoCable(settings string) string {
	return fmt.Sprintf(`version: 1
parts: {host: {type: pc}, lpt1: {type: ecp-port, %s}}
links: {isa: {ends: [host.bus, lpt1.bus]}}`, settings)
}

// withPeer is a processor, a port and a part named "peer" on its cable.
func withPeer(host, settings, peer, cable string) string {
	return fmt.Sprintf(`version: 1
parts: {host: {type: %s}, lpt1: {type: ecp-port, %s}, peer: {%s}}
links: {isa: {ends: [host.bus, lpt1.bus]}, cable: {ends: [lpt1.port, peer.port], %s}}
`, host, settings, peer, cable)
}

// onPins is a pc and a port whose peripheral is a script on the bare wires, on a link that is in one mode throughout.
func onPins(settings, mode string) string {
	return withPeer("pc", settings, "type: pins, connector: peripheral", "mode: "+mode)
}

// peripheralAtRest starts the script of an [onPins] peripheral.
const peripheralAtRest = `
for wire, level in {"Busy": 0, "nAck": 1, "PError": 1, "Select": 1, "nFault": 1}.items():
    drive(wire, level)
`

// expectPortFindings runs a bench whose scripts must finish, and checks the rules of the port's own findings.
func expectPortFindings(t *testing.T, rules []string, source string, scripts ...string) {
	t.Helper()
	o := benchtest.Run(t, source, scripts...)
	var got []string
	for _, f := range o.Sim.Journal.Findings {
		if f.Link == "" && !benchtest.IsLeftover(f.Rule) {
			got = append(got, f.Rule)
		}
	}
	if o.Status != run.Done || !slices.Equal(got, rules) {
		t.Fatalf("the run ended %s with %+v, want the rules %v", o.Status, o.Sim.Journal.Findings, rules)
	}
}
