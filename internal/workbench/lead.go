package workbench

import (
	"slices"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/parts/part"
	"github.com/strobe/strobe/render"
)

// endUnderHand is the port that a lead would be tied to. On a part's body it is the port of the lead's kind.
func (w *Workbench) endUnderHand(from bench.End) (bench.End, bool) {
	switch hit := w.layout.Pick(w.onBench()); {
	case hit.Port != nil:
		return hit.Port.End, hit.Port.End != from
	case hit.Bus != nil:
		return hit.Bus.Ends[0], hit.Bus.Ends[0] != from
	case hit.Part != nil && hit.Part != from.Part:
		ports := hit.Part.Type.Ports
		i := slices.IndexFunc(ports, func(p part.Port) bool { return p.End.Family == from.Port.End.Family })
		return bench.End{Part: hit.Part, Port: ports[max(i, 0)]}, true
	}
	return bench.End{}, false
}

// drawLead stretches a lead to the pointer, and lights every port that it fits.
func (w *Workbench) drawLead() {
	from, _ := w.bench.FindEnd(w.held) // checkGesture has seen to it.
	w.lead, w.lit, w.explanation = &render.Lead{From: w.layout.Port(from).Centre(), To: w.onBench()}, map[string]bool{}, ""
	target, over := w.endUnderHand(from)
	for _, port := range w.layout.Ports {
		_, err := w.linkOps(from, port.End, w.Shift)
		switch here := over && port.End == target; {
		case err == nil:
			w.lit[port.End.String()] = here
		case here:
			w.lead.Refused, w.explanation = true, err.Error()
		}
	}
}

func (w *Workbench) tie() error {
	from, _ := w.bench.FindEnd(w.held)
	to, ok := w.endUnderHand(from)
	if !ok {
		return nil
	}
	ops, err := w.linkOps(from, to, w.Shift)
	if err != nil {
		return err
	}
	return w.rewire(ops...)
}
