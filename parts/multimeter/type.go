// Package multimeter is a meter with the SCPI commands of the HP 34401A, and the status model of IEEE 488.2.
package multimeter

import (
	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/kit/instrument"
	"github.com/strobe/strobe/parts/part"
)

var volts = part.Param{
	Name: "volts", Kind: part.Voltage, Default: "1.2345", Min: -1000 * part.Volt, Max: 1000 * part.Volt,
	Doc: "The voltage at its input, until the knob is turned.",
}

// Type declares the multimeter.
var Type = &part.Type{
	Name: "multimeter", Title: "Multimeter", Group: part.GPIB, Prefix: "dmm",
	Icon:    part.Icon{Label: "Multimeter", Path: "M2 6h20v12H2zM5 9h9v6H5zM8 12h3M18 10h.01M18 14h.01"},
	Summary: "A meter with the commands of the HP 34401A, with a knob for its input.",
	Ports:   instrument.Ports,
	Params: append(instrument.Params(22, "Strobe,Multimeter,0,1.0"), volts,
		part.Param{
			Name: "terminator", Fault: true, Kind: part.Choice, Default: "lf-eoi", Choices: []string{"lf-eoi", "crlf-eoi", "eoi", "lf", "crlf"},
			Doc: "What ends its replies.",
		},
		part.Param{Name: "speed", Kind: part.Number, Default: "0", Max: 1_000_000, Doc: "Data bytes that it takes or sends in a second. At 0 it adds no delay."},
		part.Param{Name: "aperture", Kind: part.Duration, Default: "200us", Max: int64(10 * engine.Second), Doc: "How long a measurement takes."},
		part.Param{Name: "ac_volts", Kind: part.Voltage, Default: "0.5", Max: 750 * part.Volt, Doc: "The RMS of the AC at its input."},
		part.Param{Name: "reference", Kind: part.Voltage, Default: "10", Min: -12 * part.Volt, Max: 12 * part.Volt, Doc: "The voltage at its Sense terminals, for a ratio."},
		part.Param{Name: "hertz", Kind: part.Number, Default: "1000", Min: 1, Max: 300_000, Doc: "The frequency of the AC."},
		part.Param{Name: "ohms", Kind: part.Number, Default: "1000", Min: 0, Max: 1_000_000_000, Doc: "The resistance at its input, also for continuity and diode tests."},
		part.Param{Name: "microamps", Kind: part.Number, Default: "5000", Min: 0, Max: 3_000_000, Doc: "The direct current through it."},
		part.Param{Name: "ac_microamps", Kind: part.Number, Default: "250000", Min: 0, Max: 3_000_000, Doc: "The RMS of the alternating current through it."},
	),
	Actions: []part.Action{
		{Name: "set-volts", Value: "2.5", Doc: "Turns the knob: the input becomes its `value`.", Check: func(text string) error {
			_, err := volts.Parse(text)
			return err
		}},
		{Name: "trigger", Doc: "A pulse at the Ext Trig terminal."},
		{Name: "local", Doc: "The Local key: unless it is locked out, the meter returns to local and sets the user request event."},
	},
	Pins:    instrument.Pins,
	Reasons: reasons,
	New:     newMeter,
	Size:    draw.Pt(196, part.Height),
	Draw:    drawFace,
}

// What the meter publishes. The input is in picovolts.
const (
	inputColumn   = "input"
	displayColumn = "display"
	parserColumn  = "parser"
	triggerColumn = "trigger"
	errorsColumn  = "errors"
	statusColumn  = "status"
	enableColumn  = "service.enable"
	// maskedEventsColumn is the events, power-on aside, that *ESE keeps out of the status byte.
	maskedEventsColumn = "events.masked"
)
