package render

import (
	"maps"
	"slices"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/parts/part"
)

// Measures of the bench, in its own units.
const (
	PartGap  = 24                      // Between parts on one bus.
	CableGap = 250                     // Between the parts that a cable joins.
	stepDown = part.Height + 2*PartGap // Takes a part out of the way of its neighbour's cable.
	rowPitch = part.Height + 150       // Leaves room for a bus between two rows.

	plugWidth, plugHeight     = 18, 196
	socketWidth, socketHeight = 13, 96
	nameRoom, levelRoom       = 104, 26 // At a cable's left and right ends, for its wires' labels.
	busDrop                   = 44      // From the lowest part to the first rail.
	busRise                   = 18      // From the highest part to the last line of a bus that runs overhead.
	stubLength                = 210     // Of the bus of a processor that has no link yet.
)

// Layout is where everything on a bench is.
type Layout struct {
	Bench  *bench.Bench
	Boxes  map[string]draw.Rect
	Ports  []Port
	Cables []Cable
	Buses  []Bus

	wires []plainWire
}

// Port is the connector of one port.
type Port struct {
	bench.End
	draw.Rect
	Linked bool
	Facing float32 // For a cable: 1 to the right, -1 to the left.
}

// Cable is a ribbon from a host's connector to a peripheral's.
type Cable struct {
	Link             *bench.Link
	Host, Peripheral Port
	// Route is set if there is no clear way for a ribbon. It is the corners of the way round, from the host's end.
	Route []draw.Point
}

// Bus is the rails under the parts of an internal bus, or over those of any other. A leader of an internal bus has
// rails even with no link, for a chip to be dropped on, and so has the first device of an overhead bus.
type Bus struct {
	Link *bench.Link // Nil for rails that wait for a second part.
	Ends []bench.End
	draw.Rect
}

// Family returns the kind of bus.
func (b Bus) Family() *bus.Family { return b.Ends[0].Port.End.Family }

// Name returns the link's name, or else the lone processor's port.
func (b Bus) Name() string {
	if b.Link == nil {
		return b.Ends[0].String()
	}
	return b.Link.Name
}

// NewLayout places a bench. moved overrides the positions of parts that are being dragged.
func NewLayout(b *bench.Bench, moved map[string]draw.Point) *Layout {
	boxes := boxesOf(b)
	for name, p := range moved {
		if box, ok := boxes[name]; ok {
			boxes[name] = draw.Rc(p.X, p.Y, box.W, box.H)
		}
	}
	return layoutOf(b, boxes, moved)
}

// Moved returns the layout as it would be with some parts shifted.
func (l *Layout) Moved(names []string, by draw.Point) *Layout {
	boxes := maps.Clone(l.Boxes)
	for _, name := range names {
		box := boxes[name]
		boxes[name] = draw.Rc(box.X+by.X, box.Y+by.Y, box.W, box.H)
	}
	return layoutOf(l.Bench, boxes, nil)
}

// layoutOf places the ports and links of parts that have their boxes.
func layoutOf(b *bench.Bench, boxes map[string]draw.Rect, moved map[string]draw.Point) *Layout {
	l := &Layout{Bench: b, Boxes: boxes}
	hasRails := map[*bus.Family]bool{}
	for _, link := range b.Links {
		hasRails[link.Family()] = true
	}
	for _, p := range b.Parts {
		for _, port := range p.Type.Ports {
			end := bench.End{Part: p, Port: port}
			l.Ports = append(l.Ports, l.placePort(end))
			family := port.End.Family
			loneLeader := family.Presentation.Internal && port.End.Leads && b.LinkAt(p, port.Name) == nil
			firstDevice := runsOverhead(family) && !hasRails[family]
			if loneLeader || firstDevice {
				hasRails[family] = true
				l.Buses = append(l.Buses, l.placeBus(nil, []bench.End{end}))
			}
		}
	}
	for _, link := range b.Links {
		if link.Family().Cable {
			host, _ := link.Leader()
			l.Cables = append(l.Cables, Cable{Link: link, Host: l.Port(host), Peripheral: l.Port(link.Other(host.Part))})
		} else {
			l.Buses = append(l.Buses, l.placeBus(link, link.Ends))
		}
	}
	l.separateBuses(moved)
	l.routeCables()
	l.placePlainWires()
	return l
}

func (l *Layout) placePort(e bench.End) Port {
	box, link := l.Boxes[e.Part.Name], l.Bench.LinkAt(e.Part, e.Port.Name)
	p := Port{End: e, Linked: link != nil}
	if runsOverhead(e.Port.End.Family) {
		p.Rect = draw.Rc(box.Centre().X-26, box.Y-12, 52, 12)
		return p
	}
	if !e.Port.End.Family.Cable {
		p.Rect = draw.Rc(box.Centre().X-22, box.Bottom(), 44, 20)
		return p
	}
	w, h := float32(socketWidth), float32(socketHeight)
	if link != nil {
		w, h = plugWidth, plugHeight
	}
	p.Rect, p.Facing = draw.Rc(box.X-w, box.Centre().Y-h/2, w, h), -1
	if l.facesRight(e) {
		p.X, p.Facing = box.Right(), 1
	}
	return p
}

// facesRight chooses the side of a cable's connector. A part's two connectors take opposite sides.
func (l *Layout) facesRight(e bench.End) bool {
	cablePorts := slices.DeleteFunc(slices.Clone(e.Part.Type.Ports), func(p part.Port) bool { return !p.End.Family.Cable })
	linked := slices.IndexFunc(cablePorts, func(p part.Port) bool { return l.Bench.LinkAt(e.Part, p.Name) != nil })
	if linked < 0 {
		return e.Port.End.Leads
	}
	if first := cablePorts[linked]; first.Name != e.Port.Name {
		return !l.facesRight(bench.End{Part: e.Part, Port: first})
	}
	box, right := l.Boxes[e.Part.Name], e.Port.End.Leads
	otherName := l.Bench.LinkAt(e.Part, e.Port.Name).Other(e.Part).Part.Name
	if other := l.Boxes[otherName]; other.X >= box.Right() || other.Right() <= box.X {
		right = other.X > box.X
	}
	crowded := func(right bool) bool {
		room := draw.Rc(box.X-plugRoom, box.Centre().Y-plugHeight/2, plugRoom, plugHeight)
		if right {
			room.X = box.Right()
		}
		return slices.ContainsFunc(l.Bench.Parts, func(p *bench.Part) bool { return l.Boxes[p.Name].Overlaps(room) })
	}
	if crowded(right) && !crowded(!right) {
		return !right
	}
	return right
}

func (l *Layout) placeBus(link *bench.Link, ends []bench.End) Bus {
	var over draw.Rect
	for _, e := range ends {
		over = over.Union(l.Boxes[e.Part.Name])
	}
	if link == nil {
		over.W = max(over.W, stubLength)
	}
	family := ends[0].Port.End.Family
	height := family.RailHeight()
	if runsOverhead(family) {
		return Bus{link, ends, draw.Rc(over.X, over.Y-busRise-height, over.W+family.Presentation.LabelRoom/3, height)}
	}
	return Bus{link, ends, draw.Rc(over.X+4, over.Bottom()+busDrop, over.W-8, height)}
}

// runsOverhead reports whether a family's links are drawn as rails above their parts.
func runsOverhead(f *bus.Family) bool { return !f.Cable && !f.Presentation.Internal }

// Port finds an end's connector.
func (l *Layout) Port(e bench.End) Port {
	return l.Ports[slices.IndexFunc(l.Ports, func(p Port) bool { return p.End == e })]
}

// Bounds returns the area of a cable.
func (c Cable) Bounds() draw.Rect {
	if c.Route != nil {
		var r draw.Rect
		for _, t := range c.tracks() {
			r = r.Union(t.Rect)
		}
		return r
	}
	a, b := c.Host.Centre(), c.Peripheral.Centre()
	r := draw.Around(a, 0, plugHeight).Union(draw.Around(b, 0, plugHeight))
	if r.W > 3*plugWidth {
		r.X, r.W = r.X+plugWidth/2, r.W-plugWidth
	}
	return r
}

// Bounds returns the area of the whole bench.
func (l *Layout) Bounds() (r draw.Rect) {
	for _, box := range l.Boxes {
		r = r.Union(box.Inset(-bodyMargin))
	}
	for _, c := range l.Cables {
		r = r.Union(c.Bounds())
	}
	for _, p := range l.Ports {
		r = r.Union(p.Rect)
	}
	for _, w := range l.wires {
		r = r.Union(w.Rect)
	}
	for _, b := range l.Buses {
		r = r.Union(draw.Rc(b.X, b.Y-22, b.W, b.H+42))
	}
	for _, c := range l.Cables {
		if c.Link.Electrical != nil {
			under := c.Bounds()
			under.H += bus.VoltsRoom + 4
			r = r.Union(under)
		}
	}
	return r
}

// Hit is what is at a point: a port, a part, a link, or nothing.
type Hit struct {
	Port *Port
	Part *bench.Part
	Link *bench.Link
	Bus  *Bus
}

// Pick finds what is at a point. Later parts lie over earlier ones.
func (l *Layout) Pick(p draw.Point) Hit {
	for i, port := range slices.Backward(l.Ports) {
		if port.Inset(-5).Contains(p) && !l.Boxes[port.Part.Name].Inset(3).Contains(p) {
			return Hit{Port: &l.Ports[i], Part: port.Part}
		}
	}
	for _, it := range slices.Backward(l.Bench.Parts) {
		if l.Boxes[it.Name].Contains(p) {
			return Hit{Part: it}
		}
	}
	for i, b := range l.Buses {
		if b.Inset(-14).Contains(p) {
			return Hit{Link: b.Link, Bus: &l.Buses[i]}
		}
	}
	for _, c := range l.Cables {
		if covers(draw.Around(p, 6, 6), c.tracks()) {
			return Hit{Link: c.Link}
		}
	}
	return Hit{}
}

// Where finds a part, a port or a link by name.
func (l *Layout) Where(name string) (draw.Rect, bool) {
	if box, ok := l.Boxes[name]; ok {
		return box, true
	}
	for _, p := range l.Ports {
		if p.End.String() == name {
			return p.Rect, true
		}
	}
	return l.linkBounds(name)
}

// linkBounds finds a link by name.
func (l *Layout) linkBounds(name string) (draw.Rect, bool) {
	for _, c := range l.Cables {
		if c.Link.Name == name {
			return c.Bounds(), true
		}
	}
	for _, b := range l.Buses {
		if b.Link != nil && b.Link.Name == name {
			return b.Rect, true
		}
	}
	return draw.Rect{}, false
}
