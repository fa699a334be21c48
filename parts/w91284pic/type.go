// Package w91284pic is the Warp Nine W91284PIC, an IEEE 1284 peripheral controller with an IEEE 1284.3 daisy-chain
// port. Section numbers are its data sheet's.
//
//	port                                                          bus
//	HST_ control ─► chain ─► 1284 state ─► receive FIFO, CADR ──► Sys_Data, DMA_REQ, nDMA_RD
//	HST_ status  ◄─  │ ▲  ◄─  machine   ◄─ transmit FIFO, CADR ◄─ nDMA_ACK, DMA_TC
//	                 ▼ │         └───────► ISR1, ISR2 ──────────► Int, Mode_Change, IMD_Term
//	thru     DC_ control, DC_ status       PP_Data is common to both ports
//
// The model shares the states of package annexb with the peripheral package's link, but steps through them itself: it
// samples the lines on its clock, its status goes through the chain's multiplexer, and its nAck, reverse idle and EPP differ.
package w91284pic

import (
	"fmt"
	"slices"

	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/parts/part"
)

// Type declares the w91284pic.
var Type = &part.Type{
	Name: "w91284pic", Title: "W91284PIC", Group: part.Chips, Prefix: "pic",
	Icon:    part.Icon{Label: "W91284PIC", Path: "M5 6h14v12H5zM8 6V3M12 6V3M16 6V3M8 18v3M12 18v3M16 18v3M1 12h7M16 12h7M10 10h4v4h-4z"},
	Summary: "IEEE 1284 peripheral controller with two 16-byte FIFOs, 8-bit DMA and a daisy-chain port.",
	Ports: []part.Port{
		{Name: "bus", End: cpu.Chip, Doc: "Registers, DMA and the interrupt."},
		{Name: "port", End: ieee1284.PeripheralEnd, Doc: "The cable toward the host."},
		{Name: "thru", End: ieee1284.HostEnd, Doc: "The cable to the next device of the chain, or to a printer."},
	},
	Params: []part.Param{
		{Name: part.ParamBase, Kind: part.Address, Default: "0", OnPC: "0x300", Max: 0xFFE0, Spare: []string{"0x100", "0x120", "0x140", "0x160"}, Doc: "Its address. It takes 32."},
		{Name: part.ParamIRQ, Kind: part.Number, Default: "1", OnPC: "5", Max: 15, Spare: []string{"3", "4", "10", "11"}, Doc: "The line that Int drives."},
		{Name: part.ParamDMA, Kind: part.Number, Default: "1", Max: 7, Spare: []string{"2", "0", "3"}, Doc: "The channel that DMA_REQ drives."},
		{Name: "clock", Kind: part.Frequency, Default: "16 MHz", Min: 16e6, Max: 40e6, Doc: "Sys_Clk (3.12)."},
		{Name: "chain", Kind: part.Bool, Default: "true", Doc: "nDC_Enable is tied low. If false, the chip is always selected."},
		{Name: "errata", Kind: part.Bool, Default: "true", Doc: "It has the shipped chip's two faults (10.0)."},
		{Name: "int_wiring", Kind: part.Choice, Default: "matched", Choices: []string{"matched", "direct", "inverted"}, Doc: "How Int reaches the active-high line: to suit IRQLevel, straight, or through an inverter."},
		part.WiresParam("Mode_Change=changed, nReset=reset"),
	},
	SidePins:  part.SidePins{Names: []string{"Mode_Change", "IMD_Term"}, Reset: "nReset", DMARequest: pinDMAREQ},
	Registers: registers,
	Pins: slices.Concat([]part.Pin{
		pinDMAREQ, {Name: "nDMA_ACK", Port: "bus", Wire: "nDACK"}, {Name: "nDMA_RD", Wire: dmaDirColumn},
		{Name: "DMA_TC", Port: "bus", Wire: "TC"}, {Name: "Int", Wire: intColumn}, {Name: "nCS", Wire: csColumn, Inverted: true},
		{Name: "R/nW", Port: "bus", Wire: "nWR"}, {Name: "Mode_Change", Wire: modeChangeColumn}, {Name: "IMD_Term", Wire: imdTermColumn},
		{Name: "nSelected", Wire: selectedColumn, Inverted: true}, {Name: "Ext_Dir_Out", Wire: directionColumn},
	}, cablePins("port", "HST_"), cablePins("thru", "DC_")),
	Windows:   windows,
	Starter:   starter,
	Reasons:   reasons,
	FIFOFull:  &part.Alarm{Register: fdsr, Field: xmitFull},
	Facing:    facing,
	Rules:     advice.Rules(),
	Senses:    senses,
	Libraries: libraries,
	New:       newChip,
	Size:      draw.Pt(200, part.Height),
	Draw:      drawFace,
	Inside:    inside,
	Watch:     &part.Gauge{Label: "Rx FIFO", Column: part.FIFOLevel, Full: func(part.Settings) int { return fifoDepth }},
}

var pinDMAREQ = part.Pin{Name: "DMA_REQ", Port: "bus", Wire: "DRQ"}

// What the chip publishes besides its registers.
const (
	dmaDirColumn     = "dma.direction"
	intColumn        = "int"
	csColumn         = "cs"
	modeChangeColumn = "mode.change"
	imdTermColumn    = "imd.term"
	selectedColumn   = "selected"
	directionColumn  = "direction"
	addressColumn    = "chain.address" // Plus one; 0 until it has one.
	packetColumn     = "chain.packet"
	txPushesColumn   = "tx.pushes"
)

func cablePins(port, prefix string) []part.Pin {
	pins := part.Pins(port, ieee1284.ControlAndStatus, map[string]string{"nAutoFd": "nAF", "PError": "PE"})
	for i := range pins {
		pins[i].Name = prefix + pins[i].Name
	}
	return pins
}

func windows(s part.Settings) []cpu.Window {
	base := uint16(s.Int(part.ParamBase))
	return []cpu.Window{{First: base, Last: base + addresses - 1}}
}

func starter(w part.Wiring) part.Starter {
	chain := "False"
	if w.Chained {
		chain = `True, id = "MFG:Strobe;MDL:Chain device;CMD:TEXT;"`
	}
	return part.Starter{Background: true, Script: fmt.Sprintf(`load("w91284pic.star", "open_chip", "receive")

# With chain = True the chip is transparent until the host selects it (daisy.star).
chip = open_chip(base = 0x%X, irq = %d, dma = %d, chain = %s)
at = 0
while True:
    # DMA fills memory, which a screen can show, until the host pauses.
    n = receive(chip, at, 4096 - at %% 4096)
    print("received", repr(str(bytes(mem_read(at, n)))) if n <= 200 else "%%d bytes" %% n)
    at = (at + n) %% 0x1000000 if PROCESSOR == "mcu" else 0
`, w.Settings.Int(part.ParamBase), w.Settings.Int(part.ParamIRQ), w.Settings.Int(part.ParamDMA), chain)}
}
