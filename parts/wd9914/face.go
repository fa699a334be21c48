package wd9914

import (
	"fmt"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/parts/part"
)

// The grid of diagrams.
const (
	gridTop, gridColumns = 53, 4
	rowHeight, gridGap   = 33, 4
)

var smallLabel = draw.Font{Face: draw.Sans, Size: 9}

func drawFace(f *part.Face) {
	f.Write(part.Status, status(f.View), part.Words, draw.Peripheral)

	for d := range shfs {
		ink := draw.Muted
		if column := diagrams[d].column; f.Value(column) != 0 {
			ink = inkOf(d)
		} else if f.Lately(column) {
			ink = draw.Ink
		}
		drawCell(f, int(d), diagrams[d].label, f.State(diagrams[d].column).Name, ink)
	}
	drawCell(f, int(shfs), "in · out", fmt.Sprintf("%02X %02X", f.Register(dataIn), f.Register(dataOut)), draw.Ink)

	for d := shfs; d < diagramCount; d++ {
		column := diagrams[d].column
		at := draw.Pt(cell(f, int(d-shfs)).X+2, part.Height-35)
		f.Lamp(at, diagrams[d].label, f.Value(column) != 0, f.Lately(column), draw.Count)
	}

	const y, gap = part.Height - 17, 12
	x := float32(part.Margin + 2)
	x += f.PinLamp(draw.Pt(x, y), pinINT, '0', draw.Interrupt) + gap
	x += f.PinLamp(draw.Pt(x, y), pinACCRQ, '0', draw.DMA) + gap
	for _, pin := range []part.Pin{pinTR, pinTE, pinCONT} {
		x += f.Lamp(draw.Pt(x, y), pin.Name, f.Value(pin.Wire) != 0, f.Lately(pin.Wire), draw.Host) + gap
	}
}

func cell(f *part.Face, i int) draw.Rect {
	pitch := (f.Width() + gridGap) / gridColumns
	return draw.Rc(part.Margin+pitch*float32(i%gridColumns), gridTop+rowHeight*float32(i/gridColumns), pitch-gridGap, rowHeight-gridGap)
}

func drawCell(f *part.Face, i int, label, text string, ink draw.Color) {
	box, edge := cell(f, i), draw.Edge
	if ink != draw.Muted && ink != draw.Ink {
		edge = ink.Faded(0.55)
	}
	f.Panel(box, 4, draw.Well, edge)
	f.Text(draw.Pt(box.Centre().X, box.Y+8), label, smallLabel, draw.Centre, draw.Muted)
	f.Text(draw.Pt(box.Centre().X, box.Y+20.5), text, part.Digits, draw.Centre, ink)
}

// inkOf tells the diagrams that lead the bus from those that follow it.
func inkOf(d diagram) draw.Color {
	switch d {
	case source, controller, talker, talkerPrimary, ending, interfaceClear, remoteEnable:
		return draw.Host
	case service:
		return draw.Interrupt
	}
	return draw.Peripheral
}

func status(v *part.View) string {
	on := func(d diagram) bool { return isOn(d)(v) }
	text := fmt.Sprint("Address ", primary.Get(v.Register(address)))
	if v.Value(pinCONT.Wire) != 0 {
		text = "In charge"
	}
	switch {
	case inReset(v):
		return "Held in reset by swrst"
	case on(adhs):
		return text + " · holds NDAC until dacr"
	case on(aehs) && on(listener):
		return text + " · holds NRFD until rhdf"
	case on(talker):
		return text + " · talker"
	case on(listener):
		return text + " · listener"
	}
	return text
}
