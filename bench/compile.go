package bench

import (
	"errors"
	"fmt"

	"github.com/strobe/strobe/internal/firmware"
)

// Compile checks every script. Its error is an [*Error].
func (b *Bench) Compile() error {
	_, err := b.Programs(false)
	return err
}

// Programs compiles each part's script, by the part's name. With blank set, every script is left empty.
func (b *Bench) Programs(blank bool) (map[string]*firmware.Program, error) {
	if err := b.checkFilesPresent(); err != nil {
		return nil, err
	}
	programs := map[string]*firmware.Program{}
	for _, p := range b.Parts {
		if !p.Scripted() {
			continue
		}
		source := p.Script()
		if blank {
			source = ""
		}
		program, err := firmware.Compile(source, b.catalogue.Dialect(p.Type))
		if e, ok := errors.AsType[*firmware.Error](err); ok {
			file, line, column := b.Place(p, e.Line, e.Column)
			return nil, &Error{
				File: file, Line: line, Column: column, Part: p.Name, ScriptLine: e.Line,
				Message: fmt.Sprintf("line %d of %s's script: %s", e.Line, p.Name, e.Message),
			}
		}
		programs[p.Name] = program
	}
	return programs, nil
}
