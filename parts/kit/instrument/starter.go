package instrument

import (
	"fmt"
	"slices"

	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/parts/part"
)

// This file serves the starter scripts of controllers.

// ScriptAddress writes an address as a script does.
func ScriptAddress(a gpib.Address) string {
	if a.Secondary != gpib.NoSecondary {
		return fmt.Sprintf("(%d, %d)", a.Primary, a.Secondary)
	}
	return a.String()
}

// Recipient chooses the device that gets a dropped file, and gives its address and the file's data as a script writes
// them. A plotter comes first, since it shows what it gets. If there is none but there is a chip, ok is false:
// a chip's address is its firmware's choice, so the script must scan for it.
func Recipient(devices []part.Neighbour) (address, data string, ok bool) {
	if i := slices.IndexFunc(devices, func(n part.Neighbour) bool { return n.Type.Name == "plotter" }); i >= 0 {
		return ScriptAddress(AddressOf(devices[i].Settings)), "plottable_payload()", true
	}
	if slices.ContainsFunc(devices, func(n part.Neighbour) bool { return n.Type.Group == part.Chips }) {
		return "", "", false
	}
	for _, n := range devices {
		_, addressed := n.Settings[part.ParamAddress]
		if _, sends := n.Type.Param(part.ParamFile); addressed && !sends {
			return ScriptAddress(AddressOf(n.Settings)), "payload()", true
		}
	}
	return "", "", false
}
