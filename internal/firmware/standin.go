package firmware

import (
	"go.starlark.net/starlark"

	"github.com/strobe/strobe/engine"
)

// A stand-in keeps at most maxCompiled calls compiled, each shorter than maxCompiledLength. Longer ones hold data, and
// seldom come again.
const (
	maxCompiled       = 4096
	maxCompiledLength = 100
)

// StandIn runs Go code in place of a script. The code acts only by evaluating Starlark, so a script made of the
// same calls has the same effect.
type StandIn struct {
	script   *Script
	names    starlark.StringDict
	compiled map[string]*starlark.Function
}

// Replace has body run in place of the program. Call it before any time has passed.
func (s *Script) Replace(body func(*StandIn)) { s.standIn = body }

// Call evaluates a call such as "inb(0x379)", and returns nil, a bool, an int64 or a []byte.
func (in *StandIn) Call(text string) (any, error) {
	f := in.compiled[text]
	if f == nil {
		var err error
		f, err = starlark.ExprFuncOptions(options, "stand-in", text, in.names)
		if err != nil {
			return nil, err
		}
		if len(in.compiled) == maxCompiled {
			clear(in.compiled)
		}
		if len(text) < maxCompiledLength {
			in.compiled[text] = f
		}
	}
	s := in.script
	s.stepsSince, s.stepsAhead = s.thread.Steps, 0 // A stand-in never spins: each call has been asked for.
	result, err := starlark.Call(s.thread, f, nil, nil)
	switch result := result.(type) {
	case starlark.Bool:
		return bool(result), nil
	case starlark.Int:
		n, _ := result.Int64()
		return n, nil
	case *starlark.List:
		return bytesOf(result)
	}
	return nil, err
}

// Park sleeps until [Script.Wake], and then a nanosecond at a time until awake says that it may stop. It returns the
// argument of the delay that would have slept as long.
func (in *StandIn) Park(awake func() bool) (ns int64) {
	s := in.script
	from := s.scope.Now()
	s.calling = "delay()"
	s.Announce(engine.Wait{}, false)
	if s.Delay != nil {
		s.Delay(from) // It takes no time, and tells the part that the script is in a delay.
	}
	s.Sleep(engine.Never)
	for ns = (s.scope.Now() - from).Nanoseconds() + 1; ; ns++ {
		s.Sleep(from + engine.Time(ns)*engine.Nanosecond)
		if awake() {
			return ns
		}
	}
}
