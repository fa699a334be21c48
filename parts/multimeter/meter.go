package multimeter

import (
	"cmp"
	"strings"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/kit/instrument"
	"github.com/strobe/strobe/parts/part"
)

// maxInput is the longest program message.
const maxInput = 1024

// The states of the trigger system.
const (
	idle uint64 = iota
	armed
	measuring
)

var triggerStates = []engine.State{
	idle:      {Name: "idle"},
	armed:     {Name: "armed", Wait: engine.Wait{For: "a trigger"}},
	measuring: {Name: "measuring"},
}

// The states of the parser.
const (
	parserIdle uint64 = iota
	parserReading
	parserExecuting
)

var parserStates = []engine.State{
	parserIdle:      {Name: "idle"},
	parserReading:   {Name: "reading", Wait: engine.Wait{For: "the end of a command: LF, or EOI with a byte", On: part.MessageEnd}},
	parserExecuting: {Name: "executing"},
}

// terminators is what ends a reply, for each value of the terminator setting.
var terminators = map[string]struct {
	text string
	eoi  bool
}{
	"lf-eoi": {"\n", true}, "crlf-eoi": {"\r\n", true}, "eoi": {"", true}, "lf": {"\n", false}, "crlf": {"\r\n", false},
}

type meter struct {
	env         *part.Env
	bus         *instrument.Interface
	sampleTimer *engine.Timer
	display     *instrument.Caption
	columns     struct{ input, parser, trigger, errors, status, enable, maskedEvents *engine.Column }
	input       int64
	commands    map[string]*command
	shown       string // What the display was last given.

	state
}

// state is what the meter loses in a power cut.
type state struct {
	status
	settings
	system
	message     []byte   // The program message that is coming in.
	overrun     bool     // That message is longer than maxInput.
	units       []string // What is left of the message being executed.
	path        string   // The header path that a unit after a semicolon continues.
	answers     []string // To the queries of that message so far.
	currentUnit string   // What is being parsed or run, for an error to name.

	trigger                   uint64
	memory                    []string
	samplesLeft, triggersLeft float64
	streaming                 bool   // A READ? is under way.
	paused                    bool   // That READ? waits for its output to be read.
	lastReading               string // The last reading, as the display has it.
	opcPending                bool   // *OPC waits for the trigger system to be idle.
}

func newMeter(env *part.Env) part.Model {
	m := &meter{env: env, commands: commands(), display: instrument.NewCaption(env.Scope, displayColumn)}
	m.bus, m.sampleTimer = instrument.Connect(env, m), env.Timer(m.measured)
	if speed := env.Settings.Int("speed"); speed > 0 {
		m.bus.ByteTime = engine.Second / engine.Time(speed)
	}
	c := &m.columns
	c.input, c.errors, c.status = env.Column(inputColumn), env.Column(errorsColumn), env.Column(statusColumn)
	c.enable, c.maskedEvents = env.Column(enableColumn), env.Column(maskedEventsColumn)
	c.parser, c.trigger = env.Machine(parserColumn, parserStates), env.Machine(triggerColumn, triggerStates)
	m.setInput(env.Settings[volts.Name])
	return m
}

func (m *meter) PowerOn() {
	m.state = state{status: status{events: powerOn, pollEnable: mss}, system: defaultSystem}
	m.reset()
	m.bus.PowerOn()
	m.update()
}

func (m *meter) setInput(v part.Value) {
	m.input = v.Int
	m.columns.input.Set(m.env.Now(), uint64(v.Int))
}

func (m *meter) Enter(_, text string, _ bool) {
	v, _ := volts.Parse(text) // The bench has checked it.
	m.setInput(v)
}

func (m *meter) Act(action string, powered bool) {
	awaitsExternal := m.trigger == armed && m.source == "EXT"
	if action == "trigger" && powered && awaitsExternal {
		m.startSamples()
		m.update()
	}
	if action == "local" && powered && m.bus.ReturnToLocal() {
		m.events |= userRequest
		m.displayText, m.lastReading, m.displayOn = "", "", true
		m.update()
	}
}

// update follows any change of state.
func (m *meter) update() {
	if m.opcPending && m.trigger == idle {
		m.opcPending = false
		m.events |= operationComplete
	}
	shown := cmp.Or(m.displayText, m.lastReading)
	if !m.displayOn && m.displayText == "" {
		shown = " " // An empty text would have the face follow the input.
	}
	if shown != m.shown {
		m.shown = shown
		m.display.Show(shown)
	}
	m.bus.Request(m.Status() & m.serviceEnable)
	now, c := m.env.Now(), &m.columns
	c.parser.Set(now, m.parserState())
	c.trigger.Set(now, m.trigger)
	c.errors.Set(now, uint64(len(m.errors)))
	c.status.Set(now, uint64(m.statusByte()))
	c.enable.Set(now, uint64(m.serviceEnable))
	c.maskedEvents.Set(now, uint64(m.events&^m.eventEnable&^powerOn))
}

func (m *meter) parserState() uint64 {
	switch {
	case !m.Ready():
		return parserExecuting
	case len(m.message) > 0:
		return parserReading
	}
	return parserIdle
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
	m.currentUnit = strings.TrimRight(string(m.message), "\r\n")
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
	defer func() { m.currentUnit = "" }()
	for len(m.units) > 0 && !m.streaming {
		m.update()
		m.currentUnit = m.units[0]
		if !m.runUnit() {
			return
		}
	}
	if len(m.answers) == 0 || m.streaming {
		return
	}
	terminator := terminators[m.env.Settings.Text("terminator")]
	m.bus.Say(strings.Join(m.answers, ";")+terminator.text, terminator.eoi)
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
