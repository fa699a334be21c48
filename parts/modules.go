package parts

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/strobe/strobe/internal/firmware"
	"github.com/strobe/strobe/parts/part"
)

// Module describes what a script can load: a driver library, or a part's constants.
type Module struct {
	Item
	On      []string `json:"on"` // The types of part whose scripts have a use for it.
	Symbols []Item   `json:"symbols"`
}

// Modules describes every module. The first has no name, and is what a script has without loading anything.
func (c Catalogue) Modules() []Module {
	item := func(s firmware.Symbol) Item { return Item{Name: s.Name, Doc: s.Doc} }
	all := []Module{{On: []string{}, Symbols: mapped(firmware.Builtins(), item)}}
	libraries := c.libraries()
	for _, name := range slices.Sorted(maps.Keys(libraries)) {
		doc, symbols := firmware.Library(libraries, name)
		first, _, _ := strings.Cut(symbols[0].Name, "(")
		canLoad := func(t *part.Type) bool {
			_, err := firmware.Compile(fmt.Sprintf("load(%q, %q)", name, first), c.Dialect(t))
			return err == nil && len(t.Functions) > 0
		}
		all = append(all, Module{Item: Item{Name: name, Doc: doc}, On: c.typesWhere(canLoad), Symbols: mapped(symbols, item)})
	}
	processors := c.typesWhere(func(t *part.Type) bool { return t.Slots != nil })
	for _, t := range c {
		if len(t.Registers) > 0 {
			doc := "The registers and bits of the " + t.Title + "."
			all = append(all, Module{Item: Item{Name: t.Name, Doc: doc}, On: processors, Symbols: describeConstants(t)})
		}
	}
	return all
}

func (c Catalogue) typesWhere(holds func(*part.Type) bool) []string {
	names := []string{}
	for _, t := range c {
		if holds(t) {
			names = append(names, t.Name)
		}
	}
	return names
}

func describeConstants(t *part.Type) []Item {
	values, docs := t.Constants(), map[string]string{}
	for _, r := range slices.Backward(t.Registers) { // Where registers share a field, the first describes it.
		for _, f := range r.Fields {
			docs[f.Name] = fmt.Sprintf("Mask 0x%02X of %s. %s", values[f.Name], r.Name, f.Doc)
			for _, value := range f.Values {
				name := strings.ToUpper(f.Name) + "_" + value
				docs[name] = fmt.Sprintf("0x%02X: a value of %s in %s.", values[name], f.Name, r.Name)
			}
		}
	}
	for _, r := range t.Registers {
		for _, name := range []string{r.Name, strings.ToUpper(r.Name)} {
			docs[name] = fmt.Sprintf("The register at offset 0x%02X. %s", values[name], r.Doc)
		}
	}
	return mapped(slices.Sorted(maps.Keys(values)), func(name string) Item { return Item{Name: name, Doc: docs[name]} })
}
