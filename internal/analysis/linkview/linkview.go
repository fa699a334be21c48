// Package linkview joins a link of a bench to its bus's view of a run. Narration, drawing and the other readers of a
// run reach a bus only through it.
package linkview

import (
	"slices"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/parts/part"
	"github.com/strobe/strobe/run"
)

// Source is a bench and its run.
type Source struct {
	Bench *bench.Bench
	Run   *run.Run
}

// Link is a link of a bench, with its bus's view.
type Link struct {
	*bench.Link
	*bus.View
}

// Internal reports whether a link is a bus inside a machine, not a cable or a bus between devices.
func Internal(l *bench.Link) bool { return l.Family().Presentation.Internal }

// HasExternal reports whether any link of a bench is not internal.
func HasExternal(b *bench.Bench) bool {
	return slices.ContainsFunc(b.Links, func(l *bench.Link) bool { return !Internal(l) })
}

// InternalLink returns the internal bus that a part is on, or nil.
func InternalLink(b *bench.Bench, p *bench.Part) *bench.Link {
	for _, port := range p.Type.Ports {
		if port.End.Family.Presentation.Internal {
			return b.LinkAt(p, port.Name)
		}
	}
	return nil
}

// DataPort returns the port through which a part's own data comes and goes: its first that is not internal.
// A later port only passes on the traffic of others.
func DataPort(t *part.Type) (part.Port, bool) {
	for _, port := range t.Ports {
		if !port.End.Family.Presentation.Internal {
			return port, true
		}
	}
	return part.Port{}, false
}

// DataLink returns the link on a part's [DataPort], or nil.
func DataLink(b *bench.Bench, p *bench.Part) *bench.Link {
	port, ok := DataPort(p.Type)
	if !ok {
		return nil
	}
	return b.LinkAt(p, port.Name)
}

// Open returns a link with its view.
func (s Source) Open(l *bench.Link) Link {
	return Link{l, bus.ViewOf(s.Run.Link(l.Name), s.Context(l))}
}

// External returns the links that are not internal, in the bench's order.
func (s Source) External() (links []Link) {
	for _, l := range s.Bench.Links {
		if !Internal(l) {
			links = append(links, s.Open(l))
		}
	}
	return links
}

// Context describes a link's place in the bench to its bus.
func (s Source) Context(l *bench.Link) bus.Context {
	spec := bus.Spec{Name: l.Name, Length: l.Length, Crossover: l.Crossover, Mode: l.Mode}
	for _, e := range l.Ends {
		spec.Ends = append(spec.Ends, bus.Attachment{Part: e.Part.Name, Port: e.Port.Name, End: e.Port.End})
	}
	// Several links of one family each keep their rows together, or the rows could not be told apart.
	hasTwin := slices.ContainsFunc(s.Bench.Links, func(other *bench.Link) bool { return other != l && other.Family() == l.Family() })
	return bus.Context{Spec: spec, Parts: settings(s), AllRows: len(s.Bench.Links) == 1 || hasTwin}
}

// settings implements [bus.Parts].
type settings Source

func (s settings) Interrupt(name string) (int, bool) { return s.number(name, part.ParamIRQ) }

func (s settings) Channel(name string) (int, bool) { return s.number(name, part.ParamDMA) }

func (s settings) number(name, param string) (int, bool) {
	value, ok := s.Bench.Part(name).Settings[param]
	return int(value.Int), ok
}

func (s settings) Answers(name string, address uint16) bool {
	p := s.Bench.Part(name)
	if p.Type.Windows == nil {
		return false
	}
	return slices.ContainsFunc(p.Type.Windows(p.Settings), cpu.Window{First: address, Last: address}.Overlaps)
}

func (s settings) Registers(name string, address uint16, write bool) (found []bus.Register) {
	p, unfit := s.Bench.Part(name), part.WriteOnly
	if write {
		unfit = part.ReadOnly
	}
	for _, r := range p.Type.Registers {
		if AddressOf(p, r) == int(address) && r.Access != unfit {
			found = append(found, bus.Register{Name: r.Name, Values: s.Run.Views[name].Column(r.Column())})
		}
	}
	return found
}

// AddressOf returns the address of a part's register.
func AddressOf(p *bench.Part, r *part.Register) int {
	return p.Settings.Int(part.ParamBase) + int(r.Offset)
}

// OnCycles passes f the cycles of some links, if every one is an internal bus. Beside a cable's bytes they would be noise.
func OnCycles(r *run.Run, links []*bench.Link, f func(bus.Transfer)) {
	for _, l := range links {
		if !Internal(l) {
			return
		}
	}
	for _, l := range links {
		if source, ok := r.Link(l.Name).(interface{ OnCycle(f func(bus.Transfer)) }); ok {
			source.OnCycle(f)
		}
	}
}
