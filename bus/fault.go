package bus

import "github.com/strobe/strobe/engine"

// Fault is something that a bench does to a wire.
type Fault string

// The faults, as a bench writes them.
const (
	Break     Fault = "break"
	Mend      Fault = "mend"
	StickLow  Fault = "stick-low"
	StickHigh Fault = "stick-high"
)

// Apply gives the fault to some wires of a cable.
func (f Fault) Apply(c *engine.Cable, wires uint64) {
	switch f {
	case Break:
		c.Break(wires)
	case Mend:
		c.Mend(wires)
	case StickLow:
		c.StickLow(wires)
	case StickHigh:
		c.StickHigh(wires)
	}
}
