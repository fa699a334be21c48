package part

import (
	"fmt"
	"slices"

	"github.com/strobe/strobe/bus/cpu"
)

// Write is the action by which the user writes a register, without a script. Every part with registers has it.
const Write = "write"

// WriteActions is the [Write] action, if the type has a register to write.
func (t *Type) WriteActions() []Action {
	i := slices.IndexFunc(t.Registers, func(r *Register) bool { return r.Access != ReadOnly })
	if i < 0 {
		return nil
	}
	return []Action{{
		Name: Write, Value: fmt.Sprintf("%s=0x%02X", t.Registers[i].Name, t.Registers[i].Reset),
		Doc: "Writes a register by hand: the processor on the bus runs the cycle between those of its script.",
	}}
}

// WriteWidth returns the size in bytes of a write to r, or an error that says why r cannot be written.
func (t *Type) WriteWidth(s Settings, r *Register) (int, error) {
	at := address(s, r)
	switch {
	case r.Access == ReadOnly:
		return 0, fmt.Errorf("%s is read-only", r.Name)
	case !slices.ContainsFunc(t.Windows(s), cpu.Window{First: at, Last: at}.Overlaps):
		return 0, fmt.Errorf("with these settings the %s has no %s", t.Title, r.Name)
	case r.Wide:
		return 2, nil
	case t.Width != nil:
		return t.Width(s, r), nil
	}
	return 1, nil
}

// WriteCycles returns the bus cycles that put a value in a register.
func (t *Type) WriteCycles(s Settings, r *Register, value int64) ([]cpu.Access, error) {
	size, err := t.WriteWidth(s, r)
	most := int64(1)<<(8*size) - 1
	switch {
	case err != nil:
		return nil, err
	case value < 0 || value > most:
		return nil, fmt.Errorf("%s holds 0 to 0x%X, not %#x", r.Name, most, value)
	case t.Writes != nil:
		return t.Writes(r, uint32(value))
	}
	return []cpu.Access{{Strobe: cpu.NWR, Address: address(s, r), Size: size, Data: uint32(value)}}, nil
}

func address(s Settings, r *Register) uint16 { return uint16(s[ParamBase].Int) + r.Offset }
