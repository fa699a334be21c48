package editor

import (
	"slices"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/parts/part"
	"github.com/strobe/strobe/render"
)

// Joint is the link that dropping a part on another would make.
type Joint struct {
	Port string // Of the dropped part.
	To   bench.End
}

// JointWith finds the first port of a type that fits a free one of some ends. p is the part of that type, or nil if
// it is yet to be added.
func (ed *Editor) JointWith(t *part.Type, p *bench.Part, ends ...bench.End) (Joint, bool) {
	b := ed.Doc.Bench
	for _, to := range ends {
		if to.Part == p || b.LinkAt(to.Part, to.Port.Name) != nil {
			continue
		}
		family := to.Port.End.Family
		needsBothRoles := family.Cable || family.Presentation.Internal
		i := slices.IndexFunc(t.Ports, func(port part.Port) bool {
			free := p == nil || b.LinkAt(p, port.Name) == nil
			fitsAsVariant := t.Variation != nil && !port.OnProcessorBus() && !family.Presentation.Internal
			fits := port.End.Family == family && (!needsBothRoles || port.End.Leads != to.Port.End.Leads)
			return free && (fits || fitsAsVariant)
		})
		if i >= 0 {
			return Joint{t.Ports[i].Name, to}, true
		}
	}
	return Joint{}, false
}

// EndsOf lists a part's ports.
func EndsOf(p *bench.Part) (ends []bench.End) {
	for _, port := range p.Type.Ports {
		ends = append(ends, bench.End{Part: p, Port: port})
	}
	return ends
}

// JointOnBus is how a part of a type joins a bus.
func JointOnBus(t *part.Type, b render.Bus) *Joint { return &Joint{PortFor(t, b), b.Ends[0]} }

// JoinABus links a new part to the first bus that takes it, and returns a sentence that says what came of that.
func (ed *Editor) JoinABus(p *bench.Part) string {
	own := EndsOf(p)[0]
	for _, l := range ed.Doc.Bench.Links {
		if l.Family() == own.Port.End.Family && ed.Link(own.String(), l.Ends[0].String()) == nil {
			return "It is linked to " + l.Name + "."
		}
	}
	return "Link its port to " + own.Port.End.Family.Name + "."
}

// PortFor is the port by which a part of a type could join a bus, or "".
func PortFor(t *part.Type, b render.Bus) string {
	hasLeader := slices.ContainsFunc(b.Ends, func(e bench.End) bool { return e.Port.End.Leads })
	for _, p := range t.Ports {
		fits := p.End.Family == b.Family() && !(p.End.Leads && hasLeader)
		fitsAsVariant := t.Variation != nil && b.Family().MaxAddress > 0
		if fits || fitsAsVariant {
			return p.Name
		}
	}
	return ""
}
