package firmware

import (
	"fmt"

	"go.starlark.net/starlark"

	"github.com/strobe/strobe/engine"
)

// Callback is a function of the script that its part can call. The zero value is None.
type Callback struct{ function starlark.Callable }

// IsNone reports whether there is no function.
func (c Callback) IsNone() bool { return c.function == nil }

// Callback is the value of a [Handler] argument.
func (v Value) Callback() Callback {
	function, _ := v.raw.(starlark.Callable)
	return Callback{function}
}

// Handler declares a function that needs no arguments, or None.
func Handler(name string) Arg {
	return Arg{Name: name, read: func(v starlark.Value) (Value, error) {
		if _, callable := v.(starlark.Callable); !callable && v != starlark.None {
			return Value{}, fmt.Errorf("got %s, want a function: write its name with no brackets after it", v.Type())
		}
		if f, ok := v.(*starlark.Function); ok && needsArguments(f) {
			parameter, _ := f.Param(0)
			return Value{}, fmt.Errorf("%s has the parameter %s, but a handler is called with no arguments", f.Name(), parameter)
		}
		return Value{raw: v}, nil
	}}
}

func needsArguments(f *starlark.Function) bool {
	positional := f.NumParams() - f.NumKwonlyParams()
	if f.HasVarargs() {
		positional--
	}
	if f.HasKwargs() {
		positional--
	}
	return positional > 0 && f.ParamDefault(0) == nil
}

// BreakIn sets aside the function that the script is in, runs enter and then the handler, and takes the function up
// again. If the handler fails, so does the script. Only one of the script's functions or hooks may call it.
func (s *Script) BreakIn(handler Callback, enter func()) {
	calling, line, state := s.calling, s.blockedLine, s.state.At(s.scope.Now())
	previousVisit, wasEndless := s.previousVisit, s.endless != engine.Never

	s.calling, s.resting = "interrupt", false
	enter()
	if err := s.callOnNewStack(handler.function); err != nil {
		s.Abort(err)
	}

	now := s.scope.Now()
	s.calling, s.blockedLine, s.previousVisit = calling, line, previousVisit
	s.line.Set(now, uint64(line))
	s.state.Set(now, state)
	s.endless = engine.Never
	if wasEndless {
		s.endless = now
		s.OnChange()
	}
}

// callOnNewStack gives a handler a thread of its own. On the main line's, Starlark would refuse as recursion any call
// of a function that the main line is in. The script's count of steps goes on across both.
func (s *Script) callOnNewStack(function starlark.Callable) error {
	outer := s.thread
	s.thread = &starlark.Thread{Name: outer.Name, Print: outer.Print, OnMaxSteps: outer.OnMaxSteps, Steps: outer.Steps}
	s.thread.SetMaxExecutionSteps(s.sliceEnd)
	_, err := starlark.Call(s.thread, function, nil, nil)
	outer.Steps, s.thread = s.thread.Steps, outer
	outer.SetMaxExecutionSteps(s.sliceEnd)
	return err
}

// Abort fails the script from within one of its functions or hooks. It does not return.
func (s *Script) Abort(err error) {
	s.fail(err)
	panic(errStopped)
}

// Rest marks the script as done, although it stays alive for [Script.BreakIn]. Only [Script.AfterMain] may call it.
func (s *Script) Rest() {
	s.resting, s.endless = true, engine.Never
	s.state.Set(s.scope.Now(), stateDone)
	s.OnChange()
}
