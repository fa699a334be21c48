package run

import (
	"fmt"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/kit/processor"
)

func (r *Run) writeManually(a bench.Action) {
	p := r.bench.Part(a.Part)
	cycles, _ := r.bench.WriteCycles(p, a.Value) // The parser has checked it.
	by := r.instance(r.bench.Writer(p).Name)
	if !by.powered {
		by.env.Report(engine.Finding{
			Severity: engine.Warning, Rule: "write-by-hand",
			Text: fmt.Sprintf("it has no power, so %s was not written to %s", a.Value, a.Part),
		})
		return
	}
	by.env.Script.Host.(*processor.Core).WriteManually(cycles)
}
