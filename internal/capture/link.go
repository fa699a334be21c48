package capture

import (
	"cmp"
	"slices"

	"github.com/strobe/strobe/bus"
)

// Link is one cable or bus among a capture's channels.
type Link struct {
	Name   string
	Family *bus.Family
	Mode   string // As in [Options].
	// Missing holds the wires that have no channel, but for the optional ones.
	Missing uint64
	// Guess, if there is one, says what was taken on little evidence.
	Guess string

	vocabulary *vocabulary
	place      place
	probes     []probe
	none       uint64   // The wires that the map gives no channel.
	mapped     uint64   // The wires that the map speaks of.
	doubts     []string // Wires for which two channels have equal claims.
}

// place is what the channels of one link have in common.
type place struct{ scope, prefix string }

// probe is a channel on a wire.
type probe struct {
	channel
	wire     uint64
	inverted bool
}

func (l *Link) wired() (wires uint64) {
	for _, p := range l.probes {
		wires |= p.wire
	}
	return wires
}

func (l *Link) uses(signal int) bool {
	return slices.ContainsFunc(l.probes, func(p probe) bool { return p.signal == signal })
}

// lacking returns the wires that a link has no channel for, and cannot be decoded without:
// its strobe, and some of its data lines.
func (l *Link) lacking() uint64 {
	wired, v := l.wired(), l.vocabulary
	if (wired|l.none)&v.Data != 0 {
		return v.Strobe &^ wired
	}
	return v.Strobe&^wired | v.Data
}

// Channels names the channel on each wire that has one, as [Options.Map] would.
func (l *Link) Channels() map[string]string {
	all := map[string]string{}
	for _, p := range l.probes {
		name := p.name
		if p.scope != l.place.scope {
			name = p.scope + "." + name
		}
		if p.inverted {
			name = "!" + name
		}
		all[l.vocabulary.nameOf(p.wire)] = name
	}
	return all
}

// isControl reports whether a signal is on a wire of the link other than a data line.
func (l *Link) isControl(signal int) bool {
	return slices.ContainsFunc(l.probes, func(p probe) bool { return p.signal == signal && p.wire&l.vocabulary.Data == 0 })
}

// strobe returns the probe on the link's strobe.
func (l *Link) strobe() (probe, bool) {
	i := slices.IndexFunc(l.probes, func(p probe) bool { return p.wire == l.vocabulary.Strobe })
	if i < 0 {
		return probe{}, false
	}
	return l.probes[i], true
}

// hasHandshake reports whether a link has any wire besides its strobe and its data lines.
func hasHandshake(l *Link) bool { return l.wired()&^(l.vocabulary.Strobe|l.vocabulary.Data) != 0 }

func (l *Link) firstSignal() int {
	return slices.MinFunc(l.probes, func(a, b probe) int { return cmp.Compare(a.signal, b.signal) }).signal
}
