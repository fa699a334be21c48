package sandbox

import (
	"slices"

	"go.starlark.net/syntax"
)

// To Starlark "x" * 1000000000 is no step at all, and it offers no hook in its operators. So a script's tree is
// rewritten to pass one operand through a guard, as in x * (guard + y). The guard puts in the operand's place a
// value of ours, whose turn then comes to do the operation: it sees both sides before anything is allocated.

// GuardName is the name under which a rewritten script finds its guard. Being a keyword, it is a name that no script
// can use.
const GuardName = "while"

// Rewrite changes a script's tree so that each operation which may be large or long asks the guard first.
func Rewrite(file *syntax.File) {
	markLoops(file)
	guardOperations(file)
}

// markLoops makes each `while x` test `GuardName and x`. Starlark records no place for `while True: pass`, so
// without this a script that spins there would be blamed on the line before.
func markLoops(file *syntax.File) {
	syntax.Walk(file, func(n syntax.Node) bool {
		if loop, ok := n.(*syntax.WhileStmt); ok {
			loop.Cond = &syntax.BinaryExpr{X: &syntax.Ident{NamePos: loop.While, Name: GuardName}, OpPos: loop.While, Op: syntax.AND, Y: loop.Cond}
		}
		return true
	})
}

// What the guard is asked to do with its operand.
const (
	asRight    = syntax.PLUS    // The operand is on the right of an operator that copies.
	asAdded    = syntax.PIPE    // The operand is on the right of += or |=.
	asWeighed  = syntax.STAR    // The operand is compared or hashed.
	asSearched = syntax.SLASH   // The operand is on the right of in.
	asSubject  = syntax.PERCENT // The operand is on the left of % or <<, or has a method called or a slice taken.
	asSpread   = syntax.MINUS   // The operand follows the * or ** of a call.
)

// constantTimeMethods is the methods that take no longer on a large value.
var constantTimeMethods = []string{"append", "codepoint_ords", "codepoints", "elem_ords", "elems", "popitem"}

// guardOperations rewrites the operations that may be large or long.
func guardOperations(file *syntax.File) {
	inserted := map[syntax.Node]bool{}
	pass := func(x *syntax.Expr, how syntax.Token, at syntax.Position) {
		*x = &syntax.BinaryExpr{X: &syntax.Ident{NamePos: at, Name: GuardName}, OpPos: at, Op: how, Y: *x}
		inserted[*x] = true
	}
	weigh := func(x *syntax.Expr, how syntax.Token, at syntax.Position) {
		if !isShort(*x) {
			pass(x, how, at)
		}
	}
	combining := []syntax.Token{syntax.PIPE}
	if mentions(file, "set") { // There is no other way to a set, so other scripts are spared these.
		combining = append(combining, syntax.AMP, syntax.CIRCUMFLEX, syntax.MINUS)
	}
	syntax.Walk(file, func(n syntax.Node) bool {
		switch n := n.(type) {
		case *syntax.IndexExpr:
			weigh(&n.Y, asWeighed, n.Lbrack)
		case *syntax.DictEntry:
			weigh(&n.Key, asWeighed, n.Colon)
		case *syntax.BinaryExpr:
			switch {
			case inserted[n]:
			case n.Op == syntax.IN || n.Op == syntax.NOT_IN:
				weigh(&n.X, asWeighed, n.OpPos)
				weigh(&n.Y, asSearched, n.OpPos)
			case slices.Contains(comparisons, n.Op) && !isShort(n.X):
				weigh(&n.Y, asWeighed, n.OpPos)
			case slices.Contains(combining, n.Op) && !isShort(n.X):
				weigh(&n.Y, asRight, n.OpPos)
			case n.Op == syntax.STAR || n.Op == syntax.PLUS && !isSmallNumber(n.Y):
				pass(&n.Y, asRight, n.OpPos)
			case n.Op == syntax.PERCENT || n.Op == syntax.LTLT && !isSmallNumber(n.X):
				pass(&n.X, asSubject, n.OpPos)
			}
		case *syntax.AssignStmt:
			name, toVariable := n.LHS.(*syntax.Ident)
			switch {
			case n.Op == syntax.STAR_EQ:
				pass(&n.RHS, asRight, n.OpPos)
			case n.Op == syntax.PLUS_EQ && !isSmallNumber(n.RHS):
				pass(&n.RHS, asAdded, n.OpPos)
			case n.Op == syntax.PIPE_EQ:
				weigh(&n.RHS, asAdded, n.OpPos)
			case n.Op != syntax.EQ && slices.Contains(combining, operatorOf(n)):
				weigh(&n.RHS, asRight, n.OpPos)
			case toVariable && (n.Op == syntax.PERCENT_EQ || n.Op == syntax.LTLT_EQ):
				// x %= y becomes x = x % y, which the walk then guards.
				n.RHS = &syntax.BinaryExpr{X: new(*name), OpPos: n.OpPos, Op: operatorOf(n), Y: n.RHS}
				n.Op = syntax.EQ
			}
		case *syntax.DotExpr:
			if !slices.Contains(constantTimeMethods, n.Name.Name) {
				pass(&n.X, asSubject, n.Dot)
			}
		case *syntax.SliceExpr:
			pass(&n.X, asSubject, n.Lbrack)
		case *syntax.CallExpr:
			for _, arg := range n.Args {
				if spread, ok := arg.(*syntax.UnaryExpr); ok && (spread.Op == syntax.STAR || spread.Op == syntax.STARSTAR) {
					pass(&spread.X, asSpread, spread.OpPos)
				}
			}
		}
		return true
	})
}

// operatorOf is the operator of an assignment such as x += y.
func operatorOf(assignment *syntax.AssignStmt) syntax.Token {
	return assignment.Op - syntax.PLUS_EQ + syntax.PLUS
}

var comparisons = []syntax.Token{syntax.EQL, syntax.NEQ, syntax.LT, syntax.LE, syntax.GT, syntax.GE}

func mentions(file *syntax.File, name string) (found bool) {
	syntax.Walk(file, func(n syntax.Node) bool {
		id, ok := n.(*syntax.Ident)
		found = found || ok && id.Name == name
		return !found
	})
	return found
}

// isShort reports whether x is a literal that costs no more than a step, whatever is done with it.
func isShort(x syntax.Expr) bool {
	literal, ok := x.(*syntax.Literal)
	return ok && len(literal.Raw) <= bytesPerStep
}

func isSmallNumber(x syntax.Expr) bool {
	literal, ok := x.(*syntax.Literal)
	if !ok {
		return false
	}
	_, small := literal.Value.(int64)
	return small
}
