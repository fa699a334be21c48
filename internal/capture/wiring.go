package capture

import (
	"cmp"
	"fmt"
	"math/bits"
	"regexp"
	"slices"
	"strings"

	"github.com/strobe/strobe/internal/spell"
)

// candidate is a channel whose name means something on a bus.
type candidate struct {
	channel
	nameMatch
}

func (c candidate) place() place { return place{c.scope, c.prefix} }

// findLinks finds the links among the channels.
func (h *header) findLinks(o Options) ([]*Link, error) {
	buses, err := busesFor(o)
	if err != nil {
		return nil, err
	}
	var links, drafts, unused []*Link
	for _, v := range buses {
		found, err := h.draftLinks(v, o.Map)
		if err != nil {
			return nil, err
		}
		drafts = append(drafts, found[0])
		for _, l := range found {
			h.chooseData(l)
			if l.lacking() == 0 && l.doubts == nil {
				links = append(links, l)
			} else {
				unused = append(unused, l)
			}
		}
	}
	if len(links) == 0 {
		return nil, h.mapError(drafts)
	}
	// Beside a link with a handshake, a strobe and a byte are some other part of the design.
	if slices.ContainsFunc(links, hasHandshake) {
		links = slices.DeleteFunc(links, func(l *Link) bool { return !hasHandshake(l) })
	}
	slices.SortStableFunc(links, func(a, b *Link) int { return cmp.Compare(a.firstSignal(), b.firstSignal()) })
	nameLinks(links)
	if o.Link != "" {
		i, err := spell.Find("link", o.Link, spell.Names(links, func(l *Link) string { return l.Name }))
		if err != nil {
			return nil, err
		}
		links = links[i : i+1]
	} else {
		h.noteUnused(unused, links)
		if len(links) > 1 && !h.isOurs() {
			links = h.dropCopies(links)
		}
	}
	if len(links) > maxLinks {
		return nil, fmt.Errorf("it has over %d links; name one, such as %s", maxLinks, links[0].Name)
	}
	return links, h.finishLinks(links, o)
}

// finishLinks gives each link its mode, and notes its missing wires.
func (h *header) finishLinks(links []*Link, o Options) error {
	mode := o.Mode
	if mode != "" {
		var modes []string
		for _, v := range vocabulariesOf(o.Families) {
			modes = append(modes, v.family.Modes...)
		}
		i, err := spell.Find("mode", mode, modes)
		if err != nil {
			return err
		}
		mode = modes[i]
	}
	for _, l := range links {
		l.Missing = (1<<len(l.vocabulary.family.Wires) - 1) &^ l.wired() &^ l.vocabulary.Optional
		if len(l.Family.Modes) > 0 {
			l.Mode = cmp.Or(mode, h.modes[l.place.scope])
		}
	}
	return nil
}

var notInNames = regexp.MustCompile(`[^\pL\pN_-]+`)

// nameLinks names each link after its prefix or its scope, as a bench could, and all differently.
func nameLinks(links []*Link) {
	taken := map[string]bool{}
	for _, l := range links {
		scope := l.place.scope[strings.LastIndexByte(l.place.scope, '.')+1:]
		name := []rune(strings.Trim(notInNames.ReplaceAllString(cmp.Or(l.place.prefix, scope), "_"), "_"))
		stem := string(name[:min(len(name), 40)])
		if stem == "" || strings.HasPrefix(stem, "libsigrok") {
			stem = l.Family.LinkName
		}
		l.Name = stem
		for n := 2; taken[l.Name]; n++ {
			l.Name = fmt.Sprint(stem, n)
		}
		taken[l.Name] = true
	}
}

// draftLinks wires a link around each strobe of a bus, the most complete first. With no strobe one link is still drafted.
func (h *header) draftLinks(v *vocabulary, channelMap map[string]string) ([]*Link, error) {
	var all []candidate
	var places []place
	matches := map[string]nameMatch{} // A design's modules repeat their names.
	for _, c := range h.channels {
		r, known := matches[c.name]
		if !known {
			r, _ = v.read(c.name)
			matches[c.name] = r
		}
		if r.wire != 0 {
			found := candidate{c, r}
			all = append(all, found)
			if r.wire == v.Strobe && len(places) <= 2*maxLinks && !slices.Contains(places, found.place()) {
				places = append(places, found.place())
			}
		}
	}
	given := &Link{Family: v.family, vocabulary: v}
	if err := h.applyMap(given, channelMap); err != nil {
		return nil, err
	}
	given.mapped = given.wired() | given.none
	if strobe, mapped := given.strobe(); mapped {
		r, _ := v.read(strobe.name)
		places = []place{{strobe.scope, r.prefix}}
	} else if len(places) == 0 {
		places = []place{{}}
	}
	var links []*Link
	for _, p := range places {
		l := *given
		l.place, l.probes = p, slices.Clone(given.probes)
		l.gather(all, func(c candidate) bool { return c.place() == p })
		l.gather(all, func(c candidate) bool { return c.scope == p.scope && c.prefix == "" })
		if l.lacking() != 0 { // Some dumps give each module, or each signal, a scope of its own.
			l.gather(all, func(c candidate) bool { return c.prefix == p.prefix && !slices.Contains(places, c.place()) })
		}
		links = append(links, &l)
	}
	slices.SortStableFunc(links, func(a, b *Link) int { return cmp.Compare(bits.OnesCount64(b.wired()), bits.OnesCount64(a.wired())) })
	// A Verilog net has a name in each module that it passes through, and a map is for one link.
	var distinct []*Link
	for _, l := range links {
		strobe, hasStrobe := l.strobe()
		if !slices.ContainsFunc(distinct, func(d *Link) bool { return len(given.probes) > 0 || !hasStrobe || d.uses(strobe.signal) }) {
			distinct = append(distinct, l)
		}
	}
	return distinct, nil
}

// gather gives each wire that has no channel yet the best-named candidate among those that belong.
func (l *Link) gather(all []candidate, belongs func(candidate) bool) {
	v := l.vocabulary
	var near []candidate
	for _, c := range all {
		if belongs(c) {
			near = append(near, c)
		}
	}
	usesAltNames := slices.ContainsFunc(near, func(c candidate) bool { return c.alt && c.wire == v.Strobe }) &&
		slices.ContainsFunc(near, func(c candidate) bool { return v.altNames[c.stem]&v.AltWitness != 0 })
	slices.SortStableFunc(near, func(a, b candidate) int { return cmp.Compare(a.spareWords, b.spareWords) })
	settled, chosen := l.wired()|l.none, map[uint64]candidate{}
	for _, c := range near {
		if usesAltNames {
			c.wire = cmp.Or(v.altNames[c.stem], c.wire)
		}
		rival, taken := chosen[c.wire]
		untrusted := c.alt && !usesAltNames
		spokenFor := c.wire&settled != 0 || l.uses(c.signal)
		switch {
		case c.wire == v.Data || untrusted || spokenFor:
		case !taken:
			chosen[c.wire] = c
			l.probes = append(l.probes, probe{channel: c.channel, wire: c.wire})
		case rival.spareWords == c.spareWords && len(l.doubts) < len(v.family.Wires):
			l.doubts = append(l.doubts, fmt.Sprintf("%s could be %s or %s", v.nameOf(c.wire), spell.Quote(rival.name), spell.Quote(c.name)))
		}
	}
	l.gatherData(near)
}

// gatherData picks the set of numbered channels that is most like a byte. They may count from 0 or from 1.
func (l *Link) gatherData(near []candidate) {
	v := l.vocabulary
	var best []probe
	for _, stem := range v.DataStems {
		byNumber, numbers := map[int]channel{}, uint64(0)
		for _, c := range slices.Backward(near) {
			if c.wire == v.Data && c.stem == stem {
				byNumber[c.number] = c.channel
				numbers |= 1 << min(c.number, 63)
			}
		}
		base := 0
		hasZero, hasEight := numbers&1 != 0, numbers&(1<<8) != 0
		usuallyFromOne := v.DataFromOne && stem == v.DataStems[0]
		if !hasZero && (hasEight || usuallyFromOne) {
			base = 1
		}
		var found []probe
		for n := range 8 {
			c, ok := byNumber[base+n]
			isFree := (l.wired()|l.none)&v.dataWire(n) == 0
			if ok && isFree && !l.uses(c.signal) {
				found = append(found, probe{channel: c, wire: v.dataWire(n)})
			}
		}
		// More than eight are an analyser's own numbers, or a wider bus. Only the first eight, whole, are worth a guess.
		wide := numbers>>(base+8) != 0
		worthAGuess := len(found) == 8 && base == 0 && len(best) == 0
		noBetter := len(found) <= len(best) && l.Guess == ""
		switch {
		case wide && !worthAGuess, noBetter:
		case wide:
			best, l.Guess = found, fmt.Sprintf("%s to %s are taken for the data lines", found[0].name, found[7].name)
		case len(found) >= len(best):
			best, l.Guess = found, ""
		}
	}
	// A few strays among channels that are named otherwise are the analyser's spare ones.
	mapped := bits.OnesCount64(l.wired() & v.Data)
	completesByte := mapped > 0 && l.Guess == "" && len(best)+mapped == 8
	if len(best) >= 4 || completesByte {
		l.probes = append(l.probes, best...)
	}
}
