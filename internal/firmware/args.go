package firmware

import (
	"errors"
	"fmt"

	"go.starlark.net/starlark"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/firmware/sandbox"
	"github.com/strobe/strobe/internal/spell"
)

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
func Truth(name string, byDefault bool) Arg {
	return Arg{Name: name, optional: true, read: func(v starlark.Value) (Value, error) {
		truth := bool(v.Truth())
		if v == starlark.None {
			truth = byDefault
		}
		if truth {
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
		const firstSecondaryCommand = 0x60
		if n, _ := integer(pair.Index(1), firstSecondaryCommand+most); n >= firstSecondaryCommand {
			return Value{Int: primary, Second: n - firstSecondaryCommand}, nil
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

// Duration declares a time, given in nanoseconds.
func Duration(name string) Arg {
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
	return Duration("").read(v)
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

func textArg(name string) Arg {
	return Arg{Name: name, read: func(v starlark.Value) (Value, error) {
		text, ok := starlark.AsString(v)
		if !ok {
			return Value{}, fmt.Errorf("got %s, want string", v.Type())
		}
		return Value{Data: []byte(text)}, nil
	}}
}

// Printable declares a string, a number, a truth value or None. Its Data is the value as str() writes it.
func Printable(name string) Arg {
	return Arg{Name: name, read: func(v starlark.Value) (Value, error) {
		switch v := v.(type) {
		case starlark.String:
			return Value{Data: []byte(v[:min(len(v), sandbox.MaxData)])}, nil
		case starlark.Int, starlark.Float, starlark.Bool, starlark.NoneType:
			return Value{Data: []byte(v.String())}, nil
		}
		return Value{}, fmt.Errorf("got %s, want a string or a number", v.Type())
	}}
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
