package bench

import (
	"errors"
	"fmt"

	"github.com/strobe/strobe/internal/firmware"
	"github.com/strobe/strobe/parts/part"
)

// Compile checks every script. Its error is an [*Error].
func (b *Bench) Compile() error {
	_, err := b.Programs(false)
	return err
}

// Programs compiles each part's script, by the part's name. With blank set, every script is left empty, and
// files may be missing.
func (b *Bench) Programs(blank bool) (map[string]*firmware.Program, error) {
	if err := b.checkFilesPresent(); err != nil && !blank {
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
		dialect := b.catalogue.Dialect(p.Type)
		dialect.Inputs = b.inputs(p)
		program, err := firmware.Compile(source, dialect)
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

// inputs is what a part's script can read of the bench.
func (b *Bench) inputs(p *Part) firmware.Inputs {
	return firmware.Inputs{
		OwnFile: p.Settings.Text(part.ParamFile),
		File: func(name string) ([]byte, error) {
			f, err := b.findFile(name)
			if err != nil {
				return nil, err
			}
			return f.Data, nil
		},
		Param: func(name string) (any, error) {
			param, err := b.FindParam(name)
			if err != nil {
				return nil, err
			}
			return param.Typed(), nil
		},
	}
}
