package run

import (
	"fmt"
	"iter"
	"slices"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/part"
)

// This file is what a run does for parts that run a compiled program.

// machineCode yields those parts.
func (r *Run) machineCode() iter.Seq2[*instance, part.MachineCode] {
	return func(yield func(*instance, part.MachineCode) bool) {
		for _, inst := range r.programmed {
			if !yield(inst, inst.model.(part.MachineCode)) {
				return
			}
		}
	}
}

// nameMoves adds to a finding about wires the place in a program that moved them.
func (r *Run) nameMoves(f *engine.Finding) {
	if f.Causes != nil {
		return
	}
	at := f.At
	if r.Status == Running { // A late edge is reported as it comes, and dated from its deadline.
		at = r.Sim.Now()
	}
	for inst, model := range r.machineCode() {
		link := r.bench.LinkAt(inst.Part, inst.Type.Ports[0].Name)
		onLink := link != nil && link.Name == f.Link
		blamesAnother := f.Part != "" && f.Part != inst.Name
		if !onLink || blamesAnother {
			continue
		}
		if wire, place := model.LastMove(f.Wires, at); wire != "" {
			f.Text += fmt.Sprintf("; %s last moved %s in %s", inst.Name, wire, place)
		}
	}
}

// endPrograms tells each program that the run has ended. It explains one that is stuck, unless a stall has been
// explained already.
func (r *Run) endPrograms() {
	const stall = "stall"
	for inst, model := range r.machineCode() {
		model.End()
		explained := slices.ContainsFunc(r.Sim.Journal.Findings, func(f engine.Finding) bool { return f.Rule == stall })
		if explained || !inst.powered || !model.Hung() {
			continue
		}
		if causes := r.Why(inst.Name, r.Sim.Now()); causes != nil {
			r.Sim.Report(engine.Finding{
				Severity: engine.Warning, Rule: stall, Part: inst.Name, Link: causes[0].Link, Wires: causes[0].Wires,
				Text: engine.Chain(causes), Causes: causes,
			})
		}
	}
}
