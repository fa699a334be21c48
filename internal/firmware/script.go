package firmware

import (
	"errors"
	"iter"
	"slices"

	"go.starlark.net/starlark"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/firmware/sandbox"
)

const (
	// MaxSteps is how long a script may compute while no simulated time passes.
	MaxSteps = 50_000_000
	// maxStepsAhead is how far a script's steps may run ahead of one a nanosecond. The limit stops a loop that lets only
	// a token of time pass, and would take hours to reach the end of the run.
	maxStepsAhead = 3 * MaxSteps
	// waitSteps is what each wait adds to those steps.
	waitSteps = 20
	// sliceSteps is how long a script computes before the engine's caller gets a turn.
	sliceSteps = 20_000
	// maxStates bounds the distinct waits that one script publishes.
	maxStates = 4096
)

// What a script publishes.
const (
	LineColumn  = "line"   // The line of the user's script that is blocked.
	CallColumn  = "calls"  // An entry as each line of the user's script calls a function of its own that blocks.
	StateColumn = "script" // The call that blocks it, and what that waits for.
)

// The states that a script has outside any call.
const (
	stateOff = iota
	stateDone
	stateFailed
)

// IsIdle reports whether a value of [StateColumn] is that of a script which has not started, or has finished.
func IsIdle(state uint64) bool { return state == stateOff || state == stateDone }

// errStopped unwinds a script whose part has lost power.
var errStopped = errors.New("stopped")

// Script is one part's running program.
type Script struct {
	// Host is the part, for its functions to find.
	Host any
	// OnChange is called when the script starts, ends or begins an endless wait.
	OnChange func()
	// Delay, if the part sets it, does the waiting of delay().
	Delay func(until engine.Time)
	// AfterMain, if the part sets it, runs as part of the script once its last line is done.
	AfterMain func()

	program      *Program
	scope        *engine.Scope
	standIn      func(*StandIn)
	timer, pause *engine.Timer
	line, state  *engine.Column
	states       map[engine.State]uint64
	announced    engine.State // The last one, and its number among states.
	announcedID  uint64
	calls        callTrace
	laps         laps

	thread  *starlark.Thread
	globals starlark.StringDict // Set once the last line is done.
	guard   *sandbox.Guard
	next    func() (struct{}, bool)
	stop    func()
	yield   func(struct{}) bool
	calling string // The function under way, as in "inb()".
	failed  bool
	resting bool        // See [Script.Rest].
	endless engine.Time // When the present endless wait began, or Never.

	blockedLine   int
	visits        map[int]engine.Time // When each line last blocked.
	previousVisit engine.Time         // When the blocked line had done so before, or -1.
	stepsAt       engine.Time         // When time last moved.
	stepsSince    uint64              // The step count when time last moved.
	stepsAhead    uint64              // How far the steps until then ran ahead of one a nanosecond.
	resumedAt     uint64              // The step count when the script last came back from being blocked.
	sliceEnd      uint64
}

// NewScript prepares a program to run as the part that owns scope.
func NewScript(scope *engine.Scope, p *Program) *Script {
	s := &Script{program: p, scope: scope, OnChange: func() {}, states: map[engine.State]uint64{}, endless: engine.Never}
	s.timer = scope.Timer(s.Resume)
	s.pause = scope.Timer(func() {})
	s.line = scope.Column(LineColumn)
	s.calls.column = scope.Column(CallColumn)
	s.state = scope.Machine(StateColumn, []engine.State{stateOff: {Name: "off"}, stateDone: {Name: "done"}, stateFailed: {Name: "failed"}})
	return s
}

// Start runs the script from its top, once the present instant's wires have settled.
func (s *Script) Start() {
	s.Stop()
	s.calls.lines, s.laps = nil, laps{}
	s.visits, s.previousVisit = map[int]engine.Time{}, -1
	s.stepsSince, s.resumedAt, s.stepsAhead = 0, 0, 0
	s.next, s.stop = iter.Pull(s.run)
	s.timer.After(0)
	s.OnChange()
}

// Stop ends the script wherever it is, and frees its coroutine.
func (s *Script) Stop() {
	if s.next != nil {
		s.stop()
		s.timer.Cancel()
		s.finish(stateOff)
	}
}

// Running reports whether the script has started and not ended.
func (s *Script) Running() bool { return s.next != nil && !s.resting }

// Failed reports whether the script ended in an error, which it has reported as a finding.
func (s *Script) Failed() bool { return s.failed }

// EndlessSince is when the script began the endless wait that it sits in, or [engine.Never].
func (s *Script) EndlessSince() engine.Time { return s.endless }

// LoopedSince reports whether the script has come back, since t, to the line on which it is blocked.
func (s *Script) LoopedSince(t engine.Time) bool { return s.Running() && s.previousVisit >= t }

// Announce publishes what the calling function is about to wait for.
func (s *Script) Announce(w engine.Wait, endless bool) {
	now := s.scope.Now()
	line := s.traceLines()
	s.previousVisit = -1
	if at, ok := s.visits[line]; ok {
		s.previousVisit = at
	}
	s.blockedLine = line
	s.visits[line] = now

	state := engine.State{Name: s.calling, Wait: w}
	if state != s.announced || len(s.states) == 0 { // A loop that polls announces one state a million times.
		s.announced, s.announcedID = state, s.stateID(state)
	}
	s.state.Set(now, s.announcedID)

	s.endless = engine.Never
	if endless {
		s.endless = now
		s.OnChange()
	}
}

// stateID is a state's number in the script's column of states. A new state is added there, and once there are
// maxStates, without its wait.
func (s *Script) stateID(state engine.State) uint64 {
	id, known := s.states[state]
	if !known && len(s.states) >= maxStates {
		state.Wait = engine.Wait{}
		id, known = s.states[state]
	}
	if !known {
		id = uint64(len(s.state.States))
		s.states[state] = id
		s.state.States = append(s.state.States, state)
	}
	return id
}

// Block suspends the script, from within one of its functions, until [Script.Resume].
func (s *Script) Block() {
	if !s.yield(struct{}{}) {
		panic(errStopped)
	}
	s.resumedAt = s.thread.Steps
	s.laps.noteResume(s.resumedAt)
	if now := s.scope.Now(); now != s.stepsAt {
		s.stepsAhead += s.thread.Steps - s.stepsSince + waitSteps
		s.stepsAhead -= min(s.stepsAhead, uint64((now - s.stepsAt).Nanoseconds()))
		s.stepsAt, s.stepsSince = now, s.thread.Steps
	}
}

// Resume runs the script until it blocks again. Only a timer's function may call it.
func (s *Script) Resume() {
	if _, more := s.next(); more {
		return
	}
	if s.failed {
		s.finish(stateFailed)
	} else {
		s.finish(stateDone)
	}
}

// Sleep blocks until a time, which may be [engine.Never], or until [Script.Wake].
func (s *Script) Sleep(until engine.Time) {
	if until != engine.Never {
		s.timer.Set(until)
	}
	s.Block()
}

func (s *Script) delay(until engine.Time) {
	if s.Delay != nil {
		s.Delay(until)
		return
	}
	s.Sleep(until)
}

// Wake ends a sleep.
func (s *Script) Wake() { s.timer.After(0) }

func (s *Script) finish(state uint64) {
	s.next, s.endless, s.resting = nil, engine.Never, false
	s.state.Set(s.scope.Now(), state)
	s.OnChange()
}

func (s *Script) run(yield func(struct{}) bool) {
	defer func() {
		if r := recover(); r != nil && r != errStopped { //nolint:errorlint // The very value that Block panics with.
			panic(r)
		}
	}()
	s.yield = yield
	predeclared := starlark.StringDict{
		"US": starlark.MakeInt(1000), "MS": starlark.MakeInt(1000_000), "PROCESSOR": starlark.String(s.program.dialect.Part),
	}
	for _, f := range slices.Concat(Common, s.program.dialect.Functions) {
		predeclared[f.Name] = f.bind(s)
	}
	loaded := map[string]starlark.StringDict{}
	s.thread = &starlark.Thread{
		Name:       s.scope.Name,
		Print:      func(_ *starlark.Thread, text string) { s.scope.Log(text) },
		OnMaxSteps: s.endSlice,
		Load: func(thread *starlark.Thread, name string) (names starlark.StringDict, err error) {
			if loaded[name] == nil {
				loaded[name], err = s.load(thread, name, predeclared)
			}
			return loaded[name], err
		},
	}
	s.guard = sandbox.New(s.thread, s.addSteps)
	s.guard.Predeclare(predeclared)
	s.predeclareLoopMarks(predeclared)
	s.startSlice()
	if s.standIn != nil {
		s.standIn(&StandIn{script: s, names: predeclared, compiled: map[string]*starlark.Function{}})
	} else if globals, err := s.load(s.thread, scriptFile, predeclared); err == nil {
		s.globals = globals
	} else {
		s.fail(err)
		return
	}
	if s.AfterMain != nil {
		s.AfterMain()
	}
}

func (s *Script) load(thread *starlark.Thread, name string, predeclared starlark.StringDict) (starlark.StringDict, error) {
	if m := s.program.modules[name]; m != nil {
		return m.code.Init(thread, predeclared)
	}
	constants := starlark.StringDict{}
	for constant, value := range s.program.dialect.Chips[name] {
		constants[constant] = starlark.MakeInt64(value)
	}
	return constants, nil
}

func (s *Script) spinning() bool { return s.thread.Steps-s.stepsSince >= MaxSteps }

func (s *Script) outrunsClock() bool { return s.stepsAhead >= maxStepsAhead }

func (s *Script) startSlice() {
	s.sliceEnd = s.resumedAt + sliceSteps
	s.thread.SetMaxExecutionSteps(s.sliceEnd)
}

// endSlice gives the engine's caller a turn. Blocking lets the wires settle between two calls, which shows in the
// hash, so a script that has blocked of itself within the slice runs on until it does so again. The hash then
// does not depend on how a loop of bus cycles is written.
func (s *Script) endSlice(thread *starlark.Thread) {
	switch {
	case s.spinning() || s.outrunsClock():
		thread.Cancel("spinning")
	case thread.Steps-s.resumedAt < sliceSteps:
		s.pause.Continue()
	default:
		s.timer.Continue()
		s.Block()
	}
	s.startSlice()
}

// addSteps counts steps that Starlark does not.
func (s *Script) addSteps(steps int) {
	s.thread.Steps += uint64(steps)
	if s.thread.Steps >= s.sliceEnd {
		s.endSlice(s.thread)
	}
}

// Line is the innermost line of the user's script that is running. Only one of the script's functions may call it.
func (s *Script) Line() int {
	for depth := range s.thread.CallStackDepth() {
		if pos := s.thread.CallFrame(depth).Pos; pos.Filename() == scriptFile {
			return int(pos.Line)
		}
	}
	return 0
}
