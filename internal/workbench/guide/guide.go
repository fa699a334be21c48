// Package guide is what a bench offers its reader: a lesson's prose, controls for its parameters, and its checks.
package guide

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/internal/sweep"
	"github.com/strobe/strobe/internal/workbench/document"
	"github.com/strobe/strobe/run"
)

// maxStops bounds the positions of a slider. One with more takes longer steps.
const maxStops = 1000

// Guide is the part that changes only with an edit.
type Guide struct {
	Lesson      *bench.Lesson `json:"lesson"`
	HasSolution bool          `json:"hasSolution"`
	Controls    []Control     `json:"controls"`
	Measures    []string      `json:"measures"`
	HasChecks   bool          `json:"hasChecks"`
}

// Control is one parameter: a menu if it has Choices, a slider if it has Stops, and otherwise a field.
type Control struct {
	Name    string   `json:"name"`
	Label   string   `json:"label"`
	Value   string   `json:"value"`
	Choices []string `json:"choices,omitempty"`
	Stops   []string `json:"stops,omitempty"`
	Stop    int      `json:"stop"` // The one nearest to Value.
}

// Of describes a bench.
func Of(b *bench.Bench) Guide {
	g := Guide{Lesson: b.Lesson, Controls: []Control{}, Measures: []string{}, HasChecks: len(b.Checks) > 0}
	g.HasSolution = b.Lesson != nil && len(b.Lesson.Solution) > 0
	g.Measures = append(g.Measures, spell.Names(b.Measures(), bench.Measure.String)...)
	for _, p := range b.Params {
		c := Control{Name: p.Name, Label: p.Label, Value: p.Value, Choices: p.Values}
		if on, isSwitch := p.Typed().(bool); isSwitch && p.Values == nil {
			c.Choices, c.Value = []string{"false", "true"}, strconv.FormatBool(on)
		}
		c.Stops, c.Stop = stops(p)
		g.Controls = append(g.Controls, c)
	}
	return g
}

var numberAtStart = regexp.MustCompile(`^[-+\d._]+\s*`)

// stops lists the values of a slider, and finds the one nearest to the parameter's own.
func stops(p *bench.Param) (values []string, nearest int) {
	least, hasMin := bench.Magnitude(p.Min)
	most, hasMax := bench.Magnitude(p.Max)
	if !hasMin || !hasMax || least >= most {
		return nil, 0
	}
	unit, unitSize := smallestUnit(p.Min, p.Max, p.Step, p.Value)
	present, _ := bench.Magnitude(p.Value)
	least, most, present = least/unitSize, most/unitSize, present/unitSize
	step, _ := bench.Magnitude(p.Step)
	step /= unitSize
	if step <= 0 {
		step = 1
		if strings.Contains(p.Min+p.Max+p.Value, ".") {
			step = math.Pow(10, math.Floor(math.Log10((most-least)/10)))
		}
	}
	for (most-least)/step > maxStops {
		step *= 10
	}
	const slack = 1e-9 // For steps such as 0.1, which a float holds only nearly.
	for i := range int((most-least)/step+slack) + 1 {
		rounded := math.Round((least+float64(i)*step)*1e6) / 1e6
		values = append(values, strconv.FormatFloat(rounded, 'f', -1, 64)+unit)
	}
	return values, min(max(int(math.Round((present-least)/step)), 0), len(values)-1)
}

// smallestUnit finds the smallest unit that some quantities are written in. Plain numbers have none, of size 1.
func smallestUnit(quantities ...string) (unit string, size float64) {
	for _, quantity := range quantities {
		if _, isWord := bench.Literal(quantity).(string); !isWord || quantity == "" {
			continue
		}
		suffix := numberAtStart.ReplaceAllString(quantity, "")
		one, _ := bench.Magnitude("1" + suffix)
		if one > 0 && (size == 0 || one < size) {
			unit, size = suffix, one
		}
	}
	return unit, cmp.Or(size, 1)
}

// Locks is what the reader may change.
type Locks struct {
	Present   bool     `json:"present"` // The bench has locks.
	InForce   bool     `json:"inForce"`
	Editable  []string `json:"editable"`
	SetParams bool     `json:"setParams"`
}

// LocksOf describes the locks of the open document.
func LocksOf(doc *document.Model) Locks {
	editable := doc.Bench.Editable
	return Locks{Present: editable != nil, InForce: doc.Locked(), Editable: append([]string{}, editable...), SetParams: doc.CanSetParams()}
}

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
