package gpib

import (
	"strings"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/internal/spell"
)

// anyCommand is the value of a breakpoint on every command.
const anyCommand = -1

// commandTrigger stops at a command, given by name or number, or at every command.
var commandTrigger = bus.Trigger{Word: "command", Parse: parseCommand, Absent: "commands are sent only on a GPIB"}

// messageEdges holds the edges that the narration knows by the names of their messages.
var messageEdges = map[string]string{"RFD": "NRFD rises", "DAC": "NDAC rises", "END": "EOI falls"}

// breakpointSynonyms lets a message or a command be typed by its name alone, or after "event".
func breakpointSynonyms(text string) []string {
	word, rest, _ := strings.Cut(text, " ")
	if strings.EqualFold(word, "event") && !strings.ContainsAny(rest, "0123456789") {
		return []string{rest + " asserted", rest}
	}
	if edge, ok := messageEdges[strings.ToUpper(text)]; ok {
		return []string{edge}
	}
	if _, _, err := parseCommand(text); err == nil && text != "" {
		return []string{"command " + text}
	}
	return nil
}

func parseCommand(text string) (value int, name string, err error) {
	if text == "" {
		return anyCommand, "", nil
	}
	if n, ok := spell.Integer(text); ok && n >= 0 && n <= 0xFF {
		code := byte(n & codeBits)
		return int(code), typedCommand(code), nil
	}
	var names []string // Two for each code.
	for code := range byte(codeBits + 1) {
		long, short := labelsOfCommand(code)
		names = append(names, long, short)
	}
	i, err := spell.Find("command", text, names)
	if err != nil {
		return 0, "", err
	}
	return i / 2, typedCommand(byte(i / 2)), nil
}

// typedCommand spells a command so that parseCommand reads it back.
func typedCommand(code byte) string {
	long, short := labelsOfCommand(code)
	unnamed := Group(code) == 0 && strings.HasSuffix(long, short)
	if unnamed {
		return "0x" + short
	}
	return long
}

func (v *view) matchCommand(_ string, code int) bus.Match {
	return bus.Match{Column: v.decoder.Octets, Accept: func(value uint64) bool {
		o := Octet(value)
		return o.Command() && (code == anyCommand || int(o.code()) == code)
	}}
}
