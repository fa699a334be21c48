package sandbox

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"go.starlark.net/starlark"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/spell"
)

// This file predicts how large the result of one of Starlark's own functions will be.

const (
	// maxNesting bounds the depth of a value that is turned into text.
	maxNesting = 100
	// maxDigits bounds the text of a number, which takes time with the square of its length.
	maxDigits = MaxBits
	// A script may print ten times what the log keeps. More is a flood, which ends it.
	maxPrints, maxPrinted = 10 * engine.MaxLogLines, 10 * engine.MaxLogBytes
)

// textFunctions is the functions that a guard replaces, besides the [sequenceFunctions].
var textFunctions = []string{"fail", "getattr", "int", "print", "repr", "str"}

// methodSizes gives, for each method that copies, the elements or bytes that it will make.
var methodSizes = func() map[string]func(subject starlark.Value, args starlark.Tuple) int {
	sizes := map[string]func(starlark.Value, starlark.Tuple) int{
		"join": func(separator starlark.Value, args starlark.Tuple) (n int) {
			if items, ok := args[0].(starlark.Iterable); ok {
				for item := range starlark.Elements(items) {
					if _, isText := item.(starlark.String); !isText || n > MaxData {
						break
					}
					n += length(item) + length(separator)
				}
			}
			return n
		},
		"replace": func(subject starlark.Value, args starlark.Tuple) int {
			text, _ := starlark.AsString(subject)
			old, _ := starlark.AsString(args[0])
			count := strings.Count(text, old)
			if len(args) > 2 && repeatCount(args[2]) > 0 {
				count = min(count, repeatCount(args[2]))
			}
			return len(text) + count*(length(args[min(1, len(args)-1)])-len(old))
		},
		"format": func(subject starlark.Value, args starlark.Tuple) int {
			text, _ := starlark.AsString(subject)
			return formattedLength(text, "{", starlark.NewList(args))
		},
	}
	for _, name := range strings.Fields(`capitalize difference intersection issubset issuperset items keys lower rsplit split splitlines
		symmetric_difference title union upper values`) {
		sizes[name] = func(subject starlark.Value, args starlark.Tuple) int { return max(length(subject), length(args[0])) }
	}
	for _, name := range []string{"extend", "update"} {
		sizes[name] = func(subject starlark.Value, args starlark.Tuple) int {
			if total := length(subject) + length(args[0]); total > MaxData {
				return total
			}
			return length(args[0])
		}
	}
	return sizes
}()

// method guards a bound method.
func (g *Guard) method(v starlark.Value) starlark.Value {
	builtin, ok := v.(*starlark.Builtin)
	if !ok || builtin.Receiver() == nil {
		return v
	}
	return starlark.NewBuiltin(builtin.Name(), func(thread *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
		all := everyArg(args, kwargs)
		err := g.spend(methodWeight(builtin.Name(), builtin.Receiver(), all))
		if size := methodSizes[builtin.Name()]; size != nil && err == nil {
			err = g.allow(builtin.Receiver(), size(builtin.Receiver(), all))
			if isTable(builtin.Receiver()) && builtin.Name() != "update" { // Its result is hashed, or made of tuples.
				g.addSteps(length(builtin.Receiver()))
			}
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", builtin.Name(), err)
		}
		result, err := builtin.CallInternal(thread, args, kwargs)
		if pieces, ok := result.(*starlark.List); ok && methodSizes[builtin.Name()] != nil {
			g.addSteps(pieces.Len())
		}
		return result, err
	}).BindReceiver(builtin.Receiver())
}

// everyArg lists a call's arguments, named or not. It is never empty.
func everyArg(args starlark.Tuple, kwargs []starlark.Tuple) starlark.Tuple {
	args = slices.Clip(args)
	for _, pair := range kwargs {
		args = append(args, pair[1])
	}
	if len(args) == 0 {
		return starlark.Tuple{starlark.None}
	}
	return args
}

// guardText guards one of [textFunctions].
func (g *Guard) guardText(name string) *starlark.Builtin {
	builtin := starlark.Universe[name].(*starlark.Builtin)
	return starlark.NewBuiltin(name, func(thread *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
		var err error
		all := everyArg(args, kwargs)
		switch name {
		case "getattr":
			method, err := builtin.CallInternal(thread, args, kwargs)
			return g.method(method), err
		case "int":
			if length(all[0]) > maxDigits {
				return nil, fmt.Errorf("int: %w", g.allowBits(length(all[0])))
			}
			result, err := builtin.CallInternal(thread, args, kwargs)
			return result, cmp.Or(err, g.allowBits(bigBits(result)))
		default:
			n := 0
			for _, arg := range args {
				n = textLength(arg, n, 0)
				if len(kwargs) > 0 {
					n += length(kwargs[0][1]) // The separator.
				}
			}
			err = g.allow(starlark.String(""), n)
			if name == "print" && err == nil {
				err = g.countPrint(n)
			}
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		return builtin.CallInternal(thread, args, kwargs)
	})
}

func (g *Guard) countPrint(bytes int) error {
	g.prints++
	g.printed += bytes
	if g.prints > maxPrints || g.printed > maxPrinted {
		return fmt.Errorf("the script has printed more than %s lines or %d MiB", spell.Count(maxPrints), maxPrinted>>20)
	}
	return nil
}

// formattedLength bounds the length of a format once its fields, which start with mark, are filled from values.
func formattedLength(format, mark string, values starlark.Value) int {
	n := textLength(values, 0, 0)
	_, usedInTurn := values.(starlark.Tuple)
	if !usedInTurn && n <= MaxData { // Any field may name the longest value.
		n *= strings.Count(format, mark)
	}
	return len(format) + n
}

// textLength adds to n about the length of a value's text. It stops counting once that is past the limit, as it
// soon is for a list that holds the same list many times over, or holds itself.
func textLength(v starlark.Value, n, depth int) int {
	if depth > maxNesting {
		return n + MaxData + 1
	}
	switch v := v.(type) {
	case starlark.String, starlark.Bytes:
		return n + length(v)
	case *starlark.Set:
		return textLength(starlark.Tuple(slices.Collect(v.Elements())), n, depth)
	case *starlark.Dict:
		return textLength(slices.Concat(v.Items()...), n, depth)
	case *starlark.List, starlark.Tuple:
		list := v.(starlark.Indexable)
		for i := 0; i < list.Len() && n <= MaxData; i++ {
			n = textLength(list.Index(i), n+len(", "), depth+1)
		}
		return n
	}
	return n + 1 + bigBits(v)/3
}
