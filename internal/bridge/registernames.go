package bridge

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/parts/part"
)

var notInIdentifier = regexp.MustCompile(`^\d|\W`)

// busAddress is an address, as a read or a write finds it.
type busAddress struct {
	address uint16
	writing bool
}

// registerNames names the addresses on a processor's bus for a recording, and defines the names that it has used.
type registerNames struct {
	names       map[busAddress][]string // Several if the chip's mode decides among registers.
	defined     map[string]uint16
	definitions strings.Builder
}

func newRegisterNames(b *bench.Bench, processor *bench.Part) *registerNames {
	n := &registerNames{names: map[busAddress][]string{}, defined: map[string]uint16{}}
	n.addPart(processor)
	if l := b.LinkAt(processor, part.ProcessorPort); l != nil {
		for _, e := range l.Ends {
			if e.Part != processor {
				n.addPart(e.Part)
			}
		}
	}
	return n
}

func (n *registerNames) addPart(p *bench.Part) {
	for _, r := range p.Type.Registers {
		name := notInIdentifier.ReplaceAllString(p.Name+"_"+r.Name, "_")
		address := uint16(p.Settings.Int(part.ParamBase)) + r.Offset
		read, write := busAddress{address: address}, busAddress{address: address, writing: true}
		if r.Access != part.WriteOnly {
			n.names[read] = append(n.names[read], name)
		}
		if r.Access != part.ReadOnly {
			n.names[write] = append(n.names[write], name)
		}
	}
}

// of returns an address as a script should write it, and the bytes that its definition has added to the bench.
func (n *registerNames) of(at busAddress) (expression string, cost int) {
	number, names := fmt.Sprintf("0x%X", at.address), n.names[at]
	if names == nil {
		return number, 0
	}
	if address, defined := n.defined[names[0]]; defined {
		if address != at.address { // Two parts' names can come to one identifier.
			return number, 0
		}
		return names[0], 0
	}
	line := names[0] + " = " + number
	if len(names) > 1 {
		line += "  # Also " + strings.Join(names[1:], ", ") + "."
	}
	n.defined[names[0]] = at.address
	n.definitions.WriteString(line + "\n")
	return names[0], len(line) + lineCost
}
