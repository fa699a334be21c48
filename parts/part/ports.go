package part

import (
	"slices"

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

// ProcessorPort is the name that a chip or a processor gives its port on the processor bus.
const ProcessorPort = "bus"

// Connectors returns the ports that are not on the processor bus. The first is the part's main one, and any other
// leads on to the next device of a chain.
func (t *Type) Connectors() []Port {
	return slices.DeleteFunc(slices.Clone(t.Ports), Port.OnProcessorBus)
}

// Families lists the buses on which some types have ports, in the order of their first use.
func Families(types []*Type) (families []*bus.Family) {
	for _, t := range types {
		for _, port := range t.Ports {
			if !slices.Contains(families, port.End.Family) {
				families = append(families, port.End.Family)
			}
		}
	}
	return families
}
