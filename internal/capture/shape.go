package capture

import (
	"cmp"
	"slices"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
)

// maxShapeChannels is the most channels among which a handshake is sought. An analyser has fewer.
const maxShapeChannels = 64

// handshake is a set of channels that behave as a bus does, whatever their names.
type handshake struct {
	strobe channel
	pulses []pulse
	data   []channel
	// rising and falling each pulse once for a byte. One goes high to answer, and the other low. Either may be absent.
	rising, falling *channel
	fallsFirst      bool
	// marks are steady at each strobe too, but low for some bytes, as ATN and EOI are. The one most often low is first.
	marks []channel
	// movingBits counts the data lines that change, and setup is the least time from their change to a strobe.
	movingBits int
	setup      engine.Time
}

// findHandshake tries each channel as the strobe.
func (h *header) findHandshake() (best *handshake) {
	if len(h.channels) > maxShapeChannels {
		return nil
	}
	seen := h.observe(h.channels)
	for _, c := range h.channels {
		s := h.handshakeAround(c, seen)
		if s != nil && (best == nil || s.beats(best)) {
			best = s
		}
	}
	return best
}

// beats prefers the handshake with more moving data lines, and then the one whose strobe follows them soonest.
func (s *handshake) beats(other *handshake) bool {
	return cmp.Or(cmp.Compare(s.movingBits, other.movingBits), cmp.Compare(other.setup, s.setup)) > 0
}

// handshakeAround returns nil unless eight neighbouring channels are steady during the pulses of a strobe.
func (h *header) handshakeAround(strobe channel, seen map[int]history) *handshake {
	s := &handshake{strobe: strobe, pulses: seen[strobe.signal].pulses(low), setup: engine.Never}
	if len(s.pulses) < 2 {
		return nil
	}
	count := func(holds func(pulse) bool) (n int) {
		for _, p := range s.pulses {
			if holds(p) {
				n++
			}
		}
		return n
	}
	lowCount := func(c channel) int { return count(func(p pulse) bool { return seen[c.signal].levelAt(p.from) == low }) }
	// A data line changes at most once between two strobes. An answer goes there and back.
	answers := func(c channel) bool { return len(seen[c.signal]) > len(s.pulses)*3/2+1 }
	steady := func(c channel) bool {
		return c != strobe && !answers(c) && count(seen[c.signal].movesWithin) <= len(s.pulses)/10
	}
	varies := func(c channel) bool { return lowCount(c) > 0 && lowCount(c) < len(s.pulses) }
	for first := 0; first+8 <= len(h.channels); first++ {
		window := h.channels[first : first+8]
		moving := len(slices.DeleteFunc(slices.Clone(window), func(c channel) bool { return !varies(c) }))
		// Text leaves the top bit still, so of two windows that tie, the one whose lowest line moves is the byte.
		ties := moving > 0 && moving == s.movingBits
		winsTie := ties && varies(window[0]) && !varies(s.data[0])
		better := moving > s.movingBits || winsTie
		if better && !slices.ContainsFunc(window, func(c channel) bool { return !steady(c) }) {
			s.data, s.movingBits = window, moving
		}
	}
	if s.data == nil {
		return nil
	}
	for _, c := range s.data {
		for _, e := range seen[c.signal][1:] {
			if i := slices.IndexFunc(s.pulses, func(p pulse) bool { return p.from >= e.at }); i >= 0 {
				s.setup = min(s.setup, s.pulses[i].from-e.at)
			}
		}
	}
	for _, c := range h.channels {
		// An answer's level just before the strobes is the one that it rests at.
		restsLow := 2*count(func(p pulse) bool { return seen[c.signal].levelAt(p.from-1) == low }) > len(s.pulses)
		switch {
		case c == strobe || slices.Contains(s.data, c):
		case answers(c) && restsLow:
			s.rising = &c
		case answers(c):
			s.falling = &c
		case steady(c) && varies(c):
			s.marks = append(s.marks, c)
		}
	}
	slices.SortStableFunc(s.marks, func(a, b channel) int { return cmp.Compare(lowCount(b), lowCount(a)) })
	s.fallsFirst = s.falling != nil && 2*count(func(p pulse) bool { return seen[s.falling.signal].levelAt(p.to-1) == low }) > len(s.pulses)
	return s
}

// fits reports whether the order of the answers is a bus's.
func (s *handshake) fits(shape bus.Shape) bool {
	return shape.Rising != 0 && shape.FallsWithinStrobe == s.fallsFirst
}

// propose gives a draft the handshake's channels, for the wires that have none.
func (s *handshake) propose(l *Link) {
	v, shape := l.vocabulary, l.Family.Capture.Shape
	if l.Guess != "" { // The data lines were taken only for being the first eight.
		l.probes = slices.DeleteFunc(l.probes, func(p probe) bool { return p.wire&v.Data&^l.mapped != 0 })
	}
	give := func(wire uint64, c *channel) {
		if c != nil && wire&^(l.wired()|l.none) != 0 && !l.uses(c.signal) {
			l.probes = append(l.probes, probe{channel: *c, wire: wire})
		}
	}
	give(v.Strobe, &s.strobe)
	for bit := range s.data {
		give(v.dataWire(bit), &s.data[bit])
	}
	give(shape.Rising, s.rising)
	give(shape.Falling, s.falling)
	for i := range min(len(shape.Marks), len(s.marks)) {
		give(shape.Marks[i], &s.marks[i])
	}
	l.doubts = append(l.doubts, "the shape of the handshake suggests these channels")
}
