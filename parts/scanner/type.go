// Package scanner is a device with much to say: it sends a picture in whichever reverse mode the host asks for.
package scanner

import (
	"slices"

	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/kit/peripheral"
	"github.com/strobe/strobe/parts/part"
)

// Type declares the scanner.
var Type = &part.Type{
	Name: "scanner", Title: "Scanner", Group: part.Devices, Prefix: "scanner",
	Icon:    part.Icon{Label: "Scanner", Path: "M3 14h18v6H3zM3 14 19 5M7 17h10"},
	Summary: "Sends a picture in any reverse mode, compressed if RLE is agreed.",
	Ports:   peripheral.Ports,
	Params: slices.Concat(peripheral.Params("MFG:Strobe;MDL:Scanner;CMD:GRAY8;CLS:SCANNER;", "[nibble, byte, ecp, rle, epp]"), []part.Param{
		{Name: "width", Kind: part.Number, Default: "64", Min: 1, Max: 1024, Doc: "Pixels in a row. A pixel is a byte, from 0 for black."},
		{Name: "height", Kind: part.Number, Default: "64", Min: 1, Max: 1024, Doc: "Rows in the picture."},
		{Name: part.ParamFile, Kind: part.File, Doc: "A picture to send in place of its own, as rows of grey of at most 640×480, or any other file."},
		{Name: "scan_after", Kind: part.Duration, Default: "0", Max: int64(engine.Hour), Doc: "How long after power-on the picture is ready."},
	}),
	Actions:  []part.Action{{Name: "scan", Doc: "It has the picture to send, once more."}},
	Pins:     part.Pins("port", ieee1284.ControlAndStatus, nil),
	Check:    check,
	Starter:  starter,
	Reasons:  reasons,
	New:      newScanner,
	Size:     draw.Pt(180, part.Height),
	Body:     part.ScannerBody,
	Draw:     drawFace,
	Products: products,
}

// A scanner always has a picture, so one that nobody has begun to read is no unread reply.
var reasons = append([]part.Reason{{For: []string{part.Drain}, When: nothingSentYet}}, peripheral.Reasons...)

func nothingSentYet(v *part.View) bool {
	waiting := v.Column(peripheral.WaitingColumn)
	last, _ := waiting.Before(v.At)
	return waiting.At(last.At-1) <= last.Value
}

// scannedColumn is 1 once there has been a scan since power-on.
const scannedColumn = "scanned"

type scanner struct {
	peripheral.Station
	pixels   []byte
	scanning *engine.Timer
	scanned  *engine.Column
}

func newScanner(env *part.Env) part.Model {
	s := &scanner{pixels: scanBytes(env.Settings), scanned: env.Column(scannedColumn)}
	s.Connect(env, s)
	s.scanning = env.Timer(s.scan)
	return s
}

func (s *scanner) PowerOn() {
	s.scanned.Set(s.Env.Now(), 0)
	s.Station.PowerOn()
	s.scanning.After(s.Env.Settings.Time("scan_after"))
}

func (s *scanner) Act(_ string, powered bool) {
	if powered {
		s.scan()
	}
}

func (s *scanner) scan() {
	s.scanned.Set(s.Env.Now(), 1)
	s.Announce(s.pixels)
}

func starter(w part.Wiring) part.Starter {
	return part.Starter{Script: `load("ieee1284.star", "ECP_RLE", "device_id", "ecp_read_dma", "negotiate", "open_port", "terminate", "wait_online")

` + part.OpenPort(w) + `if not wait_online(port, 10 * MS):
    print("The scanner is not on line.")
elif negotiate(port, ECP_RLE):
    # The scanner sends runs, the port expands them, and DMA puts the pixels in memory.
    # It reads until no more come, since a picture that is dropped on the scanner may have any size.
    print(ecp_read_dma(port, 0x10000, 0xF00000, timeout = MS), "pixels came")
    terminate(port)
    print(device_id(port))
else:
    print("The scanner refuses ECP with RLE.")
`}
}
