package postlink

import (
	"errors"
	"slices"
	"strings"
)

// Go's own locals and globals.
const (
	localPC  = 0 // The place within the function at which the dispatcher enters it.
	localSP  = 1
	globalSP = 0
)

// neverReturning is functions of the runtime that end only by unwinding WebAssembly's stack. Every check of a pointer,
// an index or the stack's depth calls one. A browser that expects such a call to return keeps no value in a register
// across the check.
var neverReturning = []string{
	"sigpanic", "morestack", "morestack_noctxt", "gopanic", "throw", "panicdivide", "panicshift", "panicwrap",
	"panicdottypeE", "panicdottypeI", "panicnildottype", "panicrangestate",
}

// boundsPanics starts the names of the functions that panic for an index or a slice that is out of range.
const boundsPanics = "goPanic"

// runtimeFunctions is the numbers of the functions whose calls are special.
type runtimeFunctions struct {
	neverReturns map[uint64]bool
	// A function that has recovered from a panic goes on just before its call of deferReturn.
	deferReturn uint64
}

func findRuntime(names map[uint64]string) (runtimeFunctions, error) {
	found := runtimeFunctions{neverReturns: map[uint64]bool{}}
	for function, name := range names {
		name, inRuntime := strings.CutPrefix(name, "runtime.")
		switch {
		case !inRuntime:
		case name == "deferreturn":
			found.deferReturn = function
		case slices.Contains(neverReturning, name), strings.HasPrefix(name, boundsPanics):
			found.neverReturns[function] = true
		}
	}
	if found.deferReturn == 0 {
		return found, errors.New("the module does not name runtime.deferreturn: link it without -s")
	}
	return found, nil
}
