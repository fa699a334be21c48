package diagnose

import (
	"cmp"
	"fmt"
	"math/bits"
	"slices"

	"github.com/strobe/strobe/bus/gpib"
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/part"
)

// reach is how many entries of a column a search goes over.
const reach = 2048

// harm is what can be wrong with a wire.
type harm uint8

const (
	stuckLow harm = iota
	stuckHigh
	broken
	harms
)

// damage is one wire that has been seen not to follow its drivers.
type damage struct {
	harm
	wire        uint64 // As the link's first end names it.
	first, last engine.Time
}

// nets is both ends of a cable, or a GPIB.
func (l *Link) nets() []*engine.Net {
	if l.Cable != nil {
		return []*engine.Net{l.Ends[0].net(), l.Ends[1].net()}
	}
	return []*engine.Net{l.Ends[0].net()}
}

// harmsAt compares the wires with what their drivers mean, at a time when no edge is on its way.
func (l *Link) harmsAt(at engine.Time) (found [harms]uint64) {
	var pulled, high, low [2]uint64
	nets := l.nets()
	for side, net := range nets {
		for _, tap := range net.Taps() {
			driven, ones := tap.Meant(at)
			pulled[side] |= driven &^ ones
		}
		levels := net.At(at)
		high[side], low[side] = levels.Ones&^levels.Unknown, ^(levels.Ones | levels.Unknown)
	}
	all := uint64(gpib.All)
	if l.Cable != nil {
		all = ieee1284.All
		found[broken] = (high[0] ^ l.across(high[1], 1)) | (low[0] ^ l.across(low[1], 1))
	}
	found[stuckHigh] = pulled[0]&high[0] | l.across(pulled[1]&high[1], 1)
	found[stuckLow] = low[0] &^ (pulled[0] | l.across(pulled[1], 1))
	for h := range found {
		found[h] &= all
	}
	return found
}

// survey finds the damage that shows in a stretch of the trace: the changes that follow from, or that lead up to to.
func (l *Link) survey(from, to engine.Time, forward bool) (found []damage) {
	times := []engine.Time{from, to + 1}
	for _, net := range l.nets() {
		columns := []*engine.Column{net.Ones, net.Unknown}
		for _, tap := range net.Taps() {
			columns = append(columns, tap.Columns()...)
		}
		for _, c := range columns {
			first, end := c.Count(from), c.Count(to)
			if end-first > reach && forward {
				end, to = first+reach, c.Entry(first+reach-1).At
			} else if end-first > reach {
				first, from = end-reach, c.Entry(end-reach).At
			}
			for i := first; i < end; i++ {
				times = append(times, c.Entry(i).At)
			}
		}
	}
	slices.Sort(times)
	for i, next := range times[1:] {
		if start := times[i]; start >= from && next <= to+1 && next-start > l.Delay+1 {
			found = note(found, l.harmsAt(next-1), start, next-1)
		}
	}
	return found
}

func note(found []damage, seen [harms]uint64, start, end engine.Time) []damage {
	for h, wires := range seen {
		for ; wires != 0; wires &= wires - 1 {
			d := damage{harm(h), wires & -wires, start, end}
			if i := slices.IndexFunc(found, func(o damage) bool { return o.harm == d.harm && o.wire == d.wire }); i >= 0 {
				found[i].last = end
			} else {
				found = append(found, d)
			}
		}
	}
	return found
}

func (w *walk) damageOf(l *Link) []damage {
	if found, done := w.damage[l]; done || len(l.Handled) == 0 || l.Handled[0] > w.at {
		return found
	}
	from := max(l.Handled[0], l.Ends[0].Part.Trace.Horizon())
	found := l.survey(from, w.at, false)
	if found == nil && !w.glancing { // A wire may have done its harm at once, and agreed with its driver ever since.
		found = l.survey(from, w.at, true)
	}
	w.damage[l] = found
	return found
}

// damaged is what is wrong with a wire at this moment, or nil.
func (w *walk) damaged(e End, name string) *damage {
	l, side := w.linkAt(e.Part, e.Port)
	if l == nil {
		return nil
	}
	wire := e.net().Wires.Mask(name)
	if l.Cable != nil && side == 1 {
		wire = l.across(wire, 1)
	}
	for _, d := range w.damageOf(l) {
		if d.wire&wire != 0 && d.last == w.at {
			return &d
		}
	}
	return nil
}

func (l *Link) dataLines() uint64 {
	if l.Cable != nil {
		return ieee1284.Data
	}
	return gpib.DIO
}

// blameDamage finds the wire most likely to have done harm: one of a handshake, on a link that the walk has met, of late.
func (w *walk) blameDamage() bool {
	type suspect struct {
		*Link
		damage
	}
	var suspects []suspect
	for _, l := range w.Links {
		for _, d := range w.damageOf(l) {
			if !w.glancing || d.last == w.at && d.wire&l.dataLines() == 0 {
				suspects = append(suspects, suspect{l, d})
			}
		}
	}
	if suspects == nil {
		return false
	}
	rank := func(s suspect) uint64 {
		met := slices.ContainsFunc(w.causes, func(c engine.Cause) bool { return c.Link == s.Name })
		return 2*part.Flag(met) + part.Flag(s.wire&s.dataLines() == 0)
	}
	s := slices.MaxFunc(suspects, func(a, b suspect) int { return cmp.Or(cmp.Compare(rank(a), rank(b)), cmp.Compare(a.last, b.last)) })
	w.dropHunch()
	w.blameWire(s.Link, s.damage)
	return true
}

// blameWireIfDamaged reports whether a wire is at fault at this moment, and if so makes it the root.
func (w *walk) blameWireIfDamaged(l *Link, wire uint64) bool {
	if l.captured() {
		return false
	}
	d := w.damaged(l.Ends[0], l.Net.Wires.Of(wire)[0])
	if d != nil {
		w.blameWire(l, *d)
	}
	return d != nil
}

func (w *walk) blameWire(l *Link, d damage) {
	c := engine.Cause{At: d.first, Link: l.Name, Wires: l.Ends[0].net().Wires.Of(d.wire)}
	if l.Cable != nil && d.harm == broken && d.wire&ieee1284.Status != 0 && floats(l, w.at) {
		c.Wires = withOthers(d.wire, l.Net)
		w.root(c, "nothing from %s reaches %s at %s: the cable is out or broken, and %s", l.Ends[1].Part.Name, otherLines(d.wire, l.Net), l.Ends[0].Part.Name, floatingText)
		return
	}
	text := l.describe(d)
	if off := slices.IndexFunc(l.Ends, func(e End) bool { return !e.Part.Powered() }); l.GPIB != nil && d.harm == stuckLow && off >= 0 {
		c.Part = l.Ends[off].Part.Name
		text += fmt.Sprintf("; %s has no power, and may be clamping it", c.Part)
	}
	w.root(c, "%s", text)
}

// floats reports whether a host sees every status line high while the peripheral drives several low.
func floats(l *Link, at engine.Time) bool {
	return l.Ends[0].net().At(at).High(ieee1284.Status) && bits.OnesCount64(l.harmsAt(at)[broken]&ieee1284.Status) > 1
}

// describe says what is wrong with a wire, and how that shows.
func (l *Link) describe(d damage) string {
	net := l.Ends[0].net()
	name := net.Wires.Of(d.wire)[0]
	if l.Cable != nil && d.wire&ieee1284.Data != 0 {
		name += fmt.Sprintf(" (pin %d)", ieee1284.ConnectorPins(d.wire)[0])
	}
	driving := func(high bool) []string {
		names := drivers(net, d.last, d.wire, high)
		if l.Cable != nil {
			names = append(names, drivers(l.Ends[1].net(), d.last, l.across(d.wire, 0), high)...)
		}
		return names
	}
	switch {
	case d.harm == broken:
		near := net.At(d.last).Symbol(d.wire)
		far := l.Ends[1].net().At(d.last).Symbol(l.across(d.wire, 0))
		words := map[byte]string{'0': "low", '1': "high", 'Z': "floating", 'X': "in contention"}
		return fmt.Sprintf("%s is broken: it is %s at %s while it is %s at %s", name, words[near], l.Ends[0].Part.Name, words[far], l.Ends[1].Part.Name)
	case d.harm == stuckHigh && l.GPIB != nil:
		return fmt.Sprintf("%s is broken or stuck high: it stays high while %s pulls it low", name, driving(false)[0])
	case d.harm == stuckHigh:
		return fmt.Sprintf("%s is stuck high: it stays high while %s drives it low", name, driving(false)[0])
	case driving(true) != nil:
		return fmt.Sprintf("%s is stuck low: it stays low while %s drives it high", name, driving(true)[0])
	}
	return name + " is stuck low: it stays low while no device pulls it"
}
