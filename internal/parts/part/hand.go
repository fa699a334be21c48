package part

import (
	"fmt"
	"slices"
)

// Write is the action that writes a register by hand. Every part with registers has it.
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
