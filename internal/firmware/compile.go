// Package firmware runs Starlark scripts on simulated time.
//
// A script is a coroutine: a function that takes time blocks it, and a timer resumes it. A script may come from
// a stranger, so it has no file, network, clock or recursion, computes in slices, and has each large operation
// checked before it is done. The package sandbox makes those checks. The script's total memory is limited outside
// the simulation.
package firmware

import (
	"errors"
	"fmt"
	"maps"
	"math/big"
	"slices"
	"strings"
	"sync"

	"go.starlark.net/resolve"
	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/strobe/strobe/internal/firmware/sandbox"
	"github.com/strobe/strobe/internal/spell"
)

// scriptFile is the file name of a user's script, as opposed to a library's.
const scriptFile = "script"

const (
	// maxDepth bounds the depth of a script's tree.
	maxDepth = 1000
	// maxUnknown is how many unknown names are passed on to Starlark, which compares each with every name that there is.
	maxUnknown = 20
)

// optionalFunctions is the functions that only some processors have. A library may name them, behind a test of PROCESSOR.
var optionalFunctions = []string{"ack_irq"}

var options = &syntax.FileOptions{Set: true, While: true, TopLevelControl: true, GlobalReassign: true}

// Dialect is what one kind of part offers its scripts, beyond the [Common] functions.
type Dialect struct {
	Part      string // The part's type, which scripts see as PROCESSOR.
	Functions []Function
	Chips     map[string]map[string]int64 // Constants to load, by type of part.
	Libraries map[string]string           // The source of each driver library, by file name.
	Inputs    Inputs
}

// Program is a compiled script.
type Program struct {
	source  string
	dialect Dialect
	modules map[string]*module
	loops   []pollingLoop
}

type module struct {
	code  *starlark.Program
	names []string
	loads []*syntax.LoadStmt
}

// libraryKey is all that a library's code depends on.
type libraryKey struct{ name, source, predeclared string }

// libraries holds the modules of driver libraries by their [libraryKey]. They are longer than most scripts, and each
// edit of a bench would compile them again.
var libraries sync.Map

// Error is a fault at a place in a script. Line and Column count from 1.
type Error struct {
	Line, Column int
	Message      string
}

func (e *Error) Error() string { return fmt.Sprintf("line %d: %s", e.Line, e.Message) }

func errorAt(pos syntax.Position, message string) *Error {
	return &Error{Line: int(pos.Line), Column: int(pos.Col), Message: message}
}

// Compile checks a script's syntax, names and loads. Its error is an [*Error].
func Compile(source string, d Dialect) (*Program, error) {
	p := &Program{source: source, dialect: d, modules: map[string]*module{}}
	if err := p.compile(scriptFile, source); err != nil {
		err.Message += pythonAdvice(err.Message, sourceLine(source, err.Line))
		return nil, err
	}
	return p, nil
}

func (p *Program) predeclared() []string {
	names := slices.Concat(sandbox.Names(), []string{"US", "MS", "PROCESSOR"})
	for _, f := range slices.Concat(Common, p.dialect.Functions) {
		names = append(names, f.Name)
	}
	return names
}

// compile adds a module to the program, with those that it loads.
func (p *Program) compile(name, source string) *Error {
	translate := p.library
	if name == scriptFile {
		translate = p.script
	}
	m, err := translate(name, source)
	if err != nil {
		return err
	}
	p.modules[name] = m
	for _, load := range m.loads {
		if err := p.checkLoad(load); err != nil {
			return err
		}
	}
	return nil
}

func (p *Program) script(name, source string) (*module, *Error) {
	return p.translate(name, source, p.predeclared())
}

func (p *Program) library(name, source string) (*module, *Error) {
	predeclared := append(p.predeclared(), optionalFunctions...)
	key := libraryKey{name, source, strings.Join(predeclared, " ")}
	if known, ok := libraries.Load(key); ok {
		return known.(*module), nil
	}
	m, err := p.translate(name, source, predeclared)
	if err == nil {
		libraries.Store(key, m)
	}
	return m, err
}

func (p *Program) translate(name, source string, predeclared []string) (*module, *Error) {
	file, err := options.Parse(name, source, 0)
	if err != nil {
		return nil, p.explain(err, file)
	}
	if err := checkSize(file); err != nil {
		return nil, err
	}
	p.markPollingLoops(file)
	sandbox.Rewrite(file)
	unknown := 0
	code, err := starlark.FileProgram(file, func(n string) bool {
		if n == sandbox.GuardName || strings.HasPrefix(n, loopNamePrefix) || slices.Contains(predeclared, n) {
			return true
		}
		if starlark.Universe.Has(n) {
			return false
		}
		unknown++
		return unknown > maxUnknown
	})
	if err != nil {
		return nil, p.explain(err, file)
	}
	m := &module{code: code, names: exported(file)}
	for _, statement := range file.Stmts {
		if load, ok := statement.(*syntax.LoadStmt); ok {
			m.loads = append(m.loads, load)
		}
	}
	return m, nil
}

// checkSize refuses what the parser takes but the compiler, which recurses, or the guard cannot.
func checkSize(file *syntax.File) (err *Error) {
	depth := 0
	syntax.Walk(file, func(n syntax.Node) bool {
		if n == nil {
			depth--
			return true
		}
		if literal, ok := n.(*syntax.Literal); ok && err == nil {
			if number, ok := literal.Value.(*big.Int); ok && number.BitLen() > sandbox.MaxBits {
				err = errorAt(literal.TokenPos, fmt.Sprintf("the number has more than %s bits", spell.Count(sandbox.MaxBits)))
			}
		}
		if depth == maxDepth && err == nil {
			err = errorAt(syntax.Start(n), fmt.Sprintf("this is nested, or chained by operators or elif, more than %s deep", spell.Count(maxDepth)))
		}
		if err == nil {
			depth++
		}
		return err == nil
	})
	return err
}

func (p *Program) checkLoad(load *syntax.LoadStmt) *Error {
	name := load.ModuleName()
	modules := slices.Concat(slices.Sorted(maps.Keys(p.dialect.Libraries)), slices.Sorted(maps.Keys(p.dialect.Chips)))
	if !slices.Contains(modules, name) {
		return errorAt(load.Module.TokenPos, spell.Unknown("module", name, modules).Error())
	}
	names := slices.Sorted(maps.Keys(p.dialect.Chips[name]))
	if source, ok := p.dialect.Libraries[name]; ok {
		if p.modules[name] == nil {
			if err := p.compile(name, source); err != nil {
				return errorAt(load.Module.TokenPos, fmt.Sprintf("%s does not run on a %s: %v", name, p.dialect.Part, err))
			}
		}
		names = p.modules[name].names
	}
	for _, symbol := range load.From {
		if !slices.Contains(names, symbol.Name) {
			return errorAt(symbol.NamePos, name+": "+spell.Unknown("name", symbol.Name, names).Error())
		}
	}
	return nil
}

// exported is the names that another file can load. What a file has itself loaded is not among them.
func exported(file *syntax.File) (names []string) {
	for _, binding := range file.Module.(*resolve.Module).Globals {
		if !strings.HasPrefix(binding.First.Name, "_") {
			names = append(names, binding.First.Name)
		}
	}
	return names
}

// explain places the first of Starlark's errors, and offers the nearest name for one that is not defined.
func (p *Program) explain(err error, file *syntax.File) *Error {
	if syntaxError, ok := errors.AsType[syntax.Error](err); ok {
		return errorAt(syntaxError.Pos, "syntax error: "+syntaxError.Msg)
	}
	list, ok := errors.AsType[resolve.ErrorList](err)
	if !ok {
		return &Error{Line: 1, Column: 1, Message: err.Error()}
	}
	first := slices.MinFunc(list, func(a, b resolve.Error) int { return int(a.Pos.Line - b.Pos.Line) })
	rest, undefined := strings.CutPrefix(first.Msg, "undefined: ")
	if !undefined {
		return errorAt(first.Pos, first.Msg)
	}
	name, _, _ := strings.Cut(rest, " ")
	known := slices.Concat(p.predeclared(), starlark.Universe.Keys())
	syntax.Walk(file, func(n syntax.Node) bool {
		if id, ok := n.(*syntax.Ident); ok {
			if binding, ok := id.Binding.(*resolve.Binding); ok && binding.Scope != resolve.Undefined && id.Name != name {
				known = append(known, id.Name)
			}
		}
		return true
	})
	return errorAt(first.Pos, spell.Unknown("name", name, known).Error())
}
