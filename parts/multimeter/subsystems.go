package multimeter

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/strobe/strobe/parts/part"
)

// presets is what CONFigure and MEASure? reset.
type presets struct {
	source                                              string
	samples, triggers, delay, bandwidth                 float64
	autoDelay, autozero, autoImpedance, storing, mathOn bool
}

var defaultPresets = presets{source: "IMM", samples: 1, triggers: 1, bandwidth: 20, autoDelay: true, autozero: true, storing: true}

// settings is what *RST resets.
type settings struct {
	presets
	function                          int
	setups                            []setup // By function.
	displayOn                         bool
	displayText                       string
	operation                         string
	offset, dbReference, lower, upper float64
	count, sum, least, most           float64 // Of the AVERage operation.
}

// system is what only a power cut resets.
type system struct {
	beeper, powerOnClear, secured    bool
	dbmOhms, calibrationValue        float64
	code, calibrationText            string
	questionable, questionableEnable int
}

var defaultSystem = system{beeper: true, powerOnClear: true, secured: true, dbmOhms: 600, code: "HP034401"}

// The questionable data register.
const voltageOverload, currentOverload, ohmsOverload, belowLimit, aboveLimit = 0x1, 0x2, 0x200, 0x800, 0x1000

func (m *meter) reset() {
	m.abort()
	m.memory, m.opcPending = nil, false
	m.settings = settings{presets: defaultPresets, displayOn: true, operation: "NULL"}
	m.setups = make([]setup, len(functions))
	for f := range m.setups {
		m.setups[f] = defaultSetup
	}
}

// calculate applies the math operation to a reading, and notes what is questionable about it.
func (m *meter) calculate(v float64) float64 {
	const milliwatt = 1e-3
	if v == overload {
		bit, known := map[string]int{"A": currentOverload, "AAC": currentOverload, "OHM": ohmsOverload}[functions[m.function].unit]
		if !known {
			bit = voltageOverload
		}
		m.questionable |= bit
		return v
	}
	if !m.mathOn {
		return v
	}
	dbm := max(10*math.Log10(v*v/m.dbmOhms/milliwatt), -overload)
	switch m.operation {
	case "NULL":
		return v - m.offset
	case "DBM":
		return dbm
	case "DB":
		return dbm - m.dbReference
	case "LIM":
		m.questionable |= int(part.Flag(v < m.lower)*belowLimit | part.Flag(v > m.upper)*aboveLimit)
	default:
		if m.count == 0 {
			m.least, m.most = v, v
		}
		m.count, m.sum, m.least, m.most = m.count+1, m.sum+v, min(m.least, v), max(m.most, v)
	}
	return v
}

// setMath starts the statistics afresh. Decibels are for volts alone, and continuity and diodes have no math.
func (m *meter) setMath(operation string, on bool) {
	isVolts := m.function == dcVolts || m.function == acVolts
	hasNoMath := len(functions[m.function].ranges) == 1
	lacksDecibels := strings.HasPrefix(operation, "DB") && !isVolts
	if on && (hasNoMath || lacksDecibels) {
		m.fail(errConflict)
		on = false
	}
	m.operation, m.mathOn = operation, on
	if on {
		m.count, m.sum, m.least, m.most = 0, 0, 0, 0
	}
}

// unsecured reports whether calibration may be changed, or queues the error.
func (m *meter) unsecured() bool {
	if m.secured {
		m.fail(errSecured)
	}
	return !m.secured
}

func subsystemCommands() []command {
	const displayLength, highestReading, calibrationTextLength = 12, 1.2e8, 40
	number := func(pattern string, v func(*meter) float64) command {
		return query(pattern, func(m *meter) any { return scientific(v(m)) })
	}
	nothing := func(*meter) {}
	return slices.Concat(
		numeric("[SENSe:]DETector:BANDwidth", 3, 200, func(m *meter) float64 { return m.bandwidth }, func(m *meter, v float64) {
			for _, filter := range []float64{3, 20, 200} {
				if filter <= v {
					m.bandwidth = filter
				}
			}
		}),
		numeric("SAMPle:COUNt", 1, maxCount, func(m *meter) float64 { return m.samples }, func(m *meter, v float64) { m.samples = math.Round(v) }),
		numeric("TRIGger:DELay", 0, 3600, func(m *meter) float64 { return m.delay * float64(part.Flag(!m.autoDelay)) },
			func(m *meter, v float64) { m.delay, m.autoDelay = v, false }),
		stored("CALCulate:NULL:OFFSet", -highestReading, highestReading, func(m *meter) *float64 { return &m.offset }),
		stored("CALCulate:LIMit:LOWer", -highestReading, highestReading, func(m *meter) *float64 { return &m.lower }),
		stored("CALCulate:LIMit:UPPer", -highestReading, highestReading, func(m *meter) *float64 { return &m.upper }),
		stored("CALCulate:DB:REFerence", -200, 200, func(m *meter) *float64 { return &m.dbReference }),
		stored("CALCulate:DBM:REFerence", 50, 8000, func(m *meter) *float64 { return &m.dbmOhms }),
		stored("CALibration:VALue", -highestReading, highestReading, func(m *meter) *float64 { return &m.calibrationValue }),
		toggle("TRIGger:DELay:AUTO", func(m *meter) *bool { return &m.autoDelay }),
		toggle("INPut:IMPedance:AUTO", func(m *meter) *bool { return &m.autoImpedance }),
		toggle("DISPlay", func(m *meter) *bool { return &m.displayOn }),
		toggle("SYSTem:BEEPer:STATe", func(m *meter) *bool { return &m.beeper }),
		toggle("*PSC", func(m *meter) *bool { return &m.powerOnClear }),
		[]command{
			setter("[SENSe:]FUNCtion", (*meter).selectFunction),
			query("[SENSe:]FUNCtion?", func(m *meter) any { return quoted(functions[m.function].name) }),
			query("CONFigure?", func(m *meter) any {
				f := m.function
				return fmt.Sprintf(`"%s %+.6E,%+.6E"`, functions[f].name, m.rangeOf(f, m.setupOf(f)), m.resolutionOf(f))
			}),
			setter("[SENSe:]ZERO:AUTO", func(m *meter, arg string) {
				if is(arg, "ONCE") {
					m.autozero = false
				} else if on, ok := m.boolean(arg); ok {
					m.autozero = on
				}
			}),
			query("[SENSe:]ZERO:AUTO?", func(m *meter) any { return part.Flag(m.autozero) }),
			query("ROUTe:TERMinals?", func(*meter) any { return "FRON" }),

			setter("TRIGger:SOURce", (*meter).setSource),
			query("TRIGger:SOURce?", func(m *meter) any { return m.source }),
			setter("TRIGger:COUNt", (*meter).setTriggerCount),
			limitsQuery("TRIGger:COUNt?", func(m *meter) (_, _, _ float64) { return m.triggers, 1, maxCount }),
			query("DATA:POINts?", func(m *meter) any { return fmt.Sprintf("%+d", len(m.memory)) }),
			query("DATA:FEED?", func(m *meter) any { return []string{`""`, `"CALC"`}[part.Flag(m.storing)] }),
			{pattern: "DATA:FEED", least: 2, most: 2, run: func(m *meter, args []string) {
				feed := strings.Trim(args[1], `"'`)
				if is(args[0], "RDG_STORE") && is(feed, "[CALCulate]") {
					m.storing = feed != ""
				} else {
					m.fail(errIllegalValue)
				}
			}},

			setter("CALCulate:FUNCtion", func(m *meter, arg string) {
				if operation, ok := m.choose(arg, "NULL", "DB", "DBM", "AVERage", "LIMit"); ok {
					m.setMath(operation, m.mathOn)
				}
			}),
			setter("CALCulate:STATe", func(m *meter, arg string) {
				if on, ok := m.boolean(arg); ok {
					m.setMath(m.operation, on)
				}
			}),
			query("CALCulate:FUNCtion?", func(m *meter) any { return m.operation }),
			query("CALCulate:STATe?", func(m *meter) any { return part.Flag(m.mathOn) }),
			number("CALCulate:AVERage:MINimum?", func(m *meter) float64 { return m.least }),
			number("CALCulate:AVERage:MAXimum?", func(m *meter) float64 { return m.most }),
			number("CALCulate:AVERage:AVERage?", func(m *meter) float64 { return m.sum / max(m.count, 1) }),
			number("CALCulate:AVERage:COUNt?", func(m *meter) float64 { return m.count }),

			setter("DISPlay:TEXT", func(m *meter, arg string) {
				text := strings.Trim(arg, `"'`)
				m.displayText = text[:min(len(text), displayLength)]
			}),
			query("DISPlay:TEXT?", func(m *meter) any { return quoted(m.displayText) }),
			order("DISPlay:TEXT:CLEar", func(m *meter) { m.displayText, m.lastShown = "", "" }),
			query("SYSTem:VERSion?", func(*meter) any { return "1991.0" }),
			query("*OPT?", func(*meter) any { return 0 }),
			order("SYSTem:BEEPer", nothing),
			// On a GPIB, REN and the addresses decide between remote and local.
			order("SYSTem:LOCal", nothing), order("SYSTem:REMote", nothing), order("SYSTem:RWLock", nothing),

			order("STATus:PRESet", func(m *meter) { m.questionableEnable = 0 }),
			query("STATus:QUEStionable:ENABle?", func(m *meter) any { return m.questionableEnable }),
			setter("STATus:QUEStionable:ENABle", func(m *meter, arg string) {
				if v, ok := m.number(arg, 0, math.MaxUint16); ok {
					m.questionableEnable = int(v)
				}
			}),
			query("STATus:QUEStionable[:EVENt]?", func(m *meter) any {
				events := m.questionable
				m.questionable = 0
				return events
			}),

			query("CALibration:SECure:STATe?", func(m *meter) any { return part.Flag(m.secured) }),
			{pattern: "CALibration:SECure:STATe", least: 2, most: 2, run: func(m *meter, args []string) {
				if !strings.EqualFold(args[1], m.code) {
					m.fail(errSecureCode)
				} else if on, ok := m.boolean(args[0]); ok {
					m.secured = on
				}
			}},
			setter("CALibration:SECure:CODE", func(m *meter, arg string) {
				if m.unsecured() {
					m.code = arg
				}
			}),
			query("CALibration:STRing?", func(m *meter) any { return quoted(m.calibrationText) }),
			setter("CALibration:STRing", func(m *meter, arg string) {
				if text, ok := m.text(arg); ok && m.unsecured() {
					m.calibrationText = text[:min(len(text), calibrationTextLength)]
				}
			}),
			query("CALibration?", func(m *meter) any { return part.Flag(!m.unsecured()) }),
			query("CALibration:COUNt?", func(*meter) any { return "+0" }),
		})
}
