package pc

import (
	"fmt"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/parts/kit/processor"
	"github.com/strobe/strobe/parts/part"
)

func drawFace(f *part.Face) {
	const inset = part.Margin + 8
	p := processor.ProgressOf(f.View)

	f.Write(part.Status, "Memory by DMA", part.Label, draw.Muted)
	bar := draw.Rc(part.Margin, 53, f.Width(), 9)
	f.Panel(bar, 3, draw.Well, draw.Edge)
	if p.Total == 0 {
		f.Write(75, "none armed", part.Digits, draw.Muted)
	} else {
		bar.W *= float32(p.Total-p.Left) / float32(p.Total)
		f.Box(bar, 3, draw.DMA)
		f.Write(75, spell.Count(p.Total-p.Left)+" of "+spell.Count(p.Total), part.Digits, draw.Ink)
	}

	f.Panel(draw.Rc(part.Margin, 92, f.Width(), 48), 6, draw.Well, draw.Edge)
	title := "8237 · all masked"
	if p.Total != 0 {
		title = fmt.Sprint("8237 · channel ", p.Channel)
	}
	f.Text(draw.Pt(inset, 106), title, part.Label, draw.Left, draw.Muted)
	width := f.PinLamp(draw.Pt(inset, 126), part.Pin{Name: "DRQ", Port: "bus", Wire: fmt.Sprint("DRQ", p.Channel)}, '1', draw.DMA)
	f.PinLamp(draw.Pt(inset+width+14, 126), part.Pin{Name: "DACK", Port: "bus", Wire: fmt.Sprint("nDACK", p.Channel)}, '0', draw.DMA)

	f.Panel(draw.Rc(part.Margin, 148, f.Width(), 48), 6, draw.Well, draw.Edge)
	f.Text(draw.Pt(inset, 162), "8259 · "+picSummary(f), part.Label, draw.Left, draw.Muted)
	processor.DrawInterrupts(f, draw.Pt(inset, 182))
	processor.DrawScriptLine(f)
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
