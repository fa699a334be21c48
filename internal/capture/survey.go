package capture

import (
	"slices"
	"sort"

	"github.com/strobe/strobe/engine"
)

// Where names leave a doubt, the start of the file is read once beforehand, to see how the channels behave.
const (
	surveySignals = 1024
	surveyChanges = 8192
	surveySlices  = 256
	surveyPrefix  = 8 << 20 // Bytes of a pipe that are held, to be read twice.
	wordBits      = 64
)

// edge is a signal's level from an instant on. A signal's first edge is its level at the start.
type edge struct {
	at    engine.Time
	level level
}

// history is one signal's edges.
type history []edge

func (h history) levelAt(t engine.Time) level {
	if i := sort.Search(len(h), func(i int) bool { return h[i].at > t }); i > 0 {
		return h[i-1].level
	}
	return unknown
}

// movesWithin reports whether the signal changes strictly inside a pulse.
func (h history) movesWithin(p pulse) bool {
	i := sort.Search(len(h), func(i int) bool { return h[i].at > p.from })
	return i < len(h) && h[i].at < p.to
}

// pulse is a stretch for which a signal is at one level.
type pulse struct{ from, to engine.Time }

// pulses lists the stretches at a level that both begin and end within the survey.
func (h history) pulses(l level) (all []pulse) {
	for i := 1; i+1 < len(h); i++ {
		if h[i].level == l && h[i-1].level != unknown {
			all = append(all, pulse{h[i].at, h[i+1].at})
		}
	}
	return all
}

// restsHigh reports whether the signal's first known level is high, as an idle strobe's is.
func (h history) restsHigh() bool {
	i := slices.IndexFunc(h, func(e edge) bool { return e.level != unknown })
	return i >= 0 && h[i].level != low
}

// observe returns the first edges of some channels, by signal. A file that is faulty gives those before the fault.
func (h *header) observe(channels []channel) map[int]history {
	var signals []int
	for _, c := range channels {
		signals = append(signals, c.signal)
	}
	slices.Sort(signals)
	signals = slices.Compact(signals)
	signals = signals[:min(len(signals), surveySignals)]
	seen := map[int]history{}
	again, err := h.reopen()
	if err != nil {
		return seen
	}
	var words []*Link // Each takes 64 signals as its wires.
	for word := range slices.Chunk(signals, wordBits) {
		l := &Link{}
		for bit, signal := range word {
			l.probes = append(l.probes, probe{channel: channel{signal: signal}, wire: 1 << bit})
		}
		words = append(words, l)
	}
	b := &again.board
	b.connect(words, again.signals)
	b.lenient = true
	for slice := 0; slice < surveySlices && len(b.changes) < surveyChanges; slice++ {
		kept := b.changes
		b.changes = nil
		err := again.format.read(b)
		b.changes = append(kept, b.changes...)
		if err != nil {
			break
		}
	}
	for _, change := range b.changes {
		for _, p := range words[change.Link].probes {
			now := levelOn(p.wire, change.Levels)
			if edges := seen[p.signal]; len(edges) == 0 || edges[len(edges)-1].level != now {
				seen[p.signal] = append(edges, edge{change.At, now})
			}
		}
	}
	return seen
}
