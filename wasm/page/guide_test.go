package page

import (
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/strobe/strobe/bench"
	"github.com/strobe/strobe/internal/workbench/guide"
	"github.com/strobe/strobe/run"
)

const exercise = `version: 1
params:
  copies: {default: 1, min: 1, max: 3}
  speed: {default: 50000, values: [50000, 100000]}
parts:
  pc:
    type: pc
    script: |
      load("ieee1284.star", "compat_write", "open_port")
      compat_write(open_port(), "Hi" * param("copies"))
  lpt1: {type: ecp-port}
  printer: {type: printer, buffer: 1, speed: {param: speed}}
links:
  isa: {ends: [pc.bus, lpt1.bus]}
  cable: {ends: [lpt1.port, printer.port]}
checks:
  - {that: printer.received, equals: HiHi}
editable: [pc.script]
`

func openExercise(t *testing.T) *App {
	t.Helper()
	a := New(emptyHost{}, nil)
	if err := a.load(benchTextArgs{exercise}); err != nil {
		t.Fatal(err)
	}
	return a
}

func TestLocksHoldAgainstEveryKindOfEditUntilUnlocked(t *testing.T) {
	a := openExercise(t)
	for _, request := range []string{
		`{"do": "set", "part": "printer", "name": "buffer", "text": "9"}`,
		`{"do": "add", "type": "scanner"}`,
		`{"do": "unlink", "port": "printer.port"}`,
	} {
		if p := call(t, a, request).Problem; p == nil || !strings.Contains(p.Message, "locked") {
			t.Errorf("%s gives %v", request, p)
		}
	}
	for old, typed := range map[string]string{"buffer: 1": "buffer: 2", "equals: HiHi": "equals: Hi", "editable: [pc.script]": ""} {
		a.w.Doc.TypeYAML("", strings.Replace(exercise, old, typed, 1))
		if _, err := a.w.Doc.ApplyYAML(); err == nil || !strings.Contains(err.Error(), "locked") {
			t.Errorf("typing %q for %q gives %v", typed, old, err)
		}
	}
	for _, request := range []string{
		`{"do": "script", "part": "pc", "text": "pass"}`,
		`{"do": "set", "part": "printer", "name": "speed", "text": "100000"}`,
		`{"do": "unlock", "unlocked": true}`,
		`{"do": "add", "type": "scanner"}`,
	} {
		if p := call(t, a, request).Problem; p != nil {
			t.Errorf("%s gives %v", request, p)
		}
	}
	if err := a.load(benchTextArgs{exercise}); err != nil || !a.w.Doc.Locked() {
		t.Errorf("the next bench is not locked: %v", err)
	}
}

func TestChecksFollowAParameterEvenInAnEmbedForWatching(t *testing.T) {
	a := openExercise(t)
	call(t, a, `{"do": "lock", "reason": "only for watching"}`)
	for _, copies := range []string{"1", "2", "3"} {
		if err := a.w.Doc.SetParam("copies", copies); err != nil {
			t.Fatal(err)
		}
		a.w.Doc.Run.Finish()
		if o := a.judge.Outcome(a.w.Doc); o.Passed != (copies == "2") {
			t.Errorf("%s copies give %+v", copies, o)
		}
	}
}

func TestSlidersStopAtEveryStepInTheSmallestUnit(t *testing.T) {
	for declared, want := range map[string][]string{
		"default: 2, min: 1, max: 3":                       {"1", "2", "3"},
		"default: 0.2, min: 0.1, max: 0.3, step: 0.1":      {"0.1", "0.2", "0.3"},
		"default: 500us, min: 0, max: 1ms, step: 500us":    {"0us", "500us", "1000us"},
		"default: 1.5m, min: 1m, max: 2m, step: 0.5m":      {"1m", "1.5m", "2m"},
		"default: 0x11, min: 0x10, max: 0x12, label: Base": {"16", "17", "18"},
	} {
		b, err := bench.Parse("version: 1\nparams: {x: {" + declared + "}}")
		if err != nil {
			t.Fatal(err)
		}
		if c := guide.Of(b).Controls[0]; !slices.Equal(c.Stops, want) || c.Stop != 1 {
			t.Errorf("%s gives %+v", declared, c)
		}
	}
}

func TestThePagesSweepEqualsSingleRunsAndIsKeptWhileItHolds(t *testing.T) {
	a := openExercise(t)
	doneAfter := func(slice time.Duration) int {
		if err := a.comparison.StartPlot(a.w.Doc.Bench, []string{"copies"}); err != nil {
			t.Fatal(err)
		}
		progress, _ := a.comparison.StepPlot(slice, runLimits)
		return progress.Done
	}
	doneAfter(time.Hour)
	for i, line := range strings.Split(strings.TrimSpace(a.comparison.CSV()), "\n")[1:4] {
		call(t, a, encode(map[string]string{"do": "param", "name": "copies", "value": "123"[i : i+1]}))
		single, _ := run.Start(a.w.Doc.Bench, run.Options{})
		if hash := single.Finish().Hash; !strings.Contains(line, hash) {
			t.Errorf("the row %s lacks the hash %s", line, hash)
		}
	}
	if done := doneAfter(0); done != 3 {
		t.Errorf("moving the plotted parameter leaves %d runs", done)
	}
	call(t, a, `{"do": "param", "name": "speed", "value": "100000"}`)
	if done := doneAfter(0); done != 0 {
		t.Errorf("moving another parameter leaves %d stale runs", done)
	}
}
