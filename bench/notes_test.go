package bench_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/benchtest"
)

const twoNotes = `notes:
  - {at: 3 ms, link: Cable, text: "Busy is cut, here."}
  - at: 1us
    part: printer
    span: 20us
    text: >
      The strobe
      falls.
`

func TestNotesComeInOrderOfTimeAndLeaveTheRunAlone(t *testing.T) {
	with, without := benchtest.Run(t, fixture(t)+twoNotes), benchtest.Run(t, fixture(t))
	want := []bench.Note{
		{At: engine.Microsecond, Text: "The strobe falls.", Part: "printer", Span: 20 * engine.Microsecond},
		{At: 3 * engine.Millisecond, Text: "Busy is cut, here.", Link: "cable"},
	}
	if !slices.Equal(with.Bench.Notes, want) {
		t.Errorf("the notes are %+v", with.Bench.Notes)
	}
	if with.Result() != without.Result() || !with.Bench.RunsLike(without.Bench) {
		t.Errorf("notes turned %+v into %+v", without.Result(), with.Result())
	}
}

func TestANoteOutlivesItsPart(t *testing.T) {
	next, _, err := benchtest.Parse(t, fixture(t)+twoNotes).Apply(bench.Op{Kind: bench.OpRemove, Part: "printer"})
	if err != nil {
		t.Fatal(err)
	}
	want := []bench.Note{
		{At: engine.Microsecond, Text: "The strobe falls.", Span: 20 * engine.Microsecond},
		{At: 3 * engine.Millisecond, Text: "Busy is cut, here."},
	}
	if !slices.Equal(next.Notes, want) {
		t.Errorf("the notes are %+v", next.Notes)
	}
}

func TestAWrongNoteIsRefused(t *testing.T) {
	for notes, want := range map[string]string{
		"Hello":                                   "line 16, column 8: notes must be a list",
		"[{at: 1ms}]":                             "a note needs at and text",
		"[{text: a}]":                             "a note needs at and text",
		"[{at: 1, text: a}]":                      `at: "1" is not a time`,
		"[{at: 0, txet: a}]":                      `did you mean "text"?`,
		"[{at: 0, text: one, two}]":               "put the text in quotes",
		"[{at: 0, text: a, part: priner}]":        `did you mean "printer"?`,
		"[{at: 0, text: a, link: cabel}]":         `did you mean "cable"?`,
		"[{at: 0, text: a, span: 0}]":             "span: it must be longer than 0",
		"[{at: 0, text: a, part: pc, link: isa}]": "not both",
		"[{at: 0, text: " + strings.Repeat("é", 2001) + "}]": "limit of 2,000 letters",
		"[" + strings.Repeat("{at: 0, text: a},", 257) + "]": "limit of 256 notes",
	} {
		if _, err := bench.Parse(fixture(t) + "notes: " + notes); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.50s: %v\nwant: %s", notes, err, want)
		}
	}
}
