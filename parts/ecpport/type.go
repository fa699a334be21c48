// Package ecpport is the PC's parallel port, after Microsoft's ECP ISA Interface Standard 1.14. That document
// has no section numbers, so comments cite its tables and headings.
//
//	ISA                                              cable
//	IOR*, IOW* ◄─► data, EPP cycles ◄──────────────► D0-D7
//	dRq, dAck  ◄─► FIFO ─► compressor ─► sender ───► nStrobe, nAutoFd ◄─ Busy
//	                 ▲──── expander ◄─── receiver ◄─ nAck, Busy ─► nAutoFd
//	iRq ◄─ ecr     dcr ────────────────────────────► all four control lines
//	               dsr ◄──────────────────────────── all five status lines
package ecpport

import (
	"fmt"
	"slices"

	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/parts/part"
)

// Type declares the ecp-port.
var Type = &part.Type{
	Name: "ecp-port", Title: "ECP port", Group: part.Chips, Prefix: "lpt1",
	Icon:    part.Icon{Label: "ECP port", Path: "M2 7h20l-2.5 10h-15zM7 10.5h.01M10.3 10.5h.01M13.7 10.5h.01M17 10.5h.01M8.5 14h.01M12 14h.01M15.5 14h.01"},
	Summary: "The PC's parallel port, with EPP, a FIFO, DMA and run-length coding.",
	Ports: []part.Port{
		{Name: "bus", End: cpu.Chip, Doc: "Registers, DMA and interrupt."},
		{Name: "port", End: ieee1284.HostEnd, Doc: "The cable to a peripheral."},
	},
	Params: []part.Param{
		{Name: part.ParamBase, Kind: part.Address, Default: "0x378", Max: 0xFBFD, Spare: []string{"0x278", "0x3BC", "0x268", "0x258"}, Doc: "Its address. The ECP registers are 0x400 above."},
		{Name: part.ParamIRQ, Kind: part.Number, Default: "7", Max: 15, Spare: []string{"5", "9", "10", "11"}, Doc: "Its interrupt line."},
		{Name: part.ParamDMA, Kind: part.Number, Default: "3", Max: 7, Spare: []string{"1", "2", "0"}, Doc: "Its DMA channel."},
		{Name: "pword", Kind: part.Number, Default: "1", Min: 1, Max: 4, Doc: "Bytes in a PWord, the FIFO's width: 1, 2 or 4."},
		{Name: "fifo", Kind: part.Number, Default: "16", Min: 16, Max: 1024, Doc: "PWords that the FIFO holds."},
		{Name: "write_threshold", Kind: part.Number, Default: "8", Min: 1, Max: 1024, Doc: "writeIntrThreshold: free PWords that raise a service interrupt."},
		{Name: "read_threshold", Kind: part.Number, Default: "8", Min: 1, Max: 1024, Doc: "readIntrThreshold: held PWords that raise a service interrupt."},
		{Name: "epp", Kind: part.Choice, Default: "1.9", Choices: []string{"1.9", "1.7", "none"}, Doc: "The EPP of mode 100. 1.7 starts a cycle without waiting for nWait to fall."},
		{Name: "card", Kind: part.Choice, Default: "ecp", Choices: []string{"ecp", "ps2", "spp"}, Doc: "A ps2 card has only data, dsr and dcr. An spp card also cannot let go of the data lines."},
		{Name: "interrupts", Kind: part.Choice, Default: "auto", Choices: []string{"auto", "pulse", "level"}, Doc: "How it interrupts. auto is pulses on a pc and levels on an mcu."},
		{Name: "transceiver", Kind: part.Bool, Default: "false", Doc: "The byte being sent by ECP has left the FIFO, so cnfgA bit 2 is 0."},
		{Name: "compressor", Kind: part.Choice, Default: longRuns, Choices: []string{longRuns, eagerRuns, runsInFIFO, noCompressor}, Doc: "long makes runs of up to 128 once the peripheral has taken a byte, and eager from the start. fifo makes none longer than the FIFO, so recovery can always count them. With none, compress reads 0."},
		{Name: "forces_forward", Kind: part.Bool, Default: "false", Doc: "Modes 000 and 010 clear dcr's direction bit, and do not just ignore it."},
		{Name: "fifo_error", Kind: part.Bool, Default: "false", Doc: "An overrun or underrun sets both full and empty, and raises a service interrupt."},
		{Name: "jumpers", Kind: part.Bool, Default: "false", Doc: "cnfgB neither shows nor changes the interrupt line and DMA channel."},
		{Name: "defects", Kind: part.Set, Default: "[]", Choices: defectNames, Fault: true, Doc: "Design faults, for the compliance test to catch."},
	},
	Registers: []*part.Register{data, ecpAFifo, dsr, dcr, eppAddress, eppData, cFifo, ecpDFifo, tFifo, cnfgA, cnfgB, ecr},
	Pins: append([]part.Pin{
		pinIRQ, pinDRQ, pinDACK, {Name: "~ioR", Port: "bus", Wire: "nRD"}, {Name: "~ioW", Port: "bus", Wire: "nWR"},
	}, part.Pins("port", ieee1284.ControlAndStatus, nil)...),
	Windows: windows,
	Width:   width,
	Check:   check,
	Starter: starter,
	Reasons: reasons,
	Facing:  facing,
	Rules:   advice.Rules(),
	Senses:  senses, DataLines: data,

	FIFOFull:     &part.Alarm{Register: ecr, Field: full, When: isSending},
	CycleTimeout: &part.Alarm{Register: dsr, Field: eppTimeout, When: inMode(modeEPP)},

	Libraries: libraries,
	New:       newPort,
	Size:      draw.Pt(160, part.Height),
	Body:      part.CardBody,
	Draw:      drawFace,
	Inside:    inside,
	Watch:     &part.Gauge{Label: "FIFO", Column: part.FIFOLevel, Full: fifoBytes},
}

var (
	pinIRQ  = part.Pin{Name: "iRq", Port: "bus", Wire: "IRQ"}
	pinDRQ  = part.Pin{Name: "dRq", Port: "bus", Wire: "DRQ"}
	pinDACK = part.Pin{Name: "~dAck", Port: "bus", Wire: "nDACK"}
)

func isExtended(s part.Settings) bool { return s.Text("card") == "ecp" }
func hasEPP(s part.Settings) bool     { return isExtended(s) && s.Text("epp") != "none" }
func fifoBytes(s part.Settings) int   { return s.Int("fifo") * s.Int("pword") }

// width is a PWord for the data FIFOs.
func width(s part.Settings, r *part.Register) int {
	if r == ecpDFifo || r == cFifo || r == tFifo {
		return s.Int("pword")
	}
	return 1
}

func windows(s part.Settings) []cpu.Window {
	base, last := uint16(s.Int(part.ParamBase)), dcr.Offset
	if hasEPP(s) {
		last = lastEPPData
	}
	return []cpu.Window{{First: base, Last: base + last}, {First: base + ecpDFifo.Offset, Last: base + ecr.Offset}}
}

func check(s part.Settings) (string, error) {
	if !slices.Contains(pwords, s.Int("pword")) {
		return "pword", fmt.Errorf("a PWord is 1, 2 or 4 bytes, not %d", s.Int("pword"))
	}
	for _, name := range []string{"write_threshold", "read_threshold"} {
		if s.Int(name) > s.Int("fifo") {
			return name, fmt.Errorf("%d is more than the FIFO's %d", s.Int(name), s.Int("fifo"))
		}
	}
	return "", nil
}

func starter(w part.Wiring) part.Starter {
	if w.Peer == nil {
		return part.Starter{Script: `load("ieee1284.star", "open_port")

` + part.OpenPort(w) + `print("The port is ready. Drag a cable from its connector to a printer.")
`}
	}
	if w.Chained {
		return part.Starter{Script: `load("daisy.star", "start_chain")
load("ieee1284.star", "open_port")

` + part.OpenPort(w) + `delay(MS)  # The devices are starting too.
devices, printer = start_chain(port)  # Assigns the addresses, and reads each Device ID.
for address, id in enumerate(devices):
    print("device", address, "is", id)
print("at the end is", printer or "nothing")
`}
	}
	return part.Starter{Script: `load("ieee1284.star", "ECP_RLE", "compat_write", "ecp_write_dma", "negotiate", "open_port", "send_data", "terminate", "wait_online")

` + part.OpenPort(w) + `if not wait_online(port, 10 * MS):
    print("The peripheral is not on line.")
` + part.SendPayload + `else:
` + part.PrintBothWays}
}
