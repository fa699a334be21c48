package printer

import (
	"slices"

	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/parts/kit/peripheral"
	"github.com/strobe/strobe/parts/part"
)

var busyWaits = []string{peripheral.Room, peripheral.Ready, "Busy"}

// PanelReason explains a printer that is out of paper, off line or jammed.
var PanelReason = part.Reason{
	For: slices.Concat(busyWaits, []string{"PError", "Select", "nFault", panelColumn}), When: part.Waits(panelColumn), Column: panelColumn, Final: true,
	Text: "{part} is {detail}", Detail: func(v *part.View) string { return v.State(panelColumn).Name },
}

var reasons = append([]part.Reason{PanelReason, {
	For: []string{part.Finished}, When: part.All(part.Waits(panelColumn), func(v *part.View) bool { return v.Value(bufferColumn) > 0 }), Column: panelColumn,
	Text: "{part} is {detail} in its buffer that it has not printed", Advice: "Put the printer back on line, and let it finish.",
	Detail: func(v *part.View) string {
		return v.State(panelColumn).Name + ", with " + spell.Plural(v.Value(bufferColumn), "byte")
	},
}, {
	For: busyWaits, When: func(v *part.View) bool { return int(v.Value(bufferColumn)) >= v.Settings.Int("buffer") },
	Text: "{part}'s buffer is full, until it has printed another byte",
}}, peripheral.Reasons...)
