package firmware

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"go.starlark.net/starlark"

	"github.com/strobe/strobe/engine"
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

// Arg declares one argument.
type Arg struct {
	Name     string
	optional bool
	read     func(v starlark.Value) (Value, error)
}

// Value is a checked argument.
type Value struct {
	Int    int64
	Second int64 // Of an [Address].
	Time   engine.Time
	Data   []byte
	raw    starlark.Value
}

// Args is a call's arguments, in the order declared.
type Args []Value

// Int declares a whole number from 0 to most.
func Int(name string, most int64) Arg {
	return Arg{Name: name, read: func(v starlark.Value) (Value, error) {
		n, err := integer(v, most)
		return Value{Int: n}, err
	}}
}

// OptionalInt is an [Int] that may be left out or None, which is -1.
func OptionalInt(name string, most int64) Arg {
	return Arg{Name: name, optional: true, read: func(v starlark.Value) (Value, error) {
		if v == starlark.None {
			return Value{Int: -1}, nil
		}
		return Int("", most).read(v)
	}}
}

// Truth declares an optional truth value, as 0 or 1.
func Truth(name string, unlessGiven bool) Arg {
	return Arg{Name: name, optional: true, read: func(v starlark.Value) (Value, error) {
		if v == starlark.None && unlessGiven || bool(v.Truth()) {
			return Value{Int: 1}, nil
		}
		return Value{}, nil
	}}
}

// Address declares a number, or a pair of a primary and a secondary address. Without one, Second is -1. A secondary
// address may also be given as its command byte, from 0x60 up.
func Address(name string, most int64) Arg {
	return Arg{Name: name, read: func(v starlark.Value) (Value, error) {
		pair, ok := v.(starlark.Indexable)
		if !ok || pair.Len() != 2 {
			n, err := integer(v, most)
			return Value{Int: n, Second: -1}, err
		}
		primary, err := integer(pair.Index(0), most)
		if err != nil {
			return Value{}, err
		}
		if n, _ := integer(pair.Index(1), 0x60+most); n >= 0x60 {
			return Value{Int: primary, Second: n - 0x60}, nil
		}
		secondary, err := integer(pair.Index(1), most)
		return Value{Int: primary, Second: secondary}, err
	}}
}

// Level declares what goes on a wire or on eight: a number up to 255, or a truth value. If it may be released,
// None is -1.
func Level(name string, released bool) Arg {
	return Arg{Name: name, read: func(v starlark.Value) (Value, error) {
		switch {
		case v == starlark.None && released:
			return Value{Int: -1}, nil
		case v == starlark.True:
			return Value{Int: 1}, nil
		case v == starlark.False:
			return Value{}, nil
		}
		return Int("", 0xFF).read(v)
	}}
}

// durationArg declares a time, given in nanoseconds.
func durationArg(name string) Arg {
	return Arg{Name: name, read: func(v starlark.Value) (Value, error) {
		ns, err := integer(v, engine.Longest.Nanoseconds())
		return Value{Time: engine.Time(ns) * engine.Nanosecond}, err
	}}
}

// Timeout is the optional last argument of a wait. Left out or None, it is [engine.Never].
var Timeout = Arg{Name: "timeout", optional: true, read: func(v starlark.Value) (Value, error) {
	if v == starlark.None {
		return Value{Time: engine.Never}, nil
	}
	return durationArg("").read(v)
}}

// Choice declares one of some words. Its value is the word's index.
func Choice(name string, words ...string) Arg {
	return Arg{Name: name, read: func(v starlark.Value) (Value, error) {
		typed, ok := starlark.AsString(v)
		if !ok {
			typed = v.String()
		}
		i, err := spell.Find("value", typed, words)
		return Value{Int: int64(i)}, err
	}}
}

// Data declares bytes, given as a string, bytes or a list of integers.
func Data(name string) Arg {
	return Arg{Name: name, read: func(v starlark.Value) (Value, error) {
		data, err := bytesOf(v)
		return Value{Data: data}, err
	}}
}

func anything(name string, optional bool) Arg {
	return Arg{Name: name, optional: optional, read: func(v starlark.Value) (Value, error) { return Value{raw: v}, nil }}
}

func integer(v starlark.Value, most int64) (int64, error) {
	i, ok := v.(starlark.Int)
	if !ok {
		return 0, fmt.Errorf("got %s, want int", v.Type())
	}
	n, fits := i.Int64()
	if !fits || n < 0 || n > most {
		return 0, fmt.Errorf("%s is outside 0 to %d", brief(v), most)
	}
	return n, nil
}

func bytesOf(v starlark.Value) ([]byte, error) {
	if data, ok := listOfBytes(v); ok {
		return data, nil
	}
	if starlark.Len(v) > sandbox.MaxData {
		return nil, errors.New("more than 16 MiB")
	}
	switch v := v.(type) {
	case starlark.String:
		return []byte(v), nil
	case starlark.Bytes:
		return []byte(v), nil
	case starlark.Iterable:
		data := make([]byte, 0, max(starlark.Len(v), 0))
		for element := range starlark.Elements(v) {
			n, err := integer(element, 0xFF)
			if err != nil {
				return nil, fmt.Errorf("element %d: %w", len(data), err)
			}
			data = append(data, byte(n))
		}
		return data, nil
	}
	return nil, fmt.Errorf("got %s, want a string, bytes or a list of integers", v.Type())
}

// listOfBytes is a short cut for the commonest data, a valid list. It spares an iterator's allocations.
func listOfBytes(v starlark.Value) (data []byte, ok bool) {
	list, ok := v.(*starlark.List)
	if !ok || list.Len() > sandbox.MaxData {
		return nil, false
	}
	data = make([]byte, list.Len())
	for i := range data {
		element, isInt := list.Index(i).(starlark.Int)
		if !isInt {
			return nil, false
		}
		n, fits := element.Int64()
		if !fits || n < 0 || n > 0xFF {
			return nil, false
		}
		data[i] = byte(n)
	}
	return data, true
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
