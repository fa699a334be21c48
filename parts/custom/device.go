package custom

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/firmware"
	"github.com/strobe/strobe/internal/spell"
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
	panel          *panel
	parser, status *engine.Column

	state
}

// state is what a power cut takes.
type state struct {
	definition         *visasim.Device // Nil if there is only a script.
	queryEnd, replyEnd string
	input              []byte
	overrun            bool
	events             []event
	started, busy      bool
	cleared            bool // A device clear has come since the present event began, so it gets no reply.
	scriptStatus       byte
	serviceEnable      byte
}

func newDevice(env *part.Env) part.Model {
	d := &device{env: env, panel: newPanel(env.Scope), parser: env.Machine(parserColumn, parserStates), status: env.Column(statusColumn)}
	d.bus = instrument.Connect(env, d)
	env.Script.Host, env.Script.AfterMain = d, d.serve
	return d
}

func (d *device) PowerOn() {
	settings := d.env.Settings
	end := terminators[settings.Text(paramTerminator)]
	d.state = state{queryEnd: end, replyEnd: end, serviceEnable: byte(settings.Int(paramEnable))}
	d.panel.reset()
	if definition, err := define(settings); err == nil && definition != nil { // The bench has reported any error.
		d.definition, d.queryEnd, d.replyEnd = definition, definition.QueryEnd, definition.ReplyEnd
		properties := definition.Properties()
		for _, p := range properties[:min(len(properties), propertyRows)] {
			d.panel.showProperty(p.Name, p.Value)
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
		status |= byte(part.Flag(inRegister)*eventSummary | part.Flag(inQueue)*errorAvailable)
	}
	return status &^ gpib.RQS
}

func (d *device) IST() bool { return d.bus.Requesting() }

func (d *device) Ready() bool { return d.started && !d.busy && len(d.events) == 0 }

func (d *device) Take(b byte, end bool) {
	d.bus.Flow.Note(part.Out, part.Slot(b))
	if len(d.input) == maxMessage {
		d.overrun, d.input = true, d.input[maxMessage-len(d.queryEnd):]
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
		d.panel.log(received, message)
		d.post(event{onMessage, message})
	}
	d.input, d.overrun = nil, false
}

func (d *device) post(e event) {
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
	d.panel.log(signalled, "trigger")
	d.post(event{handler: onTrigger})
}

func (d *device) Clear() {
	d.panel.log(signalled, "device clear")
	d.input, d.overrun, d.events, d.cleared = nil, false, nil, true
	d.post(event{handler: onClear})
}

// serve runs after the script's last line, and never returns.
func (d *device) serve() {
	script := d.env.Script
	hasScript := strings.TrimSpace(d.env.Settings.Text(part.ParamScript)) != ""
	if hasScript && d.definition == nil && !script.Defines(onMessage) {
		script.Abort(errors.New("the script must define on_message(text), which returns the reply or None"))
	}
	d.started = true
	for {
		for len(d.events) > 0 {
			next := d.events[0]
			d.events, d.busy, d.cleared = d.events[1:], true, false
			d.handle(next)
		}
		d.busy = false
		d.update()
		script.Rest()
		script.Block()
	}
}

func (d *device) handle(e event) {
	script := d.env.Script
	if delay := d.env.Settings.Time(paramDelay); delay > 0 && e.handler != onClear {
		script.Sleep(d.env.Now() + delay)
	}
	switch {
	case d.cleared:
	case e.handler == onMessage:
		d.executeInTurn(e.message)
	case script.Defines(e.handler):
		d.sayFromScript(script.Serve(e.handler))
	case e.handler == onTrigger:
		d.triggerAsMessage()
	}
}

// triggerAsMessage is IEEE 488.2's rule that a bus trigger does what *TRG does.
func (d *device) triggerAsMessage() {
	message := d.env.Settings.Text(paramTrigger)
	if message == "" {
		return
	}
	if d.definition == nil || d.env.Script.Defines(onMessage) {
		d.execute(message)
		return
	}
	for _, command := range d.definition.Commands(message) {
		if outcome := d.definition.Answer(command); outcome.Known {
			d.conclude(command, outcome)
		} else {
			d.env.Trouble(part.Trouble{
				Text: "a trigger does nothing, since the definition does not know " + spell.Quote(command), Minor: true,
				Advice: "Name one of its commands in the `trigger` setting.",
			})
		}
	}
}

var serviceEnableCommand = regexp.MustCompile(`(?i)^\s*\*SRE\s+\+?(\d{1,3})\s*$`)

// noteServiceEnable obeys *SRE, and reports whether the command was that.
func (d *device) noteServiceEnable(command string) bool {
	m := serviceEnableCommand.FindStringSubmatch(command)
	if m == nil {
		return false
	}
	mask, err := strconv.ParseUint(m[1], 10, 8)
	if err == nil {
		d.serviceEnable = byte(mask)
	}
	return err == nil
}

// executeInTurn carries out a message, and notes a reply that a read will not get first.
func (d *device) executeInTurn(message string) {
	unread := d.bus.Waiting()
	d.execute(message)
	if unread > 0 && d.bus.Waiting() > unread {
		d.env.Trouble(part.Trouble{
			Text: "a reply is queued behind one that has not been read, so the next read gets the older one", Minor: true,
			Advice: "Read each reply before sending the next query, or send a device clear.",
		})
	}
}

// askScript passes a command to on_message.
func (d *device) askScript(command string) {
	reply := d.env.Script.Serve(onMessage, command)
	header, _, _ := strings.Cut(command, " ")
	if reply == nil && strings.HasSuffix(header, "?") && !d.env.Script.Failed() {
		d.env.Trouble(part.Trouble{
			Text: "on_message returns no reply to a query", Command: command,
			Advice: "Have on_message answer that text. It comes without its terminator, and case counts.",
		})
	}
	d.sayFromScript(reply)
}

func (d *device) execute(message string) {
	script := d.env.Script
	if d.definition == nil {
		for command := range strings.SplitSeq(message, ";") {
			d.noteServiceEnable(command)
		}
		if script.Defines(onMessage) {
			d.askScript(message)
		} else {
			d.env.Trouble(part.Trouble{Text: "it has neither a definition nor a script, and so ignores every message"})
		}
		return
	}
	for _, command := range d.definition.Commands(message) {
		if d.cleared {
			return
		}
		isServiceEnable, outcome := d.noteServiceEnable(command), d.definition.Answer(command)
		switch {
		case outcome.Known, outcome.Problem != nil:
			d.conclude(command, outcome)
		case script.Defines(onMessage):
			d.askScript(command)
		case !isServiceEnable:
			d.conclude(command, outcome)
		}
		d.update()
	}
}

// conclude shows, reports and sends what the definition has made of a command.
func (d *device) conclude(command string, outcome visasim.Outcome) {
	if p := outcome.Changed; p != nil {
		d.panel.showProperty(p.Name, p.Value)
	}
	switch {
	case outcome.Problem != nil:
		d.env.Trouble(part.Trouble{Text: outcome.Problem.Error(), Command: command})
	case !outcome.Known:
		d.env.Trouble(part.Trouble{Text: "nothing in the definition matches", Command: command, Advice: d.advise(command)})
	}
	if !outcome.Known {
		outcome.Reply = d.definition.Refuse()
	}
	if outcome.Reply != nil {
		d.say(*outcome.Reply, d.replyEnd)
	}
}

func (d *device) advise(command string) string {
	const longestCompared = 80
	if strings.ContainsAny(command, "\r\n") || command == "" {
		return fmt.Sprintf("End each message with %q and nothing more, as the definition's eom says.", d.queryEnd)
	}
	if nearest := spell.Nearest(command[:min(len(command), longestCompared)], d.definition.Queries()); nearest != "" {
		return fmt.Sprintf("The nearest is %s. Case and spaces count.", spell.Quote(nearest))
	}
	return "Case, spaces and the form of a number must be as the definition has them."
}

// sayFromScript ends a text with the terminator, unless the script has. Bytes go as they are.
func (d *device) sayFromScript(reply *firmware.Reply) {
	switch {
	case reply == nil:
	case reply.IsText:
		d.say(strings.TrimSuffix(string(reply.Data), d.replyEnd), d.replyEnd)
	default:
		d.say(string(reply.Data), "")
	}
}

func (d *device) say(reply, end string) {
	switch {
	case d.cleared:
	case d.bus.Waiting()+len(reply) > maxUnread:
		d.env.Trouble(part.Trouble{Text: "a reply is dropped, since it would leave more than 4 MiB unread"})
	default:
		d.panel.log(sent, reply)
		d.bus.Say(reply+end, true)
	}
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

func (d *device) show(a firmware.Args) { d.panel.showProperty(string(a[0].Data), string(a[1].Data)) }
