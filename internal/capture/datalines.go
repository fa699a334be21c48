package capture

import (
	"cmp"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/strobe/strobe/internal/spell"
)

// This file chooses a link's data lines among channels whose names fit equally, by how they behave.

// byteGroup is eight channels that may be a link's data lines, the lowest first.
type byteGroup [8]channel

func (g byteGroup) label() string { return g[0].path() + ".." + g[7].name }

var numbered = regexp.MustCompile(`^(.*?)(\[?)(\d{1,4})\]?$`)

// byteGroups finds each run of eight numbered channels in a scope. Those that are named as data lines come back in named,
// and the other vectors in others.
func (h *header) byteGroups(l *Link) (named, others []byteGroup) {
	var stems []string
	byStem := map[string]map[int]channel{}
	for _, c := range h.channels {
		if c.scope != l.place.scope {
			continue
		}
		m := numbered.FindStringSubmatch(c.name)
		if m == nil || l.isControl(c.signal) {
			continue
		}
		stem := m[1] + m[2]
		if byStem[stem] == nil {
			stems = append(stems, stem)
			byStem[stem] = map[int]channel{}
		}
		number, _ := strconv.Atoi(m[3])
		byStem[stem][number] = c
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
			distinct = append(distinct, g)
			channels = append(channels, g[:]...)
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
	if !byName || len(distinct) > 1 {
		l.Guess = best.label() + " are taken for the data lines" + reason + alsoPossible(distinct[1:])
	}
}

// alsoPossible is the clause that lists the bytes that were not chosen, if there are any.
func alsoPossible(others []byteGroup) string {
	const mostListed = 4
	if len(others) == 0 {
		return ""
	}
	return "; also possible: " + strings.Join(spell.Names(others[:min(len(others), mostListed)], byteGroup.label), ", ")
}
