package instrument

import (
	"strconv"

	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/parts/part"
)

// Ports is the connector of a part on a GPIB.
var Ports = []part.Port{{Name: "port", End: gpib.Device, Doc: "The IEEE 488 connector."}}

// Pins is the connector's eight control lines.
var Pins = func() (pins []part.Pin) {
	for _, wire := range gpib.Wires.Of(gpib.All &^ gpib.DIO) {
		pins = append(pins, part.Pin{Name: wire, Port: "port", Wire: wire})
	}
	return pins
}()

// AddressParam declares a primary address.
func AddressParam(address int) part.Param {
	return part.Param{Name: part.ParamAddress, Kind: part.Number, Default: strconv.Itoa(address), Max: gpib.MaxAddress, Doc: "Its primary address."}
}

// Params declares the settings of every instrument.
func Params(address int, id string) []part.Param {
	return []part.Param{
		AddressParam(address),
		{
			Name: part.ParamSecondary, Kind: part.Number, Optional: true, Default: "none", Max: gpib.MaxAddress,
			Doc: "A secondary address, which must then follow the primary one.",
		},
		{Name: "id", Kind: part.Text, Default: id, Max: 4096, Doc: "Its answer to `*IDN?`."},
		{
			Name: "open_drivers", Fault: true, Kind: part.Set, Default: "[]", Choices: gpib.Wires.Of(gpib.DIO),
			Doc: "Data lines that it cannot pull low, though it still reads them.",
		},
		{
			Name: "clamps", Fault: true, Kind: part.Set, Default: "[]", Choices: gpib.Wires.Of(gpib.All &^ gpib.DIO),
			Doc: "Lines that it drags low while it has no power, which a sound transceiver does not.",
		},
	}
}

// AddressOf is the address in a part's settings.
func AddressOf(s part.Settings) gpib.Address {
	a := gpib.Address{Primary: s.Int(part.ParamAddress), Secondary: gpib.NoSecondary}
	if secondary, has := s[part.ParamSecondary]; has {
		a.Secondary = int(secondary.Int)
	}
	return a
}

func wiresInSetting(s part.Settings, name string) (mask uint64) {
	for _, wire := range s[name].Words {
		mask |= gpib.Wires.Mask(wire)
	}
	return mask
}
