// Package controller is a GPIB system controller that runs a script, and a console that shares the bus with it.
//
// A call of the script's, or a line of the console's, is a job: a list of steps that one state machine puts on the
// wires with open-collector drivers.
package controller

import (
	"slices"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/parts/kit/instrument"
	"github.com/strobe/strobe/parts/part"
)

// Type declares the controller.
var Type = &part.Type{
	Name: "gpib-controller", Title: "GPIB controller", Group: part.GPIB, Prefix: "ctl",
	Icon:    part.Icon{Label: "Controller", Path: "M3 4h18v16H3zM7 9l3 3-3 3M12 15h5"},
	Summary: "A system controller that runs a script, with a console for typing to instruments.",
	Ports:   instrument.Ports,
	Params: append(slices.Clip(part.ScriptParams), part.FileParam, instrument.AddressParam(0), part.Param{
		Name: "eoi", Fault: true, Kind: part.Choice, Default: "with-byte", Choices: []string{"with-byte", "after-byte"},
		Doc: "When it asserts EOI to end a message. A pulse after the last byte's handshake ends nothing.",
	}),
	Actions: []part.Action{{
		Name: "send", Value: "22 *IDN?", Check: checkLine, Screen: screen,
		Doc: "Sends its `value`, an address and a message, once the script is off the bus. It logs that, and a query's answer.",
	}},
	Pins:      instrument.Pins,
	Functions: functions,
	Rules:     []string{shortTimeout},
	Starter:   starter,
	New:       newController,
	Size:      draw.Pt(faceWidth, part.Height),
	Body:      part.ComputerBody,
	Draw:      drawFace,
}
