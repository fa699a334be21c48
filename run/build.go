package run

import (
	"cmp"
	"slices"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/firmware"
	"github.com/strobe/strobe/parts/part"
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
		env := &part.Env{Scope: r.Sim.Scope(p.Name), Settings: p.Settings, Cables: map[string]*engine.Net{}}
		r.parts = append(r.parts, &instance{Part: p, env: env})
	}
	slices.SortFunc(r.parts, func(a, b *instance) int { return cmp.Compare(a.Name, b.Name) })
	for _, l := range slices.SortedFunc(slices.Values(r.bench.Links), func(a, b *bench.Link) int { return cmp.Compare(a.Name, b.Name) }) {
		r.buildLink(l)
	}
	r.buildSideWires()
	for _, inst := range r.parts {
		r.buildPart(inst, programs[inst.Name])
		r.serveSidePins(inst)
	}
}

func (r *Run) instance(name string) *instance {
	for _, inst := range r.parts {
		if inst.Name == name {
			return inst
		}
	}
	return nil
}

// spec describes a link to its bus.
func (r *Run) spec(l *bench.Link) bus.Spec {
	spec := bus.Spec{Name: l.Name, Length: l.Length, Crossover: l.Crossover, Mode: l.Mode}
	spec.Connectors, spec.Electrical = l.Connectors, l.Electrical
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
}

func (r *Run) buildPart(inst *instance, program *firmware.Program) {
	env := inst.env
	for _, port := range inst.Type.Ports {
		if r.bench.LinkAt(inst.Part, port.Name) == nil { // A port with no link still has its own pins.
			name := bench.End{Part: inst.Part, Port: port}.String()
			env.Plug(port.Name, port.End.Family.Protocol.NewPins(r.Sim, name))
		}
	}
	if program != nil {
		env.Script = firmware.NewScript(env.Scope, program)
		env.Script.OnChange = r.scheduleEnd
	}
	inst.power = env.Column(part.PowerColumn)
	inst.model = inst.Type.New(env)
	r.Views[inst.Name] = &part.View{
		Name: inst.Name, Type: inst.Type, Settings: inst.Settings,
		Trace: r.Sim.Trace, Bus: env.Bus, Cables: env.Cables, Ledger: &env.Ledger,
	}
}

func (inst *instance) act(action string) {
	on := action == part.PowerOn
	switch {
	case !on && action != part.PowerOff:
		inst.model.(part.Actor).Act(action, inst.powered)
		return
	case on == inst.powered:
		return
	case on:
		inst.model.PowerOn()
	default:
		if inst.env.Script != nil {
			inst.env.Script.Stop()
		}
		inst.env.Cut()
	}
	inst.powered = on
	inst.power.Set(inst.env.Now(), part.Flag(on))
}

// Link returns the named link's wires and decoder, or nil. The value's type is its bus's own.
func (r *Run) Link(name string) bus.Link { return r.linksByName[name] }

// Links returns every link of the run.
func (r *Run) Links() []bus.Link { return slices.Clone(r.links) }

// Nets returns a link's wires. For a cable, that is as its first end sees them.
func (r *Run) Nets(link string) []*engine.Net { return r.Link(link).Nets() }

// OnTransfer has f called for each byte that crosses a link. A processor bus has no transfers.
func (r *Run) OnTransfer(name string, f func(bus.Transfer)) {
	if link := r.Link(name); link != nil {
		link.OnTransfer(f)
	}
}
