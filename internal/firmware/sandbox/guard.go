// Package sandbox bounds what one operation of a Starlark script may cost, in memory and in steps. A script's tree
// goes through [Rewrite] before it is compiled, and the script then runs with the names of a [Guard].
package sandbox

import (
	"slices"

	"go.starlark.net/starlark"
)

// Guard checks the operations of one script.
type Guard struct {
	hiddenValue
	thread   *starlark.Thread
	addSteps func(steps int)
	right    operand // An operand is used as soon as it is made, so one is enough.

	prints, printed int
}

// New makes the guard of the script that runs on thread. The guard calls addSteps for work that Starlark does not count.
func New(thread *starlark.Thread, addSteps func(steps int)) *Guard {
	return &Guard{thread: thread, addSteps: addSteps}
}

// Names lists the functions of Starlark's that a guard replaces.
func Names() []string { return slices.Concat(sequenceFunctions, textFunctions) }

// Predeclare adds the guard, and the functions of [Names], to a script's names.
func (g *Guard) Predeclare(names starlark.StringDict) {
	names[GuardName] = g
	for _, name := range textFunctions {
		names[name] = g.guardText(name)
	}
	for _, name := range sequenceFunctions {
		names[name] = g.guardSequence(name)
	}
}

// ChargeElements counts the work of going once through a list of n small integers, or refuses it.
func (g *Guard) ChargeElements(n int) error { return g.spend(n * elementWeight) }

// TooLongToPrint reports whether a value's text would have more than [MaxData] bytes.
func TooLongToPrint(v starlark.Value) bool { return textLength(v, 0, 0) > MaxData }
