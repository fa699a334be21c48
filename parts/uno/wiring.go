package uno

import (
	"fmt"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/avr"
	"github.com/strobe/strobe/parts/kit/instrument"
	"github.com/strobe/strobe/parts/part"
)

// The supply pins, to which any number of wires can be tied.
const (
	ground = "GND"
	supply = "5V"
)

// pinNames is the board's pins, by Arduino's numbers.
var pinNames = strings.Fields("D0 D1 D2 D3 D4 D5 D6 D7 D8 D9 D10 D11 D12 D13 A0 A1 A2 A3 A4 A5")

const (
	firstOfPortB = 8
	firstOfPortC = 14
)

// chipPin returns the chip's pin behind one of Arduino's, and its name in the data sheet.
func chipPin(number int) (pin avr.Pins, name string) {
	switch {
	case number < firstOfPortB:
		return avr.PD0 << number, fmt.Sprint("PD", number)
	case number < firstOfPortC:
		return avr.PB0 << (number - firstOfPortB), fmt.Sprint("PB", number-firstOfPortB)
	}
	return avr.PC0 << (number - firstOfPortC), fmt.Sprint("PC", number-firstOfPortC)
}

// readPin accepts a pin as a sketch or the data sheet names it: 11, 14 or PB3.
func readPin(typed string) string {
	for number, name := range pinNames {
		_, onChip := chipPin(number)
		if strings.TrimLeft(typed, "Dd") == strconv.Itoa(number) || strings.EqualFold(typed, onChip) {
			return name
		}
	}
	return typed
}

// connector is one of the things that the Uno's port can be.
type connector struct {
	name      string // As the connector setting has it.
	end       bus.End
	wires     engine.WireNames
	pins      []part.Pin
	logicHigh uint64 // The wire that tells the other end that this one has power.
	presets   []part.Preset
}

const (
	dataOnD3toD10 = "D0: D3, D1: D4, D2: D5, D3: D6, D4: D7, D5: D8, D6: D9, D7: D10"

	ar488 = "{DIO1: A0, DIO2: A1, DIO3: A2, DIO4: A3, DIO5: A4, DIO6: A5, DIO7: D4, DIO8: D5, " +
		"EOI: D12, DAV: D11, NRFD: D10, NDAC: D9, IFC: D8, SRQ: D2, ATN: D7, REN: D3}"
	printCapture = "{nStrobe: D2, " + dataOnD3toD10 + ", nAck: D11, Busy: D12, PError: GND, Select: 5V, nFault: 5V}"
	fullParallel = "{nStrobe: D2, " + dataOnD3toD10 + ", nAck: D11, Busy: D12, PError: A0, Select: A1, nFault: A2, " +
		"nAutoFd: A3, nInit: A4, nSelectIn: A5}"
)

var (
	parallelPins = part.Pins(port, ieee1284.ControlAndStatus, nil)

	host = &connector{"host", ieee1284.HostEnd, ieee1284.Wires, parallelPins, ieee1284.HostLogicHigh, []part.Preset{
		{Name: "parallel", Doc: "All 17 wires of a parallel port", Mapping: fullParallel},
	}}
	peripheral = &connector{"peripheral", ieee1284.PeripheralEnd, ieee1284.Wires, parallelPins, ieee1284.PeripheralLogicHigh, []part.Preset{
		{Name: "print-capture", Doc: "A printer's data and handshake, always on line", Mapping: printCapture},
		{Name: "parallel", Doc: "All 17 wires of a parallel port", Mapping: fullParallel},
	}}
	ieee488 = &connector{"gpib", gpib.Device, gpib.Wires, instrument.Pins, 0, []part.Preset{
		{Name: "ar488", Doc: "The AR488 adapter's layout for the Uno and Nano", Mapping: ar488},
	}}
)

func (c *connector) table() *part.Entries {
	return &part.Entries{Keys: c.wires, Values: slices.Concat(pinNames, []string{ground, supply}), Presets: c.presets, Read: readPin}
}

// wiring is which wire is on which pin.
type wiring struct {
	wireOfPin         [24]uint64 // By the bit of an [avr.Pins].
	pins              avr.Pins   // The pins that have a wire.
	wires             uint64     // The wires that have a pin.
	tiedLow, tiedHigh uint64
}

func (c *connector) wiringOf(s part.Settings) (w wiring, err error) {
	for entry := range slices.Chunk(s[paramWiring].Words, 2) {
		wire := c.wires.Mask(entry[0])
		switch entry[1] {
		case ground:
			w.tiedLow |= wire
		case supply:
			w.tiedHigh |= wire
		default:
			pin, _ := chipPin(slices.Index(pinNames, entry[1]))
			if w.pins&pin != 0 {
				return w, fmt.Errorf("%s and %s are both on pin %s, which can take only one wire", c.wires.Of(w.wiresOn(pin))[0], entry[0], entry[1])
			}
			w.wireOfPin[bits.TrailingZeros32(uint32(pin))] = wire
			w.pins |= pin
			w.wires |= wire
		}
	}
	w.tiedHigh |= c.logicHigh &^ (w.wires | w.tiedLow)
	return w, nil
}

// wiresOn returns the wires of some pins.
func (w *wiring) wiresOn(pins avr.Pins) (wires uint64) {
	for rest := uint32(pins & w.pins); rest != 0; rest &= rest - 1 {
		wires |= w.wireOfPin[bits.TrailingZeros32(rest)]
	}
	return wires
}

// pinsOn returns the pins of some wires.
func (w *wiring) pinsOn(wires uint64) (pins avr.Pins) {
	for rest := uint32(w.pins); rest != 0; rest &= rest - 1 {
		if bit := bits.TrailingZeros32(rest); w.wireOfPin[bit]&wires != 0 {
			pins |= 1 << bit
		}
	}
	return pins
}

// namesOf returns Arduino's names for some pins.
func namesOf(pins avr.Pins) (names []string) {
	for number, name := range pinNames {
		if pin, _ := chipPin(number); pins&pin != 0 {
			names = append(names, name)
		}
	}
	return names
}
