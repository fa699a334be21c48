package diagnose

import (
	"slices"

	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/bus/ieee1284"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/firmware"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/parts/part"
)

// This file finds a script that loses data for paying no heed to a chip's [part.Alarm].

// lineAt is where a script was at a time.
func lineAt(p *part.View, at engine.Time) engine.Cause {
	return engine.Cause{At: at, Part: p.Name, Line: int(p.Column(firmware.LineColumn).At(at))}
}

func raised(chip *part.View, a *part.Alarm, at engine.Time) bool {
	chip.At = at
	return chip.Powered() && a.Field.In(chip.Register(a.Register)) && (a.When == nil || a.When(chip))
}

// reads reports whether a chip's processor reads a register after from, up to to.
func (r *review) reads(chip *part.View, register *part.Register, from, to engine.Time) bool {
	l, _ := r.linkAt(chip, "bus")
	for _, e := range between(l.Cycles.Cycles, from, to) {
		if c := cpu.Cycle(e.Value); c.Kind() == cpu.Read && registerAt(chip, c.Address()) == register {
			return true
		}
	}
	return false
}

// overruns counts the bytes that a chip drops as they come, while it says that its FIFO is full.
func (r *review) overruns(chip *part.View) {
	a, p := chip.Type.FIFOFull, r.processorOf(chip)
	if a == nil || p == nil {
		return
	}
	flow := chip.Column(part.OutflowColumn)
	if flow.Len() == 0 {
		flow = chip.Column(part.FlowColumn)
	}
	var sum [1]engine.Summary
	flow.Sample(origin, r.end-origin, sum[:])
	if worst, _ := part.FlowOf(sum[0].Max); worst != part.Dropped {
		return
	}
	var first, before engine.Entry
	lost := 0
	for _, e := range between(flow, origin, r.end) {
		fate, _ := part.FlowOf(e.Value)
		if came, _ := part.FlowOf(before.Value); fate == part.Dropped && came == part.In && before.At == e.At && raised(chip, a, e.At) {
			lost++
			if lost == 1 {
				first = e
			}
		}
		before = e
	}
	if lost == 0 {
		return
	}
	w := r.walk(first.At)
	_, slot := part.FlowOf(first.Value)
	filled := onset(chip, a.Register, part.Has(a.Register, a.Field))
	w.add(engine.Cause{At: first.At, Part: chip.Name, Register: a.Register.Name}, "%s drops %s on the way to the cable; the first is %s",
		chip.Name, spell.Plural(lost, "byte"), byteText(byte(slot)))
	w.add(engine.Cause{At: filled, Part: chip.Name, Register: a.Register.Name}, "its FIFO is full, and %s is set in %s", a.Field.Name, a.Register.Name)
	heed := "without having read"
	if r.reads(chip, a.Register, filled, first.At) {
		heed = "though it has read"
	}
	w.root(lineAt(p, first.At), "%s writes to the FIFO %s that bit", p.Name, heed)
	r.report(w, first.At, fullIgnored, "")
}

// timeoutFlag finds a host's timeout bit that its script does not read, or leaves set as it runs more cycles.
// It reports whether the script has dealt with the bit each time.
func (r *review) timeoutFlag(l *Link, timeouts []eppCycle) (heeded bool) {
	chip := l.Ends[0].Part
	a, p := chip.Type.CycleTimeout, r.processorOf(chip)
	if p == nil {
		return false
	}
	column, mask := chip.Column(a.Register.Column()), uint64(a.Field.Mask)
	at := nextFlip(column, mask, 0, r.end)
	for n := 0; at <= r.end && n < reach; n++ {
		set, cleared := at, nextFlip(column, mask, at, r.end)
		at = cleared
		if !raised(chip, a, set) {
			continue
		}
		cleared = min(cleared, r.end, lapse(chip, a, set, r.end))
		i := slices.IndexFunc(timeouts, func(c eppCycle) bool { return c.end >= set-answering && c.end <= set+answering })
		next, goesOn := l.nextStrobe(set + engine.Nanosecond)
		goesOn = goesOn && next < cleared
		read := r.reads(chip, a.Register, set, cleared)
		if read && (!goesOn || at <= r.end && !raised(chip, a, at)) || !read && cleared == r.end && !goesOn && r.anyScript(running) {
			continue
		}
		w := r.walk(set)
		if i >= 0 {
			w.missedCycle(l, timeouts[i])
		} else {
			w.add(l.on(set, ieee1284.Busy), "Busy (nWait) does not answer within 10 µs, so the byte of an EPP cycle is lost")
		}
		w.add(engine.Cause{At: set, Part: chip.Name, Register: a.Register.Name}, "%s ends the cycle and sets its timeout bit, %s in %s, which stays set", chip.Name, a.Field.Name, a.Register.Name)
		heed := "reading or clearing"
		if read {
			heed = "clearing"
		}
		c := lineAt(p, set)
		c.Link, c.Wires = l.Name, []string{"Busy"}
		w.root(c, "%s carries on without %s that bit", p.Name, heed)
		r.report(w, set, timeoutIgnored, "IEEE 1284, Table 5")
		return false
	}
	return true
}

// lapse is when an alarm that is raised ceases to mean anything, as when its chip leaves the mode.
func lapse(chip *part.View, a *part.Alarm, from, to engine.Time) engine.Time {
	for _, register := range chip.Type.Registers {
		if register == a.Register {
			continue
		}
		for _, e := range between(chip.Column(register.Column()), from, to) {
			if !raised(chip, a, e.At) {
				to = e.At
				break
			}
		}
	}
	return to
}

// nextStrobe is when the first EPP cycle after a time begins.
func (l *Link) nextStrobe(after engine.Time) (engine.Time, bool) {
	for _, e := range between(l.Cable.Edges, after, engine.Never) {
		if event := ieee1284.Edge(e.Value).Event(); event == 56 || event == 62 || event == 67 {
			return e.At, true
		}
	}
	return 0, false
}

// nextFlip is when a bit of mask first changes after from, or [engine.Never] if none does up to to.
func nextFlip(c *engine.Column, mask uint64, from, to engine.Time) engine.Time {
	flips := func(to engine.Time) bool {
		var sum [1]engine.Summary
		c.Sample(from, to-from, sum[:])
		return sum[0].Flipped&mask != 0
	}
	if from >= to || !flips(to) {
		return engine.Never
	}
	for still := from; to-still > 1; {
		if middle := still + (to-still)/2; flips(middle) {
			to = middle
		} else {
			still = middle
		}
	}
	return to
}
