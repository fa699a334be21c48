package gpib

import (
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
)

// NewReplay makes a bus whose levels come from a capture.
func NewReplay(sim *engine.Sim, spec bus.Spec) *Bus {
	return &Bus{Net: sim.Net(spec.Name, "gpib", Wires, 0), Decoder: NewDecoder(spec.DecoderScope(sim)), spec: spec}
}
