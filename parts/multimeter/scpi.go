package multimeter

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/strobe/strobe/parts/part"
)

// overload is SCPI's reading for an input beyond the range.
const overload = 9.9e37

var ranges = []float64{0.1, 1, 10, 100, 1000}

// command is one header. Its pattern is as manuals write it: capitals are the short form, and brackets optional.
type command struct {
	pattern     string
	least, most int  // Parameters.
	waits       bool // For the trigger system to be idle.
	run         func(m *meter, args []string)
}

func query(pattern string, answer func(*meter) any) command {
	return command{pattern: pattern, run: func(m *meter, _ []string) { m.answers = append(m.answers, fmt.Sprint(answer(m))) }}
}

func order(pattern string, run func(*meter)) command {
	return command{pattern: pattern, run: func(m *meter, _ []string) { run(m) }}
}

func setter(pattern string, run func(*meter, string)) command {
	return command{pattern: pattern, least: 1, most: 1, run: func(m *meter, args []string) { run(m, args[0]) }}
}

func (c command) waiting() command {
	c.waits = true
	return c
}

var commands = []command{
	query("*IDN?", func(m *meter) any { return m.env.Settings.Text("id") }),
	query("*TST?", func(*meter) any { return 0 }),
	query("*ESE?", func(m *meter) any { return m.eventEnable }),
	query("*SRE?", func(m *meter) any { return m.serviceEnable }),
	query("*PRE?", func(m *meter) any { return m.pollEnable }),
	query("*STB?", func(m *meter) any { return m.statusByte() }),
	query("*IST?", func(m *meter) any { return part.Flag(m.IST()) }),
	query("*ESR?", func(m *meter) any {
		events := m.events
		m.events = 0
		return events
	}),
	query("*OPC?", func(*meter) any { return 1 }).waiting(),
	order("*WAI", func(*meter) {}).waiting(),
	order("*OPC", func(m *meter) { m.opcPending = true }),
	order("*CLS", func(m *meter) { m.events, m.errors, m.opcPending = 0, nil, false }),
	order("*RST", func(m *meter) {
		m.opcPending = false
		m.configure(nil)
	}),
	order("*TRG", (*meter).Trigger),
	setter("*ESE", func(m *meter, arg string) { m.setMask(&m.eventEnable, arg, 0xFF) }),
	setter("*SRE", func(m *meter, arg string) { m.setMask(&m.serviceEnable, arg, 0xFF&^mss) }),
	setter("*PRE", func(m *meter, arg string) { m.setMask(&m.pollEnable, arg, 0xFF) }),

	{pattern: "MEASure[:VOLTage][:DC]?", most: 2, run: func(m *meter, args []string) {
		if m.configure(args) {
			m.read()
		}
	}},
	{pattern: "CONFigure[:VOLTage][:DC]", most: 2, run: func(m *meter, args []string) { m.configure(args) }},
	order("READ?", (*meter).read),
	order("INITiate[:IMMediate]", (*meter).initiate),
	order("ABORt", (*meter).abort),
	order("FETCh?", (*meter).fetch).waiting(),
	setter("TRIGger:SOURce", (*meter).setSource),
	query("TRIGger:SOURce?", func(m *meter) any { return []string{"IMM", "BUS"}[part.Flag(m.busTrigger)] }),
	setter("[SENSe:]VOLTage[:DC]:RANGe", func(m *meter, arg string) { m.setRange(arg) }),
	query("[SENSe:]VOLTage[:DC]:RANGe?", func(m *meter) any { return scientific(m.presentRange()) }),
	query("[SENSe:]FUNCtion?", func(*meter) any { return `"VOLT"` }),
	query("SYSTem:ERRor[:NEXT]?", func(m *meter) any { return m.popError() }),
	setter("DISPlay:TEXT", func(m *meter, arg string) { m.display.Show(strings.Trim(arg, `"'`)) }),
	order("DISPlay:TEXT:CLEar", func(m *meter) { m.display.Show("") }),
}

// headers has an expression for each of the commands.
var headers = func() (all []*regexp.Regexp) {
	syntax, longForm := strings.NewReplacer("*", `\*`, "?", `\?`, "[", "(", "]", ")?"), regexp.MustCompile(`[a-z]+`)
	for _, c := range commands {
		all = append(all, regexp.MustCompile("(?i)^"+longForm.ReplaceAllString(syntax.Replace(c.pattern), "($0)?")+"$"))
	}
	return all
}()

func find(header string) int {
	return slices.IndexFunc(headers, func(re *regexp.Regexp) bool { return re.MatchString(header) })
}

func blank(r rune) bool { return r <= ' ' }

// split cuts text at each separator outside quotes, and leaves out what is blank.
func split(text string, separator byte) (pieces []string) {
	var quote byte
	start := 0
	for i := 0; i <= len(text); i++ {
		switch {
		case i == len(text) || quote == 0 && text[i] == separator:
			if piece := strings.TrimFunc(text[start:i], blank); piece != "" {
				pieces = append(pieces, piece)
			}
			start = i + 1
		case quote == 0 && (text[i] == '"' || text[i] == '\''):
			quote = text[i]
		case text[i] == quote:
			quote = 0
		}
	}
	return pieces
}

// runUnit runs the next unit of the message, or returns false if that must wait.
func (m *meter) runUnit() bool {
	header, args := m.units[0], []string(nil)
	if i := strings.IndexFunc(header, blank); i >= 0 {
		header, args = header[:i], split(header[i:], ',')
	}
	i := find(m.path + header)
	if i >= 0 {
		header = m.path + header
	} else {
		header = strings.TrimPrefix(header, ":")
		i = find(header)
	}
	if i >= 0 && commands[i].waits && m.trigger != idle {
		return false
	}
	m.units = m.units[1:]
	if !strings.HasPrefix(header, "*") {
		m.path = header[:strings.LastIndex(header, ":")+1]
	}
	switch {
	case i < 0:
		m.fail(errUndefined)
	case len(args) < commands[i].least:
		m.fail(errMissing)
	case len(args) > commands[i].most:
		m.fail(errNotAllowed)
	default:
		commands[i].run(m, args)
	}
	return true
}

// number reads a parameter from least to most, or queues the error.
func (m *meter) number(arg string, least, most float64) (v float64, ok bool) {
	v, err := strconv.ParseFloat(arg, 64)
	switch {
	case err != nil || math.IsNaN(v):
		m.fail(errDataType)
	case v < least || v > most:
		m.fail(errOutOfRange)
	default:
		return v, true
	}
	return 0, false
}

func (m *meter) setMask(mask *byte, arg string, allowed byte) {
	if v, ok := m.number(arg, 0, 255); ok {
		*mask = byte(math.Round(v)) & allowed
	}
}

func (m *meter) setSource(arg string) {
	switch strings.ToUpper(arg) {
	case "BUS":
		m.busTrigger = true
	case "IMM", "IMMEDIATE":
		m.busTrigger = false
	default:
		m.fail(errIllegalValue)
	}
}

func rangeFor(v float64) float64 {
	return ranges[slices.IndexFunc(ranges, func(r float64) bool { return math.Abs(v) <= r })]
}

func (m *meter) setRange(arg string) bool {
	switch strings.ToUpper(arg) {
	case "DEF", "DEFAULT", "AUTO":
		m.fixedRange = 0
	case "MIN", "MINIMUM":
		m.fixedRange = slices.Min(ranges)
	case "MAX", "MAXIMUM":
		m.fixedRange = slices.Max(ranges)
	default:
		v, ok := m.number(arg, -slices.Max(ranges), slices.Max(ranges))
		if !ok {
			return false
		}
		m.fixedRange = rangeFor(v)
	}
	return true
}

func (m *meter) presentRange() float64 {
	if m.fixedRange != 0 {
		return m.fixedRange
	}
	return rangeFor(m.volts())
}

// configure takes a range and a resolution. A reading has nine digits whatever the second asks.
func (m *meter) configure(args []string) bool {
	m.abort()
	m.settings, m.reading = settings{}, ""
	return len(args) == 0 || m.setRange(args[0])
}

func (m *meter) read() {
	if m.busTrigger {
		m.fail(errDeadlock)
		return
	}
	m.abort()
	m.initiate()
	m.units = slices.Insert(m.units, 0, ":FETCH?")
}

func (m *meter) fetch() {
	if m.reading == "" {
		m.fail(errStale)
	} else {
		m.answers = append(m.answers, m.reading)
	}
}

func scientific(v float64) string { return fmt.Sprintf("%+.8E", v) }
