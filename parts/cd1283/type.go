// Package cd1283 is the Intel CD1283, an IEEE 1284 peripheral controller. Section numbers are its data sheet's.
//
//	cable                                                    bus
//	HstClk, HstBsy ─► channel ─► FIFO ─► PFHR1 ─► PFHR2 ─► DMABUF ─► DB[15:0], DMAREQ*, DMAACK*   receiving
//	PerBsy, PerClk ◄─ channel ◄─ FIFO ◄─ PFHR2 ◄─ PFHR1 ◄─ DMABUF ◄─                              sending
//	EBDIR, PDBEN   ◄─    │      64 × 9 bits  └ RLCR
//	                   PCISR ───► PIR ◄─── PFSR ◄─ stale timer
//	GP[7:0]                        └──────────────────────────────► SVCREQP*, SVCACKP*, DGRANT*, DPASS*, DTACK*
package cd1283

import (
	"fmt"
	"slices"

	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/parts/part"
)

// Type declares the cd1283.
var Type = &part.Type{
	Name: "cd1283", Title: "CD1283", Group: part.Chips, Prefix: "chip",
	Icon:    part.Icon{Label: "CD1283", Path: "M8 5h11v14H5V8zM10 5V2M15 5V2M9 19v3M15 19v3M5 11H2M5 15H2M19 9h3M19 15h3M9 12h6M13 10l2 2-2 2"},
	Summary: "IEEE 1284 peripheral controller with a 64-byte FIFO, 16-bit DMA and run-length coding.",
	Ports: []part.Port{
		{Name: "bus", End: cpu.Chip, Doc: "Registers, DMA and service requests."},
		{Name: "port", End: ieee1284.PeripheralEnd, Doc: "The cable to the host."},
	},
	Params: []part.Param{
		{Name: part.ParamBase, Kind: part.Address, Default: "0", OnPC: "0x300", Max: 0xFF80, Spare: []string{"0x100", "0x180", "0x280", "0x500"}, Doc: "Its address. It takes 128."},
		{Name: part.ParamIRQ, Kind: part.Number, Default: "1", OnPC: "5", Max: 15, Spare: []string{"3", "4", "10", "11"}, Doc: "The line that SVCREQP* drives."},
		{Name: part.ParamDMA, Kind: part.Number, Default: "1", OnPC: "5", Max: 7, Spare: []string{"6", "7", "5"}, Doc: "The channel that DMAREQ* drives."},
		{Name: "clock", Kind: part.Frequency, Default: "25 MHz", Min: 1e6, Max: 25e6, Doc: "CLK (Table 12)."},
		{Name: part.ParamByteSwap, Kind: part.Bool, Default: "false", Doc: "BYTESWAP: the first byte of a word is the high one."},
		{Name: "dmareq_irq", Kind: part.Bool, Default: "false", Doc: "DMAREQ* raises the interrupt line too (5.2.6)."},
		{Name: "gpio", Kind: part.Address, Default: "0", Max: 0xFF, Doc: "The levels that the board gives those of GP[7:0] that are inputs."},
		part.WiresParam("GP0=ready, RESET*=reset"),
	},
	SidePins: part.SidePins{
		Names: []string{"GP0", "GP1", "GP2", "GP3", "GP4", "GP5", "GP6", "GP7", "EBDIR", "PDBEN"}, Reset: "RESET*", DMARequest: pinDMAREQ,
	},
	Registers: registers,
	Pins: slices.Concat([]part.Pin{
		pinDMAREQ, {Name: "DMAACK*", Port: "bus", Wire: "nDACK"}, pinSVCREQP, {Name: "SVCACKP*", Port: "bus", Wire: "nINTA"},
		{Name: "DTACK*", Wire: dtackColumn, Inverted: true}, {Name: "R/W*", Port: "bus", Wire: "nWR"},
		{Name: "DGRANT*", Wire: grantColumn, Inverted: true}, {Name: "DPASS*", Wire: passColumn, Inverted: true},
		{Name: "EBDIR", Wire: outputColumn, Inverted: true}, {Name: "PDBEN", Wire: drivenColumn},
	}, part.Pins("port", ieee1284.ControlAndStatus, map[string]string{
		"nStrobe": "HstClk", "nAutoFd": "HstBsy", "nSelectIn": "A_1284",
		"nAck": "PerClk", "Busy": "PerBsy", "PError": "AkDaRq", "Select": "Xflag", "nFault": "nDatAv",
	}), gpPins()),
	Windows:   windows,
	Starter:   starter,
	Reasons:   reasons,
	Facing:    facing,
	Rules:     advice.Rules(part.NoRegister),
	Senses:    senses,
	DataLines: mdr,
	Libraries: libraries,
	New:       newChip,
	Size:      draw.Pt(200, part.Height),
	Draw:      drawFace,
	Inside:    inside,
	Watch:     &part.Gauge{Label: "FIFO", Column: part.FIFOLevel, Full: func(part.Settings) int { return fifoDepth }, Mark: pftr.Column()},
}

var (
	pinDMAREQ  = part.Pin{Name: "DMAREQ*", Port: "bus", Wire: "DRQ", Inverted: true}
	pinSVCREQP = part.Pin{Name: "SVCREQP*", Port: "bus", Wire: "IRQ", Inverted: true}
)

func gpPins() (all []part.Pin) {
	for n := range 8 {
		all = append(all, part.Pin{Name: fmt.Sprint("GP", n), Wire: gpColumn(n)})
	}
	return all
}

func windows(s part.Settings) []cpu.Window {
	base := uint16(s.Int(part.ParamBase))
	return []cpu.Window{{First: base, Last: base + addresses - 1}}
}

func starter(w part.Wiring) part.Starter {
	return part.Starter{Background: true, Script: fmt.Sprintf(`load("cd1283.star", "open_chip", "receive")

chip = open_chip(base = 0x%X, irq = %d, dma = %d)
at = 0
while True:
    # DMA fills memory, which a screen can show, until the host pauses.
    n = receive(chip, at, 4096 - at %% 4096)
    if n > 0:
        print("received", repr(str(bytes(mem_read(at, n)))) if n <= 200 else "%%d bytes" %% n)
    at = (at + n) %% 0x1000000 if PROCESSOR == "mcu" else 0
`, w.Settings.Int(part.ParamBase), w.Settings.Int(part.ParamIRQ), w.Settings.Int(part.ParamDMA))}
}
