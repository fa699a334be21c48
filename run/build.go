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

// Cable is a cable in a run.
type Cable struct {
	Net     *engine.Net // As the first end sees it.
	Decoder *ieee1284.Decoder
	checker *ieee1284.Decoder
	wires   *engine.Cable
}

// Bus is a processor bus in a run.
type Bus struct {
	cpu.Bus
	Decoder *cpu.Decoder
}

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
		switch l.Family() {
		case ieee1284.Family:
			r.buildCable(l)
		case gpib.Family:
			r.buildGPIB(l)
		default:
			r.buildBus(l)
		}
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

// decoderScope keeps a link's columns apart from those of a part with the same name.
func (r *Run) decoderScope(l *bench.Link) *engine.Scope { return r.Sim.Scope(l.Name + "/decoder") }

func (r *Run) buildCable(l *bench.Link) {
	host, _ := l.Leader()
	var nets []*engine.Net
	for i, e := range []bench.End{host, l.Other(host.Part)} {
		net := r.Sim.Net(l.Name, [2]string{"host", "peripheral"}[i], ieee1284.Wires, ieee1284.HostLogicHigh|ieee1284.PeripheralLogicHigh)
		net.FightSource = "IEEE 1284, clause 5"
		r.cableNets = append(r.cableNets, net)
		r.instance(e.Part.Name).env.Cables[e.Port.Name] = net
		nets = append(nets, net)
	}
	delay := engine.Time(l.Length) * ieee1284.DelayPerMetre / 1000
	c := &Cable{
		Net:     r.instance(l.Ends[0].Part.Name).env.Cables[l.Ends[0].Port.Name],
		Decoder: ieee1284.NewDecoder(r.decoderScope(l)),
		wires:   r.Sim.Cable(nets[0], nets[1], delay),
	}
	if l.Crossover {
		c.wires.Cross(ieee1284.Crossover)
	}
	c.Decoder.Assume(l.Mode)
	c.Net.Watch(c.Decoder.See)
	c.checker = c.Decoder
	if c.Net != nets[0] { // The rules are judged at the host's end, whichever is shown.
		c.checker = ieee1284.NewDecoder(r.Sim.Scope(l.Name + "/checker"))
		c.checker.Assume(l.Mode)
		nets[0].Watch(c.checker.See)
	}
	c.checker.Check(ieee1284.Link{Name: l.Name, Host: host.Part.Name, Peripheral: l.Other(host.Part).Part.Name, Delay: delay}, r.Sim.Report)
	r.Cables[l.Name] = c
}

func (r *Run) buildBus(l *bench.Link) {
	b := &Bus{Bus: cpu.NewBus(r.Sim, l.Name), Decoder: cpu.NewDecoder(r.decoderScope(l))}
	b.Cycle.Watch(b.Decoder.See)
	r.Buses[l.Name] = b
	for _, e := range l.Ends {
		env := r.instance(e.Part.Name).env
		env.Bus = b.Bus
		if leader, ok := l.Leader(); ok {
			env.Slots = leader.Part.Type.Slots
		}
	}
}

func (r *Run) buildPart(it *instance, program *firmware.Program) {
	env := it.env
	for _, port := range it.Type.Ports { // A port with no link still has its own pins.
		own := bench.End{Part: it.Part, Port: port}.String()
		switch {
		case r.bench.LinkAt(it.Part, port.Name) != nil:
		case port.End.Family == gpib.Family:
			env.Cables[port.Name] = gpib.NewNet(r.Sim, own)
		case port.End.Family.Cable:
			env.Cables[port.Name] = r.Sim.Net(own, "pins", ieee1284.Wires, ieee1284.HostLogicHigh|ieee1284.PeripheralLogicHigh)
		default:
			env.Bus = cpu.NewBus(r.Sim, own)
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

// Nets is a link's wires. For a cable, that is as its first end sees them.
func (r *Run) Nets(link string) []*engine.Net {
	if c, ok := r.Cables[link]; ok {
		return []*engine.Net{c.Net}
	}
	if g, ok := r.GPIBs[link]; ok {
		return []*engine.Net{g.Net}
	}
	return []*engine.Net{r.Buses[link].Cycle, r.Buses[link].Requests}
}

// OnTransfer has f hear each byte that crosses a cable or a GPIB. For any other link it does nothing.
func (r *Run) OnTransfer(link string, f func(bus.Transfer)) {
	if c, ok := r.Cables[link]; ok {
		c.Decoder.OnOctet = func(at engine.Time, o ieee1284.Octet) { f(o.Transfer(at, link)) }
	}
	if g, ok := r.GPIBs[link]; ok {
		g.Decoder.OnOctet = func(at engine.Time, o gpib.Octet) { f(o.Transfer(at, link)) }
	}
}
