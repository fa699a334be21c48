package parts

import (
	"fmt"
	"slices"

	"github.com/strobe/strobe/internal/firmware"
	"github.com/strobe/strobe/parts/part"
)

// Description is a type of part as plain data: what `strobe parts --json` prints and the page's panels are made of.
type Description struct {
	Type      string     `json:"type"`
	Title     string     `json:"title"`
	Group     string     `json:"group"`
	Summary   string     `json:"summary"`
	Icon      part.Icon  `json:"icon"`
	Ports     []Item     `json:"ports"`
	Params    []Param    `json:"params"`
	Actions   []Item     `json:"actions"`
	Functions []Item     `json:"functions"`
	Registers []Register `json:"registers"`
}

// Item is the name and description of a port, an action, a function or the like.
type Item struct {
	Name string `json:"name"`
	Doc  string `json:"doc"`
	// Value, for an action that takes a text, is an example of one.
	Value string `json:"value,omitempty"`
	Fault bool   `json:"fault,omitempty"` // The action or setting is a fault switch.
}

// Param describes a setting.
type Param struct {
	Item
	Kind    part.Kind     `json:"kind"`
	Default string        `json:"default"`
	OnPC    string        `json:"default_on_pc,omitempty"`
	Range   string        `json:"range"`
	Choices []string      `json:"choices,omitempty"`
	Table   *part.Entries `json:"table,omitempty"`
}

// Register describes a register.
type Register struct {
	Item
	Offset  uint16      `json:"offset"`
	Reset   uint16      `json:"reset"`
	Bits    int         `json:"bits"`
	Access  part.Access `json:"access"`
	Section string      `json:"section"`
	Fields  []Field     `json:"fields"`
}

// Field describes some bits of a register.
type Field struct {
	Item
	Mask   uint16   `json:"mask"`
	Values []string `json:"values,omitempty"`
}

func mapped[A, B any](items []A, f func(A) B) []B {
	out := make([]B, len(items))
	for i, item := range items {
		out[i] = f(item)
	}
	return out
}

// Describe turns a type's declaration into plain data.
func Describe(t *part.Type) Description {
	var functions []firmware.Function
	if len(t.Functions) > 0 {
		functions = slices.Concat(firmware.Common, t.Functions)
	}
	return Description{
		Type: t.Name, Title: t.Title, Group: string(t.Group), Summary: t.Summary, Icon: t.PaletteIcon(),
		Ports: mapped(t.Ports, func(p part.Port) Item {
			return Item{Name: p.Name, Doc: fmt.Sprintf("%s It is the %s on %s.", p.Doc, p.End.Role, p.End.Family.Name)}
		}),
		Params: mapped(t.Params, func(p part.Param) Param {
			return Param{
				Item: Item{Name: p.Name, Doc: p.Doc, Fault: p.Fault},
				Kind: p.Kind, Default: p.Default, OnPC: p.OnPC, Range: p.Range(), Choices: p.Choices, Table: p.Table,
			}
		}),
		Actions: mapped(slices.Concat(t.AllActions(), t.WriteActions()), func(a part.Action) Item {
			return Item{Name: a.Name, Doc: a.Doc, Value: a.Value, Fault: a.Fault}
		}),
		Functions: mapped(functions, func(f firmware.Function) Item { return Item{Name: f.Signature(), Doc: f.Doc} }),
		Registers: mapped(t.Registers, describeRegister),
	}
}

// Describe describes every type of the catalogue.
func (c Catalogue) Describe() []Description { return mapped(c, Describe) }

func describeRegister(r *part.Register) Register {
	bits := 8
	if r.Wide {
		bits = 16
	}
	return Register{
		Item: Item{Name: r.Name, Doc: r.Doc}, Offset: r.Offset, Reset: r.Reset, Bits: bits, Access: r.Access, Section: r.Section,
		Fields: mapped(r.Fields, func(f *part.Field) Field {
			return Field{Item: Item{Name: f.Name, Doc: f.Doc}, Mask: f.Mask, Values: f.Values}
		}),
	}
}
