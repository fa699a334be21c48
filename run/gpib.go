package run

import (
	"slices"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/engine"
)

// GPIB is an IEEE 488 bus in a run.
type GPIB struct {
	Net     *engine.Net
	Decoder *gpib.Decoder
	stub    *engine.Cable // It leads nowhere, and carries the faults of a bus that is given any.
}

func (r *Run) buildGPIB(l *bench.Link) {
	g := &GPIB{Net: gpib.NewNet(r.Sim, l.Name), Decoder: gpib.NewDecoder(r.decoderScope(l))}
	g.Decoder.Check(gpib.Link{Name: l.Name, Net: g.Net}, r.Sim.Report)
	r.cableNets = append(r.cableNets, g.Net)
	g.Net.Watch(g.Decoder.See)
	if slices.ContainsFunc(r.actions, func(a bench.Action) bool { return a.Link == l.Name }) {
		g.stub = r.Sim.Cable(g.Net, r.Sim.Net(l.Name, "stub", gpib.Wires, 0), 0)
	}
	for _, e := range l.Ends {
		r.instance(e.Part.Name).env.Cables[e.Port.Name] = g.Net
	}
	r.GPIBs[l.Name] = g
}

// fault does something to a wire. A broken one carries nobody's low, so its terminators hold it high.
func (g *GPIB) fault(a bench.Action) {
	do := cableFaults[a.Do]
	if a.Do == "break" {
		do = (*engine.Cable).StickHigh
	}
	do(g.stub, gpib.Wires.Mask(a.Wire))
}
