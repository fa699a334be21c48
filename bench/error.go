package bench

import (
	"errors"
	"fmt"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/strobe/strobe/parts/part"
)

// Error is a fault at a place in a bench.
type Error struct {
	File         string
	Line, Column int
	Message      string
	// Part and ScriptLine are set if the fault is in a script.
	Part       string
	ScriptLine int
	// TooLarge is set if the bench or its files are over their limit of size.
	TooLarge bool
}

func (e *Error) Error() string {
	if e.File == "" {
		return fmt.Sprintf("line %d, column %d: %s", e.Line, e.Column, e.Message)
	}
	return fmt.Sprintf("%s:%d:%d: %s", e.File, e.Line, e.Column, e.Message)
}

// Place gives the file, line and column of a place in a part's script.
func (b *Bench) Place(p *Part, line, column int) (file string, fileLine, fileColumn int) {
	script := child(p.node, part.ParamScript)
	switch {
	case p.scriptFile != "":
		return p.scriptFile, line, column
	case script == nil:
		return b.file, p.node.Line, p.node.Column
	case script.Style&yaml.LiteralStyle == 0: // The script's lines do not match the file's.
		return b.file, script.Line, script.Column
	}
	inFile, inScript := nthLine(b.source, script.Line+line), nthLine(script.Value, line)
	return b.file, script.Line + line, column + max(len(inFile)-len(inScript), 0)
}

func nthLine(text string, n int) string {
	for line := range strings.Lines(text) {
		n--
		if n == 0 {
			return strings.TrimSuffix(line, "\n")
		}
	}
	return ""
}

func errorAt(n *yaml.Node, format string, args ...any) error {
	return &Error{Line: max(n.Line, 1), Column: max(n.Column, 1), Message: fmt.Sprintf(format, args...)}
}

func tooLargeAt(n *yaml.Node, message string) error {
	return &Error{Line: max(n.Line, 1), Column: max(n.Column, 1), Message: message, TooLarge: true}
}

func firstError(errs ...error) error {
	for _, err := range errs {
		if err != nil {
			return err
		}
	}
	return nil
}

// withoutPlace drops an error's line and column, for a fault in a text that the user has not seen.
func withoutPlace(err error) error {
	if placed, ok := errors.AsType[*Error](err); ok {
		return errors.New(placed.Message)
	}
	return err
}
