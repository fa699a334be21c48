package explain

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/strobe/strobe/engine"
)

// This file finds wires that do not follow their drivers. It reads only the trace, so a stuck wire is one that defies
// its driver, however that came about.

// DamageKind is a way in which a wire can be damaged.
type DamageKind uint8

// Kinds of damage.
const (
	StuckLow DamageKind = iota
	StuckHigh
	Broken
	damageKinds
)

// Damage is one wire that has been seen not to follow its drivers.
type Damage struct {
	Kind        DamageKind
	Wire        uint64 // As the link's first end names it.
	First, Last engine.Time
}

// DamageAt compares the wires with what their drivers mean, at a time when no edge is on its way.
func (l *Link) DamageAt(at engine.Time) (found [damageKinds]uint64) {
	var pulled, high, low [2]uint64
	for side, net := range l.Nets() {
		for _, tap := range net.Taps() {
			driven, ones := tap.Meant(at)
			pulled[side] |= driven &^ ones
		}
		levels := net.At(at)
		high[side], low[side] = levels.Ones&^levels.Unknown, ^(levels.Ones | levels.Unknown)
	}
	if l.Far != nil {
		found[Broken] = (high[0] ^ l.Across(high[1], 1)) | (low[0] ^ l.Across(low[1], 1))
	}
	found[StuckHigh] = pulled[0]&high[0] | l.Across(pulled[1]&high[1], 1)
	found[StuckLow] = low[0] &^ (pulled[0] | l.Across(pulled[1], 1))
	if _, plain := l.Bus.(Plain); plain { // Its wires may rest low, so only a driver's high proves anything.
		_, drivenHigh := l.meant(at)
		found[StuckLow] &= drivenHigh
	}
	for h := range found {
		found[h] &= l.Signals
	}
	return found
}

// meant returns the wires that any part means to be low, and those that any means to be high.
func (l *Link) meant(at engine.Time) (low, high uint64) {
	for _, net := range l.Nets() {
		for _, tap := range net.Taps() {
			driven, ones := tap.Meant(at)
			low, high = low|driven&^ones, high|ones
		}
	}
	return low, high
}

// findDamage finds the damage that shows in a stretch of the trace. Of a long stretch it reads only the start, if
// forward is true, or else the end.
func (l *Link) findDamage(from, to engine.Time, forward bool) (found []Damage) {
	times := []engine.Time{from, to + 1}
	for _, net := range l.Nets() {
		columns := []*engine.Column{net.Ones, net.Unknown}
		for _, tap := range net.Taps() {
			columns = append(columns, tap.Columns()...)
		}
		for _, c := range columns {
			first, end := c.Count(from), c.Count(to)
			if end-first > MaxScanEntries && forward {
				end, to = first+MaxScanEntries, c.Entry(first+MaxScanEntries-1).At
			} else if end-first > MaxScanEntries {
				first, from = end-MaxScanEntries, c.Entry(end-MaxScanEntries).At
			}
			for i := first; i < end; i++ {
				times = append(times, c.Entry(i).At)
			}
		}
	}
	slices.Sort(times)
	for i, next := range times[1:] {
		if start := times[i]; start >= from && next <= to+1 && next-start > l.Delay+1 {
			found = noteDamage(found, l.DamageAt(next-1), start, next-1)
		}
	}
	return found
}

func noteDamage(found []Damage, seen [damageKinds]uint64, start, end engine.Time) []Damage {
	for h, wires := range seen {
		for ; wires != 0; wires &= wires - 1 {
			d := Damage{DamageKind(h), wires & -wires, start, end}
			if i := slices.IndexFunc(found, func(o Damage) bool { return o.Kind == d.Kind && o.Wire == d.Wire }); i >= 0 {
				found[i].Last = end
			} else {
				found = append(found, d)
			}
		}
	}
	return found
}

func (s *Search) damageOf(l *Link) []Damage {
	if found, done := s.damage[l]; done || !l.MayBeDamaged() || l.FaultTimes[0] > s.At {
		return found
	}
	from := max(l.FaultTimes[0], s.Horizon)
	found := l.findDamage(from, s.At, false)
	if found == nil && !s.StillRunning { // A wire may have done its harm at once, and agreed with its driver ever since.
		found = l.findDamage(from, s.At, true)
	}
	s.damage[l] = found
	return found
}

// Damaged returns what is wrong with a wire at this moment, or nil.
func (s *Search) Damaged(e End, name string) *Damage {
	l := s.LinkAt(e)
	if l == nil {
		return nil
	}
	wire := l.Net.Wires.Mask(name)
	if l.Side(e) == 1 {
		wire = l.Across(wire, 1)
	}
	for _, d := range s.damageOf(l) {
		// findDamage leaves out the moments when an edge is on its way, and a search often starts at an edge.
		if d.Wire&wire != 0 && s.At-d.Last <= l.Delay+1 && l.DamageAt(s.At)[d.Kind]&d.Wire != 0 {
			d.Last = s.At
			return &d
		}
	}
	return nil
}

// reaches reports whether a link is one of those on which the parts that the search has met depend.
func (s *Search) reaches(l *Link) bool {
	if slices.ContainsFunc(s.partsMet(), l.Has) {
		return true
	}
	// A search that has got no further than a processor may be about any of its chips.
	stayedInside := !slices.ContainsFunc(s.partsMet(), func(p *Part) bool { return p.Port != "" })
	return stayedInside && slices.ContainsFunc(l.Ends, func(e End) bool { return slices.Contains(s.partsMet(), e.Part.Processor) })
}

// BlameDamage makes the likeliest damaged wire the root, and reports whether there is one. It prefers a link that the
// causes name, then a handshake wire to a data line, and then the latest damage.
func (s *Search) BlameDamage() bool {
	type suspect struct {
		link *Link
		Damage
	}
	var suspects []suspect
	for _, l := range s.Links {
		if !l.MayBeDamaged() || !s.reaches(l) {
			continue
		}
		for _, d := range s.damageOf(l) {
			// Damage that moves no byte, and that the search has not met, is no reason to give up a likely cause.
			if s.firstGuess > 0 && d.Wire&l.Sideband != 0 && !s.Mentions(l, d.Wire) {
				continue
			}
			stopsHandshakeNow := d.Last == s.At && d.Wire&l.Data == 0
			if !s.StillRunning || stopsHandshakeNow {
				suspects = append(suspects, suspect{l, d})
			}
		}
	}
	if suspects == nil {
		return false
	}
	rank := func(x suspect) (rank int) {
		if x.Wire&x.link.Data == 0 {
			rank = 1
		}
		if slices.ContainsFunc(s.Causes, func(c engine.Cause) bool { return c.Link == x.link.Name }) {
			rank += 2
		}
		return rank
	}
	x := slices.MaxFunc(suspects, func(a, b suspect) int { return cmp.Or(cmp.Compare(rank(a), rank(b)), cmp.Compare(a.Last, b.Last)) })
	if s.firstGuess > 0 {
		s.Causes = s.Causes[:s.firstGuess]
	}
	x.link.Bus.BlameWire(s, x.Damage)
	s.MarkAsGuess()
	return true
}

// SuspectDamage looks behind a root that was read from the bytes on a link. A wire that is damaged by some time may
// have changed those bytes, and is then the likelier root.
func (s *Search) SuspectDamage(by engine.Time) {
	s.Seek(by)
	s.BlameDamage()
}

// BlameWireIfDamaged reports whether a wire is damaged at this moment, and if so makes it the root.
func (s *Search) BlameWireIfDamaged(l *Link, wire uint64) bool {
	if l.Captured() {
		return false
	}
	d := s.Damaged(l.Ends[0], l.Net.Wires.Of(wire)[0])
	if d != nil {
		l.Bus.BlameWire(s, *d)
	}
	return d != nil
}

// Describe says what is wrong with a wire of some name, and how that shows. If that was before at, it says when.
func (l *Link) Describe(d Damage, at engine.Time, name string) string {
	when := ""
	if d.Last < at {
		when = fmt.Sprintf("at %v ", d.First.Rounded())
		d.Last = min(d.Last, d.First+l.Delay+1)
	}
	is := "is"
	if next := slices.IndexFunc(l.FaultTimes, func(t engine.Time) bool { return t > d.Last && t <= at }); next >= 0 && l.mended(d, l.FaultTimes[next], at) {
		is = "was"
	}
	highs, lows := l.Drivers(d.Last, d.Wire, true), l.Drivers(d.Last, d.Wire, false)
	switch {
	case d.Kind == Broken:
		words := map[byte]string{'0': "low", '1': "high", 'Z': "floating", 'X': "in contention"}
		near, far := words[l.Net.At(d.Last).Symbol(d.Wire)], words[l.Far.At(d.Last).Symbol(l.Across(d.Wire, 0))]
		return fmt.Sprintf("%s %s broken: %sit is %s at %s while it is %s at %s", name, is, when, near, l.Ends[0].Part.Name, far, l.Ends[1].Part.Name)
	case d.Kind == StuckHigh && l.WiredOR:
		return fmt.Sprintf("%s %s broken or stuck high: %sit stays high while %s pulls it low", name, is, when, List(lows))
	case d.Kind == StuckHigh:
		return fmt.Sprintf("%s %s stuck high: %sit stays high while %s drives it low", name, is, when, List(lows))
	case highs != nil:
		return fmt.Sprintf("%s %s stuck low: %sit stays low while %s drives it high", name, is, when, highs[0])
	}
	return fmt.Sprintf("%s %s stuck low: %sit stays low while no device pulls it", name, is, when)
}

// mended reports whether a damaged wire has changed in [from, to], and no longer shows its damage.
func (l *Link) mended(d Damage, from, to engine.Time) bool {
	return NextFlip(l.Net.Ones, d.Wire, from-1, to) != engine.Never && l.DamageAt(to)[d.Kind]&d.Wire == 0
}
