package explain

import (
	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/spell"
)

// This file finds a data line that changes the bytes on it, behind a handshake that is clean.

// ByteOf returns the byte that some levels stand for.
func (l *Link) ByteOf(ones uint64) byte {
	if l.WiredOR {
		ones = ^ones
	}
	return byte(engine.Levels{Ones: ones}.Field(l.Data))
}

// LevelsOf returns the levels of the data lines that stand for a byte.
func (l *Link) LevelsOf(b byte) uint64 {
	if l.WiredOR {
		b = ^b
	}
	return engine.Spread(l.Data, uint64(b))
}

// altered returns the data lines that do not show what their drivers mean, and the levels that are meant.
func (l *Link) altered(at engine.Time) (wires, meant uint64) {
	low, _ := l.meant(at)
	meant = l.Data &^ low
	for _, net := range l.Nets() {
		levels := net.At(at)
		wires |= (levels.Ones | levels.Unknown) ^ meant
	}
	return wires & l.Data, meant
}

// alterations sums up the bytes that damaged data lines have changed.
type alterations struct {
	damage       []Damage
	wires        uint64 // The wires of damage.
	count        int
	cutShort     bool // Not every byte has been looked at.
	first        engine.Time
	sent, became uint64 // The levels of the first byte that was changed.
}

// FindAlteredBytes reports the bytes that damaged data lines have changed. Given an entry of l.Bytes, latch returns a
// moment at which the data lines hold a byte. title names a data line.
func (r *Review) FindAlteredBytes(l *Link, rule bus.Rule, latch func(engine.Entry) (engine.Time, bool), title func(wire uint64) string) {
	a := r.compareWithDrivers(l, latch)
	if a.count == 0 {
		return
	}
	howMany := spell.Plural(a.count, "byte")
	if a.cutShort {
		howMany = "at least " + howMany
	}
	s := r.Search(a.first)
	s.Add(l.On(a.first, a.wires), "behind a clean handshake, the wires change %s: the first, %s, arrives as %s",
		howMany, ByteText(l.ByteOf(a.sent)), ByteText(l.ByteOf(a.became)))
	text := spell.Names(a.damage, func(d Damage) string {
		bit := byte(engine.Levels{Ones: d.Wire}.Field(l.Data))
		return l.Describe(d, d.Last, title(d.Wire)) + ", so " + StuckBit{Bit: bit, Set: (d.Kind == StuckLow) == l.WiredOR}.Effect()
	})
	s.Root(l.On(a.first, a.wires), "%s", List(text))
	r.Report(s, a.first, rule)
}

// compareWithDrivers compares each byte with what its sender drove, from each time at which the link may have been damaged.
func (r *Review) compareWithDrivers(l *Link, latch func(engine.Entry) (engine.Time, bool)) (a alterations) {
	const maxEntries = 16 * MaxScanEntries // After each of those times.
	for n, from := range l.FaultTimes {
		from, to := max(from, r.Horizon), r.End
		if n+1 < len(l.FaultTimes) {
			to = min(l.FaultTimes[n+1], to)
		}
		start := l.Bytes.Count(from)
		var examined uint64
		for i, e := range Between(l.Bytes, from, to) {
			if i-start == maxEntries {
				a.cutShort = true
				break
			}
			at, ok := latch(e)
			if !ok {
				continue
			}
			wrong, meant := l.altered(at)
			if fresh := wrong &^ (a.wires | examined); fresh != 0 { // An edge on its way down the cable is no damage.
				examined |= fresh
				for _, d := range l.findDamage(at, at+l.Delay+MaxResponseTime, true) {
					if d.Wire&fresh&^a.wires != 0 {
						a.damage = append(a.damage, d)
						a.wires |= d.Wire
					}
				}
			}
			wrong &= a.wires
			if wrong == 0 {
				continue
			}
			a.count++
			if a.count == 1 {
				a.first, a.sent, a.became = at, meant, meant^wrong
			}
		}
	}
	return a
}
