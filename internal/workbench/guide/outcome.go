package guide

import (
	"fmt"
	"slices"
	"strings"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/internal/sweep"
	"github.com/strobe/strobe/internal/workbench/document"
	"github.com/strobe/strobe/run"
)

// This file judges a run by its bench's checks, and picks its headline figures.

// Outcome is what came of the run. While it is Running, no check has a result.
type Outcome struct {
	Running bool          `json:"running"`
	Passed  bool          `json:"passed"` // The run ended well, and so did every check.
	Checks  []CheckResult `json:"checks"`
	Figures []Figure      `json:"figures"`
}

// CheckResult is one line of the list of checks.
type CheckResult struct {
	Asks string `json:"asks"`
	OK   bool   `json:"ok"`
	Got  string `json:"got"` // A short amount, or empty.
	Why  string `json:"why"` // More about a failure.
	Hint string `json:"hint"`
}

// Figure is a headline number of a run.
type Figure struct {
	Value   string `json:"value"`
	Caption string `json:"caption"`
}

// Judge remembers the outcome of the open document's run, which is costly to work out.
type Judge struct {
	bench   *bench.Bench
	run     *run.Run
	outcome Outcome
}

// Outcome judges the document's run.
func (j *Judge) Outcome(doc *document.Model) Outcome {
	if j.bench != doc.Bench || j.run != doc.Run || j.outcome.Running {
		*j = Judge{doc.Bench, doc.Run, outcomeOf(doc)}
	}
	return j.outcome
}

func outcomeOf(doc *document.Model) Outcome {
	b, r := doc.Bench, doc.Run
	o := Outcome{Checks: []CheckResult{}, Figures: []Figure{}}
	if len(b.Checks) == 0 && len(b.Params) == 0 {
		return o
	}
	o.Running = doc.Problem == nil && r.Status == run.Running
	ended := doc.Problem == nil && !o.Running
	ending := CheckResult{Asks: "The run ends with no error", OK: ended && r.Passed()}
	if doc.Problem != nil {
		ending.Why = document.ProblemOf(doc.Problem).Message
	} else if ended && !ending.OK {
		ending.Why = firstError(r)
	}
	for _, c := range b.Checks {
		result := CheckResult{Asks: run.Asks(c), Hint: c.Hint}
		if ended {
			v := r.Judge([]bench.Check{c})[0]
			result.OK = v.OK
			if _, isNumber := v.Got.(int64); isNumber {
				result.Got = strings.TrimPrefix(v.Why, "it is ")
			} else if !v.OK {
				result.Why = v.Why
			}
		}
		o.Checks = append(o.Checks, result)
	}
	if len(b.Checks) > 0 {
		o.Checks = append(o.Checks, ending)
		o.Passed = !slices.ContainsFunc(o.Checks, func(c CheckResult) bool { return !c.OK })
	}
	if ended {
		o.Figures = Figures(b, r)
	}
	return o
}

func firstError(r *run.Run) string {
	for _, f := range r.Sim.Journal.Findings {
		if f.Severity == engine.Error {
			return f.Text
		}
	}
	return "its status is " + string(r.Status)
}

// Figures gives the headline numbers of a run's first processor and first cable.
func Figures(b *bench.Bench, r *run.Run) []Figure {
	figures := []Figure{}
	for _, p := range b.Parts {
		if usage, ok := r.Usage(p.Name); ok {
			figures = append(figures,
				Figure{fmt.Sprintf("%.0f%%", 100*usage.Times.Free()), "of " + p.Name + " free"},
				Figure{spell.Count(usage.Cycles), "bus cycles"},
				Figure{spell.Count(usage.Interrupts), "interrupts"})
			break
		}
	}
	for _, l := range b.Links {
		if l.Family().Metered {
			measure := func(quantity string) int64 {
				return r.Measure(bench.Measure{Of: l.Name, Quantity: quantity, OfLink: true})
			}
			return append(figures,
				Figure{spell.Count(measure("wire_bytes")), "bytes on " + l.Name},
				Figure{sweep.Amount(bench.UnitBytesPerSecond, measure("bytes_per_second")), "data rate"})
		}
	}
	return figures
}
