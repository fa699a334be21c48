package cpu

import (
	"fmt"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
)

// Family declares the processor bus.
var Family = &bus.Family{
	ID: "cpu", Name: "a processor bus", LinkName: "bus",
	Protocol: protocol{}, Presentation: presentation,
}

type protocol struct{}

// Link is a processor bus in a run.
type Link struct {
	Bus
	Decoder *Decoder

	spec bus.Spec
}

func (protocol) NewPins(sim *engine.Sim, name string) bus.Connector {
	return bus.Connector{Wiring: newBus(sim, name)}
}

func (protocol) NewLink(sim *engine.Sim, spec bus.Spec) bus.Link {
	l := &Link{Bus: newBus(sim, spec.Name), Decoder: NewDecoder(spec.DecoderScope(sim)), spec: spec}
	l.Cycle.Watch(l.Decoder.See)
	l.members.decoder = l.Decoder
	return l
}

// Nets implements [bus.Link].
func (l *Link) Nets() []*engine.Net { return []*engine.Net{l.Cycle, l.Requests} }

// Connector implements [bus.Link].
func (l *Link) Connector(int) bus.Connector { return bus.Connector{Wiring: l.Bus} }

// Fault implements [bus.Link]. No wire of a processor bus can be given one.
func (l *Link) Fault(bus.Fault, uint64) {}

// OnTransfer implements [bus.Link]. Bus cycles are not transfers.
func (l *Link) OnTransfer(func(bus.Transfer)) {}

// OnCycle calls f for each byte of each cycle, low byte first. Mode is the address, channel or line, and Dir is as the
// processor sees it.
func (l *Link) OnCycle(f func(bus.Transfer)) {
	l.Decoder.onCycle = func(at engine.Time, c Cycle) {
		x := bus.Transfer{At: at, Link: l.spec.Name, Mode: fmt.Sprintf("0x%X", c.Address()), Dir: "in", What: "read"}
		switch c.Kind() {
		case Write:
			x.Dir, x.What = "out", "write"
		case DMAIn:
			x.Mode, x.What = fmt.Sprint("channel ", c.Address()), "dma"
		case DMAOut:
			x.Mode, x.Dir, x.What = fmt.Sprint("channel ", c.Address()), "out", "dma"
		case Acknowledge:
			x.Mode, x.What = fmt.Sprint("line ", c.Address()), "vector"
		}
		for lane := range c.Size() {
			x.Byte = byte(c.Data() >> (8 * lane))
			f(x)
		}
	}
}

// LastActivity implements [bus.Link]. A processor that polls a chip does not keep a run going.
func (l *Link) LastActivity() engine.Time { return 0 }

// Flush implements [bus.Link].
func (l *Link) Flush() {}

// Carried implements [bus.Link].
func (l *Link) Carried(engine.Time) string { return "" }
