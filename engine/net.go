package engine

import (
	"fmt"
	"slices"
	"strings"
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
	levels          Levels
	changedAt       Time
	dirty           bool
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
	n.Ones = s.Trace.NewColumn(link+"/"+name, "ones")
	n.Unknown = s.Trace.NewColumn(link+"/"+name, "unknown")
	n.levels = Levels{Unknown: n.all}
	n.Unknown.Add(s.now, n.all)
	n.contentionTimer = s.Timer(n.reportContention)
	n.markDirty()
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

// resolve computes the wires' levels from their drivers, records any change, and calls watchers and listeners.
func (n *Net) resolve() {
	n.dirty = false
	var d drive
	for _, t := range n.taps {
		d.high |= t.high
		d.low |= t.low
		d.pullUp |= t.pullUp
	}
	if n.strap != nil {
		n.strap.forward(n)
	}
	var stuck uint64
	if e := n.end; e != nil && e.direct { // A fast path for join.
		if d != e.sent {
			e.sent = d
			e.far.scheduleArrival(d)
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
	n.sim.addToHash(n.id, l)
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
