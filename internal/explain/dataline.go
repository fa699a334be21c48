package explain

import (
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/spell"
)

// This file finds a data line that changes the bytes on it, behind a handshake that is clean.

// ByteOf is the byte that some levels stand for.
func (l *Link) ByteOf(ones uint64) byte {
	if l.WiredOR {
		ones = ^ones
	}
	return byte(engine.Levels{Ones: ones}.Field(l.Data))
}

// LevelsOf is the levels of the data lines that stand for a byte.
func (l *Link) LevelsOf(b byte) uint64 {
	if l.WiredOR {
		b = ^b
	}
	return engine.Spread(l.Data, uint64(b))
}

// altered is the data lines that do not show what their drivers mean, and the levels that are meant.
func (l *Link) altered(at engine.Time) (wires, meant uint64) {
	low, _ := l.meant(at)
	meant = l.Data &^ low
	for _, net := range l.Nets() {
		levels := net.At(at)
		wires |= (levels.Ones | levels.Unknown) ^ meant
	}
	return wires & l.Data, meant
}

// AlteredBytes compares each byte with what its sender drove, where the link may have been damaged. Given an entry of
// l.Bytes, latch returns a moment at which the data lines hold a byte. title names a data line.
func (r *Review) AlteredBytes(l *Link, rule bus.Rule, latch func(engine.Entry) (engine.Time, bool), title func(wire uint64) string) {
	const maxEntries = 16 * MaxScanEntries // After each time that the link is handled.
	var (
		harmed       []Damage
		wires        uint64
		count        int
		first        engine.Time
		sent, became uint64
		atLeast      string
	)
	for n, from := range l.Handled {
		from, to := max(from, r.Horizon), r.End
		if n+1 < len(l.Handled) {
			to = min(l.Handled[n+1], to)
		}
		start, cleared := l.Bytes.Count(from), uint64(0)
		for i, e := range Between(l.Bytes, from, to) {
			if i-start == maxEntries {
				atLeast = "at least "
				break
			}
			at, ok := latch(e)
			if !ok {
				continue
			}
			wrong, meant := l.altered(at)
			if fresh := wrong &^ (wires | cleared); fresh != 0 { // An edge on its way down the cable is no damage.
				cleared |= fresh
				for _, d := range l.survey(at, at+l.Delay+MaxResponseTime, true) {
					if d.Wire&fresh&^wires != 0 {
						harmed, wires = append(harmed, d), wires|d.Wire
					}
				}
			}
			wrong &= wires
			if wrong == 0 {
				continue
			}
			count++
			if count == 1 {
				first, sent, became = at, meant, meant^wrong
			}
		}
	}
	if count == 0 {
		return
	}
	s := r.Search(first)
	s.Add(l.On(first, wires), "behind a clean handshake, the wires change %s%s: the first, %s, arrives as %s",
		atLeast, spell.Plural(count, "byte"), ByteText(l.ByteOf(sent)), ByteText(l.ByteOf(became)))
	text := spell.Names(harmed, func(d Damage) string {
		bit := byte(engine.Levels{Ones: d.Wire}.Field(l.Data))
		return l.Describe(d, d.Last, title(d.Wire)) + ", so " + Garble{Bit: bit, Set: (d.Harm == StuckLow) == l.WiredOR}.Effect()
	})
	s.Root(l.On(first, wires), "%s", List(text))
	r.Report(s, first, rule)
}
