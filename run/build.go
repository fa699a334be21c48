package run

import (
	"cmp"
	"slices"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/firmware"
	"github.com/strobe/strobe/parts/part"
)

// The links of the built-in buses.
type (
	// Cable is a cable in a run.
	Cable = ieee1284.Cable
	// Bus is a processor bus in a run.
	Bus = cpu.Link
	// GPIB is an IEEE 488 bus in a run.
	GPIB = gpib.Bus
)

// instance is a part in a run.
type instance struct {
	*bench.Part
	env     *part.Env
	model   part.Model
	power   *engine.Column
	powered bool
}

// build makes the wires and the parts, in order of name, so that the order of the file has no effect on a run.
func (r *Run) build(programs map[string]*firmware.Program) {
	for _, p := range r.bench.Parts {
		r.parts = append(r.parts, &instance{Part: p, env: &part.Env{Scope: r.Sim.Scope(p.Name), Settings: p.Settings, Cables: map[string]*engine.Net{}}})
	}
	slices.SortFunc(r.parts, func(a, b *instance) int { return cmp.Compare(a.Name, b.Name) })
	for _, l := range slices.SortedFunc(slices.Values(r.bench.Links), func(a, b *bench.Link) int { return cmp.Compare(a.Name, b.Name) }) {
		r.buildLink(l)
	}
	for _, it := range r.parts {
		r.buildPart(it, programs[it.Name])
	}
}

func (r *Run) instance(name string) *instance {
	for _, it := range r.parts {
		if it.Name == name {
			return it
		}
	}
	return nil
}

// spec describes a link to its bus.
func (r *Run) spec(l *bench.Link) bus.Spec {
	spec := bus.Spec{Name: l.Name, Length: l.Length, Crossover: l.Crossover, Mode: l.Mode}
	spec.Faulty = slices.ContainsFunc(r.actions, func(a bench.Action) bool { return a.Link == l.Name })
	for _, e := range l.Ends {
		spec.Ends = append(spec.Ends, bus.Attachment{Part: e.Part.Name, Port: e.Port.Name, End: e.Port.End})
	}
	return spec
}

func (r *Run) buildLink(l *bench.Link) {
	link := l.Family().Protocol.NewLink(r.Sim, r.spec(l))
	r.addLink(l.Name, link)
	slots := l.Slots()
	for i, e := range l.Ends {
		env := r.instance(e.Part.Name).env
		env.Plug(e.Port.Name, link.Connector(i))
		if slots != nil {
			env.Slots = slots
		}
	}
}

func (r *Run) addLink(name string, link bus.Link) {
	r.links = append(r.links, link)
	r.linksByName[name] = link
	switch link := link.(type) {
	case *Cable:
		r.Cables[name] = link
	case *GPIB:
		r.GPIBs[name] = link
	case *Bus:
		r.Buses[name] = link
	}
}

func (r *Run) buildPart(it *instance, program *firmware.Program) {
	env := it.env
	for _, port := range it.Type.Ports {
		if r.bench.LinkAt(it.Part, port.Name) == nil { // A port with no link still has its own pins.
			name := bench.End{Part: it.Part, Port: port}.String()
			env.Plug(port.Name, port.End.Family.Protocol.NewPins(r.Sim, name))
		}
	}
	if program != nil {
		env.Script = firmware.NewScript(env.Scope, program)
		env.Script.OnChange = r.review
	}
	it.power, it.model = env.Column(part.PowerColumn), it.Type.New(env)
	r.Views[it.Name] = &part.View{Name: it.Name, Type: it.Type, Settings: it.Settings, Trace: r.Sim.Trace, Bus: env.Bus, Cables: env.Cables}
}

func (it *instance) act(action string) {
	on := action == part.PowerOn
	switch {
	case !on && action != part.PowerOff:
		it.model.(part.Actor).Act(action, it.powered)
		return
	case on == it.powered:
		return
	case on:
		it.model.PowerOn()
	default:
		if it.env.Script != nil {
			it.env.Script.Stop()
		}
		it.env.Cut()
	}
	it.powered = on
	it.power.Set(it.env.Now(), part.Flag(on))
}

// Link returns the named link's wires and decoder, or nil. The value's type is its bus's own.
func (r *Run) Link(name string) bus.Link { return r.linksByName[name] }

// Nets returns a link's wires. For a cable, that is as its first end sees them.
func (r *Run) Nets(link string) []*engine.Net { return r.Link(link).Nets() }

// OnTransfer has f called for each byte that crosses a link. A processor bus has no transfers.
func (r *Run) OnTransfer(name string, f func(bus.Transfer)) {
	if link := r.Link(name); link != nil {
		link.OnTransfer(f)
	}
}
