// Package ecpport is the PC's parallel port, after Microsoft's ECP ISA Interface Standard 1.14. That document
// has no section numbers, so comments cite its tables and headings.
//
//	ISA                                            cable
//	IOR*, IOW* ─► data ──────────────────────────► D0-D7
//	dRq, dAck  ─► FIFO ─► compressor ─► handshake ► nStrobe, nAutoFd ◄─ Busy
//	iRq ◄─ ecr    dcr ───────────────────────────► all four control lines
//	              dsr ◄─────────────────────────── all five status lines
package ecpport

import (
	"fmt"

	"github.com/strobe/strobe/internal/bus/cpu"
	"github.com/strobe/strobe/internal/bus/ieee1284"
	"github.com/strobe/strobe/internal/parts/part"
	"github.com/strobe/strobe/internal/render/draw"
)

// Type declares the ecp-port.
var Type = &part.Type{
	Name: "ecp-port", Title: "ECP port", Group: part.Chips, Prefix: "lpt1",
	Summary: "The PC's parallel port, with a FIFO, DMA and run-length compression.",
	Ports: []part.Port{
		{Name: "bus", End: cpu.Chip, Doc: "Registers, DMA and interrupt."},
		{Name: "port", End: ieee1284.HostEnd, Doc: "The cable to a peripheral."},
	},
	Params: []part.Param{
		{Name: part.ParamBase, Kind: part.Address, Default: "0x378", Max: 0xFBFD, Spare: []string{"0x278", "0x3BC", "0x268", "0x258"}, Doc: "Its address. The ECP registers are 0x400 above."},
		{Name: part.ParamIRQ, Kind: part.Number, Default: "7", Max: 15, Spare: []string{"5", "9", "10", "11"}, Doc: "Its interrupt line."},
		{Name: part.ParamDMA, Kind: part.Number, Default: "3", Max: 7, Spare: []string{"1", "2", "0"}, Doc: "Its DMA channel."},
		{Name: "pword", Kind: part.Number, Default: "1", Min: 1, Max: 1, Doc: "Bytes in a PWord. Only 1 is modelled."},
		{Name: "fifo", Kind: part.Number, Default: "16", Min: 16, Max: 1024, Doc: "PWords that the FIFO holds."},
		{Name: "write_threshold", Kind: part.Number, Default: "8", Min: 1, Max: 1024, Doc: "writeIntrThreshold: free PWords that raise a service interrupt."},
		{Name: "read_threshold", Kind: part.Number, Default: "8", Min: 1, Max: 1024, Doc: "readIntrThreshold: held PWords that raise a service interrupt."},
	},
	Registers: []*part.Register{data, ecpAFifo, dsr, dcr, eppAddress, eppData, ecpDFifo, tFifo, cnfgA, cnfgB, ecr},
	Pins: append([]part.Pin{
		pinIRQ, pinDRQ, pinDACK, {Name: "~ioR", Port: "bus", Wire: "nRD"}, {Name: "~ioW", Port: "bus", Wire: "nWR"},
	}, part.CablePins("port", nil)...),
	Windows: windows,
	Check:   check,
	Starter: starter,
	New:     newPort,
	Size:    draw.Pt(160, part.Height),
	Draw:    drawFace,
	Watch:   &part.Gauge{Label: "FIFO", Column: part.FIFOLevel, Full: func(s part.Settings) int { return s.Int("fifo") }},
}

var (
	pinIRQ  = part.Pin{Name: "iRq", Port: "bus", Wire: "IRQ"}
	pinDRQ  = part.Pin{Name: "dRq", Port: "bus", Wire: "DRQ"}
	pinDACK = part.Pin{Name: "~dAck", Port: "bus", Wire: "nDACK"}
)

func windows(s part.Settings) []cpu.Window {
	base := uint16(s.Int(part.ParamBase))
	return []cpu.Window{{First: base, Last: base + dcr.Offset}, {First: base + ecpDFifo.Offset, Last: base + ecr.Offset}}
}

func check(s part.Settings) (string, error) {
	for _, name := range []string{"write_threshold", "read_threshold"} {
		if s.Int(name) > s.Int("fifo") {
			return name, fmt.Errorf("%d is more than the FIFO's %d", s.Int(name), s.Int("fifo"))
		}
	}
	return "", nil
}

func starter(w part.Wiring) part.Starter {
	open := fmt.Sprintf("port = open_port(base = 0x%X, irq = %d, dma = %d)\n",
		w.Settings.Int(part.ParamBase), w.Settings.Int(part.ParamIRQ), w.Settings.Int(part.ParamDMA))
	if w.Peer == nil {
		return part.Starter{Script: `load("ieee1284.star", "open_port")

` + open + `print("The port is ready. Drag a cable from its connector to a printer.")
`}
	}
	return part.Starter{Script: `load("ieee1284.star", "ECP_RLE", "compat_write", "ecp_write_dma", "negotiate", "open_port", "terminate", "wait_online")

` + open + `if not wait_online(port, 10 * MS):
    print("The peripheral is not on line.")
else:
    # The Centronics way: the processor strobes each byte.
    compat_write(port, "Hello, printer!\n")

    # The ECP way: DMA feeds the port, which sends a run as a count and one byte.
    if negotiate(port, ECP_RLE):
        text = "=" * 24 + "\nAnd this came by ECP.\n"
        mem_write(0x10000, text)
        ecp_write_dma(port, 0x10000, len(text))
        terminate(port)
`}
}
