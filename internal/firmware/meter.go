package firmware

import (
	"fmt"

	"go.starlark.net/starlark"

	"github.com/strobe/strobe/internal/spell"
)

// metered stands in for those of Starlark's functions that go through a whole sequence. Each is one step to
// Starlark however long it takes, and a range costs nothing to make, so here each element counts as a step.
var metered = func() starlark.StringDict {
	functions := starlark.StringDict{}
	for _, name := range []string{"all", "any", "bytes", "dict", "enumerate", "list", "max", "min", "reversed", "set", "sorted", "tuple", "zip"} {
		own := starlark.Universe[name].(*starlark.Builtin)
		functions[name] = starlark.NewBuiltin(name, func(thread *starlark.Thread, _ *starlark.Builtin, args starlark.Tuple, kwargs []starlark.Tuple) (starlark.Value, error) {
			for _, arg := range args {
				n := max(starlark.Len(arg), 0)
				if n > maxData {
					return nil, fmt.Errorf("%s: %s elements are more than the %s allowed", name, spell.Count(n), spell.Count(maxData))
				}
				thread.Steps += uint64(n)
			}
			return own.CallInternal(thread, args, kwargs)
		})
	}
	return functions
}()
