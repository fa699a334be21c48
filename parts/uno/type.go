// Package uno is an Arduino Uno with its pins wired to one connector. It runs a compiled program on package avr.
//
//	D13 D12 D11 D10 D9 D8   D7 D6 D5 D4 D3 D2 D1 D0      A0 A1 A2 A3 A4 A5
//	PB5 ............. PB0   PD7 ............... PD0      PC0 ......... PC5
package uno

import (
	"fmt"
	"slices"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/internal/avr/program"
	"github.com/strobe/strobe/parts/part"
)

const (
	paramFirmware = part.ParamFirmware
	paramWiring   = part.ParamWiring
	actionSerial  = "serial"
	actionHex     = "serial-hex"
	port          = "port"
)

var connectorParam = part.Param{
	Name: "connector", Kind: part.Choice, Default: "gpib", Choices: []string{"host", "peripheral", "gpib"},
	Doc: "Which end of a cable it is, or that it is on a GPIB.",
}

// Type declares the Uno. By default it is on a GPIB; the connector setting picks another variant.
var Type = variants[slices.Index(connectorParam.Choices, connectorParam.Default)]

var variants = [...]*part.Type{declare(host), declare(peripheral), declare(ieee488)}

func init() {
	for _, t := range variants {
		t.Variation = &part.Variation{Param: connectorParam, Pick: pick}
	}
}

func pick(typed string) (*part.Type, error) {
	v, err := connectorParam.Parse(typed)
	return variants[v.Int], err
}

func declare(c *connector) *part.Type {
	return &part.Type{
		Name: "arduino-uno", Title: "Arduino Uno", Group: part.Processors, Prefix: "uno",
		Icon:    part.Icon{Label: "Uno", Path: "M4 5h15l2 2v10l-2 2H4zM2 8h5v4H2zM10 8h8M10 14h8v2h-8z"},
		Summary: "An ATmega328P at 16 MHz that runs your compiled sketch, with its pins wired to a connector.",
		Ports:   []part.Port{{Name: port, End: c.end, Doc: "The connector. The `connector` setting can change its role."}},
		Params: []part.Param{
			{Name: paramFirmware, Kind: part.File, Doc: "The program, as Intel HEX or ELF."},
			connectorParam,
			{
				Name: paramWiring, Kind: part.Mapping, Default: "{}", Table: c.table(),
				Doc: "The Arduino pin that each wire of the connector goes to, or the name of a preset.",
			},
		},
		Actions: []part.Action{
			{Name: actionSerial, Value: "++ver\n", Doc: "Sends a text to the UART, as it is: no line ending is added."},
			{Name: actionHex, Value: "1B FF 00", Check: checkHex, Doc: "Sends bytes to the UART, each as two hexadecimal digits."},
		},
		Pins:     c.pins,
		Reasons:  c.reasons(),
		Check:    c.check,
		New:      c.newBoard,
		Size:     draw.Pt(300, part.Height),
		Body:     part.BoardBody,
		Draw:     c.drawFace,
		Products: products,
		Console:  &part.Console{Action: actionSerial, HexAction: actionHex, Sent: sentColumn, Received: receivedColumn},
		Shown:    []string{sourceColumn},
	}
}

func (c *connector) check(s part.Settings) (param string, err error) {
	if _, err := c.wiringOf(s); err != nil {
		return paramWiring, err
	}
	if name := s.Text(paramFirmware); name != "" {
		if _, err := program.Read(s.File(paramFirmware)); err != nil {
			return paramFirmware, fmt.Errorf("%s: %w", name, err)
		}
	}
	return "", nil
}

// products is all that the UART has sent.
func products(v *part.View) []part.Product {
	return []part.Product{{Bytes: lastBytes(v, sentColumn, v.Column(sentColumn).Len())}}
}

// lastBytes returns at most the last n bytes in a column.
func lastBytes(v *part.View, column string, n int) []byte {
	c := v.Column(column)
	end := c.Count(v.At)
	start := max(end-n, c.First())
	bytes := slices.Grow([]byte{}, max(end-start, 0))
	for i := start; i < end; i++ {
		bytes = append(bytes, byte(c.Entry(i).Value))
	}
	return bytes
}
