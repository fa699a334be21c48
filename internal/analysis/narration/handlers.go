package narration

import (
	"fmt"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/kit/processor"
)

// interruptSeries tells of a part's taking interrupts, and of its handlers' returns.
func (n Narrator) interruptSeries(p *bench.Part) []series {
	v := n.Run.Views[p.Name]
	taken := series{v.Column(processor.InterruptColumn), func(e engine.Entry) bus.Line {
		line := int(e.Value)
		return n.interruptLine(p, line, serviceText(line, processor.ServingOf(v.Column(processor.ServingColumn).At(e.At))))
	}}
	returns := series{v.Column(processor.ReturnColumn), func(e engine.Entry) bus.Line {
		return returnLine(p, processor.ServingOf(e.Value))
	}}
	return []series{returns, taken}
}

// serviceText ends the sentence about an interrupt, given the handlers under way once it is taken.
func serviceText(line int, s processor.Serving) string {
	switch {
	case s.Depth == 0 || s.Line != line:
		return ", and its script serves it."
	case s.Depth > 1:
		return ". Its handler breaks into the handler that was running."
	case s.MainLine == 0:
		return ", and its handler runs."
	}
	return fmt.Sprintf(". The script is set aside at its line %d, and the handler runs.", s.MainLine)
}

func returnLine(p *bench.Part, s processor.Serving) bus.Line {
	text := fmt.Sprintf("%s's handler for IRQ %d returns", p.Name, s.Line)
	switch {
	case s.Depth > 1:
		text += " to the handler that it broke into"
	case s.MainLine > 0:
		text += fmt.Sprintf(" to line %d of the script", s.MainLine)
	}
	return bus.Line{Label: "Return", Text: text + ".", Tone: bus.ToneInterrupt}
}
