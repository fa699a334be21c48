// Package guide is what a bench offers its reader: a lesson's prose, controls for its parameters, and its checks.
package guide

import (
	"cmp"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/internal/sweep"
	"github.com/strobe/strobe/internal/workbench/document"
)

// maxStops bounds the positions of a slider. One with more takes longer steps.
const maxStops = 1000

// Guide is what a bench offers its reader, apart from the [Outcome] of its run. It changes only with an edit.
type Guide struct {
	Lesson      *bench.Lesson `json:"lesson"`
	HasSolution bool          `json:"hasSolution"`
	Controls    []Control     `json:"controls"`
	Measures    []Measure     `json:"measures"`
	HasChecks   bool          `json:"hasChecks"`
}

// Measure is a measure that can be plotted.
type Measure struct {
	Name  string `json:"name"`
	Title string `json:"title"`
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
	g := Guide{Lesson: b.Lesson, Controls: []Control{}, Measures: []Measure{}, HasChecks: len(b.Checks) > 0}
	g.HasSolution = b.Lesson != nil && len(b.Lesson.Solution) > 0
	for _, m := range b.Measures() {
		g.Measures = append(g.Measures, Measure{Name: m.String(), Title: sweep.Title(m)})
	}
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
