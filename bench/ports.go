package bench

import (
	"slices"

	"github.com/strobe/strobe/parts/part"
)

// processorLink returns the processor bus that a part is on, or nil.
func (b *Bench) processorLink(p *Part) *Link {
	i := slices.IndexFunc(p.Type.Ports, part.Port.OnProcessorBus)
	if i < 0 {
		return nil
	}
	return b.LinkAt(p, p.Type.Ports[i].Name)
}

// mainLink returns the link on a part's first connector, or nil.
func (b *Bench) mainLink(p *Part) *Link {
	connectors := p.Type.Connectors()
	if len(connectors) == 0 {
		return nil
	}
	return b.LinkAt(p, connectors[0].Name)
}

// isDaisyChained reports whether a part has a link on a further connector, as a device in a daisy chain does.
func (b *Bench) isDaisyChained(p *Part) bool {
	connectors := p.Type.Connectors()
	return len(connectors) > 1 && slices.ContainsFunc(connectors[1:], func(port part.Port) bool { return b.LinkAt(p, port.Name) != nil })
}

// BusRules names the rules of every bus that the bench's catalogue has a port for.
func (b *Bench) BusRules() []string { return busNamesOf(b.catalogue).rules }

// busNames is the words that the buses of some part types bring to a bench.
type busNames struct{ rules, modes, wires []string }

func busNamesOf(types []*part.Type) (names busNames) {
	for _, f := range part.Families(types) {
		names.rules = append(names.rules, f.Rules...)
		names.modes = appendNew(names.modes, f.Modes)
		names.wires = appendNew(names.wires, f.Wires)
	}
	return names
}

// appendNew appends the words that the list lacks, since an enum of a JSON Schema may not repeat one.
func appendNew(list, words []string) []string {
	for _, word := range words {
		if !slices.Contains(list, word) {
			list = append(list, word)
		}
	}
	return list
}
