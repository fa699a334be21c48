package panels

import (
	"slices"
	"strings"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/analysis/linkview"
	"github.com/strobe/strobe/internal/workbench/format"
	"github.com/strobe/strobe/internal/workbench/inquiry"
)

// Readings is the selected part at the playhead. Registers are in the order of its type's.
type Readings struct {
	Of        string     `json:"of"`
	Registers []Reading  `json:"registers"`
	Pins      []PinLevel `json:"pins"`
}

// Reading is a register's value.
type Reading struct {
	Value   uint16        `json:"value"`
	Meaning string        `json:"meaning,omitempty"`
	Flipped uint16        `json:"flipped,omitempty"` // The bits that have changed since the event before.
	Written *inquiry.Step `json:"written,omitempty"` // The last write to it.
}

// PinLevel is a pin's level.
type PinLevel struct {
	Name  string `json:"name"`
	Level string `json:"level"`
	Wire  string `json:"wire"`
	// Connectors is its pin on IEEE 1284's connectors A, B and C.
	Connectors string `json:"connectors,omitempty"`
}

// describeWire names a pin's wire as the link's present mode does, and gives its connector pins. The link may be nil.
func (pn *Panels) describeWire(p *PinLevel, family *bus.Family, l *bench.Link, wire uint64) {
	presentation := family.Presentation
	if l != nil && wire&presentation.DataWires == 0 {
		if rename := pn.Selection.Source().Open(l).WireName; rename != nil {
			p.Wire = rename(pn.Player.Shown(), wire)
		}
	}
	if presentation.Pins != nil {
		p.Connectors = strings.Join(presentation.Pins(wire), " · ")
	}
}

// wires reads a link between devices, as its first end sees it.
func (pn *Panels) wires(l *bench.Link) (pins []PinLevel) {
	net := pn.Doc.Run.Nets(l.Name)[0]
	levels := net.At(pn.Player.Shown())
	for i, name := range net.Wires {
		pin := PinLevel{Name: name, Level: string(levels.Symbol(1 << i))}
		pn.describeWire(&pin, l.Family(), l, 1<<i)
		pins = append(pins, pin)
	}
	return pins
}

// Readings reads the selected part from the trace. Finding a register's last write takes a search of its bus, so that
// is done only for those that are named as open.
func (pn *Panels) Readings(open ...string) Readings {
	r := Readings{Of: pn.Selection.Primary.Part, Registers: []Reading{}, Pins: []PinLevel{}}
	if l := pn.Doc.Bench.Link(pn.Selection.Primary.Link); l != nil && !linkview.Internal(l) {
		r.Of, r.Pins = l.Name, pn.wires(l)
	}
	p := pn.Doc.Bench.Part(pn.Selection.Primary.Part)
	if p == nil {
		return r
	}
	v := pn.Doc.Run.View(p.Name, pn.Player.Shown())
	since := pn.freshSince()
	for _, register := range p.Type.Registers {
		reading := Reading{Value: v.Register(register)}
		reading.Flipped = reading.Value ^ uint16(v.Column(register.Column()).At(since))
		if !pn.Player.Playing && !pn.Player.Finishing && slices.Contains(open, register.Name) {
			if write, ok := pn.Selection.Tracer().LastWrite(p.Name, register, v.At); ok {
				reading.Written = &inquiry.Step{At: write.At, When: format.Time(write.At), Text: write.String(), Part: write.Part, Line: write.Line}
			}
		}
		if register.Meaning != nil {
			reading.Meaning = register.Meaning(reading.Value)
		}
		r.Registers = append(r.Registers, reading)
	}
	for _, pin := range p.Type.Pins {
		level := PinLevel{Name: pin.Name, Level: string(v.Pin(pin))}
		if pin.Port != "" {
			net, wire := v.Wire(pin.Port, pin.Wire)
			level.Wire = strings.Join(net.Wires.Of(wire), "")
			if end, err := pn.Doc.Bench.FindEnd(p.Name + "." + pin.Port); err == nil {
				pn.describeWire(&level, end.Port.End.Family, pn.Doc.Bench.LinkAt(p, pin.Port), wire)
			}
		}
		if pin.Inverted && pin.Port != "" {
			level.Wire += ", inverted"
		}
		r.Pins = append(r.Pins, level)
	}
	return r
}

// freshSince is the time since which a change counts as fresh: the event before, or what playback has just passed.
func (pn *Panels) freshSince() engine.Time {
	if pn.Player.Playing {
		return max(pn.Player.Shown()-pn.Player.Afterglow(), 0)
	}
	since, _ := pn.Selection.Narrator().Previous(pn.Player.Shown())
	return since
}
