package firmware

import (
	"fmt"

	"go.starlark.net/starlark"
)

// Defines reports whether the script's last line has left a global of that name.
func (s *Script) Defines(name string) bool { return s.globals.Has(name) }

// Reply is what a function of the script has returned.
type Reply struct {
	Data   []byte
	IsText bool // The function returned a string or a number, and not bytes.
}

// Serve calls a function that the script [Script.Defines], and returns nil if that returns None. If the function
// fails, so does the script. Only [Script.AfterMain] may call it.
func (s *Script) Serve(name string, args ...string) *Reply {
	var values starlark.Tuple
	for _, arg := range args {
		values = append(values, starlark.String(arg))
	}
	if function, ok := s.globals[name].(*starlark.Function); ok {
		s.blockedLine = int(function.Position().Line) // A fault in the call itself is placed at the definition.
	}
	s.resting = false
	result, err := starlark.Call(s.thread, s.globals[name], values, nil)
	if err != nil {
		s.Abort(err)
	}
	switch result.(type) {
	case starlark.NoneType:
		return nil
	case starlark.Int, starlark.Float:
		result = starlark.String(result.String())
	}
	data, err := bytesOf(result)
	if err != nil {
		s.Abort(fmt.Errorf("the reply that %s returned: %w", name, err))
	}
	_, isText := result.(starlark.String)
	return &Reply{Data: data, IsText: isText}
}
