package breakpoint

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/internal/analysis/diagnose"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/parts"
)

const (
	longestBreakpoint = 200
	breakExamples     = `write one such as "Busy rises", "byte 0x41", "event 36", "command SPE", "pc:12" or "finding"`
)

var (
	partThenLine = regexp.MustCompile(`(?i)^([^\s:,]+)(?: ?: ?|,? line )(\d{1,7})$`)
	lineThenPart = regexp.MustCompile(`(?i)^line (\d{1,7})(?: (?:of|in|on) (\S+))?$`)
	onLink       = regexp.MustCompile(`(?i)^(.+) on (\S+)$`)
	bareDigits   = regexp.MustCompile(`^[[:xdigit:]]+$`)
	quotedLetter = regexp.MustCompile(`^["'‘“]([ -~])["'’”]$`)
)

// Parse reads a breakpoint as people type it. Its error offers the nearest valid name.
func (s Finder) Parse(text string) (Breakpoint, error) {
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
	if b.Kind != OnFinding {
		b.Link = name
	}
	return b, err
}

func (s Finder) lineBreakpoint(name, number string) (Breakpoint, error) {
	scripted := slices.DeleteFunc(slices.Clone(s.Bench.Parts), func(p *bench.Part) bool { return !p.Scripted() })
	if name == "" && len(scripted) > 1 {
		return Breakpoint{}, fmt.Errorf("say whose script it is, as in \"%s:%s\"", scripted[0].Name, number)
	}
	if name == "" && len(scripted) == 1 {
		name = scripted[0].Name
	}
	i, err := spell.Find("part with a script", name, spell.Names(scripted, func(p *bench.Part) string { return p.Name }))
	if err != nil {
		return Breakpoint{}, err
	}
	p := scripted[i]
	line, _ := spell.Integer(number) // The pattern lets only digits through.
	if lines := len(slices.Collect(strings.Lines(p.Script()))); line < 1 || int(line) > lines {
		return Breakpoint{}, fmt.Errorf("%s's script has %s", p.Name, spell.Plural(lines, "line"))
	}
	return Breakpoint{Kind: OnLine, Part: p.Name, Line: int(line)}, nil
}

// breakpointOn reads a breakpoint that may be in the terms of any of the links' buses.
func (s Finder) breakpointOn(links []*bench.Link, text string) (Breakpoint, error) {
	word, rest, _ := strings.Cut(text, " ")
	word = strings.ToLower(word)
	switch {
	case word == "finding" || word == "findings" || word == "rule":
		return s.findingBreakpoint(rest)
	case word == "byte":
		return byteBreakpoint(rest)
	case strings.HasPrefix(word, "0x") || quotedLetter.MatchString(text):
		return byteBreakpoint(text)
	}
	for _, l := range links {
		if trigger, ok := triggerOf(l.Family(), word); ok {
			value, name, err := trigger.Parse(rest)
			return Breakpoint{Kind: Kind(word), Value: value, ValueName: name}, err
		}
	}
	for _, l := range links {
		rewrite := l.Family().Presentation.Synonyms
		if rewrite == nil {
			continue
		}
		if synonyms := rewrite(text); len(synonyms) > 0 {
			return s.firstOf(links, synonyms)
		}
	}
	for _, family := range s.knownFamilies() {
		if trigger, ok := triggerOf(family, word); ok {
			return Breakpoint{}, errors.New(trigger.Absent)
		}
	}
	return s.edgeBreakpoint(links, text)
}

// firstOf returns the first of some texts that is a breakpoint, or else the error of the last.
func (s Finder) firstOf(links []*bench.Link, texts []string) (b Breakpoint, err error) {
	for _, text := range texts {
		b, err = s.breakpointOn(links, text)
		if err == nil {
			break
		}
	}
	return b, err
}

func triggerOf(family *bus.Family, word string) (bus.Trigger, bool) {
	for _, trigger := range family.Presentation.Triggers {
		if trigger.Word == word {
			return trigger, true
		}
	}
	return bus.Trigger{}, false
}

// knownFamilies returns the buses of all the parts that the bench could use.
func (s Finder) knownFamilies() (families []*bus.Family) {
	catalogue := s.Bench.Catalogue()
	if catalogue == nil { // The bench of a capture was never parsed.
		catalogue = parts.Builtin
	}
	for _, t := range catalogue {
		for _, port := range t.Ports {
			if !slices.Contains(families, port.End.Family) {
				families = append(families, port.End.Family)
			}
		}
	}
	return families
}

// keywords lists the words that a breakpoint can start with.
func (s Finder) keywords() []string {
	words := []string{"byte"}
	for _, family := range s.knownFamilies() {
		for _, trigger := range family.Presentation.Triggers {
			words = append(words, trigger.Word)
		}
	}
	return append(words, "finding", "line")
}

func (s Finder) findingBreakpoint(rule string) (Breakpoint, error) {
	if rule == "" {
		return Breakpoint{Kind: OnFinding}, nil
	}
	rules := append(diagnose.RuleNames(s.knownFamilies()), "script")
	for _, family := range s.knownFamilies() {
		rules = append(rules, family.Rules...)
	}
	for _, f := range s.Run.Sim.Journal.Findings {
		rules = append(rules, f.Rule)
	}
	i, err := spell.Find("rule", rule, rules)
	if err != nil {
		return Breakpoint{}, err
	}
	return Breakpoint{Kind: OnFinding, Rule: rules[i]}, nil
}

func byteBreakpoint(text string) (Breakpoint, error) {
	value, ok := spell.Integer(text)
	if m := quotedLetter.FindStringSubmatch(text); m != nil {
		value, ok = int64(m[1][0]), true
	} else if bareDigits.MatchString(text) { // Hex, as the page shows every byte.
		value, ok = spell.Integer("0x" + text)
	}
	if !ok || value < 0 || value > 0xFF {
		return Breakpoint{}, fmt.Errorf("%s is not a byte; write it in hex, as 41, 0x41 or 41h, or as 'A'", spell.Quote(text))
	}
	return Breakpoint{Kind: OnByte, Value: int(value)}, nil
}

func (s Finder) edgeBreakpoint(links []*bench.Link, text string) (Breakpoint, error) {
	var wires, lowWhenAsserted []string
	for _, l := range links {
		for _, net := range s.Run.Nets(l.Name) {
			wires = append(wires, net.Wires...)
			if l.Family().Presentation.ActiveLow {
				lowWhenAsserted = append(lowWhenAsserted, net.Wires...)
			}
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
		return Breakpoint{}, spell.Unknown("wire or word", words[0], append(wires, s.keywords()...))
	}
	wire := wires[i]
	activeLow := wire[0] == 'n' || slices.Contains(lowWhenAsserted, wire)
	kind, err := edgeKind(strings.ToLower(strings.Join(words[1:], "")), activeLow)
	if err != nil {
		return Breakpoint{}, err
	}
	return Breakpoint{Kind: kind, Wire: wire}, nil
}

// edgeKind reads the word for an edge, in lower case. With no word, any change is meant.
func edgeKind(word string, activeLow bool) (Kind, error) {
	asserted, released := OnRise, OnFall
	if activeLow {
		asserted, released = OnFall, OnRise
	}
	switch word {
	case "rises", "rise", "rising", "high", "up", "1":
		return OnRise, nil
	case "falls", "fall", "falling", "low", "down", "0":
		return OnFall, nil
	case "", "changes", "change", "toggles", "edge", "either":
		return OnChange, nil
	case "asserted":
		return asserted, nil
	case "released":
		return released, nil
	}
	return "", spell.Unknown("edge", word, []string{"rises", "falls", "changes", "asserted", "released"})
}
