package capture

import (
	"cmp"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/strobe/strobe/engine"
)

// This file chooses among channels whose names fit equally, by how they behave, and says what it chose.

// byteGroup is eight channels that may be a link's data lines, the lowest first.
type byteGroup [8]channel

func (g byteGroup) label() string { return g[0].path() + ".." + g[7].name }

var numbered = regexp.MustCompile(`^(.*?)(\[?)(\d{1,4})\]?$`)

// byteGroups finds each run of eight numbered channels in a scope. It returns apart those that are named as data lines.
func (h *header) byteGroups(l *Link) (named, others []byteGroup) {
	var stems []string
	byStem := map[string]map[int]channel{}
	for _, c := range h.channels {
		if c.scope != l.place.scope {
			continue
		}
		if m := numbered.FindStringSubmatch(c.name); m != nil && !l.controls(c.signal) {
			stem := m[1] + m[2]
			if byStem[stem] == nil {
				stems, byStem[stem] = append(stems, stem), map[int]channel{}
			}
			number, _ := strconv.Atoi(m[3])
			byStem[stem][number] = c
		}
	}
	for _, stem := range stems {
		numbers, isVector := slices.Sorted(maps.Keys(byStem[stem])), strings.HasSuffix(stem, "[")
		r, _ := l.vocabulary.read(byStem[stem][numbers[0]].name)
		isNamed := r.wire == l.vocabulary.Data && (r.prefix == l.place.prefix || r.prefix == "")
		isWhole := len(numbers) == 8 || isVector && isNamed && len(numbers)%8 == 0
		for run := range slices.Chunk(numbers, 8) {
			if !isWhole || run[7] != run[0]+7 {
				break
			}
			var g byteGroup
			for i, number := range run {
				g[i] = byStem[stem][number]
			}
			if isNamed {
				named = append(named, g)
			} else if isVector {
				others = append(others, g)
			}
		}
	}
	return named, others
}

// controls reports whether a signal is on a wire of the link other than a data line.
func (l *Link) controls(signal int) bool {
	return slices.ContainsFunc(l.probes, func(p probe) bool { return p.signal == signal && p.wire&l.vocabulary.Data == 0 })
}

// strobe is the channel of the link's strobe.
func (l *Link) strobe() (probe, bool) {
	i := slices.IndexFunc(l.probes, func(p probe) bool { return p.wire == l.vocabulary.Strobe })
	if i < 0 {
		return probe{}, false
	}
	return l.probes[i], true
}

// fitAsData is higher the more a byte is steady during each strobe, and changes between them.
func fitAsData(g byteGroup, strobes []pulse, seen map[int]history) (fit int) {
	var before [8]level
	for i, p := range strobes {
		var now [8]level
		moves := false
		for bit, c := range g {
			now[bit] = seen[c.signal].levelAt(p.from)
			moves = moves || now[bit] > high || seen[c.signal].movesWithin(p)
		}
		if moves {
			fit--
		} else if i > 0 && now != before {
			fit++
		}
		before = now
	}
	return fit
}

// chooseData settles a link's data lines where several bytes could be them, or none is named as such.
func (h *header) chooseData(l *Link) {
	v := l.vocabulary
	strobe, hasStrobe := l.strobe()
	if !hasStrobe || l.mapped&v.Data != 0 {
		return
	}
	groups, others := h.byteGroups(l)
	isPresent := func(g byteGroup) bool { return l.uses(g[0].signal) }
	present := slices.IndexFunc(groups, isPresent)
	switch {
	case l.wired()&v.Data != 0 && (present < 0 || len(groups) == 1):
		return
	case present > 0:
		groups[0], groups[present] = groups[present], groups[0]
	}
	byName := len(groups) > 0
	if !byName && hasHandshake(l) {
		groups = others
	}
	var distinct []byteGroup
	channels := []channel{strobe.channel}
	for _, g := range groups {
		if !slices.ContainsFunc(distinct, func(d byteGroup) bool { return d[0].signal == g[0].signal }) {
			distinct, channels = append(distinct, g), append(channels, g[:]...)
		}
	}
	if len(distinct) == 0 {
		return
	}
	seen := h.observe(channels)
	strobes := seen[strobe.signal].pulses(low)
	if strobe.inverted {
		strobes = seen[strobe.signal].pulses(high)
	}
	slices.SortStableFunc(distinct, func(a, b byteGroup) int {
		return cmp.Compare(fitAsData(b, strobes, seen), fitAsData(a, strobes, seen))
	})
	best, reason := distinct[0], ", being steady at the strobes and changing between them"
	if fitAsData(best, strobes, seen) <= 0 {
		if !byName {
			return
		}
		reason = ", by the name alone"
	}
	l.probes = slices.DeleteFunc(l.probes, func(p probe) bool { return p.wire&v.Data != 0 })
	for bit, c := range best {
		l.probes = append(l.probes, probe{channel: c, wire: v.dataWire(bit)})
	}
	l.Guess = ""
	if byName && len(distinct) == 1 {
		return
	}
	l.Guess = best.label() + " are taken for the data lines" + reason
	if len(distinct) > 1 {
		const mostListed = 4
		var labels []string
		for _, g := range distinct[1:min(len(distinct), 1+mostListed)] {
			labels = append(labels, g.label())
		}
		l.Guess += "; also possible: " + strings.Join(labels, ", ")
	}
}

// dropCopies leaves out each link that repeats another, as a design's registers and inner signals repeat its pins.
func (h *header) dropCopies(links []*Link) (kept []*Link) {
	var channels []channel
	for _, l := range links {
		strobe, _ := l.strobe()
		channels = append(channels, strobe.channel)
	}
	seen := h.observe(channels)
	edges := func(l *Link) history {
		strobe, _ := l.strobe()
		return seen[strobe.signal]
	}
	// The wires themselves rest high, lie in the outermost scope, and tend to have no prefix.
	rank := func(l *Link) []int {
		inverted := 1
		if edges(l).restsHigh() {
			inverted = 0
		}
		return []int{inverted, strings.Count(l.place.scope, "."), min(len(l.place.prefix), 1), -len(l.probes)}
	}
	kept = slices.Clone(links)
	for _, original := range slices.SortedStableFunc(slices.Values(links), func(a, b *Link) int { return slices.Compare(rank(a), rank(b)) }) {
		if !slices.Contains(kept, original) {
			continue
		}
		var copies []string
		kept = slices.DeleteFunc(kept, func(l *Link) bool {
			order := slices.Compare(rank(original), rank(l))
			isWholeCopy := order < 0 && inStep(edges(original), edges(l))
			isOneDevice := order <= 0 && !l.Family.Cable && isShare(edges(original), edges(l))
			if l.Family != original.Family || !isWholeCopy && !isOneDevice {
				return false
			}
			copies = append(copies, l.Name)
			return true
		})
		if copies != nil {
			h.notes = append(h.notes, fmt.Sprintf("the signals of %s move in step with those of %s, so they are taken for a copy and left out; --link %s reads them",
				strings.Join(copies, ", "), original.Name, copies[0]))
		}
	}
	return kept
}

// active lists a strobe's pulses away from its resting level.
func (h history) active() []pulse {
	if h.restsHigh() {
		return h.pulses(low)
	}
	return h.pulses(high)
}

func (p pulse) apart(q pulse) engine.Time { return max(p.from-q.from, q.from-p.from) }

// inStep reports whether two strobes pulse together. A synchroniser's lag may be longer than the shortest pulses, so the
// first pulse sets how far apart the later ones may be.
func inStep(a, b history) bool {
	first, second := a.active(), b.active()
	n := min(len(first), len(second))
	if n == 0 || max(len(first), len(second)) > n+1 {
		return false
	}
	for i := range n {
		if first[i].apart(second[i]) > max(first[i].to-first[i].from, first[0].to-first[0].from) {
			return false
		}
	}
	return true
}

// isShare reports whether a strobe has some of another's pulses and no others, as one device's driver has of a bus's.
func isShare(whole, part history) bool {
	all, some := whole.active(), part.active()
	if len(some) == 0 || len(some)+1 >= len(all) {
		return false
	}
	for _, p := range some {
		if !slices.ContainsFunc(all, func(q pulse) bool { return p.apart(q) <= (p.to-p.from)/4 }) {
			return false
		}
	}
	return true
}

// noteUnused says which other channels looked like a link, and what they lacked.
func (h *header) noteUnused(drafts, links []*Link) {
	const mostNotes = 4
	for _, d := range drafts {
		strobe, hasStrobe := d.strobe()
		looksLikeLink := hasStrobe && hasHandshake(d)
		usesStrobe := func(l *Link) bool { return l.uses(strobe.signal) }
		if !looksLikeLink || len(h.notes) >= mostNotes || slices.ContainsFunc(links, usesStrobe) {
			continue
		}
		why := "no data lines go with it"
		if d.doubts != nil {
			why = d.doubts[0]
		}
		h.notes = append(h.notes, fmt.Sprintf("%s could be another link's %s, but %s; --map chooses it", printable(strobe.path()), d.vocabulary.nameOf(strobe.wire), why))
	}
}
