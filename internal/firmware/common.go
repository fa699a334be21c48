package firmware

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"go.starlark.net/starlark"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/firmware/sandbox"
	"github.com/strobe/strobe/internal/spell"
)

// settleSteps is what a settle counts as, so that a loop of them is blamed on its script before the engine sees an
// oscillation.
const settleSteps = 1000

// Common is the functions that every script has, besides Starlark's own print and fail.
var Common = slices.Concat(timeAndTestFunctions, inputFunctions, pythonFunctions)

var timeAndTestFunctions = []Function{
	{Name: "now", Doc: "The simulated time, in nanoseconds.", Run: func(s *Script, _ Args) (any, error) {
		return s.scope.Now().Nanoseconds(), nil
	}},
	{Name: "delay", Args: []Arg{Duration("ns")}, Doc: "Lets simulated time pass.", Run: func(s *Script, a Args) (any, error) {
		if a[0].Time > 0 {
			s.Announce(engine.Wait{}, false)
			s.delay(s.scope.Now() + a[0].Time)
		}
		return nil, nil
	}},
	{Name: "settle", Doc: "Lets the wires take the levels that they have just been given. It takes no time.", Run: func(s *Script, _ Args) (any, error) {
		s.thread.Steps += settleSteps
		s.timer.Continue()
		s.Block()
		return nil, nil
	}},
	{
		Name: "expect", Args: []Arg{anything("got", false), anything("want", false), anything("note", true)},
		Doc: "Fails the run, with the note if there is one, unless got equals want. A list of integers equals the string or bytes that it spells.",
		Run: func(s *Script, a Args) (any, error) {
			if sameSmallInts(a[0].raw, a[1].raw) {
				return nil, s.guard.ChargeElements(starlark.Len(a[0].raw))
			}
			if err := s.guard.Charge(a[0].raw); err != nil {
				return nil, err
			}
			return nil, expect(a[0].raw, a[1].raw, a[2].raw)
		},
	},
}

func expect(got, want, note starlark.Value) error {
	if same, err := starlark.Equal(got, want); same || err != nil {
		return err
	}
	message := fmt.Sprintf("got %s, want %s", brief(got), brief(want))
	if a, b, ok := bothData(got, want); ok {
		i := 0
		for i < min(len(a), len(b)) && a[i] == b[i] {
			i++
		}
		switch {
		case i < min(len(a), len(b)):
			message += fmt.Sprintf("; byte %d is 0x%02X, not 0x%02X", i, a[i], b[i])
		case len(a) != len(b):
			message += fmt.Sprintf("; the length is %d, not %d", len(a), len(b))
		default:
			return nil
		}
	}
	if text, _ := starlark.AsString(note); text != "" {
		message = text + ": " + message
	} else if note.Truth() {
		message = brief(note) + ": " + message
	}
	return errors.New(message)
}

// sameSmallInts is a short cut for checking a block of data. If it says no, the values may yet be equal.
func sameSmallInts(got, want starlark.Value) bool {
	a, _ := got.(*starlark.List)
	b, _ := want.(*starlark.List)
	if a == nil || b == nil || a.Len() != b.Len() {
		return false
	}
	for i := range a.Len() {
		x, isInt := a.Index(i).(starlark.Int)
		y, alsoInt := b.Index(i).(starlark.Int)
		if !isInt || !alsoInt || x != y {
			return false
		}
	}
	return true
}

func bothData(got, want starlark.Value) (a, b []byte, ok bool) {
	_, gotOrdered := got.(starlark.Indexable)
	_, wantOrdered := want.(starlark.Indexable)
	if !gotOrdered || !wantOrdered {
		return nil, nil, false
	}
	a, errA := bytesOf(got)
	b, errB := bytesOf(want)
	return a, b, errA == nil && errB == nil
}

// brief writes a value for a message. Numbers come in hex too, since most are registers.
func brief(v starlark.Value) string {
	const longest = 60
	if i, ok := v.(starlark.Int); ok {
		if n, fits := i.Int64(); fits && n > 9 {
			return fmt.Sprintf("%d (0x%X)", n, n)
		}
	}
	if sandbox.TooLongToPrint(v) {
		return fmt.Sprintf("a %s of length %s", v.Type(), spell.Count(max(starlark.Len(v), 0)))
	}
	text := v.String()
	if len(text) > longest {
		return strings.ToValidUTF8(text[:longest], "") + "…"
	}
	return text
}
