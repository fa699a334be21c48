// Package centronics is a printer from before IEEE 1284, with the Busy and nAck timings of that standard's Annex C.
// The printer is "compatible" and not "compliant" (4.3): it never negotiates, and leaves Peripheral Logic High unconnected.
//
//	nStrobe  ‾‾\___/‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾
//	Busy     ____/‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾\______________  while-strobe; after-strobe rises with nStrobe
//	nAck     ‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾\____/‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾  in-busy
//	         ‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾\______/‾‾‾‾‾‾‾‾‾‾  while-busy
//	         ‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾‾\____/‾‾‾‾‾  after-busy
package centronics

import (
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/parts/kit/peripheral"
	"github.com/strobe/strobe/parts/part"
	"github.com/strobe/strobe/parts/printer"
)

// Type declares the centronics-printer.
var Type = &part.Type{
	Name: "centronics-printer", Title: "Centronics printer", Group: part.Devices, Prefix: "matrix",
	Icon:    part.Icon{Label: "Centronics", Path: "M2 13h20v7H2zM6 13V3h12v10M8.5 6h.01M8.5 10h.01M15.5 6h.01M15.5 10h.01M5 16.5h8M18.5 16.5h.01"},
	Summary: "A printer from before IEEE 1284, with Annex C's Busy and nAck variants.",
	Ports:   peripheral.Ports,
	Params: []part.Param{
		{
			Name: "busy", Kind: part.Choice, Choices: []string{"while-strobe", "after-strobe"}, Default: "while-strobe",
			Doc: "Whether the falling or the rising edge of nStrobe latches the byte and raises Busy.",
		},
		{
			Name: "ack", Kind: part.Choice, Choices: []string{"in-busy", "after-busy", "while-busy"}, Default: "in-busy",
			Doc: "Whether the nAck pulse ends before Busy falls, starts after it, or spans it.",
		},
		{Name: "speed", Kind: part.Number, Default: "100000", Min: 1, Max: 1_000_000, Doc: "Bytes printed in a second, not counting their handshakes."},
	},
	Actions:  printer.PanelActions,
	Pins:     part.Pins("port", ieee1284.ControlAndStatus, nil),
	Starter:  starter,
	Reasons:  reasons,
	New:      newModel,
	Size:     draw.Pt(220, part.Height),
	Body:     part.PrinterBody,
	Draw:     drawFace,
	Products: printer.Products,
}

func drawFace(f *part.Face) {
	if !printer.WritePanelError(f) {
		f.WriteState(part.Status, "Busy "+f.Settings.Text("busy")+", nAck "+f.Settings.Text("ack"), part.Label, draw.Peripheral)
	}
	sheet := printer.DrawPaper(f, 0, 0)
	for y := sheet.Y + 8; y < sheet.Bottom()-6; y += 13 { // The holes of tractor-feed paper.
		f.Dot(draw.Pt(sheet.X+8, y), 2.5, draw.Board)
		f.Dot(draw.Pt(sheet.Right()-8, y), 2.5, draw.Board)
	}
}

func starter(w part.Wiring) part.Starter {
	return part.Starter{Script: `load("ieee1284.star", "compat_write", "open_port", "wait_online")

` + part.OpenPort(w) + `if wait_online(port, 10 * MS):
    # This printer knows one mode. Change its busy and ack settings, and watch those two wires.
    compat_write(port, printable_payload() or "Hello, printer!\nOne strobe a letter.\n")  # Or a file that is dropped on the bench.
else:
    print("The printer is not on line.")
`}
}
