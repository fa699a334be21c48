package engine

import (
	"fmt"
	"slices"
	"strings"

	"github.com/strobe/strobe/engine/trace"
)

// drive is what one or more drivers do to a bundle.
type drive struct{ high, low, pullUp uint64 }

// Net is a bundle of up to 64 wires at one place: a bus, or one end of a cable.
type Net struct {
	Link  string // The link that the net is part of.
	Wires WireNames
	// FightSource cites the clause that contention on these wires breaks, if there is one.
	FightSource string
	// Ones and Unknown record the two halves of the net's [Levels].
	Ones, Unknown *Column

	sim             *Sim
	id              uint64
	all             uint64
	pullDown        uint64
	pulledUp        uint64 // At either end of the cable.
	floating        uint64 // The wires with no resistor.
	listening       uint64 // The wires that any tap has listened to.
	own             drive  // Of all the taps, at the last resolution.
	arrived         drive  // Of the taps at the cable's far end, after its delay.
	levels          Levels
	changed         uint64 // The wires of the last change.
	changedAt       Time
	dirty           bool
	unusual         bool // The net may need more than the plain resolution: see resolveUnusual.
	overruling      bool // At the last resolution, some tap drove a level that the wire did not take.
	taps            []*Tap
	watchers        []func(Time, Levels)
	end             *cableEnd
	strap           *strap
	contentionTimer *Timer
}

// Net makes a net. The wires of pullDown rest at 0 unless driven or pulled up; the others float.
func (s *Sim) Net(link, name string, wires WireNames, pullDown uint64) *Net {
	s.nets++
	n := &Net{Link: link, Wires: wires, sim: s, id: s.nets, all: 1<<len(wires) - 1, pullDown: pullDown}
	n.Ones = s.Trace.NewColumn(link+"/"+name, "ones").InTier(trace.Wires)
	n.Unknown = s.Trace.NewColumn(link+"/"+name, "unknown").InTier(trace.Wires)
	n.levels = Levels{Unknown: n.all}
	n.Unknown.Add(s.now, n.all)
	n.contentionTimer = s.Timer(n.reportContention)
	n.markUnusual()
	return n
}

// Levels is the present state of the wires.
func (n *Net) Levels() Levels { return n.levels }

// ChangedAt is when a wire last changed.
func (n *Net) ChangedAt() Time { return n.changedAt }

// At is the recorded state of the wires at t.
func (n *Net) At(t Time) Levels { return Levels{Ones: n.Ones.At(t), Unknown: n.Unknown.At(t)} }

// Watch calls f on every change. Watchers never drive: they are decoders, writers and the like, never parts.
func (n *Net) Watch(f func(Time, Levels)) { n.watchers = append(n.watchers, f) }

// Taps lists the connections to the net.
func (n *Net) Taps() []*Tap { return n.taps }

func (n *Net) markDirty() {
	if !n.dirty {
		n.dirty = true
		n.sim.dirty = append(n.sim.dirty, n)
	}
}

// markUnusual has the net resolved in full, after a change to anything but the levels that its taps drive.
func (n *Net) markUnusual() {
	n.unusual = true
	n.markDirty()
}

// resolve computes the wires' levels from their drivers, records any change, and calls watchers and listeners. After
// each call it reads n afresh, which costs less than saving locals.
func (n *Net) resolve() {
	if n.dirty { // Otherwise only the cable's far end has changed.
		n.dirty = false
		var high, low, takenOrReleased uint64
		for _, t := range n.taps {
			high |= t.high
			low |= t.low
			takenOrReleased |= (t.high | t.low) ^ t.recorded
		}
		n.own.high, n.own.low = high, low
		if takenOrReleased != 0 {
			n.recordDriven()
		}
		if e := n.end; e != nil && !n.unusual && n.own != e.sent {
			e.sent = drive{n.own.high, n.own.low, n.own.pullUp} // Copying the whole struct defeats the CPU's store forwarding.
			e.far.scheduleArrival(e.sent)
		}
	}
	high, low := n.own.high|n.arrived.high, n.own.low|n.arrived.low
	l := n.levelsUnder(high, low)
	if high&low != 0 || n.unusual {
		l = n.resolveUnusual()
	}
	was, s := n.levels, n.sim
	if l == was {
		return
	}
	n.levels, n.changed, n.changedAt = l, l.Changed(was), s.now
	s.addToHash(n.id, l)
	if l.Unknown != was.Unknown {
		n.Unknown.Add(s.now, l.Unknown)
	}
	n.Ones.Set(n.changedAt, n.levels.Ones)
	for i := 0; i < len(n.watchers); i++ {
		n.watchers[i](n.changedAt, n.levels)
	}
	if n.listening&n.changed == 0 {
		return
	}
	for i := 0; i < len(n.taps); i++ {
		if t := n.taps[i]; t.listening&n.changed != 0 {
			t.listener(n.levels, n.changed)
		}
	}
}

// levelsUnder is the levels that drivers who agree give the wires.
func (n *Net) levelsUnder(high, low uint64) Levels {
	return Levels{Ones: high | n.pulledUp&^low, Unknown: n.floating &^ (high | low)}
}

// recordDriven records the wires that each tap drives.
func (n *Net) recordDriven() {
	for _, t := range n.taps {
		if wires := t.high | t.low; wires != t.recorded {
			t.recorded = wires
			t.driven.Amend(wires)
		}
	}
}

// resolveUnusual returns the levels of a net that has a strap, a crossed or faulty cable, new pull-ups, or drivers
// that disagree.
func (n *Net) resolveUnusual() Levels {
	if n.strap != nil {
		n.strap.forward(n)
	}
	d, stuck := n.own, uint64(0)
	if n.end != nil {
		d, stuck = n.end.join(d)
	}
	n.pulledUp, n.floating = d.pullUp, n.all&^(d.pullUp|n.pullDown)
	fight := d.high & d.low
	l := n.levelsUnder(d.high, d.low)
	l.Unknown |= fight
	if fight|stuck != 0 || n.overruling {
		n.noteOverruled(l, fight)
	}
	n.unusual = n.overruling || n.strap != nil || n.end != nil && !n.end.direct()
	return l
}

// noteOverruled records the drivers whose level the wires do not show, and schedules a check for contention.
func (n *Net) noteOverruled(l Levels, fight uint64) {
	n.overruling = false
	for _, t := range n.taps {
		overruled := t.high&^l.Ones | t.low&l.Ones
		t.overruled.Set(n.sim.now, overruled)
		n.overruling = n.overruling || overruled != 0
	}
	if fight&^(n.levels.Ones&n.levels.Unknown) != 0 && !n.contentionTimer.Pending() {
		n.contentionTimer.After(Picosecond) // A handover within one instant is not contention.
	}
}

func (n *Net) reportContention() {
	fight := n.levels.Ones & n.levels.Unknown
	if e := n.end; e != nil && !e.far.net.contentionTimer.Pending() {
		far := e.far.net.levels
		fight &^= e.cable.connectedWires(far.Ones&far.Unknown, e.far.side, e.side) // The far end has reported these.
	}
	if s := n.strap; s != nil {
		fight &^= s.tap.high & s.tap.low // These are fought over beyond the strap, and reported there.
	}
	var high, low []string
	findDrivers := func(taps []*Tap, wires uint64) {
		for _, t := range taps {
			if t.high&wires != 0 {
				high = append(high, t.Part)
			}
			if t.low&wires != 0 {
				low = append(low, t.Part)
			}
		}
	}
	findDrivers(n.taps, fight)
	if e := n.end; e != nil {
		findDrivers(e.far.net.taps, e.cable.connectedWires(fight, e.side, e.far.side))
	}
	if len(high) == 0 || len(low) == 0 {
		return
	}
	wires := n.Wires.Of(fight)
	text := fmt.Sprintf("%s drives %s high while %s drives low", high[0], strings.Join(wires, ", "), low[0])
	if len(high) > 1 || len(low) > 1 {
		all := slices.Compact(slices.Sorted(slices.Values(slices.Concat(high, low))))
		text = fmt.Sprintf("%s drive %s to opposite levels", strings.Join(all, " and "), strings.Join(wires, ", "))
	}
	n.sim.Report(Finding{
		Severity: Error, Rule: "contention", Link: n.Link, Wires: wires, Source: n.FightSource, Text: text,
		Advice: "Have one of them let go of those wires before the other drives them.",
	})
}
