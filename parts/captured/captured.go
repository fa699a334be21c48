// Package captured draws the ends of a link that was captured. They are not in the catalogue, so no bench can name
// them, and they have no model: all that is known of them is their wires.
package captured

import (
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/parts/part"
)

// Port is the one port of each.
const Port = "port"

// end is one side of a link, and the wires that are its to drive.
type end struct {
	name, title string
	role        bus.End
	wires       uint64
	color       draw.Color
}

var ends = map[*bus.Family][2]end{
	ieee1284.Family: {
		{"host", "Host", ieee1284.HostEnd, ieee1284.Control, draw.Host},
		{"peripheral", "Peripheral", ieee1284.PeripheralEnd, ieee1284.Status, draw.Peripheral},
	},
	gpib.Family: {
		{"source", "Source", gpib.Device, gpib.DAV | gpib.EOI | gpib.ATN | gpib.IFC | gpib.REN, draw.Host},
		{"acceptors", "Acceptors", gpib.Device, gpib.NRFD | gpib.NDAC | gpib.SRQ, draw.Peripheral},
	},
}

// Ends declares the two ends of a link, given the channel on each wire that has one. Each is named as its type.
func Ends(family *bus.Family, channels map[string]string) (types []*part.Type) {
	for _, e := range ends[family] {
		types = append(types, &part.Type{
			Name: e.name, Title: e.title, Group: part.Probes, Prefix: e.name,
			Summary: "One side of a captured link. Only its wires are known.",
			Ports:   []part.Port{{Name: Port, End: e.role, Doc: "The connector that was captured."}},
			Size:    draw.Pt(196, part.Height),
			Draw:    func(f *part.Face) { e.draw(f, channels) },
		})
	}
	return types
}

// draw gives each wire a lamp, lit while it is high or, on a GPIB, asserted, and the channel that it was on.
func (e end) draw(f *part.Face, channels map[string]string) {
	net := f.Cables[Port]
	levels := net.At(f.At)
	lit, legend := levels.High, "lit is high"
	if e.role == gpib.Device {
		lit, legend = levels.Low, "lit is low"
	}
	f.Write(part.Status, "Captured: "+legend, part.Words, draw.Muted)
	f.Panel(draw.Rc(part.Margin, 54, f.Width(), part.Height-54-part.Margin), 4, draw.Well, draw.Edge)
	for row, name := range net.Wires.Of(e.wires) {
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
