package custom

import (
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/strobe/strobe/internal/firmware"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/internal/visasim"
	"github.com/strobe/strobe/parts/part"
)

// This file carries out messages, triggers and clears. All of it runs in the script's coroutine.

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
			d.events = d.events[1:]
			d.busy, d.cleared = true, false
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
		d.executeMessage(e.message)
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
			d.applyOutcome(command, outcome)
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

// executeMessage carries out a message, and reports a reply that is queued behind an unread one.
func (d *device) executeMessage(message string) {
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
		isServiceEnable := d.noteServiceEnable(command)
		outcome := d.definition.Answer(command)
		switch {
		case outcome.Known, outcome.Problem != nil:
			d.applyOutcome(command, outcome)
		case script.Defines(onMessage):
			d.askScript(command)
		case !isServiceEnable:
			d.applyOutcome(command, outcome)
		}
		d.update()
	}
}

// applyOutcome shows, reports and sends what the definition has made of a command.
func (d *device) applyOutcome(command string, outcome visasim.Outcome) {
	if p := outcome.Changed; p != nil {
		d.display.showProperty(p.Name, p.Value)
	}
	switch {
	case outcome.Problem != nil:
		d.env.Trouble(part.Trouble{Text: outcome.Problem.Error(), Command: command})
	case !outcome.Known:
		d.env.Trouble(part.Trouble{Text: "nothing in the definition matches", Command: command, Advice: d.adviceFor(command)})
	}
	if !outcome.Known {
		outcome.Reply = d.definition.Refuse()
	}
	if outcome.Reply != nil {
		d.say(*outcome.Reply, d.replyEnd)
	}
}

func (d *device) adviceFor(command string) string {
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
		d.display.log(sent, reply)
		d.bus.Say(reply+end, true)
	}
}
