package editor

import (
	"slices"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/parts/part"
	"github.com/strobe/strobe/render"
)

// Joint is how a part would be linked to another, on which it is dropped.
type Joint struct {
	Port string // Of the dropped part.
	To   bench.End
}

// JointWith returns the first port of a type that fits one of some free ends. The part is nil if it is a new one.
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

// SpotAt is the corner for a part that makes a joint: beside the other part, on the side that keeps data flowing right.
func (ed *Editor) SpotAt(t *part.Type, j Joint, self string) draw.Point {
	other, gap := ed.Camera.Layout.Boxes[j.To.Part.Name], float32(render.PartGap)
	toRight := render.Side(j.To.Part.Type) < 0 || !j.To.Port.OnProcessorBus()
	if j.To.Port.End.Family.Cable {
		gap, toRight = render.CableGap, j.To.Port.End.Leads
	}
	if toRight {
		return ed.ClearSpot(draw.Rc(other.Right()+gap, other.Y, t.Size.X, t.Size.Y), 1, self)
	}
	return ed.ClearSpot(draw.Rc(other.X-gap-t.Size.X, other.Y, t.Size.X, t.Size.Y), -1, self)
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
