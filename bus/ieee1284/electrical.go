package ieee1284

import (
	"maps"
	"math/bits"
	"slices"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/bus/ieee1284/internal/analog"
	"github.com/strobe/strobe/engine"
)

// This file turns a cable's electrical settings into a circuit for each wire (8.3).

// The ends of a wire, in the order in which the model has them.
const (
	hostSide = iota
	peripheralSide
)

var sideNames = [2]string{"host", "peripheral"}

// The kinds of interface, in the order of interfaceNames.
const (
	level2 = iota
	level1
	openCollector
)

var interfaceNames = []string{"level-2", "level-1", "open-collector"}

// interfaceCircuit is the drivers and receivers of one device. Resistances are in ohms.
type interfaceCircuit struct {
	kind                         int64
	driver                       int64
	pullUp, dataPullUp           int64 // On its inputs.
	outputPullUp                 int64
	picofarads, supply, edgeTime int64
}

// interfaces gives each kind's defaults.
var interfaces = [...]interfaceCircuit{
	// 8.3.4's example. The edge is the fastest that 8.3.3.1 f allows with no load: 5 V at 0.4 V/ns.
	level2: {driver: 50, pullUp: 1200, dataPullUp: 1200, picofarads: 20, edgeTime: 12_500},
	// The weakest driver of 8.3.2.1 e, 0.4 V at 14 mA; the pull-ups that 8.3.2.2 f recommends; and the PC's own (Table C3).
	level1:        {driver: 28, pullUp: 470, dataPullUp: 1000, outputPullUp: 4700, picofarads: 50, edgeTime: 50_000},
	openCollector: {driver: 28, pullUp: 470, dataPullUp: 1000, outputPullUp: 4700, picofarads: 50, edgeTime: 50_000},
}

const (
	// A TTL totem pole reaches two junctions below 5 V, through the resistor in its collector.
	totemPoleHigh     = 3400 * analog.Millivolt
	totemPoleHeadroom = 300 * analog.Millivolt // On a lower supply.
	totemPoleOhms     = 130
	logicHighLoad     = 7500 // 8.3.5.
)

// The kinds of cable, in the order of their setting's choices.
const (
	compliantCable = iota
	cheapCable
)

var (
	ohmUnits  = map[string]int64{"": 1, "ω": 1, "ohm": 1, "ohms": 1, "r": 1, "k": 1000, "kω": 1000, "kohm": 1000}
	timeUnits = map[string]int64{"ps": 1, "ns": 1000, "us": 1_000_000, "µs": 1_000_000, "μs": 1_000_000}
)

// deviceSettings apply to both ends. With host_ or peripheral_ before it, each applies to one.
var deviceSettings = []bus.Setting{
	{
		Name: "supply", Doc: "The supply voltage of the drivers and pull-ups. It is 5V by default.",
		Units: map[string]int64{"": analog.Volt, "v": analog.Volt, "mv": analog.Millivolt},
		Min:   1500 * analog.Millivolt, Max: 5500 * analog.Millivolt, Range: "a voltage from 1.5V to 5.5V",
	},
	{
		Name: "driver", Doc: "A driver's output impedance. It is 50 Ω at Level 2, and 28 Ω when low at Level 1.",
		Units: ohmUnits, Min: 1, Max: 10_000, Range: "a resistance from 1 to 10k ohms",
	},
	{
		Name: "pull_up", Doc: "The resistor on each input. It is 1.2k at Level 2; at Level 1, 470, and 1k for data.",
		Units: ohmUnits, Min: 50, Max: 100_000, Range: "a resistance from 50 to 100k ohms",
	},
	{
		Name: "capacitance", Doc: "The capacitance on each pin. It is 20pF at Level 2, and 50pF at Level 1.",
		Units: map[string]int64{"pf": 1, "nf": 1000}, Max: 10_000, Range: "a capacitance of up to 10nF, such as 50pF",
	},
	{
		Name: "edge", Doc: "How long a driver takes to turn on or off. It is 12.5ns at Level 2, and 50ns at Level 1.",
		Units: timeUnits, Min: 500, Max: 1_000_000, Range: "a time from 0.5ns to 1us",
	},
}

var electricalSettings = slices.Concat([]bus.Setting{
	{Name: "host", Doc: "The host's drivers and receivers.", Choices: interfaceNames},
	{Name: "peripheral", Doc: "The peripheral's drivers and receivers.", Choices: interfaceNames},
	{Name: "cable", Doc: "Twisted pairs as 8.3.1 asks, or loose wires with few grounds.", Choices: []string{"compliant", "cheap"}},
	{
		Name: "impedance", Doc: "The cable's characteristic impedance. It is 62 Ω if compliant, and 120 Ω if cheap.",
		Units: ohmUnits, Min: 10, Max: 1000, Range: "an impedance from 10 to 1000 ohms",
	},
	{
		Name: "delay_per_metre", Doc: "The delay of each metre of the fastest wire. It is 5ns by default.", Advanced: true,
		Units: timeUnits, Min: 3000, Max: 10_000, Range: "a time from 3ns to 10ns",
	},
	{
		Name: "skew", Doc: "How much later the slowest wire is. It is 0 if compliant, and 0.5ns a metre if cheap.",
		Units: timeUnits, Max: 100_000, Range: "a time of up to 100ns",
	},
	{
		Name: "crosstalk", Doc: "The percentage of a neighbour's edge that a wire picks up. It is 0 if compliant, and 15 if cheap.",
		Units: map[string]int64{"": 10, "%": 10}, Max: 400, Range: "a percentage from 0 to 40",
	},
}, deviceSettings, settingsOfSide(hostSide), settingsOfSide(peripheralSide))

func settingsOfSide(side int) []bus.Setting {
	settings := slices.Clone(deviceSettings)
	for i, s := range settings {
		settings[i].Name, settings[i].Advanced = sideNames[side]+"_"+s.Name, true
		settings[i].Doc = "As " + s.Name + ", for the " + sideNames[side] + " alone."
	}
	return settings
}

// electrical is a cable and the devices on it, with every default filled in.
type electrical struct {
	devices     [2]interfaceCircuit
	impedance   int64
	crosstalk   int64 // In thousandths.
	delay, skew engine.Time
}

func electricalOf(spec bus.Spec) *electrical {
	values := map[string]int64{"impedance": 62, "delay_per_metre": int64(delayPerMetre)}
	if spec.Electrical["cable"] == cheapCable {
		const skewPerMetre = 500 // Picoseconds.
		values["impedance"], values["crosstalk"], values["skew"] = 120, 150, spec.Length*skewPerMetre/1000
	}
	maps.Copy(values, spec.Electrical)
	return &electrical{
		devices:   [2]interfaceCircuit{deviceOf(values, hostSide), deviceOf(values, peripheralSide)},
		impedance: values["impedance"], crosstalk: values["crosstalk"],
		delay: engine.Time(spec.Length * values["delay_per_metre"] / 1000), skew: engine.Time(values["skew"]),
	}
}

func deviceOf(values map[string]int64, side int) interfaceCircuit {
	get := func(name string, byDefault int64) int64 {
		for _, key := range []string{sideNames[side] + "_" + name, name} {
			if value, given := values[key]; given {
				return value
			}
		}
		return byDefault
	}
	kind := values[sideNames[side]]
	d := interfaces[kind]
	return interfaceCircuit{
		kind: kind, supply: get("supply", 5*analog.Volt), driver: get("driver", d.driver),
		pullUp: get("pull_up", d.pullUp), dataPullUp: get("pull_up", d.dataPullUp), outputPullUp: d.outputPullUp,
		picofarads: get("capacitance", d.picofarads), edgeTime: get("edge", d.edgeTime),
	}
}

// outputs gives, for each side, the wires that it alone drives.
var outputs = [2]uint64{Control | HostLogicHigh, Status | PeripheralLogicHigh}

// end returns the device's circuit on one wire.
func (d interfaceCircuit) end(side int, wire uint64) analog.End {
	e := analog.End{
		Supply: d.supply, LowOhms: d.driver, Edge: engine.Time(d.edgeTime), Picofarads: d.picofarads,
		Receives: wire&outputs[side] == 0,
	}
	switch {
	case d.kind == level2 || wire&logicHighs != 0:
		e.High, e.HighOhms = d.supply, d.driver
	case d.kind == level1:
		e.High, e.HighOhms, e.SourceOnly = min(totemPoleHigh, d.supply-totemPoleHeadroom), totemPoleOhms, true
	}
	switch {
	case wire&logicHighs != 0 && e.Receives:
		e.PullDown = logicHighLoad
	case wire&logicHighs != 0:
	case wire&Data != 0:
		e.PullUp = d.dataPullUp
	case e.Receives:
		e.PullUp = d.pullUp
	default:
		e.PullUp = d.outputPullUp
	}
	return e
}

// cableOrder lists the signal wires as they lie side by side in the cable, which is the order of connector A's pins.
var cableOrder = []uint64{
	NStrobe, Byte(0x01), Byte(0x02), Byte(0x04), Byte(0x08), Byte(0x10), Byte(0x20), Byte(0x40), Byte(0x80),
	NAck, Busy, PError, Select, NAutoFd, NFault, NInit, NSelectIn,
}

func (e *electrical) circuit(wire uint64) analog.Circuit {
	place := max(slices.Index(cableOrder, wire), 0)
	return analog.Circuit{
		Ends:      [2]analog.End{e.devices[hostSide].end(hostSide, wire), e.devices[peripheralSide].end(peripheralSide, wire)},
		Impedance: e.impedance,
		Delay:     e.delay + e.skew*engine.Time(place)/engine.Time(len(cableOrder)-1),
	}
}

// wireModel is the model of one wire. wires holds that wire, and then the neighbours that couple into it.
type wireModel struct {
	analog.Model
	wires []uint64
	mask  uint64 // All of wires.
}

func (e *electrical) model(wire uint64) *wireModel {
	m := &wireModel{Model: analog.Model{Circuit: e.circuit(wire), Crosstalk: e.crosstalk}, wires: []uint64{wire}, mask: wire}
	place := slices.Index(cableOrder, wire)
	if e.crosstalk == 0 || place < 0 {
		return m
	}
	for _, beside := range []int{place - 1, place + 1} {
		if beside >= 0 && beside < len(cableOrder) {
			m.wires, m.mask = append(m.wires, cableOrder[beside]), m.mask|cableOrder[beside]
			m.Neighbours = append(m.Neighbours, e.circuit(cableOrder[beside]))
		}
	}
	return m
}

func nameOf(wire uint64) string { return Wires[bits.TrailingZeros64(wire)] }
