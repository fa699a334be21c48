package centronics

import (
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/kit/peripheral"
	"github.com/strobe/strobe/parts/part"
	"github.com/strobe/strobe/parts/printer"
)

var reasons = []part.Reason{
	printer.PanelReason,
	{For: []string{part.Anything}, When: part.Waits(peripheral.StateColumn), Then: part.On(peripheral.StateColumn)},
	{For: peripheral.Answers, When: part.InState(peripheral.StateColumn, stages[printing].Name), Text: "{part} is still printing the last byte"},
	{
		For: []string{"Busy"}, When: func(v *part.View) bool { return !v.High("port", "nInit") },
		Text: "{part} is held in reset", Then: engine.Wait{Port: "port", Wire: "nInit", High: true},
	},
	{For: peripheral.Answers, Text: "{part} is from before IEEE 1284, and answers nothing but a strobe"},
}
