package panels

import (
	"cmp"
	"slices"
	"strings"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/internal/analysis/linkview"
	"github.com/strobe/strobe/internal/analysis/narration"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/parts"
	"github.com/strobe/strobe/parts/part"
	"github.com/strobe/strobe/render"
)

// Subject is what the inspector is about: a part, a link or the bench. It changes only with an edit or a selection.
type Subject struct {
	render.Selection
	Name     string    `json:"name"`
	Caption  string    `json:"caption"`
	Type     string    `json:"type,omitempty"`
	Settings []Setting `json:"settings"`
	// Buttons are pressed on the part, or on one of Wires.
	Buttons []parts.Item   `json:"buttons"`
	Wires   []string       `json:"wires,omitempty"`
	Actions []ListedAction `json:"actions"`
	Notes   []ListedNote   `json:"notes"`
	Ports   []Port         `json:"ports,omitempty"`
	Memory  bool           `json:"memory,omitempty"`
	// Connectors is true of a cable whose connectors can be drawn.
	Connectors bool `json:"connectors,omitempty"`
	// Console is the action that types at the part's serial port, if it has one.
	Console string `json:"console,omitempty"`
	// Writable says of each register whether it can be written manually.
	Writable []bool `json:"writable,omitempty"`
	// Contents is the bench's parts and links, or a link's parts.
	Contents []Entry `json:"contents,omitempty"`
}

// Setting is one field of the form.
type Setting struct {
	parts.Param
	Value string `json:"value"`
}

// Port is a port, with its link or else the ports that it could be linked to.
type Port struct {
	Name string   `json:"name"`
	Link string   `json:"link,omitempty"`
	Fits []string `json:"fits,omitempty"`
}

// ListedAction is an action that the bench holds.
type ListedAction struct {
	Action bench.Action `json:"action"`
	When   string       `json:"when"`
	Text   string       `json:"text"`
}

// ListedNote is a note that the bench holds.
type ListedNote struct {
	Note int    `json:"note"` // Its number, from 1.
	When string `json:"when"`
	Text string `json:"text"`
}

// Entry is something that can be selected.
type Entry struct {
	render.Selection
	Caption  string `json:"caption"`
	Selected bool   `json:"selected,omitempty"`
}

// field is a setting of a link or of the bench, which takes any text.
func field(name, value, doc string) Setting {
	return Setting{parts.Param{Item: parts.Item{Name: name, Doc: doc}, Kind: "text"}, value}
}

// Subject describes what is selected.
func (pn *Panels) Subject() Subject {
	s := Subject{Selection: pn.Selection.Primary, Settings: []Setting{}, Buttons: []parts.Item{}, Actions: []ListedAction{}, Notes: []ListedNote{}}
	switch p, l := pn.Doc.Bench.Part(s.Part), pn.Doc.Bench.Link(s.Link); {
	case p != nil:
		pn.describePart(&s, p)
	case l != nil:
		s.describeLink(l)
		pn.describeHardware(&s, l)
	default:
		s.describeBench(pn.Doc.Bench)
		s.Contents = pn.Outline()
	}
	if pn.Doc.Captured() { // A capture has nothing to set or to press.
		s.Settings, s.Buttons = []Setting{}, []parts.Item{}
	}
	concerns := func(part, link string) bool {
		return s.Selection == render.Selection{} || s.Selection == render.Selection{Part: part, Link: link}
	}
	for _, a := range pn.Doc.Bench.Actions {
		if concerns(a.Part, a.Link) {
			s.Actions = append(s.Actions, ListedAction{Action: a, When: a.At.String(), Text: narration.DescribeAction(a)})
		}
	}
	for i, n := range pn.Doc.Bench.Notes {
		if concerns(n.Part, n.Link) {
			s.Notes = append(s.Notes, ListedNote{Note: i + 1, When: n.At.Rounded().String(), Text: n.Text})
		}
	}
	return s
}

func (pn *Panels) describePart(s *Subject, p *bench.Part) {
	d := parts.Describe(p.Type)
	s.Name, s.Caption, s.Type, s.Memory = p.Name, d.Title, d.Type, p.Type.Slots != nil
	s.Buttons = slices.DeleteFunc(d.Actions, func(a parts.Item) bool { return a.Name == part.Write && len(p.Type.Registers) > 0 })
	if c := p.Type.Console; c != nil { // The serial monitor takes the place of its button.
		s.Console = c.Action
		s.Buttons = slices.DeleteFunc(s.Buttons, func(a parts.Item) bool { return a.Name == c.Action })
	}
	for i, param := range p.Type.Params {
		if param.Kind != part.Script {
			s.Settings = append(s.Settings, Setting{d.Params[i], param.Format(p.Settings[param.Name])})
		}
	}
	for _, r := range p.Type.Registers {
		s.Writable = append(s.Writable, pn.Doc.Bench.Writable(p, r) == nil)
	}
	for _, port := range p.Type.Ports {
		e := bench.End{Part: p, Port: port}
		entry := Port{Name: e.String()}
		if l := pn.Doc.Bench.LinkAt(p, port.Name); l != nil {
			entry.Link = l.Name
		} else {
			for _, other := range pn.Camera.Layout.Ports {
				if _, err := pn.Editor.LinkOps(e, other.End, true); err == nil {
					entry.Fits = append(entry.Fits, other.End.String())
				}
			}
		}
		s.Ports = append(s.Ports, entry)
	}
}

// Outline lists the parts, and then the links with what they join.
func (pn *Panels) Outline() []Entry {
	all := []Entry{}
	for _, p := range pn.Doc.Bench.Parts {
		all = append(all, Entry{render.Selection{Part: p.Name}, p.Type.Title, slices.Contains(pn.Selection.Parts(), p.Name)})
	}
	for _, l := range pn.Doc.Bench.Links {
		ends := spell.Names(l.Ends, func(e bench.End) string { return e.Part.Name })
		all = append(all, Entry{render.Selection{Link: l.Name}, linkCaption(l) + ": " + strings.Join(ends, ", "), l.Name == pn.Selection.Primary.Link})
	}
	return all
}

func linkCaption(l *bench.Link) string {
	leader, led := l.Leader()
	switch {
	case l.Crossover:
		return "Crossover cable"
	case led && linkview.Internal(l) && leader.Part.Type.Slots != nil:
		return leader.Part.Type.Slots.Title
	}
	return cmp.Or(l.Family().Presentation.Title, l.Family().ID)
}

func (s *Subject) describeBench(b *bench.Bench) {
	s.Name = "Bench"
	s.Settings = []Setting{
		field("title", b.Title, ""),
		field("until", b.Until.String(), "The run stops here at the latest."),
		field("patience", b.Patience.String(), "Report a hang after this much silence."),
	}
}

func choice(name, value, doc string, choices []string) Setting {
	s := field(name, value, doc)
	s.Kind, s.Choices = part.Choice, choices
	return s
}
