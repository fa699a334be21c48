package sandbox

import (
	"fmt"
	"math/bits"
	"slices"
	"strings"

	"go.starlark.net/starlark"

	"github.com/strobe/strobe/internal/spell"
)

// To Starlark a comparison, a hash or a search is one step, however long it takes, and nothing can stop it once it
// has begun. This file counts such work before it is done.

const (
	// A value's weight is the work of going through it, in units of one byte of text.
	weightPerStep = 16
	elementWeight = weightPerStep / 2
	entryWeight   = entrySize * weightPerStep
	maxWeight     = 2 * MaxData * elementWeight

	// entrySize is how many elements of a list an entry of a set or a dict, or a tuple of a list, is worth.
	entrySize = 8
)

// weight adds to n the work of comparing or hashing a value. Like [textLength], it stops once that is past the limit.
func weight(v starlark.Value, n, depth int) int {
	switch v := v.(type) {
	case starlark.Int:
	case starlark.String, starlark.Bytes:
		n += length(v)
	case starlark.Tuple, *starlark.List:
		_, hashable := v.(starlark.Tuple)
		if !hashable && depth > starlark.CompareLimit { // A comparison goes no deeper.
			break
		}
		if depth > maxNesting {
			return maxWeight + 1
		}
		list := v.(starlark.Indexable)
		for i, end := 0, list.Len(); i < end && n <= maxWeight; i++ {
			n = weight(list.Index(i), n, depth+1)
		}
	case *starlark.Set:
		n = weight(starlark.Tuple(slices.Collect(v.Elements())), n+v.Len()*entryWeight, depth)
	case *starlark.Dict:
		n = weight(starlark.NewList(slices.Concat(v.Items()...)), n+v.Len()*entryWeight, depth)
	}
	return n + elementWeight
}

// spend counts work of some weight, or refuses it.
func (g *Guard) spend(weight int) error {
	switch {
	case weight > maxWeight:
		return fmt.Errorf("this would go through more than %s elements, or tuples nested over %d deep", spell.Count(maxWeight/elementWeight), maxNesting)
	case weight >= weightPerStep:
		g.addSteps(weight / weightPerStep)
	}
	return nil
}

// Charge counts the work of comparing or hashing a value, or refuses it.
func (g *Guard) Charge(v starlark.Value) error {
	if _, plain := v.(starlark.Int); plain {
		return nil
	}
	return g.spend(weight(v, 0, 0))
}

// methodWeight is the weight of a call of a method, apart from what it makes.
func methodWeight(name string, subject starlark.Value, args starlark.Tuple) int {
	_, isText := subject.(starlark.String)
	looksOnlyAtAnEnd := strings.HasSuffix(name, "with") || strings.HasPrefix(name, "remove") // As startswith does.
	switch {
	case isText && strings.HasSuffix(name, "strip"): // Each letter is looked for among those to strip.
		return length(subject) * (1 + max(length(args[0]), 0)/64)
	case isText && !looksOnlyAtAnEnd:
		return length(subject)
	case subject.Type() != "list":
		return weight(args[0], 0, 0)
	case name == "index" || name == "remove":
		return weight(subject, 0, 0)
	case name == "insert" || name == "pop" && args[0] != starlark.None: // The rest moves along, which is quick within the cache.
		return max(length(subject)/4, length(subject)-1<<20)
	}
	return 0
}

// sequenceFunctions is Starlark's functions that go through a whole sequence. A range costs nothing to make, so
// each element counts as a step.
var sequenceFunctions = strings.Fields("all any bytes dict enumerate float hash list max min reversed set sorted tuple zip")

// guardSequence guards one of [sequenceFunctions].
func (g *Guard) guardSequence(name string) *starlark.Builtin {
	builtin := starlark.Universe[name].(*starlark.Builtin)
	size, rounds := 1, func(int) int { return 0 }
	switch name {
	case "dict", "set":
		size, rounds = entrySize, func(int) int { return 1 }
	case "enumerate", "zip":
		size = entrySize
	case "max", "min":
		rounds = func(int) int { return 1 }
	case "sorted":
		rounds = func(n int) int { return bits.Len(uint(n)) }
	}
	return starlark.NewBuiltin(name, func(thread *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
		n := elements(name, args)
		if n > MaxData/size {
			return nil, fmt.Errorf("%s: %s elements are more than the %s allowed", name, spell.Count(n), spell.Count(MaxData/size))
		}
		g.addSteps(n * size)
		if times := rounds(n); times > 0 {
			if err := g.spend(times * weight(args, 0, 0)); err != nil {
				return nil, fmt.Errorf("%s: %w", name, err)
			}
			if size == 1 {
				args, kwargs = g.weighKeys(name, args, kwargs, times)
			}
		}
		return builtin.CallInternal(thread, args, kwargs)
	})
}

// elements counts the elements that a function goes through.
func elements(name string, args starlark.Tuple) (n int) {
	shortest := MaxData
	for _, arg := range args {
		each := starlark.Len(arg)
		if items, ok := arg.(starlark.Iterable); ok && each < 0 { // Such as the code points of a string.
			each = 0
			for range starlark.Elements(items) {
				each++
			}
		}
		n, shortest = max(n, each), min(shortest, each)
	}
	if name == "zip" {
		return max(shortest, 0) * (1 + len(args)/entrySize)
	}
	return n
}

// weighKeys has the key function of a sort, which makes what is compared, pass its results through the guard.
func (g *Guard) weighKeys(name string, args starlark.Tuple, kwargs []starlark.Tuple, times int) (starlark.Tuple, []starlark.Tuple) {
	total := 0
	wrap := func(key starlark.Value) starlark.Value {
		if _, ok := key.(starlark.Callable); !ok {
			return key
		}
		return starlark.NewBuiltin("key", func(thread *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, _ []starlark.Tuple) (starlark.Value, error) {
			result, err := starlark.Call(thread, key, args, nil)
			if err != nil {
				return nil, err
			}
			more := times * weight(result, 0, 0)
			total += more
			if total > maxWeight {
				more = total
			}
			return result, g.spend(more)
		})
	}
	if name == "sorted" && len(args) > 1 {
		args = slices.Concat(args[:1], starlark.Tuple{wrap(args[1])}, args[2:])
	}
	if i := slices.IndexFunc(kwargs, func(pair starlark.Tuple) bool { return pair[0] == starlark.String("key") }); i >= 0 {
		kwargs = slices.Clone(kwargs)
		kwargs[i] = starlark.Tuple{kwargs[i][0], wrap(kwargs[i][1])}
	}
	return args, kwargs
}
