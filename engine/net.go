package engine

import (
	"fmt"
	"strings"
)

// drive is what one or more drivers do to a bundle.
type drive struct{ high, low, pullUp uint64 }

// Net is a bundle of up to 64 wires at one place: a bus, or one end of a cable.
type Net struct {
	Link  string // The link that the net is part of.
	Wires WireNames
	// FightSource is the clause that a fight on these wires breaks, if there is one.
	FightSource string
	// Ones and Unknown record the two halves of the net's [Levels].
	Ones, Unknown *Column

	sim        *Sim
	id         uint64
	all        uint64
	pullDown   uint64
	levels     Levels
	changedAt  Time
	dirty      bool
	overruling bool // A tap was overruled at the last resolution.
	taps       []*Tap
	watchers   []func(Time, Levels)
	end        *cableEnd
	strap      *strap
	fight      *Timer
}

// Net makes a bundle. The wires of pullDown rest at 0 unless driven or pulled up; the others float.
func (s *Sim) Net(link, name string, wires WireNames, pullDown uint64) *Net {
	s.nets++
	n := &Net{Link: link, Wires: wires, sim: s, id: s.nets, all: 1<<len(wires) - 1, pullDown: pullDown}
	n.Ones = s.Trace.add(link+"/"+name, "ones")
	n.Unknown = s.Trace.add(link+"/"+name, "unknown")
	n.levels = Levels{Unknown: n.all}
	n.Unknown.Add(s.now, n.all)
	n.fight = s.Timer(n.reportFight)
	n.touch()
	return n
}

// Levels is the present state of the wires.
func (n *Net) Levels() Levels { return n.levels }

// ChangedAt is when a wire last changed.
func (n *Net) ChangedAt() Time { return n.changedAt }

// At is the recorded state of the wires at t.
func (n *Net) At(t Time) Levels { return Levels{Ones: n.Ones.At(t), Unknown: n.Unknown.At(t)} }

// Watch has f see every change. Watchers only look: they are decoders, writers and the like, never parts.
func (n *Net) Watch(f func(Time, Levels)) { n.watchers = append(n.watchers, f) }

// Taps lists the connections to the net.
func (n *Net) Taps() []*Tap { return n.taps }

func (n *Net) touch() {
	if !n.dirty {
		n.dirty = true
		n.sim.dirty = append(n.sim.dirty, n)
	}
}

func (n *Net) resolve() {
	n.dirty = false
	var d drive
	for _, t := range n.taps {
		d.high |= t.high
		d.low |= t.low
		d.pullUp |= t.pullUp
	}
	if n.strap != nil {
		n.strap.pass(n)
	}
	var stuck uint64
	if e := n.end; e != nil && e.plain { // All that join would do.
		if d != e.sent {
			e.sent = d
			e.far.expect(d)
		}
		d = drive{d.high | e.arrived.high, d.low | e.arrived.low, d.pullUp | e.arrived.pullUp}
	} else if e != nil {
		d, stuck = e.join(d)
	}
	fight := d.high & d.low
	l := Levels{Ones: d.high | d.pullUp&^d.low, Unknown: fight | n.all&^(d.high|d.low|d.pullUp|n.pullDown)}
	if fight|stuck != 0 || n.overruling {
		n.noteOverruled(l, fight)
	}
	changed := l.Changed(n.levels)
	if changed == 0 {
		return
	}
	unknown := n.levels.Unknown
	n.levels, n.changedAt = l, n.sim.now
	n.sim.mix(n.id, l)
	if l.Unknown != unknown {
		n.Unknown.Add(n.sim.now, l.Unknown)
	}
	// From here n is read afresh, which costs less than saving locals around each call.
	n.Ones.Set(n.sim.now, n.levels.Ones)
	for i := 0; i < len(n.watchers); i++ {
		n.watchers[i](n.sim.now, n.levels)
	}
	for i := 0; i < len(n.taps); i++ {
		if t := n.taps[i]; t.listening&changed != 0 {
			t.listener(n.levels, changed)
		}
	}
}

// noteOverruled records the drivers that the wires do not show, and starts the clock on a fight.
func (n *Net) noteOverruled(l Levels, fight uint64) {
	n.overruling = false
	for _, t := range n.taps {
		overruled := t.high&^l.Ones | t.low&l.Ones
		t.overruled.Set(n.sim.now, overruled)
		n.overruling = n.overruling || overruled != 0
	}
	if fight&^(n.levels.Ones&n.levels.Unknown) != 0 && !n.fight.Pending() {
		n.fight.After(Picosecond) // A handover within one instant is no fight.
	}
}

func (n *Net) reportFight() {
	fight := n.levels.Ones & n.levels.Unknown
	if e := n.end; e != nil && !e.far.net.fight.Pending() {
		far := e.far.net.levels
		fight &^= e.cable.reach(far.Ones&far.Unknown, e.far.side, e.side) // The far end has reported these.
	}
	var high, low []string
	blame := func(taps []*Tap, wires uint64) {
		for _, t := range taps {
			if t.high&wires != 0 {
				high = append(high, t.Part)
			}
			if t.low&wires != 0 {
				low = append(low, t.Part)
			}
		}
	}
	blame(n.taps, fight)
	if e := n.end; e != nil {
		blame(e.far.net.taps, e.cable.reach(fight, e.side, e.far.side))
	}
	if len(high) == 0 || len(low) == 0 {
		return
	}
	wires := n.Wires.Of(fight)
	n.sim.Report(Finding{
		Severity: Error, Rule: "contention", Link: n.Link, Wires: wires, Source: n.FightSource,
		Text: fmt.Sprintf("%s drives %s high while %s drives low",
			strings.Join(high, " and "), strings.Join(wires, ", "), strings.Join(low, " and ")),
	})
}

// Tap is one part's connection to a net.
type Tap struct {
	Part string
	drive

	net       *Net
	listening uint64
	listener  func(l Levels, changed uint64)
	// What the part meant is the wires' record but for these two, which seldom change.
	driven, overruled *Column
}

// Levels is the present state of the wires. It does not yet show what the running function has driven.
func (t *Tap) Levels() Levels { return t.net.levels }

// Drive puts the bits of value on the wires of mask, push-pull.
func (t *Tap) Drive(mask, value uint64) {
	t.set(t.high&^mask|value&mask, t.low&^mask|^value&mask)
}

// DriveOpen is Drive with open-collector outputs: it pulls the zeros low and lets go of the ones.
func (t *Tap) DriveOpen(mask, value uint64) { t.set(t.high&^mask, t.low&^mask|^value&mask) }

// Put drives the wires of mask all high or all low.
func (t *Tap) Put(mask uint64, high bool) {
	if high {
		t.set(t.high|mask, t.low&^mask)
	} else {
		t.set(t.high&^mask, t.low|mask)
	}
}

// Release stops driving the wires of mask.
func (t *Tap) Release(mask uint64) { t.set(t.high&^mask, t.low&^mask) }

// PullUp fits resistors to the wires of mask, and to no others. A pull-up beats the net's pull-down.
func (t *Tap) PullUp(mask uint64) {
	t.pullUp = mask
	t.net.touch()
}

// Listen has f called whenever a wire of mask changes, until the part loses power.
func (t *Tap) Listen(mask uint64, f func(l Levels, changed uint64)) {
	t.listening, t.listener = mask, f
}

// Meant returns the wires that the part was driving at a recorded time, and the levels that it gave them.
func (t *Tap) Meant(at Time) (driven, ones uint64) {
	driven = t.driven.At(at)
	return driven, (t.net.Ones.At(at) ^ t.overruled.At(at)) & driven
}

func (t *Tap) set(high, low uint64) {
	if high == t.high && low == t.low {
		return
	}
	was := t.high | t.low
	t.high, t.low = high, low
	t.net.touch()
	if high|low != was {
		t.driven.Amend(high | low)
	}
}
