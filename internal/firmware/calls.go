package firmware

import (
	"slices"

	"github.com/strobe/strobe/engine"
)

// callTrace records the lines of the user's script that are waiting for a function of its own to return.
type callTrace struct {
	column  *engine.Column
	lines   []int // Those when the script last blocked, outermost first.
	scratch []int
}

// traceLines publishes the user's lines that are on the stack, and returns the innermost.
func (s *Script) traceLines() (innermost int) {
	callers := s.calls.scratch[:0]
	for depth := range s.thread.CallStackDepth() {
		pos := s.thread.CallFrame(depth).Pos
		switch {
		case pos.Filename() != scriptFile:
		case innermost == 0:
			innermost = int(pos.Line)
		default:
			callers = append(callers, int(pos.Line))
		}
	}
	slices.Reverse(callers)
	kept := 0
	for kept < min(len(callers), len(s.calls.lines)) && callers[kept] == s.calls.lines[kept] {
		kept++
	}
	for _, line := range callers[kept:] {
		s.calls.column.Add(s.scope.Now(), uint64(line))
	}
	s.calls.lines, s.calls.scratch = callers, s.calls.lines
	s.line.Set(s.scope.Now(), uint64(innermost))
	return innermost
}
