package bench

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/parts/part"
)

const defaultLength = 2000 // Millimetres.

// lengthUnits is in tenths of a millimetre, so that a foot is a whole number.
var lengthUnits = map[string]int64{"": 10000, "m": 10000, "cm": 100, "mm": 10, "ft": 3048}

func parseLength(text string) (int64, error) {
	tenths, ok := spell.Quantity(text, lengthUnits)
	if !ok || tenths/10 > maxLength {
		return 0, fmt.Errorf("%s is not a length of up to %d m, such as 2m, 180cm or 6ft", spell.Quote(text), maxLength/1000)
	}
	return tenths / 10, nil
}

func (b *Bench) partNames() []string {
	return spell.Names(b.Parts, func(p *Part) string { return p.Name })
}

func (b *Bench) linkNames() []string {
	return spell.Names(b.Links, func(l *Link) string { return l.Name })
}

func (b *Bench) findPart(name string) (*Part, error) {
	i, err := spell.Find("part", name, b.partNames())
	if err != nil {
		return nil, err
	}
	return b.Parts[i], nil
}

// FindLink looks up a link in any letter case. Its error offers the nearest.
func (b *Bench) FindLink(name string) (*Link, error) {
	i, err := spell.Find("link", name, b.linkNames())
	if err != nil {
		return nil, err
	}
	return b.Links[i], nil
}

// FindEnd looks up a port written as "lpt1.port". Its error offers the nearest.
func (b *Bench) FindEnd(name string) (End, error) {
	partName, portName, dotted := strings.Cut(name, ".")
	p, err := b.findPart(strings.TrimSpace(partName))
	if err != nil {
		return End{}, err
	}
	ports := spell.Names(p.Type.Ports, func(port part.Port) string { return p.Name + "." + port.Name })
	if !dotted {
		return End{}, fmt.Errorf("%s names no port; write %s", spell.Quote(name), strings.Join(ports, " or "))
	}
	i, err := spell.Find("port", p.Name+"."+strings.TrimSpace(portName), ports)
	if err != nil {
		return End{}, err
	}
	return End{p, p.Type.Ports[i]}, nil
}

// checkFit says why an end cannot join those of a link, if it cannot.
func checkFit(ends []End, e End, crossover bool) error {
	family := e.Port.End.Family
	for _, o := range ends {
		sameRole := o.Port.End == e.Port.End
		bothLead := sameRole && e.Port.End.Leads
		switch {
		case o.Port.End.Family != family:
			return fmt.Errorf("%v takes %s, but %v takes %s", o, o.Port.End.Family.Name, e, family.Name)
		case family.MaxEnds > 0 && len(ends) >= family.MaxEnds:
			return fmt.Errorf("%s takes at most %d devices", family.Name, family.MaxEnds)
		case family.Cable && len(ends) > 1:
			return errors.New("a cable has two ends")
		case crossover && family.Cable:
			if !o.Port.End.Leads || !e.Port.End.Leads {
				return errors.New("a crossover cable joins two host ends")
			}
		case bothLead && family.Cable:
			return fmt.Errorf("%v and %v are both host ends; a cable joins a host to a peripheral, unless it has crossover: true", o, e)
		case sameRole && family.Cable:
			return fmt.Errorf("%v and %v are both %s ends; a cable joins a host to a peripheral", o, e, e.Port.End.Role)
		case bothLead && !e.Port.OnProcessorBus():
			return fmt.Errorf("%v and %v are both %s ends; %s has one", o, e, e.Port.End.Role, family.Name)
		case bothLead:
			return fmt.Errorf("%s and %s are both processors; a bus has one", o.Part.Name, e.Part.Name)
		}
	}
	return nil
}

func (p *parser) links(top *yaml.Node) error {
	return forEachNamed(top, "links", "link", maxLinks, func(name string, n *yaml.Node) error {
		if err := fields(n, name, append([]string{"ends"}, cableKeys...)...); err != nil {
			return err
		}
		ends := child(n, "ends")
		if ends == nil || ends.Kind != yaml.SequenceNode || len(ends.Content) == 0 {
			return errorAt(n, "%s needs a list of ends, such as ends: [lpt1.port, printer.port]", name)
		}
		l := &Link{Name: name}
		p.b.Links = append(p.b.Links, l)
		if err := scalar(n, "crossover", name+".crossover", &l.Crossover, parseBool); err != nil {
			return err
		}
		for _, item := range ends.Content {
			if err := p.join(l, item); err != nil {
				return errorAt(item, "%s: %v", name, err)
			}
		}
		return cableSettings(l, n)
	})
}

// cableKeys lists the settings of a cable.
var cableKeys = []string{"length", "crossover", "mode", connectorsKey, electricalKey}

func cableSettings(l *Link, n *yaml.Node) error {
	if !l.Family().Cable {
		for _, key := range cableKeys {
			allowed := key == "mode" && len(l.Family().Modes) > 0
			if given := child(n, key); given != nil && !allowed {
				return errorAt(given, "%s: only a cable has %s", l.Name, settingPhrase(key))
			}
		}
		return modeSetting(l, n)
	}
	if len(l.Ends) != 2 {
		return errorAt(child(n, "ends"), "%s: a cable has two ends", l.Name)
	}
	l.Length = defaultLength
	return firstError(
		scalar(n, "length", l.Name+".length", &l.Length, parseLength),
		modeSetting(l, n),
		connectorsSetting(l, n),
		electricalSetting(l, n),
	)
}

func settingPhrase(key string) string {
	switch key {
	case connectorsKey:
		return key
	case electricalKey:
		return "electrical settings"
	}
	return "a " + key
}

func modeSetting(l *Link, n *yaml.Node) error {
	modes := l.Family().Modes
	if given := child(n, "mode"); given != nil && len(modes) == 0 {
		return errorAt(given, "%s: %s has no modes", l.Name, l.Family().Name)
	}
	return scalar(n, "mode", l.Name+".mode", &l.Mode, oneOf("mode", modes))
}

func parseBool(text string) (bool, error) {
	v, err := part.Param{Kind: part.Bool}.Parse(text)
	return v.Int != 0, err
}

func (p *parser) join(l *Link, item *yaml.Node) error {
	e, err := p.b.FindEnd(item.Value)
	if err != nil {
		return err
	}
	if other := p.b.LinkAt(e.Part, e.Port.Name); other != nil {
		return fmt.Errorf("%v is already on %s", e, other.Name)
	}
	if err := checkFit(l.Ends, e, l.Crossover); err != nil {
		return err
	}
	item.Value = e.String()
	l.Ends = append(l.Ends, e)
	return nil
}

// resources checks each chip's addresses, line and channel against its bus.
func (p *parser) resources(*yaml.Node) error {
	for _, l := range p.b.Links {
		if !l.Ends[0].Port.OnProcessorBus() {
			continue
		}
		leader, _ := l.Leader()
		for i, e := range l.Ends {
			if e.Part == leader.Part {
				continue
			}
			if param, err := checkResources(e.Part, leader.Part, l.Ends[:i]); err != nil {
				return errorAt(e.Part.place(param), "%s.%s: %v", e.Part.Name, param, err)
			}
		}
	}
	return nil
}

func checkResources(chip, processor *Part, earlier []End) (param string, err error) {
	others := partsOf(earlier)
	if processor != nil {
		others = append(others, processor)
		for _, name := range []string{part.ParamIRQ, part.ParamDMA} {
			if v, has := chip.Settings[name]; has && !slices.Contains(offered(processor, name), v.Int) {
				return name, fmt.Errorf("the %s has no %s %d; it has %s", processor.Type.Slots.Title, strings.ToUpper(name), v.Int,
					strings.Join(spell.Names(offered(processor, name), func(n int64) string { return fmt.Sprint(n) }), ", "))
			}
		}
	}
	return part.ParamBase, checkOverlap(chip.Type.Windows(chip.Settings), others)
}

func partsOf(ends []End) (all []*Part) {
	for _, e := range ends {
		all = append(all, e.Part)
	}
	return all
}

// offered lists the interrupt lines or the DMA channels that a processor has.
func offered(processor *Part, param string) []int64 {
	if param == part.ParamIRQ {
		return processor.Type.Slots.IRQs
	}
	return processor.Type.Slots.DMAs
}

func checkOverlap(windows []cpu.Window, others []*Part) error {
	for _, o := range others {
		if o.Type.Windows == nil {
			continue
		}
		for _, theirs := range o.Type.Windows(o.Settings) {
			if i := slices.IndexFunc(windows, theirs.Overlaps); i >= 0 {
				return fmt.Errorf("its addresses 0x%X to 0x%X overlap %s's 0x%X to 0x%X",
					windows[i].First, windows[i].Last, o.Name, theirs.First, theirs.Last)
			}
		}
	}
	return nil
}

// Slots returns what the processor that leads the link offers to chips, or nil.
func (l *Link) Slots() *part.Slots {
	leader, ok := l.Leader()
	if !ok || !leader.Port.OnProcessorBus() {
		return nil
	}
	return leader.Part.Type.Slots
}
