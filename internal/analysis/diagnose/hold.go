package diagnose

import (
	"fmt"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
)

// Held explains a link whose wires have stopped, from those alone: it is the stall of a capture. The finding has no
// severity yet.
func (l *Link) Held(h bus.Hold, at engine.Time) engine.Finding {
	waiter, blamed := l.Ends[0].Part.Name, l.Ends[1].Part.Name
	if h.Leader {
		waiter, blamed = blamed, waiter
	}
	if l.GPIB != nil { // Levels do not say who pulls a wire.
		waiter, blamed = "", ""
	}
	wires, since := l.Net.Wires.Of(h.Wire), lastChange(l.Net, h.Wire, at)
	state := fmt.Sprintf("%s has been %s %s", wires[0], levelText(l.Net.At(at).Field(h.Wire) == 1), sinceText(since))
	if l.Cable != nil {
		if crossed, _ := l.Cable.Totals(since); crossed > 0 {
			state += fmt.Sprintf(", at byte %d", crossed)
		}
	}
	causes := []engine.Cause{
		{At: l.Net.ChangedAt(), Text: h.Symptom, Part: waiter, Link: l.Name},
		{At: since, Text: state, Link: l.Name, Wires: wires},
		{At: since, Text: h.Reason, Part: blamed, Link: l.Name, Wires: wires},
	}
	return engine.Finding{At: at, Rule: "stall", Link: l.Name, Part: blamed, Wires: wires, Text: engine.Chain(causes), Source: h.Source, Causes: causes}
}
