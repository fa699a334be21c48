package bench_test

import (
	"strings"
	"testing"

	"github.com/strobe/strobe/bench"
)

const withParams = `version: 1
params:
  depth: {default: 8, min: 1, max: 16}
  length: {default: 2m}
  word: {default: "007"}
parts:
  lpt1: {type: ecp-port, write_threshold: {param: depth}}
  printer: {type: printer}
links:
  cable: {ends: [lpt1.port, printer.port], length: {param: length}}
`

func TestEditsKeepAndRestoreParameters(t *testing.T) {
	b := noError(bench.Parse(withParams))
	for _, op := range []bench.Op{
		{Kind: bench.OpParam, Key: "depth", Text: "3"},
		{Kind: bench.OpParam, Key: "word", Text: "12"},
		{Kind: bench.OpSet, Part: "lpt1", Key: "write_threshold", Text: "5"},
		{Kind: bench.OpUnlink, Link: "cable"},
		{Kind: bench.OpRemove, Part: "lpt1"},
		bench.NewFile("a", []byte("abc")).Op(),
	} {
		next, inverse, err := b.Apply(op)
		noError(0, err)
		back, _, err := next.Apply(inverse...)
		noError(0, err)
		if _, isText := next.Param("word").Typed().(string); !isText || next.RunsLike(b) {
			t.Errorf("%+v gives\n%s", op, next.Source())
		}
		if back.BoundTo("lpt1", "write_threshold") != "depth" || back.BoundTo("cable", "length") != "length" || back.Param("depth").Value != "8" {
			t.Errorf("undoing %+v gives\n%s", op, back.Source())
		}
	}
	if _, _, err := b.Apply(bench.Op{Kind: bench.OpParam, Key: "depth", Text: "17"}); err == nil {
		t.Error("a value outside the range was taken")
	}
	if copied := noError(b.Excerpt(map[string]bench.Pos{"lpt1": {}})); copied.Part("lpt1").Settings.Int("write_threshold") != 8 {
		t.Errorf("the copy is\n%s", copied.Source())
	}
}

func TestLocksPermitOnlyWhatIsEditable(t *testing.T) {
	b := noError(bench.Parse(withParams + "editable: [printer.speed]\n"))
	permits := func(op bench.Op) error {
		next, _, err := b.Apply(op)
		noError(0, err)
		return b.Permits(next)
	}
	for _, op := range []bench.Op{
		{Kind: bench.OpSet, Part: "printer", Key: "speed", Text: "5"},
		{Kind: bench.OpParam, Key: "depth", Text: "3"},
		{Kind: bench.OpMove, Part: "lpt1", Pos: &bench.Pos{1, 2}},
	} {
		if err := permits(op); err != nil {
			t.Errorf("%+v gives %v", op, err)
		}
	}
	for locked, op := range map[string]bench.Op{
		"printer.buffer":       {Kind: bench.OpSet, Part: "printer", Key: "buffer", Text: "5"},
		"lpt1.write_threshold": {Kind: bench.OpSet, Part: "lpt1", Key: "write_threshold", Text: "8"},
		"cable":                {Kind: bench.OpUnlink, Link: "cable"},
		"extra":                {Kind: bench.OpAdd, Part: "extra", Text: "{type: pc}"},
		"until":                {Kind: bench.OpSet, Key: "until", Text: "1h"},
	} {
		if err := permits(op); err == nil || !strings.HasPrefix(err.Error(), locked+" is locked") {
			t.Errorf("%+v gives %v", op, err)
		}
	}
}

func TestASolutionMayChangeOnlyWhatIsEditable(t *testing.T) {
	for solution, locked := range map[string]string{
		"{depth: 3, printer.speed: 5}": "", "{printer.buffer: 5}": "printer.buffer", "{cable.length: 1m}": "cable.length",
	} {
		lesson := withParams + "lesson: {solution: " + solution + "}\n"
		noError(bench.Parse(lesson))
		_, err := bench.Parse(lesson + "editable: [printer.speed]\n")
		if (err == nil) != (locked == "") || err != nil && !strings.Contains(err.Error(), locked+" is locked") {
			t.Errorf("%s gives %v", solution, err)
		}
	}
}
