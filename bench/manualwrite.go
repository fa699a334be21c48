package bench

import (
	"fmt"
	"slices"
	"strings"

	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/parts/part"
)

// Writable says why a part's register cannot take a manual write, or is nil if it can.
func (b *Bench) Writable(p *Part, r *part.Register) error {
	if b.Writer(p) == nil {
		return fmt.Errorf("%s is on no processor's bus, so nothing can run the cycle; link %[1]s.bus to a pc or an mcu", p.Name)
	}
	_, err := p.Type.WriteWidth(p.Settings, r)
	return err
}

// Writer is the processor that runs the cycles of a write to a part, or nil.
func (b *Bench) Writer(p *Part) *Part {
	if p.Type.Slots != nil {
		return p
	}
	return b.Processor(p)
}

// WriteCycles is the bus cycles for a text such as "PFCR=0x58".
func (b *Bench) WriteCycles(p *Part, text string) ([]cpu.Access, error) {
	name, number, hasValue := strings.Cut(text, "=")
	if !hasValue {
		return nil, fmt.Errorf("%s is not a register and its value, such as %s", spell.Quote(text), p.Type.WriteActions()[0].Value)
	}
	i, err := spell.Find("register", strings.TrimSpace(name), spell.Names(p.Type.Registers, func(r *part.Register) string { return r.Name }))
	if err != nil {
		return nil, err
	}
	r := p.Type.Registers[i]
	if err := b.Writable(p, r); err != nil {
		return nil, err
	}
	value, ok := spell.Integer(number)
	if !ok {
		return nil, fmt.Errorf("%s is not a number, such as 88, 0x58, 58h or 0b01011000", spell.Quote(strings.TrimSpace(number)))
	}
	return p.Type.WriteCycles(p.Settings, r, value)
}

// dropOrphanedWrites removes the manual writes to chips that an edit has disconnected from their processor.
func (e editor) dropOrphanedWrites() (inverse []Op) {
	isProcessor := func(end string) bool {
		name, _, _ := strings.Cut(end, ".")
		n, err := e.entry("parts", name)
		if err != nil {
			return false
		}
		t, err := typeOf(e.catalogue, name, n)
		return err == nil && t.Slots != nil
	}
	onProcessorBus := map[string]bool{}
	if links := child(e.top, "links"); links != nil {
		for _, link := range keys(links) {
			if ends := e.ends(link); slices.ContainsFunc(ends, isProcessor) {
				for _, end := range ends {
					onProcessorBus[end] = true
				}
			}
		}
	}
	return e.dropActions(func(a Action) bool {
		return a.Do == part.Write && !onProcessorBus[a.Part+".bus"] && !isProcessor(a.Part)
	})
}
