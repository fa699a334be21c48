package mcu

import (
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/parts/kit/processor"
	"github.com/strobe/strobe/parts/part"
)

func drawFace(f *part.Face) {
	well := draw.Rc(part.Margin, 34, f.Width(), f.Width())
	if !processor.DrawScreen(f, well) {
		drawMemory(f, well)
	}
	processor.DrawInterrupts(f, draw.Pt(part.Margin, 191))
	processor.DrawScriptLineAt(f, 206)
	times := processor.DrawMeter(f, draw.Rc(part.Margin, 216, f.Width()-56, 9))
	processor.DrawFreeTime(f, 221, times)
}

func drawMemory(f *part.Face, well draw.Rect) {
	const shown = 20
	f.Write(part.Status, "Last written to memory", part.Label, draw.Muted)
	f.Slots(draw.Rc(well.X, 54, well.W, well.Bottom()-54), processor.LatestWrites(f.View, shown), shown, 4)
	if p := processor.ProgressOf(f.View); p.Total > 0 {
		moved := "DMA " + spell.Count(p.Total-p.Left)
		if both := moved + " / " + spell.Count(p.Total); f.Measure(both, part.Digits) <= f.Width() {
			moved = both
		}
		f.Write(176, moved, part.Digits, draw.Ink)
	} else {
		f.Write(176, "no DMA armed", part.Digits, draw.Muted)
	}
}
