package diagnose

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/strobe/strobe/bus/cpu"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/explain"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/parts/part"
)

// This file reviews what a processor writes to its bus.

// findUnansweredWrites finds writes to addresses at which no part answers. A driver that writes to one only a few times,
// and also reads it, is probing.
func (a *audit) findUnansweredWrites() {
	const longestProbe = 8
	const floatingAddress = 0xFFFF // The lines float to this in a cycle that a power cut ends.
	p := a.view
	_, d := a.bench.busOf(p)
	if d == nil || a.node.Processor != a.node || a.hasAddressFinding() {
		return
	}
	w := a.walk(a.End)
	var lost []cpu.Accesses
	for _, access := range d.Accesses() {
		isProbe := access.Reads > 0 && access.Writes <= longestProbe
		isWritten := access.Writes > 0 && access.Address != floatingAddress
		if isWritten && !isProbe && w.chipAt(p, access.Address) == nil {
			lost = append(lost, access)
		}
	}
	if lost == nil {
		return
	}
	first := slices.MinFunc(lost, func(a, b cpu.Accesses) int { return cmp.Compare(a.FirstWrite, b.FirstWrite) })
	const maxListed = 4
	addresses := spell.Names(lost[:min(len(lost), maxListed)], func(x cpu.Accesses) string { return fmt.Sprintf("0x%X", x.Address) })
	if len(lost) > maxListed {
		addresses = append(addresses, spell.Count(len(lost)-maxListed)+" more")
	}
	c := lineAt(p, first.FirstWrite)
	w.Add(c, "what %s writes to %s is lost", p.Name, explain.List(addresses))
	w.Root(c, "nothing answers there%s", cmp.Or(w.absentRegisterText(p, first.Address), w.basesText(p)))
	w.Advice = addressAdvice
	a.Report(w.Search, first.FirstWrite, noDevice)
}

// findUnansweredRead finds a script that fails straight after reading an address at which no part answers.
func (a *audit) findUnansweredRead() {
	p := a.view
	if p.Type.Slots == nil || !a.Script(a.End).Failed || a.explained(a.node) {
		return
	}
	w := a.walk(a.End)
	_, d := a.bench.busOf(p)
	if d == nil {
		if len(w.looseChips()) > 0 {
			w.Root(lineAt(p, a.End), "%s's script fails with nothing linked to its bus, where every address reads as 0xFF%s", p.Name, w.basesText(p))
			w.Advice = "Link the processor's bus to the chip's."
			a.Report(w.Search, a.End, noDevice)
		}
		return
	}
	last, ok := d.Cycles.Before(a.End)
	cycle := cpu.Cycle(last.Value)
	hasJustRead := ok && cycle.Kind() == cpu.Read && a.End-last.At <= explain.MaxResponseTime
	if !hasJustRead || w.chipAt(p, cycle.Address()) != nil {
		return
	}
	w.Add(lineAt(p, a.End), "%s's script fails just after it has read 0x%X", p.Name, cycle.Address())
	w.blameAddress(p, cycle.Address())
	a.Report(w.Search, a.End, noDevice)
}

// hasAddressFinding reports whether a stall has already ended at an address where nothing answers.
func (a *audit) hasAddressFinding() bool {
	return slices.ContainsFunc(a.Findings, func(f engine.Finding) bool { return f.Part == a.node.Name && f.Advice == addressAdvice })
}

// nameWrites adds to each finding against a chip the register write, if any, during which it was made.
func (a *audit) nameWrites() {
	chip := a.view
	p := a.bench.processorOf(chip)
	if p == nil || p == chip {
		return
	}
	for i := range a.Findings {
		f := &a.Findings[i]
		// A warning about the wires, such as of ringing, is no write's doing.
		ofUse := f.Severity == engine.Error || f.Severity == engine.Warning && f.Link == ""
		isUnexplained := f.Part == chip.Name && f.Causes == nil && f.At >= a.Horizon
		if !isUnexplained || !ofUse {
			continue
		}
		if what, ok := a.walk(f.At).writeAt(chip, f.At); ok {
			f.Text += fmt.Sprintf(" (as %s writes %s)", p.Name, what)
		}
	}
}

// writeAt puts in words the write to a chip during which something happens, as "0x80 to PFCR".
func (w *walk) writeAt(chip *part.View, at engine.Time) (string, bool) {
	const driverDelay = 50 * engine.Nanosecond // From the end of a write to the chip's pins.
	_, d := w.busOf(chip)
	cycle, _, end, ok := d.Around(at)
	isWriting := ok && cycle.Kind() == cpu.Write && at <= end+driverDelay
	if !isWriting || w.chipAt(w.processorOf(chip), cycle.Address()) != chip {
		return "", false
	}
	where := cycle.Address()
	name := fmt.Sprintf("0x%X", where)
	reached := slices.DeleteFunc(slices.Clone(chip.Type.Registers), func(r *part.Register) bool {
		return r.Offset != where-uint16(chip.Settings.Int(part.ParamBase)) || r.Access == part.ReadOnly
	})
	if len(reached) == 1 {
		name = reached[0].Name
	}
	return fmt.Sprintf("0x%s to %s", cycle.Hex(), name), true
}

// findUnpoweredWrites finds the first write to a chip that has no power.
func (a *audit) findUnpoweredWrites() {
	chip := a.view
	p := a.bench.processorOf(chip)
	if p == nil || p == chip || a.explained(a.node) {
		return
	}
	_, d := a.bench.busOf(chip)
	for _, cut := range explain.Between(a.node.Power, explain.Origin, a.End) {
		if cut.Value != 0 {
			continue
		}
		until := a.End
		if back, ok := a.node.Power.After(cut.At); ok {
			until = back.At - 1
		}
		first := d.Cycles.Count(cut.At)
		for i, e := range explain.Between(d.Cycles, cut.At, until) {
			if i > first+explain.MaxScanEntries {
				break
			}
			if cpu.Cycle(e.Value).Kind() != cpu.Write {
				continue
			}
			w := a.walk(e.At)
			if what, ok := w.writeAt(chip, e.At); ok {
				w.Add(lineAt(p, e.At-1), "%s writes %s, and nothing takes it", p.Name, what)
				w.Unpowered(a.node)
				a.Report(w.Search, e.At, noDevice)
				return
			}
		}
	}
}
