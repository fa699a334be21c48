// Package guide is what a bench offers its reader: a lesson's prose, controls for its parameters, and its checks.
package guide

import (
	"strconv"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/internal/sweep"
	"github.com/strobe/strobe/internal/workbench/document"
)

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
