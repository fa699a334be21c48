package firmware

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"go.starlark.net/starlark"

	"github.com/strobe/strobe/engine"
	"github.com/strobe/strobe/internal/spell"
)

// This file foretells how large the result of one of Starlark's own functions will be.

const (
	// maxNesting bounds the depth of a value that is put into words.
	maxNesting = 100
	// maxDigits bounds the text of a number, which takes time with the square of its length.
	maxDigits = maxBits
	// A script may print ten times what the log keeps. More is a flood, which ends it.
	maxPrints, maxPrinted = 10 * engine.MaxLogLines, 10 * engine.MaxLogBytes
)

// wordingNames is the functions that a guard stands in for, besides the metered ones.
var wordingNames = []string{"fail", "getattr", "int", "print", "repr", "str"}

// methodSizes gives, for each method that copies, the elements or bytes that it will make.
var methodSizes = func() map[string]func(subject starlark.Value, args starlark.Tuple) int {
	sizes := map[string]func(starlark.Value, starlark.Tuple) int{
		"join": func(separator starlark.Value, args starlark.Tuple) (n int) {
			if items, ok := args[0].(starlark.Iterable); ok {
				for item := range starlark.Elements(items) {
					if _, isText := item.(starlark.String); !isText || n > maxData {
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
			if len(args) > 2 && times(args[2]) > 0 {
				count = min(count, times(args[2]))
			}
			return len(text) + count*(length(args[min(1, len(args)-1)])-len(old))
		},
		"format": func(subject starlark.Value, args starlark.Tuple) int {
			text, _ := starlark.AsString(subject)
			return formatted(text, "{", starlark.NewList(args))
		},
	}
	for _, name := range strings.Fields(`capitalize difference intersection issubset issuperset items keys lower rsplit split splitlines
		symmetric_difference title union upper values`) {
		sizes[name] = func(subject starlark.Value, args starlark.Tuple) int { return max(length(subject), length(args[0])) }
	}
	for _, name := range []string{"extend", "update"} {
		sizes[name] = func(subject starlark.Value, args starlark.Tuple) int {
			if total := length(subject) + length(args[0]); total > maxData {
				return total
			}
			return length(args[0])
		}
	}
	return sizes
}()

// method guards a bound method.
func (g *guard) method(v starlark.Value) starlark.Value {
	own, ok := v.(*starlark.Builtin)
	if !ok || own.Receiver() == nil {
		return v
	}
	return starlark.NewBuiltin(own.Name(), func(thread *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
		all := everyArg(args, kwargs)
		err := g.spend(methodEffort(own.Name(), own.Receiver(), all))
		if size := methodSizes[own.Name()]; size != nil && err == nil {
			err = g.allow(own.Receiver(), size(own.Receiver(), all))
			if isTable(own.Receiver()) && own.Name() != "update" { // Its result is hashed, or made of tuples.
				g.script.work(length(own.Receiver()))
			}
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", own.Name(), err)
		}
		result, err := own.CallInternal(thread, args, kwargs)
		if pieces, ok := result.(*starlark.List); ok && methodSizes[own.Name()] != nil {
			g.script.work(pieces.Len())
		}
		return result, err
	}).BindReceiver(own.Receiver())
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

// wording guards one of [wordingNames].
func (g *guard) wording(name string) *starlark.Builtin {
	own := starlark.Universe[name].(*starlark.Builtin)
	return starlark.NewBuiltin(name, func(thread *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
		var err error
		switch all := everyArg(args, kwargs); name {
		case "getattr":
			method, err := own.CallInternal(thread, args, kwargs)
			return g.method(method), err
		case "int":
			if length(all[0]) > maxDigits {
				return nil, fmt.Errorf("int: %w", g.allowBits(length(all[0])))
			}
			result, err := own.CallInternal(thread, args, kwargs)
			return result, cmp.Or(err, g.allowBits(bigBits(result)))
		default:
			n := 0
			for _, arg := range args {
				n = written(arg, n, 0)
				if len(kwargs) > 0 {
					n += length(kwargs[0][1]) // The separator.
				}
			}
			if err = g.allow(starlark.String(""), n); name == "print" && err == nil {
				err = g.countPrint(n)
			}
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", name, err)
		}
		return own.CallInternal(thread, args, kwargs)
	})
}

func (g *guard) countPrint(bytes int) error {
	g.prints, g.printed = g.prints+1, g.printed+bytes
	if g.prints > maxPrints || g.printed > maxPrinted {
		return fmt.Errorf("the script has printed more than %s lines or %d MiB", spell.Count(maxPrints), maxPrinted>>20)
	}
	return nil
}

// formatted bounds the length of a format once its fields, which start with mark, are filled from values.
func formatted(format, mark string, values starlark.Value) int {
	n := written(values, 0, 0)
	if _, inTurn := values.(starlark.Tuple); !inTurn && n <= maxData { // Any field may name the longest value.
		n *= strings.Count(format, mark)
	}
	return len(format) + n
}

// written adds to n about the length of a value in words. It stops counting once that is past the limit, as it
// soon is for a list that holds the same list many times over, or holds itself.
func written(v starlark.Value, n, depth int) int {
	if depth > maxNesting {
		return n + maxData + 1
	}
	switch v := v.(type) {
	case starlark.String, starlark.Bytes:
		return n + length(v)
	case *starlark.Set:
		return written(starlark.Tuple(slices.Collect(v.Elements())), n, depth)
	case *starlark.Dict:
		return written(slices.Concat(v.Items()...), n, depth)
	case *starlark.List, starlark.Tuple:
		list := v.(starlark.Indexable)
		for i := 0; i < list.Len() && n <= maxData; i++ {
			n = written(list.Index(i), n+len(", "), depth+1)
		}
		return n
	}
	return n + 1 + bigBits(v)/3
}
