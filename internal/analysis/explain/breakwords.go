package explain

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/internal/spell"
)

const (
	lastNumberedEvent = 75
	longestBreakpoint = 200
	breakExamples     = `write one such as "Busy rises", "byte 0x41", "event 36", "command SPE", "pc:12" or "finding"`
)

var (
	partThenLine = regexp.MustCompile(`(?i)^([^\s:,]+)(?: ?: ?|,? line )(\d{1,7})$`)
	lineThenPart = regexp.MustCompile(`(?i)^line (\d{1,7})(?: (?:of|in|on) (\S+))?$`)
	onLink       = regexp.MustCompile(`(?i)^(.+) on (\S+)$`)
	quotedLetter = regexp.MustCompile(`^["'‘“]([ -~])["'’”]$`)

	// gpibMessages is the edges that the narration knows by the names of their messages.
	gpibMessages = map[string]Breakpoint{
		"RFD": {Kind: BreakRise, Wire: "NRFD"}, "DAC": {Kind: BreakRise, Wire: "NDAC"}, "END": {Kind: BreakFall, Wire: "EOI"},
	}
)

func eventName(e ieee1284.Event) string {
	switch e { // These share their labels with the events before them.
	case ieee1284.Lapse:
		return "Peripheral timeout"
	case ieee1284.PeripheralPower:
		return "Peripheral power"
	}
	return e.Label()
}

func commandName(b byte) string {
	long, short := gpib.CommandLabels(b)
	if gpib.Group(b) == 0 && strings.HasSuffix(long, short) { // It has no name.
		return "0x" + short
	}
	return long
}

// ParseBreakpoint reads a breakpoint as people type it. Its error offers the nearest valid name.
func (s Story) ParseBreakpoint(text string) (Breakpoint, error) {
	text = strings.Join(strings.Fields(text), " ")
	if text == "" || len(text) > longestBreakpoint {
		return Breakpoint{}, errors.New("that is no breakpoint; " + breakExamples)
	}
	if m := lineThenPart.FindStringSubmatch(text); m != nil {
		return s.lineBreakpoint(m[2], m[1])
	}
	if m := partThenLine.FindStringSubmatch(text); m != nil {
		return s.lineBreakpoint(m[1], m[2])
	}
	links, name := s.Bench.Links, ""
	if m := onLink.FindStringSubmatch(text); m != nil {
		text, name = m[1], m[2]
	} else if before, after, dotted := strings.Cut(text, "."); dotted && !strings.Contains(before, " ") {
		text, name = after, before
	}
	if name != "" {
		l, err := s.Bench.FindLink(name)
		if err != nil {
			return Breakpoint{}, err
		}
		links, name = []*bench.Link{l}, l.Name
	}
	b, err := s.breakpointOn(links, text)
	if b.Kind != BreakFinding {
		b.Link = name
	}
	return b, err
}

func (s Story) lineBreakpoint(name, number string) (Breakpoint, error) {
	scripted := slices.DeleteFunc(slices.Clone(s.Bench.Parts), func(p *bench.Part) bool { return !p.Scripted() })
	if name == "" && len(scripted) > 1 {
		return Breakpoint{}, fmt.Errorf("say whose script it is, as in \"%s:%s\"", scripted[0].Name, number)
	} else if name == "" && len(scripted) == 1 {
		name = scripted[0].Name
	}
	i, err := spell.Find("part with a script", name, spell.Names(scripted, func(p *bench.Part) string { return p.Name }))
	if err != nil {
		return Breakpoint{}, err
	}
	p := scripted[i]
	line, _ := spell.Integer(number) // It is digits.
	if lines := len(slices.Collect(strings.Lines(p.Script()))); line < 1 || int(line) > lines {
		return Breakpoint{}, fmt.Errorf("%s's script has %s", p.Name, spell.Plural(lines, "line"))
	}
	return Breakpoint{Kind: BreakLine, Part: p.Name, Line: int(line)}, nil
}

func (s Story) breakpointOn(links []*bench.Link, text string) (Breakpoint, error) {
	word, rest, _ := strings.Cut(text, " ")
	hasCable := slices.ContainsFunc(links, func(l *bench.Link) bool { return l.Family() == ieee1284.Family })
	hasGPIB := slices.ContainsFunc(links, func(l *bench.Link) bool { return l.Family() == gpib.Family })
	switch lower := strings.ToLower(word); {
	case lower == "finding" || lower == "findings" || lower == "rule":
		return s.findingBreakpoint(rest)
	case lower == "byte":
		return byteBreakpoint(rest)
	case strings.HasPrefix(lower, "0x") || quotedLetter.MatchString(text):
		return byteBreakpoint(text)
	case lower == "event" && hasCable:
		return eventBreakpoint(rest)
	case lower == "event" && hasGPIB && !strings.ContainsAny(rest, "0123456789"):
		if b, err := s.edgeBreakpoint(links, rest+" asserted"); err == nil {
			return b, nil
		}
		return s.breakpointOn(links, rest)
	case lower == "event":
		return Breakpoint{}, errors.New("numbered events happen only on an IEEE 1284 cable")
	case lower == "command" && hasGPIB:
		return commandBreakpoint(rest)
	case lower == "command":
		return Breakpoint{}, errors.New("commands are sent only on a GPIB")
	}
	if b, ok := gpibMessages[strings.ToUpper(text)]; ok && hasGPIB {
		return b, nil
	}
	if b, err := commandBreakpoint(text); err == nil && hasGPIB && text != "" {
		return b, nil
	}
	return s.edgeBreakpoint(links, text)
}

func (s Story) findingBreakpoint(rule string) (Breakpoint, error) {
	if rule == "" {
		return Breakpoint{Kind: BreakFinding}, nil
	}
	rules := slices.Concat([]string{"contention", "stall", "script"}, ieee1284.RuleNames(), gpib.RuleNames())
	for _, f := range s.Run.Sim.Journal.Findings {
		rules = append(rules, f.Rule)
	}
	i, err := spell.Find("rule", rule, rules)
	if err != nil {
		return Breakpoint{}, err
	}
	return Breakpoint{Kind: BreakFinding, Rule: rules[i]}, nil
}

func byteBreakpoint(text string) (Breakpoint, error) {
	value, ok := spell.Integer(text)
	if m := quotedLetter.FindStringSubmatch(text); m != nil {
		value, ok = int64(m[1][0]), true
	} else if !ok && len(text) == 2 {
		value, ok = spell.Integer("0x" + text)
	}
	if !ok || value < 0 || value > 0xFF {
		return Breakpoint{}, fmt.Errorf("%s is not a byte; write it as 0x41, 41h, 65 or 'A'", spell.Quote(text))
	}
	return Breakpoint{Kind: BreakByte, Value: int(value)}, nil
}

func eventBreakpoint(text string) (Breakpoint, error) {
	if n, ok := spell.Integer(text); ok && n >= 0 && n <= lastNumberedEvent {
		return Breakpoint{Kind: BreakEvent, Value: int(n)}, nil
	} else if ok || text == "" {
		return Breakpoint{}, fmt.Errorf("IEEE 1284 numbers its events from 0 to %d", lastNumberedEvent)
	}
	var names []string
	for e := ieee1284.CompatData; e <= ieee1284.ChainEnd; e++ {
		names = append(names, eventName(e))
	}
	i, err := spell.Find("event", text, names)
	return Breakpoint{Kind: BreakEvent, Value: int(ieee1284.CompatData) + i}, err
}

func commandBreakpoint(text string) (Breakpoint, error) {
	if text == "" {
		return Breakpoint{Kind: BreakCommand, Value: AnyCommand}, nil
	}
	if n, ok := spell.Integer(text); ok && n >= 0 && n <= 0xFF {
		return Breakpoint{Kind: BreakCommand, Value: int(n & 0x7F)}, nil
	}
	var names []string
	for b := range byte(0x80) {
		long, short := gpib.CommandLabels(b)
		names = append(names, long, short)
	}
	i, err := spell.Find("command", text, names)
	return Breakpoint{Kind: BreakCommand, Value: i / 2}, err
}

func (s Story) edgeBreakpoint(links []*bench.Link, text string) (Breakpoint, error) {
	var wires []string
	for _, l := range links {
		for _, net := range s.Run.Nets(l.Name) {
			wires = append(wires, net.Wires...)
		}
	}
	words := slices.DeleteFunc(strings.Fields(text), func(word string) bool { return word == "goes" || word == "is" || word == "=" })
	if len(words) > 1 && spell.Nearest(words[0]+words[1], wires) == strings.ToUpper(words[0])+words[1] { // "IRQ 7".
		words = slices.Replace(words, 0, 2, words[0]+words[1])
	}
	if len(words) == 0 || len(words) > 2 {
		return Breakpoint{}, fmt.Errorf("%s is no breakpoint; %s", spell.Quote(text), breakExamples)
	}
	i, ok := spell.Match(words[0], wires)
	if !ok {
		return Breakpoint{}, spell.Unknown("wire or word", words[0], append(wires, "byte", "event", "command", "finding", "line"))
	}
	b := Breakpoint{Wire: wires[i]}
	way := cmp.Or(strings.Join(words[1:], ""), "changes")
	activeLow := b.Wire[0] == 'n' || gpib.Wires.Mask(b.Wire) != 0
	way = strings.ToLower(way)
	switch {
	case slices.Contains([]string{"rises", "rise", "rising", "high", "up", "1"}, way), way == "asserted" && !activeLow, way == "released" && activeLow:
		b.Kind = BreakRise
	case slices.Contains([]string{"falls", "fall", "falling", "low", "down", "0", "asserted", "released"}, way):
		b.Kind = BreakFall
	case slices.Contains([]string{"changes", "change", "toggles", "edge", "either"}, way):
		b.Kind = BreakChange
	default:
		return Breakpoint{}, spell.Unknown("edge", way, []string{"rises", "falls", "changes", "asserted", "released"})
	}
	return b, nil
}
