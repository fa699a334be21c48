package processor

import (
	"fmt"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/internal/firmware"
	"github.com/strobe/strobe/parts/part"
)

// DrawScriptLine writes where the script is, along the bottom of a face.
func DrawScriptLine(f *part.Face) { DrawScriptLineAt(f, part.Height-17) }

// DrawScriptLineAt is [DrawScriptLine] at another height. In a handler it is in the colour of interrupts.
func DrawScriptLineAt(f *part.Face, y float32) {
	state, c := f.State(firmware.StateColumn).Name, draw.Host
	switch state {
	case "off":
		state, c = "not running", draw.Muted
	case "done":
		state, c = "script done", draw.Muted
	case "failed":
		state, c = fmt.Sprintf("failed on line %d", f.Value(firmware.LineColumn)), draw.Interrupt
	default:
		state = fmt.Sprintf("%d %s", f.Value(firmware.LineColumn), state)
	}
	if servingShown(f).Depth > 0 {
		c = draw.Interrupt
	}
	f.WriteState(y, state, part.Digits, c)
}

// servingShown is the handlers under way, or none while they come and go so fast that the face would flicker.
func servingShown(f *part.Face) Serving {
	column := f.Column(ServingColumn)
	if column.Count(f.At)-column.Count(f.At-f.Recent) > 1 {
		return Serving{}
	}
	return ServingOf(column.At(f.At))
}

// DrawSetAside writes where the main line waits for a handler, and reports whether it does.
func DrawSetAside(f *part.Face, y float32) bool {
	line := servingShown(f).MainLine
	if line > 0 {
		f.Write(y, fmt.Sprint(line, " set aside"), part.Digits, draw.Muted)
	}
	return line > 0
}

// ScriptState says where the script is, in words.
func ScriptState(v *part.View) string {
	switch state, line := v.State(firmware.StateColumn).Name, v.Value(firmware.LineColumn); state {
	case "off":
		return "Not running"
	case "done":
		return "Script done"
	case "failed":
		return fmt.Sprint("Failed on line ", line)
	default:
		return fmt.Sprintf("Line %d: %s", line, state)
	}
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
	serving := servingShown(f)
	if serving.Depth > 0 {
		label = fmt.Sprintf("IRQ %d handler", serving.Line)
	}
	f.Lamp(p, label, serving.Depth > 0 || f.Lately(InterruptColumn), false, draw.Interrupt)
}
