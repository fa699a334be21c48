package part

import (
	"fmt"
	"strings"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/spell"
)

// ParamWires is the setting that puts side pins on plain wires. Pins that name the same wire are joined, as by a
// schematic's net labels.
const ParamWires = "wires"

// InterruptPin and a line's number name an input of a processor that requests that interrupt while it is high.
const InterruptPin = "IRQ"

// WiresParam declares [ParamWires]. example is a value that suits the type.
func WiresParam(example string) Param {
	return Param{Name: ParamWires, Kind: Text, Max: 1000, Doc: "Side pins and the plain wires that they are on, such as " + example + "."}
}

// SidePins is the pins of a type that are on no bus, and can be put on a plain wire.
type SidePins struct {
	Names []string // Those that the model serves, through [Env.SidePin].
	// Reset, if set, names an input that holds the part in its power-off state while it is low.
	Reset string
	// DMARequest, if set, is an output that repeats the part's request on the processor bus.
	DMARequest Pin
	// Pulses, if set, is the column in which the part counts a wire's pulses. It becomes the measure of that name.
	Pulses string
}

func (t *Type) sidePinNames() []string {
	names := append([]string(nil), t.SidePins.Names...)
	for _, name := range []string{t.SidePins.Reset, t.SidePins.DMARequest.Name} {
		if name != "" {
			names = append(names, name)
		}
	}
	if t.Slots != nil {
		for _, line := range t.Slots.IRQs {
			names = append(names, fmt.Sprint(InterruptPin, line))
		}
	}
	return names
}

// SideWires reads [ParamWires], as the name of the wire that each wired pin is on. Wires' names ignore letter case.
func (t *Type) SideWires(s Settings) (map[string]string, error) {
	if s.Text(ParamWires) == "" {
		return nil, nil
	}
	names, wires := t.sidePinNames(), map[string]string{}
	if len(names) == 0 {
		return nil, nil
	}
	for entry := range strings.SplitSeq(s.Text(ParamWires), ",") {
		if strings.TrimSpace(entry) == "" {
			continue
		}
		pin, wire, _ := strings.Cut(entry, "=")
		wire = strings.ToLower(strings.TrimSpace(wire))
		if wire == "" || strings.ContainsAny(wire, "= \t\n") {
			return nil, fmt.Errorf("%s is not a pin and its wire; write %s=NAME, with commas between pins", spell.Quote(strings.TrimSpace(entry)), names[0])
		}
		i, err := spell.Find("side pin", strings.TrimSpace(pin), names)
		if err != nil {
			return nil, err
		}
		if _, twice := wires[names[i]]; twice {
			return nil, fmt.Errorf("%s is given twice; a pin is on one wire", names[i])
		}
		wires[names[i]] = wire
	}
	return wires, nil
}

// SidePin is a model's connection to a plain wire. On a pin that is not wired, its methods do nothing.
type SidePin struct{ tap *engine.Tap }

// PlainWire is the mask of the one wire in a plain wire's net.
const PlainWire uint64 = 1

// SidePin connects the part to the wire that one of its [SidePins] is on. Call it once, as the model is made.
func (e *Env) SidePin(name string) SidePin {
	if net := e.SideWires[name]; net != nil {
		return SidePin{e.Tap(net)}
	}
	return SidePin{}
}

// Wired reports whether the pin is on a wire.
func (p SidePin) Wired() bool { return p.tap != nil }

// High reports whether the pin is on a wire that is high.
func (p SidePin) High() bool { return p.Wired() && p.tap.Levels().High(PlainWire) }

// Put drives the wire, push-pull.
func (p SidePin) Put(high bool) {
	if p.Wired() {
		p.tap.Put(PlainWire, high)
	}
}

// Release stops driving the wire.
func (p SidePin) Release() {
	if p.Wired() {
		p.tap.Release(PlainWire)
	}
}

// Listen calls f at each change of the wire, until the part loses power.
func (p SidePin) Listen(f func()) {
	if p.Wired() {
		p.tap.Listen(PlainWire, func(engine.Levels, uint64) { f() })
	}
}
