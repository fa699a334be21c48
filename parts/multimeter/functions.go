package multimeter

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/strobe/strobe/parts/part"
)

// function is a quantity that the meter can measure.
type function struct {
	name, pattern, unit string // The name is what FUNCtion? answers.
	ranges              []float64
	cycles              bool // It has an integration time.
	gated               bool // It has a gate time.
	input               func(m *meter) float64
}

func settingInUnits(setting string, perUnit float64) func(*meter) float64 {
	return func(m *meter) float64 { return float64(m.env.Settings[setting].Int) / perUnit }
}

var (
	dcRanges  = []float64{0.1, 1, 10, 100, 1000}
	acRanges  = []float64{0.1, 1, 10, 100, 750}
	ohmRanges = []float64{1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8}
	acInput   = settingInUnits("ac_volts", part.Volt)
	// lineCycles is the integration times, and resolutions what each gives, as a part of the range.
	lineCycles  = []float64{0.02, 0.2, 1, 10, 100}
	resolutions = []float64{1e-4, 1e-5, 3e-6, 1e-6, 3e-7}
	gateTimes   = []float64{0.01, 0.1, 1}
)

// The functions that are treated specially, by their place in functions.
const (
	dcVolts   = 0
	ratio     = 1
	acVolts   = 2
	frequency = 7
	period    = 8
)

const (
	defaultCycles = 10  // Of the power line.
	defaultGate   = 0.1 // Seconds.
	diodeTestAmps = 1e-3
)

var functions = [...]function{
	{name: "VOLT", pattern: "VOLTage[:DC]", unit: "V", ranges: dcRanges, cycles: true, input: (*meter).volts},
	{name: "VOLT:RAT", pattern: "VOLTage[:DC]:RATio", ranges: dcRanges, cycles: true, input: (*meter).volts},
	{name: "VOLT:AC", pattern: "VOLTage:AC", unit: "VAC", ranges: acRanges, input: acInput},
	{name: "CURR", pattern: "CURRent[:DC]", unit: "A", ranges: []float64{0.01, 0.1, 1, 3}, cycles: true, input: settingInUnits("microamps", 1e6)},
	{name: "CURR:AC", pattern: "CURRent:AC", unit: "AAC", ranges: []float64{1, 3}, input: settingInUnits("ac_microamps", 1e6)},
	{name: "RES", pattern: "RESistance", unit: "OHM", ranges: ohmRanges, cycles: true, input: settingInUnits("ohms", 1)},
	{name: "FRES", pattern: "FRESistance", unit: "OHM", ranges: ohmRanges, cycles: true, input: settingInUnits("ohms", 1)},
	{name: "FREQ", pattern: "FREQuency", unit: "HZ", ranges: acRanges, gated: true, input: acInput},
	{name: "PER", pattern: "PERiod", unit: "SEC", ranges: acRanges, gated: true, input: acInput},
	{name: "CONT", pattern: "CONTinuity", unit: "OHM", ranges: []float64{1000}, input: settingInUnits("ohms", 1)},
	{name: "DIOD", pattern: "DIODe", unit: "V", ranges: []float64{1}, input: settingInUnits("ohms", 1/diodeTestAmps)},
}

// setup is what each function keeps for itself.
type setup struct {
	fixedRange   float64 // Or 0 for autoranging.
	cycles, gate float64
	apertures    float64 // How long a reading takes, as a multiple of the aperture setting.
}

var defaultSetup = setup{cycles: defaultCycles, gate: defaultGate, apertures: 1}

// setupOf gives the ratio the setup of DC volts, as the 34401A does.
func (m *meter) setupOf(f int) *setup {
	if f == ratio {
		f = dcVolts
	}
	return &m.setups[f]
}

// roundUpTo is the first of some rising steps that holds v, or else the last.
func roundUpTo(steps []float64, v float64) float64 {
	for _, step := range steps {
		if math.Abs(v) <= step {
			return step
		}
	}
	return slices.Max(steps)
}

func (m *meter) rangeOf(f int, s *setup) float64 {
	if s.fixedRange != 0 {
		return s.fixedRange
	}
	return roundUpTo(functions[f].ranges, functions[f].input(m))
}

func (m *meter) resolutionOf(f int) float64 {
	s := m.setupOf(f)
	return m.rangeOf(f, s) * resolutions[slices.Index(lineCycles, s.cycles)]
}

// reading is what the present function measures, before any math.
func (m *meter) reading() float64 {
	const overRange = 1.2
	f := m.function
	v, hertz := functions[f].input(m), float64(m.env.Settings.Int("hertz"))
	reference := settingInUnits("reference", part.Volt)(m)
	switch {
	case math.Abs(v) > overRange*m.rangeOf(f, m.setupOf(f)), f == ratio && reference == 0:
		return overload
	case f == ratio:
		return v / reference
	case f == frequency && v != 0:
		return hertz
	case f == period && v != 0:
		return 1 / hertz
	}
	return v
}

// readRange reads a range into a setup.
func (m *meter) readRange(f int, s *setup, arg string) bool {
	if matches(arg, "DEFault") || matches(arg, "AUTO") {
		s.fixedRange = 0
		return true
	}
	ranges := functions[f].ranges
	if matches(arg, "MINimum") {
		arg = "0"
	}
	v, ok := m.number(arg, -slices.Max(ranges), slices.Max(ranges))
	if ok {
		s.fixedRange = roundUpTo(ranges, v)
	}
	return ok
}

// readResolution picks the shortest integration time that gives a resolution, or else the longest.
func (m *meter) readResolution(f int, s *setup, arg string) bool {
	const roundingMargin = 1.000001
	if matches(arg, "DEFault") {
		s.cycles = defaultCycles
		return true
	}
	v, ok := m.number(arg, 0, overload)
	if !ok {
		return false
	}
	s.cycles = slices.Max(lineCycles)
	if i := slices.IndexFunc(resolutions, func(r float64) bool { return r*m.rangeOf(f, s) <= v*roundingMargin }); i >= 0 {
		s.cycles = lineCycles[i]
	}
	return true
}

// configure takes a range and a resolution. It changes nothing unless both are good.
func (m *meter) configure(f int, args []string) bool {
	const highestHertz = 300e3
	s, ok := defaultSetup, true
	switch {
	case len(args) == 0:
	case !functions[f].gated:
		ok = m.readRange(f, &s, args[0])
	case !matches(args[0], "DEFault"): // One range serves every frequency.
		_, ok = m.number(args[0], 0, highestHertz)
	}
	if !ok || len(args) > 1 && !m.readResolution(f, &s, args[1]) {
		return false
	}
	m.abort()
	m.function, m.memory, m.presets = f, nil, defaultPresets
	m.autozero = s.cycles >= 1
	*m.setupOf(f) = s
	return true
}

func (m *meter) selectFunction(arg string) {
	name, ok := m.text(arg)
	f := slices.IndexFunc(functions[:], func(f function) bool { return matches(name, f.pattern) })
	switch {
	case !ok:
	case f < 0:
		m.fail(errIllegalValue)
	case f != m.function:
		m.function, m.mathOn = f, false
	}
}

// functionCommands is the commands that name one function.
func functionCommands(f int) []command {
	fn := functions[f]
	pattern, sense := ":"+fn.pattern, "[SENSe:]"+fn.pattern
	if f == dcVolts {
		pattern = "[:VOLTage][:DC]"
	}
	all := []command{
		{pattern: "CONFigure" + pattern, most: 2, run: func(m *meter, args []string) { m.configure(f, args) }},
		{pattern: "MEASure" + pattern + "?", most: 2, run: func(m *meter, args []string) {
			if m.configure(f, args) {
				m.read()
			}
		}},
	}
	if len(fn.ranges) == 1 {
		return all
	}
	ranging := sense + ":RANGe"
	if fn.gated {
		ranging = sense + ":VOLTage:RANGe"
		all = append(all, numeric(sense+":APERture", 0.01, 1, func(m *meter) float64 { return m.setupOf(f).gate }, func(m *meter, v float64) {
			s := m.setupOf(f)
			s.gate = roundUpTo(gateTimes, v)
			s.apertures = s.gate / defaultGate
		})...)
	} else {
		all = append(all,
			setter(sense+":RESolution", func(m *meter, arg string) { m.readResolution(f, m.setupOf(f), arg) }),
			limitsQuery(sense+":RESolution?", func(m *meter) (v, least, most float64) {
				r := m.rangeOf(f, m.setupOf(f))
				return m.resolutionOf(f), r * slices.Min(resolutions), r * slices.Max(resolutions)
			}))
	}
	if fn.cycles {
		all = append(all, numeric(sense+":NPLCycles", 0.02, 100, func(m *meter) float64 { return m.setupOf(f).cycles }, func(m *meter, v float64) {
			s := m.setupOf(f)
			s.cycles = roundUpTo(lineCycles, v)
			s.apertures = s.cycles / defaultCycles
		})...)
	}
	return append(all,
		setter(ranging, func(m *meter, arg string) { m.readRange(f, m.setupOf(f), arg) }),
		limitsQuery(ranging+"?", func(m *meter) (v, least, most float64) {
			return m.rangeOf(f, m.setupOf(f)), fn.ranges[0], slices.Max(fn.ranges)
		}),
		query(ranging+":AUTO?", func(m *meter) any { return part.Flag(m.setupOf(f).fixedRange == 0) }),
		setter(ranging+":AUTO", func(m *meter, arg string) {
			if auto, ok := m.boolean(arg); ok {
				s := m.setupOf(f)
				s.fixedRange = m.rangeOf(f, s)
				if auto {
					s.fixedRange = 0
				}
			}
		}))
}

// showReading writes a reading for the display.
func (m *meter) showReading(v float64) string {
	switch {
	case v == overload:
		return "OVLD"
	case m.mathOn && strings.HasPrefix(m.operation, "DB"):
		return fmt.Sprintf("%+.3f %s", v, m.operation)
	case m.function == dcVolts && !m.mathOn:
		return showVolts(m.input)
	}
	return fmt.Sprintf("%.6g %s", v, functions[m.function].unit)
}
