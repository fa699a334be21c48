package part

import (
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/bus/cpu"
)

// Plug connects one of the part's ports. A run calls it for each port before it makes the model.
func (e *Env) Plug(port string, c bus.Connector) {
	if c.Net != nil {
		e.Cables[port] = c.Net
	}
	if wires, ok := c.Wiring.(cpu.Bus); ok {
		e.Bus = wires
	}
}

// OnProcessorBus reports whether the port is the one by which a processor reaches registers, or a chip offers them.
func (p Port) OnProcessorBus() bool { return p.End.Family == cpu.Family }
