package cpu

import (
	"slices"

	"github.com/strobe/strobe/engine"
)

// This file is the bus's part in skipping a processor's polls. See [engine.Sim.SkipLoops].

// members is what is connected to one bus.
type members struct {
	targets []*Target
	timers  []*engine.Timer // The master's, and those by which chips answer.
	decoder *Decoder        // Nil on a processor that has no link.
}

// Footprint is what the program's cycles use. It reports false if something hears them that must not miss one.
func (m *Master) Footprint() (engine.Footprint, bool) {
	f := engine.Footprint{Net: m.bus.Cycle, Timers: m.bus.members.timers, Deadline: engine.Never}
	if decoder := m.bus.members.decoder; decoder != nil && decoder.onCycle == nil {
		f.Watchers = 1
	}
	targets := m.bus.members.targets
	for _, tap := range m.bus.Cycle.Taps() {
		vouches := func(t *Target) bool { return tap == t.cycle || tap.Part == t.cycle.Part && t.Steady != nil }
		if tap != m.cycle && !slices.ContainsFunc(targets, vouches) {
			return f, false
		}
	}
	return f, true
}

// answering lists the chips that an access selects.
func (m *Master) answering(a Access) (targets []*Target) {
	for _, t := range m.bus.members.targets {
		if a.Strobe != 0 && t.selected(a.Strobe, a.Address) {
			targets = append(targets, t)
		}
	}
	return targets
}

// Steady reports whether an access that has been made would change no chip if it were made again. It is false for a write.
func (m *Master) Steady(a Access) bool {
	if a.Strobe != NRD {
		return a.Strobe == 0
	}
	for _, t := range m.answering(a) {
		for i := range a.Size {
			if t.Steady == nil || !t.Steady(a.Address+uint16(i)) {
				return false
			}
		}
	}
	return true
}

// InStep reports whether a period is whole cycles of the clock of every chip that an access selects.
func (m *Master) InStep(a Access, period engine.Time) bool {
	return !slices.ContainsFunc(m.answering(a), func(t *Target) bool { return t.Clock != 0 && period%t.Clock.Cycles(1) != 0 })
}

// Mark is [engine.Loop.Mark] for a loop that makes the given accesses.
func (m *Master) Mark(accesses []Access) (repeat func(n int, span engine.Time)) {
	var chips []*Target
	readsBefore := map[*Accesses]int{}
	for _, a := range accesses {
		for _, t := range m.answering(a) {
			if t.Skipped != nil && !slices.Contains(chips, t) {
				chips = append(chips, t)
			}
		}
		if decoder := m.bus.members.decoder; decoder != nil && a.Strobe == NRD {
			total := decoder.accesses[a.Address]
			readsBefore[total] = total.Reads
		}
	}
	return func(n int, span engine.Time) {
		for _, t := range chips {
			t.Skipped(span)
		}
		for total, before := range readsBefore {
			total.Reads += n * (total.Reads - before)
		}
	}
}
