package capture

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/strobe/strobe/internal/spell"
)

// This file tells a user which wires were found, and proposes a map for the rest.

// MapError says that the channels' names are not enough to go by.
type MapError struct {
	Channels []string `json:"channels"` // As [Options.Map] takes them.
	Drafts   []Draft  `json:"drafts"`   // The likeliest bus first.
}

// Draft says which of one bus's wires the names have found.
type Draft struct {
	Bus     string            `json:"bus"`
	Wires   []string          `json:"wires"`
	Needed  []string          `json:"needed"`  // Those without which nothing can be decoded.
	Guesses map[string]string `json:"guesses"` // Channels, by wire.
	Doubts  []string          `json:"doubts"`  // Sentences, about wires that two channels claim.

	example string
}

func (e *MapError) Error() string {
	const shown = 40
	text := "the channels' names do not say which wire is which\n  channels: " +
		cmp.Or(strings.Join(spell.Names(e.Channels[:min(len(e.Channels), shown)], printable), ", "), "there are none")
	if more := len(e.Channels) - shown; more > 0 {
		text += fmt.Sprintf(" and %s more", spell.Count(more))
	}
	for _, d := range e.Drafts {
		var found, optional, clauses []string
		for _, wire := range d.Wires {
			if name, ok := d.Guesses[wire]; ok {
				found = append(found, wire+"="+printable(name))
			} else if !slices.Contains(d.Needed, wire) {
				optional = append(optional, wire)
			}
		}
		addClause := func(verb string, wires []string) {
			if len(wires) > 0 {
				clauses = append(clauses, verb+" "+strings.Join(wires, ", "))
			}
		}
		addClause("needs", d.Needed)
		addClause("can also use", optional)
		addClause("found", found)
		text += fmt.Sprintf("\n  %s: %s", d.Bus, strings.Join(slices.Concat(d.Doubts, clauses), "; "))
	}
	return text
}

// Example is a map of the file's own channels for the likeliest bus, quoted for a shell.
func (e *MapError) Example() string {
	return "'" + strings.ReplaceAll(e.Drafts[0].example, "'", `'\''`) + "'"
}

// exampleMap writes a draft as a map. The first free channels stand in for those that it cannot do without.
func (h *header) exampleMap(draft Link, label func(channel) string) string {
	l, v := &draft, draft.vocabulary
	l.probes = slices.Clone(l.probes)
	for _, wires := range []uint64{l.lacking() & v.Data, l.lacking() & v.Strobe} {
		for _, c := range h.channels {
			if wires != 0 && !l.uses(c.signal) {
				l.probes = append(l.probes, probe{channel: c, wire: wires & -wires})
				wires &= wires - 1
			}
		}
	}
	var pairs []string
	for _, p := range slices.SortedFunc(slices.Values(l.probes), func(a, b probe) int { return cmp.Compare(a.wire, b.wire) }) {
		pairs = append(pairs, v.nameOf(p.wire)+"="+printable(p.label(label)))
	}
	return strings.Join(pairs, ",")
}

func (p probe) label(of func(channel) string) string {
	if p.inverted {
		return "!" + of(p.channel)
	}
	return of(p.channel)
}

// printable quotes a name only if it could act on a terminal, or is very long.
func printable(name string) string {
	if quoted := spell.Quote(name); quoted != `"`+strings.ReplaceAll(name, `\`, `\\`)+`"` {
		return quoted
	}
	return name
}

// mapError describes the drafts. If no name gave a strobe, it first looks for channels that behave as a handshake.
func (h *header) mapError(drafts []*Link) error {
	if !slices.ContainsFunc(drafts, func(l *Link) bool { return l.wired()&l.vocabulary.Strobe != 0 }) {
		if found := h.findHandshake(); found != nil {
			if i := slices.IndexFunc(drafts, func(l *Link) bool { return found.fits(l.Family.Capture.Shape) }); i >= 0 {
				found.propose(drafts[i])
			}
		}
	}
	return h.describeDrafts(drafts)
}

func (h *header) describeDrafts(drafts []*Link) *MapError {
	e := &MapError{}
	scoped := slices.ContainsFunc(h.channels, func(c channel) bool { return c.scope != h.channels[0].scope })
	label := func(c channel) string {
		if scoped && c.scope != "" {
			return c.scope + "." + c.name
		}
		return c.name
	}
	e.Channels = spell.Names(h.channels, label)
	slices.SortStableFunc(drafts, func(a, b *Link) int { return cmp.Compare(len(b.probes), len(a.probes)) })
	for _, l := range drafts {
		v := l.vocabulary
		d := Draft{ // No list is nil, which JSON would write as null.
			Bus:     v.family.ID,
			Wires:   v.family.Wires.Of(^v.Optional),
			Needed:  append([]string{}, v.family.Wires.Of(l.lacking())...),
			Guesses: map[string]string{},
			Doubts:  append([]string{}, l.doubts...),
			example: h.exampleMap(*l, label),
		}
		for _, p := range l.probes {
			d.Guesses[v.nameOf(p.wire)] = p.label(label)
		}
		e.Drafts = append(e.Drafts, d)
	}
	return e
}
