package page

import (
	"encoding/json"
	"fmt"
	"reflect"

	"github.com/strobe/strobe/internal/spell"
	"github.com/strobe/strobe/internal/workbench/document"
)

// commandTable holds every command by name. It is complete once the init functions have run.
var commandTable = map[string]*handler{}

// handler is one command.
type handler struct {
	args   reflect.Type
	result reflect.Type // Nil if the command has no result.
	run    func(a *App, request []byte) (any, error)
	// frequent is set for a command that comes in floods. Its reply has no sections: they wait for the next frame.
	frequent bool
}

// noArgs is the arguments of a command that takes none.
type noArgs struct{}

// action registers a command that cannot fail.
func action[Args any](name string, run func(*App, Args)) *handler {
	return command(name, func(a *App, args Args) error {
		run(a, args)
		return nil
	})
}

// command registers a command that may be refused.
func command[Args any](name string, run func(*App, Args) error) *handler {
	h := query(name, func(a *App, args Args) (any, error) { return nil, run(a, args) })
	h.result = nil
	return h
}

// query registers a command that has a result.
func query[Args, Result any](name string, run func(*App, Args) (Result, error)) *handler {
	return register(name, &handler{
		args:   reflect.TypeFor[Args](),
		result: reflect.TypeFor[Result](),
		run: func(a *App, request []byte) (any, error) {
			var args Args
			err := json.Unmarshal(request, &args)
			if err != nil {
				return nil, err
			}
			return run(a, args)
		},
	})
}

func register(name string, h *handler) *handler {
	if commandTable[name] != nil {
		panic("two commands are named " + name)
	}
	commandTable[name] = h
	return h
}

// markFrequent says that a command comes in floods, as the pointer's moves do.
func (h *handler) markFrequent() { h.frequent = true }

// typeNames holds the TypeScript names that differ from Go's.
var typeNames = map[reflect.Type]string{}

// nameType gives a type another name in TypeScript, where no package name stands before it.
func nameType[T any](name string) { typeNames[reflect.TypeFor[T]()] = name }

// typeValues holds all the values of some string types.
var typeValues = map[reflect.Type][]string{}

// listValues makes a string type a union of its values in TypeScript.
func listValues[T ~string](values ...T) {
	t := reflect.TypeFor[T]()
	for _, v := range values {
		typeValues[t] = append(typeValues[t], string(v))
	}
}

type reply struct {
	Result  any               `json:"result,omitempty"`
	Problem *document.Problem `json:"problem,omitempty"`
	Update  json.RawMessage   `json:"update,omitempty"`
}

// Call runs a command and returns the reply. The request is a JSON object of the command's arguments, with its name
// under "do".
func (a *App) Call(request string) string {
	a.mu.Lock()
	defer a.mu.Unlock()
	var r reply
	data := []byte(request)
	h, err := findHandler(data)
	if err == nil {
		r.Result, err = h.run(a, data)
	}
	if err != nil {
		problem := document.ProblemOf(err)
		r.Problem = &problem
	}
	a.outbox.readingsFresh = false
	if h == nil || !h.frequent {
		r.Update = json.RawMessage(a.changedSections(true))
	}
	return encode(r)
}

func findHandler(request []byte) (*handler, error) {
	var head struct{ Do string }
	err := json.Unmarshal(request, &head)
	if err != nil {
		return nil, err
	}
	h := commandTable[head.Do]
	if h == nil {
		return nil, fmt.Errorf("unknown command %s", spell.Quote(head.Do))
	}
	return h, nil
}
