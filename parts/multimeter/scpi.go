package multimeter

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"sync"

	"github.com/strobe/strobe/parts/part"
)

// overload is SCPI's reading for an input beyond the range.
const overload = 9.9e37

// command is one header. Its pattern is as manuals write it: capitals are the short form, and brackets optional.
type command struct {
	pattern     string
	least, most int  // How many parameters it takes.
	waits       bool // It runs only once the trigger system is idle.
	run         func(m *meter, args []string)
}

func query(pattern string, answer func(*meter) any) command {
	return command{pattern: pattern, run: func(m *meter, _ []string) { m.answers = append(m.answers, fmt.Sprint(answer(m))) }}
}

// action is a command with no parameter and no answer of its own.
func action(pattern string, run func(*meter)) command {
	return command{pattern: pattern, run: func(m *meter, _ []string) { run(m) }}
}

func setter(pattern string, run func(*meter, string)) command {
	return command{pattern: pattern, least: 1, most: 1, run: func(m *meter, args []string) { run(m, args[0]) }}
}

func (c command) afterMeasuring() command {
	c.waits = true
	return c
}

var commonCommands = []command{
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
	query("*OPC?", func(*meter) any { return 1 }).afterMeasuring(),
	action("*WAI", func(*meter) {}).afterMeasuring(),
	action("*OPC", func(m *meter) { m.opcPending = true }),
	action("*CLS", func(m *meter) { m.events, m.questionable, m.errors, m.opcPending = 0, 0, nil, false }),
	action("*RST", (*meter).reset),
	action("*TRG", (*meter).Trigger),
	setter("*ESE", func(m *meter, arg string) { m.setMask(&m.eventEnable, arg, 0xFF) }),
	setter("*SRE", func(m *meter, arg string) { m.setMask(&m.serviceEnable, arg, 0xFF&^mss) }),
	setter("*PRE", func(m *meter, arg string) { m.setMask(&m.pollEnable, arg, 0xFF) }),

	action("READ?", (*meter).read),
	action("INITiate[:IMMediate]", (*meter).initiate),
	action("ABORt", (*meter).abort),
	action("FETCh?", (*meter).fetch).afterMeasuring(),
	query("SYSTem:ERRor[:NEXT]?", func(m *meter) any { return m.popError() }),
}

// commands has every command under each spelling of its header.
var commands = sync.OnceValue(func() map[string]*command {
	all := slices.Concat(commonCommands, senseCommands(), triggerCommands(), calculateCommands(), calibrationCommands(), systemCommands())
	for f := range functions {
		all = append(all, functionCommands(f)...)
	}
	byHeader := map[string]*command{}
	for i := range all {
		for _, header := range spellings(all[i].pattern) {
			byHeader[header] = &all[i]
		}
	}
	return byHeader
})

func isBlank(r rune) bool { return r <= ' ' }

// split cuts text at each separator outside quotes, and leaves out what is blank.
func split(text string, separator byte) (pieces []string) {
	var quote byte
	start := 0
	for i := 0; i <= len(text); i++ {
		switch {
		case i == len(text) || quote == 0 && text[i] == separator:
			if piece := strings.TrimFunc(text[start:i], isBlank); piece != "" {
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
	if i := strings.IndexFunc(header, isBlank); i >= 0 {
		header, args = header[:i], split(header[i:], ',')
	}
	c := m.commands[strings.ToUpper(m.path+header)]
	if c != nil {
		header = m.path + header
	} else {
		header = strings.TrimPrefix(header, ":")
		c = m.commands[strings.ToUpper(header)]
	}
	if c != nil && c.waits && m.trigger != idle {
		return false
	}
	m.units = m.units[1:]
	if !strings.HasPrefix(header, "*") {
		m.path = header[:strings.LastIndex(header, ":")+1]
	}
	switch {
	case c == nil:
		m.fail(errUndefined)
	case len(args) < c.least:
		m.fail(errMissing)
	case len(args) > c.most:
		m.fail(errNotAllowed)
	default:
		c.run(m, args)
	}
	return true
}

func (m *meter) setMask(mask *byte, arg string, allowed byte) {
	if v, ok := m.number(arg, 0, 255); ok {
		*mask = byte(math.Round(v)) & allowed
	}
}
