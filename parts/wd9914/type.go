// Package wd9914 is the Western Digital WD9914, a GPIB talker, listener and controller, with its transceivers.
// Tables and state names are its data sheet's. That sheet calls the top bit D0; here bits are as a driver sees them.
//
//	bus                                                                     port
//	D0-D7, RS0-RS2 ─► registers ─► state diagrams ─► DIO ──────► SN75160 ─► DIO1-DIO8
//	INT* ◄─────────── interrupts ◄─┘  │  │  └──────► TE ───────►  ▲ PE
//	ACCRQ*, ACCGR* ── Data In, Out    │  └─────────► CONT* ────► SN75162 ─► EOI DAV NRFD NDAC IFC SRQ ATN REN
//	                                  └─► TR                      ▲ SC
//
// An input moves every diagram at once, until none has a transition left (chip.step). The pins follow one
// propagation delay later (chip.drive). What the data sheet counts in clocks is a timer, so an idle chip is silent.
package wd9914

import (
	"fmt"

	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/parts/kit/instrument"
	"github.com/strobe/strobe/parts/part"
)

// Type declares the wd9914.
var Type = &part.Type{
	Name: "wd9914", Title: "WD9914", Group: part.Chips, Prefix: "chip",
	Icon:    part.Icon{Label: "WD9914", Path: "M2 8h20v8H2zM2 10a2 2 0 0 1 0 4M6 8V5M10 8V5M14 8V5M18 8V5M6 16v3M10 16v3M14 16v3M18 16v3"},
	Summary: "GPIB talker, listener and controller, the TMS9914A's twin, with its transceivers.",
	Ports: []part.Port{
		{Name: "bus", End: cpu.Chip, Doc: "Registers, DMA and the interrupt."},
		{Name: "port", End: gpib.Device, Doc: "The GPIB, through the transceivers."},
	},
	Params: []part.Param{
		{Name: part.ParamBase, Kind: part.Address, Default: "0", OnPC: "0x300", Max: 0xFFF8, Spare: []string{"0x100", "0x180", "0x280", "0x2C0"}, Doc: "Its address. It takes 8."},
		{Name: part.ParamIRQ, Kind: part.Number, Default: "1", OnPC: "5", Max: 15, Spare: []string{"3", "4", "10", "11"}, Doc: "The line that INT* drives."},
		{Name: part.ParamDMA, Kind: part.Number, Default: "1", Max: 7, Spare: []string{"3", "2", "0"}, Doc: "The channel that ACCRQ* drives. It moves bytes."},
		{Name: "clock", Kind: part.Frequency, Default: "5 MHz", Min: 500e3, Max: 5e6, Doc: "CLK. T1 and most other delays count it."},
		{Name: "pe", Kind: part.Choice, Default: auto, Choices: pinWirings, Doc: "The SN75160's PE: high for push-pull data lines, low for open collectors, auto for push-pull except in a parallel poll."},
		{Name: "transceiver", Kind: part.Choice, Default: sn75162, Choices: []string{sn75161, sn75162}, Doc: "The buffer of the other lines. The SN75161 has no SC, and turns IFC and REN round with CONT*."},
		{Name: "sc", Kind: part.Choice, Default: auto, Choices: pinWirings, Doc: "The SN75162's SC: high sends IFC and REN, low receives them, auto sends each while the chip asserts it."},
		part.WiresParam("TR=trigger, RESET*=reset"),
	},
	SidePins:  part.SidePins{Names: []string{pinTR.Name}, Reset: "RESET*", DMARequest: pinACCRQ},
	Registers: registers,
	Pins: append([]part.Pin{
		pinINT, pinACCRQ, {Name: "ACCGR*", Port: "bus", Wire: "nDACK"},
		{Name: "WE*", Port: "bus", Wire: "nWR"}, {Name: "DBIN", Port: "bus", Wire: "nRD", Inverted: true},
		pinTR, pinTE, pinCONT, {Name: "PE", Wire: peColumn},
	}, instrument.Pins...),
	Windows:   windows,
	Starter:   starter,
	Reasons:   reasons,
	Facing:    facing,
	Rules:     advice.Rules("late-sample", part.NoRegister, "random-mask", "stale-read"),
	Senses:    senses,
	DataLines: cmdPassThru,
	Address:   addressOf,
	Libraries: libraries,
	New:       newChip,
	Size:      draw.Pt(260, part.Height),
	Draw:      drawFace,
	Inside:    inside,
}

var (
	pinINT   = part.Pin{Name: "INT*", Port: "bus", Wire: "IRQ", Inverted: true}
	pinACCRQ = part.Pin{Name: "ACCRQ*", Port: "bus", Wire: "DRQ", Inverted: true}
	pinTR    = part.Pin{Name: "TR", Wire: "tr"}
	pinTE    = part.Pin{Name: "TE", Wire: "te"}
	pinCONT  = part.Pin{Name: "CONT*", Wire: "cont", Inverted: true}
)

// What the chip publishes besides its registers, states and pins.
const (
	resetColumn    = "swrst"    // 1 while swrst is set.
	disabledColumn = "dai"      // 1 while dai is set.
	featuresColumn = "features" // A bit for each clear/set auxiliary command that is set.
	peColumn       = "pe"       // The level of the SN75160's PE.
)

func windows(s part.Settings) []cpu.Window {
	base := uint16(s.Int(part.ParamBase))
	return []cpu.Window{{First: base, Last: base + addresses - 1}}
}

// starter makes the chip a controller card on a pc, and an instrument on an mcu.
func starter(w part.Wiring) part.Starter {
	wiring := fmt.Sprintf("base = 0x%X, irq = %d, dma = %d",
		w.Settings.Int(part.ParamBase), w.Settings.Int(part.ParamIRQ), w.Settings.Int(part.ParamDMA))
	address, data, ok := instrument.Recipient(w.Others)
	if !ok {
		address, data = "find_listeners(chip)", "payload()"
	}
	return part.Starter{Background: true, Script: fmt.Sprintf(`load("wd9914.star", "find_listeners", "open_controller", "open_instrument", "read", "receive_dma", "send", "write", "write_file")

if PROCESSOR == "pc":  # A controller card: it asks every device who it is.
    chip = open_controller(%s)
    delay(MS)
    if payload() != None:  # Or it sends a file that has been dropped on the bench.
        write_file(chip, %s, %s)
    else:
        for address in find_listeners(chip):
            write(chip, address, "*IDN?\n")
            print(address, "is", repr(str(bytes(read(chip, address, timeout = 20 * MS) or []))))
else:  # An instrument at address 9.
    chip = open_instrument(9, %[1]s)
    while True:
        n = receive_dma(chip, 0, 0x1000000)  # Into memory, which a screen can show.
        message = str(bytes(mem_read(0, min(n, 200)))).strip()
        print("received", repr(message) if n <= 200 else "%%d bytes" %% n)
        if message.upper() == "*IDN?":
            send(chip, "Strobe,WD9914 instrument,0,1\n")
`, wiring, address, data)}
}
