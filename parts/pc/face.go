package pc

import (
	"fmt"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/parts/kit/processor"
	"github.com/strobe/strobe/parts/part"
)

var countFont = draw.Font{Face: draw.Mono, Size: 10}

func drawFace(f *part.Face) {
	processor.DrawActivity(f, part.Status)
	times := processor.DrawMeter(f, draw.Rc(part.Margin, 52, f.Width(), 11))
	processor.DrawFreeTime(f, part.Status, times)
	if !processor.DrawScreen(f, draw.Rc(part.Margin, 71, f.Width(), 110)) {
		drawControllers(f)
	}
	if processor.DrawSetAside(f, 207) {
		processor.DrawScriptLineAt(f, 221)
	} else {
		processor.DrawScriptLine(f)
	}
}

// drawControllers shows the 8237 and the 8259.
func drawControllers(f *part.Face) {
	const inset = part.Margin + 8
	p := processor.ProgressOf(f.View)
	f.Panel(draw.Rc(part.Margin, 71, f.Width(), 71), 6, draw.Well, draw.Edge)
	bar := draw.Rc(inset, 94, f.Type.Size.X-2*inset, 5)
	f.Box(bar, 2, draw.Edge)
	title, moved, ink := "8237 · all masked", "none armed", draw.Muted
	if p.Total != 0 {
		title, moved, ink = fmt.Sprint("8237 · channel ", p.Channel), spell.Count(p.Total-p.Left)+" of "+spell.Count(p.Total), draw.Ink
		bar.W *= float32(p.Total-p.Left) / float32(p.Total)
		f.Box(bar, 2, draw.DMA)
	}
	f.Text(draw.Pt(inset, 84), title, part.Label, draw.Left, draw.Muted)
	f.Text(draw.Pt(inset, 110), f.Fit(moved, countFont, f.Width()-10), countFont, draw.Left, ink)
	width := f.PinLamp(draw.Pt(inset, 129), part.Pin{Name: "DRQ", Port: "bus", Wire: fmt.Sprint("DRQ", p.Channel)}, '1', draw.DMA)
	f.PinLamp(draw.Pt(inset+width+14, 129), part.Pin{Name: "DACK", Port: "bus", Wire: fmt.Sprint("nDACK", p.Channel)}, '0', draw.DMA)

	f.Panel(draw.Rc(part.Margin, 148, f.Width(), 48), 6, draw.Well, draw.Edge)
	f.Text(draw.Pt(inset, 162), "8259 · "+picSummary(f), part.Label, draw.Left, draw.Muted)
	processor.DrawInterrupts(f, draw.Pt(inset, 182))
}

func picSummary(f *part.Face) string {
	master := picRegs[0]
	switch imr := f.Register(master.imr); {
	case f.Register(master.isr) != 0:
		return "in service"
	case f.Register(master.irr)&^imr != 0:
		return "requesting"
	case imr == 0xFF:
		return "all masked"
	}
	return "listening"
}
