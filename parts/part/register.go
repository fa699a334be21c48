package part

import (
	"math/bits"
	"strings"

	"github.com/strobe/strobe/engine"
)

// Access says which way a register works.
type Access string

// Kinds of access.
const (
	ReadWrite Access = "R/W"
	ReadOnly  Access = "R"
	WriteOnly Access = "W"
)

// Register declares one register, under its data sheet's name.
type Register struct {
	Name    string
	Offset  uint16
	Reset   uint16
	Access  Access
	Wide    bool // 16 bits.
	Section string
	Doc     string
	Fields  []*Field // From the top bit down.
	// Meaning describes a value, for a register whose fields do not describe it well.
	Meaning func(v uint16) string
}

// Field is one or more bits of a register.
type Field struct {
	Name   string
	Mask   uint16
	Doc    string
	Values []string // Names, by value.
}

// Bit declares a field of one bit.
func Bit(name string, bit int, doc string) *Field { return Bits(name, bit, bit, doc) }

// Bits declares a field from bit hi down to bit lo.
func Bits(name string, hi, lo int, doc string, values ...string) *Field {
	return &Field{Name: name, Mask: uint16(1<<(hi+1) - 1<<lo), Doc: doc, Values: values}
}

// In reports whether any of the field's bits is set in v.
func (f *Field) In(v uint16) bool { return v&f.Mask != 0 }

// Get extracts the field from v.
func (f *Field) Get(v uint16) int { return int(v & f.Mask >> bits.TrailingZeros16(f.Mask)) }

// Of returns the register bits that give the field the value n.
func (f *Field) Of(n int) uint16 { return uint16(n) << bits.TrailingZeros16(f.Mask) & f.Mask }

// If returns the field's mask if on is true, and otherwise 0.
func (f *Field) If(on bool) uint16 {
	if on {
		return f.Mask
	}
	return 0
}

// Mask is the bits that the register's fields cover, or all of them if it has none.
func (r *Register) Mask() (mask uint16) {
	for _, f := range r.Fields {
		mask |= f.Mask
	}
	if mask == 0 {
		return 0xFFFF
	}
	return mask
}

// Column is the name under which a part publishes the register.
func (r *Register) Column() string { return "register." + r.Name }

// Cell holds a register's value, and publishes each change.
type Cell struct {
	Value  uint16 // Read it freely; change it with Set.
	column *engine.Column
}

// Cell makes the store for a register.
func (e *Env) Cell(r *Register) Cell { return Cell{column: e.Column(r.Column())} }

// Set changes the value.
func (c *Cell) Set(v uint16) {
	if v != c.Value {
		c.Value = v
		c.column.Amend(uint64(v))
	}
}

// Put sets or clears a field.
func (c *Cell) Put(f *Field, on bool) { c.Set(c.Value&^f.Mask | f.If(on)) }

// Has reports whether a field is set.
func (c *Cell) Has(f *Field) bool { return c.Value&f.Mask != 0 }

// Constants is what a script can load from a type: each register's offset, also in capitals; each field's mask,
// unless registers differ on it; and each named value of a field, as FIELD_VALUE.
func (t *Type) Constants() map[string]int64 {
	constants, ambiguous := map[string]int64{}, map[string]bool{}
	for _, r := range t.Registers {
		for _, f := range r.Fields {
			if mask, seen := constants[f.Name]; seen && mask != int64(f.Mask) {
				ambiguous[f.Name] = true
			}
			constants[f.Name] = int64(f.Mask)
			for n, value := range f.Values {
				if value != "" {
					constants[strings.ToUpper(f.Name)+"_"+value] = int64(f.Of(n))
				}
			}
		}
	}
	for name := range ambiguous {
		delete(constants, name)
	}
	for _, r := range t.Registers {
		constants[r.Name], constants[strings.ToUpper(r.Name)] = int64(r.Offset), int64(r.Offset)
	}
	return constants
}

// Flag converts a truth value to the 0 or 1 that a column holds.
func Flag(on bool) uint64 {
	if on {
		return 1
	}
	return 0
}
