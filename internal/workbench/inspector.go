package workbench

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/strobe/strobe/internal/bench"
	"github.com/strobe/strobe/internal/bus/cpu"
	"github.com/strobe/strobe/internal/bus/gpib"
	"github.com/strobe/strobe/internal/bus/ieee1284"
	"github.com/strobe/strobe/internal/engine"
	"github.com/strobe/strobe/internal/explain"
	"github.com/strobe/strobe/internal/firmware"
	"github.com/strobe/strobe/internal/parts"
	"github.com/strobe/strobe/internal/parts/part"
	"github.com/strobe/strobe/internal/render"
	"github.com/strobe/strobe/internal/spell"
)

// Subject is what the inspector is about: a part, a link or the bench. It changes only with an edit or a selection.
type Subject struct {
	render.Selection
	Name     string    `json:"name"`
	Caption  string    `json:"caption"`
	Type     string    `json:"type,omitempty"`
	Settings []Setting `json:"settings"`
	// Buttons are pressed on the part, or on one of Wires.
	Buttons []parts.Item `json:"buttons"`
	Wires   []string     `json:"wires,omitempty"`
	Actions []Deed       `json:"actions"`
	Script  *string      `json:"script,omitempty"`
	// Contents is the bench's parts and links, or a link's parts.
	Contents []Entry `json:"contents,omitempty"`
}

// Setting is one field of the form.
type Setting struct {
	parts.Param
	Value string `json:"value"`
}

// Deed is an action that the bench holds.
type Deed struct {
	Action bench.Action `json:"action"`
	When   string       `json:"when"`
	Text   string       `json:"text"`
}

// Entry is something that can be selected.
type Entry struct {
	render.Selection
	Caption string `json:"caption"`
}

// negotiated stands in the form for a cable that has no mode of its own.
const negotiated = "negotiated"

func field(name, value, doc string) Setting {
	return Setting{parts.Param{Item: parts.Item{Name: name, Doc: doc}, Kind: "text"}, value}
}

// Subject describes what is selected.
func (w *Workbench) Subject() Subject {
	s := Subject{Selection: w.selected, Settings: []Setting{}, Buttons: []parts.Item{}, Actions: []Deed{}}
	switch p, l := w.bench.Part(s.Part), w.bench.Link(s.Link); {
	case p != nil:
		s.describePart(p)
	case l != nil:
		s.describeLink(l)
	default:
		s.describeBench(w.bench)
	}
	for _, a := range w.bench.Actions {
		if s.Selection == (render.Selection{}) || s.Selection == (render.Selection{Part: a.Part, Link: a.Link}) {
			s.Actions = append(s.Actions, Deed{a, a.At.String(), explain.DescribeAction(a)})
		}
	}
	return s
}

func (s *Subject) describePart(p *bench.Part) {
	d := parts.Describe(p.Type)
	s.Name, s.Caption, s.Type, s.Buttons = p.Name, d.Title, d.Type, d.Actions
	for i, param := range p.Type.Params {
		if value := param.Format(p.Settings[param.Name]); param.Kind == part.Script {
			s.Script = &value
		} else {
			s.Settings = append(s.Settings, Setting{d.Params[i], value})
		}
	}
}

func linkCaption(l *bench.Link) string {
	leader, led := l.Leader()
	switch {
	case l.Family() == gpib.Family:
		return "GPIB"
	case l.Crossover:
		return "Crossover cable"
	case l.Family().Cable:
		return "IEEE 1284 cable"
	case led:
		return leader.Part.Type.Slots.Title
	}
	return "Processor bus"
}

func (s *Subject) describeLink(l *bench.Link) {
	s.Name, s.Caption = l.Name, linkCaption(l)
	for _, e := range l.Ends {
		s.Contents = append(s.Contents, Entry{render.Selection{Part: e.Part.Name}, e.Part.Type.Title})
	}
	if l.Family().Cable {
		mode := field("mode", cmp.Or(l.Mode, negotiated), "The mode of a link that never negotiates.")
		mode.Kind, mode.Choices = part.Choice, append([]string{negotiated}, ieee1284.Modes...)
		s.Settings = []Setting{field("length", l.Metres(), "Each metre delays the wires by 5 ns."), mode}
	}
	if l.Family() != cpu.Family {
		s.Wires = l.Wires()
		for _, name := range bench.CableActions {
			s.Buttons = append(s.Buttons, parts.Item{Name: name})
		}
	}
}

func (s *Subject) describeBench(b *bench.Bench) {
	s.Name = "Bench"
	s.Settings = []Setting{
		field("title", b.Title, ""),
		field("until", b.Until.String(), "The run stops here at the latest."),
		field("patience", b.Patience.String(), "An endless wait this long on a still cable is a stall."),
	}
	for _, p := range b.Parts {
		s.Contents = append(s.Contents, Entry{render.Selection{Part: p.Name}, p.Type.Title})
	}
	for _, l := range b.Links {
		s.Contents = append(s.Contents, Entry{render.Selection{Link: l.Name}, linkCaption(l)})
	}
}

// Readings is the selected part at the playhead. Registers are in the order of its type's.
type Readings struct {
	Of        string     `json:"of"`
	Registers []Reading  `json:"registers"`
	Pins      []PinLevel `json:"pins"`
	Line      int        `json:"line"` // Of its script, that is running or has failed.
	Problem   *Problem   `json:"problem,omitempty"`
}

// Reading is a register's value.
type Reading struct {
	Value   uint16 `json:"value"`
	Meaning string `json:"meaning,omitempty"`
	Changed bool   `json:"changed,omitempty"` // Since the event before.
}

// PinLevel is a pin's level.
type PinLevel struct {
	Name  string `json:"name"`
	Level string `json:"level"`
	Wire  string `json:"wire"`
	// Connectors is its pin on IEEE 1284's connectors A, B and C.
	Connectors string `json:"connectors,omitempty"`
}

// onCable names a pin's wire as the link's present mode does, and gives its pins.
func (p *PinLevel) onCable(c *bench.Cable, wire uint64, at engine.Time) {
	if c != nil && wire&ieee1284.Data == 0 {
		p.Wire = ieee1284.Phase(c.Decoder.Phases.At(at)).WireName(wire)
	}
	pins := ieee1284.ConnectorPins(wire)
	p.Connectors = strings.Join(spell.Names(pins[:], func(pin int) string {
		if pin == 0 {
			return "–"
		}
		return strconv.Itoa(pin)
	}), " · ")
}

// wires reads a cable or a GPIB, as its first end sees it.
func (w *Workbench) wires(l *bench.Link) (pins []PinLevel) {
	net := w.run.Nets(l.Name)[0]
	levels := net.At(w.shown())
	for i, name := range net.Wires {
		pin := PinLevel{Name: name, Level: string(levels.Symbol(1 << i))}
		if l.Family() == ieee1284.Family {
			pin.onCable(w.run.Cables[l.Name], 1<<i, w.shown())
		}
		pins = append(pins, pin)
	}
	return pins
}

// Readings reads the selected part from the trace.
func (w *Workbench) Readings() Readings {
	r := Readings{Of: w.selected.Part, Registers: []Reading{}, Pins: []PinLevel{}}
	if l := w.bench.Link(w.selected.Link); l != nil && l.Family() != cpu.Family {
		r.Of, r.Pins = l.Name, w.wires(l)
	}
	p := w.bench.Part(w.selected.Part)
	if p == nil {
		return r
	}
	v := w.run.View(p.Name, w.shown())
	since := v.At - w.recent()
	if !w.playing {
		since, _ = w.story().Previous(v.At)
	}
	for _, register := range p.Type.Registers {
		e, _ := v.Column(register.Column()).Before(v.At)
		reading := Reading{Value: uint16(e.Value), Changed: e.At > max(since, 0)}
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
			if end, _ := w.bench.FindEnd(p.Name + "." + pin.Port); end.Port.End.Family == ieee1284.Family {
				level.onCable(w.run.Cables[net.Link], wire, v.At)
			}
		}
		if pin.Inverted && pin.Port != "" {
			level.Wire += ", inverted"
		}
		r.Pins = append(r.Pins, level)
	}
	if state := v.State(firmware.StateColumn).Name; state != "done" && state != "off" {
		r.Line = int(v.Value(firmware.LineColumn))
	}
	r.Problem = w.problemIn(p.Name)
	return r
}

// problemIn is the fault, if any, that stops a part's script from compiling or from running to its end.
func (w *Workbench) problemIn(name string) *Problem {
	if w.problem != nil {
		if p := ProblemOf(w.problem); p.Part == name {
			return &p
		}
		return nil
	}
	findings := w.run.Sim.Journal.Findings
	if i := slices.IndexFunc(findings, func(f engine.Finding) bool { return f.Part == name && f.Line > 0 }); i >= 0 {
		return &Problem{Message: findings[i].Text, Part: name, ScriptLine: findings[i].Line}
	}
	return nil
}
