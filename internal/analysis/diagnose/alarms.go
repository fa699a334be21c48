package diagnose

import (
	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/explain"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/parts/part"
)

// This file finds a script that loses data for paying no heed to a chip's [part.Alarm].

// raised moves a chip's view to a time, and reports whether an alarm is raised then.
func raised(chip *part.View, a *part.Alarm, at engine.Time) bool {
	chip.At = at
	return chip.Powered() && a.Field.In(chip.Register(a.Register)) && (a.When == nil || a.When(chip))
}

// reads reports whether a chip's processor reads a register after from, up to to.
func (b *Bench) reads(chip *part.View, register *part.Register, from, to engine.Time) bool {
	_, d := b.busOf(chip)
	for _, e := range explain.Between(d.Cycles, from, to) {
		if c := cpu.Cycle(e.Value); c.Kind() == cpu.Read && registerAt(chip, c.Address()) == register {
			return true
		}
	}
	return false
}

// findOverruns counts the bytes that a chip drops as they come, while it says that its FIFO is full.
func (a *audit) findOverruns() {
	chip := a.at(a.End)
	alarm, p := chip.Type.FIFOFull, a.bench.processorOf(chip)
	if alarm == nil || p == nil {
		return
	}
	flow := sendQueue(chip)
	var sum [1]engine.Summary
	flow.Sample(explain.Origin, a.End-explain.Origin, sum[:])
	if worst, _ := part.FlowOf(sum[0].Max); worst != part.Dropped {
		return
	}
	var first engine.Entry
	lost := 0
	var before engine.Entry
	for _, e := range explain.Between(flow, explain.Origin, a.End) {
		fate, _ := part.FlowOf(e.Value)
		came, _ := part.FlowOf(before.Value)
		refused := fate == part.Dropped && came == part.In && before.At == e.At
		if refused && raised(chip, alarm, e.At) {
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
	w := a.walk(first.At)
	_, slot := part.FlowOf(first.Value)
	filled := onset(chip, alarm.Register, part.Has(alarm.Register, alarm.Field))
	w.Add(engine.Cause{At: first.At, Part: chip.Name, Register: alarm.Register.Name}, "%s drops %s on the way to the cable; the first is %s",
		chip.Name, spell.Plural(lost, "byte"), explain.ByteText(byte(slot)))
	w.Add(engine.Cause{At: filled, Part: chip.Name, Register: alarm.Register.Name}, "its FIFO is full, and %s is set in %s", alarm.Field.Name, alarm.Register.Name)
	heed := "without having read"
	if a.bench.reads(chip, alarm.Register, filled, first.At) {
		heed = "though it has read"
	}
	w.Root(lineAt(p, first.At), "%s writes to the FIFO %s that bit", p.Name, heed)
	a.Report(w.Search, first.At, fullIgnored)
}

// lapse returns when an alarm that is raised ceases to mean anything, as when its chip leaves the mode.
func lapse(chip *part.View, a *part.Alarm, from, to engine.Time) engine.Time {
	for _, register := range chip.Type.Registers {
		if register == a.Register {
			continue
		}
		for _, e := range explain.Between(chip.Column(register.Column()), from, to) {
			if !raised(chip, a, e.At) {
				to = e.At
				break
			}
		}
	}
	return to
}

func (m *model) CheckTimeoutFlag(r *explain.Review, cycles explain.Cycles) (hasFlag, heeded bool) {
	chip := m.at(r.End)
	a, p := chip.Type.CycleTimeout, m.bench.processorOf(chip)
	if a == nil || p == nil {
		return a != nil, false
	}
	column, mask := chip.Column(a.Register.Column()), uint64(a.Field.Mask)
	at := explain.NextFlip(column, mask, 0, r.End)
	for n := 0; at <= r.End && n < explain.MaxScanEntries; n++ {
		set, cleared := at, explain.NextFlip(column, mask, at, r.End)
		at = cleared
		if !raised(chip, a, set) {
			continue
		}
		cleared = min(cleared, r.End, lapse(chip, a, set, r.End))
		next, goesOn := cycles.Next(set + engine.Nanosecond)
		goesOn = goesOn && next < cleared
		read := m.bench.reads(chip, a.Register, set, cleared)
		clearedBySoftware := at <= r.End && !raised(chip, a, at)
		dealtWith := read && (!goesOn || clearedBySoftware)
		isPending := !read && cleared == r.End && !goesOn
		mayYetRead := isPending && r.AnyRunning()
		if dealtWith || mayYetRead {
			continue
		}
		s := r.Search(set)
		c := cycles.Missed(s, set)
		s.Add(engine.Cause{At: set, Part: chip.Name, Register: a.Register.Name}, "%s ends the cycle and sets its timeout bit, %s in %s, which stays set", chip.Name, a.Field.Name, a.Register.Name)
		heed := "reading or clearing"
		if read {
			heed = "clearing"
		}
		c.Part, c.Line = p.Name, lineAt(p, set).Line
		s.Root(c, "%s carries on without %s that bit", p.Name, heed)
		r.Report(s, set, cycles.Rule())
		return true, false
	}
	return true, true
}
