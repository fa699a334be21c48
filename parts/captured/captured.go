// Package captured draws the ends of a link that was captured. They are not in the catalogue, so no bench can name
// them, and they have no model: all that is known of them is their wires.
package captured

import (
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/parts/part"
)

// Port is the one port of each.
const Port = "port"

// end is one side of a link.
type end struct {
	bus.Side
	activeLow bool
	color     draw.Color
}

var sideColors = [2]draw.Color{draw.Host, draw.Peripheral}

// Ends declares the two ends of a link, given the channel on each wire that has one. Each is named as its type.
func Ends(family *bus.Family, channels map[string]string) (types []*part.Type) {
	for i, side := range family.Capture.Sides {
		e := end{side, family.Capture.ActiveLow, sideColors[i]}
		role := bus.End{Family: family, Role: side.Role, Leads: side.Leads}
		types = append(types, &part.Type{
			Name: e.Name, Title: e.Title, Group: part.Probes, Prefix: e.Name,
			Summary: "One side of a captured link. Only its wires are known.",
			Ports:   []part.Port{{Name: Port, End: role, Doc: "The connector that was captured."}},
			Size:    draw.Pt(196, part.Height),
			Draw:    func(f *part.Face) { e.draw(f, channels) },
		})
	}
	return types
}

// draw gives each wire a lamp, lit while it is high (or low, on an active-low bus), and the channel that it was on.
func (e end) draw(f *part.Face, channels map[string]string) {
	net := f.Cables[Port]
	levels := net.At(f.At)
	lit, legend := levels.High, "lit is high"
	if e.activeLow {
		lit, legend = levels.Low, "lit is low"
	}
	f.Write(part.Status, "Captured: "+legend, part.Words, draw.Muted)
	f.Panel(draw.Rc(part.Margin, 54, f.Width(), part.Height-54-part.Margin), 4, draw.Well, draw.Edge)
	for row, name := range net.Wires.Of(e.Drives) {
		wire, y := net.Wires.Mask(name), 76+30*float32(row)
		used := f.Lamp(draw.Pt(part.Margin+8, y), name, lit(wire), f.Moved(net, wire), e.color)
		channel, captured := channels[name]
		if !captured {
			channel = "no channel"
		}
		if channel != name {
			f.Text(draw.Pt(part.Margin+f.Width()-8, y), f.Fit(channel, part.Label, f.Width()-used-24), part.Label, draw.Right, draw.Muted)
		}
	}
}
