package processor

import (
	"fmt"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/internal/firmware"
	"github.com/strobe/strobe/parts/part"
)

// DrawScriptLine writes where the script is, along the bottom of a face.
func DrawScriptLine(f *part.Face) {
	state, c := f.State(firmware.StateColumn).Name, draw.Host
	switch state {
	case "off":
		return
	case "done":
		state, c = "script done", draw.Muted
	case "failed":
		state, c = fmt.Sprintf("failed on line %d", f.Value(firmware.LineColumn)), draw.Interrupt
	default:
		state = fmt.Sprintf("%d %s", f.Value(firmware.LineColumn), state)
	}
	f.Write(part.Height-17, state, part.Digits, c)
}

// DrawInterrupts draws a lamp that lights as each interrupt is served, with their count.
func DrawInterrupts(f *part.Face, p draw.Point) {
	label := "no IRQ yet"
	taken := f.Column(InterruptColumn)
	if n := taken.Count(f.At); n > 0 {
		label = fmt.Sprintf("IRQ %d served ×%d", taken.At(f.At), n)
		if n > 999 {
			label = fmt.Sprintf("IRQ %d ×%d", taken.At(f.At), n)
		}
	}
	f.Lamp(p, label, f.Lately(InterruptColumn), false, draw.Interrupt)
}
