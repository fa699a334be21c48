package custom

import (
	"fmt"
	"strings"

	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/firmware"
	"github.com/strobe/strobe/internal/visasim"
	"github.com/strobe/strobe/parts/kit/instrument"
	"github.com/strobe/strobe/parts/part"
)

// The functions that a script may define.
const (
	onMessage = "on_message"
	onTrigger = "on_trigger"
	onClear   = "on_clear"
)

// The status byte, as in IEEE 488.2 and SCPI.
const (
	errorAvailable   = 0x04
	messageAvailable = 0x10
	eventSummary     = 0x20
)

const (
	maxMessage = 1 << 20 // Bytes.
	maxUnread  = 4 << 20 // Bytes of replies.
	maxEvents  = 64      // Triggers and clears that wait for a busy script.
	maxDelay   = int64(10 * engine.Second)
)

const (
	parserColumn = "parser"
	statusColumn = "status"
)

// The states of the parser.
const (
	idle uint64 = iota
	reading
	executing
	starting
)

var parserStates = []engine.State{
	idle:      {Name: "idle"},
	reading:   {Name: "reading", Wait: engine.Wait{For: "the end of a message: its terminator, or EOI with a byte", On: part.MessageEnd}},
	executing: {Name: "executing"},
	starting:  {Name: "starting"},
}

// event is something from the bus that waits to be handled: a message, a trigger or a clear.
type event struct {
	handler string
	message string
}

// device handles all events in its script's coroutine, even if the script is empty, so they keep their order.
type device struct {
	env            *part.Env
	bus            *instrument.Interface
	display        *display
	parser, status *engine.Column

	state
}

// state is what the instrument loses in a power cut.
type state struct {
	definition         *visasim.Device // Nil if there is only a script.
	queryEnd, replyEnd string
	input              []byte
	overrun            bool
	events             []event
	started            bool // The script has run its last line.
	busy               bool // An event is being handled.
	cleared            bool // A device clear has come since the present event began, so it gets no reply.
	scriptStatus       byte
	serviceEnable      byte
}

func newDevice(env *part.Env) part.Model {
	d := &device{env: env, display: newDisplay(env.Scope), parser: env.Machine(parserColumn, parserStates), status: env.Column(statusColumn)}
	d.bus = instrument.Connect(env, d)
	env.Script.Host, env.Script.AfterMain = d, d.serve
	return d
}

func (d *device) PowerOn() {
	settings := d.env.Settings
	end := terminators[settings.Text(paramTerminator)]
	d.state = state{queryEnd: end, replyEnd: end, serviceEnable: byte(settings.Int(paramEnable))}
	d.display.reset()
	if definition, err := readDefinition(settings); err == nil && definition != nil { // The bench has reported any error.
		d.definition, d.queryEnd, d.replyEnd = definition, definition.QueryEnd, definition.ReplyEnd
		properties := definition.Properties()
		for _, p := range properties[:min(len(properties), propertyRows)] {
			d.display.showProperty(p.Name, p.Value)
		}
	}
	d.bus.PowerOn()
	d.env.Script.Start()
	d.update()
}

// update follows any change of state.
func (d *device) update() {
	parser := idle
	switch {
	case !d.started:
		parser = starting
	case !d.Ready():
		parser = executing
	case len(d.input) > 0:
		parser = reading
	}
	d.bus.Request(d.Status() & d.serviceEnable)
	d.parser.Set(d.env.Now(), parser)
	d.status.Set(d.env.Now(), uint64(d.Status()))
}

func (d *device) Status() byte {
	status := d.scriptStatus
	if d.bus.Waiting() > 0 {
		status |= messageAvailable
	}
	if d.definition != nil {
		inRegister, inQueue := d.definition.Errors()
		if inRegister {
			status |= eventSummary
		}
		if inQueue {
			status |= errorAvailable
		}
	}
	return status &^ gpib.RQS
}

func (d *device) IST() bool { return d.bus.Requesting() }

func (d *device) Ready() bool { return d.started && !d.busy && len(d.events) == 0 }

func (d *device) Take(b byte, end bool) {
	d.bus.Flow.Note(part.Out, part.Slot(b))
	if len(d.input) == maxMessage {
		d.overrun = true
		d.input = d.input[maxMessage-len(d.queryEnd):] // Enough is kept to find the terminator.
	}
	d.input = append(d.input, b)
	length := len(d.input) - len(d.queryEnd)
	terminated := d.queryEnd != "" && length >= 0 && string(d.input[length:]) == d.queryEnd
	switch {
	case terminated && d.definition != nil:
		d.endMessage(string(d.input[:length]))
	case end && d.queryEnd == "" && d.definition == nil:
		d.endMessage(string(d.input))
	case terminated || end:
		if message := strings.Trim(string(d.input), "\r\n"); message != "" {
			d.endMessage(message)
		}
		d.input, d.overrun = nil, false
	}
	d.update()
}

func (d *device) endMessage(message string) {
	if d.overrun {
		d.env.Trouble(part.Trouble{Text: "a message was over the limit of 1 MiB, and is ignored"})
	} else {
		d.display.log(received, message)
		d.queueEvent(event{onMessage, message})
	}
	d.input, d.overrun = nil, false
}

func (d *device) queueEvent(e event) {
	if len(d.events) == maxEvents {
		d.env.Trouble(part.Trouble{Text: fmt.Sprintf("%d triggers and clears wait for the script, so later ones are lost", maxEvents)})
		return
	}
	if d.Ready() && !d.env.Script.Failed() {
		d.env.Script.Wake()
	}
	d.events = append(d.events, e)
	d.update()
}

func (d *device) Asked() {
	if d.Ready() && len(d.input) == 0 {
		d.env.Trouble(part.Trouble{Text: "it was told to talk with nothing to say", Advice: "Send a query that the instrument answers before each read.", Minor: true})
	}
}

func (d *device) Drained() { d.update() }

func (d *device) Trigger() {
	d.display.log(signalled, "trigger")
	d.queueEvent(event{handler: onTrigger})
}

func (d *device) Clear() {
	d.display.log(signalled, "device clear")
	d.input, d.overrun, d.events, d.cleared = nil, false, nil, true
	d.queueEvent(event{handler: onClear})
}

func (d *device) setStatus(a firmware.Args) {
	d.scriptStatus = byte(a[0].Int)
	d.update()
}

func (d *device) requestService(a firmware.Args) {
	if a[0].Int >= 0 {
		d.setStatus(a)
	}
	d.bus.RequestUntilPolled()
}

func (d *device) show(a firmware.Args) { d.display.showProperty(string(a[0].Data), string(a[1].Data)) }
