package firmware

import (
	"fmt"
	"slices"
	"strings"

	"go.starlark.net/starlark"

	"github.com/strobe/strobe/internal/firmware/sandbox"
	"github.com/strobe/strobe/internal/spell"
)

// Function is one function that scripts can call. Its arguments are checked before Run sees them. Run returns nil,
// a bool, an int64, a []byte or a value of Starlark's.
type Function struct {
	Name string
	Args []Arg
	Doc  string
	Run  func(s *Script, a Args) (any, error)
}

// Signature writes the function as the manual does.
func (f Function) Signature() string {
	return f.Name + "(" + strings.Join(spell.Names(f.Args, func(a Arg) string { return a.Name }), ", ") + ")"
}

func toStarlark(result any) starlark.Value {
	switch r := result.(type) {
	case nil:
	case bool:
		return starlark.Bool(r)
	case int64:
		return sandbox.Int(r)
	case []byte:
		elements := make([]starlark.Value, len(r))
		for i, b := range r {
			elements[i] = sandbox.Int(int64(b))
		}
		return starlark.NewList(elements)
	case starlark.Value:
		return r
	}
	return starlark.None
}

// unpacker returns a function that puts a call's arguments into raw, in the order declared. One that is left out is None.
func (f Function) unpacker(raw []starlark.Value) func(args starlark.Tuple, kwargs []starlark.Tuple) error {
	var pairs []any
	for i, a := range f.Args {
		name := a.Name
		if a.optional {
			name += "?"
		}
		pairs = append(pairs, name, &raw[i])
	}
	return func(args starlark.Tuple, kwargs []starlark.Tuple) error {
		for i := range raw {
			raw[i] = starlark.None
		}
		return starlark.UnpackArgs(f.Name, args, kwargs, pairs...)
	}
}

// bind makes the value by which a script calls f.
func (f Function) bind(s *Script) *starlark.Builtin {
	raw := make([]starlark.Value, len(f.Args))
	checked := make(Args, len(f.Args))
	unpack := f.unpacker(raw)
	label := f.Name + "()"
	takesTimeout := slices.ContainsFunc(f.Args, func(a Arg) bool { return a.Name == Timeout.Name })
	return starlark.NewBuiltin(f.Name, func(thread *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
		if len(args) == len(raw) && len(kwargs) == 0 {
			copy(raw, args)
		} else if err := unpack(args, kwargs); err != nil {
			return nil, err
		}
		for i, a := range f.Args {
			var err error
			checked[i], err = a.read(raw[i])
			if err != nil {
				return nil, fmt.Errorf("%s: %s: %w", f.Name, a.Name, err)
			}
			thread.Steps += uint64(len(checked[i].Data)) // Bulk work counts against a script that spins.
		}
		s.calling = label
		result, err := f.Run(s, checked)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", f.Name, err)
		}
		if takesTimeout {
			s.noteTimeout(result)
		}
		if data, ok := result.([]byte); ok {
			thread.Steps += uint64(len(data))
		}
		return toStarlark(result), nil
	})
}
