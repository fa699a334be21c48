// Package custom is the instrument that a user defines, with a pyvisa-sim file or a script. It adds what a real GPIB
// device has and that library lacks: a status byte, service requests, device clear and trigger.
package custom

import (
	"errors"
	"fmt"
	"slices"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/internal/firmware"
	"github.com/strobe/strobe/internal/visasim"
	"github.com/strobe/strobe/parts/kit/instrument"
	"github.com/strobe/strobe/parts/part"
)

// The settings that name a definition.
const (
	ParamDefinition = "definition"
	ParamDevice     = "device"
)

const (
	paramTerminator = "terminator"
	paramTrigger    = "trigger"
	paramEnable     = "service_enable"
	paramDelay      = "reply_delay"
)

var terminators = map[string]string{"lf": "\n", "crlf": "\r\n", "cr": "\r", "eoi": ""}

// Type declares the instrument.
var Type = &part.Type{
	Name: "instrument", Title: "Instrument", Group: part.GPIB, Prefix: "inst",
	Icon:    part.Icon{Label: "Instrument", Path: "M2 6h20v12H2zM6 10l2 2-2 2M10 14h4M18 10h.01M18 14h.01"},
	Summary: "A GPIB device that you define, with a pyvisa-sim file or a short script.",
	Ports:   instrument.Ports,
	Params: slices.Concat(
		slices.DeleteFunc(instrument.Params(8, ""), func(p part.Param) bool { return p.Name == "id" }),
		[]part.Param{
			{Name: ParamDefinition, Kind: part.File, Doc: "A file of pyvisa-sim's YAML."},
			{Name: ParamDevice, Kind: part.Text, Max: 256, Doc: "Which of the definition's devices or resources it is. A file with one device needs none."},
			{Name: paramTrigger, Kind: part.Text, Default: "*TRG", Max: 256, Doc: "The message that a bus trigger stands for, unless the script defines `on_trigger`."},
			{Name: paramEnable, Kind: part.Number, Default: "0", Max: 0xFF, Doc: "The status bits that request service, until `*SRE` changes them."},
			{Name: paramDelay, Kind: part.Duration, Default: "0ns", Max: maxDelay, Doc: "How long it takes over each message."},
			{
				Name: paramTerminator, Kind: part.Choice, Default: "lf", Choices: []string{"lf", "crlf", "cr", "eoi"},
				Doc: "What ends messages and replies, besides EOI. A definition has its own.",
			},
		},
		part.ScriptParams,
	),
	Functions: []firmware.Function{
		function("set_status", "Sets the script's bits of the status byte, which a serial poll reads.",
			(*device).setStatus, firmware.Int("bits", 0xFF)),
		function("request_service", "Asserts SRQ until the next serial poll. With `bits`, it does `set_status` first.",
			(*device).requestService, firmware.OptionalInt("bits", 0xFF)),
		function("show", "Shows a named value on the instrument's face.",
			(*device).show, firmware.Printable("name"), firmware.Printable("value")),
	},
	Pins:     instrument.Pins,
	Reasons:  reasons,
	Check:    check,
	Starter:  starter,
	New:      newDevice,
	Size:     draw.Pt(260, part.Height),
	Draw:     drawFace,
	Products: products,
}

func function(name, doc string, run func(*device, firmware.Args), args ...firmware.Arg) firmware.Function {
	return firmware.Function{Name: name, Doc: doc, Args: args, Run: func(s *firmware.Script, a firmware.Args) (any, error) {
		run(s.Host.(*device), a)
		return nil, nil
	}}
}

// readDefinition makes the device that the settings name, or returns nil if they name no definition.
func readDefinition(s part.Settings) (*visasim.Device, error) {
	if s.Text(ParamDefinition) == "" {
		return nil, nil
	}
	file, err := visasim.Read(s.File(ParamDefinition))
	if err != nil {
		return nil, err
	}
	return file.Device(s.Text(ParamDevice), s.Int(part.ParamAddress))
}

func check(s part.Settings) (param string, err error) {
	_, err = readDefinition(s)
	switch {
	case err == nil:
		return "", nil
	case errors.Is(err, visasim.ErrWhichDevice):
		return ParamDevice, err
	}
	return ParamDefinition, fmt.Errorf("%s: %w", s.Text(ParamDefinition), err)
}

const starterScript = `# on_message gets each message, and returns the reply or None.
state = {"volts": 0.0}
show("volts", state["volts"])

def on_message(text):
    if text == "*IDN?":
        return "Strobe,Instrument,0,1.0"
    if text == "VOLT?":
        return format(state["volts"], ".3f")
    if text.startswith("VOLT "):
        state["volts"] = float(text[5:])
        show("volts", state["volts"])
    return None
`

func starter(w part.Wiring) part.Starter {
	if w.Settings.Text(ParamDefinition) != "" {
		return part.Starter{}
	}
	return part.Starter{Script: starterScript}
}

// products is all the data that the instrument has been sent.
func products(v *part.View) []part.Product {
	flow, received := v.Column(part.FlowColumn), []byte{}
	for i := flow.First(); i < flow.Count(v.At); i++ {
		if fate, slot := part.FlowOf(flow.Entry(i).Value); fate == part.In {
			received = append(received, byte(slot))
		}
	}
	return []part.Product{{Bytes: received}}
}
