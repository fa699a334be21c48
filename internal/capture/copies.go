package capture

import (
	"fmt"
	"slices"
	"strings"

	"github.com/strobe/strobe/engine"
)

// This file leaves out the links that only repeat another, and says which channels were left out.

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
			isOneDevice := order <= 0 && !l.Family.Cable && hasSubsetOfPulses(edges(original), edges(l))
			isCopy := l.Family == original.Family && (isWholeCopy || isOneDevice)
			if !isCopy {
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

// apart is the time between the starts of two pulses.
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

// hasSubsetOfPulses reports whether a strobe has some of another's pulses and no others, as one device's driver has of a bus's.
func hasSubsetOfPulses(whole, part history) bool {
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
