package inside

import (
	"fmt"
	"slices"
	"strings"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/parts/part"
)

// This file works out where a machine is, how it got there and what it waits for.

// place is a state of a machine, by its diagram and its index there.
type place struct{ diagram, node int }

var nowhere = place{-1, -1}

func valueOf(m *part.Machine, v *part.View) uint64 {
	if m.Now != nil {
		return m.Now(v)
	}
	return v.Value(m.Column)
}

func placeOf(m *part.Machine, v *part.View) place {
	value := valueOf(m, v)
	for i, d := range m.Diagrams {
		for j, n := range d.States {
			if slices.Contains(n.Values, value) {
				return place{i, j}
			}
		}
	}
	return nowhere
}

// maxChangesScanned bounds the search for the last transition of a machine that is worked out from wires.
const maxChangesScanned = 64

// lastTransition finds the state before the present one, and when it was left.
func lastTransition(m *part.Machine, v *part.View) (from place, at engine.Time) {
	var columns []*engine.Column
	for _, name := range m.Reads {
		columns = append(columns, v.Column(name))
	}
	if m.Column != "" {
		columns = append(columns, v.Column(m.Column))
	}
	if m.Now != nil {
		for _, net := range v.Cables {
			columns = append(columns, net.Ones)
		}
		if len(v.Cables) == 0 {
			columns = append(columns, v.Bus.Cycle.Ones, v.Bus.Requests.Ones)
		}
	}
	here, earlier := placeOf(m, v), *v
	for range maxChangesScanned {
		at = 0
		for _, c := range columns {
			change, _ := c.Before(earlier.At)
			at = max(at, change.At)
		}
		if at <= v.Trace.Horizon() {
			break
		}
		earlier.At = at - 1
		from = placeOf(m, &earlier)
		if from != here {
			return from, at
		}
	}
	return nowhere, 0
}

// lastInWords describes the transition into here.
func lastInWords(m *part.Machine, from, here place, ago engine.Time) string {
	d, when := m.Diagrams[here.diagram], fmt.Sprintf("%v ago", ago.Rounded())
	if ago == 0 {
		when = "just now"
	}
	if from.diagram != here.diagram {
		return fmt.Sprintf("from %s, %s", m.Diagrams[from.diagram].Title, when)
	}
	was, is := d.States[from.node].Label, d.States[here.node].Label
	for _, move := range d.Moves {
		if move.From == was && move.To == is {
			return fmt.Sprintf("%s to %s (%s), %s", was, is, move.On, when)
		}
	}
	return fmt.Sprintf("%s to %s, %s", was, is, when)
}

// nextInWords says what ends the present state: what the part says that it waits for, or else the ways out.
func nextInWords(m *part.Machine, v *part.View, here place) string {
	if m.Column != "" && valueOf(m, v) == v.Value(m.Column) {
		wait := v.State(m.Column).Wait
		onOneWire := wait.Wire != "" && wait.And == nil && v.Cables[wait.Port] != nil
		switch {
		case onOneWire && v.High(wait.Port, wait.Wire) == wait.High:
			return fmt.Sprintf("%s is %d, so it moves on after its own delay", wait.Wire, part.Flag(wait.High))
		case wait.For != "":
			return "waits for " + wait.For
		}
	}
	d := m.Diagrams[here.diagram]
	var ways []string
	for _, move := range d.Moves {
		if move.From == d.States[here.node].Label {
			ways = append(ways, move.On)
		}
	}
	return strings.Join(ways, "; or ")
}
