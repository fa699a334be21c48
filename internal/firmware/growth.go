package firmware

import (
	"fmt"
	"slices"

	"go.starlark.net/starlark"
	"go.starlark.net/syntax"

	"github.com/strobe/strobe/internal/spell"
)

// To Starlark "x" * 1000000000 is no step at all, and it offers no hook in its operators. So a script's tree is
// rewritten to pass one operand through a guard, as in x * (guard + y). The guard puts in the operand's place a
// value of ours, whose turn then comes to do the operation: it sees both sides before anything is allocated.

const (
	// maxBits bounds an integer, so that no arithmetic takes long.
	maxBits = 1 << 12
	// bytesPerStep is the copying that counts as a step, so that a script that copies without end is spinning too.
	bytesPerStep = 256
	// elementBytes is the size of a list's element.
	elementBytes = 16
)

// What the guard is asked to do with its operand.
const (
	asRight    = syntax.PLUS    // It is on the right of an operator that copies.
	asAdded    = syntax.PIPE    // It is on the right of += or |=.
	asWeighed  = syntax.STAR    // It is compared or hashed.
	asSearched = syntax.SLASH   // It is on the right of in.
	asSubject  = syntax.PERCENT // It is on the left of % or <<, or has a method called or a slice taken.
	asSpread   = syntax.MINUS   // It follows the * or ** of a call.
)

// instant is the methods that take no longer on a large value.
var instant = []string{"append", "codepoint_ords", "codepoints", "elem_ords", "elems", "popitem"}

// guardGrowth rewrites the operations that may be large or long. The guard goes by the name of [loopMark].
func guardGrowth(file *syntax.File) {
	own := map[syntax.Node]bool{}
	pass := func(x *syntax.Expr, how syntax.Token, at syntax.Position) {
		*x = &syntax.BinaryExpr{X: &syntax.Ident{NamePos: at, Name: loopMark}, OpPos: at, Op: how, Y: *x}
		own[*x] = true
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
			case own[n]:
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
			switch name, plain := n.LHS.(*syntax.Ident); {
			case n.Op == syntax.STAR_EQ:
				pass(&n.RHS, asRight, n.OpPos)
			case n.Op == syntax.PLUS_EQ && !isSmallNumber(n.RHS):
				pass(&n.RHS, asAdded, n.OpPos)
			case n.Op == syntax.PIPE_EQ:
				weigh(&n.RHS, asAdded, n.OpPos)
			case n.Op != syntax.EQ && slices.Contains(combining, n.Op-syntax.PLUS_EQ+syntax.PLUS):
				weigh(&n.RHS, asRight, n.OpPos)
			case plain && (n.Op == syntax.PERCENT_EQ || n.Op == syntax.LTLT_EQ):
				n.Op, n.RHS = syntax.EQ, &syntax.BinaryExpr{X: new(*name), OpPos: n.OpPos, Op: n.Op - syntax.PLUS_EQ + syntax.PLUS, Y: n.RHS}
			}
		case *syntax.DotExpr:
			if !slices.Contains(instant, n.Name.Name) {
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

// unseen makes a [starlark.Value] of what no script can get hold of.
type unseen struct{}

func (unseen) String() string        { return "guard" }
func (unseen) Type() string          { return "guard" }
func (unseen) Freeze()               {}
func (unseen) Truth() starlark.Bool  { return true }
func (unseen) Hash() (uint32, error) { return 0, nil }

// guard is one script's.
type guard struct {
	unseen
	script *Script
	right  operand // It is used as soon as it is made, so one is enough.

	prints, printed int
}

func (g *guard) Binary(how syntax.Token, y starlark.Value, _ starlark.Side) (starlark.Value, error) {
	switch how {
	case asWeighed:
		return y, g.weigh(y)
	case asSearched:
		if isTable(y) {
			return y, nil
		}
		return y, g.weigh(y)
	case asSpread:
		if _, named := y.(*starlark.Dict); named {
			return y, g.weigh(y)
		}
		return y, g.allow(y, starlark.Len(y))
	case asSubject:
		return g.subject(y), nil
	}
	g.right = operand{guard: g, value: y, inPlace: how == asAdded}
	return &g.right, nil
}

// isTable reports whether v finds an element by its hash.
func isTable(v starlark.Value) bool {
	switch v.(type) {
	case *starlark.Dict, *starlark.Set:
		return true
	}
	return false
}

// allow refuses a result of too many elements, and counts the making of any other. It is of the same type as like.
func (g *guard) allow(like starlark.Value, n int) error {
	unit, size := "elements", elementBytes
	switch like.(type) {
	case starlark.String, starlark.Bytes:
		unit, size = "bytes", 1
	}
	if n > maxData {
		return fmt.Errorf("the result would have %s %s or more, and %s is the most allowed", spell.Count(n), unit, spell.Count(maxData))
	}
	g.script.work(max(n, 0) * size / bytesPerStep)
	return nil
}

func (g *guard) allowBits(n int) error {
	if n > maxBits {
		return fmt.Errorf("the result would have %s bits, and %s is the most allowed", spell.Count(n), spell.Count(maxBits))
	}
	g.script.work(n / 64)
	return nil
}

// bigBits is the length of an integer that does not fit a word, and 0 for any other value.
func bigBits(v starlark.Value) int {
	if i, ok := v.(starlark.Int); ok {
		if _, fits := i.Int64(); !fits {
			return i.BigInt().BitLen()
		}
	}
	return 0
}

// operand stands on the right of an operator that copies.
type operand struct {
	unseen
	guard   *guard
	value   starlark.Value
	inPlace bool
}

func (o *operand) Binary(op syntax.Token, x starlark.Value, _ starlark.Side) (starlark.Value, error) {
	g, y := o.guard, o.value
	if _, ok := y.(starlark.Iterable); ok && o.inPlace {
		switch {
		case op == syntax.PLUS && x.Type() == "list":
			return x, g.call(x, "extend", y)
		case op == syntax.PIPE && x.Type() == "dict" && y.Type() == "dict":
			return x, g.call(x, "update", y)
		}
	}
	var err error
	_, xIsInt := x.(starlark.Int)
	_, yIsInt := y.(starlark.Int)
	switch {
	case xIsInt && yIsInt:
		if a, b := bigBits(x), bigBits(y); op == syntax.STAR && a+b > 0 {
			err = g.allowBits(a + b)
		} else if a+b > 0 {
			err = g.allowBits(max(a, b))
		}
	case isTable(x) && isTable(y):
		err = g.spend(weight(y, weight(x, 0, 0), 0))
	case op == syntax.PLUS:
		err = g.allow(x, length(x)+length(y))
	case op != syntax.STAR:
	case xIsInt:
		err = g.allow(y, length(y)*times(x))
	case yIsInt:
		err = g.allow(x, length(x)*times(y))
	}
	if err != nil {
		return nil, err
	}
	return starlark.Binary(op, x, y)
}

// call calls a method through the guard.
func (g *guard) call(v starlark.Value, name string, arg starlark.Value) error {
	method, _ := subject{v, g}.Attr(name) // The caller knows that it is there.
	_, err := method.(*starlark.Builtin).CallInternal(g.script.thread, starlark.Tuple{arg}, nil)
	return err
}

// length is cut to 31 bits, as is times, so that their product fits.
func length(v starlark.Value) int { return min(max(starlark.Len(v), 0), 1<<31-1) }

// times is a count of repeats. Starlark itself refuses one that is not of 32 bits.
func times(v starlark.Value) int {
	n, _ := starlark.AsInt32(v)
	return max(n, 0)
}

// subject stands for a value that is formatted, shifted, sliced or called on.
func (g *guard) subject(v starlark.Value) starlark.Value {
	switch v := v.(type) {
	case starlark.Int:
		if bigBits(v) > 0 {
			return subject{v, g}
		}
	case starlark.Sliceable:
		return sequence{subject{v, g}, v}
	case starlark.HasAttrs:
		return subject{v, g}
	}
	return v
}

type subject struct {
	starlark.Value
	guard *guard
}

func (s subject) Binary(op syntax.Token, y starlark.Value, _ starlark.Side) (starlark.Value, error) {
	var err error
	if format, ok := s.Value.(starlark.String); ok && op == syntax.PERCENT {
		err = s.guard.allow(format, formatted(string(format), "%", y))
	} else if bits := bigBits(s.Value); bits > 0 {
		err = s.guard.allowBits(bits)
	}
	if err != nil {
		return nil, err
	}
	return starlark.Binary(op, s.Value, y)
}

func (s subject) AttrNames() []string {
	if v, ok := s.Value.(starlark.HasAttrs); ok {
		return v.AttrNames()
	}
	return nil
}

func (s subject) Attr(name string) (starlark.Value, error) {
	v, ok := s.Value.(starlark.HasAttrs)
	if !ok {
		return nil, nil
	}
	method, err := v.Attr(name)
	return s.guard.method(method), err
}

type sequence struct {
	subject
	whole starlark.Sliceable
}

func (s sequence) Len() int                   { return s.whole.Len() }
func (s sequence) Index(i int) starlark.Value { return s.whole.Index(i) }

// Slice is never larger than the whole, so it is only counted. A slice of a range copies nothing.
func (s sequence) Slice(start, end, step int) starlark.Value {
	slice := s.whole.Slice(start, end, step)
	if s.Type() != "range" {
		_ = s.guard.allow(slice, min(length(slice), maxData))
	}
	return slice
}
