package firmware

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"go.starlark.net/starlark"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/spell"
)

// fail reports the error that has ended the script as a finding.
func (s *Script) fail(err error) {
	s.failed = true
	line, message, trail := s.blockedLine, err.Error(), ""
	if failure, ok := errors.AsType[*starlark.EvalError](err); ok {
		line, trail = locate(failure.CallStack)
		line = cmp.Or(line, s.blockedLine)
		message += pythonAdvice(message, sourceLine(s.program.source, line))
	}
	if s.spinning() {
		message = fmt.Sprintf("the script ran %s steps while no simulated time passed; a loop that waits needs a delay() or a bus cycle in it",
			spell.Count(MaxSteps))
	} else if s.outrunsClock() {
		message = fmt.Sprintf("the script has run %s steps more than one for each simulated nanosecond; a loop that waits needs a longer delay()",
			spell.Count(maxStepsAhead))
	}
	s.line.Set(s.scope.Now(), uint64(line))
	s.scope.Report(engine.Finding{
		Severity: engine.Error, Rule: "script", Line: line,
		Text: fmt.Sprintf("line %d of %s's script, at %v: %s%s", line, s.scope.Name, s.scope.Now(), message, trail),
	})
}

// locate finds the innermost line of the user's script in a stack, and words the frames that matter besides.
func locate(stack starlark.CallStack) (line int, trail string) {
	for _, frame := range slices.Backward(stack) {
		switch file := frame.Pos.Filename(); {
		case file == scriptFile && line == 0:
			line = int(frame.Pos.Line)
		case file == scriptFile:
			trail += fmt.Sprintf(", called from line %d", frame.Pos.Line)
		case line == 0 && trail == "" && frame.Pos.Line > 0:
			trail = fmt.Sprintf(", in %s line %d", file, frame.Pos.Line)
		}
	}
	if trail != "" {
		trail = " (" + trail[2:] + ")"
	}
	return line, trail
}
