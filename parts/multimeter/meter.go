// Package multimeter is a meter with the SCPI commands of the HP 34401A, and the status model of IEEE 488.2.
package multimeter

import (
	"cmp"
	"strings"

	"github.com/strobe/strobe/draw"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/kit/instrument"
	"github.com/strobe/strobe/parts/part"
)

var volts = part.Param{
	Name: "volts", Kind: part.Voltage, Default: "1.2345", Min: -1000 * part.Volt, Max: 1000 * part.Volt,
	Doc: "The voltage at its input, until the knob is turned.",
}

// Type declares the multimeter.
var Type = &part.Type{
	Name: "multimeter", Title: "Multimeter", Group: part.GPIB, Prefix: "dmm",
	Icon:    part.Icon{Label: "Multimeter", Path: "M2 6h20v12H2zM5 9h9v6H5zM8 12h3M18 10h.01M18 14h.01"},
	Summary: "A meter with the commands of the HP 34401A, with a knob for its input.",
	Ports:   instrument.Ports,
	Params: append(instrument.Params(22, "Strobe,Multimeter,0,1.0"), volts,
		part.Param{
			Name: "terminator", Fault: true, Kind: part.Choice, Default: "lf-eoi", Choices: []string{"lf-eoi", "crlf-eoi", "eoi", "lf", "crlf"},
			Doc: "What ends its replies.",
		},
		part.Param{Name: "speed", Kind: part.Number, Default: "0", Max: 1_000_000, Doc: "Data bytes that it takes or sends in a second. At 0 it adds no delay."},
		part.Param{Name: "aperture", Kind: part.Duration, Default: "200us", Max: int64(10 * engine.Second), Doc: "How long a measurement takes."},
		part.Param{Name: "ac_volts", Kind: part.Voltage, Default: "0.5", Max: 750 * part.Volt, Doc: "The RMS of the AC at its input."},
		part.Param{Name: "reference", Kind: part.Voltage, Default: "10", Min: -12 * part.Volt, Max: 12 * part.Volt, Doc: "The voltage at its Sense terminals, for a ratio."},
		part.Param{Name: "hertz", Kind: part.Number, Default: "1000", Min: 1, Max: 300_000, Doc: "The frequency of the AC."},
		part.Param{Name: "ohms", Kind: part.Number, Default: "1000", Min: 0, Max: 1_000_000_000, Doc: "The resistance at its input, also for continuity and diode tests."},
		part.Param{Name: "microamps", Kind: part.Number, Default: "5000", Min: 0, Max: 3_000_000, Doc: "The direct current through it."},
		part.Param{Name: "ac_microamps", Kind: part.Number, Default: "250000", Min: 0, Max: 3_000_000, Doc: "The RMS of the alternating current through it."},
	),
	Actions: []part.Action{
		{Name: "set-volts", Value: "2.5", Doc: "Turns the knob: the input becomes its `value`.", Check: func(text string) error {
			_, err := volts.Parse(text)
			return err
		}},
		{Name: "trigger", Doc: "A pulse at the Ext Trig terminal."},
		{Name: "local", Doc: "The Local key: unless it is locked out, the meter returns to local and sets the user request event."},
	},
	Pins:    instrument.Pins,
	Reasons: reasons,
	New:     newMeter,
	Size:    draw.Pt(196, part.Height),
	Draw:    drawFace,
}

// What the meter publishes. The input is in picovolts.
const (
	inputColumn   = "input"
	displayColumn = "display"
	parserColumn  = "parser"
	triggerColumn = "trigger"
	errorsColumn  = "errors"
	statusColumn  = "status"
	enableColumn  = "service.enable"
	// maskedEventsColumn is the events, power-on aside, that *ESE keeps out of the status byte.
	maskedEventsColumn = "events.masked"
)

// maxInput is the longest program message.
const maxInput = 1024

// The trigger system.
const (
	idle uint64 = iota
	armed
	measuring
)

var (
	triggerStates = []engine.State{{Name: "idle"}, {Name: "armed", Wait: engine.Wait{For: "a trigger"}}, {Name: "measuring"}}
	parserStates  = []engine.State{{Name: "idle"}, {Name: "reading", Wait: engine.Wait{For: "the end of a command: LF, or EOI with a byte", On: part.MessageEnd}}, {Name: "executing"}}
)

type meter struct {
	env       *part.Env
	bus       *instrument.Interface
	measuring *engine.Timer
	display   *instrument.Caption
	columns   struct{ input, parser, trigger, errors, status, enable, maskedEvents *engine.Column }
	input     int64
	commands  map[string]*command
	shown     string // What the display was last given.

	state
}

// state is what a power cut takes.
type state struct {
	status
	settings
	system
	message []byte
	overrun bool
	units   []string // What is left of the message being executed.
	path    string   // The header path that a unit after a semicolon continues.
	answers []string
	command string // What is being parsed or run, for an error to name.

	trigger                   uint64
	memory                    []string
	samplesLeft, triggersLeft float64
	streaming, paused         bool   // A READ? is under way; and it waits for its output to be read.
	lastShown                 string // The last reading, as the display has it.
	opcPending                bool
}

func newMeter(env *part.Env) part.Model {
	m := &meter{env: env, commands: commands(), display: instrument.NewCaption(env.Scope, displayColumn)}
	m.bus, m.measuring = instrument.Connect(env, m), env.Timer(m.measured)
	if speed := env.Settings.Int("speed"); speed > 0 {
		m.bus.ByteTime = engine.Second / engine.Time(speed)
	}
	c := &m.columns
	c.input, c.errors, c.status = env.Column(inputColumn), env.Column(errorsColumn), env.Column(statusColumn)
	c.enable, c.maskedEvents = env.Column(enableColumn), env.Column(maskedEventsColumn)
	c.parser, c.trigger = env.Machine(parserColumn, parserStates), env.Machine(triggerColumn, triggerStates)
	m.turn(env.Settings[volts.Name])
	return m
}

func (m *meter) PowerOn() {
	m.state = state{status: status{events: powerOn, pollEnable: mss}, system: defaultSystem}
	m.reset()
	m.bus.PowerOn()
	m.update()
}

func (m *meter) turn(v part.Value) {
	m.input = v.Int
	m.columns.input.Set(m.env.Now(), uint64(v.Int))
}

func (m *meter) Enter(_, text string, _ bool) {
	v, _ := volts.Parse(text) // The bench has checked it.
	m.turn(v)
}

func (m *meter) Act(action string, powered bool) {
	awaitsExternal := m.trigger == armed && m.source == "EXT"
	if action == "trigger" && powered && awaitsExternal {
		m.fire()
		m.update()
	}
	if action == "local" && powered && m.bus.ReturnToLocal() {
		m.events |= userRequest
		m.displayText, m.lastShown, m.displayOn = "", "", true
		m.update()
	}
}

// update follows any change of state.
func (m *meter) update() {
	if m.opcPending && m.trigger == idle {
		m.opcPending, m.events = false, m.events|operationComplete
	}
	shown := cmp.Or(m.displayText, m.lastShown)
	if !m.displayOn && m.displayText == "" {
		shown = " "
	}
	if shown != m.shown {
		m.shown = shown
		m.display.Show(shown)
	}
	m.bus.Request(m.Status() & m.serviceEnable)
	now, c := m.env.Now(), &m.columns
	c.parser.Set(now, max(part.Flag(len(m.message) > 0), 2*part.Flag(!m.Ready())))
	c.trigger.Set(now, m.trigger)
	c.errors.Set(now, uint64(len(m.errors)))
	c.status.Set(now, uint64(m.statusByte()))
	c.enable.Set(now, uint64(m.serviceEnable))
	c.maskedEvents.Set(now, uint64(m.events&^m.eventEnable&^powerOn))
}

// Ready is false while a message is held up by a measurement.
func (m *meter) Ready() bool { return len(m.units) == 0 && !m.streaming }

func (m *meter) Take(b byte, end bool) {
	m.bus.Flow.Note(part.Out, part.Slot(b))
	switch {
	case len(m.message) == 0 && b <= ' ':
	case len(m.message) == maxInput:
		m.overrun = true
	default:
		m.message = append(m.message, b)
	}
	if (end || b == '\n') && len(m.message) > 0 {
		m.parse()
	}
	m.update()
}

func (m *meter) parse() {
	m.command = strings.TrimRight(string(m.message), "\r\n")
	if m.bus.Waiting() > 0 {
		m.fail(errInterrupted)
		m.bus.Discard()
	}
	if m.overrun {
		m.fail(errOverrun)
	} else {
		m.units = split(string(m.message), ';')
	}
	m.message, m.overrun, m.path = m.message[:0], false, ""
	m.execute()
}

// execute runs units until one must wait for a measurement. The answers to one message make one reply.
func (m *meter) execute() {
	defer func() { m.command = "" }()
	for len(m.units) > 0 && !m.streaming {
		m.update()
		m.command = m.units[0]
		if !m.runUnit() {
			return
		}
	}
	if len(m.answers) == 0 || m.streaming {
		return
	}
	ending, eoi := strings.CutSuffix(m.env.Settings.Text("terminator"), "eoi")
	m.bus.Say(strings.Join(m.answers, ";")+map[string]string{"lf": "\n", "crlf": "\r\n"}[strings.TrimSuffix(ending, "-")], eoi)
	m.answers = nil
}

func (m *meter) Asked() {
	if m.Ready() {
		m.fail(errUnterminated)
		m.update()
	}
}

func (m *meter) Drained() {
	if m.paused {
		m.startSample()
	}
	m.update()
}

func (m *meter) Clear() {
	m.message, m.overrun, m.units, m.answers, m.opcPending = m.message[:0], false, nil, nil, false
	m.abort()
	m.update()
}

func (m *meter) volts() float64 { return float64(m.input) / part.Volt }
