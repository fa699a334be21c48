package multimeter

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/strobe/strobe/parts/part"
)

// mayCalibrate reports whether calibration may be changed, or queues the error.
func (m *meter) mayCalibrate() bool {
	if m.secured {
		m.fail(errSecured)
	}
	return !m.secured
}

// highestReading bounds the numbers that are compared with readings.
const highestReading = 1.2e8

// senseCommands is the SENSe, INPut and ROUTe subsystems, but for the commands that name a function.
func senseCommands() []command {
	return slices.Concat(
		numeric("[SENSe:]DETector:BANDwidth", 3, 200, func(m *meter) float64 { return m.bandwidth }, func(m *meter, v float64) {
			for _, filter := range []float64{3, 20, 200} {
				if filter <= v {
					m.bandwidth = filter
				}
			}
		}),
		toggle("INPut:IMPedance:AUTO", func(m *meter) *bool { return &m.autoImpedance }),
		[]command{
			setter("[SENSe:]FUNCtion", (*meter).selectFunction),
			query("[SENSe:]FUNCtion?", func(m *meter) any { return quoted(functions[m.function].name) }),
			query("CONFigure?", func(m *meter) any {
				f := m.function
				return fmt.Sprintf(`"%s %+.6E,%+.6E"`, functions[f].name, m.rangeOf(f, m.setupOf(f)), m.resolutionOf(f))
			}),
			setter("[SENSe:]ZERO:AUTO", func(m *meter, arg string) {
				if matches(arg, "ONCE") {
					m.autozero = false
				} else if on, ok := m.boolean(arg); ok {
					m.autozero = on
				}
			}),
			query("[SENSe:]ZERO:AUTO?", func(m *meter) any { return part.Flag(m.autozero) }),
			query("ROUTe:TERMinals?", func(*meter) any { return "FRON" }),
		})
}

// triggerCommands is the TRIGger, SAMPle and DATA subsystems.
func triggerCommands() []command {
	return slices.Concat(
		numeric("SAMPle:COUNt", 1, maxCount, func(m *meter) float64 { return m.samples }, func(m *meter, v float64) { m.samples = math.Round(v) }),
		numeric("TRIGger:DELay", 0, 3600, (*meter).triggerDelay, func(m *meter, v float64) { m.delay, m.autoDelay = v, false }),
		toggle("TRIGger:DELay:AUTO", func(m *meter) *bool { return &m.autoDelay }),
		[]command{
			setter("TRIGger:SOURce", (*meter).setSource),
			query("TRIGger:SOURce?", func(m *meter) any { return m.source }),
			setter("TRIGger:COUNt", (*meter).setTriggerCount),
			limitsQuery("TRIGger:COUNt?", func(m *meter) (_, _, _ float64) { return m.triggers, 1, maxCount }),
			query("DATA:POINts?", func(m *meter) any { return fmt.Sprintf("%+d", len(m.memory)) }),
			query("DATA:FEED?", func(m *meter) any {
				if m.storing {
					return quoted("CALC")
				}
				return quoted("")
			}),
			{pattern: "DATA:FEED", least: 2, most: 2, run: func(m *meter, args []string) {
				feed := strings.Trim(args[1], `"'`)
				if matches(args[0], "RDG_STORE") && matches(feed, "[CALCulate]") {
					m.storing = feed != ""
				} else {
					m.fail(errIllegalValue)
				}
			}},
		})
}

// calculateCommands is the CALCulate subsystem.
func calculateCommands() []command {
	number := func(pattern string, v func(*meter) float64) command {
		return query(pattern, func(m *meter) any { return scientific(v(m)) })
	}
	return slices.Concat(
		storedNumber("CALCulate:NULL:OFFSet", -highestReading, highestReading, func(m *meter) *float64 { return &m.offset }),
		storedNumber("CALCulate:LIMit:LOWer", -highestReading, highestReading, func(m *meter) *float64 { return &m.lower }),
		storedNumber("CALCulate:LIMit:UPPer", -highestReading, highestReading, func(m *meter) *float64 { return &m.upper }),
		storedNumber("CALCulate:DB:REFerence", -200, 200, func(m *meter) *float64 { return &m.dbReference }),
		storedNumber("CALCulate:DBM:REFerence", 50, 8000, func(m *meter) *float64 { return &m.dbmOhms }),
		[]command{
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
		})
}

// calibrationCommands is the CALibration subsystem.
func calibrationCommands() []command {
	const calibrationTextLength = 40
	return slices.Concat(
		storedNumber("CALibration:VALue", -highestReading, highestReading, func(m *meter) *float64 { return &m.calibrationValue }),
		[]command{
			query("CALibration:SECure:STATe?", func(m *meter) any { return part.Flag(m.secured) }),
			{pattern: "CALibration:SECure:STATe", least: 2, most: 2, run: func(m *meter, args []string) {
				if !strings.EqualFold(args[1], m.code) {
					m.fail(errSecureCode)
				} else if on, ok := m.boolean(args[0]); ok {
					m.secured = on
				}
			}},
			setter("CALibration:SECure:CODE", func(m *meter, arg string) {
				if m.mayCalibrate() {
					m.code = arg
				}
			}),
			query("CALibration:STRing?", func(m *meter) any { return quoted(m.calibrationText) }),
			setter("CALibration:STRing", func(m *meter, arg string) {
				if text, ok := m.text(arg); ok && m.mayCalibrate() {
					m.calibrationText = text[:min(len(text), calibrationTextLength)]
				}
			}),
			query("CALibration?", func(m *meter) any { return part.Flag(!m.mayCalibrate()) }),
			query("CALibration:COUNt?", func(*meter) any { return "+0" }),
		})
}

// systemCommands is the DISPlay, SYSTem and STATus subsystems, with *PSC and *OPT?.
func systemCommands() []command {
	const displayLength = 12
	nothing := func(*meter) {}
	return slices.Concat(
		toggle("DISPlay", func(m *meter) *bool { return &m.displayOn }),
		toggle("SYSTem:BEEPer:STATe", func(m *meter) *bool { return &m.beeper }),
		toggle("*PSC", func(m *meter) *bool { return &m.powerOnClear }),
		[]command{
			setter("DISPlay:TEXT", func(m *meter, arg string) {
				text := strings.Trim(arg, `"'`)
				m.displayText = text[:min(len(text), displayLength)]
			}),
			query("DISPlay:TEXT?", func(m *meter) any { return quoted(m.displayText) }),
			action("DISPlay:TEXT:CLEar", func(m *meter) { m.displayText, m.lastReading = "", "" }),
			query("SYSTem:VERSion?", func(*meter) any { return "1991.0" }),
			query("*OPT?", func(*meter) any { return 0 }),
			action("SYSTem:BEEPer", nothing),
			// On a GPIB, REN and the addresses decide between remote and local.
			action("SYSTem:LOCal", nothing), action("SYSTem:REMote", nothing), action("SYSTem:RWLock", nothing),
			action("STATus:PRESet", func(m *meter) { m.questionableEnable = 0 }),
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
		})
}
