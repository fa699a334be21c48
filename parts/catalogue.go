package parts

import (
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"sync"

	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/internal/firmware"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/parts/part"
)

// Catalogue is the types of part that a bench can use, in the palette's order. Nothing changes a catalogue:
// [Catalogue.With] makes a new one.
type Catalogue []*part.Type

var validTypeName = regexp.MustCompile(`^[A-Za-z0-9][A-Za-z0-9_-]*$`)

// With returns the catalogue with more types at its end. A type that it already holds is left where it is.
func (c Catalogue) With(types ...*part.Type) (Catalogue, error) {
	extended := slices.Clone(c)
	for _, t := range types {
		if slices.Contains(extended, t) {
			continue
		}
		if err := extended.checkNewType(t); err != nil {
			return nil, err
		}
		extended = append(extended, t)
	}
	return extended, nil
}

// checkNewType refuses a declaration that would otherwise fail later, far from its cause.
func (c Catalogue) checkNewType(t *part.Type) error {
	switch {
	case t == nil:
		return errors.New("a type of part is nil")
	case !validTypeName.MatchString(t.Name):
		return fmt.Errorf("%s cannot name a type of part; use letters, digits, - and _", spell.Quote(t.Name))
	case slices.ContainsFunc(c, func(other *part.Type) bool { return strings.EqualFold(other.Name, t.Name) }):
		return fmt.Errorf("there is already a type of part named %s", t.Name)
	case t.New == nil:
		return fmt.Errorf("the type %s has no New function to build its model", t.Name)
	}
	for _, port := range t.Ports {
		if port.End.Family == nil {
			return fmt.Errorf("the port %s of the type %s has no End on a bus", port.Name, t.Name)
		}
		if port.End == cpu.Chip && t.Windows == nil {
			return fmt.Errorf("the type %s is a chip, and has no Windows function to give its addresses", t.Name)
		}
	}
	for _, param := range t.Params {
		if _, err := param.Parse(param.Default); err != nil {
			return fmt.Errorf("the default of %s in the type %s: %w", param.Name, t.Name, err)
		}
	}
	return nil
}

// Names lists the names of the types.
func (c Catalogue) Names() []string {
	return spell.Names(c, func(t *part.Type) string { return t.Name })
}

// Find looks up a type by name, in any letter case. The error offers the nearest name.
func (c Catalogue) Find(name string) (*part.Type, error) {
	i, err := spell.Find("type", name, c.Names())
	if err != nil {
		return nil, err
	}
	return c[i], nil
}

// builtinConstants saves each compile of a script from listing every register of every built-in chip again.
var builtinConstants = sync.OnceValue(Builtin.listConstants)

// constants maps each chip's name to the constants that a script can load from it.
func (c Catalogue) constants() map[string]map[string]int64 {
	if slices.Equal(c, Builtin) {
		return builtinConstants()
	}
	return c.listConstants()
}

func (c Catalogue) listConstants() map[string]map[string]int64 {
	all := map[string]map[string]int64{}
	for _, t := range c {
		if len(t.Registers) > 0 {
			all[t.Name] = t.Constants()
		}
	}
	return all
}

// libraries is the source of every driver library that the types declare, by file name.
func (c Catalogue) libraries() map[string]string {
	all := map[string]string{}
	for _, t := range c {
		maps.Copy(all, t.LibrarySources())
	}
	return all
}

// Dialect is what the scripts of a type can call and load.
func (c Catalogue) Dialect(t *part.Type) firmware.Dialect {
	return firmware.Dialect{Part: t.Name, Functions: t.Functions, Chips: c.constants(), Libraries: c.libraries()}
}

// Find is [Catalogue.Find] among the built-in types.
func Find(name string) (*part.Type, error) { return Builtin.Find(name) }

// DescribeAll is [Catalogue.Describe] for the built-in types.
func DescribeAll() []Description { return Builtin.Describe() }
