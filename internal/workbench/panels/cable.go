package panels

import (
	"cmp"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/internal/workbench/editor"
	"github.com/strobe/strobe/parts"
	"github.com/strobe/strobe/render"
	"github.com/strobe/strobe/render/svg"
)

// describeHardware adds a cable's connectors and electrical settings to the form.
func (pn *Panels) describeHardware(s *Subject, l *bench.Link) {
	family := l.Family()
	if pairs := family.Connectors; len(pairs) > 0 {
		s.Connectors = !pn.Doc.Captured()
		doc := "The host's, then the peripheral's. A wire crosses only if both have a pin for it."
		s.Settings = append(s.Settings, choice("connectors", cmp.Or(l.Connectors, pairs[0]), doc, pairs))
	}
	if len(family.Electrical) == 0 {
		return
	}
	judged := editor.VoltsNotJudged
	if l.Electrical != nil {
		judged = editor.VoltsJudged
	}
	doc := "Whether the voltages are held to the standard. They never change what the parts do."
	s.Settings = append(s.Settings, choice("electrical", judged, doc, []string{editor.VoltsNotJudged, editor.VoltsJudged}))
	for _, setting := range family.Electrical {
		name, text := "electrical."+setting.Name, pn.Doc.Bench.ElectricalText(l, setting.Name)
		switch {
		case l.Electrical == nil, setting.Advanced && text == "":
		case setting.Choices != nil:
			s.Settings = append(s.Settings, choice(name, setting.Choices[l.Electrical[setting.Name]], setting.Doc, setting.Choices))
		default:
			s.Settings = append(s.Settings, field(name, text, setting.Doc))
		}
	}
}

// Connectors draws the selected cable's connectors at the playhead, as SVG. It returns "" if there are none.
func (pn *Panels) Connectors(theme *draw.Theme, advance func(draw.Face, rune) float32) string {
	l := pn.Doc.Bench.Link(pn.Selection.Primary.Link)
	if l == nil {
		return ""
	}
	drawConnectors := pn.Selection.Source().Open(l).DrawConnectors
	if drawConnectors == nil {
		return ""
	}
	list := &draw.List{Advance: advance, Transform: draw.Identity}
	size := drawConnectors(list, pn.Player.Shown())
	return string(svg.Paint(list.Shapes, size, theme, "The connectors of "+l.Name+", and the wiring between them"))
}

var wireFaults = map[string]string{
	"break": "Cuts the wire.", "mend": "Clears any fault on the wire.",
	"stick-low": "Shorts the wire to ground.", "stick-high": "Shorts the wire to the supply.",
}

func (s *Subject) describeLink(l *bench.Link) {
	s.Name, s.Caption = l.Name, linkCaption(l)
	for _, e := range l.Ends {
		s.Contents = append(s.Contents, Entry{Selection: render.Selection{Part: e.Part.Name}, Caption: e.Part.Type.Title})
	}
	if l.Family().Cable {
		modes := append([]string{editor.NegotiatedMode}, l.Family().Modes...)
		mode := choice("mode", cmp.Or(l.Mode, editor.NegotiatedMode), "The mode of a link that never negotiates.", modes)
		s.Settings = []Setting{field("length", l.Metres(), "Each metre delays the wires by 5 ns."), mode}
	}
	if l.Family().Wires != nil {
		s.Wires = l.Wires()
		for _, name := range bench.CableActions {
			s.Buttons = append(s.Buttons, parts.Item{Name: name, Doc: wireFaults[name], Fault: true})
		}
	}
}
