package firmware

import (
	"slices"

	"go.starlark.net/starlark"

	"github.com/strobe/strobe/engine"
)

// This file follows the laps of a script's polling loops, so that its part can skip them.

// minLaps is how often a loop must have gone round to count as polling.
const minLaps = 8

// laps is the progress of the polling loop that the script entered last.
type laps struct {
	count int // Since the loop was entered.

	onLap      func(same bool) // Set while laps are observed.
	variables  []string        // At the head of the last lap observed.
	stepsAhead uint64
	seen       bool     // A lap has been observed.
	resumes    []uint64 // The step count at each return from being blocked, since the last mark.
}

// loopMark is a value that a marked loop tests. It is always true.
type loopMark struct {
	starlark.NoneType
	onTest func()
}

// Truth implements [starlark.Value].
func (m *loopMark) Truth() starlark.Bool {
	m.onTest()
	return true
}

func (s *Script) predeclareLoopMarks(names starlark.StringDict) {
	entry := &loopMark{onTest: s.enterLoop}
	for _, loop := range s.program.loops {
		names[loop.entry], names[loop.head] = entry, &loopMark{onTest: func() { s.beginLap(loop.variables) }}
	}
}

func (s *Script) enterLoop() {
	s.laps.count = 0
	if s.laps.onLap != nil {
		s.laps.onLap(false)
	}
}

func (s *Script) beginLap(names []string) {
	l := &s.laps
	l.count++
	if l.onLap == nil {
		return
	}
	variables, ok := s.variables(names)
	unchanged := slices.Equal(variables, l.variables) && s.stepsAhead == l.stepsAhead
	same := unchanged || !l.seen
	l.variables, l.stepsAhead, l.seen = variables, s.stepsAhead, true
	l.onLap(ok && same && s.stepsAhead < MaxSteps)
}

// variables writes out the running function's locals and globals of the given names. It reports false if one holds
// anything but a number, a truth value or None.
func (s *Script) variables(names []string) (texts []string, ok bool) {
	if len(names) == 0 {
		return nil, true
	}
	var values []starlark.Value
	frame := s.thread.DebugFrame(0)
	for i := range frame.NumLocals() {
		if binding, value := frame.Local(i); slices.Contains(names, binding.Name) {
			values = append(values, value)
		}
	}
	globals := frame.Callable().(*starlark.Function).Globals()
	for _, name := range names {
		values = append(values, globals[name])
	}
	for _, value := range values {
		switch value.(type) {
		case nil:
			texts = append(texts, "")
		case starlark.Int, starlark.Bool, starlark.NoneType:
			texts = append(texts, value.String())
		default:
			return nil, false
		}
	}
	return texts, true
}

// InPollingLoop reports whether the script may be going round a polling loop. Only its laps can prove that it still is.
func (s *Script) InPollingLoop() bool { return s.laps.count >= minLaps && s.Running() }

// Timers lists the timers that end the script's delays and its slices.
func (s *Script) Timers() []*engine.Timer { return []*engine.Timer{s.timer, s.pause} }

// ObserveLaps has onLap called at the head of each lap of a polling loop, until ObserveLaps is called with nil. same is
// true if the script has stayed in the loop, and is as it was at the head of the last lap.
func (s *Script) ObserveLaps(onLap func(same bool)) { s.laps = laps{count: s.laps.count, onLap: onLap} }

// noteResume follows each return from being blocked.
func (l *laps) noteResume(steps uint64) {
	if l.onLap != nil {
		l.resumes = append(l.resumes, steps)
	}
}

// Mark is [engine.Loop.Mark] for a script that is blocked.
func (s *Script) Mark() (repeat func(n int, span engine.Time)) {
	start := s.scope.Now()
	s.laps.resumes = nil
	return func(n int, span engine.Time) {
		if len(s.laps.resumes) == 0 {
			return
		}
		for line, at := range s.visits {
			if at > start {
				s.visits[line] = at + span
			}
		}
		s.previousVisit += span
		s.stepsAt += span
		s.repeatSteps(n)
	}
}

// repeatSteps counts the steps of n more rounds. It ends each slice where [Script.endSlice] would have, since that
// decides the instant at which a script that later outruns the clock is stopped.
func (s *Script) repeatSteps(n int) {
	resumes := s.laps.resumes
	first := resumes[0]
	perRound := s.thread.Steps - first
	skipped := uint64(n) * perRound
	for s.sliceEnd <= s.thread.Steps+skipped {
		wholeRounds := (s.sliceEnd - first - 1) / perRound * perRound
		next, _ := slices.BinarySearch(resumes, s.sliceEnd-wholeRounds)
		s.sliceEnd = resumes[next-1] + wholeRounds + sliceSteps
	}
	s.thread.SetMaxExecutionSteps(s.sliceEnd)
	s.thread.Steps += skipped
	s.resumedAt += skipped
	s.stepsSince += skipped
}
