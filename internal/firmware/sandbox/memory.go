package sandbox

import (
	"fmt"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/strobe/strobe/internal/spell"
)

// This file refuses a result that would be too large, before it is made.

const (
	// MaxData bounds the bytes or elements of one value.
	MaxData = 16 << 20
	// MaxBits bounds an integer, so that no arithmetic takes long.
	MaxBits = 1 << 12
	// bytesPerStep is the copying that counts as a step, so that a script that copies without end is spinning too.
	bytesPerStep = 256
	// elementBytes is the size of a list's element.
	elementBytes = 16
)

// hiddenValue has the methods of a [starlark.Value], for types that no script can get hold of.
type hiddenValue struct{}

func (hiddenValue) String() string        { return "guard" }
func (hiddenValue) Type() string          { return "guard" }
func (hiddenValue) Freeze()               {}
func (hiddenValue) Truth() starlark.Bool  { return true }
func (hiddenValue) Hash() (uint32, error) { return 0, nil }

// Binary takes the operand that [Rewrite] passes to the guard, and returns what the operation is to use in its place.
func (g *Guard) Binary(how syntax.Token, y starlark.Value, _ starlark.Side) (starlark.Value, error) {
	switch how {
	case asWeighed:
		return y, g.Charge(y)
	case asSearched:
		if isTable(y) {
			return y, nil
		}
		return y, g.Charge(y)
	case asSpread:
		if _, named := y.(*starlark.Dict); named {
			return y, g.Charge(y)
		}
		return y, g.allow(y, starlark.Len(y))
	case asSubject:
		return g.subject(y), nil
	}
	g.right = operand{guard: g, value: y, inPlace: how == asAdded}
	return &g.right, nil
}

// isTable reports whether v finds an element by its hash.
func isTable(v starlark.Value) bool {
	switch v.(type) {
	case *starlark.Dict, *starlark.Set:
		return true
	}
	return false
}

// allow refuses a result of too many elements, and counts the making of any other. The result has the type of like.
func (g *Guard) allow(like starlark.Value, n int) error {
	unit, size := "elements", elementBytes
	switch like.(type) {
	case starlark.String, starlark.Bytes:
		unit, size = "bytes", 1
	}
	if n > MaxData {
		return fmt.Errorf("the result would have %s %s or more, and %s is the most allowed", spell.Count(n), unit, spell.Count(MaxData))
	}
	g.addSteps(max(n, 0) * size / bytesPerStep)
	return nil
}

func (g *Guard) allowBits(n int) error {
	if n > MaxBits {
		return fmt.Errorf("the result would have %s bits, and %s is the most allowed", spell.Count(n), spell.Count(MaxBits))
	}
	g.addSteps(n / 64)
	return nil
}

// bigBits is the length of an integer that does not fit a word, and 0 for any other value.
func bigBits(v starlark.Value) int {
	if i, ok := v.(starlark.Int); ok {
		if _, fits := i.Int64(); !fits {
			return i.BigInt().BitLen()
		}
	}
	return 0
}

// operand stands on the right of an operator that copies.
type operand struct {
	hiddenValue
	guard   *Guard
	value   starlark.Value
	inPlace bool
}

func (o *operand) Binary(op syntax.Token, x starlark.Value, _ starlark.Side) (starlark.Value, error) {
	g, y := o.guard, o.value
	if result := smallArithmetic(op, x, y); result != nil {
		return result, nil
	}
	if o.inPlace {
		_, iterable := y.(starlark.Iterable)
		switch {
		case op == syntax.PLUS && x.Type() == "list" && iterable:
			return x, g.call(x, "extend", y)
		case op == syntax.PIPE && x.Type() == "dict" && y.Type() == "dict":
			return x, g.call(x, "update", y)
		}
	}
	var err error
	_, xIsInt := x.(starlark.Int)
	_, yIsInt := y.(starlark.Int)
	switch {
	case xIsInt && yIsInt:
		a, b := bigBits(x), bigBits(y)
		if op == syntax.STAR && a+b > 0 {
			err = g.allowBits(a + b)
		} else if a+b > 0 {
			err = g.allowBits(max(a, b))
		}
	case isTable(x) && isTable(y):
		err = g.spend(weight(y, weight(x, 0, 0), 0))
	case op == syntax.PLUS:
		err = g.allow(x, length(x)+length(y))
	case op != syntax.STAR:
	case xIsInt:
		err = g.allow(y, length(y)*repeatCount(x))
	case yIsInt:
		err = g.allow(x, length(x)*repeatCount(y))
	}
	if err != nil {
		return nil, err
	}
	return starlark.Binary(op, x, y)
}

// call calls a method through the guard.
func (g *Guard) call(v starlark.Value, name string, arg starlark.Value) error {
	method, _ := subject{v, g}.Attr(name) // The caller knows that it is there.
	_, err := method.(*starlark.Builtin).CallInternal(g.thread, starlark.Tuple{arg}, nil)
	return err
}

// length is cut to 31 bits, as is repeatCount, so that their product fits.
func length(v starlark.Value) int { return min(max(starlark.Len(v), 0), 1<<31-1) }

// repeatCount is a count of repeats. Starlark itself refuses one that is not of 32 bits.
func repeatCount(v starlark.Value) int {
	n, _ := starlark.AsInt32(v)
	return max(n, 0)
}

// subject stands for a value that is formatted, shifted, sliced or called on.
func (g *Guard) subject(v starlark.Value) starlark.Value {
	switch v := v.(type) {
	case starlark.Int:
		if bigBits(v) > 0 {
			return subject{v, g}
		}
	case starlark.Sliceable:
		return sequence{subject{v, g}, v}
	case starlark.HasAttrs:
		return subject{v, g}
	}
	return v
}

type subject struct {
	starlark.Value
	guard *Guard
}

func (s subject) Binary(op syntax.Token, y starlark.Value, _ starlark.Side) (starlark.Value, error) {
	var err error
	if format, ok := s.Value.(starlark.String); ok && op == syntax.PERCENT {
		err = s.guard.allow(format, formattedLength(string(format), "%", y))
	} else if bits := bigBits(s.Value); bits > 0 {
		err = s.guard.allowBits(bits)
	}
	if err != nil {
		return nil, err
	}
	return starlark.Binary(op, s.Value, y)
}

func (s subject) AttrNames() []string {
	if v, ok := s.Value.(starlark.HasAttrs); ok {
		return v.AttrNames()
	}
	return nil
}

func (s subject) Attr(name string) (starlark.Value, error) {
	v, ok := s.Value.(starlark.HasAttrs)
	if !ok {
		return nil, nil
	}
	method, err := v.Attr(name)
	return s.guard.method(method), err
}

type sequence struct {
	subject
	whole starlark.Sliceable
}

func (s sequence) Len() int                   { return s.whole.Len() }
func (s sequence) Index(i int) starlark.Value { return s.whole.Index(i) }

// Slice is never larger than the whole, so it is only counted. A slice of a range copies nothing.
func (s sequence) Slice(start, end, step int) starlark.Value {
	slice := s.whole.Slice(start, end, step)
	if s.Type() != "range" {
		_ = s.guard.allow(slice, min(length(slice), MaxData))
	}
	return slice
}
