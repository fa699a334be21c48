package ieee1284

import (
	"strings"
	"unicode"
)

// withWireNames rewrites the first mention of each wire that this phase renames, as in "HostClk (nStrobe)".
func (p Phase) withWireNames(text string) string {
	var out strings.Builder
	var mentioned uint64
	for text != "" {
		end := strings.IndexFunc(text, func(r rune) bool { return !unicode.IsLetter(r) })
		if end < 0 {
			end = len(text)
		}
		word := text[:max(end, 1)]
		text = text[len(word):]
		wire := wireNamed[word] &^ mentioned
		if wire != 0 && p.WireName(wire) != word {
			word = p.WireName(wire) + " (" + word + ")"
		}
		mentioned |= wire
		out.WriteString(word)
	}
	return out.String()
}

// wireNamed holds the control and status wires by their compatibility-mode names.
var wireNamed = func() map[string]uint64 {
	wires := map[string]uint64{}
	for _, name := range ControlAndStatus {
		wires[name] = Wires.Mask(name)
	}
	return wires
}()

// compatibilityNames rewrites a breakpoint that starts with a wire's name in another mode, such as "HostClk falls".
func compatibilityNames(text string) []string {
	for _, own := range ControlAndStatus {
		s := signals[wireNamed[own]]
		for _, name := range []string{s.reverse, s.ecp, s.epp, strings.ReplaceAll(s.ecp, " ", ""), strings.ReplaceAll(s.epp, " ", "")} {
			rest, found := strings.CutPrefix(strings.ToLower(text)+" ", strings.ToLower(name)+" ")
			if name == "" || !found {
				continue
			}
			// Each name says by its own n which level asserts it.
			asserted, released := "rises", "falls"
			if name[0] == 'n' {
				asserted, released = released, asserted
			}
			rest = strings.NewReplacer("asserted", asserted, "released", released).Replace(rest)
			return []string{strings.TrimSpace(own + " " + rest)}
		}
	}
	return nil
}
