package ieee1284

import (
	"iter"
	"slices"

	"github.com/strobe/strobe/bus"
	"github.com/strobe/strobe/bus/ieee1284/internal/analog"
	"github.com/strobe/strobe/engine"
)

// This file feeds the recorded edges to the model of a wire. The voltages drive no part.

// drivers holds all that acts on a cable's wires at one time. Wires go by their names at the host.
type drivers struct {
	high, low, off [2]uint64 // By side.
	damage
}

// damage marks the wires that have each fault.
type damage struct{ broken, shortedLow, shortedHigh uint64 }

// differing returns the wires on which two sets of drivers differ.
func (d *drivers) differing(o *drivers) uint64 {
	wires := (d.broken ^ o.broken) | (d.shortedLow ^ o.shortedLow) | (d.shortedHigh ^ o.shortedHigh)
	for side := range d.high {
		wires |= (d.high[side] ^ o.high[side]) | (d.low[side] ^ o.low[side]) | (d.off[side] ^ o.off[side])
	}
	return wires
}

func (d *drivers) inputs(m *wireModel) (all analog.Inputs) {
	for i, wire := range m.wires {
		in := &all[i]
		for side := range in.Drives {
			switch {
			case d.low[side]&wire != 0:
				in.Drives[side] = analog.Low
			case d.high[side]&wire != 0:
				in.Drives[side] = analog.High
			case d.off[side]&wire != 0:
				in.Drives[side] = analog.Off
			}
		}
		switch {
		case d.broken&wire != 0:
			in.Damage = analog.Broken
		case d.shortedLow&wire != 0:
			in.Damage = analog.ShortedLow
		case d.shortedHigh&wire != 0:
			in.Damage = analog.ShortedHigh
		}
	}
	return all
}

// voltSource reads a cable's drivers from the trace, and solves its wires.
type voltSource struct {
	*electrical
	sim       *engine.Sim
	nets      [2]*engine.Net // By side.
	parts     [2]string
	crossover bool
	// faults holds an index into damages from each time at which a wire was damaged or mended.
	faults  *engine.Column
	damages []damage
}

// fault records what a bench has done to some wires.
func (r *voltSource) fault(f bus.Fault, wires uint64) {
	d := r.damages[len(r.damages)-1]
	d = damage{d.broken &^ wires, d.shortedLow &^ wires, d.shortedHigh &^ wires}
	switch f {
	case bus.Break:
		d.broken |= wires
	case bus.StickLow:
		d.shortedLow |= wires
	case bus.StickHigh:
		d.shortedHigh |= wires
	}
	r.faults.Add(r.sim.Now(), uint64(len(r.damages)))
	r.damages = append(r.damages, d)
}

func (r *voltSource) power(side int) *engine.Column {
	return r.sim.Trace.Column(r.parts[side], bus.PowerColumn)
}

// read brings one side's drivers, and the damage, up to a time.
func (r *voltSource) read(d *drivers, side int, at engine.Time) {
	var high, low, open, off uint64
	for _, tap := range r.nets[side].Taps() {
		driven, ones := tap.Meant(at)
		high |= ones
		low |= driven &^ ones
		open |= tap.OpenCollectors()
	}
	switch {
	case r.power(side).At(at) == 0:
		off = All | logicHighs
	case r.devices[side].kind == level2: // Level 2 has no open collectors, whatever the part's mode.
		high |= open &^ low
	}
	if r.crossover && side == peripheralSide {
		high, low = acrossCrossover(high), acrossCrossover(low)
	}
	d.high[side], d.low[side], d.off[side] = high, low, off
	d.damage = r.damages[r.faults.At(at)]
}

// acrossCrossover returns the first port's wires that are joined to some of the second's.
func acrossCrossover(second uint64) (first uint64) {
	for _, strand := range crossoverWiring {
		if strand[1]&second != 0 {
			first |= strand[0]
		}
	}
	return first
}

// changes yields the drivers at a time, and then at each later time up to another at which they may have changed.
// What is yielded is valid until the next.
func (r *voltSource) changes(from, to engine.Time) iter.Seq2[engine.Time, *drivers] {
	type cursor struct {
		column *engine.Column
		side   int
		entry  int // The first that is still to come.
	}
	return func(yield func(engine.Time, *drivers) bool) {
		var d drivers
		var cursors []cursor
		for side, net := range r.nets {
			columns := []*engine.Column{net.Ones, r.power(side), r.faults}
			for _, tap := range net.Taps() {
				columns = append(columns, tap.Columns()...)
			}
			for _, column := range columns {
				if entry := column.Count(from); entry < column.Len() {
					cursors = append(cursors, cursor{column, side, entry})
				}
			}
		}
		for at, stale := from, [2]bool{true, true}; at <= to; {
			for side := range stale {
				if stale[side] {
					r.read(&d, side, at)
				}
			}
			if !yield(at, &d) || len(cursors) == 0 {
				return
			}
			at, stale = engine.Never, [2]bool{}
			for _, c := range cursors {
				at = min(at, c.column.Entry(c.entry).At)
			}
			for i := range cursors {
				c := &cursors[i]
				for c.entry < c.column.Len() && c.column.Entry(c.entry).At == at {
					c.entry++
					stale[c.side] = true
				}
			}
			cursors = slices.DeleteFunc(cursors, func(c cursor) bool { return c.entry == c.column.Len() })
		}
	}
}

// solve yields a wire at each step at which it moves, and at both ends of each rest, up to the first step at or after
// a time. It starts early enough for the wire to have forgotten, by from, whatever came before.
func (r *voltSource) solve(m *wireModel, from, to engine.Time) iter.Seq2[engine.Time, *analog.Wire] {
	return func(yield func(engine.Time, *analog.Wire) bool) {
		var wire *analog.Wire
		var now engine.Time
		advance := func(until engine.Time) bool {
			for now < until {
				if wire.AtRest() {
					now = until
				} else {
					wire.Step()
					now += analog.Step
				}
				if !yield(now, wire) {
					return false
				}
			}
			return true
		}
		for at, d := range r.changes(max(from-m.Memory()-analog.Step, r.sim.Trace.Horizon()), to) {
			in, step := d.inputs(m), engine.Time(analog.Steps(at))*analog.Step
			switch {
			case wire == nil:
				wire, now = analog.NewWire(&m.Model, in), step
				if !yield(now, wire) {
					return
				}
			case in != wire.Inputs():
				if !advance(step) {
					return
				}
				wire.Apply(in)
			}
		}
		if wire != nil {
			advance((to + analog.Step - 1) / analog.Step * analog.Step)
		}
	}
}

// trace implements [bus.Scope].
func (r *voltSource) trace(wire uint64, from, to engine.Time) iter.Seq[bus.VoltSample] {
	return func(yield func(bus.VoltSample) bool) {
		var last bus.VoltSample
		started := false
		for at, w := range r.solve(r.model(wire), from, to) {
			if started && at > from && !yield(last) {
				return
			}
			last, started = bus.VoltSample{At: at, Volts: w.Volts()}, true
		}
		if started {
			yield(last)
		}
	}
}

func (r *voltSource) scope() *bus.Scope {
	return &bus.Scope{Trace: r.trace, Low: analog.LowThreshold, High: analog.HighThreshold}
}
