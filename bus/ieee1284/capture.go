package ieee1284

import (
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
)

// NewReplay makes a cable whose levels come from a capture.
func NewReplay(sim *engine.Sim, spec bus.Spec) *Cable {
	net := sim.Net(spec.Name, "host", Wires, 0)
	d := NewDecoder(spec.DecoderScope(sim))
	return &Cable{Net: net, Decoder: d, Checker: d, spec: spec, ends: [2]*engine.Net{net, net}}
}
