package firmware

import (
	"fmt"
	"slices"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"
)

// A polling loop is a while loop that can do no more than read, wait, compute and assign to variables. So if its
// variables are the same at the head of two laps, and its reads give the same, it will go on for ever. This file finds
// such loops in a script's tree, and marks them.

// pollingFunctions is the predeclared functions that a polling loop may call. The processor judges each read itself.
var pollingFunctions = []string{"inb", "inw", "inl", "dma_left", "delay", "bool", "len"}

// loopNamePrefix starts the names of the marks. It has a space, so no script can use them.
const loopNamePrefix = "while "

// pollingLoop describes one marked loop.
type pollingLoop struct {
	entry, head string   // The names of its marks.
	variables   []string // Those that it assigns to.
}

// loopFinder knows which names of a file a polling loop may call.
type loopFinder struct {
	callable map[string]bool
	assigned []string // By the statements that have been checked.
}

// markPollingLoops makes each polling loop test one mark as it is entered, and another at the head of each lap. The marks
// are always true, and add no call or backward jump, so the script counts the same steps.
func (p *Program) markPollingLoops(file *syntax.File) {
	f := newLoopFinder(file, p.predeclared())
	mark := func(body *[]syntax.Stmt) {
		var marked []syntax.Stmt
		for _, statement := range *body {
			f.assigned = nil
			if loop, ok := statement.(*syntax.WhileStmt); ok && f.onlyReads(loop.Cond) && f.onlyPolls(loop.Body) {
				marked = append(marked, p.markLoop(loop, f.assigned))
			}
			marked = append(marked, statement)
		}
		*body = marked
	}
	syntax.Walk(file, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.File:
			mark(&n.Stmts)
		case *syntax.DefStmt:
			mark(&n.Body)
		case *syntax.ForStmt:
			mark(&n.Body)
		case *syntax.WhileStmt:
			mark(&n.Body)
		case *syntax.IfStmt:
			mark(&n.True)
			mark(&n.False)
		}
		return true
	})
}

// markLoop marks a loop's head, and returns the statement that goes before the loop.
func (p *Program) markLoop(loop *syntax.WhileStmt, variables []string) (entry syntax.Stmt) {
	name := fmt.Sprint(loopNamePrefix, len(p.loops))
	l := pollingLoop{entry: name + " entry", head: name + " head", variables: variables}
	p.loops = append(p.loops, l)
	at := loop.While
	loop.Cond = &syntax.BinaryExpr{X: &syntax.Ident{NamePos: at, Name: l.head}, OpPos: at, Op: syntax.AND, Y: loop.Cond}
	return &syntax.ExprStmt{X: &syntax.UnaryExpr{OpPos: at, Op: syntax.NOT, X: &syntax.Ident{NamePos: at, Name: l.entry}}}
}

// newLoopFinder allows the polling functions that the file leaves alone, and the file's own functions that only poll.
func newLoopFinder(file *syntax.File, predeclared []string) *loopFinder {
	f, bindings := &loopFinder{callable: map[string]bool{}}, countBindings(file)
	for _, name := range pollingFunctions {
		f.callable[name] = bindings[name] == 0
	}
	for _, statement := range file.Stmts {
		def, ok := statement.(*syntax.DefStmt)
		if !ok {
			continue
		}
		name := def.Name.Name
		hidesAnother := slices.Contains(predeclared, name) || starlark.Universe.Has(name) // Which the lines above it call.
		f.callable[name] = bindings[name] == 1 && !hidesAnother && f.onlyPolls(def.Body)
	}
	return f
}

// countBindings counts, for each name, the places in any scope that may give it a value.
func countBindings(file *syntax.File) map[string]int {
	counts := map[string]int{}
	count := func(targets ...syntax.Expr) {
		for _, target := range targets {
			syntax.Walk(target, func(n syntax.Node) bool {
				if id, ok := n.(*syntax.Ident); ok {
					counts[id.Name]++
				}
				return true
			})
		}
	}
	syntax.Walk(file, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.AssignStmt:
			count(n.LHS)
		case *syntax.ForStmt:
			count(n.Vars)
		case *syntax.ForClause:
			count(n.Vars)
		case *syntax.DefStmt:
			count(n.Name)
			count(n.Params...)
		case *syntax.LambdaExpr:
			count(n.Params...)
		case *syntax.LoadStmt:
			for _, name := range n.To {
				count(name)
			}
		}
		return true
	})
	return counts
}

func (f *loopFinder) onlyPolls(body []syntax.Stmt) bool {
	return !slices.ContainsFunc(body, func(s syntax.Stmt) bool { return !f.polls(s) })
}

func (f *loopFinder) polls(statement syntax.Stmt) bool {
	switch s := statement.(type) {
	case *syntax.BranchStmt:
		return true
	case *syntax.ExprStmt:
		return f.onlyReads(s.X)
	case *syntax.ReturnStmt:
		return s.Result == nil || f.onlyReads(s.Result)
	case *syntax.IfStmt:
		return f.onlyReads(s.Cond) && f.onlyPolls(s.True) && f.onlyPolls(s.False)
	case *syntax.AssignStmt:
		variable, ok := s.LHS.(*syntax.Ident)
		if !ok || s.Op != syntax.EQ { // += may change a list in place.
			return false
		}
		f.assigned = append(f.assigned, variable.Name)
		return f.onlyReads(s.RHS)
	}
	return false
}

func (f *loopFinder) onlyReads(x syntax.Expr) bool {
	reads := true
	syntax.Walk(x, func(n syntax.Node) bool {
		switch n := n.(type) {
		case nil, *syntax.Literal, *syntax.Ident, *syntax.ParenExpr, *syntax.UnaryExpr, *syntax.BinaryExpr:
		case *syntax.CondExpr, *syntax.IndexExpr, *syntax.TupleExpr, *syntax.ListExpr:
		case *syntax.CallExpr:
			function, named := n.Fn.(*syntax.Ident)
			reads = reads && named && f.callable[function.Name]
		default:
			reads = false
		}
		return reads
	})
	return reads
}
