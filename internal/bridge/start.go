package bridge

import (
	"fmt"
	"slices"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/part"
	"github.com/strobe/strobe/run"
)

const (
	// MaxSettling is how long cables that keep changing are given once the outside program has finished.
	MaxSettling = 10 * engine.Second
	// LastTime is as far as an outside program can move the clock. It leaves a run time to settle.
	LastTime = engine.Longest - engine.Hour
)

// lastActivity is when a run's links last changed.
func lastActivity(r *run.Run) engine.Time { return r.QuietAt() - run.Quiet }

// StartReplacing starts a bench whose given parts have no script, so that the caller can put stand-ins there. Every
// other script runs in the background, so the run lasts as long as the stand-ins do and cannot stall. It also returns
// the bench as edited for that.
func StartReplacing(b *bench.Bench, replaced ...*bench.Part) (*bench.Bench, *run.Run, error) {
	isReplaced := func(p *bench.Part) bool { return slices.Contains(replaced, p) }

	if err := compileOthers(b, replaced); err != nil {
		return nil, nil, err
	}
	ops := []bench.Op{{Kind: bench.OpSet, Key: "patience"}}
	for _, p := range b.Parts {
		switch {
		case isReplaced(p):
			ops = append(ops, bench.Splice(p.Name, p.Script(), ""), bench.Op{Kind: bench.OpSet, Part: p.Name, Key: part.ParamBackground})
		case p.Scripted():
			ops = append(ops, bench.Op{Kind: bench.OpSet, Part: p.Name, Key: part.ParamBackground, Text: "true"})
		}
	}
	edited, _, err := b.Apply(ops...)
	if err != nil {
		return nil, nil, err
	}
	started, err := run.Start(edited, run.Options{Until: new(engine.Longest)})
	return edited, started, err
}

// startServing is StartReplacing for a stand-in that serves the bench's own scripts. It runs in the background, and the
// run ends as it would by itself.
func startServing(b *bench.Bench, replaced *bench.Part) (*bench.Bench, *run.Run, error) {
	if err := compileOthers(b, []*bench.Part{replaced}); err != nil {
		return nil, nil, err
	}
	edited, _, err := b.Apply(
		bench.Splice(replaced.Name, replaced.Script(), ""),
		bench.Op{Kind: bench.OpSet, Part: replaced.Name, Key: part.ParamBackground, Text: "true"},
	)
	if err != nil {
		return nil, nil, err
	}
	started, err := run.Start(edited, run.Options{})
	return edited, started, err
}

// compileOthers compiles the scripts that stay. It comes before any edit, so that a fault is placed in the user's own text.
func compileOthers(b *bench.Bench, replaced []*bench.Part) error {
	others := *b
	others.Parts = slices.DeleteFunc(slices.Clone(b.Parts), func(p *bench.Part) bool { return slices.Contains(replaced, p) })
	return others.Compile()
}

// foregroundScripts names the parts that stay, and whose scripts a run of the bench would wait for.
func foregroundScripts(b *bench.Bench, replaced []*bench.Part) (names []string) {
	for _, p := range b.Parts {
		hasScript := p.Scripted() && p.Script() != ""
		if hasScript && !p.Settings.Bool(part.ParamBackground) && !slices.Contains(replaced, p) {
			names = append(names, p.Name)
		}
	}
	return names
}

// CheckPower refuses a bench that cuts the power of a part whose script is replaced. The outside program, named for
// the message, has no way to start again from its top.
func CheckPower(b *bench.Bench, replaced *bench.Part, program string) error {
	for _, a := range b.Actions {
		if a.Part == replaced.Name && a.Do == part.PowerOff {
			return fmt.Errorf("the action at %v takes %s's power away, which %s cannot follow; remove it", a.At, replaced.Name, program)
		}
	}
	return nil
}
